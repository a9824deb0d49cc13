"""Reading one row of a run card table, with its greater alarms."""

import math
import re
from dataclasses import dataclass, replace
from functools import partial

from common.errors import Refused
from runcards.engine.document import AlarmAction, ResponseType
from runcards.imports.cards.cells import CellReader, CellReading, read_all
from runcards.imports.cards.columns import RESPONSES, level_in, resource_in
from runcards.imports.unknowns import NOTE
from tables.cells.values import whole_number
from tables.choices import Questions, match_key
from tables.table import Row

RANGE_OF_ALARMS = re.compile(r"2 ?(?:nd)? ?(?:[-–—]|to|through) ?([3-9]) ?(?:rd|th)? alarms?", re.IGNORECASE)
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
    # What the table calls it.
    name: str = ""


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
    # On a call type's row, the Class column is part of its assignment.
    class_cells = [] if is_class else row.each("class")
    texts = [text for _, text in (*class_cells, *row.each("assignment"))]
    # A column headed Response holds units in one table and Emergency in the next.
    responses = [row["response"], *(text for text in texts if match_key(text) in RESPONSES)]
    texts = [text for text in texts if match_key(text) not in RESPONSES]
    columns = [(resource_in(heading), text) for heading, text in row.each("resource")]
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
            *(partial(cells.cell, text, bare_classes=not is_class) for text in texts),
            *(partial(cells.column, *column) for column in columns),
            *(partial(_read_alarm, name, text, alarms, cells, questions) for name, text in _alarm_cells(row)),
            lambda: CellReading(notes=tuple(notes)),
        ]
    )
    first = CellReading(reading.classes, reading.requirements)
    levels = tuple(replace(level, reading=first) if level.reading.notes == (REPEAT,) else level for level in alarms)
    response = _response(next(filter(None, responses), ""))
    return ImportedCard(
        row, label, reading, not (texts or columns), response, priority, levels if "alarm" in row.layout else None
    )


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
        alarms.append(ImportedAlarm(_action_in(name), cells.cell(text), name))
    return CellReading()


def _action_in(heading: str) -> AlarmAction | None:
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
