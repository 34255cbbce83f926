from collections.abc import Iterator

from django.urls import reverse

from assessments.accounts.roles import Role
from assessments.pages.hooks import Link, Panel, Task
from assessments.projects.access import Request
from assessments.projects.models import Project
from assessments.registers.register import Context
from surfaces.choice.models import AdoptedPlan, Treatment
from surfaces.choice.services import confirmations
from surfaces.scenarios.models import Scenario

SECTIONS = [Link("Surface choice", "treatments:list", "road", 30, also=("surface-comparisons", "road-features"))]


def _next_steps(request: Request, scenario: Scenario) -> Context:
    origin = AdoptedPlan.objects.filter(scenario=scenario).select_related("treatment__project", "run").first()
    checks = confirmations(origin.treatment, origin.run) if origin else []
    confirmation = next((check for check in checks if check.scenario == scenario), None)
    return {"scenario": scenario, "origin": origin, "confirmation": confirmation}


PANELS = [Panel("scenario", "surfaces/choice/_scenario.html", _next_steps)]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    yield Task(
        "Find the cheapest treatment",
        reverse("treatments:list", args=[project.pk]),
        "road",
        "done" if Treatment.objects.active_in(project).exists() else "optional",
        order=30,
    )
