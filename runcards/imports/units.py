import re

from departments.errors import Refused
from departments.importing.importer import register
from departments.tables.layouts import Column, Form
from departments.tables.table import Row, Table
from departments.tables.values import names_in, yes_or_no
from runcards.department_file.shape import UnitEntry
from runcards.engine.resources import Kind
from runcards.fleet import check_entry
from runcards.imports.base import FleetImporter, joined, overlaid
from runcards.imports.fleet_plan import type_and_number
from runcards.imports.unknowns import NEW_AGENCY, NEW_EQUIPMENT, NEW_TYPE

UNIT_HEADINGS = (
    "unit id,unit,unit code,cad id,call sign,callsign,radio id,radio name,designator,unit number,unit no,"
    "apparatus id,apparatus,company"
)
TYPE_HEADINGS = "unit type,apparatus type,vehicle type,resource type"
NEW_STATION, NO_STATION = "new station", "no station"


@register
class Units(FleetImporter):
    kind, title, order = "units", "Units", 20
    about = "One row for each unit, with its type and station. Import the stations first."
    list_route = "admin:apparatus_unit_changelist"
    template = (
        ("Unit", "Name", "Type", "Station", "Also serves as", "Equipment", "Companion company", "Outside agency"),
        ("E1", "Engine 1", "Engine", "1", "", "Gas monitor", "", ""),
        ("L2", "Ladder 2", "Ladder", "2", "Engine", "", "", ""),
        ("BR1", "Brush 1", "Brush", "1", "", "", "E1", ""),
        ("E41", "County Engine 41", "Engine", "", "", "", "", "County Fire"),
    )
    form = Form(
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
        # A companion names its company, which may be further down.
        for row in sorted(self.rows(table), key=lambda row: bool(row["companion"])):
            with self.preview.reading(row):
                self.read_row(row)

    def read_row(self, row: Row) -> None:
        if not (called := row["code"] or row["name"]):
            raise Refused("It names no unit.")
        known = self.plan.find(called, Kind.UNIT)
        before = known and self.plan.parts["units"][known.code]
        word, number = type_and_number(row["name"] or called)
        if not (row["type"] or before or number):
            raise Refused(f"{called} has no type.")
        kind = self._type(row["type"]) if row["type"] else before.type if before else self._type(word)
        unit = before or self._new(called, kind)
        unit = overlaid(
            unit,
            name=row["name"],
            type=kind,
            station=self._station(row["station"]),
            agency=row["agency"] and self.unknowns.required(row["agency"], Kind.AGENCY, NEW_AGENCY).code,
            companion=self._company(row["companion"], unit),
            also_serves_as=joined(unit.also_serves_as, map(self._type, names_in(row["roles"]))),
            equipment=joined(unit.equipment, map(self._equipment, names_in(row["equipment"]))),
            aliases=joined(unit.aliases, names_in(row["aliases"])),
            retired=yes_or_no(row["retired"]) if row["retired"] else None,
        )
        if unit.station and unit.agency:
            raise Refused(f"{unit.code} is at one of your stations or belongs to an outside agency, not both.")
        check_entry(unit)
        if not self.is_repeat(row, unit.code, unit.code, unit):
            self.plan.put("units", unit)
            home = f"at station {unit.station}" if unit.station else f"of {unit.agency or 'no station'}"
            about = f"{unit.name}: type {kind}, {home}"
            self.report(row, unit.code, before, unit, about, unit=unit.code, type=kind, station=unit.station)

    def _new(self, called: str, kind: str) -> UnitEntry:
        _, number = type_and_number(called)
        if " " in called:
            code = self.plan.free_code(f"{kind}{number}" * bool(number and called.count(" ") == 1), called)
        elif self.plan.is_taken(code := re.sub(r"\.0\Z", "", called).upper()):
            raise Refused(f"The code {code} has another meaning on this department's cards. Give the unit another.")
        return UnitEntry(code=code, name=called if " " in called else code, type=kind)

    def _type(self, name: str) -> str:
        return self.unknowns.required(name, Kind.TYPE, NEW_TYPE).code

    def _equipment(self, name: str) -> str:
        return self.unknowns.required(name, Kind.EQUIPMENT, NEW_EQUIPMENT).code

    def _station(self, text: str) -> str:
        if not text or (number := self.plan.number_of(text)) in self.plan.parts["stations"]:
            return text and number
        options = [(NEW_STATION, "Create it, with no position"), (NO_STATION, "Leave its units with no station")]
        answer = self.ask(f"Station {number}", f"There is no station {number}.", options, suggestion=NEW_STATION)
        return self.plan.new_station(number) if answer == NEW_STATION else ""

    def _company(self, text: str, unit: UnitEntry) -> str:
        if not text:
            return ""
        if not (company := self.plan.find(text, Kind.UNIT)):
            raise Refused(f"Its companion company “{text}” is not a unit.")
        units = self.plan.parts["units"]
        lends = any(other.companion == unit.code for other in units.values())
        if lends or company.code == unit.code or units[company.code].companion:
            raise Refused("A unit that borrows its firefighter cannot also lend one.")
        return company.code
