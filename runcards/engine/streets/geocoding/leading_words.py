"""The words before a house number.

A hazard site is matched without them, since few numbers are a site's. Almost any number is in some range.
"""

from runcards.engine.addresses.parsing import likeliest_reading
from runcards.engine.addresses.tokens import BREAK, AddressLine, name_of
from runcards.engine.streets.geocoding.towns import Towns

# A small number after one of these is part of a name: Motel 6, Station 12.
_NUMBERED_PLACES = {"GATE", "MOTEL", "STATION", "SUPER"}
_NEAR = {"BEHIND", "BEYOND", "FROM", "NEAR", "OF", "OPPOSITE", "PAST"}


def is_number_of_place(line: AddressLine, words: list[str]) -> bool:
    """Return whether the line's number ends a place's name, as in "Store 150, Cedar Ave"."""
    before = _before(line, words)
    if not before:
        return False
    is_set_apart = before[-1].isalpha() and words[len(before) + 1 :][:2] == [BREAK, line.words[0]]
    return is_set_apart or (before[-1] in _NUMBERED_PLACES and len(line.number) < 3)


def is_only_near(line: AddressLine, words: list[str]) -> bool:
    """Return whether the call is not at the address itself, as "1 mile north of 150 Cedar Ave" is not."""
    return not _NEAR.isdisjoint(_before(line, words)[-1:])


def with_leading_town(line: AddressLine, words: list[str], towns: Towns) -> AddressLine:
    """Return "150 Cedar Ave, Lowell" for "Lowell, 150 Cedar Ave", if that town is on the map and no other follows."""
    town = [word for word in _before(line, words) if word != BREAK]
    if not town or not towns.is_known(name_of(town)):
        return line
    reading = likeliest_reading(line)
    return line._replace(words=[*line.words, BREAK, *town]) if reading and not reading.city else line


def _before(line: AddressLine, words: list[str]) -> list[str]:
    return words[: words.index(line.number)] if words.count(line.number) == 1 else []
