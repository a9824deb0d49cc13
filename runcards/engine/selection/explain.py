"""A solution in a dispatcher's words: why each unit goes."""

from collections import Counter
from collections.abc import Mapping

from runcards.engine.crews import Crew
from runcards.engine.names import listed
from runcards.engine.resources import Catalog, Kind, Requirement
from runcards.engine.selection.answer import Pick, Selection
from runcards.engine.selection.gaps import shortfalls, skipped
from runcards.engine.selection.ranking import Candidate
from runcards.engine.selection.reasons import absence, need_words, ordinal
from runcards.engine.selection.solving.problem import Fit, Need, Problem
from runcards.engine.selection.solving.solve import Solution


def explain(problem: Problem, solution: Solution, *, fire_related: bool, dues: Mapping[str, int]) -> Selection:
    picks = _picks(problem, solution, fire_related, Counter(dues) | _places_held(problem, solution))
    surplus = problem.roster.codes(rank for rank in sorted(problem.roster.assigned) if rank not in solution)
    filled = tuple((need.requirement, tuple(problem.roster.codes(ranks))) for need, ranks in solution.met_by.items())
    return Selection(picks, shortfalls(problem, solution), skipped(problem, solution), tuple(surplus), filled)


def _places_held(problem: Problem, solution: Solution) -> Counter[str]:
    """An engine sent as a fire company is the first-due engine once the card asks for engines."""
    roster = problem.roster
    held = ((rank, need) for rank, need in solution.seats.items() if rank in roster.assigned)
    return Counter(due_among(need.requirement, roster.units[rank].type, problem.catalog) for rank, need in held)


def _picks(problem: Problem, solution: Solution, fire_related: bool, dues: Counter[str]) -> tuple[Pick, ...]:
    crews: dict[str, Crew] = {}
    for pool, ranks in problem.roster.by_pool(solution.sent).items():
        crews |= pool.riding(problem.roster.codes(ranks))
    equipment = [(code, solution.met_by[need]) for need in problem.needs for code in need.equipment]
    picks = []
    for rank in solution.sent:
        if rank in problem.roster.assigned:
            continue
        candidate = problem.roster.candidates[rank]
        unit = candidate.unit
        need = solution.seats.get(rank)
        kind = due_among(need.requirement, unit.type, problem.catalog) if need else unit.type
        due = dues[kind] = dues[kind] + 1
        carries = tuple({code: None for code, ranks in equipment if rank in ranks and code in unit.equipment})

        if need:
            reason = _purpose(problem, solution, need, rank, due)
        else:
            reason = f"Goes with {problem.roster.units[solution.escorts[rank]].code}, which never goes without it"
        reason += f"; {_ranking(candidate)}."
        if carries:
            reason += f" Carries the {listed(problem.catalog[code].name for code in carries)}."
        if unit.companion:
            reason += f" Goes with {unit.companion}."
        if unit.agency:
            agency = problem.catalog[unit.agency].name if unit.agency in problem.catalog else unit.agency
            reason += f" Outside aid: request from {agency}."
        crew = crews.get(unit.code, Crew(None))
        if ems_only := crew.ems_only and fire_related:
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
        )
        picks.append(pick)
    return tuple(picks)


def due_among(place: Requirement, own_type: str, catalog: Catalog) -> str:
    """The places among which a pick counts as first due, second due and so on."""
    if place.stands_for:
        return "|".join(place.stands_for)
    if catalog.are_all(Kind.UNIT, place.options):
        types = [code for named in place.options for code in catalog[named].types]
        return types[0] if types and own_type not in types else own_type
    return place.resource


def _purpose(problem: Problem, solution: Solution, need: Need, rank: int, due: int) -> str:
    fit = need.fits[rank]
    if not need.resources:
        return "The card calls for every available unit"
    if fit is Fit.NAMED:
        return "Named on the card"
    wanted = need_words(problem, need)
    if fit is Fit.MEMBER:
        return f"Sent for the {wanted}" if need.equipment else f"{ordinal(due)} due {wanted}"
    if need.named:
        return f"Substitute: {listed(absence(problem, solution, need, resource.code) for resource in need.named)}"
    return f"Substitute: no other {wanted} can go"


def _ranking(candidate: Candidate) -> str:
    ranked = f"ranked by {candidate.basis.words}"
    if candidate.eta_seconds is None:
        return ranked
    minutes, seconds = divmod(candidate.eta_seconds, 60)
    back = ", after its drive back from where it was last seen" if candidate.returning else ""
    return f"{minutes} min {seconds} s away, {ranked}{back}"
