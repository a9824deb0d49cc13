"""A map's features as a sheet: their fields, then their shapes."""

import marshal
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from common.errors import Refused
from tables.choices import Questions
from tables.formats.maps.projections import as_text, to_degrees
from tables.limits import MAX_COLUMNS, MAX_MAP_BYTES
from tables.sheet import GEOMETRY, Sheet

# A feature's fields by name, and its GeoJSON geometry or None.
Feature = tuple[Mapping[str, Any], Any]
DAMAGED_SHAPE = "The shape of feature {} is damaged. Repair it in your GIS and export again."
NO_FEATURES = "The map has no features."
FEATURES_AT_ONCE = 2000


@dataclass(frozen=True, kw_only=True)
class MapSpec:
    """What an importer wants of a map, and how large that may be."""

    # Which layer to read of a file that has several kinds. Blank if any shape will do.
    layer: Literal["", "streets", "addresses"] = ""
    # Unpacked.
    most_bytes: int = MAX_MAP_BYTES
    most_features: int = 1_000_000

    def check_count(self, count: int) -> None:
        if count > self.most_features:
            raise Refused(
                f"The map has more than {self.most_features:,} features. Clip it to the area that you respond to."
            )


ANY_MAP = MapSpec()


class FeatureRows:
    """Features as rows of text. They are kept in compressed batches, so that a county's streets fit in memory."""

    def __init__(self, features: Iterable[Feature], spec: MapSpec = ANY_MAP) -> None:
        self.fields: list[str] = []
        self.count = 0
        self._first_point: list[float] = []
        # The cells, and the shapes as WKB.
        self._batches: list[tuple[bytes, bytes]] = []
        remaining = iter(features)
        while batch := list(islice(remaining, FEATURES_AT_ONCE)):
            spec.check_count(self.count + len(batch))
            self._add(batch)

    def _add(self, batch: list[Feature]) -> None:
        names = dict.fromkeys([*self.fields, *(name for values, _ in batch for name in values)])
        self.fields = [name for name in names if name.lower() != GEOMETRY.lower()]
        if len(self.fields) > MAX_COLUMNS:
            raise Refused(f"The features have more than {MAX_COLUMNS} fields.")
        shapes = _shapes([geometry for _, geometry in batch], self.count + 1)
        points = shapely.get_coordinates(shapes)
        # A shape that was never placed is at 0, 0, which looks like degrees in any projection.
        self._first_point = self._first_point or points[points.any(axis=1)][:1].ravel().tolist()
        cells = [[_text(values.get(name)) for name in self.fields] for values, _ in batch]
        self._batches.append((_packed(cells), _packed(shapely.to_wkb(shapes, output_dimension=2).tolist())))
        self.count += len(batch)

    def sheet(self, projection: str, questions: Questions, **details: Any) -> Sheet:
        """Return a sheet with a row for each feature. Its last column is the shape, as WKT in degrees."""
        x, y = self._first_point or (0, 0)
        transform = to_degrees(projection, x, y, questions)
        headings = [*self.fields, GEOMETRY]
        batches = [
            (cells, _packed(as_text(shapely.from_wkb(_unpacked(shapes)), transform).tolist()))
            for cells, shapes in self._batches
        ]

        def lines() -> Iterator[list[str]]:
            yield headings
            for cells, shapes in batches:
                for row, text in zip(_unpacked(cells), _unpacked(shapes), strict=True):
                    # A field that first came in a later batch is blank.
                    yield [*row, *[""] * (len(headings) - len(row) - 1), text or ""]

        return Sheet(lines=lines, length=self.count + 1, is_map=True, **details)


def feature_sheet(name: str, features: Iterable[Feature], projection: str, questions: Questions) -> Sheet:
    """Return a sheet with a row for each feature. Its last column is the shape, as WKT in degrees."""
    return FeatureRows(features).sheet(projection, questions, name=name)


def _shapes(geometries: list[Any], first_number: int) -> Any:
    """Return an array of Shapely shapes, with None for each that is missing or empty."""
    shapes = np.empty(len(geometries), dtype=object)
    for index, geometry in enumerate(geometries):
        try:
            shapes[index] = _shape(geometry) if geometry else None
        except (ShapelyError, ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError) as e:
            raise Refused(DAMAGED_SHAPE.format(first_number + index)) from e
    shapes[shapely.is_empty(shapes)] = None
    points, owners = shapely.get_coordinates(shapes, return_index=True)
    if (damaged := owners[~(np.abs(points) < 1e9).all(axis=1)]).size:
        raise Refused(DAMAGED_SHAPE.format(first_number + damaged[0]))
    return shapes


def _shape(geometry: Any) -> Any:
    """Return a GeoJSON geometry as a shape. Lines and points may have heights and measures, which are dropped."""
    kind, coordinates = geometry.get("type"), geometry.get("coordinates")
    if kind == "LineString" and coordinates:
        return _line(coordinates)
    if kind == "MultiLineString" and coordinates:
        return shapely.multilinestrings([_line(part) for part in coordinates if part])
    if kind == "Point" and coordinates:
        return shapely.points(float(coordinates[0]), float(coordinates[1]))
    return shape(geometry)


def _line(points: Any) -> Any:
    flat = [(float(point[0]), float(point[1])) for point in points]
    # A line of one point is a line with no length, which is no reason to refuse the others.
    return shapely.linestrings(flat if len(flat) > 1 else flat * 2)


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        return "\n".join(str(item) for item in value)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def _packed(values: list[Any]) -> bytes:
    return zlib.compress(marshal.dumps(values), 1)


def _unpacked(packed: bytes) -> list[Any]:
    return marshal.loads(zlib.decompress(packed))
