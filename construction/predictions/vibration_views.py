"""Vibration results: for the project, for an activity, and the working at a receiver."""

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse

from assessments.accounts.roles import TEAM
from assessments.maps.layers import Map
from assessments.projects.access import Request, find, project_view
from assessments.records.paging import ROWS_A_PAGE
from assessments.registers.register import Context
from assessments.site.backdrop import WORK, service_layer, site_layers
from construction.activities.models import Activity
from construction.activities.selectors import programme
from construction.predictions import services
from construction.predictions.results import Result
from construction.vibration import layers, selectors, tables
from construction.vibration.results import SOIL_UNKNOWN, VibrationResult

_MAP_TITLE = "Vibration at each building, and each machine's setbacks"


def _result(request: Request, activity_id: int) -> tuple[Result, VibrationResult]:
    result = services.latest(find(request, Activity, activity_id))
    if not (result and (shaking := result.shaking)):
        raise Http404
    return result, shaking


@project_view(TEAM)
def overview(request: Request) -> HttpResponse:
    results = services.results_of(request.project)
    found = results.vibration.of(programme(request.project)) if results else []
    findings = [shaking.findings for shaking in found]
    context = {
        "results": results,
        "run": services.unfinished_run(request.project),
        "activities": [(shaking.activity, shaking.findings) for shaking in found],
        "over": sum(bool(each.over) for each in findings),
        "over_b": sum(bool(each.over_b) for each in findings),
        "incomplete": sum(not each.complete for each in findings),
        "soil_unknown": any(SOIL_UNKNOWN in each.summary for each in findings),
        "surveys": selectors.surveys_for(found),
    }
    return render(request, "construction/vibration/overview.html", context)


@project_view(TEAM)
def export_surveys(request: Request) -> HttpResponse:
    return tables.survey_workbook(services.condition_surveys(request.project))


@project_view(TEAM)
def activity_page(request: Request, activity_id: int) -> HttpResponse:
    activity = find(request, Activity, activity_id)
    result = services.latest(activity)
    context: Context = {
        "activity": activity,
        "result": result,
        "run": services.unfinished_run(request.project),
    }
    if result and (shaking := result.shaking):
        labels = selectors.labels_of(request.project.pk)
        page = Paginator(shaking.receiver_ids, ROWS_A_PAGE).get_page(request.GET.get("page"))
        on_the_map = any(placed.place for placed in shaking.job.plant)
        context |= {
            "findings": shaking.findings,
            "likely": shaking.likely_counts,
            "soil_unknown": SOIL_UNKNOWN in shaking.findings.summary,
            "page": page,
            "rows": shaking.rows(labels, max(page.start_index() - 1, 0), page.end_index()),
            "map": on_the_map
            and Map(_MAP_TITLE, [], reverse("vibration:map", args=[activity.project_id, activity.pk])),
            "together": [
                (each, labels[each.receiver]) for each in selectors.at_the_same_time(shaking, result.results.vibration)
            ],
            "assumptions": tables.assumptions(shaking.assessed.site.rules),
        }
    return render(request, "construction/vibration/activity.html", context)


@project_view(TEAM)
def map_data(request: Request, activity_id: int) -> HttpResponse:
    _, shaking = _result(request, activity_id)
    project = request.project
    page_url = reverse("vibration:activity", args=[project.pk, activity_id])
    drawn = [
        *site_layers(project, barriers=False, work_areas=False, alignments=False),
        service_layer(project),
        *layers.setback_layers(shaking),
        layers.work_layer(shaking, WORK),
        *layers.receiver_layers(shaking.rows(selectors.labels_of(project.pk)), page_url),
    ]
    return JsonResponse(Map(_MAP_TITLE, drawn).data())


@project_view(TEAM)
def export_activity(request: Request, activity_id: int) -> HttpResponse:
    result, shaking = _result(request, activity_id)
    return tables.activity_workbook(shaking, result.stale_reason)


@project_view(TEAM)
def receiver_page(request: Request, activity_id: int, receiver_id: int) -> HttpResponse:
    result, shaking = _result(request, activity_id)
    row = shaking.row(receiver_id, selectors.labels_of(request.project.pk))
    if row is None:
        raise Http404
    context = {
        "activity": result.activity,
        "result": result,
        "row": row,
        "machines": shaking.working(receiver_id),
        "flags": [flag for flag in shaking.findings.flags if flag.receiver == receiver_id],
    }
    return render(request, "construction/vibration/receiver.html", context)
