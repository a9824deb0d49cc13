"""What the reports of a unit on a change of quarters mean."""

from datetime import datetime

from apparatus.models import Status, UnitStatus
from departments.models import Department
from incidents.dispatch.commitments import ON_THE_ROAD
from incidents.dispatch.steps import RETRY_WINDOW, RequestDetails, SavedStep, find_incident
from incidents.dispatch.unit_status import ReportEffects
from incidents.models import IncidentEvent
from runcards.engine import fleet
from runcards.engine.ledger import events
from runcards.engine.warnings import CodedWarning, WarningCode


def is_on_its_move(department: Department, state: UnitStatus, status: str, cad_id: str) -> bool:
    """Return whether a report is of the unit's drive to the station that it covers, and not of some call."""
    if not state.cover or state.covering_for_id != department.pk or state.incident or state.post:
        return False
    return status in ON_THE_ROAD and cad_id in ("", state.cover["incident"])


def arrival_warnings(state: UnitStatus, code: str, status: str, cad_id: str) -> list[str]:
    """Return a warning if a unit sent to cover is reported on scene at that incident, where it might really be."""
    if not (state.cover and cad_id and status == Status.ON_SCENE):
        return []
    text = (
        f"{code} was sent to cover Station {state.cover['station']}, and is taken to be there and available. "
        f"If it is at Incident {cad_id} itself, add it with a deviation."
    )
    return [CodedWarning(WarningCode.UNIT_COVERING, text)]


def lose_cover(department: Department, state: UnitStatus, code: str, now: datetime) -> ReportEffects:
    """End the change of quarters of a unit that is out of service, and send another."""
    effects = ReportEffects()
    if state.cover:
        incident = find_incident(department, state.cover["incident"])
        event = events.Report(unit=code, status=fleet.Status.OUT_OF_SERVICE)
        details = RequestDetails(details={"covered_by": state.unit_id})
        effects.take(incident, event, IncidentEvent.Kind.RELEASED, now, details)
    return effects


def covers_sent_before(department: Department, state: UnitStatus, now: datetime) -> list[SavedStep]:
    """Return the step that replaced this unit at a station, while its report of a breakdown can be retried."""
    if state.status != Status.OUT_OF_SERVICE:
        return []
    steps = IncidentEvent.objects.filter(
        incident__department=department,
        incident__closed_at=None,
        at__gt=now - RETRY_WINDOW,
        details__covered_by=state.unit_id,
    )
    last = steps.exclude(decision=None).last()
    return [SavedStep(last, repeated=True)] if last else []
