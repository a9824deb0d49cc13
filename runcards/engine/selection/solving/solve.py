"""The order of choosing: ordinary places, companions, equipment, then everything else."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations

from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.selection.solving.companions import match_companions
from runcards.engine.selection.solving.everything import all_that_can_go
from runcards.engine.selection.solving.matching import Seats, fit_score, match
from runcards.engine.selection.solving.problem import Need, Problem
from runcards.engine.selection.solving.sharing import best_within_limits
from runcards.engine.selection.solving.turns import are_from_different_houses, taken_in_turn


@dataclass(slots=True)
class Solution:
    """The units that go, by rank, and what each goes for."""

    # The place that each unit was sent for.
    seats: Seats = field(default_factory=dict)
    # Companies that fill no place, each with the companion that it goes for.
    escorts: dict[int, int] = field(default_factory=dict)
    # The units that meet each need. One unit can meet a place and any amount of equipment.
    met_by: dict[Need, list[int]] = field(default_factory=dict)

    def __contains__(self, rank: int) -> bool:
        return rank in self.seats or rank in self.escorts

    @property
    def sent(self) -> list[int]:
        return sorted([*self.seats, *self.escorts])

    @property
    def places(self) -> dict[int, int]:
        """Return the unit in each place that has one, by the place's position on the card. Equipment is left out."""
        places: dict[int, int] = {}
        for need, ranks in self.met_by.items():
            if need.resources and not need.equipment:
                due = sorted(ranks, key=lambda rank: (need.fits[rank], need.preference(rank)))
                places |= dict(zip(need.positions, due, strict=False))
        return places

    def send(self, seats: Seats, fleet: CandidateIndex) -> None:
        """Add these units, and as an escort the company of any companion among them that is not going already."""
        self.seats |= seats
        for rank in sorted(seats, key=lambda rank: seats[rank].preference(rank)):
            self.met_by[seats[rank]].append(rank)
            company = fleet.companies.get(rank)
            if company is not None and company not in self:
                self.escorts[company] = rank


def solve(problem: Problem) -> Solution:
    """Return the best units for the problem that their stations can crew."""
    fleet = problem.fleet
    counted = [need for need in problem.needs if need.resources]
    # The best answer with crews, houses and turns ignored is the best of all, if it suits them. On most calls it does.
    solution = _meet(problem, counted)
    if any(need.turns for need in counted):
        in_turn = _meet(problem, counted, taken_in_turn(fleet, counted))
        is_best = _fills_as_well(in_turn, solution) and not fleet.has_companion(in_turn.seats)
        solution = in_turn if is_best and _is_possible(fleet, in_turn) else _by_program(problem, counted)
    elif not _is_possible(fleet, solution):
        solution = _by_program(problem, counted)
    if not all(need.requirement.is_plain for need in counted):
        _sooner_units_first(fleet, solution)
    for need in problem.needs:
        if not need.resources:
            rest = all_that_can_go(fleet, _free(need, fleet, solution), solution.sent)
            solution.send(dict.fromkeys(rest, need), fleet)
    return solution


def _is_possible(fleet: CandidateIndex, solution: Solution) -> bool:
    """Return whether the stations can crew the units, and those that must come from different houses do."""
    are_apart = (are_from_different_houses(fleet, ranks) for need, ranks in solution.met_by.items() if need.is_apart)
    return all(are_apart) and not fleet.overdrawn(solution.sent)


def _fills_as_well(solution: Solution, best: Solution) -> bool:
    counts = [[len(ranks) for ranks in each.met_by.values()] for each in (solution, best)]
    return counts[0] == counts[1] and fit_score(solution.seats) == fit_score(best.seats)


def _by_program(problem: Problem, needs: list[Need]) -> Solution:
    """Return the best units within every limit. The matching seats those for which only the fit and the time count."""
    sent, seats = best_within_limits(problem, needs)
    settled = {rank: need for rank, need in seats.items() if need.turns or need.is_apart}
    unsettled = [need for need in needs if not (need.turns or need.is_apart)]
    return _meet(replace(problem, fleet=problem.fleet.only(sent)), unsettled, settled)


def _sooner_units_first(fleet: CandidateIndex, solution: Solution) -> None:
    """Swap units until, of two places for the same resource, the earlier on the card has the sooner unit."""
    while swap := next(_swaps(fleet, solution), None):
        first, second = swap
        seats = solution.seats
        seats[first], seats[second] = seats[second], seats[first]
        for new, old in (swap, swap[::-1]):
            solution.met_by[seats[new]] = sorted([*(set(solution.met_by[seats[new]]) - {old}), new])


def _swaps(fleet: CandidateIndex, solution: Solution) -> Iterator[tuple[int, int]]:
    """Yield each pair of units that are out of order, and would suit each other's places as well as their own."""
    by_position = [rank for _, rank in sorted(solution.places.items())]
    for first, second in combinations(by_position, 2):
        early, late = solution.seats[first], solution.seats[second]
        if first < second or early is late or early.turns or late.turns:
            continue
        is_like = set(early.requirement.options) == set(late.requirement.options)
        fit_as_well = early.fits.get(second) == early.fits[first] and late.fits.get(first) == late.fits[second]
        swapped = ({*solution.met_by[need]} ^ {first, second} for need in (early, late) if need.is_apart)
        if is_like and fit_as_well and all(are_from_different_houses(fleet, ranks) for ranks in swapped):
            yield first, second


def _meet(problem: Problem, needs: list[Need], settled: Seats | None = None) -> Solution:
    """Return the best units for these places and then this equipment, ignoring that units share crews.

    The `settled` units keep their places.
    """
    solution = Solution(met_by={need: [] for need in problem.needs})
    places = [need for need in needs if not need.equipment]
    if settled:
        taken = Counter(settled.values())
        left = {_rest_of(need, taken[need], settled): need for need in places if need.count > taken[need]}
        seats = settled | {rank: left[need] for rank, need in _fill_places(problem, list(left)).items()}
    else:
        seats = _fill_places(problem, places)
    solution.send(seats, problem.fleet)
    for need in needs:
        if need.equipment:
            _bring_equipment(need, problem.fleet, solution)
    return solution


def _rest_of(need: Need, taken: int, settled: Seats) -> Need:
    fits = {rank: fit for rank, fit in need.fits.items() if rank not in settled}
    return replace(need, count=need.count - taken, fits=fits)


def _fill_places(problem: Problem, needs: list[Need]) -> Seats:
    """Return the units for these places. Those that a companion can fill give way to the ordinary ones."""
    fleet = problem.fleet
    needs = sorted(needs, key=problem.breadth)
    later = [need for need in needs if fleet.has_companion(need.fits)]

    # Companions come last here. They take part only so that the ordinary places leave theirs fillable.
    size = len(fleet.units)
    free = set().union(*(need.fits for need in needs)).difference(fleet.barred)
    costs = {rank: rank + size if rank in fleet.companies else rank for rank in free}
    seats = match(problem, needs, costs)
    if not later:
        return seats
    ordinary = {rank: need for rank, need in seats.items() if need not in later}
    first = [need for need in needs if need not in later]
    while True:
        companions = match_companions(problem, later, ordinary)
        # In a place like "E or BFU" a companion can free a closer engine, which the ordinary places then take.
        closest = match(problem, first, {rank: cost for rank, cost in costs.items() if rank not in companions})
        if closest.keys() == ordinary.keys():
            return ordinary | companions
        ordinary = closest


def _bring_equipment(need: Need, fleet: CandidateIndex, solution: Solution) -> None:
    """Count the equipment on units that are going, then add the cheapest carriers until there is enough."""

    def added_cost(rank: int) -> tuple[int, int, int]:
        company = fleet.companies.get(rank)
        escort = 0 if company is None or company in solution else fleet.cost(company)
        return need.fits[rank], fleet.cost(rank) + escort, rank

    wanted = set(need.equipment)
    while True:
        carriers = [
            rank for rank in solution.sent if solution.seats.get(rank) is need or wanted & fleet.units[rank].equipment
        ]
        solution.met_by[need] = carriers[: need.count]
        if len(carriers) >= need.count:
            return
        free = _free(need, fleet, solution)
        if not free:
            return
        solution.send({min(free, key=added_cost): need}, fleet)


def _free(need: Need, fleet: CandidateIndex, solution: Solution) -> list[int]:
    """Return the units that fit the need, can go, and are not going yet."""
    return [rank for rank in need.fits if rank not in solution and rank not in fleet.barred]
