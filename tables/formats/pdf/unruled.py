"""Finding the tables that a PDF sets out with white space alone.

A wide gap splits a line into phrases. `with_tables` gathers close lines of several phrases into a table, `find_columns`
lines the phrases up, and `Rows` decides which lines make up each row:

    Type          Units      Notes              ["Type", "Units", "Notes"]

    House fire    3E 1L      Add a medic if     ["House fire", "3E 1L", "Add a medic if occupied"]
                             occupied

    Car fire      1E         None               ["Car fire", "1E", "None"]

Here "occupied" joins the line above: the rows are spaced further apart than those two lines, and the word would not
have fitted after "if". With even spacing it would stay a row of its own, marked `may_continue`, and the user would be
asked. A line's pitch is its distance from the line above.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise

from tables.formats.documents.blocks import PROSE_WORDS, Block
from tables.formats.documents.columns import Columns, Phrase, cells_of, find_columns
from tables.formats.pdf.lines import Margins, TextLine
from tables.formats.styled import SOFT_HYPHEN, unwrapped
from tables.limits import MAX_COLUMNS
from tables.sheet import Marks, count_filled, marked, marks_of

# Lines further apart than this, in heights of their text, have a blank line between them.
PARAGRAPH_PITCH = 1.75
# The lines of one cell are no further apart than this, and rows are at least ROW_PADDING points further.
LINE_PITCH, ROW_PADDING = 1.45, 1.5
# Lines nearer than this overlap in height, as those of cells that are centred in one row do.
STAGGER = 0.8
# How many of a table's last lines are compared with what may continue it.
SAMPLE = 20
STARTS_NEXT = "It may be the start of the row below. If so, type its text into that row, and leave this one out."
CENTRED = "It may be several rows that share a merged cell. Type what belongs in it, or import the original file."
UNFINISHED = re.compile(r"([,&+/]|\w-|\b(and|or|of|with|the)|\([^)]*)\Z")


@dataclass
class UnruledTable:
    """The lines of text of one table, which may run over several pages."""

    lines: list[TextLine]

    def blocks(self, margins: Margins) -> Iterator[Block]:
        """Yield the table's rows. One with a blank cell is marked, since a merged cell would look the same."""
        columns = find_columns([line.phrases for line in self.lines])
        if not columns.is_aligned:
            tabbed = list(self._tabbed(len(columns.extents), margins))
            if columns.is_ragged or not any(marks_of(block.cells).fault for block in tabbed):
                yield from tabbed
                return
        rows = Rows(self.lines, columns)
        for group in rows.groups():
            for cells in rows.of(group):
                marks = marks_of(cells) if all(cells) else replace(marks_of(cells), may_be_merged=True)
                yield Block(marked(cells, marks), is_row=True, page=self.lines[group.start].page)

    def _tabbed(self, width: int, margins: Margins) -> Iterator[Block]:
        """Yield the rows of lines that were typed with tabs. A long one wraps at the page's margin, like a sentence."""
        rows: list[tuple[list[Phrase], int]] = []
        for above, line in pairwise([self.lines[0], *self.lines]):
            start = rows[-1][0] if rows else []
            first, *rest = line.phrases
            if start and len(start) + len(rest) == width and margins.is_full(above, line):
                start[-1:] = [start[-1]._replace(text=unwrapped(start[-1].text, first.text)), *rest]
            else:
                rows.append(([first, *rest], line.page))
        columns = find_columns([phrases for phrases, _ in rows])
        for (phrases, page), places in zip(rows, columns.places, strict=True):
            yield Block(cells_of(phrases, places, len(columns.extents)), is_row=True, page=page)


def pitch(above: TextLine, line: TextLine) -> float:
    """Return the distance between two lines, in points. It is infinite across pages."""
    return line.box.bottom - above.box.bottom if line.page == above.page else float("inf")


def is_close(above: TextLine, line: TextLine) -> bool:
    """Return whether two lines are on one page with no blank line between them."""
    return pitch(above, line) <= PARAGRAPH_PITCH * min(line.height, above.height)


def with_tables(lines: list[TextLine]) -> list[TextLine | UnruledTable]:
    """Return the lines, with those that stand in columns gathered into tables."""
    result: list[TextLine | UnruledTable] = []
    done = 0
    for run in [*_runs(lines), range(len(lines), len(lines))]:
        run_lines = lines[run.start : run.stop]
        last = result[-1] if result else None
        while isinstance(last, UnruledTable) and done < run.start and _is_lone_cell(last.lines, lines[done]):
            last.lines.append(lines[done])
            done += 1
        before = lines[done : run.start]
        if run_lines and isinstance(last, UnruledTable) and _continues(last.lines, before, run_lines):
            last.lines += [*before, *run_lines]
        else:
            result += [*before, UnruledTable(run_lines)] if run_lines else before
        done = run.stop
    return result


def _is_lone_cell(table: list[TextLine], line: TextLine) -> bool:
    """Return whether a line is a row with one cell filled: it is narrow, and spaced as the rows are."""
    recent = table[-SAMPLE:]
    gap = pitch(recent[-1], line)
    alike = sum(abs(pitch(*pair) - gap) < 0.5 for pair in pairwise(recent))
    is_narrow = _is_narrow(line, max(recent, key=lambda row: len(row.phrases))) and not line.text.endswith((".", ":"))
    return alike >= max(len(recent) // 3, 1) and is_narrow and abs(line.height - recent[-1].height) < 0.1


def _runs(lines: list[TextLine]) -> Iterator[range]:
    """Yield each run of close lines that have several phrases, or one that stays within a column."""
    index = done = 0
    while index < len(lines):
        if not (_is_split(lines[index]) or _is_staggered(lines[index : index + 2])):
            index += 1
            continue
        start = index
        model = lines[index]
        while (
            start > done and is_close(lines[start - 1], lines[start]) and _is_in_later_column(lines[start - 1], model)
        ):
            start -= 1
        index += 1
        while index < len(lines) and is_close(lines[index - 1], lines[index]):
            if _is_split(lines[index]):
                model = max(lines[index], model, key=lambda line: len(line.phrases))
            elif not (_is_narrow(lines[index], model) or _is_between_rows(lines, index)):
                break
            index += 1
        yield range(start, index)
        done = index


def _is_split(line: TextLine) -> bool:
    return 1 < len(line.phrases) <= MAX_COLUMNS


def _is_staggered(lines: list[TextLine]) -> bool:
    """Return whether the lines overlap in height, as cells do that are centred in one row."""
    return len(lines) > 1 and all(pitch(above, line) < STAGGER * line.height for above, line in pairwise(lines))


def _is_between_rows(lines: list[TextLine], index: int) -> bool:
    """Return whether a short line with one phrase stands between two lines that have several."""
    line, after = lines[index], lines[index + 1 : index + 2]
    is_short = len(line.phrases) == 1 and len(line.words) < PROSE_WORDS and not line.text.endswith((".", ":"))
    return (
        is_short and _is_split(lines[index - 1]) and any(_is_split(below) and is_close(line, below) for below in after)
    )


def _is_narrow(line: TextLine, model: TextLine) -> bool:
    """Return whether a line is one phrase that does not run from the model line's first column into its second."""
    starts = [phrase.left for phrase in model.phrases[1:]]
    return len(line.phrases) == 1 and not any(
        line.box.left < x - line.height and x < line.box.right for x in starts[:1]
    )


def _is_in_later_column(line: TextLine, model: TextLine) -> bool:
    return len(line.phrases) == 1 and line.box.left > model.phrases[0].right and line.height <= model.height * 1.05


def _continues(table: list[TextLine], before: list[TextLine], run: list[TextLine]) -> bool:
    """Return whether a run of lines continues the table. `before` are the lines between the two."""
    sample = [*table[:SAMPLE], *table[SAMPLE:][-SAMPLE:]]
    width, run_width = (max(len(line.phrases) for line in lines) for lines in (sample, run))
    if run_width > width and len(table) > 3:
        return False
    if before:
        widest = max(sample, key=lambda line: len(line.phrases))
        if not all(_is_narrow(line, widest) for line in before) or not _may_be_wrapped_cell(table, before, run):
            return False
    elif width == run_width:
        return True
    return find_columns([line.phrases for line in (*sample, *before, *run)]).is_aligned


def _may_be_wrapped_cell(table: list[TextLine], lines: list[TextLine], run: list[TextLine]) -> bool:
    """Return whether lines between two runs may be part of a wrapped cell, and not the next table's title."""
    if run[0].text == table[0].text or not all(is_close(*pair) for pair in pairwise(lines)):
        return False
    # A row that is split by a page break goes on under the repeated headings.
    on_page = [line.text for line in table[-SAMPLE:] if line.page == lines[0].page]
    if on_page == [line.text for line in table[: len(on_page)]] and lines[0].page != table[0].page:
        return True
    # Text that stands at the bottom of its row has the first lines of a wrapped cell above it.
    return pitch(lines[-1], run[0]) <= LINE_PITCH * run[0].height


class Rows:
    """Joins the lines of an unruled table into rows, and marks those that it cannot be sure of."""

    def __init__(self, lines: list[TextLine], columns: Columns) -> None:
        self._lines = lines
        self._columns = columns
        self._cells = [
            cells_of(line.phrases, places, len(columns.extents))
            for line, places in zip(lines, columns.places, strict=True)
        ]
        self._is_flush_left = [
            all(line.phrases[n].left < left + 1 for line in lines if len(line.phrases) == len(columns.extents))
            for n, (left, _) in enumerate(columns.extents)
        ]
        pitches = [(pitch(above, line), line.height) for above, line in pairwise(lines)]
        least = min((gap for gap, height in pitches if STAGGER * height < gap <= LINE_PITCH * height), default=0)
        # For each line but the first, whether it is further from the one above than a cell's own lines are.
        self._is_apart = [gap > max(least + ROW_PADDING, STAGGER * height) for gap, height in pitches]
        wide_gaps = sum(
            is_apart and gap < float("inf") for is_apart, (gap, _) in zip(self._is_apart, pitches, strict=True)
        )
        full_line_pitches = (
            pitch(*pair) for pair in pairwise(lines) if min(len(line.phrases) for line in pair) == len(columns.extents)
        )
        self._row_pitch = min(full_line_pitches, default=float("inf"))
        # Whether the table puts extra space between its rows, so that the spacing shows where they start.
        self._is_padded = wide_gaps > 0 and wide_gaps >= len(pitches) / 6

    def groups(self) -> Iterator[range]:
        """Yield the lines of each row as the spacing shows them, or all the lines at once if it is even."""
        starts = [n for n, is_apart in enumerate(self._is_apart, 1) if is_apart and self._is_padded]
        return (range(start, stop) for start, stop in pairwise([0, *starts, len(self._lines)]))

    def of(self, group: range) -> Iterator[list[str]]:
        """Yield the rows of a group of lines: a single row if its cells only wrap, and otherwise one for each line."""
        if len(group) > 1 and self._is_padded and self._is_one_row(group) and not self._may_be_merged(group):
            yield self._joined(group)
            return
        starts = [n for n in group[1:] if not _is_staggered(self._lines[n - 1 : n + 1])]
        for start, stop in pairwise([group.start, *starts, group.stop]):
            if None in self._columns.places[start:stop]:
                yield from self._cells[start:stop]
            elif self._may_be_merged(range(start, stop)):
                yield marked(self._joined(range(start, stop)), Marks(fault=CENTRED))
            elif stop > start + 1:
                yield self._joined(range(start, stop))
            elif group.start < start < group.stop - 1 and self._may_start_next(start):
                yield marked(self._cells[start], Marks(fault=STARTS_NEXT))
            elif start > group.start and self._may_continue(start):
                yield marked(self._cells[start], Marks(may_continue=True))
            else:
                yield self._cells[start]

    def _stacks(self, group: range) -> list[list[int]]:
        """Return, for each column, the lines of the group that have text in it."""
        return [[n for n in group if self._cells[n][column]] for column in range(len(self._columns.extents))]

    def _may_be_merged(self, group: range) -> bool:
        """Return whether a cell stands between two lines that may be rows, and not one row's wrapped text."""
        stacks = self._stacks(group)
        pairs = [(upper, lower, column) for column, stack in enumerate(stacks) for upper, lower in pairwise(stack)]
        return _is_staggered(self._lines[group.start : group.stop]) and any(
            not self._wraps(upper, lower, column)
            or pitch(self._lines[upper], self._lines[lower]) > self._row_pitch - 0.5
            for upper, lower, column in pairs
        )

    def _may_start_next(self, number: int) -> bool:
        """Return whether a line with few cells runs on into the line below, and does not follow from the one above."""

        def wraps_into(lower: int) -> bool:
            return all(
                self._cells[lower - 1][n] and self._cells[lower][n] and self._wraps(lower - 1, lower, n) for n in filled
            )

        filled = self._columns.places[number] or []
        is_partial = len(filled) < count_filled(self._cells[number + 1])
        return is_partial and wraps_into(number + 1) and not wraps_into(number)

    def _is_one_row(self, group: range) -> bool:
        """Return whether every cell's lines wrap into each other, and some cell has fewer lines than the group."""
        if any(self._columns.places[number] is None for number in group):
            return False
        stacks = self._stacks(group)
        wraps = all(self._wraps(*pair, column) for column, stack in enumerate(stacks) for pair in pairwise(stack))
        return wraps and any(0 < len(stack) < len(group) for stack in stacks)

    def _may_continue(self, number: int) -> bool:
        """Return whether a line may be the rest of the row above it."""
        above = self._cells[number - 1]
        filled = self._columns.places[number] or []
        is_partial = len(filled) < count_filled(above)
        # A line in the first column alone may be a title, or the text after the table, which runs wider.
        if filled == [0] and self._cells[number][0][0].islower():
            return True
        if filled == [0] and self._lines[number].box.right > self._columns.extents[0][1] + self._lines[number].height:
            return False
        if (filled != [0] and len(filled) == 1) or (self._is_padded and is_partial):
            return True
        if not all(above[column] and self._wraps(number - 1, number, column) for column in filled):
            return False
        cells = self._cells[number]
        is_unfinished = any(
            UNFINISHED.search(above[n]) or cells[n][0].islower() != above[n][0].islower() for n in filled
        )
        return is_partial or is_unfinished or self._is_padded

    def _wraps(self, upper: int, lower: int, column: int) -> bool:
        """Return whether the lower text's first word would not have fitted after the upper text."""
        extents, places = self._columns
        if places[upper] is None or places[lower] is None:
            return False
        above, below = (self._lines[n].phrases[(places[n] or []).index(column)] for n in (upper, lower))
        left, right = extents[column]
        # Text may run up to the next column, but where that starts is known only if it is set flush left.
        if column + 1 < len(extents) and self._is_flush_left[column + 1]:
            right = max(right, extents[column + 1][0] - 1.5 * self._lines[upper].height)
        return (
            below.text.startswith(SOFT_HYPHEN)
            or above.right - above.left + self._lines[lower].room_needed(below.left) > right - left - 2
        )

    def _joined(self, group: range) -> list[str]:
        columns = zip(*self._cells[group.start : group.stop], strict=True)
        return [reduce(unwrapped, filter(None, column), "").strip() for column in columns]
