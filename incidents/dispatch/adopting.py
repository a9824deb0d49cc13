"""A ledger for an incident that was stored without one, worked out from its units and its timeline."""

from collections.abc import Iterator
from dataclasses import replace

from incidents.dispatch.places import REQUEST, open_places
from incidents.models import Commitment, Incident, IncidentEvent
from incidents.record.packing import DecisionInputs, adapter, unpack
from incidents.record.running import run_step
from incidents.resolving.resolve import read_dispatch_state
from runcards.engine.calls import Call
from runcards.engine.crews import Duty
from runcards.engine.fleet import Status
from runcards.engine.ledger import Ledger, Origin, Place, PlaceState, Responder, events
from runcards.engine.requirements import one_by_one
from runcards.engine.resources import Requirement
from runcards.policies import compiled_revision

Kind = IncidentEvent.Kind
BY_NAME = (Kind.SELF_ASSIGNED, Kind.DIVERTED, Kind.DEVIATION)
# How such an incident's rows say that a unit's place went on to another unit, or became a shortfall.
HANDED_ON = ("self-assigned in its place", "went out of service on the way", "Diverted to")


def adopted_ledger(incident: Incident) -> Ledger:
    """Return a ledger worked out from the incident's commitments and timeline.

    It is the same until the incident next changes, since it uses the revision and the time of the last decision.
    """
    commitments = list(incident.commitments.select_related("decision__event"))
    timeline = list(incident.events.all())
    decisions = incident.decisions.select_related("revision", "duty")
    first, last = decisions.earliest("id"), decisions.latest("id")
    stations = adapter(Duty).validate_python(unpack(first.duty.packed)).stations
    on_incident = [commitment for commitment in commitments if not commitment.released_at]
    reductions = [event for event in timeline if event.kind == Kind.REDUCED]
    modes = tuple(unpack(last.given)["call"]["modes"] or ())
    ledger = Ledger(
        cad_id=incident.cad_id,
        call=replace(adapter(Call).validate_python(incident.call), modes=modes),
        places=tuple(replace(place, number=number) for number, place in enumerate(_places(incident, commitments), 1)),
        responders=tuple(map(_responder, on_incident)),
        extras=tuple(
            dict.fromkeys(event.text.split(" responds as")[0] for event in timeline if event.kind == Kind.EXTRA)
        ),
        reduced=bool(reductions) and not on_incident,
        anyone_arrived=any(commitment.on_scene_at for commitment in commitments),
        followed=tuple((event.details or {})["rule"] for event in timeline if event.kind == Kind.ADDED),
        declared={
            number: (duty.suppression_crews, duty.ems_crews)
            for number, duty in stations.items()
            if duty.suppression_crews is not None
        },
    )
    state = read_dispatch_state(incident.department, last.at, compiled_revision(last.revision))
    return run_step(state, DecisionInputs(call=ledger.call, ledger=ledger), events.Adopt()).ledger


def _responder(commitment: Commitment) -> Responder:
    if commitment.on_scene_at:
        status = Status.ON_SCENE
    elif commitment.en_route_at:
        status = Status.EN_ROUTE
    else:
        status = Status.DISPATCHED
    return Responder(
        unit=commitment.code,
        fills=_need(commitment).resource,
        due_among=commitment.due_among,
        crew=commitment.crew,
        sent_at=commitment.committed_at,
        status=status,
        requested=commitment.purpose == REQUEST,
    )


def _places(incident: Incident, commitments: list[Commitment]) -> Iterator[Place]:
    """Yield the places that units hold or held, and then the open ones, all still unnumbered."""
    for commitment in commitments:
        if commitment.escort or any(words in commitment.released_because for words in HANDED_ON):
            continue
        place = Place(
            number=0,
            need=_need(commitment),
            origin=_origin(commitment),
            unit=commitment.code,
            state=PlaceState.ASSIGNED,
        )
        if commitment.released_at and commitment.on_scene_at:
            place = replace(place, state=PlaceState.DONE)
        elif commitment.released_at:
            place = replace(place, state=PlaceState.WAIVED, reason=f"{commitment.released_because}.")
        yield place
    for gap in open_places(incident):
        origin = Origin.REQUEST if gap.purpose == REQUEST else Origin.OFFICER
        yield from (Place(number=0, need=need, origin=origin, reason=gap.reason) for need in one_by_one([gap.place]))


def _sent_by(commitment: Commitment) -> str:
    """Return the kind of step that sent the unit, or "" if no decision did."""
    return commitment.decision.event.kind if commitment.decision else ""


def _need(commitment: Commitment) -> Requirement:
    """Return the requirement that the unit fills.

    A unit that an officer named was stored as filling its own code, and standing for the place that it took.
    """
    fills, stands_for = (tuple(text.split("|")) if text else () for text in (commitment.fills, commitment.stands_for))
    if stands_for and _sent_by(commitment) in BY_NAME:
        return Requirement(stands_for)
    return Requirement(fills, stands_for=stands_for)


def _origin(commitment: Commitment) -> Origin:
    sent_by = _sent_by(commitment)
    if commitment.purpose == REQUEST:
        return Origin.REQUEST
    if sent_by == Kind.ADDED:
        return Origin.FOLLOW_UP
    is_named = sent_by == Kind.REQUEST or (sent_by in BY_NAME and not commitment.stands_for)
    return Origin.OFFICER if is_named else Origin.CARD
