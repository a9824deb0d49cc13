"""Lines that look as if they meet, and do not. Each one can send a truck the long way round."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from importing.preview import Preview
from runcards.engine.streets.roads.network import METRES_PER_DEGREE, RoadNetwork
from runcards.engine.streets.stored import PER_DEGREE
from tables.choices import counted

# A dead end this near another street was surely meant to meet it.
NEAR_METRES = 2
DEAD_ENDS_EXAMINED = 50_000
EDGES_EXAMINED = 2000
# Every edge at once, as shapes, would take too much memory.
EDGES_AT_ONCE = 50_000
MISSES_LISTED = 25


def report_misses(network: RoadNetwork, preview: Preview, *, with_crossings: bool) -> None:
    """List the dead ends that almost touch another street. With `with_crossings`, say if separate pieces cross."""
    dead_edges, rows = _dead_ends(network)
    ends = shapely.points(network.coordinates[rows] / PER_DEGREE)
    apart = np.flatnonzero(network.pieces > 0) if with_crossings else np.empty(0, dtype=int)
    apart = apart[:: len(apart) // EDGES_EXAMINED + 1]
    apart_lines = network.shapes(apart)
    # For each dead end that misses, the edge that it misses.
    missed: dict[int, int] = {}
    crossings: list[Any] = []
    for edges in np.array_split(np.arange(len(network)), len(network) // EDGES_AT_ONCE + 1):
        tree = shapely.STRtree(network.shapes(edges))
        for end, near in _pairs(tree, ends, "dwithin", distance=NEAR_METRES / METRES_PER_DEGREE):
            is_missed = ~_are_joined(network, dead_edges[end], edges[near])
            missed |= zip(end[is_missed].tolist(), edges[near[is_missed]].tolist(), strict=True)
        for own, other in () if crossings else _pairs(tree, apart_lines, "crosses"):
            is_apart = network.pieces[apart[own]] != network.pieces[edges[other]]
            crossings += list(
                shapely.intersection(apart_lines[own[is_apart]][:1], tree.geometries[other[is_apart]][:1])
            )
    # Two ends that miss each other are one miss.
    by_pair: dict[frozenset[int], tuple[int, int, int]] = {}
    for end, other in sorted(missed.items()):
        by_pair.setdefault(frozenset((dead_edges[end], other)), (dead_edges[end], rows[end], other))
    if by_pair:
        _list_misses(network, list(by_pair.values()), preview)
    if crossings:
        preview.remark(
            f"Some lines cross with no shared point, as at {position_text(shapely.get_coordinates(crossings[0])[0])}. "
            "Unless it is an overpass, split both lines there in your GIS."
        )


def position_text(degrees: NDArray[np.float64]) -> str:
    """Return a longitude and latitude as a map's search box takes them."""
    return f"{degrees[1]:.5f}, {degrees[0]:.5f}"


def _pairs(tree: shapely.STRtree, shapes: Any, predicate: Any, **options: float) -> Any:
    """Yield the indexes of shapes and of the tree's lines that they meet, until a tangle has given too many."""
    count = 0
    for start in range(0, len(shapes), 100):
        own, other = tree.query(shapes[start : start + 100], predicate, **options)
        yield own + start, other
        count += len(own)
        if count > 20 * DEAD_ENDS_EXAMINED:
            return


def _dead_ends(network: RoadNetwork) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """Return the edge of each junction that has only one, and the junction's row of `coordinates`."""
    junctions = np.concatenate([network.tails, network.heads])
    dead = np.flatnonzero(np.bincount(junctions)[junctions] == 1)
    dead = dead[:: len(dead) // DEAD_ENDS_EXAMINED + 1]
    return dead % len(network), np.concatenate([network.firsts, network.lasts])[dead]


def _are_joined(network: RoadNetwork, edges: NDArray[np.int64], others: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Return whether each edge shares a junction with the other, as a short stub does with its street."""
    ends = (network.tails, network.heads)
    return np.any([one[edges] == other[others] for one in ends for other in ends], axis=0)


def _list_misses(network: RoadNetwork, misses: list[tuple[int, int, int]], preview: Preview) -> None:
    """List misses, each a dead end's edge and its row of `coordinates`, and the edge that it misses."""
    lines = []
    for edge, row, other in misses[:MISSES_LISTED]:
        point = network.coordinates[row]
        names = [(*network.centerlines.names(network.segments[each]), "Unnamed")[0] for each in (edge, other)]
        is_shared = (network.coordinates[network.firsts[other] : network.lasts[other] + 1] == point).all(axis=1).any()
        levels = ", on different levels" if is_shared else ""
        lines.append(f"{names[0]} and {names[1]}, at {position_text(point / PER_DEGREE)}{levels}")
    more = [f"{len(misses) - MISSES_LISTED:,} more"] if len(misses) > MISSES_LISTED else []
    preview.lists["Streets that do not quite meet"] = [*lines, *more]
    preview.remark(
        f"Lines do not quite meet in {counted(len(misses), 'place')}, so no route goes through there. "
        "If they are junctions, give both lines the same point, on the same level, in your GIS."
    )
