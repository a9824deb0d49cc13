"""XLSX, read a row at a time so that a large or sparse sheet costs little memory."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from departments.errors import Refused
from departments.tables.sheet import Sheet


def read_workbook(content: bytes) -> list[Sheet]:
    from openpyxl import load_workbook

    with _readable():
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        return [Sheet(name=sheet.title, lines=partial(_lines, sheet), length=sheet.max_row or 0) for sheet in shown]


def _lines(sheet: Any) -> Iterator[list[str]]:
    # The size that a sheet declares is often wrong, and rows beyond it would be dropped.
    sheet.reset_dimensions()
    rows = sheet.iter_rows()
    while True:
        with _readable():
            if (row := next(rows, None)) is None:
                return
            cells = [_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _text(cell: Any) -> str:
    match value := cell.value:
        case None:
            return ""
        case datetime():
            # A spreadsheet holds a time as a fraction of a day, which falls just short of some seconds.
            return (value + timedelta(milliseconds=500)).replace(microsecond=0).isoformat(" ")
        case bool():
            return str(value).lower()
        case int() | float() if value == int(value):
            zeros = re.fullmatch("0+", cell.number_format or "")
            return str(int(value)).zfill(len(zeros[0]) if zeros else 0)
    return str(value).replace("_x000D_", "")


@contextmanager
def _readable() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    # openpyxl has no error of its own: a damaged file raises whatever its parser trips over.
    except Exception as error:
        raise Refused("The workbook is damaged. Open it in a spreadsheet and save it again as XLSX.") from error
