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

# A feature's fields by name, and its GeoJSON geometry or None.
Feature = tuple[Mapping[str, Any], Any]
DAMAGED_SHAPE = "The shape of feature {} is damaged. Repair it in your GIS and export again."


def feature_sheet(name: str, features: Sequence[Feature], projection: str, questions: Questions) -> Sheet:
    """Return a sheet with a row for each feature. Its last column is the shape, as WKT in degrees."""
    fields = list({key: None for values, _ in features for key in values if key.lower() != GEOMETRY.lower()})
    if len(fields) > MAX_COLUMNS:
        raise Refused(f"The features have more than {MAX_COLUMNS} fields.")
    shapes = [_shape(number, geometry) for number, (_, geometry) in enumerate(features, 1)]
    first = next((outline for outline in shapes if outline is not None), None)
    x, y = shapely.get_coordinates(first)[0].tolist() if first else (0, 0)
    transform = to_degrees(projection, x, y, questions)
    lines = [[*fields, GEOMETRY]] + [
        [*(_text(values.get(key)) for key in fields), as_text(outline, transform) if outline else ""]
        for (values, _), outline in zip(features, shapes, strict=True)
    ]
    return Sheet(name=name, lines=lambda: iter(lines), length=len(lines), is_map=True)


def _shape(number: int, geometry: Any) -> Any:
    try:
        found = shape(geometry) if geometry else None
        if found and not all(abs(edge) < 1e9 for edge in found.bounds):
            raise ValueError
    except (ShapelyError, ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise Refused(DAMAGED_SHAPE.format(number)) from error
    return found or None


def _text(value: Any) -> str:
    if isinstance(value, list):
        return "\n".join(str(item) for item in value)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)
