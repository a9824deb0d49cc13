"""Which zone of each layer a call is in."""

from collections.abc import Collection, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from runcards.engine.document import Zone
from runcards.engine.fleet import Point
from runcards.engine.names import listed
from runcards.engine.warnings import CodedWarning, WarningCode


class BoundaryError(ValueError):
    """A zone's boundary is not an area that calls can be located in."""


def read_boundary(text: str) -> BaseGeometry:
    """Return the area that WKT text describes. Raises BoundaryError unless it is a valid polygon in degrees."""
    # Checked first, because GEOS recurses without limit into nested collections.
    is_area = text.lstrip().upper().startswith(("POLYGON", "MULTIPOLYGON")) and "\0" not in text
    area = shapely.from_wkt(text, on_invalid="ignore") if is_area else None
    if area is None or area.is_empty:
        raise BoundaryError("A boundary must be a closed polygon: POLYGON ((longitude latitude, …)).")
    west, south, east, north = area.bounds
    if not (-180 <= west <= east <= 180 and -90 <= south <= north <= 90):
        raise BoundaryError("A boundary's points must be in degrees, longitude first.")
    if not area.is_valid:
        raise BoundaryError(f"The boundary is not a simple area: {shapely.is_valid_reason(area)}.")
    return area


class ZoneMap:
    """A policy's zones, indexed by name and by boundary. Within a layer, the one listed first takes precedence."""

    def __init__(self, zones: Sequence[Zone]) -> None:
        self.by_name = {zone.name: zone for zone in zones}
        self._precedence = {zone.name: position for position, zone in enumerate(zones)}
        self._drawn = [zone.name for zone in zones if zone.boundary]
        self._tree = shapely.STRtree([shapely.from_wkt(zone.boundary) for zone in zones if zone.boundary])
        self._outer = [zone for zone in zones if zone.outside_layer]

    def holding(self, point: Point | None) -> tuple[str, ...]:
        """Return the zones whose boundaries hold the point, and those defined as outside a layer that it is not in."""
        if point is None or not self._drawn:
            return ()
        hits = self._tree.query(shapely.points(point.longitude, point.latitude), predicate="intersects")
        inside = [self._drawn[hit] for hit in hits]
        layers = {self.by_name[name].layer for name in inside}
        beyond = (zone.name for zone in self._outer if layers.isdisjoint((zone.outside_layer, zone.layer)))
        return (*inside, *beyond)

    def locate(
        self, named: Collection[str], of_site: Collection[str], point: Point | None
    ) -> tuple[tuple[Zone, ...], list[str]]:
        """Return a call's zones, one for each layer, and a warning for each overlap.

        The zones that CAD `named` come first, then the hazard site's, then those that hold the point. A call that CAD
        or a site puts in a district is not also outside all districts.
        """
        around = self.holding(point)
        if self._outer and (named or of_site):
            layers = {self.by_name[name].layer for name in (*named, *of_site)}
            around = tuple(name for name in around if self.by_name[name].outside_layer not in layers)
        return self.one_per_layer(named, of_site, around)

    def one_per_layer(self, *sources: Collection[str]) -> tuple[tuple[Zone, ...], list[str]]:
        """Return one zone for each layer, from the first source that has any in it, and a warning for each overlap."""
        named = set().union(*sources)
        if len(named) < 2:
            return tuple(self.by_name[name] for name in named), []
        layers: dict[str, list[str]] = {}
        for source in sources:
            if not source:
                continue
            taken = set(layers)
            for name in sorted(set(source), key=self._precedence.__getitem__):
                layer = self.by_name[name].layer
                if layer not in taken:
                    layers.setdefault(layer, []).append(name)
        warnings = [_overlap(names) for names in layers.values() if len(names) > 1]
        chosen = sorted((names[0] for names in layers.values()), key=self._precedence.__getitem__)
        return tuple(self.by_name[name] for name in chosen), warnings


def _overlap(names: Sequence[str]) -> str:
    text = f"The call is in {listed(names)}, which exclude each other. {names[0]} was used: the policy lists it first."
    return CodedWarning(WarningCode.ZONES_OVERLAP, text)
