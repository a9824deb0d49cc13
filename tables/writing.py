"""Tables for other programs. Text stays text: nothing that a user typed can become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

Cells = Sequence[str | int | float | None]
CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
FORMULA = re.compile(r"\s*[-+=@＝＋－＠]|[\t\r]")
NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
MAX_XLSX_CELL_LENGTH = 32_767


def csv_lines(rows: Iterable[Cells]) -> Iterator[bytes]:
    """Yield a byte-order mark, without which Excel misreads UTF-8, and then each row as a line of CSV."""
    yield "\ufeff".encode()
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    for row in rows:
        writer.writerow(f"'{cell}" if isinstance(cell, str) and FORMULA.match(cell) else cell for cell in row)
        yield buffer.getvalue().encode()
        buffer.seek(0)
        buffer.truncate()


def as_csv(rows: Iterable[Cells]) -> bytes:
    return b"".join(csv_lines(rows))


def as_xlsx(sheets: Mapping[str, Iterable[Cells]]) -> bytes:
    """Return a workbook with these sheets, by title. The first row of each is its headings."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    bold = Font(bold=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        lines = list(rows)
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip(*lines[:200], strict=False), 1):
            widest = max(len(str(value or "")) for value in column)
            sheet.column_dimensions[get_column_letter(number)].width = min(widest + 3, 60)
        for number, row in enumerate(lines):
            sheet.append([_cell(sheet, value, None if number else bold) for value in row])
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _cell(sheet: Any, value: Any, font: Any) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if not isinstance(value, str):
        return value
    text = NOT_IN_XML.sub(" ", value)
    cell = WriteOnlyCell(sheet, text if len(text) <= MAX_XLSX_CELL_LENGTH else "(Too long for a cell. See the CSV.)")
    cell.data_type = "s"
    if FORMULA.match(text):
        # Otherwise editing the cell would turn it into a formula.
        cell.quotePrefix = True
    if font:
        cell.font = font
    return cell
