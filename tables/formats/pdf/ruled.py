"""Finding the tables that a PDF draws with lines.

Lines that cross one another make a grid, and each word goes to the cell that holds its centre. Where the line between
two cells is missing, they are one merged cell:

    +-------+--------+--------+
    | Type  | Alarm  | Units  |       ["Type", "Alarm", "Units"]
    +-------+--------+--------+
    | House | First  | 3E 1L  |       ["House", "First", "3E 1L"]
    |       +--------+--------+
    |       | Second | 2E     |       ["House", "Second", "2E"], with column 0 marked as from above
    +-------+--------+--------+

A band is the strip between two horizontal lines. It is usually one row. If it may hold several, each line of text
becomes a row, and the user is asked whether to join them.
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise, product

import shapely

from common.errors import Refused
from tables.formats.merges import MergedCell, SparseRow, laid_out
from tables.formats.pdf.lines import TextLine, Word, lines_of
from tables.formats.pdf.pages import Box
from tables.formats.styled import unwrapped
from tables.sheet import Marks, count_filled, marked, marks_of, padded

# Lines this near each other, in points, are one line or meet.
TOLERANCE = 2.5
# A page with more is a map or a drawing.
MAX_RULES = 600
MAX_CELLS = 20_000
USUAL_PADDING = 6.0

# A horizontal line as its y, left and right, or a vertical one as its x, top and bottom.
Stroke = tuple[float, float, float]


@dataclass
class RuledTable:
    box: Box
    page: int
    rows: list[list[str]]

    @cached_property
    def text(self) -> str:
        return " ".join(" ".join(filter(None, row)) for row in self.rows)


def ruled_tables(words: list[Word], rules: list[Box], page: int) -> tuple[list[RuledTable], list[Word]]:
    """Return the page's ruled tables, and the words that are in none of them."""
    tables = []
    for grid in sorted(_grids(rules, page), key=lambda grid: grid.box.width * grid.box.height):
        inside = [word for word in words if grid.box.holds(word.box)]
        if inside and len(grid.xs) > 2 and len(grid.ys) > 1:
            tables.append(RuledTable(grid.box, page, grid.rows(inside, page)))
            words = [word for word in words if not grid.box.holds(word.box)]
    return tables, words


class Grid:
    """A set of lines that cross one another. `xs` and `ys` are the edges of its columns and bands."""

    def __init__(self, rules: list[Box]) -> None:
        self.box = reduce(Box.around, rules)
        self._horizontal = _by_position(_horizontal_strokes(rules))
        self._vertical = _by_position(_vertical_strokes(rules))
        self.xs = _edges(sorted(self._vertical), self.box.left, self.box.right)
        self.ys = _edges(sorted(self._horizontal), self.box.top, self.box.bottom)

    def rows(self, words: list[Word], page: int) -> list[list[str]]:
        """Return the rows of text that these words make in the grid."""
        cell_at = self._cells()
        for cell, inside in self._words_by_cell(words, cell_at).items():
            if cell.right > cell.left and self._stands_in_columns(lines_of(inside, page)):
                for band, column in product(range(cell.top, cell.bottom + 1), range(cell.left, cell.right + 1)):
                    cell_at[band, column] = cell._replace(left=column, right=column)
        held = self._words_by_cell(words, cell_at)
        lines = {cell: lines_of(contents, page) for cell, contents in held.items()}
        padding = min(USUAL_PADDING, *(line.box.left - self.xs[cell.left] for cell in lines for line in lines[cell]))
        sparse = [SparseRow(index, {}) for index in range(len(self.ys) - 1)]
        for cell, contents in lines.items():
            width = self.xs[cell.right + 1] - self.xs[cell.left] - 2 * padding
            sparse[cell.top].cells[cell.left] = _cell_text(contents, width)
        merged = [cell for cell in set(cell_at.values()) if not cell.is_single]
        rows: list[list[str]] = []
        for index, row in enumerate(laid_out(sparse, merged)):
            band_lines = {cell.left: lines[cell] for cell in lines if cell.top == cell.bottom == index}
            if self._may_be_several(row, band_lines):
                rows += self._line_by_line(band_lines, page)
            else:
                rows.append(padded(row, len(self.xs) - 1))
        return rows

    def _column_at(self, x: float) -> int:
        return bisect_right(self.xs[1:-1], x)

    def _words_by_cell(
        self, words: list[Word], cell_at: dict[tuple[int, int], MergedCell]
    ) -> dict[MergedCell, list[Word]]:
        """Return the words in each cell that has any."""
        held: dict[MergedCell, list[Word]] = {}
        for word in words:
            row = bisect_right(self.ys[1:-1], word.box.y)
            held.setdefault(cell_at[row, self._column_at(word.box.x)], []).append(word)
        return held

    def _stands_in_columns(self, lines: list[TextLine]) -> bool:
        """Return whether text keeps to the columns with no lines to part it, as when every other row is ruled."""
        spans = [
            [(self._column_at(phrase.left), self._column_at(phrase.right)) for phrase in line.phrases] for line in lines
        ]
        is_within = all(first == last for line in spans for first, last in line)
        return is_within and any(len(set(line)) > 1 for line in spans)

    def _may_be_several(self, row: list[str], lines: dict[int, list[TextLine]]) -> bool:
        """Return whether a band may hold several rows, as in a table with vertical lines but none between its rows."""
        line_counts = [len(cell_lines) for cell_lines in lines.values()]
        if marks_of(row).spans or len(lines) != count_filled(row) or sum(count > 1 for count in line_counts) < 2:
            return False
        first = min(lines)
        return "\n" in row[first] or (len(self.ys) <= 3 and min(line_counts) > 1)

    def _line_by_line(self, lines: dict[int, list[TextLine]], page: int) -> Iterator[list[str]]:
        """Yield a row for each line of text in a band. All but the first are marked as perhaps wrapped."""
        words = [word for cell_lines in lines.values() for line in cell_lines for word in line.words]
        for number, line in enumerate(lines_of(words, page)):
            cells = [
                " ".join(word.text for word in line.words if left <= word.box.x < right)
                for left, right in pairwise(self.xs)
            ]
            yield marked(cells, Marks(may_continue=number > 0))

    def _cells(self) -> dict[tuple[int, int], MergedCell]:
        """Return the cell that covers each row and column."""
        found: dict[tuple[int, int], MergedCell] = {}
        height, width = len(self.ys) - 1, len(self.xs) - 1
        for top, left in product(range(height), range(width)):
            if (top, left) in found:
                continue
            x, y = (self.xs[left] + self.xs[left + 1]) / 2, (self.ys[top] + self.ys[top + 1]) / 2
            bottom, right = top, left
            while (
                right + 1 < width
                and (top, right + 1) not in found
                and not _is_drawn(self._vertical[self.xs[right + 1]], y)
            ):
                right += 1
            while bottom + 1 < height and not _is_drawn(self._horizontal[self.ys[bottom + 1]], x):
                bottom += 1
            found |= dict.fromkeys(
                product(range(top, bottom + 1), range(left, right + 1)), MergedCell(top, left, bottom, right)
            )
        return found


def _cell_text(lines: list[TextLine], width: float) -> str:
    """Return a cell's text. A line break is kept only where the next word would have fitted on the line."""
    text = lines[0].text
    for above, line in pairwise(lines):
        is_wrapped = above.box.width + line.room_needed(line.box.left) > width - 1
        text = unwrapped(text, line.text) if is_wrapped else f"{text}\n{line.text}"
    return text


def _grids(rules: list[Box], page: int) -> Iterator[Grid]:
    """Yield each set of lines that cross one another."""
    horizontal = [Box(start, y, end, y) for y, start, end in _joined(_horizontal_strokes(rules))]
    vertical = [Box(x, start, x, end) for x, start, end in _joined(_vertical_strokes(rules))]
    if not (horizontal and vertical) or len(horizontal) + len(vertical) > MAX_RULES:
        return
    tree = shapely.STRtree([shapely.LineString([rule[:2], rule[2:]]) for rule in horizontal])
    # Each grid so far: the indexes of its horizontal lines, and its vertical lines.
    groups: list[tuple[set[int], list[Box]]] = []
    for rule in vertical:
        reach = shapely.box(rule.x - TOLERANCE, rule.top - TOLERANCE, rule.x + TOLERANCE, rule.bottom + TOLERANCE)
        crossed = set(tree.query(reach).tolist())
        verticals = [rule]
        for group in [group for group in groups if group[0] & crossed]:
            groups.remove(group)
            crossed |= group[0]
            verticals += group[1]
        if crossed:
            groups.append((crossed, verticals))
    for crossed, verticals in groups:
        if len(crossed) * len(verticals) > MAX_CELLS:
            raise Refused(f"Page {page} has a grid of more than {MAX_CELLS:,} cells. Import it as a workbook.")
        yield Grid([*verticals, *(horizontal[index] for index in crossed)])


def _horizontal_strokes(rules: list[Box]) -> list[Stroke]:
    return [(rule.y, rule.left, rule.right) for rule in rules if not rule.height]


def _vertical_strokes(rules: list[Box]) -> list[Stroke]:
    return [(rule.x, rule.top, rule.bottom) for rule in rules if rule.height]


def _joined(strokes: list[Stroke]) -> list[Stroke]:
    """Return the strokes, with those that run on from each other made one, and the very short ones dropped."""
    snapped: list[Stroke] = []
    for position, start, end in sorted(strokes):
        is_same = snapped and position - snapped[-1][0] <= TOLERANCE
        snapped.append((snapped[-1][0] if is_same else position, start, end))
    joined: list[Stroke] = []
    for position, start, end in sorted(snapped):
        if joined and joined[-1][0] == position and start <= joined[-1][2] + TOLERANCE:
            joined[-1] = position, joined[-1][1], max(end, joined[-1][2])
        else:
            joined.append((position, start, end))
    return [(position, start, end) for position, start, end in joined if end - start > 2 * TOLERANCE]


def _by_position(strokes: list[Stroke]) -> dict[float, list[tuple[float, float]]]:
    found: dict[float, list[tuple[float, float]]] = {}
    for position, start, end in strokes:
        found.setdefault(position, []).append((start, end))
    return found


def _edges(positions: list[float], first: float, last: float) -> list[float]:
    """Return the lines' positions, and the table's own edges where it has no border."""
    before = [first] if positions[0] - first > 2 * TOLERANCE else []
    after = [last] if last - positions[-1] > 2 * TOLERANCE else []
    return [*before, *positions, *after]


def _is_drawn(strokes: list[tuple[float, float]], at: float) -> bool:
    return any(start <= at <= end for start, end in strokes)
