"""Addresses with the number after the street, as in Germany: Hauptstraße 5, 10115 Berlin."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from runcards.engine.addresses.parts.towns import is_place_word
from runcards.engine.addresses.tokens import BREAK, GLUE, AddressLine, normal_number, split_at_breaks
from runcards.engine.addresses.vocabulary import COMMON_SUFFIXES, JOINERS, NUMBERED_UNITS

_STREET = re.compile(
    r"(?:STRASSE|STR|WEG|PLATZ|\w{3}PL|\w{3}ER PL|GASSE|ALLEE|DAMM|UFER|CHAUSSEE|MARKT)$"
    r"|^(?:IM|AUF|ZUM|ZUR|UNTER|HINTER|BEIM?|VOR|(?:AN|IN) DE[MNR]|AM(?! PM)|STRASSE|STR|PLATZ|ALLEE) "
)
# English words can end so too.
_LIKELY_STREET = re.compile(r"(?:(?<!SP)RING|BERG|FELD|GRABEN|HOF|KAMP|PFAD|STEIG|STIEG|WINKEL|ZEILE|\bPL)$")
# Stairs and doors may follow, as in Austria's 5/2/14.
_NUMBER = re.compile(r"(\d{1,4}(?:-?[A-Z]|[A-Z]?-\d{1,4}[A-Z]?)?)(?:/\d+)?")
_POSTCODE = re.compile(r"(?:(?:D|DE|A|CH)-)?(\d{4,5})")
_UNIT = re.compile(
    r"\b(?:\d+ )?(?:[DEOU]G|ETAGE|STOCK|WHG|WOHNUNG|TOP|HINTERHAUS|VORDERHAUS|LINKS|RECHTS)\b(?: \d{1,3}\b)?"
)
_SPELLINGS = {"SANKT": "ST", "DOKTOR": "DR", "PROFESSOR": "PROF", "BÜRGERMEISTER": "BGM", "BUERGERMEISTER": "BGM"}
_ENGLISH_SUFFIXES = COMMON_SUFFIXES - {"ALLEE", "PL", "STR", "STRASSE"}


class NumberLast(NamedTuple):
    """A reading in which the house number follows the street."""

    line: AddressLine
    # Whether the street's name is German, so that no other reading comes first.
    is_german: bool
    # Whether the words end, or a town is set apart, straight after the number.
    is_closed: bool


def number_last(words: list[str]) -> NumberLast | None:
    """Return the words read as a street and then its number, or None if they cannot be."""
    parts = split_at_breaks(words)
    for index, part in enumerate(parts):
        at = next((at for at in range(1, len(part)) if _is_house_number(part, at)), None)
        if at is not None and not part[0][0].isdigit():
            return _read(part[:at], part[at:], parts[:index], parts[index + 1 :])
        if part[0][0].isdigit() and not _POSTCODE.fullmatch(part[0]):
            break
    return None


def after_leading_name(words: list[str]) -> Iterator[AddressLine]:
    """Yield the readings of "Hotel Post Sendlinger Str. 7" and "80331 München Marienplatz 8", which have no comma."""
    if words and (is_place_word(words[0]) or _POSTCODE.fullmatch(words[0])):
        for at in range(2, min(len(words) - 1, 5)):
            found = number_last([*words[:at], BREAK, *words[at:]])
            if found and found.is_german:
                yield found.line


def _is_house_number(part: list[str], at: int) -> bool:
    """Return whether the word could be a house number. The 17 in Straße des 17. Juni could not."""
    return bool(_NUMBER.fullmatch(part[at])) and part[at - 1] != "DES"


def _read(street: list[str], rest: list[str], before: list[list[str]], after: list[list[str]]) -> NumberLast | None:
    street = [word for word in street if word not in {"NR", "#"}]
    if not street or street[-1] in NUMBERED_UNITS or any(word in JOINERS[:4] or GLUE in word for word in street):
        return None
    # "Grundschule Hauptstraße 5", but not "Bahnhof Straße 5".
    if len(street) > 1 and is_place_word(street[0]) and street[1] not in {"STR", "STRASSE", "WEG", "PLATZ"}:
        before, street = [*before, street[:1]], street[1:]
    number, *rest = rest
    number = normal_number(number.partition("/")[0])
    if rest and len(rest[0]) == 1 and rest[0].isalpha() and number.isdecimal():
        number += rest.pop(0)
    elif len(rest) > 1 and rest[0] == "BIS" and rest[1].isdecimal():
        number, rest = f"{number}-{rest[1]}", rest[2:]
    name = " ".join(street)
    is_closed = not rest or bool(_POSTCODE.fullmatch(rest[0]) and len(rest[0]) > 4)
    is_german = bool(_STREET.search(name) or (is_closed and _LIKELY_STREET.search(name)))
    others = [word for part in (*before, rest, *after) for word in part]
    if not _ENGLISH_SUFFIXES.isdisjoint(set(others) - {"ST"} if is_german else others):
        return None
    town, postcode = _town([rest, *after])
    if not postcode:
        leading_town, postcode = _town(before)
        # With a town after the street, what came before it is a place's name.
        town = [*leading_town, *town] if postcode or not town else town
    if not is_german and any(word[0].isdigit() for word in town):
        return None
    return NumberLast(AddressLine(number, [_name(street), *town], postcode), is_german, is_closed)


def _town(parts: list[list[str]]) -> tuple[list[str], str]:
    """Return the words of the parts, each part after a break, and the postcode that was among them."""
    words: list[str] = []
    postcode = ""
    for part in parts:
        part = _UNIT.sub("", " ".join(part)).split()
        if part:
            words.append(BREAK)
        for word in part:
            found = _POSTCODE.fullmatch(word)
            if found and not postcode:
                postcode = found[1]
            words.append(BREAK if found or word == "/" else word)
    return words, postcode


def _name(street: list[str]) -> str:
    """Return the street's name as one word, with its abbreviations spelt out."""
    words = [_SPELLINGS.get(word, word) for word in street]
    name = re.sub(r"STR\b", "STRASSE", " ".join(words).replace("-", " "))
    return GLUE + re.sub(r"PL$", "PLATZ", name).replace(" ", GLUE)
