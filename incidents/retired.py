"""Released functions that have been replaced, most of them by the ledger. Nothing in Runcards calls them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from apparatus.models import UnitStatus
from departments.models import Department
from incidents.dispatch.commitments import on_incident
from incidents.dispatch.deciding import Proposal, decide, decide_opening
from incidents.dispatch.places import CARD, OpenPlace
from incidents.dispatch.steps import RequestDetails, SavedStep, note, units_on
from incidents.dispatch.unit_status import report_on
from incidents.models import Commitment, Decision, Incident, IncidentEvent
from incidents.resolving.resolve import Resolution, read_dispatch_state
from runcards.engine.calls import Call
from runcards.engine.cards.lookup import Strike
from runcards.engine.document import AlarmAction
from runcards.engine.fleet import Status
from runcards.engine.ledger import events
from runcards.engine.ledger.corrections import CORRECTABLE_FIELDS
from runcards.engine.requirements import one_by_one
from runcards.engine.resources import EVERYTHING, Requirement
from runcards.engine.selection import Pick, Selection
from runcards.policies import CompiledRevision

NOWHERE: dict[str, Any] = {"address": "", "point": None, "zones": (), "occupancy": ""}


def send_card(
    incident: Incident,
    call: Call,
    kind: IncidentEvent.Kind,
    what: str,
    *,
    request_details: RequestDetails,
    now: datetime,
) -> SavedStep:
    """Send what the call's card needs, opening the incident if it is unsaved, and save the step."""
    if not incident.pk:
        return decide_opening(incident, call, None, request_details).carry_out(
            kind, what, request_details=request_details, now=now
        )
    event = events.Correct(**{name: getattr(call, name) for name in CORRECTABLE_FIELDS}, by_officer=True)
    return decide(incident, event, request_details, now).carry_out(kind, what, request_details=request_details, now=now)


def propose(
    incident: Incident,
    places: Sequence[OpenPlace],
    why: str,
    *,
    counting: bool = False,
    notes: Sequence[str] = (),
    request_details: RequestDetails,
    now: datetime,
) -> Proposal:
    """Return what would be sent for these places. With `counting`, units already on the incident count toward them."""
    action = AlarmAction.UPGRADE if counting else AlarmAction.ADD
    needs = tuple(open_place.place for open_place in places)
    asked = Strike(alarm=0, action=action, requirements=needs, words=why, notes=tuple(notes))
    return replace(decide(incident, events.Request(asked=asked, label=why), request_details, now), places=places)


def refill(
    incident: Incident,
    gone: list[Commitment],
    kind: IncidentEvent.Kind,
    what: str,
    request_details: RequestDetails,
    now: datetime,
) -> SavedStep:
    """Send units for the places that the `gone` units held. If they held none, only add a line to the timeline."""
    if places := places_of(gone):
        return propose(incident, places, what, request_details=request_details, now=now).carry_out(
            kind, what, request_details=request_details, now=now
        )
    return note(incident, kind, f"{what}.", request_details=request_details, now=now)


def commit(decision: Decision, picks: Sequence[Pick], purposes: Sequence[str]) -> None:
    """Commit the picked units to the decision's incident."""
    incident, now = decision.incident, decision.at
    for pick, purpose in zip(picks, purposes, strict=True):
        decide(
            incident, events.Join(unit=pick.unit, status=Status.DISPATCHED, crew=pick.crew), RequestDetails(), now
        ).save(now)
        on_incident(incident).filter(code=pick.unit).update(decision=decision, purpose=purpose)


def release(
    commitments: Sequence[Commitment], *, because: str, now: datetime, reported: Commitment | None = None
) -> None:
    """Release these units. The `reported` one keeps the status that CAD gave it."""
    reporting = UnitStatus.objects.filter(unit=reported.unit_id if reported else None)
    as_reported = reporting.values("status", "status_at").first()
    for commitment in commitments:
        commitment.incident.refresh_from_db()
        if commitment.code in units_on(commitment.incident):
            decide(
                commitment.incident,
                events.Deviate(release=(commitment.code,), officer="an officer"),
                RequestDetails(),
                now,
            ).save(now)
    Commitment.objects.filter(pk__in=[commitment.pk for commitment in commitments]).update(
        released_because=because[:200]
    )
    if as_reported:
        reporting.update(**as_reported)


def going_with(commitment: Commitment) -> list[Commitment]:
    """Return this commitment, and those that would be released along with it."""
    event = events.Deviate(release=(commitment.code,), officer="an officer")
    leaving = decide(commitment.incident, event, RequestDetails(), commitment.committed_at).result.released
    return [commitment, *on_incident(commitment.incident).filter(code__in=leaving).exclude(pk=commitment.pk)]


def places_of(commitments: Iterable[Commitment]) -> list[OpenPlace]:
    """Return the places that these units held, leaving out escorts and those sent for an "everything" card."""
    return [
        OpenPlace(
            Requirement(_options(commitment.fills), stands_for=_options(commitment.stands_for)), commitment.purpose
        )
        for commitment in commitments
        if not commitment.escort and commitment.fills != EVERYTHING
    ]


def share_out(asked: Sequence[OpenPlace], selection: Selection) -> tuple[list[str], list[OpenPlace]]:
    """Return the purpose of each pick, and the places left open. The card's places are filled first."""
    in_order = sorted(asked, key=lambda open_place: open_place.purpose != CARD)
    waiting = [
        (need.resource, open_place.purpose) for open_place in in_order for need in one_by_one([open_place.place])
    ]

    def purpose_of(resource: str) -> str:
        for wanted, purpose in waiting:
            if wanted == resource:
                waiting.remove((wanted, purpose))
                return purpose
        return asked[0].purpose if asked else CARD

    purposes = [purpose_of("" if pick.escort else pick.fills) for pick in selection.picks]
    gaps = ((need, gap) for gap in selection.shortfalls for need in one_by_one([gap.place]))
    return purposes, [OpenPlace(need, purpose_of(gap.resource), gap.reason) for need, gap in gaps]


def _options(resource: str) -> tuple[str, ...]:
    return tuple(resource.split("|")) if resource else ()


def resolve(department: Department, call: Call, compiled: CompiledRevision | None = None) -> Resolution:
    """Return the answer to a call from the revision in force at its time, or from `compiled` if that is given."""
    return read_dispatch_state(department, call.at, compiled).resolve(call)


def take_progress(commitment: Commitment, status: str, at: datetime, now: datetime) -> list[SavedStep]:
    """Apply a committed unit's new status, which is saved already, and return the decisions that follow."""
    return report_on(commitment.incident, commitment.code, status, at, now).sent
