"""One building beside a job: what it gets, and putting right what it is."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET, require_POST

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.projects.access import Request, find, project_view
from assessments.receivers.changes import change_receivers
from assessments.receivers.models import Receiver
from assessments.site.models import USE_CHOICES
from construction.jobs.page import JobPage
from construction.jobs.views import Problems, changed, job_of, noting


@project_view(TEAM)
@require_GET
def building(request: Request, activity_id: int, receiver_id: int) -> HttpResponse:
    page, receiver = JobPage(request.project, job_of(request, activity_id)), find(request, Receiver, receiver_id)
    context = {"job": page, "receiver": receiver, "address": page.address_of(receiver.pk)}
    return render(request, "construction/jobs/_building.html", context)


class _Use(forms.Form):
    use = forms.ChoiceField(choices=USE_CHOICES)
    receivers = forms.RegexField(r"^\d{1,18}(,\d{1,18})*\Z", max_length=20_000)


@project_view(TEAM)
@require_POST
def set_use(request: Request, activity_id: int) -> HttpResponse:
    activity, problems, form = job_of(request, activity_id), Problems(), _Use(request.POST)
    with noting(problems, "buildings"):
        if not form.is_valid():
            raise InputError({"use": "Choose what the building is used for."})
        ids = [int(pk) for pk in form.cleaned_data["receivers"].split(",")]
        change_receivers(request.project, ids, request.user, use=form.cleaned_data["use"])
    return changed(request, activity, problems)
