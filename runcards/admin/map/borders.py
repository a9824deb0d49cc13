"""Dragging a zone's border so that the zones across it follow.

Neighbours need not have the same vertices. Where one has a corner on another's edge, that edge gets the vertex too.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from common.errors import Refused
from runcards.admin.map.ground import Areas, without
from runcards.engine.planning.plane import Plane

# Borders this near each other are one border.
SAME_METRES = 0.5
# A share of a drag that is only rounding.
NO_SHARE = 1e-9

# Longitudes and latitudes, a row for each point. A ring ends with its first point.
Points = NDArray[np.float64]


def outline(areas: Areas, name: str) -> list[dict[str, Any]]:
    """Return each ring of a zone as its `points`, and the indexes of the `junctions` where its neighbour changes."""
    plane = Plane.around(areas[name])
    others = _near(areas, areas[name].boundary, plane, but=name)
    corners = _Corners([area.boundary for area in others.values()], plane)
    borders = [plane.to_metres(area.boundary) for area in others.values()]
    shapely.prepare(borders)
    rings = []
    for ring in shapely.get_rings(shapely.get_parts(areas[name])):
        points = _without_repeats(corners.added_to(shapely.get_coordinates(ring))[0])
        middles = _as_shapes((points[:-1] + points[1:]) / 2 * plane.scale)
        is_junction = np.zeros(len(middles), dtype=np.bool_)
        for border in borders:
            is_shared = shapely.dwithin(border, middles, SAME_METRES)
            is_junction |= is_shared != np.roll(is_shared, 1)
        rings.append({"points": points[:-1].tolist(), "junctions": np.flatnonzero(is_junction).tolist()})
    return rings


def bend(areas: Areas, name: str, stretch: Points, grabbed: int, to: Points) -> dict[str, BaseGeometry]:
    """Return the zones that change when point `grabbed` of a stretch of a zone's border is dragged.

    The stretch's ends stay. The nearer a point is to an end, the less it moves, so a winding border keeps its shape.
    """
    border = _Stretch(areas, name, stretch)
    peak = border.distances[grabbed]

    def drag(ring: Points, is_on: NDArray[np.bool_], along: NDArray[np.float64]) -> tuple[Points, NDArray[np.bool_]]:
        shares = np.interp(along, [0, peak, border.line.length], [0, 1, 0]) * is_on
        moved = ring + shares[:, None] * (to - stretch[grabbed])
        moved[shares > 1 - NO_SHARE] = to
        return moved, shares > NO_SHARE

    return border.changed_by(drag)


def straighten(areas: Areas, name: str, stretch: Points) -> dict[str, BaseGeometry]:
    """Return the zones that change when a stretch of a zone's border loses every point but its ends."""
    border = _Stretch(areas, name, stretch)

    def drop(ring: Points, is_on: NDArray[np.bool_], along: NDArray[np.float64]) -> tuple[Points, NDArray[np.bool_]]:
        is_dropped = is_on & (along > SAME_METRES) & (along < border.line.length - SAME_METRES)
        if (is_dropped & ~(np.roll(is_on, 1) & np.roll(is_on, -1))).any():
            raise Refused("Another border ends at that point, so it can be dragged but not removed.")
        return np.where(is_dropped[:, None], np.nan, ring), is_dropped

    return border.changed_by(drop)


class _Stretch:
    """Part of one zone's border, and the zones that touch it."""

    def __init__(self, areas: Areas, name: str, points: Points) -> None:
        self.name = name
        self.plane = Plane.around(areas[name])
        self.points = points
        self.line = shapely.LineString(points * self.plane.scale)
        shapely.prepare(self.line)
        self.distances = np.concatenate([[0], np.hypot(*np.diff(points * self.plane.scale, axis=0).T).cumsum()])
        self.areas = areas
        self.touching = _near(areas, shapely.LineString(points), self.plane)
        if name not in self.touching:
            raise Refused(f"That is not a border of {name}. Reload the page.")

    def changed_by(self, change: Callable[..., tuple[Points, NDArray[np.bool_]]]) -> dict[str, BaseGeometry]:
        """Return the zones that `change` alters. Raises Refused if nothing would be left of one.

        `change` takes a ring's points, whether each is on the stretch, and how far along. It returns the new points,
        with NaN for any to drop, and which of them changed.
        """
        changed: dict[str, BaseGeometry] = {}
        for name, area in self.touching.items():
            others = [other.boundary for other in _near(self.areas, area.boundary, self.plane, but=name).values()]
            corners = _Corners([*others, shapely.LineString(self.points)], self.plane)
            parts = [
                [self._ring(shapely.get_coordinates(ring), corners, change) for ring in shapely.get_rings(part)]
                for part in shapely.get_parts(area)
            ]
            if any(len(ring) < 4 for rings in parts for ring in rings):
                raise Refused(f"That would leave {name} with fewer than three corners.")
            polygons = [shapely.Polygon(rings[0], rings[1:]) for rings in parts]
            after = shapely.MultiPolygon(polygons) if area.geom_type == "MultiPolygon" else polygons[0]
            if not after.equals_exact(shapely.remove_repeated_points(area), 0):
                changed[name] = after
        return self._without_folds(changed)

    def _without_folds(self, changed: dict[str, BaseGeometry]) -> dict[str, BaseGeometry]:
        """Return the zones as valid areas. A border that was dragged over another of its zone's has folded that zone.

        The fold is no longer the zone's ground. It goes to the edited zone if that covers it, or else stays as it was.
        """
        folds = []
        for name, area in changed.items():
            if not area.is_valid:
                changed[name], fold = _unfolded(area, self.areas[name])
                folds.append(fold)
        if not folds:
            return changed
        folded, own = shapely.union_all(folds), changed.get(self.name, self.areas[self.name])
        for name, area in changed.items():
            kept = own if name == self.name else self.areas[name].difference(own)
            changed[name] = without(area, folded.difference(kept), name)
        return changed

    def _ring(self, ring: Points, corners: "_Corners", change: Callable[..., Any]) -> Points:
        """Return a ring after the change. It gains vertices only on the edges that move."""
        noded, edges = corners.added_to(ring)
        noded, edges = noded[:-1], edges[:-1]
        positions = _as_shapes(noded * self.plane.scale)
        is_on = shapely.dwithin(self.line, positions, SAME_METRES)
        along = np.zeros(len(noded))
        along[is_on] = shapely.line_locate_point(self.line, positions[is_on])
        points, has_changed = change(noded, is_on, along)
        is_own = edges != np.roll(edges, 1)
        moving_edges = np.union1d(edges[has_changed], np.roll(edges, 1)[has_changed])
        kept = points[(is_own | np.isin(edges, moving_edges)) & ~np.isnan(points[:, 0])]
        return _without_repeats(np.vstack([kept, kept[:1]]))


class _Corners:
    """The vertices of some borders, to be given to any ring that runs through them."""

    def __init__(self, borders: Iterable[BaseGeometry], plane: Plane) -> None:
        self.scale = plane.scale
        self.points = np.unique(shapely.get_coordinates(list(borders)), axis=0)
        self.tree = shapely.STRtree(_as_shapes(self.points * self.scale))

    def added_to(self, ring: Points) -> tuple[Points, NDArray[np.int64]]:
        """Return a ring with the corners that lie on its edges, and for each point the edge that it starts or is on."""
        metres = ring * self.scale
        lines = np.asarray(shapely.linestrings(np.stack([metres[:-1], metres[1:]], axis=1)))
        edges, corners = self.tree.query(lines, predicate="dwithin", distance=SAME_METRES)
        # A corner that is near two edges goes on the nearer.
        order = np.argsort(shapely.distance(lines[edges], self.tree.geometries[corners]), kind="stable")
        nearest = order[np.unique(corners[order], return_index=True)[1]]
        edges, corners = edges[nearest], corners[nearest]
        along = shapely.line_locate_point(lines[edges], self.tree.geometries[corners])
        is_new = (along > SAME_METRES) & (along < shapely.length(lines[edges]) - SAME_METRES)
        all_edges = np.concatenate([np.arange(len(ring)), edges[is_new]])
        order = np.lexsort((np.concatenate([np.zeros(len(ring)), along[is_new]]), all_edges))
        return np.vstack([ring, self.points[corners[is_new]]])[order], all_edges[order]


def _unfolded(area: BaseGeometry, before: BaseGeometry) -> tuple[BaseGeometry, BaseGeometry]:
    """Return the ground that crossed rings go round as they did `before`, and that which they go round backward."""
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all(shapely.get_rings(shapely.get_parts(area)))]))
    inside = shapely.get_coordinates(shapely.point_on_surface(faces)) @ (1, 1j)
    windings = np.zeros(len(faces))
    for part, old_part in zip(shapely.get_parts(area), shapely.get_parts(before), strict=True):
        for at, (ring, old) in enumerate(zip(shapely.get_rings(part), shapely.get_rings(old_part), strict=True)):
            # As complex numbers, the angle of one over another is how far the ring turns between them.
            offsets = shapely.get_coordinates(ring) @ (1, 1j) - inside[:, None]
            turns = np.angle(offsets[:, 1:] / offsets[:, :-1]).sum(axis=1) / (2 * np.pi)
            is_shell = at == 0
            windings += turns if old.is_ccw == is_shell else -turns
    return shapely.union_all(faces[windings > 0.5]), shapely.union_all(faces[windings < -0.5])


def _near(areas: Areas, line: BaseGeometry, plane: Plane, but: str = "") -> Mapping[str, BaseGeometry]:
    """Return the zones whose borders touch a line."""
    box = line.envelope.buffer(SAME_METRES / plane.scale[0])
    metres = plane.to_metres(line)
    shapely.prepare(metres)
    return {
        name: area
        for name, area in areas.items()
        if name != but
        and box.intersects(area.envelope)
        and shapely.dwithin(metres, plane.to_metres(area.boundary), SAME_METRES)
    }


def _as_shapes(points: Points) -> NDArray[np.object_]:
    return np.asarray(shapely.points(points))


def _without_repeats(points: Points) -> Points:
    return points[np.concatenate([[True], (points[1:] != points[:-1]).any(axis=1)])[: len(points)]]
