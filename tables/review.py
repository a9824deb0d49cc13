"""Questions about what a file holds but may not mean: hidden rows and columns, struck text and wrapped lines."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from tables.choices import Questions, try_all
from tables.formats.styled import STROKE, drop_struck_words, unwrapped, without_strokes
from tables.sheet import Sheet, marked, marks_of, padded, skipped_line

LEAVE_OUT, IMPORT = "leave out", "import"
JOIN, SEPARATE = "join", "separate"
HIDDEN_ROWS, HIDDEN_COLUMNS, STRUCK_ROWS, STRUCK_TEXT = "hidden rows", "hidden columns", "struck rows", "struck text"
WRAPPED_LINES, BLANK_CELLS = "wrapped lines", "blank cells"
KEEP_OR_NOT = [(LEAVE_OUT, "Leave them out"), (IMPORT, "Import them like the rest")]
# Each question's wording and options.
QUESTIONS = {
    HIDDEN_ROWS: ("Some rows are hidden or filtered out: {}. Are they to be imported?", KEEP_OR_NOT),
    HIDDEN_COLUMNS: ("Some columns are hidden: {}. Are they to be imported?", KEEP_OR_NOT),
    STRUCK_ROWS: ("Some rows are struck through: {}. Are they to be imported?", KEEP_OR_NOT),
    STRUCK_TEXT: ("Some words are struck through, in rows {}. Are they to be imported?", KEEP_OR_NOT),
    WRAPPED_LINES: (
        "The page does not show whether these lines are rows, or the rest of the row above: {}. Which are they?",
        [(JOIN, "Each is the rest of the row above"), (SEPARATE, "Each is a row of its own")],
    ),
    BLANK_CELLS: (
        "The table has no lines, so a merged cell would look blank. Are the blank cells in these rows really blank: "
        "{}? If not, import the file that was printed.",
        [("blank", "They are blank")],
    ),
}
MAX_EXAMPLES = 5


@dataclass
class Examples:
    """The first few rows or columns that a question is about, and how many there are."""

    texts: list[str] = field(default_factory=list)
    count: int = 0

    def add(self, where: object, text: str) -> None:
        self.count += 1
        if self.count <= MAX_EXAMPLES:
            self.texts.append(f"{where} (“{' '.join(without_strokes(text).split())[:40]}”)")

    def __str__(self) -> str:
        more = f" and {self.count - MAX_EXAMPLES:,} more" if self.count > MAX_EXAMPLES else ""
        return ", ".join(self.texts) + more


def confirm_leaving_out(key: str, problem: str, questions: Questions) -> None:
    """Raise Unanswered until the user agrees to go on without a part of the file that cannot be read."""
    questions.ask(key, f"{problem} Go on without them?", [(LEAVE_OUT, "They hold nothing to import")])


def reviewed(sheet: Sheet, questions: Questions) -> Sheet:
    """Return the sheet as the user's answers leave it. It is the same sheet if there was nothing to ask."""
    found = _survey(sheet) if sheet.needs_review or sheet.hidden_columns else {}
    if not found:
        return sheet
    answers = try_all(partial(_ask, key, examples, questions) for key, examples in found.items())
    left_out = {key for key, answer in zip(found, answers, strict=True) if answer == LEAVE_OUT}
    lines: Callable[[], Iterator[list[str]]] = partial(_without, sheet, left_out)
    return replace(sheet, lines=partial(_joined, lines) if JOIN in answers else lines)


def _ask(key: str, examples: Examples, questions: Questions) -> str:
    text, options = QUESTIONS[key]
    return questions.ask(key, text.format(examples), options, suggestion=LEAVE_OUT if options is KEEP_OR_NOT else "")


def _survey(sheet: Sheet) -> dict[str, Examples]:
    """Return examples for each question that the sheet raises."""
    found = {key: Examples() for key in QUESTIONS}
    unseen_columns = set(sheet.hidden_columns)
    for number, cells in enumerate(sheet.lines(), 1):
        if not (text := " ".join(cells).strip()):
            continue
        marks = marks_of(cells)
        if marks.is_hidden:
            found[HIDDEN_ROWS].add(number, text)
        if marks.may_continue:
            found[WRAPPED_LINES].add(number, text)
        elif marks.may_be_merged:
            found[BLANK_CELLS].add(number, text)
        if STROKE in text and _is_struck_row(cells):
            found[STRUCK_ROWS].add(number, text)
        elif STROKE in text:
            found[STRUCK_TEXT].add(number, next(cell for cell in cells if STROKE in cell))
        if unseen_columns:
            for column in [column for column, cell in enumerate(cells) if cell and column in unseen_columns]:
                unseen_columns.remove(column)
                found[HIDDEN_COLUMNS].add(_letters(column), cells[column])
    return {key: examples for key, examples in found.items() if examples.count}


def _without(sheet: Sheet, left_out: set[str]) -> Iterator[list[str]]:
    """Yield the lines without what the user chose to leave out. A row that is left out becomes a skipped line."""
    blanked = sheet.hidden_columns if HIDDEN_COLUMNS in left_out else frozenset()
    for line in sheet.lines():
        marks = marks_of(line)
        is_struck = _is_struck_row(line)
        if marks.is_hidden and HIDDEN_ROWS in left_out:
            yield skipped_line(map(without_strokes, line), "Hidden, and left out as you asked.")
        elif is_struck and STRUCK_ROWS in left_out:
            yield skipped_line(map(without_strokes, line), "Struck through, and left out as you asked.")
        else:
            clean = drop_struck_words if STRUCK_TEXT in left_out and not is_struck else without_strokes
            yield marked(["" if column in blanked else clean(cell) for column, cell in enumerate(line)], marks)


def _is_struck_row(cells: list[str]) -> bool:
    """Return whether the row's first words are struck through. A number or a merged cell before them is ignored."""
    if not any(STROKE in cell for cell in cells):
        return False
    filled = [cell for column, cell in enumerate(cells) if cell.strip() and column not in marks_of(cells).from_above]
    first = next((cell for cell in filled if any(map(str.isalpha, cell))), "".join(filled))
    return STROKE in first and not any(map(str.isalnum, drop_struck_words(first)))


def _joined(lines: Callable[[], Iterator[list[str]]]) -> Iterator[list[str]]:
    """Return the lines with each wrapped one joined to the row above. A blank line keeps the row numbers right."""
    rows: list[list[str]] = []
    above: list[str] | None = None
    for line in lines():
        if above is not None and marks_of(line).may_continue:
            above[:] = _side_by_side(above, line)
            rows.append([])
            continue
        rows.append(marked(list(line), marks_of(line)))
        if any(line):
            above = rows[-1]
    return iter(rows)


def _side_by_side(above: list[str], line: list[str]) -> list[str]:
    cells = padded(above, len(line))
    for column, text in enumerate(line):
        if text and column not in marks_of(line).from_above:
            cells[column] = unwrapped(cells[column], text).strip()
    return cells


def _letters(column: int) -> str:
    """Return a column's letters, as a spreadsheet shows them: 0 is A, and 26 is AA."""
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
