"""From words to the parts of an address.

This goes by rule, on scourgify's USPS tables. Its tagger takes 0.2 to 0.3 ms an address, leaves "13 th" as two
words, and gives one reading where only the site list can tell which is meant ("3333 S Pinnacle Hills").
"""

from collections.abc import Iterator
from itertools import product

from .address import Address, unspaced
from .vocabulary import (
    BARE_UNITS,
    COMMON_SUFFIXES,
    DIRECTIONALS,
    LONG_DIRECTIONALS,
    NAME_WORDS,
    ROUTES,
    SIDES,
    STATES,
    SUFFIXES,
)
from .words import BREAK, ORDINAL_MARK, Line, line_of, words_of

_LONGEST_NAME = 8
# After a street's own suffix these belong to the place: St Louis, Federal Way, Hartford CT.
_ALSO_IN_PLACES = {"ST", "WAY", "CT", "TERRACE"}


def parse_address(text: str) -> Address | None:
    """The likeliest reading of the text, or None if it has no house number and street."""
    line = line_of(words_of(text))
    return likeliest_reading(line) if line else None


def likeliest_reading(line: Line) -> Address | None:
    words = _street_part(line)
    end, has_suffix = _street_end(words)
    start = _directional_length(words[: end - 1])
    if "&" in words[:end] or (len(words) == 1 and SUFFIXES.get(words[0]) in {"ST", "RD", "AVE"}):
        return None
    rest = line.words[end + has_suffix :]
    taken = _postdirectional_length(rest)
    # A spelled-out direction with more words after it begins a city: West Fork.
    if taken and len(rest[0]) > 2 and rest[taken:] and rest[taken] != BREAK:
        taken = 0
    return _reading(line, start, end, has_suffix, taken)


def street_spans(line: Line) -> Iterator[tuple[str, int, int]]:
    """Each run of words that could be the street's name: the name unspaced, its start and its end."""
    words = _street_part(line)
    for start in range(_directional_length(words) + 1):
        for end in range(start + 1, min(len(words), start + _LONGEST_NAME) + 1):
            yield unspaced(name_of(words[start:end])), start, end


def readings(line: Line, start: int, end: int) -> Iterator[Address]:
    """Each way to read the line if these words are the street's name."""
    could_be_suffix = end < len(line.words) and line.words[end] in SUFFIXES
    for has_suffix in (True, False) if could_be_suffix else (False,):
        taken = _postdirectional_length(line.words[end + has_suffix :])
        for length, has_state in product((taken, 0) if taken else (0,), (True, False)):
            reading = _reading(line, start, end, has_suffix, length, has_state)
            yield reading
            if not reading.state and not taken:
                break


def name_of(words: list[str]) -> str:
    """A street's or a city's name in normal form."""
    # A letter alone (E St) or among initials (J E Smith) is no direction.
    lettered = len(words) == 1 or sum(len(word) == 1 for word in words) > 1
    name = " ".join(
        [NAME_WORDS.get(word) or (word if lettered else LONG_DIRECTIONALS.get(word, word)) for word in words]
    )
    return name.replace(ORDINAL_MARK, "").replace("-", " ")


def _reading(line: Line, start: int, end: int, has_suffix: bool, taken: int, has_state: bool = True) -> Address:
    words = line.words
    rest = words[end + has_suffix :]
    city, state = _city_and_state(rest[taken:], has_state)
    street, suffix = name_of(words[start:end]), SUFFIXES[words[end]] if has_suffix else ""
    before, after = _directional(words[:start]), _directional(rest[:taken])
    return Address(line.number, before, street, suffix, after, city, state, line.zip_code)


def _street_part(line: Line) -> list[str]:
    return line.words[: line.words.index(BREAK)] if BREAK in line.words else line.words


def _street_end(words: list[str]) -> tuple[int, bool]:
    """Where the street's name ends, and whether a suffix comes next."""
    suffix_at = 0
    for at, word in enumerate(words):
        following = words[at + 1] if at + 1 < len(words) else ""
        if following[:1].isdigit() and (word in ROUTES or words[max(at - 1, 0)] in {"COUNTY", "STATE", "FARM"}):
            return at + 2, at + 2 < len(words) and words[at + 2] in COMMON_SUFFIXES
        # Of two suffixes together, the first is part of the name: Circle Dr, Main St Extension.
        closes = at == suffix_at + 1 and (not following or following in DIRECTIONALS)
        if word in COMMON_SUFFIXES:
            if not suffix_at or closes or word not in _ALSO_IN_PLACES:
                suffix_at = at
        elif suffix_at and closes and word in SUFFIXES:
            suffix_at = at
    return (suffix_at, True) if suffix_at else _end_with_no_common_suffix(words)


def _end_with_no_common_suffix(words: list[str]) -> tuple[int, bool]:
    first = _directional_length(words[:-1])
    end = len(words)
    if end - first > 2 and len(words[-1]) == 2 and words[-1] in STATES and words[-1] not in DIRECTIONALS:
        end -= 2  # "Broadway Rogers AR"
    for at in range(end - 1, first, -1):
        if words[at] in SUFFIXES:
            return at, True
    if words[first].endswith(ORDINAL_MARK):
        return first + 1, False
    if end - first > 1 and words[end - 1] in DIRECTIONALS and words[end - 2] not in COMMON_SUFFIXES:
        end -= 1  # "Broadway N", but not "Avenue N"
    return end, False


def _directional_length(words: list[str]) -> int:
    """How many leading words make a directional: two for "N. W." or "North West", but one for "N West"."""
    if not words or words[0] not in DIRECTIONALS:
        return 0
    return 2 if "".join(words[:2]) in LONG_DIRECTIONALS.keys() | LONG_DIRECTIONALS.values() and words[1:] else 1


def _postdirectional_length(words: list[str]) -> int:
    if words[:1] != [BREAK]:
        return _directional_length(words)
    # "Main St, NW, Washington"
    return 2 if words[1:2] and words[1] in DIRECTIONALS and words[2:3] in ([], [BREAK]) else 0


def _directional(words: list[str]) -> str:
    return "".join([DIRECTIONALS.get(word, "") for word in words])


def _city_and_state(words: list[str], has_state: bool) -> tuple[str, str]:
    if not words:
        return "", ""
    parts = (part.split() for part in " ".join(words).split(BREAK))
    words = [word for part in parts if not SIDES.issuperset(part) for word in part if word not in BARE_UNITS]
    while words and words[0][0].isdigit() and len(words[0]) < 5:
        del words[0]  # A unit with no word for it: "Main St 204"
    for length in (3, 2, 1) if has_state else ():
        last = words[-length:]
        initials = length == 2 and all(len(word) == 1 for word in last)
        if len(last) == length and (state := STATES.get(("" if initials else " ").join(last))):
            return name_of(words[:-length]), state
    return name_of(words), ""
