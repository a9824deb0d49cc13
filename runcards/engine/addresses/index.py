"""Finding the hazard site at an address."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from sys import intern

from runcards.engine.addresses.address import Address, Intersection, Location, unspaced
from runcards.engine.addresses.choosing import (
    NO_MATCH,
    Compared,
    SiteGroup,
    SiteMatch,
    block_match,
    choose_match,
    near_misses,
    road_of,
    site_groups,
)
from runcards.engine.addresses.comparing import Comparison
from runcards.engine.addresses.fitting import SiteComparer
from runcards.engine.addresses.landmarks import Landmarks
from runcards.engine.addresses.locations import layouts, locations
from runcards.engine.addresses.parsing import likeliest_reading
from runcards.engine.addresses.parts.corners import Corner, before_joiner, intersection_of
from runcards.engine.addresses.parts.highways import route_of
from runcards.engine.addresses.parts.numbers import is_block, is_marker, numbers_of
from runcards.engine.addresses.parts.streets import in_state, street_keys
from runcards.engine.addresses.parts.towns import is_street_name, normal_state
from runcards.engine.addresses.street_index import StreetIndex, spans_of
from runcards.engine.addresses.tokens import MAX_LENGTH, AddressLine, normal_name, words_of
from runcards.engine.document import Site
from runcards.engine.warnings import CodedWarning, WarningCode


class SiteIndex:
    """A policy's hazard sites, indexed by address. `match(text)` finds those at a call's address.

    `city` and `state` are the department's own. They apply to each site whose address names none.
    """

    def __init__(self, sites: Sequence[Site], *, city: str, state: str) -> None:
        self._city = normal_name(city)
        self._city_key = unspaced(self._city)
        self._state = normal_state(state)
        self._fitter = SiteComparer(self._city, self._state)
        landmarks: list[Site] = []
        rows: dict[tuple[str, ...], list[tuple[Location, Site]]] = defaultdict(list)
        for site in sites:
            if location := self.read(site.address):
                rows[location.key].append((location, site))
            else:
                landmarks.append(site)

        self._landmarks = Landmarks(landmarks, city=self._city, state=self._state)
        self._groups = {key: site_groups(rows.pop(key)) for key in list(rows)}
        self._filing = StreetIndex()
        for groups in self._groups.values():
            self._filing.add(groups)
        self.match = lru_cache(maxsize=1024)(self._match)

    def read(self, address: str) -> Location | None:
        """Return a site's address as it is indexed, with the department's city and state if it names none."""
        words = words_of(address)
        for location in locations(words):
            if isinstance(location, Address) and location.street == self._city and not location.suffix:
                # "Schulterblatt 12 Hamburg" is not number 12 on Hamburg.
                *_, location = locations(words, unlikely=True)
            return self._with_home_town(location)
        return None

    def duplicates(self) -> tuple[tuple[Site, ...], ...]:
        """Return each set of rows that share an address."""
        groups = [*(group for groups in self._groups.values() for group in groups), *self._landmarks.places]
        return tuple(group.sites for group in groups if len(group.sites) > 1)

    def overlapping(self) -> Iterator[tuple[Site, ...]]:
        """Yield the groups of rows at different addresses that one call matches together, such as a shop in a range."""
        for groups in self._groups.values():
            address = groups[0].location
            if not (isinstance(address, Address) and self._filing.has_stretches(address)):
                continue
            spans = [(key, 0, 0) for key in street_keys(address.street)]
            # Two stretches that overlap do so at the start of one.
            starts = [address.number.partition("-")[0]] if is_marker(address.number) else numbers_of(address)[:2]
            for number in dict.fromkeys([address.number, *map(str, starts)]):
                call = replace(address, number=number)
                nearby = dict.fromkeys(group for group, _, _ in self._filing.at(spans, number))
                fits = [group for group in nearby if self._fitter.address(call, group).distance == (0, 0)]
                if len(fits) > 1:
                    yield tuple(site for group in fits for site in group.sites)

    def _with_home_town(self, location: Location) -> Location:
        """Return the location with the department's city and state wherever it names none."""
        city = location.city or self._city
        state = location.state or self._state
        if location.city and self._city and is_street_name(city):
            city = f"{city}, {self._city}"
        if isinstance(location, Intersection):
            streets = [replace(street, street=_local_name(street.street, state)) for street in location.streets]
            streets.sort(key=lambda street: street.key)
            return replace(location, streets=tuple(streets), city=city, state=state)
        # Interned, since a county's sites repeat these many times.
        return Address(
            intern(location.number),
            location.predirectional,
            _local_name(location.street, state),
            location.suffix,
            location.postdirectional,
            city,
            state,
            intern(location.zip_code),
            location.place_name,
            location.cross_street,
        )

    def _key_with_home_town(self, call: Address) -> tuple[str, ...]:
        """Return `_with_home_town(call).key`, without building the address where that can be helped."""
        if " HIGHWAY " in call.street or (call.city and is_street_name(call.city)):
            return self._with_home_town(call).key
        *street, city, state = call.key
        return *street, city or self._city_key, state or self._state

    def _match(self, text: str) -> SiteMatch:
        """Return the sites at the address, or warnings about those that it nearly matched.

        `match` caches this by text, since every step of an incident reads its address again, often more than once. The
        least recently used go first, and the whole cache goes with the policy.
        """
        if len(text) > MAX_LENGTH:
            warning = f"The address is over {MAX_LENGTH} characters long, so no site was matched."
            return SiteMatch(warnings=(CodedWarning(WarningCode.ADDRESS_TOO_LONG, warning),))
        if not (self._groups or self._landmarks.places):
            return NO_MATCH
        words = words_of(text)
        # The first way to take the words that finds a site wins. Failing that, the first with a warning does.
        unmatched = NO_MATCH
        for layout in layouts(words, unlikely=True):
            match = (
                self._match_line(text, layout) if isinstance(layout, AddressLine) else self._match_corner(text, layout)
            )
            if match.sites:
                return match
            if not unmatched.warnings:
                unmatched = match
        match = choose_match(text, self._landmarks.compared(words)) if self._landmarks.places else NO_MATCH
        return match if match.sites or not unmatched.warnings else unmatched

    def _match_corner(self, text: str, corner: Corner) -> SiteMatch:
        likeliest = intersection_of(corner)
        if likeliest is None:
            return NO_MATCH
        groups = [*self._groups.get(self._with_home_town(likeliest).key, ()), *self._filing.at_corner(corner.lines)]
        groups = groups or self._filing.at_corner(corner.lines, misspelt=True)
        return (
            choose_match(text, self._fitter.corners(corner, likeliest, dict.fromkeys(groups))) if groups else NO_MATCH
        )

    def _match_line(self, text: str, line: AddressLine) -> SiteMatch:
        call = likeliest_reading(line)
        if call is None:
            return NO_MATCH
        same = self._groups.get(self._key_with_home_town(call), ())
        is_plain = len(same) == 1 and not (call.place_name or call.cross_street or self._filing.has_stretches(call))
        if is_plain and (not call.zip_code or same[0].location.zip_code in {"", call.zip_code}):
            return SiteMatch(same[0].sites)

        spans = spans_of(line)
        compared = self._fitter.addresses(line, call, self._filing.at(spans, line.number))
        own = {group: self._fitter.address(call, group) for group in same}
        if own and _any_fits(own):
            # Another reading of the same words does not put a site at the likeliest in doubt.
            road = road_of(same[0].location)
            others = (group for group in compared if group not in own and road_of(group.location) == road)
            compared = own | {group: compared[group] for group in others}
        is_range = False
        if not line.number.isdigit():
            # Whether 21-45 is a range depends on the town.
            local = replace(call, city=call.city or self._city, state=call.state or self._state)
            if is_block(local):
                return block_match(text, numbers_of(local), compared)
            is_range = len(numbers_of(local)) > 1
        if compared and _any_fits(compared):
            return choose_match(text, compared, is_range=is_range)
        near = self._fitter.addresses(line, call, self._filing.near(spans, line.number))
        compared = compared | near | self._before_joiner(line)
        return SiteMatch(warnings=near_misses(text, compared)) if compared else NO_MATCH

    def _before_joiner(self, line: AddressLine) -> dict[SiteGroup, Comparison]:
        """Return a near miss for a site at 538 Pine St, if the line is "538 Pine & Oak"."""
        first = before_joiner(line)
        likeliest = likeliest_reading(first) if first else None
        if not first or not likeliest:
            return {}
        compared = self._fitter.addresses(first, likeliest, self._filing.at(spans_of(first), first.number))
        near_miss = Comparison(("the words after the number may name one street or two",), ())
        return {group: near_miss for group, found in compared.items() if not found.differences}


def _any_fits(compared: Compared) -> bool:
    return any(not found.differences for found in compared.values())


def _local_name(street: str, state: str) -> str:
    """Return State Highway 12 for AR 12 in Arkansas."""
    route = route_of(street) if " HIGHWAY " in street else None
    return str(in_state(route, state)) if route else street
