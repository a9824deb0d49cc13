"""From typed text to a house number and the words after it."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from runcards.engine.addresses.vocabulary import (
    BLOCKS,
    COMMON_SUFFIXES,
    DIRECTIONALS,
    JOINERS,
    LONG_DIRECTIONALS,
    NAME_WORDS,
    NUMBERED_UNITS,
    ORDINALS,
    ROUTES,
    SUFFIXES,
    TENS,
    UNITS,
)

# Longer text is no address. It is refused whole, because cutting it short could lose a part that differs.
MAX_LENGTH = 500
# The word that stands for a comma, a bracket or a dash between parts.
BREAK = ","
# Holds together words that are read as one, such as a highway's name or a postcode.
GLUE = "_"


def _any_of(words: Iterable[str]) -> str:
    return f"(?:{'|'.join(sorted(words, key=len, reverse=True))})"


_FLOORS = {word for word, short in UNITS.items() if short == "FL"}
_FRACTION = re.compile("(?=[¼-¾⅐-⅞])")
# Most addresses are only words and figures, and need none of the patterns below.
_SIMPLE = re.compile(r"(?:(?:(?!NO |NUMBER )[A-Z]++|\d++(?:ST|ND|RD|TH)?+)(?:,? |\Z))*+")
_ACCENT = re.compile(r"(?<![AOUaou])\u0308")
_LETTER_BY_FIGURE = re.compile(r"[A-Z]\d|\dB")
_USUAL_SUFFIX = r"(?:ST|STREET|AVE?|AVENUE|RD|ROAD|DR|DRIVE|BLVD|BOULEVARD|LN|LANE|CT|PL|WAY|PKWY)\b"
# "Oak St-1st Ave", but not "100 St-Laurent Blvd".
_DASH_BETWEEN_STREETS = re.compile(rf"(?<=[A-Z]{{2}} )({_USUAL_SUFFIX})\.?-(?=(?:\w++ ){{1,4}}{_USUAL_SUFFIX})")
_BREAKS = re.compile(r"(?:[,;:()\[\]|\n–—―]|(?<= )-+|-+ |--+)[^\w#&/]*")
# British or Canadian. "B2 1st" is one only at the end.
_POSTCODE = re.compile(
    r"\b([A-Z]{1,2}\d[A-Z\d]?) *(?!(?:1ST|2ND|3RD|\dTH)\b(?! *(?:,|$|UK\b)))(\d[A-Z]{2})\b"
    r"|\b([A-Z]\d[A-Z]) ?(\d[A-Z]\d)\b"
)
_SPACED_RANGE = re.compile(r"(?<![\w.-])(\d+)(?: +[-–—] *|[-–—] +|—)(\d+)\b")
_OPENS_RANGE = re.compile(r"(?:^|[,;:(]|\b(?:MM|MP|MARKERS?|POST|MILEPOST|MILE)) *$")
# A missing space, as in "S13th" and "AR72758", and "No. 5" for "#5".
_RUN_ON = re.compile(r"\b(?:[NSEW](?=\d+(?:ST|ND|RD|TH)\b)|[A-Z]{2}(?=\d{5}\b)|\d+(?=BLO?C?K\b))")
_NUMBER_SIGN = re.compile(r"\b(?:NO|NUMBER)\b\.? ?(?=\d+\b(?! TH))")
_WORD = re.compile(r"\d+(?:-\d+)?/\d+\b|\w+(?:(?<=\d)\.\d+(?:MM|MP)?\b|-(?:\d\w*|[^\W\d]\b))*|[,#&/]")
# A loose "st" or "rd" is an ordinal's ending only before a suffix: "21 St" is a street, and so is "21 st St".
_ORDINAL = re.compile(
    rf"\b0*(\d+)(?:ST|RD| ?ND| ?TH|(?:(?<=1) ST|(?<=3) RD)(?= {_any_of(COMMON_SUFFIXES | _FLOORS)}\b))\b"
)
_SPELLED_ORDINAL = re.compile(rf"\b(?:(ONE HUNDRED (?:AND )?))?(?:({_any_of(TENS)}) ?)?({_any_of(ORDINALS)})\b")
_ORDINAL_ENDING = re.compile(r"(?:TH|FIRST|SECOND|THIRD)\b")
_ENDING = re.compile(
    r"(?: (?P<zip>\d{5})(?:[- ]?\d{4}| , \d{4})?)?(?: ,)*(?: (?:U ?S(?: ?A)?|UNITED STATES(?: OF AMERICA)?))?(?: ,)*$"
)
_ENDINGS = {"US", "USA", "S", "A", "STATES", "AMERICA", BREAK}
_HOUSE_NUMBER = re.compile(r"\d+(?:-?[A-Z]|[A-Z]?-\d+(?:/\d+|[A-Z])?|-[A-Z]\d+|(?<=\d\d)/\d\d+|XX)?")
_THROUGH = {"TO", "THRU", "THROUGH"}
_NAME_WORDS_AND_DIRECTIONS = LONG_DIRECTIONALS | NAME_WORDS
_JOINERS = frozenset(JOINERS)
# Marks an ordinal, so that it is never taken for a house number.
ORDINAL_MARK = "°"
_BUILDINGS = {word for word, short in UNITS.items() if short == "BLDG"}
# No street is named with one of these, so any word after it is the unit's name.
_PLAIN_UNITS = {word for word, short in UNITS.items() if short in {"APT", "BLDG", "RM", "UNIT", "#"}} | {"SUITE"}
_BEFORE_NO_ZIP = _PLAIN_UNITS | {"STE"}


class AddressLine(NamedTuple):
    """A house number and the words after it, not yet divided into street and town."""

    number: str
    # With no units, ZIP or country. The first is never a break.
    words: list[str]
    zip_code: str
    cross_street: str = ""


def words_of(text: str) -> list[str]:
    """Return upper-case words with no punctuation or accents but umlauts, and ordinals as marked figures."""
    if len(text) > MAX_LENGTH:
        return []
    text = (text if text.isascii() else _unaccented(text)).upper()
    text = text.replace(",", " ,") if _SIMPLE.fullmatch(text) else _unpunctuated(text)
    text = _ORDINAL.sub(_marked_ordinal, text.replace(" , JR ", " JR "))
    if _ORDINAL_ENDING.search(text):
        text = _SPELLED_ORDINAL.sub(_ordinal_in_figures, text)
    return text.split()


def _marked_ordinal(found: re.Match[str]) -> str:
    return found[1] + ORDINAL_MARK


def _unaccented(text: str) -> str:
    text = unicodedata.normalize("NFKD", _FRACTION.sub(" ", text.replace("´", "").replace("ẞ", "ß")))
    text = "".join(char for char in text if char == "\u0308" or unicodedata.category(char) not in {"Mn", "Cf"})
    text = unicodedata.normalize("NFC", _ACCENT.sub("", text))
    return re.sub(r"[‐−]|(?<=\d)–(?=\d)", "-", text).replace("⁄", "/").replace("’", "").replace("×", " X ")


def _unpunctuated(text: str) -> str:
    text = text.replace("'", "").replace(GLUE, " ").replace("@", "/").replace("\\", "/").replace("+", "/")
    has_run_on = _LETTER_BY_FIGURE.search(text)
    if has_run_on:
        text = _POSTCODE.sub(lambda found: f",{GLUE.join(filter(None, found.groups()))},", text)
    if "- " in text or " -" in text or not text.isascii():
        text = _SPACED_RANGE.sub(_closed_up, text)
    if "-" in text:
        text = _DASH_BETWEEN_STREETS.sub(r"\1 - ", text)
    text = _BREAKS.sub(" , ", text)
    if "NO" in text or "NUMBER" in text:
        text = _NUMBER_SIGN.sub("#", text)
    if has_run_on:
        text = _RUN_ON.sub(r"\g<0> ", text)
    return " ".join(_WORD.findall(text)).replace("/ /", "/").replace("& &", "&")


def _closed_up(found: re.Match[str]) -> str:
    """Return "100-120" for "100 - 120 Main St", but leave "Station 10 - 12 Oak St" and "4 - 100 Main St" apart."""
    low, high = int(found[1]), int(found[2])
    is_last = found.string[found.end() :].lstrip()[:1] in {"", ","}
    stands_alone = is_last or _OPENS_RANGE.search(found.string, 0, found.start())
    return f"{found[1]}-{found[2]}" if stands_alone and low < high <= max(5 * low, 20) else found[0]


def _ordinal_in_figures(found: re.Match[str]) -> str:
    return f"{(100 if found[1] else 0) + TENS.get(found[2], 0) + ORDINALS[found[3]]}{ORDINAL_MARK}"


def without_ending(words: list[str]) -> tuple[list[str], str]:
    """Return the words before a closing ZIP and country, and the ZIP."""
    if not words or not (words[-1] in _ENDINGS or words[-1][0].isdigit()):
        return words, ""
    if len(words) > 1 and len(words[-1]) == 5 and words[-1].isdecimal() and words[-2] not in _BEFORE_NO_ZIP:
        return words[:-1], words[-1]
    text = " ".join(words)
    ending = _ENDING.search(text)
    kept = text[: ending.start()].split() if ending else words
    if not ending or not kept or kept[-1] in _BEFORE_NO_ZIP:
        return words, ""
    return kept, ending["zip"] or ""


def line_of(words: list[str]) -> AddressLine | None:
    """Return the house number and what follows it, or None if there is no number with words after it."""
    words, zip_code = without_ending(words)
    at = _house_number_at(words)
    return None if at is None else line_at(at, words, zip_code)


def line_at(at: int, words: list[str], zip_code: str) -> AddressLine | None:
    """Return the line whose house number is at this place among the words, which have no ZIP."""
    number = words[at].lstrip("0") or "0"
    rest = without_units(words[at + 1 :])
    if not zip_code and rest[-1:] == [BREAK]:
        rest, zip_code = without_ending(rest)  # The unit came after the ZIP.
    block_words = 0 if BLOCKS.isdisjoint(rest) else _block_words(number, rest)
    if block_words:
        number = block_of(number)
        del rest[:block_words]
    elif not number.isdigit():
        number = normal_number(words[at])
    elif at > 1:
        number = _with_numbers_before(number, words[:at])
    if len(rest) > 1 and "/" in rest[0][1:] and "/" not in number:
        number += f" {rest.pop(0)}"
    elif number.isdigit() and _is_house_letter(rest):
        number += rest.pop(0)
    while rest and rest[0] in {BREAK, "/"}:
        del rest[0]
    return AddressLine(number, rest, zip_code) if rest else None


def normal_number(word: str) -> str:
    """Return a house number in normal form: 12B for 12-b, 100&102 for 100/102, and 200 BLOCK for 2XX."""
    if word.endswith("XX"):
        return block_of(word.replace("X", "0"))
    word = re.sub(r"^0+(?=\d)|-(?=[A-Z]$)", "", word)
    return word.replace("-", " ") if "-" in word and "/" in word else word.replace("/", "&")


def block_of(number: str) -> str:
    """Return "200 BLOCK" for 200 or 250, and 200-499 for the blocks 200-400."""
    first, *others = [int(end) // 100 * 100 for end in number.split("-")]
    return f"{first}-{others[0] + 99}" if others and others[0] > first else f"{first} BLOCK"


def _block_words(number: str, rest: list[str]) -> int:
    """Return how many words say that the number is a block's. None do in 200 Block Ave, or in 12 Block Creek Rd."""
    at = 1 if rest and rest[0] in {"HUNDRED", BREAK} else 0
    if len(rest) < at + 2 or rest[at] not in BLOCKS or not re.fullmatch(r"\d+(?:-\d+)?", number):
        return 0
    following = rest[at + 1]
    if following in {"OF", "ON"}:
        return at + 3 if rest[at + 2 : at + 3] == ["BLK"] else at + 2
    is_suffix = following in COMMON_SUFFIXES and COMMON_SUFFIXES.isdisjoint(rest[at + 2 : at + 5])
    is_name = is_suffix or following in {"HOUSE", "ISLAND"} or int(number.partition("-")[0]) % 100
    return 0 if rest[at] == "BLOCK" and is_name else at + 1


def _with_numbers_before(number: str, before: list[str]) -> str:
    """Return the number together with those that lead up to it: "100 to 120", "100, 102 and 104", "block of 200"."""
    if before[-1] == "OF" and before[-2] in BLOCKS:
        return block_of(number)
    if before[-1] in _THROUGH and before[-2].isdecimal():
        return f"{int(before[-2])}-{number}"
    if before[-1] not in {"&", "AND", "/"}:
        return number
    numbers = {int(number)}
    while len(before) > 1 and before[-1] in {"&", "AND", "/", BREAK} and before[-2].isdecimal():
        if len(before) > 2 and before[-3] not in {"&", "AND", "/", BREAK}:
            break  # "Motel 6 / 100 Main St"
        numbers.add(int(before[-2]))
        before = before[:-2]
    return "&".join(map(str, sorted(numbers)))


def _is_house_letter(words: list[str]) -> bool:
    """Return whether the first word is the house's letter: the A of "1801 A S 13th St", not the J of "J E Smith"."""
    if len(words) < 4 or words[0] not in {"A", "B", "C", "D"}:
        return False
    return words[1] in DIRECTIONALS and words[2] not in COMMON_SUFFIXES


def _house_number_at(words: list[str]) -> int | None:
    """Return the index of the house number, past any place name ("Motel 6") or unit ("Suite 200") before it."""
    found = after_building = None
    for at, word in enumerate(words[:-1]):
        if found is not None and (GLUE in word or (at > found + 1 and (word in COMMON_SUFFIXES or word == "/"))):
            break
        if not word[0].isdigit() or not _HOUSE_NUMBER.fullmatch(word):
            continue
        before = words[at - 1] if at else ""
        if before in ROUTES or _names_street(words[at + 1 : at + 5], before):
            continue
        if before in _BUILDINGS:
            after_building = at  # "JB Hunt Building 3333 S Pinnacle Hills"
        elif before in NUMBERED_UNITS and before not in {"OFFICE", "STOP"} and not _follows_floor(words, at):
            continue
        elif found is None:
            found = at
        elif before in COMMON_SUFFIXES or (words[at + 1] == BREAK and words[found + 1] != BREAK):
            continue  # "100 Avenue 12 Madera", "90 Broadway, Motel 6, Rogers"
        elif before not in DIRECTIONALS and (found, at) != (0, 1) and (found + 1, words[at + 1]) != (at, "MILE"):
            found = at
    return after_building if found is None else found


def _names_street(following: list[str], before: str) -> bool:
    """Return whether a number between these words is a street's name: both in "8 Mile Rd & 700 E"."""
    if following[0] in _JOINERS and following[0] != "X":
        return True
    if before not in _JOINERS and _JOINERS.isdisjoint(following):
        return False
    words = [word for word in following if "/" not in word[1:] and word != "MILE"]
    has_suffix = bool(words) and words[0] in COMMON_SUFFIXES
    rest = words[has_suffix:]
    if has_suffix and SUFFIXES[words[0]] == "AVE" and rest and re.fullmatch(r"[A-Z]|\d+", rest[0]):
        return False  # "100 Avenue N"
    has_directional = bool(rest) and rest[0] in DIRECTIONALS
    rest = rest[has_directional:]
    if not rest or rest[0] in _JOINERS or rest[0] == BREAK:
        return has_suffix or has_directional
    # A town may follow the last street, but "at 5 St Marys Ave" is an address.
    return has_suffix and before in _JOINERS and COMMON_SUFFIXES.isdisjoint(rest)


def _follows_floor(words: list[str], at: int) -> bool:
    return at > 1 and words[at - 1] in _FLOORS and words[at - 2].endswith(ORDINAL_MARK)


def without_units(words: list[str]) -> list[str]:
    """Return the words with a break in place of each suite, floor, room or building."""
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
    if unit == "FLAT" and word.isalpha():
        return len(word) == 1  # Big Flat AR is a town.
    return unit in _PLAIN_UNITS or len(word) < 3 or "-" in word or any(map(str.isdigit, word))


def split_at_breaks(words: Iterable[str]) -> list[list[str]]:
    """Return the runs of words between breaks. None is empty."""
    return [part for run in " ".join(words).split(BREAK) if (part := run.split())]


def name_of(words: Sequence[str]) -> str:
    """Return a street's or a city's name in normal form."""
    # A letter alone (E St) or among initials (J E Smith) is no direction.
    if len(words) == 1:
        name = NAME_WORDS.get(words[0], words[0])
    else:
        spellings = NAME_WORDS if list(map(len, words)).count(1) > 1 else _NAME_WORDS_AND_DIRECTIONS
        name = " ".join(map(spellings.get, words, words))
        if name.startswith("MILL KING") and words[0] == "ML":
            name = name.replace("MILL", "ML", 1)
    if name.endswith("STR"):
        name += "ASSE"
    if name.isalpha():
        return name
    return name.replace(ORDINAL_MARK, "").replace("-", " ").replace(GLUE, " ").strip()


def normal_name(text: str) -> str:
    """Return a town's or a site's name, as typed, in normal form."""
    return name_of([word for word in words_of(text) if word != BREAK])
