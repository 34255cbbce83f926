from typing import Any

from django.core.paginator import Paginator

from assessments.maps.layers import Map
from assessments.projects.access import Request
from assessments.records.paging import ROWS_A_PAGE
from assessments.registers.forms import RecordForm
from assessments.runs.models import Run
from assessments.runs.result_register import MappedResultRegister
from surfaces.reseals import reports, results
from surfaces.reseals.calculations import CHECKING
from surfaces.reseals.models import ResealCheck, ResealFile

FIELDS = ["name", "scenario", "start_m", "road", "drawn_backwards", "heavy_pct", "speed_kmh"]


class ResealCheckForm(RecordForm):
    sections = {
        "Placing the rows on the map": ("start_m", "road", "drawn_backwards"),
        "Traffic on other roads, where the file gives none": ("heavy_pct", "speed_kmh"),
    }

    class Meta:
        model = ResealCheck
        fields = FIELDS
        help_texts = {
            "scenario": "Gives the traffic, the receivers and the correction set. Without one you get each change in "
            "noise, but not who hears it."
        }


class ResealChecks(MappedResultRegister):
    model, form, calculation = ResealCheck, ResealCheckForm, CHECKING
    columns = ["name", "scenario", "created_at"]
    related = ["scenario"]
    intro = (
        "Finds the reseals that make a road noisier, and who will hear it, from a forward works programme or an export "
        "from RAMM, the road asset database."
    )
    empty = "Add one, then upload your file to it."
    detail_template = "surfaces/reseals/detail.html"

    def detail_context(self, request: Request, record: Any) -> dict[str, Any]:
        latest = record.latest_files()
        files = [{"kind": f"reseal-{role}", "title": role.label, "file": latest.get(role)} for role in ResealFile.Role]
        return super().detail_context(request, record) | {"files": files, "has_files": bool(latest)}

    def result_context(self, request: Request, record: Any, result: Run) -> dict[str, Any]:
        page = Paginator(results.Changes(result), ROWS_A_PAGE).get_page(request.GET.get("page"))  # type: ignore[arg-type,var-annotated]
        ppfs = result.document("ppfs")
        return {
            "answer": results.answer(result),
            "cautions": results.cautions(result.summary),
            "page": page,
            "changes": [results.described(change, ppfs) for change in page],
            "map": self.fetched_map("Reseals", record) if result.summary["placed"] else None,
        }

    def result_map(self, request: Request, record: Any, result: Run) -> Map:
        return reports.changes_map(record, result)
