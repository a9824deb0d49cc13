"""The boundaries of one layer of zones, taken together: where they overlap, their gaps, and their outline."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from runcards.engine.document import Zone
from runcards.engine.names import name_key
from runcards.engine.planning.plane import Plane, grown, polygons_of, without_holes
from runcards.engine.policy.zones import BoundaryError, read_boundary

# Rounding leaves slivers along a shared border. A gap or an overlap counts if it is wider than this somewhere.
NOISE_METRES = 1
MIN_GAP_SQUARE_METRES = 100
# Zones this near each other are neighbours, and the strip between them is a gap even if its ends are open.
NEIGHBOUR_METRES = 50
# The share of a gap's edge that zones must border. With less, it is a notch in the layer's outline.
MIN_BORDERED = 0.8
# The share that zones other than the chief one must border. With less, it is a hole or an inlet in that one zone.
MIN_BORDERED_BY_OTHERS = 0.05
# A zone follows a road or a railway if it is narrower than this on average, and this many times as long as it is wide.
CORRIDOR_METRES = 120
CORRIDOR_RATIO = 8


class Patch(NamedTuple):
    """Some ground, in degrees, and the zones that share it or lie around it, in the policy's order."""

    zones: tuple[Zone, ...]
    area: BaseGeometry


@dataclass(frozen=True, eq=False)
class DrawnLayer:
    """The zones of one layer that have a readable boundary, and those boundaries in degrees."""

    zones: Sequence[Zone]
    areas: NDArray[np.object_]
    # False if another zone's boundary cannot be read, so that what the layer leaves out is not known.
    is_readable: bool

    @property
    def name(self) -> str:
        return self.zones[0].layer

    @cached_property
    def plane(self) -> Plane:
        return Plane.around(self.areas)

    @cached_property
    def _in_metres(self) -> NDArray[np.object_]:
        return np.asarray(shapely.make_valid(self.plane.to_metres(self.areas)))

    @property
    def is_sparse(self) -> bool:
        """Return whether it is not meant to cover the ground: most of its zones are corridors, or stand alone."""
        areas = self._in_metres
        near = shapely.STRtree(areas).query(areas, predicate="dwithin", distance=NEIGHBOUR_METRES)
        has_neighbour = np.bincount(near[0], minlength=len(areas)) > 1
        lengths = shapely.length(areas) / 2
        widths = shapely.area(areas) / lengths
        is_corridor = (widths < CORRIDOR_METRES) & (lengths > CORRIDOR_RATIO * widths)
        return bool((has_neighbour & ~is_corridor).mean() < 0.5)

    def overlaps(self) -> Iterator[Patch]:
        """Yield each pair of zones that share more than a sliver, in the order of the later one."""
        areas = self.areas
        pairs = shapely.STRtree(areas).query(areas, predicate="intersects").T.tolist()
        for later, earlier in sorted(pair for pair in pairs if pair[0] > pair[1]):
            shared = areas[later].intersection(areas[earlier])
            if shared.area and not self.plane.to_metres(shared).buffer(-NOISE_METRES / 2).is_empty:
                yield Patch((self.zones[earlier], self.zones[later]), shapely.MultiPolygon(list(polygons_of(shared))))

    @cached_property
    def gaps(self) -> list[Patch]:
        """Return the holes that zones leave between them, and the thin strips between neighbours, the largest first.

        A hole inside one zone was drawn on purpose, and so was one that is larger than the whole layer. A sparse layer
        has no gaps.
        """
        if len(self.zones) < 2 or not self.is_readable or self.is_sparse:
            return []
        covered = shapely.union_all(self._in_metres)
        closed = grown(without_holes(grown(covered, NEIGHBOUR_METRES / 2)), -NEIGHBOUR_METRES / 2)
        left_out = closed.difference(covered)
        # Hairlines go first, since they would join separate gaps into one.
        parts = polygons_of(grown(grown(left_out, -NOISE_METRES / 2), NOISE_METRES / 2))
        tree = shapely.STRtree(self._in_metres)
        sized = [part for part in parts if MIN_GAP_SQUARE_METRES <= part.area < covered.area]
        patches = (
            Patch(self._zones_around(part, tree), self.plane.to_degrees(part))
            for part in sorted(sized, key=lambda part: -part.area)
        )
        return [patch for patch in patches if patch.zones]

    def _zones_around(self, part: BaseGeometry, tree: shapely.STRtree) -> tuple[Zone, ...]:
        """Return the zones that border some ground in metres, or none unless it lies between them."""
        near = np.sort(tree.query(part, predicate="dwithin", distance=NOISE_METRES))
        rims = shapely.intersection(self._in_metres[near], part.buffer(2 * NOISE_METRES))
        borders = shapely.length(shapely.intersection(shapely.buffer(rims, NOISE_METRES / 10), part.boundary))
        bordered = borders.sum() / part.length
        if bordered < MIN_BORDERED or bordered - borders.max() / part.length < MIN_BORDERED_BY_OTHERS:
            return ()
        return tuple(self.zones[number] for number in near[borders > NOISE_METRES])

    def is_strip(self, gap: Patch) -> bool:
        """Return whether a gap is too narrow to be a place of its own."""
        return bool(self.plane.to_metres(gap.area).buffer(-NEIGHBOUR_METRES / 2).is_empty)

    def outline(self, gaps: Sequence[Patch]) -> BaseGeometry:
        """Return the ground, in degrees, of the layer's zones, of any hairlines between them, and of these gaps."""
        filled = shapely.union_all([*self._in_metres, *(self.plane.to_metres(gap.area) for gap in gaps)])
        whole = grown(grown(filled, NOISE_METRES), -NOISE_METRES).union(filled)
        return self.plane.to_degrees(without_holes(whole, smaller_than=MIN_GAP_SQUARE_METRES))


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
