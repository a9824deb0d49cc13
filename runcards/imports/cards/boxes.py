"""Gathering the rows of a box card, one for each alarm level, into one call type."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from common.errors import Refused
from importing.preview import Preview
from runcards.engine.names import name_key
from runcards.imports.cards.cells import CellReading
from runcards.imports.cards.columns import level_in
from runcards.imports.cards.labels import EVERYWHERE
from runcards.imports.cards.rows import ImportedAlarm, ImportedCard
from tables.choices import try_all
from tables.layouts import Layout
from tables.table import Row

OWN_CALL_TYPE = "Greater alarms belong to a call type and not to a zone, so “{}” is a call type of its own."


def gather_box_cards(
    rows: list[ImportedCard], preview: Preview, code_of: Callable[[str], str] = lambda label: ""
) -> Iterator[tuple[ImportedCard, list[ImportedCard]]]:
    """Yield each card as one row with its greater alarms, and the rows that those came from.

    `code_of` gives the code that a call type has already, so that one box's card does not replace another's.
    """
    cards: dict[tuple[str, ...], list[ImportedCard]] = {}
    key: tuple[str, ...] = ()
    for written in rows:
        # Under a merged cell the rows after the first are blank.
        if written.row["call_type"] or written.row["code"]:
            names = tuple(name_key(text) for text in (written.label, written.row["code"], written.row["zone"]))
            key = key if key[:1] == names[:1] and not any(names[1:]) else names
        cards.setdefault(key, []).append(written)
    labels = Counter(key[:1] for key in cards)
    for key, levels in cards.items():
        if unread := next((level.row.number for level in levels if level.is_unread), None):
            for level in levels:
                if not level.is_unread:
                    preview.skip(level.row.number, level.label, f"Its card's level on row {unread} was not read.")
                    preview.refused_rows.append(level.row)
        elif levels := _in_order(levels, preview):
            first, *later = levels
            while later and later[-1].reading == CellReading():
                empty = later.pop().row
                preview.skip(empty.number, first.label, f"{empty['level']} sends nothing.")
            area = first.row["zone"] or first.row["code"]
            is_local = bool(first.row["zone"]) and not EVERYWHERE.fullmatch(area)
            keeps_label = labels[key[:1]] == 1 or bool(EVERYWHERE.fullmatch(area))
            if first.row["code"] and name_key(code_of(first.label)) not in ("", name_key(first.row["code"])):
                keeps_label = False
                area = area if is_local else first.row["code"]
            if keeps_label and is_local and name_key(area) not in name_key(first.label):
                preview.remark(f"“{first.label}” has only the card for {area}, so that card holds everywhere.")
            is_named = any(level_in(level.row["level"]) != number for number, level in enumerate(levels, 1))
            alarms = tuple(
                ImportedAlarm(None, _with_level_note(level, is_named), level.row["level"]) for level in later
            )
            label = first.label if keeps_label else f"{first.label} ({area})"
            if not keeps_label:
                preview.remark(OWN_CALL_TYPE.format(label))
            yield (
                replace(first, label=label, reading=_with_level_note(first, False), alarms=alarms or first.alarms),
                later,
            )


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


def _with_level_note(level: ImportedCard, is_named: bool) -> CellReading:
    """Return the level's reading, with its Alarm cell as a note if that holds a name or a remark."""
    text = level.row["level"]
    notes = (text,) if is_named or len(text.split()) > 2 else ()
    return replace(level.reading, notes=(*notes, *level.reading.notes))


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
    label, *zones = try_all(asks)
    if zones and not EVERYWHERE.fullmatch(zones[0]):
        label = f"{label} ({zones[0]})"
        preview.remark(OWN_CALL_TYPE.format(label))
    wider = {layout: Layout((*layout.headings, "Call type"), (*layout.fields, "call_type")) for layout in layouts}

    def labelled(row: Row) -> Row:
        cells = [*row.cells, *[""] * len(row.layout.fields)][: len(row.layout.fields)]
        return replace(row, layout=wider[row.layout], cells=[*cells, label])

    return [labelled(row) if row.layout in wider else row for row in rows]
