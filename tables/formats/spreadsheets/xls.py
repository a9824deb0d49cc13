"""Excel 97 to 2003 workbooks."""

import io
import struct
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import xlrd

from common.errors import Refused
from tables.formats.merges import MergedCell, SparseRow, laid_out
from tables.formats.packages import DAMAGED_WORKBOOK, HAS_PASSWORD
from tables.formats.safe_xml import refusing_damage
from tables.formats.spreadsheets.numbers import BUILT_IN_DATES, EPOCH_1900, EPOCH_1904, number_text
from tables.formats.styled import styled
from tables.sheet import NOT_AVAILABLE, UNSAVED, Sheet

FORMULA_RECORD = 0x0006
EMPTY_RESULT = b"\x03\0\0\0\0\0\xff\xff"
SUPERSCRIPT = 1


def read_xls(stream: bytes) -> list[Sheet]:
    """Return the sheets of a workbook's stream, which `workbook_stream` takes out of the file."""
    try:
        book = xlrd.open_workbook(file_contents=stream, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except MemoryError:
        raise
    # xlrd raises whatever its parser trips over.
    except Exception as error:
        raise Refused(HAS_PASSWORD if "encrypted" in str(error) else DAMAGED_WORKBOOK) from error
    # A program that cannot calculate saves empty text for every formula.
    empty_text = UNSAVED if set(_formula_results(stream)) == {EMPTY_RESULT} else ""
    return [
        Sheet(
            name=sheet.name,
            lines=partial(_lines, sheet, empty_text),
            length=sheet.nrows,
            is_hidden=bool(sheet.visibility),
            hidden_columns=frozenset(index for index, info in sheet.colinfo_map.items() if info.hidden),
            needs_review=True,
            is_1904=bool(book.datemode),
        )
        for sheet in book.sheets()
    ]


def _formula_results(stream: bytes) -> Iterator[bytes]:
    """Yield the saved result of each formula, from the raw records. xlrd does not say which cells are formulas."""
    start = 0
    while start + 4 <= len(stream):
        record, length = struct.unpack_from("<HH", stream, start)
        if record == FORMULA_RECORD:
            yield stream[start + 10 : start + 18]
        start += 4 + length


def _lines(sheet: Any, empty_text: str) -> Iterator[list[str]]:
    merges = [MergedCell(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
    with refusing_damage(DAMAGED_WORKBOOK):
        yield from laid_out((_row(sheet, index, empty_text) for index in range(sheet.nrows)), merges)


def _row(sheet: Any, row: int, empty_text: str) -> SparseRow:
    cells = {
        column: _text(sheet, row, column) or empty_text
        for column, kind in enumerate(sheet.row_types(row))
        if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
    }
    info = sheet.rowinfo_map.get(row)
    filled = {column: text for column, text in cells.items() if text.strip()}
    return SparseRow(row, filled, is_hidden=bool(info and info.hidden))


def _text(sheet: Any, row: int, column: int) -> str:
    book = sheet.book
    cell = sheet.cell(row, column)
    style = book.xf_list[cell.xf_index]
    match cell.ctype:
        case xlrd.XL_CELL_TEXT:
            text = cell.value
        case xlrd.XL_CELL_BOOLEAN:
            text = "true" if cell.value else "false"
        case xlrd.XL_CELL_ERROR:
            text = xlrd.error_text_from_code[cell.value].replace("#N/A", NOT_AVAILABLE)
        case _:
            number_format = "yyyy" if style.format_key in BUILT_IN_DATES else _format(book, style.format_key)
            text = number_text(float(cell.value), number_format, EPOCH_1904 if book.datemode else EPOCH_1900)
    # Where each font starts.
    runs = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ()), (len(text), 0)]
    return "".join(_in_font(text[start:end], book.font_list[font]) for (start, font), (end, _) in pairwise(runs))


def _format(book: Any, key: int) -> str:
    return (book.format_map[key].format_str or "") if key in book.format_map else ""


def _in_font(text: str, font: Any) -> str:
    return styled(text, is_struck=bool(font.struck_out), is_raised=font.escapement == SUPERSCRIPT)
