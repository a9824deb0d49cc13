"""The routes for riding assignments, singly or as a whole roster."""

from dataclasses import asdict
from typing import Any

from django.utils import timezone
from django_filters import CharFilter
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.bodies import Body
from common.api.fields import List, LocalTime, Text
from departments.api.views import DepartmentView
from runcards.api.warnings import WarningCodes
from runcards.engine.warnings import warnings_json
from staffing.api.roster.base import (
    MemberPeriodBody,
    MemberPeriodFilters,
    RosterRecords,
    roster_route,
)
from staffing.api.roster.personnel import MemberBody
from staffing.api.timed import TIMED_FIELDS, StationFilter, TimedSerializer, UnitFilter
from staffing.models import RidingAssignment
from staffing.roster.assignments import assign, end_assignment
from staffing.roster.push import push_roster


class PlaceBody(MemberPeriodBody):
    station = Text(required=False, help_text="Needed only with no unit.")
    unit = Text(required=False)
    seat = Text(max_length=100, required=False, help_text="One of the seats that the policy gives the unit.")


class RidingAssignmentBody(PlaceBody):
    shift = Text(required=False, help_text="Makes it a standing assignment. Without one it needs `ends_at`.")


class RidingAssignmentSerializer(TimedSerializer):
    member = serializers.CharField(source="person.number")
    shift = serializers.CharField(source="shift.name", allow_null=True)
    station = serializers.CharField(source="station.number", allow_null=True)
    unit = serializers.CharField(source="unit.code", allow_null=True)

    class Meta:
        model = RidingAssignment
        fields = ["id", "member", "shift", "station", "unit", "seat", *TIMED_FIELDS]


class RidingAssignmentFilters(MemberPeriodFilters):
    station = StationFilter()
    unit = UnitFilter()
    shift = CharFilter("shift__name", "iexact")


@roster_route
class RidingAssignments(RosterRecords):
    """Who rides what, latest start first."""

    queryset = RidingAssignment.objects.select_related("person", "shift", "station", "unit")
    serializer_class = RidingAssignmentSerializer
    filterset_class = RidingAssignmentFilters

    @extend_schema(summary="Assign a member", request=RidingAssignmentBody, responses={201: RidingAssignmentSerializer})
    def create(self, request: Request, **path: Any) -> Response:
        """A dated assignment takes the place of the member's standing one while it lasts."""
        values, warnings = RidingAssignmentBody.read(request.data)
        row, service_warnings = self.call(assign, values)
        return self.saved(row, warnings + service_warnings, 201)

    @extend_schema(summary="End a riding assignment", request=None, responses=RidingAssignmentSerializer)
    @action(["POST"], detail=True)
    def end(self, request: Request, **path: Any) -> Response:
        """It ends now. One that has not started is called off."""
        return self.saved(self.call(end_assignment, {}, assignment=self.get_object()))


class RosterMemberBody(MemberBody):
    number = Text(max_length=50, help_text="The member's ID number.")


class RosterAssignmentBody(PlaceBody):
    starts_at = LocalTime(required=False, help_text="The roster's start, if left out.")
    ends_at = LocalTime(required=False, help_text="The roster's end, if left out.")


class RosterBody(Body):
    starts_at = LocalTime()
    ends_at = LocalTime()
    members = List(child=RosterMemberBody(), max_length=2000, required=False, help_text="To add or change.")
    assignments = List(child=RosterAssignmentBody(), max_length=5000, help_text="All of the period's.")


class PushedRosterSerializer(serializers.Serializer):
    members_added = serializers.IntegerField()
    members_changed = serializers.IntegerField()
    assignments_added = serializers.IntegerField()
    assignments_ended = serializers.IntegerField()
    assignments_kept = serializers.IntegerField()
    warnings = serializers.ListField(child=serializers.CharField())
    warning_codes = WarningCodes()


@roster_route
class RosterView(DepartmentView):
    @extend_schema(summary="Push a whole roster", request=RosterBody, responses=PushedRosterSerializer)
    def put(self, request: Request, **path: Any) -> Response:
        """Replaces the period's dated assignments, all or nothing. Sending it again changes nothing."""
        values, warnings = RosterBody.read(request.data)
        pushed = push_roster(department=self.department, **values, actor=self.actor, now=timezone.now())
        return Response({**asdict(pushed), **warnings_json(warnings + pushed.warnings)})
