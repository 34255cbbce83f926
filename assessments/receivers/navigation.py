from collections.abc import Iterator

from django.template.defaultfilters import pluralize
from django.urls import reverse

from assessments.accounts.roles import Role
from assessments.pages.hooks import Link, Task
from assessments.projects.models import Project
from assessments.receivers.models import Receiver

SECTIONS = [Link("Receivers", "receivers:list", "Set up", 22)]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    count = Receiver.objects.active().filter(project=project).count()
    how = "The homes and other buildings where noise is predicted. Click the map, upload a list or type distances."
    yield Task(
        "Add the receivers",
        reverse("receivers:list", args=[project.pk]),
        "Set up",
        "done" if count else "to do",
        f"{count:,} receiver{pluralize(count)}." if count else how,
        order=22,
    )
