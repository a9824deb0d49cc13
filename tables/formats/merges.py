"""Rows of cells laid out as a sheet or a page shows them, with merged cells filled in."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from common.errors import Refused
from tables.limits import MAX_COLUMNS, MAX_SHEET_ROWS, check_size
from tables.sheet import MarkedLine, Marks


class MergedCell(NamedTuple):
    """The first and last row and column of a merged cell, counted from 0."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def is_single(self) -> bool:
        return self.top == self.bottom and self.left == self.right


class SparseRow(NamedTuple):
    """A row as a reader finds it, before blank and merged cells are filled in."""

    # The row's index, from 0.
    place: int
    # The text of each cell that is not blank, by column from 0.
    cells: dict[int, str]
    is_hidden: bool = False


def laid_out(rows: Iterable[SparseRow], merges: Iterable[MergedCell]) -> Iterator[list[str]]:
    """Yield every line from the top. A merged cell's text is repeated down its rows, but not across its columns.

    A row with no text of its own is blank, even beside a merged cell.
    """
    waiting = sorted((merge for merge in merges if merge.left < MAX_COLUMNS), reverse=True)
    # The merged cells that are open, with their text, by first column.
    active: dict[int, tuple[MergedCell, str]] = {}
    next_row = 0
    size = 0
    for row in rows:
        if not row.cells:
            continue
        _check(row, next_row)
        # A small file can put one long text in every cell.
        size += sum(map(len, row.cells.values()))
        check_size(size, what="The sheet's text")
        for _ in range(row.place - next_row):
            yield []
        next_row = row.place + 1
        while waiting and waiting[-1].top <= row.place:
            merge = waiting.pop()
            merged_text = row.cells.get(merge.left, "") if merge.top == row.place else ""
            active[merge.left] = (merge, merged_text)
        if active:
            active = {left: (merge, text) for left, (merge, text) in active.items() if merge.bottom >= row.place}
        yield _line(row, list(active.values())) if active or row.is_hidden else _dense(row.cells)


def _check(row: SparseRow, next_row: int) -> None:
    if row.place >= MAX_SHEET_ROWS:
        raise Refused(f"It has a row numbered {row.place + 1:,}, past the end of any sheet. Save the workbook again.")
    if row.place < next_row:
        raise Refused(f"Row {row.place + 1:,} is out of order. Open the workbook and save it again.")
    if max(row.cells) >= MAX_COLUMNS:
        raise Refused(f"The table has more than {MAX_COLUMNS} columns. Row {row.place + 1:,} has text beyond them.")


def _line(row: SparseRow, merged: list[tuple[MergedCell, str]]) -> list[str]:
    cells = dict(row.cells)
    spans = {}
    from_above = set()
    for merge, text in merged:
        # Some programs keep the text that a merged cell covers.
        for column in [column for column in cells if merge.left <= column <= merge.right]:
            del cells[column]
        if not text:
            continue
        cells[merge.left] = text
        if merge.right > merge.left:
            spans[merge.left] = min(merge.right, MAX_COLUMNS - 1)
        if merge.top < row.place:
            from_above.add(merge.left)
    if cells.keys() <= from_above:
        return []
    return MarkedLine(_dense(cells), Marks(is_hidden=row.is_hidden, spans=spans, from_above=frozenset(from_above)))


def _dense(cells: dict[int, str]) -> list[str]:
    return [cells.get(column, "") for column in range(max(cells) + 1)]
