"""Reading one row of a run card table, with its greater alarms."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from common.errors import Refused
from runcards.engine.document import AlarmAction, ResponseType
from runcards.imports.cards.cells import CellReader
from runcards.imports.cards.columns import RESPONSES, level_in, resource_in
from runcards.imports.cards.labels import patterns_in
from runcards.imports.cards.levels import level_names
from runcards.imports.cards.lines.covers import read_covers
from runcards.imports.cards.lines.phrases import is_name, split_cell, whom_to_notify
from runcards.imports.cards.lines.readings import CellReading, read_all
from runcards.imports.unknowns import NOTE
from tables.cells.values import whole_number
from tables.choices import Questions, match_key
from tables.table import Row

RANGE_OF_ALARMS = re.compile(r"2 ?(?:nd)? ?(?:[-–—]|to|through) ?([3-9]) ?(?:rd|th)? alarms?", re.IGNORECASE)
DUE = ("primary", "secondary", "tertiary", "quaternary")
REPEAT = "repeat"
GREATER_ALARMS = "greater alarms"
ADD_OR_UPGRADE = [
    (AlarmAction.ADD.value, "The units that it adds"),
    (AlarmAction.UPGRADE.value, "The total: the whole response at that alarm"),
]


@dataclass(frozen=True)
class ImportedAlarm:
    """One greater alarm, as a table gives it."""

    # None where neither its cell nor its heading says.
    action: AlarmAction | None
    reading: CellReading
    # Blank if the card only counts its alarms.
    name: str = ""
    aliases: tuple[str, ...] = ()
    response: ResponseType | None = None


@dataclass(frozen=True)
class ImportedCard:
    """One card as a table gives it, before it is merged into the policy."""

    row: Row
    label: str
    reading: CellReading
    # It has no units at all, not even NONE.
    is_blank: bool
    response: ResponseType | None
    priority: int | None
    # None where the table says nothing of greater alarms.
    alarms: tuple[ImportedAlarm, ...] | None
    # It stands in for a level of a box card that was refused, without which the others would be misnumbered.
    is_unread: bool = False
    first_alarm_name: str = ""

    @property
    def patterns(self) -> tuple[str, ...]:
        """Return the determinant patterns that stand in place of its call type or its code."""
        return patterns_in(self.row["call_type"]) + patterns_in(self.row["code"])

    @property
    def replaces_notes(self) -> bool:
        """Return whether its notes are all that the card says, as on a box card with a column for them."""
        layout = self.row.layout
        has_room = any(field in layout for field in ("note", "notify", "cover"))
        has_room = has_room or ("resource" in layout and "assignment" in layout)
        return has_room if "level" in layout else bool(self.row.each("note"))

    @property
    def readings(self) -> list[CellReading]:
        """Return what each of its levels asks for, from the first."""
        return [self.reading, *(level.reading for level in self.alarms or ())]


def is_class_row(row: Row) -> bool:
    """Return whether the row defines an assignment class, which it does if its table has no call types."""
    return "call_type" not in row.layout and "code" not in row.layout


def read_row(row: Row, label: str, cells: CellReader, questions: Questions) -> ImportedCard:
    """Return the card on a row, under this label. Raises Refused if a cell cannot be read."""
    if line := row["unclear"]:
        raise Refused(
            f"“{line[:60]}” could be a call type or more units. Give a call type a colon, or a unit a bullet."
        )
    is_class = is_class_row(row)
    # A column headed Response holds units in one table and Emergency in the next.
    responses = [row["response"], *(text for _, text in row.each("assignment") if match_key(text) in RESPONSES)]
    reads: list[Callable[[], CellReading]] = []
    # On a call type's row, the Class column is part of its assignment.
    for field, heading, text in _unit_cells(row, with_class=not is_class):
        if field == "resource":
            reads.append(partial(cells.column, resource_in(heading), text))
        elif match_key(text) not in RESPONSES:
            reads.append(partial(cells.cell, text, bare_classes=not is_class))
    reads += [partial(read_covers, cells, heading, text) for heading, text in row.each("cover")]
    notes = [
        " ".join(text.split())
        if match_key(heading).startswith("note")
        else f"{heading}: {', '.join(text.splitlines())}"
        for heading, text in row.each("note")
    ]
    priority = whole_number(row["priority"])
    if row["priority"] and priority not in range(1, 10):
        priority = None
        notes.append(f"Priority {row['priority']}")
    alarms: list[ImportedAlarm] = []
    reading = read_all(
        [
            *reads,
            *(partial(_read_alarm, name, text, alarms, cells, questions) for name, text in _alarm_cells(row)),
            *(partial(_read_notify, heading, text) for heading, text in row.each("notify")),
            lambda: CellReading(notes=tuple(notes)),
        ]
    )
    if "resource" in row.layout and all(place.is_plain for place in reading.places):
        reading = replace(reading, is_ordered=False)
    first = CellReading.of(reading.assignment)
    levels = [replace(level, reading=first) if level.reading.notes == (REPEAT,) else level for level in alarms]
    still = next((heading for heading, _ in row.each("assignment") if re.match(r"(?i)still\b", heading)), "")
    first_name, *names = level_names([still if levels else "", *(level.name for level in levels)])
    named = tuple(replace(level, name=its.name, aliases=its.aliases) for level, its in zip(levels, names, strict=True))
    response = _response(next(filter(None, responses), ""))
    greater = named if "alarm" in row.layout else None
    return ImportedCard(row, label, reading, not reads, response, priority, greater, first_alarm_name=first_name.name)


def _unit_cells(row: Row, *, with_class: bool) -> list[tuple[str, str, str]]:
    """Return the field, heading and text of the cells that list units, in card order.

    That is from left to right, except that Primary comes before Secondary, and 1st due before 2nd due.
    """
    fields = ("class", "assignment", "resource") if with_class else ("assignment", "resource")
    cells = [(field, heading, text) for field in fields for heading, text in row.each(field)]
    cells.sort(key=lambda cell: row.layout.headings.index(cell[1]))
    due = iter(sorted((cell for cell in cells if _turn_in(cell[1])), key=lambda cell: _turn_in(cell[1])))
    return [next(due) if _turn_in(cell[1]) else cell for cell in cells]


def _turn_in(heading: str) -> int:
    """Return 2 from "Secondary", "2nd due" or "Unit 2", and 0 from any other heading."""
    key = match_key(heading)
    if key in DUE:
        return DUE.index(key) + 1
    if found := re.fullmatch(r"unit(\d)", key):
        return int(found[1])
    return (level_in(heading) or 0) if key.endswith("due") else 0


def _read_notify(heading: str, text: str) -> CellReading:
    """Read a cell that lists whom to tell. A line that says more than a name is a note."""

    def read(piece: str) -> CellReading:
        who = whom_to_notify(piece) or whom_to_notify(f"Notify {piece}")
        return CellReading(notify=(who,)) if is_name(who) else CellReading(notes=(f"{heading}: {piece}",))

    return read_all(partial(read, piece) for piece in split_cell(text) if piece.lower() not in ("no", "none"))


def ask_alarm_action(questions: Questions, doubt: str = "") -> AlarmAction:
    """Return whether the table's greater alarms add or are totals.

    They add unless the user says otherwise. `doubt` is a question to ask instead, which has no default.
    """
    question = doubt or "What does the table list for each greater alarm?"
    default = None if doubt else AlarmAction.ADD.value
    # A default that nobody chose must not be remembered, or it would answer the question for a later file.
    is_answered = bool(doubt or questions.given(GREATER_ALARMS))
    return AlarmAction(questions.ask(GREATER_ALARMS, question, ADD_OR_UPGRADE, default=default, lasting=is_answered))


def _alarm_cells(row: Row) -> list[tuple[str, str]]:
    """Return each greater alarm's heading and text in order of level, with NONE for a level that is passed over."""
    texts = dict(row.each("alarm"))
    headings = [row.layout.headings[index] for index in row.layout.places.get("alarm", ())]
    numbers = [level_in(heading) or 0 for heading in headings]
    if headings and min(numbers) > 1 and len(set(numbers)) == len(numbers):
        by_number = dict(zip(numbers, headings, strict=True))
        headings = [by_number.get(number, "") for number in range(2, max(numbers) + 1)]
    else:
        headings.sort(key=_alarm_sort_key)
    levels = [(heading, texts.get(heading, "NONE")) for heading in headings]
    while levels and levels[-1][1].upper() == "NONE":
        levels.pop()
    return levels


def _alarm_sort_key(heading: str) -> float:
    """Return a key by which a working fire comes before the second alarm, and a general alarm last."""
    return level_in(heading) or (math.inf if "general" in heading.lower() else 1)


def _read_alarm(
    name: str, text: str, alarms: list[ImportedAlarm], cells: CellReader, questions: Questions
) -> CellReading:
    """Append the levels in one greater alarm's cell to `alarms`, and return any note that it leaves for the card."""
    if found := RANGE_OF_ALARMS.fullmatch(text):
        options = [(REPEAT, "Each adds the first alarm's assignment again"), (NOTE, "Keep it as a note")]
        question = f"“{text}” does not say what they send."
        if questions.ask(text, question, options, suggestion=REPEAT, lasting=True) == NOTE:
            return CellReading(notes=(text,))
        alarms += [ImportedAlarm(AlarmAction.ADD, CellReading(notes=(REPEAT,)))] * (int(found[1]) - 1)
    elif found := re.fullmatch(r"(?is)(?:upgrades?(?: to)?|total(?: of|:)?) (.+)|(class .+)", text):
        alarms.append(ImportedAlarm(AlarmAction.UPGRADE, cells.cell(found[1] or found[2]), name))
    elif found := re.fullmatch(r"(?is)(?:adds? |additional |plus |\+)(.+)", text):
        alarms.append(ImportedAlarm(AlarmAction.ADD, cells.cell(found[1]), name))
    else:
        alarms.append(ImportedAlarm(action_in(name), cells.cell(text), name))
    return CellReading()


def action_in(heading: str) -> AlarmAction | None:
    """Return what a heading such as "2nd alarm (total)" says of its cells, if it says one thing."""
    is_total = re.search(r"(?i)total|cumulative", heading)
    if bool(is_total) == bool(re.search(r"(?i)\badd(s|ed|itional)?\b", heading)):
        return None
    return AlarmAction.UPGRADE if is_total else AlarmAction.ADD


def _response(text: str) -> ResponseType | None:
    """Return the response type that the text names, or None if it is blank."""
    if text and match_key(text) not in RESPONSES:
        raise Refused(f"The response type “{text[:60]}” is neither Emergency nor Non-Emergency.")
    return RESPONSES.get(match_key(text))
