from collections.abc import Iterator

from django.urls import reverse

from assessments.accounts.roles import Role
from assessments.pages.hooks import Link, Task
from assessments.projects.models import Project
from assessments.screenings.models import Tier1Screening, Tier2Screening

SECTIONS = [Link("Tier 1: risk", "tier1:list", "screen", 10), Link("Tier 2: screen", "tier2:list", "screen", 20)]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    if role != Role.STAFF:
        return
    if project.kind == Project.Kind.CONSTRUCTION:
        rated = Tier1Screening.objects.active().filter(project=project).exists()
        url = reverse("tier1:list", args=[project.pk])
        yield Task("Rate the route options (Tier 1)", url, "screen", "done" if rated else "to do", order=10)
    latest = Tier2Screening.objects.active().filter(project=project).first()
    yield Task(
        "Screen the works (Tier 2)",
        reverse("tier2:list", args=[project.pk]),
        "screen",
        "done" if latest else "to do",
        f"{latest.covers}: {latest.outcome.sentence}" if latest else "",
        order=20,
    )
