"""The schedules, and the requests for them, that are waiting for a person."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.accounts.roles import Role
from assessments.issuing.waiting import next_step, revisions_waiting
from assessments.issuing.workflow import OPEN, Status
from assessments.pages.hooks import Waiting, first_few
from construction.schedules.models import CouncilResponse, NightRequest, Schedule
from construction.schedules.selectors import TIMING, for_listing, with_response


def waiting(user: User) -> Iterator[Waiting]:
    everything = f"{reverse('all-schedules')}#all"
    unfinished = revisions_waiting(Schedule, user, *TIMING).order_by("council_due", "id")
    yield from first_few(unfinished, _before_issue, "More schedules are in progress", everything)
    yield from first_few(_issued(user), partial(_after_issue, user), "More issued schedules are waiting", everything)
    if user.projects_as(Role.CONTRACTOR) and not user.is_agency:
        yield from first_few(_requests_to_draft(user), _to_draft, "More night work needs a schedule")


def _before_issue(schedule: Schedule) -> Waiting:
    return replace(next_step(schedule), due=schedule.council_due, overdue=schedule.late)


def _issued(user: User) -> QuerySet[Schedule]:
    """Those that council has not answered, and those that it wants changed."""
    revising = Exists(Schedule.objects.active().filter(series=OuterRef("series"), status__in=OPEN))
    unanswered, to_change = Q(council_outcome=None), Q(~revising, council_outcome=CouncilResponse.Decision.CHANGES)
    if not user.is_agency:
        unanswered &= Q(project__in=user.projects_as(Role.COUNCIL))
        to_change &= Q(project__in=user.projects_as(Role.CONTRACTOR))
    issued = for_listing(with_response(Schedule.objects.visible_to(user)))
    current = Q(status=Status.ISSUED, end_date__gte=timezone.localdate(), project__archived_at=None)
    return issued.filter(current, unanswered | to_change).order_by("start_date", "id")


def _after_issue(user: User, schedule: Any) -> Waiting:
    if schedule.council_outcome:
        label = f"Make the changes that council asked for to {schedule}"
    else:
        label = f"Record council's response to {schedule}" if user.is_agency else f"Read schedule {schedule}"
    due = schedule.start_date if schedule.start_date >= timezone.localdate() else None
    return Waiting(label, schedule.get_absolute_url(), schedule.project.name, due)


def _requests_to_draft(user: User) -> QuerySet[NightRequest]:
    requests = NightRequest.objects.visible_to(user).active().select_related("activity", "project")
    return requests.only("activity__name", "project__name").filter(
        ~Exists(Schedule.objects.active().filter(activity=OuterRef("activity"))),
        schedule_needed=True,
        activity__archived_at=None,
        activity__end_date__gte=timezone.localdate(),
        project__archived_at=None,
    )


def _to_draft(request: NightRequest) -> Waiting:
    return Waiting(f"Draft a schedule for {request.activity.name}", request.get_absolute_url(), request.project.name)
