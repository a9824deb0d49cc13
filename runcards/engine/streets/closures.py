"""Closed streets, and which edges of a map they close."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from runcards.engine.streets.geocoding import Geocoder, StreetNameError
from runcards.engine.streets.roads.network import RoadNetwork
from runcards.engine.streets.stored import PER_DEGREE


@dataclass(frozen=True, kw_only=True, slots=True)
class Closure:
    """A street, a stretch of one or an area that units cannot drive. Decisions store it, so its fields are permanent.

    It names streets and not edges, so it holds on whichever map is in force.
    """

    street: str = ""
    # Cross streets. With them, only the stretch between is closed.
    from_street: str = ""
    to_street: str = ""
    # A WKT polygon. It closes each block that it touches: of `street`, or else of every street.
    area: str = ""
    reason: str = ""

    def __str__(self) -> str:
        if self.from_street:
            return f"{self.street} from {self.from_street} to {self.to_street}"
        if self.area:
            return f"part of {self.street}" if self.street else "an area"
        return self.street


class ClosureError(LookupError):
    """A closure closes nothing on the map. `field` names the part at fault."""

    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


def edges_closed_by(closure: Closure, network: RoadNetwork, geocoder: Geocoder) -> NDArray[np.int64]:
    """Return the edges that a closure closes. Raises ClosureError if there are none."""

    def edges_of(field: str) -> NDArray[np.int64]:
        name = getattr(closure, field)
        try:
            edges = np.flatnonzero(np.isin(network.segments, geocoder.segments_named(name)))
        except StreetNameError as error:
            raise ClosureError(str(error), field) from error
        if not len(edges):
            raise ClosureError(f"“{name}” is on the map, but not as a street that can be driven.", field)
        return edges

    edges = edges_of("street") if closure.street else np.arange(len(network))
    if closure.from_street:
        ends = []
        for field in ("from_street", "to_street"):
            crossing = np.setdiff1d(edges_of(field), edges)
            ends.append(np.intersect1d(_junctions(network, edges), _junctions(network, crossing)))
            if not len(ends[-1]):
                raise ClosureError(f"“{getattr(closure, field)}” does not meet {closure.street} on the map.", field)
        edges = _between(network, edges, *ends)
        if not len(edges):
            message = f"No stretch of {closure.street} runs from {closure.from_street} to {closure.to_street}."
            raise ClosureError(message, "to_street")
    if closure.area:
        edges = _touching(network, edges, shapely.from_wkt(closure.area))
        if not len(edges):
            raise ClosureError(f"The area touches no part of {closure.street or 'any street'}.", "area")
    return edges


def _junctions(network: RoadNetwork, edges: NDArray[np.int64]) -> NDArray[np.int32]:
    return np.union1d(network.tails[edges], network.heads[edges])


def _between(
    network: RoadNetwork, edges: NDArray[np.int64], starts: NDArray[np.int32], ends: NDArray[np.int32]
) -> NDArray[np.int64]:
    """Return the edges of a street that lie between two cross streets, on both sides of a divided road.

    From each junction with either cross street, it follows the street to the nearest junction with the other.
    """
    tails, heads = network.tails[edges], network.heads[edges]
    pairs = np.sort(np.stack([tails, heads], axis=1), axis=1)
    # Of edges that join the same two junctions, the matrix takes one. All of them are closed.
    distinct, first = np.unique(pairs, axis=0, return_index=True)
    links = coo_array((network.metres[edges][first], distinct.T), shape=(network.junction_count,) * 2).tocsr()
    steps: set[tuple[int, int]] = set()
    for sources, targets in ((starts, ends), (ends, starts)):
        previous = dijkstra(links, directed=False, indices=sources, min_only=True, return_predecessors=True)[1]
        for junction in targets.tolist():
            while previous[junction] >= 0:
                before = int(previous[junction])
                steps.add((min(junction, before), max(junction, before)))
                junction = before
    return edges[[(low, high) in steps for low, high in pairs.tolist()]]


def _touching(network: RoadNetwork, edges: NDArray[np.int64], area: shapely.Geometry) -> NDArray[np.int64]:
    west, south, east, north = shapely.bounds(area) * PER_DEGREE
    # Only edges whose segment's box meets the area's are made into shapes.
    starts = network.centerlines.columns["starts"][:-1]
    low = np.minimum.reduceat(network.coordinates, starts)[network.segments[edges]]
    high = np.maximum.reduceat(network.coordinates, starts)[network.segments[edges]]
    near = edges[(low <= (east, north)).all(axis=1) & (high >= (west, south)).all(axis=1)]
    shapely.prepare(area)
    return near[shapely.intersects(area, network.shapes(near))]
