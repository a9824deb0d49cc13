"""Numbered roads in their many spellings."""

import re
from typing import NamedTuple

from runcards.engine.addresses.tokens import BREAK, GLUE, ORDINAL_MARK, line_of
from runcards.engine.addresses.vocabulary import (
    BLOCKS,
    COMMON_SUFFIXES,
    DIRECTIONALS,
    JOINERS,
    NUMBERED_UNITS,
    STATES,
    SUFFIXES,
)

ANY_SYSTEM = "HIGHWAY"
INTERSTATE = "I"
US = "US HIGHWAY"
STATE = "STATE HIGHWAY"
COUNTY = "COUNTY ROAD"

HIGHWAY_WORDS = {word for word, short in SUFFIXES.items() if short in {"HWY", "RTE"}} | {"RT", "HY"}
_ROAD_WORDS = HIGHWAY_WORDS | {"ROAD", "RD"}


def _spellings(systems: dict[str, str]) -> dict[str, str]:
    return {spelling: system for system, spellings in systems.items() for spelling in spellings.split(", ")}


# Each names its system with or without a word such as Highway or Road after it.
_SYSTEMS = _spellings(
    {
        INTERSTATE: "I, IH, I H, INTERSTATE",
        US: "US, U S, USH, USHY, UNITED STATES",
        STATE: "STATE, SR, S R, SH, S H, STH, STHY, STATE TRUNK",
        COUNTY: "COUNTY, CR, C R, CTH, CSAH, CNTY, CTY, CORD, COUNTY TRUNK",
        "FM": "FM, F M, FARM TO MARKET",
        "RM": "RM, RANCH TO MARKET",
        "RANCH ROAD": "RR",
        "PRIVATE ROAD": "PR, P R",
        "FOREST ROAD": "FR, FS, FSR",
        "TOWNSHIP ROAD": "TR, TWP",
        "MI HIGHWAY": "M",
        "KS HIGHWAY": "K",
    }
)
# These do only with such a word after them.
_SYSTEMS_OF_ROADS = _spellings(
    {
        STATE: "ST",
        COUNTY: "CO",
        "FM": "FARM",
        "RANCH ROAD": "RANCH",
        "PRIVATE ROAD": "PRIVATE, PVT",
        "FOREST ROAD": "FOREST, FOREST SERVICE",
        "TOWNSHIP ROAD": "TOWNSHIP",
    }
)
# Each makes a different road of the same number.
_VARIANTS = _spellings(
    {
        "ALTERNATE": "ALTERNATE, ALT",
        "BUSINESS": "BUSINESS, BUS, BUSN, BSN, BIZ",
        "BYPASS": "BYPASS, BYP, BYPS",
        "CONNECTOR": "CONNECTOR, CONN",
        "EXTENSION": "EXTENSION, EXT",
        "FRONTAGE": "FRONTAGE, FEEDER",
        "LOOP": "LOOP, LP",
        "OLD": "OLD",
        "SCENIC": "SCENIC",
        "SPUR": "SPUR",
        "TRUCK": "TRUCK",
    }
)
_LETTERED_VARIANTS = {"A": "ALTERNATE", "B": "BUSINESS"}
_PREFIX_WORDS = {word for name in (*_SYSTEMS, *_SYSTEMS_OF_ROADS, *STATES) for word in name.split()}
_PREFIX_WORDS |= _ROAD_WORDS | _VARIANTS.keys() | {"#"}
_MAX_PREFIX_WORDS = 7
_BEFORE_STREET = {*JOINERS, *BLOCKS, "OF", "ON", "NEAR", "MM", "MP", "MARKER"}

_RUN_ON = re.compile(r"([A-Z]+)-?(\d.*)")
_NUMBER = re.compile(r"0*(\d{1,4}(?:\.\d+|-\d+)?)(?:-?([A-Z]{1,3}))?")
_LETTERED_NUMBER = re.compile(r"[A-Z]{1,2}(?:-?\d{1,3}[A-Z]?)?|([A-Z])\1\1")
_NAME = re.compile(
    rf"({'|'.join(sorted({ANY_SYSTEM, *_SYSTEMS.values()}))}|[A-Z]{{2}} HIGHWAY) (\d\S*|[A-Z]{{1,3}}(?:\d\w*)?)"
    rf"((?: (?:{'|'.join(sorted(set(_VARIANTS.values())))}))*)"
)

TRAVEL = {"NB": "N", "SB": "S", "EB": "E", "WB": "W"}
_BOUND = re.compile(r"\b([NSEW])(?:(?:ORTH|OUTH|AST|EST)? ?(?:BOUND|BND)| / B)\b(?! (?:BROOK|RD|ROAD|ST|STREET)\b)")
_FRONTAGE_WORDS = {"ACCESS", "SERVICE", "SVC"}


class Route(NamedTuple):
    """A numbered road: US 71 Business has the system US HIGHWAY, the number 71 and the variant BUSINESS."""

    system: str
    number: str
    variants: tuple[str, ...]

    def __str__(self) -> str:
        return " ".join([self.system, self.number, *self.variants])

    @property
    def digits(self) -> str:
        """Return the number less any letter after it, which all the roads of one family share."""
        return re.sub(r"(?<=\d)[A-Z]+$", "", self.number)

    def spelt_out(self) -> "Route":
        """Return the road that a letter stands for where signs are so written: 71 Business for 71B."""
        variant = _LETTERED_VARIANTS.get(self.number.removeprefix(self.digits))
        return Route(self.system, self.digits, tuple(sorted({*self.variants, variant}))) if variant else self


def route_of(street: str) -> Route | None:
    """Return the parts of a street's name in normal form, or None if it is no numbered road."""
    found = _NAME.fullmatch(street)
    return Route(found[1], found[2], tuple(found[3].split())) if found else None


def with_travel(words: list[str]) -> list[str]:
    """Return the words with each direction of travel as one of `TRAVEL`."""
    return _BOUND.sub(r"\1B", " ".join(words)).split()


def join_routes(words: list[str]) -> list[str]:
    """Return the words with each numbered road as one word in normal form, and its direction of travel after it."""
    typed = words
    words = " ".join(with_travel(words)).replace(" BY PASS", " BYPASS").split()
    joined: list[str] = []
    at = 0
    has_route = False
    while at < len(words):
        found = _route_at(words, at, joined)
        if found is None:
            joined.append(words[at])
            at += 1
            continue
        route, direction, at = found
        if not direction and joined and joined[-1] in TRAVEL:
            direction = TRAVEL[joined.pop()]
        joined += [str(route).replace(" ", GLUE), *direction.split()]
        has_route = True
    return joined if has_route else typed


def _route_at(words: list[str], at: int, before: list[str]) -> tuple[Route, str, int] | None:
    """Return the numbered road that starts here, its direction, and where it ends."""
    for end in range(at, min(at + _MAX_PREFIX_WORDS, len(words))):
        word = words[end]
        splits = [(words[at:end], word)]
        run_on = None if word.isalpha() else _RUN_ON.fullmatch(word)
        if run_on:
            splits.insert(0, ([*words[at:end], run_on[1]], run_on[2]))
        for prefix, number in splits:
            if prefix or _is_bare_route(number, words[end + 1 : end + 4], before):
                route = _route(prefix, number.partition("/")[0], words[end + 1 :], before)
                if route:
                    return _with_ending(route, words, end + 1)
        if word not in _PREFIX_WORDS:
            break
    return None


def _is_bare_route(number: str, after: list[str], before: list[str]) -> bool:
    """Return whether a number with no word such as Highway before it names a road.

    The 71 does in "Hwy 12 & 71", "406 N 71 Business" and "71 Bypass & Oak", but not in "71 Business Park Dr".
    """
    if len(before) > 1 and before[-1] in JOINERS and GLUE in before[-2] and after[:1] in ([], [BREAK]):
        return True
    if not before and after and after[0] in TRAVEL:
        return after[1:2] in (["MM"], ["MP"], ["MILE"], ["EXIT"])
    if not after or after[0] not in _VARIANTS or after[0] == "OLD" or not number.isdecimal():
        return False
    if len(after) > 1 and after[1] in JOINERS:
        return True
    if not COMMON_SUFFIXES.isdisjoint(after[1:]):
        return False  # "Studio 54 100 Loop Rd"
    return any(word[0].isdigit() or word in JOINERS for word in before[-2:]) and before[-1] != BREAK


def _route(prefix: list[str], number: str, after: list[str], before: list[str]) -> Route | None:
    """Return the road that this prefix and number name, or None if among these words they name none."""
    variants = {_VARIANTS[word] for word in prefix if word in _VARIANTS}
    names = [word for word in prefix if word not in _VARIANTS and word != "#"]
    road_word = names.pop() if names and names[-1] in _ROAD_WORDS else ""
    system = _system(" ".join(names), road_word)
    if not system or (prefix and not (names or road_word or variants - {"OLD", "EXTENSION", "TRUCK"})):
        return None
    is_spelt_out = road_word in HIGHWAY_WORDS or (system == COUNTY and bool(road_word))
    starts_street = _starts_street(before)
    if not is_spelt_out:
        # These prefixes have other meanings: "100 NE 2 St", "Oak Cr 12", "Toys R Us 100 Main St", "Rm 5".
        is_national = system in {INTERSTATE, US} and not (before and before[-1] in NUMBERED_UNITS)
        if not (starts_street or is_national) or _runs_into_street(after):
            return None
    if found := _NUMBER.fullmatch(number):
        return Route(system, found[1].replace("-", ".") + (found[2] or ""), tuple(variants))
    takes_letters = is_spelt_out or " ".join(names) in {"CR", "CTH", "SR"} or (system == STATE and bool(road_word))
    if takes_letters and starts_street and "#" not in prefix and _is_lettered_number(number, after):
        return Route(system, number.replace("-", ""), tuple(variants))
    return None


def _system(name: str, road_word: str) -> str:
    """Return the system that a prefix names, such as US HIGHWAY, or an empty string if it names none."""
    if not name:
        return "" if road_word in {"ROAD", "RD"} else ANY_SYSTEM
    if name in _SYSTEMS or (road_word and name in _SYSTEMS_OF_ROADS):
        return _SYSTEMS.get(name) or _SYSTEMS_OF_ROADS[name]
    state = STATES.get(name.removesuffix(" STATE"))
    # Virginia Rd is a street, and NE a direction.
    if not state or name == "NE" or (road_word in {"ROAD", "RD"} and not name.endswith(" STATE")):
        return ""
    return f"{state} HIGHWAY"


def _is_lettered_number(word: str, after: list[str]) -> bool:
    """Return whether letters number a road: GV in County Road GV, but not N in "County Road N 400"."""
    if not _LETTERED_NUMBER.fullmatch(word) or word in COMMON_SUFFIXES or word in _ROAD_WORDS or word in _VARIANTS:
        return False
    if word in {"NE", "NW", "SE", "SW", "AT", "OF", "TO", *TRAVEL}:
        return False
    return not (after and after[0].isdecimal() and len(after[0]) < 5)


def _starts_street(before: list[str]) -> bool:
    """Return whether a street's name is due after these words."""
    at = len(before)
    while at and (before[at - 1] in DIRECTIONALS or before[at - 1] in TRAVEL):
        at -= 1
    if not at:
        return True
    earlier = before[at - 2] if at > 1 else ""
    if before[at - 1] in _BEFORE_STREET:
        return SUFFIXES.get(earlier) != "AVE" or before[at - 1] != "X"
    if any(word in COMMON_SUFFIXES or GLUE in word for word in before[:at]):
        return False
    if before[at - 1] == BREAK:
        return line_of(before) is None
    # The number before must be the house's: not a unit's, nor the street's in "100 N 400 E".
    is_house = not (
        earlier in NUMBERED_UNITS or earlier in DIRECTIONALS or (at == 2 and (earlier + before[1]).isdecimal())
    )
    return is_house and before[at - 1][0].isdigit() and not before[at - 1].endswith(ORDINAL_MARK)


def _runs_into_street(after: list[str]) -> bool:
    """Return whether the words after a number go on to a street's suffix, so that it is no road's number."""
    for at, word in enumerate(after):
        if word == BREAK or word in _BEFORE_STREET:
            return False
        is_saint = word == "ST" and at + 1 < len(after) and len(after[at + 1]) > 3 and at == 0
        is_own = at == 0 and word in _ROAD_WORDS
        if word in COMMON_SUFFIXES and word not in _VARIANTS and not is_saint and not is_own:
            return not (at and after[at - 1] in _VARIANTS)
    return False


def _with_ending(route: Route, words: list[str], at: int) -> tuple[Route, str, int]:
    """Return the route with the letter and variants that follow its number, its direction, and where it ends."""
    number = route.digits
    variants = set(route.variants)
    direction = ""
    letters = route.number.removeprefix(number)
    if letters in _VARIANTS:
        variants.add(_VARIANTS[letters])
    elif letters in TRAVEL or letters in TRAVEL.values():
        direction = letters[0]
    else:
        number = route.number
    if "/" in words[at - 1]:
        # "Hwy 12/94" is two roads.
        words[at:at] = ["/", "HWY", words[at - 1].partition("/")[2]]
    while at < len(words):
        word = words[at]
        following = words[at + 1] if at + 1 < len(words) else BREAK
        if word == BREAK and _is_variant(following, BREAK) and words[at + 2 : at + 3] in ([], [BREAK]):
            pass  # "US 71 (Business)"
        elif _is_variant(word, following):
            variants.add(_VARIANTS[word])
        elif word in _FRONTAGE_WORDS and following in COMMON_SUFFIXES:
            variants.add("FRONTAGE")
        elif word in _ROAD_WORDS and not following[0].isdigit():
            pass  # "FM 1960 Rd", "Hwy 71 Business Route"
        elif word in TRAVEL and not direction:
            direction = TRAVEL[word]
        elif word in DIRECTIONALS and not direction and (_is_variant(following, BREAK) or following in _FRONTAGE_WORDS):
            direction = DIRECTIONALS[word]
        elif word in {"A", "B", "C", "D"} and number.isdecimal():
            number += word
        elif word == "1/2" and number.isdecimal():
            number += ".5"
        else:
            break
        at += 1
    return Route(route.system, number, tuple(sorted(variants))), direction, at


def _is_variant(word: str, following: str) -> bool:
    """Return whether a word after a road's number is a variant. Old begins a town's name, and Truck Stop is a place."""
    return word in _VARIANTS and word != "OLD" and following not in {"STOP", "STATION"}
