"""Saves a whole plant list: its crews, and the usual height and movement of each machine."""

import copy
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TypeVar

import shapely
from django.db import transaction

from assessments.accounts.models import User
from construction.activities.models import Activity
from construction.methods.equipment.crews import runs_with_every_crew
from construction.methods.equipment.types import type_named
from construction.plant.models import Crew, PlantItem

TRAVERSE_M, PASSES_AN_HOUR, SITE_SPEED_KMH = 40, 2, 20

Saved = TypeVar("Saved", Crew, PlantItem)


@dataclass(frozen=True)
class Member:
    item: PlantItem
    """Checked, and not yet saved."""
    crew: str = ""
    usual_height: bool = False
    usual_movement: bool = False


@transaction.atomic
def save_plant_list(
    activity: Activity,
    members: Sequence[Member],
    by: User | None,
    *,
    replace: bool,
    alongside: Collection[str] | None = None,
) -> list[PlantItem]:
    """A crew that keeps its name keeps its hours. `alongside` names the crews that work at the same time."""
    activity.check_editable()
    for old in activity.plant.active() if replace else ():
        _credited(old, by).archive()
    crews = _crews(activity, [member.crew for member in members if member.crew], by, alongside)
    for member in members:
        member.item.crew = crews.get(member.crew.casefold())
        if member.usual_height and (entry := member.item.entry()):
            member.item.source_height_m = entry.source_height_m
    items = _set_moving(activity, members)
    for item in items:
        _credited(item, by).save()
    for crew in crews.values() if replace else ():
        if not crew.plant.active().exists():
            _credited(crew, by).archive()
    return items


def _credited(record: Saved, by: User | None) -> Saved:
    record._history_user = by  # type: ignore[attr-defined]
    return record


def _crews(
    activity: Activity, names: Sequence[str], by: User | None, alongside: Collection[str] | None
) -> dict[str, Crew]:
    crews = {crew.name.casefold(): crew for crew in activity.crews.active()}
    for name in names:
        new = Crew(project=activity.project, activity=activity, name=name, with_every_crew=runs_with_every_crew(name))
        crews.setdefault(name.casefold(), new)
    for name, crew in crews.items():
        together = crew.alongside if alongside is None else name in map(str.casefold, alongside)
        if crew.pk is None or together != crew.alongside:
            crew.alongside = together
            _credited(crew, by).save()
    return crews


def _motion(item: PlantItem) -> str:
    return type_named(item.type_slug).motion if item.is_working and item.motion == "stationary" else ""


def _set_moving(activity: Activity, members: Sequence[Member]) -> list[PlantItem]:
    """Rollers and sweepers go to and fro. Of a crew's trucks, the loudest is loading or tipping and the rest pass."""
    free = [member.item for member in members if member.usual_movement and member.item.place is None]
    traverse_m = _traverse_m(activity)
    for item in free:
        if traverse_m and _motion(item) == "slow":
            item.motion, item.traverse_m = "slow", traverse_m
    loading = {item.crew_id: item for item in activity.plant.active() if _motion(item) == "haul"}
    passing: dict[int, PlantItem] = {}
    for truck in sorted((item for item in free if _motion(item) == "haul"), key=lambda item: -(item.lp10_db or 0)):
        if loading.setdefault(truck.crew_id, truck) is not truck:
            _set_passing(truck, truck.quantity)
        elif truck.quantity > 1:
            passing[id(truck)] = _set_passing(copy.copy(truck), truck.quantity - 1)
            truck.quantity = 1
    return [item for member in members for item in (member.item, passing.get(id(member.item))) if item]


def _set_passing(truck: PlantItem, count: int) -> PlantItem:
    truck.motion, truck.quantity = "fast", count
    truck.vehicles_per_hour, truck.speed_kmh = PASSES_AN_HOUR * count, SITE_SPEED_KMH
    return truck


def _traverse_m(activity: Activity) -> float:
    if not activity.work_area:
        return TRAVERSE_M
    return min(TRAVERSE_M, round(2 * float(shapely.minimum_bounding_radius(activity.work_area.shape)), 1))
