"""Sites whose address is only words, such as Lake Atalanta Dam or Rose Cottage, Mill Lane."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from runcards.engine.addresses.address import Address, is_same_name, unspaced, without_umlauts
from runcards.engine.addresses.choosing import Compared, SiteGroup, site_groups
from runcards.engine.addresses.comparing import EXACT, Comparison, combined, compare_towns
from runcards.engine.addresses.parts.highways import join_routes
from runcards.engine.addresses.parts.towns import is_street_name, read_town
from runcards.engine.addresses.tokens import name_of, split_at_breaks, without_ending, words_of
from runcards.engine.addresses.vocabulary import COUNTRIES, DIRECTIONALS, STATES, SUFFIXES
from runcards.engine.document import Site

_JOINERS = {"&", "AND", "AT", "/"}


class _Landmark(NamedTuple):
    # The runs of words between commas, less the postcode and the department's own city and state.
    parts: list[list[str]]
    zip_code: str
    names_home: bool


class Landmarks:
    """The sites that have no street address. A call matches one in the same words, with or without its town."""

    def __init__(self, sites: Iterable[Site], *, city: str, state: str) -> None:
        self._city, self._state = city, state
        rows: dict[str, list[tuple[Address, Site]]] = defaultdict(list)
        parts: dict[str, list[list[str]]] = {}
        for site in sites:
            landmark = self._read(words_of(site.address))
            if name := _name(landmark.parts):
                rows[unspaced(name)].append((Address("", "", name, zip_code=landmark.zip_code), site))
                parts[unspaced(name)] = landmark.parts
        self.places: list[SiteGroup] = []
        # Each group by its words, and by its words less the town, with the town that was left out.
        self._by_name: dict[str, list[tuple[SiteGroup, str]]] = defaultdict(list)
        for key, alike in rows.items():
            *leading, last = parts[key]
            has_town = bool(leading) and leading[-1][-1] in SUFFIXES and not is_street_name(name_of(last))
            for group in site_groups(alike):
                self.places.append(group)
                for spelling in _keys(parts[key]):
                    self._by_name[spelling].append((group, ""))
                if has_town:
                    for spelling in _keys(leading):
                        self._by_name[spelling].append((group, name_of(last)))

    def compared(self, words: list[str]) -> Compared:
        """Return each landmark that the words name, with how its town and postcode stand to theirs."""
        landmark = self._read(words)
        call = Address("", "", "", zip_code=landmark.zip_code)
        return {
            group: combined([compare_towns(call, group.location, ""), self._left_out(town, landmark)])
            for key in _keys(landmark.parts)
            for group, town in self._by_name.get(key, ())
        }

    def _left_out(self, town: str, call: _Landmark) -> Comparison:
        if not town:
            return EXACT
        given = Address("", "", "", city=self._city if call.names_home else "")
        return compare_towns(given, Address("", "", "", city=town), self._city)

    def _read(self, words: list[str]) -> _Landmark:
        words, zip_code = without_ending(join_routes(words))
        parts = [part for part in split_at_breaks(words) if "".join(part) not in COUNTRIES]
        for part in parts[1:]:
            if postcode := read_town(part[:1]).zip_code:
                zip_code = postcode
                del part[0]
        words = [word for part in parts for word in part]
        end = len(words)
        for length in (2, 1):
            if end > length and STATES.get(" ".join(words[end - length : end])) == self._state:
                end -= length
        start = end - len(self._city.split())
        names_home = 0 < start < end and is_same_name(name_of(words[start:end]), self._city)
        names_home = names_home and words[start - 1] not in _JOINERS
        return _Landmark(_first_words(parts, start if names_home else end), zip_code, names_home)


def _first_words(parts: list[list[str]], count: int) -> list[list[str]]:
    kept = []
    for part in parts:
        if part and count > 0:
            kept.append(part[:count])
        count -= len(part)
    return kept


def _name(parts: list[list[str]]) -> str:
    words = (word for part in parts for word in part if word != "/")
    return " ".join("&" if word in _JOINERS else DIRECTIONALS.get(word) or name_of([word]) for word in words)


def _keys(parts: list[list[str]]) -> Iterable[str]:
    name = _name(parts)
    return dict.fromkeys([unspaced(name), without_umlauts(name)])
