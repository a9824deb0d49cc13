import json
from typing import Any

from departments.errors import Refused
from departments.tables.choices import Questions
from departments.tables.features import feature_sheet
from departments.tables.limits import MOST_MAP_BYTES, check_size
from departments.tables.sheet import Sheet

NOT_GEOJSON = "This is JSON, but not GeoJSON features. Export it as GeoJSON, or as a zipped shapefile."


def read_geojson(content: bytes, encoding: str, questions: Questions) -> Sheet:
    check_size(len(content), MOST_MAP_BYTES, "The map")
    data = _parsed(content.decode(encoding).lstrip("\ufeff").rstrip("\0\x1a"))
    features = data if isinstance(data, list) else data.get("features", [data])
    if not isinstance(features, list) or not all(map(_is_feature, features)):
        raise Refused(NOT_GEOJSON)
    pairs = [(_fields(each), each.get("geometry")) for each in features]
    return feature_sheet("", pairs, _projection(data), questions)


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


def _fields(feature: dict[str, Any]) -> dict[str, Any]:
    return feature.get("properties") or {"id": feature.get("id")}


def _projection(data: Any) -> str:
    """GeoJSON is now always in degrees, but older files name a projection."""
    try:
        named = data["crs"]["properties"]
        return str(named.get("name") or named.get("code") or "")
    except (AttributeError, LookupError, TypeError):
        return ""
