"""Reading a table of positions as address points."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from common.errors import Refused
from importing.preview import Preview
from runcards.engine.addresses.vocabulary import COMMON_SUFFIXES, DIRECTIONALS
from runcards.engine.fleet import Point
from runcards.engine.streets.address_points import AddressPoint, AddressPoints
from runcards.engine.streets.stored import PER_DEGREE
from runcards.imports.addresses import AddressColumns
from runcards.imports.addresses.parts import HOUSE_NUMBER, address_in, house_number, with_street_parts
from runcards.imports.streets.columns import ADDRESSES
from runcards.imports.streets.reader import MapReader, short
from runcards.imports.streets.surroundings import Extent, stray_refusal
from tables.cells.positions import Positions, split_address_and_position
from tables.choices import ImportChoices
from tables.table import Row, Table

ROWS_AT_ONCE = 2000
NUMBER_AND_STREET = re.compile(rf"({HOUSE_NUMBER.pattern}) (.+)", re.IGNORECASE)
SUITE = re.compile(r" (#|(apt|apartment|unit|ste|suite|bldg|lot|trlr|spc|rm|fl)\b\.? ?#?) ?(\w{1,2}|\S*\d\S*)\Z", re.I)
STATE_AND_ZIP = re.compile(r"(.*?)[, ]*(?:\b(?-i:[A-Z]{2}))?[, ]*(\d{5}(?:-\d{4})?)?")


class UncheckedPositions(Positions):
    """Leaves it to the map as a whole to say why it is in the wrong place."""

    def check(self, latitude: float, longitude: float) -> None:
        pass


class PointReader(MapReader):
    """Reads address points. Apartments and suites are dropped, and those that then repeat are kept once."""

    def read(self) -> AddressPoints:
        """Return the points. Raises Refused for a file that has none, or that waits on a question."""
        if not self.is_osm and not ("full_name" in self.layout and "house" in self.layout):
            self.preview.layout = self.layout
            AddressColumns(self.table, self.preview, lambda text: False)
            self.layout = self.preview.layout
        self.is_osm |= "addr:housenumber" in self.layout.headings
        self._positions = UncheckedPositions(self.surroundings.zone, self.preview.questions)
        points = self.finished(_without_repeats(AddressPoints.of(self._points())))
        if not len(points):
            raise Refused(
                "No row has a house number, a street and a position. Say which column holds what.", code="no_features"
            )
        self.surroundings.check(points.columns["coordinates"] / PER_DEGREE)
        return points

    def _points(self) -> Iterator[AddressPoint]:
        extent = Extent(self.surroundings)
        read = self._read_rows()
        while batch := list(islice(read, ROWS_AT_ONCE)):
            degrees = np.array([(address.point.longitude, address.point.latitude) for _, address in batch])
            degrees = np.nan_to_num(degrees, posinf=1e9, neginf=-1e9)
            for (row, address), is_stray in zip(batch, extent.strays(degrees).tolist(), strict=True):
                if is_stray:
                    self.refuse(row, stray_refusal(address.point.longitude, address.point.latitude))
                else:
                    yield address

    def _read_rows(self) -> Iterator[tuple[Row, AddressPoint]]:
        for row in self.rows("Reading addresses"):
            with self.reading(row):
                yield from [(row, address) for address in self._addresses(row)]
                self.read_count += 1

    def _addresses(self, row: Row) -> Iterator[AddressPoint]:
        """Yield the row's address, or one for each number in a list such as 12;14."""
        self.note_credit(row)
        numbers, street, rest = _parts(row)
        if not (numbers and street):
            self.tally(row, "Left out, having no house number or no street")
            return
        position = self._positions.of(row, row["location"] or row["address"])
        if position is None:
            self.tally(row, "Left out, having no position")
            return
        town = STATE_AND_ZIP.fullmatch(short(rest))
        city = self.city_in(row, "city") or (town[1] if town else "")
        zip_code = self.zip_in(row, "zip") or ((town[2] or "")[:5] if town else "")
        for number in numbers:
            yield AddressPoint(
                number=number, street=short(street), city=city, zip_code=zip_code, point=Point(*position)
            )


def _parts(row: Row) -> tuple[list[str], str, str]:
    """Return the row's house numbers, its street, and what follows a comma after the street in a whole address."""
    number = house_number(row)
    street = row["full_name"] or (row["street"] and with_street_parts(row, row["street"].split())) or row["place"]
    rest = ""
    if not (number and street) or (row["address"] and not row["full_name"]):
        line, _, rest = short(split_address_and_position(address_in(row)[0])[0]).partition(",")
        if street and HOUSE_NUMBER.fullmatch(line):
            number = line
        elif found := NUMBER_AND_STREET.fullmatch(SUITE.sub("", line)):
            number = number or found[1]
            street = street if _is_whole(street, found[2]) else found[2]
        rest = _without_suite(rest)
    numbers = [short(each.strip().removesuffix(".0")) for each in re.split("[;,]", number)]
    return [each for each in numbers if re.search("[1-9]", each)], street, rest


def _without_suite(rest: str) -> str:
    return ",".join(part for part in rest.split(",") if not SUITE.match(f" {part.strip()}")).strip()


def _is_whole(street: str, in_address: str) -> bool:
    """Return whether a street put together from its parts lacks no direction or type that the whole address has."""
    words, own = in_address.upper().split(), street.upper().split()
    if not own:
        return False
    is_cut_short = words[: len(own)] == own and not (COMMON_SUFFIXES | DIRECTIONALS.keys()).isdisjoint(
        words[len(own) :][:1]
    )
    return not is_cut_short and not (words[0] in DIRECTIONALS and words[1 : len(own) + 1] == own)


def _without_repeats(points: AddressPoints) -> AddressPoints:
    firsts = np.sort(np.unique(np.column_stack(list(points.columns.values())), axis=0, return_index=True)[1])
    return AddressPoints({name: column[firsts] for name, column in points.columns.items()}, points.texts)


def house_numbers_beside(roads: MapReader) -> AddressPoints | None:
    """Return the house numbers in the OpenStreetMap file that some roads were read from, or None if it has none."""
    # Apart from the roads' own, whose corrections and rows left out are by row number.
    preview = Preview(ImportChoices(leave_out_refused=True))
    try:
        table = Table(roads.table.content, ADDRESSES, preview.choices, preview.questions)
        return PointReader(table, preview, roads.surroundings, roads.progress).read()
    except Refused as refusal:
        if refusal.code != "no_features":
            raise
        return None
