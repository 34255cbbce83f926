from collections.abc import Iterator
from datetime import timedelta

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.accounts.roles import Role
from assessments.methods.counting import counted
from assessments.pages.hooks import Link, Task, Waiting, first_few
from assessments.projects.models import Project
from construction.quality.models import Inspection
from construction.quality.selectors import surveys_needed

SECTIONS = [
    Link("Building surveys", "condition-surveys:list", "monitor", 20),
    Link(
        "Kits, training, audits",
        "kits:list",
        "monitor",
        30,
        also=("calibrations", "training", "inspections", "attachments"),
    ),
]

_NOTICE = timedelta(days=7)


def tasks(project: Project, role: Role) -> Iterator[Task]:
    if not (needs := surveys_needed(project)):
        return
    before, after = sum(bool(need.before) for need in needs), sum(bool(need.after) for need in needs)
    late = any(need.overdue(timezone.localdate()) for need in needs)
    yield Task(
        "Survey the buildings at risk",
        reverse("condition-surveys:list", args=[project.pk]),
        "monitor",
        "needs attention" if late else "done" if before == after == len(needs) else "to do",
        f"Of {counted(len(needs), 'building')}, {before} surveyed before the works and {after} after.",
        order=20,
    )


def waiting(user: User) -> list[Waiting]:
    soon = timezone.localdate() + _NOTICE
    due = Q(done_on=None, planned_on__lte=soon) | Q(outcome="actions", actions_closed_on=None)
    rows = Inspection.objects.visible_to(user).active().filter(due, project__archived_at=None)
    rows = rows.select_related("project").only(
        "kind", "scope", "planned_on", "done_on", "actions_due_on", "project__name"
    )
    return first_few(rows.order_by("planned_on", "id"), _to_do, "More inspections and audits are due")


def _to_do(row: Inspection) -> Waiting:
    day, what = (row.actions_due_on, "Finish the actions from") if row.done_on else (row.planned_on, "Do")
    label = f"{what} the {row.get_kind_display().lower()}: {row.scope}"
    return Waiting(label, row.get_absolute_url(), row.project.name, day, bool(day and day < timezone.localdate()))
