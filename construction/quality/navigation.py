from collections.abc import Iterator
from datetime import timedelta

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.pages.hooks import Link, Task, Waiting
from assessments.projects.models import Project
from assessments.projects.roles import TEAM, Role
from construction.methods.wording import counted
from construction.quality.models import Inspection
from construction.quality.selectors import surveys_needed

SECTIONS = [
    Link("Building surveys", "condition-surveys:list", "Monitor", 20),
    Link(
        "Kits, training, audits",
        "kits:list",
        "Monitor",
        30,
        also=("calibrations", "training", "inspections", "attachments"),
    ),
]

_NOTICE = timedelta(days=7)
_MOST_WAITING = 50


def tasks(project: Project, role: Role) -> Iterator[Task]:
    if role not in TEAM or not (needs := surveys_needed(project)):
        return
    before, after = sum(bool(need.before) for need in needs), sum(bool(need.after) for need in needs)
    late = any(need.overdue(timezone.localdate()) for need in needs)
    yield Task(
        "Survey the buildings at risk",
        reverse("condition-surveys:list", args=[project.pk]),
        "Monitor",
        "needs attention" if late else "done" if before == after == len(needs) else "to do",
        f"Of {counted(len(needs), 'building')}, {before} surveyed before the works and {after} after.",
        order=20,
    )


def waiting(user: User) -> Iterator[Waiting]:
    today = timezone.localdate()
    due = Q(done_on=None, planned_on__lte=today + _NOTICE) | Q(outcome="actions", actions_closed_on=None)
    rows = Inspection.objects.visible_to(user).active().filter(due, project__archived_at=None)
    for row in rows.select_related("project").order_by("id")[:_MOST_WAITING]:
        day, what = (row.actions_due_on, "Finish the actions from") if row.done_on else (row.planned_on, "Do")
        label = f"{what} the {row.get_kind_display().lower()}: {row.scope}"
        yield Waiting(label, row.get_absolute_url(), row.project.name, day, bool(day and day < today))
