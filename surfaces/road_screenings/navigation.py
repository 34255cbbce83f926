from collections.abc import Iterator

from django.urls import reverse

from assessments.accounts.roles import Role
from assessments.pages.hooks import Task
from assessments.projects.models import Project
from assessments.screenings.reports import reports_in_force
from surfaces.road_screenings.models import RoadScreening
from surfaces.scenarios.models import Scenario


def tasks(project: Project, role: Role) -> Iterator[Task]:
    if role != Role.STAFF or Scenario.objects.active_in(project).exists():
        return
    parts = (part for report in reports_in_force(project) for part in report.parts)
    if road := next((part for part in parts if isinstance(part, RoadScreening) and part.tier3_advised), None):
        url = reverse("scenarios:list", args=[project.pk])
        yield Task("Assess road noise", url, "road", "to do", road.tier2_answer, order=10)
