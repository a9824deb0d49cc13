"""The columns of a table that has no lines, worked out from where its text stands."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from tables.sheet import Marks, marked

MISALIGNED = "Its text does not line up with the table's columns. Type what belongs in each, or leave it out."


class Phrase(NamedTuple):
    """A run of words with no wide gap in it. Its edges are in points in a PDF, and in characters in typed text."""

    left: float
    right: float
    text: str


# The left and right edges of a column.
Extent = tuple[float, float]


class Columns(NamedTuple):
    """Where a table's columns lie, and which one each phrase belongs to."""

    extents: list[Extent]
    # For each line, the column of each of its phrases. None where that cannot be told.
    places: list[list[int] | None]

    @property
    def is_aligned(self) -> bool:
        return not self.is_ragged and None not in self.places

    @property
    def is_ragged(self) -> bool:
        """Return whether the columns overlap, as they do when tabs reach different stops."""
        return any(before[1] >= after[0] for before, after in pairwise(self.extents))


def find_columns(lines: Sequence[Sequence[Phrase]]) -> Columns:
    """Return the columns of lines of phrases.

    The lines with the most phrases set the columns. A shorter line's phrases go in the columns that they overlap:

        Unit   Station   Crew       columns 0, 1, 2
        E1     1         4          columns 0, 1, 2
        B1               2          columns 0, 2
    """
    count = max(map(len, lines))
    full = [line for line in lines if len(line) == count]
    extents = [
        (min(phrase.left for phrase in column), max(phrase.right for phrase in column))
        for column in zip(*full, strict=True)
    ]
    by_order = Columns(
        extents, [[*range(count)] if len(line) == count else _columns_under(line, extents) for line in lines]
    )
    if by_order.is_aligned:
        return by_order
    # No line may fill every column. Then the white space that runs down the table divides them.
    between_gaps = _merged(sorted((phrase.left, phrase.right) for line in lines for phrase in line))
    by_gaps = Columns(between_gaps, [_columns_under(line, between_gaps) for line in lines])
    if by_gaps.is_aligned:
        return by_gaps
    # Otherwise only a tab at the start of a line shows which of its cells is blank.
    start = max(line[0].left for line in full)
    known = [None] * len(lines) if by_order.is_ragged else by_order.places
    return Columns(
        extents, [places or _in_order(line, count, start) for line, places in zip(lines, known, strict=True)]
    )


def cells_of(line: Sequence[Phrase], places: list[int] | None, count: int) -> list[str]:
    """Return a line's cells. One that cannot be placed is given in order, and marked as faulty."""
    cells = [""] * count
    for phrase, column in zip(line, places or range(len(line)), strict=True):
        cells[column] = phrase.text
    return cells if places else marked(cells, Marks(fault=MISALIGNED))


def _columns_under(line: Sequence[Phrase], extents: list[Extent]) -> list[int] | None:
    """Return the column of each phrase. None unless each overlaps exactly one column, and has it to itself."""
    columns = []
    for phrase in line:
        touched = [
            column for column, (left, right) in enumerate(extents) if phrase.left < right and left < phrase.right
        ]
        if len(touched) != 1 or touched[0] in columns:
            return None
        columns += touched
    return columns


def _in_order(line: Sequence[Phrase], count: int, start: float) -> list[int] | None:
    """Return the columns of a line that is full, or that is indented and lacks only its first cell. Otherwise None."""
    if len(line) == count or (len(line) == count - 1 and line[0].left > start + 1):
        return [*range(count - len(line), count)]
    return None


def _merged(extents: list[Extent]) -> list[Extent]:
    """Return sorted extents, with those that overlap joined into one."""
    merged = extents[:1]
    for left, right in extents[1:]:
        if left <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(right, merged[-1][1])
        else:
            merged.append((left, right))
    return merged
