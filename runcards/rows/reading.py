from functools import cache
from typing import Any

from pydantic import TypeAdapter

from runcards.engine.document import Document
from runcards.models import PolicyRow, Revision
from runcards.rows.saving import is_being_saved, require_whole
from runcards.rows.sections import SECTIONS, Section, section_of

_adapter = cache(TypeAdapter)


def read_document(revision: Revision) -> Document:
    """Return the revision as it was typed. Raises Busy for a draft that is in the middle of a long save."""
    require_whole(revision)
    parts: dict[str, Any] = {}
    for section in SECTIONS.values():
        entries = tuple(read_section(revision, section).values())
        if entries:
            parts[section.name] = entries[0] if section.single else entries
    if is_being_saved(revision):
        return read_document(revision)
    return Document(**parts)


def read_section(revision: Revision, section: Section) -> dict[int, Any]:
    """Its entries by row id, in order."""
    rows = {row.pop("id"): row for row in _values(revision, section, "id")}
    for child in section.children:
        link = section.link(child)
        for row in _values(revision, child, link):
            rows[row.pop(link)].setdefault(child.name, []).append(row)
    validate = _adapter(section.entry).validate_python
    return {pk: validate(row) for pk, row in rows.items()}


def entry_of(row: PolicyRow) -> Any:
    """One row as an entry, less any nested ones."""
    section = section_of(type(row))
    values = {column: getattr(row, column) for column in section.columns}
    return _adapter(section.entry).validate_python(_with_nones(values, section))


def _values(revision: Revision, section: Section, extra: str) -> list[dict[str, Any]]:
    rows = section.model.objects.filter(revision=revision).values(extra, *section.columns)
    return [_with_nones(row, section) for row in rows]


def _with_nones(values: dict[str, Any], section: Section) -> dict[str, Any]:
    return values | {column: values[column] or None for column in section.nullable}
