"""First-due stations, station orders and running orders that the road times contradict."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from runcards.engine.checks.ground.words import street_words, worst_few
from runcards.engine.checks.messages import first_few, warning
from runcards.engine.checks.zones import goes_by_running_order
from runcards.engine.document import Document, Zone
from runcards.engine.editing.running_orders import UsualTurnouts
from runcards.engine.findings import Finding
from runcards.engine.fleet import Point, Unit
from runcards.engine.planning.layers import DrawnLayer
from runcards.engine.planning.road_times import RoadTimes, Rows
from runcards.engine.resources import Catalog
from runcards.engine.selection.counting import is_one_of

# The estimate is often out by most of a minute, so a smaller difference proves nothing.
CLEARLY_SOONER_SECONDS = 60
# Less street than this is a ragged border, unless it is half of the zone.
MIN_MILES = 0.25
# Later places in an order are seldom reached.
PLACES_COMPARED = 4


class House(NamedTuple):
    """A station or a unit as an order lists it."""

    label: str
    point: Point
    turnout: int


class Contradiction(NamedTuple):
    # How much it matters, among others of its kind.
    weight: float
    finding: Finding


def houses_to_time(layers: Sequence[DrawnLayer], units: Sequence[Unit]) -> set[Point]:
    """Return the quarters of our own units and of listed ones, or none if no zone has both a boundary and an order."""
    zones = [zone for layer in layers for zone in layer.zones if zone.station_order or zone.running_order]
    listed = {code for zone in zones for codes in zone.running_order.values() for code in codes}
    return {unit.quarters for unit in units if zones and unit.quarters and (not unit.agency or unit.code in listed)}


class OrderChecker:
    """Compares zones' orders with the times, turnout included, in which each house reaches their streets."""

    def __init__(self, document: Document, catalog: Catalog, units: Sequence[Unit], times: RoadTimes) -> None:
        self._catalog = catalog
        self._times = times
        turnouts = UsualTurnouts(document, catalog)
        self._units = {
            unit.code: House(unit.name or unit.code, unit.quarters, turnouts.of(unit))
            for unit in units
            if unit.quarters and unit.quarters in times
        }
        own = [unit for unit in units if unit.code in self._units and unit.station and not unit.agency]
        self._stations = {
            unit.station.upper(): self._units[unit.code]._replace(label=f"Station {unit.station}") for unit in own
        }
        self._own_of = cache(lambda kind: [self._units[unit.code] for unit in own if is_one_of(unit, [kind], catalog)])
        # A house with only an ambulance or a chief is nobody's first-due station, however near it is.
        firsts = {zone.station_order[0].upper() for zone in document.zones if zone.station_order}
        rivals = firsts | _with_the_usual_type(own)
        self._rivals = [house for number, house in self._stations.items() if number in rivals]

    def findings(self, layers: Sequence[DrawnLayer], reported: Collection[str]) -> Iterator[Finding]:
        """Yield warnings for the zones that are contradicted most, other than those whose keys are `reported`."""
        first_due, orders = [], []
        for layer in layers:
            # Where zones overlap, a street is in the one that is listed first.
            is_free = np.ones(len(self._times.streets.samples), dtype=bool)
            for zone, area in zip(layer.zones, layer.areas, strict=True):
                rows = self._times.streets.within(area)
                rows = rows[is_free[rows]]
                is_free[rows] = False
                if zone.key in reported or not len(rows):
                    continue
                first = self._first_due(zone)
                slower = self._slower_first_due(zone, first, rows) if first else None
                first_due.append(slower)
                orders.append(self._slower_order(zone, rows, first if slower else None))
        yield from worst_few(
            _worst_first(first_due), "Another station is sooner in {count} more zones, by less: {names}."
        )
        yield from worst_few(
            _worst_first(orders), "Road times contradict {count} more zones' orders, by less: {names}."
        )

    def _first_due(self, zone: Zone) -> House | None:
        """Return the first of the station order, or else the station from which every running order's first comes."""
        if zone.station_order:
            return self._stations.get(zone.station_order[0].upper())
        orders = zone.running_order.values() if goes_by_running_order(zone) else ()
        points = {self._units[code].point if code in self._units else None for codes in orders for code in codes[:1]}
        return next((house for house in self._rivals if points == {house.point}), None)

    def _slower_first_due(self, zone: Zone, first: House, rows: Rows) -> Contradiction | None:
        """Return a warning if other stations reach enough of the zone's streets clearly sooner."""
        rivals = [house for house in self._rivals if house.point != first.point]
        if not rivals:
            return None
        seconds = np.array([self._times.seconds(house.point, rows) + house.turnout for house in (first, *rivals)])
        best = seconds[1:].min(axis=0)
        is_sooner = np.isfinite(best) & (best + CLEARLY_SOONER_SECONDS <= seconds[0])
        streets = self._times.streets.samples[rows]
        lost = streets[is_sooner]
        if lost.miles < min(MIN_MILES, streets.miles / 2):
            return None
        saved = seconds[0, is_sooner] - best[is_sooner]
        metres_won = np.bincount(seconds[1:, is_sooner].argmin(axis=0), lost.metres)
        winners = [rivals[number].label for number in np.argsort(-metres_won, kind="stable") if metres_won[number]]
        timed = saved[np.isfinite(saved)]
        margins = [f"by up to {timed.max() / 60:.1f} minutes"] if len(timed) else []
        if len(timed) < len(saved):
            margins.append(f"{first.label} has no way to {'some of them' if len(timed) else 'them'}")
        message = (
            f"{first.label} is first due in {zone.name}, but {first_few(winners, 'or')} reaches {lost.miles:,.1f} of "
            f"its {streets.miles:,.1f} miles of street at least a minute sooner ({'; '.join(margins)}): "
            f"{street_words(street.name for street in lost.streets())}."
        )
        weight = float(np.minimum(saved, 3600) @ lost.metres)
        return Contradiction(weight, warning("first_due_slower", message, "zones", zone.key))

    def _slower_order(self, zone: Zone, rows: Rows, reported: House | None) -> Contradiction | None:
        """Return a warning for the worst case of a house that is due ahead of a clearly sooner one."""
        travel = self._times.mean_seconds(rows) if zone.station_order or zone.running_order else {}
        cases = [
            (_seconds(ahead, travel) - _seconds(sooner, travel), order, ahead, sooner)
            for order, listed, unlisted in (self._orders(zone) if travel else ())
            for ahead, sooner in _inversions(listed, unlisted, travel)
            if reported is None or ahead.point != reported.point
        ]
        if not cases:
            return None
        saved, order, ahead, sooner = max(cases, key=lambda case: case[0])
        slow = "has no way there" if math.isinf(saved) else f"takes {_seconds(ahead, travel) / 60:.1f}"
        message = (
            f"{ahead.label} is ahead of {sooner.label} in the {order} of {zone.name}. By road and with turnout, "
            f"{sooner.label} takes {_seconds(sooner, travel) / 60:.1f} minutes to its streets on average, and "
            f"{ahead.label} {slow}."
        )
        if others := [name for _, name, _, _ in cases if name != order]:
            message += f" Also check its {first_few(others)}."
        return Contradiction(saved, warning("order_slower", message, "zones", zone.key))

    def _orders(self, zone: Zone) -> Iterator[tuple[str, list[House], Sequence[House]]]:
        """Yield each of the zone's orders: its name, the houses that it lists, and those that could follow them."""
        stations = (self._stations.get(number.upper()) for number in zone.station_order)
        yield "station order", [house for house in stations if house], self._rivals
        for kind, codes in zone.running_order.items() if goes_by_running_order(zone) else ():
            name = self._catalog[kind].name if kind in self._catalog else kind
            yield f"{name} order", [self._units[code] for code in codes if code in self._units], self._own_of(kind)


def _inversions(
    listed: Sequence[House], unlisted: Sequence[House], travel: Mapping[Point, float]
) -> Iterator[tuple[House, House]]:
    """Yield each of the first few houses that a later one is clearly sooner than, with the soonest such."""
    # A second engine is often left out on purpose, so only houses that are not listed at all count.
    points = {house.point for house in listed}
    following = [*listed, *(house for house in unlisted if house.point not in points)]
    for place, ahead in enumerate(listed[:PLACES_COMPARED]):
        sooner = min(following[place:], key=lambda house: _seconds(house, travel))
        if _seconds(ahead, travel) - _seconds(sooner, travel) >= CLEARLY_SOONER_SECONDS:
            yield ahead, sooner


def _seconds(house: House, travel: Mapping[Point, float]) -> float:
    return house.turnout + travel[house.point]


def _with_the_usual_type(units: Sequence[Unit]) -> set[str]:
    """Return the stations that have a unit of the type that most stations have, which is usually the engine."""
    housed = {(kind, unit.station.upper()) for unit in units for kind in (unit.type, *unit.also_serves_as)}
    counts = Counter(kind for kind, _ in housed)
    most = max(counts.values(), default=0)
    return {station for kind, station in housed if counts[kind] == most}


def _worst_first(contradictions: Sequence[Contradiction | None]) -> list[Finding]:
    return [each.finding for each in sorted(filter(None, contradictions), key=lambda each: -each.weight)]
