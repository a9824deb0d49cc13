"""XLSX, read a row at a time from its XML.

openpyxl is not used: when it streams, it drops merged cells and hidden rows, and makes up every missing cell.
"""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import NamedTuple
from xml.etree.ElementTree import Element

from common.errors import Refused
from tables.formats.merges import MergedCell, SparseRow, laid_out
from tables.formats.packages import DAMAGED_WORKBOOK, related_parts
from tables.formats.safe_xml import CHUNK, elements, parse_member, refusing_damage
from tables.formats.spreadsheets.numbers import BUILT_IN_DATES, EPOCH_1900, EPOCH_1904, number_text
from tables.formats.styled import STROKE, styled
from tables.limits import MAX_COLUMNS, MAX_MERGES
from tables.sheet import NOT_AVAILABLE, UNSAVED, Sheet

YES = ("1", "true")
MERGE = re.compile(rb"""mergeCell\s[^<>]*?ref\s*=\s*["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)["']""")
MAY_HIDE = (
    re.compile(rb"""hidden\s*=\s*["'][1t]"""),
    re.compile(rb"""ht=["']0(\.0*)?["']"""),
    re.compile(rb"strike[ />]"),
)


class Style(NamedTuple):
    number_format: str = ""
    is_struck: bool = False


@dataclass
class Outline:
    """What must be known of a sheet before its rows are read."""

    merges: list[MergedCell] = field(default_factory=list)
    may_hide: bool = False
    length: int = 0


def read_xlsx(archive: zipfile.ZipFile, part: str) -> list[Sheet]:
    """Return the sheets of the workbook whose main XML file is `part`. Their rows are read only when asked for."""
    with refusing_damage(DAMAGED_WORKBOOK):
        return Workbook(archive, part).sheets()


class Workbook:
    """An open XLSX file, with the styles and shared strings that its sheets refer to."""

    def __init__(self, archive: zipfile.ZipFile, part: str) -> None:
        self._archive = archive
        self._book = parse_member(archive, part)
        self._parts = related_parts(archive, part)
        self._is_1904 = any(setting.get("date1904") in YES for setting in self._book.findall("workbookPr"))
        self._epoch = EPOCH_1904 if self._is_1904 else EPOCH_1900
        # A program that cannot calculate saves 0 for each formula, and asks the spreadsheet to work them out.
        self._is_uncalculated = any(setting.get("fullCalcOnLoad") in YES for setting in self._book.findall("calcPr"))
        self._styles = _styles(parse_member(archive, self._parts.get("styles", "")))
        # For each shared string with styles of its own, how it reads in a cell that is struck through.
        self._in_struck_cell: dict[int, str] = {}
        self._strings = list(self._shared_strings())

    def sheets(self) -> list[Sheet]:
        has_struck = any(style.is_struck for style in self._styles.values())
        has_struck = has_struck or any(STROKE in text for text in self._strings)
        sheets = []
        for entry in self._book.iterfind("sheets/sheet"):
            part = self._parts[entry.attrib["id"]]
            outline = self._outline(part)
            sheets.append(
                Sheet(
                    name=entry.get("name", ""),
                    lines=partial(self._lines, part, outline.merges),
                    length=outline.length,
                    is_hidden=entry.get("state", "visible") != "visible",
                    hidden_columns=self._hidden_columns(part),
                    needs_review=has_struck or outline.may_hide,
                    is_1904=self._is_1904,
                )
            )
        return sheets

    def _shared_strings(self) -> Iterator[str]:
        if "sharedStrings" not in self._parts:
            return
        with self._archive.open(self._parts["sharedStrings"]) as file:
            for number, item in enumerate(element for element in elements(file) if element.tag == "si"):
                if item.find("r") is not None:
                    self._in_struck_cell[number] = _rich_text(item, is_cell_struck=True)
                yield _rich_text(item, is_cell_struck=False)
                item.clear()

    def _outline(self, part: str) -> Outline:
        """Return a sheet's merged cells and rough length, and whether it may hide anything.

        Merged cells are listed after the rows, so the bytes are searched for them first. That is far quicker than
        parsing twice.
        """
        outline = Outline()
        rest = b""
        with self._archive.open(part) as file:
            while chunk := file.read(CHUNK):
                if b"\0" in chunk:
                    raise Refused(DAMAGED_WORKBOOK)
                tags, _, rest = (rest[-CHUNK:] + chunk).rpartition(b">")
                tags += b">"
                outline.length += tags.count(b"row>")
                outline.may_hide = outline.may_hide or any(pattern.search(tags) for pattern in MAY_HIDE)
                outline.merges += [
                    MergedCell(int(top) - 1, _column(left.decode()), int(bottom) - 1, _column(right.decode()))
                    for left, top, right, bottom in MERGE.findall(tags)
                ]
                if len(outline.merges) > MAX_MERGES:
                    raise Refused(f"A sheet has more than {MAX_MERGES:,} merged cells. Import it in parts.")
        return outline

    def _hidden_columns(self, part: str) -> frozenset[int]:
        hidden: set[int] = set()
        with self._archive.open(part) as file:
            for element in elements(file):
                if element.tag == "row":
                    break
                if element.tag == "col" and _is_hidden(element, "width"):
                    first, last = int(element.attrib["min"]), int(element.attrib["max"])
                    hidden.update(range(max(first - 1, 0), min(last, MAX_COLUMNS)))
        return frozenset(hidden)

    def _lines(self, part: str, merges: list[MergedCell]) -> Iterator[list[str]]:
        with refusing_damage(DAMAGED_WORKBOOK):
            yield from laid_out(self._rows(part), merges)

    def _rows(self, part: str) -> Iterator[SparseRow]:
        number = 0
        with self._archive.open(part) as file:
            for row in elements(file):
                if row.tag != "row":
                    continue
                number = int(row.get("r") or number + 1)
                cells = {}
                column = -1
                for cell in row:
                    reference = cell.get("r")
                    column = _column(reference.rstrip("0123456789")) if reference else column + 1
                    text = self._text(cell) if len(cell) else ""
                    if text.strip():
                        cells[column] = text
                yield SparseRow(number - 1, cells, _is_hidden(row, "ht"))
                row.clear()

    def _text(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext("v")
        number_format, is_struck = self._styles.get(cell.get("s", "0")) or Style()
        if (inline := cell.find("is")) is not None:
            return _rich_text(inline, is_cell_struck=is_struck)
        if cell.find("f") is not None:
            # Only a formula that gives text can have given nothing.
            is_missing = value is None or (not value and kind != "str")
            if is_missing or (self._is_uncalculated and value in ("0", "")):
                kind, value = "e", UNSAVED
            elif value == "#N/A":
                value = NOT_AVAILABLE
        if not value:
            return ""
        match kind:
            case "s" if is_struck and int(value) in self._in_struck_cell:
                return self._in_struck_cell[int(value)]
            case "s":
                value = self._strings[int(value)]
            case "n":
                value = value if len(value) > 15 and value.isdecimal() else self._number(value, number_format)
            case "b":
                value = "true" if value in YES else "false"
        return styled(value, is_struck=True) if is_struck else value

    def _number(self, value: str, number_format: str) -> str:
        return number_text(float(value), number_format, self._epoch)


def _styles(root: Element) -> dict[str, Style]:
    """Return each cell style by its number."""
    formats = {str(number): "yyyy" for number in BUILT_IN_DATES}
    formats |= {entry.attrib["numFmtId"]: entry.get("formatCode", "") for entry in root.iterfind("numFmts/numFmt")}
    struck = {str(number) for number, font in enumerate(root.iterfind("fonts/font")) if _is_struck(font)}
    return {
        str(number): Style(formats.get(style.get("numFmtId", ""), ""), style.get("fontId") in struck)
        for number, style in enumerate(root.iterfind("cellXfs/xf"))
    }


def _rich_text(item: Element, *, is_cell_struck: bool) -> str:
    """Return a string's text. A run with no font of its own has the cell's."""
    parts = [styled(_unescaped(item), is_struck=is_cell_struck)]
    for run in item.findall("r"):
        font = run.find("rPr")
        is_struck = is_cell_struck if font is None else _is_struck(font)
        is_raised = run.find("rPr/vertAlign[@val='superscript']") is not None
        parts.append(styled(_unescaped(run), is_struck=is_struck, is_raised=is_raised))
    return "".join(parts)


def _unescaped(element: Element) -> str:
    text = element.findtext("t") or ""
    return re.sub("_x(00[0-9A-Fa-f]{2})_", lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _is_struck(font: Element) -> bool:
    return any(strike.get("val", "1") in YES for strike in font.findall("strike"))


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in YES or float(element.get(size) or 1) == 0


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    """Return the index of a column from its letters: A is 0, and AA is 26."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))) - 1
