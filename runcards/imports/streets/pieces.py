"""How well a map's streets hang together, and whether the stations are on them."""

from collections import Counter

import numpy as np
import shapely
from numpy.typing import NDArray

from importing.preview import Preview
from runcards.engine.fleet import Point
from runcards.engine.names import listed
from runcards.engine.streets.roads.network import METRES_PER_DEGREE, METRES_PER_MILE, RoadNetwork
from runcards.engine.streets.roads.snapping import StreetGrid
from runcards.engine.streets.stored import PER_DEGREE
from tables.choices import counted

PIECES_LISTED = 25
NAMES_LISTED = 3
# Past these, it is said that the map is in pieces, and then the user is asked whether to go on.
CUT_OFF_TO_REMARK = 0.05
CUT_OFF_TO_ASK = 0.5
PIECES_TO_ASK = 10
# An end this near another street was surely meant to meet it.
NEAR_MISS_METRES = 2
EDGES_EXAMINED = 2000
FEET_PER_METRE = 3.281


def report_pieces(network: RoadNetwork, preview: Preview) -> None:
    """List what is cut off, and say why if that is much of the map. Raises Unanswered if it is most."""
    is_apart = network.pieces > 0
    count = int(network.pieces.max())
    lengths = np.bincount(network.pieces, network.metres)
    lines = [
        _described(network, np.flatnonzero(network.pieces == piece))
        for piece in range(1, min(count, PIECES_LISTED) + 1)
    ]
    if count > PIECES_LISTED:
        lines.append(
            f"{counted(count - PIECES_LISTED, 'smaller piece')}, {distance(lengths[PIECES_LISTED + 1 :].sum())}"
        )
    if lines:
        preview.lists["Pieces that do not join the rest"] = lines
    if (trapped := np.flatnonzero(network.is_cut_off & ~is_apart)).size:
        preview.lists["One-way streets with no way in, or no way out"] = _by_street(network, trapped)

    share = network.metres[network.is_cut_off].sum() / lengths.sum()
    if share <= CUT_OFF_TO_REMARK:
        return
    pieces = f"The map is in {counted(count + 1, 'piece')}, and " if count else "Because of one-way streets, "
    problem = (
        f"{pieces}{share:.0%} of its length is cut off from the rest. A unit with no way to a call is ranked last."
    )
    preview.remark(" ".join([problem, *_causes(network)]))
    if share > CUT_OFF_TO_ASK and count >= PIECES_TO_ASK:
        question = f"The map is in {count + 1:,} pieces, so most routes would not be found. Import it all the same?"
        preview.questions.ask("many pieces", question, [("import", "Import it as it is")])


def report_stations(network: RoadNetwork, stations: dict[str, Point], preview: Preview) -> None:
    """Remark on the stations that are far from every street, or on one that is cut off."""
    spots = StreetGrid(network).snap(list(stations.values()), are_buildings=True).each() if stations else []
    placed = dict(zip(stations, spots, strict=True))
    if off := [number for number, spot in placed.items() if spot is None]:
        preview.remark(
            f"{_stations_are(off)} over half a mile from any street, so times from there would be by straight line. "
            "Check the positions, and that the map is whole and in the right projection."
        )
    if cut_off := [number for number, spot in placed.items() if spot and network.is_cut_off[spot.edge]]:
        preview.remark(
            f"{_stations_are(cut_off)} on a piece that is cut off, with no way to or from the other streets."
        )


def distance(metres: float) -> str:
    miles = metres / METRES_PER_MILE
    if miles < 0.1:
        return f"{metres * FEET_PER_METRE:,.0f} feet"
    return f"{miles:,.1f} miles" if miles < 100 else f"{miles:,.0f} miles"


def _stations_are(numbers: list[str]) -> str:
    return f"Station {numbers[0]} is" if len(numbers) == 1 else f"Stations {listed(numbers)} are"


def _names(network: RoadNetwork, edges: NDArray[np.integer]) -> Counter[str]:
    """Return the length of each street among these edges. Those with no name are under a blank."""
    streets = network.centerlines
    numbers, name_of = np.unique(streets.columns["names"][network.segments[edges]], return_inverse=True)
    lengths: Counter[str] = Counter()
    for number, metres in zip(numbers.tolist(), np.bincount(name_of, network.metres[edges]).tolist(), strict=True):
        lengths[streets.texts[number].partition("\n")[0]] += metres
    return lengths


def _described(network: RoadNetwork, edges: NDArray[np.integer]) -> str:
    """Return a piece as its longest streets, its size and a position to look at."""
    names = [name for name, _ in _names(network, edges).most_common() if name]
    more = [f"{len(names) - NAMES_LISTED:,} more"] if len(names) > NAMES_LISTED else []
    size = f"{distance(network.metres[edges].sum())} in {counted(len(np.unique(network.segments[edges])), 'segment')}"
    where = _position(network.coordinates[network.firsts[edges[0]]] / PER_DEGREE)
    return f"{listed([*names[:NAMES_LISTED], *more]) if names else 'Unnamed'}: {size}, at {where}"


def _by_street(network: RoadNetwork, edges: NDArray[np.integer]) -> list[str]:
    lengths = _names(network, edges).most_common()
    lines = [f"{name or 'Unnamed'}: {distance(metres)}" for name, metres in lengths[:PIECES_LISTED]]
    return lines + ([counted(len(lengths) - PIECES_LISTED, "more street")] if len(lengths) > PIECES_LISTED else [])


def _position(degrees: NDArray[np.float64]) -> str:
    return f"{degrees[1]:.5f}, {degrees[0]:.5f}"


def _causes(network: RoadNetwork) -> list[str]:
    """Return a sentence for each way in which some of the cut-off lines just fail to meet another piece."""
    apart = np.flatnonzero(network.pieces > 0)
    sample = apart[:: len(apart) // EDGES_EXAMINED + 1]
    if not len(sample):
        return []
    lines = network.shapes(sample)
    reach = NEAR_MISS_METRES / METRES_PER_DEGREE
    owners, others = [], []
    # In turns, since every line at once would take gigabytes.
    for edges in np.array_split(np.arange(len(network)), len(network) // 50_000 + 1):
        own, near = shapely.STRtree(network.shapes(edges)).query(lines, predicate="dwithin", distance=reach)
        is_other_piece = network.pieces[sample[own]] != network.pieces[edges[near]]
        owners += own[is_other_piece][:EDGES_EXAMINED].tolist()
        others += edges[near][is_other_piece][:EDGES_EXAMINED].tolist()
    found = {}
    for line, other in zip(lines[owners], network.shapes(np.array(others, dtype=int)), strict=True):
        where = shapely.get_coordinates(shapely.shortest_line(line, other))[0]
        ends = [shapely.get_point(each, end) for each in (line, other) for end in (0, -1)]
        gaps = shapely.distance(ends, shapely.Point(where))
        if gaps[:2].min() == gaps[2:].min() == 0:
            cause = "Some lines end at one point but on different levels, as at {}. Check the columns of levels."
        elif gaps.min() <= reach:
            cause = "Some lines do not quite meet, as at {}. Snap their ends to the streets that they join."
        else:
            cause = "Some lines cross with no shared point, as at {}. Split them there, unless it is an overpass."
        found.setdefault(cause, _position(where))
    return [cause.format(where) for cause, where in found.items()]
