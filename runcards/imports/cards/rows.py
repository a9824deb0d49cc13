"""One row of a run card table, read."""

import math
import re
from dataclasses import dataclass, replace
from functools import partial

from common.errors import Refused
from runcards.engine.document import AlarmAction, ResponseType
from runcards.imports.cards.cells import CellReader, Reading, together
from runcards.imports.cards.form import RESPONSES, level_in, resource_in
from runcards.imports.unknowns import NOTE
from tables.cells.values import whole_number
from tables.choices import Questions, plain
from tables.table import Row

RANGE_OF_ALARMS = re.compile(r"2 ?(?:nd)? ?(?:[-–—]|to|through) ?([3-9]) ?(?:rd|th)? alarms?", re.IGNORECASE)
REPEAT = "repeat"
GREATER_ALARMS = "greater alarms"
ADD_OR_UPGRADE = [
    (AlarmAction.ADD.value, "The units that it adds"),
    (AlarmAction.UPGRADE.value, "The total: the whole response at that alarm"),
]


@dataclass(frozen=True)
class Level:
    # None where neither its cell nor its heading says.
    action: AlarmAction | None
    reading: Reading
    # What the table calls it.
    name: str = ""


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
    # It stands in for a level of a box card that was refused, without which the others would be misnumbered.
    is_unread: bool = False


def read_row(row: Row, label: str, cells: CellReader, questions: Questions) -> Written:
    if line := row["unclear"]:
        raise Refused(
            f"“{line[:60]}” could be a call type or more units. Give a call type a colon, or a unit a bullet."
        )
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
            *(partial(_alarms, name, text, alarms, cells, questions) for name, text in _alarm_cells(row)),
            lambda: Reading(notes=tuple(notes)),
        ]
    )
    first = Reading(reading.classes, reading.requirements)
    levels = tuple(replace(level, reading=first) if level.reading.notes == (REPEAT,) else level for level in alarms)
    response = _response(next(filter(None, said), ""))
    return Written(
        row, label, reading, not (texts or columns), response, priority, levels if "alarm" in row.layout else None
    )


def later_alarms(questions: Questions, doubt: str = "") -> AlarmAction:
    """Return what the table's greater alarms do. They add, unless the user says otherwise or there is a `doubt`."""
    asking = doubt or "What does the table list for each greater alarm?"
    default = None if doubt else AlarmAction.ADD.value
    # An answer that nobody gave must not be kept, and settle the doubt about a later file.
    is_given = bool(doubt or questions.given(GREATER_ALARMS))
    return AlarmAction(questions.ask(GREATER_ALARMS, asking, ADD_OR_UPGRADE, default=default, lasting=is_given))


def _alarm_cells(row: Row) -> list[tuple[str, str]]:
    """Return each greater alarm's heading and text in order of level, with NONE for a level that is passed over."""
    given = dict(row.each("alarm"))
    headings = [row.layout.headings[place] for place in row.layout.places.get("alarm", ())]
    numbers = [level_in(heading) or 0 for heading in headings]
    if headings and min(numbers) > 1 and len(set(numbers)) == len(numbers):
        by_number = dict(zip(numbers, headings, strict=True))
        headings = [by_number.get(number, "") for number in range(2, max(numbers) + 1)]
    else:
        headings.sort(key=_place_among_alarms)
    levels = [(heading, given.get(heading, "NONE")) for heading in headings]
    while levels and levels[-1][1].upper() == "NONE":
        levels.pop()
    return levels


def _place_among_alarms(heading: str) -> float:
    """Return a key by which a working fire comes before the second alarm, and a general alarm last."""
    return level_in(heading) or (math.inf if "general" in heading.lower() else 1)


def _alarms(name: str, text: str, alarms: list[Level], cells: CellReader, questions: Questions) -> Reading:
    if found := RANGE_OF_ALARMS.fullmatch(text):
        options = [(REPEAT, "Each adds the first alarm's assignment again"), (NOTE, "Keep it as a note")]
        if (
            questions.ask(text, f"“{text}” does not say what they send.", options, suggestion=REPEAT, lasting=True)
            == NOTE
        ):
            return Reading(notes=(text,))
        alarms += [Level(AlarmAction.ADD, Reading(notes=(REPEAT,)))] * (int(found[1]) - 1)
    elif found := re.fullmatch(r"(?is)(?:upgrades?(?: to)?|total(?: of|:)?) (.+)|(class .+)", text):
        alarms.append(Level(AlarmAction.UPGRADE, cells.cell(found[1] or found[2]), name))
    elif found := re.fullmatch(r"(?is)(?:adds? |additional |plus |\+)(.+)", text):
        alarms.append(Level(AlarmAction.ADD, cells.cell(found[1]), name))
    else:
        alarms.append(Level(_action_in(name), cells.cell(text), name))
    return Reading()


def _action_in(heading: str) -> AlarmAction | None:
    """Return what a heading such as "2nd alarm (total)" says of its cells, if it says one thing."""
    is_total = re.search(r"(?i)total|cumulative", heading)
    if bool(is_total) == bool(re.search(r"(?i)\badd(s|ed|itional)?\b", heading)):
        return None
    return AlarmAction.UPGRADE if is_total else AlarmAction.ADD


def _response(text: str) -> ResponseType | None:
    if text and plain(text) not in RESPONSES:
        raise Refused(f"The response type “{text[:60]}” is neither Emergency nor Non-Emergency.")
    return RESPONSES.get(plain(text))
