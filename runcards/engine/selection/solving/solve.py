"""The order of choosing: ordinary places, companions, equipment, then everything else."""

from dataclasses import dataclass, field, replace

from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.selection.solving.companions import match_companions
from runcards.engine.selection.solving.everything import all_that_can_go
from runcards.engine.selection.solving.matching import Seats, match
from runcards.engine.selection.solving.problem import Need, Problem
from runcards.engine.selection.solving.sharing import crewable_units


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

    def send(self, seats: Seats, fleet: CandidateIndex) -> None:
        """Add these units, and as an escort the company of any companion among them that is not going already."""
        self.seats |= seats
        for rank in sorted(seats):
            self.met_by[seats[rank]].append(rank)
            company = fleet.companies.get(rank)
            if company is not None and company not in self:
                self.escorts[company] = rank


def solve(problem: Problem) -> Solution:
    """Return the best units for the problem that their stations can crew."""
    fleet = problem.fleet
    counted = [need for need in problem.needs if need.resources]
    # The best answer with crews ignored is the best of all, if it can be crewed. On most calls it can.
    solution = _meet(problem, counted)
    if fleet.overdrawn(solution.sent):
        crewable = fleet.only(crewable_units(problem, counted))
        solution = _meet(replace(problem, fleet=crewable), counted)
    for need in problem.needs:
        if not need.resources:
            rest = all_that_can_go(fleet, _free(need, fleet, solution), solution.sent)
            solution.send(dict.fromkeys(rest, need), fleet)
    return solution


def _meet(problem: Problem, needs: list[Need]) -> Solution:
    """Return the best units for these places and then this equipment, ignoring that units share crews."""
    solution = Solution(met_by={need: [] for need in problem.needs})
    solution.send(_fill_places(problem, [need for need in needs if not need.equipment]), problem.fleet)
    for need in needs:
        if need.equipment:
            _bring_equipment(need, problem.fleet, solution)
    return solution


def _fill_places(problem: Problem, needs: list[Need]) -> Seats:
    """Return the units for these places. Those that a companion can fill give way to the ordinary ones."""
    fleet = problem.fleet
    needs = sorted(needs, key=problem.breadth)
    later = [need for need in needs if fleet.has_companion(need.fits)]

    # Companions come last here. They take part only so that the ordinary places leave theirs fillable.
    size = len(fleet.units)
    costs = {rank: rank + size if rank in fleet.companies else rank for rank in range(size) if rank not in fleet.barred}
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
