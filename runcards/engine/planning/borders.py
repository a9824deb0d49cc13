"""Dividing ground among owners, given whose each stretch of street is.

A border first runs midway between streets of different owners, which is down the middle of a river. It is then
straightened wherever that hands over next to no street or house. Last, all the borders cut the ground at once, so
that neighbours share theirs exactly.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay, KDTree, Voronoi
from shapely.geometry.base import BaseGeometry

from runcards.engine.editing.running_orders import GRID_DEGREES
from runcards.engine.planning.plane import Plane, polygons_of

# A stake is metres of street times the seconds that they would lose to another owner.
# An outlying patch with less than this, such as 300 m that would lose 20 s, joins its surroundings.
MIN_PATCH_STAKE = 6000
# The most that straightening one stretch of a border may hand over.
MAX_SHORTCUT_STAKE = 400
# How far a house is taken to stand from the centerline.
SETBACK_METRES = 20
# A border may stray this far from the midway line, or else half of the way to the nearest street.
STRAY_METRES = 80
# Away from the borders, one stretch in each square stands for all. There are about this many squares at most.
MIN_SQUARE_METRES = 150
MAX_SQUARES = 60_000
NOBODY = -1

Coordinates = NDArray[np.float64]


class Claims(NamedTuple):
    """Short stretches of street and their owners, with a row for each in every array. Positions are in metres."""

    middles: Coordinates
    # From a stretch's start to its end.
    spans: Coordinates
    owners: NDArray[np.int64]
    stakes: NDArray[np.float64]

    def rows(self, chosen: NDArray[np.bool_] | NDArray[np.int64]) -> "Claims":
        return Claims(self.middles[chosen], self.spans[chosen], self.owners[chosen], self.stakes[chosen])


def divide(ground: BaseGeometry, claims: Claims, plane: Plane) -> dict[int, BaseGeometry]:
    """Return each owner's part of the ground, both in degrees. The parts cover it, and do not overlap."""
    ground = shapely.set_precision(ground, GRID_DEGREES)
    if ground.is_empty or not len(claims.owners):
        return {}
    in_metres = plane.to_metres(ground)
    # Borders run on past the ground's edge, so that straightening cannot pull an end inside it.
    surroundings = in_metres.envelope.buffer(10 * STRAY_METRES, join_style="mitre")
    claims = _near_borders(claims, surroundings)
    diagram = Voronoi(_framed(claims.middles, surroundings))
    claims = _without_small_patches(claims, diagram.ridge_points)
    borders = _midway_lines(diagram, claims.owners, _origin(surroundings)).intersection(surroundings)
    straightener = _Straightener(claims)
    lines = [straightener.straighten(line) for line in shapely.get_parts(shapely.line_merge(borders))]
    cuts = shapely.union_all([ground.boundary, *plane.to_degrees(np.array(lines))], grid_size=GRID_DEGREES)
    faces = polygons_of(shapely.polygonize(list(shapely.get_parts(cuts))))
    faces = faces[shapely.contains(ground, shapely.point_on_surface(faces))]
    owners = _owners_of(plane.to_metres(faces), claims)
    return {int(owner): shapely.union_all(faces[owners == owner]) for owner in np.unique(owners)}


def squares_of(points: Coordinates, side: float = MIN_SQUARE_METRES) -> tuple[NDArray[np.int64], float]:
    """Return the number of the square that each point is in, and the squares' side, which grows to keep them few."""
    while True:
        cells = (points // side).astype(np.int64)
        squares, square_of = np.unique((cells[:, 0] << 32) + cells[:, 1], return_inverse=True)
        if len(squares) <= MAX_SQUARES:
            return square_of, side
        side *= 1.5


def _origin(surroundings: BaseGeometry) -> Coordinates:
    return np.array(surroundings.centroid.coords[0])


def _framed(points: Coordinates, surroundings: BaseGeometry) -> Coordinates:
    """Return the points about a nearby origin, and then four far corners, which give every point a closed cell."""
    corners = np.array([(-1, -1), (-1, 1), (1, 1), (1, -1)]) * surroundings.length * 2
    return np.vstack([points - _origin(surroundings), corners])


def _near_borders(claims: Claims, surroundings: BaseGeometry) -> Claims:
    """Return every stretch near a border, and elsewhere one for each square, which holds the stakes of them all."""
    square_of, _ = squares_of(claims.middles)
    keys = square_of * (claims.owners.max() + 1) + claims.owners
    _, firsts, group_of = np.unique(keys, return_index=True, return_inverse=True)
    triangles = Delaunay(_framed(claims.middles[firsts], surroundings)).simplices
    pairs = np.vstack([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]])
    pairs = pairs[(pairs < len(firsts)).all(axis=1)]
    owners = claims.owners[firsts]
    is_near = np.zeros(len(firsts), dtype=bool)
    is_near[pairs[owners[pairs[:, 0]] != owners[pairs[:, 1]]]] = True
    is_near[pairs[is_near[pairs].any(axis=1)]] = True
    is_kept = is_near[group_of]
    is_kept[firsts] = True
    stakes = np.where(is_near[group_of], claims.stakes, np.bincount(group_of, claims.stakes)[group_of])
    return claims._replace(stakes=stakes).rows(is_kept)


def _without_small_patches(claims: Claims, neighbours: NDArray[np.int32]) -> Claims:
    """Give each small patch, unless it is its owner's largest, to the owner of the nearest street outside it."""
    count, owners = len(claims.owners), claims.owners.copy()
    pairs = neighbours[(neighbours < count).all(axis=1)]
    pairs = pairs[owners[pairs[:, 0]] == owners[pairs[:, 1]]]
    links = coo_array((np.ones(len(pairs), dtype=bool), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    patch_of = connected_components(links, directed=False)[1]
    patch_stakes = np.bincount(patch_of, claims.stakes)[patch_of]
    largest = np.zeros(owners.max() + 1)
    np.maximum.at(largest, owners, patch_stakes)
    is_small = patch_stakes < np.minimum(MIN_PATCH_STAKE, largest[owners])
    if is_small.any():
        owners[is_small] = owners[~is_small][KDTree(claims.middles[~is_small]).query(claims.middles[is_small])[1]]
    return claims._replace(owners=owners, stakes=np.where(is_small, 0, claims.stakes))


def _midway_lines(diagram: Voronoi, owners: NDArray[np.int64], origin: Coordinates) -> BaseGeometry:
    sides = np.append(owners, [NOBODY] * 4)[diagram.ridge_points]
    is_border = (sides[:, 0] != sides[:, 1]) & (sides != NOBODY).all(axis=1)
    ends = diagram.vertices[np.array(diagram.ridge_vertices)[is_border]] + origin
    return shapely.line_merge(shapely.multilinestrings(shapely.linestrings(ends)))


class _Straightener:
    """Drops a border's vertices as Douglas and Peucker's method does, but keeps streets and houses on their side."""

    def __init__(self, claims: Claims) -> None:
        across = claims.spans[:, ::-1] * (1, -1)
        across *= SETBACK_METRES / np.maximum(np.hypot(across[:, :1], across[:, 1:]), 1)
        self._points = np.vstack([claims.middles, claims.middles + across, claims.middles - across])
        self._stakes = np.tile(claims.stakes / 3, 3)
        self._tree = shapely.STRtree(np.asarray(shapely.points(self._points)))
        self._streets = KDTree(claims.middles)

    def straighten(self, line: BaseGeometry) -> BaseGeometry:
        vertices = shapely.get_coordinates(line)
        strays = np.maximum(self._streets.query(vertices)[0] / 2, STRAY_METRES)
        return shapely.LineString(vertices[sorted({0, *self._ends(vertices, strays)})])

    def _ends(self, vertices: Coordinates, strays: NDArray[np.float64]) -> Iterator[int]:
        """Yield the last vertex of each straight stretch."""
        stretches = [(0, len(vertices) - 1)]
        while stretches:
            first, last = stretches.pop()
            if last - first > 1:
                shortcut = shapely.LineString(vertices[[first, last]])
                offsets = shapely.distance(shortcut, shapely.points(vertices[first + 1 : last]))
                is_near = shortcut.length and (offsets <= strays[first + 1 : last]).all()
                if not is_near or self._stake_within(vertices[first : last + 1]) > MAX_SHORTCUT_STAKE:
                    farthest = first + 1 + int(offsets.argmax())
                    stretches += [(first, farthest), (farthest, last)]
                    continue
            yield last

    def _stake_within(self, ring: Coordinates) -> float:
        # The ring may cross itself. A point is inside if it is on one side of the border and the other of the shortcut.
        between = shapely.Polygon(ring)
        shapely.prepare(between)
        near = self._tree.query(between)
        return float(self._stakes[near][shapely.intersects_xy(between, self._points[near])].sum())


def _owners_of(faces: NDArray[np.object_], claims: Claims) -> NDArray[np.int64]:
    """Return the owner with most at stake in each face. One with no street joins a neighbour, or the nearest street."""
    middles = np.asarray(shapely.points(claims.middles))
    face_rows, claim_rows = shapely.STRtree(middles).query(faces, predicate="intersects")
    stakes = np.zeros((len(faces), claims.owners.max() + 1))
    np.add.at(stakes, (face_rows, claims.owners[claim_rows]), claims.stakes[claim_rows])
    has_streets = stakes.sum(axis=1) > 0
    inside = shapely.get_coordinates(shapely.point_on_surface(faces))
    owners = np.where(has_streets, stakes.argmax(axis=1), claims.owners[KDTree(claims.middles).query(inside)[1]])
    tree = shapely.STRtree(faces)
    for row in np.flatnonzero(~has_streets):
        near = tree.query(faces[row])
        near = near[has_streets[near]]
        shared = shapely.length(shapely.intersection(faces[row].boundary, shapely.boundary(faces[near])))
        if shared.any():
            owners[row] = owners[near[shared.argmax()]]
    return owners
