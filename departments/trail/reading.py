"""Choosing, ordering and paging the trail. The database merges the logs' keys, and only one page is fetched."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import BigIntegerField, F, QuerySet, Value
from django.db.models.functions import Cast
from django.utils.text import capfirst

from common.api.fields import YEARS
from common.api.filters import TrueOrFalseField
from departments.models import Department
from departments.trail.accounts import AccountEventLog, AccountLog
from departments.trail.histories import history_logs
from departments.trail.logs import Entry, Log, registered_logs, view_roles
from departments.trail.related import RelatedRows


def logs_for(roles: Collection[str]) -> list[Log]:
    """Return the logs that someone with these roles may read, in order of name."""
    logs = [*history_logs(), AccountLog(), AccountEventLog(), *registered_logs]
    readable = (log for log in logs if not set(roles).isdisjoint(view_roles(log.about)))
    return sorted(readable, key=lambda log: log.name.lower())


class Day(forms.DateField):
    """A date in ISO form, within the years that the API accepts."""

    widget = forms.DateInput(attrs={"type": "date"})
    input_formats = ["%Y-%m-%d"]
    default_error_messages = {"invalid": "Must be a date, such as 2026-03-31."}
    default_validators = [MinValueValidator(date(YEARS[0], 1, 1)), MaxValueValidator(date(YEARS[-1], 12, 31))]


class TrailFilters(forms.Form):
    """The audit trail's filters, for both the admin and the API."""

    person = forms.CharField(required=False, max_length=200, help_text="Who acted: a username, in any case.")
    since = Day(label="From", required=False, help_text="The first day, on the department's clock.")
    until = Day(label="To", required=False, help_text="The last day, which is included.")
    kind = forms.ChoiceField(label="Kind of record", required=False, help_text="As in an entry's `kind`.")
    copies = TrueOrFalseField(
        label="Show copied rows", required=False, help_text="Also list the rows copied into a new draft."
    )

    def __init__(self, data: Any, *, department: Department, roles: Collection[str]) -> None:
        super().__init__(data, label_suffix="")
        self.department = department
        self.logs = logs_for(roles)
        kind: Any = self.fields["kind"]
        kind.choices = [("", "Any"), *((log.kind, capfirst(log.name)) for log in self.logs)]
        kind.error_messages["invalid_choice"] = f"Must be one of: {', '.join(log.kind for log in self.logs)}."

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", "The last day is before the first.")

    def trail(self) -> "Trail":
        """Return the trail that the filters select. The form must be valid."""
        chosen = [log for log in self.logs if self.cleaned_data["kind"] in ("", log.kind)]
        return Trail(self.department, [(log, self._rows(log)) for log in chosen])

    def _rows(self, log: Log) -> QuerySet[Any]:
        filters = self.cleaned_data
        rows = log.rows(self.department)
        if filters["person"]:
            rows = rows.filter(**{f"{log.actor_field}__iexact": filters["person"]})
        if filters["since"]:
            rows = rows.filter(**{f"{log.at_field}__gte": self._start_of(filters["since"])})
        if filters["until"]:
            rows = rows.filter(**{f"{log.at_field}__lt": self._start_of(filters["until"] + timedelta(days=1))})
        return rows if filters["copies"] else rows.exclude(log.copies())

    def _start_of(self, day: date) -> datetime:
        return datetime.combine(day, time.min, self.department.tzinfo)


class Trail:
    """The entries of several logs, newest first. It can be counted and sliced, which is all that a paginator needs."""

    def __init__(self, department: Department, sources: Sequence[tuple[Log, QuerySet[Any]]]) -> None:
        self.department = department
        self.logs = [log for log, _ in sources]
        first, *others = (
            rows.order_by()
            .annotate(trail_at=F(log.at_field), trail_log=Value(index), trail_key=Cast("pk", BigIntegerField()))
            .values_list("trail_at", "trail_log", "trail_key")
            for index, (log, rows) in enumerate(sources)
        )
        self._keys = first.union(*others, all=True) if others else first

    def count(self) -> int:
        return self._keys.count()

    def __getitem__(self, page: slice) -> list[Entry]:
        keys = list(self._keys.order_by("-trail_at", "trail_log", "-trail_key")[page])
        keys_by_log = defaultdict(list)
        for _, index, key in keys:
            keys_by_log[index].append(key)
        related = RelatedRows(self.department)
        entries = {}
        for index, numbers in keys_by_log.items():
            log = self.logs[index]
            for entry in log.entries(log.rows(self.department).filter(pk__in=numbers), related):
                entries[index, entry.number] = entry
        return [entries[index, key] for _, index, key in keys]
