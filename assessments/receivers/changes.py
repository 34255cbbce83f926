"""Changing or confirming many receivers at once."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import Case, When
from django.utils import timezone

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.projects.models import Project
from assessments.receivers.housing import Housing, roads_of, work_of
from assessments.receivers.models import Receiver
from assessments.records.models import RecordQuerySet
from assessments.site.models import Building
from assessments.site.sources import update_all


def to_confirm(project: Project) -> RecordQuerySet[Receiver]:
    """Those that count as homes only for want of knowing better, the very large ones first."""
    large_first = Case(When(doubt=Receiver.Doubt.LARGE, then=0), default=1)
    return Receiver.objects.active_in(project).exclude(doubt="").order_by(large_first, "id")


@transaction.atomic
def change_receivers(
    project: Project,
    ids: Iterable[int],
    user: User | None,
    *,
    use: str = "",
    floors: int | None = None,
    occupied_days: str = "",
    archive: bool = False,
    buildings: Iterable[int] = (),
) -> int:
    """Give them all whatever is given, which also confirms them. Any of `buildings` with no receiver gets one."""
    wanted = set(ids)
    receivers = Receiver.objects.active_in(project).select_for_update().in_bulk(wanted)
    if missing := wanted - receivers.keys():
        raise InputError({"ids": f"Receiver {min(missing)} is archived or not in this project. Nothing was changed."})
    receivers |= _at_buildings(project, set(buildings), user, adding=not archive)
    if not receivers:
        raise InputError({"ids": "Choose at least one receiver."})
    given = {"use": use, "floors": floors, "occupied_days": occupied_days, "archived_at": archive and timezone.now()}
    altered: list[Receiver] = []
    confirmed: list[Receiver] = []
    for receiver in receivers.values():
        changes = {name: value for name, value in given.items() if value and getattr(receiver, name) != value}
        if "use" in changes:
            receiver.is_ppf, receiver.historic = None, receiver.historic or use == "historic"
        for name, value in changes.items():
            setattr(receiver, name, value)
        if changes or receiver.doubt:
            (altered if changes else confirmed).append(receiver)
        receiver.doubt = ""
    update_all(altered, user)
    update_all(confirmed, user, affects_results=False)
    return len(receivers)


def _at_buildings(project: Project, ids: set[int], user: User | None, adding: bool) -> dict[int, Receiver]:
    if not ids:
        return {}
    buildings = list(Building.objects.active_in(project))
    chosen = [index for index, building in enumerate(buildings) if building.pk in ids]
    if len(chosen) < len(ids):
        raise InputError({"buildings": "One of those buildings is archived or not in this project."})
    housing = Housing(project, buildings)
    chosen = sorted({housing.repeats.get(index, index) for index in chosen})
    present = {index: [r for r in housing.occupants.pop(index, []) if not r.archived_at] for index in chosen}
    if adding:
        housing.house([index for index in chosen if not present[index]], work_of(project) or roads_of(project))
        housing.save(user)
    return {receiver.pk: receiver for own in (housing.added, *present.values()) for receiver in own}
