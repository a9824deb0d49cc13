"""Street addresses as people type them, and the hazard sites that they name."""

from .address import Address, Intersection, Location
from .index import SiteIndex, SiteMatch
from .locations import parse_address, parse_location
from .sameness import is_same_address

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
