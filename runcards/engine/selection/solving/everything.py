"""`ALL`: as many more units as each station can crew, and of those the closest."""

from collections.abc import Collection
from itertools import accumulate

from runcards.engine.crews import Pool
from runcards.engine.selection.solving.candidates import CandidateIndex


def all_that_can_go(roster: CandidateIndex, free: Collection[int], sent: Collection[int]) -> set[int]:
    going, drawn = set(free), roster.by_pool(sent)
    for pool, ranks in roster.by_pool(going).items():
        already = drawn.get(pool, [])
        if not pool.allows(roster.codes([*already, *ranks])):
            going.difference_update(ranks)
            going.update(_most(roster, pool, already, ranks))
    return going


def _most(roster: CandidateIndex, pool: Pool, sent: list[int], free: list[int]) -> list[int]:
    """A search of one station, closest unit first, that drops each branch which cannot beat the best so far."""
    best: list[int] = []
    limits = pool.limits()

    def score(ranks: list[int]) -> tuple[int, int]:
        return -len(ranks), sum(map(roster.cost, ranks))

    def room(going: list[int], rest: list[int]) -> int:
        most = len(rest)
        for takes, available in limits:
            left = available - sum(takes.get(code, 0) for code in roster.codes(going))
            smallest = sorted(takes.get(code, 0) for code in roster.codes(rest))
            most = min(most, sum(total <= left for total in accumulate(smallest)))
        return most

    def extend(chosen: list[int], rest: list[int]) -> None:
        nonlocal best
        best = min(best, chosen, key=score)
        going = [*sent, *chosen]
        rest = [rank for rank in rest if pool.allows(roster.codes(roster.with_companies([*going, rank])))]
        while rest and score(chosen + sorted(rest)[: room(going, rest)]) < score(best):
            first, *rest = rest
            extend([*chosen, first], rest)
            rest = [rank for rank in rest if roster.companies.get(rank) != first]

    # Companies come first, so that each companion follows its own.
    extend([], sorted(free, key=lambda rank: (rank in roster.companies, rank)))
    return best
