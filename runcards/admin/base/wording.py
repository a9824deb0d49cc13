"""Entries and their changes, as a chief reads them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import time
from typing import Any

from django.utils.text import capfirst

from departments.roles import Role, RolesField
from runcards.admin.base.boundaries import sketch
from runcards.admin.revision.contents import CELL, Contents, text_kinds
from runcards.engine.document import Document, Rule
from runcards.engine.document.fields import naming_field, values_of
from runcards.engine.editing.differences import EntryChange
from runcards.engine.resources import Catalog, Resource
from runcards.models import Revision
from runcards.rows import Section
from runcards.rows.labels import entry_title, field_label

RESOURCE_LABELS = {"types": "Stands for", "aliases": "Also written", "outside": "From outside agencies"}


@dataclass(frozen=True)
class Value:
    text: str
    # What the notation means.
    words: str = ""
    drawing: str = ""


@dataclass(frozen=True)
class FieldLine:
    """One field. It has two values to compare, or one, or the names that a list gained and lost."""

    label: str
    before: Value | None = None
    after: Value | None = None
    added: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()


class Wording(Contents):
    """Reads notation against this document and these codes, whatever the revision's rows hold."""

    def __init__(self, revision: Revision, document: Document, catalog: Catalog) -> None:
        super().__init__(revision)
        self.document, self.catalog = document, catalog

    def entries(self, section: str) -> tuple[Any, ...]:
        return getattr(self.document, section)

    def value(self, section: Section | None, entry: Any, name: str) -> Value:
        held = getattr(entry, name)
        if held in ("", (), None):
            return Value("—")
        if kind := CELL if name == "expects" else text_kinds(type(entry)).get(name):
            words = self.words(kind, held)
            return Value(held, "" if words == held else words)
        if name == "boundary":
            drawing = sketch(held)
            return Value("Drawn" if drawing else "Cannot be read", drawing=drawing)
        if isinstance(held, bool):
            return Value("Yes" if held else "No")
        if isinstance(held, time):
            return Value(f"{held:%H:%M}")
        if isinstance(held, tuple):
            held = _names(section, name, held)
            return Value(("; " if any("," in each for each in held) else ", ").join(held))
        choices = dict(section.model._meta.get_field(name).choices or ()) if section else {}
        return Value(str(choices.get(held, held)))

    def whole(self, section: Section | None, entry: Any) -> Iterator[tuple[str, Value]]:
        """All that an entry says, beyond its title."""
        kind: type = type(entry)
        names = [name for name in values_of(kind) if name != naming_field(kind)]
        if isinstance(entry, Rule):
            yield "Rule", Value(self.sentence(entry))
            names = ["priority", "note", "assumption"]
        for name in names:
            held = getattr(entry, name)
            if (
                held is not False
                and held not in ("", (), None)
                and not (isinstance(entry, Resource) and name == "code")
            ):
                yield label(section, name), self.value(section, entry, name)
        for child in section.children if section else ():
            for nested in getattr(entry, child.name):
                yield entry_title(child, nested), self.in_brief(child, nested)

    def in_brief(self, section: Section, entry: Any) -> Value:
        said = list(self.whole(section, entry))
        return Value("; ".join(f"{name}: {value.words or value.text}" for name, value in said) or "Listed")


def role_labels(roles: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict(Role.choices).get(role, role) for role in roles)


def _names(section: Section | None, name: str, held: tuple[str, ...]) -> tuple[str, ...]:
    return role_labels(held) if section and isinstance(section.model._meta.get_field(name), RolesField) else held


def label(section: Section | None, name: str) -> str:
    """No section means a code of the fleet."""
    return field_label(section, name) if section else RESOURCE_LABELS.get(name, capfirst(name))


def lines(section: Section | None, change: EntryChange, old: Wording, new: Wording) -> Iterator[FieldLine]:
    if change.before is None:
        yield from (FieldLine(name, after=value) for name, value in new.whole(section, change.after))
    elif change.after is None:
        yield from (FieldLine(name, before=value) for name, value in old.whole(section, change.before))
    elif isinstance(change.after, Rule):
        was, now = old.sentence(change.before), new.sentence(change.after)
        yield FieldLine("Rule", Value(was) if was != now else None, Value(now))
    for name in change.fields:
        yield _field_line(section, name, change, old, new)
    for child in section.children if section else ():
        for nested in (each for each in change.nested if each.section == child.name):
            title = entry_title(child, nested.entry)
            if nested.kind == "changed":
                yield from (replace(line, label=f"{title} › {line.label}") for line in lines(child, nested, old, new))
            elif nested.after:
                yield FieldLine(title, Value("—"), new.in_brief(child, nested.after))
            else:
                yield FieldLine(title, old.in_brief(child, nested.before), Value("Removed"))


def _field_line(section: Section | None, name: str, change: EntryChange, old: Wording, new: Wording) -> FieldLine:
    was, now = getattr(change.before, name), getattr(change.after, name)
    before, after = old.value(section, change.before, name), new.value(section, change.after, name)
    if name == "boundary" and before.drawing and after.drawing:
        after = replace(after, text="Redrawn")
    # In a station order the place of each name matters, so it is shown whole.
    if isinstance(now, tuple) and not name.endswith("_order") and set(was) != set(now):
        was, now = _names(section, name, was), _names(section, name, now)
        added, removed = (tuple(each for each in a if each not in b) for a, b in ((now, was), (was, now)))
        return FieldLine(label(section, name), added=added, removed=removed)
    return FieldLine(label(section, name), before, after)
