"""Shapes in metres, for work that needs true widths and areas."""

import math
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from runcards.engine.streets.roads.network import METRES_PER_DEGREE

Shapes = TypeVar("Shapes", BaseGeometry, NDArray[np.object_])


@dataclass(frozen=True, slots=True)
class Plane:
    """Metres east and north, true at one latitude and near enough across a county."""

    latitude: float

    @classmethod
    def around(cls, shapes: Any) -> "Plane":
        """Return the plane for the middle of a shape in degrees, or of several."""
        _, south, _, north = shapely.total_bounds(shapes).tolist()
        return cls((south + north) / 2)

    @property
    def scale(self) -> NDArray[np.float64]:
        """Return the metres in a degree of longitude, and in one of latitude."""
        return np.array([math.cos(math.radians(self.latitude)), 1]) * METRES_PER_DEGREE

    def to_metres(self, shapes: Shapes) -> Shapes:
        return shapely.transform(shapes, lambda degrees: degrees * self.scale)

    def to_degrees(self, shapes: Shapes) -> Shapes:
        return shapely.transform(shapes, lambda metres: metres / self.scale)


def polygons_of(shape: BaseGeometry) -> NDArray[np.object_]:
    """Return the polygons in a shape, without any points and lines that an overlay left in it."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return np.asarray(parts[shapely.area(parts) > 0])


def grown(area: BaseGeometry, distance: float) -> BaseGeometry:
    """Return an area with its edges moved outward, or inward if the distance is negative. Corners stay sharp."""
    return area.buffer(distance, join_style="mitre")


def without_holes(area: BaseGeometry, smaller_than: float = math.inf) -> BaseGeometry:
    """Return an area with its holes filled in."""
    filled = [
        shapely.Polygon(part.exterior, [hole for hole in part.interiors if shapely.Polygon(hole).area >= smaller_than])
        for part in polygons_of(area)
    ]
    return shapely.union_all(filled)
