"""Tables that are drawn with lines. Where a line is missing between two cells, they are merged."""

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
from tables.sheet import Marks, marked, marks_of

# Lines this near each other, in points, are one line or meet.
TOLERANCE = 2.5
# A page with more is a map or a drawing.
MAX_RULES = 600
MAX_CELLS = 20_000
USUAL_PADDING = 6.0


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
    def __init__(self, rules: list[Box]) -> None:
        self.box = reduce(Box.around, rules)
        self._level = _by_position([(rule.y, rule.left, rule.right) for rule in rules if not rule.height])
        self._upright = _by_position([(rule.x, rule.top, rule.bottom) for rule in rules if rule.height])
        self.xs = _edges(sorted(self._upright), self.box.left, self.box.right)
        self.ys = _edges(sorted(self._level), self.box.top, self.box.bottom)

    def rows(self, words: list[Word], page: int) -> list[list[str]]:
        cell_at = self._cells()
        for cell, inside in self._held(words, cell_at).items():
            if cell.right > cell.left and self._stands_in_columns(lines_of(inside, page)):
                for band, column in product(range(cell.top, cell.bottom + 1), range(cell.left, cell.right + 1)):
                    cell_at[band, column] = cell._replace(left=column, right=column)
        held = self._held(words, cell_at)
        lines = {cell: lines_of(own, page) for cell, own in held.items()}
        padding = min(USUAL_PADDING, *(each.box.left - self.xs[cell.left] for cell in lines for each in lines[cell]))
        sparse = [SparseRow(place, {}) for place in range(len(self.ys) - 1)]
        for cell, own in lines.items():
            width = self.xs[cell.right + 1] - self.xs[cell.left] - 2 * padding
            sparse[cell.top].cells[cell.left] = _cell_text(own, width)
        merged = [cell for cell in set(cell_at.values()) if (cell.top, cell.left) != (cell.bottom, cell.right)]
        rows: list[list[str]] = []
        for place, row in enumerate(laid_out(sparse, merged)):
            own_lines = {cell.left: lines[cell] for cell in lines if cell.top == cell.bottom == place}
            if self._may_be_several(row, own_lines):
                rows += self._line_by_line(own_lines, page)
            else:
                rows.append(marked([*row, *[""] * (len(self.xs) - 1 - len(row))], marks_of(row)))
        return rows

    def _column_at(self, x: float) -> int:
        return bisect_right(self.xs[1:-1], x)

    def _held(self, words: list[Word], cell_at: dict[tuple[int, int], MergedCell]) -> dict[MergedCell, list[Word]]:
        held: dict[MergedCell, list[Word]] = {}
        for word in words:
            row = bisect_right(self.ys[1:-1], word.box.y)
            held.setdefault(cell_at[row, self._column_at(word.box.x)], []).append(word)
        return held

    def _stands_in_columns(self, lines: list[TextLine]) -> bool:
        """Return whether text keeps to the columns with no lines to part it, as when every other row is ruled."""
        places = [
            [(self._column_at(each.left), self._column_at(each.right)) for each in line.phrases] for line in lines
        ]
        is_within = all(first == last for line in places for first, last in line)
        return is_within and any(len(set(line)) > 1 for line in places)

    def _may_be_several(self, row: list[str], lines: dict[int, list[TextLine]]) -> bool:
        """Return whether a band may hold several rows, as in a table with upright lines but none between its rows."""
        if (
            marks_of(row).spans
            or len(lines) != sum(map(bool, row))
            or sum(len(each) > 1 for each in lines.values()) < 2
        ):
            return False
        first = min(lines)
        return "\n" in row[first] or (len(self.ys) <= 3 and min(len(each) for each in lines.values()) > 1)

    def _line_by_line(self, lines: dict[int, list[TextLine]], page: int) -> Iterator[list[str]]:
        words = [word for own in lines.values() for line in own for word in line.words]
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
                and not _is_drawn(self._upright[self.xs[right + 1]], y)
            ):
                right += 1
            while bottom + 1 < height and not _is_drawn(self._level[self.ys[bottom + 1]], x):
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
    level = [
        Box(start, y, end, y) for y, start, end in _joined([(r.y, r.left, r.right) for r in rules if not r.height])
    ]
    upright = [Box(x, start, x, end) for x, start, end in _joined([(r.x, r.top, r.bottom) for r in rules if r.height])]
    if not (level and upright) or len(level) + len(upright) > MAX_RULES:
        return
    tree = shapely.STRtree([shapely.LineString([rule[:2], rule[2:]]) for rule in level])
    groups: list[tuple[set[int], list[Box]]] = []
    for rule in upright:
        reach = shapely.box(rule.x - TOLERANCE, rule.top - TOLERANCE, rule.x + TOLERANCE, rule.bottom + TOLERANCE)
        crossed, uprights = set(tree.query(reach).tolist()), [rule]
        for group in [group for group in groups if group[0] & crossed]:
            groups.remove(group)
            crossed |= group[0]
            uprights += group[1]
        if crossed:
            groups.append((crossed, uprights))
    for crossed, uprights in groups:
        if len(crossed) * len(uprights) > MAX_CELLS:
            raise Refused(f"Page {page} has a grid of more than {MAX_CELLS:,} cells. Import it as a workbook.")
        yield Grid([*uprights, *(level[place] for place in crossed)])


def _joined(strokes: list[tuple[float, float, float]]) -> list[tuple[float, float, float]]:
    """Return strokes, each a position, start and end, with those that run on from each other made one."""
    snapped: list[tuple[float, float, float]] = []
    for position, start, end in sorted(strokes):
        is_same = snapped and position - snapped[-1][0] <= TOLERANCE
        snapped.append((snapped[-1][0] if is_same else position, start, end))
    joined: list[tuple[float, float, float]] = []
    for position, start, end in sorted(snapped):
        if joined and joined[-1][0] == position and start <= joined[-1][2] + TOLERANCE:
            joined[-1] = position, joined[-1][1], max(end, joined[-1][2])
        else:
            joined.append((position, start, end))
    return [(position, start, end) for position, start, end in joined if end - start > 2 * TOLERANCE]


def _by_position(strokes: list[tuple[float, float, float]]) -> dict[float, list[tuple[float, float]]]:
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
