"""History rows, put into words."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Field, Model
from django.utils.text import capfirst

from departments.models import Department
from departments.site.scope import local_time

VERBS = {"+": "added", "~": "changed", "-": "removed"}


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str

    @classmethod
    def of(cls, label: object, before: object, after: object) -> "Difference":
        return cls(str(label), _plain(before), _plain(after))


@dataclass(frozen=True)
class HistoryChange:
    record: Any
    kind: str
    verb: str
    when: str
    differences: list[Difference]

    def __str__(self) -> str:
        if self.verb == "changed":
            parts = [f"{d.label.lower()} from “{d.before}” to “{d.after}”" for d in self.differences]
        else:
            parts = [d.before or d.after for d in self.differences]
        return f"{self.record.history_actor} {self.verb} {self.kind} on {self.when}: {', '.join(parts) or 'no fields'}."


class Narrator:
    """Tells one department's history. It looks each related row up once."""

    def __init__(self, department: Department, known: Iterable[Model] = ()) -> None:
        self.department = department
        self._names: dict[tuple[type[Model], Any], str] = {(type(row), row.pk): str(row) for row in known}

    def changes(self, records: Iterable[Any], hide: Iterable[str] = ()) -> list[HistoryChange]:
        """Oldest first. `records` must hold every version of each row that it mentions."""
        latest: dict[Any, Any] = {}
        told = []
        for record in sorted(records, key=lambda record: record.history_id):
            key = getattr(record, record.instance_type._meta.pk.attname)
            told.append(self.change(record, latest.get(key), hide))
            latest[key] = record
        return told

    def change(self, record: Any, previous: Any, hide: Iterable[str] = ()) -> HistoryChange:
        old, new = (record, None) if record.history_type == "-" else (previous, record)
        differences = [
            Difference(capfirst(str(field.verbose_name)), before, after)
            for field in record.tracked_fields
            if not field.primary_key and field.name not in ("department", *hide)
            if (before := self.words(field, old)) != (after := self.words(field, new))
        ]
        kind, when = record.instance_type._meta.verbose_name, local_time(record.history_date, self.department)
        return HistoryChange(record, kind, VERBS[record.history_type], when, differences)

    def words(self, field: "Field[Any, Any]", record: Any) -> str:
        value = getattr(record, field.attname, None)
        if value is None:
            return ""
        if field.is_relation:
            return self._name(field.related_model, value)
        if isinstance(value, datetime):
            return local_time(value, self.department)
        if isinstance(value, list):
            return ", ".join(map(str, value))
        return _plain(dict(field.flatchoices).get(value, value) if field.choices else value)

    def _name(self, model: Any, pk: Any) -> str:
        if (model, pk) not in self._names:
            row = model._default_manager.filter(pk=pk).first()
            self._names[model, pk] = str(row) if row else f"{model._meta.verbose_name} {pk}, since deleted"
        return self._names[model, pk]


def _plain(value: object) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return str(value)
