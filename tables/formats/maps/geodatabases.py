"""GeoPackages and zipped file geodatabases. They need the `geodatabases` extra, which brings GDAL."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

import shapely
from shapely.errors import ShapelyError

from common.errors import Refused
from tables.choices import Questions
from tables.formats.maps.features import FEATURES_AT_ONCE, NO_FEATURES, Feature, FeatureRows, MapSpec
from tables.formats.safe_xml import refusing_damage
from tables.limits import check_size
from tables.sheet import Sheet

SQLITE = b"SQLite format 3\0"
# What a GeoPackage has in its header, where SQLite keeps an application's id.
GEOPACKAGE_MARK = slice(68, 70)
GEODATABASE_PART = re.compile(r"a[0-9a-f]{8}\.gdb(table|tablx)", re.IGNORECASE)
SHAPES = {"streets": "LineString", "addresses": "Point", "": ""}
USUAL_NAMES = {"streets": "centerline|centreline|road|street", "addresses": "addr", "": "(?!)"}
DAMAGED = "The geodatabase is damaged, or of a kind that is not read. Export the layer as a shapefile or GeoJSON."
NOT_INSTALLED = (
    "Geodatabases and GeoPackages need an extra that this server lacks. Export the layer as a shapefile or GeoJSON, "
    "or ask whoever runs the server to run pip install '.[geodatabases]' in Runcards' folder."
)


def read_geopackage(content: bytes, spec: MapSpec, questions: Questions) -> Sheet:
    """Return one layer of a GeoPackage as a sheet."""
    if content[GEOPACKAGE_MARK] != b"GP":
        raise Refused("This is a database, but not a GeoPackage. Export its table as CSV, or its layer as GeoJSON.")
    check_size(len(content), spec.most_bytes, "The map")
    with TemporaryDirectory() as folder:
        path = Path(folder, "map.gpkg")
        path.write_bytes(content)
        return _read_layer(path, spec, questions)


def read_geodatabase(archive: zipfile.ZipFile, names: list[str], spec: MapSpec, questions: Questions) -> Sheet:
    """Return one layer of a zipped file geodatabase as a sheet."""
    parts = [name for name in names if GEODATABASE_PART.fullmatch(PurePosixPath(name).name)]
    if len({PurePosixPath(name).parent for name in parts}) > 1:
        raise Refused("The zip holds several geodatabases. Zip one by itself.")
    check_size(sum(archive.getinfo(name).file_size for name in parts), spec.most_bytes, "Unpacked, the map")
    with TemporaryDirectory() as folder:
        path = Path(folder, "map.gdb")
        path.mkdir()
        # Only its tables are unpacked, and under names that cannot lead out of the folder.
        for name in parts:
            (path / PurePosixPath(name).name.lower()).write_bytes(archive.read(name))
        return _read_layer(path, spec, questions)


def _read_layer(path: Path, spec: MapSpec, questions: Questions) -> Sheet:
    try:
        import pyogrio.raw
    except ImportError as error:
        raise Refused(NOT_INSTALLED) from error
    with refusing_damage(DAMAGED), warnings.catch_warnings(action="ignore"):
        layer = _chosen_layer(pyogrio.list_layers(path).tolist(), spec, questions)
        info = pyogrio.read_info(path, layer, force_feature_count=True)
        spec.check_count(info["features"])
        if not info["features"]:
            raise Refused(NO_FEATURES)
        step = 25 * FEATURES_AT_ONCE
        batches = (
            pyogrio.raw.read(path, layer, force_2d=True, skip_features=start, max_features=step)
            for start in range(0, info["features"], step)
        )
        rows = FeatureRows((feature for batch in batches for feature in _features(*batch)), spec)
    return rows.sheet(info["crs"] or "", questions)


def _chosen_layer(layers: list[list[str]], spec: MapSpec, questions: Questions) -> str:
    """Return the name of the layer to read, asking which if several have the right kind of shape."""
    fitting = [name for name, shapes in layers if shapes and SHAPES[spec.layer] in shapes]
    names = fitting or [name for name, _ in layers]
    if len(names) == 1:
        return names[0]
    usual = next((name for name in names if re.search(USUAL_NAMES[spec.layer], name, re.IGNORECASE)), "")
    options = [(name, name) for name in names]
    return questions.ask("layer", "The file holds several layers. Which one?", options, suggestion=usual)


def _features(meta: dict[str, Any], ids: Any, shapes: Any, columns: list[Any]) -> Iterator[Feature]:
    names = meta["fields"].tolist()
    # A blank number comes as NaN, which is not equal to itself.
    values = [[value if value == value else None for value in column.tolist()] for column in columns]
    for index in range(len(values[0]) if shapes is None else len(shapes)):
        try:
            outline = None if shapes is None else shapely.from_wkb(shapes[index], on_invalid="ignore")
        except ShapelyError as error:
            raise ValueError from error
        fields = {name: column[index] for name, column in zip(names, values, strict=True)}
        yield fields, outline.__geo_interface__ if outline else None
