"""Reading down a running order, as a dispatcher does."""

from collections.abc import Collection, Sequence

from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.selection.solving.matching import Seats
from runcards.engine.selection.solving.problem import Need


def taken_in_turn(fleet: CandidateIndex, needs: Sequence[Need]) -> Seats:
    """Return the next unit in turn that can go, for each place in card order that has one.

    A unit that a place names is kept for it. If these seats leave the rest of the card as well filled as it can be, no
    other answer follows the running order more closely.
    """
    named = [need for need in needs if len(need.resources) == len(need.named) == 1]
    kept = {fleet.ranks.get(need.named[0].code): need for need in reversed(named)}
    seats: Seats = {}
    taken: dict[Need, list[int]] = {need: [] for need in needs}

    def can_go(rank: int, need: Need) -> bool:
        if rank in seats or rank in fleet.barred or kept.get(rank, need) is not need:
            return False
        if need.is_apart and not are_from_different_houses(fleet, [*taken[need], rank]):
            return False
        pool = fleet.pool(rank)
        return not (pool and fleet.overdrawn([*(other for other in seats if fleet.pool(other) is pool), rank]))

    places = [(position, need) for need in needs if need.turns for position in need.positions]
    for _, need in sorted(places, key=lambda place: place[0]):
        rank = next((rank for rank in need.turns if can_go(rank, need)), None)
        if rank is not None:
            seats[rank] = need
            taken[need].append(rank)
    return seats


def are_from_different_houses(fleet: CandidateIndex, ranks: Collection[int]) -> bool:
    return len(set(map(fleet.house, ranks))) == len(ranks)
