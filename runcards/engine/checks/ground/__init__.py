"""The policy against the ground: its zones' gaps, and what the street map says of its stations, sites and orders."""

from collections.abc import Iterator, Sequence

from runcards.engine.addresses import SiteIndex
from runcards.engine.checks.ground.gaps import gaps_between_zones, streets_in_no_zone
from runcards.engine.checks.ground.orders import OrderChecker, houses_to_time
from runcards.engine.checks.ground.positions import misplaced_sites, stranded_stations
from runcards.engine.checks.ground.words import worst_few
from runcards.engine.checks.messages import warning
from runcards.engine.checks.zones import far_first_due
from runcards.engine.document import Document
from runcards.engine.findings import Finding
from runcards.engine.fleet import Unit
from runcards.engine.planning.layers import drawn_layers
from runcards.engine.planning.road_times import LocalStreets, RoadTimes
from runcards.engine.resources import Catalog
from runcards.engine.streets.street_map import StreetMap

# Each house takes one search of the whole map. This allows 120 houses on 300,000 junctions.
MAX_JUNCTIONS_SEARCHED = 36_000_000
MAX_HOUSES = 1000


def ground_findings(
    document: Document, catalog: Catalog, index: SiteIndex, units: Sequence[Unit], street_map: StreetMap | None
) -> Iterator[Finding]:
    """Yield the warnings that rest on positions and boundaries. The document need not be validated."""
    layers = drawn_layers(document.zones)
    centerlines = street_map.centerlines if street_map else None
    yield from gaps_between_zones(document, layers, centerlines)
    if street_map:
        yield from misplaced_sites(document, index, street_map.geocoder)
    if not (street_map and street_map.roads and centerlines):
        yield from far_first_due(document, catalog, units)
        return

    streets = centerlines.derived(LocalStreets)
    yield from stranded_stations(streets, units)
    yield from streets_in_no_zone(document, layers, streets)
    houses = houses_to_time(layers, units)
    limit = min(MAX_JUNCTIONS_SEARCHED // streets.roads.network.junction_count, MAX_HOUSES)
    if len(houses) > limit:
        message = (
            f"The zones' orders were not compared with road times. There are {len(houses):,} houses, and a map of this "
            f"size allows {limit:,}."
        )
        yield warning("map_checked_in_part", message, "zones")
        yield from far_first_due(document, catalog, units)
        return

    times = RoadTimes(streets, document.settings, houses)
    far = list(far_first_due(document, catalog, units, times))
    yield from worst_few(far, "The first due is far from {count} more zones: {names}.")
    yield from OrderChecker(document, catalog, units, times).findings(layers, {finding.key for finding in far})
