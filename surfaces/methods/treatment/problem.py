"""The choice of treatment as plain numbers: what each option costs, and what it does to each PPF's sound energy."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_LENGTH_SLACK_M = 0.01


@dataclass(frozen=True)
class Plan:
    """An option for each stretch and each barrier. Option 0 keeps the surface, or builds no barrier."""

    surfaces: tuple[int, ...]
    barriers: tuple[int, ...] = ()


@dataclass(frozen=True)
class BarrierChoice:
    costs: Floats
    """[height option]; the first is 0."""
    savings: Floats
    """[height option, point, stretch]: the energy that it removes, on today's surface; the first is 0."""


@dataclass(frozen=True)
class Problem:
    """A PPF may have several points, on different façades and floors. It is protected when all are under the limit."""

    energy: Floats
    """[point, stretch] today. Ten times the logarithm of a row's sum is that point's level."""
    limits: Floats
    """[point], as energies."""
    ppfs: NDArray[np.int64]
    """[point]: the PPF that it is on, in rising order."""
    gains: Floats
    """[stretch, option]: what the option multiplies the stretch's energy by; the first is 1."""
    costs: Floats
    """[stretch, option]; the first is 0, and an option that is not allowed there is infinite."""
    lengths_m: Floats
    roads: NDArray[np.int64]
    """[stretch]: neighbours in the list with the same number join end to end."""
    minimum_length_m: float = 0.0
    barriers: tuple[BarrierChoice, ...] = ()

    def screened(self, barriers: tuple[int, ...]) -> Floats:
        """[point, stretch] on today's surfaces, behind these barriers."""
        built = (barrier.savings[option] for barrier, option in zip(self.barriers, barriers, strict=True) if option)
        return self.energy - sum(built)

    def received(self, plan: Plan) -> Floats:
        return self.screened(plan.barriers) @ self.gains[np.arange(len(plan.surfaces)), plan.surfaces]

    def levels_db(self, plan: Plan) -> Floats:
        """[PPF], at its loudest point."""
        return 10 * np.log10(np.maximum.reduceat(self.received(plan), self.first_points))

    def protected(self, plan: Plan) -> int:
        return int(self.everywhere(self.received(plan) < self.limits).sum())

    def everywhere(self, holds: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Whether something holds at every point of each PPF. Points are on the last axis."""
        if len(self.first_points) == len(self.ppfs):
            return holds
        return np.logical_and.reduceat(holds, self.first_points, axis=-1)

    @cached_property
    def first_points(self) -> NDArray[np.intp]:
        return np.unique(self.ppfs, return_index=True)[1]

    @cached_property
    def loudest_points(self) -> NDArray[np.bool_]:
        """Marks each PPF's loudest point today."""
        loudest = np.zeros(len(self.ppfs), dtype=bool)
        loudest[np.lexsort((-self.energy.sum(axis=1), self.ppfs))[self.first_points]] = True
        return loudest

    def reduction_db(self, plan: Plan) -> float:
        """The sum over every PPF."""
        return float((self.levels_db(self.untreated) - self.levels_db(plan)).sum())

    def cost(self, plan: Plan) -> float:
        walls = sum(barrier.costs[option] for barrier, option in zip(self.barriers, plan.barriers, strict=True))
        return float(self.costs[np.arange(len(plan.surfaces)), plan.surfaces].sum() + walls)

    def only(self, points: NDArray[np.bool_]) -> "Problem":
        barriers = tuple(BarrierChoice(barrier.costs, barrier.savings[:, points]) for barrier in self.barriers)
        return replace(
            self, energy=self.energy[points], limits=self.limits[points], ppfs=self.ppfs[points], barriers=barriers
        )

    def runs(self, surfaces: Sequence[int]) -> Iterator[tuple[range, int]]:
        """Each unbroken run of one new surface, and its option."""
        start = 0
        for (_, option), members in groupby(zip(self.roads.tolist(), surfaces, strict=True)):
            end = start + len(list(members))
            if option:
                yield range(start, end), option
            start = end

    def is_practical(self, surfaces: Sequence[int]) -> bool:
        shortest = self.shortest_runs
        return all(0 < len(shortest[run.start] or ()) <= len(run) for run, _ in self.runs(surfaces))

    @cached_property
    def untreated(self) -> Plan:
        return Plan((0,) * len(self.lengths_m), (0,) * len(self.barriers))

    @cached_property
    def shortest_runs(self) -> list[range | None]:
        """For each stretch, the shortest practical run of new surface that starts there; None if there is none.

        A road that is shorter than the minimum may be treated whole.
        """
        runs: list[range | None] = []
        for start, road in enumerate(self.roads):
            end, length_m = start + 1, self.lengths_m[start] + _LENGTH_SLACK_M
            while length_m < self.minimum_length_m and end < len(self.roads) and self.roads[end] == road:
                end, length_m = end + 1, length_m + self.lengths_m[end]
            runs.append(range(start, end) if length_m >= self.minimum_length_m or not self.joins(start) else None)
        return runs

    def joins(self, stretch: int) -> bool:
        """Whether this stretch carries on from the one before."""
        return stretch > 0 and self.roads[stretch] == self.roads[stretch - 1]
