"""The importer of zones."""

import re
from dataclasses import replace
from typing import Any

import shapely

from common.errors import Refused
from departments.jobs import ReportProgress
from departments.models import Department
from importing.importer import register
from importing.preview import Preview
from runcards.engine.document import Zone
from runcards.engine.names import listed
from runcards.engine.policy.zones import BoundaryError, read_boundary
from runcards.imports.base import PolicyImporter, unique_names, with_nonblank
from runcards.imports.boundaries import is_sound, repaired
from runcards.imports.running_orders import OrderColumns, Orders
from runcards.imports.usual_names import spelling_key
from runcards.rows import SECTIONS
from runcards.rows.writing import check_entry
from tables.cells.positions import Positions
from tables.cells.values import names_in, without_zeros
from tables.formats.maps.projections import DECIMALS, as_text, to_degrees
from tables.layouts import Column, TableSpec
from tables.table import Row, Table

DUE_HEADING = re.compile(r"(\d+\w\w|second|third|fourth|fifth|sixth)[ _]due", re.IGNORECASE)


@register
class ZoneImporter(PolicyImporter):
    kind = "zones"
    title = "Zones"
    order = 30
    about = "A map of first-due areas or other zones, or a table of their station orders or running orders."
    list_route = "admin:runcards_zone_changelist"
    template = (
        ("Zone", "Layer", "Station order", "Boundary"),
        (
            "District 1",
            "First due",
            "1, 2",
            "POLYGON ((-94.15 36.3, -94.1 36.3, -94.1 36.35, -94.15 36.35, -94.15 36.3))",
        ),
        ("Interstate", "Highway", "2, 1", ""),
    )
    form = TableSpec(
        columns=(
            Column(
                "name",
                "Zone",
                "zone name,name,zone,district name,dist name,district,fire district,response area,response zone,"
                "first due area,area name,station area,fma,box,box number,box area,beat,label,zone id,district id,id",
            ),
            Column("layer", "Layer"),
            Column(
                "stations",
                "Station order",
                "run order,running order,response order,due order,stations,first due,first due station,station,"
                "station number,station no,station id,stn,engine id,engine,company",
                several=True,
            ),
            Column("due", "Units due, of the type in its heading", several=True),
            Column("type", "Apparatus type", "unit type,apparatus,resource"),
            Column("aliases", "Aliases", "alias,other names,code,zone code,cad code"),
            Column("boundary", "Boundary", "geometry,wkt,polygon,the geom,geom,shape"),
        ),
        needs=[("name", "stations")],
        most_rows=20_000,
    )

    def __init__(self, department: Department, preview: Preview, progress: ReportProgress) -> None:
        super().__init__(department, preview, progress)
        self.order_columns = OrderColumns(self.plan, self.unknowns)
        self.form = replace(self.form, recognise=self._recognise)

    def _recognise(self, heading: str) -> str:
        if DUE_HEADING.fullmatch(heading):
            return "stations"
        return "due" if self.order_columns.kind_and_turn(heading) else ""

    def read_rows(self, table: Table) -> None:
        self.positions = Positions(self.department.tzinfo, self.preview.questions)
        self.known = {spelling_key(text): zone for zone in self.document.zones for text in (*zone.aliases, zone.name)}
        # A zone that is drawn in several parts has a row for each.
        self.found: dict[str, list[tuple[Row, dict[str, Any], Any]]] = {}
        # A zone's running orders may have a row for each type.
        self.orders: dict[str, Orders] = {}
        self.name_above = ""
        self.layer = ""
        if "layer" not in table.layout:
            question = "Which layer do the new zones belong to? A call is in one zone of each layer."
            self.layer = self.ask("layer", question, default=Zone.layer)
        super().read_rows(table)
        zones = {zone.name: zone for zone in self.document.zones}
        for parts in self.found.values():
            with self.preview.reading(parts[0][0]):
                zone = self._zone(parts)
                zones[zone.name] = zone
        self.put(zones=zones.values())
        ordered = {number for zone in zones.values() for number in zone.station_order}
        if unknown := ordered - self.plan.parts["stations"].keys():
            self.preview.remark(f"These stations are not in the fleet yet: {listed(sorted(unknown)[:40])}.")

    def read_row(self, row: Row) -> None:
        cells = [
            cell for heading, cell in row.each("stations") if not self.order_columns.lists_units(row, heading, cell)
        ]
        order = unique_names(self.plan.number_of(text) for cell in cells for text in _stations_in(cell))
        written = self.name_above = row["name"] or (self.name_above if row["type"] else "")
        if order and "name" not in row.layout:
            written = f"Station {order[0]}"
        if not written:
            raise Refused("It has no name.")
        name = without_zeros(written) if re.fullmatch(r"[\d.]+", written) else written
        # CAD may send "007" for the zone that is named 7.
        zero_padded = [written] if written.isdecimal() and written != name else []
        aliases = unique_names(names_in(row["aliases"]), zero_padded)
        values = {"name": name, "layer": row["layer"], "station_order": order, "aliases": aliases}
        known = self.known.get(spelling_key(name))
        area = self._area(row)
        key = spelling_key(known.name if known else name)
        has_new_type = self._add_orders(key, name, self.order_columns.read(row))
        if has_new_type and key in self.found and area is None and row["type"]:
            self.preview.skip(row.number, name, f"Joined to its other rows, from row {self.found[key][0][0].number}.")
        elif area is None or key not in self.found or self.found[key][0][1] != values:
            if self.is_repeat(row, key, name, values):
                return
        else:
            self.preview.skip(row.number, name, f"Joined to its other part, on row {self.found[key][0][0].number}.")
        self.found.setdefault(key, []).append((row, values, area))

    def _add_orders(self, key: str, name: str, orders: Orders) -> bool:
        """Keep a row's running orders for its zone, and return whether any is new. Refuses one that disagrees."""
        known = self.orders.setdefault(key, {})
        for code, units in orders.items():
            if known.get(code, units) != units:
                raise Refused(f"Conflict: an earlier row gives “{name}” another running order for {code}.")
        is_new = not orders.keys() <= known.keys()
        known |= orders
        return is_new

    def _with_orders(self, zone: Zone) -> Zone:
        """Return the zone with the file's running orders. Those for other types, or that say the same, stay."""
        orders = dict(zone.running_order)

        def code_of(spelling: str) -> str:
            return next((resource.code for resource in self.plan.catalog.spelled(spelling)), spelling)

        spellings = {code_of(spelling): spelling for spelling in orders}
        for code, units in self.orders[spelling_key(zone.name)].items():
            spelling = spellings.get(code, code)
            if tuple(map(code_of, orders.get(spelling, ()))) != units:
                orders[spelling] = units
        return replace(zone, running_order=orders)

    def _zone(self, parts: list[tuple[Row, dict[str, Any], Any]]) -> Zone:
        """Return the zone that these rows describe, with their areas joined into one boundary, and preview it."""
        row, values, _ = parts[0]
        before = self.known.get(spelling_key(values["name"]))
        zone = before or Zone(name=values["name"], layer=self.layer or Zone.layer)
        boundary = ""
        if areas := [area for _, _, area in parts if area is not None]:
            whole = areas[0] if len(areas) == 1 else shapely.union_all(areas, grid_size=10**-DECIMALS)
            same = zone.boundary and shapely.from_wkt(zone.boundary, on_invalid="ignore") == whole
            boundary = zone.boundary if same else as_text(whole, None)
            try:
                read_boundary(boundary)
            except BoundaryError as error:
                raise Refused(str(error)) from error
        aliases = unique_names(zone.aliases, values["aliases"])
        zone = with_nonblank(zone, **values | {"name": zone.name, "aliases": aliases, "boundary": boundary})
        zone = self._with_orders(zone)
        check_entry(SECTIONS["zones"], zone)
        order = f"stations {', '.join(zone.station_order)}" if zone.station_order else "no station order"
        about = f"{zone.layer}, {order}, {'with a' if zone.boundary else 'no'} boundary"
        about += "".join(f". {kind}: {', '.join(units)}" for kind, units in zone.running_order.items())
        bounds = [round(edge, 5) for edge in whole.bounds] if areas else None
        self.report(
            row,
            zone.name,
            before,
            zone,
            about,
            station_order=zone.station_order,
            running_order=zone.running_order,
            bounds=bounds,
        )
        return zone

    def _area(self, row: Row) -> Any:
        """Return the row's boundary in degrees, repaired if need be, or None if it has none."""
        if not (text := re.sub(r"(?i)\ASRID=\d+;", "", row["boundary"])):
            return None
        is_plain = text.upper().count("GEOMETRYCOLLECTION") <= 1
        shape = shapely.from_wkt(text, on_invalid="fix") if is_plain else None
        if not shape or not shape.area > 0:
            kind = f"It is a {shape.geom_type.lower()}, not an area" if shape else "Its boundary cannot be read"
            raise Refused(f"{kind}. A zone needs a closed polygon.")
        x, y = shapely.get_coordinates(shape)[0].tolist()
        shape = shapely.from_wkt(as_text(shape, to_degrees("", x, y, self.preview.questions)), on_invalid="fix")
        west, south, east, north = shape.bounds
        self.positions.check(south, west)
        self.positions.check(north, east)
        if is_sound(shape):
            return shape
        area = repaired(shape)
        self.preview.remark(f"The boundary on row {row.number} crossed itself or held lines, and was repaired.")
        return area


def _stations_in(cell: str) -> list[str]:
    """Return the stations in a cell such as "1, 2, 3", "1/2/3" or "1-2-3", in order."""
    if re.fullmatch(r"\d+([ />→]+\d+)+|\d+(-\d+){2,}", cell):
        return re.findall(r"\d+", cell)
    return [name for name in names_in(re.sub("[/>→]", ",", cell)) if name != "0"]
