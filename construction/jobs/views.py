"""The page, and the changes made on it. Each change is saved, predicted, and answered with the parts that follow."""

from collections.abc import Iterator
from contextlib import contextmanager

import shapely
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET, require_POST
from django_htmx.http import replace_url, trigger_client_event

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.projects.access import Request, find, project_view
from assessments.records.models import Conflict, EditConflict
from assessments.runs.models import Run
from construction.activities.models import Activity
from construction.advice import commitments
from construction.jobs import plant_lists, services
from construction.jobs.copying import copy_job
from construction.jobs.details import Details, save_job
from construction.jobs.forms import JobForm
from construction.jobs.page import JobPage
from construction.jobs.surroundings import add_buildings, bring_in
from construction.plant.ready_made import add_ready_made

Problems = dict[str, list[str]]


def job_of(request: Request, activity_id: int | str) -> Activity:
    return services.current_job(find(request, Activity, activity_id))


def _form(activity: Activity | None) -> JobForm:
    return JobForm(initial=JobForm.initial_for(activity))


@project_view(TEAM)
@require_GET
def check(request: Request, activity_id: int | None = None) -> HttpResponse:
    activity = None if activity_id is None else find(request, Activity, activity_id)
    if activity and (activity.variant_of_id or activity.archived_at):
        return redirect("activities:detail", request.project.pk, activity.pk)
    page = JobPage(request.project, activity, with_backdrop=True)
    return render(request, "construction/jobs/check.html", {"job": page, "form": _form(activity)})


def changed(
    request: Request,
    activity: Activity | None,
    problems: Problems,
    with_backdrop: bool = False,
    marked: shapely.Geometry | None = None,
    **more: object,
) -> HttpResponse:
    """Predict the job as it now stands, and send every part of the page that could follow from that."""
    predicted = None
    if activity:
        activity = job_of(request, activity.pk)
        with noting(problems, "where"):
            predicted = services.predict(activity, request.user)
    if not request.headers.get("HX-Request"):
        for said in (said for step in problems.values() for said in step):
            messages.error(request, said)
        return redirect(activity) if activity else redirect("jobs:new", request.project.pk)
    page = JobPage(request.project, activity, with_backdrop, problems, marked, predicted)
    response = render(request, "construction/jobs/changed.html", {"job": page, "oob": True, **more})
    return replace_url(response, activity.get_absolute_url()) if activity else response


@contextmanager
def noting(problems: Problems, step: str) -> Iterator[None]:
    """A refusal is shown beside the step that it is about, and the rest of the page goes on."""
    try:
        yield
    except InputError as error:
        problems.setdefault(step, []).extend(error.messages)
    except Conflict as conflict:
        problems.setdefault(step, []).append(str(conflict))


@project_view(TEAM)
@require_POST
def save(request: Request) -> HttpResponse:
    pk = request.POST.get("job", "")
    if pk and not pk.isdecimal():
        raise Http404
    activity = job_of(request, pk[:18]) if pk else None
    form = JobForm(request.POST, request.FILES, initial=JobForm.initial_for(activity))
    was_at = Details.of(activity).geometry if activity else ""
    if form.is_valid() and activity and not form.cleaned_data["start_date"]:
        form.add_error("start_date", "Give a date.")
    saved = form.attempt(lambda: _save_details(request, activity, form))
    activity, problems, given = saved or activity, form.problems(), form.cleaned_data
    marked = shapely.from_wkt(given["geometry"]) if given.get("geometry") else None
    redraw, asked = "redraw" in request.POST, "fetch" in request.POST
    with noting(problems, "where"):
        if marked is not None and (asked or given["geometry"] != was_at):
            redraw |= bring_in(request.project, marked, request.user, again=asked) is not None
        if given.get("buildings"):
            redraw = True
            add_buildings(request.project, activity and job_of(request, activity.pk), given["buildings"], request.user)
    review = None
    with noting(problems, "plant"):
        if saved and given["ready_made"]:
            add_ready_made(saved, given["ready_made"], request.user)
        if saved and given["plant_list"]:
            review = plant_lists.start(saved, given["plant_list"], request.user)
    plant = [name for name in ("ready_made", "plant_list") if given.get(name)]
    more = {"review": review, "plant_is_waiting": plant and not saved, "unsaved": form.errors}
    response = changed(request, activity, problems, redraw, marked, **more)
    # The page empties these at once, so that a change that is waiting its turn does not send them again.
    taken = [name for name in ("buildings", "plant_list") if name in form.errors] + (plant if saved else [])
    taken += ["buildings"] if given.get("buildings") else []
    return trigger_client_event(response, "job:taken", {"fields": taken})


@project_view(TEAM)
@require_GET
def fetching(request: Request, run_id: int) -> HttpResponse:
    """What the page polls while the surroundings are being brought in."""
    run = get_object_or_404(Run, project=request.project, pk=run_id)
    if run.is_active:
        return render(request, "assessments/runs/state.html", {"run": run})
    return trigger_client_event(HttpResponse(status=204), "job:fetched")


def _save_details(request: Request, activity: Activity | None, form: JobForm) -> Activity | None:
    if (details := form.details()) is None:
        return None
    if activity and form.cleaned_data["version"] not in (None, activity.version):
        raise Conflict(f"{EditConflict()} Reload the page to see their change.")
    return save_job(activity or Activity(project=request.project), details, request.user)


@project_view(TEAM)
@require_POST
def refresh(request: Request, activity_id: int) -> HttpResponse:
    return changed(request, job_of(request, activity_id), {})


@project_view(TEAM)
@require_POST
def options(request: Request, activity_id: int) -> HttpResponse:
    activity = job_of(request, activity_id)
    try:
        offers, problem = commitments.offers(activity, request.user), ""
    except InputError as error:
        offers, problem = [], " ".join(error.messages)
    return render(
        request, "construction/jobs/_offers.html", {"activity": activity, "offers": offers, "problem": problem}
    )


@project_view(TEAM)
@require_POST
def commit(request: Request, activity_id: int) -> HttpResponse:
    activity, key, problems = job_of(request, activity_id), request.POST.get("option", ""), Problems()
    before = Details.of(activity)
    with noting(problems, "offers"):
        act = commitments.adopt if key in request.POST.getlist("adopted") else commitments.withdraw
        act(activity, key, request.user)
    activity = job_of(request, activity_id)
    return changed(request, activity, problems, form=_form(activity) if Details.of(activity) != before else None)


@project_view(TEAM)
@require_POST
def copy(request: Request, activity_id: int) -> HttpResponse:
    job = copy_job(job_of(request, activity_id), request.user)
    services.predict(job, request.user)
    messages.success(request, f"Copied, to {job.dates_in_words}. Change the place and dates to suit.")
    return redirect(f"{job.get_absolute_url()}?edit=1")
