"""A program of yes-or-no variables with objectives in order of importance, solved by SciPy's HiGHS."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

# A whole-number weight for each variable.
Terms = dict[int, int]

# Weights up to 2 to this power stay exact within the solver's tolerances.
BITS = 16


class Program:
    """Choosing nothing must be allowed."""

    def __init__(self) -> None:
        self._size = 0
        self._limits: list[tuple[Terms, int]] = []

    def variable(self) -> int:
        self._size += 1
        return self._size - 1

    def at_most(self, terms: Terms, limit: int) -> None:
        if sum(weight for weight in terms.values() if weight > 0) > limit:
            self._limits.append((terms, limit))

    def minimise(self, objectives: Sequence[Terms], *, tie_break: Sequence[int]) -> set[int]:
        """The variables to choose. Of equal answers, the one with the earliest `tie_break` variable that differs.

        The objectives must leave no tie between a set of `tie_break` variables and a larger one that holds it.
        """
        if not self._size:
            return set()
        limits = list(self._limits)

        def settle(objective: Terms) -> set[int]:
            chosen = self._solve(objective, limits)
            limits.append((objective, sum(objective.get(variable, 0) for variable in chosen)))
            return chosen

        chosen: set[int] = set()
        for objective in _merged(objectives):
            chosen = settle(objective)
        for start in range(0, len(tie_break), BITS):
            ours = chosen.intersection(tie_break)
            if ours <= self._solve(dict.fromkeys(ours, 1), limits):
                break
            block = tie_break[start : start + BITS]
            chosen = settle({variable: -(1 << power) for power, variable in enumerate(reversed(block))})
        return chosen

    def _solve(self, objective: Terms, limits: Sequence[tuple[Terms, int]]) -> set[int]:
        costs = np.zeros(self._size)
        costs[list(objective)] = list(objective.values())
        cells = [(weight, row, column) for row, (terms, _) in enumerate(limits) for column, weight in terms.items()]
        weights, rows, columns = np.array(cells, dtype=np.int32).T
        matrix = coo_array((weights.astype(float), (rows, columns)), shape=(len(limits), self._size))
        program = {"bounds": Bounds(0, 1), "constraints": LinearConstraint(matrix, ub=[limit for _, limit in limits])}
        # Allowing fractions is much quicker, and usually gives whole numbers anyway.
        result = milp(costs, **program)
        if not result.success or np.abs(result.x - result.x.round()).max() > 1e-9:
            result = milp(costs, integrality=np.ones(self._size), options={"mip_rel_gap": 0}, **program)
        if not result.success:
            raise ArithmeticError(f"The solver could not share out the crews: {result.message}")
        return set(np.flatnonzero(result.x > 0.5).tolist())


def _merged(objectives: Sequence[Terms]) -> Iterator[Terms]:
    """Neighbouring objectives as one, while their weights stay small. Each that is left costs a solve."""
    merged: Terms = {}
    for terms in filter(None, objectives):
        step = 1 + sum(map(abs, terms.values()))
        if step * max(map(abs, merged.values()), default=0) > 1 << BITS:
            yield merged
            merged = {}
        merged = {variable: step * merged.get(variable, 0) + terms.get(variable, 0) for variable in merged | terms}
    yield merged
