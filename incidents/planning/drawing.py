"""What a plan's maps show: for each measure, its streets and its past calls by class."""

import json
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from runcards.engine.fleet import Point
from runcards.engine.planning.coverage.benchmarks import Benchmarks, Measure
from runcards.engine.planning.coverage.survey import Survey

# Up to this many times the limit, a place is drawn as a near miss.
NEAR_MISS = 1.25
# Of each class of calls, the busiest places are drawn.
PLACES_DRAWN = 1000

Stations = Mapping[str, Point | None]


def draw(
    benchmarks: Benchmarks, streets: Survey | None, calls: Survey | None, before: Stations, after: Stations
) -> dict[str, Any]:
    """Return the stations, the streets that there is no way to, and each measure's lines and points."""
    measures: dict[str, Any] = {}
    for kind, limit in benchmarks.limits.items():
        drawn = measures[kind.value] = {"streets": {}, "calls": {}}
        if streets and streets.samples:
            parts = streets.samples.by_class(_classes(streets, kind, limit))
            drawn["streets"] = {name: part.geometry() for name, part in parts.items()}
        if calls:
            classes = _classes(calls, kind, limit)
            drawn["calls"] = {name: _busiest(calls, classes == name) for name in np.unique(classes).tolist()}
    return {
        "stations_before": {number: point for number, point in before.items() if point},
        "stations": {number: point for number, point in after.items() if point},
        "unreachable": streets.unreachable.geometry() if streets and streets.unreachable else None,
        "measures": measures,
    }


def pack_drawing(drawing: Mapping[str, Any]) -> bytes:
    return zlib.compress(json.dumps(drawing, separators=(",", ":")).encode())


def unpack_drawing(packed: bytes | memoryview) -> dict[str, Any]:
    return json.loads(zlib.decompress(packed))


def _classes(survey: Survey, kind: Measure, limit: float) -> NDArray[np.str_]:
    """Return how well each place is covered, or with two deployments, what becomes of it."""
    before, after = survey.covered(kind, limit), survey.covered(kind, limit, -1)
    if len(survey.sides) > 1:
        return np.select([before & after, after, before], ["kept", "gained", "lost"], "missed")
    values = survey.sides[0].values[kind]
    return np.select([before, values <= limit * NEAR_MISS, np.isfinite(values)], ["within", "near", "beyond"], "never")


def _busiest(calls: Survey, chosen: NDArray[np.bool_]) -> dict[str, Any]:
    """Return how many places the chosen calls are at, and the longitude, latitude and calls of the busiest."""
    points, point_of = np.unique(calls.points[chosen].round(4), axis=0, return_inverse=True)
    counts = np.bincount(point_of.ravel(), calls.weights[chosen])
    # Shuffled first, so that places with equal counts are not all taken from one side of the map.
    rows = np.random.default_rng(0).permutation(len(points))
    rows = rows[np.argsort(-counts[rows], kind="stable")][:PLACES_DRAWN]
    return {"places": len(points), "points": np.column_stack([points[rows], counts[rows]]).tolist()}
