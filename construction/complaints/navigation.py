from collections.abc import Iterator
from typing import Any

from django.db.models import Count, Q
from django.urls import reverse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.accounts.roles import Role
from assessments.pages.hooks import Link, Task, Waiting, first_few
from assessments.projects.models import Project
from construction.complaints.models import Complaint

MENU = [Link("Complaints", "all-complaints", order=30)]
SECTIONS = [Link("Complaints", "complaints:list", "neighbours", 80)]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    found = (
        Complaint.objects.active()
        .filter(project=project)
        .aggregate(all=Count("pk"), open=Count("due_at"), late=Count("pk", filter=Q(due_at__lt=timezone.now())))
    )
    yield Task(
        "Handle complaints",
        reverse("complaints:list", args=[project.pk]),
        "neighbours",
        "needs attention" if found["open"] else "done" if found["all"] else "optional",
        f"{found['open']} open, {found['late']} overdue, {found['all']} in all." if found["all"] else "None so far.",
        order=80,
    )


def waiting(user: User) -> list[Waiting]:
    """A contractor handles every open complaint. Staff see those that are escalated or overdue."""
    rows = Complaint.objects.visible_to(user).active().filter(due_at__isnull=False, project__archived_at=None)
    if user.is_agency:
        rows = rows.filter(Q(escalated_at__isnull=False) | Q(due_at__lt=timezone.now()))
    rows = rows.select_related("project").only("address", "escalated_at", "due_at", "project__name").order_by("due_at")
    return first_few(rows, _to_handle, "More complaints are open", f"{reverse('all-complaints')}?status=open")


def _to_handle(complaint: Any) -> Waiting:
    place = f" from {complaint.address}" if complaint.address else ""
    return Waiting(
        f"{'Escalated complaint' if complaint.escalated_at else 'Complaint'}{place}",
        complaint.get_absolute_url(),
        complaint.project.name,
        timezone.localdate(complaint.due_at),
        complaint.due_at < timezone.now(),
    )
