"""Turning building outlines into receivers."""

from dataclasses import dataclass

import shapely
from django.db import transaction
from django.template.defaultfilters import pluralize

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.methods.premises import floors_in
from assessments.projects.models import Project
from assessments.receivers.housing import Housing, roads_of, work_of
from assessments.site.models import DEFAULT_BUILDING_HEIGHT_M, Building
from assessments.site.sources import update_all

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
    work = work_of(project)
    if within_m and not work:
        raise InputError({"within_m": "There is no route or work area to measure from. Draw one, or leave this blank."})
    housing = Housing(project, buildings)
    _assume_height(housing, default_height_m, user)

    every = set(range(len(buildings))) - housing.repeats.keys()
    sheds = {index for index in every if housing.is_shed(index, shed_area_m2)}
    near = set(shapely.STRtree(housing.outlines).query(work, "dwithin", within_m)[1].tolist()) if within_m else every
    far = every - sheds - near - housing.occupants.keys()
    housing.house(sorted(every - sheds - far), work or roads_of(project), use, move_all=True)
    housing.save(user)
    return Conversion(len(housing.added), housing.moved, len(sheds), len(far), bool(work))


def _assume_height(housing: Housing, height_m: float, user: User | None) -> None:
    """Receivers follow the new height, unless someone has given them a number of floors of their own."""
    changed = []
    for index, building in enumerate(housing.buildings):
        if building.height_assumed and building.height_m != height_m:
            for receiver in housing.occupants.get(index, []):
                if receiver.floors == floors_in(building.height_m) and not building.floors:
                    receiver.floors = floors_in(height_m)
                    housing.changed[receiver.pk] = receiver
            building.height_m = height_m
            changed.append(building)
    update_all(changed, user)
