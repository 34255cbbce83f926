"""The best plan for each target, and the curve of cost against PPFs protected."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from surfaces.methods.treatment.frontier import Frontier
from surfaces.methods.treatment.problem import Floats, Plan, Problem
from surfaces.methods.treatment.programme import Programme, Solution

CURVE_POINTS = 12
_COVER_SECONDS = 60.0
# A small problem is worth solving exactly. On a large one the solver seldom beats the frontier, so it gets one try.
_SMALL_POINTS_BY_STRETCHES = 400
_SMALL_SECONDS = 5.0
_LARGE_SECONDS = 1.0
_MOST_ROUNDS = 4


class Target(StrEnum):
    ALL = "all"
    MOST_PPFS = "most-ppfs"
    MOST_BENEFIT = "most-benefit"


@dataclass(frozen=True)
class FoundPlans:
    best: Plan
    proven: bool
    curve: list[Plan]
    """Cheapest first, starting with no treatment and including the best plan."""


def search(problem: Problem, target: Target, budget: float = 0.0) -> FoundPlans:
    """PPFs that no plan can bring under their limit are left out of the target, so that the rest are still served."""
    at_stake = _at_stake(problem)
    is_small = _is_small(at_stake)
    everyone, watched = _protect_all_points(at_stake, np.full(len(at_stake.limits), is_small) | at_stake.loudest_points)
    rough = Frontier(watched)
    rough.explore([everyone.plan] if everyone.plan else [])
    if is_small:
        _improve_by_solver(rough)
    proven = everyone.proven
    if target is Target.MOST_PPFS and problem.cost(rough.plans[-1]) > budget:
        solution = protect_most(watched, budget, _SMALL_SECONDS if is_small else _LARGE_SECONDS)
        rough.explore([solution.plan] if solution.plan else [])
        proven = solution.proven and at_stake.protected(rough.within(budget)) == watched.protected(rough.within(budget))
    frontier = Frontier(at_stake)
    for plan in rough.plans:
        frontier.offer(plan)
    best = frontier.plans[-1] if target is Target.ALL else frontier.within(budget)
    if target is Target.MOST_BENEFIT:
        best, proven = most_benefit(problem.only(problem.loudest_points), budget, best), False
    return FoundPlans(best, proven, sorted({*_spread(problem, frontier.plans), best}, key=problem.cost))


def _is_small(problem: Problem) -> bool:
    return problem.energy.size <= _SMALL_POINTS_BY_STRETCHES


def _at_stake(problem: Problem) -> Problem:
    """The points that are over the limit, on PPFs that can be brought under it. No option raises a level."""
    hopeless = problem.ppfs[_least_energy(problem) >= problem.limits]
    return problem.only((problem.received(problem.untreated) >= problem.limits) & ~np.isin(problem.ppfs, hopeless))


def _protect_all_points(problem: Problem, watched: NDArray[np.bool_]) -> tuple[Solution, Problem]:
    """Most points are quieter than their PPF's loudest whatever is done, so each is watched once a plan fails it."""
    while True:
        solution = protect_all(problem.only(watched))
        missed = ~watched & (problem.received(solution.plan or problem.untreated) >= problem.limits)
        if solution.plan is None or not missed.any():
            return solution, problem.only(watched)
        watched = watched | missed


def protect_all(problem: Problem) -> Solution:
    """The cheapest plan that brings every PPF under its limit, or as many as can be."""
    if not len(problem.limits):
        return Solution(problem.untreated, proven=True)
    programme = Programme(problem)
    objective = programme.cost / max(programme.cost.max(), 1)
    solution = programme.solve(objective, programme.shares, np.ones(len(problem.limits)), seconds=_COVER_SECONDS)
    # The minimum length can put the quietest surface out of reach, and with it some of the PPFs.
    return solution if solution.plan else protect_most(problem, programme.cost.sum(), _COVER_SECONDS)


def protect_most(problem: Problem, budget: float, seconds: float) -> Solution:
    """The plan within the budget that protects the most PPFs, and the cheapest of those."""
    programme, count = Programme(problem), len(problem.first_points)
    excess = 1.001 * problem.received(problem.untreated) / problem.limits - 1
    spend = programme.cost / max(budget, 1)
    # One more variable for each PPF: at 1 it lets the PPF be over its limit, and counts against the plan.
    allowance = excess[:, None] * (problem.ppfs[:, None] == problem.ppfs[problem.first_points])
    rows = np.block([[programme.shares, -allowance], [spend, np.zeros(count)]])
    upper = np.append(np.ones(len(excess)), budget / max(budget, 1))
    return programme.solve(np.append(spend / 2, np.ones(count)), rows, upper, seconds=seconds)


def most_benefit(problem: Problem, budget: float, start: Plan) -> Plan:
    """The plan found within the budget with the most decibels of reduction, summed over the PPFs.

    Decibels are not linear in energy, so the solver is given their slope at the last plan until it settles. That can
    settle short of the best, so it is started from several directions.
    """
    programme, scale = Programme(problem), max(budget, 1)
    rows, upper = programme.cost[None] / scale, np.array([budget / scale])
    found = [start]
    # Among many PPFs no one choice moves the slope far, and further starts gain next to nothing.
    extremes, gap = (_extremes(problem), 1e-5) if _is_small(problem) else ([problem.untreated], 1e-3)
    for towards in (start, *extremes):
        for _ in range(_MOST_ROUNDS):
            slope = (1 / problem.received(towards)) @ programme.energy
            plan = programme.solve(slope, rows, upper, seconds=_SMALL_SECONDS, gap=gap).plan
            if plan is None or plan in found or problem.cost(plan) > budget:
                break
            found.append(towards := plan)
    return max(found, key=lambda plan: (problem.reduction_db(plan), -problem.cost(plan)))


def _extremes(problem: Problem) -> list[Plan]:
    """Nothing, everything, and each barrier or each third of the road alone, at its quietest."""
    quietest = np.where(np.isfinite(problem.costs), problem.gains, 1).argmin(axis=1)
    tallest = np.array([len(barrier.costs) - 1 for barrier in problem.barriers], dtype=int)
    third = np.arange(len(quietest)) * 3 // len(quietest)
    choices = [(quietest * paved, tallest * built) for paved in (0, 1) for built in (0, 1)]
    choices += [(quietest * (third == index), tallest * 0) for index in range(3)]
    choices += [(quietest * 0, alone) for alone in np.diag(tallest)]
    return list(dict.fromkeys(Plan(tuple(paved.tolist()), tuple(built.tolist())) for paved, built in choices))


def _least_energy(problem: Problem) -> Floats:
    """What each point would receive with the quietest option everywhere."""
    gains = np.where(np.isfinite(problem.costs), problem.gains, 1).min(axis=1)
    saved = sum((barrier.savings @ gains).max(axis=0) for barrier in problem.barriers)
    return problem.energy @ gains - saved


def _improve_by_solver(frontier: Frontier) -> None:
    """Walk down the curve, asking for the best plan that costs less than the last."""
    problem = frontier.problem
    budget = problem.cost(frontier.plans[-1]) - 1
    while budget > 0:
        solution = protect_most(problem, budget, _SMALL_SECONDS)
        if solution.plan is None or not solution.proven:
            return
        frontier.offer(solution.plan)
        budget = min(budget, problem.cost(solution.plan)) * (1 - 1e-5) - 1


def _spread(problem: Problem, plans: list[Plan]) -> list[Plan]:
    """At most `CURVE_POINTS` of the plans, evenly spread in cost, with the first and the last."""
    if len(plans) <= CURVE_POINTS:
        return plans
    costs = np.array([problem.cost(plan) for plan in plans])
    chosen = np.searchsorted(costs, np.linspace(0, costs[-1], CURVE_POINTS), side="right") - 1
    return [plans[index] for index in chosen]
