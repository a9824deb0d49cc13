"""Searching a large street map only as far as an answer needs.

Units on the road, and stations with no table, are first ranked by lower bounds on their times. If the answer then
mentions none of them, their true times, which are no shorter, could not change it. Otherwise the search goes farther,
and the units are picked again.
"""

from collections.abc import Sequence

from runcards.engine.document import Ranking
from runcards.engine.selection.line_up import LineUp
from runcards.engine.selection.results import Selection, Skipped
from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.streets.travel import TripsTo

# A smaller map is searched whole, which is quicker than picking twice.
MIN_JUNCTIONS = 15_000


def allow_bounds(trips: TripsTo, lineup: LineUp) -> None:
    """Let trips be lower bounds, if the map is large and units are ranked by time alone."""
    roads = trips.travel.roads
    is_large = roads is not None and roads.network.junction_count >= MIN_JUNCTIONS
    trips.allows_bounds = is_large and lineup.ranking == Ranking.PROXIMITY and not lineup.running_order


def searched_farther(trips: TripsTo, fleet: CandidateIndex, selection: Selection, closer: Sequence[Skipped]) -> bool:
    """Search farther and return True if the selection rests on a lower bound, and so must be made again."""
    if not trips.allows_bounds:
        return False
    ranked = fleet.candidates
    if not any(each.trip and each.trip.is_bound for each in (*ranked.own.values(), *ranked.by_house)):
        return False
    if selection.shortfalls or selection.decided:
        # Their reasons may name any unit.
        trips.allows_bounds = False
        return True
    mentioned = [*(pick.unit for pick in selection.picks), *(skip.unit for skip in (*selection.skipped, *closer))]
    their_trips = (ranked[fleet.ranks[code]].trip for code in mentioned)
    doubtful = [trip for trip in their_trips if trip and trip.is_bound]
    if doubtful:
        trips.make_exact(doubtful)
    return bool(doubtful)
