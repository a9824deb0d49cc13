"""Phrases that picks, shortfalls and skipped units share."""

from collections.abc import Iterable

from runcards.engine.names import listed
from runcards.engine.notation import place_words
from runcards.engine.selection.results import Shortfall
from runcards.engine.selection.solving.problem import Need, Problem
from runcards.engine.selection.solving.solve import Solution


def need_words(problem: Problem, need: Need) -> str:
    """Return what the need asks for, in English and without a count."""
    return place_words(need.requirement, problem.catalog)


def shortfall_words(shortfalls: Iterable[Shortfall]) -> str:
    """Return what is missing, as in "2 E and 1 L from NOR as RIT". Empty if nothing is."""
    return listed(map(_shortfall_words, shortfalls))


def _shortfall_words(gap: Shortfall) -> str:
    says = gap.qualifiers
    sources = listed([*says.agencies, *(f"Station {number}" for number in says.stations)], "or")
    more = {"from": sources, "carrying": listed(says.carrying), "as": says.role}
    return " ".join([f"{gap.count} {gap.resource}", *(f"{word} {value}" for word, value in more.items() if value)])


def absence(problem: Problem, solution: Solution, need: Need, code: str) -> str:
    """Return, as a clause, why a unit that fits this need does not fill its open place."""
    rank = problem.fleet.ranks.get(code)
    if rank is None:
        return f"{code} is no longer in the fleet"
    if rank in problem.fleet.barred:
        return f"{code} is {problem.fleet.barred[rank]}"
    if rank in problem.fleet.assigned and rank not in solution:
        return f"{code} is on this incident already"
    if rank not in solution and (mate := housemate(problem, solution, need, rank)):
        return f"{code} is from the same house as {mate}"
    if rank not in solution:
        return f"{code} is without a crew ({crew_taken(problem, solution, rank)})"
    if rank in solution.met_by[need] or rank not in solution.seats:
        return f"{code} is already going"
    return f"{code} is needed for another place ({solution.seats[rank].requirement.resource})"


def housemate(problem: Problem, solution: Solution, need: Need, rank: int) -> str:
    """Return the unit from this one's house that fills a need whose units must come from different ones, or ""."""
    fleet = problem.fleet
    mates = (other for other in solution.met_by[need] if need.is_apart and fleet.house(other) == fleet.house(rank))
    return next(iter(fleet.codes(mates)), "")


def duration_words(seconds: int) -> str:
    """Return "4 min 5 s"."""
    return "{} min {} s".format(*divmod(seconds, 60))


def crew_taken(problem: Problem, solution: Solution, rank: int) -> str:
    """Return, as a clause, why the unit's station cannot crew it as well as those that it sends. Empty if it can."""
    fleet = problem.fleet
    pool = fleet.pool(rank)
    if pool is None:
        return ""
    housemates = [fleet.ranks[code] for code in pool.codes if code in fleet.ranks]
    sent = sorted(other for other in housemates if other in solution and other not in fleet.assigned)
    wanted = fleet.codes(fleet.with_companies([*sent, rank]))
    return "" if pool.allows(wanted) else pool.why_not(wanted, fleet.codes(sent))
