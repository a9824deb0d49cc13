"""Validating determinant patterns, and keeping them out of the references between entries."""

from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from runcards.engine.document import Alias, CallType, Document
from runcards.engine.document.patterns import Pattern, advice, read_code, read_pattern
from runcards.engine.findings import Finding, Severity
from runcards.engine.names import name_key
from runcards.engine.policy.validation.fields import FieldValidator

# The fields that name call types. A scenario's is not among them: it is a call, and may give any code.
REFERENCES = ("call_types", "aid_call_types", "becomes")


def patterns(reader: FieldValidator, entry: CallType) -> tuple[str, ...]:
    """Return a call type's patterns in their usual spelling, without repeats. Notes faults in them and in its codes."""
    _check_codes(reader, entry)
    normalised = []
    for text in entry.patterns:
        pattern = read_pattern(text)
        if pattern is None:
            reader.fault("unreadable_pattern", f"“{text}” is not a determinant pattern. {advice(text)}")
        normalised.append(str(pattern or text))
    return tuple(dict.fromkeys(normalised))


def _check_codes(reader: FieldValidator, entry: CallType) -> None:
    """Note a fault if two of a call type's labels spell one code and imply different things."""
    labels = (Alias(label=entry.name), Alias(label=entry.code), *entry.aliases)
    zones, conditions = reader.glossaries["zones"], reader.glossaries["conditions"]
    seen: dict[Pattern, tuple[str, object]] = {}
    for alias in {name_key(alias.label): alias for alias in labels}.values():
        if code := read_code(alias.label):
            implied = (set(map(zones.find, alias.zones)), set(map(conditions.find, alias.conditions)))
            first, meaning = seen.setdefault(code, (alias.label, implied))
            if meaning != implied:
                reader.fault("clashing_alias", f"“{alias.label}” is the same code as “{first}” but implies otherwise.")


def references_by_pattern(reader: FieldValidator, document: Document) -> Iterator[Finding]:
    """Yield an error for each entry that names a call type by a code that only a pattern matches.

    A rule written for 10-D-4 would otherwise apply to every code of that call type.
    """
    if not any(entry.patterns for entry in document.call_types):
        return
    glossary = reader.glossaries["call_types"]
    for section in fields(document):
        held = getattr(document, section.name)
        for entry in held if isinstance(held, tuple) else (held,):
            for spelling in _references(entry):
                if matched := glossary.how_matched(spelling):
                    name = glossary.find(spelling)
                    message = (
                        f"“{spelling}” could mean that one code, or every call of the type {name}: {matched}. "
                        f"Write {name} for them all, or give the code a call type of its own."
                    )
                    yield Finding(Severity.ERROR, "code_as_call_type", message, section.name, entry.key)


def _references(value: Any) -> Iterator[str]:
    """Yield the call types that an entry names, and those that the entries inside it name."""
    if is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, Mapping):
        for name, held in value.items():
            if name in REFERENCES:
                yield from (held,) if isinstance(held, str) else held
            else:
                yield from _references(held)
    elif isinstance(value, tuple):
        for item in value:
            yield from _references(item)
