"""The candidates, indexed. Throughout selection a unit is known by its rank: its position here, from 0."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace

from runcards.engine.crews import Pool
from runcards.engine.fleet import Post
from runcards.engine.resources import Kind, Requirement
from runcards.engine.selection.ranking import Candidate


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


NO_CONTEXT = CallContext()


class CandidateIndex:
    """The fleet in rank order for one call, with which units can go and whose people each draws on.

    `assigned` gives the units that are on the incident already, by code. They rank first.
    """

    def __init__(
        self,
        candidates: Sequence[Candidate],
        automatic_aid: frozenset[str],
        pools: Mapping[str, Pool],
        assigned: Mapping[str, str],
        context: CallContext = NO_CONTEXT,
    ) -> None:
        self.context = context
        if assigned:
            candidates = _assigned_first(candidates, assigned)
        # The solver takes a better rank to mean no later an arrival. A stable sort leaves `rank`'s order as it is.
        self.candidates = sorted(
            candidates, key=lambda candidate: math.inf if candidate.eta_seconds is None else candidate.eta_seconds
        )
        self.units = [candidate.unit for candidate in self.candidates]
        self.ranks = {unit.code: rank for rank, unit in enumerate(self.units)}
        # Units on the incident already, each with the resource that it was sent as.
        self.assigned = {self.ranks[code]: fills for code, fills in assigned.items() if code in self.ranks}
        # Units that cannot go, and why.
        self.barred = {
            rank: candidate.unavailable for rank, candidate in enumerate(self.candidates) if candidate.unavailable
        }
        for pool in pools.values():
            for code, reason in pool.barred.items():
                if code in self.ranks and code not in assigned:
                    self.barred.setdefault(self.ranks[code], reason)
        self.pools = pools
        # The company of each companion that can go.
        self.companies: dict[int, int] = {}
        # Units that go only when a card asks for outside aid.
        self.outsiders: set[int] = set()
        self._index: defaultdict[tuple[Kind, str], list[int]] = defaultdict(list)

        for rank, unit in enumerate(self.units):
            self._index[Kind.TYPE, unit.type].append(rank)
            for code in unit.also_serves_as:
                self._index[Kind.TYPE, code].append(rank)
            for code in unit.equipment:
                self._index[Kind.EQUIPMENT, code].append(rank)
            if unit.agency:
                self._index[Kind.AGENCY, unit.agency].append(rank)
                if unit.agency not in automatic_aid and rank not in self.assigned and not self.is_covering(rank):
                    self.outsiders.add(rank)
            if unit.companion and rank not in self.barred:
                self._pair(rank, unit.companion)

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
        candidate = self.candidates[rank]
        if candidate.eta_seconds is not None:
            return candidate.eta_seconds
        return self.context.estimates.get(candidate.unit.code)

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
        ranks = self._index.get((kind, code), [])
        return ranks if outside or not self.outsiders else [rank for rank in ranks if rank not in self.outsiders]

    def cost(self, rank: int) -> int:
        """Return one exact number whose sums compare by units without a time, then total time, then total rank.

        The three are packed so far apart that no sum carries from one into the next: the unit of rank 2 that is 300
        seconds away costs `(300 << 48) + 3`.
        """
        seconds = self.candidates[rank].eta_seconds
        return (1 << 128 if seconds is None else seconds << 48) + rank + 1


def _assigned_first(candidates: Sequence[Candidate], assigned: Mapping[str, str]) -> list[Candidate]:
    """Return the candidates with those on the incident first. They take no time to arrive, and need no company."""
    there = (candidate for candidate in candidates if candidate.unit.code in assigned)
    return [
        *(Candidate(replace(candidate.unit, companion=""), 0, candidate.basis) for candidate in there),
        *(candidate for candidate in candidates if candidate.unit.code not in assigned),
    ]
