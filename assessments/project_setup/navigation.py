from collections.abc import Iterator

from django.urls import reverse

from assessments.accounts.roles import EVERYONE, STAFF, Role
from assessments.pages.hooks import Link, Task
from assessments.projects.models import Condition, Contact, Membership, Project

MENU = [Link("Projects", "projects:list", order=10, roles=EVERYONE)]
SECTIONS = [
    Link("Overview", "projects:detail", "project", 0, roles=EVERYONE),
    Link("People", "projects:people", "project", 10, STAFF),
    Link("Contacts", "contacts:list", "project", 12),
    Link("Conditions", "conditions:list", "project", 14),
]


def tasks(project: Project, role: Role) -> Iterator[Task]:
    if role == Role.STAFF:
        joined = set(Membership.objects.active().filter(project=project).values_list("role", flat=True))
        invited = set(project.invitation_set.active().values_list("role", flat=True))
        yield Task(
            "Invite the contractor and council",
            reverse("projects:people", args=[project.pk]),
            "project",
            "done" if len(joined | invited) == 2 else "to do",
            "Waiting for an invitation to be accepted." if invited - joined else "",
            order=10,
        )
    kinds = set(Contact.objects.active().filter(project=project).values_list("kind", flat=True))
    has_both = {Contact.Kind.AGENCY, Contact.Kind.SITE} <= kinds
    yield Task(
        "Add contacts",
        reverse("contacts:list", args=[project.pk]),
        "project",
        "done" if has_both else "to do",
        "" if has_both else "An agency staff member, and someone on site.",
        order=12,
    )
    yield Task(
        "Record designation conditions",
        reverse("conditions:list", args=[project.pk]),
        "project",
        "done" if Condition.objects.active().filter(project=project).exists() else "optional",
        order=14,
    )
