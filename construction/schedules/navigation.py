from collections.abc import Iterator
from typing import Any

from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.pages.hooks import Link, Panel, Task, Waiting
from assessments.projects.access import Request, projects_for, roles_of
from assessments.projects.models import Project
from assessments.projects.roles import EVERYONE, TEAM, Role
from construction.activities.models import Activity
from construction.methods.wording import listed
from construction.reviews.waiting import revisions_waiting
from construction.reviews.workflow import OPEN, VERBS, Status
from construction.schedules import works
from construction.schedules.models import CouncilResponse, NightRequest, Schedule
from construction.schedules.registers import with_response

_MOST_WAITING = 30

MENU = [Link("Schedules", "all-schedules", order=20, roles=EVERYONE)]
SECTIONS = [
    Link("Schedules", "schedules:list", "Manage the works", 20, EVERYONE, also=("night-requests", "council-responses"))
]


def _council_home(request: Request, _: Any) -> dict[str, Any] | None:
    is_council = Role.COUNCIL in roles_of(request.user)
    return works.overview(request.user, request.GET.get("month", "")) if is_council else None


def _council_project(request: Request, project: Project) -> dict[str, Any] | None:
    is_council = request.role == Role.COUNCIL
    return works.overview(request.user, request.GET.get("month", ""), project) if is_council else None


def _activity_panel(request: Request, activity: Activity) -> dict[str, Any] | None:
    if activity.variant_of_id or activity.archived_at:
        return None
    return {
        "activity": activity,
        "schedule": Schedule(activity=activity).duplicate_of(),
        "at_night": activity.shifts().at_night,
        "night_request": NightRequest.objects.active().filter(activity=activity).first(),
    }


PANELS = [
    Panel("home", "construction/schedules/works.html", _council_home, 10),
    Panel("project", "construction/schedules/works.html", _council_project, 10),
    Panel("activity", "construction/schedules/activity_panel.html", _activity_panel, 60),
]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    schedules = Schedule.objects.active().filter(Schedule.shown_to(role), project=project)
    issued, unfinished = schedules.filter(status=Status.ISSUED).count(), list(schedules.filter(status__in=OPEN))
    late = sum(schedule.late for schedule in unfinished)
    counts = [(issued, "issued"), (len(unfinished), "in progress"), (late, "late for council")]
    yield Task(
        f"{VERBS[role]} schedules",
        reverse("schedules:list", args=[project.pk]),
        "Manage the works",
        "needs attention" if late else "done" if issued and not unfinished else "to do" if role in TEAM else "optional",
        listed([f"{count} {state}" for count, state in counts if count]),
        order=20,
    )


def waiting(user: User) -> Iterator[Waiting]:
    soonest = list(revisions_waiting(Schedule, user, first_by="council_due", most=_MOST_WAITING + 1))
    for label, schedule in soonest[:_MOST_WAITING]:
        yield Waiting(label, schedule.get_absolute_url(), schedule.project.name, schedule.council_due, schedule.late)
    if soonest[_MOST_WAITING:]:
        yield Waiting("More schedules are in progress", f"{reverse('all-schedules')}#all", "All your projects")
    yield from _after_issue(user)
    if not user.is_agency:
        yield from _schedules_to_draft(user)


def _after_issue(user: User) -> Iterator[Waiting]:
    today = timezone.localdate()
    issued = with_response(Schedule.objects.visible_to(user)).select_related("series", "project")
    issued = issued.filter(status=Status.ISSUED, end_date__gte=today, project__archived_at=None).annotate(
        is_theirs=Exists(projects_for(user, TEAM).filter(pk=OuterRef("project"))),
        being_revised=Exists(Schedule.objects.active().filter(series=OuterRef("series"), status__in=OPEN)),
    )
    unanswered = Q(council_outcome=None) if user.is_agency else Q(council_outcome=None, is_theirs=False)
    to_change = Q(council_outcome=CouncilResponse.Outcome.CHANGES, is_theirs=True, being_revised=False)
    soonest = list(issued.filter(unanswered | to_change).order_by("start_date", "id")[: _MOST_WAITING + 1])
    for schedule in soonest[:_MOST_WAITING]:
        if schedule.council_outcome:
            label = f"Make the changes that council asked for to {schedule}"
        else:
            label = f"Record council's response to {schedule}" if user.is_agency else f"Read schedule {schedule}"
        due = schedule.start_date if schedule.start_date >= today else None
        yield Waiting(label, schedule.get_absolute_url(), schedule.project.name, due)
    if soonest[_MOST_WAITING:]:
        yield Waiting("More issued schedules are waiting", f"{reverse('all-schedules')}#all", "All your projects")


def _schedules_to_draft(user: User) -> Iterator[Waiting]:
    requests = NightRequest.objects.visible_to(user).active().select_related("activity", "project")
    for request in requests.filter(
        ~Exists(Schedule.objects.active().filter(activity=OuterRef("activity"))),
        schedule_needed=True,
        activity__archived_at=None,
        activity__end_date__gte=timezone.localdate(),
        project__archived_at=None,
    ):
        yield Waiting(f"Draft a schedule for {request.activity}", request.get_absolute_url(), request.project.name)
