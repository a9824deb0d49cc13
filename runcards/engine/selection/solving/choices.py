"""Deciding the places that depend on who can go: "1M else 1A with 1E", and "1SQ within 11 min"."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from runcards.engine.requirements import Requirements, one_by_one
from runcards.engine.resources import Catalog, Requirement
from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.selection.solving.problem import Fit, Need, Problem, build_problem
from runcards.engine.selection.solving.solve import Solution, solve


@dataclass(frozen=True, slots=True)
class Trial:
    """The card solved with one choice in its place."""

    parts: Requirements
    problem: Problem
    solution: Solution
    # Where the choice's places stand on the card.
    positions: range

    @property
    def needs(self) -> list[Need]:
        """Return the needs that the choice's places are part of."""
        return [need for need in self.problem.needs if not set(need.positions).isdisjoint(self.positions)]

    @property
    def is_whole(self) -> bool:
        """Return whether each of the choice's places has just what it asks for, and no substitute."""
        places = self.solution.places
        for need in self.needs:
            for index, position in enumerate(need.positions):
                if position not in self.positions:
                    continue
                if need.equipment:
                    is_met = index < len(self.solution.met_by[need])
                else:
                    is_met = position in places and need.fits[places[position]] <= Fit.MEMBER
                if not is_met or self._takes_a_sooner_unit(need, position):
                    return False
        return True

    def _takes_a_sooner_unit(self, need: Need, position: int) -> bool:
        """Return whether a place with a time limit is filled only because an earlier place took the late unit."""
        places = self.solution.places
        for earlier, rank in places.items() if need.late else ():
            fits = self.solution.seats[rank].fits
            if earlier < position and rank in need.late and fits.get(places[position], Fit.STAND_IN) <= fits[rank]:
                return True
        return False


@dataclass(slots=True)
class Decision:
    """What became of one place that has choices or a time limit."""

    place: Requirement
    # What stands on the card for it. Empty for a place that no unit can reach in time.
    parts: Requirements
    # Which choice that is, from 0.
    index: int = 0
    # The choices that were tried ahead of it and could not be filled.
    passed: list[Trial] = field(default_factory=list)


def is_conditional(place: Requirement) -> bool:
    """Return whether what the place asks for depends on who can go."""
    return bool(place.choices or place.qualifiers.within_seconds) and not place.optional


def decide(
    requirements: Sequence[Requirement], fleet: CandidateIndex, catalog: Catalog
) -> tuple[Requirements, list[Decision]]:
    """Return the card's places, in order, with each conditional one decided, and those decisions.

    They are decided in card order. Each takes its first choice that can be filled whole and costs no other place its
    unit. Failing that, a choice may take the unit of a later place. Failing that, the first choice is the shortfall,
    unless every choice has a time limit.
    """
    places = [place for place in one_by_one(requirements) if not place.optional]
    card: list[Requirements] = [() if is_conditional(place) else (place,) for place in places]
    decisions = []
    for slot, place in enumerate(places):
        if is_conditional(place):
            decisions.append(_decide(place, card, slot, fleet, catalog))
            card[slot] = decisions[-1].parts
    return tuple(part for parts in card for part in parts), decisions


def _decide(
    place: Requirement, card: list[Requirements], slot: int, fleet: CandidateIndex, catalog: Catalog
) -> Decision:
    def tried(choice: Requirements) -> Trial:
        before = [part for parts in card[:slot] for part in parts]
        after = [part for parts in card[slot + 1 :] for part in parts]
        parts = tuple(one_by_one(choice))
        problem = build_problem([*before, *parts, *after], fleet, catalog)
        return Trial(parts, problem, solve(problem), range(len(before), len(before) + len(parts)))

    without = _flaws(tried(()))
    trials = []
    for index, choice in enumerate(place.choices or [(place,)]):
        trials.append(tried(choice))
        if trials[-1].is_whole and _flaws(trials[-1]) <= without:
            return Decision(place, trials[-1].parts, index, trials[:-1])
    if all(part.qualifiers.within_seconds for part in place.parts):
        return Decision(place, (), 0, trials)
    for index, trial in enumerate(trials):
        if trial.is_whole and _earlier_places_filled(trial) >= _earlier_places_filled(tried(())):
            return Decision(place, trial.parts, index, trials[:index])
    return Decision(place, trials[0].parts, 0, trials[1:])


def _flaws(trial: Trial) -> tuple[int, int]:
    """Return how many of the card's places are short, and how many have a substitute."""
    needs = [need for need in trial.problem.needs if need.resources]
    short = sum(need.count - len(trial.solution.met_by[need]) for need in needs)
    return short, sum(need.fits[rank] > Fit.MEMBER for rank, need in trial.solution.seats.items())


def _earlier_places_filled(trial: Trial) -> int:
    return sum(position < trial.positions.start for position in trial.solution.places)
