"""Street addresses as people type them, and the hazard sites that they name."""

from .address import Address
from .index import SiteIndex, SiteMatch
from .parsing import parse_address
from .sameness import is_same_address

__all__ = ["Address", "SiteIndex", "SiteMatch", "is_same_address", "parse_address"]
