"""Drafting a schedule, answering a night-work request, and passing on council's response."""

from django.db import transaction

from assessments import mail
from assessments.accounts.models import User
from assessments.accounts.roles import STAFF, Role
from assessments.errors import InputError
from assessments.issuing import services as reviews
from assessments.issuing.outline import digest
from assessments.project_setup.people import emails_of
from construction.activities.models import Activity
from construction.predictions import services as predictions
from construction.schedules.models import CouncilResponse, NightRequest, Schedule, ScheduleRules
from construction.schedules.need import need_under_rules, prediction_fingerprint, summary_of
from construction.schedules.rests_on import choices_about_site, hidden_in_words


def draft_schedule(activity: Activity, by: User) -> Schedule:
    """A first draft from the activity's prediction. If it already has a schedule, that one's latest revision."""
    if activity.variant_of_id:
        raise InputError({"activity": "That is a trial variant. Adopt it first, then draft the schedule."})
    schedule = Schedule(project=activity.project, activity=activity)
    return schedule.duplicate_of() or reviews.start(schedule, by)


@transaction.atomic
def assess_request(request: NightRequest, by: User) -> NightRequest:
    """Predict the work now, and save the request with the answer."""
    is_new = request.pk is None
    result = predictions.current(request.activity, by)
    need = need_under_rules(result)
    request.schedule_needed, request.finding, request.prediction = need.needed, need.reason, summary_of(result)
    if not need.needed and (hidden := hidden_in_words(choices_about_site(result))):
        request.finding += f" {hidden}"
    request.fingerprint = _fingerprint(request)
    request.save()
    if is_new:
        when = f"{request.activity.dates_in_words}; {request.activity.hours_in_words}"
        body = f"{by} has asked to work at night on {request.project}.\n\n{request.activity}: {when}\n\n"
        body += f"{request.answer}. {request.finding}\n\n{mail.full_url(request.get_absolute_url())}\n"
        mail.send(
            set(emails_of(request.project, STAFF)) - {by.email}, f"{request} ({request.project})", body, about=request
        )
    return request


def stale_reason(request: NightRequest) -> str:
    changed = request.fingerprint != _fingerprint(request)
    return "The work or the project's rules have changed since this was predicted." if changed else ""


def _fingerprint(request: NightRequest) -> str:
    return digest([prediction_fingerprint(request.activity), ScheduleRules.of(request.project).trigger_db])


def announce_response(response: CouncilResponse) -> None:
    schedule = response.schedule
    body = (
        f"{schedule}\n{schedule.project}\n\nCouncil's response: {response.get_outcome_display()}.\n{response.comment}"
    )
    mail.send(
        emails_of(response.project, frozenset({Role.CONTRACTOR})),
        f"{response} ({response.project})",
        f"{body}\n\n{mail.full_url(schedule.get_absolute_url())}\n",
        about=schedule,
    )
