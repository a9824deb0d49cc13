"""A solution in a dispatcher's words: why each unit goes."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from runcards.engine.crews import Crew
from runcards.engine.names import listed, ordinal
from runcards.engine.notation import resource_words
from runcards.engine.resources import UNQUALIFIED, Catalog, Kind, Requirement
from runcards.engine.selection.gaps import shortfalls, skipped
from runcards.engine.selection.ranking import Basis, Candidate
from runcards.engine.selection.reasons import absence, duration_words, need_words
from runcards.engine.selection.results import Pick, Selection
from runcards.engine.selection.solving.problem import Fit, Need, Problem
from runcards.engine.selection.solving.solve import Solution
from runcards.engine.streets.travel import Way


def explain(problem: Problem, solution: Solution, *, fire_related: bool, dues: Mapping[str, int]) -> Selection:
    """Return the solution as picks, shortfalls and skipped units, each with its reason.

    `dues` gives the due positions that the incident has already taken, by kind of place.
    """
    picks = _picks(problem, solution, fire_related, Counter(dues) | _places_held(problem, solution))
    surplus = problem.fleet.codes(rank for rank in sorted(problem.fleet.assigned) if rank not in solution)
    filled = tuple((need.requirement, tuple(problem.fleet.codes(ranks))) for need, ranks in solution.met_by.items())
    return Selection(picks, shortfalls(problem, solution), skipped(problem, solution), tuple(surplus), filled)


def _places_held(problem: Problem, solution: Solution) -> Counter[str]:
    """Return how many due positions of each kind the units on the incident hold.

    An engine that was sent as a fire company is the first-due engine once the card asks for engines.
    """
    fleet = problem.fleet
    held = ((rank, need) for rank, need in solution.seats.items() if rank in fleet.assigned)
    return Counter(due_among(need.requirement, fleet.units[rank].type, problem.catalog) for rank, need in held)


def _picks(problem: Problem, solution: Solution, fire_related: bool, dues: Counter[str]) -> tuple[Pick, ...]:
    """Return a pick for each unit that is newly sent, in the order that they are due, counting on from `dues`."""
    crews: dict[str, Crew] = {}
    for pool, ranks in problem.fleet.by_pool(solution.sent).items():
        crews |= pool.riding(problem.fleet.codes(ranks))
    equipment = [(code, solution.met_by[need]) for need in problem.needs for code in need.equipment]
    picks = []
    for rank in _in_due_order(problem, solution):
        if rank in problem.fleet.assigned:
            continue
        candidate = problem.fleet.candidates[rank]
        unit = candidate.unit
        need = solution.seats.get(rank)
        qualifiers = need.requirement.qualifiers if need else UNQUALIFIED
        if need and _is_by_running_order(problem, need, rank):
            candidate = replace(candidate, basis=Basis.RUNNING_ORDER)
        kind = due_among(need.requirement, unit.type, problem.catalog) if need else unit.type
        dues[kind] += 1
        due = dues[kind]
        carried = (code for code, ranks in equipment if rank in ranks and code in unit.equipment)
        carries = tuple(dict.fromkeys([*qualifiers.carrying, *carried]))

        if need:
            reason = _purpose(problem, solution, need, rank, due)
        else:
            reason = f"Goes with {problem.fleet.units[solution.escorts[rank]].code}, which never goes without it"
        is_the_only_one = need and qualifiers.agencies and len(need.fits) == 1 and candidate.basis is Basis.NONE
        reason += "." if is_the_only_one else f"; {_ranking_words(candidate)}."
        if qualifiers.role:
            reason += f" Goes as {qualifiers.role}."
        if qualifiers.response_type:
            reason += f" Responds {qualifiers.response_type}."
        if problem.fleet.is_covering(rank):
            reason += f" Answers from Station {problem.fleet.context.posts[unit.code].station}, which it covers."
        if also := [problem.catalog[code].name for code in carries if code not in qualifiers.carrying]:
            reason += f" Carries the {listed(also)}."
        if unit.companion:
            reason += f" Goes with {unit.companion}."
        if unit.agency and not problem.fleet.is_covering(rank):
            agency = problem.catalog[unit.agency].name if unit.agency in problem.catalog else unit.agency
            reason += f" Outside aid: request from {agency}."
        crew = crews.get(unit.code, Crew(None))
        ems_only = crew.ems_only and fire_related
        if ems_only:
            reason += " EMS ONLY: no firefighter is aboard."

        fills = need.requirement.resource if need else unit.type
        pick = Pick(
            unit.code,
            fills,
            due,
            candidate.eta_seconds,
            candidate.basis,
            reason,
            substitute_for=fills if need and need.fits[rank] >= Fit.SUBSTITUTE else "",
            agency=unit.agency,
            carries=carries,
            crew=crew.people,
            ems_only=ems_only,
            stands_for=need.requirement.stands_for if need else (),
            due_among=kind,
            escort=need is None,
            role=qualifiers.role,
            response_type=qualifiers.response_type,
            covers=qualifiers.covers,
            trip=candidate.trip,
        )
        picks.append(pick)
    return tuple(picks)


def _in_due_order(problem: Problem, solution: Solution) -> list[int]:
    """Return the units that go, closest first, unless the card has more to say of their order than their times have.

    That is so under a running order, for a box card whose units have no times, and for named units of one house.
    """
    fleet, seats = problem.fleet, solution.seats
    by_running_order = any(_is_by_running_order(problem, need, rank) for rank, need in seats.items())
    names_towns = any(need.requirement.qualifiers.agencies for need in problem.needs)
    all_named = all(need.fits[rank] is Fit.NAMED for rank, need in seats.items())
    if not (by_running_order or names_towns or all_named):
        return solution.sent
    times = {fleet.candidates.seconds(rank) for rank in seats if rank not in fleet.assigned}
    go_together = all_named and len(times) == len(set(map(fleet.house, seats))) == 1
    if not (by_running_order or go_together or (names_towns and times == {None})):
        return solution.sent
    placed = [rank for _, rank in sorted(solution.places.items())]
    return list(dict.fromkeys([*placed, *solution.sent]))


def _is_by_running_order(problem: Problem, need: Need, rank: int) -> bool:
    return rank in need.listed and need.fits[rank] is not Fit.NAMED


def due_among(place: Requirement, own_type: str, catalog: Catalog) -> str:
    """Return the kind of place among which a pick counts as first due, second due and so on.

    It is the place's resource, or the one that it took over. A named unit counts among its type.
    """
    if place.stands_for:
        return "|".join(place.stands_for)
    if catalog.are_all(Kind.UNIT, place.options):
        types = [code for named in place.options for code in catalog[named].types]
        return types[0] if types and own_type not in types else own_type
    return place.resource


def _purpose(problem: Problem, solution: Solution, need: Need, rank: int, due: int) -> str:
    """Return why the unit goes, such as "2nd due engine" or "Named on the card"."""
    fit = need.fits[rank]
    if not need.resources:
        return "The card calls for every available unit"
    if fit is Fit.NAMED:
        covers = need.requirement.qualifiers.covers
        return f"Named on the card to cover Station {covers}" if covers else "Named on the card"
    wanted = need_words(problem, need)
    if fit is Fit.MEMBER and need.requirement.is_cover:
        return f"The {wanted}"
    if fit is Fit.MEMBER and need.requirement.qualifiers.limit_the_units:
        kind = resource_words(need.requirement.options, problem.catalog)
        return f"{ordinal(due)} due {kind},{wanted.removeprefix(kind)}"
    if fit is Fit.MEMBER:
        return f"Sent for the {wanted}" if need.equipment else f"{ordinal(due)} due {wanted}"
    if need.named:
        return f"Substitute: {listed(absence(problem, solution, need, resource.code) for resource in need.named)}"
    return f"Substitute: no other {wanted} can go"


def _ranking_words(candidate: Candidate) -> str:
    """Return how far away the unit is and what it was ranked by, as a clause."""
    ranked = f"ranked by {candidate.basis.words}"
    trip = candidate.trip
    if candidate.eta_seconds is None:
        return "the map shows no way through for it" if trip else ranked
    way = " by road" if trip and trip.way is Way.ROAD else ""
    off_the_map = ", in a straight line for want of a street on the map" if trip and trip.is_off_the_map else ""
    back = ", after its drive back from where it was last seen" if candidate.returning else ""
    turnout = ""
    if candidate.turnout_seconds is not None:
        turnout = f" with its own turnout of {duration_words(candidate.turnout_seconds)}"
    return f"{duration_words(candidate.eta_seconds)} away{way}{turnout}, {ranked}{off_the_map}{back}"
