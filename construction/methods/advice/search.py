"""Tries each change that suits a job, and ranks those that help."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from construction.methods.advice import practical
from construction.methods.advice.barriers import barrier_fix
from construction.methods.advice.changes import Change, Fields, Kind
from construction.methods.advice.comparing import Benefit, benefit_of
from construction.methods.advice.hours import other_hours
from construction.methods.advice.machines import Machines
from construction.methods.advice.report import Advice, Option, Step, effect_of, worst_first
from construction.methods.advice.trials import Bench, Trial
from construction.methods.responses import Response

LONG_WORKS_DAYS = 140
"""The guide says when to treat a building only in words. This figure is Roadnoise's own."""
MOST_OPTIONS = 6
MOST_SEARCHED = 50
"""The size of a change is chosen on this many of the worst receivers. Its effect is then predicted at them all."""
_STEPS: dict[Kind, Step] = {"hours": "hours", "fewer-nights": "hours", "barrier": "barrier", "together": "together"}


@dataclass(frozen=True)
class Adopted:
    change: Change
    undone: Change


@dataclass(frozen=True)
class Choices:
    alternatives: Mapping[int, Sequence[Fields]] = field(default_factory=dict)
    """The machines that could replace each plant item."""
    adopted: Sequence[Adopted] = ()


def advise(
    bench: Bench, choices: Choices, progress: Callable[[float, str], None] = lambda share, doing: None
) -> Advice:
    receivers, now = bench.site.receivers, bench.trial(Change())
    worst = int(now.excess_db.argmax())

    def option(change: Change, within: Trial, benefit: Benefit) -> Option:
        step = _STEPS.get(change.kind, "plant")
        return Option(step, change, effect_of(within, receivers, worst), benefit.helps, benefit.said)

    adopted = tuple(
        option(each.change, now, benefit_of(bench, each.change, bench.trial(each.undone), now))
        for each in choices.adopted
    )
    if not now.over.any():
        return Advice(effect_of(now, receivers, worst), adopted=adopted)
    progress(0.2, "Finding the changes that suit this job")
    taken = {each.change.key for each in choices.adopted}
    changes = [change for change in _suitable(bench, now, choices) if change.key not in taken]
    progress(0.5, "Predicting each")
    harmless = [change for change in changes if bench.trial(change).rank[:2] <= now.rank[:2]]
    tried = [(change, benefit_of(bench, change, now, bench.trial(change))) for change in harmless]
    helpful = sorted(((change, does) for change, does in tried if does.helps and does.said), key=_rank)
    ranked = [pair for pair in helpful if pair[0].kind != "hours"][:MOST_OPTIONS]
    if together := _together([change for change, _ in ranked]):
        ranked.append((together, benefit_of(bench, together, now, bench.trial(together))))
    ranked += [pair for pair in helpful if pair[0].kind == "hours"]
    long_works = now.noise.at["duration_days"] >= LONG_WORKS_DAYS
    return Advice(
        effect_of(now, receivers, worst),
        tuple(option(change, bench.trial(change), benefit) for change, benefit in ranked),
        talk_to=worst_first(now, receivers, now.over),
        relocate=worst_first(now, receivers, bench.responses(now) == Response.RELOCATION),
        treat=worst_first(now, receivers, now.noise.over & receivers.residential & long_works),
        adopted=adopted,
    )


def _rank(tried: tuple[Change, Benefit]) -> tuple[bool, float]:
    change, benefit = tried
    return change.needs_room, -benefit.weight


def _suitable(bench: Bench, now: Trial, choices: Choices) -> Iterator[Change]:
    order = np.argsort(-now.excess_db, kind="stable")
    worst = bench.only(order[now.over[order]][:MOST_SEARCHED])
    # A verdict is taken from the nearest point of the whole line, so the search need not follow the work along it.
    still = replace(worst, work=replace(worst.work, moves_along=False))
    yield from practical.finish_early(bench)
    yield from practical.static_rolling(bench, now)
    yield from practical.screens(bench)
    yield from practical.fewer_nights(bench, now)
    # Swapping a machine would undo what has been promised for it, unless that is only a screen.
    promised = {item for each in choices.adopted if each.change.kind != "screen" for item in each.undone.plant}
    alternatives = {item: swaps for item, swaps in choices.alternatives.items() if item not in promised}
    for swaps in practical.quieter_machines(bench, now, alternatives):
        yield min(swaps, key=lambda swap: still.trial(swap).rank) if swaps[1:] else swaps[0]
    yield from Machines(still, bench.site.receivers).fixes()
    if barrier := barrier_fix(worst):
        yield barrier
    whole_shift: dict[int, Fields] = {
        crew.id: {"starts": None, "ends": None} for crew in bench.work.crews if crew.starts or crew.ends
    }
    patterns = (replace(hours, crews=whole_shift) for hours in other_hours(now.work.shifts))
    # They come with the longest working week first, which wins a tie.
    yield from sorted(patterns, key=lambda hours: still.trial(hours).rank)[:1]


def _together(changes: Sequence[Change]) -> Change | None:
    """All that can be done at once: of two changes to one machine, the more helpful."""
    total = Change()
    for change in changes:
        if not (change.needs_room or total.plant.keys() & change.plant.keys()):
            total += change
    return total if total.said[1:] else None
