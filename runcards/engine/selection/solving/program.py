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
    """An integer program whose variables are each 0 or 1. Choosing none of them must be within every limit.

    For example, a station has 4 people, its engine needs 3 and its medic 2, and the medic is the closer:

        program = Program()
        engine, medic = program.variable(), program.variable()
        program.at_most({engine: 3, medic: 2}, 4)
        most_units, least_time = {engine: -1, medic: -1}, {engine: 300, medic: 240}
        program.minimise([most_units, least_time], tie_break=[engine, medic])  # {medic}

    The first objective finds that only one unit can go. That becomes a limit, within which the second picks the medic.
    """

    def __init__(self) -> None:
        self._size = 0
        self._limits: list[tuple[Terms, int]] = []

    def variable(self) -> int:
        """Add a variable, and return its number."""
        self._size += 1
        return self._size - 1

    def at_most(self, terms: Terms, limit: int) -> None:
        """Require that the weights of the chosen variables add up to no more than `limit`."""
        if sum(weight for weight in terms.values() if weight > 0) > limit:
            self._limits.append((terms, limit))

    def minimise(self, objectives: Sequence[Terms], *, tie_break: Sequence[int]) -> set[int]:
        """Return the variables to choose, making each objective least in turn.

        Of equal answers, it returns the one that has the earliest `tie_break` variable on which they differ. The
        objectives must leave no tie between a set of `tie_break` variables and a larger one that holds it.
        """
        if not self._size:
            return set()
        limits = list(self._limits)

        def solve_and_hold(objective: Terms) -> set[int]:
            """Solve for this objective, and keep every later answer as good by it."""
            chosen = self._solve(objective, limits)
            limits.append((objective, sum(objective.get(variable, 0) for variable in chosen)))
            return chosen

        chosen: set[int] = set()
        for objective in _merged(objectives):
            chosen = solve_and_hold(objective)
        for objective in earliest_first(tie_break):
            ours = chosen.intersection(tie_break)
            # If no equally good answer can do without one of these, there is no tie left to break.
            if ours <= self._solve(dict.fromkeys(ours, 1), limits):
                break
            chosen = solve_and_hold(objective)
        return chosen

    def _solve(self, objective: Terms, limits: Sequence[tuple[Terms, int]]) -> set[int]:
        costs = np.zeros(self._size)
        costs[list(objective)] = list(objective.values())
        entries = [(weight, row, column) for row, (terms, _) in enumerate(limits) for column, weight in terms.items()]
        weights, rows, columns = np.array(entries, dtype=np.int32).T
        matrix = coo_array((weights.astype(float), (rows, columns)), shape=(len(limits), self._size))
        program = {"bounds": Bounds(0, 1), "constraints": LinearConstraint(matrix, ub=[limit for _, limit in limits])}
        # Allowing fractions is much quicker, and usually gives whole numbers anyway.
        result = milp(costs, **program)
        if not result.success or np.abs(result.x - result.x.round()).max() > 1e-9:
            result = milp(costs, integrality=np.ones(self._size), options={"mip_rel_gap": 0}, **program)
        if not result.success:
            raise ArithmeticError(f"The solver could not share out the crews: {result.message}")
        return set(np.flatnonzero(result.x > 0.5).tolist())


def earliest_first(variables: Sequence[int]) -> Iterator[Terms]:
    """Yield the objectives that prefer each of these variables to all those after it together."""
    for start in range(0, len(variables), BITS):
        block = variables[start : start + BITS]
        yield {variable: -(1 << power) for power, variable in enumerate(reversed(block))}


def _merged(objectives: Sequence[Terms]) -> Iterator[Terms]:
    """Yield the objectives with neighbours merged while their weights stay small, since each one costs a solve."""
    merged: Terms = {}
    for terms in filter(None, objectives):
        step = 1 + sum(map(abs, terms.values()))
        if step * max(map(abs, merged.values()), default=0) > 1 << BITS:
            yield merged
            merged = {}
        merged = {variable: step * merged.get(variable, 0) + terms.get(variable, 0) for variable in merged | terms}
    yield merged
