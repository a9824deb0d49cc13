"""The importer of stations."""

import re
from typing import Any

from common.errors import Refused
from importing.importer import register
from runcards.department_file.shape import StationEntry
from runcards.fleet import check_entry
from runcards.imports.addresses import ADDRESS_COLUMNS, ADDRESS_HEADINGS, AddressColumns, address_in
from runcards.imports.base import FleetImporter, with_nonblank
from runcards.imports.usual_names import is_plainly_numbered, likely_number, stated_number
from tables.cells.positions import POSITION_COLUMNS, Positions
from tables.choices import match_key
from tables.layouts import Column, TableSpec
from tables.table import Row, Table

__all__ = ["ADDRESS_HEADINGS", "StationImporter"]

# These may as well count the rows, or hold the house number.
VAGUE_HEADINGS = ("number", "no", "num", "house")
COLUMN, NAME = "column", "name"


@register
class StationImporter(FleetImporter):
    kind = "stations"
    title = "Stations"
    order = 10
    about = "A list or a map of stations. Each needs a number, which may be part of its name."
    list_route = "admin:departments_station_changelist"
    template = (
        ("Station", "Name", "Address", "Latitude", "Longitude"),
        ("1", "Central", "100 Main St", "36.3320", "-94.1185"),
        ("2", "Northside", "2400 N Oak Ave", "36.3605", "-94.1302"),
    )
    form = TableSpec(
        columns=(
            Column(
                "number",
                "Station number",
                "station number,station no,station num,station id,stn id,sta id,stn no,sta no,stn num,sta num,"
                "station,fire station,stn,sta,firehouse,house,number,no,num",
            ),
            Column("name", "Name", "name,station name,facility name,facility,site name,label,description"),
            *ADDRESS_COLUMNS,
            *POSITION_COLUMNS,
        ),
        needs=[("number", "name")],
        most_rows=5000,
    )

    def read_rows(self, table: Table) -> None:
        self.positions = Positions(self.department.tzinfo, self.preview.questions)
        self.columns = AddressColumns(table, self.preview, self.plan.has_unit)
        super().read_rows(table)

    def read_row(self, row: Row) -> None:
        row = self.columns.applied(row)
        if not (called := row["number"] or row["name"]):
            raise Refused("It has no station number.")
        number = self._number(row, called)
        address, pair = address_in(row)
        latitude, longitude = self.positions.of(row, pair) or (None, None)
        values: dict[str, Any] = {
            "name": row["name"] or (called if len(re.findall("[A-Za-z]+", called)) > 2 else ""),
            "address": address,
            "latitude": latitude,
            "longitude": longitude,
        }
        if self.is_repeat(row, number, f"Station {number}", values):
            return
        before = self.plan.parts["stations"].get(number)
        station = with_nonblank(before or StationEntry(number=number), **values)
        check_entry(station)
        self.plan.put("stations", station)
        where = f"{station.latitude:.5f}, {station.longitude:.5f}" if station.point else "no position"
        about = ", ".join(filter(None, [station.name, station.address, where]))
        self.report(row, f"Station {number}", before, station, about, number=number, **values)

    def _number(self, row: Row, called: str) -> str:
        """Return the station's number from its row, asking if the row gives none or gives two that differ."""
        stated = stated_number(row["name"])
        heading = row.each("number")[0][0] if row["number"] else ""
        if stated and match_key(heading) in VAGUE_HEADINGS and stated != likely_number(called):
            question = f"“{row['name']}” has {called} under “{heading}”. Which is a station's number?"
            options = [(NAME, "The one in its name"), (COLUMN, f"The one under “{heading}”")]
            called = row["name"] if self.ask("station number", question, options, lasting=True) == NAME else called
        is_code = bool(row["number"]) and " " not in called and bool(likely_number(called))
        if is_code or is_plainly_numbered(called) or self.plan.station_named(called):
            return self.plan.number_of(called)
        question = f"“{called[:80]}” does not give one station number. What is its number, or a short code for it?"
        return self.plan.number_of(self.ask(called, question, suggestion=likely_number(called), lasting=True))
