"""Maps in JSON: GeoJSON, one feature to a line, or ArcGIS features."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from common.errors import Refused
from tables.choices import Questions, match_key
from tables.formats.encodings import without_padding
from tables.formats.maps.arcgis import is_arcgis, read_arcgis
from tables.formats.maps.features import ANY_MAP, NO_FEATURES, Feature, FeatureRows, MapSpec
from tables.formats.maps.json_stream import JsonFeatures
from tables.limits import check_size
from tables.sheet import Sheet

NOT_GEOJSON = "This is JSON, but not GeoJSON or ArcGIS features. Export it as GeoJSON, or as a zipped shapefile."
# Stands for the column of feature ids until the other headings are known.
FEATURE_ID = "\0id"


def read_geojson(content: bytes, encoding: str, questions: Questions, spec: MapSpec = ANY_MAP) -> Sheet:
    """Return the map as a sheet. Feature ids become a column, which is usually ignored unless the user maps it."""
    check_size(len(content), spec.most_bytes, "The map")
    # Counting them takes a moment, where reading too many would take a minute.
    spec.check_count(content.count(b'"geometry"'))
    stream = JsonFeatures(without_padding(content.decode(encoding)))
    features = _parsed(stream)
    first = next(features, None)
    if first is None:
        raise Refused(NO_FEATURES)
    if is_arcgis(first):
        return read_arcgis(stream.members, chain([first], features), questions, spec)
    known_by_id: set[bool] = set()
    rows = FeatureRows(_pairs(chain([first], features), known_by_id), spec)
    others = [name for name in rows.fields if name != FEATURE_ID]
    heading = "Feature id" if "id" in map(match_key, others) else "id"
    rows.fields = [heading if name == FEATURE_ID else name for name in rows.fields]
    return rows.sheet(_projection(stream.members), questions, optional=() if all(known_by_id) else (heading,))


def _pairs(features: Iterable[Any], known_by_id: set[bool]) -> Iterator[Feature]:
    """Yield each feature's fields and shape, and add to `known_by_id` whether its id is all that names it."""
    for feature in features:
        if not _is_feature(feature):
            raise Refused(NOT_GEOJSON)
        known_by_id.add(_is_known_by_id(feature))
        fields = feature.get("properties") or {}
        yield fields | {FEATURE_ID: feature["id"]} if "id" in feature else fields, feature.get("geometry")


def _check_query(data: dict[str, Any]) -> None:
    """Refuse a map server's answer that is an error, or only the first page of the features."""
    if isinstance(error := data.get("error"), dict):
        raise Refused(f"This is a map server's error, not a map: “{str(error.get('message'))[:200]}”.")
    if any(isinstance(part, dict) and part.get("exceededTransferLimit") for part in (data, data.get("properties"))):
        raise Refused(
            "The map server sent only some of the features (exceededTransferLimit). Export the whole layer as a file."
        )


def _parsed(stream: JsonFeatures) -> Iterator[Any]:
    try:
        for feature in stream:
            if feature is stream.members:
                _check_query(feature)
            yield feature
    except json.JSONDecodeError as error:
        raise Refused(f"The file is not valid JSON. {error.msg}: line {error.lineno}, column {error.colno}.") from error
    except (RecursionError, ValueError) as error:
        raise Refused(NOT_GEOJSON) from error
    _check_query(stream.members)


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
