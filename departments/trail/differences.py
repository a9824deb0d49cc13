"""Describing history records in words: who changed which fields, from what to what."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import MAXYEAR, datetime
from typing import Any

from django.db.models import Field, Model
from django.utils.text import capfirst

from departments.models import Department
from departments.site.scope import local_time

VERBS = {"+": "added", "~": "changed", "-": "removed"}
# How to word each field that holds a mapping, by the field's name. See `register_parts`.
_part_wordings: dict[str, Callable[[Any], Mapping[str, str]]] = {}
# How to word each field whose stored value would mean nothing to a reader. See `register_words`.
_value_wordings: dict[str, Callable[[Any], str]] = {}


def register_words(field_name: str, wording: Callable[[Any], str]) -> None:
    """Show a field's values as `wording` returns them."""
    _value_wordings[field_name] = wording


def register_parts(field_name: str, wording: Callable[[Any], Mapping[str, str]]) -> None:
    """Show a field's changes part by part. `wording` returns a value's parts as text, by label."""
    _part_wordings[field_name] = wording


@dataclass(frozen=True)
class Difference:
    """One field's value before and after a change, as text."""

    label: str
    before: str
    after: str

    @classmethod
    def of(cls, label: object, before: object, after: object) -> "Difference":
        return cls(str(label), _as_text(before), _as_text(after))


@dataclass(frozen=True)
class HistoryChange:
    """One history record, described for people."""

    record: Any
    kind: str
    verb: str
    when: str
    differences: list[Difference]

    def __str__(self) -> str:
        if self.verb == "changed":
            parts = [f"{field.label.lower()} from “{field.before}” to “{field.after}”" for field in self.differences]
        else:
            parts = [field.before or field.after for field in self.differences]
        return f"{self.record.history_actor} {self.verb} {self.kind} on {self.when}: {', '.join(parts) or 'no fields'}."


class Narrator:
    """Describes one department's history records. It looks each related row up once, unless it is in `known`."""

    def __init__(self, department: Department, known: Iterable[Model] = ()) -> None:
        self.department = department
        self._names: dict[tuple[type[Model], Any], str] = {(type(row), row.pk): str(row) for row in known}

    def changes(self, records: Iterable[Any], hide: Iterable[str] = ()) -> list[HistoryChange]:
        """Describe the records, oldest first. They must include every version of each row among them."""
        latest: dict[Any, Any] = {}
        changes = []
        for record in sorted(records, key=lambda record: record.history_id):
            key = getattr(record, record.instance_type._meta.pk.attname)
            changes.append(self.change(record, latest.get(key), hide))
            latest[key] = record
        return changes

    def change(self, record: Any, previous: Any, hide: Iterable[str] = ()) -> HistoryChange:
        """Describe how a record differs from the previous one, leaving out the fields in `hide`."""
        old, new = (record, None) if record.history_type == "-" else (previous, record)
        differences = []
        for field in record.tracked_fields:
            if field.primary_key or field.name in ("department", *hide):
                continue
            before, after = self._parts(field, old), self._parts(field, new)
            for label in {**before, **after}:
                if before.get(label, "") != after.get(label, ""):
                    differences.append(Difference(label, before.get(label, ""), after.get(label, "")))
        kind = record.instance_type._meta.verbose_name
        when = local_time(record.history_date, self.department)
        return HistoryChange(record, kind, VERBS[record.history_type], when, differences)

    def words(self, field: "Field[Any, Any]", record: Any) -> str:
        """Return a field's value in a record as text. It is "" if there is no value or no record."""
        value = getattr(record, field.attname, None)
        if value is None:
            return ""
        if field.name in _value_wordings:
            return _value_wordings[field.name](value)
        if field.is_relation:
            return self._name(field.related_model, value)
        if isinstance(value, datetime):
            # A period with no end is stored with one in the last year that there is.
            return "further notice" if value.year == MAXYEAR else local_time(value, self.department)
        if isinstance(value, list):
            return ", ".join(map(str, value))
        return _as_text(dict(field.flatchoices).get(value, value) if field.choices else value)

    def _parts(self, field: "Field[Any, Any]", record: Any) -> dict[str, str]:
        """Return a field's text by label. Most fields have one part."""
        label = capfirst(str(field.verbose_name))
        if field.name not in _part_wordings:
            return {label: self.words(field, record)}
        parts = _part_wordings[field.name](getattr(record, field.attname, None) or {})
        return {f"{label} › {part}": text for part, text in parts.items()}

    def _name(self, model: Any, pk: Any) -> str:
        if (model, pk) not in self._names:
            row = model._default_manager.filter(pk=pk).first()
            self._names[model, pk] = str(row) if row else f"{model._meta.verbose_name} {pk}, since deleted"
        return self._names[model, pk]


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return str(value)
