"""Traces cost against PPFs protected by Pareto local search.

On hundreds of PPFs the solver finds a good plan for one budget in seconds but cannot prove it best, and a curve needs
many budgets. This search covers them all at once, starting from the solver's plans.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from surfaces.methods.treatment.problem import Plan, Problem

# Counted in PPFs × changes tried rather than in seconds, so that the curve is the same on any machine.
_WORK_LIMIT = 4e8
_LEAST_STEPS = 400
_EXTRA_STRETCHES = 3


class Frontier:
    """For each number of PPFs, the cheapest plan found that protects at least that many."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._costs = np.full(len(problem.first_points) + 1, np.inf)
        self._plans: list[Plan | None] = [None] * len(self._costs)
        self._waiting: deque[tuple[int, Plan]] = deque()
        self._spans = _spans(problem)
        self._screened = lru_cache(32)(self._screened_energy)
        # An option that is not allowed costs more than any real plan, and sums of it stay finite.
        self._prices = np.nan_to_num(problem.costs, posinf=1e13)
        self.offer(problem.untreated)

    @property
    def plans(self) -> list[Plan]:
        """Cheapest first; each protects more than the last."""
        return [plan for plan in dict.fromkeys(self._plans) if plan]

    def within(self, budget: float) -> Plan:
        return [plan for plan in self.plans if self.problem.cost(plan) <= budget][-1]

    def offer(self, plan: Plan) -> None:
        count, cost = self.problem.protected(plan), self.problem.cost(plan)
        if cost < self._costs[count]:
            for fewer in np.flatnonzero(self._costs[: count + 1] >= cost):
                self._costs[fewer], self._plans[fewer] = cost, plan
            self._waiting.append((count, plan))

    def explore(self, seeds: Iterable[Plan] = ()) -> None:
        for seed in seeds:
            self.offer(seed)
        work_a_step = len(self._costs) * len(self._spans) * self._prices.shape[1]
        steps = max(_LEAST_STEPS, int(_WORK_LIMIT / work_a_step))
        while self._waiting and steps:
            count, plan = self._waiting.popleft()
            if self._plans[count] is plan:
                self._try_barriers(plan)
                self._try_surfaces(plan)
                steps -= 1

    def _try_barriers(self, plan: Plan) -> None:
        problem = self.problem
        gains = problem.gains[np.arange(len(plan.surfaces)), plan.surfaces]
        headroom, cost = problem.limits - problem.received(plan), problem.cost(plan)
        for index, (barrier, built) in enumerate(zip(problem.barriers, plan.barriers, strict=True)):
            saved = barrier.savings @ gains
            counts = problem.everywhere(saved[built] - saved < headroom).sum(axis=1)
            for option in np.flatnonzero(cost + barrier.costs - barrier.costs[built] < self._costs[counts]).tolist():
                self.offer(replace(plan, barriers=(*plan.barriers[:index], option, *plan.barriers[index + 1 :])))

    def _try_surfaces(self, plan: Plan) -> None:
        """Lay each option over each short span, and over each run that the plan already has."""
        problem, stretches = self.problem, np.arange(len(plan.surfaces))
        runs = [(run.start, run.stop) for run, _ in problem.runs(plan.surfaces)]
        starts, ends = np.concatenate([self._spans, np.array(runs, dtype=int).reshape(-1, 2)]).T
        energy, gains = self._screened(plan.barriers), problem.gains[stretches, plan.surfaces]
        headroom = (problem.limits - gains @ energy).astype(np.float32)
        rise = _running_total((problem.gains - gains[:, None]).astype(np.float32)[:, :, None] * energy[:, None])
        extra = _running_total(self._prices - self._prices[stretches, plan.surfaces][:, None])
        # Both are [span, option].
        counts = problem.everywhere(rise[ends] - rise[starts] < headroom).sum(axis=-1, dtype=np.int32)
        costs = problem.cost(plan) + extra[ends] - extra[starts]
        promising = np.argwhere(costs < self._costs[counts] - 0.01)
        for span, option in promising[np.argsort(costs[*promising.T], kind="stable")].tolist():
            if costs[span, option] < self._costs[counts[span, option]]:
                start, end = int(starts[span]), int(ends[span])
                surfaces = (*plan.surfaces[:start], *[option] * (end - start), *plan.surfaces[end:])
                if problem.is_practical(surfaces):
                    self.offer(replace(plan, surfaces=surfaces))

    def _screened_energy(self, barriers: tuple[int, ...]) -> NDArray[np.float32]:
        """[stretch, point]. Single precision is enough to pick changes, because `offer` checks each in full."""
        return np.ascontiguousarray(self.problem.screened(barriers).T, dtype=np.float32)


Number = TypeVar("Number", bound=np.generic)


def _running_total(values: NDArray[Number]) -> NDArray[Number]:
    total = np.zeros((len(values) + 1, *values.shape[1:]), values.dtype)
    np.cumsum(values, axis=0, out=total[1:])
    return total


def _spans(problem: Problem) -> NDArray[np.int64]:
    """(start, end) of one stretch, of the shortest practical run, and of runs a little longer than that."""
    spans = set()
    for start, run in enumerate(problem.shortest_runs):
        longer = range(run.stop, min(run.stop + _EXTRA_STRETCHES, len(problem.roads)) + 1) if run else ()
        spans |= {(start, end) for end in (start + 1, *longer) if problem.roads[end - 1] == problem.roads[start]}
    return np.array(sorted(spans))
