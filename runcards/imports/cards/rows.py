"""One row of a run card table, read."""

import re
from dataclasses import dataclass, replace
from functools import partial

from departments.errors import Refused
from departments.tables.choices import Questions, plain
from departments.tables.table import Row
from departments.tables.values import whole_number
from runcards.engine.document import AlarmAction, ResponseType
from runcards.imports.cards.cells import CellReader, Reading, together
from runcards.imports.cards.form import RESPONSES, level_in, resource_in
from runcards.imports.unknowns import NOTE

RANGE_OF_ALARMS = re.compile(r"2 ?(?:nd)? ?(?:[-–—]|to|through) ?([3-9]) ?(?:rd|th)? alarms?", re.IGNORECASE)
REPEAT = "repeat"
ADD_OR_UPGRADE = [
    (AlarmAction.ADD.value, "The units that it adds"),
    (AlarmAction.UPGRADE.value, "The whole response at that alarm"),
]


@dataclass(frozen=True)
class Level:
    action: AlarmAction
    reading: Reading


@dataclass(frozen=True)
class Written:
    row: Row
    label: str
    reading: Reading
    # It has no units at all, not even NONE.
    is_blank: bool
    response: ResponseType | None
    priority: int | None
    # None where the table says nothing of greater alarms.
    alarms: tuple[Level, ...] | None


def read_row(row: Row, label: str, cells: CellReader, questions: Questions) -> Written:
    is_class = "call_type" not in row.layout and "code" not in row.layout
    texts = [text for _, text in (*row.each("class") * (not is_class), *row.each("assignment"))]
    # A column headed Response holds units in one table and Emergency in the next.
    said = [row["response"], *(text for text in texts if plain(text) in RESPONSES)]
    texts = [text for text in texts if plain(text) not in RESPONSES]
    columns = [(resource_in(heading), text) for heading, text in row.each("resource")]
    notes = [
        " ".join(text.split()) if plain(heading).startswith("note") else f"{heading}: {', '.join(text.splitlines())}"
        for heading, text in row.each("note")
    ]
    priority = whole_number(row["priority"])
    if row["priority"] and priority not in range(1, 10):
        priority, notes = None, [*notes, f"Priority {row['priority']}"]
    alarms: list[Level] = []
    reading = together(
        [
            *(partial(cells.cell, text, bare_classes=not is_class) for text in texts),
            *(partial(cells.column, *column) for column in columns),
            *(partial(_alarms, text, alarms, cells, questions) for text in _alarm_cells(row)),
            lambda: Reading(notes=tuple(notes)),
        ]
    )
    first = Reading(reading.classes, reading.requirements)
    levels = tuple(replace(level, reading=first) if level.reading.notes == (REPEAT,) else level for level in alarms)
    response = _response(next(filter(None, said), ""))
    return Written(
        row, label, reading, not (texts or columns), response, priority, levels if "alarm" in row.layout else None
    )


def later_alarms(questions: Questions) -> AlarmAction:
    asking = "What does the table list for each greater alarm?"
    return AlarmAction(questions.ask("greater alarms", asking, ADD_OR_UPGRADE, default="add", lasting=True))


def _alarm_cells(row: Row) -> list[str]:
    """In order of level, with NONE for a level that is passed over."""
    given = dict(row.each("alarm"))
    headings = [row.layout.headings[place] for place in row.layout.places.get("alarm", ())]
    texts = [given.get(heading, "NONE") for heading in sorted(headings, key=lambda heading: level_in(heading) or 1)]
    while texts and texts[-1].upper() == "NONE":
        texts.pop()
    return texts


def _alarms(text: str, alarms: list[Level], cells: CellReader, questions: Questions) -> Reading:
    if found := RANGE_OF_ALARMS.fullmatch(text):
        options = [(REPEAT, "Each adds the first alarm's assignment again"), (NOTE, "Keep it as a note")]
        if (
            questions.ask(text, f"“{text}” does not say what they send.", options, suggestion=REPEAT, lasting=True)
            == NOTE
        ):
            return Reading(notes=(text,))
        alarms += [Level(AlarmAction.ADD, Reading(notes=(REPEAT,)))] * (int(found[1]) - 1)
    elif found := re.fullmatch(r"(?is)upgrades?(?: to)? (.+)|(class .+)", text):
        alarms.append(Level(AlarmAction.UPGRADE, cells.cell(found[1] or found[2])))
    elif found := re.fullmatch(r"(?is)(?:adds? |\+)(.+)", text):
        alarms.append(Level(AlarmAction.ADD, cells.cell(found[1])))
    else:
        alarms.append(Level(later_alarms(questions), cells.cell(text)))
    return Reading()


def _response(text: str) -> ResponseType | None:
    if text and plain(text) not in RESPONSES:
        raise Refused(f"The response type “{text[:60]}” is neither Emergency nor Non-Emergency.")
    return RESPONSES.get(plain(text))
