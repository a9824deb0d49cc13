"""The columns of a table that has no lines, worked out from where its text stands."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from tables.sheet import Marks, marked

MISALIGNED = "Its text does not line up with the table's columns. Type what belongs in each, or leave it out."


class Phrase(NamedTuple):
    left: float
    right: float
    text: str


Extent = tuple[float, float]


class Columns(NamedTuple):
    extents: list[Extent]
    # For each line, the column of each of its phrases. None where that cannot be told.
    places: list[list[int] | None]

    @property
    def is_aligned(self) -> bool:
        return not self.is_ragged and None not in self.places

    @property
    def is_ragged(self) -> bool:
        """Whether the columns overlap, as they do when tabs reach different stops."""
        return any(before[1] >= after[0] for before, after in pairwise(self.extents))


def find_columns(lines: Sequence[Sequence[Phrase]]) -> Columns:
    """Return the columns of lines of phrases. A line with a phrase for every column is read in order."""
    count = max(map(len, lines))
    full = [line for line in lines if len(line) == count]
    extents = [
        (min(each.left for each in column), max(each.right for each in column)) for column in zip(*full, strict=True)
    ]
    by_order = Columns(extents, [[*range(count)] if len(line) == count else _places(line, extents) for line in lines])
    if by_order.is_aligned:
        return by_order
    # No line may fill every column. Then the white space that runs down the table divides them.
    between_gaps = _merged(sorted((phrase.left, phrase.right) for line in lines for phrase in line))
    by_gaps = Columns(between_gaps, [_places(line, between_gaps) for line in lines])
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
    for phrase, place in zip(line, places or range(len(line)), strict=True):
        cells[place] = phrase.text
    return cells if places else marked(cells, Marks(fault=MISALIGNED))


def _places(line: Sequence[Phrase], extents: list[Extent]) -> list[int] | None:
    places = []
    for phrase in line:
        touched = [place for place, (left, right) in enumerate(extents) if phrase.left < right and left < phrase.right]
        if len(touched) != 1 or touched[0] in places:
            return None
        places += touched
    return places


def _in_order(line: Sequence[Phrase], count: int, start: float) -> list[int] | None:
    if len(line) == count or (len(line) == count - 1 and line[0].left > start + 1):
        return [*range(count - len(line), count)]
    return None


def _merged(extents: list[Extent]) -> list[Extent]:
    merged = extents[:1]
    for left, right in extents[1:]:
        if left <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(right, merged[-1][1])
        else:
            merged.append((left, right))
    return merged
