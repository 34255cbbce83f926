"""Changing and calculating scenarios."""

from dataclasses import replace

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.maps.layers import Layer, Map, Style
from assessments.maps.responses import map_json
from assessments.projects.access import Request, find, project_view
from assessments.site.models import Alignment
from surfaces.corrections.services import corrections_for
from surfaces.scenarios import layers, services
from surfaces.scenarios.forms import ChangeForm, CopyForm, SplitForm
from surfaces.scenarios.models import RoadSection, Scenario


def _start(request: Request, scenario: Scenario) -> bool:
    try:
        services.start_run(scenario, request.user)
    except InputError as error:
        messages.error(request, f"{scenario} cannot be calculated yet. {' '.join(str(error).splitlines())}")
        return False
    return True


@project_view(TEAM)
@require_POST
def calculate(request: Request, pk: int) -> HttpResponse:
    started = _start(request, find(request, Scenario, pk))
    return redirect("scenarios:detail" if started else "scenarios:roads", request.project.pk, pk)


@project_view(TEAM)
@require_POST
def calculate_all(request: Request) -> HttpResponse:
    for scenario in services.out_of_date(Scenario.objects.active_in(request.project)):
        _start(request, scenario)
    return redirect("scenarios:list", request.project.pk)


@project_view(TEAM)
def copy_page(request: Request, pk: int) -> HttpResponse:
    scenario = find(request, Scenario, pk)
    form = CopyForm(request.POST or None, scenario)
    if duplicate := form.attempt(lambda: services.copy_scenario(scenario, request.user, **form.cleaned_data)):
        _start(request, duplicate)
        return redirect(duplicate)
    return render(request, "surfaces/scenarios/copy.html", {"scenario": scenario, "form": form})


@project_view(TEAM)
def roads_page(request: Request, pk: int) -> HttpResponse:
    scenario = find(request, Scenario, pk)
    form = ChangeForm(request.POST or None, scenario)
    if changed := form.attempt(lambda: services.change_sections(scenario, **form.cleaned_data)):
        messages.success(request, f"Changed {changed:,} section{pluralize(changed)}.")
        return redirect("scenarios:roads", request.project.pk, pk)
    context = {
        "scenario": scenario,
        "form": form,
        "sections": list(scenario.sections.active()),
        "alignments": Alignment.objects.active_in(request.project),
        "label": corrections_for(request.project, scenario.correction_set).label(),
        "can_write": not (scenario.archived_at or scenario.why_locked() or request.project.archived_at),
        "map": Map("Road sections", [], reverse("scenarios:roads-data", args=[request.project.pk, pk])),
    }
    return render(request, "surfaces/scenarios/roads.html", context)


@project_view(TEAM)
@gzip_page
def roads_data(request: Request, pk: int) -> HttpResponse:
    drawn = list(layers.roads_map(find(request, Scenario, pk)).layers)
    key = f"{RoadSection.route}-{request.GET.get('section')}"
    if chosen := [feature for layer in drawn for feature in layer.features if feature.key == key]:
        drawn = [replace(layer, fit=False) for layer in drawn]
        drawn.insert(-1, Layer("This section", Style("#0b57d0", weight=8), chosen, fit=True))
    return map_json(Map("Roads", drawn))


@project_view(TEAM)
def split_page(request: Request, pk: int) -> HttpResponse:
    section = find(request, RoadSection, pk)
    form = SplitForm(request.POST or None)
    if second := form.attempt(lambda: services.split_section(section, form.cleaned_data["at_m"])):
        messages.success(request, f"Split into {section} and {second}.")
        return redirect("scenarios:roads", request.project.pk, section.scenario_id)
    url = reverse("scenarios:roads-data", args=[request.project.pk, section.scenario_id], query={"section": pk})
    context = {"section": section, "form": form, "map": Map(f"Map of {section}", [], url)}
    return render(request, "surfaces/scenarios/split.html", context)
