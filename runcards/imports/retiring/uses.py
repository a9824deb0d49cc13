"""Where a policy names its zones, call types, classes and units."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any, NamedTuple

from runcards.engine.document import AgencyStandard, Document, Zone
from runcards.engine.document.glossary import glossaries
from runcards.engine.editing.renaming import NAME_FIELDS, NOTATION_FIELDS
from runcards.engine.notation import Notation, NotationError
from runcards.engine.resources import Assignment, Catalog
from runcards.rows import SECTIONS

RESOURCES, STATIONS = "resources", "station numbers"


class Name(NamedTuple):
    """An entry or a resource, by its section and key."""

    section: str
    key: str

    @property
    def label(self) -> str:
        noun = SECTIONS[self.section].model._meta.verbose_name
        if self.section == "rules":
            return f"rule {self.key}"
        return f"the {noun} “{self.key}”" if self.key else f"the {noun}"


def uses_in(document: Document, catalog: Catalog) -> defaultdict[Name, list[Name]]:
    """Return the entries that name each thing, in any spelling.

    A type's or a unit's section is RESOURCES, and that of a station in an assignment is STATIONS.
    """
    glossary = glossaries(document)
    notation = Notation(catalog, [entry.code for entry in document.classes])

    @cache
    def parsed(text: str, bare_classes: bool) -> Assignment:
        with suppress(NotationError):
            return notation.parse(text, bare_classes=bare_classes)
        return Assignment()

    def resources(*spellings: str) -> Iterator[Name]:
        for spelling in spellings:
            found = [catalog[spelling]] if spelling in catalog else catalog.spelled(spelling)
            yield from (Name(RESOURCES, resource.code) for resource in found)

    def named_by(entry: Any) -> Iterator[Name]:
        for field, section in NAME_FIELDS.get(type(entry), {}).items():
            value = getattr(entry, field)
            for spelling in filter(None, [value] if isinstance(value, str) else value):
                yield Name(section, glossary[section].find(spelling) or spelling)
        for field, bare_classes in NOTATION_FIELDS.get(type(entry), {}).items():
            assignment = parsed(getattr(entry, field), bare_classes)
            yield from (Name("classes", code) for code in assignment.classes)
            yield from (Name(RESOURCES, code) for requirement in assignment.requirements for code in requirement.codes)
            for part in (part for requirement in assignment.requirements for part in requirement.parts):
                numbers = filter(None, (*part.qualifiers.stations, part.qualifiers.covers))
                yield from (Name(STATIONS, number.upper()) for number in numbers)
        if isinstance(entry, Zone):
            for apparatus_type, units in entry.running_order.items():
                yield from resources(apparatus_type, *units)
        if isinstance(entry, AgencyStandard):
            yield from resources(entry.agency)
        for nested in (*getattr(entry, "aliases", ()), *getattr(entry, "alarms", ())):
            if is_dataclass(nested):
                yield from named_by(nested)

    uses: defaultdict[Name, list[Name]] = defaultdict(list)
    for part in fields(document):
        value = getattr(document, part.name)
        for entry in value if isinstance(value, tuple) else [value]:
            for name in dict.fromkeys(named_by(entry)):
                uses[name].append(Name(part.name, entry.key if isinstance(value, tuple) else ""))
    return uses
