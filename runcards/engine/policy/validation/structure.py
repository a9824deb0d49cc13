"""Faults that lie between entries."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields
from graphlib import CycleError, TopologicalSorter

from runcards.engine.document import Document
from runcards.engine.findings import Finding, Severity
from runcards.engine.names import name_key
from runcards.engine.policy.validation.fields import FieldValidator
from runcards.engine.policy.validation.patterns import references_by_pattern


def clashes(reader: FieldValidator, document: Document) -> Iterator[Finding]:
    """Yield an error for each name that has two meanings, cannot be read or is listed twice."""
    for section, glossary in reader.glossaries.items():
        for spelling, holder, claimant in glossary.clashes:
            if holder != claimant:
                message = f"“{spelling}” could mean the {glossary.noun} {holder} or the {glossary.noun} {claimant}."
                yield Finding(Severity.ERROR, "clashing_alias", message, section, claimant)
        for entry in getattr(document, section):
            if not name_key(entry.key):
                message = f"The {glossary.noun} “{entry.key}” needs a name with a letter or a digit in it."
                yield Finding(Severity.ERROR, "unreadable_name", message, section, entry.key)
    yield from references_by_pattern(reader, document)
    for field in fields(document):
        if isinstance(entries := getattr(document, field.name), tuple):
            for key, count in Counter(entry.key for entry in entries).items():
                if count > 1:
                    message = f"“{key}” is listed {count} times under {field.name.replace('_', ' ')}."
                    yield Finding(Severity.ERROR, "repeated_entry", message, field.name, key)


def loops(reader: FieldValidator, validated: Document) -> Iterator[Finding]:
    """Yield errors for classes or call types that lead back to themselves. Takes the validated document."""
    contains = {entry.code: reader.classes_in.get(entry.assignment, ()) for entry in validated.classes}
    upgrades = {entry.code: [entry.upgrades_to] for entry in validated.classes}
    becomes = {entry.name: [alarm.becomes for alarm in entry.alarms] for entry in validated.call_types}
    yield from _loop("classes", contains, "Classes contain each other")
    yield from _loop("classes", upgrades, "Classes upgrade to each other without end")
    yield from _loop("call_types", becomes, "Call types become each other without end")


def _loop(section: str, leads_to: Mapping[str, Sequence[str]], what: str) -> Iterator[Finding]:
    try:
        TopologicalSorter(leads_to).prepare()
    except CycleError as error:
        names = error.args[1][::-1]
        yield Finding(Severity.ERROR, "loop", f"{what}: {' → '.join(names)}.", section, names[0])
