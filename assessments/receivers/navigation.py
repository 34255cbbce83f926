from collections.abc import Iterator

from django.template.defaultfilters import pluralize
from django.urls import reverse

from assessments.pages.hooks import Link, Task
from assessments.projects.models import Project
from assessments.projects.roles import TEAM, Role
from assessments.receivers.models import Receiver

SECTIONS = [Link("Receivers", "receivers:list", "Set up", 22)]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    if role in TEAM:
        count = Receiver.objects.active().filter(project=project).count()
        yield Task(
            "Add the neighbours",
            reverse("receivers:list", args=[project.pk]),
            "Set up",
            "done" if count else "to do",
            f"{count:,} receiver{pluralize(count)}." if count else "Click the map, upload a list or type distances.",
            order=22,
        )
