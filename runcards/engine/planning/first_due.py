"""The first-due zones that a policy has already, and whose each one is."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from runcards.engine.document import Document, Zone
from runcards.engine.document.glossary import glossaries
from runcards.engine.editing.running_orders import area_of
from runcards.engine.fleet import Point, Unit
from runcards.engine.names import name_key
from runcards.engine.planning.layers import drawn_layers


class Outline(NamedTuple):
    area: BaseGeometry
    gaps_filled: int


class FirstDueLayer:
    """The layer that holds a policy's first-due zones, with each of these stations' own zone in it."""

    def __init__(self, document: Document, units: Sequence[Unit], stations: Mapping[str, Point]) -> None:
        self.name = _layer_name(document.zones)
        self.rules_naming = rules_by_zone(document)
        # The names of zones that take the calls outside it.
        self.outside = tuple(z.name for z in document.zones if name_key(z.outside_layer) == name_key(self.name))
        self._stations = stations
        self._station_of = {unit.code: unit.station for unit in units if not unit.agency}
        self._taken = {name_key(name) for zone in document.zones for name in (zone.name, *zone.aliases)}
        self._zones = [z for z in document.zones if name_key(z.layer) == name_key(self.name) and not z.outside_layer]

        claimants: dict[str, list[Zone]] = defaultdict(list)
        for zone in self._zones:
            claimants[self._first_due(zone).upper()].append(zone)
        chosen = {number: self._own_among(claimants[number.upper()], number) for number in stations}
        # By station number.
        self.own = {number: zone for number, zone in chosen.items() if zone}
        owned = {zone.name for zone in self.own.values()}
        # Those with a boundary that are no station's own, such as an airport, or the district of a closed station.
        self.others = [zone for zone in self._zones if zone.name not in owned and area_of(zone)]

    def outline(self) -> Outline | None:
        """Return the ground that the layer covers or means to, or None unless most of the stations are in it.

        A hole whose calls a zone outside the layer takes may be another town, so it stays a hole.
        """
        for layer in drawn_layers(self._zones):
            gaps = [gap for gap in layer.gaps if not self.outside or layer.is_strip(gap)]
            area = layer.outline(gaps)
            if 2 * len(self._stations_in(area)) > len(self._stations):
                return Outline(area, len(gaps))
        return None

    def new_zone(self, number: str) -> Zone:
        """Return an empty zone for a station, under a name that no other zone has."""
        names = (f"Station {number}{f' district {n}' if n > 1 else ' district' * n}" for n in count())
        return Zone(name=next(name for name in names if name_key(name) not in self._taken), layer=self.name)

    def _first_due(self, zone: Zone) -> str:
        """Return the station that a zone is named after, or that its orders put first, or that alone is in it."""
        if named := next((number for number in self._stations if _is_named_after(zone, number)), ""):
            return named
        if zone.station_order:
            return zone.station_order[0]
        firsts = Counter(self._station_of.get(code, "") for codes in zone.running_order.values() for code in codes[:1])
        inside = self._stations_in(area_of(zone))
        if firsts:
            return max(firsts, key=lambda number: (number in inside, firsts[number]))
        return inside[0] if len(inside) == 1 else ""

    def _own_among(self, zones: Sequence[Zone], number: str) -> Zone | None:
        """Return which of the zones that a station is first due in is its own, if one stands out.

        One that is drawn elsewhere, such as an airport, must not grow into the station's whole district.
        """
        named = [zone for zone in zones if _is_named_after(zone, number)]
        around = [zone for zone in zones if number in self._stations_in(area_of(zone))]
        undrawn = [] if any(zone.boundary for zone in zones) else zones
        return next((found[0] for found in (named, around, undrawn) if len(found) == 1), None)

    def _stations_in(self, area: BaseGeometry | None) -> list[str]:
        points = [(point.longitude, point.latitude) for point in self._stations.values()]
        is_inside = shapely.intersects_xy(area, points) if area and points else ()
        return [number for number, inside in zip(self._stations, is_inside, strict=False) if inside]


def rules_by_zone(document: Document) -> dict[str, list[int]]:
    """Return, for each zone that rules name as a condition or an exception, those rules' numbers."""
    glossary = glossaries(document)["zones"]
    numbers: dict[str, list[int]] = defaultdict(list)
    for rule in document.rules:
        excepted = (name for condition, names in rule.exceptions() if condition.section == "zones" for name in names)
        for name in {glossary.find(spelling) or spelling for spelling in (*rule.zones, *excepted)}:
            numbers[name].append(rule.number)
    return dict(numbers)


def _layer_name(zones: Sequence[Zone]) -> str:
    """Return the usual layer if it is in use, or else the one in which most zones have an order."""
    ordered = Counter(zone.layer for zone in zones if zone.station_order or zone.running_order)
    usual = next((zone.layer for zone in zones if name_key(zone.layer) == name_key(Zone.layer)), "")
    return usual or next((layer for layer, size in ordered.most_common(1) if size > 1), Zone.layer)


def _is_named_after(zone: Zone, number: str) -> bool:
    return name_key(f"Station {number}") in map(name_key, (zone.name, *zone.aliases))
