"""What the forms of the board and the station share: one call to a service, safe to send twice."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any, ClassVar

from django import forms
from django.contrib import messages
from django.db.models import Max
from django.http import HttpRequest
from django.utils import timezone
from django.utils.dateformat import format as format_date

from common.actors import Actor
from common.errors import Conflict, NotAllowed, Refused
from departments.changes import changing
from departments.models import Department, Station
from runcards.models.standards import LARGEST_STATION
from staffing.counts import report_head_count
from staffing.models import Declaration, Detail, HeadCount

LARGEST_ID = 2**63 - 1


def number_field(label: str, *, least: int = 0, most: int | None = None, **options: Any) -> forms.IntegerField:
    widget = forms.NumberInput({"inputmode": "numeric", "autocomplete": "off"})
    errors = {
        "invalid": "Enter a whole number.",
        "min_value": "It cannot be less than %(limit_value)s.",
        "max_value": "It cannot be more than %(limit_value)s.",
    }
    return forms.IntegerField(
        label=label, min_value=least, max_value=most, widget=widget, error_messages=errors, **options
    )


def when(moment: datetime | None) -> str:
    """On the clock of the department whose page this is."""
    return format_date(timezone.localtime(moment), "D M j, H:i") if moment else "further notice"


@contextmanager
def ending(request: HttpRequest) -> Iterator[None]:
    """Ending what has already ended is a second tap, not a fault."""
    try:
        yield
    except Conflict as conflict:
        if conflict.code != "already_ended":
            raise
        messages.info(request, conflict.message)


class EntryForm(forms.Form):
    """Makes one timed record. Its fields are named as the record's."""

    model: ClassVar[type[HeadCount | Declaration | Detail]]
    name: ClassVar[str]

    # The newest record when the form was shown. The same entry after that one is this form, sent twice.
    last = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=LARGEST_ID, required=False)

    def __init__(self, request: HttpRequest, department: Department, station: Station | None = None) -> None:
        data = request.POST if request.POST.get("do") == self.name else None
        super().__init__(data, auto_id=f"{self.name}_%s", label_suffix="")
        self.department, self.station, self.actor = department, station, Actor.of(request.user)
        self.rows = self.model.objects.filter(department=department, station=station)
        self.fields["last"].initial = lambda: self.rows.aggregate(last=Max("pk", default=0))["last"]
        self.warnings: list[str] = []

    def enter(self, values: dict[str, Any], now: datetime) -> Any:
        raise NotImplementedError

    def save(self) -> Any:
        """The record, or None with the reason among the form's errors."""
        if not self.is_valid():
            return None
        values = {name: value for name, value in self.cleaned_data.items() if name != "last"}
        try:
            with changing(self.department, self.actor):
                now = timezone.now()
                return self._already(values, now) or self.enter(values, now)
        except NotAllowed:
            raise
        except Refused as refusal:
            self.add_error(refusal.field if refusal.field in self.fields else None, refusal.message)
            return None

    def _already(self, values: dict[str, Any], now: datetime) -> Any:
        if (last := self.cleaned_data["last"]) is None:
            return None
        # A time that was left empty is filled in by the service.
        same = {name: value for name, value in values.items() if value is not None or not name.endswith("_at")}
        return self.rows.overlapping(now, None).filter(pk__gt=last, entered_by=self.actor.name, **same).first()


class TotalForm(EntryForm):
    model, name = HeadCount, "count"

    people = number_field("On duty now")

    def enter(self, values: dict[str, Any], now: datetime) -> Any:
        return report_head_count(department=self.department, station=self.station, actor=self.actor, now=now, **values)


class PeopleForm(TotalForm):
    people = number_field(
        "People on duty", most=LARGEST_STATION, help_text=HeadCount._meta.get_field("people").help_text
    )
