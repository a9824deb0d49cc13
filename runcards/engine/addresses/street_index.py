"""Hazard sites indexed by street and number, so that a lookup reads only those nearby."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, permutations
from sys import intern

from runcards.engine.addresses.address import Address, Intersection
from runcards.engine.addresses.choosing import SiteGroup
from runcards.engine.addresses.comparing import figures_of, is_typo, slips
from runcards.engine.addresses.parsing import street_names
from runcards.engine.addresses.parts.numbers import MILE, extent, is_marker
from runcards.engine.addresses.parts.streets import street_keys
from runcards.engine.addresses.tokens import AddressLine

# A call with more sites than this in its range matches none of them, so the rest need not be compared.
MAX_HOUSES_IN_RANGE = 500
# A street's key, and the start and end of the caller's words that may name it.
Span = tuple[str, int, int]
# A group of sites, and the start and end of the caller's words that may name its street.
SiteCandidate = tuple[SiteGroup, int, int]


def spans_of(line: AddressLine) -> list[Span]:
    """Return each key under which the line's street could be indexed, with the words that would name it."""
    return [(key, start, end) for name, start, end in street_names(line) for key in street_keys(name)]


class _Stretches:
    """Ranges, blocks or mile markers along each street, each filed under every section that it touches."""

    def __init__(self, section: int) -> None:
        self._section = section
        self.streets: dict[str, dict[int, list[tuple[int, int, SiteGroup]]]] = {}

    def add(self, street: str, low: int, high: int, group: SiteGroup) -> None:
        sections = self.streets.setdefault(street, {})
        for section in range(low // self._section, high // self._section + 1):
            sections.setdefault(section, []).append((low, high, group))

    def touching(self, spans: Iterable[Span], low: int, high: int) -> Iterator[SiteCandidate]:
        for street, start, end in spans:
            if sections := self.streets.get(street):
                for section in range(low // self._section, high // self._section + 1):
                    for first, last, group in sections.get(section, ()):
                        if first <= high and low <= last:
                            yield group, start, end


class StreetIndex:
    """Site groups by street and house number, by range or mile marker, and by pair of crossing streets."""

    def __init__(self) -> None:
        self._houses: dict[str, dict[str, tuple[SiteGroup, ...]]] = {}
        # By house number. A typo is looked for only on the streets that have the caller's.
        self._streets: dict[str, tuple[str, ...]] = {}
        self._ranges = _Stretches(200)
        self._markers = _Stretches(20 * MILE)
        self._corners: dict[str, dict[str, list[SiteGroup]]] = {}

    def add(self, groups: tuple[SiteGroup, ...]) -> None:
        """Index site groups that differ at most in their ZIPs."""
        location = groups[0].location
        if isinstance(location, Intersection):
            for one, other in permutations(location.streets, 2):
                for street in street_keys(one.street):
                    for crossing in street_keys(other.street):
                        self._corners.setdefault(street, {}).setdefault(crossing, []).extend(groups)
            return
        number = location.number
        streets = street_keys(location.street)
        if ends := extent(number):
            for street in streets:
                for group in groups:
                    self._stretches(number).add(street, *ends, group)
            return
        for street in streets:
            by_number = self._houses.setdefault(street, {})
            for figures in figures_of(number):
                by_number[intern(figures)] = by_number.get(figures, ()) + groups
        self._streets[number] = (*self._streets.get(number, ()), streets[0])

    def has_stretches(self, address: Address) -> bool:
        """Return whether a range or a mile marker is filed on the address's street."""
        streets = self._stretches(address.number).streets
        return bool(streets) and any(key in streets for key in street_keys(address.street))

    def at(self, spans: Sequence[Span], number: str) -> Iterator[SiteCandidate]:
        """Yield the site groups within the number on these streets, and the ranges and markers at or next to it."""
        ends = extent(number)
        if ends and is_marker(number):
            yield from self._markers.touching(spans, ends[0] - MILE, ends[1] + MILE)
        elif ends:
            houses = self._houses_at(spans, [str(house) for house in range(ends[0], ends[1] + 1)])
            yield from islice(houses, MAX_HOUSES_IN_RANGE)
            yield from self._ranges.touching(spans, ends[0] - 2, ends[1] + 2)
        else:
            figures = figures_of(number) if "&" in number else figures_of(number)[:1]
            yield from self._houses_at(spans, figures)
            if self._ranges.streets:
                for house in map(int, figures):
                    yield from self._ranges.touching(spans, house - 2, house + 2)

    def near(self, spans: Sequence[Span], number: str) -> Iterator[SiteCandidate]:
        """Yield the houses that a slip in the number or the street's name would have missed."""
        if is_marker(number):
            return
        figures = figures_of(number)
        yield from self._houses_at(spans, [slip for part in figures for slip in slips(part) if slip != figures[0]])
        streets = self._streets.get(number)
        if not streets:
            return
        for given, start, end in spans:
            for street in sorted(set(_typos([given], streets))):
                yield from self._houses_at([(street, start, end)], figures[:1])

    def at_corner(self, lines: Iterable[AddressLine], *, misspelt: bool = False) -> list[SiteGroup]:
        """Return the intersections of any two of these streets, or those that a slip in one name would have missed."""
        if not self._corners:
            return []
        keys = [[key for key, _, _ in spans_of(line)] for line in lines]
        found: list[SiteGroup] = []
        for ours, theirs in permutations(keys, 2):
            for crossings in filter(None, map(self._corners.get, ours)):
                alike = _typos(theirs, crossings) if misspelt else theirs
                found += [group for crossing in alike for group in crossings.get(crossing, ())]
        return found

    def _stretches(self, number: str) -> _Stretches:
        return self._markers if is_marker(number) else self._ranges

    def _houses_at(self, spans: Iterable[Span], numbers: Sequence[str]) -> Iterator[SiteCandidate]:
        for street, start, end in spans:
            if by_number := self._houses.get(street):
                for number in numbers:
                    for group in by_number.get(number, ()):
                        yield group, start, end


def _typos(given: Iterable[str], streets: Iterable[str]) -> list[str]:
    """Return the streets whose names a given one may be a slip for. A typo seldom changes both ends of a name."""
    alike = []
    for name in given:
        if name.isalpha():
            first, last = name[:2], name[-2:]
            near = [street for street in streets if (street[:2] == first or street[-2:] == last) and street.isalpha()]
        else:
            digits = _digits(name)
            near = (
                [street for street in streets if not street.isalpha() and _digits(street) == digits] if digits else []
            )
        alike += [street for street in near if street != name and is_typo(name, street)]
    return alike


def _digits(street: str) -> list[str]:
    return sorted(filter(str.isdigit, street))
