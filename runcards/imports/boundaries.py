"""Checking and repairing a zone's boundary. A very tangled one is refused, since the work grows quadratically."""

from typing import Any

import numpy as np
import shapely

from common.errors import Refused
from tables.formats.maps.projections import DECIMALS

# Slips of the mouse make a few. With more, nobody can say which area was meant.
MAX_CROSSINGS = 200
# Pairs of edges whose bounding boxes overlap. A real boundary has about three for each edge.
MAX_NEAR_PAIRS = 1_000_000
EDGES_AT_ONCE = 64
TANGLED = "Its boundary crosses itself too often to be repaired. Draw it again in your GIS."


def is_sound(shape: Any) -> bool:
    """Return whether the shape is an area that needs no repair. One too tangled to check is refused."""
    starts, ends = _edges(shape)
    west, south, east, north = shape.bounds
    # How many edges' bounding boxes lie over an average point.
    depth = np.abs(ends - starts).prod(axis=1).sum() / max((east - west) * (north - south), 1e-12)
    if depth * len(starts) > MAX_NEAR_PAIRS:
        raise Refused(TANGLED)
    return bool(shape.is_valid and shape.geom_type.endswith("Polygon"))


def repaired(shape: Any) -> Any:
    """Return the area enclosed by a shape that crosses itself or holds lines. One that is too tangled is refused."""
    edges: Any = shapely.linestrings(np.stack(_edges(shape), axis=1))
    tree = shapely.STRtree(edges)
    pairs = 0
    crossings = 0
    for first in range(0, len(edges), EDGES_AT_ONCE):
        own, others = tree.query(edges[first : first + EDGES_AT_ONCE])
        pairs += len(own)
        if pairs > MAX_NEAR_PAIRS:
            raise Refused(TANGLED)
        # Each pair once, and no edge with the next.
        later = others > own + first + 1
        crossings += shapely.crosses(edges[own[later] + first], edges[others[later]]).sum()
        if crossings > MAX_CROSSINGS:
            raise Refused(TANGLED)
    pieces = shapely.get_parts(shapely.make_valid(shape))
    return shapely.union_all([piece for piece in pieces if piece.area], grid_size=10**-DECIMALS)


def _edges(shape: Any) -> tuple[Any, Any]:
    """Return the points at which the edges of its rings start, and those at which they end."""
    rings = shapely.get_rings(shapely.get_parts(shapely.get_parts(shape)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    is_edge = ring[1:] == ring[:-1]
    return points[:-1][is_edge], points[1:][is_edge]
