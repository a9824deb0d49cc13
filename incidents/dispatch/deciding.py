"""Applying an event to an incident's ledger, and saving the result. Call these inside `dispatching`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from typing import Any

from django.db import transaction

from incidents import metrics
from incidents.dispatch.commitments import save_commitments
from incidents.dispatch.covers import save_covers
from incidents.dispatch.ledgers import ledger_of, save_ledger
from incidents.dispatch.places import OpenPlace
from incidents.dispatch.steps import RequestDetails, SavedStep, find_incident, note
from incidents.models import Decision, Incident, IncidentEvent
from incidents.notifications import notify, notify_as_answered
from incidents.record.packing import DecisionInputs, adapter, states_to_store
from incidents.record.running import run_step
from incidents.record.writing import append_decision
from incidents.resolving.answers import answer_json
from incidents.resolving.duplicates import possible_duplicates, read_open_calls
from incidents.resolving.resolve import DispatchState, Resolution, read_dispatch_state
from runcards.engine.calls import Call, OpenIncident
from runcards.engine.cards.almanac import with_first_station
from runcards.engine.cards.facts import with_readings
from runcards.engine.ledger import Event, Ledger, StepResult, events
from runcards.engine.names import listed
from runcards.engine.selection import Selection
from runcards.engine.warnings import CodedWarning, WarningCode, code_of, warnings_json
from runcards.policies import compiled_revision

Kind = IncidentEvent.Kind


@dataclass(frozen=True, slots=True)
class Proposal:
    """The engine's result for one event, before anything is saved."""

    incident: Incident
    state: DispatchState
    inputs: DecisionInputs
    result: StepResult
    # What it was asked to fill, if it was made by `propose`.
    places: Sequence[OpenPlace] = ()

    @property
    def resolution(self) -> Resolution | None:
        return Resolution(self.state.revision, self.result.answer) if self.result.answer else None

    @property
    def selection(self) -> Selection:
        return self.result.answer.selection if self.result.answer else Selection((), (), ())

    def carry_out(
        self, kind: IncidentEvent.Kind, what: str = "", *, request_details: RequestDetails, now: datetime
    ) -> SavedStep:
        """Save the step, add its line to the timeline, and notify whoever must know.

        `what` replaces the engine's own words for that line.
        """
        incident, result = self.incident, self.result
        decision, answer = self.save(now)
        details = dict(request_details.details or {})
        if result.released:
            details["released"] = list(result.released)
        if result.sent_home:
            details["sent_home"] = list(result.sent_home)
        warnings = [*self.inputs.coded_warnings, *result.warnings]
        if warnings and not answer:
            details |= warnings_json(warnings)
        request_details = replace(request_details, details=details or None)
        step = note(incident, kind, what or result.text, request_details=request_details, decision=decision, now=now)
        if incident.is_live:
            for notice in result.notify:
                notify(department=incident.department, who=notice.who, about=notice.about, incident=incident, now=now)
            if answer:
                notify_as_answered(incident, answer, now)
                slug = incident.department.slug
                transaction.on_commit(partial(metrics.fell_short, slug, "incident", answer), robust=True)
        return step

    def save(self, now: datetime) -> tuple[Decision | None, dict[str, Any] | None]:
        """Save the ledger, the decision if there is one, and the units' commitments and statuses."""
        incident, result = self.incident, self.result
        decision = answer = None
        before = self.inputs.ledger or Ledger(cad_id=incident.cad_id, call=self.inputs.call)
        save_ledger(incident, result.ledger)
        if resolution := self.resolution:
            answer = answer_json(resolution, self.inputs.coded_warnings)
            decision = append_decision(incident, self.state, self.inputs, answer, now)
        if incident.is_live:
            self._take_from_posts(before, now)
            event = self.inputs.event
            reporter = event.unit if isinstance(event, events.Report | events.Depart) else ""
            save_commitments(incident, before, result, decision, now, reporter)
            save_covers(incident, before, result.ledger)
        return decision, answer

    def _take_from_posts(self, before: Ledger, now: datetime) -> None:
        """Take each newly sent unit off the move-up or the reduced call that it was attending."""
        for responder in self.result.ledger.responders:
            unit = responder.unit
            state = self.state.states.get(unit)
            if state and state.post and state.post.incident != self.incident.cad_id and not before.responder(unit):
                other = find_incident(self.incident.department, state.post.incident)
                take_step(other, events.Depart(unit=unit, why=f"went to {self.incident}"), Kind.RELEASED, now=now)


def call_of(incident: Incident) -> Call:
    """Return the incident's call as it now stands."""
    return adapter(Call).validate_python(incident.call)


def take_step(
    incident: Incident,
    event: Event,
    kind: IncidentEvent.Kind,
    *,
    request_details: RequestDetails | None = None,
    now: datetime,
) -> SavedStep:
    """Decide what the event does, and carry that out."""
    request_details = request_details or RequestDetails()
    return decide(incident, event, request_details, now).carry_out(kind, request_details=request_details, now=now)


def decide(incident: Incident, event: Event, request_details: RequestDetails, now: datetime) -> Proposal:
    """Return what the event would do to a saved incident, saving nothing. Raises Refused if it cannot be done."""
    ledger = ledger_of(incident)
    state, warnings = state_for(incident, ledger, event, now)
    present = {responder.unit: responder.fills for responder in ledger.responders}
    inputs = _inputs_for(state, ledger.call, request_details, warnings, now)
    inputs = replace(inputs, progress=OpenIncident(now=now, present=present), ledger=ledger, event=event)
    return _run(incident, state, inputs, event)


def decide_opening(incident: Incident, call: Call, priority: int | None, request_details: RequestDetails) -> Proposal:
    """Return the first dispatch of an unsaved incident, by the revision, modes and crews of the call's time."""
    state = read_dispatch_state(incident.department, call.at)
    warnings: list[str] = []
    event = events.Open(cad_id=incident.cad_id, priority=priority, past=incident.kind == Incident.Kind.PAST)
    find = state.revision.policy.glossaries["modes"].find
    if event.past:
        # What the units are doing now says nothing of then.
        state = replace(state, states={}, modes=state.modes if call.modes is None else call.modes)
    elif call.modes is not None and set(map(find, call.modes)) != set(map(find, state.modes)):
        ignored = listed(call.modes) or "given"
        in_force = listed(state.modes) or "none"
        text = f"The modes {ignored} were ignored. Those in force were used: {in_force}."
        warnings.append(CodedWarning(WarningCode.MODES_IGNORED, text))
    return _run(
        incident, state, replace(_inputs_for(state, call, request_details, warnings, call.at), event=event), event
    )


def state_for(
    incident: Incident, ledger: Ledger, event: Event | None, now: datetime
) -> tuple[DispatchState, list[str]]:
    """Return the dispatch state for a step, and any warning about it.

    If the revision in force has dropped the call's type, that of the last decision is used: an open incident must have
    answers.
    """
    state = read_dispatch_state(incident.department, now)
    call_type = ledger.call.call_type
    is_retyped = isinstance(event, events.Correct) and event.call_type not in (None, call_type)
    if is_retyped or state.revision.policy.glossaries["call_types"].find(call_type):
        return state, []
    earlier = compiled_revision(incident.decisions.latest("id").revision)
    text = f"Revision {state.revision.number} has no call type “{call_type}”, so revision {earlier.number} was used."
    return read_dispatch_state(incident.department, now, earlier), [CodedWarning(WarningCode.EARLIER_REVISION, text)]


def _inputs_for(
    state: DispatchState, call: Call, request_details: RequestDetails, warnings: list[str], now: datetime
) -> DecisionInputs:
    states = states_to_store(state.states, state.revision.policy.settings, now, state.crewing.units)
    call = with_first_station(state.revision.policy, call, state.crewing.units)
    call = replace(call, units=request_details.units, modes=state.modes)
    inputs = DecisionInputs(call=call, states=states, closures=state.closures)
    return _with_warnings(inputs, [*request_details.warnings, *warnings])


def _with_warnings(inputs: DecisionInputs, warnings: list[str]) -> DecisionInputs:
    codes = (*inputs.warning_codes, *map(code_of, warnings))
    return replace(inputs, warnings=(*inputs.warnings, *map(str, warnings)), warning_codes=codes)


def _run(incident: Incident, state: DispatchState, inputs: DecisionInputs, event: Event) -> Proposal:
    """Run the engine on the event, and warn of possible duplicates if the call is new or has moved."""
    policy = state.revision.policy
    inputs = replace(inputs, call=with_readings(policy, inputs.call))
    result = run_step(state, inputs, event)
    # A correction may have moved the call, and the sun was then read for its new position.
    result = replace(result, ledger=replace(result.ledger, call=with_readings(policy, result.ledger.call)))
    before, after = inputs.ledger, result.ledger
    has_moved = not before or (before.call.address, before.summary.point) != (after.call.address, after.summary.point)
    if has_moved and incident.is_live and (after.call.address or after.summary.point):
        others = (other for other in read_open_calls(incident.department) if other.cad_id != incident.cad_id)
        city = policy.settings.city
        inputs = _with_warnings(inputs, possible_duplicates(others, after.call.address, after.summary.point, city))
    # The record shows the call as the step left it. Only its units, modes and almanac are read back.
    call = replace(after.call, units=inputs.call.units, modes=inputs.call.modes) if before else inputs.call
    return Proposal(incident, state, replace(inputs, call=call), result)
