"""Finding the table in a file: its sheet, its separator and its row of headings."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from common.errors import Refused
from tables.choices import Questions, match_key
from tables.headings import headings_at
from tables.layouts import Layout, TableSpec
from tables.limits import MAX_COLUMNS
from tables.review import reviewed
from tables.sheet import WHOLE, Sheet, count_filled, marked, marks_of

LINES_SEARCHED = 300
UNSEEN = re.compile("[\0-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")
# How a spreadsheet is told that a cell is text: ="007", or an apostrophe before a sign.
AS_TEXT = re.compile(r"""="([^"]*)"\Z|'([-+=@\d].*)""", re.DOTALL)


@dataclass(frozen=True)
class TableStart:
    """A possible start of the table: a sheet, the line after which its rows begin, and what its columns hold."""

    sheet: Sheet
    layout: Layout
    # How many lines come before its first row.
    after: int
    # How well the line serves as headings. Higher is better, and each part outranks the next: 2 if every needed column
    # is there (1 for a table with no headings), the headings recognised, the cells filled, and minus its line number.
    fit: tuple[int, ...]
    # The list or printed form that `sheet` was made from, if the file held no plain table.
    source: Sheet | None = None


def clean_lines(sheet: Sheet) -> Iterator[list[str]]:
    """Yield the sheet's lines with each cell trimmed and cleared of invisible characters. Marks are kept."""
    for cells in sheet.lines():
        if len(cells) > MAX_COLUMNS and any(cells[MAX_COLUMNS:]):
            raise Refused(f"The table has more than {MAX_COLUMNS} columns.")
        clean = [
            cell.strip() if cell.isascii() and cell.isprintable() and not cell.startswith(("=", "'")) else _clean(cell)
            for cell in cells[:MAX_COLUMNS]
        ]
        yield marked(clean, marks_of(cells))


def find_start(sheets: list[Sheet], form: TableSpec, chosen: Mapping[str, str], questions: Questions) -> TableStart:
    """Return where the table starts, asking the user which sheet to read and what to do with anything hidden."""
    starts = _starts(sheets, form, chosen)
    start = starts[_chosen_name(starts, form, questions)]
    source = start.source or start.sheet
    if (sheet := reviewed(source, questions)) is not source:
        start = _starts([sheet], form, chosen)[sheet.name]
    if start.source:
        # Its rows no longer stand for lines, so a doubtful line cannot be refused by itself.
        for number, line in enumerate(start.source.lines(), 1):
            if marks_of(line).fault:
                raise Refused(
                    f"Line {number}, “{' '.join(line)[:60]}”, cannot be read for certain. Import the original."
                )
    return start


def _starts(sheets: list[Sheet], form: TableSpec, chosen: Mapping[str, str]) -> dict[str, TableStart]:
    """Return the best reading of each sheet that is not empty, by name."""
    readings: dict[str, list[TableStart]] = {}
    faults = []
    for sheet in sheets:
        lines: list[list[str]] = []
        try:
            lines.extend(islice(clean_lines(sheet), 1 if sheet.is_map else LINES_SEARCHED))
        except Refused as fault:
            # The wrong separator can make sound quotes look unpaired. The right one meets the fault again later.
            faults.append(fault)
        if start := _best_start(sheet, lines, form, dict.fromkeys(map(match_key, sheet.optional), "") | dict(chosen)):
            readings.setdefault(sheet.name, []).append(start)
    if not readings:
        raise faults[0] if faults else Refused("The file is empty.")
    return {name: _reshaped(starts, form, chosen) or max(starts, key=_rank) for name, starts in readings.items()}


def _reshaped(starts: list[TableStart], form: TableSpec, chosen: Mapping[str, str]) -> TableStart | None:
    """Return the start of the table that the form makes of a list or a printed form. None if the lines are neither."""
    source = max(starts, key=lambda start: (bool(start.sheet.separator), *start.fit)).sheet
    try:
        table = None if source.is_map else form.reshape(clean_lines(source), source.separator)
    except Refused:
        # Read as a plain table, the lines meet the same fault at its row.
        return None
    if table is None:
        return None
    lines = [*table, *(line for line in source.lines() if marks_of(line).skipped)]
    sheet = replace(source, lines=partial(iter, lines), length=len(lines))
    start = _best_start(sheet, lines[:LINES_SEARCHED], form, chosen)
    return replace(start, source=source) if start else None


def _rank(start: TableStart) -> tuple[int, ...]:
    return start.fit[0], start.sheet.is_fallback, *start.fit[1:]


def _chosen_name(starts: dict[str, TableStart], form: TableSpec, questions: Questions) -> str:
    """Return the name of the sheet to read. The user must choose if several fit, or if the best is hidden."""
    if any(start.sheet.label for start in starts.values()):
        return _chosen_part(starts, form, questions)
    fitting = [name for name, start in starts.items() if not form.lacking(start.layout)]
    name = max(starts, key=lambda name: (starts[name].fit[0], not starts[name].sheet.is_hidden, starts[name].fit[1]))
    must_ask = len(fitting) > 1 or starts[name].sheet.is_hidden
    if len(starts) == 1 and not must_ask:
        return name
    text = "The workbook has several sheets, and one is read at a time. Which one?"
    options = [(title, f"{title} (hidden)" if start.sheet.is_hidden else title) for title, start in starts.items()]
    return questions.ask("sheet", text, options, default=None if must_ask else name, suggestion=name)


def _chosen_part(starts: dict[str, TableStart], form: TableSpec, questions: Questions) -> str:
    """Ask which part of a document or map to read. Those with the right headings are listed first."""
    fitting = [name for name, start in starts.items() if name != WHOLE and not form.lacking(start.layout)]
    options = [(name, starts[name].sheet.label) for name in dict.fromkeys([*fitting, *starts])]
    default = next((name for name, start in starts.items() if start.sheet.is_default), None)
    parts = "folders" if starts[options[0][0]].sheet.is_map else "tables and lists"
    text = f"The file's {parts} are read one at a time. Which one is to be imported?"
    return questions.ask("table", text, options, default=default, suggestion=fitting[0] if len(fitting) == 1 else "")


def is_all_headings(layout: Layout, cells: list[str], form: TableSpec) -> bool:
    """Return whether the line has every needed column, several headings, and none that is unrecognised."""
    return not form.lacking(layout) and layout.recognised == count_filled(cells) > 1


def _best_start(sheet: Sheet, lines: list[list[str]], form: TableSpec, chosen: Mapping[str, str]) -> TableStart | None:
    """Return the line that serves best as the table's headings, or None if all the lines are blank."""
    starts: list[TableStart] = []
    first_complete = None
    widths = set()
    for number in range(1, len(lines) + 1):
        cells = headings_at(lines, number - 1)
        if not (filled := count_filled(cells)):
            continue
        layout = form.layout(cells, chosen)
        named = sum(bool(name and cell) for name, cell in zip(layout.fields, cells, strict=True))
        # One word alone is more often a title or a value than the only heading.
        fits = not form.lacking(layout) and (filled > 1 or not any(count_filled(line) > 1 for line in lines))
        starts.append(
            TableStart(sheet, layout, number, (2 if fits else 0, named if filled > 1 else 0, filled, -number))
        )
        if first_complete is None and is_all_headings(layout, cells, form):
            first_complete = starts[-1]
        # Only from the first line of its width, or the rows above it would be passed over.
        is_first = filled not in widths
        # A tab or a semicolon inside a cell is more likely the real separator.
        is_first &= not any("\t" in cell or ";" in cell for cell in cells[:1])
        widths.add(filled)
        fields = form.unheaded(cells) if is_first and not sheet.is_map and not fits else ()
        if fields:
            headings = tuple(f"Column {column}" for column in range(1, len(cells) + 1))
            chosen_fields = tuple(
                chosen.get(match_key(heading), name) for heading, name in zip(headings, fields, strict=True)
            )
            starts.append(TableStart(sheet, Layout(headings, chosen_fields), number - 1, (1, 0, 0, -number)))
    if not starts:
        return None
    best = max(starts, key=lambda start: start.fit)
    # A document may hold two tables of one kind. Reading starts at the first.
    return TableStart(sheet, first_complete.layout, first_complete.after, best.fit) if first_complete else best


def _clean(cell: str) -> str:
    text = "\n".join(unicodedata.normalize("NFC", UNSEEN.sub("", cell)).replace("\xa0", " ").splitlines()).strip()
    quoted = AS_TEXT.match(text)
    return (quoted[1] or quoted[2] or "") if quoted else text
