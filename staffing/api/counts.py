"""Head counts, and the staffing that follows from them."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import datetime
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.bodies import Body
from common.api.fields import WholeNumber
from common.errors import Missing, Refused
from departments.api.views import DepartmentView
from departments.models import Department, Station
from runcards.api.warnings import WarningCodes
from runcards.engine.crews import StationStatus
from runcards.engine.document import CrewStyle
from runcards.engine.fleet import UnitState
from runcards.engine.warnings import CodedWarning, WarningCode
from runcards.models.standards import MAX_STATION_PEOPLE
from staffing.api.declarations import DeclarationSerializer
from staffing.api.timed import find_station
from staffing.counts import report_head_count
from staffing.declarations import too_few_people
from staffing.models import Declaration, HeadCount
from staffing.status import StaffingStatus, staffing_status_at

COUNT_ENDS = "When the head count ends. Null if none is in force."


class OnDuty(Body):
    on_duty = WholeNumber(min_value=0, max_value=10_000)


class StationPeople(Body):
    people = WholeNumber(
        min_value=0, max_value=MAX_STATION_PEOPLE, help_text="Taken as qualified. Count those out on calls."
    )


class UnitStaffingSerializer(serializers.Serializer):
    unit = serializers.CharField()
    status = serializers.CharField(help_text="As last reported.")
    crew = serializers.IntegerField(allow_null=True, help_text="What it is out with, or would take if it went alone.")
    ems_only = serializers.BooleanField(help_text="An EMS unit with no firefighter aboard.")
    unstaffed = serializers.CharField(help_text="The staffing reason that it cannot go. Blank if there is none.")


class StationStaffingSerializer(serializers.Serializer):
    station = serializers.CharField(allow_null=True, help_text="Null for the units that have no station.")
    style = serializers.CharField(help_text="`dedicated`, `crews` or `people`.")  # type: ignore[assignment]
    status = serializers.CharField(help_text=f"One of: {', '.join(StationStatus)}.")
    people = serializers.IntegerField(allow_null=True, help_text="Counting those on calls.")
    in_quarters = serializers.IntegerField(allow_null=True, help_text="Only in the `people` style.")
    suppression_crews = serializers.IntegerField(allow_null=True, help_text="Only in the `crews` style.")
    ems_crews = serializers.IntegerField(allow_null=True, help_text="Only in the `crews` style.")
    count_ends_at = serializers.DateTimeField(allow_null=True, help_text=COUNT_ENDS)
    units = UnitStaffingSerializer(many=True)
    declarations = DeclarationSerializer(many=True, help_text="In force or coming, soonest first.")
    warnings = serializers.ListField(child=serializers.CharField())
    warning_codes = WarningCodes()


class StaffingSerializer(serializers.Serializer):
    at = serializers.DateTimeField()
    on_duty = serializers.IntegerField(allow_null=True)
    count_ends_at = serializers.DateTimeField(allow_null=True, help_text=COUNT_ENDS)
    minimum = serializers.IntegerField(help_text="The policy's, or a raised one.")
    below_minimum = serializers.BooleanField()
    shortages = serializers.ListField(child=serializers.CharField())
    tier = serializers.IntegerField(allow_null=True, help_text="The staffing matrix's column in use.")
    surplus = serializers.IntegerField(help_text="People beyond that column. Below 0, it counts too many.")
    crews = serializers.DictField(child=serializers.IntegerField(allow_null=True), help_text="By unit.")
    stations = StationStaffingSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())
    warning_codes = WarningCodes()


class StaffingView(DepartmentView):
    @extend_schema(
        operation_id="staffing_board",
        summary="Read the staffing board",
        tags=["Staffing"],
        responses=StaffingSerializer,
    )
    def get(self, request: Request, slug: str) -> Response:
        """Every station's units, crews, status and declarations, and the total against the minimum."""
        return Response(StaffingSerializer(_board(self.department, timezone.now(), [])).data)

    @extend_schema(
        summary="Report the number on duty",
        tags=["Staffing"],
        request=OnDuty,
        responses=StaffingSerializer,
        examples=[OpenApiExample("37 on duty", {"on_duty": 37}, request_only=True)],
    )
    def put(self, request: Request, slug: str) -> Response:
        """It lasts until the next shift change. A number below the minimum is recorded, not refused."""
        values, warnings = OnDuty.read(request.data)
        now = timezone.now()
        try:
            report_head_count(department=self.department, people=values["on_duty"], actor=self.actor, now=now)
        except Refused as refusal:
            if refusal.field:
                refusal.field = "on_duty"
            raise
        return Response(StaffingSerializer(_board(self.department, now, warnings)).data)


class StationStaffingView(DepartmentView):
    @extend_schema(summary="Read a station's staffing", tags=["Staffing"], responses=StationStaffingSerializer)
    def get(self, request: Request, slug: str, number: str) -> Response:
        """Its part of the staffing board."""
        return self.show(find_station(self.department, number), timezone.now(), [])

    @extend_schema(
        summary="Report a station's people",
        tags=["Staffing"],
        request=StationPeople,
        responses=StationStaffingSerializer,
        examples=[OpenApiExample("Two people", {"people": 2}, request_only=True)],
    )
    def put(self, request: Request, slug: str, number: str) -> Response:
        """It overrides the station's roster until the next shift change."""
        station = find_station(self.department, number)
        now = timezone.now()
        values, warnings = StationPeople.read(request.data)
        report_head_count(department=self.department, station=station, **values, actor=self.actor, now=now)
        return self.show(station, now, warnings)

    def show(self, station: Station, now: datetime, warnings: list[str]) -> Response:
        for shown in _board(self.department, now, [])["stations"]:
            if shown["station"] == station.number:
                return Response(StationStaffingSerializer(shown | {"warnings": warnings + shown["warnings"]}).data)
        raise Missing(f"{station} has no units, and nobody is reported there.")


def _board(department: Department, now: datetime, warnings: list[str]) -> dict[str, Any]:
    """Return the values for StaffingSerializer. `warnings` are the request's own."""
    status = staffing_status_at(department, now)
    count_ends = {row.station_id: row.ends_at for row in HeadCount.objects.filter(department=department).in_force(now)}
    stations = list(_stations(department, status, count_ends, now))
    readiness = status.readiness
    station_warnings = [warning for station in stations for warning in station["warnings"]]
    return {
        "on_duty": readiness.on_duty,
        "minimum": readiness.minimum,
        "below_minimum": readiness.below_minimum,
        "shortages": readiness.shortages,
        "tier": readiness.tier,
        "surplus": readiness.surplus,
        "at": now,
        "count_ends_at": count_ends.get(None),
        "crews": {unit["unit"]: unit["crew"] for station in stations for unit in station["units"]},
        "stations": stations,
        "warnings": [*warnings, *status.crewing.warnings, *station_warnings],
    }


def _stations(
    department: Department, status: StaffingStatus, count_ends: dict[Any, Any], now: datetime
) -> Iterator[dict[str, Any]]:
    """Yield the values for StationStaffingSerializer, for each station and then for the units that have none."""
    declarations = Declaration.objects.filter(department=department).overlapping(now, None).select_related("station")
    coming = list(declarations.order_by("starts_at"))
    for station in [*Station.objects.filter(department=department), None]:
        readiness = status.readiness.stations.get(station.number if station else "")
        if readiness is None:
            continue
        declared = [row for row in coming if row.station == station]
        by_crews = readiness.style == CrewStyle.CREWS
        problems = (
            too_few_people(status.crewing, row.station, row.suppression_crews, row.ems_crews)
            for row in declared
            if row.covers(now)
        )
        yield {
            "station": station.number if station else None,
            "style": readiness.style,
            "status": readiness.status,
            "people": readiness.people,
            "in_quarters": readiness.in_quarters,
            "suppression_crews": readiness.suppression_crews if by_crews else None,
            "ems_crews": readiness.ems_crews if by_crews else None,
            "count_ends_at": count_ends.get(station.pk) if station else None,
            "units": [
                {"unit": code, "status": status.states.get(code, UnitState()).status, **asdict(unit)}
                for code, unit in readiness.units.items()
            ],
            "declarations": declared,
            "warnings": [
                CodedWarning(WarningCode.CREWS_EXCEED_PEOPLE, f"{problem} Its declaration holds until it is changed.")
                for problem in problems
                if problem
            ],
        }
