"""The importers of streets and of address points."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from importing.importer import register
from importing.preview import RowAction
from runcards.drawn_streets import OSM_CREDIT
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.stored import MapData, MapError
from runcards.imports.base import PolicyImporter
from runcards.imports.streets.centerlines import StreetReader
from runcards.imports.streets.columns import ADDRESSES, STREETS
from runcards.imports.streets.points import PointReader, house_numbers_beside
from runcards.imports.streets.summary import picture_of, points_in_brief, report_streets, streets_in_brief
from runcards.imports.streets.surroundings import Surroundings
from runcards.models import MapFile
from runcards.stored_maps import stored_map
from tables.choices import counted
from tables.table import Table

IMPORT, LEAVE_OUT = "import", "leave out"


class MapImporter(PolicyImporter):
    """An importer that replaces a whole map. The draft names it by its hash."""

    list_route = "admin:map"

    def read(self, table: Table) -> None:
        self._files: list[MapFile] = []
        super().read(table)

    @property
    def surroundings(self) -> Surroundings:
        return Surroundings(self.department.time_zone, self.plan.fleet, self.document)

    def current(self, setting: str) -> MapData | None:
        """Return the map that the draft names now, or None if it names none that is stored."""
        with suppress(MapError):
            if sha256 := getattr(self.before.settings, setting):
                return stored_map(sha256)
        return None

    def put_map(
        self, setting: str, subject: str, data: Centerlines | AddressPoints, brief: Callable[[Any], str]
    ) -> None:
        """Name the map in the draft's settings, and preview it as one line."""
        sha256, packed = data.pack()
        self.preview.cover(sha256)
        before = self.current(setting)
        if before is None:
            self.preview.add(None, RowAction.ADDED, subject, f"{brief(data)}.")
        elif sha256 == getattr(self.before.settings, setting):
            self.preview.add(None, RowAction.UNCHANGED, subject, f"{brief(data)}.")
        else:
            self.preview.add(None, RowAction.CHANGED, subject, f"{brief(data)}. Before: {brief(before)}.")
        self._files.append(MapFile(sha256=sha256, kind=data.kind, count=len(data), packed=packed))
        settings: dict[str, Any] = {setting: sha256}
        self.document = replace(self.document, settings=replace(self.document.settings, **settings))

    def save_with_draft(self) -> None:
        # Packed already, since compressing a large map here would keep dispatch waiting.
        for file in self._files:
            MapFile.objects.bulk_create([file], ignore_conflicts=True)


@register
class StreetImporter(MapImporter):
    kind = "streets"
    title = "Streets"
    order = 33
    about = "Street centerlines from your 911 authority, TIGER or OpenStreetMap, for finding addresses and road times."
    form = STREETS
    template = (
        ("St_Name", "St_PosTyp", "FromAddr_L", "ToAddr_L", "FromAddr_R", "ToAddr_R", "OneWay", "SpeedLimit", "WKT"),
        ("Main", "Street", "101", "199", "100", "198", "B", "25", "LINESTRING (-94.12 36.33, -94.12 36.34)"),
        ("Oak", "Avenue", "1", "99", "2", "98", "B", "35", "LINESTRING (-94.12 36.34, -94.11 36.34)"),
    )

    def read_rows(self, table: Table) -> None:
        reader = StreetReader(table, self.preview, self.surroundings, self.progress)
        streets = reader.read()
        stations = reader.surroundings.stations
        self.progress("Joining the streets", 99, 100)
        self.put_map("street_map", "Street map", streets, streets_in_brief)
        if table.is_osm:
            self._add_house_numbers(reader)
        self.preview.picture = picture_of(streets, stations)
        report_streets(streets, stations, self.preview, has_points=bool(self.document.settings.address_points))

    def _add_house_numbers(self, reader: StreetReader) -> None:
        """Take the address points from the same file, unless the draft has some from another source."""
        if (points := house_numbers_beside(reader)) is None:
            return
        current = self.current("address_points")
        answer = self.ask(
            "house numbers",
            f"OpenStreetMap's streets have no address ranges, but the file has {counted(len(points), 'house number')}.",
            [
                (IMPORT, "Replace the address points" if current else "Import them as address points"),
                (LEAVE_OUT, "Leave them out"),
            ],
            default=LEAVE_OUT if current and OSM_CREDIT not in current.texts else IMPORT,
        )
        if answer == IMPORT:
            self.put_map("address_points", "Address points", points, points_in_brief)
            self.preview.remark(
                "OpenStreetMap has no address ranges, so only the house numbers that someone has mapped can be found."
            )


@register
class AddressPointImporter(MapImporter):
    kind = "addresses"
    title = "Address points"
    order = 36
    about = "Where each address is, from your 911 authority or OpenStreetMap. A point is more exact than a range."
    form = ADDRESSES
    template = (
        ("Add_Number", "St_Name", "St_PosTyp", "Post_Comm", "Post_Code", "Latitude", "Longitude"),
        ("120", "Main", "Street", "Cedar Falls", "72756", "36.3321", "-94.1198"),
        ("7", "Oak", "Avenue", "Cedar Falls", "72756", "36.3402", "-94.1192"),
    )

    def read_rows(self, table: Table) -> None:
        reader = PointReader(table, self.preview, self.surroundings, self.progress)
        points = reader.read()
        self.preview.picture = picture_of(points, reader.surroundings.stations)
        self.put_map("address_points", "Address points", points, points_in_brief)
