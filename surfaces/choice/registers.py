from django.core.paginator import Paginator
from django.http import Http404

from assessments.errors import InputError
from assessments.maps.layers import Layer, Map, Style
from assessments.projects.access import Request
from assessments.records.columns import Column
from assessments.records.models import RecordQuerySet
from assessments.records.paging import ROWS_A_PAGE
from assessments.registers.register import Context, Kept, Register
from assessments.runs.models import Run
from assessments.runs.result_register import MappedResultRegister, ResultRegister
from assessments.site.backdrop import alignment_layers, linked, over_backdrop
from surfaces.choice import forms, layers, services, wording
from surfaces.choice.calculations import COMPARING, SEARCHING
from surfaces.choice.models import RoadFeature, SurfaceComparison, Treatment
from surfaces.choice.plans import ShownPlan
from surfaces.scenarios.models import RoadSection


class _Studies(ResultRegister[Kept]):
    list_template = "surfaces/choice/list.html"
    form_template = "surfaces/choice/form.html"

    def list_context(self, request: Request, rows: RecordQuerySet[Kept]) -> Context:
        return {"needs_roads": not RoadSection.objects.active_in(request.project).exists()}

    def all_columns(self) -> list[Column]:
        """The own rates are a list, which reads badly in a cell."""
        return [column for column in super().all_columns() if column.heading != "Your own rates"]


class SurfaceComparisons(_Studies[SurfaceComparison]):
    model, form, calculation = SurfaceComparison, forms.SurfaceComparisonForm, COMPARING
    columns = [
        "section",
        Column("Scenario", lambda row: row.section.scenario),
        Column("Present surface", lambda row: row.section.surface),
        "ruled_out",
    ]
    related = ["section__scenario"]
    intro = "Ranks every surface for one road section, by what its quiet is worth against what it costs over its life."
    empty = "Add one for a section that passes houses."
    detail_template = "surfaces/choice/comparison.html"

    def result_context(self, request: Request, record: SurfaceComparison, result: Run) -> Context:
        rows = result.document("candidates")
        return {
            "answer": wording.comparison_answer(result.summary, rows),
            "ranked": [row for row in rows if row["rank"]],
            "unranked": [row for row in rows if not row["rank"]],
            "stress": wording.stress_sentence(result.summary["stress"]),
            "prices": wording.money_basis(result.summary["basis"]),
        }


class Treatments(_Studies[Treatment], MappedResultRegister[Treatment]):
    model, form, calculation = Treatment, forms.TreatmentForm, SEARCHING
    columns = ["name", "scenario", "target", "budget"]
    related = ["scenario"]
    intro = (
        "Finds where to lay a quieter surface, and which barriers to build, to protect the most homes for the least."
    )
    empty = "Add one for your do-minimum scenario, which is the project with no noise mitigation."
    detail_template = "surfaces/choice/treatment.html"

    def result_context(self, request: Request, record: Treatment, result: Run) -> Context:
        shown = _plan_asked_for(request, record, result)
        confirmations = services.confirmations(record, result)
        return {
            "answer": wording.treatment_answer(result.summary) + shown.breaches,
            "assurance": wording.assurance(result.summary),
            "curve": [plan | {"works": wording.plan_works(plan)} for plan in result.summary["curve"]],
            "shown": shown,
            "page": Paginator(shown.ppfs, ROWS_A_PAGE).get_page(request.GET.get("page")),
            "map": self.fetched_map(f"Plan {shown.plan['number']}", record, plan=shown.plan["number"]),
            "confirmation": next((each for each in confirmations if each.plan == shown.plan["number"]), None),
            "basis": wording.search_basis(result.summary),
        }

    def result_map(self, request: Request, record: Treatment, result: Run) -> Map:
        return layers.plan_map(request.project, _plan_asked_for(request, record, result))


def _plan_asked_for(request: Request, treatment: Treatment, result: Run) -> ShownPlan:
    asked = forms.PlanForm(request.GET)
    try:
        return ShownPlan(treatment, result, asked.cleaned_data["plan"] if asked.is_valid() else None)
    except InputError:
        raise Http404 from None


class RoadFeatures(Register[RoadFeature]):
    model, form = RoadFeature, forms.RoadFeatureForm
    columns = ["name", "kind", "naasra", "surface"]
    detail_columns = [*columns, Column("Geometry (WKT)", lambda feature: feature.geometry)]
    search = ["name"]
    intro = "Rumble strips, joints, roughness readings and required surfaces. Each scenario is checked against them."
    empty = "Draw or upload those that the road has, or will have."
    list_template = "surfaces/choice/list.html"
    detail_template = "surfaces/choice/feature.html"

    def detail_context(self, request: Request, record: RoadFeature) -> Context:
        own = Layer(record.get_kind_display(), Style("#7b2cbf", weight=5, radius=8), linked([record]), fit=True)
        return {"map": over_backdrop(request.project, record.name, [*alignment_layers(request.project), own])}
