"""Zones that claim the same ground, and their station orders and running orders."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache

import shapely
from shapely.geometry.base import BaseGeometry

from runcards.engine.checks.messages import first_few, warning
from runcards.engine.document import Document, Ranking, Zone
from runcards.engine.findings import Finding
from runcards.engine.fleet import Point, Unit
from runcards.engine.names import name_key
from runcards.engine.policy import Policy
from runcards.engine.policy.zones import BoundaryError, read_boundary
from runcards.engine.resources import Catalog
from runcards.engine.selection.counting import is_one_of

METRES_PER_DEGREE = 111_195
SQUARE_METRES_PER_ACRE = 4047
# Rounding leaves slivers along a shared border. An overlap counts if it is wider than this somewhere.
SLIVER_METRES = 1
METRES_PER_MILE = 1609.344
# A first-due house is far if another is this much closer to the zone's edge, and at most half as far.
FARTHER_MILES = 2


def overlapping_zones(document: Document) -> Iterator[Finding]:
    """Yield a warning for each zone that overlaps an earlier one of its layer by more than a sliver."""
    layers: dict[str, list[tuple[Zone, BaseGeometry]]] = defaultdict(list)
    for zone in document.zones:
        # An unreadable boundary is an error of its own.
        with suppress(BoundaryError):
            layers[name_key(zone.layer)].append((zone, read_boundary(zone.boundary)))
    for drawn in filter(None, layers.values()):
        tree = shapely.STRtree([area for _, area in drawn])
        for position, (zone, area) in enumerate(drawn):
            earlier = sorted(other for other in tree.query(area, predicate="intersects") if other < position)
            shared = {drawn[other][0].name: area.intersection(drawn[other][1]) for other in earlier}
            if overlaps := [f"{name} ({_size(part)})" for name, part in shared.items() if _is_wide(part)]:
                message = (
                    f"{zone.name} overlaps {first_few(overlaps)} in the layer {zone.layer}. "
                    "A call there goes to the zone that is listed first."
                )
                yield warning("overlapping_zones", message, "zones", zone.key)


def _is_wide(part: BaseGeometry) -> bool:
    return part.area > 0 and not part.buffer(-SLIVER_METRES / 2 / METRES_PER_DEGREE).is_empty


def _size(part: BaseGeometry) -> str:
    acres = part.area * METRES_PER_DEGREE**2 * math.cos(math.radians(part.centroid.y)) / SQUARE_METRES_PER_ACRE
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
    unused = [zone for zone in policy.document.zones if zone.running_order and not _goes_by_running_order(zone)]
    if unused:
        others = f" Also check {first_few(zone.name for zone in unused[1:])}." if unused[1:] else ""
        message = (
            f"{unused[0].name} has a running order, but ranks by {unused[0].ranking}, so the order is not followed. "
            f"It only lets the outside units that it lists go.{others}"
        )
        yield warning("running_order_unused", message, "zones", unused[0].key)


def _goes_by_running_order(zone: Zone) -> bool:
    return zone.ranking in (None, Ranking.RUNNING_ORDER)


def far_first_due(document: Document, catalog: Catalog, units: Sequence[Unit]) -> Iterator[Finding]:
    """Yield a warning for each zone with a boundary whose first-due house is far from it, while another is close."""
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
        for kind, codes in zone.running_order.items() if _goes_by_running_order(zone) else ():
            later = [placed[code] for code in codes if code in placed]
            orders += [("running order", placed.get(code), [*later, *own_of(kind)]) for code in codes[:1]]
        miles = _miles_to(zone, points) if orders else {}
        messages = (_farther(zone, miles, *order) for order in orders if miles)
        if message := next(filter(None, messages), ""):
            yield warning("far_first_due", message, "zones", zone.key)


def _farther(
    zone: Zone, miles: Mapping[Point | None, float], order: str, first: Unit | None, others: Sequence[Unit]
) -> str:
    if first is None or miles[first.quarters] <= FARTHER_MILES:
        return ""
    closest = min(others, key=lambda unit: miles[unit.quarters])
    far, near = miles[first.quarters], miles[closest.quarters]
    if far - near <= FARTHER_MILES or far < 2 * near:
        return ""
    one, other = (
        f"Station {unit.station}" if order == "station order" else unit.name or unit.code for unit in (first, closest)
    )
    return (
        f"{one} is first in the {order} of {zone.name}, but is {far:.1f} miles outside it. "
        f"{other} is {f'{near:.1f} miles outside' if near else 'inside'} it."
    )


def _miles_to(zone: Zone, points: Sequence[Point]) -> dict[Point | None, float]:
    """Return how far each point is outside the zone, in a straight line. Empty with no readable boundary."""
    try:
        area = read_boundary(zone.boundary)
    except BoundaryError:
        return {}
    miles = METRES_PER_DEGREE / METRES_PER_MILE
    scale = (miles * math.cos(math.radians(area.centroid.y)), miles)
    houses = shapely.points([(point.longitude * scale[0], point.latitude * scale[1]) for point in points])
    distances = shapely.distance(shapely.transform(area, lambda coordinates: coordinates * scale), houses)
    return dict(zip(points, distances.tolist(), strict=True))
