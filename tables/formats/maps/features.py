"""A map's features as a sheet: their fields, then their shapes."""

from collections.abc import Mapping, Sequence
from typing import Any

import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from common.errors import Refused
from tables.choices import Questions
from tables.formats.maps.projections import as_text, to_degrees
from tables.limits import MAX_COLUMNS
from tables.sheet import GEOMETRY, Sheet

Feature = tuple[Mapping[str, Any], Any]


def feature_sheet(name: str, features: Sequence[Feature], projection: str, questions: Questions) -> Sheet:
    fields = list({key: None for values, _ in features for key in values if key.lower() != GEOMETRY.lower()})
    if len(fields) > MAX_COLUMNS:
        raise Refused(f"The features have more than {MAX_COLUMNS} fields.")
    shapes = [_shape(number, geometry) for number, (_, geometry) in enumerate(features, 1)]
    first = next((each for each in shapes if each is not None), None)
    x, y = shapely.get_coordinates(first)[0].tolist() if first else (0, 0)
    transform = to_degrees(projection, x, y, questions)
    lines = [[*fields, GEOMETRY]] + [
        [*(_text(values.get(key)) for key in fields), as_text(each, transform) if each else ""]
        for (values, _), each in zip(features, shapes, strict=True)
    ]
    return Sheet(name=name, lines=lambda: iter(lines), length=len(lines), is_map=True)


def _shape(number: int, geometry: Any) -> Any:
    try:
        found = shape(geometry) if geometry else None
        if found and not all(abs(edge) < 1e9 for edge in found.bounds):
            raise ValueError
    except (ShapelyError, ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise Refused(f"The shape of feature {number} is damaged. Repair it in your GIS and export again.") from error
    return found or None


def _text(value: Any) -> str:
    if isinstance(value, list):
        return "\n".join(str(each) for each in value)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)
