"""Which of a job's machines work at once, and when. The guide gives no numbers for this, so the rules are our own."""

from dataclasses import dataclass, replace
from datetime import time
from itertools import pairwise
from typing import NamedTuple

from assessments.methods.decibels import energy_sum, whole_db
from assessments.methods.wording import listed
from construction.methods.limit_sets import DAY_MINUTES, minutes
from construction.methods.noise import Plant, share_correction
from construction.methods.prediction.inputs import Crew, Work
from construction.methods.prediction.layout import length_m
from construction.methods.shifts import Shifts

NO_CREW = "Plant with no crew"


@dataclass(frozen=True)
class Turn:
    """The machines that work at one time: a crew, or crews alongside each other, and all that runs with them."""

    name: str
    crews: frozenset[int]
    rows: tuple[int, ...]
    """Their positions in the whole work's plant."""
    work: Work
    """The work with only those machines."""


class Phase(NamedTuple):
    """A part of the shift, and the turns that may be taken in it. The loudest is judged."""

    shifts: Shifts
    turns: tuple[int, ...]


class Roster(NamedTuple):
    turns: tuple[Turn, ...]
    phases: tuple[Phase, ...]


def roster_of(work: Work) -> Roster:
    """Work with no crews has one turn, for the whole shift."""
    if not work.crews:
        return Roster((Turn("", frozenset(), tuple(range(len(work.plant))), work),), (Phase(work.shifts, (0,)),))
    whole = _minutes_into(work.shifts, work.shifts.ends) or DAY_MINUTES
    hours = {crew: _hours_of(crew, work.shifts, whole) for crew in work.crews}
    turns: dict[tuple[Crew, ...], int] = {}
    phases = []
    for start, end in pairwise(sorted({0, whole}.union(*hours.values()))):
        on_site = [crew for crew, (first, last) in hours.items() if first <= start < last]
        if on_site or any(plant.crew is None for plant in work.plant):
            shifts = work.shifts if end - start == whole else replace(work.shifts, part=(start, end))
            phases.append(Phase(shifts, tuple(turns.setdefault(each, len(turns)) for each in _at_once(on_site))))
    return Roster(tuple(_turn(work, crews) for crews in turns), tuple(phases))


def _minutes_into(shifts: Shifts, moment: time) -> int:
    return (minutes(moment) - minutes(shifts.starts)) % DAY_MINUTES


def _hours_of(crew: Crew, shifts: Shifts, whole: int) -> tuple[int, int]:
    """In minutes into the shift. A time outside the shift, as after the shift has been moved, sets no bound."""
    start, end = (0 if moment is None else _minutes_into(shifts, moment) for moment in (crew.starts, crew.ends))
    start, end = start if start < whole else 0, end if 0 < end < whole else whole
    return (start, end) if start < end else (0, whole)


def _at_once(on_site: list[Crew]) -> list[tuple[Crew, ...]]:
    always = [crew for crew in on_site if crew.with_every_crew]
    together = [crew for crew in on_site if crew.alongside and crew not in always]
    groups = [[crew] for crew in on_site if crew not in always + together]
    if together or not groups:
        groups.append(together)
    return [(*group, *always) for group in groups]


def _turn(work: Work, crews: tuple[Crew, ...]) -> Turn:
    ids = frozenset(crew.id for crew in crews)
    rows = tuple(row for row, plant in enumerate(work.plant) if plant.crew is None or plant.crew in ids)
    names = [crew.name for crew in crews if not crew.with_every_crew] or [crew.name for crew in crews] or [NO_CREW]
    plant = tuple(_kept_inside(work.plant[row], work) for row in rows)
    return Turn(listed(names), ids, rows, replace(work, plant=plant, crews=crews))


def _kept_inside(plant: Plant, work: Work) -> Plant:
    if plant.motion != "slow" or plant.crew is None or plant.place is not None or work.place is None:
        return plant
    return replace(plant, traverse_m=min(plant.traverse_m, round(length_m(work.place))))


def sound_power_db(work: Work, crew_id: int | None) -> float | None:
    """Of a crew's own machines together, without passing vehicles. None if it has only those."""
    own = [plant for plant in work.plant if plant.crew == crew_id and plant.motion != "fast"]
    return float(energy_sum([plant.lp10_db + 28 + share_correction(plant.quantity) for plant in own])) if own else None


class Published(NamedTuple):
    work: str
    low_db: int
    high_db: int


# Sound power of whole activities, from Transport for NSW's construction noise guideline, by the machine that marks one.
_PUBLISHED = {
    "milling": Published("profiling", 117, 117),
    "paver": Published("paving", 113, 118),
    "chipper": Published("clearing", 121, 121),
    "dozer": Published("earthworks", 123, 123),
}
_ANY_WORK = Published("road works", 113, 123)
FAR_ABOVE_DB, FAR_BELOW_DB = 6, 10
"""Our own margins. Small crews are common here, so more is allowed below."""


def unlikely_totals(work: Work) -> list[str]:
    """A warning for each crew whose sound power is far from what is published for whole activities."""
    found = []
    for crew_id, name in [*((crew.id, f"“{crew.name}”") for crew in work.crews), (None, "The plant with no crew")]:
        types = {plant.type for plant in work.plant if plant.crew == crew_id}
        # Impact plant is louder than any of the published activities, and rightly so.
        if types & {"impact-piling", "excavator-breaker"} or (total_db := sound_power_db(work, crew_id)) is None:
            continue
        like = next((each for machine, each in _PUBLISHED.items() if machine in types), _ANY_WORK)
        if total_db > like.high_db + FAR_ABOVE_DB:
            advice = "Check the levels, and whether it all works at once."
        elif like is not _ANY_WORK and total_db < like.low_db - FAR_BELOW_DB:
            advice = "Check the levels, and that no machine is missing."
        else:
            continue
        usual = f"{like.low_db} to {like.high_db}" if like.low_db < like.high_db else like.low_db
        found.append(
            f"{name} totals {whole_db(total_db)} dB of sound power, where Transport for NSW gives {usual} dB for "
            f"{like.work}. {advice}"
        )
    return found
