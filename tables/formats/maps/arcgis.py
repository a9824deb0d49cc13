"""The JSON that an ArcGIS query or "Features To JSON" gives."""

import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from common.errors import Refused
from tables.choices import Questions
from tables.formats.maps.features import DAMAGED_SHAPE, Feature, FeatureRows, MapSpec
from tables.formats.safe_xml import refusing_damage
from tables.sheet import Sheet


def is_arcgis(feature: Any) -> bool:
    return isinstance(feature, dict) and isinstance(feature.get("attributes"), dict)


def read_arcgis(layer: dict[str, Any], features: Iterable[Any], questions: Questions, spec: MapSpec) -> Sheet:
    """Return the features as a sheet. `layer` is the rest of the file, and is whole only after the last feature."""
    # Blank for a shape that is in the layer's.
    projections = set()

    def pairs() -> Iterator[Feature]:
        for number, feature in enumerate(features, 1):
            with refusing_damage(DAMAGED_SHAPE.format(number)):
                geometry = dict(dict(feature).get("geometry") or {})
                pair = dict(feature["attributes"]), _as_geojson(number, geometry)
                if geometry:
                    projections.add(_projection(geometry.get("spatialReference") or {}))
            yield pair

    rows = FeatureRows(pairs(), spec)
    if layer.get("transform"):
        raise Refused("The shapes are simplified for drawing (quantized). Run the query without quantization.")
    with refusing_damage("The map's spatialReference is damaged. Export it again."):
        named = {projection or _projection(layer.get("spatialReference") or {}) for projection in projections}
    if len(named) > 1:
        raise Refused("The features are in different projections. Export them all in one.")
    return rows.sheet(named.pop() if named else "", questions)


def _as_geojson(number: int, geometry: dict[str, Any]) -> dict[str, Any] | None:
    if "curveRings" in geometry or "curvePaths" in geometry:
        raise Refused(f"The shape of feature {number} has true curves. Densify it, or export it as GeoJSON.")
    if geometry.get("rings"):
        return {"type": "MultiPolygon", "coordinates": _polygons([_flat(ring) for ring in geometry["rings"]])}
    if geometry.get("paths"):
        return {"type": "MultiLineString", "coordinates": [_flat(path) for path in geometry["paths"]]}
    if geometry.get("points"):
        return {"type": "MultiPoint", "coordinates": _flat(geometry["points"])}
    if geometry.get("x") in (None, "NaN"):
        return None
    return {"type": "Point", "coordinates": (float(geometry["x"]), float(geometry["y"]))}


def _polygons(rings: list[list[tuple[float, float]]]) -> Any:
    """Return the rings grouped with their holes. As in a shapefile, a hole is a ring that runs anticlockwise."""
    import shapefile

    with warnings.catch_warnings(action="ignore"):
        try:
            return shapefile.organize_polygon_rings(rings)
        except shapefile.RingSamplingError as error:
            raise ValueError from error


def _flat(points: list[Any]) -> list[tuple[float, float]]:
    """Return the points without their heights or measures."""
    return [(float(point[0]), float(point[1])) for point in points]


def _projection(reference: Any) -> str:
    reference = dict(reference)
    if code := int(reference.get("latestWkid") or reference.get("wkid") or 0):
        # Esri's own codes start where EPSG's end.
        return f"ESRI:{code}" if code > 32767 and code not in (102100, 900913) else f"EPSG:{code}"
    return str(reference.get("wkt") or "")
