"""The map that any admin page can show: a revision's streets, its stations, and layers of the page's own.

In the view:

    late = MapLayer(
        "First unit",
        [feature(quick_streets, colour=GREEN), feature(slow_streets, colour=RED, weight=4, label="Over 240 s")],
        legend=[(GREEN, "Within 240 s"), (RED, "Later")],
    )
    context["coverage_map"] = map_widget(revision, [late], title="Coverage", zones=True)

In the template, as many times as there are maps. The include loads its own script and styles:

    {% include "admin/runcards/map/widget.html" with map=coverage_map %}

Every feature is sent with the page. For thousands of streets, make one MultiLineString for each colour.
"""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import shapely
from django.conf import settings
from django.utils import timezone

from departments.models import Department, Station
from runcards.admin.map.streets import street_source
from runcards.engine.fleet import Point
from runcards.engine.policy.zones import BoundaryError, read_boundary
from runcards.models import Revision, Zone

# These show on both themes. Any other "#rrggbb" will do too.
RED, AMBER, GREEN, BLUE, PURPLE, GREY = "#e03131", "#e8890c", "#2f9e44", "#1c7ed6", "#9c5fd6", "#868e96"
# For telling zones or stations apart. There is no red, which marks a fault.
PALETTE = (BLUE, GREEN, AMBER, PURPLE, "#15aabf", "#a9801c", "#5c7cfa", "#82b21e", "#c879b2", "#12a886")

Feature = dict[str, Any]


@dataclass(frozen=True)
class MapLayer:
    """Features under one switch. Later layers, and later features, are drawn on top."""

    title: str
    features: Sequence[Feature]
    # Each is a colour and what it means.
    legend: Sequence[tuple[str, str]] = ()
    # Whether it is switched on at first.
    shown: bool = True
    # The map opens on the layers that have this. With none, it opens on everything.
    fit: bool = False


def feature(
    geometry: shapely.Geometry | Point | Mapping[str, Any],
    *,
    colour: str = BLUE,
    weight: float = 2,
    fill: float = 0.25,
    dashed: bool = False,
    radius: float = 5,
    label: str = "",
    caption: str = "",
    badge: str = "",
) -> Feature:
    """Return a Shapely geometry, an engine Point or a GeoJSON geometry as a styled feature.

    `weight` and a point's `radius` are in pixels, and `fill` is an opacity. The rest are plain text: `label` shows on
    hover or a tap, `caption` is written on an area that has room for it, and `badge` is written in place of a point.
    """
    if isinstance(geometry, Point):
        geometry = shapely.Point(geometry.longitude, geometry.latitude)
    if isinstance(geometry, shapely.Geometry):
        geometry = json.loads(shapely.to_geojson(shapely.transform(geometry, lambda points: points.round(6))))
    style = {"colour": colour, "weight": weight, "fill": fill, "dashed": dashed, "radius": radius}
    texts = {name: text for name, text in (("label", label), ("caption", caption), ("badge", badge)) if text}
    return {"type": "Feature", "geometry": geometry, "properties": style | texts}


def map_widget(
    subject: Revision | Department,
    layers: Iterable[MapLayer] = (),
    *,
    title: str = "Map",
    stations: bool = True,
    zones: bool = False,
    pick: tuple[str, str] | None = None,
    link: str = "",
    small: bool = False,
) -> dict[str, Any]:
    """Return the `map` that widget.html takes. A department stands for its revision in force, or else its newest.

    `title` names it for screen readers. `stations` and `zones` add those layers. `pick` has the HTML ids of a latitude
    and a longitude input, which a click fills in and a pin follows. Maps with the same `link` pan and zoom together.
    """
    revision = subject if isinstance(subject, Revision) else usual_revision(subject)
    department = subject.department if isinstance(subject, Revision) else subject
    below = zone_layers(revision) if zones and revision else []
    above = [station_layer(department)] if stations else []
    tiles = settings.RUNCARDS_MAP_TILES
    return {
        "title": title,
        "small": small,
        "streets": street_source(revision) if revision else None,
        "tiles": {"url": tiles.url, "credit": tiles.credit} if tiles else None,
        "layers": [vars(layer) for layer in (*below, *layers, *above) if layer.features],
        "pick": pick,
        "link": link,
    }


def usual_revision(department: Department) -> Revision | None:
    """Return the revision in force, or else the newest."""
    return Revision.objects.in_force(department, timezone.now()) or department.revisions.order_by("number").last()


def station_layer(department: Department) -> MapLayer:
    """Return the stations that have a position."""
    features = [
        feature(
            Point(station.latitude, station.longitude),
            colour="#1f3344",
            badge=station.number,
            label=f"{station}: {station.name}" if station.name else str(station),
        )
        for station in Station.objects.filter(department=department)
        if station.latitude is not None and station.longitude is not None
    ]
    return MapLayer("Stations", features)


def zone_layers(revision: Revision) -> list[MapLayer]:
    """Return a map layer for each layer of zones, with only the first switched on. A faulty boundary is left out."""
    layers: dict[str, list[Feature]] = {}
    rows = Zone.objects.filter(revision=revision).exclude(boundary="").values_list("name", "layer", "boundary")
    for (name, layer, boundary), colour in zip(rows, cycle(PALETTE)):
        try:
            area = read_boundary(boundary)
        except BoundaryError:
            continue
        layers.setdefault(layer, []).append(feature(area, colour=colour, fill=0.1, label=name, caption=name))
    return [MapLayer(f"Zones: {layer}", found, shown=not at) for at, (layer, found) in enumerate(layers.items())]
