"""The steps of an open incident. Each route reads its body, makes one call and replies."""

from collections.abc import Callable
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.fields import List, Switch, Text
from departments.api.views import DepartmentView
from incidents.api.steps import (
    DECIDED,
    IDEMPOTENCY_KEY,
    NOTED,
    DecidedSerializer,
    OfficerRequest,
    SendingRequest,
    StepRequest,
    StepSerializer,
    details_from,
    reply,
    step_json,
    with_request_id,
)
from incidents.dispatch import officers
from incidents.dispatch.alarms import cancel_alarm, strike_alarm
from incidents.dispatch.balance import fill_shortfalls, special_request
from incidents.dispatch.opening import close_incident
from incidents.dispatch.steps import RequestDetails, SavedStep
from incidents.fill_ins import ask_for_fill_in
from incidents.resolving.calls import Alarm

MAX_NAMED = 50


class AlarmRequest(SendingRequest):
    alarm = Alarm(help_text="Its number, or a name such as `Box`.")


class CancelRequest(OfficerRequest):
    alarm = Alarm(help_text="The lowest level to take back: its name, or its number from 2.")


class SpecialRequest(SendingRequest):
    request = Text(help_text="A class by name (`RIT`), a resource (`1L`, `3 Tankers`) or a unit (`R2`).")
    additional = Switch(required=False, help_text="True adds a whole ordinary class, in place of its balance.")


class UnitRequest(OfficerRequest):
    unit = Text(max_length=60)


class SelfAssignmentRequest(UnitRequest):
    replaces = Text(max_length=60, required=False, help_text="The default is the last due of its kind not on scene.")


class DeviationRequest(OfficerRequest):
    add = List(child=Text(max_length=60), max_length=MAX_NAMED, required=False, help_text="Units to send.")
    release = List(
        child=Text(max_length=60),
        max_length=MAX_NAMED,
        required=False,
        help_text="Units to send back, or home from a change of quarters.",
    )


class ReductionRequest(OfficerRequest):
    continuing = Text(max_length=60, required=False, help_text="The default is the first-due company.")


class DivertedSerializer(DecidedSerializer):
    refill = serializers.JSONField(help_text="The reply for the incident that it left, with the units to send there.")

    class Meta:
        ref_name = "Diverted"


class ReducedSerializer(StepSerializer):
    continuing = serializers.CharField()
    priority = serializers.IntegerField()

    class Meta:
        ref_name = "Reduced"


class CancelledSerializer(StepSerializer):
    alarm = serializers.IntegerField(help_text="The level that stands now.")

    class Meta:
        ref_name = "Cancelled"


class StepView(DepartmentView):
    def take(
        self, shape: type[StepRequest], step: Callable[..., SavedStep], **names: str
    ) -> tuple[SavedStep, RequestDetails]:
        """Read the body as `shape`, run the step, and return what it saved with the request's details.

        `names` gives, for each further argument of `step`, the field that holds it.
        """
        values, warnings = shape.read(self.request.data)
        request_details = details_from(with_request_id(values, self.request), warnings)
        arguments = {name: values[field] for name, field in names.items() if field in values}
        cad_id = self.kwargs["cad_id"]
        saved = step(
            department=self.department,
            cad_id=cad_id,
            request_details=request_details,
            actor=self.actor,
            now=timezone.now(),
            **arguments,
        )
        return saved, request_details


def route(summary: str, request: Any, responses: Any) -> Any:
    """Return the decorator that describes one step's route in the OpenAPI schema."""
    return extend_schema(
        summary=summary, tags=["Incidents"], parameters=[IDEMPOTENCY_KEY], request=request, responses=responses
    )


class AlarmsView(StepView):
    @route("Strike a greater alarm", AlarmRequest, DECIDED)
    def post(self, request: Request, **kwargs: str) -> Response:
        """Units already on the incident count, and `units` lists only the additional ones.

        A level that is struck already sends its waived places again. If it has none, the reply is a 200 that warns.
        """
        return reply(*self.take(AlarmRequest, strike_alarm, alarm="alarm"))


class CancelAlarmView(StepView):
    @route("Cancel a greater alarm", CancelRequest, {201: CancelledSerializer, 200: CancelledSerializer})
    def post(self, request: Request, **kwargs: str) -> Response:
        """Takes back that level and any above, and releases their units."""
        return reply(*self.take(CancelRequest, cancel_alarm, alarm="alarm"))


class RequestsView(StepView):
    @route("Make a special request", SpecialRequest, DECIDED)
    def post(self, request: Request, **kwargs: str) -> Response:
        """A class that the policy limits to certain ranks is a 403 for any other."""
        return reply(*self.take(SpecialRequest, special_request, request="request", additional="additional"))


class FillView(StepView):
    @route("Fill open shortfalls", SendingRequest, DECIDED)
    def post(self, request: Request, **kwargs: str) -> Response:
        """A 409 if no unit can fill any of them yet."""
        return reply(*self.take(SendingRequest, fill_shortfalls))


class SelfAssignmentsView(StepView):
    @route("Record a self-assignment", SelfAssignmentRequest, DECIDED)
    def post(self, request: Request, **kwargs: str) -> Response:
        """The unit takes another's place, and that one is available again."""
        return reply(*self.take(SelfAssignmentRequest, officers.self_assign, unit="unit", replaces="replaces"))


class DiversionsView(StepView):
    @route("Divert a unit to this incident", UnitRequest, {201: DivertedSerializer, 200: DivertedSerializer})
    def post(self, request: Request, **kwargs: str) -> Response:
        """Only from an incident of lower priority, where its place is refilled."""
        step, request_details = self.take(UnitRequest, officers.divert, unit="unit")
        return reply(step, request_details, refill=step_json(officers.refill_after(step)))


class DeviationsView(StepView):
    @route("Depart from the card", DeviationRequest, NOTED)
    def post(self, request: Request, **kwargs: str) -> Response:
        """With `add`, the reply also has the fields of `resolve`."""
        return reply(*self.take(DeviationRequest, officers.deviate, add="add", release_units="release"))


class ReductionView(StepView):
    @route("Reduce the response", ReductionRequest, {201: ReducedSerializer, 200: ReducedSerializer})
    def post(self, request: Request, **kwargs: str) -> Response:
        """Every unit is available again, and one continues at a lower priority."""
        return reply(*self.take(ReductionRequest, officers.reduce_response, continuing="continuing"))


class ExtrasView(StepView):
    @route("Record an extra unit", UnitRequest, NOTED)
    def post(self, request: Request, **kwargs: str) -> Response:
        """A further unit of the first-due station responds, and stays uncommitted."""
        return reply(*self.take(UnitRequest, officers.add_extra, unit="unit"))


class AskFillInView(StepView):
    @route("Ask for station fill-ins", StepRequest, NOTED)
    def post(self, request: Request, **kwargs: str) -> Response:
        """For a commander who expects to hold the units past the policy's limit."""
        return reply(*self.take(StepRequest, ask_for_fill_in))


class CloseView(StepView):
    @route("Close an incident", StepRequest, StepSerializer)
    def post(self, request: Request, **kwargs: str) -> Response:
        """Its units are available again."""
        return reply(*self.take(StepRequest, close_incident), status=200)
