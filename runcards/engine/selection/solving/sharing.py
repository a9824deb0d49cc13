"""Which units go when the closest ones want the same people, come from one house, or are not next in a running order.

A station's people can cover a pumper and a ladder but not a medic and a ladder, so this is no longer a matching. It is
an integer program over shortlists.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.selection.solving.matching import Seats
from runcards.engine.selection.solving.problem import Fit, Need, Problem
from runcards.engine.selection.solving.program import Program, Terms, earliest_first


def crewable_units(problem: Problem, needs: list[Need]) -> set[int]:
    """Return the best units for these places and this equipment, among all the sets that the stations can crew."""
    return best_within_limits(problem, needs)[0]


def best_within_limits(problem: Problem, needs: list[Need]) -> tuple[set[int], Seats]:
    """Return the best units that the stations can crew, and the place that the program gave each that has one.

    For example, a card asks for an engine and a medic. Station 1 is closest for both, but has people for only one. The
    program has a variable for each of E1, M1, E2 and M2, and a limit that keeps E1 and M1 from both going. Of the
    answers that fill both places it takes the least total time: E1 with M2, or M1 with E2. With no other station, it
    sends E1, whose place is the earlier.
    """
    fleet = problem.fleet
    runs = _runs(needs)
    program = _CrewProgram(fleet, runs)
    places = (need for need in needs if not need.equipment)
    fillable = sum(min(need.count, len(need.fits.keys() - fleet.barred.keys())) for need in places)
    # The card's order takes more solving, and matters only when some place stays short.
    by_card_order = any(need.turns for need in needs)
    while True:
        sent, seats = program.best(by_card_order=by_card_order)
        # A pool's limits are only head counts. Clashes over a qualification are ruled out as they turn up.
        if overdrawn := fleet.overdrawn(sent):
            for ranks in overdrawn:
                program.keep_apart(_clash(fleet, ranks))
        elif by_card_order or len(seats) == fillable:
            return sent, {rank: runs[run] for rank, run in seats.items()}
        else:
            by_card_order = True


def _runs(needs: list[Need]) -> dict[Need, Need]:
    """Return a need for each run of like places that stand side by side, in card order, with the need it is part of."""
    places = sorted(((position, need) for need in needs for position in need.positions), key=lambda place: place[0])
    runs = {}
    for need, run in groupby(places, key=lambda place: place[1]):
        if not need.equipment:
            runs[replace(need, count=len(list(run)))] = need
    return runs | {need: need for need in needs if need.equipment}


class _CrewProgram:
    """The integer program for one card: which of the shortlisted units go, and which need each meets."""

    def __init__(self, fleet: CandidateIndex, runs: Mapping[Need, Need]) -> None:
        self.fleet = fleet
        self.runs = runs
        needs = list(runs)
        self.program = Program()
        places = sum(need.count for need in needs)
        shortlists = {need: _shortlist(fleet, need, places) for need in needs}
        ranks = sorted(_without_spares(fleet, needs, fleet.with_companies(set().union(*shortlists.values()))))
        # The program's variables: whether a unit goes, and whether it meets a need.
        self.goes = {rank: self.program.variable() for rank in ranks}
        self.meets = {
            (need, rank): self.program.variable()
            for need in needs
            for rank in ranks
            if rank in shortlists[need] or self._carries(need, rank)
        }
        self._limit_places(needs)
        self._limit_crews()
        self._limit_houses()

    def best(self, *, by_card_order: bool) -> tuple[set[int], Seats]:
        """Return the ranks of the best units within the limits so far, and the run of places that each is in."""
        chosen = self.program.minimise(list(self._objectives(by_card_order)), tie_break=list(self.goes.values()))
        met = (pair for pair, variable in self.meets.items() if variable in chosen)
        seats = {rank: need for need, rank in met if not need.equipment}
        return {rank for rank, variable in self.goes.items() if variable in chosen}, seats

    def keep_apart(self, ranks: Collection[int]) -> None:
        """Rule out every answer that sends all of these units."""
        self.program.at_most({self.goes[rank]: 1 for rank in ranks}, len(ranks) - 1)

    def _carries(self, need: Need, rank: int) -> bool:
        return not self.fleet.units[rank].equipment.isdisjoint(need.equipment)

    def _limit_places(self, needs: list[Need]) -> None:
        """Require that a unit takes at most one place, carries any amount of equipment, and goes only for a purpose."""
        at_most = self.program.at_most
        met_by: dict[Need, Terms] = {need: {} for need in needs}
        seats: defaultdict[int, Terms] = defaultdict(dict)
        purposes: defaultdict[int, Terms] = defaultdict(dict)
        for (need, rank), variable in self.meets.items():
            met_by[need][variable] = 1
            if self._carries(need, rank):
                at_most({variable: 1, self.goes[rank]: -1}, 0)
            else:
                seats[rank][variable] = 1
            if rank in need.fits:
                purposes[rank][variable] = -1
        for companion in self.goes:
            company = self.fleet.companies.get(companion)
            if company is not None:
                at_most({self.goes[companion]: 1, self.goes[company]: -1}, 0)
                purposes[company][self.goes[companion]] = -1
        for need, terms in met_by.items():
            at_most(terms, need.count)
        for rank, variable in self.goes.items():
            at_most(seats[rank] | {variable: -1}, 0)
            at_most(purposes[rank] | {variable: 1}, 0)

    def _limit_crews(self) -> None:
        """Require that no station sends more than its people or crews allow."""
        for pool, ranks in self.fleet.by_pool(self.goes).items():
            for takes, available in pool.limits():
                terms = {self.goes[rank]: takes.get(self.fleet.units[rank].code, 0) for rank in ranks}
                self.program.at_most(terms, available)

    def _limit_houses(self) -> None:
        """Require that no house fills two of the places that must come from different stations."""
        from_house: defaultdict[object, Terms] = defaultdict(dict)
        for (run, rank), variable in self.meets.items():
            if run.is_apart:
                from_house[self.runs[run], self.fleet.house(rank)][variable] = 1
        for terms in from_house.values():
            self.program.at_most(terms, 1)

    def _objectives(self, by_card_order: bool) -> Iterator[Terms]:
        """Yield what to minimise, the most important first.

        That is places, earlier places, equipment, named units, earlier named units, stand-ins, the running order,
        and then cost.
        """
        seats = {(need, rank): variable for (need, rank), variable in self.meets.items() if not need.equipment}
        yield dict.fromkeys(seats.values(), -1)
        for run in self.runs if by_card_order else ():
            yield {variable: -1 for (need, _), variable in seats.items() if need is run}
        yield {variable: -1 for (need, _), variable in self.meets.items() if need.equipment}
        yield {variable: -1 for (need, rank), variable in seats.items() if need.fits[rank] is Fit.NAMED}
        # Of two named units that want one crew, the earlier on the card gets it.
        naming = [run for run in self.runs if run.named]
        for run in naming if len(naming) > 1 else ():
            yield {seats[run, rank]: -1 for rank, fit in run.fits.items() if fit is Fit.NAMED and (run, rank) in seats}
        yield {variable: 1 for (need, rank), variable in seats.items() if need.fits[rank] is Fit.STAND_IN}
        for run in self.runs:
            yield from earliest_first([seats[run, rank] for rank in run.turns if (run, rank) in seats])
        later = {need for need in {need for need, _ in seats} if self.fleet.has_companion(need.fits)}
        ordinary = [(rank, variable) for (need, rank), variable in seats.items() if need not in later]
        if len(ordinary) < len(self.meets):
            # Companions and equipment give way to the ordinary places.
            yield {variable: -1 for _, variable in ordinary}
            yield from self._costs(ordinary)
        yield from self._costs(self.goes.items())

    def _costs(self, variables: Iterable[tuple[int, int]]) -> Iterator[Terms]:
        """Yield the three parts of `CandidateIndex.cost`, as objectives."""
        timed = [(variable, self.fleet.candidates[rank].eta_seconds, rank) for rank, variable in variables]
        yield {variable: 1 for variable, seconds, _ in timed if seconds is None}
        yield {variable: seconds for variable, seconds, _ in timed if seconds}
        yield {variable: rank + 1 for variable, _, rank in timed}


def _shortlist(fleet: CandidateIndex, need: Need, places: int) -> set[int]:
    """Return a need's best units, from as many stations as the card has places.

    The other places cannot draw on all of those stations, so no unit further down is ever worth sending.
    """
    ready = [rank for rank in need.fits if rank not in fleet.barred]

    def standing(rank: int, going: Iterable[int]) -> tuple[int, int, int]:
        return need.fits[rank], need.preference(rank)[0], sum(map(fleet.cost, going))

    sources: set[object] = set()
    for worst, rank in sorted((standing(rank, fleet.with_companies([rank])), rank) for rank in ready):
        sources.add(fleet.house(rank) if need.is_apart else fleet.pool(rank) or fleet.companies.get(rank, rank))
        if len(sources) == places:
            return {other for other in ready if standing(other, [other]) <= worst}
    return set(ready)


def _without_spares(fleet: CandidateIndex, needs: list[Need], ranks: set[int]) -> set[int]:
    """Return these units, keeping only as many of a station's interchangeable ones as it can crew."""
    kept = set(ranks)
    paired = {*fleet.companies, *fleet.companies.values()}
    for pool, own in fleet.by_pool(ranks - paired).items():
        alike: defaultdict[object, list[int]] = defaultdict(list)
        for rank in own:
            unit = fleet.units[rank]
            company = pool.companies[unit.code]
            fits = tuple((need.fits.get(rank), need.turns.get(rank)) for need in needs)
            twins = alike[company.standard, company.minimum, unit.equipment, fits, fleet.house(rank)]
            twins.append(rank)
            if not pool.allows(fleet.codes(twins)):
                kept.remove(twins.pop())
    return kept


def _clash(fleet: CandidateIndex, ranks: list[int]) -> list[int]:
    """Return a subset of these units that cannot go together, though it could with any one fewer."""
    for rank in reversed(ranks):
        rest = [other for other in ranks if other != rank]
        if fleet.overdrawn(rest):
            ranks = rest
    return ranks
