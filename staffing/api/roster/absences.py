"""The routes for leave, cover, details and moves."""

from typing import Any

from django_filters import CharFilter
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.bodies import Body
from common.api.fields import Choice, List, LocalTime, Text, WholeNumber
from common.api.filters import OneOf, TrueOrFalse
from runcards.models.standards import MAX_STATION_PEOPLE
from staffing.api.roster.base import (
    MemberPeriodBody,
    MemberPeriodFilters,
    RosterRecords,
    roster_route,
)
from staffing.api.timed import TIMED_FIELDS, StationFilter, TimedSerializer
from staffing.models import Detail, Leave
from staffing.roster import details, leave


class CoverBody(Body):
    cover = List(child=Text(max_length=50), max_length=20, help_text="The ID numbers of those who stand in.")


class LeaveBody(MemberPeriodBody):
    kind = Choice(Leave.Kind.choices, required=False, help_text="Scheduled, if left out.")
    cover = List(child=Text(max_length=50), max_length=20, required=False, help_text="The ID numbers of stand-ins.")


class LeaveSerializer(TimedSerializer):
    member = serializers.CharField(source="person.number")
    cover = serializers.SerializerMethodField()

    class Meta:
        model = Leave
        fields = ["id", "member", "kind", "cover", *TIMED_FIELDS, "approved_at", "approved_by", "shortage"]

    def get_cover(self, row: Leave) -> list[str]:
        return [cover.person.number for cover in row.cover.all()]


class LeaveFilters(MemberPeriodFilters):
    kind = OneOf(choices=Leave.Kind.choices)
    approved = TrueOrFalse("approved_at", "isnull", exclude=True)


@roster_route
class Leaves(RosterRecords):
    """Leave, requested and approved, latest start first."""

    queryset = Leave.objects.select_related("person").prefetch_related("cover__person")
    serializer_class = LeaveSerializer
    filterset_class = LeaveFilters

    @extend_schema(summary="Request leave", request=LeaveBody, responses={201: LeaveSerializer})
    def create(self, request: Request, **path: Any) -> Response:
        """Sick leave takes effect at once. Any other waits until a person approves it in the admin."""
        values, warnings = LeaveBody.read(request.data)
        row, service_warnings = self.call(leave.request_leave, values)
        return self.saved(row, warnings + service_warnings, 201)

    @extend_schema(summary="Set the cover of requested leave", request=CoverBody, responses=LeaveSerializer)
    @action(["PUT"], detail=True)
    def cover(self, request: Request, **path: Any) -> Response:
        """One career member, or the policy's number of volunteers, qualified and free for the whole period."""
        values, warnings = CoverBody.read(request.data)
        row, service_warnings = self.call(leave.set_cover, values, leave=self.get_object())
        return self.saved(row, warnings + service_warnings)

    @extend_schema(summary="Withdraw cover", request=None, responses={200: LeaveSerializer})
    @cover.mapping.delete
    def withdraw_cover(self, request: Request, **path: Any) -> Response:
        """Approved leave ends with its cover, which recalls the member. Sick leave goes on."""
        return self.saved(self.call(leave.withdraw_cover, {}, leave=self.get_object()))

    @extend_schema(summary="End leave", request=None, responses=LeaveSerializer)
    @action(["POST"], detail=True)
    def end(self, request: Request, **path: Any) -> Response:
        """It ends now. Leave that has not started is called off."""
        return self.saved(self.call(leave.end_leave, {}, leave=self.get_object()))


class DetailBody(MemberPeriodBody):
    station = Text()
    to_station = Text(required=False, help_text="Left out for a duty outside.")
    member = Text(max_length=50, required=False, help_text="An ID number. A station with a named roster needs one.")
    people = WholeNumber(min_value=1, max_value=MAX_STATION_PEOPLE, required=False, help_text="1, if left out.")
    reason = Text(max_length=300, required=False)
    ends_at = LocalTime()


class DetailSerializer(TimedSerializer):
    station = serializers.CharField(source="station.number")
    to_station = serializers.CharField(source="to_station.number", allow_null=True)
    member = serializers.CharField(source="person.number", allow_null=True)

    class Meta:
        model = Detail
        fields = ["id", "station", "to_station", "member", "people", "reason", *TIMED_FIELDS]


class DetailFilters(MemberPeriodFilters):
    station = StationFilter()
    to_station = CharFilter("to_station__number", "iexact")


@roster_route
class Details(RosterRecords):
    """People sent out of their stations, latest start first."""

    queryset = Detail.objects.select_related("station", "to_station", "person")
    serializer_class = DetailSerializer
    filterset_class = DetailFilters

    @extend_schema(summary="Detail people out, or move them", request=DetailBody, responses={201: DetailSerializer})
    def create(self, request: Request, **path: Any) -> Response:
        """Leaving a station or the department short is a warning, never a refusal."""
        values, warnings = DetailBody.read(request.data)
        row, service_warnings = self.call(details.detail_out, {"reason": "", **values})
        return self.saved(row, warnings + service_warnings, 201)

    @extend_schema(summary="Recall a detail or move", request=None, responses=DetailSerializer)
    @action(["POST"], detail=True)
    def recall(self, request: Request, **path: Any) -> Response:
        """They count at their own station again from now."""
        return self.saved(self.call(details.recall, {}, detail=self.get_object()))
