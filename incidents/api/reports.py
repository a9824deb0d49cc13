"""Units' statuses and positions, one at a time or many in a request."""

from collections.abc import Mapping
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from apparatus.models import Status
from apparatus.models.status import REPORTED_STATUSES
from common.api.bodies import Body, LocatedBody
from common.api.fields import Choice, List, LocalTime, Number, Switch, Text
from departments.api.views import DepartmentView
from incidents.api.steps import DecidedSerializer, step_json
from incidents.reports.unit_reports import Receipt, Report, ReportOutcome, report_unit, report_units
from runcards.api.warnings import WarningCodes
from runcards.engine.fleet import Point

MAX_REPORTS = 1000
AT = "When it was true. The default is now."
FIX = {"latitude": 36.332, "longitude": -94.118}


class PositionReport(Body):
    latitude = Number(min_value=-90, max_value=90)
    longitude = Number(min_value=-180, max_value=180)
    at = LocalTime(required=False, help_text=AT)


class StatusReport(LocatedBody):
    status = Choice(REPORTED_STATUSES)
    at = LocalTime(required=False, help_text=AT)
    cad_id = Text(max_length=64, required=False, allow_blank=True, help_text="The incident that the report is about.")
    crew_in_quarters = Switch(
        required=False, help_text="With `out_of_service`: its people are back in the station, and can crew other units."
    )


class UnitReport(StatusReport):
    unit = Text(max_length=60)
    status = Choice(REPORTED_STATUSES, required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not attrs.keys() & {"status", "latitude", "longitude"}:
            raise ValidationError("Give a status, a latitude and longitude, or both.")
        return super().validate(attrs)


class UnitReports(Body):
    units = List(child=UnitReport(), max_length=MAX_REPORTS)


class ReceiptSerializer(serializers.Serializer):
    unit = serializers.CharField(source="code")
    status = serializers.ChoiceField(Status.choices, source="state.status", help_text="The status now held.")
    status_at = serializers.DateTimeField(source="state.status_at", allow_null=True)
    latitude = serializers.FloatField(source="state.latitude", allow_null=True)
    longitude = serializers.FloatField(source="state.longitude", allow_null=True)
    fixed_at = serializers.DateTimeField(source="state.fixed_at", allow_null=True)
    status_outcome = serializers.ChoiceField(ReportOutcome.choices, source="status", allow_null=True)
    position_outcome = serializers.ChoiceField(ReportOutcome.choices, source="position", allow_null=True)
    sent = serializers.SerializerMethodField(
        help_text="Units to send now: a replacement, a refill, or those that a rule adds."
    )
    short_incidents = serializers.ListField(
        child=serializers.CharField(), help_text="When it is available: the open incidents that have shortfalls."
    )
    warnings = serializers.ListField(child=serializers.CharField())
    warning_codes = WarningCodes()

    @extend_schema_field(DecidedSerializer(many=True))
    def get_sent(self, receipt: Receipt) -> list[dict[str, Any]]:
        return [step_json(step) for step in receipt.sent]


class ReceiptsSerializer(serializers.Serializer):
    units = ReceiptSerializer(many=True, help_text="One for each report, in the same order.")
    warnings = serializers.ListField(child=serializers.CharField(), help_text="The request's and all its reports'.")
    warning_codes = WarningCodes()


class OneUnitView(DepartmentView):
    def take(self, shape: type[Body], code: str) -> Response:
        """Read the body as `shape`, apply it as a report on this unit, and reply with the receipt."""
        values, warnings = shape.read(self.request.data)
        report = _report({**values, "unit": code})
        receipt = report_unit(department=self.department, report=report, actor=self.actor, now=timezone.now())
        receipt.warnings += warnings
        return Response(ReceiptSerializer(receipt).data)


class UnitStatusView(OneUnitView):
    @extend_schema(
        summary="Report a unit's status",
        tags=["Dispatch"],
        request=StatusReport,
        responses=ReceiptSerializer,
        examples=[
            OpenApiExample("Available", {"status": "available"}, request_only=True),
            OpenApiExample("On scene", {"status": "on_scene", "cad_id": "26-004211", **FIX}, request_only=True),
        ],
    )
    def put(self, request: Request, slug: str, unit: str) -> Response:
        """A report older than the status held is recorded, but changes nothing."""
        return self.take(StatusReport, unit)


class UnitPositionView(OneUnitView):
    @extend_schema(
        summary="Report a unit's position",
        tags=["Dispatch"],
        request=PositionReport,
        responses=ReceiptSerializer,
        examples=[OpenApiExample("A GPS fix", FIX, request_only=True)],
    )
    def put(self, request: Request, slug: str, unit: str) -> Response:
        """Only the latest fix is kept. An older one, 0, 0, or an impossible jump is ignored with a warning."""
        return self.take(PositionReport, unit)


class ManyUnitsView(DepartmentView):
    @extend_schema(
        operation_id="units_status_update_many",
        summary="Report many units' statuses and positions",
        tags=["Dispatch"],
        request=UnitReports,
        responses=ReceiptsSerializer,
        examples=[
            OpenApiExample(
                "Two units", {"units": [{"unit": "E2", "status": "en_route"}, {"unit": "L1", **FIX}]}, request_only=True
            )
        ],
    )
    def put(self, request: Request, slug: str) -> Response:
        """The reports are taken in order. If any is refused, none is saved."""
        values, warnings = UnitReports.read(request.data)
        reports = [_report(item) for item in values["units"]]
        receipts = report_units(department=self.department, reports=reports, actor=self.actor, now=timezone.now())
        warnings += [warning for receipt in receipts for warning in receipt.warnings]
        return Response(ReceiptsSerializer({"units": receipts, "warnings": warnings}).data)


def _report(values: Mapping[str, Any]) -> Report:
    return Report(
        unit=values["unit"],
        status=values.get("status", ""),
        point=Point(values["latitude"], values["longitude"]) if "latitude" in values else None,
        at=values.get("at"),
        cad_id=values.get("cad_id", ""),
        crew_in_quarters=values.get("crew_in_quarters", False),
    )
