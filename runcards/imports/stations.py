import re

from departments.errors import Refused
from departments.importing.importer import register
from departments.tables.layouts import Column, Form
from departments.tables.positions import POSITION_COLUMNS, Positions, is_pair
from departments.tables.table import Row, Table
from runcards.department_file.shape import StationEntry
from runcards.fleet import check_entry
from runcards.imports.base import FleetImporter, overlaid

ADDRESS_HEADINGS = (
    "address,street address,full address,site address,addr,address 1,address line 1,full addr,street,street name,"
    "location"
)


@register
class Stations(FleetImporter):
    kind, title, order = "stations", "Stations", 10
    about = "A list or a map of stations. Each needs a number, which may be part of its name."
    list_route = "admin:departments_station_changelist"
    template = (
        ("Station", "Name", "Address", "Latitude", "Longitude"),
        ("1", "Central", "100 Main St", "36.3320", "-94.1185"),
        ("2", "Northside", "2400 N Oak Ave", "36.3605", "-94.1302"),
    )
    form = Form(
        columns=(
            Column(
                "number",
                "Station number",
                "station number,station no,station num,station id,stn id,sta id,stn no,sta no,stn num,sta num,"
                "station,fire station,stn,sta,firehouse,house,number,no,num",
            ),
            Column("name", "Name", "name,station name,facility name,facility,site name,label,description"),
            Column("address", "Address", ADDRESS_HEADINGS),
            *POSITION_COLUMNS,
        ),
        needs=[("number", "name")],
        most_rows=5000,
    )

    def read_rows(self, table: Table) -> None:
        self.positions = Positions(self.department.tzinfo, self.preview.questions)
        super().read_rows(table)

    def read_row(self, row: Row) -> None:
        if not (called := row["number"] or row["name"]):
            raise Refused("It has no station number.")
        number = self.plan.number_of(called)
        latitude, longitude = self.positions.of(row, row["address"]) or (None, None)
        values = {
            "name": row["name"] or (called if len(re.findall("[A-Za-z]+", called)) > 2 else ""),
            "address": "" if is_pair(row["address"]) else row["address"],
            "latitude": latitude,
            "longitude": longitude,
        }
        if self.is_repeat(row, number, f"Station {number}", values):
            return
        before = self.plan.parts["stations"].get(number)
        station = overlaid(before or StationEntry(number=number), **values)
        check_entry(station)
        self.plan.put("stations", station)
        where = f"{station.latitude:.5f}, {station.longitude:.5f}" if station.point else "no position"
        about = ", ".join(filter(None, [station.name, station.address, where]))
        self.report(row, f"Station {number}", before, station, about, number=number, **values)
