from collections.abc import Iterator

from django.urls import reverse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.accounts.roles import Role
from assessments.methods.counting import counted
from assessments.pages.hooks import Link, Panel, Task, Waiting, first_few
from assessments.projects.access import Request
from assessments.projects.models import Project
from assessments.registers.register import Context
from construction.complaints.models import Complaint
from construction.monitoring.lookup import measured_at
from construction.monitoring.models import FollowUp, Log, NoiseSheet, VibrationSheet

_REGISTERS = ("noise-sheets", "short-events", "vibration-sheets", "logs", "exclusions", "follow-ups")


def _complaint_panel(request: Request, complaint: Complaint) -> Context:
    return {
        "measured": measured_at(complaint.project, complaint.happened_at, complaint.receiver, complaint.address),
        "receiver": complaint.receiver,
        "has_place": bool(complaint.receiver or complaint.address),
    }


SECTIONS = [Link("Measurements", "monitoring:overview", "monitor", 10, also=_REGISTERS)]
PANELS = [Panel("complaint", "construction/monitoring/_measured.html", _complaint_panel)]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    label, url = "Measure noise and vibration", reverse("monitoring:overview", args=[project.pk])
    if still_open := FollowUp.objects.active().filter(project=project, closed_on=None).count():
        detail = f"{counted(still_open, 'follow-up is', 'follow-ups are')} open."
        yield Task(label, url, "monitor", "needs attention", detail, order=10)
    else:
        begun = any(
            model.objects.active().filter(project=project).exists() for model in (NoiseSheet, VibrationSheet, Log)
        )
        yield Task(label, url, "monitor", "done" if begun else "optional", order=10)


def waiting(user: User) -> list[Waiting]:
    rows = FollowUp.objects.visible_to(user).active().filter(closed_on=None, project__archived_at=None)
    rows = rows.select_related("project").only("title", "due_on", "project__name").order_by("due_on", "id")
    found = first_few(rows, _to_follow_up, "More follow-ups are open")
    if user.is_agency:
        closed = FollowUp.objects.filter(closed_on__isnull=False, project__archived_at=None).exclude(to_accept="")
        closed = closed.select_related("project").only("title", "project__name")
        found += first_few(closed, _to_accept, "More exceedances are yours to accept")
    return found


def _to_accept(row: FollowUp) -> Waiting:
    label = f"Accept how an exceedance was dealt with: {row.title}"
    return Waiting(label, row.get_absolute_url(), row.project.name, timezone.localdate())


def _to_follow_up(row: FollowUp) -> Waiting:
    label = f"Follow up an exceedance: {row.title}"
    return Waiting(label, row.get_absolute_url(), row.project.name, row.due_on, row.due_on < timezone.localdate())
