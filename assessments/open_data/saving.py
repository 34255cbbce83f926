"""Saving an area's surroundings to a project, and saying what changed."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import shapely
from django.template.defaultfilters import pluralize
from django.utils import timezone

from assessments.accounts.models import User
from assessments.methods import addressing
from assessments.methods.wording import listed
from assessments.open_data.catalogue import PUBLISHED
from assessments.open_data.gathering import Surroundings
from assessments.open_data.matching import Matching, Shaped, held_near
from assessments.open_data.premises import Premises
from assessments.open_data.terrain import keep_terrain
from assessments.open_data.unbuilt import house_unbuilt
from assessments.projects.models import Project
from assessments.receivers.housing import Housing, work_of
from assessments.receivers.services import SHED_AREA_M2
from assessments.site.models import Building, Highway, Street
from assessments.site.sources import Supplied, update_all

_TITLES = {service.key: service.title for service in PUBLISHED}
_NEARBY_M = 200
_SMALLEST_HOME_M2 = 20.0
_NOUNS = {"buildings": "building", "receivers": "receiver", "streets": "street", "highways": "highway section"}


@dataclass
class Changes:
    added: dict[str, int] = field(default_factory=dict)
    updated: dict[str, int] = field(default_factory=dict)
    edits_kept: int = 0
    terrain_saved: bool = False
    warnings: list[str] = field(default_factory=list)

    def note(self, kind: str, matching: Matching[Shaped]) -> None:
        self.added[kind], self.updated[kind] = len(matching.added), len(matching.changed)
        self.edits_kept += matching.edits_kept

    def __str__(self) -> str:
        added, updated = _counted(self.added), _counted(self.updated)
        if self.terrain_saved:
            added.append("the terrain")
        said = [f"{verb} {listed(what)}." for verb, what in (("Added", added), ("Updated", updated)) if what]
        said = said or ["Nothing has changed."]
        if self.edits_kept:
            said.append(f"Kept the edits to {self.edits_kept:,} record{pluralize(self.edits_kept)}.")
        return " ".join(said)


def _counted(counts: dict[str, int]) -> list[str]:
    return [f"{counts[kind]:,} {noun}{pluralize(counts[kind])}" for kind, noun in _NOUNS.items() if counts.get(kind)]


def save(project: Project, found: Surroundings, place: shapely.Geometry, user: User | None) -> Changes:
    """Call it in a transaction. `place` is what the surroundings surround."""
    # Two fetches of the same ground would otherwise each add it.
    Project.objects.select_for_update(no_key=True).only("pk").get(pk=project.pk)
    changes, nearby = Changes(warnings=list(found.warnings)), found.area.buffer(_NEARBY_M)
    shapely.prepare(nearby)
    streets = Matching(Street, project, _TITLES["roads"], held_near(Street, project, nearby))
    _take_all(streets, found.streets)
    highways = Matching(Highway, project, _TITLES["carriageways"], held_near(Highway, project, nearby))
    _take_highways(highways, found, user)
    buildings = Matching(Building, project, _TITLES["buildings"], held_near(Building, project, nearby))
    _take_buildings(buildings, found)
    for matching in (streets, highways, buildings):
        matching.save(user)
    changes.note("streets", streets)
    changes.note("highways", highways)
    changes.note("buildings", buildings)
    if gone := len(buildings.missing(found.area)):
        changes.warnings.append(
            f"LINZ no longer shows {gone:,} building{pluralize(gone)} fetched before. "
            f"{pluralize(gone, 'It is,They are')} kept until someone archives {pluralize(gone, 'it,them')}."
        )
    _house(buildings, found, _faced(project, found, place), user, changes)
    changes.terrain_saved = found.terrain is not None and keep_terrain(
        project, found.terrain, found.area, _TITLES["ground"]
    )
    return changes


def _take_all(matching: Matching[Shaped], supplied: dict[str, Supplied]) -> None:
    matching.pair({identity: values["geometry"] for identity, values in supplied.items()})
    for identity, values in supplied.items():
        matching.take(identity, values)


def _take_highways(highways: Matching[Highway], found: Surroundings, user: User | None) -> None:
    supplied = found.highways
    # A section may run far beyond the area, and be cut there by a speed limit.
    roads = {values["road_name"] for values in supplied.values()}
    beyond = Highway.objects.filter(project=highways.project, road_name__in=roads)
    highways.held += beyond.exclude(pk__in=[record.pk for record in highways.held])
    if "speed-limits" in found.failed:
        # Without the limits, it would be cut differently from the pieces already held.
        held = {record.source_id for record in highways.held}
        supplied = {identity: values for identity, values in supplied.items() if identity not in held}
    _take_all(highways, supplied)
    fresh = list(highways.records.values())
    replaced = [old for old in highways.held if old.source and not old.archived_at and _is_replaced(old, fresh)]
    for old in replaced:
        old.archived_at, old.source_id = timezone.now(), ""
    update_all(replaced, user)


def _is_replaced(old: Highway, fresh: Sequence[Highway]) -> bool:
    """NZTA has cut the road differently, and keeping the old section would count its traffic twice."""
    return old not in fresh and any(
        new.road_name == old.road_name
        and (new.start_m or 0) < (old.end_m or 0)
        and (old.start_m or 0) < (new.end_m or 0)
        for new in fresh
    )


def _take_buildings(buildings: Matching[Building], found: Surroundings) -> None:
    buildings.pair({each.identity: each.outline for each in found.buildings})
    for each in found.buildings:
        held = buildings.records.get(each.identity)
        building = buildings.take(each.identity, _building_values(each, held, "facilities" in found.failed))
        if held is None:
            building.height_assumed = each.height_m is None
        elif building.height_assumed and building.height_m == each.height_m and not building.archived_at:
            building.height_assumed = False
            if building not in buildings.changed:
                buildings.changed.append(building)


def _building_values(supplied: Premises, held: Building | None, lacks_facilities: bool) -> Supplied:
    """What is missing from this reply never wipes out what an earlier one gave."""
    values: dict[str, object] = {"geometry": supplied.outline}
    loses_name = held and ((held.addresses and not supplied.addresses) or (held.use and lacks_facilities))
    if not loses_name:
        values |= {"name": supplied.name, "addresses": "\n".join(supplied.addresses)}
    if supplied.use:
        values["use"] = supplied.use
    if supplied.height_m:
        values["height_m"] = supplied.height_m
    return values


def _faced(project: Project, found: Surroundings, place: shapely.Geometry) -> list[shapely.Geometry]:
    """A pin or a boundary only says where to look, so without any work there, receivers face the highway."""
    work = [shape for shape in work_of(project) if shape.dwithin(found.area, _NEARBY_M)]
    if place.geom_type == "LineString":
        work.append(place)
    return work or [values["geometry"] for values in found.highways.values()] or [place.centroid]


def _house(
    buildings: Matching[Building],
    found: Surroundings,
    faced: list[shapely.Geometry],
    user: User | None,
    changes: Changes,
) -> None:
    standing = [building for building in (*buildings.held, *buildings.added) if not building.archived_at]
    added = updated = 0
    if standing:
        housing = Housing(buildings.project, standing)
        supplied = {each.identity: each for each in found.buildings}
        wanted = [
            index
            for index, building in enumerate(standing)
            if building.source_id in supplied
            and not housing.is_shed(index, _largest_shed_m2(supplied[building.source_id], building))
        ]
        housing.house(wanted, faced)
        housing.save(user)
        added, updated = len(housing.added), len(housing.changed)
        changes.edits_kept += housing.edits_kept
    unbuilt, at_gates = house_unbuilt(buildings.project, found, _TITLES["addresses"], user)
    changes.added["receivers"], changes.updated["receivers"] = added + unbuilt, updated
    if at_gates:
        changes.warnings.append(
            f"{at_gates:,} address{pluralize(at_gates, 'es')} at the roadside {pluralize(at_gates, 'has,have')} no "
            f"building within {addressing.REACH_M:g} m. Each is taken as a gate, not a home."
        )


def _largest_shed_m2(supplied: Premises, building: Building) -> float:
    if building.use:
        return SHED_AREA_M2
    # Its house may be just outside the area, and so not saved.
    return addressing.OUTBUILDING_M2 if supplied.is_outbuilding else _SMALLEST_HOME_M2
