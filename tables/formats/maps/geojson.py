"""Maps in JSON: GeoJSON, one feature to a line, or ArcGIS features."""

import json
from dataclasses import replace
from typing import Any

from common.errors import Refused
from tables.choices import Questions, match_key
from tables.formats.encodings import without_padding
from tables.formats.maps.arcgis import is_arcgis, read_arcgis
from tables.formats.maps.features import feature_sheet
from tables.limits import MAX_MAP_BYTES, check_size
from tables.sheet import Sheet

NOT_GEOJSON = "This is JSON, but not GeoJSON or ArcGIS features. Export it as GeoJSON, or as a zipped shapefile."


def read_geojson(content: bytes, encoding: str, questions: Questions) -> Sheet:
    """Return the map as a sheet. Feature ids become a column, which is usually ignored unless the user maps it."""
    check_size(len(content), MAX_MAP_BYTES, "The map")
    data = _parsed(without_padding(content.decode(encoding)))
    if isinstance(data, dict):
        _check_query(data)
    features = data if isinstance(data, list) else data.get("features", [data])
    if features == []:
        raise Refused("The map has no features.")
    if isinstance(features, list) and is_arcgis(features):
        return read_arcgis(data, features, questions)
    if not isinstance(features, list) or not all(map(_is_feature, features)):
        raise Refused(NOT_GEOJSON)
    properties = [feature.get("properties") or {} for feature in features]
    heading = "Feature id" if any(match_key(name) == "id" for fields in properties for name in fields) else "id"
    pairs = [
        (fields | ({heading: feature["id"]} if "id" in feature else {}), feature.get("geometry"))
        for fields, feature in zip(properties, features, strict=True)
    ]
    sheet = feature_sheet("", pairs, _projection(data), questions)
    return sheet if all(map(_is_known_by_id, features)) else replace(sheet, optional=(heading,))


def _check_query(data: dict[str, Any]) -> None:
    """Refuse a map server's answer that is an error, or only the first page of the features."""
    if isinstance(error := data.get("error"), dict):
        raise Refused(f"This is a map server's error, not a map: “{str(error.get('message'))[:200]}”.")
    if any(isinstance(part, dict) and part.get("exceededTransferLimit") for part in (data, data.get("properties"))):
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
    return not values or (isinstance(feature.get("id"), str) and all(isinstance(value, float) for value in values))


def _projection(data: Any) -> str:
    """Return the projection that an older file names, or blank. GeoJSON is now always in degrees."""
    try:
        named = data["crs"]["properties"]
        return str(named.get("name") or named.get("code") or "")
    except (AttributeError, LookupError, TypeError):
        return ""
