"""Ground and streets that a layer of zones leaves out."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from runcards.engine.checks.ground.words import MAX_REPORTED, position_words, street_words, worst_few
from runcards.engine.checks.messages import first_few, warning
from runcards.engine.checks.zones import size_words
from runcards.engine.document import Document, Zone
from runcards.engine.findings import Finding
from runcards.engine.names import name_key
from runcards.engine.planning.layers import NEIGHBOUR_METRES, DrawnLayer, Patch
from runcards.engine.planning.road_times import LocalStreets
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.roads.network import METRES_PER_DEGREE
from runcards.engine.streets.stored import PER_DEGREE

FEET_PER_METRE = 3.281
# An outer border often runs down a street, and is drawn a little to one side of its centerline.
BORDER_METRES = 15
MIN_MILES_LEFT_OUT = 0.1


def gaps_between_zones(
    document: Document, layers: Sequence[DrawnLayer], streets: Centerlines | None
) -> Iterator[Finding]:
    """Yield a warning for each of a layer's largest gaps, with what becomes of a call there."""
    for layer in layers:
        outcome = _outcome(document, layer) if layer.gaps else ""
        findings = [
            warning(
                "gap_between_zones",
                f"{_gap_words(gap, layer, streets if number <= MAX_REPORTED else None)} {outcome}",
                "zones",
                gap.zones[0].key,
            )
            for number, gap in enumerate(layer.gaps)
        ]
        yield from worst_few(findings, "There are {count} smaller gaps, beside {names}. The map shows them all in red.")


def _gap_words(gap: Patch, layer: DrawnLayer, streets: Centerlines | None) -> str:
    in_metres = layer.plane.to_metres(gap.area)
    length = in_metres.length / 2
    width = in_metres.area / length
    size = size_words(gap.area)
    if width < NEIGHBOUR_METRES and length > 10 * width:
        size = f"a strip about {width * FEET_PER_METRE:,.0f} feet wide and {length * FEET_PER_METRE:,.0f} feet long"
    middle = gap.area.representative_point()
    words = (
        f"There is a gap between {first_few(zone.name for zone in gap.zones)} in the layer {layer.name}: {size}, "
        f"at {position_words(middle.x, middle.y)}."
    )
    if streets is None:
        return words
    names = _streets_in(gap.area, streets)
    return f"{words} It takes in {street_words(names)}." if names else f"{words} No street runs through it."


def _streets_in(area: BaseGeometry, streets: Centerlines) -> list[str]:
    """Return the names of the streets that run through an area, the longest first."""
    lows, highs = streets.derived(_segment_bounds)
    west, south, east, north = (edge * PER_DEGREE for edge in area.bounds)
    near = np.flatnonzero((lows <= (east, north)).all(axis=1) & (highs >= (west, south)).all(axis=1))
    shapes = streets.shapes(near)
    shapely.prepare(area)
    lengths = shapely.length(shapes) * shapely.contains(area, shapes)
    is_crossing = shapely.crosses(area, shapes)
    lengths[is_crossing] = shapely.length(shapely.intersection(shapes[is_crossing], area))
    by_name: Counter[str] = Counter()
    for segment, length in zip(near.tolist(), (lengths * METRES_PER_DEGREE).round().tolist(), strict=True):
        if length:
            by_name[next(iter(streets.names(segment)), "")] += int(length)
    return [name for name, _ in by_name.most_common()]


def _segment_bounds(streets: Centerlines) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    coordinates, starts = streets.columns["coordinates"], streets.columns["starts"][:-1]
    return np.minimum.reduceat(coordinates, starts), np.maximum.reduceat(coordinates, starts)


def streets_in_no_zone(document: Document, layers: Sequence[DrawnLayer], streets: LocalStreets) -> Iterator[Finding]:
    """Yield one warning for each layer of districts that leaves streets out, unless a zone takes the calls outside it.

    A layer is one of districts if it covers half of the streets, or has several zones that touch and have orders.
    """
    samples = streets.samples
    for layer in layers:
        if not layer.is_readable or _zone_outside(document, layer):
            continue
        is_out = np.ones(len(samples), dtype=bool)
        # A gap's streets are told with the gap.
        areas = [*layer.areas, *(gap.area for gap in layer.gaps)]
        for area in areas:
            is_out[streets.within(area)] = False
        has_orders = sum(bool(zone.station_order or zone.running_order) for zone in layer.zones) > 1
        if samples[is_out].miles > samples.miles / 2 and (layer.is_sparse or not has_orders):
            continue
        for area in areas if is_out.any() else ():
            is_out[streets.within(area.buffer(BORDER_METRES / METRES_PER_DEGREE, quad_segs=2))] = False
        left_out = samples[is_out]
        if left_out.miles >= MIN_MILES_LEFT_OUT:
            message = (
                f"{left_out.miles:,.1f} of the map's {samples.miles:,.1f} miles of street are in no zone of the layer "
                f"{layer.name}: {street_words(street.name for street in left_out.streets())}. "
                f"{_outcome(document, layer)} If they are beyond your area, add a zone for calls outside the layer."
            )
            yield warning("streets_in_no_zone", message, "zones")


def _outcome(document: Document, layer: DrawnLayer) -> str:
    """Return what becomes of a call that is in none of the layer's boundaries."""
    if outside := _zone_outside(document, layer):
        return f"A call there goes to {outside.name}, which takes the calls outside this layer."
    words = "A call there gets none of this layer's rules or orders, unless CAD names its zone."
    key = name_key(layer.name)
    undrawn = [z.name for z in document.zones if name_key(z.layer) == key and not (z.boundary or z.outside_layer)]
    return f"{words} There is no boundary for {first_few(undrawn, 'or')}." if undrawn else words


def _zone_outside(document: Document, layer: DrawnLayer) -> Zone | None:
    key = name_key(layer.name)
    return next((zone for zone in document.zones if zone.outside_layer and name_key(zone.outside_layer) == key), None)
