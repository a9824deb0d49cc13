"""The routes for members, their qualifications, and shifts."""

from typing import Any

from django.utils import timezone
from django_filters import CharFilter, DateFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.bodies import Body
from common.api.fields import Choice, List, Switch, Text
from common.api.filters import OneOf, Search, TrueOrFalse
from departments.api.views import Listing
from staffing.api.roster.base import Date, RosterRecords, roster_route, with_warnings
from staffing.models import HeldQualification, Person, Shift
from staffing.roster.personnel import save_member, save_shift


class QualificationBody(Body):
    name = Text(max_length=100)
    valid_through = Date(required=False, help_text="Its last valid day. Left out, it never expires.")


class MemberBody(Body):
    name = Text()
    rank = Text(max_length=100, required=False)
    service = Choice(Person.Service.choices, required=False, help_text="A new member is career unless this is given.")
    counts_as_staffing = Switch(required=False, help_text="False for trainees, observers and ride-alongs.")
    qualifications = List(child=QualificationBody(), max_length=100, required=False, help_text="All that are held.")


class HeldQualificationSerializer(serializers.ModelSerializer):
    class Meta:
        model = HeldQualification
        fields = ["name", "valid_through"]


class MemberSerializer(serializers.ModelSerializer):
    qualifications = HeldQualificationSerializer(many=True)

    class Meta:
        model = Person
        fields = ["number", "name", "rank", "service", "counts_as_staffing", "qualifications"]


class MemberFilters(FilterSet):
    search = Search("number", "name", "rank", "qualifications__name", help_text="Part of any of its text.")
    service = OneOf(choices=Person.Service.choices)
    counts_as_staffing = TrueOrFalse()


@roster_route
class Personnel(RosterRecords):
    """The department's members, in order of name."""

    queryset = Person.objects.prefetch_related("qualifications")
    serializer_class = MemberSerializer
    filterset_class = MemberFilters
    lookup_field = "number"

    @extend_schema(summary="Add or change a member", request=MemberBody, responses=with_warnings(MemberSerializer))
    def update(self, request: Request, number: str, **path: Any) -> Response:
        """What is left out stays as it is."""
        values, warnings = MemberBody.read(request.data)
        person, service_warnings = self.call(
            save_member, {}, department=self.department, entry={**values, "number": number}
        )
        return self.saved(person, warnings + service_warnings)


class MemberQualificationSerializer(HeldQualificationSerializer):
    member = serializers.CharField(source="person.number")

    class Meta(HeldQualificationSerializer.Meta):
        fields = ["member", *HeldQualificationSerializer.Meta.fields]


class QualificationFilters(FilterSet):
    member = CharFilter("person__number", "iexact", help_text="A member's ID number.")
    name = CharFilter("name", "iexact")
    expires_by = DateFilter("valid_through", "lte", help_text="Those whose last valid day is this one or earlier.")


@roster_route
class Qualifications(Listing):
    """Who holds what, and until when. They are written with their member."""

    queryset = HeldQualification.objects.select_related("person")
    serializer_class = MemberQualificationSerializer
    filterset_class = QualificationFilters


class ShiftBody(Body):
    rotation = Text(max_length=366, help_text="X for a day on and - for a day off: `X--` is 24 on and 48 off.")
    first_day = Date(help_text="Any date on which the rotation begins.")


class ShiftSerializer(serializers.ModelSerializer):
    class Meta:
        model = Shift
        fields = ["name", "rotation", "first_day"]


class ShiftFilters(FilterSet):
    search = Search("name", help_text="Part of the name.")


@roster_route
class Shifts(RosterRecords):
    """The rotations that standing assignments follow."""

    queryset = Shift.objects.all()
    serializer_class = ShiftSerializer
    filterset_class = ShiftFilters
    lookup_field = "name"

    @extend_schema(summary="Add or change a shift", request=ShiftBody, responses=with_warnings(ShiftSerializer))
    def update(self, request: Request, name: str, **path: Any) -> Response:
        """A rotation that would put someone on two units at once is refused."""
        values, warnings = ShiftBody.read(request.data)
        shift = self.named(self.get_queryset(), name).first() or Shift(department=self.department, name=name)
        shift.rotation, shift.first_day = values["rotation"], values["first_day"]
        return self.saved(save_shift(shift=shift, actor=self.actor, now=timezone.now()), warnings)
