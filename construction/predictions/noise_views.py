"""Noise results: for the project, an activity and a receiver."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.documents.responses import download
from assessments.errors import InputError
from assessments.maps.layers import Map
from assessments.projects.access import Request, find, project_view
from assessments.receivers.models import Receiver
from assessments.records.paging import ROWS_A_PAGE
from construction.activities.models import Activity
from construction.methods.noise import RANGE_M
from construction.methods.noise_working import BEYOND_RANGE
from construction.noise import maps, tables
from construction.noise.drawing import drawing_of
from construction.noise.exposure import AtReceiver, ExposureTable, project_calendar
from construction.noise.months import level_heard, months, receivers_over
from construction.noise.serializers import ContourQuery
from construction.noise.wording import METHOD, method_of, respite_rule, respite_verdict
from construction.predictions import services
from construction.predictions.results import Result, Results
from construction.vibration.results import SOIL_UNKNOWN


def _show(request: Request, name: str, **context: object) -> HttpResponse:
    shared = {"unfinished": services.unfinished_run(request.project), "method": METHOD}
    return render(request, f"construction/predictions/{name}.html", shared | context)


def _nothing_yet(request: Request, **context: object) -> HttpResponse:
    has = {
        f"has_{name}": model.objects.active().filter(project=request.project).exists()
        for name, model in (("receivers", Receiver), ("activities", Activity))
    }
    return _show(request, "empty", **has, **context)


def _table(request: Request, order: np.ndarray, rows_at: Callable[..., Sequence[object]]) -> dict[str, Any]:
    page = Paginator(order, ROWS_A_PAGE).get_page(request.GET.get("page"))
    return {"page": page, "rows": rows_at(page.object_list)}


def _narrowing(request: Request) -> dict[str, Any]:
    return {"only_over": "over" in request.GET, "search": request.GET.get("q", "")}


def _results(request: Request) -> Results:
    if not (results := services.results_of(request.project)):
        raise Http404
    return results


def _result(request: Request, activity_id: int) -> Result:
    if not (result := services.latest(find(request, Activity, activity_id))):
        raise Http404
    return result


@project_view(TEAM)
@require_POST
def calculate(request: Request) -> HttpResponse:
    try:
        services.start(request.project, request.user)
    except InputError as error:
        messages.error(request, str(error))
    back = request.POST.get("next", "")
    if back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None):
        return redirect(back)
    return redirect("predictions:overview", request.project.pk)


@project_view(TEAM)
def overview(request: Request) -> HttpResponse:
    if not (results := services.results_of(request.project)):
        return _nothing_yet(request, tab="results")
    table = ExposureTable(results)
    programme = [activity for activity in results.activities.values() if not activity.variant_of_id]
    activities = [(activity, results.of(activity)) for activity in programme]
    tones = {result.overall_tone for _, result in activities if result}
    return _show(
        request,
        "overview",
        results=results,
        summary=results.run.summary,
        tone="bad" if results.run.summary["over"] or "bad" in tones else "warn" if "warn" in tones else "good",
        respite=respite_verdict(results.run.summary, results.site.criteria.respite),
        activities=activities,
        method=method_of(each.work for each in results.now.activities if not each.work.variant_of),
        **_programme_map(request, results),
        **_table(request, table.order(**_narrowing(request)), table.rows_at),
    )


def _programme_map(request: Request, results: Results) -> dict[str, object]:
    """Each receiver at its worst, or contours for the day or night that is asked for."""
    url, asked = reverse("predictions:map", args=[request.project.pk]), ContourQuery(data=request.GET)
    if not asked.is_valid():
        return {"map": _map(results, "Each receiver at its worst", url)}
    day, night = asked.validated_data["date"], asked.validated_data["night"]
    under_way = [work.name for work in results.under_way(day, night)]
    shown = _map(results, "All the work together", f"{url}?date={day}&night={night:d}")
    return {"map": shown, "contours": {"date": day, "night": night, "under_way": under_way}}


def _unscreened_as(result: Result) -> str:
    """The heading of the level that stands beside the judged one, or "" if there is none."""
    return "Guide's method" if result.work.is_detailed else "Unscreened" if result.summary["screened"] else ""


def _map(results: Results, title: str, url: str) -> Map | None:
    return Map(title, [], url=url) if results.site.receivers.located.any() else None


@project_view(TEAM)
def programme_map(request: Request) -> HttpResponse:
    results, asked = _results(request), ContourQuery(data=request.GET)
    if asked.is_valid():
        return JsonResponse(
            maps.contour_map(results, asked.validated_data["date"], asked.validated_data["night"]).data()
        )
    return JsonResponse(maps.programme_map(results).data())


@project_view(TEAM)
def programme_export(request: Request) -> HttpResponse:
    results = _results(request)
    return download(tables.programme_workbook(results, results.stale_reason), f"Noise from {request.project}.xlsx")


@project_view(TEAM)
def activity(request: Request, activity_id: int) -> HttpResponse:
    found = find(request, Activity, activity_id)
    if not (result := services.latest(found)):
        return _nothing_yet(request, activity=found)
    original = found.variant_of_id or found.pk
    map_url = reverse("predictions:activity-map", args=[request.project.pk, found.pk])
    worst_id = result.summary["worst_id"]
    table = _table(request, result.order(**_narrowing(request)), result.rows_at)
    return _show(
        request,
        "activity",
        activity=found,
        prediction=result,
        summary=result.summary,
        method=method_of([result.work]),
        worst=worst_id and result.row(worst_id),
        soil_unknown=(shaking := result.entry["vibration"]) and SOIL_UNKNOWN in shaking["summary"],
        unscreened_as=_unscreened_as(result),
        setbacks=[] if result.work.is_detailed else tables.setbacks(result),
        periods=result.work.shifts.periods(timetable=result.results.site.criteria.timetable),
        plant=[(crew, [(plant, tables.how_it_works(plant)) for plant in crew.plant]) for crew in result.crews],
        has_lafmax=any(row.lafmax_shown_db for row in table["rows"]),
        family=[each for each in result.results.all() if original in (each.activity.pk, each.activity.variant_of_id)],
        map=_map(
            result.results, "Who is over the limit", map_url + ("?contours=1" if "contours" in request.GET else "")
        ),
        **table,
    )


@project_view(TEAM)
def activity_map(request: Request, activity_id: int) -> HttpResponse:
    return JsonResponse(maps.activity_map(_result(request, activity_id), "contours" in request.GET).data())


@project_view(TEAM)
def activity_export(request: Request, activity_id: int) -> HttpResponse:
    result = _result(request, activity_id)
    return download(tables.activity_workbook(result, result.stale_reason), f"Noise from {result.activity}.xlsx")


@project_view(TEAM)
def working(request: Request, activity_id: int, receiver_id: int) -> HttpResponse:
    found, _ = find(request, Activity, activity_id), find(request, Receiver, receiver_id)
    if not (result := services.latest(found)) or not (row := result.row(receiver_id)):
        return _nothing_yet(request, activity=found)
    explanation, position = result.explain(receiver_id), result.results.position_of(receiver_id) or 0
    machines = explanation.machines if explanation else []
    far = any(machine.distance_m > RANGE_M and not machine.path for machine in machines)
    return _show(
        request,
        "working",
        activity=found,
        prediction=result,
        row=row,
        explanation=explanation,
        machines=[(machine, machine.path and drawing_of(machine.path)) for machine in machines],
        method=method_of([result.work], result.results.snapshot.outdoors if result.work.is_detailed else None),
        unscreened_as=_unscreened_as(result) if row.guide_db is not None or not result.work.is_detailed else "",
        limits=result.limits_at(row),
        crews=[(crew, crew.level_at(position)) for crew in result.crews if crew.laeq_db is not None],
        warnings=[BEYOND_RANGE] if far else [],
    )


@project_view(TEAM)
def calendar(request: Request) -> HttpResponse:
    if not (results := services.results_of(request.project)):
        return _nothing_yet(request, tab="calendar")
    table, respite = ExposureTable(results), results.site.criteria.respite
    return _show(
        request,
        "calendar",
        results=results,
        summary=results.run.summary,
        verdict=respite_verdict(results.run.summary, respite),
        rule=respite_rule(respite),
        months=months(project_calendar(results), receivers_over),
        **_table(request, table.by_disturbed_nights(), table.rows_at),
    )


@project_view(TEAM)
def receiver(request: Request, receiver_id: int) -> HttpResponse:
    found, results = find(request, Receiver, receiver_id), services.results_of(request.project)
    if not results or (position := results.position_of(found.pk)) is None:
        return _nothing_yet(request, receiver=found)
    heard = AtReceiver(results, position)
    return _show(
        request,
        "receiver",
        receiver=found,
        results=results,
        heard=heard,
        exposed=heard.exposed,
        rule=respite_rule(results.site.criteria.respite),
        months=months(heard.calendar(), level_heard),
    )
