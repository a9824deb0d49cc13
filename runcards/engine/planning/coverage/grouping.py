"""Finding the scenes that must get the same units as one that was answered.

Among scenes with the same facts, only the units' times differ. An answer holds at another scene if each unit that was
sent still beats its rivals: the units that stayed home, and fit a place that it might have been traded for. A unit that
the running order sent has no rivals. Nothing here picks a unit. Where this cannot tell, each scene is answered.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from runcards.engine.answers import Answer
from runcards.engine.calls import Call
from runcards.engine.crews import Crewing
from runcards.engine.document import Ranking
from runcards.engine.fleet import Point, Unit
from runcards.engine.requirements import at_scene
from runcards.engine.selection.line_up import LineUp
from runcards.engine.selection.ranking import UNTIMED, Basis
from runcards.engine.selection.riding import strict_rules, with_strict_rules
from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.selection.solving.problem import Problem, build_problem

# Where units leave from, and their turnout. Those of one house have one time, and so always rank in one order.
House = tuple[Point | None, int]


class Grouping:
    """Groups scenes that share their facts with `call`, whose answer is `answer`.

    `seconds` is the travel from each unit's quarters to every scene.
    """

    def __init__(
        self, crewing: Crewing, call: Call, answer: Answer, seconds: Mapping[Point, NDArray[np.float32]]
    ) -> None:
        policy, facts, card = crewing.policy, answer.facts, answer.card
        self._seconds = seconds
        self._lineup = lineup = LineUp(policy, facts.zones, crewing.units, call.at)
        places = at_scene(card.places)
        self._has_time_limit = any(part.qualifiers.within_seconds for place in places for part in place.parts)
        self._is_by_time = lineup.settings.ranking == Ranking.PROXIMITY

        pools = with_strict_rules(crewing.pools({}), strict_rules(policy, facts, card), policy, facts, crewing.units)
        fleet = lineup.index(places, {}, None, None, card.automatic_aid, pools)
        first_choices = [
            replace(part, count=part.count * place.count) if place.choices else part
            for place in places
            if not place.optional
            for part in (place.choices[0] if place.choices else [place])
        ]
        problem = build_problem(first_choices, fleet, policy.catalog)
        fits = [[rank for rank in need.fits if rank not in fleet.barred] for need in problem.needs]
        ready = {rank for ranks in fits for rank in ranks}
        self._houses = {fleet.units[rank].code: self._house(fleet.units[rank]) for rank in ready}
        self._families = _joined([set(fleet.codes(ranks)) for ranks in fits])
        self._fitting: dict[str, set[str]] = {}
        for need, ranks in zip(problem.needs, fits, strict=True):
            self._fitting.setdefault(need.requirement.resource, set()).update(fleet.codes(ranks))

        backward = replace(fleet.candidates, order=fleet.candidates.order[::-1])
        reversed_fleet = CandidateIndex(backward, card.automatic_aid, pools, {}, fleet.context)
        # These are settled by adding times up, or by a running order whose ties are broken by time.
        self._is_beyond_order = (
            fleet.has_companion(ready)
            or any(need.equipment or not need.resources for need in problem.needs)
            or _turns(problem) != _turns(build_problem(first_choices, reversed_fleet, policy.catalog))
        )
        apart = (ranks for need, ranks in zip(problem.needs, fits, strict=True) if need.is_apart)
        shares_a_house = any(len(set(map(fleet.house, ranks))) < len(ranks) for ranks in apart)
        # Sending one unit may keep another home.
        self._is_constrained = shares_a_house or bool(fleet.overdrawn(ready))

    def alike(self, answer: Answer, scene: int, others: NDArray[np.int64]) -> NDArray[np.int64]:
        """Return those of the `others` that must get the units of this answer, which is `scene`'s."""
        if self._has_time_limit:
            return others[:0]
        if not self._is_by_time:
            return others
        selection = answer.selection
        sent = {pick.unit for pick in selection.picks}
        short = {code for gap in selection.shortfalls for code in self._fitting.get(gap.resource, ())}
        could_be_short_elsewhere = any(family & short and family - sent for family in self._families)
        has_doubtful_choice = selection.decided and (
            selection.remarks or selection.shortfalls or any(pick.substitute_for for pick in selection.picks)
        )
        if self._is_beyond_order or could_be_short_elsewhere or has_doubtful_choice:
            return others[:0]
        for winner, rival in self._contests(answer, scene):
            others = others[self._arrivals(winner, others) < self._arrivals(rival, others)]
            if not len(others):
                break
        return others

    def _contests(self, answer: Answer, scene: int) -> list[tuple[House, House]]:
        """Return each pair of houses in which the first must arrive before the second, the closest contests first."""
        arrivals = {house: float(self._arrivals(house, scene)) for house in set(self._houses.values())}
        contests = set(self._rivalries(answer))
        if not self._is_constrained:
            # A rival that was sooner here, and still stayed home, could not have been traded for that unit.
            contests = {(winner, rival) for winner, rival in contests if arrivals[winner] <= arrivals[rival]}
        return sorted(contests, key=lambda pair: min(arrivals[pair[1]], UNTIMED) - min(arrivals[pair[0]], UNTIMED))

    def _rivalries(self, answer: Answer) -> Iterator[tuple[House, House]]:
        picks = answer.selection.picks
        sent = {pick.unit for pick in picks}
        by_time = {pick.unit for pick in picks if pick.basis is not Basis.RUNNING_ORDER}
        for family in self._families:
            rivals = {self._houses[code] for code in family - sent}
            for winner in {self._houses[code] for code in family & by_time}:
                yield from ((winner, rival) for rival in rivals - {winner})

    def _house(self, unit: Unit) -> House:
        if unit.quarters is None:
            return None, 0
        turnouts = self._lineup.turnouts
        own = turnouts.of(unit) if turnouts else None
        return unit.quarters, self._lineup.settings.turnout_seconds if own is None else own

    def _arrivals(self, house: House, scenes: NDArray[np.int64] | int) -> NDArray[np.float32]:
        """Return the house's times, in the order of the ranking: those known, then none, then no way through."""
        quarters, turnout = house
        if quarters is None:
            return np.full(np.shape(scenes), UNTIMED, dtype=np.float32)
        return self._seconds[quarters][scenes] + np.float32(turnout)


def _turns(problem: Problem) -> list[list[str]]:
    """Return each need's units that go ahead of closer ones, in turn."""
    return [problem.fleet.codes(need.turns) for need in problem.needs]


def _joined(sets: list[set[str]]) -> list[set[str]]:
    """Return the sets with those that overlap joined: {E1, Q1}, {Q1, L2} and {M1} give {E1, Q1, L2} and {M1}."""
    joined: list[set[str]] = []
    for codes in sets:
        overlapping = [other for other in joined if other & codes]
        joined = [*(other for other in joined if not other & codes), codes.union(*overlapping)]
    return joined
