"""Turning building outlines into receivers."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from django.db import transaction
from django.template.defaultfilters import pluralize
from django.utils import timezone
from simple_history.utils import bulk_create_with_history

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.maps.fields import shapes
from assessments.methods.facades import facing_points
from assessments.methods.premises import floors_in
from assessments.projects.models import Project
from assessments.receivers.models import FURTHEST_FROM_BUILDING_M, Receiver
from assessments.site.models import DEFAULT_BUILDING_HEIGHT_M, Alignment, Building, Street, WorkArea

SHED_AREA_M2 = 40.0


@dataclass(frozen=True)
class Conversion:
    added: int
    matched: int
    """Receivers that were already at a building, and now stand at its façade."""
    sheds: int
    too_far: int
    facing_work: bool
    """False when there was no route or work area to face."""

    def __str__(self) -> str:
        said = [f"Added {self.added:,} receiver{pluralize(self.added)}."]
        if self.matched:
            said.append(f"{self.matched:,} already there now stand{pluralize(self.matched, 's,')} at a façade.")
        if self.sheds:
            said.append(f"Left out {self.sheds:,} small building{pluralize(self.sheds)}.")
        if self.too_far:
            said.append(f"Left out {self.too_far:,} beyond the distance.")
        if not self.facing_work:
            said.append("For construction noise, draw the work areas and do this again so that receivers face them.")
        return " ".join(said)


@transaction.atomic
def receivers_from_buildings(
    project: Project,
    user: User | None,
    shed_area_m2: float = SHED_AREA_M2,
    default_height_m: float = DEFAULT_BUILDING_HEIGHT_M,
    use: str = "dwelling",
    within_m: float | None = None,
) -> Conversion:
    """Give each building one receiver, at the façade nearest the route or work. Repeating it adds no duplicates."""
    buildings = list(Building.objects.active_in(project))
    if not buildings:
        raise InputError({"": "There are no buildings yet. Upload or draw their outlines first."})
    sources = [*shapes(Alignment.objects.active_in(project)), *shapes(WorkArea.objects.active_in(project))]
    if within_m and not sources:
        raise InputError({"within_m": "There is no route or work area to measure from. Draw one, or leave this blank."})
    outlines = shapely.from_wkt([building.geometry for building in buildings])
    occupants = _occupants(project, buildings, outlines)
    _assume_height(buildings, occupants, default_height_m, user)

    taken = np.array([index in occupants for index in range(len(buildings))])
    small = ~taken & (shapely.area(outlines) < shed_area_m2)
    far = ~taken & ~small & ~_within(outlines, sources, within_m)
    wanted = np.flatnonzero(~small & ~far).tolist()
    faced = sources or list(shapes(Street.objects.active_in(project))) or [shapely.Point(0, 0)]
    points = dict(zip(wanted, facing_points(outlines[wanted], outlines, faced).round(2).tolist(), strict=True))

    new = [_receiver_at(buildings[index], point, use) for index, point in points.items() if index not in occupants]
    bulk_create_with_history(new, Receiver, batch_size=500, default_user=user)
    matched = _move_to_facades(buildings, occupants, points, user)
    return Conversion(len(new), matched, int(small.sum()), int(far.sum()), bool(sources))


def _occupants(project: Project, buildings: list[Building], outlines: np.ndarray) -> dict[int, list[Receiver]]:
    """Receivers by the index of their building. An archived one counts, so that a building left out stays out."""
    index_of = {building.pk: index for index, building in enumerate(buildings)}
    found, loose = defaultdict(list), []
    for receiver in Receiver.objects.filter(project=project, x__isnull=False):
        if receiver.building_id in index_of:
            found[index_of[receiver.building_id]].append(receiver)
        elif not receiver.archived_at:
            loose.append(receiver)
    if loose:
        points = shapely.points([(receiver.x, receiver.y) for receiver in loose])
        pairs = shapely.STRtree(outlines).query_nearest(points, FURTHEST_FROM_BUILDING_M, all_matches=False)
        for own, index in pairs.T.tolist():
            found[index].append(loose[own])
    return dict(found)


def _assume_height(
    buildings: list[Building], occupants: dict[int, list[Receiver]], height_m: float, user: User | None
) -> None:
    """Receivers follow the new height, unless someone has given them a number of floors of their own."""
    changed, followers = [], []
    for index, building in enumerate(buildings):
        if building.height_assumed and building.height_m != height_m:
            before = floors_in(building.height_m)
            followers += [r for r in occupants.get(index, []) if r.floors == before and not building.floors]
            building.height_m = height_m
            changed.append(building)
    for receiver in followers:
        receiver.floors = floors_in(height_m)
    _update(changed, ["height_m"], user)
    _update(followers, ["floors"], user)


def _within(outlines: np.ndarray, sources: list[Any], within_m: float | None) -> np.ndarray:
    near = np.full(len(outlines), not within_m)
    if within_m:
        near[shapely.STRtree(outlines).query(sources, predicate="dwithin", distance=within_m)[1]] = True
    return near


def _receiver_at(building: Building, point: list[float], use: str) -> Receiver:
    return Receiver(
        project_id=building.project_id,
        building=building,
        label=str(building),
        x=point[0],
        y=point[1],
        use=building.use or use,
        historic=(building.use or use) == "historic",
        floors=building.floors or min(60, floors_in(building.height_m)),
    )


def _move_to_facades(
    buildings: list[Building], occupants: dict[int, list[Receiver]], points: dict[int, list[float]], user: User | None
) -> int:
    moved = []
    for index, receivers in occupants.items():
        for receiver in receivers:
            place: Any = (buildings[index].pk, *points[index])
            if not receiver.archived_at and (receiver.building_id, receiver.x, receiver.y) != place:
                receiver.building_id, receiver.x, receiver.y = place
                moved.append(receiver)
    _update(moved, ["building", "x", "y"], user)
    return len(moved)


def _update(records: list[Any], fields: list[str], user: User | None) -> None:
    for record in records:
        record.version, record.updated_at = record.version + 1, timezone.now()
    if records:
        model, changed = type(records[0]), [*fields, "version", "updated_at"]
        # An upsert, because bulk_update spends most of its time building a CASE for each row and field.
        model.objects.bulk_create(records, 500, update_conflicts=True, update_fields=changed, unique_fields=["id"])
        model.history.bulk_history_create(records, 500, update=True, default_user=user)
