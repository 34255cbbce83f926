"""Schedules: one under way, one revised, and one still a draft."""

from datetime import date, datetime, time, timedelta
from typing import TypeVar

from django.utils import timezone

from assessments.issuing import services as reviews
from assessments.issuing.models import ReviewStep, Revision
from assessments.issuing.workflow import APPROVE, ISSUE, RETURN, SUBMIT
from assessments.projects.models import Contact
from construction.activities.models import Activity
from construction.advice import commitments
from construction.schedules.models import CouncilResponse, NightRequest, Schedule, ScheduleRules
from construction.schedules.services import assess_request, draft_schedule
from roadnoise.demo import Demo

ORDER = 50

Kind = TypeVar("Kind", bound=Revision)

SPECIALIST = "Demo Acoustics Specialist, Demo Acoustics Ltd"
_SLOWER = "It would slow the work, and add nights."
_RULED_OUT = {
    "static-rolling": "The asphalt would not reach its specified density.",
    "screen": "The closure leaves no room for one.",
}


def build(demo: Demo) -> None:
    activities = demo.made.activities
    ScheduleRules.objects.create(project=demo.project)
    _night_works(demo, activities["Night mill and pave"])
    _earthworks(demo, activities["Bulk earthworks"])
    draft_schedule(activities["Bridge piling"], demo.contractor)


def _morning(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time(10)))


def issue_on(demo: Demo, revision: Kind, day: date) -> Kind:
    """Take it through its review as if on that day."""
    for step, by in ((SUBMIT, demo.contractor), (APPROVE, demo.staff), (ISSUE, demo.staff)):
        revision = reviews.move(revision, step, by, specialist=SPECIALIST, at=_morning(day))
    ReviewStep.objects.filter(series=revision.series, at__gt=_morning(day)).update(at=_morning(day - timedelta(days=1)))
    return revision


def _night_works(demo: Demo, activity: Activity) -> None:
    request = NightRequest(
        project=demo.project,
        activity=activity,
        reason=NightRequest.Reason.CONGESTION,
        explanation=activity.night_reason,
        options="Stop/go control by day, or a full closure on Sundays with a detour along Rātā Road.",
        feasibility="Stop/go would queue past the school. Rātā Road cannot carry the daytime trucks.",
        stakeholders="Residents, the school, town centre shops, the freight association and council.",
    )
    assess_request(request, demo.contractor)
    for offer in commitments.offers(activity):
        if not offer.adopted:
            commitments.rule_out(activity, offer.key, _RULED_OUT.get(offer.kind, _SLOWER), demo.contractor)
    first = reviews.move(draft_schedule(activity, demo.contractor), SUBMIT, demo.contractor)
    first = reviews.move(first, RETURN, demo.staff, comment="Milling is the loudest part. Can it finish by 11 pm?")
    first.mitigation += "\n- Milling will finish by 11 pm each night."
    first.save()
    revised_on = min(demo.today - timedelta(days=2), first.council_due)
    first = issue_on(demo, first, revised_on - timedelta(days=7))
    _respond(demo, first, CouncilResponse.Decision.COMMENTS, "Please offer the nearest homes somewhere else to stay.")

    site_contact = Contact.objects.filter(project=demo.project, kind=Contact.Kind.SITE).earliest("pk")
    site_contact.phone = "021 555 0112"
    site_contact.save()
    second = reviews.revise(first, demo.contractor)
    second.change_note = "Adds the offer of relocation that council asked for, and a new number for the site."
    second.mitigation += "\n- The nearest homes will be offered a motel for the nights when the work is outside."
    second.save()
    issue_on(demo, second, revised_on)


def _earthworks(demo: Demo, activity: Activity) -> None:
    schedule = draft_schedule(activity, demo.contractor)
    issued = issue_on(demo, schedule, schedule.council_due - timedelta(days=7))
    _respond(demo, issued, CouncilResponse.Decision.ACCEPTED)


def _respond(demo: Demo, schedule: Schedule, outcome: str, comment: str = "") -> None:
    CouncilResponse.objects.create(
        project=demo.project,
        schedule=schedule,
        outcome=outcome,
        received_on=timezone.localdate(schedule.issued_at) + timedelta(days=2),
        officer=demo.council.name,
        comment=comment,
    )
