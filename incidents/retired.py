"""Released functions that the ledger has replaced, each done with the ledger. Nothing in Runcards calls them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from apparatus.models import UnitStatus
from incidents.dispatch.commitments import on_incident
from incidents.dispatch.deciding import Proposal, decide, decide_opening
from incidents.dispatch.places import CARD, OpenPlace
from incidents.dispatch.steps import RequestDetails, SavedStep, note, units_on
from incidents.models import Commitment, Decision, Incident, IncidentEvent
from runcards.engine.calls import Call
from runcards.engine.cards.lookup import Strike
from runcards.engine.document import AlarmAction
from runcards.engine.fleet import Status
from runcards.engine.ledger import events
from runcards.engine.ledger.corrections import DESCRIBED
from runcards.engine.requirements import one_by_one
from runcards.engine.resources import EVERYTHING, Requirement
from runcards.engine.selection import Pick, Selection

NOWHERE: dict[str, Any] = {"address": "", "point": None, "zones": (), "occupancy": ""}


def send_card(
    incident: Incident, call: Call, kind: IncidentEvent.Kind, what: str, *, ask: RequestDetails, now: datetime
) -> SavedStep:
    if not incident.pk:
        return decide_opening(incident, call, None, ask).carry_out(kind, what, ask=ask, now=now)
    event = events.Correct(**{name: getattr(call, name) for name in DESCRIBED}, by_officer=True)
    return decide(incident, event, ask, now).carry_out(kind, what, ask=ask, now=now)


def propose(
    incident: Incident,
    places: Sequence[OpenPlace],
    why: str,
    *,
    counting: bool = False,
    notes: Sequence[str] = (),
    ask: RequestDetails,
    now: datetime,
) -> Proposal:
    action, needs = AlarmAction.UPGRADE if counting else AlarmAction.ADD, tuple(each.place for each in places)
    asked = Strike(alarm=0, action=action, requirements=needs, words=why, notes=tuple(notes))
    return replace(decide(incident, events.Request(asked=asked, label=why), ask, now), places=places)


def refill(
    incident: Incident, gone: list[Commitment], kind: IncidentEvent.Kind, what: str, ask: RequestDetails, now: datetime
) -> SavedStep:
    if places := places_of(gone):
        return propose(incident, places, what, ask=ask, now=now).carry_out(kind, what, ask=ask, now=now)
    return note(incident, kind, f"{what}.", ask=ask, now=now)


def commit(decision: Decision, picks: Sequence[Pick], purposes: Sequence[str]) -> None:
    incident, now = decision.incident, decision.at
    for pick, purpose in zip(picks, purposes, strict=True):
        decide(
            incident, events.Join(unit=pick.unit, status=Status.DISPATCHED, crew=pick.crew), RequestDetails(), now
        ).save(now)
        on_incident(incident).filter(code=pick.unit).update(decision=decision, purpose=purpose)


def release(
    commitments: Sequence[Commitment], *, because: str, now: datetime, reported: Commitment | None = None
) -> None:
    reporting = UnitStatus.objects.filter(unit=reported.unit_id if reported else None)
    as_reported = reporting.values("status", "status_at").first()
    for each in commitments:
        each.incident.refresh_from_db()
        if each.code in units_on(each.incident):
            decide(
                each.incident, events.Deviate(release=(each.code,), officer="an officer"), RequestDetails(), now
            ).save(now)
    Commitment.objects.filter(pk__in=[each.pk for each in commitments]).update(released_because=because[:200])
    if as_reported:
        reporting.update(**as_reported)


def going_with(commitment: Commitment) -> list[Commitment]:
    event = events.Deviate(release=(commitment.code,), officer="an officer")
    leaving = decide(commitment.incident, event, RequestDetails(), commitment.committed_at).result.released
    return [commitment, *on_incident(commitment.incident).filter(code__in=leaving).exclude(pk=commitment.pk)]


def places_of(commitments: Iterable[Commitment]) -> list[OpenPlace]:
    return [
        OpenPlace(Requirement(_options(each.fills), stands_for=_options(each.stands_for)), each.purpose)
        for each in commitments
        if not each.escort and each.fills != EVERYTHING
    ]


def share_out(asked: Sequence[OpenPlace], selection: Selection) -> tuple[list[str], list[OpenPlace]]:
    in_order = sorted(asked, key=lambda each: each.purpose != CARD)
    waiting = [(need.resource, each.purpose) for each in in_order for need in one_by_one([each.place])]

    def purpose_of(resource: str) -> str:
        found = next((each for each in waiting if each[0] == resource), None)
        if found:
            waiting.remove(found)
        return found[1] if found else asked[0].purpose if asked else CARD

    purposes = [purpose_of("" if pick.escort else pick.fills) for pick in selection.picks]
    gaps = ((need, gap) for gap in selection.shortfalls for need in one_by_one([gap.place]))
    return purposes, [OpenPlace(need, purpose_of(gap.resource), gap.reason) for need, gap in gaps]


def _options(resource: str) -> tuple[str, ...]:
    return tuple(resource.split("|")) if resource else ()
