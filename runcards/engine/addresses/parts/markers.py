"""Mile markers and exits, which stand on a highway as house numbers do on a street."""

import re

from runcards.engine.addresses.parts.highways import HIGHWAY_WORDS, TRAVEL, with_travel
from runcards.engine.addresses.tokens import BREAK, GLUE, AddressLine, line_of, split_at_breaks, without_ending
from runcards.engine.addresses.vocabulary import COMMON_SUFFIXES, DIRECTIONALS

_MILES = r"\d{1,4}(?:\.\d{1,3}| 1/2)?"
_MARKER = r"(?:M ?M|M ?P|MI(?:LE)? ?(?:MARKERS?|MARK|MKR|POSTS?)|MARKER)"
_MILE_AFTER = re.compile(
    rf"(?<!\S)(?:{_MARKER}|MILE)[ -]?(?:[#,] )?({_MILES})"
    rf"(?:(?:-| (?:TO|THRU|THROUGH|AND|&) | (?:, )?(?={_MARKER}))(?:{_MARKER} ?)?({_MILES}))?(?!\S)"
)
_MILE_BEFORE = re.compile(rf"(?<!\S)({_MILES})(?:-({_MILES}))? ?{_MARKER}(?!\S)")
_EXIT = re.compile(r"(?<!\S)EXIT[ -]?(?:# )?0*(\d{1,4})(?:[ -]?([A-D]))?(?!\S)")
_AROUND_MARKER = {BREAK, "/", "&", "AT", "ON", "OF", "THE", "NEAR", "BETWEEN", "FROM", "LANES"}


def marker_line(words: list[str]) -> AddressLine | None:
    """Return a mile marker or an exit as a number on its road, with the direction of travel after the road.

    Return None if there is none, or if the words also have a house number and street.
    """
    words, zip_code = without_ending(words)
    text = " ".join(with_travel(words))
    if found := _MILE_AFTER.search(text) or _MILE_BEFORE.search(text):
        miles = sorted({float(mile.replace(" 1/2", ".5")) for mile in found.groups() if mile})
        number = "MM " + "-".join(f"{mile:.7g}" for mile in miles)
    elif found := _EXIT.search(text):
        number = f"EXIT {found[1]}{found[2] or ''}"
    else:
        return None
    before, after = text[: found.start()].split(), text[found.end() :].split()
    if line_of([*before, BREAK]) or (after and after[0] in COMMON_SUFFIXES and after[0] not in HIGHWAY_WORDS):
        return None  # "100 Main St Exit 5", "Mile 5 Rd"
    directions = [TRAVEL[word] for word in (*before, *after) if word in TRAVEL]
    before, after = _trimmed(before), _trimmed(after)
    if after and after[0] in DIRECTIONALS and (len(after[0]) == 1 or after[1:2] in ([], [BREAK])) and before:
        directions.append(after.pop(0))
    parts = split_at_breaks(before)[-1:] + split_at_breaks(after)
    if before and not _is_road(parts[0]) and any(map(_is_road, parts[1:2])):
        del parts[0]  # A place's name came first.
    if not parts:
        return None
    road = parts[0]
    rest = [word for part in parts[1:] for word in (BREAK, *part)]
    at = next((at for at, word in enumerate(road) if GLUE in word), None)
    if at is None:
        return AddressLine(number, [*road, *directions[:1], *rest], zip_code)
    if at and road[at - 1] in DIRECTIONALS:
        directions.append(road[at - 1])
    if road[at + 1 :] and road[at + 1] in DIRECTIONALS:
        directions.insert(0, road.pop(at + 1))
    return AddressLine(number, [road[at], *directions[:1], BREAK, *road[at + 1 :], *rest], zip_code)


def _is_road(words: list[str]) -> bool:
    return any(GLUE in word or word in COMMON_SUFFIXES for word in words)


def _trimmed(words: list[str]) -> list[str]:
    words = [word for word in words if word not in TRAVEL]
    while words and words[0] in _AROUND_MARKER:
        del words[0]
    while words and words[-1] in _AROUND_MARKER:
        del words[-1]
    return words
