"""The optimiser against trying every plan, with the arithmetic written out again here."""

import itertools

import numpy as np
import pytest

from surfaces.methods.treatment.problem import BarrierChoice, Plan, Problem
from surfaces.methods.treatment.search import Target, search

STRETCHES, POINTS = 6, 8


def small_problem(seed):
    random = np.random.default_rng(seed)
    lengths = random.uniform(40, 110, STRETCHES)
    along, back = random.uniform(0, lengths.sum(), (POINTS, 1)), random.uniform(15, 70, (POINTS, 1))
    energy = 3e8 / back * np.diff(np.arctan((np.append(0, lengths.cumsum()) - along) / back)) / np.pi
    costs = lengths[:, None] * [0, 60, 300]
    costs[random.integers(STRETCHES), 2] = np.inf
    barriers = []
    for _ in range(2):
        behind = np.outer(random.random(POINTS) < 0.5, random.random(STRETCHES) < 0.6) * random.uniform(0.3, 0.5)
        savings = np.multiply.outer([0, 0.7, 0.95], energy * behind)
        barriers.append(BarrierChoice(np.array([0, 1, 1.7]) * random.uniform(8e3, 4e4), savings))
    return Problem(
        energy=energy,
        limits=np.full(POINTS, 10 ** random.uniform(6.1, 6.6)),
        ppfs=np.array([0, 1, 2, 3, 4, 5, 6, 7] if seed % 3 else [0, 0, 1, 2, 2, 3, 4, 5]),
        gains=np.tile(10 ** (np.array([0, -3, -8]) / 10), (STRETCHES, 1)),
        costs=costs,
        lengths_m=lengths,
        roads=np.array([0, 0, 0, 0, seed % 2, seed % 2]),
        minimum_length_m=random.choice([0, 130, 180]),
        barriers=tuple(barriers),
    )


def is_long_enough(problem, surfaces):
    for (road, option), run in itertools.groupby(range(STRETCHES), lambda s: (problem.roads[s], surfaces[s])):
        needed = min(problem.minimum_length_m, problem.lengths_m[problem.roads == road].sum())
        if option and problem.lengths_m[list(run)].sum() < needed - 1e-6:
            return False
    return True


def every_plan(problem):
    """{plan: (cost, PPFs protected, decibels of reduction)}"""
    found = {}
    for surfaces in itertools.product(range(3), repeat=STRETCHES):
        paving = sum(problem.costs[s, option] for s, option in enumerate(surfaces))
        if np.isinf(paving) or not is_long_enough(problem, surfaces):
            continue
        gains = [problem.gains[s, option] for s, option in enumerate(surfaces)]
        for low, high in itertools.product(range(3), repeat=2):
            first, second = problem.barriers
            received = ((problem.energy - first.savings[low] - second.savings[high]) * gains).sum(axis=1)
            found[Plan(surfaces, (low, high))] = (
                paving + first.costs[low] + second.costs[high],
                len(set(problem.ppfs) - set(problem.ppfs[received >= problem.limits])),
                (10 * np.log10(problem.energy.sum(axis=1) / received))[problem.loudest_points].sum(),
            )
    return found


@pytest.fixture(scope="module", params=range(4))
def case(request):
    problem = small_problem(request.param)
    return problem, every_plan(problem)


def best_within(plans, budget):
    count, saving = max((count, -cost) for cost, count, _ in plans.values() if cost <= budget)
    return -saving, count


def test_protecting_everyone_matches_exhaustive_search(case):
    problem, plans = case
    outcome = search(problem, Target.ALL)
    assert plans[outcome.best][:2] == pytest.approx(best_within(plans, np.inf))
    assert outcome.proven
    for plan in outcome.curve:
        assert plans[plan][:2] == pytest.approx(best_within(plans, plans[plan][0] + 0.01))
    assert [plans[plan][0] for plan in outcome.curve][:1] == [0]


def test_most_ppfs_for_a_budget_matches_exhaustive_search(case):
    problem, plans = case
    outcome = search(problem, Target.MOST_PPFS, 45_000)
    assert plans[outcome.best][:2] == pytest.approx(best_within(plans, 45_000))
    assert outcome.proven


def test_most_benefit_for_a_budget_matches_exhaustive_search(case):
    problem, plans = case
    cost, _, reduction_db = plans[search(problem, Target.MOST_BENEFIT, 70_000).best]
    assert cost <= 70_000
    assert reduction_db == pytest.approx(max(db for cost, _, db in plans.values() if cost <= 70_000))


@pytest.mark.parametrize("target", [Target.MOST_PPFS, Target.MOST_BENEFIT])
def test_no_money_buys_nothing(target):
    problem = small_problem(1)
    assert search(problem, target, 0).best == problem.untreated
