"""The candidates, indexed. Throughout selection a unit is known by its rank: its position here, from 0."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace

from runcards.engine.crews import Pool
from runcards.engine.fleet import Post
from runcards.engine.resources import Kind, Requirement
from runcards.engine.selection.ranking import Candidate, RankedFleet


@dataclass(frozen=True, kw_only=True, slots=True)
class CallContext:
    """What a call's zone and its incident add to the choice of units. Units are given by code."""

    # For each type or group, the units in the order that they are due.
    running_order: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # False if the order only makes its outside units eligible.
    ranks_by_running_order: bool = True
    # Where the units that have moved up answer from.
    posts: Mapping[str, Post] = field(default_factory=dict)
    # The place that each unit on the incident holds.
    holding: Mapping[str, Requirement] = field(default_factory=dict)
    # Estimated times to arrive, where the ranking does not give them.
    estimates: Mapping[str, int | None] = field(default_factory=dict)
    # The units for which the map shows no way through.
    cut_off: frozenset[str] = frozenset()


NO_CONTEXT = CallContext()


class CandidateIndex:
    """The fleet in rank order for one call, with which units can go and whose people each draws on.

    `assigned` gives the units that are on the incident already, by code. They rank first.
    """

    def __init__(
        self,
        candidates: Sequence[Candidate] | RankedFleet,
        automatic_aid: frozenset[str],
        pools: Mapping[str, Pool],
        assigned: Mapping[str, str],
        context: CallContext = NO_CONTEXT,
    ) -> None:
        self.context = context
        # The solver takes a better rank to mean no later an arrival.
        ranked = candidates if isinstance(candidates, RankedFleet) else RankedFleet.of(candidates)
        self.candidates = ranked = _assigned_first(ranked, assigned) if assigned else ranked
        fleet = ranked.fleet
        self.units = list(map(fleet.__getitem__, ranked.order))
        # By a unit's index in the fleet.
        self._ranks = sorted(range(len(fleet)), key=ranked.order.__getitem__)
        self.ranks = dict(zip(fleet.indexes, self._ranks, strict=True))
        # Units on the incident already, each with the resource that it was sent as.
        self.assigned = {self.ranks[code]: fills for code, fills in assigned.items() if code in self.ranks}
        # Units that cannot go, and why. With a list from CAD, that is every unit that is not on it.
        unlisted = ranked.by_house[0].unavailable if ranked.by_house else ""
        self.barred = dict.fromkeys(range(len(fleet)), unlisted) if unlisted else {}
        for index, candidate in ranked.own.items():
            if candidate.unavailable:
                self.barred[self._ranks[index]] = candidate.unavailable
            else:
                self.barred.pop(self._ranks[index], None)
        for pool in pools.values():
            for code, reason in pool.barred.items():
                if code in self.ranks and code not in assigned:
                    self.barred.setdefault(self.ranks[code], reason)
        self.pools = pools
        # The company of each companion that can go.
        self.companies: dict[int, int] = {}
        # Units that go only when a card asks for outside aid.
        self.outsiders = set(map(self._ranks.__getitem__, fleet.outside))
        if self.outsiders:
            aid = (rank for agency in automatic_aid for rank in self.having(Kind.AGENCY, agency, outside=True))
            covering = (self.ranks.get(code) for code, post in context.posts.items() if post.cover)
            self.outsiders.difference_update(aid, covering, self.assigned)
        for rank in sorted(map(self._ranks.__getitem__, fleet.companions)):
            if self.units[rank].code in assigned:
                # It needs no company to stay where it is.
                self.units[rank] = replace(self.units[rank], companion="")
            elif rank not in self.barred:
                self._pair(rank, self.units[rank].companion)

    def _pair(self, companion: int, code: str) -> None:
        """Record the company that a companion goes with, or bar the companion if that company cannot take it."""
        if reason := self._why_not_with(companion, code):
            self.barred[companion] = f"unable to go without {code}, which is {reason}"
        else:
            self.companies[companion] = self.ranks[code]

    def _why_not_with(self, companion: int, code: str) -> str:
        """Return why this company cannot take the companion, worded to follow "E2 is …". Empty if it can."""
        company = self.ranks.get(code)
        if company is None:
            return "not in the fleet"
        if self.units[company].companion:
            return "itself a companion with no crew to lend"
        if company in self.assigned:
            return "on this incident already"
        if company in self.barred:
            return self.barred[company]
        station = self.pools.get(self.units[company].station)
        if station and code in station.posted:
            return "away from its station"
        pool = self.pool(company)
        if pool and not pool.allows(self.codes([company, companion])):
            return "too short of people to lend one"
        return ""

    def only(self, ranks: Collection[int]) -> "CandidateIndex":
        """Return a copy in which only these units can go."""
        narrowed = copy(self)
        narrowed.barred = {rank: "kept home" for rank in range(len(self.units)) if rank not in ranks}
        return narrowed

    def is_covering(self, rank: int) -> bool:
        """Return whether the unit is on a change of quarters."""
        post = self.context.posts.get(self.units[rank].code)
        return bool(post and post.cover)

    def station(self, rank: int) -> str:
        """Return the station that the unit answers from, in capitals: the one that it has moved up to, or its own."""
        unit = self.units[rank]
        post = self.context.posts.get(unit.code)
        return (post.station if post and post.station else unit.station).upper()

    def house(self, rank: int) -> tuple[str, str]:
        """Return a key that is equal for units that answer from one station, or belong to one outside agency."""
        unit = self.units[rank]
        return (self.station(rank), "") if self.station(rank) else ("", unit.agency or unit.code)

    def seconds(self, rank: int) -> int | None:
        """Return how soon the unit could arrive, however it is ranked. None if that is unknown."""
        seconds = self.candidates.seconds(rank)
        return self.context.estimates.get(self.units[rank].code) if seconds is None else seconds

    def codes(self, ranks: Iterable[int]) -> list[str]:
        return [self.units[rank].code for rank in ranks]

    def with_companies(self, ranks: Collection[int]) -> set[int]:
        """Return these units, and the company of each companion among them."""
        return {*ranks, *(self.companies[rank] for rank in ranks if rank in self.companies)}

    def has_companion(self, ranks: Iterable[int]) -> bool:
        return not self.companies.keys().isdisjoint(ranks)

    def pool(self, rank: int) -> Pool | None:
        """Return the pool that crews the unit. None for an outside unit, or one that has its people aboard."""
        unit = self.units[self.companies.get(rank, rank)]
        pool = self.pools.get(unit.station)
        if not pool or unit.code not in pool.companies or rank in self.assigned:
            return None
        return None if pool.shared and unit.code in pool.posted else pool

    def is_on_request(self, rank: int) -> bool:
        """Return whether the unit goes only when it is asked for, and so is no part of ALL."""
        unit = self.units[rank]
        pool = self.pools.get(unit.station)
        return bool(pool and unit.code in pool.companies and pool.companies[unit.code].standard.on_request)

    def by_pool(self, ranks: Iterable[int]) -> dict[Pool, list[int]]:
        """Return these units grouped by the pool that crews them, leaving out those that need none."""
        drawn: dict[Pool, list[int]] = {}
        for rank in sorted(ranks):
            if pool := self.pool(rank):
                drawn.setdefault(pool, []).append(rank)
        return drawn

    def overdrawn(self, ranks: Collection[int]) -> list[list[int]]:
        """Return each station's share of these units and their companies, where it cannot crew them all."""
        drawn = self.by_pool(self.with_companies(ranks))
        return [own for pool, own in drawn.items() if not pool.allows(self.codes(own))]

    def having(self, kind: Kind, code: str, *, outside: bool) -> list[int]:
        """Return the units of a type or an agency, or that carry some equipment.

        Outside units that are not automatic aid are included only with `outside`.
        """
        ranks = set(map(self._ranks.__getitem__, self.candidates.fleet.having.get((kind.value, code), ())))
        return sorted(ranks if outside else ranks - self.outsiders)

    def cost(self, rank: int) -> int:
        """Return one exact number whose sums compare by units without a time, then total time, then total rank.

        The three are packed so far apart that no sum carries from one into the next: the unit of rank 2 that is 300
        seconds away costs `(300 << 48) + 3`.
        """
        seconds = self.candidates.seconds(rank)
        return (1 << 128 if seconds is None else seconds << 48) + rank + 1


def _assigned_first(ranked: RankedFleet, assigned: Mapping[str, str]) -> RankedFleet:
    """Return the ranking with the units on the incident first. They take no time to arrive."""
    ranks = sorted(ranked.order.index(ranked.fleet.indexes[code]) for code in assigned if code in ranked.fleet.indexes)
    there = {ranked.order[rank]: Candidate(ranked[rank].unit, 0, ranked[rank].basis) for rank in ranks}
    order = [*there, *(index for index in ranked.order if index not in there)]
    return replace(ranked, order=order, own=ranked.own | there)
