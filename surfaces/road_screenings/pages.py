from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from assessments.documents.model import Bullets, Document, Facts, Heading, Notice, Paragraph, Table
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.pages.templatetags.pages import figure
from assessments.projects.access import Request
from assessments.records.columns import Column, as_text, cells
from assessments.records.forms import RecordForm
from assessments.screenings.pages import Screenings
from surfaces.road_screenings.models import RoadScreening
from surfaces.road_screenings.services import record_screening
from surfaces.scenarios.forms import SURFACE_INPUT

TRAFFIC = ("aadt", "speed_kmh", "heavy_pct", "surface", "gradient_pct", "width_m")
RULES = (
    "Tier 1's bands have not been checked against a published text. Tier 2 is Roadnoise's own rule: it predicts the "
    "day's average noise level at the nearest PPF with hard ground and nothing in the way, and advises Tier 3 when "
    "that comes within 3 dB of NZS 6806's Category A. The level is uncertain by at least ± 4 dB."
)
TERMS = (
    "PPFs (protected premises and facilities) are homes, schools, marae and hospital wards. Category A is the "
    "quietest band in NZS 6806. AADT is the annual average daily traffic, and Tier 3 is a detailed assessment."
)
_RISK = Column("Tier 1 risk", lambda screening: screening.tier1["risk"].capitalize())
_TIER3 = Column(
    "Tier 3",
    lambda screening: "Advised" if screening.tier3_advised else "Not needed",
    tone=lambda screening: "warn" if screening.tier3_advised else "good",
)
_SET = Column(
    "Surface corrections",
    lambda screening: screening.tier2 and "{title} ({status})".format(**screening.tier2["correction_set"]),
)


class RoadScreeningForm(RecordForm):
    sections = {"Traffic": TRAFFIC, "Neighbours": ("ppfs", "distance_m", "notes")}

    class Meta:
        model = RoadScreening
        fields = ["alignment", "road_type", *TRAFFIC, "ppfs", "distance_m", "notes"]
        widgets = {"surface": SURFACE_INPUT}


class RoadScreenings(Screenings):
    model = RoadScreening
    form = RoadScreeningForm
    columns = [Column("Screening", str), "aadt", "ppfs", _RISK, _TIER3, _SET]
    detail_columns = [*RoadScreeningForm.Meta.fields[:-1], "nearest_ppf", _RISK, _TIER3, _SET, "notes"]
    related = ["assessor", "alignment"]
    intro = "Whether the finished road's traffic noise needs a full assessment, from its traffic and its neighbours."
    empty = "Add one for each route option. You need only the traffic, speed and surface."
    detail_template = "surfaces/road_screenings/detail.html"
    form_template = "surfaces/scenarios/section_form.html"

    def save(self, request: Request, form: RecordForm) -> RoadScreening:
        return record_screening(form.instance, request.user)

    def detail_context(self, request: Request, record: Any) -> dict[str, Any]:
        return {"rules": RULES}

    def pdf(self, request: Request, pk: int) -> HttpResponse:
        return pdf_of(get_object_or_404(self.rows(request), pk=pk))


def pdf_of(screening: RoadScreening) -> HttpResponse:
    facts = [(cell.column.heading, cell.text) for cell in cells(RoadScreenings().all_columns(), screening) if cell.text]
    steps: list[Any] = [
        [step["term"], step["equation"], f"{figure(step['value'])} {step['unit']}"] for step in screening.working
    ]
    document = Document(
        title="Road-traffic noise screening",
        subtitle=screening.project.name,
        reference=f"RS-{screening.pk:03}",
        facts=[("Assessor", str(screening.assessor)), ("Recorded", as_text(screening.created_at))],
        mark="Archived" if screening.archived_at else "",
        blocks=[
            Notice(screening.tier1_answer, title="Tier 1"),
            Notice(screening.tier2_answer, tone="warn" if screening.tier3_advised else "good", title="Tier 2"),
            Paragraph(TERMS),
            *([Bullets(screening.tier2["warnings"])] if screening.tier2 else []),
            Heading("Findings"),
            Facts(facts),
            Heading("Working"),
            Paragraph(RULES),
            Table(["Term", "Equation", "Value"], steps, numeric=[2], widths=[3, 5, 2]),
        ],
    )
    return download(to_pdf(document), f"{screening}.pdf")
