"""Ground that two zones of a layer both claim, or that lies between them and in neither."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from runcards.engine.document import Zone
from runcards.engine.names import name_key
from runcards.engine.planning.plane import Plane, polygons_of
from runcards.engine.policy.zones import BoundaryError, read_boundary

# Rounding leaves slivers along a shared border. A gap or an overlap counts if it is wider than this somewhere.
NOISE_METRES = 1
MIN_GAP_SQUARE_METRES = 100
# Zones this near each other are neighbours, and the strip between them is a gap even if its ends are open.
NEIGHBOUR_METRES = 50
# A zone follows a road or a railway if it is narrower than this on average, and is a strip.
CORRIDOR_METRES = 120
# A strip is at least this many times as long as it is wide.
STRIP_RATIO = 4
# Ground that one zone all but surrounds is an inlet in that zone. Others must have this share of a gap's border.
MIN_SHARE_OF_BORDER = 0.05


@dataclass(frozen=True, slots=True)
class BoundaryFault:
    """A gap between zones of one layer, or an overlap of two."""

    kind: Literal["gap", "overlap"]
    layer: str
    # The zones around a gap, or the two that overlap, in the policy's order.
    zones: tuple[str, ...]
    # In degrees.
    area: BaseGeometry


@dataclass(frozen=True, slots=True)
class DrawnLayer:
    """The zones of one layer that have a readable boundary, and those boundaries in degrees."""

    zones: Sequence[Zone]
    areas: NDArray[np.object_]
    # False if another zone's boundary cannot be read, so that what the layer leaves out is not known.
    is_readable: bool

    @property
    def name(self) -> str:
        return self.zones[0].layer

    @property
    def plane(self) -> Plane:
        return Plane.around(self.areas)

    @property
    def is_sparse(self) -> bool:
        """Return whether it is not meant to cover the ground: most of its zones are corridors, or stand alone."""
        areas = self.plane.to_metres(self.areas)
        near = shapely.STRtree(areas).query(areas, predicate="dwithin", distance=NEIGHBOUR_METRES)
        has_neighbour = np.bincount(near[0], minlength=len(areas)) > 1
        is_corridor = _is_strip(areas) & (_mean_width(areas) < CORRIDOR_METRES)
        return bool((has_neighbour & ~is_corridor).mean() < 0.5)


def drawn_layers(zones: Sequence[Zone]) -> list[DrawnLayer]:
    """Return each layer that has a readable boundary. An unreadable one is an error of its own, and is left out."""
    drawn: dict[str, list[tuple[Zone, BaseGeometry]]] = defaultdict(list)
    unreadable = set()
    for zone in zones:
        if zone.boundary:
            try:
                area = read_boundary(zone.boundary)
            except BoundaryError:
                unreadable.add(name_key(zone.layer))
            else:
                drawn[name_key(zone.layer)].append((zone, area))
    return [
        DrawnLayer([zone for zone, _ in rows], np.array([area for _, area in rows]), key not in unreadable)
        for key, rows in drawn.items()
    ]


def gaps_and_overlaps(zones: Sequence[Zone]) -> list[BoundaryFault]:
    """Return each layer's overlaps, and then its gaps from the largest down."""
    return [fault for layer in drawn_layers(zones) for fault in (*overlaps_in(layer), *gaps_in(layer))]


def overlaps_in(layer: DrawnLayer) -> Iterator[BoundaryFault]:
    """Yield each pair of zones that share more than a sliver, in the order of the later one."""
    plane, areas = layer.plane, layer.areas
    pairs = shapely.STRtree(areas).query(areas, predicate="intersects").T.tolist()
    for later, earlier in sorted(pair for pair in pairs if pair[0] > pair[1]):
        shared = areas[later].intersection(areas[earlier])
        if shared.area and not plane.to_metres(shared).buffer(-NOISE_METRES / 2).is_empty:
            names = (layer.zones[earlier].name, layer.zones[later].name)
            yield BoundaryFault("overlap", layer.name, names, shapely.MultiPolygon(list(polygons_of(shared))))


def gaps_in(layer: DrawnLayer) -> Iterator[BoundaryFault]:
    """Yield the holes that zones leave between them, and the thin strips between neighbours, from the largest down.

    A hole inside one zone was drawn on purpose, and so was one that is larger than the whole layer. A sparse layer has
    no gaps.
    """
    if len(layer.zones) < 2 or not layer.is_readable or layer.is_sparse:
        return
    plane = layer.plane
    areas = plane.to_metres(layer.areas)
    covered = shapely.union_all(shapely.make_valid(areas))
    closed = _grown(_grown(covered, NEIGHBOUR_METRES / 2), -NEIGHBOUR_METRES / 2)
    left_out = _without_holes(closed).difference(covered)
    # Hairlines go first, since they would join separate gaps into one.
    gaps = polygons_of(_grown(_grown(left_out, -NOISE_METRES / 2), NOISE_METRES / 2))
    tree = shapely.STRtree(areas)
    for gap in sorted(gaps, key=lambda gap: -gap.area):
        if not MIN_GAP_SQUARE_METRES <= gap.area < covered.area:
            continue
        around = sorted(tree.query(gap, predicate="dwithin", distance=NOISE_METRES / 2).tolist())
        if len(around) > 1 and _lies_between(gap, areas[around]):
            names = tuple(layer.zones[number].name for number in around)
            yield BoundaryFault("gap", layer.name, names, plane.to_degrees(gap))


def _lies_between(gap: BaseGeometry, areas: NDArray[np.object_]) -> bool:
    """Return whether zones hem a gap in, and it is no mere notch in the layer's edge or inlet in one zone."""
    reach = shapely.buffer(shapely.intersection(areas, gap.buffer(2 * NOISE_METRES)), NOISE_METRES)
    borders = shapely.length(shapely.intersection(reach, gap.boundary)) / gap.length
    is_hemmed_in = borders.sum() >= STRIP_RATIO / (STRIP_RATIO + 1)
    return bool(is_hemmed_in and borders.sum() - borders.max() >= MIN_SHARE_OF_BORDER)


def _grown(area: BaseGeometry, metres: float) -> BaseGeometry:
    return area.buffer(metres, join_style="mitre")


def _without_holes(area: BaseGeometry) -> BaseGeometry:
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(polygons_of(area))))


def _mean_width(areas: NDArray[np.object_]) -> NDArray[np.float64]:
    return 2 * shapely.area(areas) / shapely.length(areas)


def _is_strip(areas: NDArray[np.object_]) -> NDArray[np.bool_]:
    return shapely.length(areas) ** 2 >= 4 * (STRIP_RATIO + 1) ** 2 / STRIP_RATIO * shapely.area(areas)
