"""The project's contacts, as documents list and check them."""

from django.urls import reverse

from assessments.documents.model import Block, Table
from assessments.issuing.outline import Check
from assessments.methods.wording import listed
from assessments.projects.models import Contact, Project

_ROLES = {
    "site": ("On site", "someone on site"),
    "agency": ("Waka Kotahi", "an agency staff member"),
    "acoustics": ("Noise and vibration assessment", "the person responsible for assessment"),
    "council": ("Council", "a council officer"),
    "other": ("Other", ""),
}


def contact_rows(project: Project) -> list[list[str]]:
    contacts = sorted(Contact.objects.active().filter(project=project), key=lambda each: list(_ROLES).index(each.kind))
    return [
        [_ROLES[each.kind][0], ", ".join(filter(None, [each.name, each.organisation])), each.phone, each.email]
        for each in contacts
    ]


def contact_blocks(project: Project) -> list[Block]:
    rows = contact_rows(project)
    shown = 4 if any(email for *_, email in rows) else 3
    columns, widths = ["Role", "Name", "Phone", "Email"], [4, 6, 3, 5]
    return [Table(columns[:shown], [row[:shown] for row in rows], widths=widths[:shown])] if rows else []


def contact_facts(project: Project) -> list[tuple[str, str]]:
    rows = contact_rows(project)
    return [(f"Contact: {name}", ", ".join(filter(None, reach))) for _, name, *reach in rows]


def contacts_check(project: Project, label: str, kinds: list[str]) -> Check:
    held = set(Contact.objects.active().filter(project=project).values_list("kind", flat=True))
    missing = [_ROLES[kind][1] for kind in kinds if kind not in held]
    return Check(
        label, not missing, f"Add {listed(missing)}." if missing else "", reverse("contacts:list", args=[project.pk])
    )
