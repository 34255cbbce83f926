"""Levels judged against each receiver's limits, in every period that the shifts touch while it is occupied."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessments.methods.decibels import whole_db_array
from construction.methods.prediction.crews import roster_of
from construction.methods.prediction.inputs import Site, Work
from construction.methods.prediction.levels import LEVELS, Levels, predict_levels
from construction.methods.shifts import Shifts

VERDICTS = np.dtype(
    [
        *LEVELS.descr,
        ("duration_days", "i4"),
        ("period", "O"),  # The strictest `Period` that applies. None if it is empty throughout the work.
        ("limit_db", "f4"),  # NaN if it is empty throughout
        ("lafmax_limit_db", "f4"),  # NaN also where there is no such limit
    ]
)

Predicted = tuple[Work, Levels]


@dataclass(frozen=True, eq=False)
class Verdicts:
    """An activity's levels and verdicts. Arrays are in the order of the site's receivers."""

    at: NDArray[Any]
    """A `VERDICTS` record for each receiver."""
    levels: Levels
    """At its loudest. Where crews have their own hours, `at` may be for a quieter time that has a lower limit."""

    @property
    def stretches_db(self) -> NDArray[np.float32]:
        return self.levels.stretches_db

    @cached_property
    def turn(self) -> NDArray[np.intp]:
        """Which of the roster's turns gives each receiver the level that is judged."""
        if self.levels.turns is None:
            return np.zeros(len(self.at), dtype=np.intp)
        return (self.levels.turns["laeq_db"] == self.laeq_db[:, None]).argmax(axis=1)

    @property
    def laeq_db(self) -> NDArray[np.float32]:
        return self.at["laeq_db"]

    @property
    def limit_db(self) -> NDArray[np.float32]:
        return self.at["limit_db"]

    @cached_property
    def excess_db(self) -> NDArray[np.float64]:
        """The rounded LAeq less its limit. NaN where it is not judged."""
        return whole_db_array(self.laeq_db) - self.limit_db

    @cached_property
    def lafmax_excess_db(self) -> NDArray[np.float64]:
        return whole_db_array(self.at["lafmax_db"]) - self.at["lafmax_limit_db"]

    @cached_property
    def over(self) -> NDArray[np.bool_]:
        """Over either limit."""
        return (self.excess_db > 0) | (self.lafmax_excess_db > 0)

    @cached_property
    def worst_first(self) -> NDArray[np.intp]:
        """Receivers' positions: by how far they are over, then by level, with those not judged last."""
        margin = np.where(self.over, np.fmax(self.excess_db, self.lafmax_excess_db), self.excess_db)
        return np.lexsort((-np.nan_to_num(self.laeq_db, nan=-999), -np.nan_to_num(margin, nan=-999)))


def durations_days(programme: Sequence[Predicted], receivers: int) -> NDArray[np.int32]:
    """For each receiver, the days from the first to the last of all the works that affect it.

    One that none of them affects takes the span of the whole programme.
    """
    if not programme:
        return np.ones(receivers, dtype=np.int32)
    first, last = np.full(receivers, np.iinfo(np.int32).max), np.zeros(receivers, dtype=np.int32)
    for _, levels in programme:
        np.minimum(first, levels.at["first_day"], out=first, where=levels.at["first_day"] > 0)
        np.maximum(last, levels.at["last_day"], out=last)
    start = min(work.shifts.start_date for work, _ in programme)
    end = max(work.shifts.end_date for work, _ in programme)
    return (np.where(last > 0, last - first, (end - start).days) + 1).astype(np.int32)


def limits_of(site: Site, duration_days: NDArray[np.int32]) -> NDArray[np.float32]:
    """By receiver, period, and LAeq or LAFmax."""
    return site.criteria.limits(site.receivers.ids, site.receivers.residential, duration_days)


def judge(
    site: Site, work: Work, levels: Levels, duration_days: NDArray[np.int32], limits: NDArray[np.float32] | None = None
) -> Verdicts:
    """Judge levels. Pass `limits` to save working them out again for the same durations."""
    limits = limits_of(site, duration_days) if limits is None else limits
    phases = roster_of(work).phases
    by_phase = [_judged(site, work, phase.shifts, levels.during(phase.turns), limits) for phase in phases]
    at = _worst_of(np.stack(by_phase, axis=1)) if phases[1:] else by_phase[0]
    at["duration_days"], at["first_day"], at["last_day"] = duration_days, levels.at["first_day"], levels.at["last_day"]
    return Verdicts(at, levels)


def _judged(site: Site, work: Work, shifts: Shifts, levels: NDArray[Any], limits: NDArray[np.float32]) -> NDArray[Any]:
    at = np.zeros(len(levels), dtype=VERDICTS)
    for name in LEVELS.names or ():
        at[name] = levels[name]
    at["period"], at["limit_db"], at["lafmax_limit_db"] = None, np.nan, np.nan
    covered = work.scope.covers(site.receivers.ids)
    occupancies, which = site.receivers.occupancies
    for number, occupancy in enumerate(occupancies):
        # Where limits tie, the night is the one to name.
        if touched := sorted(shifts.periods(occupancy, site.criteria.timetable), key=lambda each: not each.is_night):
            chosen = np.flatnonzero((which == number) & covered)
            applying = limits[:, [period.index for period in touched]][chosen]
            at["period"][chosen] = np.array(touched)[applying[..., 0].argmin(axis=1)]
            at["limit_db"][chosen] = applying[..., 0].min(axis=1)
            at["lafmax_limit_db"][chosen] = np.fmin.reduce(applying[..., 1], axis=1)
    return at


def _worst_of(phases: NDArray[Any]) -> NDArray[Any]:
    """From verdicts by receiver and phase. The average and the maximum may each be worst in a different one."""

    def worst(level: str, limit: str) -> NDArray[Any]:
        margin_db = np.nan_to_num(phases[level], nan=-999) - np.nan_to_num(phases[limit], nan=9999)
        return phases[np.arange(len(phases)), margin_db.argmax(axis=1)]

    at, by_maximum = worst("laeq_db", "limit_db"), worst("lafmax_db", "lafmax_limit_db")
    at["lafmax_db"], at["lafmax_limit_db"] = by_maximum["lafmax_db"], by_maximum["lafmax_limit_db"]
    return at


def in_place_of_its_original(work: Work, levels: Levels, programme: Iterable[Predicted]) -> list[Predicted]:
    """The programme with this work instead of the activity that it is, or is a variant of."""
    replaced = {work.id, work.variant_of} - {None}
    return [*((other, its) for other, its in programme if other.id not in replaced), (work, levels)]


def assess(site: Site, work: Work, programme: Iterable[Predicted] = (), levels: Levels | None = None) -> Verdicts:
    """Predict and judge an activity as a run would. Pass its `levels` if they are known."""
    levels = predict_levels(site, work) if levels is None else levels
    trial = in_place_of_its_original(work, levels, programme)
    return judge(site, work, levels, durations_days(trial, len(site.receivers)))
