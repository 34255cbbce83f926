"""How much sound gets past a screen: ISO 9613-2's barrier term at 500 Hz, over the top and round each end.

Results are shares of the sound energy: 1 is a clear line of sight. The most effective screen on a path counts alone.
Each screen is worked in the path's own frame, with `along` running from the source and `across` to its left.
"""

import math
from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray

from construction.methods.noise import MOST_SCREENING_DB
from construction.methods.prediction import screening
from construction.methods.prediction.screening import BUILDING_REACH_M, CELL_M, Packed

Array = NDArray[np.float64]
Point = tuple[float, float, float, float]
"""Easting, northing, height above the ground, and the ground's height (NaN where unknown)."""

LEAST_SHARE = 10 ** (-MOST_SCREENING_DB / 10)

# These functions allocate nothing, so they can do without the cost of reference counts.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}
_INLINE: dict[str, Any] = {"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
compiled = njit(cache=True, nogil=True, **_OPTIONS)
inlined = njit(**_OPTIONS, **_INLINE)
_bucket_of = inlined(screening.bucket_of)
_share_round_an_edge = inlined(screening.share_round_an_edge)


@inlined
def _length(a: float, b: float) -> float:
    return math.sqrt(a * a + b * b)


@inlined
def _taut_length(points: Array, count: int, end_x: float, end_y: float) -> float:
    """The length of a string pulled tight from the origin to an end, over points that all lie to its left."""
    x = y = length = 0.0
    for _ in range(count + 1):
        next_x, next_y, reached = end_x, end_y, True
        for i in range(count):
            if (next_x - x) * (points[i, 1] - y) - (next_y - y) * (points[i, 0] - x) > 1e-9:
                next_x, next_y, reached = points[i, 0], points[i, 1], False
        length += _length(next_x - x, next_y - y)
        if reached:
            break
        x, y = next_x, next_y
    return length


@inlined
def _round_the_end(frame: Array, count: int, closed: bool, start: int, step: int, plan_m: float, work: Array) -> float:
    """The plan length of the way round one end: past the vertices from `start` until the screen ends or turns back."""
    vertex, found = start, 0
    while 0 <= vertex < count and found < count and (frame[vertex, 1] > 0) == (frame[start, 1] > 0):
        work[found, 0], work[found, 1] = frame[vertex, 0], abs(frame[vertex, 1])
        found += 1
        vertex += step
        if closed and not 0 <= vertex < count:
            vertex = 1 if step > 0 else count - 2
    return _taut_length(work, found, plan_m, 0.0)


@inlined
def _past_a_screen(
    frame: Array, count: int, height_m: float, building: bool, source: Point, receiver: Point, best: float, work: Array
) -> tuple[float, float]:
    """The share that passes one screen, and the path difference over its top. Gives up once it cannot beat `best`."""
    plan_m = _length(receiver[0] - source[0], receiver[1] - source[1])
    slope_m = 0.0 if math.isnan(receiver[3] - source[3]) else receiver[3] - source[3]
    rise_m = receiver[2] + slope_m - source[2]
    crossings = blocking = 0
    edge, near_an_end = -1, not building
    for i in range(count - 1):
        if (frame[i, 1] > 0) == (frame[i + 1, 1] > 0):
            continue
        part = frame[i, 1] / (frame[i, 1] - frame[i + 1, 1])
        along_m = frame[i, 0] + part * (frame[i + 1, 0] - frame[i, 0])
        if not 0 < along_m < plan_m:
            continue
        crossings += 1
        near_an_end |= min(along_m, plan_m - along_m) <= BUILDING_REACH_M
        ground_m = frame[i, 2] + part * (frame[i + 1, 2] - frame[i, 2]) - source[3]
        if math.isnan(ground_m + receiver[3]):
            ground_m = slope_m * along_m / plan_m
        top_m = ground_m + height_m - source[2]
        if top_m > rise_m * along_m / plan_m:
            work[blocking, 0], work[blocking, 1] = along_m, top_m
            blocking += 1
            edge = i
    closed = frame[0, 0] == frame[count - 1, 0] and frame[0, 1] == frame[count - 1, 1]
    encloses_an_end = closed and crossings % 2 == 1
    if blocking == 0 or not near_an_end or (building and encloses_an_end):
        return 1.0, 0.0
    direct_m = _length(plan_m, rise_m)
    over_m = _taut_length(work, blocking, plan_m, rise_m) - direct_m
    share = _share_round_an_edge(over_m)
    for step in (-1, 1):
        if share < best and not encloses_an_end:
            round_m = _round_the_end(frame, count, closed, edge + (step > 0), step, plan_m, work)
            share += _share_round_an_edge(_length(round_m, rise_m) - direct_m)
    return share, over_m


def shares(sources: Array, receivers: Array, own: NDArray[np.int64], screens: Packed) -> tuple[Array, Any, Array]:
    """For each path between a row of `sources` and of `receivers` (see `Point`): the share that arrives,
    the screen responsible (−1 for none) and the path difference over its top. Building `own` is left out."""
    share, which, over_m = np.ones(len(sources)), np.full(len(sources), -1), np.zeros(len(sources))
    most_vertices = np.diff(screens.first).max(initial=0)
    near = np.concatenate([screens.barriers, np.flatnonzero(screens.is_building)])
    scratch = (np.empty((most_vertices, 3)), np.empty((most_vertices, 2)), np.full(len(near), -1), near)
    # Another layout would be compiled afresh.
    paths = (np.require(array, requirements=("C", "W")) for array in (sources, receivers, own))
    _trace(
        *paths, tuple(np.require(array, requirements=("C", "W")) for array in screens), scratch, share, which, over_m
    )
    return np.maximum(share, LEAST_SHARE), which, over_m


@compiled
def _trace(
    sources: Array, receivers: Array, own: Any, screens: Any, scratch: Any, share: Array, which: Any, over_m: Array
) -> None:
    vertices, first, height_m, capsules, is_building, barriers, bucket_first, bucket_buildings = screens
    frame, work, seen, near = scratch
    for path in range(len(sources)):
        source = (sources[path, 0], sources[path, 1], sources[path, 2], sources[path, 3])
        receiver = (receivers[path, 0], receivers[path, 1], receivers[path, 2], receivers[path, 3])
        plan_m = _length(receiver[0] - source[0], receiver[1] - source[1])
        if not plan_m > 0:
            continue
        east, north = (receiver[0] - source[0]) / plan_m, (receiver[1] - source[1]) / plan_m
        found = _buildings_near(
            source, receiver, plan_m, bucket_first, bucket_buildings, seen, path, near, len(barriers)
        )
        for k in range(found):
            screen = near[k]
            if screen == own[path] or _is_clear_of(capsules, screen, source, east, north, plan_m):
                continue
            count = first[screen + 1] - first[screen]
            for i in range(count):
                vertex = first[screen] + i
                x, y = vertices[vertex, 0] - source[0], vertices[vertex, 1] - source[1]
                frame[i, 0], frame[i, 1], frame[i, 2] = x * east + y * north, y * east - x * north, vertices[vertex, 2]
            passed, difference_m = _past_a_screen(
                frame, count, height_m[screen], is_building[screen], source, receiver, share[path], work
            )
            if passed < share[path]:
                share[path], which[path], over_m[path] = passed, screen, difference_m


@inlined
def _buildings_near(
    source: Point, receiver: Point, plan_m: float, first: Any, buildings: Any, seen: Any, path: int, near: Any, n: int
) -> int:
    """Add to the `n` screens in `near` those buildings filed along each end of a path, and give the new count."""
    for step in range(math.ceil(min(BUILDING_REACH_M, plan_m / 2) / CELL_M) + 1):
        part = step * CELL_M / plan_m
        for along in (part, 1 - part):
            column = math.floor((source[0] + along * (receiver[0] - source[0])) / CELL_M)
            row = math.floor((source[1] + along * (receiver[1] - source[1])) / CELL_M)
            bucket = _bucket_of(column, row)
            for k in range(first[bucket], first[bucket + 1]):
                if seen[buildings[k]] != path:
                    seen[buildings[k]] = path
                    near[n] = buildings[k]
                    n += 1
    return n


@inlined
def _is_clear_of(capsules: Array, screen: int, source: Point, east: float, north: float, plan_m: float) -> bool:
    x0, y0 = capsules[screen, 0] - source[0], capsules[screen, 1] - source[1]
    x1, y1, radius_m = capsules[screen, 2] - source[0], capsules[screen, 3] - source[1], capsules[screen, 4]
    across0, across1 = y0 * east - x0 * north, y1 * east - x1 * north
    along0, along1 = x0 * east + y0 * north, x1 * east + y1 * north
    beside = (min(across0, across1) > radius_m) | (max(across0, across1) < -radius_m)
    return beside | (max(along0, along1) < -radius_m) | (min(along0, along1) > plan_m + radius_m)
