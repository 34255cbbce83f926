from collections.abc import Iterator
from datetime import timedelta

from django.db.models import OuterRef, QuerySet, Subquery
from django.urls import reverse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.accounts.roles import Role
from assessments.methods.counting import counted
from assessments.pages.hooks import Link, Task, Waiting, first_few
from assessments.projects.models import Project
from construction.activities.models import Activity
from construction.activities.selectors import SHIFT_FIELDS, programme
from construction.methods.neighbours import notify_by
from construction.neighbours.models import Communication, shifts_from_json
from construction.neighbours.services import covers, first_shift

SECTIONS = [Link("Neighbours", "neighbours:overview", "neighbours", 30, also=("letters", "communications"))]

_REMIND_AHEAD = timedelta(days=21)


def _unannounced(activities: QuerySet[Activity]) -> list[Activity]:
    """Work that starts soon, of whose present dates and hours nobody has been told."""
    today = timezone.localdate()
    soon = activities.filter(start_date__range=(today, today + _REMIND_AHEAD)).select_related("project")
    soon = soon.only("name", "project__name", *SHIFT_FIELDS)
    told = Communication.objects.active().exclude(outcome=Communication.Reply.NOT_REACHED)
    latest = told.filter(activity=OuterRef("pk")).values("told_shifts")[:1]
    return [
        activity
        for activity in soon.annotate(told=Subquery(latest))
        if not (activity.told and covers(shifts_from_json(activity.told), activity.shifts()))
    ]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    untold = len(_unannounced(programme(project)))
    started = Communication.objects.active().filter(project=project).exists()
    yield Task(
        "Tell the neighbours",
        reverse("neighbours:overview", args=[project.pk]),
        "neighbours",
        "needs attention" if untold else "done" if started else "to do",
        f"{counted(untold, 'activity starts', 'activities start')} soon without notice." if untold else "",
        order=30,
    )


def waiting(user: User) -> list[Waiting]:
    if user.is_agency:
        return []
    activities = Activity.objects.visible_to(user).active().filter(variant_of=None, project__archived_at=None)
    return first_few(_unannounced(activities.order_by("start_date", "id")), _to_tell, "More work needs notice")


def _to_tell(activity: Activity) -> Waiting:
    due = notify_by(first_shift(activity))
    url = reverse("neighbours:activity", args=[activity.project_id, activity.pk])
    return Waiting(f"Tell neighbours about {activity}", url, activity.project.name, due, due < timezone.localdate())
