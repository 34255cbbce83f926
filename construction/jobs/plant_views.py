"""Changes to a job's plant and crews, made on its page. Each request carries only what was changed."""

from collections.abc import Mapping

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST
from django_htmx.http import trigger_client_event

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.imports import services as imports
from assessments.imports.models import Upload
from assessments.projects.access import Request, project_view
from assessments.records.models import Conflict
from construction.jobs import crews, plant_lists
from construction.jobs.views import Problems, changed, job_of, noting
from construction.plant.models import STATUSES
from construction.plant.services import remove_plant


class _Change(forms.Form):
    upload = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    machine = forms.CharField(required=False, max_length=200)
    starts = forms.TimeField(required=False)
    ends = forms.TimeField(required=False)
    alongside = forms.BooleanField(required=False)
    status = forms.ChoiceField(required=False, choices=STATUSES)
    quantity = forms.IntegerField(required=False)


def _given(request: Request, *names: str) -> Mapping[str, object]:
    form = _Change(request.POST)
    if not form.is_valid():
        raise InputError({name: [str(said) for said in messages] for name, messages in form.errors.items()})
    return {name: form.cleaned_data[name] for name in names if name in request.POST}


@project_view(TEAM)
@require_POST
def save_list(request: Request, activity_id: int) -> HttpResponse:
    activity, problems = job_of(request, activity_id), Problems()
    uploads = Upload.objects.filter(project=request.project, kind="equipment", target_id=activity.pk)
    upload = uploads.filter(pk=str(_given(request, "upload").get("upload") or 0)).first()
    if upload is None or upload.importer.review is None:
        return changed(request, activity, {"plant": ["That list is no longer here. Drop it in again."]}, listed=True)
    answers = upload.importer.review.answers(request.POST)
    try:
        imports.confirm(upload, request.user, answers)
    except InputError:
        return changed(request, activity, problems, review=plant_lists.review(upload, request.user, answers))
    except Conflict as conflict:
        problems["plant"] = [str(conflict)]
    return trigger_client_event(changed(request, activity, problems, listed=True), "job:listed", after="settle")


@project_view(TEAM)
@require_POST
def add_machine(request: Request, activity_id: int) -> HttpResponse:
    activity, problems, review = job_of(request, activity_id), Problems(), None
    with noting(problems, "plant"):
        if name := _given(request, "machine").get("machine"):
            review = plant_lists.start_with_name(activity, str(name), request.user)
    return changed(request, activity, problems, review=review)


@project_view(TEAM)
@require_POST
def change_machine(request: Request, activity_id: int, item_id: int) -> HttpResponse:
    activity, problems = job_of(request, activity_id), Problems()
    item = get_object_or_404(activity.plant.all(), pk=item_id)
    with noting(problems, "crews"):
        if "remove" in request.POST:
            remove_plant(item)
        else:
            crews.change(item, _given(request, "status", "quantity"))
    return changed(request, activity, problems)


@project_view(TEAM)
@require_POST
def change_crew(request: Request, activity_id: int, crew_id: int) -> HttpResponse:
    activity, problems = job_of(request, activity_id), Problems()
    crew = get_object_or_404(activity.crews.all(), pk=crew_id)
    with noting(problems, "crews"):
        if "remove" in request.POST:
            crews.remove(crew)
        else:
            crews.change(crew, _given(request, "starts", "ends", "alongside"))
    return changed(request, activity, problems)
