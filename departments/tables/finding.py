"""Finding the table in a file: its sheet, its separator and its row of headings."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from departments.errors import Refused
from departments.tables.choices import Questions, plain
from departments.tables.layouts import Form, Layout
from departments.tables.limits import MOST_COLUMNS
from departments.tables.sheet import Sheet

LINES_SEARCHED = 300
UNSEEN = re.compile("[\0-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")
# How a spreadsheet is told that a cell is text: ="007", or an apostrophe before a sign.
AS_TEXT = re.compile(r"""="([^"]*)"\Z|'([-+=@\d].*)""", re.DOTALL)


@dataclass(frozen=True)
class Start:
    sheet: Sheet
    layout: Layout
    # How many lines come before its first row.
    after: int
    fit: tuple[int, ...]


def clean_lines(sheet: Sheet) -> Iterator[list[str]]:
    for cells in sheet.lines():
        if len(cells) > MOST_COLUMNS and any(cells[MOST_COLUMNS:]):
            raise Refused(f"The table has more than {MOST_COLUMNS} columns.")
        yield [
            cell.strip() if cell.isascii() and cell.isprintable() and not cell.startswith(("=", "'")) else _clean(cell)
            for cell in cells[:MOST_COLUMNS]
        ]


def find_start(sheets: list[Sheet], form: Form, chosen: Mapping[str, str], questions: Questions) -> Start:
    best: dict[str, Start] = {}
    faults = []
    for sheet in sheets:
        lines: list[list[str]] = []
        try:
            lines.extend(islice(clean_lines(sheet), 1 if sheet.is_map else LINES_SEARCHED))
        except Refused as fault:
            # The wrong separator can make sound quotes look unpaired. The right one meets the fault again later.
            faults.append(fault)
        if (start := _best_start(sheet, lines, form, chosen)) and start.fit > best.get(sheet.name, start).fit:
            best[sheet.name] = start
        elif start:
            best.setdefault(sheet.name, start)
    if not best:
        raise faults[0] if faults else Refused("The file is empty.")
    fitting = [name for name, start in best.items() if not form.lacking(start.layout)]
    name = max(best, key=lambda name: best[name].fit[:2])
    if len(best) > 1:
        text = "The workbook has several sheets, and one is read at a time. Which one?"
        options = [(each, each) for each in best]
        name = questions.ask("sheet", text, options, default=None if len(fitting) > 1 else name, suggestion=name)
    return best[name]


def is_all_headings(layout: Layout, cells: list[str], form: Form) -> bool:
    return not form.lacking(layout) and layout.recognised == sum(map(bool, cells)) > 1


def _best_start(sheet: Sheet, lines: list[list[str]], form: Form, chosen: Mapping[str, str]) -> Start | None:
    starts, first_whole, widths = [], None, set()
    for number, cells in enumerate(lines, 1):
        if not (filled := sum(map(bool, cells))):
            continue
        layout = form.layout(cells, chosen)
        named = sum(bool(name and cell) for name, cell in zip(layout.fields, cells, strict=True))
        # One word alone is more often a title or a value than the only heading.
        fits = not form.lacking(layout) and (filled > 1 or not any(sum(map(bool, each)) > 1 for each in lines))
        starts.append(Start(sheet, layout, number, (2 * fits, named * (filled > 1), filled, -number)))
        if first_whole is None and is_all_headings(layout, cells, form):
            first_whole = starts[-1]
        # Only from the first line of its width, or the rows above it would be passed over.
        is_first = filled not in widths
        # A tab or a semicolon inside a cell is more likely the real separator.
        is_first &= not any("\t" in cell or ";" in cell for cell in cells[:1])
        widths.add(filled)
        if is_first and not sheet.is_map and not fits and (fields := form.unheaded(cells)):
            headings = tuple(f"Column {place}" for place in range(1, len(cells) + 1))
            own = tuple(chosen.get(plain(heading), name) for heading, name in zip(headings, fields, strict=True))
            starts.append(Start(sheet, Layout(headings, own), number - 1, (1, 0, 0, -number)))
    if not starts:
        return None
    best = max(starts, key=lambda start: start.fit)
    # A document may hold two tables of one kind. Reading starts at the first.
    return Start(sheet, first_whole.layout, first_whole.after, best.fit) if first_whole else best


def _clean(cell: str) -> str:
    text = "\n".join(unicodedata.normalize("NFC", UNSEEN.sub("", cell)).replace("\xa0", " ").splitlines()).strip()
    marked = AS_TEXT.match(text)
    return (marked[1] or marked[2] or "") if marked else text
