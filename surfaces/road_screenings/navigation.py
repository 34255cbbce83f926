from collections.abc import Iterator

from django.urls import reverse

from assessments.accounts.roles import Role
from assessments.pages.hooks import Link, Task
from assessments.projects.models import Project
from surfaces.road_screenings.models import RoadScreening

SECTIONS = [Link("Road noise screening", "road-screenings:list", "road", 10)]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    if role == Role.STAFF:
        latest = RoadScreening.objects.active().filter(project=project).first()
        yield Task(
            "Screen for road-traffic noise",
            reverse("road-screenings:list", args=[project.pk]),
            "road",
            "done" if latest else "optional",
            latest.tier2_answer if latest else "For a new or altered road.",
            order=10,
        )
