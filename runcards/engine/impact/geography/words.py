"""Lengths, areas and lists of streets, as a chief would say them."""

from collections.abc import Sequence

from runcards.engine.names import listed
from runcards.engine.planning.sampling import StreetMiles

FEET_PER_MILE = 5280
ACRES_PER_SQUARE_MILE = 640
# The most names in a sentence, and in its details.
MAX_NAMED = 4
MAX_LISTED = 100
NO_NAME = "streets with no name"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or f'{noun}s'}"


def length_words(miles: float) -> str:
    """Return "3.1 miles", or for a short way "350 feet"."""
    if miles < 0.2:
        feet = miles * FEET_PER_MILE
        return counted(round(feet) if feet < 100 else int(round(feet, -1)), "foot", "feet")
    return f"{miles:,.1f} miles"


def area_words(square_miles: float) -> str:
    """Return "1.25 square miles", "12.0 acres" or "900 square feet"."""
    if square_miles >= 0.1:
        return f"{square_miles:,.2f} square miles"
    acres = square_miles * ACRES_PER_SQUARE_MILE
    return f"{acres:.1f} acres" if acres >= 1 else f"{round(square_miles * FEET_PER_MILE**2, -1):,.0f} square feet"


def first_names(names: Sequence[str], count: int = 0) -> str:
    """Return the first few names, and how many more there are. `count` is how many in all, if not all are given."""
    count = count or len(names)
    if count <= MAX_NAMED + 1:
        return listed(names)
    return listed([*names[:MAX_NAMED], f"{count - MAX_NAMED:,} more"])


def street_names(streets: Sequence[StreetMiles]) -> str:
    """Return the first few streets' names. Those with none come last."""
    return first_names([street.name or NO_NAME for street in sorted(streets, key=lambda street: not street.name)])


def street_lengths(streets: Sequence[StreetMiles]) -> tuple[str, ...]:
    """Return each street with its length, as far as a list is worth reading."""
    lines = [f"{street.name or NO_NAME.capitalize()}: {length_words(street.miles)}" for street in streets[:MAX_LISTED]]
    return with_the_rest(lines, len(streets))


def with_the_rest(lines: Sequence[str], count: int) -> tuple[str, ...]:
    """Return the first lines of a list that has `count`, and a last line that says how many are left out."""
    return (*lines, f"And {count - len(lines):,} more.") if count > len(lines) else tuple(lines)
