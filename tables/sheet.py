"""What every reader returns: a sheet of lines of text, and the formatting that changes what a line means."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

# The heading under which a map's shapes appear, as WKT in degrees.
GEOMETRY = "Geometry"
# The name of the choice that reads every part of a document or map together.
WHOLE = "all"
# What stands in a cell for a formula that has no saved value, and for one that gave #N/A.
UNSAVED = "#UNSAVED!"
NOT_AVAILABLE = "#N/A!"


@dataclass(frozen=True, kw_only=True)
class Marks:
    """What a workbook or document shows about a line beyond its text. Columns are counted from 0."""

    is_hidden: bool = False
    # The first and last column of each cell that is merged across columns. Its text is in the first only.
    spans: Mapping[int, int] = field(default_factory=dict)
    # The columns of cells that are merged with the one above. They repeat its text.
    from_above: frozenset[int] = frozenset()
    # It may be the rest of the row above, wrapped onto another line.
    may_continue: bool = False
    # It has blank cells, and nothing shows whether they are blank or merged with a neighbour.
    may_be_merged: bool = False
    # Why it cannot be trusted as a row.
    fault: str = ""
    # The text of a line that is passed over, and why. Such a line has no cells.
    skipped: tuple[str, str] | None = None


UNMARKED = Marks()


class MarkedLine(list[str]):
    """A line's cells together with its marks. Code that ignores marks can treat it as a list."""

    def __init__(self, cells: Iterable[str], marks: Marks) -> None:
        super().__init__(cells)
        self.marks = marks


def marked(cells: list[str], marks: Marks) -> list[str]:
    """Return the cells with these marks attached. Unmarked cells stay a plain list, which is faster."""
    return cells if marks is UNMARKED else MarkedLine(cells, marks)


def marks_of(cells: list[str]) -> Marks:
    return cells.marks if isinstance(cells, MarkedLine) else UNMARKED


def padded(cells: list[str], width: int) -> list[str]:
    """Return a copy of the line, with its marks, and with blank cells added until it has at least `width`."""
    return marked([*cells, *[""] * (width - len(cells))], marks_of(cells))


def count_filled(cells: Iterable[str]) -> int:
    return sum(map(bool, cells))


def skipped_line(cells: Iterable[str], why: str) -> list[str]:
    """Return a line with no cells, which the preview lists as skipped."""
    text = " ".join(filter(None, cells))
    return MarkedLine((), Marks(skipped=(text, why))) if text.strip() else []


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """A worksheet, a map, one part of a document, or one way to split a text file into cells."""

    name: str = ""
    # Yields every line from the top, blank ones too, so that row numbers match a spreadsheet's. It can be called again.
    lines: Callable[[], Iterator[list[str]]]
    # About how many there are, for showing progress.
    length: int = 0
    # A map's first line names its fields, and its rows are counted from the first feature.
    is_map: bool = False
    # It is from OpenStreetMap's own file, and its headings are tags.
    is_osm: bool = False
    # For a reading of text, what its lines were split at.
    separator: str = ""
    # For a part of a document or map: how the question of which to read describes it.
    label: str = ""
    # It is the only part worth reading, so it is read unless the user chooses another.
    is_default: bool = False
    # Of the readings that share its name, it is the one to show if none has known headings.
    is_fallback: bool = False
    is_hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    # False if no line is hidden, struck through or wrapped, which saves a pass over the lines.
    needs_review: bool = False
    # Its dates count days from 1904, as those of older Mac workbooks do.
    is_1904: bool = False
    # Headings that the reader added, which are read only if the user gives them a field.
    optional: tuple[str, ...] = ()
