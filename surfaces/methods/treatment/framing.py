"""Turns a scenario and its options into the optimiser's problem, by running CRTN on each stretch and barrier."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from assessments.errors import InputError
from surfaces.methods.assessment import assessed_ppfs, facade_candidates, prepared_scene
from surfaces.methods.candidates import Row, paved_width_m
from surfaces.methods.governing import category_a_limits_db
from surfaces.methods.snapshot import BarrierRow, ReceiverRow, RoadRow, Snapshot
from surfaces.methods.stretches import Stretch, cut, part_of
from surfaces.methods.treatment.problem import BarrierChoice, Floats, Problem

MOST_STRETCHES = 500
MOST_PPFS = 3_000
BARRIER_REACH_M = 500
"""A barrier is given no credit at PPFs further from it than this."""
_QUIETER_FACADES_DB = 3
_LEAST_SAVING = 0.002
_LEAST_RATE = 0.01


class TreatmentInputs(Snapshot):
    treatment: Row


@dataclass(frozen=True)
class Framed:
    problem: Problem
    stretches: list[Stretch]
    options: list[list[Row]]
    """[section][option]: the candidate surface; option 0 is the present one."""
    ppfs: list[ReceiverRow]
    limits_db: Floats
    """Each PPF's Category A level."""


def stretch_length_m(total_m: float) -> float:
    """Short enough to follow clusters of houses, and few enough to solve quickly.

    >>> [stretch_length_m(total_m) for total_m in (600, 1_500, 5_000, 30_000)]
    [25, 50, 100, 200.0]
    """
    return next((step for step in (25, 50) if total_m <= 50 * step), max(100, total_m / 150))


def frame(snapshot: TreatmentInputs, progress: Callable[[float], object]) -> Framed:
    roads, wanted = snapshot["roads"], snapshot["treatment"]
    stretches = cut(roads, stretch_length_m(sum(shapely.LineString(road["line"]).length for road in roads)))
    ppfs = assessed_ppfs(snapshot)
    _check_size(len(stretches), len(ppfs), snapshot["reach_m"])
    scene = snapshot | {"roads": [part_of(roads[each.section], each.start_m, each.end_m) for each in stretches]}
    limits_db = category_a_limits_db(snapshot, ppfs)
    limits = 10 ** ((limits_db + 0.5) / 10)  # Levels are judged to the whole decibel.
    owners, points, energy = _points_that_matter(scene, ppfs, limits)
    options = _options(wanted["surfaces"], wanted["rate"])
    gains, costs = _surface_tables(stretches, roads, options, wanted["rate"])
    problem = Problem(
        energy=energy,
        limits=limits[owners],
        ppfs=owners,
        gains=gains,
        costs=costs,
        lengths_m=np.array([each.length_m for each in stretches]),
        roads=np.array([each.road for each in stretches]),
        minimum_length_m=wanted["minimum_length_m"],
        barriers=_barrier_choices(scene, points, energy, progress),
    )
    return Framed(
        problem, stretches, options, [ppfs[index] for index in np.unique(owners)], limits_db[np.unique(owners)]
    )


def _check_size(stretches: int, ppfs: int, reach_m: float) -> None:
    if not ppfs:
        raise InputError(
            {"": f"No PPF is within {reach_m:g} m of this scenario's roads, so there is nobody to protect."}
        )
    for count, most, what in ((stretches, MOST_STRETCHES, "stretches of road"), (ppfs, MOST_PPFS, "PPFs")):
        if count > most:
            said = f"The search takes up to {most:,} {what}, and this scenario has {count:,}. Use a shorter one."
            raise InputError({"": said})


def _points_that_matter(
    scene: Snapshot, ppfs: list[ReceiverRow], limits: Floats
) -> tuple[NDArray[np.int64], Floats, Floats]:
    """The façades and floors that are over the limit, or near enough to the loudest to take its place."""
    candidates = facade_candidates(scene, ppfs)
    owners, energy = candidates[:, 0].astype(np.int64), prepared_scene(scene).energy_by_section(candidates[:, 2:])
    total, loudest = energy.sum(axis=1), np.zeros(len(ppfs))
    np.maximum.at(loudest, owners, total)
    kept = (total >= limits[owners]) | (total > loudest[owners] * 10 ** (-_QUIETER_FACADES_DB / 10))
    if not kept.any():
        raise InputError({"": "No PPF hears any of this scenario's roads. Check its traffic and search radius."})
    return owners[kept], candidates[kept, 2:], energy[kept]


def _options(surfaces: list[list[Row]], rate: str) -> list[list[Row]]:
    """Drops each candidate that is no quieter than today's surface, or than a cheaper one, on every section."""
    correction = np.array(
        [[row["correction_db"] if _helps(row, own[0]) else np.inf for row in own] for own in surfaces]
    )
    price = np.array([[row[rate] if _helps(row, own[0]) else np.inf for row in own] for own in surfaces])
    kept: list[int] = []
    for index in np.lexsort(
        (correction.sum(axis=0, where=np.isfinite(correction)), np.minimum(price, 1e9).sum(axis=0))
    ):
        beaten = ((correction[:, kept] <= correction[:, [index]]) & (price[:, kept] <= price[:, [index]])).all(axis=0)
        if np.isfinite(price[:, index]).any() and not beaten.any():
            kept.append(index)
    return [[own[index] for index in (0, *kept)] for own in surfaces]


def _helps(candidate: Row, present: Row) -> bool:
    return not candidate["unusable"] and candidate["correction_db"] < present["correction_db"] - 0.05


def rate_per_m2(candidate: Row, present: Row, rate: str) -> float:
    """Over the whole of life the present surface must be relaid too, so only the extra counts."""
    anyway = present[rate] or 0 if rate == "whole_of_life_per_m2" else 0
    return max(candidate[rate] - anyway, _LEAST_RATE)


def _surface_tables(
    stretches: list[Stretch], roads: list[RoadRow], options: list[list[Row]], rate: str
) -> tuple[Floats, Floats]:
    gains, costs = np.ones((len(stretches), len(options[0]))), np.full((len(stretches), len(options[0])), np.inf)
    costs[:, 0] = 0
    for index, stretch in enumerate(stretches):
        own, area_m2 = options[stretch.section], stretch.length_m * paved_width_m(roads[stretch.section])
        for option, candidate in enumerate(own):
            if _helps(candidate, own[0]):
                gains[index, option] = 10 ** ((candidate["correction_db"] - own[0]["correction_db"]) / 10)
                costs[index, option] = area_m2 * rate_per_m2(candidate, own[0], rate)
    return gains, costs


def _barrier_choices(
    scene: TreatmentInputs, points: Floats, energy: Floats, progress: Callable[[float], object]
) -> tuple[BarrierChoice, ...]:
    wanted, places = scene["treatment"], shapely.points(points[:, :2])
    barriers, heights = wanted["barriers"], wanted["heights_m"]

    def saving(built: list[BarrierRow], height_m: float, near: NDArray[np.bool_]) -> Floats:
        # The search rests on no option raising a level, so reflections are left to the full prediction.
        walls = scene["barriers"] + [barrier | {"height_m": height_m, "absorptive": True} for barrier in built]
        saved = np.zeros_like(energy)
        saved[near] = energy[near] - prepared_scene(scene | {"barriers": walls}).energy_by_section(points[near])
        # Smaller differences come from how the road was segmented.
        return np.where(saved > _LEAST_SAVING * energy.sum(axis=1, keepdims=True), saved, 0)

    choices = []
    for index, barrier in enumerate(barriers):
        progress(index / len(barriers))
        line = shapely.LineString(barrier["line"])
        near = shapely.dwithin(line, places, BARRIER_REACH_M)
        savings = np.array([np.zeros_like(energy), *(saving([barrier], height, near) for height in heights)])
        choices.append(BarrierChoice(np.array([0, *heights]) * line.length * wanted["barrier_rate_per_m2"], savings))
    if len(choices) > 1:
        shared = np.sum([choice.savings.any(axis=0) for choice in choices], axis=0) > 1
        _share_savings(choices, saving(barriers, heights[-1], np.any(shared, axis=1)), shared)
    return tuple(choices)


def _share_savings(choices: list[BarrierChoice], together: Floats, shared: NDArray[np.bool_]) -> None:
    """Two barriers cannot both remove the same sound. The best keeps its saving, and the others share the rest."""
    alone = np.array([choice.savings.max(axis=0) for choice in choices])
    best = alone.max(axis=0)
    others = alone.sum(axis=0) - best
    share = np.clip(np.divide(together - best, others, out=np.ones_like(best), where=shared), 0, 1)
    for index, choice in enumerate(choices):
        choice.savings[:] *= np.where(alone.argmax(axis=0) == index, 1, share)
