from collections.abc import Iterator

from django.template.defaultfilters import pluralize
from django.urls import reverse

from assessments.accounts.roles import Role
from assessments.pages.hooks import Link, Task
from assessments.projects.models import Project
from assessments.site.models import Alignment, WorkArea

SECTIONS = [Link("Site map", "site:page", "Set up", 20)]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    options, areas = Alignment.objects.active_in(project).count(), WorkArea.objects.active_in(project).count()
    drawn = f"{options} route option{pluralize(options)} and {areas} work area{pluralize(areas)}."
    yield Task(
        "Draw the route and work areas",
        reverse("site:page", args=[project.pk]),
        "Set up",
        "done" if options or areas else "optional",
        drawn if options or areas else "With no map, type each receiver's distance instead.",
        order=20,
    )
