"""Zones of one layer that claim the same ground."""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

import shapely
from shapely.geometry.base import BaseGeometry

from runcards.engine.checks.messages import first_few, warning
from runcards.engine.document import Document, Zone
from runcards.engine.findings import Finding
from runcards.engine.names import name_key
from runcards.engine.policy.zones import BoundaryError, read_boundary

METRES_PER_DEGREE = 111_195
SQUARE_METRES_PER_ACRE = 4047
# Rounding leaves slivers along a shared border. An overlap counts if it is wider than this somewhere.
SLIVER_METRES = 1


def overlapping_zones(document: Document) -> Iterator[Finding]:
    """Yield a warning for each zone that overlaps an earlier one of its layer by more than a sliver."""
    layers: dict[str, list[tuple[Zone, BaseGeometry]]] = defaultdict(list)
    for zone in document.zones:
        # An unreadable boundary is an error of its own.
        with suppress(BoundaryError):
            layers[name_key(zone.layer)].append((zone, read_boundary(zone.boundary)))
    for drawn in filter(None, layers.values()):
        tree = shapely.STRtree([area for _, area in drawn])
        for position, (zone, area) in enumerate(drawn):
            earlier = sorted(other for other in tree.query(area, predicate="intersects") if other < position)
            shared = {drawn[other][0].name: area.intersection(drawn[other][1]) for other in earlier}
            if overlaps := [f"{name} ({_size(part)})" for name, part in shared.items() if _is_wide(part)]:
                message = (
                    f"{zone.name} overlaps {first_few(overlaps)} in the layer {zone.layer}. "
                    "A call there goes to the zone that is listed first."
                )
                yield warning("overlapping_zones", message, "zones", zone.key)


def _is_wide(part: BaseGeometry) -> bool:
    return part.area > 0 and not part.buffer(-SLIVER_METRES / 2 / METRES_PER_DEGREE).is_empty


def _size(part: BaseGeometry) -> str:
    acres = part.area * METRES_PER_DEGREE**2 * math.cos(math.radians(part.centroid.y)) / SQUARE_METRES_PER_ACRE
    return f"about {acres:,.0f} acres" if acres >= 1.5 else "an acre or less"
