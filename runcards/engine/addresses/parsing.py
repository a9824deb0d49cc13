"""From words to the parts of an address.

This goes by rule, on scourgify's USPS tables. Its tagger takes 0.2 to 0.3 ms an address, leaves "13 th" as two
words, and gives one reading where only the site list can tell which is meant ("3333 S Pinnacle Hills").
"""

from collections.abc import Iterator, Sequence
from itertools import product

from runcards.engine.addresses.address import Address
from runcards.engine.addresses.parts.towns import read_town
from runcards.engine.addresses.tokens import BREAK, GLUE, ORDINAL_MARK, AddressLine, name_of
from runcards.engine.addresses.vocabulary import (
    BRANCHES,
    COMMON_SUFFIXES,
    DIRECTIONALS,
    LONG_DIRECTIONALS,
    STATES,
    SUFFIXES,
)

_MAX_NAME_WORDS = 8
# After a street's own suffix these belong to the place: St Louis, Federal Way, Hartford CT.
_ALSO_IN_PLACES = {"ST", "WAY", "CT", "TERRACE"}
_BEFORE_RAMP = {"ON", "OFF", "ENTRANCE", *DIRECTIONALS}
_DIRECTIONAL_NAMES = LONG_DIRECTIONALS.keys() | LONG_DIRECTIONALS.values()


def likeliest_reading(line: AddressLine) -> Address | None:
    """Return the address that the line most likely means, or None if its words name no street."""
    words = _street_part(line.words)
    if not words:
        return None
    end, has_suffix = street_end(words)
    start = _directional_length(words[: end - 1])
    if "/" in words[:end] or words[0] == "&" or (len(words) == 1 and SUFFIXES.get(words[0]) in {"ST", "RD", "AVE"}):
        return None
    rest = line.words[end + has_suffix :]
    directional_words = _postdirectional_length(rest)
    # A spelled-out direction with more words after it begins a city: West Fork.
    if directional_words and len(rest[0]) > 2 and rest[directional_words:] and rest[directional_words] != BREAK:
        directional_words = 0
    return _reading(line, start, end, has_suffix, directional_words)


def street_names(line: AddressLine) -> Iterator[tuple[str, int, int]]:
    """Yield each run of words that could be the street's name: the name, its start and its end."""
    words = _street_part(line.words)
    for start in range(_directional_length(words) + 1):
        for end in range(start + 1, min(len(words), start + _MAX_NAME_WORDS) + 1):
            yield name_of(words[start:end]), start, end


def readings(line: AddressLine, start: int, end: int) -> Iterator[Address]:
    """Yield each way to read the line if the words from `start` to `end` are the street's name."""
    could_be_suffix = end < len(line.words) and line.words[end] in SUFFIXES
    for has_suffix in (True, False) if could_be_suffix else (False,):
        directional_words = _postdirectional_length(line.words[end + has_suffix :])
        for length, has_state in product((directional_words, 0) if directional_words else (0,), (True, False)):
            reading = _reading(line, start, end, has_suffix, length, has_state)
            if not (reading.place_name and _continues_street(line.words[end + has_suffix + length :])):
                yield reading
            if not reading.state and not directional_words:
                break


def _continues_street(rest: Sequence[str]) -> bool:
    """Return whether the first word belongs to the street, as in "Ext Elementary School" or "N Elementary School"."""
    first = rest[0]
    return first in BRANCHES or first in LONG_DIRECTIONALS or (first in COMMON_SUFFIXES and first != "ST")


def _reading(
    line: AddressLine, start: int, end: int, has_suffix: bool, directional_words: int, has_state: bool = True
) -> Address:
    """Return the address whose street is named from `start` to `end`, before any suffix, directional and town."""
    words = line.words
    rest = words[end + has_suffix :]
    town = read_town(rest[directional_words:], has_state)
    return Address(
        number=line.number,
        predirectional=_directional(words[:start]),
        street=name_of(words[start:end]),
        suffix=SUFFIXES[words[end]] if has_suffix else "",
        postdirectional=_directional(rest[:directional_words]),
        city=town.city,
        state=town.state,
        zip_code=line.zip_code or town.zip_code,
        place_name=town.place_name,
        cross_street=line.cross_street,
    )


def _street_part(words: Sequence[str]) -> Sequence[str]:
    return words[: words.index(BREAK)] if BREAK in words else words


def street_end(words: Sequence[str]) -> tuple[int, bool]:
    """Return the index at which the street's name ends, and whether a suffix comes next."""
    suffix_at = 0
    has_ramp = "RAMP" in words
    for at, word in enumerate(words):
        following = words[at + 1] if at + 1 < len(words) else ""
        if has_ramp and (word in COMMON_SUFFIXES or GLUE in word):
            ramp = next((end for end in range(at + 1, len(words)) if words[end] not in _BEFORE_RAMP), 0)
            if ramp and words[ramp] == "RAMP":
                return ramp, True
        if GLUE in word:
            if suffix_at:
                break
            return at + 1, following in COMMON_SUFFIXES and (following != "ST" or at + 2 == len(words))
        if suffix_at and at == suffix_at + 1 and word in BRANCHES:
            return (at, True) if word in SUFFIXES else (at + 1, False)
        # Of two suffixes together, the first is part of the name: Circle Dr, Main St Extension.
        closes = at == suffix_at + 1 and (not following or following in DIRECTIONALS)
        if word in COMMON_SUFFIXES:
            if not suffix_at or closes or word not in _ALSO_IN_PLACES:
                suffix_at = at
        elif suffix_at and closes and word in SUFFIXES and word != "AL":
            suffix_at = at
    return (suffix_at, True) if suffix_at else _end_with_no_common_suffix(words)


def _end_with_no_common_suffix(words: Sequence[str]) -> tuple[int, bool]:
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


def _directional_length(words: Sequence[str]) -> int:
    """Return how many leading words make a directional: two for "N. W." or "North West", but one for "N West"."""
    if not words or words[0] not in DIRECTIONALS:
        return 0
    return 2 if "".join(words[:2]) in _DIRECTIONAL_NAMES and words[1:] else 1


def _postdirectional_length(words: Sequence[str]) -> int:
    if not words or words[0] != BREAK:
        return _directional_length(words)
    # "Main St, NW, Washington"
    return 2 if words[1:2] and words[1] in DIRECTIONALS and (len(words) == 2 or words[2] == BREAK) else 0


def _directional(words: Sequence[str]) -> str:
    return "".join([DIRECTIONALS.get(word, "") for word in words])
