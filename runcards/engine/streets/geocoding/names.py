"""The names of a map's streets, and which of them a caller's words may mean."""

from collections.abc import Sequence
from functools import cached_property
from sys import intern
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runcards.engine.addresses.address import Address, unspaced
from runcards.engine.addresses.comparing import compare_streets
from runcards.engine.addresses.fitting import is_plausible
from runcards.engine.addresses.parsing import likeliest_reading, readings
from runcards.engine.addresses.parts.highways import join_routes
from runcards.engine.addresses.parts.streets import street_keys
from runcards.engine.addresses.street_index import spans_of
from runcards.engine.addresses.tokens import BREAK, AddressLine, name_of, words_of
from runcards.engine.addresses.vocabulary import DIRECTIONALS
from runcards.engine.streets.centerlines import NAME_BREAK, runs
from runcards.engine.streets.geocoding.spelling import Spellings
from runcards.engine.streets.geocoding.towns import Towns

MAX_SUGGESTIONS = 3


class Street(NamedTuple):
    """All of a map's rows that have one name, however it is spelled and in whichever town."""

    number: int
    # As the map first writes it.
    name: str
    address: Address


class StreetMatch(NamedTuple):
    """A street, and a reading of the caller's words from which no part of its name differs."""

    street: Street
    reading: Address
    # False if a part is left out on either side.
    is_exact: bool

    @property
    def key(self) -> tuple[str, ...]:
        """Return a key that is equal for two matches of one street, even in two maps."""
        return street_key(self.reading if self.is_exact else self.street.address)


def street_key(address: Address) -> tuple[str, ...]:
    return address.predirectional, unspaced(address.street), address.suffix, address.postdirectional


def read_street(name: str) -> Address | None:
    """Return the parts of a text that is only a street's name, or None if it has no words."""
    words = [word for word in words_of(name) if word != BREAK]
    if not words:
        return None
    if not "".join(words).isalpha() or min(map(len, words)) < 3 or "BOUND" in name.upper():
        words = join_routes(words)
    reading = likeliest_reading(AddressLine("", words, ""))
    if reading and not has_town(reading):
        return reading
    # What looked like a town is part of the name: Main St Connector.
    if len(words) > 2 and words[0] in DIRECTIONALS:
        return Address("", DIRECTIONALS[words[0]], name_of(words[1:]))
    return Address("", "", name_of(words))


def has_town(reading: Address) -> bool:
    """Return whether any words follow the street."""
    return bool(reading.city or reading.state or reading.zip_code or reading.place_name)


class StreetNames:
    """The streets in one column of a map. A row may have several names, and so be on several streets."""

    def __init__(self, texts: Sequence[str], column: NDArray[np.int32]) -> None:
        self._column = column
        self._filed: dict[str, tuple[Street, ...]] = {}
        streets: dict[tuple[str, ...], Street] = {}
        numbers: list[int] = []
        self._counts = np.zeros(len(texts), dtype=np.int32)
        for text in np.unique(column).tolist():
            named = set()
            for name in texts[text].split(NAME_BREAK):
                if address := read_street(name):
                    named.add(streets.setdefault(street_key(address), Street(len(streets), name, address)).number)
            numbers += sorted(named)
            self._counts[text] = len(named)
        self._numbers = np.array(numbers, dtype=np.int32)
        self._count = len(streets)
        for street in streets.values():
            for key in street_keys(street.address.street):
                self._filed[intern(key)] = (*self._filed.get(key, ()), street)

    def __len__(self) -> int:
        return self._count

    def streets_of(self, rows: NDArray[np.integer]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """Return the number of each street that these rows are on, and beside it the row's place among them."""
        texts = self._column[rows]
        counts = self._counts[texts]
        starts = self._counts.cumsum() - self._counts
        return self._numbers[runs(starts[texts], counts)], np.arange(len(rows), dtype=np.int32).repeat(counts)

    def matching(self, reading: Address, state: str) -> list[StreetMatch]:
        """Return the streets that one reading may mean."""
        matches = []
        for street in self._under(street_keys(reading.street)):
            comparison = compare_streets(reading, street.address, state)
            if not comparison.differences:
                matches.append(StreetMatch(street, reading, not comparison.gaps))
        if len(matches) > 1 and any(match.is_exact for match in matches):
            # A map that has N Main St means another street by Main St.
            return [match for match in matches if match.is_exact or not _lacks_part(match)]
        return matches

    def meant_by(self, line: AddressLine, likeliest: Address, towns: Towns) -> list[StreetMatch]:
        """Return the streets that the line may mean. Other readings are tried only if the likeliest is in doubt."""
        matches = self.matching(likeliest, towns.state)
        if not likeliest.place_name and towns.is_known(likeliest.city) and any(match.is_exact for match in matches):
            return matches
        spans = dict.fromkeys((start, end) for key, start, end in spans_of(line) if key in self._filed)
        others = dict.fromkeys(reading for start, end in spans for reading in readings(line, start, end))
        for reading in others:
            if reading != likeliest and _has_fair_town(reading, likeliest, towns):
                for match in self.matching(reading, towns.state):
                    listed = match.street.address
                    if is_plausible(
                        reading, likeliest, Address("", "", listed.street, listed.suffix, "", reading.city)
                    ):
                        matches.append(match)
        return matches

    def nearest_spellings(self, reading: Address) -> list[str]:
        """Return the names that may have been meant: those with another suffix or direction, then slips."""
        keys = [*street_keys(reading.street), *self.spellings.nearest(reading.street)]
        names: list[str] = []
        for key in keys:
            streets = sorted(self._filed.get(key, ()), key=lambda street: _distance(reading, street.address))
            names += [street.name for street in streets[:MAX_SUGGESTIONS]]
        return names

    @cached_property
    def spellings(self) -> Spellings:
        return Spellings({key: streets[0].address.street for key, streets in self._filed.items() if key.isalnum()})

    def _under(self, keys: Sequence[str]) -> Sequence[Street]:
        if len(keys) == 1:
            return self._filed.get(keys[0], ())
        return list({street.number: street for key in keys for street in self._filed.get(key, ())}.values())


def _lacks_part(match: StreetMatch) -> bool:
    given, listed = match.reading, match.street.address
    lacks_direction = given.predirectional and not (listed.predirectional or listed.postdirectional)
    return bool(lacks_direction or (given.suffix and not listed.suffix))


def _has_fair_town(reading: Address, likeliest: Address, towns: Towns) -> bool:
    """Return whether what a reading takes for a town may be one. Oak Ct is not Oak in Connecticut."""
    if not reading.city:
        return reading.state in {"", likeliest.state}
    return reading.city == likeliest.city or towns.is_known(reading.city)


def _distance(given: Address, listed: Address) -> int:
    return sum(ours != theirs for ours, theirs in zip(street_key(given), street_key(listed), strict=True))
