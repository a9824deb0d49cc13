"""From the text of a call to its position."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runcards.engine.addresses.address import Address
from runcards.engine.addresses.comparing import figures_of
from runcards.engine.addresses.locations import layouts
from runcards.engine.addresses.parsing import likeliest_reading
from runcards.engine.addresses.parts.corners import Corner
from runcards.engine.addresses.parts.numbers import has_hyphenated_numbers, is_block, is_marker, numbers_of
from runcards.engine.addresses.tokens import AddressLine, words_of
from runcards.engine.fleet import Position
from runcards.engine.names import did_you_mean, listed
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.geocoding import wording
from runcards.engine.streets.geocoding.blocks import block_fits
from runcards.engine.streets.geocoding.fits import Fit, assumed, places_among, places_in_both
from runcards.engine.streets.geocoding.junctions import JunctionIndex
from runcards.engine.streets.geocoding.leading_words import is_number_of_place, is_only_near, with_leading_town
from runcards.engine.streets.geocoding.names import MAX_SUGGESTIONS, StreetMatch, has_town
from runcards.engine.streets.geocoding.points import PointIndex
from runcards.engine.streets.geocoding.ranges import RangeIndex
from runcards.engine.streets.geocoding.towns import Doubt, Towns
from runcards.engine.streets.geocoding.whole_streets import segments_named, street_line

# A call to more blocks than this has no middle worth sending to.
MAX_BLOCKS = 3
NO_STREETS = Centerlines.of([])
NO_POINTS = AddressPoints.of([])


@dataclass(frozen=True, slots=True)
class Placement:
    """Where an address is, if it was found, and warnings of what was assumed or why it was not."""

    position: Position | None = None
    warnings: tuple[str, ...] = ()


class Search(NamedTuple):
    """What one layout of a call's words found."""

    places: Sequence[Fit]
    # Every fit, with those whose town differs.
    fits: Sequence[Fit] = ()

    def assumed(self) -> "Search":
        return Search([assumed(fit) for fit in self.places], self.fits)


NOTHING = Search(())


class Geocoder:
    """Places addresses. `city` and `state` are the department's own."""

    def __init__(self, streets: Centerlines | None, points: AddressPoints | None, *, city: str, state: str) -> None:
        self._streets = streets or NO_STREETS
        self._address_points = points or NO_POINTS
        self._city, self._state = city, state

    def prepare(self) -> None:
        """Build every index now, so that no call waits for one."""
        _ = self._junctions, self._towns, self._ranges.names.spellings, self._points.names.spellings

    def locate(self, text: str) -> Placement:
        """Return the position of an address, a block or an intersection. One that fits two places has none."""
        words = words_of(text)
        tried = []
        for layout in layouts(words, unlikely=True):
            if isinstance(layout, Corner):
                search = self._intersection(layout)
            elif words[0] == layout.number:
                search = self._address(layout)
            elif is_number_of_place(layout, words):
                continue
            else:
                search = self._address(with_leading_town(layout, words, self._towns))
                if is_only_near(layout, words):
                    search = search.assumed()
            if len(search.places) > 1:
                return Placement(warnings=wording.ambiguity(text, search.places))
            if search.places:
                fit = search.places[0]
                warnings = (wording.assumption(text, fit),) if fit.is_assumed else ()
                return Placement(Position(fit.point, fit.source), warnings)
            if search.fits:
                return Placement(warnings=(wording.not_found(text, wording.elsewhere(search.fits, self._towns)),))
            tried.append(layout)
        return Placement(warnings=(wording.not_found(text, self._reason(text, tried)),))

    def segments_named(self, street: str) -> NDArray[np.int64]:
        """Return the numbers of a street's segments. A town may follow the name. Raises StreetNameError."""
        return segments_named(self._ranges, street, self._towns)

    @cached_property
    def _ranges(self) -> RangeIndex:
        return self._streets.derived(RangeIndex)

    @cached_property
    def _junctions(self) -> JunctionIndex:
        return self._streets.derived(JunctionIndex)

    @cached_property
    def _points(self) -> PointIndex:
        return self._address_points.derived(PointIndex)

    @cached_property
    def _towns(self) -> Towns:
        return Towns([*self._ranges.towns, *self._points.towns], city=self._city, state=self._state)

    def _matches(self, index: RangeIndex | PointIndex, line: AddressLine, call: Address) -> list[StreetMatch]:
        return index.names.meant_by(line, call, self._towns) if index.names else []

    def _address(self, line: AddressLine) -> Search:
        call = likeliest_reading(line)
        # CAD puts 0 where there is no number.
        if call is None or is_marker(line.number) or line.number == "0":
            return NOTHING
        if line.number.isdecimal():
            return self._house(line, call, int(line.number))
        first = int(figures_of(line.number)[0])
        # Whether 21-45 is a range depends on the town.
        local = replace(call, city=call.city or self._towns.home, state=call.state or self._towns.state)
        if is_block(local):
            return self._block(line, call, numbers_of(local))
        if "-" not in line.number and "&" not in line.number:
            return self._house(line, call, first)
        points = self._points.house(self._matches(self._points, line, call), first, self._towns)
        if points or has_hyphenated_numbers(local):
            return Search(places_among(points), points)
        # A call to several houses, or to a house and a flat, goes to its first number.
        return self._house(line._replace(number=str(first)), replace(call, number=str(first)), first).assumed()

    def _house(self, line: AddressLine, call: Address, number: int) -> Search:
        points = self._points.house(self._matches(self._points, line, call), number, self._towns)
        if any(fit.doubt is Doubt.NONE and not fit.is_assumed for fit in points):
            return Search(places_among(points), points)
        ranges = self._ranges.house(self._matches(self._ranges, line, call), number, self._towns)
        return Search(places_in_both(points, ranges), points + ranges)

    def _block(self, line: AddressLine, call: Address, numbers: Sequence[int]) -> Search:
        low, high = numbers[0], numbers[-1]
        if high - low >= MAX_BLOCKS * 100:
            return NOTHING
        name = f"the {low} block of" if line.number.endswith("BLOCK") else line.number
        ranges = block_fits(self._ranges, self._matches(self._ranges, line, call), low, high, name, self._towns)
        points = self._points.block(self._matches(self._points, line, call), low, high, name, self._towns)
        # The ranges come first, since they know the whole block and the points only what is built on it.
        return Search(places_in_both(ranges, points), ranges + points)

    def _intersection(self, corner: Corner) -> Search:
        streets = self._corner_streets(corner)
        if not all(streets):
            return NOTHING
        fits = self._junctions.intersection(streets, self._towns)
        if number := corner.lines[0].number:
            fits = [assumed(fit, f"The number {number} was not found.") for fit in fits]
        return Search(places_among(fits), fits)

    def _corner_streets(self, corner: Corner) -> list[list[StreetMatch]]:
        """Return the matches of each of an intersection's streets. Only the last may have a town after it."""
        streets = []
        for line in corner.lines:
            call = likeliest_reading(line)
            matches = self._matches(self._ranges, line, call) if call else []
            is_last = line is corner.lines[-1]
            streets.append([match for match in matches if is_last or not has_town(match.reading)])
        return streets

    def _reason(self, text: str, tried: Sequence[AddressLine | Corner]) -> str:
        """Return why nothing was found, for the likeliest layout of which anything can be said."""
        for layout in tried:
            if (
                reason := self._address_reason(layout)
                if isinstance(layout, AddressLine)
                else self._corner_reason(layout)
            ):
                return reason
        return "" if tried else self._address_reason(street_line(text))

    def _address_reason(self, line: AddressLine) -> str:
        call = likeliest_reading(line)
        if call is None:
            return ""
        if is_marker(line.number):
            return "The map has no mile markers or exits."
        indexes = self._ranges, self._points
        found = [(index, match) for index in indexes for match in self._matches(index, line, call)]
        if not found:
            return self._suggestions(call, indexes)
        found = [(index, match) for index, match in found if match.is_exact] or found
        if line.number in {"", "0"}:
            return "Give a house number, a block or a cross street."
        number = int(figures_of(line.number)[0])
        names: dict[tuple[str, ...], str] = {}
        extremes: dict[tuple[str, ...], list[list[int]]] = {}
        for index, match in found:
            names.setdefault(match.key, match.street.name)
            extremes.setdefault(match.key, []).append(index.numbers.extremes(match.street.number, number))
        return " ".join(wording.numbers_on(names[key], extremes[key], number) for key in list(names)[:MAX_SUGGESTIONS])

    def _corner_reason(self, corner: Corner) -> str:
        if not self._ranges.names:
            return "Intersections need a street map."
        streets = self._corner_streets(corner)
        if all(streets):
            names = [max(matches, key=lambda match: match.is_exact).street.name for matches in streets]
            return f"{listed(names)} do not meet."
        unknown = (likeliest_reading(line) for line, matches in zip(corner.lines, streets, strict=True) if not matches)
        return " ".join(filter(None, (self._suggestions(call, [self._ranges]) for call in unknown if call)))

    def _suggestions(self, call: Address, indexes: Sequence[RangeIndex | PointIndex]) -> str:
        names = {name.upper(): name for index in indexes for name in index.names.nearest_spellings(call)}
        return did_you_mean(list(names.values())[:MAX_SUGGESTIONS]).strip()
