"""Searching a large street map only as far as an answer needs.

Units on the road are first ranked by lower bounds on their times. If the answer then mentions none of those, their
true times, which are no shorter, could not change it. Otherwise the search goes farther and units are picked again.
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
    """Let vehicles' trips be lower bounds, if the map is large and units are ranked by time alone."""
    roads = trips.travel.roads
    is_large = roads is not None and roads.network.junction_count >= MIN_JUNCTIONS
    trips.allows_bounds = is_large and lineup.ranking == Ranking.PROXIMITY and not lineup.running_order


def searched_farther(trips: TripsTo, fleet: CandidateIndex, selection: Selection, closer: Sequence[Skipped]) -> bool:
    """Search farther and return True if the selection rests on a lower bound, and so must be made again."""
    if not trips.allows_bounds:
        return False
    bounds = {each.unit.code: each.trip for each in fleet.candidates.own.values() if each.trip and each.trip.is_bound}
    if bounds and (selection.shortfalls or selection.decided):
        # Their reasons may name any unit.
        trips.allows_bounds = False
        return True
    mentioned = [*(pick.unit for pick in selection.picks), *(skip.unit for skip in (*selection.skipped, *closer))]
    doubtful = [bounds[code] for code in mentioned if code in bounds]
    if doubtful:
        trips.make_exact(doubtful)
    return bool(doubtful)
