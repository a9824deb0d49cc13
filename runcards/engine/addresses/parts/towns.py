"""What follows the street: a town, a state, a postcode, and perhaps a place's name."""

import re
from typing import NamedTuple

from runcards.engine.addresses.address import unspaced
from runcards.engine.addresses.tokens import BREAK, GLUE, ORDINAL_MARK, name_of, split_at_breaks, words_of
from runcards.engine.addresses.vocabulary import (
    BARE_UNITS,
    COUNTRIES,
    NATIONS,
    PLACE_ENDINGS,
    PLACE_PAIRS,
    PLACE_PARTS,
    PLACE_WORDS,
    SIDES,
    STATES,
    SUFFIXES,
    WEAK_PLACE_WORDS,
)

_POSTCODE = re.compile(rf"(\d{{5}})(?:-?\d{{4}})?|([A-Z]{{1,2}}\d[A-Z\d]?{GLUE}\d[A-Z][A-Z\d])")
# The first half of a British postcode, which is often given alone.
_OUTWARD_CODE = re.compile(r"[A-Z]{1,2}\d[A-Z\d]?")
# In the middle of a name, the other states' codes are as likely to be words: La Quinta, Drive In.
_WORDLIKE_STATES = "AL CO CT DE FL HI ID IN LA MA MD ME MS MT NE OH OK OR PA WY"
_PLAIN_STATES = set(STATES.values()) - set(_WORDLIKE_STATES.split())
_ROUTE = re.compile(r"(?:HIGHWAY|ROAD|^I|^FM) \d")
_STREET_ENDINGS = (" AVENUE", " BOULEVARD", " DRIVE", " LANE", " ROAD", " ST")


class Town(NamedTuple):
    """What follows the street in an address. A part that was not given is blank."""

    city: str = ""
    state: str = ""
    zip_code: str = ""
    place_name: str = ""


def read_town(words: list[str], has_state: bool = True) -> Town:
    """Return the parts of what follows a street. A name that nothing marks as a place's is taken for a town's."""
    parts, zip_code = _parts(words)
    state = ""
    after_state: list[list[str]] = []
    at = _state_part(parts) if has_state else None
    if at is not None:
        rest, state = _split_state(parts[at])
        after_state = parts[at + 1 :]
        parts = [*parts[:at], rest] if rest else parts[:at]
    towns: list[list[str]] = []
    places: list[list[str]] = []
    for part in parts:
        # Before a state, Scott Depot is a town.
        is_town = bool(state) and part is parts[-1] and not towns and len(part) < 3
        length = 0 if is_town else _place_length(part)
        if not length and len(part) > 2 and part[-1] in WEAK_PLACE_WORDS and not (state and part is parts[-1]):
            length = len(part)
        if length:
            places.append(part[:length])
        if part[length:]:
            towns.append(part[length:])
    for part in after_state:
        if towns or _place_length(part):
            places.append(part)
        else:
            towns.append(part)
    if towns and "".join(towns[-1]) in NATIONS and (zip_code[:1].isalpha() or len(towns) > 1):
        del towns[-1]
    place_name = " ".join(word for part in places for word in part).replace(GLUE, " ")
    return Town(", ".join(map(name_of, towns)), state, zip_code, place_name)


def normal_state(text: str) -> str:
    """Return a state's abbreviation, or any other region's name in upper case."""
    state = " ".join(words_of(text))
    return STATES.get(state) or STATES.get(unspaced(state), state)


def is_place_word(word: str) -> bool:
    return word in PLACE_WORDS or word.endswith(PLACE_ENDINGS)


def is_street_name(name: str) -> bool:
    """Return whether a name that stands where a town would is a street's, as in "538 Pine St (Oak Ave)"."""
    return name.endswith(_STREET_ENDINGS) or bool(_ROUTE.search(name))


def _parts(words: list[str]) -> tuple[list[list[str]], str]:
    """Return the names among the words, with no units or country, and the postcode."""
    zip_code = ""
    kept = []
    for at, word in enumerate(words):
        is_last = words[at + 1 : at + 2] in ([], [BREAK])
        if found := _POSTCODE.fullmatch(word):
            zip_code = zip_code or (found[1] or found[2]).replace(GLUE, " ")
            kept.append(BREAK)
        elif is_last and _OUTWARD_CODE.fullmatch(word):
            zip_code = zip_code or word
        elif word in _PLAIN_STATES and not is_last:
            kept += [word, BREAK]
        elif word not in BARE_UNITS:
            kept.append(BREAK if word == "/" else word)
    parts = []
    for part in split_at_breaks(kept):
        while part and part[0][0].isdigit() and len(part[0]) < 5 and not (ORDINAL_MARK in part[0] and part[1:]):
            del part[0]  # A unit with no word for it: "Main St 204"
        if not SIDES.issuperset(part) and "".join(part) not in COUNTRIES:
            parts.append(part)
    return parts, zip_code


def _state_part(parts: list[list[str]]) -> int | None:
    """Return which part ends in the state. In "Washington, DC" that is the second."""
    for at, part in enumerate(parts):
        next_is_state = at + 1 < len(parts) and not _split_state(parts[at + 1])[0]
        if _split_state(part)[1] and not next_is_state:
            return at
    return None


def _split_state(words: list[str]) -> tuple[list[str], str]:
    """Return the words before a closing state, and its abbreviation, which is blank if there is none."""
    for length in (3, 2, 1):
        last = words[-length:]
        initials = length == 2 and all(len(word) == 1 for word in last)
        state = STATES.get(("" if initials else " ").join(last))
        if len(last) == length and state:
            return words[:-length], state
    return words, ""


def _place_length(words: list[str]) -> int:
    """Return how many leading words are a place's name. Any after them may be a town: "High School Lowell"."""
    end = 0
    for at, word in enumerate(words):
        is_marked = is_place_word(word) or (at and (words[at - 1], word) in PLACE_PAIRS)
        goes_on = 0 < end == at and (word in WEAK_PLACE_WORDS or word in PLACE_PARTS or word[0].isdigit())
        is_school = 0 < at == len(words) - 1 and word in {"HIGH", "MIDDLE"}
        if is_marked or goes_on or is_school:
            end = at + 1
    if not end or end == len(words):
        return end
    if words[end - 1] in {"OF", "HOTEL"} or words[end] in {"OF", "FOR", "AND", "&", "AT"}:
        return len(words)
    # Plant City is a town.
    return 0 if end == 1 and (words[1] == "CITY" or words[1] in SUFFIXES) else end
