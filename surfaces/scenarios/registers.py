from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from assessments.maps.layers import Map
from assessments.projects.access import Request
from assessments.records.columns import Column
from assessments.records.models import RecordQuerySet
from assessments.registers.filters import RecordFilter
from assessments.registers.forms import RecordForm
from assessments.registers.register import Context, Kept, Register
from assessments.runs import services as runs
from assessments.site.models import Alignment
from assessments.site.registers import LENGTH, MapRegister
from surfaces.scenarios import forms
from surfaces.scenarios.models import Measurement, RoadSection, Scenario
from surfaces.scenarios.results import calculated
from surfaces.scenarios.runs import ROAD_NOISE


class Scenarios(Register[Scenario]):
    model = Scenario
    form = forms.ScenarioForm
    columns = ["name", "kind", "year"]
    intro = "A scenario is one version of the road, with its traffic, surfaces and walls. It predicts what homes hear."
    empty = "Start with the road as it is today. Then copy it for the design year and for each mitigation option."
    list_template = "surfaces/scenarios/list.html"

    def rows(self, request: Request) -> RecordQuerySet[Scenario]:
        return super().rows(request).prefetch_related("barriers")

    def list_context(self, request: Request, rows: RecordQuerySet[Scenario]) -> Context:
        scenarios = list(rows)
        results = calculated(request.project, scenarios)
        latest = runs.latest_by_subject(ROAD_NOISE, scenarios, complete=False)
        labels = (result.summary["correction_set"] for result in results.values())
        return {
            "states": [(scenario, results.get(scenario.pk), latest.get(scenario.pk)) for scenario in scenarios],
            "labels": {label["notice"]: label for label in labels}.values(),
            "results": results,
            "out_of_date": any(s.pk not in results or results[s.pk].stale_reason for s in scenarios),
            "active_run": next((run for run in latest.values() if run.is_active), None),
        }


class OfScenario(RecordFilter):
    class Meta:
        model = RoadSection
        fields = ["scenario"]


class InScenario(Register[Kept]):
    """Saving returns to the scenario that the record belongs to."""

    related = ["scenario"]

    def add_page(self, request: Request) -> HttpResponse:
        return self._back(request, super().add_page(request))

    def edit_page(self, request: Request, pk: int) -> HttpResponse:
        return self._back(request, super().edit_page(request, pk))

    def _back(self, request: Request, response: HttpResponse) -> HttpResponse:
        if request.method != "POST" or response.status_code != 302:
            return response
        scenario = int(request.POST["scenario"])
        if "another" in request.POST:
            return redirect(reverse(f"{self.model.route}:add", args=[request.project.pk], query={"scenario": scenario}))
        return redirect("scenarios:detail", request.project.pk, scenario)

    def save(self, request: Request, form: RecordForm) -> Kept:
        form.instance.scenario.check_editable()
        return super().save(request, form)


class Sections(InScenario[RoadSection], MapRegister):
    model = RoadSection
    form = forms.SectionForm
    columns = ["name", "scenario", LENGTH, "aadt", "speed_kmh", "heavy_pct", "surface"]
    filters = OfScenario
    empty = "Open a scenario to add its roads."
    list_template = Register.list_template
    detail_template = "surfaces/scenarios/section.html"
    form_template = "surfaces/scenarios/section_form.html"

    def add_page(self, request: Request) -> HttpResponse:
        """`?alignment=ID` starts from that route option's line."""
        options = {str(option.pk): option for option in Alignment.objects.active_in(request.project)}
        if option := options.get(request.GET.get("alignment", "")):
            start = request.GET.dict() | {"name": option.name, "geometry": option.geometry}
            return self._back(request, self._form_page(request, None, start))
        return super().add_page(request)

    def detail_context(self, request: Request, record: RoadSection) -> Context:
        url = reverse(
            "scenarios:roads-data", args=[record.project_id, record.scenario_id], query={"section": record.pk}
        )
        return {"map": Map(f"Map of {record}", [], url)}


class Measurements(InScenario[Measurement]):
    model = Measurement
    form = forms.MeasurementForm
    columns = ["receiver", "scenario", Column("Measured (dB)", lambda row: row.level_db, numeric=True), "measured_on"]
    related = ["scenario", "receiver"]
    intro = "Measured road-traffic noise. Each scenario's results check its predictions against these."
    empty = "Add one to check the existing scenario."
