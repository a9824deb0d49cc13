"""What the roster's routes share."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django_filters import CharFilter
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response

from common.api.bodies import Body
from common.api.errors import quoted
from common.api.fields import YEARS, LocalTime, Text
from common.api.paging import is_count
from common.errors import Refused
from departments.api.views import Records
from departments.models import Station
from runcards.api.warnings import WarningCodes
from runcards.engine.warnings import warnings_json
from staffing.api.timed import TimedFilters, find_unit
from staffing.models import Person, Shift
from staffing.roster.personnel import RefusedFields

roster_route = extend_schema(tags=["Roster"])
# Each field of a body that names a record: its model, and what the record is known by.
NAMED: dict[str, tuple[Any, str]] = {
    "member": (Person, "number"),
    "cover": (Person, "number"),
    "station": (Station, "number"),
    "to_station": (Station, "number"),
    "shift": (Shift, "name"),
}


class Date(serializers.DateField):
    def to_internal_value(self, value: Any) -> date:
        day = super().to_internal_value(value)
        if day.year not in YEARS:
            raise ValidationError(f"The year must be from {YEARS[0]} to {YEARS[-1]}.")
        return day


class MemberPeriodBody(Body):
    member = Text(max_length=50, help_text="The member's ID number.")
    starts_at = LocalTime(required=False, help_text="Now, if left out.")
    ends_at = LocalTime(required=False)


class MemberPeriodFilters(TimedFilters):
    member = CharFilter("person__number", "iexact", help_text="A member's ID number.")


def with_warnings(serializer: Any) -> Any:
    """Return a subclass of the serializer with `warnings` and `warning_codes`, to describe the reply to a write."""
    meta = type("Meta", (serializer.Meta,), {"fields": [*serializer.Meta.fields, "warnings", "warning_codes"]})
    warnings = serializers.ListField(child=serializers.CharField())
    fields = {"Meta": meta, "warnings": warnings, "warning_codes": WarningCodes()}
    return type(f"Saved{serializer.__name__}", (serializer,), fields)


class RosterRecords(Records):
    def named(self, rows: QuerySet[Any], name: str) -> QuerySet[Any]:
        if self.lookup_field != "pk":
            return super().named(rows, name)
        return rows.filter(pk=name) if is_count(name) else rows.none()

    def call(self, service: Any, values: dict[str, Any], **more: Any) -> Any:
        """Call a service with the body's values, each name replaced by its record, and return its result.

        The API's `member` is the service's `person`, in arguments and in errors. `more` is passed on as it is.
        """
        found = {name: self._find(name, values[name]) for name in (*NAMED, "unit") if name in values}
        arguments = {"person" if name == "member" else name: value for name, value in (values | found).items()}
        try:
            return service(**arguments, **more, actor=self.actor, now=timezone.now())
        except RefusedFields as error:
            error.fields = {"member" if name == "person" else name: why for name, why in error.fields.items()}
            raise
        except Refused as error:
            error.field = "member" if error.field == "person" else error.field
            raise

    def saved(self, row: Any, warnings: Iterable[str] = (), status: int = 200) -> Response:
        """Return the reply to a write: the row as it is now stored, and the warnings."""
        shown = self.get_serializer(self.get_queryset().get(pk=row.pk)).data
        return Response({**shown, **warnings_json(warnings)}, status)

    def _find(self, field: str, name: str | list[str]) -> Any:
        if isinstance(name, list):
            return [self._find(field, item) for item in name]
        if field == "unit":
            return find_unit(self.department, name)
        model, key = NAMED[field]
        if row := model.objects.filter(department=self.department, **{f"{key}__iexact": name}).first():
            return row
        raise Refused(f"{self.department} has no {model._meta.verbose_name} {quoted(name)}.", field=field)
