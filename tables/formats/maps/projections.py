"""From a map's own coordinates to degrees."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from common.errors import Refused
from tables.choices import Questions

Transform = Callable[[Any, Any], tuple[Any, Any]]
WEB_MERCATOR = "EPSG:3857"
# No UTM zone or state plane has an easting this far west, and the Americas in Web Mercator all do.
ONLY_MERCATOR = range(-20_037_509, -5_000_000)
# About ten centimetres.
DECIMALS = 6


def to_degrees(declared: str, x: float, y: float, questions: Questions) -> Transform | None:
    """Return the function that turns a file's x and y into longitude and latitude, or None if they already are.

    `declared` is the projection that the file names, if any, and x, y is one of its points. The user is asked if the
    two do not tell.
    """
    looks_like_degrees = abs(x) <= 180 and abs(y) <= 180
    if not declared and looks_like_degrees:
        return None
    if not declared or questions.given("projection") or not (looks_like_degrees or _crs(declared).is_projected):
        declared = questions.ask(
            "projection",
            f"Positions such as {x:.0f}, {y:.0f} are not degrees, and the file does not name their projection. "
            "Which is it? Give its EPSG code, such as EPSG:3857 for Web Mercator.",
            default=WEB_MERCATOR if int(x) in ONLY_MERCATOR else None,
        )
    # Some converters turn the points to degrees and leave the old projection named.
    return None if looks_like_degrees and _crs(declared).is_projected else _transform(declared)


def as_text(shape: Any, transform: Transform | None) -> Any:
    """Return the shape as WKT in degrees, or an array of shapes as an array of those."""
    if transform:
        shape = shapely.transform(shape, lambda points: np.column_stack(transform(*points.T)))
    return shapely.to_wkt(shape, rounding_precision=DECIMALS, output_dimension=2)


@lru_cache(maxsize=16)
def _crs(name: str) -> Any:
    import pyproj

    try:
        # A PROJ string can name files and addresses to fetch, so only codes and WKT are taken.
        if "[" in name:
            return pyproj.CRS.from_wkt(name)
        authority, _, code = name.upper().replace("::", ":").replace("/0/", ":").rpartition(":")
        known = next((prefix for prefix in ("ESRI", "OGC:1.3", "OGC/1.3") if prefix in authority), "EPSG")
        if code.endswith("CRS84") or code in ("WGS84", "WGS 84"):
            return pyproj.CRS.from_epsg(4326)
        return pyproj.CRS.from_authority(known, {"102100": "3857", "900913": "3857"}.get(code, str(int(code))))
    except (pyproj.exceptions.CRSError, ValueError) as error:
        raise Refused(f"The projection “{name[:60]}” is not known. Give its EPSG code, as in EPSG:2248.") from error


@lru_cache(maxsize=16)
def _transform(name: str) -> Transform:
    import pyproj

    try:
        return pyproj.Transformer.from_crs(_crs(name), 4326, always_xy=True).transform
    except pyproj.exceptions.ProjError as error:
        raise Refused(f"The projection “{name[:60]}” cannot be turned into degrees.") from error
