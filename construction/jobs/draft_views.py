from dataclasses import fields

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import capfirst

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.methods.wording import listed
from assessments.projects.access import Request, project_view
from construction.activities.models import Activity
from construction.advice import commitments
from construction.jobs import drafting
from construction.jobs.details import UNNAMED_PLACE, own_area
from construction.jobs.forms import DraftForm
from construction.jobs.views import job_of
from construction.schedules.models import NightRequest


@project_view(TEAM)
def draft(request: Request, activity_id: int) -> HttpResponse:
    activity = job_of(request, activity_id)
    at_night = activity.shifts().at_night
    # The reason for night work is the answer to other hours.
    offers = (offer for offer in commitments.last_offers(activity) if not (at_night and offer.kind == "hours"))
    adopted = commitments.adopted(activity)
    not_taken = [offer for offer in offers if offer.key not in {each.key for each in adopted}]
    earlier = drafting.night_request_of(activity) or NightRequest.objects.active_in(request.project).first()
    initial = _initial(activity, earlier) | {f"not:{offer.key}": offer.reason for offer in not_taken}
    form = DraftForm(request.POST if request.method == "POST" else None, initial=initial)
    wordings = {offer.key: offer.wording for offer in not_taken}
    form.fit_to(at_night, own_area(activity) is not None, wordings)
    # Not `form.attempt`, whose transaction would hold up every other writer while the predictions are made.
    try:
        if form.is_valid():
            return redirect(drafting.draft(activity, form.reasons(), request.user))
    except InputError as error:
        form.add_error(None, error.messages)
    context = {
        "activity": activity,
        "form": form,
        "adopted": adopted,
        "taken_from": earlier.activity if earlier and earlier.activity_id != activity.pk else None,
    }
    return render(request, "construction/jobs/draft.html", context)


def _initial(activity: Activity, earlier: NightRequest | None) -> dict[str, str]:
    case = {field.name: getattr(earlier, field.name) for field in fields(drafting.NightCase)} if earlier else {}
    own = {"explanation": activity.night_reason} if activity.night_reason else {}
    area = own_area(activity)
    place_name = area.name if area and area.name != UNNAMED_PLACE else ""
    return case | own | {"description": activity.description or _from_crews(activity), "place_name": place_name}


def _from_crews(activity: Activity) -> str:
    """Crews are usually named for what they do."""
    names = [crew.name.lower() for crew in activity.crews.active() if not crew.with_every_crew]
    return f"{capfirst(listed(names))}." if names and all("ing" in name for name in names) else ""
