from collections.abc import Iterator

from django.db.models import Count, Q
from django.urls import reverse

from assessments.accounts.roles import Role
from assessments.pages.hooks import Link, Task
from assessments.projects.models import Project
from construction.activities.selectors import programme

SECTIONS = [Link("Check a job", "jobs:new", "jobs", 0, also=("activities", "plant", "measured-plant", "advice"))]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    jobs = programme(project).annotate(machines=Count("plant", filter=Q(plant__archived_at__isnull=True)))
    if bare := jobs.filter(machines=0).first():
        yield Task("Check a job", bare.get_absolute_url(), "jobs", "needs attention", f"No plant yet for {bare}.", 10)
    else:
        url = reverse("jobs:new", args=[project.pk])
        yield Task("Check a job", url, "jobs", "done" if jobs.exists() else "to do", order=10)
