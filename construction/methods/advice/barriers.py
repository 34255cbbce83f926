"""The height of temporary barrier that an activity needs."""

import math

import numpy as np
import shapely

from assessments.methods.premises import STOREY_M
from construction.methods.advice.changes import Change, Enclosure, Fields
from construction.methods.advice.machines import mildest
from construction.methods.advice.trials import Bench
from construction.methods.noise import MOST_SCREENING_DB
from construction.methods.prediction.inputs import Receivers, Work
from construction.methods.prediction.levels import place_of
from construction.methods.prediction.screening import share_round_an_edge

HEIGHTS_M = (2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0)
STAND_OFF_M = 3.0
"""How far outside the work the barrier stands."""
LEAST_SHIFTS, LONGEST_M = 10, 400
"""Beyond these, putting a barrier up and taking it down is a bigger job than the work."""
_SOLID = "The barrier must weigh at least 10 kg/m² and have no gaps. Allow time to put it up and take it down."


def barrier_fix(bench: Bench) -> Change | None:
    """The lowest barrier that does as well as the highest, round work that stays in one place for long enough."""
    now, receivers = bench.trial(Change()), bench.site.receivers
    work = now.work
    if not now.noise.over.any() or work.barriers or work.moves_along or len(work.shifts.dates()) < LEAST_SHIFTS:
        return None
    rings = _rings(work) if not np.isnan(receivers.xy[:, 0]).all() else []
    if sum(ring.length for ring in rings) > LONGEST_M:
        return None
    ladder = [_ringed(rings, height) if rings else _stated(work, receivers, height) for height in HEIGHTS_M]
    found = mildest(ladder, bench.trial)
    return found.change if found.burden < now.burden else None


def _rings(work: Work) -> list[shapely.LinearRing]:
    """Round everything but haul routes, since a barrier with open ends leaks."""
    places = [place for machine in work.plant if machine.motion != "fast" and (place := place_of(machine, work))]
    yards = shapely.union_all(places).buffer(STAND_OFF_M, cap_style="square", join_style="mitre").simplify(0.2)
    return [yard.exterior for yard in shapely.get_parts(yards) if not yard.is_empty]


def _ringed(rings: list[shapely.LinearRing], height_m: float) -> Change:
    lines = (tuple((round(x, 2), round(y, 2)) for x, y in ring.coords) for ring in rings)
    length_m = sum(ring.length for ring in rings)
    said = f"Put a {height_m:g} m barrier round the work, {STAND_OFF_M:g} m outside it ({length_m:,.0f} m of barrier)"
    return Change((said,), (_SOLID,), barriers=tuple(Enclosure(line, height_m) for line in lines), kind="barrier")


def _stated(work: Work, receivers: Receivers, height_m: float) -> Change:
    """With no map, each machine is credited with the least that a barrier beside it gives any receiver."""
    known = ~np.isnan(receivers.distance_m)
    tops_m = receivers.height_m + (receivers.floors - 1) * STOREY_M
    plant: dict[int, Fields] = {}
    for machine in work.plant:
        distances_m = np.maximum(receivers.distance_m[known], machine.setback_m)
        reductions = (
            section_db(machine.height_m, height_m, *at) for at in zip(distances_m, tops_m[known], strict=True)
        )
        least_db = 0 if machine.motion == "fast" else math.floor(min(reductions, default=0))
        if least_db > machine.screening_db:
            plant[machine.id or 0] = {"screening_db": least_db}
    said = f"Put a {height_m:g} m barrier round the machines, within {STAND_OFF_M:g} m of each"
    return Change((said,), (_SOLID,), plant=plant, kind="barrier")


def section_db(source_m: float, barrier_m: float, distance_m: float, receiver_m: float) -> float:
    """The reduction from an endless barrier at the stand-off, given the heights of all three.

    >>> round(section_db(2, 4, 50, 1.5), 1), section_db(2, 2, 50, 7.5)
    (13.6, 0.0)
    """
    if distance_m <= STAND_OFF_M or barrier_m <= source_m + (receiver_m - source_m) * STAND_OFF_M / distance_m:
        return 0.0
    over_m = math.hypot(STAND_OFF_M, barrier_m - source_m) + math.hypot(
        distance_m - STAND_OFF_M, barrier_m - receiver_m
    )
    difference_m = over_m - math.hypot(distance_m, receiver_m - source_m)
    return min(-10 * math.log10(share_round_an_edge(difference_m)), MOST_SCREENING_DB)
