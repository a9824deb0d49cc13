"""Unit orders, raised minimums and crew exceptions."""

from typing import Any, ClassVar

from django.utils import timezone
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.bodies import Body
from common.api.fields import Choice, Text, WholeNumber
from common.api.filters import OneOf, Search, TrueOrFalse
from runcards.models.standards import MAX_CREW_SIZE
from staffing.api.timed import (
    TIMED_FIELDS,
    PeriodBody,
    TimedFilters,
    TimedRecords,
    TimedSerializer,
    UnitFilter,
    change_of,
    find_unit,
)
from staffing.models import CrewException, RaisedMinimum, UnitOrder
from staffing.orders import SERVICE_BY_MODEL, change_order


class UnitOrderBody(PeriodBody):
    unit = Text(max_length=60)
    kind = Choice(UnitOrder.Kind.choices)
    people = WholeNumber(
        min_value=0, max_value=MAX_CREW_SIZE, required=False, help_text="For `peak`, the default is its usual crew."
    )
    reason = Text(max_length=300, required=False)


class RaisedMinimumBody(PeriodBody):
    people = WholeNumber(min_value=1, max_value=10_000)
    reason = Text(max_length=300)


class CrewExceptionBody(PeriodBody):
    unit = Text(max_length=60)
    minimum = WholeNumber(min_value=1, max_value=MAX_CREW_SIZE, help_text="The crew that it may run with.")
    reason = Text(max_length=300)


class UnitOrderSerializer(TimedSerializer):
    unit = serializers.CharField(source="unit.code")

    class Meta:
        model = UnitOrder
        fields = ["id", "unit", "kind", "people", "reason", *TIMED_FIELDS]


class RaisedMinimumSerializer(TimedSerializer):
    class Meta:
        model = RaisedMinimum
        fields = ["id", "people", "reason", *TIMED_FIELDS]


class CrewExceptionSerializer(TimedSerializer):
    unit = serializers.CharField(source="unit.code")

    class Meta:
        model = CrewException
        fields = ["id", "unit", "minimum", "reason", "approved_at", "approved_by", *TIMED_FIELDS]


class ReasonFilters(TimedFilters):
    search = Search("reason", help_text="Part of the reason.")


class UnitOrderFilters(ReasonFilters):
    unit = UnitFilter()
    kind = OneOf(choices=UnitOrder.Kind.choices)


class CrewExceptionFilters(ReasonFilters):
    unit = UnitFilter()
    approved = TrueOrFalse("approved_at", "isnull", exclude=True)


class Orders(TimedRecords):
    # What a POST takes, and what a PATCH takes.
    body: ClassVar[type[Body]]
    change: ClassVar[type[Body]]

    def create(self, request: Request, slug: str) -> Response:
        """The same request again returns the same record."""
        values, warnings = self.body.read(request.data)
        subject: dict[str, Any] = {"department": self.department}
        if "unit" in values:
            subject = {"unit": find_unit(self.department, values["unit"])}
        row = SERVICE_BY_MODEL[self.get_queryset().model](**values | subject, actor=self.actor, now=timezone.now())
        return self.written(row, warnings, 201)

    def partial_update(self, request: Request, **path: str) -> Response:
        """It ends, and the answer is the record that takes its place, with a new `id`."""
        row = self.get_object()
        changes, warnings = self.change.read(request.data)
        return self.written(change_order(row=row, **changes, actor=self.actor, now=timezone.now()), warnings)


def _add_schema(view: type[Orders], make: str, change: str, example: dict[str, Any]) -> None:
    """Give a view's `create` and `partial_update` their OpenAPI summaries, request bodies and example."""
    examples = [OpenApiExample(make, example, request_only=True)]
    extend_schema_view(
        create=extend_schema(summary=make, request=view.body, examples=examples),
        partial_update=extend_schema(summary=change, request=view.change),
    )(view)


@extend_schema(tags=["Staffing"])
class UnitOrders(Orders):
    """Orders that close a unit, set its crew or put a peak-volume unit in service, latest start first."""

    queryset = UnitOrder.objects.select_related("unit")
    serializer_class = UnitOrderSerializer
    filterset_class = UnitOrderFilters
    body = UnitOrderBody
    change = change_of(UnitOrderBody, without="unit")


@extend_schema(tags=["Staffing"])
class RaisedMinimums(Orders):
    """Higher minimums on duty for events and weather, latest start first."""

    queryset = RaisedMinimum.objects.all()
    serializer_class = RaisedMinimumSerializer
    filterset_class = ReasonFilters
    body = RaisedMinimumBody
    change = change_of(RaisedMinimumBody)


@extend_schema(tags=["Staffing"])
class CrewExceptions(Orders):
    """Exceptions to crew minimums, latest start first. A key can ask for one; a person approves it in the admin."""

    queryset = CrewException.objects.select_related("unit")
    serializer_class = CrewExceptionSerializer
    filterset_class = CrewExceptionFilters
    body = CrewExceptionBody
    change = change_of(CrewExceptionBody, without="unit")


_add_schema(UnitOrders, "Give a unit an order", "Change an order", {"unit": "E8", "kind": "close"})
_add_schema(RaisedMinimums, "Raise the minimum", "Change a raised minimum", {"people": 38, "reason": "Ice storm"})
_add_schema(
    CrewExceptions,
    "Ask for a crew exception",
    "Change an exception, which then needs approval again",
    {"unit": "E8", "minimum": 2, "reason": "One member went home sick"},
)
