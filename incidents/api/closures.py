"""Closing a street and opening it again."""

import json
from typing import Any

import shapely
from django.utils import timezone
from django_filters import FilterSet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.fields import LocalTime, Text
from common.api.filters import TrueOrFalse
from departments.api.views import NumberedRecords
from incidents.api.steps import StepRequest, details_from
from incidents.closures import MAX_AREA_LENGTH, close_street, end_closure
from incidents.models import StreetClosure
from incidents.models.closure import closed_at
from runcards.engine.streets.closures import Closure
from runcards.engine.warnings import code_of


@extend_schema_field({"oneOf": [{"type": "string", "maxLength": MAX_AREA_LENGTH}, {"type": "object"}]})
class Area(serializers.Field[str, Any, str, Any]):
    """A polygon as WKT or GeoJSON, read as WKT."""

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, dict):
            return Text(max_length=MAX_AREA_LENGTH).run_validation(data)
        geometry = data.get("geometry") if data.get("type") == "Feature" else data
        is_area = isinstance(geometry, dict) and geometry.get("type") in ("Polygon", "MultiPolygon")
        area = shapely.from_geojson(json.dumps(geometry), on_invalid="ignore") if is_area else None
        if area is None:
            raise serializers.ValidationError("Give a GeoJSON Polygon or MultiPolygon whose rings are closed, or WKT.")
        return shapely.to_wkt(area, rounding_precision=7, output_dimension=2)


class ClosureRequest(StepRequest):
    street = Text(required=False, help_text="By itself, it closes the whole street.")
    from_street = Text(required=False, help_text="A cross street. With `to_street`, only the stretch between closes.")
    to_street = Text(required=False)
    area = Area(
        required=False,
        help_text="A polygon, as GeoJSON or WKT. It closes each block that it touches: of `street`, or of any street.",
    )
    reason = Text(max_length=500)
    starts_at = LocalTime(required=False, help_text="The default is now.")
    ends_at = LocalTime(required=False, help_text="With none, it lasts until it is ended.")


class ClosureSerializer(serializers.ModelSerializer):
    in_force = serializers.SerializerMethodField()
    warnings = serializers.SerializerMethodField()
    warning_codes = serializers.SerializerMethodField()

    class Meta:
        model = StreetClosure
        fields = [
            *("id", "street", "from_street", "to_street", "area", "reason", "in_force", "starts_at", "ends_at"),
            *("closed_by", "ended_by", "warnings", "warning_codes"),
        ]

    def get_in_force(self, closure: StreetClosure) -> bool:
        return closure.is_in_force(timezone.now())

    def get_warnings(self, closure: StreetClosure) -> list[str]:
        return self.context.get("warnings", [])

    def get_warning_codes(self, closure: StreetClosure) -> list[str]:
        return [code_of(warning) for warning in self.get_warnings(closure)]


class ClosureFilters(FilterSet):
    in_force = TrueOrFalse(method="closed_now")

    def closed_now(self, rows: Any, name: str, value: bool) -> Any:
        now = closed_at(timezone.now())
        return rows.filter(now) if value else rows.exclude(now)


@extend_schema(tags=["Incidents"])
class Closures(NumberedRecords):
    """Streets that are or were closed, newest first."""

    queryset = StreetClosure.objects.all()
    serializer_class = ClosureSerializer
    filterset_class = ClosureFilters

    @extend_schema(
        summary="Close a street", request=ClosureRequest, responses={201: ClosureSerializer, 200: ClosureSerializer}
    )
    def create(self, request: Request, slug: str) -> Response:
        """Units are routed round it from then on. If the same closure stands already, the reply is a 200 with that."""
        values, warnings = ClosureRequest.read(request.data)
        parts = ("street", "from_street", "to_street", "area", "reason")
        closure, repeated = close_street(
            department=self.department,
            closure=Closure(**{part: values.get(part, "") for part in parts}),
            starts_at=values.get("starts_at"),
            ends_at=values.get("ends_at"),
            actor=self.actor,
            by=details_from(values, warnings).through(self.actor),
            now=timezone.now(),
        )
        return Response(ClosureSerializer(closure, context={"warnings": warnings}).data, 200 if repeated else 201)

    @extend_schema(summary="End a closure, or call off one that has not started", request=StepRequest)
    @action(methods=["post"], detail=True)
    def end(self, request: Request, **kwargs: str) -> Response:
        closure = self.get_object()
        values, warnings = StepRequest.read(request.data)
        details = details_from(values, warnings)
        by = details.through(self.actor)
        end_closure(closure=closure, reason=details.reason, actor=self.actor, by=by, now=timezone.now())
        return Response(ClosureSerializer(closure, context={"warnings": warnings}).data)
