"""Giving ground to a zone, taking it away, and moving a zone. Each function returns only the zones that change."""

from collections.abc import Mapping
from enum import StrEnum

import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from common.errors import Refused
from runcards.engine.planning.plane import Plane, polygons_of

# The boundaries of one layer's zones, in degrees, by name.
Areas = Mapping[str, BaseGeometry]

# A piece that is narrower than this on average is left by rounding, and is not ground.
SLIVER_METRES = 0.05
# About a millimetre.
HAIRLINE_DEGREES = 1e-8


class Claim(StrEnum):
    """What happens where a zone's new ground is a neighbour's."""

    TAKE = "take"
    CLIP = "clip"
    OVERLAP = "overlap"


def add_ground(areas: Areas, name: str, ground: BaseGeometry, claim: Claim) -> dict[str, BaseGeometry]:
    """Give ground to a zone, which may have no boundary yet. Raises Refused if it, or a neighbour, would have none."""
    neighbours = {other: area for other, area in areas.items() if other != name and _overlap(area, ground)}
    changed = {}
    if claim == Claim.TAKE:
        changed = {other: without(area, ground, other) for other, area in neighbours.items()}
    elif claim == Claim.CLIP:
        ground = _without_slivers(shapely.difference(*_aligned(ground, shapely.union_all(list(neighbours.values())))))
        if ground.is_empty:
            raise Refused(f"All of that ground is in other zones, so {name} would get none of it.")
    return changed | {
        name: _without_slivers(shapely.union(*_aligned(areas[name], ground))) if name in areas else ground
    }


def cut_ground(areas: Areas, name: str, ground: BaseGeometry) -> dict[str, BaseGeometry]:
    """Take ground from a zone. Inside the zone, that makes a hole."""
    if not _overlap(areas[name], ground):
        raise Refused(f"None of that ground is in {name}.")
    return {name: without(areas[name], ground, name)}


def move(areas: Areas, name: str, east: float, north: float, claim: Claim) -> dict[str, BaseGeometry]:
    """Move a zone by these degrees. If it takes ground, any hole that it filled in another zone closes behind it."""
    others = {other: area for other, area in areas.items() if other != name}
    filled = {}
    if claim == Claim.TAKE:
        for other, area in others.items():
            if area.envelope.intersects(areas[name]) and (holes := _holes_filled_by(areas[name], area)):
                filled[other] = shapely.union_all([area, *holes])
    return filled | add_ground(others | filled, name, translate(areas[name], east, north), claim)


def without(area: BaseGeometry, ground: BaseGeometry, name: str) -> BaseGeometry:
    """Return a zone's area without some ground. Raises Refused if nothing is left."""
    left = _without_slivers(shapely.difference(*_aligned(area, ground)))
    if left.is_empty:
        raise Refused(f"That would leave nothing of {name}. To remove a zone, delete it from the list of zones.")
    return left


def _aligned(area: BaseGeometry, other: BaseGeometry) -> tuple[BaseGeometry, BaseGeometry]:
    """Return both, each with a vertex wherever the other has one on its edge. Otherwise rounding leaves a hairline."""
    snapped = shapely.snap(area, other, HAIRLINE_DEGREES)
    snapped_other = shapely.snap(other, snapped, HAIRLINE_DEGREES)
    return (snapped, snapped_other) if snapped.is_valid and snapped_other.is_valid else (area, other)


def _holes_filled_by(island: BaseGeometry, area: BaseGeometry) -> list[BaseGeometry]:
    holes = (shapely.Polygon(ring) for part in polygons_of(area) for ring in part.interiors)
    return [hole for hole in holes if _overlap(hole, island) and _without_slivers(hole.difference(island)).is_empty]


def _overlap(area: BaseGeometry, other: BaseGeometry) -> bool:
    return area.intersects(other) and not _without_slivers(area.intersection(other)).is_empty


def _without_slivers(shape: BaseGeometry) -> BaseGeometry:
    """Return the polygons of a shape, without the pieces and holes that are only slivers. It may be empty."""
    polygons = [
        shapely.Polygon(part.exterior, [hole for hole in part.interiors if not _is_sliver(shapely.Polygon(hole))])
        for part in polygons_of(shape)
        if not _is_sliver(part)
    ]
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)


def _is_sliver(polygon: BaseGeometry) -> bool:
    metres = Plane.around(polygon).to_metres(polygon)
    return 2 * metres.area < SLIVER_METRES * metres.length
