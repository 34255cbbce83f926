"""One scenario's results, and the working for any receiver."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.gzip import gzip_page

from assessments.accounts.roles import TEAM
from assessments.maps.layers import Map
from assessments.maps.responses import map_json
from assessments.projects.access import Request, find, project_view
from assessments.runs import services as runs
from assessments.site.models import Alignment
from surfaces.methods.crtn.segments import TERMS
from surfaces.scenarios import layers, wording
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.results import Calculated, calculated, result_of
from surfaces.scenarios.runs import ROAD_NOISE
from surfaces.scenarios.working import explain

ROWS_A_PAGE = 100
_MOST_STRETCHES = 200


def results_context(request: Request, scenario: Scenario) -> dict[str, Any]:
    result = calculated(request.project, [scenario]).get(scenario.pk)
    context = {
        "scenario": scenario,
        "run": runs.latest(ROAD_NOISE, scenario),
        "result": result,
        "has_roads": scenario.sections.active().exists(),
        "alignments": Alignment.objects.active_in(request.project),
    }
    return context | _result_context(request, result) if result else context


def _result_context(request: Request, result: Calculated) -> dict[str, Any]:
    summary, words = result.summary, request.GET.get("q", "").strip().casefold()
    levels = [level for level in result.loudest_first() if words in level.label.casefold()]
    page = Paginator(levels, ROWS_A_PAGE).get_page(request.GET.get("page"))
    categories = [result.outcome.category(level.id) if level.assessed else "" for level in page]
    return {
        "summary": summary,
        "headline": wording.headline(summary),
        "tone": wording.tone(summary),
        "categories": wording.categories(summary["criteria"]),
        "uncertainty": wording.uncertainty(summary["uncertainty_db"]),
        "contour_extent": wording.contour_extent(summary["reach_m"]),
        "page": page,
        "rows": [(level, category, wording.TONES[category]) for level, category in zip(page, categories, strict=True)],
        "map": Map("Noise levels", [], reverse("scenarios:map-data", args=[request.project.pk, result.scenario.pk])),
    }


@project_view(TEAM)
@gzip_page
def map_data(request: Request, pk: int) -> HttpResponse:
    return map_json(layers.results_map(result_of(find(request, Scenario, pk))))


@project_view(TEAM)
def receiver_page(request: Request, pk: int, receiver_id: int) -> HttpResponse:
    result = result_of(find(request, Scenario, pk))
    floor = request.GET.get("floor", "")
    working = explain(result, receiver_id, int(floor) if floor.isdecimal() and len(floor) < 4 else None)
    category = result.outcome.category(receiver_id) if working.receiver.assessed else ""
    shown = working.stretches[:_MOST_STRETCHES]
    context = {
        "scenario": result.scenario,
        "result": result,
        "working": working,
        "category": category,
        "tone": wording.TONES[category],
        "categories": wording.categories(result.summary["criteria"]),
        "uncertainty": wording.uncertainty(result.summary["uncertainty_db"]),
        "terms": TERMS.values(),
        "stretches": [(stretch, [getattr(stretch.segment, term) for term in TERMS]) for stretch in shown],
        "rest_pct": sum(stretch.share_pct for stretch in working.stretches[_MOST_STRETCHES:]),
        "map": layers.working_map(result, working),
    }
    return render(request, "surfaces/scenarios/receiver.html", context)
