"""What a unit's report means for its incident: it is on its way, it is clear, or it must be replaced."""

from datetime import datetime

from apparatus.models import Status
from departments.changes import Current
from incidents.dispatch.commitments import going_with, on_incident, release
from incidents.dispatch.deciding import propose
from incidents.dispatch.places import CARD, OpenPlace, places_of
from incidents.dispatch.steps import Ask, Outcome, note
from incidents.models import Commitment, Incident, IncidentEvent
from incidents.webhooks.sending import announce
from runcards.engine.counting import count_of
from runcards.engine.names import listed
from runcards.fleet import read_units
from runcards.policies import edition_in_force

Step = IncidentEvent.Kind


def take_progress(commitment: Commitment, status: str, at: datetime, now: datetime) -> list[Outcome]:
    """The decisions that follow. The unit's new status is saved already."""
    incident, sent = commitment.incident, []
    if status in (Status.EN_ROUTE, Status.ON_SCENE):
        if not getattr(commitment, field := f"{status}_at"):
            setattr(commitment, field, at)
            commitment.save(update_fields=[field])
    elif status == Status.OUT_OF_SERVICE and not commitment.on_scene_at:
        sent.append(_replace(commitment, now))
    else:
        why = "is available" if status == Status.AVAILABLE else "went out of service"
        release([commitment], because=f"It {why}", now=now, reported=commitment)
        note(incident, Step.RELEASED, f"{commitment.code} {why}.", now=now)
    sent += _follow_up(incident, now)
    Commitment.objects.filter(pk=commitment.pk).update(led_to=[outcome.event.pk for outcome in sent])
    for outcome in sent:
        tell_cad(outcome)
    return [outcome for outcome in sent if outcome.answer]


def refill(
    incident: Incident, gone: list[Commitment], kind: IncidentEvent.Kind, what: str, ask: Ask, now: datetime
) -> Outcome:
    """Fill the places of units that have been released."""
    if places := places_of(gone):
        return propose(incident, places, what, ask=ask, now=now).carry_out(kind, what, ask=ask, now=now)
    return note(incident, kind, f"{what}.", ask=ask, now=now)


def tell_cad(outcome: Outcome) -> None:
    """For a decision that no request of the incident's own asked for."""
    if answer := outcome.answer:
        event = outcome.event
        data = {"cad_id": outcome.incident.cad_id, "decision": event.decision_id, "event": event.text}
        data |= {name: answer[name] for name in ("units", "shortfalls")}
        announce(outcome.incident.department, "incident.units_added", event.decision_id, data, at=event.at)


def _replace(commitment: Commitment, now: datetime) -> Outcome:
    what, gone = f"{commitment.code} went out of service on the way", going_with(commitment)
    release(gone, because=what, now=now, reported=commitment)
    if others := [each.code for each in gone if each != commitment]:
        what += f", which releases {listed(others)}"
    return refill(commitment.incident, gone, Step.REPLACED, what, Ask(), now)


def _follow_up(incident: Incident, now: datetime) -> list[Outcome]:
    current = Current.of(incident.department)
    policy = edition_in_force(current, now).policy
    if not policy.document.follow_ups or incident.events.filter(kind=Step.REDUCED).exists():
        return []
    units = {unit.code: unit for unit in current.read(read_units)}
    there = [each for each in on_incident(incident).filter(purpose=CARD) if each.code in units]
    # An outside unit may never report to this CAD.
    if not all(each.en_route_at or each.on_scene_at or units[each.code].agency for each in there):
        return []
    sent, outcomes = [(units[each.code], each.fills) for each in there], []
    for rule in policy.document.follow_ups:
        what = f"Every unit is en route, so the rule “{rule.name}” adds {policy.cells.read(rule.add).words}"
        needs = policy.cells.read(rule.at_least).requirements
        holds = all(count_of(need, sent, policy.catalog) >= need.count for need in needs)
        if holds and not incident.events.filter(kind=Step.ADDED, details__rule=rule.name).exists():
            places = [OpenPlace(each, CARD) for each in policy.cells.read(rule.add).requirements]
            ask, notes = Ask(details={"rule": rule.name}), filter(None, [rule.note])
            proposal = propose(incident, places, what, notes=list(notes), ask=ask, now=now)
            outcomes.append(proposal.carry_out(Step.ADDED, what, ask=ask, now=now))
    return outcomes
