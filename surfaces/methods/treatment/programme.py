"""The choice of treatment as a mixed-integer linear programme, solved by HiGHS.

Sound energy is linear in the choice of surface. A barrier's saving scales with the surface behind it, and each such
product of two choices has a variable of its own, tied to both, so the programme is exact.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from surfaces.methods.treatment.problem import Floats, Plan, Problem
from surfaces.methods.treatment.stray_output import without_stray_output

# The solver may overstep a limit by its tolerance; this keeps it inside. It is 0.00004 dB.
_MARGIN = 1e-5


@dataclass(frozen=True)
class Solution:
    plan: Plan | None
    proven: bool
    """Whether the solver showed that no plan is better, rather than running out of time."""


class Programme:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._width = 0
        self._rules: list[tuple[dict[int, float], float, float]] = []
        self.surfaces = self._variables(*problem.costs.shape)
        self.barriers = [self._variables(len(barrier.costs)) for barrier in problem.barriers]
        self._choices = self._width
        for options in (*self.surfaces, *self.barriers):
            self._rule(options, (), 1, 1)
        self._require_minimum_length()
        products = [self._products(index) for index in range(len(self.barriers))]
        self.cost = self._costs()
        self.energy = self._energies(products)

    def solve(self, objective: Floats, rows: Floats, upper: Floats, *, seconds: float, gap: float = 1e-6) -> Solution:
        """Minimise, subject to `rows` ≤ `upper`. Columns beyond the programme's own are further 0-or-1 variables."""
        width = len(objective)
        integrality = np.ones(width)
        integrality[self._choices : self._width] = 0
        allowed = np.ones(width)
        allowed[self.surfaces] = np.isfinite(self.problem.costs)
        with without_stray_output():
            result = milp(
                objective,
                integrality=integrality,
                bounds=Bounds(0, allowed),
                constraints=[self._structure(width), LinearConstraint(sparse.csr_array(rows), -np.inf, upper)],
                options={"time_limit": seconds, "mip_rel_gap": gap},
            )
        return Solution(None if result.x is None else self._plan(result.x), result.status == 0)

    @property
    def shares(self) -> Floats:
        """Rows that give each point's energy as a share of its limit."""
        return self.energy / self.problem.limits[:, None] * (1 + _MARGIN)

    def _variables(self, *shape: int) -> NDArray[np.int64]:
        first, self._width = self._width, self._width + int(np.prod(shape))
        return np.arange(first, self._width).reshape(shape)

    def _rule(self, added: Iterable[int], taken: Iterable[int], low: float, high: float) -> None:
        self._rules.append((dict.fromkeys(added, 1.0) | dict.fromkeys(taken, -1.0), low, high))

    def _require_minimum_length(self) -> None:
        runs = self.problem.shortest_runs
        if all(run and len(run) == 1 for run in runs):
            return
        covering: list[list[int]] = [[] for _ in runs]
        for start, run in enumerate(runs):
            for stretch in run or ():
                covering[stretch].append(start)
        for laid in self.surfaces.T[1:]:
            starts = self._variables(len(runs))
            for stretch, run in enumerate(runs):
                before = [laid[stretch - 1]] if self.problem.joins(stretch) else []
                self._rule([laid[stretch]], [*before, *([starts[stretch]] if run else [])], -np.inf, 0)
                self._rule(starts[covering[stretch]], [laid[stretch]], -np.inf, 0)

    def _products(self, index: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The stretches that a barrier screens, and its [stretch, surface option, height option] variables."""
        heights = self.barriers[index]
        stretches = np.flatnonzero(self.problem.barriers[index].savings.any(axis=(0, 1)))
        products = self._variables(len(stretches), self.surfaces.shape[1], len(heights))
        for stretch, both in zip(stretches, products, strict=True):
            for surface, row in zip(self.surfaces[stretch], both, strict=True):
                self._rule(row, [surface], 0, 0)
            for height, column in zip(heights[1:], both.T[1:], strict=True):
                self._rule(column, [height], 0, 0)
        return stretches, products

    def _costs(self) -> Floats:
        cost = np.zeros(self._width)
        cost[self.surfaces] = np.nan_to_num(self.problem.costs, posinf=0)
        for heights, barrier in zip(self.barriers, self.problem.barriers, strict=True):
            cost[heights] = barrier.costs
        return cost

    def _energies(self, products: list[tuple[NDArray[np.int64], NDArray[np.int64]]]) -> Floats:
        problem = self.problem
        energy = np.zeros((len(problem.limits), self._width))
        energy[:, self.surfaces] = problem.energy[:, :, None] * problem.gains
        for barrier, (stretches, both) in zip(problem.barriers, products, strict=True):
            energy[:, both] = -np.einsum("hps,sk->pskh", barrier.savings[:, :, stretches], problem.gains[stretches])
        return energy

    def _structure(self, width: int) -> LinearConstraint:
        terms, low, high = zip(*self._rules, strict=True)
        entries = [(row, column, value) for row, term in enumerate(terms) for column, value in term.items()]
        rows, columns, values = zip(*entries, strict=True)
        return LinearConstraint(sparse.csr_array((values, (rows, columns)), shape=(len(terms), width)), low, high)

    def _plan(self, values: Floats) -> Plan:
        return Plan(
            tuple(values[self.surfaces].argmax(axis=1).tolist()),
            tuple(int(values[heights].argmax()) for heights in self.barriers),
        )
