"""Street addresses as people type them, and the hazard sites that they name."""

from runcards.engine.addresses.address import Address, Intersection, Location
from runcards.engine.addresses.index import SiteIndex, SiteMatch
from runcards.engine.addresses.locations import parse_address, parse_location
from runcards.engine.addresses.sameness import is_same_address

__all__ = [
    "Address",
    "Intersection",
    "Location",
    "SiteIndex",
    "SiteMatch",
    "is_same_address",
    "parse_address",
    "parse_location",
]
