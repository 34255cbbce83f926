"""One activity's level at every receiver, before any limit is applied."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry
from shapely.ops import substring

from assessments.methods.decibels import whole_db_array
from construction.methods.noise import RANGE_M, Plant, facade_laeq, facade_lafmax
from construction.methods.noise_criteria import Criteria
from construction.methods.prediction.inputs import Site, Work
from construction.methods.prediction.paths import Array, Tracer, distances_m
from construction.methods.prediction.screening import Screens

WORTH_SCREENING_DB = 40.0
"""Screens are left out where an activity is quieter than this without them, which is 5 dB under any guideline."""
NOTICED_BY_DAY_DB = 55
MOST_STRETCHES = 120
STRETCH_SCREENING_M = 300.0

LEVELS = np.dtype(
    [
        ("laeq_db", "f4"),  # On the loudest floor. NaN where there is no distance to work from.
        ("unscreened_db", "f4"),
        ("lafmax_db", "f4"),  # Among the machines that have a maximum level. NaN if none has.
        ("distance_m", "f4"),  # To the nearest machine
        ("dominant", "i2"),  # The loudest machine's position in `Work.plant`
        ("floor", "i2"),  # 0 is the ground floor
        ("first_day", "i4"),  # The ordinals of the first and last dates on which it affects the receiver, or 0
        ("last_day", "i4"),
    ]
)


@dataclass(frozen=True, eq=False)
class Levels:
    at: NDArray[Any]
    """A `LEVELS` record for each receiver."""
    stretches_db: NDArray[np.float32]
    """By receiver and stretch of road. Work that does not move has no stretches."""

    def take(self, chosen: Any) -> "Levels":
        return Levels(self.at[chosen], self.stretches_db[chosen])

    def in_shift(self, number: int, shifts: int) -> NDArray[np.float32]:
        """LAeq at each receiver during one shift, counting from 0."""
        stretches = self.stretches_db.shape[1]
        return self.stretches_db[:, number * stretches // shifts] if stretches else self.at["laeq_db"]


@dataclass(frozen=True)
class MachineLevels:
    """By machine and receiver."""

    distance_m: Array
    unscreened_db: Array
    laeq_db: Array
    lafmax_db: Array


def total_db(levels_db: Array) -> Array:
    with np.errstate(divide="ignore"):
        return 10 * np.log10(np.exp(levels_db * (np.log(10) / 10)).sum(axis=0))


def place_of(plant: Plant, work: Work) -> Geometry | None:
    return work.place if plant.place is None else plant.place


def has_screens(site: Site, work: Work) -> bool:
    return bool(work.barriers or (work.use_site_screening and site.screens))


def open_levels(site: Site, work: Work) -> MachineLevels:
    """Each machine from its nearest point, with its stated screening but none from the map."""
    places = {id(place): place for place in (place_of(plant, work) for plant in work.plant)}
    nearest_m = {key: distances_m(site.receivers, place) for key, place in places.items()}
    levels = MachineLevels(*np.full((4, len(work.plant), len(site.receivers)), np.nan))
    for row, plant in enumerate(work.plant):
        levels.distance_m[row] = np.maximum(nearest_m[id(place_of(plant, work))], plant.setback_m)
        levels.unscreened_db[row] = facade_laeq(plant, levels.distance_m[row])
        levels.laeq_db[row] = levels.unscreened_db[row] - plant.screening_db
        if plant.lafmax10_db is not None:
            levels.lafmax_db[row] = facade_lafmax(plant.lafmax10_db, levels.distance_m[row]) - plant.screening_db
    return levels


def worth_screening(site: Site, levels: MachineLevels) -> NDArray[np.bool_]:
    return (total_db(levels.unscreened_db) >= WORTH_SCREENING_DB) & site.receivers.located


def screened(work: Work, tracer: Tracer, laeq_db: Array, lafmax_db: Array) -> tuple[Array, Array]:
    """Levels by machine and receiver behind the map's screens, where those give more than is stated."""
    laeq_db, lafmax_db = laeq_db.copy(), lafmax_db.copy()
    for row, plant in enumerate(work.plant):
        if (place := place_of(plant, work)) is not None:
            paths = tracer.paths(plant, place)
            laeq_db[row] = np.minimum(laeq_db[row], paths.laeq_db(plant)[0])
            if plant.lafmax10_db is not None:
                lafmax_db[row] = np.minimum(lafmax_db[row], paths.lafmax_db(plant.lafmax10_db))
    return laeq_db, lafmax_db


def machine_levels(site: Site, work: Work, within_m: float = np.inf) -> tuple[MachineLevels, NDArray[np.int16]]:
    """Each machine's level on each receiver's loudest floor, and which floor that is. LAFmax is the worst floor's."""
    levels = open_levels(site, work)
    loudest_floor = np.zeros(len(site.receivers), dtype=np.int16)
    if not has_screens(site, work):
        return levels, loudest_floor
    wanted = worth_screening(site, levels) & (levels.distance_m.min(axis=0) <= within_m)
    laeq_db, lafmax_db, barriers = levels.laeq_db.copy(), levels.lafmax_db.copy(), Screens(work.barriers, site.terrain)
    for floor in range(site.receivers.floors[wanted].max(initial=0)):
        chosen = np.flatnonzero(wanted & (site.receivers.floors > floor))
        tracer = Tracer(site, chosen, floor, work.use_site_screening, barriers)
        average, maximum = screened(work, tracer, levels.laeq_db[:, chosen], levels.lafmax_db[:, chosen])
        louder = total_db(average) > (total_db(laeq_db[:, chosen]) + 1e-6 if floor else -np.inf)
        laeq_db[:, chosen[louder]], loudest_floor[chosen[louder]] = average[:, louder], floor
        lafmax_db[:, chosen] = np.maximum(lafmax_db[:, chosen], maximum) if floor else maximum
    return replace(levels, laeq_db=laeq_db, lafmax_db=lafmax_db), loudest_floor


def stretches_of(work: Work) -> list[Work]:
    """Moving work cut into the stretches that its shifts cover in turn. Other work has none."""
    count = min(len(work.shifts.dates()), MOST_STRETCHES) if work.moves_along else 0
    line = shapely.line_merge(work.place) if isinstance(work.place, shapely.MultiLineString) else work.place
    if count < 2 or not isinstance(line, shapely.LineString):
        return []
    return [replace(work, place=substring(line, n / count, (n + 1) / count, normalized=True)) for n in range(count)]


def _affected(work: Work, machines: MachineLevels) -> NDArray[np.bool_]:
    """Within 200 m, or over the strictest guideline for its hours (55 dB at most) with nothing in between."""
    guidelines = Criteria(force_long_term=True).limits([0], [True], [1])[0, :, 0]
    strictest = min([NOTICED_BY_DAY_DB, *(guidelines[period.index] for period in work.shifts.periods())])
    near = machines.distance_m.min(axis=0) <= RANGE_M
    return near | (whole_db_array(total_db(machines.unscreened_db)) > strictest)


def predict_levels(site: Site, work: Work) -> Levels:
    """An activity's level at each receiver, from the point of the work that is loudest there."""
    at = np.zeros(len(site.receivers), dtype=LEVELS)
    stretches = stretches_of(work) if work.plant else []
    levels = Levels(at, np.empty((len(at), len(stretches)), dtype=np.float32))
    if not work.plant:
        for name in ("laeq_db", "unscreened_db", "lafmax_db", "distance_m"):
            at[name] = np.nan
        return levels
    machines, at["floor"] = machine_levels(site, work)
    at["laeq_db"], at["unscreened_db"] = total_db(machines.laeq_db), total_db(machines.unscreened_db)
    at["lafmax_db"], at["distance_m"] = np.fmax.reduce(machines.lafmax_db), machines.distance_m.min(axis=0)
    at["dominant"] = machines.laeq_db.argmax(axis=0)
    if stretches:
        _follow_the_work(site, work, stretches, levels)
    else:
        affected = _affected(work, machines)
        at["first_day"][affected] = work.shifts.start_date.toordinal()
        at["last_day"][affected] = work.shifts.end_date.toordinal()
    return levels


def _follow_the_work(site: Site, work: Work, stretches: list[Work], levels: Levels) -> None:
    """Fill in each stretch's level, and the dates between which the work is near enough to affect each receiver."""
    at, affected = levels.at, []
    for number, stretch in enumerate(stretches):
        machines, _ = machine_levels(site, stretch, STRETCH_SCREENING_M)
        # Far from a stretch its screens are not traced, but it is no louder than the work at its worst.
        levels.stretches_db[:, number] = np.minimum(total_db(machines.laeq_db), at["laeq_db"])
        affected.append(_affected(work, machines))
    days = np.array([day.toordinal() for day in work.shifts.dates()])
    by_shift = np.array(affected)[np.arange(len(days)) * len(stretches) // len(days)]
    ever = by_shift.any(axis=0)
    at["first_day"][ever] = days[by_shift.argmax(axis=0)][ever]
    at["last_day"][ever] = days[::-1][by_shift[::-1].argmax(axis=0)][ever]
