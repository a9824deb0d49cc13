"""The forms that the staffing board and the station form share. Each calls one service, and is safe to send twice."""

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
from runcards.models.standards import MAX_STATION_PEOPLE
from staffing.counts import report_head_count
from staffing.models import Declaration, Detail, HeadCount

MAX_ROW_ID = 2**63 - 1


def number_field(label: str, *, least: int = 0, most: int | None = None, **options: Any) -> forms.IntegerField:
    """Return a whole-number field that brings up a phone's number pad."""
    widget = forms.NumberInput({"inputmode": "numeric", "autocomplete": "off"})
    errors = {
        "invalid": "Enter a whole number.",
        "min_value": "It cannot be less than %(limit_value)s.",
        "max_value": "It cannot be more than %(limit_value)s.",
    }
    return forms.IntegerField(
        label=label, min_value=least, max_value=most, widget=widget, error_messages=errors, **options
    )


def time_in_words(moment: datetime | None) -> str:
    """Return the time for a message, in the active time zone. No time is "further notice"."""
    return format_date(timezone.localtime(moment), "D M j, H:i") if moment else "further notice"


@contextmanager
def allow_already_ended(request: HttpRequest) -> Iterator[None]:
    """Show an "already ended" conflict as a message and not an error, since it is usually a second tap."""
    try:
        yield
    except Conflict as conflict:
        if conflict.code != "already_ended":
            raise
        messages.info(request, conflict.message)


class EntryForm(forms.Form):
    """A form that makes one timed record.

    Its fields are named as the record's. A page can hold several. Only the one whose `name` is posted as `do` is bound.
    """

    model: ClassVar[type[HeadCount | Declaration | Detail]]
    name: ClassVar[str]

    # The id of the newest record when the form was shown. An equal record after that one means a double submit.
    last = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=MAX_ROW_ID, required=False)

    def __init__(self, request: HttpRequest, department: Department, station: Station | None = None) -> None:
        data = request.POST if request.POST.get("do") == self.name else None
        super().__init__(data, auto_id=f"{self.name}_%s", label_suffix="")
        self.department = department
        self.station = station
        self.actor = Actor.of(request.user)
        self.rows = self.model.objects.filter(department=department, station=station)
        self.fields["last"].initial = lambda: self.rows.aggregate(last=Max("pk", default=0))["last"]
        self.warnings: list[str] = []

    def enter(self, values: dict[str, Any], now: datetime) -> Any:
        """Call the service with the form's values, and return the new record."""
        raise NotImplementedError

    def save(self) -> Any:
        """Return the saved record, or None with the reason among the form's errors."""
        if not self.is_valid():
            return None
        values = {name: value for name, value in self.cleaned_data.items() if name != "last"}
        try:
            with changing(self.department, self.actor):
                now = timezone.now()
                return self._earlier_submission(values, now) or self.enter(values, now)
        except NotAllowed:
            raise
        except Refused as refusal:
            self.add_error(refusal.field if refusal.field in self.fields else None, refusal.message)
            return None

    def _earlier_submission(self, values: dict[str, Any], now: datetime) -> Any:
        """Return the record that this same form made when it was first sent, if there is one."""
        if (last := self.cleaned_data["last"]) is None:
            return None
        # A time that was left empty is filled in by the service.
        same = {name: value for name, value in values.items() if value is not None or not name.endswith("_at")}
        return self.rows.overlapping(now, None).filter(pk__gt=last, entered_by=self.actor.name, **same).first()


class TotalForm(EntryForm):
    """The head count of the whole department."""

    model = HeadCount
    name = "count"

    people = number_field("On duty now")

    def enter(self, values: dict[str, Any], now: datetime) -> Any:
        return report_head_count(department=self.department, station=self.station, actor=self.actor, now=now, **values)


class PeopleForm(TotalForm):
    """The head count of one station."""

    people = number_field(
        "People on duty", most=MAX_STATION_PEOPLE, help_text=HeadCount._meta.get_field("people").help_text
    )
