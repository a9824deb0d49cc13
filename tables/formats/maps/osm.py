"""OpenStreetMap's own files, PBF or XML. A row is a road or a house number, and its columns are its tags."""

import re
from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any

from common.errors import Refused
from tables.choices import Questions
from tables.formats.maps.features import Feature, FeatureRows, MapSpec
from tables.formats.safe_xml import refusing_damage
from tables.limits import MAX_PBF_BYTES, check_size
from tables.sheet import Sheet

PBF_START = re.compile(rb"\0\0..\n\tOSMHeader", re.DOTALL)
ROAD_TAGS = (
    *("highway", "name", "alt_name", "official_name", "ref", "oneway", "junction", "maxspeed", "service", "tunnel"),
    *("area", "motorroad", "access", "vehicle", "motor_vehicle", "motorcar", "emergency", "bus", "psv"),
)
HOUSE_NUMBER = "addr:housenumber"
ADDRESS_TAGS = (HOUSE_NUMBER, "addr:street", "addr:place", "addr:city", "addr:postcode")
# A city has more of these than roads. They get no row unless they are named, or tagged for emergencies.
PATHS = frozenset({"footway", "path", "steps", "cycleway", "bridleway", "corridor", "platform", "elevator"})
# What no truck gets past. Gates and chains can be opened.
BARRIERS = frozenset({"block", "bollard", "jersey_barrier", "debris", "cycle_barrier", "planter", "wall", "stile"})
MOVABLE = frozenset({"removable", "foldable", "rising", "flexible"})
DAMAGED = "The OpenStreetMap file is damaged or cut short. Download it again."


def read_osm(content: bytes, spec: MapSpec, questions: Questions) -> Sheet:
    """Return the file's roads or its house numbers, whichever `spec` wants."""
    if not spec.layer:
        raise Refused("This is an OpenStreetMap file. It can be imported as streets or as address points.")
    is_pbf = bool(PBF_START.match(content))
    if is_pbf:
        check_size(len(content), MAX_PBF_BYTES, "The OpenStreetMap file")
    with refusing_damage(DAMAGED):
        file = OsmFile(content, "pbf" if is_pbf else "osm")
        spec.check_count(file.count(spec))
        rows = FeatureRows(file.roads() if spec.layer == "streets" else file.addresses(), spec)
    if not rows.count:
        noun = "roads" if spec.layer == "streets" else "house numbers"
        raise Refused(f"The OpenStreetMap file has no {noun}.", code="no_features")
    return rows.sheet("", questions, is_osm=True)


class OsmFile:
    """Reads the positions of the nodes first, since some files have their ways before them."""

    def __init__(self, content: bytes, file_format: str) -> None:
        import osmium

        self._osmium: Any = osmium
        self._buffer = osmium.io.FileBuffer(content, file_format)
        self._index = osmium.index.create_map("flex_mem")
        self._positions = osmium.NodeLocationsForWays(self._index)
        self._positions.ignore_errors()
        with osmium.io.Reader(self._buffer, osmium.osm.NODE) as reader:
            try:
                osmium.apply(reader, self._positions)
            except osmium.InvalidLocationError as error:
                raise Refused(DAMAGED) from error

    def count(self, spec: MapSpec) -> int:
        """Return about how many rows there are, stopping once that is too many. It is far quicker than reading them."""
        if spec.layer == "streets":
            found = (way for way in self._tagged("WAY", "highway") if _is_road(way.tags))
        else:
            found = (item for kind in ("NODE", "WAY") for item in self._tagged(kind, HOUSE_NUMBER))
        return sum(1 for _ in islice(found, spec.most_features + 1))

    def roads(self) -> Iterator[Feature]:
        """Yield each road. Its line has a gap at a fixed barrier, and where it leaves the area of the file."""
        barriers = {node.id for node in self._tagged("NODE", "barrier") if _stops_trucks(node.tags)}
        for way in self._tagged("WAY", "highway"):
            if _is_road(way.tags):
                tags = dict(way.tags)
                parts = list(_parts(way.nodes, barriers))
                yield {name: tags.get(name) for name in ROAD_TAGS}, {"type": "MultiLineString", "coordinates": parts}

    def addresses(self) -> Iterator[Feature]:
        """Yield each node with a house number, and then the middle of each building that has one."""
        for node in self._tagged("NODE", HOUSE_NUMBER):
            yield _address_tags(node), _middle([node])
        for way in self._tagged("WAY", HOUSE_NUMBER):
            yield _address_tags(way), _middle(way.nodes)
        # A building with a courtyard is a relation of several ways.
        by_outline = {
            outlines[0]: _address_tags(relation)
            for relation in self._tagged("RELATION", HOUSE_NUMBER)
            if (outlines := [each.ref for each in relation.members if each.type == "w" and each.role != "inner"])
        }
        outline_ids = [number for number in by_outline if number > 0]
        for way in self._read("WAY", self._osmium.filter.IdFilter(outline_ids)) if outline_ids else ():
            yield by_outline[way.id], _middle(way.nodes)

    def _tagged(self, kind: str, key: str) -> Iterator[Any]:
        return self._read(kind, self._osmium.filter.KeyFilter(key))

    def _read(self, kind: str, wanted: Any) -> Iterator[Any]:
        """Yield the objects of one kind that pass a filter. Each is valid only until the next is read."""
        objects = self._osmium.FileProcessor(self._buffer, getattr(self._osmium.osm, kind)).with_filter(wanted)
        return iter(objects.with_filter(self._positions) if kind == "WAY" else objects)


def _is_road(tags: Any) -> bool:
    return tags["highway"] not in PATHS or "name" in tags or "emergency" in tags


def _stops_trucks(tags: Any) -> bool:
    is_open = tags.get("emergency") in ("yes", "designated") or tags.get("bollard") in MOVABLE
    return tags["barrier"] in BARRIERS and not is_open


def _parts(nodes: Any, barriers: set[int]) -> Iterator[list[tuple[float, float]]]:
    """Yield the runs of a way's nodes that are in the file. A run stops a little short of a barrier."""
    points = [(node.lon, node.lat, node.ref in barriers) if node.location.valid() else None for node in nodes]
    for is_present, group in groupby(points, bool):
        run: list[Any] = list(group) if is_present else []
        line: list[tuple[float, float]] = []
        for at, (x, y, is_barrier) in enumerate(run):
            if not is_barrier:
                line.append((x, y))
                continue
            if at:
                yield [*line, _near(run[at], run[at - 1])]
            line = [_near(run[at], run[at + 1])] if at + 1 < len(run) else []
        if len(line) > 1:
            yield line


def _near(point: Any, toward: Any) -> tuple[float, float]:
    """Return the point a third of the way from one to the other."""
    return (2 * point[0] + toward[0]) / 3, (2 * point[1] + toward[1]) / 3


def _address_tags(item: Any) -> dict[str, str]:
    return {name: item.tags.get(name, "") for name in ADDRESS_TAGS}


def _middle(nodes: Any) -> dict[str, Any] | None:
    """Return the middle of the box around the nodes, as GeoJSON, or None if the file has none of them."""
    points = [(node.lon, node.lat) for node in nodes if node.location.valid()]
    middle = [(min(values) + max(values)) / 2 for values in zip(*points, strict=True)]
    return {"type": "Point", "coordinates": middle} if points else None
