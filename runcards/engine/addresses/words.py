"""From typed text to a house number and the words after it."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from .vocabulary import COMMON_SUFFIXES, DIRECTIONALS, NUMBERED_UNITS, ORDINALS, ROUTES, TENS, UNITS

# Longer text is no address. It is refused whole, because cutting it short could lose a part that differs.
LONGEST = 500
# The word that stands for a comma, a bracket or a dash between parts.
BREAK = ","


def _any_of(words: Iterable[str]) -> str:
    return f"(?:{'|'.join(sorted(words, key=len, reverse=True))})"


_FLOORS = {word for word, short in UNITS.items() if short == "FL"}
_FRACTION = re.compile("(?=[¼-¾⅐-⅞])")
_BREAKS = re.compile(r"(?:[,;:()\[\]|\n–—―]|(?<= )-+|-+ |--+)[^\w#&]*")
# A missing space, as in "S13th" and "AR72758", and "No. 5" for "#5".
_RUN_ON = re.compile(r"\b(?:[NSEW](?=\d+(?:ST|ND|RD|TH)\b)|[A-Z]{2}(?=\d{5}\b))")
_NUMBER_SIGN = re.compile(r"\b(?:NO|NUMBER)\b\.? ?(?=\d+\b(?! TH))")
_WORD = re.compile(r"\d+(?:-\d+)?/\d+\b|\w+(?:-(?:\d\w*|[^\W\d]\b))*|[,#&]")
# A loose "st" or "rd" is an ordinal's ending only before a suffix: "21 St" is a street, and so is "21 st St".
_ORDINAL = re.compile(
    rf"\b(\d+)(?:ST|RD| ?ND| ?TH|(?:(?<=1) ST|(?<=3) RD)(?= {_any_of(COMMON_SUFFIXES | _FLOORS)}\b))\b"
)
_SPELLED_ORDINAL = re.compile(rf"\b(?:(ONE HUNDRED (?:AND )?))?(?:({_any_of(TENS)}) ?)?({_any_of(ORDINALS)})\b")
_ENDING = re.compile(
    r"(?: (?P<zip>\d{5})(?:[- ]?\d{4}| , \d{4})?)?(?: ,)*(?: (?:U ?S(?: ?A)?|UNITED STATES(?: OF AMERICA)?))?(?: ,)*$"
)
_ENDINGS = {"US", "USA", "S", "A", "STATES", "AMERICA", BREAK}
_HOUSE_NUMBER = re.compile(r"\d+(?:-?[A-Z]|-\d+(?:/\d+)?)?")
# Marks an ordinal, so that it is never taken for a house number.
ORDINAL_MARK = "°"
_BUILDINGS = {word for word, short in UNITS.items() if short == "BLDG"}
# No street is named with one of these, so any word after it is the unit's name.
_PLAIN_UNITS = {word for word, short in UNITS.items() if short in {"APT", "BLDG", "RM", "UNIT", "#"}} | {"SUITE"}


class Line(NamedTuple):
    number: str
    # With no units, ZIP or country. The first is never a break.
    words: list[str]
    zip_code: str


def words_of(text: str) -> list[str]:
    """Upper-case words with no accents or punctuation, and ordinals as marked figures."""
    if len(text) > LONGEST:
        return []
    if not text.isascii():
        text = unicodedata.normalize("NFKD", _FRACTION.sub(" ", text.replace("´", "")))
        text = "".join(char for char in text if unicodedata.category(char) not in {"Mn", "Cf"})
        text = re.sub(r"[‐−]|(?<=\d)–(?=\d)", "-", text).replace("⁄", "/").replace("’", "")
    text = _BREAKS.sub(" , ", text.upper().replace("'", "").replace("_", " "))
    words = _WORD.findall(_RUN_ON.sub(r"\g<0> ", _NUMBER_SIGN.sub("#", text)))
    text = _ORDINAL.sub(lambda found: found[1] + ORDINAL_MARK, " ".join(words))
    if any(word.endswith(("TH", "FIRST", "SECOND", "THIRD")) for word in words):
        text = _SPELLED_ORDINAL.sub(_figures, text)
    return text.split()


def _figures(found: re.Match[str]) -> str:
    return f"{(100 if found[1] else 0) + TENS.get(found[2], 0) + ORDINALS[found[3]]}{ORDINAL_MARK}"


def without_ending(words: list[str]) -> tuple[list[str], str]:
    """The words before a closing ZIP and country, and the ZIP."""
    if not words or not (words[-1] in _ENDINGS or words[-1][0].isdigit()):
        return words, ""
    text = " ".join(words)
    ending = _ENDING.search(text)
    kept = text[: ending.start()].split() if ending else words
    if not ending or not kept or kept[-1] in _PLAIN_UNITS or kept[-1] == "STE":
        return words, ""
    return kept, ending["zip"] or ""


def line_of(words: list[str]) -> Line | None:
    words, zip_code = without_ending(words)
    at = _house_number_at(words)
    if at is None:
        return None
    number, rest = words[at].lstrip("0") or "0", _without_units(words[at + 1 :])
    if not zip_code and rest[-1:] == [BREAK]:
        rest, zip_code = without_ending(rest)  # The unit came after the ZIP.
    if number[-1].isalpha():
        number = number.replace("-", "")
    if "/" in number:
        number = number.replace("-", " ")
    elif len(rest) > 1 and "/" in rest[0]:
        number += f" {rest.pop(0)}"
    elif len(rest) > 3 and _is_house_letter(*rest[:3]):
        number += rest.pop(0)
    while rest and rest[0] == BREAK:
        del rest[0]
    return Line(number, rest, zip_code) if rest else None


def _is_house_letter(word: str, second: str, third: str) -> bool:
    """True of the A in "1801 A S 13th St", but not of the J in "100 J E Smith Rd"."""
    return word in {"A", "B", "C", "D"} and second in DIRECTIONALS and third not in COMMON_SUFFIXES


def _house_number_at(words: list[str]) -> int | None:
    """Where the house number is, past any place name ("Motel 6") or unit ("Suite 200") before it."""
    found = after_building = None
    for at, word in enumerate(words[:-1]):
        before = words[at - 1] if at else ""
        if found is not None and word in COMMON_SUFFIXES and at > found + 1:
            break
        if not word[0].isdigit() or not _HOUSE_NUMBER.fullmatch(word) or before in ROUTES:
            continue
        if before in _BUILDINGS:
            after_building = at  # "JB Hunt Building 3333 S Pinnacle Hills"
        elif before in NUMBERED_UNITS and before not in {"OFFICE", "STOP"} and not _follows_floor(words, at):
            continue
        elif found is None or not (before in DIRECTIONALS or (found, at) == (0, 1)):
            found = at
    return after_building if found is None else found


def _follows_floor(words: list[str], at: int) -> bool:
    return at > 1 and words[at - 1] in _FLOORS and words[at - 2].endswith(ORDINAL_MARK)


def _without_units(words: list[str]) -> list[str]:
    """Each suite, floor, room or building gives way to a break."""
    if NUMBERED_UNITS.isdisjoint(words):
        return words
    kept: list[str] = []
    rest = list(words)
    while rest:
        word = rest.pop(0)
        if word not in NUMBERED_UNITS:
            kept.append(word)
            continue
        if rest and rest[0] == "#":
            del rest[0]
        if rest and _names_unit(word, rest[0]):
            del rest[0]
            if rest and len(rest[0]) == 1 and rest[0].isalpha() and rest[0] not in DIRECTIONALS:
                del rest[0]  # "Suite 200 B"
            while len(rest) > 1 and rest[0] in {"&", "AND"} and rest[1][0].isdigit():
                del rest[:2]  # "Suite 100 & 101"
        elif word in _FLOORS and kept and (kept[-1].endswith(ORDINAL_MARK) or kept[-1] in {"GROUND", "TOP"}):
            del kept[-1]
        elif word in _PLAIN_UNITS and len(kept) > 2 and kept[-2] == BREAK:
            del kept[-1]  # ", Main Building"
        else:
            kept.append(word)
            continue
        kept.append(BREAK)
    return kept


def _names_unit(unit: str, word: str) -> bool:
    if word == BREAK or word in COMMON_SUFFIXES:
        return False
    return unit in _PLAIN_UNITS or len(word) < 3 or "-" in word or any(map(str.isdigit, word))
