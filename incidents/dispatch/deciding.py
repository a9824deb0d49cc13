"""Putting an event to an incident's ledger, and making the result so. Call these inside `dispatching`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from typing import Any

from django.db import transaction

from incidents import metrics
from incidents.dispatch.commitments import keep_in_step
from incidents.dispatch.ledgers import ledger_of, save_ledger
from incidents.dispatch.places import OpenPlace
from incidents.dispatch.steps import RequestDetails, SavedStep, find_incident, note
from incidents.models import Decision, Incident, IncidentEvent
from incidents.notifications import notify, notify_as_answered
from incidents.record.packing import DecisionInputs, adapter, worth_keeping
from incidents.record.running import run_step
from incidents.record.writing import append_decision
from incidents.resolving.answers import answer_json
from incidents.resolving.duplicates import possible_duplicates, read_open_calls
from incidents.resolving.resolve import DispatchState, Resolution, read_dispatch_state
from runcards.engine.calls import Call, OpenIncident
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
    situation: DispatchState
    given: DecisionInputs
    result: StepResult
    # What it was asked to fill, if it was made by `propose`.
    places: Sequence[OpenPlace] = ()

    @property
    def resolution(self) -> Resolution | None:
        return Resolution(self.situation.edition, self.result.answer) if self.result.answer else None

    @property
    def selection(self) -> Selection:
        return self.result.answer.selection if self.result.answer else Selection((), (), ())

    def carry_out(self, kind: IncidentEvent.Kind, what: str = "", *, ask: RequestDetails, now: datetime) -> SavedStep:
        """Save it with its line on the timeline, which says `what` if that is given, and tell whoever must know."""
        incident, result = self.incident, self.result
        decision, answer = self.save(now)
        details = {**(ask.details or {}), **({"released": list(result.released)} if result.released else {})}
        if not answer and (warnings := [*self.given.coded_warnings, *result.warnings]):
            details |= warnings_json(warnings)
        ask = replace(ask, details=details or None)
        outcome = note(incident, kind, what or result.text, ask=ask, decision=decision, now=now)
        if incident.is_live:
            for each in result.notify:
                notify(department=incident.department, who=each.who, about=each.about, incident=incident, now=now)
            if answer:
                notify_as_answered(incident, answer, now)
                slug = incident.department.slug
                transaction.on_commit(partial(metrics.fell_short, slug, "incident", answer), robust=True)
        return outcome

    def save(self, now: datetime) -> tuple[Decision | None, dict[str, Any] | None]:
        """Save the ledger, the decision if there is one, and the units' commitments and statuses."""
        incident, result, decision, answer = self.incident, self.result, None, None
        before = self.given.ledger or Ledger(cad_id=incident.cad_id, call=self.given.call)
        save_ledger(incident, result.ledger)
        if resolution := self.resolution:
            answer = answer_json(resolution, self.given.coded_warnings)
            decision = append_decision(incident, self.situation, self.given, answer, now)
        if incident.is_live:
            self._take_from_posts(before, now)
            event = self.given.event
            reporter = event.unit if isinstance(event, events.Report | events.Depart) else ""
            keep_in_step(incident, before, result, decision, now, reporter)
        return decision, answer

    def _take_from_posts(self, before: Ledger, now: datetime) -> None:
        """A unit that this step has taken leaves the move-up or the reduced call that it was attending."""
        for each in self.result.ledger.responders:
            state = self.situation.states.get(each.unit)
            if state and state.post and state.post.incident != self.incident.cad_id and not before.responder(each.unit):
                other = find_incident(self.incident.department, state.post.incident)
                take_step(other, events.Depart(unit=each.unit, why=f"went to {self.incident}"), Kind.RELEASED, now=now)


def call_of(incident: Incident) -> Call:
    return adapter(Call).validate_python(incident.call)


def take_step(
    incident: Incident, event: Event, kind: IncidentEvent.Kind, *, ask: RequestDetails | None = None, now: datetime
) -> SavedStep:
    ask = ask or RequestDetails()
    return decide(incident, event, ask, now).carry_out(kind, ask=ask, now=now)


def decide(incident: Incident, event: Event, ask: RequestDetails, now: datetime) -> Proposal:
    """What the event would do to a saved incident. Raises Refused if it cannot be done."""
    ledger = ledger_of(incident)
    situation, warnings = _situation_for(incident, ledger, event, now)
    progress = OpenIncident(now=now, present={each.unit: each.fills for each in ledger.responders})
    given = _given(situation, ledger.call, ask, warnings, now)
    return _run(incident, situation, replace(given, progress=progress, ledger=ledger, event=event), event)


def decide_opening(incident: Incident, call: Call, priority: int | None, ask: RequestDetails) -> Proposal:
    """The first dispatch of an unsaved incident, with the revision, modes and crews of the call's time."""
    situation = read_dispatch_state(incident.department, call.at)
    warnings: list[str] = []
    event = events.Open(cad_id=incident.cad_id, priority=priority, past=incident.kind == Incident.Kind.PAST)
    find = situation.edition.policy.glossaries["modes"].find
    if event.past:
        # What the units are doing now says nothing of then.
        situation = replace(situation, states={}, modes=situation.modes if call.modes is None else call.modes)
    elif call.modes is not None and set(map(find, call.modes)) != set(map(find, situation.modes)):
        ignored, in_force = listed(call.modes) or "given", listed(situation.modes) or "none"
        text = f"The modes {ignored} were ignored. Those in force were used: {in_force}."
        warnings.append(CodedWarning(WarningCode.MODES_IGNORED, text))
    return _run(incident, situation, replace(_given(situation, call, ask, warnings, call.at), event=event), event)


def _situation_for(incident: Incident, ledger: Ledger, event: Event, now: datetime) -> tuple[DispatchState, list[str]]:
    """That of the revision in force, unless it has dropped the call's type: a running incident must have answers."""
    situation, call_type = read_dispatch_state(incident.department, now), ledger.call.call_type
    is_retyped = isinstance(event, events.Correct) and event.call_type not in (None, call_type)
    if is_retyped or situation.edition.policy.glossaries["call_types"].find(call_type):
        return situation, []
    earlier = compiled_revision(incident.decisions.latest("id").revision)
    text = f"Revision {situation.edition.number} has no call type “{call_type}”, so revision {earlier.number} was used."
    return read_dispatch_state(incident.department, now, earlier), [CodedWarning(WarningCode.EARLIER_REVISION, text)]


def _given(
    situation: DispatchState, call: Call, ask: RequestDetails, warnings: list[str], now: datetime
) -> DecisionInputs:
    states = worth_keeping(situation.states, situation.edition.policy.settings, now, situation.crewing.units)
    given = DecisionInputs(call=replace(call, units=ask.units, modes=situation.modes), states=states)
    return _warned(given, [*ask.warnings, *warnings])


def _warned(given: DecisionInputs, warnings: list[str]) -> DecisionInputs:
    codes = (*given.warning_codes, *map(code_of, warnings))
    return replace(given, warnings=(*given.warnings, *map(str, warnings)), warning_codes=codes)


def _run(incident: Incident, situation: DispatchState, given: DecisionInputs, event: Event) -> Proposal:
    result = run_step(situation, given, event)
    was, now = given.ledger, result.ledger
    has_moved = not was or (was.call.address, was.summary.point) != (now.call.address, now.summary.point)
    if has_moved and incident.is_live and (now.call.address or now.summary.point):
        others = (each for each in read_open_calls(incident.department) if each.cad_id != incident.cad_id)
        city = situation.edition.policy.settings.city
        given = _warned(given, possible_duplicates(others, now.call.address, now.summary.point, city))
    # The record shows the call as the step left it. Only its units and modes are read back.
    call = replace(now.call, units=given.call.units, modes=given.call.modes) if was else given.call
    return Proposal(incident, situation, replace(given, call=call), result)
