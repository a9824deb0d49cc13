"""What the routes that change an incident share: the fields that say who asks, and the reply."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any

from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from common.api.bodies import Body
from common.api.fields import Text
from incidents.api.answer_schema import AnswerSerializer
from incidents.dispatch.steps import RequestDetails, SavedStep
from incidents.resolving.calls import offered_units, offered_units_field
from runcards.api.warnings import WarningCodes
from runcards.engine.warnings import warnings_json, with_codes


class StepRequest(Body):
    request_id = Text(max_length=64, required=False, help_text="Your own id for this request. A retry repeats it.")
    officer = Text(max_length=100, required=False, help_text="Who asks: a name or a radio designation.")
    rank = Text(max_length=100, required=False)
    reason = Text(max_length=500, required=False)


class SendingRequest(StepRequest):
    units = offered_units_field()


class OfficerRequest(StepRequest):
    officer = Text(max_length=100, help_text="Who decided it: a name or a radio designation.")
    reason = Text(max_length=500)


class StepSerializer(serializers.Serializer):
    cad_id = serializers.CharField()
    event = serializers.CharField(help_text="The line that it put on the timeline.")
    repeated = serializers.BooleanField(help_text="True for a retry, which changed nothing.")
    released = serializers.ListField(
        child=serializers.CharField(), help_text="The units that it took off the incident."
    )
    sent_home = serializers.ListField(
        child=serializers.CharField(), help_text="Those whose change of quarters it ended."
    )
    warnings = serializers.ListField(child=serializers.CharField())
    warning_codes = WarningCodes()

    class Meta:
        ref_name = "IncidentStep"


class DecidedSerializer(AnswerSerializer, StepSerializer):
    decision = serializers.IntegerField(help_text="Its number in the decision record.")

    class Meta:
        ref_name = "Decided"


DECIDED = {201: DecidedSerializer, 200: DecidedSerializer}
NOTED = {201: StepSerializer, 200: StepSerializer}


IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key", str, OpenApiParameter.HEADER, description="Counts as `request_id`, when the body has none."
)
MAX_REQUEST_ID_LENGTH = 64
# The parts of an event's `details` that belong in its reply.
REPLIED = ("released", "sent_home", "continuing", "priority", "alarm")


def with_request_id(values: Mapping[str, Any], request: Request) -> dict[str, Any]:
    """Return the body's values, with the Idempotency-Key header as its `request_id` if it has none."""
    key = request.headers.get("Idempotency-Key", "").strip().strip('"')
    if len(key) > MAX_REQUEST_ID_LENGTH or not key.isprintable():
        key = hashlib.sha256(key.encode(errors="replace")).hexdigest()
    return {"request_id": key, **values}


def details_from(values: Mapping[str, Any], warnings: Iterable[str]) -> RequestDetails:
    """Return a step's request details, with a digest of its body by which to recognise a retry."""
    units, unit_warnings = offered_units(values["units"]) if "units" in values else (None, [])
    body = json.dumps(
        {name: value for name, value in values.items() if name != "request_id"}, sort_keys=True, default=str
    )
    return RequestDetails(
        **{name: values.get(name, "") for name in ("request_id", "officer", "rank", "reason")},
        digest=hashlib.sha256(body.encode()).hexdigest()[:32],
        units=units,
        warnings=tuple(dict.fromkeys([*warnings, *unit_warnings])),
    )


def step_json(outcome: SavedStep, warnings: Iterable[str] = ()) -> dict[str, Any]:
    """Return a saved step as the API's JSON. `warnings` are this request's, for a step that stored none of its own."""
    event, answer = outcome.event, outcome.answer
    details = event.details or {}
    step = {
        "cad_id": outcome.incident.cad_id,
        "event": event.text,
        "repeated": outcome.repeated,
        "released": [],
        "sent_home": [],
    }
    step |= {name: details[name] for name in REPLIED if name in details}
    if answer:
        return step | {"decision": event.decision_id, **answer}
    stored = with_codes(details.get("warnings", ()), details.get("warning_codes", ()))
    return step | warnings_json(stored or warnings)


def reply(outcome: SavedStep, request_details: RequestDetails, status: int = 201, **more: Any) -> Response:
    """Return the response for a step, with `more` fields added. A retry gets the first reply again, as a 200."""
    return Response(step_json(outcome, request_details.warnings) | more, status=200 if outcome.repeated else status)
