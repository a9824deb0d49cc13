"""Which kind of location a text gives: an address, a mile marker or an intersection."""

import re
from collections.abc import Iterator

from runcards.engine.addresses.address import Address, Location
from runcards.engine.addresses.parsing import likeliest_reading
from runcards.engine.addresses.parts.corners import (
    BEFORE_CROSS_STREET,
    Corner,
    corners,
    intersection_of,
    without_cross_street,
)
from runcards.engine.addresses.parts.german import after_leading_name, number_last
from runcards.engine.addresses.parts.highways import join_routes
from runcards.engine.addresses.parts.markers import marker_line
from runcards.engine.addresses.tokens import (
    BREAK,
    GLUE,
    ORDINAL_MARK,
    AddressLine,
    line_at,
    line_of,
    without_ending,
    words_of,
)
from runcards.engine.addresses.vocabulary import BLOCKS, ROUTES

# A house number and then only words, as most addresses are. A unit and a ZIP may follow.
_ORDINARY = re.compile(
    rf"\d+(?: (?:(?:APT|STE|SUITE|UNIT|#) [\w-]+|[A-Z]++|,|\d++{ORDINAL_MARK}))++(?: \d{{5}}(?:-\d{{4}})?)?"
)
_UNUSUAL_WORDS = BEFORE_CROSS_STREET | ROUTES | {"COUNTY", "CO", "CTH", "CTY", "CNTY", "STATE"}


def parse_address(text: str) -> Address | None:
    """Return the likeliest reading of the text, or None if it has no house number and street."""
    location = parse_location(text)
    return location if isinstance(location, Address) and location.number[0].isdigit() else None


def parse_location(text: str) -> Location | None:
    """Return the likeliest reading of an address, a block, a mile marker or an intersection. Otherwise None."""
    return next(locations(words_of(text)), None)


def locations(words: list[str], *, unlikely: bool = False) -> Iterator[Location]:
    """Yield the likeliest reading of each of the words' `layouts`."""
    for layout in layouts(words, unlikely=unlikely):
        if isinstance(layout, AddressLine):
            location: Location | None = likeliest_reading(layout)
        else:
            location = None if layout.lines[0].number else intersection_of(layout)
        if location:
            yield location


def layouts(words: list[str], *, unlikely: bool = False) -> Iterator[AddressLine | Corner]:
    """Yield each way to lay the words out, the likeliest first.

    `unlikely` adds those that only a listed site can bear out, such as "Pier 39" as number 39 on Pier.
    """
    if _UNUSUAL_WORDS.isdisjoint(words) and _ORDINARY.fullmatch(" ".join(words)):
        if line := line_at(0, *without_ending(words)):
            yield line
            if unlikely:
                yield from _other_lettering(line)
        return
    words = _block_first(words)
    last = number_last(words)
    if last and last.is_german:
        yield last.line
        last = None
    words = join_routes(words)
    if marker := marker_line(words):
        yield marker
        return
    if any(GLUE in word for word in words):
        last = None
    if last and last.is_closed and (last.line.zip_code or len(last.line.words) > 1):
        yield last.line
        last = None
    line = line_of(words)
    if line:
        yield without_cross_street(line)
        if unlikely:
            yield from map(without_cross_street, _other_lettering(line))
    yield from corners(words, line)
    if unlikely:
        if last:
            yield last.line
        yield from after_leading_name(words)


def _block_first(words: list[str]) -> list[str]:
    """Return "Elm St 100 block" as "100 block of Elm St", and the unit block as block 0."""
    at = next((at for at, word in enumerate(words) if at and word in BLOCKS), None)
    if at is None:
        return words
    number = "0" if words[at - 1] == "UNIT" else words[at - 1]
    street, rest = words[: at - 1], words[at + 1 :]
    if not street:
        return [number, *words[1:]]
    if number.isdecimal() and rest[:1] in ([], [BREAK]) and line_of(street) is None:
        return [number, "BLOCK", "OF", *street, *rest]
    return words


def _other_lettering(line: AddressLine) -> Iterator[AddressLine]:
    """Yield "221B Baker St" for "221 B Baker St", or the reverse. The letter may be the house's or an initial."""
    first = line.words[0]
    if line.number.isdigit():
        if len(first) == 1 and "A" <= first <= "H" and first != "E" and len(line.words) > 2:
            yield line._replace(number=line.number + first, words=line.words[1:])
    elif re.fullmatch(r"\d+[A-DF-H]", line.number):
        yield line._replace(number=line.number[:-1], words=[line.number[-1], *line.words])
