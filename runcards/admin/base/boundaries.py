"""Zone boundaries: read from what a map program gives, and drawn small."""

import json
import math
from typing import Any

import shapely
from django.utils.html import format_html
from shapely.geometry import shape

from runcards.engine.policy.zones import BoundaryError, read_boundary

SKETCH_SIZE = 200


def as_wkt(text: str) -> str:
    """Pasted GeoJSON or WKT, as checked WKT. Several GeoJSON features make one area."""
    if not text.startswith("{"):
        read_boundary(text)
        return text
    try:
        polygons = [shapely.force_2d(shape(geometry)).wkt for geometry in _geometries(json.loads(text))]
    except BoundaryError:
        raise
    except json.JSONDecodeError as error:
        raise BoundaryError(f"The GeoJSON cannot be read: {error}.") from error
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise BoundaryError("The GeoJSON must hold polygons, each a ring of [longitude, latitude] points.") from error
    except shapely.errors.ShapelyError as error:
        raise BoundaryError("Each ring of the GeoJSON must be closed, with at least four points.") from error
    areas = [read_boundary(polygon) for polygon in polygons]
    if not areas:
        raise BoundaryError("The GeoJSON holds no polygon.")
    return polygons[0] if len(areas) == 1 else shapely.union_all(areas).wkt


def sketch(text: str) -> str:
    """The outline as an SVG, north up. Blank if the text is no boundary."""
    try:
        area = read_boundary(text)
    except BoundaryError:
        return ""
    west, south, east, north = area.bounds
    squeeze = math.cos(math.radians((south + north) / 2))
    width, height = (east - west) * squeeze, north - south
    span = max(width, height)
    scale = SKETCH_SIZE / span
    rings = shapely.get_rings(shapely.get_parts(area.simplify(span / SKETCH_SIZE / 2)))
    points = (
        " ".join(
            f"{(x - west) * squeeze * scale:.1f},{(north - y) * scale:.1f}" for x, y in shapely.get_coordinates(ring)
        )
        for ring in rings
    )
    return format_html(
        '<svg class="boundary" viewBox="-4 -4 {} {}" role="img" aria-label="{}"><path d="{}"/></svg>',
        f"{width * scale + 8:.0f}",
        f"{height * scale + 8:.0f}",
        f"Outline from {south:.4f}, {west:.4f} to {north:.4f}, {east:.4f}",
        " ".join(f"M{ring}Z" for ring in points),
    )


def _geometries(data: Any) -> list[Any]:
    features = data["features"] if data["type"] == "FeatureCollection" else [data]
    geometries = [each["geometry"] if each["type"] == "Feature" else each for each in features]
    for geometry in geometries:
        if geometry["type"] not in ("Polygon", "MultiPolygon"):
            raise BoundaryError(f"A boundary must be a Polygon or MultiPolygon, not a {str(geometry['type'])[:40]}.")
    return geometries
