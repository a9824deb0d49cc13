"""Which incident a unit's new status is about, and what it sets off there."""

from contextlib import AbstractContextManager, nullcontext
from datetime import datetime

from apparatus.models import Status, UnitStatus
from common.actors import Actor, acting
from departments.changes import DepartmentCache
from departments.models import Department
from incidents.dispatch.commitments import ON_THE_ROAD
from incidents.dispatch.ledgers import ledger_of
from incidents.dispatch.steps import find_incident
from incidents.dispatch.unit_status import ReportEffects, arrive_unsent, leave_for, report_on
from incidents.models import Commitment, Incident
from runcards.engine import fleet
from runcards.engine.ledger import events
from runcards.engine.warnings import CodedWarning, WarningCode
from runcards.fleet import read_units


def apply_to_incidents(
    reporter: Department, state: UnitStatus, code: str, status: str, cad_id: str, now: datetime
) -> ReportEffects:
    """Apply a unit's new status, which is saved already, to the incidents that it bears on.

    `code` and `cad_id` are as the reporting department knows them.
    """
    at = state.status_at or now
    commitment = state.unit.commitments.filter(released_at=None).select_related("incident").first()
    attending = None
    if commitment:
        attending = commitment.incident
    elif state.post:
        attending = find_incident(reporter, state.post["incident"])
    is_here = attending is not None and (attending.department_id, attending.cad_id) == (reporter.pk, cad_id)
    if status in ON_THE_ROAD and cad_id and not is_here:
        return _at_another_call(reporter, state, attending, commitment, code, cad_id, now)
    if attending is None or (state.post and status == Status.AVAILABLE):
        return ReportEffects()
    with _acting_for(reporter, attending):
        return _as_seen_by(
            reporter, attending, report_on(attending, commitment.code if commitment else code, status, at, now)
        )


def _at_another_call(
    reporter: Department,
    state: UnitStatus,
    attending: Incident | None,
    commitment: Commitment | None,
    code: str,
    cad_id: str,
    now: datetime,
) -> ReportEffects:
    """Move a unit to the incident that CAD reported it at, from the one that it was attending, if any.

    If no such incident is open, a committed unit stays where it is, with a warning. An extra unit is not committed.
    """
    open_calls = Incident.objects.filter(department=reporter, closed_at=None, kind=Incident.Kind.LIVE)
    target = open_calls.filter(cad_id=cad_id).first()
    effects = ReportEffects()
    if target is None or code not in {unit.code for unit in DepartmentCache.of(reporter).read(read_units)}:
        if attending and state.post:
            effects = leave_for(attending, code, f"incident {cad_id}", now)
        if target is None and attending and not state.post:
            text = f"No incident {cad_id} is open here, so {code} stays committed to {_named(reporter, attending)}."
            effects.warnings.append(CodedWarning(WarningCode.UNKNOWN_INCIDENT, f"{text} Its status was taken."))
        return effects
    if not state.incident and code in ledger_of(target).extras:
        return leave_for(attending, code, str(target), now) if attending else effects
    if attending and commitment and not state.post:
        with _acting_for(reporter, attending):
            elsewhere = _named(attending.department, target)
            effects = _as_seen_by(reporter, attending, leave_for(attending, commitment.code, elsewhere, now))
        # The refill may have taken a unit that was continuing to this incident.
        target.refresh_from_db()
    source = _named(reporter, attending) if attending else ""
    event = events.Join(unit=code, status=fleet.Status(state.status), crew=state.crew, source=source)
    joined = arrive_unsent(target, event, state.status_at or now, now)
    return ReportEffects([*effects.sent, *joined.sent], [*joined.warnings, *effects.warnings])


def _named(reader: Department, incident: Incident) -> str:
    """Return the incident's name, hiding its number from another department."""
    return str(incident) if incident.department_id == reader.pk else f"a call of {incident.department}"


def _acting_for(reporter: Department, incident: Incident) -> AbstractContextManager[object]:
    """Record a lender's report on a borrower's incident under the lender's name, and not its key's."""
    return nullcontext() if incident.department_id == reporter.pk else acting(Actor(reporter.name))


def _as_seen_by(reporter: Department, incident: Incident, effects: ReportEffects) -> ReportEffects:
    """Return the effects, or none if the incident is another department's."""
    return effects if incident.department_id == reporter.pk else ReportEffects()
