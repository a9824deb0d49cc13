"""How well a map's streets hang together, and whether the stations are on them."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from importing.preview import Preview
from runcards.drawn_streets import OSM_CREDIT
from runcards.engine.fleet import Point
from runcards.engine.names import listed
from runcards.engine.streets.roads.network import METRES_PER_MILE, RoadNetwork
from runcards.engine.streets.roads.snapping import StreetGrid
from runcards.engine.streets.stored import PER_DEGREE
from runcards.imports.streets.misses import position_text, report_misses
from tables.choices import counted

PIECES_LISTED = 25
NAMES_LISTED = 3
# Shares of the map's length. Any clipped map has some one-way streets that lead off its edge.
TRAPPED_TO_REMARK = 0.25
APART_TO_REMARK = 0.05
APART_TO_ASK = 0.5
PIECES_TO_ASK = 10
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

    if network.metres[trapped].sum() > TRAPPED_TO_REMARK * lengths.sum():
        preview.remark(
            f"One-way streets cut off {network.metres[trapped].sum() / lengths.sum():.0%} of the map. "
            "Check what the one-way values mean, and that those lines are drawn in the direction of the traffic."
        )
    share = lengths[1:].sum() / lengths.sum()
    if share > APART_TO_REMARK:
        preview.remark(
            f"The map is in {count + 1:,} pieces, and {share:.0%} of its length does not join the largest. "
            "A unit with no way to a call is ranked last."
        )
    # OpenStreetMap says outright which roads join, and its roads were cut on purpose at barriers.
    if OSM_CREDIT not in network.centerlines.texts:
        report_misses(network, preview, with_crossings=share > APART_TO_REMARK)
    if share > APART_TO_ASK and count >= PIECES_TO_ASK:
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
    where = position_text(network.coordinates[network.firsts[edges[0]]] / PER_DEGREE)
    return f"{listed([*names[:NAMES_LISTED], *more]) if names else 'Unnamed'}: {size}, at {where}"


def _by_street(network: RoadNetwork, edges: NDArray[np.integer]) -> list[str]:
    lengths = _names(network, edges).most_common()
    lines = [f"{name or 'Unnamed'}: {distance(metres)}" for name, metres in lengths[:PIECES_LISTED]]
    return lines + ([counted(len(lengths) - PIECES_LISTED, "more street")] if len(lengths) > PIECES_LISTED else [])
