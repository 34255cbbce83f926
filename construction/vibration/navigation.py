from collections.abc import Iterator
from typing import Any

from django.urls import reverse

from assessments.pages.hooks import Link, Panel, Task
from assessments.projects.models import Project
from assessments.projects.roles import TEAM, Role
from construction.activities.models import Activity
from construction.methods.vibration.soil import Soil
from construction.plant.models import PlantItem
from construction.predictions import services as predictions
from construction.vibration.models import GroundConditions


def _activity_panel(request: Any, activity: Activity) -> dict[str, Any] | None:
    result = predictions.latest(activity)
    return {"activity": activity, "prediction": result, "on_activity_page": True} if result else None


SECTIONS = [Link("Vibration", "vibration:overview", "Plan the works", 42)]
PANELS = [Panel("activity", "construction/vibration/_result.html", _activity_panel, order=20)]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    measured = PlantItem.objects.active().filter(project=project, vibration_source="measured")
    if role in TEAM and measured.exists():
        known = GroundConditions.of(project).soil() != Soil()
        yield Task(
            "Describe the soil",
            reverse("vibration:settings" if known else "vibration:ground", args=[project.pk]),
            "Plan the works",
            "done" if known else "to do",
            "" if known else "Until then, vibration is predicted to carry much further than it will.",
            order=14,
        )
