"""The reading of a call's words that comes closest to each hazard site."""

from collections.abc import Iterable
from dataclasses import dataclass

from runcards.engine.addresses.address import Address, Intersection, Location, is_same_name, unspaced
from runcards.engine.addresses.choosing import SiteGroup
from runcards.engine.addresses.comparing import (
    Comparison,
    combined,
    compare_corners,
    compare_numbers,
    compare_streets,
    compare_towns,
)
from runcards.engine.addresses.parsing import likeliest_reading, readings, street_names
from runcards.engine.addresses.parts.corners import Corner
from runcards.engine.addresses.parts.towns import is_place_word, is_street_name
from runcards.engine.addresses.street_index import SiteCandidate
from runcards.engine.addresses.tokens import AddressLine, name_of, words_of
from runcards.engine.addresses.vocabulary import DIRECTIONALS, PLAIN_WORDS
from runcards.engine.document import Site

# After one of these a street's name has ended. After Court or Place it may go on: Old Court House Rd.
_FINAL_SUFFIXES = {"AVE", "BLVD", "RD", "ST"}


@dataclass(frozen=True)
class SiteComparer:
    """Compares a call with sites. `city` and `state` are the department's own, in normal form."""

    city: str
    state: str

    def addresses(
        self, line: AddressLine, likeliest: Address, candidates: Iterable[SiteCandidate]
    ) -> dict[SiteGroup, Comparison]:
        """Return how the line's closest reading compares with each site group that some reading could name."""
        closest: dict[SiteGroup, Comparison] = {}
        by_span: dict[tuple[int, int], list[Address]] = {}
        for group, start, end in dict.fromkeys(candidates):
            if (start, end) not in by_span:
                by_span[start, end] = list(readings(line, start, end))
            for reading in by_span[start, end]:
                if is_plausible(reading, likeliest, group.location):
                    found = self.address(reading, group)
                    if group not in closest or found.distance < closest[group].distance:
                        closest[group] = found
        return closest

    def address(self, call: Address, group: SiteGroup) -> Comparison:
        """Return how one reading of the call compares with a site group at a street address."""
        site = group.location
        assert isinstance(site, Address)
        street = compare_streets(call, site, site.state or call.state)
        return combined([compare_numbers(call, site), street, self._town(call, group)])

    def corners(
        self, corner: Corner, likeliest: Intersection, groups: Iterable[SiteGroup]
    ) -> dict[SiteGroup, Comparison]:
        """Return how the closest reading of the streets compares with each intersection."""
        *leading, last = (
            [reading for _, start, end in street_names(line) for reading in readings(line, start, end)]
            for line in corner.lines
        )
        likeliest_last = likeliest_reading(corner.lines[-1])
        number = corner.lines[0].number
        numbered = Comparison((f"the call gives a house number ({number})",) if number else (), ())
        closest = {}
        for group in groups:
            site = group.location
            assert isinstance(site, Intersection)
            assert likeliest_last
            streets = [[reading for reading in street if _is_only_street(reading, site)] for street in leading]
            # Each is the readings of every street, and the location that gives the town.
            options: list[tuple[list[list[Address]], Location]] = [
                ([[street] for street in likeliest.streets], likeliest)
            ]
            if all(streets):
                plausible = (reading for reading in last if is_plausible(reading, likeliest_last, site))
                options += [([*streets, [reading]], reading) for reading in plausible]
            comparisons = (
                combined([numbered, compare_corners(given, site), self._town(town, group)]) for given, town in options
            )
            closest[group] = min(comparisons, key=lambda comparison: comparison.distance)
        return closest

    def _town(self, call: Location, group: SiteGroup) -> Comparison:
        site = group.location
        found = compare_towns(call, site, self.city, [row.name for row in group.sites])
        gaps = unexplained(call, site, group.sites)
        if self.state and site.state != self.state and site.city == self.city and not (call.state or call.zip_code):
            gaps += (f"the call leaves out the state ({site.state})",)
        return Comparison(found.differences, found.gaps + gaps) if gaps else found


def _is_only_street(reading: Address, site: Intersection) -> bool:
    has_more = reading.city or reading.state or reading.place_name or reading.zip_code
    return not has_more and is_plausible(reading, reading, site)


def is_plausible(reading: Address, likeliest: Address, site: Location) -> bool:
    """Return whether a reading is fair to hold against this site.

    Oak Tree Ln is not Oak in a city called Tree Ln, and N Gate Rd is not Northgate Rd.
    """
    streets = site.streets if isinstance(site, Intersection) else (site,)
    first, _, rest = reading.street.partition(" ")
    is_direction = bool(rest) and first in DIRECTIONALS and len(first) > 2
    if is_direction and all(first != street.street.partition(" ")[0] for street in streets):
        return False
    if reading.place_name and (reading.street, reading.suffix) != (likeliest.street, likeliest.suffix):
        # Oak Hill Apartments is not on Oak St.
        if not reading.suffix and all(street.suffix for street in streets):
            return False
        if likeliest.place_name and likeliest.suffix and reading.suffix not in _FINAL_SUFFIXES:
            return False
    return reading.city in {"", likeliest.city} or is_same_name(reading.city, site.city)


def unexplained(call: Location, site: Location, rows: Iterable[Site] = ()) -> tuple[str, ...]:
    """Return a gap for a place's name or cross street that may hide another town, as Lowell High School does."""
    notes = [call.place_name] if call.place_name else []
    if isinstance(call, Address) and isinstance(site, Address) and call.cross_street:
        is_surely_street = is_street_name(call.cross_street) or bool(call.city)
        if call.cross_street != site.cross_street and (site.cross_street or not is_surely_street):
            notes.append(call.cross_street)
    notes = [note for note in notes if note != site.place_name]
    if not notes:
        return ()
    texts = [site.city, *(text for row in rows for text in (row.name, row.address))]
    known = {_word_key(word) for text in texts for word in words_of(text)}

    def is_explained(word: str) -> bool:
        return not word.isalpha() or word in PLAIN_WORDS or is_place_word(word) or _word_key(word) in known

    unexplained = (note for note in notes if not all(map(is_explained, note.split())))
    return tuple(f"{note} was not read as part of the address" for note in unexplained)


def _word_key(word: str) -> str:
    return unspaced(name_of([DIRECTIONALS.get(word, word)]))
