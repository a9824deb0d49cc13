"""`ALL`: as many more units as each station can crew, and of those the closest."""

from collections.abc import Collection
from itertools import accumulate

from runcards.engine.crews import Pool
from runcards.engine.selection.solving.candidates import CandidateIndex


def all_that_can_go(fleet: CandidateIndex, free: Collection[int], sent: Collection[int]) -> set[int]:
    """Return as many of the `free` units as their stations can crew, besides those already `sent`."""
    going = set(free)
    drawn = fleet.by_pool(sent)
    for pool, ranks in fleet.by_pool(going).items():
        already = drawn.get(pool, [])
        if not pool.allows(fleet.codes([*already, *ranks])):
            going.difference_update(ranks)
            going.update(_largest_crewable(fleet, pool, already, ranks))
    return going


def _largest_crewable(fleet: CandidateIndex, pool: Pool, sent: list[int], free: list[int]) -> list[int]:
    """Return the largest set of one station's free units that it can crew, and of equal sets the closest.

    It tries each unit in and then out, and drops a branch that could not beat the best set so far. With 4 people, a
    ladder that needs 3, and an engine and a medic that need 2 each, it may find the ladder alone first, and then the
    engine with the medic, which is larger.
    """
    best: list[int] = []
    limits = pool.limits()

    def score(ranks: list[int]) -> tuple[int, int]:
        return -len(ranks), sum(map(fleet.cost, ranks))

    def room(going: list[int], rest: list[int]) -> int:
        """Return an upper bound on how many of `rest` could go as well."""
        count = len(rest)
        for takes, available in limits:
            left = available - sum(takes.get(code, 0) for code in fleet.codes(going))
            smallest = sorted(takes.get(code, 0) for code in fleet.codes(rest))
            count = min(count, sum(total <= left for total in accumulate(smallest)))
        return count

    def extend(chosen: list[int], rest: list[int]) -> None:
        nonlocal best
        best = min(best, chosen, key=score)
        going = [*sent, *chosen]
        rest = [rank for rank in rest if pool.allows(fleet.codes(fleet.with_companies([*going, rank])))]
        while rest and score(chosen + sorted(rest)[: room(going, rest)]) < score(best):
            first, *rest = rest
            extend([*chosen, first], rest)
            rest = [rank for rank in rest if fleet.companies.get(rank) != first]

    # Companies come first, so that each companion follows its own.
    extend([], sorted(free, key=lambda rank: (rank in fleet.companies, rank)))
    return best
