"""Putting entries and their changes into words for the review, compare and update pages."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import time
from typing import Any

from django.utils.text import capfirst

from departments.roles import Role, RolesField
from runcards.admin.base.boundaries import boundary_svg
from runcards.admin.revision.call_words import alarm_words, pattern_words
from runcards.admin.revision.contents import CELL, RUNNING_ORDER, TURNOUTS, Contents, text_kinds
from runcards.admin.revision.turnouts import duration_words
from runcards.engine.document import AlarmLevel, Document, Rule
from runcards.engine.document.fields import naming_field, values_of
from runcards.engine.editing.differences import EntryChange
from runcards.engine.resources import Catalog, Resource
from runcards.engine.rules.sentences import exception_words
from runcards.map_words import MAP_FIELDS, map_words
from runcards.models import Revision
from runcards.rows import Section
from runcards.rows.labels import entry_title, field_label

EMPTY: tuple[object, ...] = ("", (), {}, None)
RESOURCE_LABELS = {"types": "Stands for", "aliases": "Also written", "outside": "From outside agencies"}


@dataclass(frozen=True)
class DisplayValue:
    """A field's value as it is shown: its text, with any words or drawing that explain it."""

    text: str
    # What the notation means.
    words: str = ""
    drawing: str = ""
    # How it differs from the value before, where that is hard to see.
    remark: str = ""


@dataclass(frozen=True)
class FieldLine:
    """One field of a change: two values to compare, a single value, or the names that a list gained and lost."""

    label: str
    before: DisplayValue | None = None
    after: DisplayValue | None = None
    added: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()


class Wording(Contents):
    """Puts entries into words against a given document and catalog, whatever the revision's rows hold."""

    def __init__(self, revision: Revision, document: Document, catalog: Catalog) -> None:
        super().__init__(revision)
        self.document = document
        self.catalog = catalog

    def entries(self, section: str) -> tuple[Any, ...]:
        return getattr(self.document, section)

    def value(self, section: Section | None, entry: Any, name: str) -> DisplayValue:
        """Return one field of an entry, ready to show. `section` is None for a code of the fleet."""
        value = getattr(entry, name)
        if value in EMPTY:
            return DisplayValue("—")
        kind = CELL if name == "expects" else text_kinds(type(entry)).get(name)
        if kind:
            words = self.words(kind, value)
            return DisplayValue(value, "" if words == value else words)
        if name == "boundary":
            drawing = boundary_svg(value)
            return DisplayValue("Drawn" if drawing else "Cannot be read", drawing=drawing)
        if name in MAP_FIELDS:
            return DisplayValue(map_words(value))
        if isinstance(value, bool):
            return DisplayValue("Yes" if value else "No")
        if isinstance(value, time):
            return DisplayValue(f"{value:%H:%M}")
        if name == "unless":
            return DisplayValue(capfirst(exception_words(entry)))
        if name in (RUNNING_ORDER, TURNOUTS):
            return DisplayValue("; ".join(self.mapping_words(name, value)))
        if name == "turnout_seconds":
            return DisplayValue(f"{value} ({duration_words(value)})" if value >= 60 else str(value))
        if isinstance(value, tuple):
            return DisplayValue(join_names(_names(section, name, value)))
        choices = dict(section.model._meta.get_field(name).choices or ()) if section else {}
        return DisplayValue(str(choices.get(value, value)))

    def whole(self, section: Section | None, entry: Any) -> Iterator[tuple[str, DisplayValue]]:
        """Yield a label and a value for everything that an entry says beyond its title, leaving out what is empty."""
        kind: type = type(entry)
        names = [name for name in values_of(kind) if name != naming_field(kind)]
        if isinstance(entry, Rule):
            yield "Rule", DisplayValue(self.sentence(entry))
            names = ["priority", "note", "assumption"]
        for name in names:
            value = getattr(entry, name)
            is_empty = value is False or value in EMPTY
            is_in_title = isinstance(entry, Resource) and name == "code"
            if name == RUNNING_ORDER:
                lists = self.running_orders.words(value)
                yield from ((f"{label(section, name)} › {kind}", DisplayValue(units)) for kind, units in lists)
            elif not (is_empty or is_in_title):
                yield label(section, name), self.value(section, entry, name)
        for child in section.children if section else ():
            for nested in getattr(entry, child.name):
                yield entry_title(child, nested), self.in_brief(child, nested)

    def in_brief(self, section: Section, entry: Any) -> DisplayValue:
        """Return everything that an entry says on one line, or "Listed" if it has only a name."""
        fields = list(self.whole(section, entry))
        if isinstance(entry, AlarmLevel):
            rest = [label(section, name) for name in ("aliases", "note", "assumption")]
            more = (f"{name}: {value.text}" for name, value in fields if name in rest)
            return DisplayValue(". ".join([capfirst(alarm_words(entry, self)), *more]))
        return DisplayValue("; ".join(f"{name}: {value.words or value.text}" for name, value in fields) or "Listed")


def join_names(names: Sequence[str]) -> str:
    """Join names with commas, or with semicolons if one of them has a comma in it."""
    separator = "; " if any("," in name for name in names) else ", "
    return separator.join(names)


def role_labels(roles: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict(Role.choices).get(role, role) for role in roles)


def _names(section: Section | None, name: str, names: tuple[str, ...]) -> tuple[str, ...]:
    """Return a list field's names as they are shown: roles by their labels, and patterns with their meaning."""
    if name == "patterns":
        return tuple(map(pattern_words, names))
    return (
        role_labels(names)
        if section and isinstance(section.model._meta.get_field(name), RolesField)
        else tuple(map(str, names))
    )


def label(section: Section | None, name: str) -> str:
    """Return a field's label. `section` is None for a code of the fleet."""
    return field_label(section, name) if section else RESOURCE_LABELS.get(name, capfirst(name))


def change_lines(section: Section | None, change: EntryChange, old: Wording, new: Wording) -> Iterator[FieldLine]:
    """Yield the lines that show one entry's change, including the changes to its nested entries."""
    if change.before is None:
        yield from (FieldLine(name, after=value) for name, value in new.whole(section, change.after))
    elif change.after is None:
        yield from (FieldLine(name, before=value) for name, value in old.whole(section, change.before))
    elif isinstance(change.after, Rule):
        was, now = old.sentence(change.before), new.sentence(change.after)
        yield FieldLine("Rule", DisplayValue(was) if was != now else None, DisplayValue(now))
    for name in change.fields:
        if name == RUNNING_ORDER:
            yield from _order_lines(label(section, name), change, old, new)
        else:
            yield _field_line(section, name, change, old, new)
    for child in section.children if section else ():
        for nested in (other for other in change.nested if other.section == child.name):
            title = entry_title(child, nested.entry)
            if nested.kind == "changed":
                yield from (
                    replace(line, label=f"{title} › {line.label}") for line in change_lines(child, nested, old, new)
                )
            elif nested.after:
                yield FieldLine(title, DisplayValue("—"), new.in_brief(child, nested.after))
            else:
                yield FieldLine(title, old.in_brief(child, nested.before), DisplayValue("Removed"))


def _order_lines(heading: str, change: EntryChange, old: Wording, new: Wording) -> Iterator[FieldLine]:
    """Yield a line for each type whose running order changed, with who moved."""
    was, now = change.before.running_order, change.after.running_order
    for kind in sorted({*was, *now}):
        if was.get(kind) == now.get(kind):
            continue
        before = old.running_orders.due(was.get(kind, ())) or "—"
        after = new.running_orders.due(now.get(kind, ())) or "—"
        moves = new.running_orders.moves(was[kind], now[kind]) if kind in was and kind in now else ""
        title = f"{heading} › {new.running_orders.type_name(kind)}"
        yield FieldLine(title, DisplayValue(before), DisplayValue(after, remark=moves))


def _field_line(section: Section | None, name: str, change: EntryChange, old: Wording, new: Wording) -> FieldLine:
    was, now = getattr(change.before, name), getattr(change.after, name)
    before, after = old.value(section, change.before, name), new.value(section, change.after, name)
    if name == "boundary" and before.drawing and after.drawing:
        after = replace(after, text="Redrawn")
    # In a station order the position of each name matters, so it is shown whole.
    if isinstance(now, tuple) and not name.endswith("_order") and set(was) != set(now):
        was, now = _names(section, name, was), _names(section, name, now)
        added = tuple(item for item in now if item not in was)
        removed = tuple(item for item in was if item not in now)
        return FieldLine(label(section, name), added=added, removed=removed)
    return FieldLine(label(section, name), before, after)
