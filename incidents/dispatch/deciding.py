"""Asking the engine about an incident, and making its answer so. Call these inside `dispatching`."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from incidents.answers import answer_json
from incidents.dispatch.commitments import commit, on_incident
from incidents.dispatch.places import OpenPlace, open_places, set_open_places
from incidents.dispatch.steps import Ask, Outcome, note
from incidents.models import Commitment, Incident, IncidentEvent
from incidents.record.packing import Given, adapter, plain
from incidents.record.writing import append_decision
from incidents.resolve import Resolution, Situation, read_situation
from runcards.engine.calls import Call, Progress
from runcards.engine.fleet import UnitState
from runcards.engine.names import listed
from runcards.engine.resources import Requirement
from runcards.policies import edition_of

CARD = Commitment.Purpose.CARD


def call_of(incident: Incident) -> Call:
    return adapter(Call).validate_python(incident.call)


def send_card(
    incident: Incident, call: Call, kind: IncidentEvent.Kind, what: str, *, ask: Ask, now: datetime
) -> Outcome:
    """Make this the incident's call, and send the balance of its card. An unsaved incident is saved."""
    progress = _progress(incident, now, counting=True) if incident.pk else None
    situation, given, resolution = _ask_engine(incident, call, progress, ask, now)
    facts, card = resolution.answer.facts, resolution.answer.card
    incident.call = plain(replace(call, alarm=card.alarm, units=None, modes=None), Call)
    incident.call_type, incident.alarm, incident.address = card.call_type, card.alarm, call.address
    incident.latitude, incident.longitude = facts.point or (None, None)
    set_open_places(incident, [each for each in open_places(incident) if each.purpose != CARD])
    return _carry_out(incident, situation, given, resolution, kind, what, CARD, ask, now)


def send_places(
    incident: Incident,
    places: Sequence[Requirement],
    kind: IncidentEvent.Kind,
    what: str,
    *,
    purpose: str,
    counting: bool = False,
    notes: Sequence[str] = (),
    ask: Ask,
    now: datetime,
) -> Outcome:
    """Fill these places. With `counting`, the card's units on the incident count toward them."""
    progress = replace(_progress(incident, now, counting=counting), places=tuple(places), why=what, notes=tuple(notes))
    situation, given, resolution = _ask_engine(incident, call_of(incident), progress, ask, now)
    return _carry_out(incident, situation, given, resolution, kind, what, purpose, ask, now)


def _progress(incident: Incident, now: datetime, *, counting: bool) -> Progress:
    there = list(on_incident(incident).order_by("due", "id"))
    assigned = {each.code: each.fills for each in there if counting and each.purpose == CARD}
    return Progress(now=now, assigned=assigned, dues={each.due_among: each.due for each in there})


def _ask_engine(
    incident: Incident, call: Call, progress: Progress | None, ask: Ask, now: datetime
) -> tuple[Situation, Given, Resolution]:
    situation, warnings = read_situation(incident.department, now), ask.warnings
    is_as_opened = incident.pk and call.call_type == call_of(incident).call_type
    if is_as_opened and not situation.edition.policy.glossaries["call_types"].find(call.call_type):
        # A new revision must not leave a running incident with no answer.
        earlier = edition_of(incident.decisions.latest("id").revision)
        gone = f"Revision {situation.edition.number} has no call type “{call.call_type}”"
        warnings += (f"{gone}, so revision {earlier.number} was used.",)
        situation = read_situation(incident.department, now, earlier)
    call = replace(call, units=ask.units, modes=())
    states = {code: state for code, state in situation.states.items() if state != UnitState()}
    given = Given(call=call, progress=progress, states=states, warnings=warnings)
    return situation, given, situation.resolve(call, progress)


def _carry_out(
    incident: Incident,
    situation: Situation,
    given: Given,
    resolution: Resolution,
    kind: IncidentEvent.Kind,
    what: str,
    purpose: str,
    ask: Ask,
    now: datetime,
) -> Outcome:
    selection = resolution.answer.selection
    short = [OpenPlace(each.place, purpose, each.reason) for each in selection.shortfalls]
    set_open_places(incident, [*open_places(incident), *short])
    incident.save()
    decision = append_decision(incident, situation, given, answer_json(resolution, given.warnings), now)
    commit(decision, selection.picks, purpose)
    sent = f"Sent {listed(pick.unit for pick in selection.picks)}." if selection.picks else "No unit was sent."
    missing = listed(f"{each.count} {each.resource}" for each in selection.shortfalls)
    text = f"{what}. {sent}" + (f" Short of {missing}." if missing else "")
    return note(incident, kind, text, ask=ask, decision=decision, now=now)
