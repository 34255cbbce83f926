from dataclasses import fields

from django.http import HttpResponse
from django.shortcuts import redirect, render

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.projects.access import Request, project_view
from construction.activities.models import Activity
from construction.advice import commitments
from construction.jobs import drafting
from construction.jobs.forms import DraftForm
from construction.jobs.views import job_of
from construction.schedules.models import NightRequest


@project_view(TEAM)
def draft(request: Request, activity_id: int) -> HttpResponse:
    activity = job_of(request, activity_id)
    not_taken = [offer for offer in commitments.last_offers(activity) if not offer.adopted]
    earlier = drafting.night_request_of(activity) or NightRequest.objects.active_in(request.project).first()
    initial = _initial(activity, earlier) | {f"not:{offer.key}": offer.reason for offer in not_taken}
    form = DraftForm(request.POST if request.method == "POST" else None, initial=initial)
    form.fit_to(activity.shifts().at_night, {offer.key: offer.wording for offer in not_taken})
    # Not `form.attempt`, whose transaction would hold up every other writer while the predictions are made.
    try:
        if form.is_valid():
            return redirect(drafting.draft(activity, form.reasons(), request.user))
    except InputError as error:
        form.add_error(None, error.messages)
    context = {
        "activity": activity,
        "form": form,
        "adopted": commitments.adopted(activity),
        "taken_from": earlier.activity if earlier and earlier.activity_id != activity.pk else None,
    }
    return render(request, "construction/jobs/draft.html", context)


def _initial(activity: Activity, earlier: NightRequest | None) -> dict[str, str]:
    case = {field.name: getattr(earlier, field.name) for field in fields(drafting.NightCase)} if earlier else {}
    own = {"explanation": activity.night_reason} if activity.night_reason else {}
    return case | own | {"description": activity.description}
