"""A department's fleet with what an import would add to it or change."""

import re
import unicodedata
from dataclasses import replace
from itertools import chain, count
from typing import Any

from apparatus.models.kinds import KEYWORDS, code_key
from common.errors import Refused
from runcards.department_file import shape
from runcards.engine.names import name_key
from runcards.engine.resources import Catalog, Kind, Resource
from runcards.fleet import code_or_number
from runcards.imports.usual_names import (
    AROUND_A_TOWN,
    USUAL_CODES,
    is_apparatus,
    singular,
    spelling_key,
    stated_number,
    station_number,
    town_key,
)
from tables.cells.values import without_zeros

PARTS = {
    "types": "type",
    "equipment": "equipment",
    "agencies": "outside agency",
    "units": "unit",
    "stations": "station",
}
MAX_NAME_LENGTH = 100
MAX_RESOURCES = 10_000


class FleetPlan:
    """The fleet as an import would leave it, held in memory.

    Each `new_…` method adds something that rows imply without listing it, and returns its code or number.
    """

    def __init__(self, before: shape.Fleet) -> None:
        self.before = before
        self.parts: dict[str, dict[str, Any]] = {
            part: {code_or_number(entry): entry for entry in getattr(before, part)} for part in (*PARTS, "groups")
        }
        # What rows imply without listing it, with the noun for each.
        self.implied: list[tuple[str, Any]] = []
        self._catalog: Catalog | None = None
        self._spelled: dict[str, list[Resource]] = {}
        self._towns: dict[str, dict[str, Resource]] = {}
        self._stations = {without_zeros(number).upper(): number for number in self.parts["stations"]}
        self._station_names: dict[str, list[str]] = {}
        for station in before.stations:
            if not name_key(station.name).isdecimal() and name_key(station.name):
                self._station_names.setdefault(name_key(station.name), []).append(station.number)
        self._codes = {code_key(code) for part in self.parts if part != "stations" for code in self.parts[part]}
        for resource in self.catalog:
            self._index(resource)

    @property
    def fleet(self) -> shape.Fleet:
        return shape.Fleet(**{part: tuple(entries.values()) for part, entries in self.parts.items()})

    @property
    def catalog(self) -> Catalog:
        self._catalog = self._catalog or self.fleet.catalog()
        return self._catalog

    def put(self, part: str, entry: Any) -> None:
        """Add or replace an entry in one part of the fleet, such as "units"."""
        if len(self._codes) + len(self._stations) >= MAX_RESOURCES:
            raise Refused(f"A department can import up to {MAX_RESOURCES:,} stations, units and types.")
        self.parts[part][code_or_number(entry)] = entry
        self._catalog = None
        if part == "stations":
            self._stations[without_zeros(entry.number).upper()] = entry.number
        else:
            self._codes.add(code_key(entry.code))
            self._index(next(iter(shape.Fleet(**{part: (entry,)}).catalog())))

    def remove_station(self, number: str) -> None:
        del self.parts["stations"][number]

    def find(self, spelling: str, *kinds: Kind) -> Resource | None:
        """Return the resource with this code, name or alias, singular or plural, or None.

        A code wins over another resource's name. Raises Refused if the spelling could still mean two resources.
        """
        for key in (spelling_key(spelling), spelling_key(singular(spelling))):
            candidates = self._spelled.get(key, ())
            found = {resource.code: resource for resource in candidates if not kinds or resource.kind in kinds}
            exact = [resource for code, resource in found.items() if code_key(code) == code_key(spelling)]
            by_code = [resource for code, resource in found.items() if spelling_key(code) == key]
            best = exact or by_code or list(found.values())
            if len(best) > 1:
                raise Refused(f"“{spelling}” could mean {best[0].code} or {best[1].code}. Write the code.")
            if best:
                return best[0]
        return None

    def has_unit(self, spelling: str) -> bool:
        return any(resource.kind is Kind.UNIT for resource in self._spelled.get(spelling_key(spelling), ()))

    def agency_named(self, name: str) -> Resource | None:
        """Return the one agency that a town's name means, with or without an ending such as FD, or None."""
        found = self._towns.get(town_key(name), {})
        return self.find(name, Kind.AGENCY) or (next(iter(found.values())) if len(found) == 1 else None)

    def is_named_resource(self, spelling: str) -> bool:
        """Return whether a resource has this name, other than a unit that is called after its agency and type."""
        found = self.find(spelling)
        unit = self.parts["units"].get(found.code) if found else None
        if unit and unit.agency and spelling != unit.code:
            return unit.name != f"{self.parts['agencies'][unit.agency].name} {self.parts['types'][unit.type].name}"
        return found is not None

    def number_of(self, text: str) -> str:
        """Return the number of the station that the text names, in the department's spelling if it has that station."""
        if known := self._stations.get(without_zeros(text).upper()):
            return known
        number = stated_number(text) or self.station_named(text) or station_number(text)
        return self._stations.get(number, number)

    def station_named(self, name: str) -> str:
        """Return the number of the one station that had this name before the import, or blank."""
        numbers = self._station_names.get(name_key(name), [])
        return numbers[0] if len(numbers) == 1 else ""

    def is_taken(self, code: str) -> bool:
        """Return whether a resource has this code already, or the notation reserves it."""
        return code_key(code) in self._codes or code_key(code) in KEYWORDS

    def new_type(self, spelling: str) -> str:
        name = singular(spelling)
        usual = next((word for word, code in USUAL_CODES.items() if code == name.upper()), None)
        wanted = next((code for word, code in USUAL_CODES.items() if word.lower() == name.lower()), "")
        code = self.free_code(wanted, _initials(name), name)
        return self._imply("types", shape.TypeEntry(code=code, name=usual or name))

    def new_equipment(self, spelling: str) -> str:
        return self._imply("equipment", shape.CodedEntry(code=self.free_code(spelling), name=singular(spelling)))

    def new_agency(self, name: str) -> str:
        return self._imply(
            "agencies", shape.AgencyEntry(code=self.free_code(AROUND_A_TOWN.sub("", name), name), name=name)
        )

    def new_station(self, number: str) -> str:
        return self._imply("stations", shape.StationEntry(number=number))

    def new_unit(self, name: str, kind: str = "", agency: str = "") -> str:
        """Add a unit from a name such as "Tanker 3" or "1100 Command". `kind` is its type, if its name does not say.

        An unknown type is added too. The department's own apparatus goes in its station, if it has just one.
        """
        word, number = type_and_number(name)
        if radio := re.fullmatch(r"(\d{3,}) (\D+)", name):
            number, word = radio.groups()
        found = self.find(kind or word, Kind.TYPE)
        type_code = found.code if found else self.new_type(kind or word)
        wanted = f"{type_code}{number}" if number else name
        code = self.free_code(f"{agency[:10]}-{wanted}" if agency else number if radio else wanted, name)
        station = self._only_station if is_apparatus(word) and not agency else ""
        return self._imply(
            "units", shape.UnitEntry(code=code, name=name, type=type_code, agency=agency, station=station)
        )

    def outside_unit(self, agency: Resource, kind: Resource) -> str:
        """Return the code of the agency's unit of this type, adding one if the agency has none."""
        return next(iter(self.units_of(agency.code, kind)), "") or self.new_stand_in(agency.code, kind)

    def units_of(self, agency: str, kind: Resource) -> list[str]:
        """Return the codes of an agency's units that can serve as a type or group. A blank agency is the department."""
        types = {kind.code, *kind.types}
        return [
            unit.code
            for unit in self.parts["units"].values()
            if unit.agency == agency and not unit.retired and types.intersection((unit.type, *unit.also_serves_as))
        ]

    def new_stand_in(self, agency: str, kind: Resource) -> str:
        """Add a unit for a box card, which names only its town and type. A blank agency is the department."""
        if kind.kind is Kind.GROUP:
            kind = self.catalog[kind.types[0]]
        number = len(self.units_of(agency, kind)) + 1
        if agency:
            ending = f" {number}" if number > 1 else ""
            code = self.free_code(f"{agency[: max(17 - len(kind.code), 4)]}-{kind.code}{ending}")
            name = f"{self.parts['agencies'][agency].name} {kind.name}{ending}"
        else:
            code, name = self.free_code(f"{kind.code[:18]}{number}"), f"{kind.name} {number}"
        station = "" if agency else self._only_station
        return self._imply(
            "units", shape.UnitEntry(code=code, name=name, type=kind.code, agency=agency, station=station)
        )

    @property
    def _only_station(self) -> str:
        return next(iter(self.parts["stations"])) if len(self.parts["stations"]) == 1 else ""

    def free_code(self, *wanted: str) -> str:
        """Return the first wanted text that makes an unused code, or else the last of them with a number added."""
        texts = (unicodedata.normalize("NFKD", text).upper() for text in wanted if text)
        cleaned = (re.sub(r"[^A-Z0-9-]|(?<=-)-", "", text)[:20].strip("-") for text in texts)
        codes = list(filter(None, cleaned))
        stem = codes[-1][:14].strip("-") if codes else "X"
        numbered = (f"{stem}-{number}" for number in count(2))
        return next(code for code in chain(codes, numbered) if not self.is_taken(code))

    def _imply(self, part: str, entry: Any) -> str:
        """Add an entry that no row lists, note it for the preview, and return its code or number."""
        if part != "stations":
            if len(entry.name) > MAX_NAME_LENGTH or not name_key(entry.name):
                raise Refused(
                    f"“{entry.name[:60]}” cannot be a name: it needs 1 to {MAX_NAME_LENGTH} letters or digits."
                )
            entry = replace(entry, name=entry.name[0].upper() + entry.name[1:])
        self.put(part, entry)
        self.implied.append((PARTS[part], entry))
        return code_or_number(entry)

    def _index(self, resource: Resource) -> None:
        short = re.sub(r" (company|unit)\Z", "", resource.name, flags=re.IGNORECASE)
        for spelling in {*resource.spellings, short}:
            self._spelled.setdefault(spelling_key(spelling), []).append(resource)
            if resource.kind is Kind.AGENCY:
                self._towns.setdefault(town_key(spelling), {})[resource.code] = resource


def type_and_number(name: str) -> tuple[str, str]:
    """Return ("Tanker", "3") from "Tanker 3", or the whole name and "" if it ends in no number."""
    found = re.fullmatch(r"(.*?[^\W\d])[ .#-]*(\d[\w-]*)", name)
    return (found[1], found[2]) if found else (name, "")


def _initials(name: str) -> str:
    words = re.findall(r"[^\W_]+", name)
    return name if len(words) < 2 else "".join(word if word.isupper() or word.isdigit() else word[0] for word in words)
