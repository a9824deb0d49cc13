"""Entries name each other. This finds those references, and keeps their meaning when a name changes."""

import re
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any

from runcards.engine.document import (
    AlarmLevel,
    Alias,
    AssignmentClass,
    CallType,
    Coverage,
    Document,
    FollowUp,
    RidingRule,
    Rule,
    Scenario,
    Seat,
    Site,
    Staffing,
)
from runcards.engine.document.glossary import glossaries
from runcards.engine.document.patterns import read_code
from runcards.engine.document.rules import CONDITIONS, UNITS_EFFECTS
from runcards.engine.names import name_key
from runcards.engine.notation import Notation, NotationError, print_assignment
from runcards.engine.resources import Assignment, Catalog

# The fields that hold names, each with the section that defines them.
NAME_FIELDS: dict[type, dict[str, str]] = {
    Alias: {"zones": "zones", "conditions": "conditions"},
    AlarmLevel: {"becomes": "call_types"},
    AssignmentClass: {"upgrades_to": "classes"},
    Coverage: {"aid_zones": "zones", "aid_call_types": "call_types"},
    FollowUp: {"unless_zones": "zones"},
    RidingRule: {"call_types": "call_types", "zones": "zones"},
    Rule: {condition.field: condition.section for condition in CONDITIONS if condition.section},
    Scenario: {
        "call_type": "call_types",
        "zones": "zones",
        "occupancy": "occupancies",
        "conditions": "conditions",
        "modes": "modes",
    },
    Seat: {"needs": "qualifications"},
    Site: {"tags": "site_tags", "occupancy": "occupancies", "zones": "zones"},
    Staffing: {"firefighter": "qualifications"},
}
# The fields that hold notation, each with whether a bare code in it is a class.
NOTATION_FIELDS: dict[type, dict[str, bool]] = {
    AlarmLevel: {"assignment": True},
    AssignmentClass: {"assignment": False},
    CallType: {"assignment": True},
    Coverage: {"fill_in": False, "reserve": False},
    FollowUp: {"at_least": False, "add": False},
    RidingRule: {"at_most": False},
    Rule: {effect.field: effect.bare_classes for effect in UNITS_EFFECTS},
    Scenario: {"expects": True},
}
NAMED_SECTIONS = frozenset(section for named in NAME_FIELDS.values() for section in named.values())


def rename_references(document: Document, catalog: Catalog, section: str, old: str, new: str) -> Document:
    """Return the document with every reference to `old` naming `new`. The caller changes the entry itself.

    A reference made through an alias gets the name, since the alias may be going. `old` is blank for a new entry.
    """
    glossary = glossaries(document)[section]

    def name(spelling: str) -> str:
        is_stale = old != new or name_key(spelling) != name_key(new)
        return new if is_stale and glossary.named(spelling) == old else spelling

    recodes = section == "classes" and old != new
    renamed = _rewritten(document, section, name, _recoder(document, catalog, old, new) if recodes else None)
    if section != "call_types":
        return renamed
    labels = {name_key(alias.label) for entry in document.call_types for alias in entry.aliases}

    def is_kept(spelling: str) -> bool:
        # A scenario keeps CAD's label, which may imply zones and conditions, and a determinant code, which it tests.
        is_from_cad = name_key(spelling) in labels or read_code(spelling) is not None
        return is_from_cad and glossary.label_key(spelling) != name_key(old)

    pairs = zip(document.scenarios, renamed.scenarios, strict=True)
    return replace(renamed, scenarios=tuple(was if is_kept(was.call_type) else now for was, now in pairs))


def referrers(document: Document, catalog: Catalog, section: str, name: str) -> list[tuple[str, str]]:
    """Return the section and key of each entry that names this one, in any spelling."""
    glossary = glossaries(document)[section]
    notation = Notation(catalog, [entry.code for entry in document.classes])

    @cache
    def unless_it_has_the_class(text: str, bare_classes: bool) -> str:
        assignment = _parsed(notation, text, bare_classes)
        return "" if assignment and name in assignment.classes else text

    # Blank every reference to it, and see which entries change.
    without = _rewritten(
        document,
        section,
        lambda spelling: "" if glossary.find(spelling) == name else spelling,
        unless_it_has_the_class if section == "classes" else None,
    )
    return [
        (part, entry.key)
        for (part, entries), (_, others) in zip(_parts(document), _parts(without), strict=True)
        for entry, stripped in zip(entries, others, strict=True)
        if entry != stripped
    ]


def _recoder(document: Document, catalog: Catalog, old: str, new: str) -> Callable[[str, bool], str]:
    """Return a function that rewrites notation to mean the same once the class `old` is called `new`."""
    codes = [entry.code for entry in document.classes]
    before, after = Notation(catalog, codes), Notation(catalog, [*(code for code in codes if code != old), new])

    @cache
    def recode(text: str, bare_classes: bool) -> str:
        if (meant := _parsed(before, text, bare_classes)) is None:
            return text
        meant = replace(meant, classes=tuple(new if code == old else code for code in meant.classes))
        swapped = re.sub(rf"(?<!\w){re.escape(old)}(?!\w)", lambda _: new, text, flags=re.IGNORECASE) if old else text
        # People's own wording stays unless it would now mean something else, as "Rescue" does once a class has it.
        faithful = (wording for wording in (text, swapped) if _parsed(after, wording, bare_classes) == meant)
        return next(faithful, None) or print_assignment(meant, catalog)

    return recode


def _parsed(notation: Notation, text: str, bare_classes: bool) -> Assignment | None:
    try:
        return notation.parse(text, bare_classes=bare_classes)
    except NotationError:
        return None


def _rewritten(
    entry: Any, section: str, name: Callable[[str], str], notation: Callable[[str, bool], str] | None
) -> Any:
    """Return the entry and those nested in it, with this section's names and any notation rewritten."""
    changes: dict[str, Any] = {}
    for part, nested in _parts(entry):
        rewritten = tuple(_rewritten(child, section, name, notation) for child in nested)
        changes[part] = rewritten if isinstance(getattr(entry, part), tuple) else rewritten[0]
    for field, target in NAME_FIELDS.get(type(entry), {}).items():
        if target == section and (value := getattr(entry, field)):
            changes[field] = name(value) if isinstance(value, str) else tuple(map(name, value))
    if isinstance(entry, Rule) and entry.unless:
        renamed = {each.field: tuple(map(name, value)) for each, value in entry.exceptions() if each.section == section}
        changes["unless"] = {**entry.unless, **renamed}
    if notation:
        for field, bare_classes in NOTATION_FIELDS.get(type(entry), {}).items():
            changes[field] = notation(getattr(entry, field), bare_classes)
    return replace(entry, **changes) if changes else entry


def _parts(entry: Any) -> Iterator[tuple[str, tuple[Any, ...]]]:
    """Yield each field that holds other entries, with those entries."""
    for field in fields(entry):
        value = getattr(entry, field.name)
        if isinstance(value, tuple) and value and is_dataclass(value[0]):
            yield field.name, value
        elif is_dataclass(value):
            yield field.name, (value,)
