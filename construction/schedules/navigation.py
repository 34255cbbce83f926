from collections.abc import Iterator

from django.urls import reverse

from assessments.accounts.roles import EVERYONE, Role
from assessments.issuing.workflow import OPEN, VERBS, Status
from assessments.methods.wording import listed
from assessments.pages.hooks import Link, Panel, Task
from assessments.projects.access import Request, roles_of
from assessments.projects.models import Project
from assessments.registers.register import Context
from construction.activities.models import Activity
from construction.schedules import works
from construction.schedules.models import NightRequest, Schedule
from construction.schedules.waiting import waiting as waiting

MENU = [Link("Schedules", "all-schedules", order=20, roles=EVERYONE)]
SECTIONS = [
    Link("Schedules", "schedules:list", "paperwork", 20, EVERYONE, also=("night-requests", "council-responses"))
]


def _council_home(request: Request, _: object) -> Context | None:
    is_council = Role.COUNCIL in roles_of(request.user)
    return works.overview(request.user, request.GET.get("month", "")) if is_council else None


def _council_project(request: Request, project: Project) -> Context | None:
    is_council = request.role == Role.COUNCIL
    return works.overview(request.user, request.GET.get("month", ""), project) if is_council else None


def _activity_panel(request: Request, activity: Activity) -> Context | None:
    if activity.variant_of_id or activity.archived_at:
        return None
    return {
        "activity": activity,
        "schedule": Schedule(activity=activity).duplicate_of(),
        "at_night": activity.shifts().at_night,
        "night_request": NightRequest.objects.active().filter(activity=activity).first(),
    }


def _search(request: Request, _: object) -> dict[str, object] | None:
    return {} if Role.COUNCIL in roles_of(request.user) else None


PANELS = [
    Panel("home-top", "construction/schedules/nearby_form.html", _search),
    Panel("home", "construction/schedules/works.html", _council_home, 10),
    Panel("project", "construction/schedules/works.html", _council_project, 10),
    Panel("activity", "construction/schedules/activity_panel.html", _activity_panel, 60),
]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    schedules = Schedule.objects.active().filter(project=project)
    issued, unfinished = schedules.filter(status=Status.ISSUED).count(), list(schedules.filter(status__in=OPEN))
    late = sum(schedule.late for schedule in unfinished)
    counts = [(issued, "issued"), (len(unfinished), "in progress"), (late, "late for council")]
    yield Task(
        f"{VERBS[role]} schedules",
        reverse("schedules:list", args=[project.pk]),
        "paperwork",
        "needs attention" if late else "done" if issued and not unfinished else "to do",
        listed([f"{count} {state}" for count, state in counts if count]),
        order=20,
    )
