"""Remembers what people say that the names in their plant lists mean."""

from collections.abc import Iterable

from django.db.models import Q

from assessments.accounts.models import User
from assessments.projects.models import Project
from construction.methods.equipment.names import name_key
from construction.plant.models import Correction


def recalled(project: Project, user: User, names: Iterable[str]) -> dict[str, Correction]:
    """By name: the latest correction on this project, or else this person's latest on any other."""
    keys = {name: name_key(name) for name in names}
    found = Correction.objects.filter(Q(project=project) | Q(by=user), name_key__in=set(keys.values()))
    in_order = sorted(found, key=lambda each: (each.project_id == project.pk, each.made_at))
    latest = {each.name_key: each for each in in_order}
    return {name: latest[key] for name, key in keys.items() if key in latest}


def remember(project: Project, user: User, name: str, entry_key: str = "", lp10_db: float | None = None) -> None:
    if key := name_key(name):
        meaning = {"entry_key": entry_key, "lp10_db": lp10_db}
        Correction.objects.update_or_create(project=project, by=user, name_key=key, defaults=meaning)
