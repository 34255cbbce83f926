"""Changes to a job's plant and crews, made on its page."""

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
from construction.jobs import plant_lists
from construction.jobs.views import Problems, changed, job_of, noting


class _Choice(forms.Form):
    upload = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    crew = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    remove = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    machine = forms.CharField(required=False, max_length=200)
    starts = forms.TimeField(required=False)
    ends = forms.TimeField(required=False)


def _chosen(request: Request) -> _Choice:
    choice = _Choice(request.POST)
    if not choice.is_valid():
        raise InputError({name: [str(said) for said in messages] for name, messages in choice.errors.items()})
    return choice


@project_view(TEAM)
@require_POST
def save_list(request: Request, activity_id: int) -> HttpResponse:
    activity, problems = job_of(request, activity_id), Problems()
    uploads = Upload.objects.filter(project=request.project, kind="equipment", target_id=activity.pk)
    upload = uploads.filter(pk=_chosen(request).cleaned_data["upload"] or 0).first()
    if upload is None:
        return changed(request, activity, {"plant": ["That list is no longer here. Drop it in again."]})
    assert upload.importer.review
    answers = upload.importer.review.answers(request.POST)
    try:
        imports.confirm(upload, request.user, answers)
    except InputError:
        return changed(request, activity, problems, review=plant_lists.review(upload, request.user, answers))
    except Conflict as conflict:
        problems["plant"] = [str(conflict)]
    return trigger_client_event(changed(request, activity, problems), "job:listed", after="settle")


@project_view(TEAM)
@require_POST
def change_machines(request: Request, activity_id: int) -> HttpResponse:
    """Add a machine by its name, or take one off."""
    activity, problems, given = job_of(request, activity_id), Problems(), _chosen(request).cleaned_data
    with noting(problems, "plant"):
        if given["remove"]:
            get_object_or_404(activity.plant.active(), pk=given["remove"]).archive()
        elif given["machine"]:
            names = imports.pasted(f"Plant\n{given['machine']}")
            return changed(request, activity, problems, review=plant_lists.start(activity, names, request.user))
    return changed(request, activity, problems)
