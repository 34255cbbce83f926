from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.documents.responses import download
from assessments.documents.spreadsheets import workbook
from assessments.errors import InputError
from assessments.projects.access import Request, find, project_view
from surfaces.choice import road_warnings, services
from surfaces.choice.forms import PlanForm, ScenarioChoiceForm
from surfaces.choice.layers import warnings_map
from surfaces.choice.models import Treatment
from surfaces.choice.reports import warnings_sheet
from surfaces.scenarios.models import Scenario


@project_view(TEAM)
@require_POST
def adopt(request: Request, pk: int) -> HttpResponse:
    treatment, form = find(request, Treatment, pk), PlanForm(request.POST)
    if not form.is_valid():
        raise InputError({"plan": "Choose a plan."})
    scenario = services.adopt(treatment, form.cleaned_data["plan"], request.user)
    messages.success(request, f"Made the scenario {scenario}. Its full prediction checks the search's figures.")
    return redirect(scenario)


@project_view(TEAM)
def warnings_page(request: Request) -> HttpResponse:
    """For the scenario that is asked for, or else the newest."""
    newest = Scenario.objects.active_in(request.project).last()
    form = ScenarioChoiceForm({"scenario": request.GET.get("scenario", newest and newest.pk)}, project=request.project)
    context = {"form": form, "has_scenarios": newest is not None}
    if form.is_valid():
        scenario = form.cleaned_data["scenario"]
        warnings = road_warnings.scenario_warnings(scenario)
        drawn = warnings_map(request.project, road_warnings.paved_sections(scenario), warnings)
        context |= {"scenario": scenario, "surface_warnings": warnings, "map": drawn}
        context["has_ppfs"] = road_warnings.mapped_ppfs(request.project).exists()
    return render(request, "surfaces/choice/warnings.html", context)


@project_view(TEAM)
def warnings_export(request: Request, pk: int) -> HttpResponse:
    return warnings_workbook(find(request, Scenario, pk))


def warnings_workbook(scenario: Scenario) -> HttpResponse:
    return download(workbook([warnings_sheet(road_warnings.scenario_warnings(scenario))]), f"Warnings, {scenario}.xlsx")
