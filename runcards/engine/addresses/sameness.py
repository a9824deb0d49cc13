"""Whether two pieces of text are one address."""

from dataclasses import replace
from functools import lru_cache

from runcards.engine.addresses.address import Address, Intersection, Location
from runcards.engine.addresses.comparing import combined, compare, compare_corners, compare_towns
from runcards.engine.addresses.locations import parse_location
from runcards.engine.addresses.parts.numbers import is_block
from runcards.engine.addresses.tokens import normal_name
from runcards.engine.names import name_key


def is_same_address(one: str, other: str, home_city: str = "") -> bool:
    """Return whether the texts are one address, though spelled differently or with a part left out.

    A block is not the same as an address on it. Text that is no address is compared as a name.
    """
    if not name_key(one) or not name_key(other):
        return False
    first, second = _located(one, home_city), _located(other, home_city)
    if first is None or second is None:
        return name_key(one) == name_key(other)
    return _fits(first, second) or _fits(second, first)


@lru_cache(maxsize=1024)
def _located(text: str, home_city: str) -> Location | None:
    """Return the text's location, in the home city if it names none.

    Cached by text, since each new call is compared with every open incident. The least recently used go first.
    """
    location = parse_location(text)
    if location is None or location.city:
        return location
    return replace(location, city=normal_name(home_city))


def _fits(call: Location, other: Location) -> bool:
    if isinstance(call, Intersection) and isinstance(other, Intersection):
        streets = compare_corners([[street] for street in call.streets], other)
        return not combined([streets, compare_towns(call, other, "")]).differences
    if not (isinstance(call, Address) and isinstance(other, Address)):
        return False
    # With no state to go by, two hyphenated numbers may be two houses and not two ranges.
    is_plain = (call.number + other.number).isdigit() or ("-" in call.number and "-" in other.number)
    if is_plain and call.number != other.number:
        return False
    return is_block(call) == is_block(other) and not compare(call, other, "").differences
