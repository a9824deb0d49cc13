"""A box card as it is printed: its call type and box in a block of labels, above a grid of alarm levels."""

from collections.abc import Callable, Sequence
from itertools import pairwise

HEADINGS = {"call_type": "Box alarm type", "code": "Box alarm #", "zone": "Location or area"}
Lines = Sequence[Sequence[str]]


class BoxFormReader:
    """Turns printed box cards into a table. `field_of` returns the field that a heading stands for."""

    def __init__(self, field_of: Callable[[str], str]) -> None:
        self._field_of = field_of

    def as_table(self, lines: Lines) -> list[list[str]] | None:
        """Return the grids as one table, with each block's values on its rows.

        Return None if there is no grid, or if a grid's block names neither a call type nor a code.
        """
        grids = [index for index, cells in enumerate(lines) if self._is_grid(cells)]
        if not grids:
            return None
        starts = [0, *(self._block_start(lines, above + 1, grid) for above, grid in pairwise(grids))]
        columns = list({cell: None for grid in grids for cell in lines[grid] if cell})
        table = [[" ".join(filter(None, cells))] for cells in lines[: grids[0]]]
        table.append([*HEADINGS.values(), *columns])
        values: dict[str, str] = {}
        for start, grid, stop in zip(starts, grids, [*starts[1:], len(lines)], strict=True):
            # A grid with no block of its own is the rest of the last, on another page.
            values = self._values(lines[start:grid]) or values
            if "call_type" not in values and "code" not in values:
                return None
            if grid != grids[0]:
                table += [[] for _ in range(start, grid + 1)]
            for cells in lines[grid + 1 : stop]:
                by_heading = dict(zip(lines[grid], cells, strict=False))
                row = [
                    *(values.get(name, "") for name in HEADINGS),
                    *(by_heading.get(column, "") for column in columns),
                ]
                # A cell with no heading stays on the row, beyond the headings, where it is refused.
                stray = [cell for index, cell in enumerate(cells) if cell and not any(lines[grid][index : index + 1])]
                table.append([*row, *stray] if any(cells) else [])
        return table

    def _is_grid(self, cells: Sequence[str]) -> bool:
        """Return whether the line is a grid's headings: the alarm level, and then columns of units."""
        filled = list(filter(None, cells))
        if len(filled) < 2 or len(set(filled)) < len(filled) or self._field_of(filled[0]) != "level":
            return False
        fields = set(map(self._field_of, filled))
        return bool(fields & {"resource", "assignment"}) and not fields & HEADINGS.keys()

    def _block_start(self, lines: Lines, start: int, grid: int) -> int:
        """Return the line, from `start` on, where the block of labels above a grid begins, or else the grid's own."""

        def is_labels(cells: Sequence[str]) -> bool:
            first = next(filter(None, cells), "")
            # "Box" starts a row of the grid, and "Box #" a block.
            return ":" in first or (self._label(first) != "" and first.lower() != "box")

        return next((index for index in range(start, grid) if is_labels(lines[index])), grid)

    def _values(self, block: Lines) -> dict[str, str]:
        """Return each label's value, which is after its colon, to its right or below it."""
        values: dict[str, str] = {}
        for cells, below in pairwise([*(list(map(self._with_colon, cells)) for cells in block), []]):
            filled = list(filter(None, cells))
            is_across = not any(map(self._is_label, filled[1::2])) and all(map(self._is_label, filled[::2]))
            for index, cell in enumerate(cells):
                if not (name := self._label(cell)):
                    continue
                right = next(filter(None, cells[index + 1 :]), "")
                under = "".join(below[index : index + 1])
                beside = right if is_across and (not under or self._is_label(under) or len(filled) == 2) else under
                value = cell.partition(":")[2].strip() or ("" if self._is_label(beside) else beside)
                if value:
                    values.setdefault(name, " ".join(value.split()))
        return values

    def _with_colon(self, cell: str) -> str:
        """Return "Box #: 100" for a cell whose first line is the label and whose second is the value."""
        first, _, rest = cell.partition("\n")
        is_pair = rest.strip() and ":" not in first and self._label(first) and not self._label(cell)
        return f"{first}: {rest}" if is_pair else cell

    def _label(self, cell: str) -> str:
        """Return the field in HEADINGS that the cell is a label for, or ""."""
        name = self._field_of(cell.partition(":")[0]) if cell else ""
        return name if name in HEADINGS else ""

    def _is_label(self, cell: str) -> bool:
        return cell.endswith(":") or bool(self._label(cell)) or self._field_of(cell) in ("ignored", "department")
