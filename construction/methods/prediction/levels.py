"""One activity's level at every receiver, before any limit is applied."""

from bisect import bisect_right
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry
from shapely.ops import substring

from assessments.methods.decibels import whole_db_array
from construction.methods.noise import (
    RANGE_M,
    complying_setback,
    facade_laeq,
    facade_lafmax,
    least_distance_m,
    meets,
)
from construction.methods.noise_criteria import Criteria
from construction.methods.prediction.crews import Roster, roster_of
from construction.methods.prediction.detailed.levels import by_stretch_db, hearings
from construction.methods.prediction.inputs import EVERYWHERE, Receivers, Site, Work
from construction.methods.prediction.layout import Line, in_line_db, line_up
from construction.methods.prediction.paths import Array, Tracer, distances_m, place_of
from construction.methods.prediction.screening import Screens

WORTH_SCREENING_DB = 40.0
"""Screens are left out where an activity is quieter than this without them, which is 5 dB under any guideline."""
NOTICED_BY_DAY_DB = 55
MOST_STRETCHES = 120
STRETCH_SCREENING_M = 300.0

LEVELS = np.dtype(
    [
        ("laeq_db", "f4"),  # On the loudest floor. NaN where there is no distance to work from.
        ("unscreened_db", "f4"),  # Beside the detailed method, this is the guide's level, with only stated screening
        ("lafmax_db", "f4"),  # Among the machines that have a maximum level or an estimate. NaN if none has.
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
    turns: NDArray[Any] | None = None
    """A `LEVELS` record by receiver and turn, where crews take more than one. `at` is the loudest."""

    def take(self, chosen: Any) -> "Levels":
        return Levels(self.at[chosen], self.stretches_db[chosen], None if self.turns is None else self.turns[chosen])

    def during(self, turns: tuple[int, ...]) -> NDArray[Any]:
        """The `LEVELS` records for the loudest of some turns."""
        return self.at if self.turns is None else loudest_of(self.turns[:, list(turns)])

    def in_shift(self, number: int, shifts: int, turns: tuple[int, ...] = ()) -> NDArray[np.float32]:
        """LAeq at each receiver during one shift, counting from 0, and from only some turns if they are given."""
        stretches = self.stretches_db.shape[1]
        some_db = self.at["laeq_db"]
        if turns and self.turns is not None:
            some_db = self.turns["laeq_db"][:, list(turns)].max(axis=1)
        if not stretches:
            return some_db
        # Stretches are kept for the loudest turn alone. The others are as much quieter as at their nearest.
        return self.stretches_db[:, number * stretches // shifts] + (some_db - self.at["laeq_db"])


def concerned(levels: Levels) -> NDArray[np.bool_]:
    """The receivers that an activity affects, or all of them if it affects none.

    A summary speaks only of these, so that work on the far side of the project cannot change it.
    """
    affected = levels.at["first_day"] > 0
    return affected if affected.any() else ~affected


def loudest_of(turns: NDArray[Any]) -> NDArray[Any]:
    """From `LEVELS` records by receiver and turn."""
    at = turns[np.arange(len(turns)), np.nan_to_num(turns["laeq_db"], nan=-np.inf).argmax(axis=1)]
    for name, extreme in (("unscreened_db", np.fmax), ("lafmax_db", np.fmax), ("distance_m", np.fmin)):
        at[name] = extreme.reduce(turns[name], axis=1)
    return at


@dataclass(frozen=True)
class MachineLevels:
    """By machine and receiver."""

    distance_m: Array
    unscreened_db: Array
    laeq_db: Array
    lafmax_db: Array
    line: Line = field(default_factory=dict)


def total_db(levels_db: Array) -> Array:
    with np.errstate(divide="ignore"):
        return 10 * np.log10(np.exp(levels_db * (np.log(10) / 10)).sum(axis=0))


def in_the_open(work: Work) -> Work:
    """By the guide's method, with nothing from the map in between."""
    return replace(work, use_site_screening=False, barriers=(), method="guide")


def has_screens(site: Site, work: Work) -> bool:
    return bool(work.barriers or (work.use_site_screening and site.screens))


def open_levels(site: Site, work: Work) -> MachineLevels:
    """All of a work's machines at once, with their stated screening but none from the map.

    Those in a crew stand in line, and the rest at their nearest point. Any of them may make its maximum there.
    """
    places = {id(place): place for place in (place_of(plant, work) for plant in work.plant)}
    covered = work.scope.covers(site.receivers.ids)
    nearest_m = {key: np.where(covered, distances_m(site.receivers, place), np.nan) for key, place in places.items()}
    line = line_up(work, site.receivers, nearest_m[id(work.place)]) if id(work.place) in nearest_m else {}
    distance_m, unscreened_db, laeq_db, lafmax_db = np.full((4, len(work.plant), len(site.receivers)), np.nan)
    for row, plant in enumerate(work.plant):
        distance_m[row] = np.maximum(nearest_m[id(place_of(plant, work))], plant.setback_m)
        unscreened_db[row] = facade_laeq(plant, distance_m[row])
        if row in line:
            unscreened_db[row] += in_line_db(plant, nearest_m[id(work.place)], line[row])
        laeq_db[row] = unscreened_db[row] - plant.screening_db
        if plant.maximum_db is not None:
            lafmax_db[row] = facade_lafmax(plant.maximum_db, distance_m[row]) - plant.screening_db
    return MachineLevels(distance_m, unscreened_db, laeq_db, lafmax_db, line)


def worth_screening(site: Site, levels: MachineLevels) -> NDArray[np.bool_]:
    return (total_db(levels.unscreened_db) >= WORTH_SCREENING_DB) & site.receivers.located


def screened(work: Work, tracer: Tracer, levels: MachineLevels, chosen: NDArray[np.intp]) -> tuple[Array, Array]:
    """LAeq and LAFmax by machine and chosen receiver, behind the map's screens where those give more than is stated."""
    laeq_db, lafmax_db = levels.laeq_db[:, chosen], levels.lafmax_db[:, chosen]
    for row, plant in enumerate(work.plant):
        if (place := place_of(plant, work)) is not None:
            paths = tracer.paths(plant, place)
            level_db, governing = paths.laeq_db(plant)
            if row in levels.line:
                from_m = paths.distance_m[governing, np.arange(len(chosen))]
                level_db = level_db + in_line_db(plant, from_m, levels.line[row][:, chosen])
            laeq_db[row] = np.minimum(laeq_db[row], level_db)
            if plant.maximum_db is not None:
                lafmax_db[row] = np.minimum(lafmax_db[row], paths.lafmax_db(plant.maximum_db))
    return laeq_db, lafmax_db


def machine_levels(site: Site, work: Work, within_m: float = np.inf) -> tuple[MachineLevels, NDArray[np.int16]]:
    """One turn's machines on each receiver's loudest floor, and which floor that is. LAFmax is the worst floor's."""
    levels = open_levels(site, work)
    loudest_floor = np.zeros(len(site.receivers), dtype=np.int16)
    if work.is_detailed:
        levels = replace(levels, unscreened_db=levels.laeq_db.copy())
        for heard in hearings(site, work):
            levels.laeq_db[:, heard.chosen], levels.lafmax_db[:, heard.chosen] = heard.laeq_db(), heard.lafmax_db()
            loudest_floor[heard.chosen] = heard.floors[heard.loudest]
    if work.is_detailed or not has_screens(site, work):
        return levels, loudest_floor
    wanted = worth_screening(site, levels) & (levels.distance_m.min(axis=0) <= within_m)
    laeq_db, lafmax_db, barriers = levels.laeq_db.copy(), levels.lafmax_db.copy(), Screens(work.barriers, site.terrain)
    for floor in range(site.receivers.floors[wanted].max(initial=0)):
        chosen = np.flatnonzero(wanted & (site.receivers.floors > floor))
        tracer = Tracer(site, chosen, floor, work.use_site_screening, barriers)
        average, maximum = screened(work, tracer, levels, chosen)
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


def on_the_day(work: Work, day: date) -> Work:
    """Moving work, at the stretch for the shift that starts on a date, or else for the last before it."""
    if not (stretches := stretches_of(work)):
        return work
    days = work.shifts.dates()
    shift = max(bisect_right(days, day) - 1, 0)
    return replace(stretches[shift * len(stretches) // len(days)], moves_along=False)


def _affected(work: Work, at: NDArray[Any]) -> NDArray[np.bool_]:
    """Within 200 m, or over the strictest guideline for its hours (55 dB at most) with nothing in between."""
    guidelines = Criteria(force_long_term=True).limits([0], [True], [1])[0, :, 0]
    strictest = min([NOTICED_BY_DAY_DB, *(guidelines[period.index] for period in work.shifts.periods())])
    return (at["distance_m"] <= RANGE_M) | (whole_db_array(at["unscreened_db"]) > strictest)


def turn_levels(site: Site, roster: Roster, place: Geometry | None, within_m: float = np.inf) -> NDArray[Any]:
    """`LEVELS` records by receiver and turn, with the work in that place."""
    found = np.zeros((len(site.receivers), len(roster.turns)), dtype=LEVELS)
    for number, turn in enumerate(roster.turns):
        at = found[:, number]
        machines, at["floor"] = machine_levels(site, replace(turn.work, place=place), within_m)
        at["laeq_db"], at["unscreened_db"] = total_db(machines.laeq_db), total_db(machines.unscreened_db)
        at["lafmax_db"], at["distance_m"] = np.fmax.reduce(machines.lafmax_db), machines.distance_m.min(axis=0)
        if turn.work.has_every_maximum:
            at["lafmax_db"] = np.maximum(at["lafmax_db"], at["laeq_db"])
        at["dominant"] = np.array(turn.rows)[machines.laeq_db.argmax(axis=0)]
    return found


def predict_levels(site: Site, work: Work) -> Levels:
    """An activity's level at each receiver, from the crew and the point of the work that are loudest there."""
    if not work.plant:
        at = np.zeros(len(site.receivers), dtype=LEVELS)
        for name in ("laeq_db", "unscreened_db", "lafmax_db", "distance_m"):
            at[name] = np.nan
        return Levels(at, np.empty((len(at), 0), dtype=np.float32))
    roster, stretches = roster_of(work), stretches_of(work)
    turns = turn_levels(site, roster, work.place)
    at = loudest_of(turns)
    levels = Levels(at, np.empty((len(at), len(stretches)), dtype=np.float32), turns if roster.turns[1:] else None)
    if stretches:
        _follow_the_work(site, work, roster, stretches, levels)
    else:
        affected = _affected(work, at)
        at["first_day"][affected] = work.shifts.start_date.toordinal()
        at["last_day"][affected] = work.shifts.end_date.toordinal()
    return levels


def _follow_the_work(site: Site, work: Work, roster: Roster, stretches: list[Work], levels: Levels) -> None:
    """Fill in each stretch's level, and the dates between which the work is near enough to affect each receiver."""
    at, affected = levels.at, []
    plainly = roster_of(in_the_open(work)) if work.is_detailed else roster
    for number, stretch in enumerate(stretches):
        there = loudest_of(turn_levels(site, plainly, stretch.place, STRETCH_SCREENING_M))
        # Far from a stretch its screens are not traced, but it is no louder than the work at its worst.
        levels.stretches_db[:, number] = np.minimum(there["laeq_db"], at["laeq_db"])
        affected.append(_affected(work, there))
    if work.is_detailed:
        modelled_db = np.full(levels.stretches_db.shape, np.nan)
        for heard in (each for turn in roster.turns for each in hearings(site, turn.work)):
            modelled_db[heard.chosen] = np.fmax(modelled_db[heard.chosen], by_stretch_db(heard, len(stretches)))
        np.copyto(levels.stretches_db, np.minimum(modelled_db, at["laeq_db"][:, None]), where=~np.isnan(modelled_db))
    days = np.array([day.toordinal() for day in work.shifts.dates()])
    by_shift = np.array(affected)[np.arange(len(days)) * len(stretches) // len(days)]
    ever = by_shift.any(axis=0)
    at["first_day"][ever] = days[by_shift.argmax(axis=0)][ever]
    at["last_day"][ever] = days[::-1][by_shift[::-1].argmax(axis=0)][ever]


def setback_of(work: Work, laeq_db: float, lafmax_db: float | None = None) -> int | None:
    """The least distance from a straight road at which every crew meets the limits in the open. None beyond 20 km."""
    if not work.crews:
        return complying_setback(work.plant, laeq_db, lafmax_db)
    roster = roster_of(replace(in_the_open(work), scope=EVERYWHERE))

    def complies(distance_m: int) -> bool:
        (at,) = loudest_of(
            turn_levels(Site(Receivers.at([(np.nan, np.nan)], distance_m=distance_m)), roster, work.place)
        )
        return meets(at["laeq_db"], np.nan_to_num(at["lafmax_db"]), laeq_db, lafmax_db)

    return least_distance_m(complies)
