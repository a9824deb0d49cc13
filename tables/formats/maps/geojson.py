import json
from dataclasses import replace
from typing import Any

from common.errors import Refused
from tables.choices import Questions, plain
from tables.formats.maps.arcgis import is_arcgis, read_arcgis
from tables.formats.maps.features import feature_sheet
from tables.limits import MAX_MAP_BYTES, check_size
from tables.sheet import Sheet

NOT_GEOJSON = "This is JSON, but not GeoJSON or ArcGIS features. Export it as GeoJSON, or as a zipped shapefile."


def read_geojson(content: bytes, encoding: str, questions: Questions) -> Sheet:
    check_size(len(content), MAX_MAP_BYTES, "The map")
    data = _parsed(content.decode(encoding).lstrip("\ufeff").rstrip("\0\x1a"))
    if isinstance(data, dict):
        _check_query(data)
    features = data if isinstance(data, list) else data.get("features", [data])
    if features == []:
        raise Refused("The map has no features.")
    if isinstance(features, list) and is_arcgis(features):
        return read_arcgis(data, features, questions)
    if not isinstance(features, list) or not all(map(_is_feature, features)):
        raise Refused(NOT_GEOJSON)
    properties = [each.get("properties") or {} for each in features]
    heading = "Feature id" if any(plain(name) == "id" for fields in properties for name in fields) else "id"
    pairs = [
        (fields | ({heading: each["id"]} if "id" in each else {}), each.get("geometry"))
        for fields, each in zip(properties, features, strict=True)
    ]
    sheet = feature_sheet("", pairs, _projection(data), questions)
    return sheet if all(map(_is_known_by_id, features)) else replace(sheet, optional=(heading,))


def _check_query(data: dict[str, Any]) -> None:
    """Refuse a map server's answer that is an error, or only the first page of the features."""
    if isinstance(error := data.get("error"), dict):
        raise Refused(f"This is a map server's error, not a map: “{str(error.get('message'))[:200]}”.")
    if any(isinstance(each, dict) and each.get("exceededTransferLimit") for each in (data, data.get("properties"))):
        raise Refused(
            "The map server sent only some of the features (exceededTransferLimit). Export the whole layer as a file."
        )


def _parsed(text: str) -> Any:
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            return [json.loads(line) for line in text.splitlines() if line.strip()]
    except json.JSONDecodeError as error:
        raise Refused(f"The file is not valid JSON. {error.msg}: line {error.lineno}, column {error.colno}.") from error
    except (RecursionError, ValueError) as error:
        raise Refused(NOT_GEOJSON) from error


def _is_feature(data: Any) -> bool:
    is_named = isinstance(data, dict) and str(data.get("type")).lower() == "feature"
    return is_named and isinstance(data.get("properties") or {}, dict)


def _is_known_by_id(feature: dict[str, Any]) -> bool:
    """Return whether its id is all that could name it. Most ids are serial numbers that a GIS made up."""
    values = (feature.get("properties") or {}).values()
    return not values or (isinstance(feature.get("id"), str) and all(isinstance(each, float) for each in values))


def _projection(data: Any) -> str:
    """GeoJSON is now always in degrees, but older files name a projection."""
    try:
        named = data["crs"]["properties"]
        return str(named.get("name") or named.get("code") or "")
    except (AttributeError, LookupError, TypeError):
        return ""
