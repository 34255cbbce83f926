from collections.abc import Iterator

from django.db.models import Count, Q
from django.urls import reverse

from assessments.accounts.roles import Role
from assessments.pages.hooks import Link, Task
from assessments.projects.models import Project
from construction.activities.selectors import programme

SECTIONS = [Link("Activities", "activities:list", "jobs", 10)]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    counted = programme(project).annotate(machines=Count("plant", filter=Q(plant__archived_at__isnull=True)))
    activities = list(counted.values_list("name", "machines"))
    bare = [name for name, machines in activities if not machines]
    label, url = "List the activities and their plant", reverse("activities:list", args=[project.pk])
    if bare:
        more = f" and {len(bare) - 1} more" if len(bare) > 1 else ""
        yield Task(label, url, "jobs", "needs attention", f"No plant yet for {bare[0]}{more}.", order=10)
    else:
        yield Task(label, url, "jobs", "done" if activities else "to do", order=10)
