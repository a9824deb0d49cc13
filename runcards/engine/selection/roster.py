"""The candidates, indexed. Throughout selection a unit is known by its rank: its position here, from 0."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from runcards.engine.crews import Pool
from runcards.engine.ranking import Candidate
from runcards.engine.resources import Kind


class Roster:
    def __init__(
        self, candidates: Sequence[Candidate], automatic_aid: frozenset[str], pools: Mapping[str, Pool]
    ) -> None:
        # The solver takes a better rank to mean no later an arrival. A stable sort leaves `rank`'s order as it is.
        self.candidates = sorted(candidates, key=lambda c: math.inf if c.eta_seconds is None else c.eta_seconds)
        self.units = [candidate.unit for candidate in self.candidates]
        self.ranks = {unit.code: rank for rank, unit in enumerate(self.units)}
        # Units that cannot go, and why.
        self.barred = {rank: c.unavailable for rank, c in enumerate(self.candidates) if c.unavailable}
        for pool in pools.values():
            for code, trouble in pool.barred.items():
                if code in self.ranks:
                    self.barred.setdefault(self.ranks[code], trouble)
        self._pools = pools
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
                if unit.agency not in automatic_aid:
                    self.outsiders.add(rank)
            if unit.companion and rank not in self.barred:
                self._pair(rank, unit.companion)

    def _pair(self, companion: int, code: str) -> None:
        company = self.ranks.get(code)
        if company is None:
            trouble = "not in the fleet"
        elif self.units[company].companion:
            trouble = "itself a companion with no crew to lend"
        elif not (trouble := self.barred.get(company, "")):
            self.companies[companion] = company
            return
        self.barred[companion] = f"unable to go without {code}, which is {trouble}"

    def having(self, kind: Kind, code: str, *, outside: bool) -> list[int]:
        """The units of a type or an agency, or that carry some equipment."""
        ranks = self._index.get((kind, code), [])
        return ranks if outside or not self.outsiders else [rank for rank in ranks if rank not in self.outsiders]

    def cost(self, rank: int) -> int:
        """One exact number whose sums compare by units without a time, then total time, then total rank."""
        seconds = self.candidates[rank].eta_seconds
        return (1 << 128 if seconds is None else seconds << 48) + rank + 1
