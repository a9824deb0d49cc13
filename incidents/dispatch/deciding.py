"""Asking the engine about an incident, and making its answer so. Call these inside `dispatching`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial

from django.db import transaction

from incidents import metrics
from incidents.answers import answer_json
from incidents.dispatch.commitments import commit, on_incident
from incidents.dispatch.places import CARD, OpenPlace, open_places, set_open_places, share_out
from incidents.dispatch.steps import Ask, Outcome, note
from incidents.models import Incident, IncidentEvent
from incidents.notifications import notify_as_answered
from incidents.record.packing import Given, adapter, plain, worth_keeping
from incidents.record.writing import append_decision
from incidents.resolve import Resolution, Situation, read_situation
from runcards.engine.calls import Call, Progress
from runcards.engine.names import listed
from runcards.engine.selection import Selection
from runcards.policies import edition_of


@dataclass(frozen=True, slots=True)
class Proposal:
    """The engine's answer, before anything is committed."""

    incident: Incident
    situation: Situation
    given: Given
    resolution: Resolution
    # What it was asked to fill. Empty for the card.
    places: Sequence[OpenPlace] = ()

    @property
    def selection(self) -> Selection:
        return self.resolution.answer.selection

    def carry_out(self, kind: IncidentEvent.Kind, what: str, *, ask: Ask, now: datetime) -> Outcome:
        incident, selection = self.incident, self.selection
        purposes, short = share_out(self.places, selection)
        set_open_places(incident, [*open_places(incident), *short])
        incident.save()
        answer = answer_json(self.resolution, self.given.warnings)
        decision = append_decision(incident, self.situation, self.given, answer, now)
        commit(decision, selection.picks, purposes)
        sent = f"Sent {listed(pick.unit for pick in selection.picks)}." if selection.picks else "No unit was sent."
        missing = listed(f"{each.count} {each.resource}" for each in selection.shortfalls)
        text = f"{what}. {sent}" + (f" Short of {missing}." if missing else "")
        outcome = note(incident, kind, text, ask=ask, decision=decision, now=now)
        notify_as_answered(incident, answer, now)
        transaction.on_commit(partial(metrics.fell_short, incident.department.slug, "incident", answer), robust=True)
        return outcome


def call_of(incident: Incident) -> Call:
    return adapter(Call).validate_python(incident.call)


def send_card(
    incident: Incident, call: Call, kind: IncidentEvent.Kind, what: str, *, ask: Ask, now: datetime
) -> Outcome:
    """Make this the incident's call, and send the balance of its card. An unsaved incident is saved."""
    progress = _progress(incident, now, counting=True) if incident.pk else None
    proposal = _ask_engine(incident, call, progress, ask, now)
    facts, card = proposal.resolution.answer.facts, proposal.resolution.answer.card
    incident.call = plain(replace(call, alarm=card.alarm, units=None, modes=None), Call)
    incident.call_type, incident.alarm, incident.address = card.call_type, card.alarm, call.address
    incident.response_type = card.response_type.value
    incident.priority = proposal.situation.edition.policy.call_types[card.call_type].priority
    incident.latitude, incident.longitude = facts.point or (None, None)
    set_open_places(incident, [each for each in open_places(incident) if each.purpose != CARD])
    return proposal.carry_out(kind, what, ask=ask, now=now)


def propose(
    incident: Incident,
    places: Sequence[OpenPlace],
    why: str,
    *,
    counting: bool = False,
    notes: Sequence[str] = (),
    ask: Ask,
    now: datetime,
) -> Proposal:
    """Who would fill these places. With `counting`, the card's units on the incident count toward them."""
    wanted = tuple(each.place for each in places)
    progress = replace(_progress(incident, now, counting=counting), places=wanted, why=why, notes=tuple(notes))
    return replace(_ask_engine(incident, call_of(incident), progress, ask, now), places=places)


def _progress(incident: Incident, now: datetime, *, counting: bool) -> Progress:
    there = list(on_incident(incident).order_by("due", "id"))
    return Progress(
        now=now,
        assigned={each.code: each.fills for each in there if counting and each.purpose == CARD},
        present={each.code: each.fills for each in there},
        dues={each.due_among: each.due for each in there},
    )


def _ask_engine(incident: Incident, call: Call, progress: Progress | None, ask: Ask, now: datetime) -> Proposal:
    situation, warnings = read_situation(incident.department, now), ask.warnings
    is_as_opened = incident.pk and call.call_type == call_of(incident).call_type
    if is_as_opened and not situation.edition.policy.glossaries["call_types"].find(call.call_type):
        # A new revision must not leave a running incident with no answer.
        earlier = edition_of(incident.decisions.latest("id").revision)
        gone = f"Revision {situation.edition.number} has no call type “{call.call_type}”"
        warnings += (f"{gone}, so revision {earlier.number} was used.",)
        situation = read_situation(incident.department, now, earlier)
    find = situation.edition.policy.glossaries["modes"].find
    if call.modes is not None and set(map(find, call.modes)) != set(map(find, situation.modes)):
        in_force = listed(situation.modes) or "none"
        warnings += (f"The modes {listed(call.modes) or 'given'} were ignored. Those in force were used: {in_force}.",)
    call = replace(call, units=ask.units, modes=situation.modes)
    states = worth_keeping(situation.states, situation.edition.policy.settings, now)
    given = Given(call=call, progress=progress, states=states, warnings=warnings)
    return Proposal(incident, situation, given, replace(situation, states=states).resolve(call, progress))
