"""Whether a status report has been overtaken by what happened since."""

from datetime import datetime

from apparatus.models import Status, UnitStatus
from departments.models import Department
from incidents.models import Commitment


def why_late(reporter: Department, state: UnitStatus, status: str, at: datetime | None, cad_id: str) -> str:
    """Return why a status report is out of date, or "" if it should be applied."""
    if at and state.status_at and at < state.status_at:
        return f"It is older than the status held, which is as of {local_iso(state.status_at, reporter)}."
    if not cad_id:
        return ""
    is_reporters = (state.aiding_id or state.unit.department_id) == reporter.pk
    if state.incident and is_reporters and cad_id == state.incident:
        return ""
    if state.post and cad_id == state.post["incident"]:
        return ""
    last = state.unit.status_reports.filter(ignored_because="").first()
    left = state.unit.commitments.filter(incident__department=reporter, incident__cad_id=cad_id).last()
    if left and status in (Status.EN_ROUTE, Status.ON_SCENE) and _may_return(left, state, at):
        return ""
    has_left = left is not None
    if state.incident and (has_left or status == Status.AVAILABLE):
        now_on = state.incident if is_reporters else "a neighbour's incident"
        return f"It is about incident {cad_id}, and the unit is now on {now_on}."
    # A unit often breaks down, or is cleaned, after a call. That is reported under the call's id, and so is its end.
    is_upkeep = status == Status.OUT_OF_SERVICE or (
        last and (last.status, last.cad_id) == (Status.OUT_OF_SERVICE, cad_id)
    )
    if has_left and status != state.status and not (is_upkeep and status in (Status.OUT_OF_SERVICE, Status.AVAILABLE)):
        return f"It is about incident {cad_id}, which the unit has left."
    is_out = state.status in (Status.EN_ROUTE, Status.ON_SCENE)
    if status == Status.AVAILABLE and is_out and last and last.cad_id not in ("", cad_id):
        return f"It is about incident {cad_id}, and the unit is now on {last.cad_id}."
    return ""


def _may_return(left: Commitment, state: UnitStatus, at: datetime | None) -> bool:
    """Return whether a unit that left an open incident is really back, and this is not a report from before it left."""
    incident = left.incident
    if incident.closed_at or not left.released_at:
        return False
    is_extra = state.unit.code in (incident.ledger or {}).get("extras", ())
    return is_extra or (at > left.released_at if at else left.moved)


def local_iso(moment: datetime, department: Department) -> str:
    """Return the moment in ISO 8601, in the department's time zone."""
    return moment.astimezone(department.tzinfo).isoformat(timespec="seconds")
