from collections.abc import Iterator

from django.urls import reverse

from assessments.accounts.roles import Role
from assessments.methods.counting import counted
from assessments.pages.hooks import Link, Task
from assessments.projects.models import Project
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.results import calculated

SECTIONS = [Link("Road scenarios", "scenarios:list", "road", 20, only_for=("construction", Scenario))]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    label, url = "Predict road-traffic noise", reverse("scenarios:list", args=[project.pk])
    if not (scenarios := list(Scenario.objects.active_in(project))):
        yield Task(label, url, "road", "optional", "Compare surfaces and walls under NZS 6806.", order=20)
        return
    waiting = len(scenarios) - sum(not result.stale_reason for result in calculated(project, scenarios).values())
    detail = counted(len(scenarios), "scenario") + (f", {waiting} to calculate" if waiting else "")
    yield Task(label, url, "road", "needs attention" if waiting else "done", f"{detail}.", order=20)
