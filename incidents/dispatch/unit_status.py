"""What a unit's report means for incidents: it is on its way, it is clear, it must be replaced, or it has moved."""

from dataclasses import dataclass, field
from datetime import datetime

from departments.changes import DepartmentCache
from incidents.dispatch.commitments import ON_THE_ROAD, on_incident
from incidents.dispatch.deciding import decide
from incidents.dispatch.ledgers import ledger_of
from incidents.dispatch.steps import RequestDetails, SavedStep
from incidents.models import Incident, IncidentEvent
from incidents.resolving.resolve import read_dispatch_state
from incidents.webhooks.sending import announce
from runcards.engine.fleet import Status
from runcards.engine.ledger import Event, StepInputs, events
from runcards.engine.ledger.reports import follow_ups_due
from runcards.policies import compiled_in_force

Step = IncidentEvent.Kind


@dataclass
class ReportEffects:
    """The steps and warnings that a unit's report led to."""

    # Decisions that no request of the incident's own asked for: a replacement, a refill, or units that a rule adds.
    sent: list[SavedStep] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def take(
        self,
        incident: Incident,
        event: Event,
        kind: IncidentEvent.Kind,
        now: datetime,
        request_details: RequestDetails | None = None,
    ) -> None:
        """Take a step. One with nothing to tell, such as going en route, leaves no line on the timeline."""
        request_details = request_details or RequestDetails()
        proposal = decide(incident, event, request_details, now)
        self.warnings += proposal.result.warnings
        if not proposal.result.text:
            proposal.save(now)
            return
        if proposal.result.answer and kind == Step.RELEASED:
            kind = Step.REPLACED
        step = proposal.carry_out(kind, request_details=request_details, now=now)
        if step.answer:
            self.sent.append(step)
            tell_cad(step)


def report_on(incident: Incident, code: str, status: str, at: datetime, now: datetime) -> ReportEffects:
    """Apply the new status of a unit that is on the incident, or continues to it."""
    effects = ReportEffects()
    kind = Step.DUE if status in ON_THE_ROAD else Step.RELEASED
    effects.take(incident, events.Report(unit=code, status=Status(status)), kind, now)
    if status in ON_THE_ROAD:
        on_incident(incident).filter(code=code, **{f"{status}_at": None}).update(**{f"{status}_at": at})
    _follow_up(incident, effects, now)
    return effects


def leave_for(incident: Incident, code: str, elsewhere: str, now: datetime) -> ReportEffects:
    """Take a unit that CAD reported at another call off this incident, and refill its place."""
    effects = ReportEffects()
    on_incident(incident).filter(code=code).update(moved=True)
    effects.take(incident, events.Depart(unit=code, why=f"was reported at {elsewhere}"), Step.RELEASED, now)
    return effects


def arrive_unsent(incident: Incident, event: events.Join, at: datetime, now: datetime) -> ReportEffects:
    """Add a unit that CAD reported at this incident, though it was not sent."""
    effects = ReportEffects()
    effects.take(incident, event, Step.JOINED, now)
    on_incident(incident).filter(code=event.unit).update(**{f"{event.status}_at": at})
    _follow_up(incident, effects, now)
    return effects


def tell_cad(outcome: SavedStep) -> None:
    """Send CAD a webhook about a decision that it did not ask for. A step with no answer sends none."""
    if answer := outcome.answer:
        event = outcome.event
        data = {"cad_id": outcome.incident.cad_id, "decision": event.decision_id, "event": event.text}
        data |= {name: answer[name] for name in ("units", "shortfalls", "move_ups") if name in answer}
        announce(outcome.incident.department, "incident.units_added", event.decision_id, data, at=event.at)


def _follow_up(incident: Incident, effects: ReportEffects, now: datetime) -> None:
    """Send the units of each follow-up rule that has now come due."""
    policy = compiled_in_force(DepartmentCache.of(incident.department), now).policy
    if not policy.document.follow_ups or not policy.glossaries["call_types"].find(incident.call["call_type"]):
        return
    state = read_dispatch_state(incident.department, now)
    inputs = StepInputs(policy=policy, crewing=state.crewing, states=state.states, now=now)
    for name in follow_ups_due(ledger_of(incident), inputs):
        effects.take(incident, events.FollowUp(rule=name), Step.ADDED, now, RequestDetails(details={"rule": name}))
