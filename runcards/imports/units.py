"""The importer of units."""

import re
from functools import partial

from common.errors import Refused
from importing.importer import register
from runcards.department_file.shape import UnitEntry
from runcards.engine.resources import Kind
from runcards.fleet import check_entry
from runcards.imports.base import FleetImporter, unique_names, with_nonblank
from runcards.imports.fleet_plan import type_and_number
from runcards.imports.unit_lists import units_in
from runcards.imports.unknowns import NEW_AGENCY, NEW_EQUIPMENT, NEW_TYPE
from runcards.imports.usual_names import is_apparatus
from tables.cells.values import names_in, yes_or_no
from tables.choices import try_all
from tables.layouts import Column, TableSpec
from tables.table import Row, Table

UNIT_HEADINGS = (
    "unit id,unit,unit code,cad id,call sign,callsign,radio id,radio name,designator,unit number,unit no,"
    "apparatus id,apparatus,company"
)
TYPE_HEADINGS = "unit type,apparatus type,vehicle type,resource type"
NEW_STATION, NO_STATION = "new station", "no station"
ONE, SEVERAL = "one unit", "several units"
SAME_STATION = "the station above"
# What cannot be said of several units at once.
OWN_FIELDS = ("name", "aliases", "companion", "roles", "equipment")


@register
class UnitImporter(FleetImporter):
    kind = "units"
    title = "Units"
    order = 20
    about = "A row for each unit, or for each station with a list of its units. Import the stations first."
    list_route = "admin:apparatus_unit_changelist"
    template = (
        ("Unit", "Name", "Type", "Station", "Also serves as", "Equipment", "Companion company", "Outside agency"),
        ("E1", "Engine 1", "Engine", "1", "", "Gas monitor", "", ""),
        ("L2", "Ladder 2", "Ladder", "2", "Engine", "", "", ""),
        ("BR1", "Brush 1", "Brush", "1", "", "", "E1", ""),
        ("E41", "County Engine 41", "Engine", "", "", "", "", "County Fire"),
    )
    form = TableSpec(
        columns=(
            Column("code", "Unit", f"{UNIT_HEADINGS},code"),
            Column("name", "Name", "name,unit name,description"),
            Column("type", "Type", f"{TYPE_HEADINGS},type,kind,class,category"),
            Column("station", "Station", "station,station number,station no,station id,home station,stn,sta,quarters"),
            Column("roles", "Also serves as", "second role,capabilities,capability,secondary type"),
            Column("equipment", "Equipment", "carries,equipment carried"),
            Column("companion", "Companion company", "companion,cross staffed with,cross staffed by"),
            Column("agency", "Outside agency", "aid agency,mutual aid agency"),
            Column("aliases", "Aliases", "alias,other names"),
            Column("retired", "Retired"),
        ),
        needs=[("code", "name")],
        most_rows=10_000,
    )

    def read_rows(self, table: Table) -> None:
        rows = list(self.rows(table))
        self.stations_above = _stations_above(rows)
        # A companion names its company, which may be further down.
        for row in sorted(rows, key=lambda row: bool(row["companion"])):
            with self.preview.reading(row):
                self.read_row(row)

    def read_row(self, row: Row) -> None:
        names = self._names(row)
        if len(names) == 1:
            units = [self._unit(row, names[0], row["name"], row["type"])]
        else:
            types = self._types(row, names)
            units = try_all(partial(self._unit, row, name, "", kind) for name, kind in zip(names, types, strict=True))
        # A row is taken whole or not at all, so every unit is checked before the first is put.
        for unit in [unit for unit in units if not self.is_repeat(row, unit.code, unit.code, unit)]:
            before = self.plan.parts["units"].get(unit.code)
            self.plan.put("units", unit)
            home = f"at station {unit.station}" if unit.station else f"of {unit.agency or 'no station'}"
            about = f"{unit.name}: type {unit.type}, {home}{', retired' if unit.retired else ''}"
            self.report(row, unit.code, before, unit, about, unit=unit.code, type=unit.type, station=unit.station)

    def _types(self, row: Row, names: list[str]) -> list[str]:
        """Return a type, or "", for each of a row's several units. Raises Refused if the row is ambiguous."""
        if own := next((row.each(field)[0][0] for field in OWN_FIELDS if row[field] and row["code"]), ""):
            raise Refused(f"It lists {len(names)} units, so whose is “{own}”? Give each a row, or ignore that column.")
        types = [text.strip() for text in re.split("[,;|]", row["type"])]
        if len(types) == 1 and (not types[0] or len({type_and_number(name)[0].upper() for name in names}) == 1):
            types *= len(names)
        if len(types) != len(names):
            raise Refused(f"It lists {len(names)} units. Give a type for each, or for none.")
        return types

    def _names(self, row: Row) -> list[str]:
        """Return the units that a row names, asking if a cell could be one unit or several."""
        if not (called := row["code"] or row["name"]):
            raise Refused("It names no unit.")
        cell = row.each("code" if row["code"] else "name")[0][1]
        halves = [type_and_number(half) for half in cell.split("-")]
        if not self.plan.has_unit(cell) and all(number and self.plan.find(word, Kind.TYPE) for word, number in halves):
            cell = cell.replace("-", " ")
        if len(names := units_in(cell, self.plan.has_unit)) < 2:
            return [called.strip(",;| ") or called]
        if not all(self._is_plainly_a_unit(name, is_parted=bool(re.search("[,;|\n]", cell))) for name in names):
            options = [(ONE, "One unit"), (SEVERAL, f"{len(names)} units: {', '.join(names)}"[:200])]
            if self.ask(f"list {called}", f"Is “{called[:80]}” one unit or several?", options, lasting=True) == ONE:
                return [called]
        return names

    def _is_plainly_a_unit(self, name: str, *, is_parted: bool) -> bool:
        """Return whether part of a cell is surely a unit. "Type 3 Engine 5" and "Engine 1, Reserve" are not clear."""
        word, number = type_and_number(name)
        return self.plan.has_unit(name) or bool(number and (is_parted or is_apparatus(word) or self.plan.find(word)))

    def _unit(self, row: Row, called: str, name: str, type_name: str) -> UnitEntry:
        """Return the unit as the row would leave it. `called` is its code or name in the file."""
        known = self.plan.find(called, Kind.UNIT)
        before = self.plan.parts["units"][known.code] if known else None
        word, number = type_and_number(name or called)
        if not (type_name or before or number or self.plan.find(word, Kind.TYPE)):
            raise Refused(f"{called} has no type.")
        kind = before.type if before and not type_name else self._type(type_name or word)
        unit = before or self._new_unit(called, kind)
        unit = with_nonblank(
            unit,
            name=name,
            type=kind,
            station=self._station(row["station"] or self._station_above(row)),
            agency=self.unknowns.required(row["agency"], Kind.AGENCY, NEW_AGENCY).code if row["agency"] else "",
            companion=self._company(row["companion"], unit),
            also_serves_as=unique_names(unit.also_serves_as, map(self._type, names_in(row["roles"]))),
            equipment=unique_names(unit.equipment, map(self._equipment, names_in(row["equipment"]))),
            aliases=unique_names(unit.aliases, names_in(row["aliases"])),
            retired=yes_or_no(row["retired"]) if row["retired"] else None,
        )
        if unit.station and unit.agency:
            raise Refused(f"{unit.code} is at one of your stations or belongs to an outside agency, not both.")
        check_entry(unit)
        return unit

    def _new_unit(self, called: str, kind: str) -> UnitEntry:
        """Return a new unit. A single word is its code, and a name such as "Engine 1" is given a free code."""
        if " " in called:
            _, number = type_and_number(called)
            usual_code = f"{kind}{number}" if number and called.count(" ") == 1 else ""
            return UnitEntry(code=self.plan.free_code(usual_code, called), name=called, type=kind)
        code = re.sub(r"\.0\Z", "", called).upper()
        if self.plan.is_taken(code):
            raise Refused(f"The code {code} has another meaning on this department's cards. Give the unit another.")
        return UnitEntry(code=code, name=code, type=kind)

    def _type(self, name: str) -> str:
        return self.unknowns.required(name, Kind.TYPE, NEW_TYPE).code

    def _equipment(self, name: str) -> str:
        return self.unknowns.required(name, Kind.EQUIPMENT, NEW_EQUIPMENT).code

    def _station(self, text: str) -> str:
        """Return the number of the station that the text names, or "". It asks whether to create an unknown one."""
        if not text:
            return ""
        number = self.plan.number_of(text)
        if number in self.plan.parts["stations"]:
            return number
        options = [(NEW_STATION, "Create it, with no position"), (NO_STATION, "Leave its units with no station")]
        answer = self.ask(f"Station {number}", f"There is no station {number}.", options, suggestion=NEW_STATION)
        return self.plan.new_station(number) if answer == NEW_STATION else ""

    def _station_above(self, row: Row) -> str:
        """Return the station on the rows above, if the user says that a blank station means that one."""
        if not (above := self.stations_above.get(row.number, "")):
            return ""
        question = "No station is named twice, and some units have none. What does a blank station mean?"
        options = [(SAME_STATION, "The same as the row above"), (NO_STATION, "Nothing is said of its station")]
        return above if self.ask("blank station", question, options, lasting=True) == SAME_STATION else ""

    def _company(self, text: str, unit: UnitEntry) -> str:
        """Return the code of the unit's companion company, or "" if the cell is blank."""
        if not text:
            return ""
        if not (company := self.plan.find(text, Kind.UNIT)):
            raise Refused(f"Its companion company “{text}” is not a unit.")
        units = self.plan.parts["units"]
        lends = any(other.companion == unit.code for other in units.values())
        if lends or company.code == unit.code or units[company.code].companion:
            raise Refused("A unit that borrows its firefighter cannot also lend one.")
        return company.code


def _stations_above(rows: list[Row]) -> dict[int, str]:
    """Return the station above each row that has none, if the table seems to name a station only on its first row."""
    above = {}
    named = []
    for row in rows:
        if row["station"]:
            named.append(row["station"])
        elif named and not row["agency"]:
            above[row.number] = named[-1]
    return above if len(set(named)) == len(named) else {}
