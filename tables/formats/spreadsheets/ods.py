"""OpenDocument spreadsheets. A row or cell may stand for thousands of its like, so blank ones are never spelled out."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
from xml.etree.ElementTree import Element

from common.errors import Refused
from tables.formats.merges import MergedCell, SparseRow, laid_out
from tables.formats.safe_xml import elements, parse_member, plain_attributes, refusing_damage
from tables.formats.spreadsheets.numbers import DAY, number_text
from tables.formats.styled import styled
from tables.limits import MAX_COLUMNS, MAX_MERGES, MAX_ODS_CELLS
from tables.sheet import NOT_AVAILABLE, UNSAVED, Sheet

DAMAGED = "The workbook is damaged. Open it in a spreadsheet and save it again."
DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
SPACING = {"tab": "\t", "line-break": "\n", "s": " "}


@dataclass
class PartialSheet:
    """A sheet as far as it has been read."""

    rows: list[SparseRow] = field(default_factory=list)
    merges: list[MergedCell] = field(default_factory=list)
    column_styles: list[str] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)
    height: int = 0


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    with refusing_damage(DAMAGED):
        return list(Workbook(archive).sheets())


class Workbook:
    """An open ODS file. Its sheets are read whole, in one pass."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        # Each style's properties, with those that it inherits.
        self._styles: dict[str, dict[str, str]] = {}
        self._cells_read = 0
        for style in parse_member(archive, "styles.xml").iterfind("styles/style"):
            self._add_style(style)

    def sheets(self) -> Iterator[Sheet]:
        grid = PartialSheet()
        is_1904 = False
        with self._archive.open("content.xml") as file:
            for element in elements(file):
                match element.tag:
                    case "style":
                        self._add_style(element)
                    case "null-date":
                        is_1904 = plain_attributes(element).get("date-value", "").startswith("1904")
                    case "table-column":
                        _add_column(grid, plain_attributes(element))
                    case "table-row":
                        self._add_row(grid, element)
                        element.clear()
                    case "table":
                        yield self._sheet(grid, plain_attributes(element), is_1904)
                        grid = PartialSheet()

    def _sheet(self, grid: PartialSheet, table: dict[str, str], is_1904: bool) -> Sheet:
        return Sheet(
            name=table.get("name", ""),
            lines=partial(laid_out, grid.rows, grid.merges),
            length=len(grid.rows),
            is_hidden=self._styles.get(table.get("style-name", ""), {}).get("display") == "false",
            hidden_columns=frozenset(grid.hidden_columns),
            needs_review=True,
            is_1904=is_1904,
        )

    def _add_style(self, style: Element) -> None:
        attributes = plain_attributes(style)
        properties = dict(self._styles.get(attributes.get("parent-style-name", ""), {}))
        for group in style:
            properties |= plain_attributes(group)
        self._styles[attributes.get("name", "")] = properties

    def _add_row(self, grid: PartialSheet, row: Element) -> None:
        row_attributes = plain_attributes(row)
        cells = {}
        left = 0
        for cell in row:
            attributes = plain_attributes(cell)
            repeats = int(attributes.get("number-columns-repeated", 1))
            down = int(attributes.get("number-rows-spanned", 1))
            across = int(attributes.get("number-columns-spanned", 1))
            if down > 1 or across > 1:
                grid.merges.append(MergedCell(grid.height, left, grid.height + down - 1, left + across - 1))
            if len(cell) or "formula" in attributes or "value-type" in attributes:
                # One cell past the limit is enough to have the row refused.
                for column in range(left, left + min(repeats, MAX_COLUMNS + 1)):
                    column_style = next(iter(grid.column_styles[column:]), "")
                    inherited = row_attributes.get("default-cell-style-name") or column_style
                    text = self._text(cell, attributes, attributes.get("style-name", inherited))
                    if text.strip():
                        cells[column] = text
            left += repeats
        repeats = int(row_attributes.get("number-rows-repeated", 1))
        self._cells_read += len(cells) * max(repeats, 1)
        if self._cells_read > MAX_ODS_CELLS or len(grid.merges) > MAX_MERGES:
            raise Refused(f"An ODS file may have {MAX_ODS_CELLS:,} cells, {MAX_MERGES:,} merged. Save it as CSV.")
        if cells:
            is_hidden = row_attributes.get("visibility", "visible") != "visible"
            grid.rows += [SparseRow(grid.height + repeat, cells, is_hidden) for repeat in range(repeats)]
        grid.height += repeats

    def _text(self, cell: Element, attributes: dict[str, str], style: str) -> str:
        properties = self._styles.get(style, {})
        paragraphs = cell.findall("p")
        shown = "\n".join("".join(paragraph.itertext()) for paragraph in paragraphs)
        if "formula" in attributes and not paragraphs and not any(name.endswith("value") for name in attributes):
            value = UNSAVED
        elif "formula" in attributes and shown == "#N/A":
            value = NOT_AVAILABLE
        else:
            value = "" if shown.startswith(("#", "Err:")) else _value(attributes, shown)
        if not value:
            return "\n".join(self._rich_text(paragraph, properties) for paragraph in paragraphs)
        return _in_style(value, properties)

    def _rich_text(self, element: Element, inherited: dict[str, str]) -> str:
        if element.tag in SPACING:
            return SPACING[element.tag]
        properties = inherited | self._styles.get(plain_attributes(element).get("style-name", ""), {})
        parts = [_in_style(element.text or "", properties)]
        for child in element:
            parts += [self._rich_text(child, properties), _in_style(child.tail or "", properties)]
        return "".join(parts)


def _add_column(grid: PartialSheet, column: dict[str, str]) -> None:
    first = len(grid.column_styles)
    repeats = min(int(column.get("number-columns-repeated", 1)), MAX_COLUMNS - first)
    grid.column_styles += [column.get("default-cell-style-name", "")] * repeats
    if column.get("visibility", "visible") != "visible":
        grid.hidden_columns.update(range(first, first + repeats))


def _value(cell: dict[str, str], shown: str) -> str:
    """Return the value of a cell that is not text, whatever the locale that it is shown in. Blank for text."""
    if "date-value" in cell:
        moment = datetime.fromisoformat(cell["date-value"]) + timedelta(milliseconds=500)
        return moment.replace(microsecond=0).isoformat(" ")
    if found := DURATION.fullmatch(cell.get("time-value", "")):
        return number_text((int(found[1]) * 3600 + int(found[2]) * 60 + float(found[3])) / DAY, "h")
    if "value" not in cell or cell.get("value-type") == "string":
        return cell.get("boolean-value", "")
    number = number_text(float(cell["value"]))
    # 007, E7 or 7 Engines.
    is_labelled = re.fullmatch(rf"[A-Za-z -]*0*{re.escape(number)}[A-Za-z ]*", shown) and number.isdecimal()
    return shown if is_labelled else number


def _in_style(text: str, properties: dict[str, str]) -> str:
    is_struck = properties.get("text-line-through-type", properties.get("text-line-through-style", "none")) != "none"
    is_raised = bool(re.match("super|[1-9]", properties.get("text-position", "")))
    return styled(text, is_struck=is_struck, is_raised=is_raised)
