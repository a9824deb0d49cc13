"""Reading a table of positions as address points."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

import numpy as np

from common.errors import Refused
from importing.preview import Preview
from runcards.engine.addresses import parse_address
from runcards.engine.addresses.vocabulary import COMMON_SUFFIXES, DIRECTIONALS
from runcards.engine.fleet import Point
from runcards.engine.streets.address_points import AddressPoint, AddressPoints
from runcards.engine.streets.stored import PER_DEGREE
from runcards.imports.addresses import AddressColumns
from runcards.imports.addresses.parts import HOUSE_NUMBER, address_in, house_number, with_street_parts
from runcards.imports.streets.columns import ADDRESSES
from runcards.imports.streets.reader import MapReader, short
from runcards.imports.streets.surroundings import Extent, stray_refusal
from tables.cells.positions import Positions
from tables.choices import ImportChoices
from tables.table import Row, Table

ROWS_AT_ONCE = 2000
NUMBER_AND_STREET = re.compile(rf"({HOUSE_NUMBER.pattern}) (.+)", re.IGNORECASE)
SUITE = re.compile(r" (#|(apt|apartment|unit|ste|suite|bldg|lot|trlr|spc|rm|fl)\b\.? ?#?) ?(\w{1,2}|\S*\d\S*)\Z", re.I)
ENDS_IN_TOWN = re.compile(r" ([A-Z]{2} \d{5}(-\d{4})?|(?!CT|NE|WY|LA|MT|PR|AL)[A-Z]{2})\Z")
TOWN = re.compile(r"(.*?)[, ]*(?:\b[A-Z]{2}\b)?[, ]*(?:(\d{5})(?:-\d{4})?)?(?:, USA?)?", re.DOTALL)
STREET_WORDS = COMMON_SUFFIXES | DIRECTIONALS.keys()
# With either set of columns, no other need be looked at.
ENOUGH = (("house", "full_name"), ("house", "pre_direction", "street", "street_type", "post_direction"))


class UncheckedPositions(Positions):
    """Leaves it to the map as a whole to say why it is in the wrong place."""

    def check(self, latitude: float, longitude: float) -> None:
        pass


class PointReader(MapReader):
    """Reads address points. Apartments and suites are dropped, and those that then repeat are kept once."""

    def read(self) -> AddressPoints:
        """Return the points. Raises Refused for a file that has none, or that waits on a question."""
        self.is_osm |= "addr:housenumber" in self.layout.headings
        if not self.is_osm and not any(all(name in self.layout for name in names) for names in ENOUGH):
            AddressColumns(self.table, self.preview, lambda text: False)
            self.layout = self.preview.layout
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
        listed, street, rest = _parts(row)
        numbers = [short(each.strip()) for each in re.split("[;,]", listed) if re.search("[1-9]", each)]
        if not (numbers and street):
            self.tally(row, "Left out, having no house number or no street")
            return
        position = self._positions.of(row, row["location"] or row["address"])
        if position is None:
            self.tally(row, "Left out, having no position")
            return
        city, zip_code = _city_and_zip(rest)
        city, zip_code = self.city_in(row, "city") or city, self.zip_in(row, "zip") or zip_code
        # A whole address may end in its city with no comma, but Avenida Cortez can be in Cortez.
        words = street.upper().removesuffix(f" {city.upper()}").split()
        if row["address"] and len(words) > 1 and words[-1] in STREET_WORDS:
            street = " ".join(street.split()[: len(words)])
        for number in numbers:
            yield AddressPoint(
                number=number, street=short(street), city=city, zip_code=zip_code, point=Point(*position)
            )


def _parts(row: Row) -> tuple[str, str, str]:
    """Return the row's house number, its street, and the town and ZIP code if those are in its whole address."""
    # Not as one number, since OpenStreetMap's 100,102 is two.
    number = row["house"] if "addr:housenumber" in row.layout.headings else house_number(row)
    street = row["full_name"] or (row["street"] and with_street_parts(row, row["street"].split())) or row["place"]
    if number and street and (row["full_name"] or not row["address"]):
        return number, street, ""
    whole, _ = address_in(row)
    if street and HOUSE_NUMBER.fullmatch(whole):
        return whole, street, ""
    if not (found := NUMBER_AND_STREET.fullmatch(short(whole))):
        return number, street, ""
    written, town = _street_and_town(found[2])
    return found[1], street if _is_whole(street, written) else written, town


@lru_cache(maxsize=10_000)
def _street_and_town(text: str) -> tuple[str, str]:
    """Return the street in what follows a house number, without any suite, and what comes after it."""
    street, *rest = (SUITE.sub("", f" {part.strip()}").strip() for part in text.split(","))
    # With no comma before the city, only a parser can tell where that starts.
    has_city = any(_city_and_zip(part)[0] for part in rest)
    address = parse_address(f"1 {text}") if not has_city and ENDS_IN_TOWN.search(text) else None
    if address and address.state:
        words = text.replace(",", " ").split()
        town_starts = len(words) - len(f"{address.city} {address.state} {address.zip_code}".split())
        return SUITE.sub("", " ".join(words[:town_starts])), " ".join(words[town_starts:])
    return street, ", ".join(filter(None, rest))


def _city_and_zip(town: str) -> tuple[str, str]:
    found = TOWN.fullmatch(town)
    return (found[1], found[2] or "") if found else ("", "")


def _is_whole(street: str, written: str) -> bool:
    """Return whether a street from its own columns is the one in the whole address, with no part of it missing."""
    own, words = street.upper().split(), written.upper().split()
    following = words[len(own) : len(own) + 1]
    return bool(own) and words[: len(own)] == own and not any(word in STREET_WORDS for word in following)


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
