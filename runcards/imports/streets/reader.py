"""What the readers of streets and of address points share."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

from common.errors import Refused
from departments.jobs import ReportProgress, ignore_progress
from importing.preview import Preview
from runcards.drawn_streets import OSM_CREDIT
from runcards.engine.streets.stored import MapData
from runcards.imports.streets.surroundings import Surroundings
from tables.choices import Unanswered
from tables.table import Row, Table

# If this many rows are refused before any is read, the fault is the file's.
MAX_REFUSED_AT_FIRST = 200
MAX_TEXT_LENGTH = 200
NO_CITY = re.compile(r"uninc.*|county|none|unknown|\d+", re.IGNORECASE)

Data = TypeVar("Data", bound=MapData)


class MapReader:
    """Reads a table into map data, with no database. Rows that are left out are counted, and not listed."""

    def __init__(
        self, table: Table, preview: Preview, surroundings: Surroundings, progress: ReportProgress = ignore_progress
    ) -> None:
        # Half, since a table may have a blank line after each row. Its rows are counted as they are read.
        table.form.maps.check_count(table.length // 2)
        self.table = table
        self.preview = preview
        self.surroundings = surroundings
        self.progress = progress
        self.layout = table.layout
        self.is_osm = table.is_osm
        self.read_count = 0
        self._refused_count = 0
        # By remark: how many rows it is true of, and the first of them.
        self._tallies: Counter[str] = Counter()
        self._first_rows: dict[str, int] = {}

    def rows(self, step: str) -> Iterator[Row]:
        """Yield the table's readable rows in `layout`, and report progress."""
        is_relaid = self.layout != self.table.layout
        for row in self.table.rows(self.preview.pass_over):
            self.progress(step, row.number, self.table.length)
            try:
                row.check()
            except Refused as refusal:
                self.refuse(row, refusal)
            else:
                yield replace(row, layout=self.layout) if is_relaid and row.layout == self.table.layout else row

    @contextmanager
    def reading(self, row: Row) -> Iterator[None]:
        try:
            yield
        except Refused as refusal:
            self.refuse(row, refusal)

    def refuse(self, row: Row, refusal: Refused) -> None:
        """Refuse a row. A question that is open, or a fault in every row so far, stops the whole file."""
        self._refused_count += 1
        if isinstance(refusal, Unanswered):
            raise refusal
        if self._refused_count > MAX_REFUSED_AT_FIRST and not self.read_count:
            raise Refused(f"None of the first {MAX_REFUSED_AT_FIRST} rows can be read. {refusal.message}")
        self.preview.refuse(row, refusal)

    def tally(self, row: Row, remark: str) -> None:
        """Count a row toward one remark about all such rows."""
        self._tallies[remark] += 1
        self._first_rows.setdefault(remark, row.number)

    def finished(self, data: Data) -> Data:
        """Make the remarks that were tallied, and return the data with any credit that it needs."""
        for remark, count in self._tallies.items():
            first = self._first_rows[remark]
            rows = f"row {first}" if count == 1 else f"{count:,} rows, from row {first}"
            self.preview.remark(f"{remark}: {rows}.")
        if not self.is_osm:
            return data
        self.preview.remark(
            f"OpenStreetMap's licence (ODbL) requires the credit “{OSM_CREDIT}”. Runcards shows it on its maps. "
            "Keep it on any that you publish."
        )
        return type(data)(data.columns, [*data.texts, OSM_CREDIT])

    def note_credit(self, row: Row) -> None:
        if not self.is_osm and "openstreetmap" in row["credit"].lower():
            self.is_osm = True

    def city_in(self, row: Row, field: str) -> str:
        """Return the first city that the field's columns name. "Unincorporated" and code numbers name none."""
        if field not in row.layout:
            return ""
        return next((short(" ".join(text.split())) for _, text in row.each(field) if not NO_CITY.fullmatch(text)), "")

    def zip_in(self, row: Row, field: str) -> str:
        """Return a ZIP code as five digits, even one saved as a number. Other postal codes stay as written."""
        text = row[field].removesuffix(".0")
        if not text.strip("0"):
            return ""
        if self.surroundings.is_in_usa and (found := re.fullmatch(r"([0-9]{3,5})(-?[0-9]{4})?", text)):
            return found[1].zfill(5)
        return short(text)


def short(text: str) -> str:
    """Return the text, or refuse one that is too long to be a name."""
    if len(text) > MAX_TEXT_LENGTH:
        raise Refused(f"“{text[:40]}…” is over {MAX_TEXT_LENGTH} characters, too long for a name.")
    return text
