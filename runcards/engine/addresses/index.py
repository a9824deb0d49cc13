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
    choose,
    near_misses,
    road_of,
    site_groups,
)
from runcards.engine.addresses.comparing import Comparison
from runcards.engine.addresses.filing import Filing, spans_of
from runcards.engine.addresses.fitting import Fitter
from runcards.engine.addresses.landmarks import Landmarks
from runcards.engine.addresses.locations import layouts, locations
from runcards.engine.addresses.parsing import likeliest_reading
from runcards.engine.addresses.parts.corners import Corner, before_joiner, intersection_of
from runcards.engine.addresses.parts.highways import route_of
from runcards.engine.addresses.parts.numbers import is_block, is_marker, numbers_of
from runcards.engine.addresses.parts.streets import in_state, street_keys
from runcards.engine.addresses.parts.towns import is_street_name
from runcards.engine.addresses.tokens import LONGEST, AddressLine, normal_name, words_of
from runcards.engine.addresses.vocabulary import STATES
from runcards.engine.document import Site
from runcards.engine.warnings import CodedWarning, WarningCode


class SiteIndex:
    """`city` and `state` are the department's own. They apply to each site whose address names none."""

    def __init__(self, sites: Sequence[Site], *, city: str, state: str) -> None:
        self._city = normal_name(city)
        self._city_key = unspaced(self._city)
        state = " ".join(words_of(state))
        self._state = STATES.get(state) or STATES.get(unspaced(state), state)
        self._fitter = Fitter(self._city, self._state)
        landmarks: list[Site] = []
        rows: dict[tuple[str, ...], list[tuple[Location, Site]]] = defaultdict(list)
        for site in sites:
            if location := self.read(site.address):
                rows[location.key].append((location, site))
            else:
                landmarks.append(site)

        self._landmarks = Landmarks(landmarks, city=self._city, state=self._state)
        self._places = {key: site_groups(rows.pop(key)) for key in list(rows)}
        self._filing = Filing()
        for places in self._places.values():
            self._filing.add(places)
        # Calls come again and again to the same few places, which CAD spells the same way each time.
        self.match = lru_cache(maxsize=1024)(self._match)

    def read(self, address: str) -> Location | None:
        """Return a site's address as it is indexed, with the department's city and state if it names none."""
        words = words_of(address)
        for location in locations(words):
            if isinstance(location, Address) and location.street == self._city and not location.suffix:
                # "Schulterblatt 12 Hamburg" is not number 12 on Hamburg.
                *_, location = locations(words, doubtful=True)
            return self._at_home(location)
        return None

    def duplicates(self) -> tuple[tuple[Site, ...], ...]:
        """The groups of rows that share an address."""
        places = [*(place for places in self._places.values() for place in places), *self._landmarks.places]
        return tuple(place.sites for place in places if len(place.sites) > 1)

    def overlapping(self) -> Iterator[tuple[Site, ...]]:
        """Yield the groups of rows at different addresses that one call matches together, such as a shop in a range."""
        for places in self._places.values():
            address = places[0].location
            if not (isinstance(address, Address) and self._filing.has_stretches(address)):
                continue
            spans = [(key, 0, 0) for key in street_keys(address.street)]
            # Two stretches that overlap do so at the start of one.
            starts = [address.number.partition("-")[0]] if is_marker(address.number) else numbers_of(address)[:2]
            for number in dict.fromkeys([address.number, *map(str, starts)]):
                call = replace(address, number=number)
                nearby = dict.fromkeys(place for place, _, _ in self._filing.at(spans, number))
                fits = [place for place in nearby if self._fitter.address(call, place).distance == (0, 0)]
                if len(fits) > 1:
                    yield tuple(site for place in fits for site in place.sites)

    def _at_home(self, location: Location) -> Location:
        city, state = location.city or self._city, location.state or self._state
        if location.city and self._city and is_street_name(city):
            city = f"{city}, {self._city}"
        if isinstance(location, Intersection):
            streets = [replace(each, street=_local_name(each.street, state)) for each in location.streets]
            streets.sort(key=lambda street: street.key)
            return replace(location, streets=tuple(streets), city=city, state=state)
        street = location.predirectional, _local_name(location.street, state), location.suffix, location.postdirectional
        notes = location.place_name, location.cross_street
        return Address(intern(location.number), *street, city, state, intern(location.zip_code), *notes)

    def _key_at_home(self, call: Address) -> tuple[str, ...]:
        """Return `_at_home(call).key`, without building the address where that can be helped."""
        if " HIGHWAY " in call.street or (call.city and is_street_name(call.city)):
            return self._at_home(call).key
        *street, city, state = call.key
        return *street, city or self._city_key, state or self._state

    def _match(self, text: str) -> SiteMatch:
        if len(text) > LONGEST:
            warning = f"The address is over {LONGEST} characters long, so no site was matched."
            return SiteMatch(warnings=(CodedWarning(WarningCode.ADDRESS_TOO_LONG, warning),))
        words = words_of(text)
        # The first way to take the words that finds a site wins. Failing that, the first with a warning does.
        unmatched = NO_MATCH
        for layout in layouts(words, doubtful=True):
            match = (
                self._match_line(text, layout) if isinstance(layout, AddressLine) else self._match_corner(text, layout)
            )
            if match.sites:
                return match
            unmatched = unmatched if unmatched.warnings else match
        match = choose(text, self._landmarks.compared(words)) if self._landmarks.places else NO_MATCH
        return match if match.sites or not unmatched.warnings else unmatched

    def _match_corner(self, text: str, corner: Corner) -> SiteMatch:
        likeliest = intersection_of(corner)
        if likeliest is None:
            return NO_MATCH
        places = [*self._places.get(self._at_home(likeliest).key, ()), *self._filing.at_corner(corner.lines)]
        places = places or self._filing.at_corner(corner.lines, misspelt=True)
        return choose(text, self._fitter.corners(corner, likeliest, dict.fromkeys(places))) if places else NO_MATCH

    def _match_line(self, text: str, line: AddressLine) -> SiteMatch:
        call = likeliest_reading(line)
        if call is None:
            return NO_MATCH
        same = self._places.get(self._key_at_home(call), ())
        is_plain = len(same) == 1 and not (call.place_name or call.cross_street or self._filing.has_stretches(call))
        if is_plain and (not call.zip_code or same[0].location.zip_code in {"", call.zip_code}):
            return SiteMatch(same[0].sites)

        spans = spans_of(line)
        compared = self._fitter.addresses(line, call, self._filing.at(spans, line.number))
        own = {place: self._fitter.address(call, place) for place in same}
        if own and _any_fits(own):
            # Another reading of the same words does not put a site at the likeliest in doubt.
            road = road_of(same[0].location)
            others = (place for place in compared if place not in own and road_of(place.location) == road)
            compared = own | {place: compared[place] for place in others}
        is_range = False
        if not line.number.isdigit():
            # Whether 21-45 is a range depends on the town.
            local = replace(call, city=call.city or self._city, state=call.state or self._state)
            if is_block(local):
                return block_match(text, numbers_of(local), compared)
            is_range = len(numbers_of(local)) > 1
        if compared and _any_fits(compared):
            return choose(text, compared, is_range=is_range)
        near = self._fitter.addresses(line, call, self._filing.near(spans, line.number))
        compared = compared | near | self._before_joiner(line)
        return SiteMatch(warnings=near_misses(text, compared)) if compared else NO_MATCH

    def _before_joiner(self, line: AddressLine) -> dict[SiteGroup, Comparison]:
        """Return a near miss for a site at 538 Pine St, if the line is "538 Pine & Oak"."""
        first = before_joiner(line)
        likeliest = first and likeliest_reading(first)
        if not first or not likeliest:
            return {}
        compared = self._fitter.addresses(first, likeliest, self._filing.at(spans_of(first), first.number))
        doubt = Comparison(("the words after the number may name one street or two",), ())
        return {place: doubt for place, found in compared.items() if not found.differences}


def _any_fits(compared: Compared) -> bool:
    return any(not found.differences for found in compared.values())


def _local_name(street: str, state: str) -> str:
    """Return State Highway 12 for AR 12 in Arkansas."""
    route = route_of(street) if " HIGHWAY " in street else None
    return str(in_state(route, state)) if route else street
