"""A plan's drawing as maps."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from incidents.models import Plan
from incidents.planning.drawing import NEAR_MISS
from runcards.admin.map.widget import AMBER, BLUE, GREEN, GREY, PURPLE, RED, Feature, MapLayer, feature, map_widget
from runcards.admin.map.widget import zone_layers as drawn_zones
from runcards.engine.fleet import Point
from runcards.engine.planning.coverage.benchmarks import Measure

STATION = "#1f3344"
PALE_GREEN, PALE_RED = "#a5cfae", "#e3b8b0"
# Each class's colour, the weight of its lines, and its meaning, in the order drawn. Weight tells them apart in grey.
COVERAGE = {
    "within": (GREEN, 1.5, "Within {limit:g} {unit}"),
    "near": (AMBER, 2.5, "Up to {near:g} {unit}"),
    "beyond": (RED, 3.5, "Over {near:g} {unit}"),
    "never": (PURPLE, 3.5, "Short, or no way there"),
}
WHAT_IF = {
    "kept": (PALE_GREEN, 1.5, "Covered before and after"),
    "missed": (PALE_RED, 1.5, "Covered by neither"),
    "gained": (BLUE, 4, "Gains"),
    "lost": (RED, 4, "Loses"),
}


def measure_map(plan: Plan, drawing: Mapping[str, Any], measure: Mapping[str, Any]) -> dict[str, Any]:
    """Return the map of one of the summary's measures."""
    drawn, limit = drawing["measures"][measure["measure"]], measure["limit"]
    unit = "miles" if Measure(measure["measure"]).is_in_miles else "s"
    near = round(limit * NEAR_MISS, 2)
    styles = {
        name: (colour, weight, words.format(limit=limit, near=near, unit=unit))
        for name, (colour, weight, words) in (WHAT_IF if plan.kind == Plan.Kind.WHAT_IF else COVERAGE).items()
    }
    lines, dots, street_keys, call_keys = [], [], [], []
    for name, (colour, weight, words) in styles.items():
        if name in drawn["streets"]:
            lines.append(feature(drawn["streets"][name], colour=colour, weight=weight))
            street_keys.append((colour, words))
        if calls := drawn["calls"].get(name):
            dots += [_dot(*place, colour=colour) for place in calls["points"]]
            is_whole = calls["places"] == len(calls["points"])
            some = f" (the busiest {len(calls['points']):,} of {calls['places']:,} places)"
            call_keys.append((colour, words if is_whole else words + some))
    if drawing["unreachable"]:
        lines.append(feature(drawing["unreachable"], colour=GREY, dashed=True, label="No way there, and not counted"))
        street_keys.append((GREY, "Cut off, and not counted"))
    layers = [
        *_district(plan),
        MapLayer("Streets", lines, street_keys, fit=True),
        MapLayer("Past calls", dots, call_keys, shown=not lines, fit=not lines),
        replace(station_layer(_points(drawing["stations"]), _points(drawing["stations_before"])), fit=True),
    ]
    return map_widget(plan.revision, layers, title=measure["title"], stations=False, link="plan")


def station_layer(stations: Mapping[str, Point | None], before: Mapping[str, Point | None]) -> MapLayer:
    """Return the stations, with those that are new or moved in blue and the places that they leave in grey."""
    features, legend = [], {}
    for number, point in before.items():
        if point and stations.get(number) != point:
            features.append(feature(point, colour=GREY, badge=number, label=f"Station {number}, as it is today"))
            legend[GREY] = "Closed, or moved from"
    for number, point in stations.items():
        if point:
            colour = STATION if before.get(number) == point else BLUE
            features.append(feature(point, colour=colour, badge=number, label=f"Station {number}"))
            legend |= {BLUE: "New, or moved to"} if colour == BLUE else {}
    return MapLayer("Stations", features, list(legend.items()))


def _district(plan: Plan) -> list[MapLayer]:
    """Return the outlines of the zones that the plan counted."""
    title = f"Zones: {plan.benchmarks.get('layer')}"
    outline = {"colour": GREY, "fill": 0, "weight": 1.5, "label": ""}
    return [
        MapLayer(title, [area | {"properties": area["properties"] | outline} for area in layer.features])
        for layer in drawn_zones(plan.revision)
        if layer.title == title
    ]


def _dot(longitude: float, latitude: float, calls: float, *, colour: str) -> Feature:
    point = {"type": "Point", "coordinates": [longitude, latitude]}
    label = "1 call" if calls == 1 else f"{calls:,.0f} calls"
    return feature(point, colour=colour, weight=1, fill=0.7, radius=min(2 + math.sqrt(calls), 12), label=label)


def _points(stations: Mapping[str, Sequence[float]]) -> dict[str, Point]:
    return {number: Point(*position) for number, position in stations.items()}
