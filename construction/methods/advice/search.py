"""Tries the fixes in the guide's order of preference, and ranks what each achieves."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from construction.methods.advice.barriers import barrier_fix
from construction.methods.advice.changes import Change, Fields
from construction.methods.advice.hours import other_hours
from construction.methods.advice.machines import Machines
from construction.methods.advice.report import Advice, Affected, Option, Step, effect_of, worst_first
from construction.methods.advice.trials import Bench, Trial
from construction.methods.periods import PERIODS

# The guide says when to relocate people or treat a building only in words. These figures are Roadnoise's own.
RELOCATE_OVER_DB = 10
LONG_WORKS_DAYS = 140

MOST_HOURS, MOST_MACHINE_OPTIONS, MOST_MACHINE_CHANGES = 2, 6, 4
MOST_SEARCHED = 150
"""The size of a change is chosen on this many of the worst receivers. Its effect is then predicted at them all."""
WORTHWHILE = 0.05
"""A change joins a package only if it removes this share of the excess that is left."""
_NIGHTS = [period.index for period in PERIODS if period.is_night]


def advise(
    bench: Bench,
    alternatives: Mapping[int, Sequence[Fields]],
    homes: NDArray[np.bool_],
    progress: Callable[[float, str], None] = lambda share, doing: None,
) -> Advice:
    """`alternatives` holds the machines that could replace each plant item; `homes` marks where people live."""
    receivers, now = bench.site.receivers, bench.trial(Change())
    worst = int(now.excess_db.argmax())
    if not now.over.any():
        return Advice(effect_of(now, receivers, worst))
    progress(0.1, "Trying other hours")
    hours = _better_hours(bench, now)
    progress(0.3, "Trying other machines")
    machines = _focused(bench, now, alternatives)
    start = machines.bench.trial(Change())
    likeliest = _varied(machines.fixes(start))
    singles = sorted((bench.trial(fix.change) for fix in likeliest), key=lambda trial: trial.rank)
    progress(0.5, "Trying barriers")
    barrier = barrier_fix(machines.bench, start)
    progress(0.7, "Trying changes together")
    same_hours = _package(bench, machines, now)
    found: list[tuple[Step, Trial | None]] = [
        *(("hours", trial) for trial in hours),
        *(("plant", trial) for trial in singles),
        ("barrier", barrier and bench.trial(barrier.change)),
        ("together", _package(bench, _focused(bench, hours[0], alternatives), hours[0]) if hours else None),
        ("together", same_hours),
    ]
    options = [
        Option(step, trial.change, effect_of(trial, receivers, worst))
        for step, trial in found
        if trial and (step != "together" or len(trial.change.said) > 1)
    ]
    return Advice(
        effect_of(now, receivers, worst),
        tuple(options),
        talk_to=worst_first(now, receivers, now.over),
        relocate=_to_relocate(same_hours, bench, homes),
        treat=worst_first(
            same_hours,
            receivers,
            same_hours.noise.over & receivers.residential & (same_hours.noise.at["duration_days"] >= LONG_WORKS_DAYS),
        ),
    )


def _better_hours(bench: Bench, now: Trial) -> list[Trial]:
    """A shorter working week is listed only if it does better than every longer one."""
    kept = [now]
    for trial in map(bench.trial, other_hours(now.work.shifts)):
        if trial.rank < kept[-1].rank and trial.burden < now.burden:
            kept.append(trial)
    return kept[:0:-1][:MOST_HOURS]


def _varied(fixes: Iterable[Trial]) -> list[Trial]:
    """The best of each kind of change to each machine, so that one machine's swaps do not fill the list."""
    kinds: dict[tuple[object, ...], Trial] = {}
    for trial in sorted(fixes, key=lambda trial: trial.rank):
        [(item, fields)] = trial.change.plant.items()
        kinds.setdefault((item, *fields), trial)
    return list(kinds.values())[:MOST_MACHINE_OPTIONS]


def _focused(bench: Bench, trial: Trial, alternatives: Mapping[int, Sequence[Fields]]) -> Machines:
    order = np.argsort(-trial.excess_db, kind="stable")
    worst = bench.only(order[trial.over[order]][:MOST_SEARCHED])
    # A verdict is taken from the nearest point of the whole line, so the search need not follow the work along it.
    return Machines(replace(worst, work=replace(worst.work, moves_along=False)), bench.site.receivers, alternatives)


def _package(bench: Bench, machines: Machines, start: Trial) -> Trial:
    """Adds the most useful change to a machine, several times over, and then a barrier, until nobody is over."""
    if not start.over.any():
        return start
    so_far = machines.bench.trial(start.change)
    for _ in range(MOST_MACHINE_CHANGES):
        best = min(machines.fixes(so_far), key=lambda trial: (trial.burden, len(trial.unassessed)), default=None)
        if best is None or best.burden > (1 - WORTHWHILE) * so_far.burden:
            break
        so_far = best
    return bench.trial((barrier_fix(machines.bench, so_far) or so_far).change)


def _to_relocate(mitigated: Trial, bench: Bench, homes: NDArray[np.bool_]) -> tuple[Affected, ...]:
    at_night = np.isin(mitigated.noise.at["period"], _NIGHTS)
    unreasonable = (at_night & (mitigated.noise_excess_db >= RELOCATE_OVER_DB)) | (mitigated.vibration_category > 1)
    return worst_first(mitigated, bench.site.receivers, homes & unreasonable)
