"""The routes for crew declarations."""

from datetime import datetime

from django.utils import timezone
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.fields import LocalTime, Text, WholeNumber
from common.api.filters import Search
from departments.api.views import DepartmentView
from runcards.engine.warnings import warnings_json
from runcards.models.standards import MAX_CREWS
from staffing.api.timed import (
    TIMED_FIELDS,
    PeriodBody,
    StationFilter,
    TimedFilters,
    TimedRecords,
    TimedSerializer,
    change_of,
    find_station,
)
from staffing.declarations import TERMS, called_off_by, change_declaration, declare
from staffing.models import Declaration

TWO_CREWS = {"suppression_crews": 2, "ems_crews": 0, "officer_name": "Station Captain", "officer_id": "1001"}


class DeclarationBody(PeriodBody):
    suppression_crews = WholeNumber(min_value=0, max_value=MAX_CREWS, help_text="Trainees and observers do not count.")
    ems_crews = WholeNumber(min_value=0, max_value=MAX_CREWS, required=False, help_text="Dedicated EMS crews.")
    officer_name = Text(max_length=100, help_text="The ranking officer.")
    officer_id = Text(max_length=50)
    ends_at = LocalTime(required=False, help_text="The default is the policy's first reset time after the start.")


DeclarationChange = change_of(DeclarationBody)


class DeclarationSerializer(TimedSerializer):
    station = serializers.CharField(source="station.number")
    expires_at = serializers.DateTimeField(source="ends_at", help_text="The same as `ends_at`.")

    class Meta:
        model = Declaration
        fields = ["id", "station", *TERMS, "expires_at", *TIMED_FIELDS]


class DeclarationFilters(TimedFilters):
    station = StationFilter()
    search = Search("officer_name", "officer_id", help_text="Part of the officer's name or ID.")


class DeclareView(DepartmentView):
    @extend_schema(
        summary="Declare a station's crews",
        tags=["Staffing"],
        request=DeclarationBody,
        responses={201: DeclarationSerializer},
        examples=[OpenApiExample("Two crews", TWO_CREWS, request_only=True)],
    )
    def post(self, request: Request, slug: str, number: str) -> Response:
        """From its start it replaces those that it overlaps. The same request again returns the same declaration."""
        station = find_station(self.department, number)
        now = timezone.now()
        values, warnings = DeclarationBody.read(request.data)
        declaration = declare(station=station, **{"ems_crews": 0, **values}, actor=self.actor, now=now)
        return _written(declaration, warnings, now, 201)


@extend_schema(tags=["Staffing"])
class Declarations(TimedRecords):
    """Crew declarations, latest start first."""

    queryset = Declaration.objects.select_related("station")
    serializer_class = DeclarationSerializer
    filterset_class = DeclarationFilters

    @extend_schema(summary="Change a declaration", request=DeclarationChange)
    def partial_update(self, request: Request, **path: str) -> Response:
        """The answer is the declaration that takes its place, with a new `id`."""
        row = self.get_object()
        now = timezone.now()
        changes, warnings = DeclarationChange.read(request.data)
        return _written(change_declaration(declaration=row, **changes, actor=self.actor, now=now), warnings, now, 200)


def _written(declaration: Declaration, warnings: list[str], now: datetime, status: int) -> Response:
    warnings += called_off_by(declaration, now=now)
    return Response({**DeclarationSerializer(declaration).data, **warnings_json(warnings)}, status)
