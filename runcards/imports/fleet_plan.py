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
from runcards.imports.usual_names import USUAL_CODES, singular, spelling_key, stated_number, station_number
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
        return self._imply("agencies", shape.AgencyEntry(code=self.free_code(name), name=name))

    def new_station(self, number: str) -> str:
        return self._imply("stations", shape.StationEntry(number=number))

    def new_unit(self, name: str) -> str:
        """Add a unit from a name that gives its type, such as "Tanker 3". An unknown type is added too."""
        word, number = type_and_number(name)
        kind = self.find(word, Kind.TYPE)
        type_code = kind.code if kind else self.new_type(word)
        code = self.free_code(f"{type_code}{number}", name)
        return self._imply("units", shape.UnitEntry(code=code, name=name, type=type_code))

    def outside_unit(self, agency: Resource, kind: Resource) -> str:
        """Return the code of the agency's unit of this type.

        A box card names only the town, so a unit is added if the agency has none.
        """
        for unit in self.parts["units"].values():
            if (unit.agency, unit.type, unit.retired) == (agency.code, kind.code, False):
                return unit.code
        code = self.free_code(f"{agency.code[: 19 - len(kind.code)]}-{kind.code}")
        name = f"{agency.name} {kind.name}"
        return self._imply("units", shape.UnitEntry(code=code, name=name, type=kind.code, agency=agency.code))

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


def type_and_number(name: str) -> tuple[str, str]:
    """Return ("Tanker", "3") from "Tanker 3", or the whole name and "" if it ends in no number."""
    found = re.fullmatch(r"(.*?[^\W\d])[ .#-]*(\d[\w-]*)", name)
    return (found[1], found[2]) if found else (name, "")


def _initials(name: str) -> str:
    words = re.findall(r"[^\W_]+", name)
    return name if len(words) < 2 else "".join(word if word.isupper() or word.isdigit() else word[0] for word in words)
