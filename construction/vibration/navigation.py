from collections.abc import Iterator

from django.urls import reverse

from assessments.accounts.roles import Role
from assessments.pages.hooks import Link, Task
from assessments.projects.models import Project
from construction.methods.vibration.soil import Soil
from construction.plant.models import PlantItem
from construction.vibration.models import GroundConditions

SECTIONS = [Link("Vibration", "vibration:overview", "jobs", 42)]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    measured = PlantItem.objects.active().filter(project=project, vibration_source="measured")
    if measured.exists():
        known = GroundConditions.of(project).soil() != Soil()
        yield Task(
            "Describe the soil",
            reverse("vibration:settings" if known else "vibration:ground", args=[project.pk]),
            "jobs",
            "done" if known else "to do",
            "" if known else "Until then, vibration is predicted to carry much further than it will.",
            order=14,
        )
