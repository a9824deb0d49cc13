"""Phrases that picks, shortfalls and skipped units share."""

from runcards.engine.notation import resource_words
from runcards.engine.selection.problem import Need, Problem
from runcards.engine.selection.solve import Solution


def need_words(problem: Problem, need: Need) -> str:
    return resource_words(need.requirement.options, problem.catalog)


def absence(problem: Problem, solution: Solution, need: Need, code: str) -> str:
    """Why a unit that fits leaves one of this need's places open."""
    rank = problem.roster.ranks.get(code)
    if rank is None:
        return f"{code} is no longer in the fleet"
    if rank in problem.roster.barred:
        return f"{code} is {problem.roster.barred[rank]}"
    if rank in solution.met_by[need] or rank not in solution.seats:
        return f"{code} is already going"
    return f"{code} is needed for another place ({solution.seats[rank].requirement.resource})"


def ordinal(number: int) -> str:
    suffix = "th" if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{suffix}"
