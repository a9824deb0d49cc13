"""A table's rows, told apart from the titles, page headers and prose around them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from common.errors import Refused
from tables.choices import ImportChoices, Questions, match_key
from tables.finding import clean_lines, find_start, is_all_headings
from tables.formats.documents.blocks import PROSE_WORDS
from tables.formats.spreadsheets.numbers import from_1904
from tables.layouts import IGNORED, Layout, TableSpec
from tables.opening import open_sheets
from tables.sheet import NOT_AVAILABLE, UNMARKED, UNSAVED, Marks, count_filled, marks_of, padded

PAGE_FURNITURE = re.compile(
    r"(page\s*\d+.*|\d+ of \d+|-\s*\d+\s*-|#.*|[a-z .#]{3,30}:(\s.*)?|\(?continued\)?|approved|end of report"
    r"|(grand )?totals?\b.*|\(?\d+ (rows?|records?)\b.*|(printed|generated|exported|revised|updated) .*)\Z",
    re.IGNORECASE,
)
RULE = re.compile(r"([-=_:+|\s]*|```\w*)\Z")
TOTAL = re.compile(r"(grand |sub)?totals?:?", re.IGNORECASE)
NOTHING = frozenset({"-", "--", "–", "—", "n/a", "null", "<null>", "\\n", "nan", "#n/a"})
FORMULA_ERROR = re.compile(r"#(DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|#{3,})|Err:\d{3}")
EACH, FIRST = "each", "first"
ACROSS = [(EACH, "It holds for each of them"), (FIRST, "It belongs to the first, and the rest are blank")]
BANNER = "It is merged across the table, as a heading is. Give the rows under it a column for that, and leave it out."


@dataclass(frozen=True, slots=True)
class Row:
    """One row of a table, whose cells are looked up by field. `number` is the row number that the user sees."""

    number: int
    layout: Layout
    cells: Sequence[str]
    # Why the file's reader could not read it for certain. Blank if it could.
    fault: str = ""

    def __getitem__(self, name: str) -> str:
        """Return the field's text on one line. Blank if the table has no such column."""
        indexes = self.layout.places.get(name)
        return " ".join(self._cell(indexes[0]).split()) if indexes else ""

    def each(self, name: str) -> list[tuple[str, str]]:
        """Return the heading and text, line breaks kept, of every column that holds the field and is not blank."""
        indexes = self.layout.places.get(name, ())
        return [(self.layout.headings[index], text) for index in indexes if (text := self._cell(index))]

    def check(self) -> None:
        """Refuse a row that was not read for certain, has too many cells, or has a formula's error in a field."""
        if self.fault:
            raise Refused(self.fault)
        if any(self.cells[len(self.layout.headings) :]):
            raise Refused("It has more cells than there are headings. Text that holds the separator needs quotes.")
        for heading, name, cell in zip(self.layout.headings, self.layout.fields, self.cells, strict=False):
            if cell == UNSAVED and name and name != IGNORED:
                raise Refused(
                    f"Its “{heading}” is a formula with no saved value. "
                    "Open the workbook in a spreadsheet and save it, or put the value there."
                )
            if name and name != IGNORED and (cell == NOT_AVAILABLE or FORMULA_ERROR.fullmatch(cell)):
                raise Refused(f"Its “{heading}” is {cell[:20]}, a spreadsheet's error. Put the value there.")

    def _cell(self, index: int) -> str:
        text = self.cells[index] if index < len(self.cells) else ""
        return "" if len(text) < 7 and text.lower() in NOTHING else text


class Table:
    """The table of a given form in a file of any format. Opening it can raise Unanswered."""

    def __init__(self, content: bytes, form: TableSpec, choices: ImportChoices, questions: Questions) -> None:
        self.content = content
        self.form = form
        self._choices = choices
        self._questions = questions
        self._chosen = {match_key(heading): name for heading, name in choices.columns.items()}
        self._start = find_start(open_sheets(content, questions, form.maps), form, self._chosen, questions)
        self.layout = self._start.layout
        self.length = self._start.sheet.length
        self.is_map = self._start.sheet.is_map
        self.is_osm = self._start.sheet.is_osm

    def check_columns(self) -> None:
        """Refuse the table if a needed column is missing, two claim one field, or a chosen field is unknown."""
        columns = self.form.by_name
        layout = self.layout
        if unknown := set(self._chosen.values()) - {"", IGNORED, *columns}:
            raise Refused(f"There is no field “{min(unknown)}”. The fields are {', '.join(columns)}.")
        if missing := self.form.missing_columns(layout):
            raise Refused(missing)
        for name, indexes in layout.places.items():
            if name in columns and len(indexes) > 1 and not columns[name].several:
                first, second = (layout.headings[index] for index in indexes[:2])
                raise Refused(f"Both “{first}” and “{second}” could be the {columns[name].label.lower()}. Ignore one.")

    def rows(self, skip: Callable[[int, str, str], None] = lambda number, text, why: None) -> Iterator[Row]:
        """Yield each row of data.

        `skip` is called with the number and text of each line passed over, and why. A later line of headings starts a
        new layout for the rows under it.
        """
        sheet = self._start.sheet
        layout = self.layout
        left_out = set(self._choices.left_out)
        # A map's rows are numbered from its first feature, and any other sheet's from its first line.
        first_number = 0 if sheet.is_map else 1
        # The lines down to the headings, and their first cells, by which a repeated page header is known.
        above: set[tuple[str, ...]] = set()
        first_words: set[str] = set()
        count = 0
        # Whether the line above was blank or skipped, and whether a paragraph of prose has come since the headings.
        set_apart = after_prose = False
        for number, cells in enumerate(clean_lines(sheet), first_number):
            filled = tuple(filter(None, cells))
            marks = marks_of(cells)
            if marks.skipped:
                skip(number, *marks.skipped)
            if not filled or (RULE.match(filled[0]) and all(map(RULE.match, filled))):
                set_apart = True
                continue
            if number - first_number < self._start.after:
                above.add(filled)
                first_words.add(match_key(filled[0]))
                if number < self._start.after and not sheet.is_map:
                    skip(number, " ".join(filled), "Above the table.")
                continue
            why = ""
            if number in left_out:
                why = "Left out, as you asked."
            elif sheet.is_map:
                pass
            elif TOTAL.fullmatch(filled[0]):
                why = "A total."
            else:
                key = match_key(filled[0][:60])
                if key in self.form.usual or key in first_words:
                    other = self.form.layout(cells, self._chosen)
                    if is_all_headings(other, cells, self.form):
                        layout = self.layout if filled in above else other
                        after_prose = False
                        continue
                    if filled in above:
                        why = "A repeated page header."
            if not (why or sheet.is_map) and len(filled) == 1 < len(layout.headings):
                is_prose = len(filled[0].split()) >= PROSE_WORDS
                after_prose |= is_prose
                stands_alone = set_apart and len(cells) == 1 and not re.search(r"\d", filled[0])
                if is_prose or stands_alone or PAGE_FURNITURE.match(filled[0]):
                    why = "Not a row of the table."
            if not why and after_prose and len(cells) != len(layout.headings):
                why = "Below the table, and of another shape."
            set_apart = bool(why)
            if why:
                skip(number, " ".join(filled), why)
                continue
            count += 1
            if count > self.form.most_rows:
                if self.form.maps.layer:
                    self.form.maps.check_count(count)
                raise Refused(f"The table has more than {self.form.most_rows:,} rows. Import it in parts.")
            yield self._row(number, layout, cells, marks)
        if not count:
            raise Refused("The table has headings but no rows.")

    def _row(self, number: int, layout: Layout, cells: list[str], marks: Marks) -> Row:
        fault = marks.fault
        covered = {} if marks is UNMARKED else _covered(layout, marks)
        if covered:
            if count_filled(cells) == 1:
                fault = BANNER
            else:
                cells = self._spread(number, layout, cells, covered)
        if self._start.sheet.is_1904:
            dated = [index for name in self._date_fields for index in layout.places.get(name, ())]
            cells = [from_1904(cell) if index in dated else cell for index, cell in enumerate(cells)]
        corrected = self._corrected(number, layout, cells)
        return Row(number, layout, corrected, fault if corrected is cells else "")

    @cached_property
    def _date_fields(self) -> list[str]:
        return [column.name for column in self.form.columns if re.search(r"\bdate\b", column.headings)]

    def _spread(self, number: int, layout: Layout, cells: list[str], covered: dict[int, int]) -> list[str]:
        """Return the cells with those that are merged across columns repeated, if the user says that they hold."""
        cells = padded(cells, len(layout.headings))
        for index, first in covered.items():
            one, other = layout.headings[first], layout.headings[index]
            text = f"Cells such as “{cells[first][:40]}” in row {number} are merged across “{one}” and “{other}”."
            if self._questions.ask(f"merged {one} and {other}", f"{text} What does that mean?", ACROSS) == EACH:
                cells[index] = cells[first]
        return cells

    def _corrected(self, number: int, layout: Layout, cells: list[str]) -> list[str]:
        """Return the cells with the user's corrections made, or the same list if the row has none."""
        if not (corrections := self._choices.corrections.get(str(number))):
            return cells
        new = {match_key(heading): text.strip() for heading, text in corrections.items()}
        if unknown := new.keys() - map(match_key, layout.headings):
            raise Refused(f"The correction for row {number} names a column that is not there: {min(unknown)}.")
        cells = padded(cells, len(layout.headings))
        return [new.get(match_key(heading), cells[index]) for index, heading in enumerate(layout.headings)]


def _covered(layout: Layout, marks: Marks) -> dict[int, int]:
    """Return the columns with a heading of their own that a row's merged cells cover, and where each cell starts."""
    return {
        index: first
        for first, last in marks.spans.items()
        for index in range(first + 1, min(last + 1, len(layout.headings)))
        if layout.fields[index] != IGNORED
        and (layout.fields[index] or layout.headings[index] != f"Column {index + 1}")
        and not layout.headings[index].startswith(f"{layout.headings[first]} (column")
    }
