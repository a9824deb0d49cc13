"""The audit trail's entries from django-simple-history's tables."""

from typing import Any

from django.apps import apps
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import OuterRef, Q, QuerySet, Subquery

from departments.models import Department
from departments.trail.differences import Narrator
from departments.trail.logs import Entry, Log, folded_reasons, page_url
from departments.trail.related import RelatedRows, as_it_stood

# Never shown, even if a model forgets to keep one out of its history.
SECRET_FIELDS = ("digest", "password", "secret", "token")


class HistoryLog(Log):
    """The log of one model with history."""

    at_field = "history_date"
    actor_field = "history_actor"

    def __init__(self, model: Any) -> None:
        self.about = model
        self.kind = model._meta.label_lower
        self.name = str(model._meta.verbose_name)
        first, _, further = model.department_path.partition("__")
        self.owner = first if further else ""

    def rows(self, department: Department) -> QuerySet[Any]:
        return _records_in(self.about, department)

    def copies(self) -> Q:
        return Q(history_type="+", history_change_reason__in=folded_reasons) if self.owner else Q()

    def entries(self, rows: QuerySet[Any], related: RelatedRows) -> list[Entry]:
        history = self.about.history
        key = self.about._meta.pk.attname
        earlier = history.filter(**{key: OuterRef(key)}, history_id__lt=OuterRef("history_id")).order_by("-history_id")
        records = list(rows.annotate(previous_id=Subquery(earlier.values("history_id")[:1])))
        previous = history.in_bulk([record.previous_id for record in records if record.history_type == "~"])
        versions = {record.pk: as_it_stood(record) for record in (*records, *previous.values())}
        narrator = Narrator(related.department, related.link(versions.values(), self.about._meta.fields))
        current = related.get(self.about, (row.pk for row in versions.values()))
        entries = []
        for record in records:
            row = versions[record.pk]
            change = narrator.change(record, previous.get(record.previous_id), (self.owner, *SECRET_FIELDS))
            entries.append(
                Entry(
                    log=self,
                    number=record.pk,
                    at=record.history_date,
                    actor=record.history_actor,
                    action=change.verb,
                    record=_name(row),
                    part_of=_name(getattr(row, self.owner, None)),
                    reason=record.history_change_reason or "",
                    changes=change.differences,
                    url=page_url(current.get(row.pk)),
                )
            )
        return entries


def history_logs() -> list[Log]:
    """Return a log for each model that has history and belongs to a department."""
    tracked = (getattr(model, "instance_type", None) for model in apps.get_models())
    return [HistoryLog(model) for model in tracked if hasattr(model, "department_path")]


def _records_in(model: Any, department: Department) -> QuerySet[Any]:
    """Return a model's history records in the department, or its rows if it has no history.

    Owners are found through their own history, since a join would lose the rows of one that was deleted.
    """
    rows = model.history.all() if hasattr(model, "history") else model._default_manager.all()
    first, _, further = model.department_path.partition("__")
    if not further:
        return rows.filter(**{"id" if first == "pk" else f"{first}_id": department.pk})
    owner = model._meta.get_field(first).related_model
    return rows.filter(**{f"{first}_id__in": _records_in(owner, department).values(owner._meta.pk.attname)})


def _name(row: Any) -> str:
    """Return a row's name, or its kind and id if naming it needs a row that is gone."""
    try:
        return "" if row is None else str(row)
    except ObjectDoesNotExist:
        return f"{row._meta.verbose_name} {row.pk}"
