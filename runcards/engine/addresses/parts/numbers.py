"""The numbers that an address covers: one house, a range, a block or a stretch of highway."""

import re
from collections.abc import Sequence

from runcards.engine.addresses.address import Address

# Mile markers are counted in thousandths.
MILE = 1000
MAX_RANGE = 20_000
_HOUSE = re.compile(r"(\d+)(?:[A-Z]| \d/\d)?")
_HYPHENATED = re.compile(r"(\d+)-([1-9]\d*)")
# Where 21-45 is one house, on the block at 21st Street.
_HYPHEN_TOWNS = {
    *("ASTORIA", "BAYSIDE", "CORONA", "ELMHURST", "FLUSHING", "FOREST HILLS", "JACKSON HEIGHTS", "JAMAICA"),
    *("LONG ISLAND CITY", "MASPETH", "NEW YORK", "QUEENS", "RIDGEWOOD", "SUNNYSIDE", "WOODSIDE"),
}
_HYPHEN_ZIPS = ("111", "113", "114", "116", "07410")


def is_marker(number: str) -> bool:
    """Return whether the number is a mile marker's or an exit's."""
    return number[:1].isalpha()


def is_block(address: Address) -> bool:
    """Return whether the address gives only its block: "200 block", or 200-299."""
    if address.number.endswith("BLOCK"):
        return True
    numbers = () if is_marker(address.number) else numbers_of(address)
    return isinstance(numbers, range) and len(numbers) > 1 and numbers[0] % 100 < 3 and numbers[-1] % 100 > 97


def numbers_of(address: Address) -> Sequence[int]:
    """Return the house numbers, or thousandths of a mile, that the address covers.

    A range is one side of the street if its ends are both odd or both even. A hyphenated number that is no range
    covers none, and nor does an exit.
    """
    number = address.number
    if found := _HOUSE.fullmatch(number):
        return (int(found[1]),)
    if "&" in number:
        return tuple(sorted(int(house) for house in re.findall(r"\d+", number.split()[0])))
    ends = extent(number)
    if ends is None or number.startswith("EXIT"):
        return ()
    low, high = ends
    if is_marker(number) or number.endswith("BLOCK"):
        return range(low, high + 1)
    if not _is_range(low, high, address):
        return ()
    return range(low, high + 1, 2 if low % 2 == high % 2 else 1)


def extent(number: str) -> tuple[int, int] | None:
    """Return the lowest and highest number of a marker, a block or what may be a range. Otherwise None."""
    if number.isdigit():
        return None
    if is_marker(number):
        miles = [round(float(mile) * MILE) for mile in re.findall(r"[\d.]+", number)]
        return miles[0], miles[-1]
    if number.endswith("BLOCK"):
        low = int(number.split()[0])
        return low, low + 99
    found = _HYPHENATED.fullmatch(number)
    if found and 0 < int(found[2]) - int(found[1]) <= MAX_RANGE:
        return int(found[1]), int(found[2])
    return None


def is_doubtful_range(address: Address) -> bool:
    """Return whether the number rises as a range's does, but is not read as one though the town has ranges."""
    rises = not is_marker(address.number) and extent(address.number) is not None
    return rises and not numbers_of(address) and not has_hyphenated_numbers(address)


def has_hyphenated_numbers(address: Address) -> bool:
    """Return whether the address is in Queens, Fair Lawn or Hawaii, where a house's own number has a hyphen."""
    if address.state == "HI" or address.city in {"QUEENS", "FAIR LAWN"} or address.zip_code.startswith(("967", "968")):
        return True
    if address.state in {"NY", "NJ"} and address.zip_code.startswith(_HYPHEN_ZIPS):
        return True
    return address.state == "NY" and address.city in _HYPHEN_TOWNS


def _is_range(low: int, high: int, address: Address) -> bool:
    if has_hyphenated_numbers(address) and (address.state == "HI" or 10 <= high < 100):
        return False
    if high < 100:
        # Queens has more neighborhoods than are listed above, and most of its streets are numbered.
        may_be_queens = address.state in {"", "NY"} and address.street.isdigit() and not address.predirectional
        return high < 10 or not may_be_queens
    # In 12-304, the second number is a unit's.
    return high <= 5 * low or high % 100 in {98, 99, 0}


def covers(outer: Sequence[int], inner: Sequence[int]) -> bool:
    """Return whether `inner` has any number, and all of its numbers are in `outer`."""
    return bool(inner) and all(number in outer for number in _deciding_numbers(inner))


def overlaps(one: Sequence[int], other: Sequence[int]) -> bool:
    return any(number in one and number in other for number in (*_deciding_numbers(one), *_deciding_numbers(other)))


def _deciding_numbers(numbers: Sequence[int]) -> Sequence[int]:
    """Return the numbers that decide a comparison. A range steps by 1 or 2, so the two at each end are enough."""
    return (*numbers[:2], *numbers[-2:]) if isinstance(numbers, range) else numbers
