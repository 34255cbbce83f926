"""The changes that a roading crew can make on the night."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta

import numpy as np
import shapely

from assessments.methods.wording import clock, day, listed
from construction.methods.advice.changes import Change, Fields, Hours
from construction.methods.advice.machines import CHECK_IT_SUITS
from construction.methods.advice.trials import Bench, Trial
from construction.methods.noise import RANGE_M
from construction.methods.periods import BAND_STARTS
from construction.methods.prediction.inputs import Crew
from construction.methods.responses import Response
from construction.methods.shifts import span_on
from construction.methods.vibration.reach import setbacks
from construction.methods.vibration.site import Placed

SCREEN_DB = 5
"""Construction guide (2019), section 5: the reduction from a screen that just breaks the line of sight."""
FINISH_BY = (BAND_STARTS[-1], time(22), time(23), time(0))
"""The start of the night, and then the usual bedtimes."""
LEAST_TIME_TO_CUT = timedelta(hours=2)
MOST_SWAPS = 2
SWAP_DB = (3, 8)
"""A smaller drop is not worth a swap. A library machine that is quieter by more is too small for the same work."""
_SHORT_AND_LOUD = ("saw", "breaker")
_SCREENED = ("saw", "breaker", "generator", "drill")
_SETS_THE_PACE = ("milling", "paver", "stabiliser")
"""A smaller one would add nights to the job, so only a measured machine is offered in its place."""
_TALLEST_SCREENED_M = 1.0
_STATIC: Fields = {"kind": "static-roller", "vibration_source": "", "vibration_reference": "", "ppv_10m_mm_s": None}


def _named(machines: Sequence[Placed]) -> str:
    return listed(list(dict.fromkeys(f"“{each.fields['name']}”" for each in machines)))


def finish_early(bench: Bench) -> Iterator[Change]:
    """A crew that only saws and breaks stops at the first set hour that leaves it time to work."""
    shifts = bench.work.shifts
    start, end = span_on(shifts.start_date, shifts.starts, shifts.ends)
    moments = (span_on(shifts.start_date, time(12), hour)[1] for hour in FINISH_BY)
    finish = next((at for at in moments if start + LEAST_TIME_TO_CUT <= at < end), None)
    for crew in bench.work.crews if finish else ():
        own = [each for each in bench.machines if bench.crew_of.get(each.id) == crew.id]
        loud = [each for each in own if each.fields["kind"] in _SHORT_AND_LOUD and not crew.with_every_crew]
        only_those = all(each.fields["kind"] in (*_SHORT_AND_LOUD, "generator") for each in own)
        if finish and loud and only_those and _can_finish(crew, start, finish):
            yield Change(
                (f"Finish with {_named(loud)} by {clock(finish.time())}",),
                crews={crew.id: {"ends": finish.time().isoformat()}},
                kind="finish-early",
                subject=str(crew.id),
            )


def _can_finish(crew: Crew, start: datetime, finish: datetime) -> bool:
    """Whether it now works later than that, and starts early enough."""

    def at(hour: time) -> datetime:
        return span_on(start.date(), start.time(), hour)[1]

    begins = start if crew.starts in (None, start.time()) else at(crew.starts)
    return begins + LEAST_TIME_TO_CUT <= finish and (crew.ends is None or at(crew.ends) > finish)


def static_rolling(bench: Bench, now: Trial) -> Iterator[Change]:
    """Their noise is left as it is, since they may still vibrate further away."""
    rollers = [each for each in bench.machines if _is_vibratory_roller(each)]
    if not (rollers and now.shaking):
        return
    kinds, rules = now.shaking.buildings.kinds, bench.ground.rules
    reaches = [setbacks(source, kinds, rules).category_a_m for each in rollers if (source := each.machine.source)]
    reach_m = max(RANGE_M + 1 if metres is None else metres for metres in reaches)
    where = "for the whole job" if reach_m > RANGE_M else f"within {5 * -(-reach_m // 5):.0f} m of any building"
    yield Change(
        (f"Static rolling: keep the vibration off on {_named(rollers)} {where}",),
        plant={each.id or 0: _STATIC for each in rollers},
        kind="static-rolling",
    )


def _is_vibratory_roller(placed: Placed) -> bool:
    """A plate compactor has no static setting."""
    fields = placed.fields
    return fields["kind"] == "roller" and fields.get("type_slug") != "plate-compactor" and bool(placed.machine.source)


def screens(bench: Bench) -> Iterator[Change]:
    """Round the small machines of each crew that stay in one spot."""
    low = {each.id for each in bench.work.plant if each.height_m <= _TALLEST_SCREENED_M}
    bare = {each.id for each in bench.work.plant if each.motion == "stationary" and each.screening_db < SCREEN_DB}
    by_crew: dict[int, list[Placed]] = defaultdict(list)
    for each in bench.machines:
        # Plant that was listed before machines had heights is all 2 m high.
        is_small = each.id in low or (not bench.crew_of.get(each.id) and each.fields["kind"] in ("saw", "generator"))
        if each.fields["kind"] in _SCREENED and each.id in bare and is_small:
            by_crew[bench.crew_of.get(each.id) or 0].append(each)
    for crew, machines in by_crew.items():
        yield Change(
            (f"Put an acoustic screen round {_named(machines)}",),
            ("It must hide the machine from the windows, with no gaps.",),
            plant={each.id or 0: {"screening_db": SCREEN_DB} for each in machines},
            kind="screen",
            subject=str(crew),
        )


def quieter_machines(bench: Bench, now: Trial, alternatives: Mapping[int, Sequence[Fields]]) -> Iterator[list[Change]]:
    """For each of the loudest machines, the least change that is worth making. For vibration, every swap."""
    shaken = np.flatnonzero(now.vibration_category > 0)
    shaking = {now.shaking.job.plant[row].id for row in now.shaking.result.machine[shaken]} if now.shaking else set()
    machines, for_noise = {each.id: each for each in bench.machines}, 0
    for plant in sorted(bench.work.plant, key=lambda each: -each.lp10_db):
        placed, others = machines[plant.id], alternatives.get(plant.id or 0, ())
        quieter = [each for each in others if _is_worth_a_swap(each, plant.lp10_db)]
        if placed.fields["kind"] in _SETS_THE_PACE:
            quieter = [each for each in quieter if not each.get("library_key")]
        if others and plant.id in shaking and not _is_vibratory_roller(placed):
            yield [_swap(placed, each) for each in sorted(others, key=_level_db, reverse=True)]
        elif quieter and for_noise < MOST_SWAPS and plant.motion != "fast":
            for_noise += 1
            yield [_swap(placed, max(quieter, key=_level_db))]


def _is_worth_a_swap(entry: Fields, now_db: float) -> bool:
    drop_db, (least_db, most_db) = now_db - _level_db(entry), SWAP_DB
    return least_db <= drop_db and (drop_db <= most_db or not entry.get("library_key"))


def _level_db(entry: Fields) -> float:
    return float(entry["lp10_db"] or 0)


def _swap(placed: Placed, entry: Fields) -> Change:
    return Change(
        (f"Swap “{placed.fields['name']}” for a quieter machine: {entry['name']}",),
        (CHECK_IT_SUITS,),
        plant={placed.id or 0: entry},
        kind="quieter-machine",
        subject=str(placed.id),
    )


def fewer_nights(bench: Bench, now: Trial) -> Iterator[Change]:
    work, dates = bench.work, bench.work.shifts.dates()
    shift = "night" if work.shifts.at_night else "day"
    opening = f"Fewer {shift}s outside any one home"
    if isinstance(work.place, shapely.LineString) and not work.moves_along and len(dates) > 1:
        said = f"{opening}: finish a {work.place.length / len(dates):,.0f} m section each {shift}, and move on"
        yield Change((said,), moves_along=True, kind="fewer-nights", subject="sections")
    elif len(dates) == bench.neighbours.grading.relocate_nights > 1 and _far_over_throughout(bench, now):
        yield Change(
            (f"{opening}: do the job in {len(dates) - 1}, ending with the shift on {day(dates[-2], weekday=True)}",),
            ("Only if the work fits.",),
            hours=replace(Hours.of(work.shifts), end_date=dates[-2]),
            kind="fewer-nights",
            subject="sooner",
        )


def _far_over_throughout(bench: Bench, now: Trial) -> bool:
    """Whether any home is to be relocated for the number of nights alone."""
    for_noise = bench.responses(replace(now, shaking=None)) == Response.RELOCATION
    felt = bench.felt(now)
    return bool((for_noise & (felt.category < 2) if felt else for_noise).any())
