from collections.abc import Iterator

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
    """A contractor handles every open complaint. Staff see those that are escalated, overdue or theirs to accept."""
    rows = Complaint.objects.visible_to(user).active().filter(due_at__isnull=False, project__archived_at=None)
    if user.is_agency:
        rows = rows.filter(Q(escalated_at__isnull=False) | Q(due_at__lt=timezone.now()))
    rows = rows.select_related("project").only("address", "escalated_at", "due_at", "project__name").order_by("due_at")
    everything = reverse("all-complaints")
    found = first_few(rows, _to_handle, "More complaints are open", f"{everything}?status=open")
    if user.is_agency:
        hidden = Complaint.objects.filter(to_accept__gt="", project__archived_at=None).select_related("project")
        hidden = hidden.only("address", "escalated_at", "archived_at", "closed_at", "project__name").order_by()
        found += first_few(hidden, _to_accept, "More complaints are yours to accept", f"{everything}?status=to-accept")
    return found


def _named(complaint: Complaint) -> str:
    place = f" from {complaint.address}" if complaint.address else ""
    return f"{'Escalated complaint' if complaint.escalated_at else 'Complaint'}{place}"


def _to_accept(complaint: Complaint) -> Waiting:
    done = "archived" if complaint.archived_at else "closed" if complaint.closed_at else "changed"
    label = f"{_named(complaint)}: {done} by the project team, for you to accept"
    return Waiting(label, complaint.get_absolute_url(), complaint.project.name, timezone.localdate())


def _to_handle(complaint: Complaint) -> Waiting:
    return Waiting(
        _named(complaint),
        complaint.get_absolute_url(),
        complaint.project.name,
        timezone.localdate(complaint.due_at),
        complaint.due_at is not None and complaint.due_at < timezone.now(),
    )
