"""How a caller's address compares with a site's. `given` is always the caller's part, and `listed` the site's."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import permutations, repeat, takewhile
from typing import NamedTuple

from runcards.engine.addresses.address import Address, Intersection, Location, is_same_name
from runcards.engine.addresses.parts.highways import route_of
from runcards.engine.addresses.parts.numbers import covers, is_marker, numbers_of, overlaps
from runcards.engine.addresses.parts.streets import street_assumption
from runcards.engine.addresses.parts.towns import is_street_name
from runcards.engine.addresses.tokens import normal_name
from runcards.engine.addresses.vocabulary import BRANCHES, STATES

_NAMED_FOR_TOWN = {"BANK", "CHURCH", "COLLEGE", "MARKET", "PLAZA", "TOWER", "UNIVERSITY"}
_FIGURES = re.compile(r"\d+")
# Frankfurt am Main, Newcastle upon Tyne
_BY_RIVER = re.compile(r" (?:AM|AN DER|IM|OB DER|UPON) .*")


class Comparison(NamedTuple):
    """How two locations compare, as phrases for a warning. With none, they are exactly alike."""

    # Parts that disagree. Any one of them prevents a match.
    differences: tuple[str, ...]
    # Parts that had to be assumed, such as a suffix that only one side gives. The match then carries a warning.
    gaps: tuple[str, ...]

    @property
    def distance(self) -> tuple[int, int]:
        """Return a sort key by which the closest comparison comes first."""
        return len(self.differences), len(self.gaps)


EXACT = Comparison((), ())


def combined(comparisons: Iterable[Comparison]) -> Comparison:
    """Return one comparison with the differences and gaps of them all."""
    total = EXACT
    for comparison in comparisons:
        if comparison is not EXACT:
            total = (
                comparison
                if total is EXACT
                else Comparison(total.differences + comparison.differences, total.gaps + comparison.gaps)
            )
    return total


def compare(call: Address, site: Address, home_city: str) -> Comparison:
    """Return how the call's address differs from the site's, and what only one of them gives."""
    street = compare_streets(call, site, site.state or call.state)
    return combined([compare_numbers(call, site), street, compare_towns(call, site, home_city)])


def compare_corners(given: Sequence[Sequence[Address]], site: Intersection) -> Comparison:
    """Return how the call's streets compare with the site's, in their closest pairing.

    `given` has every reading of each of the call's streets.
    """

    def closest_reading(readings: Sequence[Address], listed: Address) -> Comparison:
        comparisons = (compare_streets(reading, listed, site.state) for reading in readings)
        return min(comparisons, key=lambda found: found.distance)

    closest = [[closest_reading(readings, listed) for listed in site.streets] for readings in given]
    count = min(len(given), len(site.streets))
    pairings = (
        combined(closest[ours][theirs] for ours, theirs in zip(our_order, their_order, strict=True))
        for our_order in permutations(range(len(given)), count)
        for their_order in permutations(range(len(site.streets)), count)
    )
    found = min(pairings, key=lambda found: found.distance)
    if len(given) > len(site.streets):
        return combined([found, _assumption("the call names a street that the site list does not")])
    return found


def compare_numbers(call: Address, site: Address) -> Comparison:
    """Return how the house numbers or mile markers compare. A number within the site's range is exact."""
    if call.number == site.number:
        return EXACT
    is_on_highway = is_marker(site.number)
    if is_marker(call.number) == is_on_highway and not (call.number.isdigit() and site.number.isdigit()):
        # Whether 21-45 is a range depends on the town, which the call may leave out.
        given = numbers_of(replace(site, number=call.number))
        listed = numbers_of(site)
        # 12A is within 10-14, but it is not 12.
        if len(listed) > 1 and covers(listed, given):
            return EXACT
        if len(given) > 1 and overlaps(given, listed):
            return _assumption(f"the call gives {call.number}, where the site has {site.number}")
    return _difference("marker" if is_on_highway else "house number", call.number, site.number)


def compare_streets(call: Address, site: Address, state: str) -> Comparison:
    """Return how the streets' names, suffixes and directionals compare. `state` may be blank if unknown."""
    found = []
    assumed = "" if call.street == site.street else street_assumption(call.street, site.street, state)
    if assumed is None:
        found.append(_difference("street name", call.street, site.street))
    elif assumed:
        found.append(_assumption(assumed))
    if call.suffix != site.suffix:
        if (call.suffix and site.suffix) or (call.suffix or site.suffix) in BRANCHES:
            found.append(_difference("suffix", call.suffix or "none", site.suffix or "none"))
        else:
            found.append(_assumption(_missing_part("suffix", call.suffix, site.suffix)))
    if call.predirectional != site.predirectional or call.postdirectional != site.postdirectional:
        found.append(_compare_directionals(call, site))
    return combined(found)


def _compare_directionals(call: Address, site: Address) -> Comparison:
    sides = [(call.predirectional, site.predirectional), (call.postdirectional, site.postdirectional)]
    if all(given in {"", listed} for given, listed in sides):
        return Comparison(
            (), tuple(_missing_part("directional", given, listed) for given, listed in sides if given != listed)
        )
    ours, theirs = call.predirectional + call.postdirectional, site.predirectional + site.postdirectional
    if not theirs and is_marker(site.number):
        return EXACT  # The site is on both carriageways.
    is_route = route_of(site.street) is not None
    if not theirs and (is_route or not call.postdirectional):
        return _assumption(_missing_part("directional", ours, ""))
    if is_route and ours == theirs:
        return _assumption(f"the directional ({ours}) is on the other side of the road's name")
    return _difference("directional", _directionals(call), _directionals(site))


def compare_towns(call: Location, site: Location, home_city: str, site_names: Sequence[str] = ()) -> Comparison:
    """Return how the cities, states and postcodes compare. A call need not name the department's own city.

    `site_names` are the site's own names, which a call may give where a town would be.
    """
    found = []
    if site.city and call.city != site.city and (call.city or site.city != home_city):
        found.append(_compare_cities(call, site, home_city, site_names))
    if call.state and site.state and call.state != site.state:
        found.append(_difference("state", call.state, site.state))
    # The first half of a British postcode may be given alone.
    halves = zip(call.zip_code.split(), site.zip_code.split(), strict=False)
    if site.zip_code and any(given != listed for given, listed in halves):
        part = "ZIP" if site.zip_code.isdigit() and site.state in STATES else "postcode"
        found.append(_difference(part, call.zip_code, site.zip_code))
    return combined(found)


def _compare_cities(call: Location, site: Location, home_city: str, site_names: Sequence[str]) -> Comparison:
    """Return how the cities compare. They differ only if each has a name that the other lacks.

    Each side may name a district, a town and a county.
    """
    # A department outside the US may have its region as its state, and Berlin is its own region.
    region = "" if site.state in STATES or is_same_name(site.state, home_city or site.city) else site.state
    given = _town_names(call.city, region)
    listed = _town_names(site.city, region) or [site.city]
    if is_same_name("".join(given), "".join(listed)):
        return EXACT
    extra = [name for name in given if not _is_among(name, listed)]
    lacking = [name for name in listed if not _is_among(name, given)]
    shares_postcode = bool(call.zip_code) and call.zip_code == site.zip_code
    own_names = [normal_name(name) for name in site_names] if extra else []
    gaps = []
    for name in extra:
        # What stands just before a state is a town.
        may_be_place = not (call.state and name == given[-1]) or is_street_name(name)
        if may_be_place and _is_among(name, own_names):
            continue
        if longer := next((other for other in lacking if _is_short_for(name, other, shares_postcode)), None):
            lacking.remove(longer)
            gaps.append(f"{name} was read as {longer}")
        elif may_be_place and (not lacking or _is_place_at(name, lacking, own_names)):
            gaps.append(f"{name} was not read as a town")
        else:
            return _difference("city", call.city, site.city)
    # What follows the town is its county.
    left_out = list(takewhile(lambda name: name in lacking and not is_same_name(name, home_city), listed))
    if left_out and not shares_postcode:
        gaps.append(_missing_part("city", "", ", ".join(left_out)))
    return Comparison((), tuple(gaps))


def _town_names(city: str, region: str) -> list[str]:
    return [name for name in city.split(", ") if name and not (region and is_same_name(name, region))]


def _is_among(name: str, names: Iterable[str]) -> bool:
    return any(map(is_same_name, names, repeat(name)))


def _is_short_for(one: str, other: str, shares_postcode: bool) -> bool:
    """Return whether one name is short for the other: Frankfurt am Main, or with one postcode Berlin-Mitte."""
    shorter, longer = sorted((one, other), key=len)
    return is_same_name(shorter, _BY_RIVER.sub("", longer)) or (shares_postcode and longer.startswith(f"{shorter} "))


def _is_place_at(name: str, lacking: Sequence[str], own_names: Sequence[str]) -> bool:
    """Return whether the name may be a cross street's, a longer form of the site's own, or Cedar Church in Cedar."""
    if is_street_name(name):
        return not any(map(is_street_name, lacking))
    town, _, last = name.rpartition(" ")
    return any(name.endswith(f" {own}") for own in own_names) or (town in lacking and last in _NAMED_FOR_TOWN)


def _difference(part: str, given: str, listed: str) -> Comparison:
    return Comparison((f"the {part} differs ({given}, where the site has {listed})",), ())


def _assumption(phrase: str) -> Comparison:
    return Comparison((), (phrase,))


def _missing_part(part: str, given: str, listed: str) -> str:
    return f"the call leaves out the {part} ({listed})" if listed else f"the site list has no {part} ({given})"


def _directionals(address: Address) -> str:
    after = f"{address.postdirectional} after the street" if address.postdirectional else ""
    return " and ".join(filter(None, [address.predirectional, after])) or "none"


def figures_of(number: str) -> list[str]:
    """Return the whole numbers in a house number: one for 1801A or 1801 1/2, and two for 1149-1151."""
    return [number] if number.isdigit() else _FIGURES.findall(number.split()[0])


def slips(figures: str) -> list[str]:
    """Return the house numbers that may have been meant: this one, its next neighbours, or two digits swapped."""
    neighbours = [str(int(figures) + step) for step in (-1, 1, -2, 2)]
    return [figures, *neighbours, *_swaps(figures)]


def _swaps(text: str) -> list[str]:
    return [text[:at] + text[at + 1] + text[at] + text[at + 2 :] for at in range(len(text) - 1)]


def is_typo(given: str, listed: str) -> bool:
    """Return whether one unspaced street name is likely a typo for another."""
    if given.isdigit() or listed.isdigit():
        # 12th and 13th are simply two streets.
        return given in _swaps(listed)
    if not listed.isalpha():
        # Highway 71 and Lincoln Highway 71.
        return _FIGURES.findall(given) == _FIGURES.findall(listed)
    longest = max(len(given), len(listed))
    return longest > 3 and _within_edits(given, listed, 2 if longest > 7 else 1)


def _within_edits(one: str, other: str, edits: int) -> bool:
    """Return whether so many letters added, dropped, changed or swapped make one name the other."""
    if abs(len(one) - len(other)) > edits:
        return False
    if not edits or not one or not other:
        return edits > 0 or one == other
    while one and other and one[0] == other[0]:
        one, other = one[1:], other[1:]
    rests = [(one[1:], other[1:]), (one[1:], other), (one, other[1:])]
    if one[:2] == other[1::-1]:
        rests.append((one[2:], other[2:]))
    return any(_within_edits(*rest, edits - 1) for rest in rests)
