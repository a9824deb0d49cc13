"""What the routes of records that start and end have in common."""

from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django_filters import CharFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apparatus.api.filters import with_code
from apparatus.models import Unit
from common.api.bodies import Body
from common.api.errors import quoted
from common.api.fields import LocalTime
from common.api.filters import OneOf
from common.errors import Missing, Refused
from departments.api.views import Records
from departments.models import Department, Station
from runcards.api.warnings import WarningCodes
from runcards.engine.warnings import warnings_json
from staffing.models import Timed
from staffing.models.timed import Phase
from staffing.orders import end_record

TIMED_FIELDS = ["state", "starts_at", "ends_at", "entered_by", "ended_because", "warnings", "warning_codes"]


class PeriodBody(Body):
    starts_at = LocalTime(required=False, help_text="The default is now, and so is a time that has passed.")
    ends_at = LocalTime(required=False, help_text="The default is the first shift change after the start.")


def change_of(body: type[Body], *, without: str = "") -> type[Body]:
    """Return a subclass of the body for PATCH, with every field optional. `without` names a field to leave out."""

    def get_fields(self: Body) -> dict[str, serializers.Field]:
        fields = {name: field for name, field in body.get_fields(self).items() if name != without}
        for field in fields.values():
            field.required = False
            field.allow_null = True
        for name in ("starts_at", "ends_at"):
            fields[name].help_text = "Left out, it stays as it is."
        return fields

    return type(body.__name__.replace("Body", "Change"), (body,), {"get_fields": get_fields})


class TimedSerializer(serializers.ModelSerializer):
    state = serializers.SerializerMethodField(help_text="`now`, `coming` or `ended`.")
    warnings = serializers.ListField(child=serializers.CharField(), required=False, help_text="Only after a write.")
    warning_codes = WarningCodes(required=False)

    def get_state(self, row: Timed) -> str:
        return row.phase(timezone.now()).value


class StationFilter(CharFilter):
    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        try:
            return qs.filter(station=find_station(self.parent.request.auth.department, value)) if value else qs
        except Missing as missing:
            raise Refused(missing.message, field="station") from missing


class UnitFilter(CharFilter):
    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        return qs.filter(unit=find_unit(self.parent.request.auth.department, value)) if value else qs


class TimedFilters(FilterSet):
    state = OneOf(choices=Phase.choices, method="in_phase")

    def in_phase(self, rows: Any, name: str, phase: str) -> QuerySet[Any]:
        return rows.in_phase(phase, timezone.now())


class TimedRecords(Records):
    # The base for a list of timed records, with an `end` action. A docstring here would be published for each subclass.
    lookup_field = "id"

    def named(self, rows: QuerySet[Any], name: str) -> QuerySet[Any]:
        return rows.filter(pk=name) if name.isascii() and name.isdecimal() and len(name) < 19 else rows.none()

    def written(self, row: Timed, warnings: list[str], status: int = 200) -> Response:
        """Return the reply to a write: the row, and the warnings."""
        return Response({**self.get_serializer(row).data, **warnings_json(warnings)}, status)

    @extend_schema(summary="End it now, or call it off", request=None)
    @action(["post"], detail=True)
    def end(self, request: Request, **path: str) -> Response:
        """One that has already ended is a 409."""
        return self.written(end_record(row=self.get_object(), actor=self.actor, now=timezone.now()), [])


def find_station(department: Department, number: str) -> Station:
    """Return the station with this number, in any case. Raises Missing, a 404, if there is none."""
    if station := Station.objects.filter(department=department, number__iexact=number).first():
        return station
    raise Missing(f"{department} has no station {quoted(number)}.")


def find_unit(department: Department, code: str) -> Unit:
    """Return the unit with this code. Raises Refused for the `unit` field if there is none."""
    if unit := with_code(Unit.objects.filter(department=department), code).first():
        return unit
    raise Refused(f"{department} has no unit {quoted(code)}.", code="unknown_unit", field="unit")
