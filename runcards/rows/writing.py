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
    """Make the draft's rows match, touching only those that differ. Call it inside `editing`, or a transaction."""
    for call_type in document.call_types:
        if len({alarm.level for alarm in call_type.alarms}) < len(call_type.alarms):
            raise Refused(f"The call type “{call_type.name}” lists one alarm level twice.")
    for section in SECTIONS.values():
        _write_section(draft, section, section.entries(document))


def check_entry(section: Section, entry: Any) -> None:
    """Raises Refused if a value does not fit its column."""
    _filled(section.model(), section, entry)
    for child in section.children:
        for nested in getattr(entry, child.name):
            _filled(child.model(), child, nested, within=entry.key)


def _write_section(draft: Revision, section: Section, entries: tuple[Any, ...]) -> None:
    held = {entry.key: (pk, entry) for pk, entry in read_section(draft, section).items()}
    wanted: dict[str, Any] = {}
    for entry in entries:
        if wanted.setdefault(entry.key, entry) is not entry:
            raise Refused(f"The {section.model._meta.verbose_name} “{entry.key}” is listed twice.")
    rows = section.model.objects
    in_turns(lambda key: rows.get(pk=held[key][0]).delete(), held.keys() - wanted.keys())
    order = _order(draft, section, {key: pk for key, (pk, _) in held.items() if key in wanted}, list(wanted))
    added, changed = [], []
    for key, entry in wanted.items():
        place = {section.ordered_by: order[key]} if key in order else {}
        if key not in held:
            added.append((_filled(section.model(revision=draft, **place), section, entry), entry))
        elif entry != held[key][1] or place:
            changed.append((*held[key], entry, place))
    in_turns(lambda change: _update(section, *change), changed)
    in_turns(create_with_history, small_batches(row for row, _ in added))
    for child in section.children:
        _create_children(section, child, [(row, getattr(entry, child.name)) for row, entry in added])


def _order(draft: Revision, section: Section, held: Mapping[str, int], wanted: list[str]) -> dict[str, int]:
    """New numbers for the entries that need one to stand in the wanted order."""
    if not section.ordered_by or list(held) == wanted:
        return {}
    numbers = dict(section.model.objects.filter(revision=draft).values_list("pk", section.ordered_by))
    now = {key: numbers[pk] for key, pk in held.items()}
    order, last = {}, 0
    for key, following in pairwise([*wanted, ""]):
        if now.get(key, 0) > last:
            last = now[key]
        else:
            room = now.get(following, 0) - last
            order[key] = last = last + (room // 2 if room > 1 else ORDER_STEP)
    return order


def _update(section: Section, pk: int, before: Any, entry: Any, place: Mapping[str, int]) -> None:
    row = section.model.objects.get(pk=pk)
    if place or any(getattr(before, column) != getattr(entry, column) for column in section.columns):
        vars(row).update(place)
        _filled(row, section, entry).save()
    for child in section.children:
        wanted = keyed(getattr(entry, child.name))
        rows = list(getattr(row, child.name).all())
        for nested, (key, held) in zip(rows, keyed(tuple(map(entry_of, rows))).items(), strict=True):
            if key not in wanted:
                nested.delete()
            elif (new := wanted.pop(key)) != held:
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
