"""What one change does for the neighbours: the job with it, against the job without it."""

from dataclasses import dataclass, replace
from datetime import time

import numpy as np
from numpy.typing import NDArray

from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db_array
from assessments.methods.wording import clock
from construction.methods.advice.changes import Change
from construction.methods.advice.trials import Bench, Trial
from construction.methods.loud_shifts import LOUD_WITHIN_DB, below_loudest_db
from construction.methods.prediction.levels import Levels, predict_levels
from construction.methods.responses import Response

WORTHWHILE_DB = 2
"""A smaller drop would not be noticed, and is not counted as help unless it brings someone within a limit."""
_A_RELOCATION_DB = 25
"""In the ranking, sparing one household a move counts for as much as this."""


@dataclass(frozen=True)
class Benefit:
    helps: int
    """Buildings that were over a limit and are better off."""
    said: str
    weight: float
    """For ranking: decibels taken off, added up over those buildings."""


def benefit_of(bench: Bench, change: Change, without: Trial, within: Trial) -> Benefit:
    gain_db, when = _gain_db(without, within.noise.levels), ""
    if change.kind == "finish-early" and not (gain_db >= WORTHWHILE_DB).any():
        gain_db, when = _late_gain_db(bench, change, without)
    quieter = without.noise.over & ((gain_db >= WORTHWHILE_DB) | ~within.noise.over)
    stiller = within.vibration_excess_db <= without.vibration_excess_db - WORTHWHILE_DB
    stiller |= within.vibration_category.clip(0) < without.vibration_category
    shorter = np.zeros_like(quieter)
    if change.kind == "fewer-nights":
        shorter = without.noise.over & (_loud_shifts(within) < _loud_shifts(without))
    said = []
    if (most_db := gain_db[quieter].max(initial=0)) >= 1:
        said.append(f"Up to {most_db:.0f} dB quieter{when}.")
    if shorter.any():
        said.append(f"Fewer loud {'nights' if without.work.shifts.at_night else 'days'} at {_buildings(shorter)}.")
    if stiller.any():
        said.append(f"Less vibration at {_buildings(stiller)}.")
    before, after = bench.responses(without), bench.responses(within)
    moved = int((before == Response.RELOCATION).sum() - (after == Response.RELOCATION).sum())
    if moved > 0:
        said.append(f"{counted(moved, 'fewer home')} to relocate.")
    elif (visits := int((before >= Response.VISIT).sum() - (after >= Response.VISIT).sum())) > 0:
        said.append(f"{visits:,} fewer to visit.")
    if (cleared := int(without.over.sum() - within.over.sum())) > 0:
        said.append(f"{cleared:,} fewer over a limit." if within.over.any() else "Nobody is then over a limit.")
    eased_db = np.where(quieter, np.fmax(gain_db, without.noise_excess_db - within.noise_excess_db), 0)
    eased_db += (without.vibration_excess_db - within.vibration_excess_db).clip(0) + WORTHWHILE_DB * shorter
    helped = quieter | stiller | shorter | (after < before)
    return Benefit(int(helped.sum()), " ".join(said), float(eased_db.sum()) + _A_RELOCATION_DB * max(moved, 0))


def _buildings(chosen: NDArray[np.bool_]) -> str:
    return counted(int(chosen.sum()), "building")


def _gain_db(without: Trial, quieter: Levels) -> NDArray[np.float64]:
    """In the average level, or in a maximum that was over its limit, whichever falls more."""
    average, maximum = (
        whole_db_array(without.noise.at[name]) - whole_db_array(quieter.at[name]) for name in ("laeq_db", "lafmax_db")
    )
    return np.nan_to_num(np.fmax(average, np.where(without.noise.lafmax_excess_db > 0, maximum, 0)))


def _late_gain_db(bench: Bench, change: Change, without: Trial) -> tuple[NDArray[np.float64], str]:
    """The night limit is the same at 9 pm as at 3 am, so an early finish shows only in the hours after it."""
    stopped = {item for crew in bench.crews if crew.id in change.crews for item in crew.items}
    rest = tuple(machine for machine in without.work.plant if machine.id not in stopped)
    late = predict_levels(bench.site, replace(without.work, plant=rest, moves_along=False))
    hour = max(str(fields["ends"]) for fields in change.crews.values())
    return _gain_db(without, late), f" after {clock(time.fromisoformat(hour))}"


def _loud_shifts(trial: Trial) -> NDArray[np.int64]:
    return (below_loudest_db(trial.noise, len(trial.work.shifts.dates())) <= LOUD_WITHIN_DB).sum(axis=1)
