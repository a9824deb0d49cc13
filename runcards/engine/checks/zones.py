"""Zones that claim the same ground, and their station orders and running orders."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from runcards.engine.checks.messages import first_few, warning
from runcards.engine.document import Document, Ranking, Settings, Zone
from runcards.engine.editing.running_orders import area_of
from runcards.engine.findings import Finding
from runcards.engine.fleet import Point, Unit
from runcards.engine.planning.layers import NOISE_METRES, drawn_layers
from runcards.engine.planning.plane import Plane
from runcards.engine.planning.road_times import RoadTimes
from runcards.engine.policy import Policy
from runcards.engine.resources import Catalog
from runcards.engine.selection.counting import is_one_of
from runcards.engine.streets.roads import network

METRES_PER_DEGREE = network.METRES_PER_DEGREE
SQUARE_METRES_PER_ACRE = 4047
SLIVER_METRES = NOISE_METRES
# A first-due house is far if another is this much closer to the zone's edge, and at most half as far.
FARTHER_MILES = 2


def overlapping_zones(document: Document) -> Iterator[Finding]:
    """Yield a warning for each zone that overlaps an earlier one of its layer by more than a sliver."""
    for layer in drawn_layers(document.zones):
        for zone, patches in groupby(layer.overlaps(), key=lambda patch: patch.zones[1]):
            overlaps = [f"{patch.zones[0].name} ({size_words(patch.area)})" for patch in patches]
            message = (
                f"{zone.name} overlaps {first_few(overlaps)} in the layer {zone.layer}. "
                "A call there goes to the zone that is listed first."
            )
            yield warning("overlapping_zones", message, "zones", zone.key)


def size_words(part: BaseGeometry) -> str:
    """Return the size of an area in degrees: "about 153 acres"."""
    acres = Plane.around(part).to_metres(part).area / SQUARE_METRES_PER_ACRE
    return f"about {acres:,.0f} acres" if acres >= 1.5 else "an acre or less"


def faulty_running_orders(policy: Policy, units: Sequence[Unit]) -> Iterator[Finding]:
    """Yield a warning for each unit that is listed under a type that it is not, and one for all unused orders."""
    catalog = policy.catalog
    by_code = {unit.code: unit for unit in units}
    listing: dict[tuple[str, str], list[str]] = defaultdict(list)
    for zone in policy.document.zones:
        for kind, order in zone.running_order.items():
            for code in order:
                listing[kind, code].append(zone.name)
    for (kind, code), names in listing.items():
        if code in by_code and not is_one_of(by_code[code], [kind], catalog):
            message = (
                f"{catalog[code].name} is listed under {catalog[kind].name} in the running order of "
                f"{first_few(names)}, but cannot serve as that, so it is passed over."
            )
            yield warning("wrong_type_in_order", message, "zones", names[0])
    unused = [zone for zone in policy.document.zones if zone.running_order and not goes_by_running_order(zone)]
    if unused:
        others = f" Also check {first_few(zone.name for zone in unused[1:])}." if unused[1:] else ""
        message = (
            f"{unused[0].name} has a running order, but ranks by {unused[0].ranking}, so the order is not followed. "
            f"It only lets the outside units that it lists go.{others}"
        )
        yield warning("running_order_unused", message, "zones", unused[0].key)


def goes_by_running_order(zone: Zone) -> bool:
    """Return whether the zone follows any running order that it has."""
    return zone.ranking in (None, Ranking.RUNNING_ORDER)


class Distances(NamedTuple):
    """How many miles each house is from a zone. It is 0 from inside, and infinite if there is no way by road."""

    miles: Mapping[Point | None, float]
    # Set if they are `Trip.miles` to the zone's nearest street, which are told as a time since speeds weight them.
    seconds_per_mile: float | None = None

    def words(self, house: Point | None) -> str:
        """Return how far a house is, worded to follow "Station 2"."""
        miles = self.miles[house]
        if not miles:
            return "is inside it"
        if self.seconds_per_mile is None:
            return f"is {miles:.1f} miles outside it"
        if math.isinf(miles):
            return "has no way to it by road"
        return f"is {miles * self.seconds_per_mile / 60:.1f} minutes' drive outside it"


def far_first_due(
    document: Document, catalog: Catalog, units: Sequence[Unit], times: RoadTimes | None = None
) -> Iterator[Finding]:
    """Yield a warning for each zone with a boundary whose first-due house is far from it, while another is close.

    With `times`, it goes by road for each zone and house that is on the map.
    """
    placed = {unit.code: unit for unit in units if unit.quarters}
    own = [unit for unit in placed.values() if unit.station and not unit.agency]
    own_of = cache(lambda kind: [unit for unit in own if is_one_of(unit, [kind], catalog)])
    points = list({unit.quarters for unit in placed.values() if unit.quarters})
    for zone in document.zones if points else ():
        # For each order: what comes first in it, that unit, and those that could have.
        orders: list[tuple[str, Unit | None, Sequence[Unit]]] = []
        if zone.station_order:
            first = next((unit for unit in own if unit.station == zone.station_order[0]), None)
            orders.append(("station order", first, own))
        for kind, codes in zone.running_order.items() if goes_by_running_order(zone) else ():
            later = [placed[code] for code in codes if code in placed]
            orders += [("running order", placed.get(code), [*later, *own_of(kind)]) for code in codes[:1]]
        area = area_of(zone) if orders else None
        if area is None:
            continue
        straight = _straight_distances(area, points)
        by_road = _road_distances(area, straight, times, document.settings) if times else Distances({})
        for order, first, others in orders:
            distances = by_road if first and first.quarters in by_road.miles else straight
            if first and (message := _farther(zone, distances, order, first, others)):
                yield warning("far_first_due", message, "zones", zone.key)
                break


def _farther(zone: Zone, distances: Distances, order: str, first: Unit, others: Sequence[Unit]) -> str:
    miles = distances.miles
    far = miles[first.quarters]
    if far <= FARTHER_MILES:
        return ""
    closest = min(others, key=lambda unit: miles.get(unit.quarters, math.inf))
    near = miles.get(closest.quarters, math.inf)
    if far <= near + FARTHER_MILES or far < 2 * near:
        return ""
    one, other = (
        f"Station {unit.station}" if order == "station order" else unit.name or unit.code for unit in (first, closest)
    )
    return (
        f"{one} is first in the {order} of {zone.name}, but {distances.words(first.quarters)}. "
        f"{other} {distances.words(closest.quarters)}."
    )


def _straight_distances(area: BaseGeometry, points: Sequence[Point]) -> Distances:
    plane = Plane.around(area)
    houses = shapely.points(np.array(points)[:, ::-1] * plane.scale)
    miles = shapely.distance(plane.to_metres(area), houses) / network.METRES_PER_MILE
    return Distances(dict(zip(points, miles.tolist(), strict=True)))


def _road_distances(area: BaseGeometry, straight: Distances, times: RoadTimes, settings: Settings) -> Distances:
    """Return the distances of the houses that are on the map, or none if the zone has no street."""
    rows = times.streets.within(area)
    miles: dict[Point | None, float] = {
        house: float(times.miles(house, rows).min()) if outside else 0
        for house, outside in straight.miles.items()
        if house and house in times and len(rows)
    }
    return Distances(miles, settings.seconds_per_mile)
