"""Finding the hazard site at an address."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from sys import intern

from runcards.engine.warnings import Code, Coded

from ..document import Site
from ..names import listed
from .address import Address, unspaced
from .comparing import Comparison, compare, figures_of, is_typo, slips
from .parsing import likeliest_reading, name_of, readings, street_spans
from .vocabulary import DIRECTIONALS, STATES
from .words import BREAK, LONGEST, Line, line_of, without_ending, words_of

_MOST_NAMED = 5
_JOINERS = {"&", "AND", "AT"}


@dataclass(frozen=True)
class SiteMatch:
    # Every row at the one matched address.
    sites: tuple[Site, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class _Place:
    address: Address
    sites: tuple[Site, ...]

    def __str__(self) -> str:
        return f"{listed(dict.fromkeys(site.name for site in self.sites))} ({self.sites[0].address})"


# A place, and the start and end of the caller's words that may name its street.
_Candidate = tuple[_Place, int, int]


class SiteIndex:
    """`city` and `state` are the department's own. They apply to each site whose address names none."""

    def __init__(self, sites: Sequence[Site], *, city: str, state: str) -> None:
        self._city = name_of([word for word in words_of(city) if word != BREAK])
        state = " ".join(words_of(state))
        self._state = STATES.get(state) or STATES.get(unspaced(state), state)
        self._landmarks: dict[str, list[Site]] = {}
        rows: dict[tuple[str, ...], list[tuple[Address, Site]]] = defaultdict(list)
        for site in sites:
            words = words_of(site.address)
            line = line_of(words)
            if address := line and likeliest_reading(line):
                address = self._at_home(address)
                rows[address.key].append((address, site))
            elif key := self._landmark_key(words):
                self._landmarks.setdefault(key, []).append(site)

        self._places = {key: _places_of(rows.pop(key)) for key in list(rows)}
        self._by_street: dict[str, dict[str, tuple[_Place, ...]]] = {}
        # By house number. A typo is looked for only on the streets that have the caller's.
        self._streets: dict[str, tuple[str, ...]] = {}
        for places in self._places.values():
            number, street = places[0].address.number, intern(unspaced(places[0].address.street))
            by_number = self._by_street.setdefault(street, {})
            for figures in figures_of(number):
                by_number[intern(figures)] = by_number.get(figures, ()) + places
            self._streets[number] = (*self._streets.get(number, ()), street)
        # Calls come again and again to the same few places, which CAD spells the same way each time.
        self.match = lru_cache(maxsize=1024)(self._match)

    def duplicates(self) -> tuple[tuple[Site, ...], ...]:
        """The groups of rows that share an address."""
        groups = [place.sites for places in self._places.values() for place in places]
        return tuple(tuple(group) for group in [*groups, *self._landmarks.values()] if len(group) > 1)

    def _match(self, text: str) -> SiteMatch:
        if len(text) > LONGEST:
            return SiteMatch(
                warnings=(
                    Coded(
                        Code.ADDRESS_TOO_LONG, f"The address is over {LONGEST} characters long, so no site was matched."
                    ),
                )
            )
        words = words_of(text)
        line = line_of(words)
        likeliest = line and likeliest_reading(line)
        if not line or not likeliest:
            return SiteMatch(tuple(self._landmarks.get(self._landmark_key(words), ())))

        same = self._places.get(self._at_home(likeliest).key, ())
        if len(same) == 1 and (not likeliest.zip_code or same[0].address.zip_code in {"", likeliest.zip_code}):
            return SiteMatch(same[0].sites)

        spans = list(street_spans(line))
        figures = figures_of(line.number)[0]
        compared = self._compared(line, likeliest, self._on_street(spans, [figures]))
        if fits := [(place, found) for place, found in compared if not found.differences]:
            return _choose(text, fits)
        numbers = [slip for part in figures_of(line.number) for slip in slips(part) if slip != figures]
        near = [*self._on_street(spans, numbers), *self._misspelt(spans, line.number)]
        return SiteMatch(warnings=_near_misses(text, compared + self._compared(line, likeliest, near)))

    def _at_home(self, address: Address) -> Address:
        street = address.predirectional, address.street, address.suffix, address.postdirectional
        town = address.city or self._city, address.state or self._state, address.zip_code
        return Address(*map(intern, (address.number, *street, *town)))

    def _landmark_key(self, words: list[str]) -> str:
        """The whole text in normal form, less the department's own city and state."""
        words = [word for word in without_ending(words)[0] if word != BREAK]
        for length in (2, 1):
            if len(words) > length and STATES.get(" ".join(words[-length:])) == self._state:
                del words[-length:]
        length = len(self._city.split())
        if 0 < length < len(words) and name_of(words[-length:]) == self._city and words[-length - 1] not in _JOINERS:
            del words[-length:]
        return unspaced(
            "".join("&" if word in _JOINERS else DIRECTIONALS.get(word) or name_of([word]) for word in words)
        )

    def _on_street(self, spans: list[tuple[str, int, int]], numbers: list[str]) -> Iterator[_Candidate]:
        for street, start, end in spans:
            if by_number := self._by_street.get(street):
                for number in numbers:
                    yield from ((place, start, end) for place in by_number.get(number, ()))

    def _misspelt(self, spans: list[tuple[str, int, int]], number: str) -> Iterator[_Candidate]:
        # A typo seldom changes both ends of a name.
        by_end: dict[str, list[str]] = defaultdict(list)
        for street in self._streets.get(number, ()):
            for part in _ends(street):
                by_end[part].append(street)
        for given, start, end in spans:
            streets = {street for part in _ends(given) for street in by_end.get(part, ())}
            alike = [(street, start, end) for street in streets if street != given and is_typo(given, street)]
            if alike:
                yield from self._on_street(sorted(alike), figures_of(number)[:1])

    def _compared(
        self, line: Line, likeliest: Address, candidates: Iterable[_Candidate]
    ) -> list[tuple[_Place, Comparison]]:
        """Each place, with the reading of the call that comes closest to it."""
        closest: dict[Address, tuple[_Place, Comparison]] = {}
        for place, start, end in candidates:
            for reading in readings(line, start, end):
                if _is_plausible(reading, likeliest, place.address):
                    found = compare(reading, place.address, self._city)
                    if place.address not in closest or found.distance < closest[place.address][1].distance:
                        closest[place.address] = place, found
        return list(closest.values())


def _places_of(rows: list[tuple[Address, Site]]) -> tuple[_Place, ...]:
    """Rows that read alike are one place, unless their ZIPs disagree."""
    by_zip = {address.zip_code: address for address, _ in rows}
    if len(by_zip.keys() - {""}) < 2:
        return (_Place(by_zip[max(by_zip)], tuple([site for _, site in rows])),)
    return tuple(
        _Place(address, tuple(site for other, site in rows if other.zip_code == zip_code))
        for zip_code, address in by_zip.items()
    )


def _ends(street: str) -> tuple[str, ...]:
    if street.isalpha():
        return f"{street[:2]}-", f"-{street[-2:]}"
    return ("".join(sorted(filter(str.isdigit, street))),)


def _is_plausible(reading: Address, likeliest: Address, site: Address) -> bool:
    """Oak Tree Ln is not Oak in a city called Tree Ln, and N Gate Rd is not Northgate Rd."""
    first = reading.street.partition(" ")[0]
    if first in DIRECTIONALS and len(first) > 2 and first != site.street.partition(" ")[0] and " " in reading.street:
        return False
    return reading.city in {"", likeliest.city} or unspaced(reading.city) == unspaced(site.city)


def _choose(text: str, fits: list[tuple[_Place, Comparison]]) -> SiteMatch:
    fits = [(place, found) for place, found in fits if not found.gaps] or fits
    if len(fits) > 1:
        named = [str(place) for place, _ in fits[:_MOST_NAMED]]
        more = [f"{len(fits) - _MOST_NAMED} more"] if len(fits) > _MOST_NAMED else []
        return SiteMatch(
            warnings=(
                Coded(
                    Code.ADDRESS_AMBIGUOUS, f"“{text}” could be {listed(named + more, 'or')}, so no site was matched."
                ),
            )
        )
    place, found = fits[0]
    warnings = (
        (Coded(Code.ADDRESS_ASSUMED, f"“{text}” was taken to be {place}: {listed(found.gaps)}."),) if found.gaps else ()
    )
    return SiteMatch(place.sites, warnings)


def _near_misses(text: str, compared: list[tuple[_Place, Comparison]]) -> tuple[str, ...]:
    near = {str(place): found.differences[0] for place, found in compared if len(found.differences) == 1}
    return tuple(
        Coded(Code.ADDRESS_NEAR_MISS, f"“{text}” was not matched to {place}: {why}.") for place, why in near.items()
    )[:_MOST_NAMED]
