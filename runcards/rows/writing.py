"""Writing a document into a draft's rows."""

from collections.abc import Iterable, Mapping
from enum import Enum
from itertools import pairwise
from typing import Any

from django.core.exceptions import ValidationError

from common.database.turns import in_turns, small_batches
from common.errors import Refused, in_one_line
from common.history import create_with_history
from runcards.engine.document import Document
from runcards.engine.document.fields import keyed
from runcards.models import Revision
from runcards.rows.reading import entry_of, read_section
from runcards.rows.sections import SECTIONS, Section

# Leaves room to put a new zone between two others.
ORDER_STEP = 10


def write_document(draft: Revision, document: Document) -> None:
    """Make the draft's rows match the document, touching only those that differ.

    Call it inside `editing`, or a transaction. Raises Refused if an entry is listed twice or does not fit its columns.
    """
    for call_type in document.call_types:
        if len({alarm.level for alarm in call_type.alarms}) < len(call_type.alarms):
            raise Refused(f"The call type “{call_type.name}” lists one alarm level twice.")
    for section in SECTIONS.values():
        _write_section(draft, section, section.entries(document))


def check_entry(section: Section, entry: Any) -> None:
    """Raise Refused if a value of the entry, or of an entry nested in it, does not fit its column."""
    _filled(section.model(), section, entry)
    for child in section.children:
        for nested in getattr(entry, child.name):
            _filled(child.model(), child, nested, within=entry.key)


def _write_section(draft: Revision, section: Section, entries: tuple[Any, ...]) -> None:
    stored = {entry.key: (pk, entry) for pk, entry in read_section(draft, section).items()}
    wanted: dict[str, Any] = {}
    for entry in entries:
        if wanted.setdefault(entry.key, entry) is not entry:
            raise Refused(f"The {section.model._meta.verbose_name} “{entry.key}” is listed twice.")
    rows = section.model.objects
    in_turns(lambda key: rows.get(pk=stored[key][0]).delete(), stored.keys() - wanted.keys())
    order = _order(draft, section, {key: pk for key, (pk, _) in stored.items() if key in wanted}, list(wanted))
    added, changed = [], []
    for key, entry in wanted.items():
        ordering = {section.ordered_by: order[key]} if key in order else {}
        if key not in stored:
            added.append((_filled(section.model(revision=draft, **ordering), section, entry), entry))
        elif entry != stored[key][1] or ordering:
            changed.append((*stored[key], entry, ordering))
    in_turns(lambda change: _update(section, *change), changed)
    in_turns(create_with_history, small_batches(row for row, _ in added))
    for child in section.children:
        _create_children(section, child, [(row, getattr(entry, child.name)) for row, entry in added])


def _order(draft: Revision, section: Section, row_ids: Mapping[str, int], wanted: list[str]) -> dict[str, int]:
    """Return new order numbers for the entries that need one to stand in the wanted order.

    For example, with A at 10 and B at 20, the order A, C, B, D gives {C: 15, D: 30}.
    """
    if not section.ordered_by or list(row_ids) == wanted:
        return {}
    numbers = dict(section.model.objects.filter(revision=draft).values_list("pk", section.ordered_by))
    current = {key: numbers[pk] for key, pk in row_ids.items()}
    order = {}
    last = 0
    for key, following in pairwise([*wanted, ""]):
        if current.get(key, 0) > last:
            last = current[key]
        else:
            gap = current.get(following, 0) - last
            last += gap // 2 if gap > 1 else ORDER_STEP
            order[key] = last
    return order


def _update(section: Section, pk: int, before: Any, entry: Any, ordering: Mapping[str, int]) -> None:
    """Save what has changed in one row and its nested rows. `ordering` holds its new order number, if any."""
    row = section.model.objects.get(pk=pk)
    if ordering or any(getattr(before, column) != getattr(entry, column) for column in section.columns):
        for column, number in ordering.items():
            setattr(row, column, number)
        _filled(row, section, entry).save()
    for child in section.children:
        wanted = keyed(getattr(entry, child.name))
        rows = list(getattr(row, child.name).all())
        for nested, (key, stored) in zip(rows, keyed(tuple(map(entry_of, rows))).items(), strict=True):
            if key not in wanted:
                nested.delete()
            elif (new := wanted.pop(key)) != stored:
                _filled(nested, child, new, within=row.key).save()
        _create_children(section, child, [(row, wanted.values())])


def _create_children(section: Section, child: Section, parents: Iterable[tuple[Any, Iterable[Any]]]) -> None:
    link = section.link(child)
    rows = [
        _filled(child.model(revision_id=row.revision_id, **{link: row.pk}), child, nested, within=row.key)
        for row, entries in parents
        for nested in entries
    ]
    in_turns(create_with_history, small_batches(rows))


def _filled(row: Any, section: Section, entry: Any, within: str = "") -> Any:
    """Copy the entry's values to the row, validate it and return it unsaved. `within` names its parent in an error."""
    for column in section.columns:
        value = getattr(entry, column)
        if value is None and column in section.nullable:
            value = ""
        elif isinstance(value, tuple):
            value = list(value)
        elif isinstance(value, Mapping):
            value = {key: list(held) if isinstance(held, tuple) else held for key, held in value.items()}
        elif isinstance(value, Enum):
            value = value.value
        setattr(row, column, value)
    try:
        # Checking a foreign key would cost a query for each row, and SQLite enforces no lengths by itself.
        row.clean_fields(exclude=[field.name for field in row._meta.fields if field.is_relation])
        row.clean()
    except ValidationError as error:
        label = f"{section.model._meta.verbose_name} {f'of {within}' if within else entry.key[:80]}"
        raise Refused(f"The {label.strip()}: {in_one_line(error)}") from error
    return row
