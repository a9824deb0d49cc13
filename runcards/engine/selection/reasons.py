"""Phrases that picks, shortfalls and skipped units share."""

from runcards.engine.notation import resource_words
from runcards.engine.selection.solving.problem import Need, Problem
from runcards.engine.selection.solving.solve import Solution


def need_words(problem: Problem, need: Need) -> str:
    return resource_words(need.requirement.options, problem.catalog)


def absence(problem: Problem, solution: Solution, need: Need, code: str) -> str:
    """Why a unit that fits leaves one of this need's places open."""
    rank = problem.roster.ranks.get(code)
    if rank is None:
        return f"{code} is no longer in the fleet"
    if rank in problem.roster.barred:
        return f"{code} is {problem.roster.barred[rank]}"
    if rank in problem.roster.assigned and rank not in solution:
        return f"{code} is on this incident already"
    if rank not in solution:
        return f"{code} is without a crew ({crew_taken(problem, solution, rank)})"
    if rank in solution.met_by[need] or rank not in solution.seats:
        return f"{code} is already going"
    return f"{code} is needed for another place ({solution.seats[rank].requirement.resource})"


def crew_taken(problem: Problem, solution: Solution, rank: int) -> str:
    """Why its station cannot crew a unit as well as those that it sends, as a clause. Empty if it can."""
    roster = problem.roster
    pool = roster.pool(rank)
    if pool is None:
        return ""
    sent = sorted(other for code in pool.codes if (other := roster.ranks.get(code, -1)) in solution)
    sent = [other for other in sent if other not in roster.assigned]
    wanted = roster.codes(roster.with_companies([*sent, rank]))
    return "" if pool.allows(wanted) else pool.why_not(wanted, roster.codes(sent))


def ordinal(number: int) -> str:
    suffix = "th" if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{suffix}"
