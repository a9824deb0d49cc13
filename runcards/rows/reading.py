"""Reading a revision's rows as entries."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from runcards.engine.document import Document
from runcards.models import PolicyRow, Revision
from runcards.rows.saving import is_being_saved, wait_for_save
from runcards.rows.sections import SECTIONS, Section, section_of

_adapter = cache(TypeAdapter)


def read_document(revision: Revision) -> Document:
    """Return the revision as it was typed. Raises Busy for a draft that is in the middle of a long save."""
    wait_for_save(revision)
    document = read_sections(revision, SECTIONS.values())
    # A save that began during the read may have left it half old and half new.
    return read_document(revision) if is_being_saved(revision) else document


def read_sections(revision: Revision, sections: Iterable[Section]) -> Document:
    """Return a document that holds only these sections. Unlike `read_document`, it does not wait for a save to end."""
    parts: dict[str, Any] = {}
    for section in sections:
        if entries := tuple(read_section(revision, section).values()):
            parts[section.name] = entries[0] if section.single else entries
    return Document(**parts)


def read_section(revision: Revision, section: Section) -> dict[int, Any]:
    """Return a section's entries by row id, in order, each with its nested entries."""
    rows = {row.pop("id"): row for row in _values(revision, section, "id")}
    for child in section.children:
        link = section.link(child)
        for row in _values(revision, child, link):
            rows[row.pop(link)].setdefault(child.name, []).append(row)
    validate = _adapter(section.entry).validate_python
    return {pk: validate(row) for pk, row in rows.items()}


def entry_of(row: PolicyRow) -> Any:
    """Return one row as an entry, without any nested entries."""
    section = section_of(type(row))
    values = {column: getattr(row, column) for column in section.columns}
    return _adapter(section.entry).validate_python(_with_nones(values, section))


def _values(revision: Revision, section: Section, extra: str) -> list[dict[str, Any]]:
    rows = section.model.objects.filter(revision=revision).values(extra, *section.columns)
    return [_with_nones(row, section) for row in rows]


def _with_nones(values: dict[str, Any], section: Section) -> dict[str, Any]:
    """Return the values with None in place of the blank text that stands for it in a row."""
    return values | {column: values[column] or None for column in section.nullable}
