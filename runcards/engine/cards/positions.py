"""Where a call is: by CAD's position, its hazard site's, or its address on the map."""

from collections.abc import Iterable, Sequence

from runcards.engine.addresses import Address, parse_location
from runcards.engine.addresses.parts.numbers import is_marker
from runcards.engine.document import Site
from runcards.engine.fleet import Point, Position, Source, miles_between
from runcards.engine.streets.geocoding import Placement
from runcards.engine.streets.street_map import StreetMap
from runcards.engine.warnings import CodedWarning, WarningCode

# A large site, and a phone's position, can each be out by some hundreds of yards.
MILES_FROM_ADDRESS = 0.5


def place_call(point: Point | None, address: str, sites: Sequence[Site], street_map: StreetMap | None) -> Placement:
    """Return the call's position from the most trusted source that has one, with warnings of any doubt about it.

    `sites` are the hazard sites at its address. Where CAD gives a position, the address is only checked against it.
    """
    known = _by_address(address, sites, street_map)
    if point is None:
        return known
    # A partial match is too weak to cast doubt on CAD.
    if known.position is None or known.warnings:
        return Placement(Position(point, Source.CAD))
    miles = miles_between(point, known.position.point)
    if miles <= MILES_FROM_ADDRESS:
        return Placement(Position(point, Source.CAD, known.position.is_building))
    where = f"{sites[0].name} ({sites[0].address})" if sites else f"“{address}” on the map"
    for_rules = ", and the address for the site's rules" if sites else ""
    text = (
        f"The position is {miles:,.1f} miles from {where}. The position was used to rank the units and to find the "
        f"zones{for_rules}. Check both."
    )
    return Placement(Position(point, Source.CAD), (CodedWarning(WarningCode.ADDRESS_POSITION_DIFFER, text),))


def _by_address(address: str, sites: Sequence[Site], street_map: StreetMap | None) -> Placement:
    """Return the position of the call's hazard site, or else of its address on the map.

    A site with no position, which the call may have named as a landmark, is looked for at its own address too.
    """
    if point := position_of(sites):
        return Placement(Position(point, Source.SITE, is_building=bool(street_map) and not _is_on_a_road(sites[0])))
    if not (address and street_map):
        return Placement()
    placement = street_map.geocoder.locate(address)
    if sites and not placement.position:
        at_site = street_map.geocoder.locate(sites[0].address)
        placement = at_site if at_site.position else placement
    if placement.position is None or placement.position.source is Source.INTERSECTION:
        return placement
    return Placement(placement.position._replace(is_building=True), placement.warnings)


def _is_on_a_road(site: Site) -> bool:
    """Return whether the site is an intersection, a mile marker or an exit."""
    location = parse_location(site.address)
    return location is not None and (not isinstance(location, Address) or is_marker(location.number))


def position_of(sites: Iterable[Site]) -> Point | None:
    """Return the position of the first of these sites that has one, or None."""
    for site in sites:
        if site.latitude is not None and site.longitude is not None:
            return Point(site.latitude, site.longitude)
    return None
