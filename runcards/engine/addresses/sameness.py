"""Whether two pieces of text are one address."""

from functools import lru_cache

from ..names import name_key
from .address import unspaced
from .comparing import compare
from .parsing import parse_address

_parsed = lru_cache(maxsize=1024)(parse_address)


def is_same_address(one: str, other: str, home_city: str = "") -> bool:
    """True for two spellings of one address, and where one only leaves out a part, such as the suffix."""
    if not name_key(one) or not name_key(other):
        return False
    first, second = _parsed(one), _parsed(other)
    if first is None or second is None:
        return name_key(one) == name_key(other)
    cities = {unspaced(address.city or home_city.upper()) for address in (first, second)} - {""}
    return len(cities) < 2 and not (compare(first, second, "").differences and compare(second, first, "").differences)
