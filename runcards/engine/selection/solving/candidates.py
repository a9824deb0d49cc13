"""The candidates, indexed. Throughout selection a unit is known by its rank: its position here, from 0."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace

from runcards.engine.crews import Pool
from runcards.engine.resources import Kind
from runcards.engine.selection.ranking import Candidate


class CandidateIndex:
    def __init__(
        self,
        candidates: Sequence[Candidate],
        automatic_aid: frozenset[str],
        pools: Mapping[str, Pool],
        assigned: Mapping[str, str],
    ) -> None:
        if assigned:
            candidates = _assigned_first(candidates, assigned)
        # The solver takes a better rank to mean no later an arrival. A stable sort leaves `rank`'s order as it is.
        self.candidates = sorted(candidates, key=lambda c: math.inf if c.eta_seconds is None else c.eta_seconds)
        self.units = [candidate.unit for candidate in self.candidates]
        self.ranks = {unit.code: rank for rank, unit in enumerate(self.units)}
        # Units on the incident already, each with the resource that it was sent as.
        self.assigned = {self.ranks[code]: fills for code, fills in assigned.items() if code in self.ranks}
        # Units that cannot go, and why.
        self.barred = {rank: c.unavailable for rank, c in enumerate(self.candidates) if c.unavailable}
        for pool in pools.values():
            for code, trouble in pool.barred.items():
                if code in self.ranks and code not in assigned:
                    self.barred.setdefault(self.ranks[code], trouble)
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
                if unit.agency not in automatic_aid and rank not in self.assigned:
                    self.outsiders.add(rank)
            if unit.companion and rank not in self.barred:
                self._pair(rank, unit.companion)

    def _pair(self, companion: int, code: str) -> None:
        company = self.ranks.get(code)
        if company is None:
            trouble = "not in the fleet"
        elif self.units[company].companion:
            trouble = "itself a companion with no crew to lend"
        elif company in self.assigned:
            trouble = "on this incident already"
        elif company in self.barred:
            trouble = self.barred[company]
        elif (house := self.pools.get(self.units[company].station)) and code in house.posted:
            trouble = "away from its station"
        elif (pool := self.pool(company)) and not pool.allows(self.codes([company, companion])):
            trouble = "too short of people to lend one"
        else:
            self.companies[companion] = company
            return
        self.barred[companion] = f"unable to go without {code}, which is {trouble}"

    def only(self, ranks: Collection[int]) -> "CandidateIndex":
        """The same roster with every other unit kept home."""
        roster = copy(self)
        roster.barred = {rank: "kept home" for rank in range(len(self.units)) if rank not in ranks}
        return roster

    def codes(self, ranks: Iterable[int]) -> list[str]:
        return [self.units[rank].code for rank in ranks]

    def with_companies(self, ranks: Collection[int]) -> set[int]:
        return {*ranks, *(self.companies[rank] for rank in ranks if rank in self.companies)}

    def has_companion(self, ranks: Iterable[int]) -> bool:
        return not self.companies.keys().isdisjoint(ranks)

    def pool(self, rank: int) -> Pool | None:
        """Where its people come from. An outside unit brings its own, and one that is on the road has them aboard."""
        unit = self.units[self.companies.get(rank, rank)]
        pool = self.pools.get(unit.station)
        if not pool or unit.code not in pool.companies or rank in self.assigned:
            return None
        return None if pool.shared and unit.code in pool.posted else pool

    def is_on_request(self, rank: int) -> bool:
        unit = self.units[rank]
        pool = self.pools.get(unit.station)
        return bool(pool and unit.code in pool.companies and pool.companies[unit.code].standard.on_request)

    def by_pool(self, ranks: Iterable[int]) -> dict[Pool, list[int]]:
        drawn: dict[Pool, list[int]] = {}
        for rank in sorted(ranks):
            if pool := self.pool(rank):
                drawn.setdefault(pool, []).append(rank)
        return drawn

    def overdrawn(self, ranks: Collection[int]) -> list[list[int]]:
        """Those of each station that cannot crew all of its share of these units and their companies."""
        drawn = self.by_pool(self.with_companies(ranks))
        return [own for pool, own in drawn.items() if not pool.allows(self.codes(own))]

    def having(self, kind: Kind, code: str, *, outside: bool) -> list[int]:
        """The units of a type or an agency, or that carry some equipment."""
        ranks = self._index.get((kind, code), [])
        return ranks if outside or not self.outsiders else [rank for rank in ranks if rank not in self.outsiders]

    def cost(self, rank: int) -> int:
        """One exact number whose sums compare by units without a time, then total time, then total rank."""
        seconds = self.candidates[rank].eta_seconds
        return (1 << 128 if seconds is None else seconds << 48) + rank + 1


def _assigned_first(candidates: Sequence[Candidate], assigned: Mapping[str, str]) -> list[Candidate]:
    """They are there, with their crews, so they cost nothing and need no company."""
    there = (each for each in candidates if each.unit.code in assigned)
    return [
        *(Candidate(replace(each.unit, companion=""), 0, each.basis) for each in there),
        *(each for each in candidates if each.unit.code not in assigned),
    ]
