"""What a solution leaves out, and why: places that stay short and closer units that stay home."""

from collections.abc import Collection

from runcards.engine.names import listed
from runcards.engine.resources import Kind
from runcards.engine.selection.ranking import NOT_OFFERED
from runcards.engine.selection.reasons import absence, crew_taken, duration_words, housemate, need_words
from runcards.engine.selection.results import Shortfall, Skipped
from runcards.engine.selection.solving.problem import Fit, Need, Problem
from runcards.engine.selection.solving.solve import Solution

# A shortfall's reason accounts for this many units by name.
MAX_NAMED = 6


def shortfalls(problem: Problem, solution: Solution) -> tuple[Shortfall, ...]:
    """Return a shortfall for each need that is not fully met."""
    return tuple(
        Shortfall(
            need.requirement.resource,
            missing,
            why_short(problem, solution, need),
            need.requirement.stands_for,
            need.requirement.qualifiers,
        )
        for need in problem.needs
        if (missing := _missing(solution, need))
    )


def skipped(problem: Problem, solution: Solution) -> tuple[Skipped, ...]:
    """Return the units that stay home though they are named, outrank a pick or fit a short place, each with why."""
    fleet = problem.fleet
    reasons: dict[int, str] = {}
    for need in problem.needs:
        met_by = solution.met_by[need]
        short = _missing(solution, need)
        ahead = need.fits.keys() if short or not need.resources else _ahead_of(need, met_by)
        named = {fleet.ranks.get(resource.code) for resource in need.named}
        for rank in [rank for rank in need.fits if rank in ahead or rank in named]:
            if rank in solution or rank in reasons or rank in fleet.assigned:
                continue
            barred = fleet.barred.get(rank)
            if barred and (short or rank in named or (rank in ahead and barred != NOT_OFFERED)):
                reasons[rank] = f"{barred[0].upper()}{barred[1:]}."
            elif not barred and (rank in ahead or (rank in named and crew_taken(problem, solution, rank))):
                reasons[rank] = _why_passed_over(problem, solution, need, rank)
        if short or need.turns:
            reasons = too_late(problem, need, solution.sent) | reasons
        for rank, where in need.ruled_out.items():
            if rank not in solution and (short or rank < max(met_by)):
                reasons.setdefault(rank, f"It is {where}.")
    return tuple(Skipped(fleet.units[rank].code, reasons[rank]) for rank in sorted(reasons))


def _ahead_of(need: Need, picks: Collection[int]) -> set[int]:
    """Return the units that come before one of these in the need's running order, or with none, that are closer."""
    last_due = max(map(need.preference, picks))
    last = -1 if need.listed else max(picks)
    if not need.turns:
        return {rank for rank in need.fits if rank < last}
    return {rank for rank in need.fits if rank < last or need.preference(rank) < last_due}


def too_late(problem: Problem, need: Need, going: Collection[int]) -> dict[int, str]:
    """Return the closest free units that the need's time limit leaves home, by rank, each with why."""
    fleet = problem.fleet
    free = sorted(rank for rank in need.late if rank not in fleet.barred and rank not in going)
    limit = duration_words(need.requirement.qualifiers.within_seconds or 0).removesuffix(" 0 s")
    return {
        rank: f"{duration_words(fleet.seconds(rank) or 0)} away, and the card takes it only within {limit}."
        for rank in free[:MAX_NAMED]
    }


def _missing(solution: Solution, need: Need) -> int:
    """Return how many of the need's places have no unit."""
    if not need.resources:
        # "Everything" falls short only when nothing at all can go.
        return 0 if solution.seats else 1
    return need.count - len(solution.met_by[need])


def why_short(problem: Problem, solution: Solution, need: Need) -> str:
    """Return, as a sentence, why no further unit can fill the need."""
    if not need.resources:
        return "No unit is available."
    wanted = need_words(problem, need)
    met_by = solution.met_by[need]
    named = [resource.code for resource in need.named]
    # Units sent elsewhere come first: they are the ones that a dispatcher might reassign.
    others = sorted(need.fits.keys() - met_by, key=lambda rank: (rank not in solution, rank))
    codes = list(dict.fromkeys([*named, *(problem.fleet.units[rank].code for rank in others)]))
    ruled_out = [f"{problem.fleet.units[rank].code} is {where}" for rank, where in need.ruled_out.items()]
    if not codes and ruled_out:
        return f"No {wanted} can go: {'; '.join(ruled_out[:MAX_NAMED])}."
    if not codes and need.late:
        return f"No {'other ' if met_by else ''}{wanted} can arrive in time."
    if not codes and met_by:
        return f"The fleet has no other {wanted}."
    if not codes:
        return _why_none(need, wanted)

    causes = [absence(problem, solution, need, code) for code in codes[:MAX_NAMED]]
    if len(codes) > MAX_NAMED:
        causes.append(f"{len(codes) - MAX_NAMED} more cannot fill it either")
    causes += ruled_out[:MAX_NAMED]
    opening = "No substitute can go" if named else f"No {'other ' if met_by else ''}{wanted} can go"
    return f"{opening}: {'; '.join(causes)}."


def _why_none(need: Need, wanted: str) -> str:
    """Return the reason for a shortfall where no unit on record fits."""
    if need.equipment:
        return f"No unit in the fleet carries the {wanted}."
    if need.requirement.qualifiers.agencies or all(
        resource.outside or resource.kind is Kind.AGENCY for resource in need.resources
    ):
        return f"No outside unit is on record for this place ({wanted}): request the aid directly."
    return f"The fleet has no {wanted}."


def _why_passed_over(problem: Problem, solution: Solution, need: Need, rank: int) -> str:
    """Return why a unit that could have gone gave way to one that ranks behind it."""
    fleet = problem.fleet
    if mate := housemate(problem, solution, need, rank):
        return f"From the same house as {mate}, and the card asks for different stations."
    behind = [other for other in solution.met_by[need] if rank in _ahead_of(need, [other])]
    better = [fleet.units[other].code for other in behind if need.fits.get(other, Fit.MEMBER) < need.fits[rank]]
    if better:
        verb = "is" if len(better) == 1 else "are"
        return f"Closer, but only a substitute: {listed(better)} can go and {verb} what the card asks for."
    codes = listed(fleet.units[other].code for other in behind)
    if behind and all(need.preference(other) < need.preference(rank) for other in behind):
        return f"Closer, but a named outside unit is replaced from its own agency first: {codes} can go."
    if taken := crew_taken(problem, solution, rank):
        return f"{taken}."
    if need.equipment and all(solution.seats.get(other) is not need for other in behind):
        return f"Not needed: the {need_words(problem, need)} is already coming on {codes}."
    if rank in fleet.companies and fleet.companies[rank] not in solution:
        return f"It would take {fleet.units[rank].companion} along too; sending {codes} adds less."
    if rank in need.turns or not need.requirement.is_plain:
        return f"Sending {codes} leaves the rest of the card better filled."
    return f"Sending {codes} adds less, counting the companies that go with their companions."
