from collections.abc import Iterator
from typing import Literal

from django.urls import reverse

from assessments.accounts.roles import TEAM, Role
from assessments.pages.hooks import Link, Panel, Task
from assessments.projects.access import Request
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.registers.register import Context
from construction.activities.models import Activity
from construction.noise.exposure import ExposureTable
from construction.predictions import services

SECTIONS = [
    Link("Noise predictions", "predictions:overview", "jobs", 40, also=("agreed-limits",)),
    Link("Traffic diversions", "diversions:list", "jobs", 48),
]


def _activity_panel(request: Request, activity: Activity) -> Context | None:
    if activity.archived_at:
        return None
    return {"activity": activity, "prediction": services.latest(activity)}


def _receiver_panel(request: Request, receiver: Receiver) -> Context | None:
    results = services.results_of(request.project) if request.role in TEAM else None
    if not results or (position := results.position_of(receiver.pk)) is None:
        return None
    return {"results": results, "exposed": ExposureTable(results).rows_at([position])[0]}


PANELS = [
    Panel("activity", "construction/predictions/activity_panel.html", _activity_panel, order=10),
    Panel("receiver", "construction/predictions/receiver_panel.html", _receiver_panel, order=10),
]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    status: Literal["done", "to do", "needs attention"] = "to do"
    detail = ""
    if results := services.results_of(project):
        status = "needs attention" if results.stale_reason else "done"
        detail = results.stale_reason or results.run.summary["sentence"]
    url = reverse("predictions:overview", args=[project.pk])
    yield Task("Predict noise and vibration (Tier 3)", url, "jobs", status, detail, order=40)
