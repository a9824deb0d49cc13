"""A department's map as flat shapes, for SVG on a page and for the book. It needs no tiles, and so no internet."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from runcards.drawn_streets import Frame, Spot, streets_within
from runcards.engine.document import Zone
from runcards.engine.fleet import Point
from runcards.engine.streets.centerlines import Centerlines

WIDTH = 800
MAX_HEIGHT = 620
MARGIN = 34
# In degrees, so that a map of a single point still has a size.
MIN_SPAN = 0.01
# In degrees: how far beyond its points a map with no zones goes on, if the streets do.
STREETS_AROUND = 0.05
MAX_SEGMENTS = 30_000


@dataclass(frozen=True, slots=True)
class Area:
    """A zone as it is drawn: its outlines and the position of its label, in the map's coordinates."""

    name: str
    rings: list[list[Spot]]
    label: Spot
    # Whether the name fits inside it.
    is_roomy: bool

    @property
    def path(self) -> str:
        """Return the outlines as the `d` attribute of an SVG path."""
        return " ".join(f"M{' '.join(f'{x},{y}' for x, y in ring)}Z" for ring in self.rings)


class Map:
    """A flat map with north up, scaled to fit the zones and the given points, with any streets that are in view.

    Of more than `max_segments` segments, or more than would be legible, it draws the main streets.
    """

    def __init__(
        self,
        zones: Sequence[Zone],
        points: Iterable[Point],
        streets: Centerlines | None = None,
        *,
        max_segments: int = MAX_SEGMENTS,
    ) -> None:
        shapes = {zone.name: shapely.from_wkt(zone.boundary) for zone in zones if zone.boundary}
        everything = [*shapes.values(), *(shapely.Point(point.longitude, point.latitude) for point in points)]
        if streets and not shapes:
            everything += _streets_around(everything, streets)
        self.is_empty = not everything
        west, south, east, north = map(float, shapely.total_bounds(everything)) if everything else (0, 0, 0, 0)
        self._middle = Point((south + north) / 2, (west + east) / 2)
        self._longitude_scale = math.cos(math.radians(self._middle.latitude))
        across = max((east - west) * self._longitude_scale, MIN_SPAN)
        down = max(north - south, MIN_SPAN)
        self._scale = min((WIDTH - 2 * MARGIN) / across, (MAX_HEIGHT - 2 * MARGIN) / down)
        self.width = WIDTH
        self.height = round(down * self._scale + 2 * MARGIN)
        self.areas = [self._area(name, shape) for name, shape in shapes.items()]
        latitude, longitude = self._middle
        frame = Frame(self.width, self.height, longitude, latitude, self._longitude_scale * self._scale, self._scale)
        self.streets = streets_within(streets, frame, max_segments) if streets else None

    def spot(self, point: Point) -> Spot:
        """Return a point's x and y on the map. One beyond the edge is moved to just inside it."""
        x = self.width / 2 + (point.longitude - self._middle.longitude) * self._longitude_scale * self._scale
        y = self.height / 2 - (point.latitude - self._middle.latitude) * self._scale
        return round(min(max(x, 12), self.width - 12), 1), round(min(max(y, 12), self.height - 12), 1)

    def _area(self, name: str, shape: shapely.Geometry) -> Area:
        rings = shapely.get_rings(shapely.get_parts(shapely.simplify(shape, 0.5 / self._scale)))
        outlines = [[self.spot(Point(y, x)) for x, y in shapely.get_coordinates(ring).tolist()] for ring in rings]
        ((x, y),) = shapely.get_coordinates(shapely.point_on_surface(shape)).tolist()
        side = math.sqrt(shapely.area(shape) * self._longitude_scale) * self._scale
        return Area(name, outlines, self.spot(Point(y, x)), is_roomy=side > 5.5 * len(name))


def _streets_around(points: Sequence[BaseGeometry], streets: Centerlines) -> list[BaseGeometry]:
    """Return the part of the street map's extent that is near the points, or all of it if there are none."""
    extent = shapely.MultiPoint([streets.bounds[:2], streets.bounds[2:]]).envelope
    if points:
        extent = extent.intersection(shapely.GeometryCollection(list(points)).envelope.buffer(STREETS_AROUND))
    return [] if extent.is_empty else [extent]
