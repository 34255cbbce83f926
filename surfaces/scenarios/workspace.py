"""The map on which scenarios are read and changed. Each change answers with the new panel and layers, in place."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST
from django_htmx.http import replace_url

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.maps.layers import Map
from assessments.maps.responses import map_json
from assessments.projects.access import Request, find, project_view
from assessments.registers.forms import PlainForm
from assessments.registers.register import Context
from assessments.runs import services as runs
from assessments.runs.models import ACTIVE
from assessments.site.backdrop import backdrop_layers
from assessments.site.models import Alignment, Barrier
from surfaces.methods import nzs6806
from surfaces.methods.applicability import Applicability
from surfaces.methods.wording import signed
from surfaces.scenarios import downloads, layers, services, wording
from surfaces.scenarios.extending import extend_roads
from surfaces.scenarios.forms import ChangeForm, WallForm
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.results import Calculated, SideBySide, calculated, reference_for
from surfaces.scenarios.runs import ROAD_NOISE

ROWS_A_PAGE = 100
VIEWS = {"": "Category", "change": "Change", "contours": "Contours"}


def _results(scenario: Scenario) -> tuple[Calculated | None, Calculated | None]:
    """The scenario's own, and that of the one which its change is measured from."""
    reference = reference_for(scenario)
    found = calculated(scenario.project, [scenario, *([reference] if reference else [])])
    return found.get(scenario.pk), found.get(reference.pk) if reference else None


def _view(request: Request) -> str:
    return asked if (asked := request.POST.get("view", request.GET.get("view", ""))) in VIEWS else ""


def _context(request: Request, scenario: Scenario, in_place: bool) -> Context:
    (result, base), view, kinds = _results(scenario), _view(request), Scenario.Kind.values
    query = {"view": view} if view else None
    if in_place:
        drawn = Map("Noise levels", layers.workspace_layers(scenario, result, view, base))
    else:
        drawn = Map(
            "Noise levels", [], reverse("scenarios:map-data", args=[scenario.project_id, scenario.pk], query=query)
        )
    can_write = not (scenario.archived_at or request.project.archived_at)
    context: Context = {
        "scenario": scenario,
        "scenarios": sorted(
            Scenario.objects.active_in(request.project), key=lambda s: (kinds.index(s.kind), s.preferred)
        ),
        "view": view,
        "views": {key: name for key, name in VIEWS.items() if base or key != "change"},
        "map": drawn,
        "run": runs.latest(ROAD_NOISE, scenario),
        "result": result,
        "has_roads": scenario.sections.active().exists(),
        "alignments": Alignment.objects.active_in(request.project),
        "can_write": can_write,
        "can_edit": can_write and not scenario.why_locked(),
    }
    return context | _findings(result, base) | _table(request, result, base) if result else context


def _findings(result: Calculated, base: Calculated | None) -> Context:
    summary, short = result.summary, result.summary.get("short_roads")
    found: Context = {
        "summary": summary,
        "headline": wording.headline(summary),
        "tone": wording.tone(summary),
        "criteria": wording.criteria_in_use(summary),
        "with_2014": wording.with_2014(summary),
        "uncertainty": wording.uncertainty(summary["uncertainty_db"]),
        "contour_extent": wording.contour_extent(summary["reach_m"]),
        "warnings": [said for said in summary["warnings"] if not (short and said == short["warning"])],
        "downloads": downloads.NAMES,
        "base": base,
    }
    if base:
        found["change"] = wording.change(SideBySide([base, result], base).comparison, result.judged)
    if result.scenario.kind == Scenario.Kind.DO_MINIMUM:
        nothing = base.judged if base and base.scenario.kind == Scenario.Kind.DO_NOTHING else None
        found["verdict"] = wording.verdict(Applicability(result.judged, nothing))
    return found


def _table(request: Request, result: Calculated, base: Calculated | None) -> Context:
    words = request.GET.get("q", "").strip().casefold()
    levels = [level for level in result.loudest_first() if words in level.label.casefold()]
    page, rows = Paginator(levels, ROWS_A_PAGE).get_page(request.GET.get("page")), []
    for level in page:
        category, before_db = level.category() if level.assessed else "", base and base.judged.level_db(level.id)
        change = signed(nzs6806.change_db(before_db, level.level_db)) if before_db and level.level_db else ""
        rows.append((level, category, wording.TONES.get(category), change))
    return {"page": page, "rows": rows}


def _show(request: Request, scenario: Scenario, close_panel: bool = False) -> HttpResponse:
    if not request.htmx:
        return redirect(scenario)
    context = _context(request, scenario, in_place=True) | {"close_panel": close_panel}
    address = scenario.get_absolute_url() + (f"?view={_view(request)}" if _view(request) else "")
    return replace_url(render(request, "surfaces/scenarios/_in_place.html", context), address)


@project_view(TEAM)
@gzip_page
def page(request: Request, pk: int) -> HttpResponse:
    scenario = find(request, Scenario, pk)
    if not request.htmx:
        return render(request, "surfaces/scenarios/workspace.html", _context(request, scenario, in_place=False))
    if "waiting" not in request.GET:
        return _show(request, scenario, close_panel=True)
    run = runs.latest(ROAD_NOISE, scenario)
    return HttpResponse(status=204) if run and run.status in ACTIVE else _show(request, scenario)


@project_view(TEAM)
@gzip_page
def map_data(request: Request, pk: int) -> HttpResponse:
    scenario = find(request, Scenario, pk)
    result, base = _results(scenario)
    drawn = layers.workspace_layers(scenario, result, _view(request), base)
    return map_json(Map("Noise levels", [*backdrop_layers(request.project), *drawn]))


def _target(request: Request, scenario: Scenario, name: str) -> Scenario:
    """Trying something must not quietly alter the scenario that it is measured against."""
    if "in_a_copy" in request.POST:
        return services.copy_scenario(scenario, request.user, name=name)
    return scenario


def _changed(request: Request, scenario: Scenario) -> HttpResponse:
    try:
        services.recalculate(scenario, request.user)
    except InputError as error:
        messages.error(request, f"{scenario} cannot be calculated yet. {' '.join(error.messages)}")
    return _show(request, scenario, close_panel=True)


def _panel(request: Request, scenario: Scenario, title: str, form: PlainForm, **more: object) -> HttpResponse:
    context = {"scenario": scenario, "title": title, "form": form, **more}
    context["in_a_copy"] = "in_a_copy" in request.POST if request.POST else scenario.kind != Scenario.Kind.MITIGATION
    return render(request, "surfaces/scenarios/_change.html", context) if request.htmx else redirect(scenario)


@project_view(TEAM)
def wall_panel(request: Request, pk: int) -> HttpResponse:
    """Draw a wall, or change one that `?barrier=` names."""
    scenario = find(request, Scenario, pk)
    built = {str(barrier.pk): barrier for barrier in scenario.barriers.filter(archived_at=None)}
    barrier = built.get(request.GET.get("barrier", ""))
    if barrier and "remove" in request.POST:
        services.leave_out_barrier(scenario, barrier)
        return _changed(request, scenario)
    usual = {"name": f"Wall {Barrier.objects.filter(project=request.project).count() + 1}", "height_m": 2.5}
    form = WallForm(request.POST or None, instance=barrier, initial=None if barrier else usual, project=request.project)

    def build() -> Scenario:
        wall = form.save(commit=False)
        target = _target(request, scenario, f"{wall.name}, {wall.height_m:g} m")
        services.build_barrier(target, wall)
        return target

    if target := form.attempt(build):
        return _changed(request, target)
    return _panel(request, scenario, "Change a wall" if barrier else "Draw a wall", form, barrier=barrier)


@project_view(TEAM)
def surface_panel(request: Request, pk: int) -> HttpResponse:
    scenario = find(request, Scenario, pk)
    section = next((s for s in scenario.sections.active() if str(s.pk) == request.GET.get("section")), None)
    form = ChangeForm(request.POST or None, scenario, {"only": [section] if section else []})

    def change() -> Scenario:
        asked = form.cleaned_data
        if "in_a_copy" in request.POST and (asked["surface"] or asked["speed_kmh"] or asked["traffic_change_pct"]):
            return services.copy_scenario(
                scenario, request.user, name=asked["surface"] or f"{scenario}, changed", **asked
            )
        services.change_sections(scenario, **asked)
        return scenario

    if target := form.attempt(change):
        return _changed(request, target)
    return _panel(request, scenario, "Change the surface or traffic", form, section=section)


@project_view(TEAM)
@require_POST
def extend(request: Request, pk: int) -> HttpResponse:
    scenario = find(request, Scenario, pk)
    changed = extend_roads(scenario, request.user)
    messages.success(request, "The road now runs straight on, outside the project. Redraw any part that bends.")
    services.start_those_ready([other for other in changed if other != scenario], request.user)
    return _changed(request, scenario)
