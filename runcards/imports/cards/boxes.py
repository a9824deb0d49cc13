"""Box cards: a row for each alarm level, gathered into one call type."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from common.errors import Refused
from importing.preview import Preview
from runcards.engine.names import name_key
from runcards.imports.cards.cells import Reading
from runcards.imports.cards.form import level_in
from runcards.imports.cards.labels import EVERYWHERE
from runcards.imports.cards.rows import Level, Written
from tables.choices import try_all
from tables.layouts import Layout
from tables.table import Row

OWN_CALL_TYPE = "Greater alarms belong to a call type and not to a zone, so “{}” is a call type of its own."


def gather(
    rows: list[Written], preview: Preview, code_of: Callable[[str], str] = lambda label: ""
) -> Iterator[tuple[Written, list[Written]]]:
    """Yield each card as one row with its greater alarms, and the rows that those came from.

    `code_of` gives the code that a call type has already, so that one box's card does not replace another's.
    """
    cards: dict[tuple[str, ...], list[Written]] = {}
    key: tuple[str, ...] = ()
    for each in rows:
        # Under a merged cell the rows after the first are blank.
        if each.row["call_type"] or each.row["code"]:
            given = tuple(name_key(text) for text in (each.label, each.row["code"], each.row["zone"]))
            key = key if key[:1] == given[:1] and not any(given[1:]) else given
        cards.setdefault(key, []).append(each)
    labels = Counter(key[:1] for key in cards)
    for key, levels in cards.items():
        if unread := next((each.row.number for each in levels if each.is_unread), None):
            for each in (each for each in levels if not each.is_unread):
                preview.skip(each.row.number, each.label, f"Its card's level on row {unread} was not read.")
                preview.refused_rows.append(each.row)
        elif levels := _in_order(levels, preview):
            first, later = levels[0], levels[1:]
            while later and later[-1].reading == Reading():
                preview.skip(later[-1].row.number, first.label, f"{later.pop().row['level']} sends nothing.")
            place = first.row["zone"] or first.row["code"]
            is_local = bool(first.row["zone"]) and not EVERYWHERE.fullmatch(place)
            is_plain = labels[key[:1]] == 1 or bool(EVERYWHERE.fullmatch(place))
            if first.row["code"] and name_key(code_of(first.label)) not in ("", name_key(first.row["code"])):
                is_plain, place = False, place if is_local else first.row["code"]
            if is_plain and is_local and name_key(place) not in name_key(first.label):
                preview.remark(f"“{first.label}” has only the card for {place}, so that card holds everywhere.")
            is_named = any(level_in(each.row["level"]) != number for number, each in enumerate(levels, 1))
            alarms = tuple(Level(None, _named(each, is_named), each.row["level"]) for each in later)
            label = first.label if is_plain else f"{first.label} ({place})"
            if not is_plain:
                preview.remark(OWN_CALL_TYPE.format(label))
            yield replace(first, label=label, reading=_named(first, False), alarms=alarms or first.alarms), later


def _in_order(levels: list[Written], preview: Preview) -> list[Written]:
    numbers = [level_in(each.row["level"] or "1") for each in levels]
    is_numbered = all(numbers)
    seen: dict[object, Written] = {}
    for each, number in zip(levels, numbers, strict=True):
        other = seen.setdefault(number if is_numbered else name_key(each.row["level"]), each)
        if other is not each and other.reading == each.reading:
            preview.skip(each.row.number, each.label, f"The same as row {other.row.number}.")
        elif other is not each:
            message = (
                f"Conflict: this alarm of “{other.label}” is also on row {other.row.number}, which says otherwise."
            )
            preview.refuse(each.row, Refused(message))
    if not is_numbered:
        return list(seen.values())
    if missing := set(range(1, len(seen) + 1)) - seen.keys():
        for each in seen.values():
            preview.refuse(each.row, Refused(f"“{each.label}” has no readable row for alarm {min(missing)}."))
        return []
    return [seen[number] for number in range(1, len(seen) + 1)]


def _named(level: Written, is_named: bool) -> Reading:
    """The department's own name for the level stays on the card, as does anything else said in that cell."""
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
        asking = "Which box or zone is the grid for? Write “all” if it holds everywhere."
        asks.append(partial(preview.questions.ask, "zone", asking, suggestion="all"))
    label, *zones = try_all(asks)
    if zones and not EVERYWHERE.fullmatch(zones[0]):
        label = f"{label} ({zones[0]})"
        preview.remark(OWN_CALL_TYPE.format(label))
    wider = {each: Layout((*each.headings, "Call type"), (*each.fields, "call_type")) for each in layouts}

    def labelled(row: Row) -> Row:
        cells = [*row.cells, *[""] * len(row.layout.fields)][: len(row.layout.fields)]
        return replace(row, layout=wider[row.layout], cells=[*cells, label])

    return [labelled(row) if row.layout in wider else row for row in rows]
