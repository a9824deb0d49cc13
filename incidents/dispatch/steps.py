"""What every step of an incident shares: the lock, who asks, retries and the timeline."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from common.actors import Actor
from common.api.errors import quoted
from common.errors import Conflict, Missing
from departments.models import Department
from departments.roles import Role, require_role
from incidents.aid import changing_with_neighbours
from incidents.models import Decision, Incident, IncidentEvent
from incidents.record.packing import unpack
from runcards.engine.warnings import warnings_json, with_codes

DISPATCHERS = (Role.SUPERVISOR, Role.BATTALION_CHIEF, Role.FIRE_CHIEF, Role.ADMINISTRATOR)
# With no request id, the same body within this time is a retry, and after it a new request.
RETRY_WINDOW = timedelta(minutes=5)


@dataclass(frozen=True, kw_only=True)
class RequestDetails:
    """What comes with any request about an incident: who asks, why, and how to recognise a retry."""

    request_id: str = ""
    # Of the request's body. Blank for what cannot be a retry.
    digest: str = ""
    officer: str = ""
    rank: str = ""
    reason: str = ""
    # The only units available, as in `Call.units`.
    units: Mapping[str, int | None] | None = None
    warnings: tuple[str, ...] = ()
    # For the event's `details`.
    details: Mapping[str, Any] | None = None

    def through(self, actor: Actor) -> str:
        """Return who asked, in words: the officer, and the key or account that spoke for them."""
        return " through ".join(filter(None, [self.officer, actor.name]))[:300]


@dataclass(frozen=True, slots=True)
class SavedStep:
    """A step as it was saved: its line on the timeline, and through that its decision, if it made one."""

    event: IncidentEvent
    # It had been done before, and nothing changed.
    repeated: bool = False
    # Set when an earlier step answers a new request. They replace its warnings, and units that have left are not shown.
    warnings: tuple[str, ...] = ()

    @property
    def incident(self) -> Incident:
        return self.event.incident

    @property
    def answer(self) -> dict[str, Any] | None:
        """Return the decision's stored answer, or None if the step made no decision."""
        if not self.event.decision:
            return None
        answer = unpack(self.event.decision.answer)
        warnings = with_codes(answer["warnings"], answer.get("warning_codes", ()))
        if self.warnings:
            present = units_on(self.incident)
            units = [pick for pick in answer["units"] if pick["unit"] in present]
            answer |= {"units": units, "head_count": sum(pick["crew"] or 0 for pick in units)}
            answer["unknown_crews"] = [code for code in answer["unknown_crews"] if code in present]
        return answer | warnings_json(self.warnings or warnings)


@contextmanager
def dispatching(department: Department, actor: Actor) -> Iterator[None]:
    """Check that the actor may dispatch, and open the locked transaction in which units are committed and released."""
    require_role(actor, department, DISPATCHERS, "change an incident")
    with changing_with_neighbours(department, actor):
        yield


def find_incident(department: Department, cad_id: str) -> Incident:
    """Return the incident with this CAD id. Raises Missing if there is none."""
    incident = Incident.objects.filter(department=department, cad_id=cad_id).first()
    if incident is None:
        raise Missing(f"{department} has no incident {quoted(cad_id)}.", code="unknown_incident")
    incident.department = department
    return incident


def require_open(incident: Incident) -> None:
    if incident.closed_at:
        when = incident.closed_at.astimezone(incident.department.tzinfo)
        raise Conflict(f"{incident} was closed at {when:%Y-%m-%d %H:%M %Z}.", code="incident_closed")


def require_live(incident: Incident, verb: str) -> None:
    """Raise Conflict for a drill or a past call. `verb` says what it cannot do."""
    if not incident.is_live:
        raise Conflict(f"{incident} is a {incident.kind}, which cannot {verb}.", code="incident_not_live")


def done_before(
    incident: Incident, kind: IncidentEvent.Kind, request_details: RequestDetails, now: datetime
) -> SavedStep | None:
    """Return the step that this request is a retry of, or None.

    With no request id, only a recent step with the same body counts, and only while its effect still stands. Raises
    Conflict if the request id was used for a different request.
    """
    if request_details.request_id:
        event = incident.events.filter(request_id=request_details.request_id).first()
        if event and (event.kind, event.digest) != (kind, request_details.digest):
            raise _reused(request_details)
    elif request_details.digest:
        event = incident.events.filter(kind=kind, digest=request_details.digest, at__gt=now - RETRY_WINDOW).last()
        event = event if event and _still_stands(incident, SavedStep(event)) else None
    else:
        event = None
    return SavedStep(event, repeated=True) if event else None


def units_on(incident: Incident) -> list[str]:
    """Return the units that are on the incident now, in due order."""
    if incident.ledger:
        return [responder["unit"] for responder in incident.ledger["responders"]]
    return [commitment.code for commitment in incident.commitments.all() if not commitment.released_at]


def _still_stands(incident: Incident, step: SavedStep) -> bool:
    """Return whether the units that a step sent are still on the incident, and those it released are still off."""
    present = set(units_on(incident))
    answer = step.answer
    sent = {pick["unit"] for pick in answer["units"]} if answer else set()
    released = (step.event.details or {}).get("released", ())
    return bool(incident.closed_at) or (sent <= present and present.isdisjoint(released))


def note(
    incident: Incident,
    kind: IncidentEvent.Kind,
    text: str,
    *,
    request_details: RequestDetails | None = None,
    decision: Decision | None = None,
    now: datetime,
) -> SavedStep:
    """Add a line to the timeline."""
    request_details = request_details or RequestDetails()
    if request_details.request_id and incident.events.filter(request_id=request_details.request_id).exists():
        raise _reused(request_details)
    who = {
        name: getattr(request_details, name)
        for name in ("request_id", "digest", "officer", "rank", "reason", "details")
    }
    return SavedStep(incident.events.create(kind=kind, at=now, text=text, decision=decision, **who))


def _reused(request_details: RequestDetails) -> Conflict:
    message = f"The request id {quoted(request_details.request_id)} was used for another request on this incident."
    return Conflict(message, code="request_id_reused", field="request_id")
