"""A project's receivers and an activity's machines, frozen, and the assessment of one against the other."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from construction.methods.prediction.inputs import EVERYWHERE, Receivers, Scope
from construction.methods.prediction.paths import distances_m
from construction.methods.shifts import ALWAYS, Occupancy, Shifts
from construction.methods.vibration.assessment import Assessment, Buildings, assess
from construction.methods.vibration.checks import Building, Machine, Rules, machine_from
from construction.methods.vibration.equations import Floats
from construction.methods.vibration.fwd import Readings
from construction.methods.vibration.sources import Fwd


@dataclass(frozen=True)
class Premises:
    """A kind of receiver, whatever the work."""

    building: Building
    occupancy: Occupancy = ALWAYS
    concerns: tuple[str, ...] = ()
    """Keys of `flags.CONCERNS`."""

    def during(self, shifts: Shifts) -> Building:
        nights = {period.is_night for period in shifts.periods(self.occupancy)}
        return replace(self.building, by_day=False in nights, by_night=True in nights)


@dataclass(frozen=True)
class UndergroundService:
    id: int
    name: str
    geometry: str


@dataclass(frozen=True, eq=False)
class Site:
    receivers: Receivers
    premises: tuple[Premises, ...]
    index: NDArray[np.integer]
    """Each receiver's place in `premises`."""
    rules: Rules
    services: tuple[UndergroundService, ...] = ()

    def only(self, chosen: np.ndarray) -> "Site":
        return replace(self, receivers=self.receivers.take(chosen), index=self.index[chosen])

    def buildings_during(self, shifts: Shifts) -> Buildings:
        distinct = Buildings.of(premises.during(shifts) for premises in self.premises)
        return Buildings(distinct.kinds, distinct.index[self.index])

    @cached_property
    def service_shapes(self) -> NDArray[np.object_]:
        return shapely.from_wkt(np.array([service.geometry for service in self.services], dtype=object))


@dataclass(frozen=True)
class PlaceColumns:
    id: list[int]
    label: list[str]
    x: list[float | None]
    y: list[float | None]
    distance_m: list[float | None]
    index: list[int]
    """Each receiver's place in `premises`."""


@dataclass(frozen=True)
class FrozenSite:
    """A `Site` as a run stores it."""

    rules: Rules
    premises: tuple[Premises, ...]
    receivers: PlaceColumns
    services: tuple[tuple[int, str, str], ...] = ()
    """Id, name and WKT."""
    fwd_readings: Readings | None = None

    @property
    def entered(self) -> tuple[object, ...]:
        """In an order that does not depend on how a database sorts names."""
        at, kinds = self.receivers, [repr(each) for each in self.premises]
        distinct = sorted(set(kinds))
        ranks = [distinct.index(kind) for kind in kinds]
        rows = zip(at.id, at.label, at.x, at.y, at.distance_m, (ranks[each] for each in at.index), strict=True)
        return self.rules, self.fwd_readings, distinct, sorted(rows), sorted(self.services)

    def site(self) -> Site:
        at = self.receivers
        return Site(
            Receivers.at(np.array([at.x, at.y], dtype=float).T, ids=at.id, labels=at.label, distance_m=at.distance_m),
            self.premises,
            np.array(at.index, dtype=np.int32),
            self.rules,
            tuple(UndergroundService(*service) for service in self.services),
        )


@dataclass(frozen=True)
class Placed:
    """A machine and where it may be."""

    id: int | None
    fields: dict[str, Any]
    """As `machine_from` takes them."""
    place: str | None = None
    """WKT. None means that each receiver's typed distance is used."""
    setback_m: float = 0

    @cached_property
    def machine(self) -> Machine:
        return machine_from(self.fields)


@dataclass(frozen=True)
class Job:
    """An activity, with only those machines that shake the ground or ought to have data that says."""

    shifts: Shifts
    plant: tuple[Placed, ...]
    scope: Scope = EVERYWHERE

    @cached_property
    def places(self) -> dict[str | None, Geometry | None]:
        return {each.place: shapely.from_wkt(each.place) for each in self.plant}

    def distances_m(self, receivers: Receivers) -> Floats:
        """By machine and receiver."""
        nearest = {text: distances_m(receivers, shape) for text, shape in self.places.items()}
        return np.array([np.maximum(nearest[each.place], each.setback_m) for each in self.plant])


@dataclass(frozen=True, eq=False)
class Assessed:
    site: Site
    job: Job
    machines: tuple[Machine, ...]
    buildings: Buildings
    distances_m: Floats
    result: Assessment

    @cached_property
    def worst_first(self) -> NDArray[np.intp]:
        """The receivers that have a result."""
        order = np.argsort(-self.result.severity, kind="stable")
        return order[self.result.category[order] >= 0]


def assess_job(site: Site, job: Job) -> Assessed:
    if job.scope != EVERYWHERE:
        site = site.only(job.scope.covers(site.receivers.ids))
    machines = tuple(with_usable_source(each.machine, site.rules) for each in job.plant)
    buildings, distances = site.buildings_during(job.shifts), job.distances_m(site.receivers)
    return Assessed(site, job, machines, buildings, distances, assess(machines, distances, buildings, site.rules))


def with_usable_source(machine: Machine, rules: Rules) -> Machine:
    """Method B with no FWD test leaves a machine as it would be with no data: flagged, and not passed."""
    untested = isinstance(machine.source, Fwd) and rules.ground.fwd is None
    return replace(machine, source=None) if untested else machine
