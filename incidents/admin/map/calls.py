"""Trying a call on the map: the answer that Try a call gives, with each unit's route. Nothing here writes."""

from collections.abc import Iterator
from datetime import datetime
from itertools import cycle
from typing import Any

import shapely
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils import timezone

from common.errors import Refused
from incidents.admin.forms import CallForm
from incidents.resolving.answers import answer_json
from incidents.resolving.calls import read_call
from incidents.resolving.phrases import arrival
from incidents.resolving.resolve import DispatchState, read_dispatch_state
from runcards.admin.map.replies import cleaned, map_route
from runcards.admin.map.widget import PALETTE, Feature, feature
from runcards.engine.answers import Answer
from runcards.engine.findings import PolicyError
from runcards.engine.selection.ranking import trip_of
from runcards.engine.streets.travel import Way
from runcards.models import Revision
from runcards.policies import CompiledRevision, compiled_revision

MAX_FAULTS_TOLD = 3


@map_route("call")
def try_call(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Answer the call in the query from this revision, with the units and closures as they are."""
    department = revision.department

    def ask(body: dict[str, Any]) -> dict[str, Any]:
        call, warnings = read_call(department, body, timezone.now())
        state = read_dispatch_state(department, call.at, _compiled(revision))
        resolution = state.resolve(call)
        answer = answer_json(resolution, warnings)
        return {
            "html": render_to_string("admin/incidents/includes/answer.html", {"answer": answer}),
            "location": answer["location"],
            "routes": list(_routes(resolution.answer, state, call.at)),
        }

    if not request.GET.get("call_type"):
        raise Refused("Choose a call type.", field="call_type")
    form = CallForm(request.GET)
    # Without an answer the form has an error, which `cleaned` raises.
    return form.answer(ask) or cleaned(form)


def _compiled(revision: Revision) -> CompiledRevision:
    try:
        return compiled_revision(revision)
    except PolicyError as error:
        faults = " ".join(fault.message for fault in error.findings[:MAX_FAULTS_TOLD])
        raise Refused(f"{revision} cannot answer calls until this is fixed: {faults}") from error


def _routes(answer: Answer, state: DispatchState, at: datetime) -> Iterator[Feature]:
    """Yield a line for each route, with the units that take it. A straight-line estimate is dashed."""
    position = answer.facts.position
    if position is None:
        return
    trips = state.revision.policy.travel(state.closures).to(position.point, is_building=position.is_building)
    units = {unit.code: unit for unit in state.crewing.units}
    by_trip: dict[Any, list[Any]] = {}
    for pick in answer.selection.picks:
        # A unit that was ranked by station order has no estimate, but it has a way there.
        trip = pick.trip or trip_of(units[pick.unit], state.states.get(pick.unit), trips, at)
        if trip and trip.way:
            by_trip.setdefault(trip, []).append(pick)
    for (trip, picks), colour in zip(by_trip.items(), cycle(PALETTE)):
        line = shapely.LineString([(point.longitude, point.latitude) for point in trips.route(trip)])
        label = "\n".join(f"{pick.unit}: {arrival(pick.eta_seconds)}" for pick in picks)
        route = feature(line, colour=colour, weight=5, dashed=trip.way is Way.STRAIGHT, label=label)
        route["properties"]["units"] = [pick.unit for pick in picks]
        yield route
