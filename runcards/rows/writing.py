from collections.abc import Iterable, Mapping
from enum import Enum
from typing import Any

from django.core.exceptions import ValidationError

from departments.errors import Refused, in_one_line
from departments.history import create_with_history
from runcards.engine.document import Document
from runcards.models import Revision
from runcards.rows.reading import read_section
from runcards.rows.sections import SECTIONS, Section

# Leaves room to put a new zone between two others.
ORDER_STEP = 10


def write_document(draft: Revision, document: Document) -> None:
    """Make the draft's rows match, touching only those that differ. Call it inside `changing`."""
    for section in SECTIONS.values():
        _write_section(draft, section, section.entries(document))


def _write_section(draft: Revision, section: Section, entries: tuple[Any, ...]) -> None:
    held = {entry.key: (pk, entry) for pk, entry in read_section(draft, section).items()}
    wanted: dict[str, Any] = {}
    for entry in entries:
        if wanted.setdefault(entry.key, entry) is not entry:
            raise Refused(f"The {section.model._meta.verbose_name} “{entry.key}” is listed twice.")
    rows = section.model.objects
    for key in held.keys() - wanted.keys():
        rows.get(pk=held[key][0]).delete()
    reordered = bool(section.ordered_by) and list(held) != list(wanted)
    added = []
    for place, (key, entry) in enumerate(wanted.items(), 1):
        order = {section.ordered_by: place * ORDER_STEP} if reordered else {}
        if key not in held:
            added.append((_filled(section.model(revision=draft, **order), section, entry), entry))
        elif entry != held[key][1] or reordered:
            _update(rows.get(pk=held[key][0]), section, held[key][1], entry, order)
    create_with_history([row for row, _ in added])
    for child in section.children:
        _create_children(section, child, added)


def _update(row: Any, section: Section, before: Any, entry: Any, order: Mapping[str, int]) -> None:
    moved = any(getattr(row, column) != place for column, place in order.items())
    if moved or any(getattr(before, column) != getattr(entry, column) for column in section.columns):
        vars(row).update(order)
        _filled(row, section, entry).save()
    for child in section.children:
        if getattr(before, child.name) != getattr(entry, child.name):
            getattr(row, child.name).all().delete()
            _create_children(section, child, [(row, entry)])


def _create_children(section: Section, child: Section, parents: Iterable[tuple[Any, Any]]) -> None:
    link = section.link(child)
    create_with_history(
        [
            _filled(child.model(revision_id=row.revision_id, **{link: row.pk}), child, nested, within=entry.key)
            for row, entry in parents
            for nested in getattr(entry, child.name)
        ]
    )


def _filled(row: Any, section: Section, entry: Any, within: str = "") -> Any:
    for column in section.columns:
        value = getattr(entry, column)
        if value is None and column in section.nullable:
            value = ""
        setattr(
            row, column, list(value) if isinstance(value, tuple) else value.value if isinstance(value, Enum) else value
        )
    try:
        # Checking a foreign key would cost a query for each row, and SQLite enforces no lengths by itself.
        row.clean_fields(exclude=[field.name for field in row._meta.fields if field.is_relation])
        row.clean()
    except ValidationError as error:
        label = f"{section.model._meta.verbose_name} {f'of {within}' if within else entry.key[:80]}"
        raise Refused(f"The {label.strip()}: {in_one_line(error)}") from error
    return row
