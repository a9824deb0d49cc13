"""Reading a zone's boundary from pasted GeoJSON or WKT, and drawing it small."""

import json
import math
from typing import Any

import shapely
from django.utils.html import format_html
from shapely.geometry import shape

from runcards.engine.policy.zones import BoundaryError, read_boundary

SKETCH_SIZE = 200


def as_wkt(text: str) -> str:
    """Return pasted GeoJSON or WKT as checked WKT, or raise BoundaryError.

    Several features are joined into one area.
    """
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


def boundary_svg(text: str) -> str:
    """Return the boundary's outline as an SVG with north up, or "" if the text is not a valid boundary."""
    try:
        area = read_boundary(text)
    except BoundaryError:
        return ""
    west, south, east, north = area.bounds
    longitude_scale = math.cos(math.radians((south + north) / 2))
    width, height = (east - west) * longitude_scale, north - south
    span = max(width, height)
    scale = SKETCH_SIZE / span
    rings = shapely.get_rings(shapely.get_parts(area.simplify(span / SKETCH_SIZE / 2)))
    points = (
        " ".join(
            f"{(x - west) * longitude_scale * scale:.1f},{(north - y) * scale:.1f}"
            for x, y in shapely.get_coordinates(ring)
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
    """Return the geometries in parsed GeoJSON. Raises BoundaryError if one is not a polygon."""
    features = data["features"] if data["type"] == "FeatureCollection" else [data]
    geometries = [feature["geometry"] if feature["type"] == "Feature" else feature for feature in features]
    for geometry in geometries:
        if geometry["type"] not in ("Polygon", "MultiPolygon"):
            raise BoundaryError(f"A boundary must be a Polygon or MultiPolygon, not a {str(geometry['type'])[:40]}.")
    return geometries
