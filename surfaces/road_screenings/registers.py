from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from assessments.methods.premises import PPF_MEANING
from assessments.projects.access import Request
from assessments.records.columns import Column
from assessments.registers.forms import RecordForm
from assessments.screenings.registers import Screenings
from surfaces.calculators.road_tier2 import BEFORE
from surfaces.road_screenings.documents import pdf_of
from surfaces.road_screenings.findings import CORRECTION_SET, ENTERED, FINDINGS, RISK, RULES, TERMS, TIER3, TRAFFIC
from surfaces.road_screenings.models import RoadScreening
from surfaces.road_screenings.services import nearest_ppf_has_changed, record_screening
from surfaces.scenarios.forms import SURFACE_INPUT


class RoadScreeningForm(RecordForm):
    sections = {
        "Traffic": TRAFFIC,
        "PPFs near the road": ("ppfs", "distance_m", "notes"),
        "An existing road, without the project": BEFORE,
    }

    class Meta:
        model = RoadScreening
        fields = [*ENTERED, "notes"]
        widgets = {"surface": SURFACE_INPUT, "before_surface": SURFACE_INPUT}
        labels = {"aadt": "AADT in the design year"}
        help_texts = {
            "alignment": "The homes and other PPFs (protected premises and facilities) near it are measured for you.",
            "aadt": "Annual average daily traffic: vehicles a day in all lanes, in the year that is designed for.",
            "before_aadt": "Fill in only what the project changes. A small change may need no further assessment.",
            "heavy_pct": "Trucks and buses, as a share of all traffic.",
        }


class RoadScreenings(Screenings):
    model = RoadScreening
    form = RoadScreeningForm
    columns = [Column("Screening", str), "aadt", "ppfs", RISK, TIER3, CORRECTION_SET]
    detail_columns = FINDINGS
    related = ["assessor", "alignment"]
    intro = (
        "Whether the finished road's noise needs a detailed (Tier 3) assessment, from its traffic and the PPFs near "
        f"it. {PPF_MEANING}"
    )
    empty = "Add one for each route option. You need only the traffic, speed and surface."
    detail_template = "surfaces/road_screenings/detail.html"
    form_template = "surfaces/scenarios/section_form.html"

    def save(self, request: Request, form: RecordForm) -> RoadScreening:
        return record_screening(form.instance, request.user)

    def detail_context(self, request: Request, record: Any) -> dict[str, Any]:
        return super().detail_context(request, record) | {"rules": RULES, "terms": TERMS}

    def has_changed(self, screening: RoadScreening) -> bool:
        return nearest_ppf_has_changed(screening)

    def pdf(self, request: Request, pk: int) -> HttpResponse:
        return pdf_of(get_object_or_404(self.rows(request), pk=pk))
