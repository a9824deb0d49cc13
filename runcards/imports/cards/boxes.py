"""Box cards: a row for each alarm level, gathered into one call type."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from departments.errors import Refused
from departments.importing.preview import Preview
from runcards.engine.names import name_key
from runcards.imports.cards.cells import Reading
from runcards.imports.cards.form import level_in
from runcards.imports.cards.labels import EVERYWHERE
from runcards.imports.cards.rows import Level, Written, later_alarms


def gather(rows: list[Written], preview: Preview) -> Iterator[tuple[Written, list[Written]]]:
    """Each card as one row with its greater alarms, and the rows that those came from."""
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
        if levels := _in_order(levels, preview):
            first, later = levels[0], levels[1:]
            while later and later[-1].reading == Reading():
                preview.skip(later[-1].row.number, first.label, f"{later.pop().row['level']} sends nothing.")
            place = first.row["zone"] or first.row["code"]
            is_plain = labels[key[:1]] == 1 or EVERYWHERE.fullmatch(place)
            is_named = any(level_in(each.row["level"]) != number for number, each in enumerate(levels, 1))
            if is_named and later:
                names = ", ".join(f"{each.row['level']} is alarm {number}" for number, each in enumerate(levels[:4], 1))
                preview.remark(f"Alarms are numbered in the order of their rows: {names}, and so on.")
            alarms = tuple(Level(later_alarms(preview.questions), _named(each, is_named)) for each in later)
            label = first.label if is_plain else f"{first.label} ({place})"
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
