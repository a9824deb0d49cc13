"""How the town, state and ZIP in a call compare with the map's."""

import re
from collections.abc import Iterable
from dataclasses import replace
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from runcards.engine.addresses.address import Address, unspaced
from runcards.engine.addresses.comparing import compare_towns
from runcards.engine.addresses.fitting import unexplained
from runcards.engine.addresses.parts.towns import normal_state
from runcards.engine.addresses.tokens import normal_name

_KIND_OF_TOWN = re.compile(r"^(?:CITY|TOWN|VILLAGE|BOROUGH) OF ")
_COUNTY = re.compile(r" (?:COUNTY|PARISH)$")
# These may stand where a town would: a flat's letter, a floor, or a county.
_NOT_A_TOWN = re.compile(rf"[A-Z]|UPSTAIRS|DOWNSTAIRS|.*{_COUNTY.pattern}")
_ZIP = re.compile(r"(\d{3,5})(?:-?\d{4})?")
# What NENA's standard puts for the city, outside any.
_UNINCORPORATED = "UNINCORPORATED"


class Area(NamedTuple):
    """The town and ZIP of an address point or a side of a street, as the map writes them. Either may be blank."""

    city: str
    zip_code: str

    def __str__(self) -> str:
        return f"{self.city} {self.zip_code}".strip()

    @property
    def town(self) -> str:
        """Return the form in which towns are compared."""
        return unspaced(normal_town(self.city))

    def is_other_town(self, other: "Area") -> bool:
        return self.city != other.city and bool(self.town and other.town) and self.town != other.town


class Doubt(IntEnum):
    """How well a place fits a call. Only the places with the least doubt are rivals."""

    NONE = 0
    # The call gives a town or a ZIP that is likely, but that the map does not have here.
    UNCONFIRMED = 1
    ASSUMED = 2
    DIFFERS = 3


class TownFit(NamedTuple):
    doubt: Doubt = Doubt.NONE
    # The call names no town, and this is not the department's own. That needs a warning, but the place is as much a
    # rival as one at home: a county's CAD may leave out every town.
    is_left_out: bool = False
    note: str = ""


@lru_cache(maxsize=4096)
def normal_town(city: str) -> str:
    town = _KIND_OF_TOWN.sub("", normal_name(city))
    return "" if town == _UNINCORPORATED else town


def _normal_zip(zip_code: str) -> str:
    found = _ZIP.fullmatch(zip_code)
    if found:
        # A spreadsheet drops the leading zeros.
        return found[1].zfill(5) if int(found[1]) else ""
    return zip_code.upper() if zip_code.strip("0 ") else ""


class Towns:
    """The towns on a map. `city` and `state` are the department's own, which apply wherever the map names none."""

    def __init__(self, on_map: Iterable[str], *, city: str, state: str) -> None:
        home = normal_town(city)
        # A county has many towns, and a call may name any of them.
        self.home = "" if _COUNTY.search(home) else home
        self.home_name = city if self.home else ""
        self.state = normal_state(state)
        self._known = {unspaced(normal_town(town)) for town in (*on_map, city)}
        self._compared = lru_cache(maxsize=4096)(self._compare)

    def is_known(self, city: str) -> bool:
        """Return whether a reading's city is blank, the department's own, or on the map."""
        return not city or unspaced(_KIND_OF_TOWN.sub("", city)) in self._known

    def compare(self, reading: Address, area: Area) -> TownFit:
        """Return how what follows the street in a call fits an area."""
        ending = reading.city, reading.state, reading.zip_code, reading.place_name, reading.cross_street
        return self._compared(ending, area)

    def _compare(self, ending: tuple[str, ...], area: Area) -> TownFit:
        names = _KIND_OF_TOWN.sub("", ending[0]).split(", ")
        found = self._fit(Address("", "", "", "", "", ", ".join(names), *ending[1:]), area)
        towns = [name for name in names if not _NOT_A_TOWN.fullmatch(name)]
        if found.doubt is not Doubt.DIFFERS or towns == names or _COUNTY.search(normal_town(area.city)):
            return found
        found = self._fit(Address("", "", "", "", "", ", ".join(towns), *ending[1:]), area)
        return found._replace(doubt=max(found.doubt, Doubt.ASSUMED))

    def _fit(self, call: Address, area: Area) -> TownFit:
        mapped = Address("", "", "", city=normal_town(area.city), zip_code=_normal_zip(area.zip_code))
        listed = replace(mapped, city=mapped.city if area.city else self.home, state=self.state)
        shares_zip = bool(call.zip_code) and call.zip_code == mapped.zip_code
        comparison = compare_towns(call, listed, self.home)
        if comparison.differences:
            # The ZIP outweighs a town or state that is only the department's, and not the map's.
            if shares_zip and not compare_towns(call, mapped, self.home).differences:
                return TownFit(Doubt.ASSUMED, note="It was placed by its ZIP.")
            return TownFit(Doubt.DIFFERS)
        if call.city and not listed.city and not shares_zip:
            return TownFit(Doubt.ASSUMED, note=f"The map names no town there, so {call.city} was not checked.")
        is_left_out = bool(comparison.gaps and self.home and not call.city)
        if (call.city and comparison.gaps) or unexplained(call, listed):
            return TownFit(Doubt.ASSUMED, is_left_out)
        is_confirmed = shares_zip or (bool(mapped.city) if call.city else not call.zip_code)
        return TownFit(Doubt.NONE if is_confirmed else Doubt.UNCONFIRMED, is_left_out)
