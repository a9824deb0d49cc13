"""Stations and hazard sites that are not where the map can use them."""

from collections.abc import Iterator, Sequence

from runcards.engine.addresses import SiteIndex
from runcards.engine.cards.positions import MILES_FROM_ADDRESS, position_of
from runcards.engine.checks.ground.words import position_words
from runcards.engine.checks.messages import first_few, warning
from runcards.engine.document import Document
from runcards.engine.findings import Finding
from runcards.engine.fleet import Unit, miles_between
from runcards.engine.planning.road_times import LocalStreets
from runcards.engine.streets.geocoding import Geocoder

MAX_SITES = 5000
# An address that is not found takes far longer, since the nearest spellings are looked for.
MAX_NOT_FOUND = 200


def stranded_stations(streets: LocalStreets, units: Sequence[Unit]) -> Iterator[Finding]:
    """Yield one warning for the stations that are off the map, and one for each that is cut off from most of it."""
    roads, samples = streets.roads, streets.samples
    stations = {unit.station: unit.quarters for unit in units if unit.station and unit.quarters and not unit.agency}
    origins = {number: roads.station(roads.graph(), point) for number, point in stations.items()}
    if off := [f"Station {number}" for number, origin in origins.items() if origin is None]:
        message = (
            f"{first_few(off)} {'are' if off[1:] else 'is'} over half a mile from any street on the map, so travel "
            "from there is estimated in a straight line. Check the position, and what the map covers."
        )
        yield warning("station_off_map", message, "settings")
    for number, origin in origins.items():
        if origin and streets.is_cut_off(stations[number]):
            names = roads.network.centerlines.names(int(roads.network.segments[origin.spot.edge]))
            reached = streets.miles_reached(stations[number])
            message = (
                f"Station {number} is on {names[0] if names else 'a street with no name'}, from which it can reach "
                f"only {reached:,.1f} of the map's {samples.miles:,.1f} miles of street. Elsewhere its units are "
                "ranked last. Look for a missing link or a wrong one-way street."
            )
            yield warning("station_cut_off", message, "settings")


def misplaced_sites(document: Document, index: SiteIndex, geocoder: Geocoder) -> Iterator[Finding]:
    """Yield a warning for each site that has no position and is not on the map, or that is far from its address."""
    # Those with no position matter most.
    sites = sorted(document.sites, key=lambda site: position_of([site]) is not None)
    not_found = 0
    for checked, site in enumerate(sites):
        if checked >= MAX_SITES or not_found >= MAX_NOT_FOUND:
            message = f"Only {checked:,} of the {len(sites):,} hazard sites were looked for on the map."
            yield warning("map_checked_in_part", message, "sites")
            return
        placement = geocoder.locate(site.address)
        found, given = placement.position, position_of([site])
        not_found += found is None
        if found and given and (miles := miles_between(found.point, given)) > MILES_FROM_ADDRESS:
            message = (
                f"{site.name}: its position is {miles:,.1f} miles from {site.address}, which the map has at "
                f"{position_words(found.point.longitude, found.point.latitude)}. Units are sent to the position."
            )
            yield warning("site_far_from_address", message, "sites", site.key)
        # An address that cannot be read has a warning of its own.
        elif not (found or given) and index.read(site.address):
            message = (
                f"{site.name} has no position, and the map cannot place “{site.address}”. Unless CAD sends a position, "
                "a call there is ranked without travel times."
            )
            yield warning("site_not_on_map", " ".join([message, *placement.warnings[:1]]), "sites", site.key)
