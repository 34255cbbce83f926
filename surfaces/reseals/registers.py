from django.core.paginator import Paginator

from assessments.maps.layers import Map
from assessments.projects.access import Request
from assessments.records.paging import ROWS_A_PAGE
from assessments.registers.forms import RecordForm
from assessments.registers.register import Context
from assessments.runs.models import Run
from assessments.runs.result_register import MappedResultRegister
from surfaces.reseals import reports, results
from surfaces.reseals.calculations import CHECKING
from surfaces.reseals.models import ResealCheck, ResealFile

FIELDS = [
    "name",
    "scenario",
    "base_rate_per_m2",
    "start_m",
    "road",
    "drawn_backwards",
    "nearby_m",
    "heavy_pct",
    "speed_kmh",
]


class ResealCheckForm(RecordForm):
    sections = {
        "Placing the rows on the map": ("start_m", "road", "drawn_backwards", "nearby_m"),
        "Traffic on other roads, where the file gives none": ("heavy_pct", "speed_kmh"),
    }

    class Meta:
        model = ResealCheck
        fields = FIELDS


class ResealChecks(MappedResultRegister[ResealCheck]):
    model, form, calculation = ResealCheck, ResealCheckForm, CHECKING
    columns = ["name", "scenario", "created_at"]
    related = ["scenario"]
    intro = (
        "Finds the reseals that make a road noisier, and who will hear it, from a forward works programme or an export "
        "from RAMM, the road asset database."
    )
    empty = "Add one, then upload your file to it."
    detail_template = "surfaces/reseals/detail.html"

    def detail_context(self, request: Request, record: ResealCheck) -> Context:
        latest = record.latest_files()
        files = [{"kind": f"reseal-{role}", "title": role.label, "file": latest.get(role)} for role in ResealFile.Role]
        return super().detail_context(request, record) | {"files": files, "has_files": bool(latest)}

    def result_context(self, request: Request, record: ResealCheck, result: Run) -> Context:
        page = Paginator(results.Changes(result), ROWS_A_PAGE).get_page(request.GET.get("page"))  # type: ignore[arg-type,var-annotated]
        ppfs = result.document("ppfs")
        return {
            "answer": results.answer(result),
            "cautions": results.cautions(result.summary),
            "page": page,
            "changes": [results.described(change, ppfs) for change in page],
            "map": self.fetched_map("Reseals", record) if result.summary["placed"] else None,
        }

    def result_map(self, request: Request, record: ResealCheck, result: Run) -> Map:
        return reports.changes_map(record, result)
