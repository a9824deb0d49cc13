"""Intersections, and the cross street that may follow an address."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from runcards.engine.addresses.address import Address, Intersection
from runcards.engine.addresses.parsing import likeliest_reading, street_end
from runcards.engine.addresses.parts.towns import read_town
from runcards.engine.addresses.tokens import (
    BREAK,
    GLUE,
    ORDINAL_MARK,
    AddressLine,
    name_of,
    split_at_breaks,
    without_ending,
    without_units,
)
from runcards.engine.addresses.vocabulary import BRANCHES, COMMON_SUFFIXES, DIRECTIONALS, JOINERS, SHARED_SUFFIXES

MAX_STREETS = 4
BEFORE_CROSS_STREET = {*JOINERS, "NEAR", "BETWEEN", "BTWN", "BTW", "XS", "XST"}
_CORNER_OF = re.compile(
    r"^(?:.* )?(?:CORNER|CNR|COR|INTERSECTION|INT|JUNCTION|JCT) OF "
    r"|^(?:(?:AT|/|CORNER|CNR|INTERSECTION|ECKE|KREUZUNG) )+"
)


class Corner(NamedTuple):
    """An intersection's streets as typed. The last has the town."""

    lines: list[AddressLine]


def _ends_street(words: list[str]) -> bool:
    """Return whether the words are a street's whole name, so that a joiner after them cannot be part of it."""
    words = [word for word in words if word != BREAK]
    if len(words) > 1 and words[-1] in DIRECTIONALS:
        del words[-1]
    if not words:
        return False
    if GLUE in words[-1] or words[-1].endswith((ORDINAL_MARK, "STRASSE")):
        return True
    has_name = len(words) > 2 or (len(words) == 2 and (words[0] not in DIRECTIONALS or words[1] != "AVENUE"))
    return has_name and (words[-1] in COMMON_SUFFIXES or words[-1] in BRANCHES)


def without_cross_street(line: AddressLine) -> AddressLine:
    """Set aside the Oak Ave of "538 Pine St / Oak Ave", and keep any town after it."""
    for at, word in enumerate(line.words):
        if word == "/" or (word in BEFORE_CROSS_STREET and _ends_street(line.words[:at])):
            street, rest = line.words[:at], line.words[at + 1 :]
            break
    else:
        return line
    cross = rest[: rest.index(BREAK)] if BREAK in rest else rest
    if cross:
        start = max((at + 1 for at, word in enumerate(cross[:-1]) if word in JOINERS), default=0)
        end, has_suffix = street_end(cross[start:])
        end += start + has_suffix
        if end < len(cross) and cross[end] in DIRECTIONALS and len(cross[end]) < 3:
            end += 1
        town = read_town(cross)
        if _ends_street(cross[:end]):
            cross = cross[:end]
        elif town.state or town.place_name:
            cross = []
    return AddressLine(line.number, [*street, BREAK, *rest[len(cross) :]], line.zip_code, name_of(cross))


def before_joiner(line: AddressLine) -> AddressLine | None:
    """Return "538 Pine" for "538 Pine & Oak", which is as likely to be on one street, like 100 Lewis & Clark."""
    for at, word in enumerate(line.words):
        if at and word in JOINERS:
            return line._replace(words=line.words[:at])
    return None


def corners(words: list[str], house: AddressLine | None) -> Iterator[Corner]:
    """Yield each way to split the words into streets. If they begin with an address, the first keeps its number."""
    words, zip_code = without_ending(words)
    number = ""
    if house and house.words[0] not in JOINERS and set(JOINERS) & set(house.words):
        # CAD puts 0 where there is no number.
        number = house.number if house.number != "0" else ""
        words = house.words
    words = _CORNER_OF.sub("", " ".join(without_units(words))).split()
    joiners = [at for at in range(1, len(words) - 1) if words[at] in JOINERS and _can_join(words, at)]
    firm: list[int] = []
    for at in joiners:
        if words[at] == "/" or _ends_street(words[firm[-1] + 1 if firm else 0 : at]):
            firm.append(at)
    if not joiners and not house and BREAK in words:
        # A dash or a comma joins only what are plainly two streets: Oak St - 1st Ave.
        parts = split_at_breaks(words)
        if words[0] != BREAK and len(parts) > 1 and _ends_street(parts[0]) and _ends_street(parts[1]):
            firm = [len(parts[0])]
    # With no sure place to split, "&" is likelier than "and": Main & Lewis and Clark Blvd.
    splits = [firm] if firm else [[at] for at in sorted(joiners, key=lambda at: JOINERS.index(words[at]))]
    for split in splits[:MAX_STREETS]:
        streets = [words[start + 1 : end] for start, end in pairwise([-1, *split, len(words)])]
        if lines := _street_lines(streets):
            lines[0] = lines[0]._replace(number=number)
            lines[-1] = lines[-1]._replace(zip_code=zip_code)
            yield Corner(lines)


def _can_join(words: list[str], at: int) -> bool:
    """Return whether this joiner can divide two streets. The X of "Avenue X & Ocean" or "Malcolm X Blvd" cannot."""
    if words[at] != "X":
        return True
    before, after = words[at - 1], words[at + 1]
    return before not in JOINERS and after not in JOINERS and after != BREAK and not _is_only_suffix(words[at + 1 :])


def _is_only_suffix(words: list[str]) -> bool:
    return words[0] in COMMON_SUFFIXES and (len(words) == 1 or words[1] == BREAK or words[1] in JOINERS)


def _street_lines(streets: list[list[str]]) -> list[AddressLine]:
    """Return a line for each street, with any shared suffix given to all. Return none if one is no street."""
    streets = [" ".join(street).strip(f"{BREAK} ").split() for street in streets]
    streets = [street for street in streets if street]
    if not 2 <= len(streets) <= MAX_STREETS:
        return []
    first, last = streets[0], streets[-1]
    # A place's name may come first: "Shell, Oak St & 1st Ave".
    while BREAK in first and not set(first[first.index(BREAK) + 1 :]) <= DIRECTIONALS.keys():
        del first[: first.index(BREAK) + 1]
    if at := _shared_suffix_at(last):
        last[at] = SHARED_SUFFIXES[last[at]]
        for street in streets[:-1]:
            if street[-1] not in COMMON_SUFFIXES and GLUE not in street[-1]:
                street.append(last[at])
    return [AddressLine("", street, "") for street in streets]


def _shared_suffix_at(street: list[str]) -> int:
    """Return where the Sts of "Main Sts" is, or 0. There is none in Cross Roads Dr, or in "Main St, Cross Lanes"."""
    for at in range(1, len(street)):
        if street[at] == BREAK or street[at] in COMMON_SUFFIXES:
            break
        if street[at] in SHARED_SUFFIXES and COMMON_SUFFIXES.isdisjoint(street[at + 1 : at + 2]):
            return at
    return 0


def intersection_of(corner: Corner) -> Intersection | None:
    """Return the likeliest reading of the corner, or None if one of its lines names no street."""
    readings = [reading for line in corner.lines if (reading := likeliest_reading(line))]
    if len(readings) < len(corner.lines):
        return None
    *others, last = readings
    streets = [*map(_whole_street, corner.lines, others), _street_of(last)]
    streets.sort(key=lambda street: street.key)
    return Intersection(tuple(streets), last.city, last.state, last.zip_code, last.place_name)


def _whole_street(line: AddressLine, reading: Address) -> Address:
    """Return a street that has no town after it. Words that looked like a town are part of its name."""
    if reading.city or reading.state or reading.place_name or reading.zip_code:
        return Address("", "", name_of([word for word in line.words if word != BREAK]))
    return _street_of(reading)


def _street_of(reading: Address) -> Address:
    return Address("", reading.predirectional, reading.street, reading.suffix, reading.postdirectional)
