"""What one change does for the neighbours: the job with it, against the job without it."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import time

import numpy as np
from numpy.typing import NDArray

from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db_array
from assessments.methods.wording import clock, listed
from construction.methods.advice.changes import Change
from construction.methods.advice.trials import Bench, Trial, over_category_a_db
from construction.methods.loud_shifts import LOUD_WITHIN_DB, below_loudest_db
from construction.methods.prediction.crews import roster_of
from construction.methods.responses import Response

Decibels = NDArray[np.float64]
Records = NDArray[np.void]

WORTHWHILE_DB = 2
"""A smaller drop would not be noticed, and is not counted as help unless it brings someone within a limit."""
_A_RELOCATION_DB = 25
"""In the ranking, sparing one household a move counts for as much as this."""
_PART_OF_THE_TIME = 0.5
"""In the ranking, a drop that lasts for only part of the shift counts for this share."""


@dataclass(frozen=True)
class Benefit:
    helps: int
    """Buildings that were over a limit and are better off."""
    said: str
    weight: float
    """For ranking: decibels taken off, added up over those buildings."""


def benefit_of(bench: Bench, change: Change, without: Trial, within: Trial) -> Benefit:
    gain_db, when = _gain_db(without.noise.at, within.noise.at), ""
    quieter = without.noise.over & ((gain_db >= WORTHWHILE_DB) | ~within.noise.over)
    share = 1.0
    if (part := _gain_for_part(change, without, within)) and (part[0] >= WORTHWHILE_DB).sum() > 2 * quieter.sum():
        (gain_db, when), share = part, _PART_OF_THE_TIME
        quieter |= gain_db >= WORTHWHILE_DB
    calmer_db, during = _vibration_gain_db(bench, change, without, within)
    stiller = calmer_db >= WORTHWHILE_DB
    shorter = np.zeros_like(quieter)
    if change.kind == "fewer-nights":
        shorter = without.noise.over & (_loud_shifts(within) < _loud_shifts(without))
    said = []
    if (most_db := gain_db[quieter].max(initial=0)) >= 1:
        said.append(f"Up to {most_db:.0f} dB quieter{when}.")
    if change.kind == "hours" and (less_db := (without.noise_excess_db - within.noise_excess_db).max()) >= 1:
        said.append(f"Up to {less_db:.0f} dB less over the limit.")
    if shorter.any():
        said.append(f"Fewer loud {'nights' if without.work.shifts.at_night else 'days'} at {_buildings(shorter)}.")
    if stiller.any():
        said.append(f"Less vibration at {_buildings(stiller)}{during}.")
    before, after = bench.responses(without), bench.responses(within)
    moved = int((before == Response.RELOCATION).sum() - (after == Response.RELOCATION).sum())
    if moved > 0:
        said.append(f"{counted(moved, 'fewer home')} to relocate.")
    elif (visits := int((before >= Response.VISIT).sum() - (after >= Response.VISIT).sum())) > 0:
        said.append(f"{visits:,} fewer to visit.")
    if (cleared := int(without.over.sum() - within.over.sum())) > 0:
        said.append(f"{cleared:,} fewer over a limit." if within.over.any() else "Nobody is then over a limit.")
    eased_db = np.where(quieter, np.fmax(share * gain_db, without.noise_excess_db - within.noise_excess_db), 0)
    eased_db += calmer_db + WORTHWHILE_DB * shorter
    helped = quieter | stiller | shorter | (after < before) | (without.over & ~within.over)
    return Benefit(int(helped.sum()), " ".join(said), float(eased_db.sum()) + _A_RELOCATION_DB * max(moved, 0))


def _during(crew: str) -> str:
    return f" during {crew.lower()}" if crew.endswith("ing") else f" from the {crew} crew"


def _buildings(chosen: NDArray[np.bool_]) -> str:
    return counted(int(chosen.sum()), "building")


def _gain_db(before: Records, after: Records) -> Decibels:
    """In the average level or the maximum, whichever falls more."""
    average, maximum = (whole_db_array(before[name]) - whole_db_array(after[name]) for name in ("laeq_db", "lafmax_db"))
    return np.nan_to_num(np.fmax(average, maximum))


def _gain_for_part(change: Change, without: Trial, within: Trial) -> tuple[Decibels, str] | None:
    """A verdict is for the loudest crew, so help with another, or only late at night, does not show in it."""
    if without.noise.levels.turns is None:
        return None
    before, after = roster_of(without.work), roster_of(within.work)
    if change.kind == "finish-early":
        hour = time.fromisoformat(max(str(fields["ends"]) for fields in change.crews.values()))
        late = without.noise.levels.during(before.phases[-1].turns), within.noise.levels.during(after.phases[-1].turns)
        return _gain_where_over(without, *late), f" after {clock(hour)}"
    if change.hours or change.crews:
        return None
    gains = [
        (
            _gain_where_over(without, *(trial.noise.levels.during((number,)) for trial in (without, within))),
            _during(turn.name),
        )
        for number, turn in enumerate(before.turns)
    ]
    return max(gains, key=lambda gain: gain[0][gain[0] >= WORTHWHILE_DB].sum())


def _gain_where_over(without: Trial, before: Records, after: Records) -> Decibels:
    return np.where(whole_db_array(before["laeq_db"]) > without.noise.limit_db, _gain_db(before, after), 0)


def _vibration_gain_db(bench: Bench, change: Change, without: Trial, within: Trial) -> tuple[Decibels, str]:
    """Towards Category A. If another crew shakes the ground more, it is for the changed machines' own crews."""

    def gain_db(crews: Collection[int | None] = ()) -> Decibels:
        before, after = (
            over_category_a_db(felt) if (felt := bench.felt(trial, crews)) else np.zeros(len(trial.over))
            for trial in (without, within)
        )
        return np.where((before > 0) & (after == 0), np.fmax(before, WORTHWHILE_DB), before - after).clip(0)

    crews = {bench.crew_of.get(item) for item in change.plant}
    names = [crew.name for crew in bench.work.crews if crew.id in crews]
    if (whole := gain_db()).any() or not names:
        return whole, ""
    return gain_db(crews), _during(listed(names))


def _loud_shifts(trial: Trial) -> NDArray[np.int64]:
    return (below_loudest_db(trial.noise, len(trial.work.shifts.dates())) <= LOUD_WITHIN_DB).sum(axis=1)
