"""The exact matching of units to places.

Only the order of the units matters here, not their times. The sets of units that fill a card equally well are the
bases of a matroid, so the set that is best by position is also best by any cost that rises with position. That keeps
the solver's numbers small enough to be exact as floats, however long the drive.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from runcards.engine.selection.solving.problem import Fit, Need, Problem

# The place that each unit fills, by rank.
Seats = dict[int, Need]


def match(problem: Problem, needs: Sequence[Need], costs: Mapping[int, int]) -> Seats:
    """Return the place for each unit that goes: most places filled, then best fits, then least cost.

    Only the units in `costs` can go. Where some place must stay short, earlier needs are filled first.

    For example, a card asks for an engine and a ladder. The closest unit is the quint Q1, which can be either, then
    comes E2, and the only other ladder, L9, is far away. Both places want Q1 first. Giving it to the engine place would
    send L9, so the matching sends Q1 as the ladder and E2 as the engine.
    """
    places = sum(need.count for need in needs)
    shortlists = {need: _shortlist(need, costs, places) for need in needs}

    # On most calls no two places want the same unit, and each can simply have its first choice.
    wanted = [(rank, need) for need, ranks in shortlists.items() for rank in ranks[: need.count]]
    seats = dict(wanted)
    if len(seats) == len(wanted):
        return seats
    return _arrange(problem, needs, _choose(shortlists, costs))


def fit_score(seats: Seats) -> tuple[int, int, int]:
    """Return a score that is lower for more places filled, then for more named units, then for fewer stand-ins."""
    fits = [need.fits[rank] for rank, need in seats.items()]
    return -len(fits), -fits.count(Fit.NAMED), fits.count(Fit.STAND_IN)


def _shortlist(need: Need, costs: Mapping[int, int], places: int) -> list[int]:
    """Return a need's best units. The other places cannot take them all, so no unit further down is worth sending."""
    ranks = sorted(need.fits.keys() & costs.keys())
    ranks.sort(key=costs.__getitem__)
    ranks.sort(key=need.fits.__getitem__)
    return ranks[:places]


def _choose(shortlists: dict[Need, list[int]], costs: Mapping[int, int]) -> Seats:
    """Return which units go, and a place for each. Places that are left out stay short.

    It is an assignment problem with a row for each place and a column for each unit. The weights are scaled so that
    filling a place outweighs any fit, a fit any unit's position, and a position the order of the needs.
    """
    ranks = sorted(set().union(*shortlists.values()), key=lambda rank: (costs[rank], rank))
    columns = {rank: column for column, rank in enumerate(ranks)}
    rows = [need for need, shortlist in shortlists.items() for _ in shortlist[: need.count]]
    # Any improvement is a chain of moves that trades at most one unit and one place, so these steps are large enough.
    unit_step = len(shortlists)
    penalties = _penalties(len(rows), step=unit_step * len(ranks))
    filled = (len(rows) + 1) * max(penalties)

    # Zero leaves the place short.
    table = np.zeros((len(shortlists), len(ranks)))
    for order, (need, shortlist) in enumerate(shortlists.items()):
        for rank in shortlist:
            table[order, columns[rank]] = penalties[need.fits[rank]] + columns[rank] * unit_step + order - filled
    matrix = table.repeat([min(need.count, len(shortlist)) for need, shortlist in shortlists.items()], axis=0)
    return {ranks[column]: rows[row] for row, column in _assign(matrix) if matrix[row, column]}


def _arrange(problem: Problem, needs: Sequence[Need], seats: Seats) -> Seats:
    """Return the same units in the same places as a dispatcher expects: each as its own type, the closest first."""
    ranks = sorted(seats)
    rows = sorted(seats.values(), key=needs.index)
    size = len(ranks)
    second_role = size**3
    penalties = _penalties(size, step=second_role * (size + 1))

    matrix = np.full((size, size), np.inf)
    for row, need in enumerate(rows):
        types = {code for resource in need.resources for code in (resource.code, *resource.types)}
        for column, rank in enumerate(ranks):
            if rank in need.fits:
                unit = problem.fleet.units[rank]
                cost = penalties[need.fits[rank]] + (size - row) * column
                if unit.type not in types and not unit.also_serves_as.isdisjoint(types):
                    cost += second_role
                matrix[row, column] = cost
    return {ranks[column]: rows[row] for row, column in _assign(matrix)}


def _penalties(places: int, *, step: int) -> tuple[int, ...]:
    """Return the penalty for each `Fit`. One more named unit in its own place outweighs any number of stand-ins."""
    unnamed = step * (places + 1)
    return 0, unnamed, unnamed, unnamed + step


def _assign(matrix: np.ndarray) -> list[tuple[int, int]]:
    rows, columns = linear_sum_assignment(matrix)
    return list(zip(rows.tolist(), columns.tolist(), strict=True))
