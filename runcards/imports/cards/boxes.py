"""Gathering the rows of a box card, one for each alarm level, into one card."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from common.errors import Refused
from importing.preview import Preview
from runcards.engine.names import name_key
from runcards.engine.resources import NoUnits
from runcards.imports.cards.columns import level_in
from runcards.imports.cards.levels import LevelName, level_names
from runcards.imports.cards.lines.readings import CellReading
from runcards.imports.cards.rows import ImportedAlarm, ImportedCard, action_in
from tables.choices import try_all
from tables.layouts import Layout
from tables.table import Row


def gather_box_cards(rows: list[ImportedCard], preview: Preview) -> Iterator[tuple[ImportedCard, list[ImportedCard]]]:
    """Yield each card as one row with its greater alarms, and the rows that those came from."""
    for levels in _by_card(rows):
        if unread := next((level.row.number for level in levels if level.is_unread), None):
            for level in levels:
                if not level.is_unread:
                    preview.skip(level.row.number, level.label, f"Its card's level on row {unread} was not read.")
                    preview.refused_rows.append(level.row)
        elif levels := _in_order(levels, preview):
            names = level_names([level.row["level_name"] or level.row["level"] for level in levels])
            # A level with a name can be struck though it sends nothing. A blank line of the form is no level.
            while len(levels) > 1 and levels[-1].is_blank and levels[-1].reading == CellReading():
                if names[len(levels) - 1].name:
                    break
                empty = levels.pop().row
                preview.skip(empty.number, levels[0].label, f"{empty['level']} sends nothing.")
            first, *later = levels
            reading = _with_remark(first.reading, names[0])
            if first.is_blank:
                doubt = "Its first alarm lists no units, so that is the dispatcher's choice."
                reading = replace(reading, no_units=NoUnits.DISPATCHERS_CHOICE).with_doubt(doubt)
            card = replace(first, reading=reading)
            if later or first.alarms is None:
                alarms = tuple(map(_as_alarm, later, names[1:]))
                card = replace(card, alarms=alarms or None, first_alarm_name=names[0].name)
            yield card, later


def _by_card(rows: list[ImportedCard]) -> list[list[ImportedCard]]:
    """Return the rows of each card. Under merged cells, a row is blank where the one above has the card's name."""
    cards: dict[tuple[str, ...], list[ImportedCard]] = {}
    key: tuple[str, ...] = ()
    for written in rows:
        names = tuple(name_key(text) for text in (written.label, written.row["code"], written.row["zone"]))
        goes_on = key and all(name in ("", known) for name, known in zip(names, key, strict=True))
        starts_again = goes_on and written.row["call_type"] and written.row["level"] == cards[key][0].row["level"]
        if starts_again or not goes_on:
            key = names
        cards.setdefault(key, []).append(written)
    return list(cards.values())


def _as_alarm(level: ImportedCard, name: LevelName) -> ImportedAlarm:
    layout = level.row.layout
    headings = [layout.headings[index] for index in layout.places.get("assignment", ())]
    # "Additional units" is a column of other units, so only a total is believed.
    action = action_in(level.row["level"]) or next(filter(None, map(action_in, filter(_is_total, headings))), None)
    return ImportedAlarm(action, _with_remark(level.reading, name), name.name, name.aliases, level.response)


def _is_total(heading: str) -> bool:
    """Return whether a column of units says that each row has the whole response at its alarm."""
    return "total" in heading.lower()


def _in_order(levels: list[ImportedCard], preview: Preview) -> list[ImportedCard]:
    """Return one card's rows in order of alarm, without repeats. If a numbered level is missing, all are refused."""
    numbers = [level_in(level.row["level"] or "1") for level in levels]
    is_numbered = all(numbers)
    seen: dict[object, ImportedCard] = {}
    for level, number in zip(levels, numbers, strict=True):
        other = seen.setdefault(number if is_numbered else name_key(level.row["level"]), level)
        if other is not level and other.reading == level.reading:
            preview.skip(level.row.number, level.label, f"The same as row {other.row.number}.")
        elif other is not level:
            message = (
                f"Conflict: this alarm of “{other.label}” is also on row {other.row.number}, which says otherwise."
            )
            preview.refuse(level.row, Refused(message))
    if not is_numbered:
        return list(seen.values())
    if missing := set(range(1, len(seen) + 1)) - seen.keys():
        for level in seen.values():
            preview.refuse(level.row, Refused(f"“{level.label}” has no readable row for alarm {min(missing)}."))
        return []
    return [seen[number] for number in range(1, len(seen) + 1)]


def _with_remark(reading: CellReading, name: LevelName) -> CellReading:
    return replace(reading, notes=(name.remark, *reading.notes)) if name.remark else reading


def with_call_types(rows: list[Row], preview: Preview) -> list[Row]:
    """Return the rows, with a call type and zone as the user gives them for a grid of levels that names neither."""

    def is_bare(layout: Layout) -> bool:
        return "level" in layout and "call_type" not in layout and "code" not in layout

    if not (layouts := [layout for layout in dict.fromkeys(row.layout for row in rows) if is_bare(layout)]):
        return rows
    asks = [partial(preview.questions.ask, "call type", "The grid names no call type. Which is it for?")]
    if not all("zone" in layout for layout in layouts):
        question = "Which box or zone is the grid for? Write “all” if it holds everywhere."
        asks.append(partial(preview.questions.ask, "zone", question, suggestion="all"))
    answers = try_all(asks)

    def labelled(row: Row) -> Row:
        layout = row.layout
        added = {"call_type": "Call type"} | ({} if "zone" in layout else {"zone": "Zone"})
        wider = Layout((*layout.headings, *added.values()), (*layout.fields, *added))
        cells = [*row.cells, *[""] * len(layout.fields)][: len(layout.fields)]
        return replace(row, layout=wider, cells=[*cells, *answers[: len(added)]])

    return [labelled(row) if is_bare(row.layout) else row for row in rows]
