"""Taking CAD's word for what units are doing and where they are. Reports may come late, twice or out of order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from django.db.models import TextChoices

from apparatus.models import Status, UnitStatus
from apparatus.models.kinds import CODE_KEY, code_key
from departments.actors import Actor
from departments.changes import changing
from departments.errors import Missing, Refused
from departments.models import Department
from runcards.engine.fleet import Point

# How far CAD's clock may run ahead of ours. A time beyond it would make every true report look late.
CLOCK_SKEW = timedelta(minutes=2)


@dataclass(frozen=True, kw_only=True)
class Report:
    unit: str
    status: str = ""
    point: Point | None = None
    # None means now, and such a report is never too old.
    at: datetime | None = None
    cad_id: str = ""


class Outcome(TextChoices):
    APPLIED = "applied"
    REPEATED = "repeated"
    IGNORED = "ignored"


@dataclass
class Receipt:
    """What became of a report's status and position. `state` is the unit's after the whole request."""

    state: UnitStatus
    status: Outcome | None = None
    position: Outcome | None = None
    warnings: list[str] = field(default_factory=list)


class BadReports(Refused):
    def __init__(self, fields: dict[str, list[str]]) -> None:
        super().__init__("Some reports were refused, so none was saved.")
        self.fields = fields


def report_unit(*, department: Department, report: Report, actor: Actor, now: datetime) -> Receipt:
    with changing(department, actor):
        states = _states(department, [report])
        if fault := _fault(department, report, states, now):
            raise fault
        return _take([report], states, actor, now)[0]


def report_units(*, department: Department, reports: Sequence[Report], actor: Actor, now: datetime) -> list[Receipt]:
    """Takes the reports in order, or none of them."""
    with changing(department, actor):
        states = _states(department, reports)
        faults = {
            f"units[{index}].{fault.field}": [fault.message]
            for index, report in enumerate(reports)
            if (fault := _fault(department, report, states, now))
        }
        if faults:
            raise BadReports(faults)
        return _take(reports, states, actor, now)


def _states(department: Department, reports: Sequence[Report]) -> dict[str, UnitStatus]:
    keys = {code_key(report.unit) for report in reports}
    units = department.unit_set.alias(key=CODE_KEY).filter(key__in=keys).select_related("state")
    return {code_key(unit.code): getattr(unit, "state", None) or UnitStatus(unit=unit) for unit in units}


def _fault(department: Department, report: Report, states: Mapping[str, UnitStatus], now: datetime) -> Refused | None:
    if code_key(report.unit) not in states:
        return Missing(f"{department} has no unit “{report.unit[:60]}”.", code="unknown_unit", field="unit")
    if report.at and report.at > now + CLOCK_SKEW:
        return Refused(
            f"{_local(report.at, department)} is in the future: it is now {_local(now, department)}. "
            "Check the sender's clock and time zone.",
            field="at",
        )
    return None


def _take(reports: Sequence[Report], states: Mapping[str, UnitStatus], actor: Actor, now: datetime) -> list[Receipt]:
    # Most CADs count whole seconds, and their next report must not look older than one that we timed.
    now = now.replace(microsecond=0)
    receipts = []
    for report in reports:
        receipt = Receipt(states[code_key(report.unit)])
        if receipt.state.unit.retired:
            receipt.warnings.append(f"{receipt.state.unit.code} is retired, and is never sent.")
        if report.status:
            receipt.status = _take_status(report, receipt, actor, now)
        if report.point:
            receipt.position = _take_fix(report.point, report.at, receipt, now)
        receipts.append(receipt)
    UnitStatus.objects.bulk_create(
        states.values(),
        update_conflicts=True,
        unique_fields=["unit"],
        update_fields=["status", "status_at", "latitude", "longitude", "fixed_at"],
    )
    return receipts


def _take_status(report: Report, receipt: Receipt, actor: Actor, now: datetime) -> Outcome:
    state = receipt.state
    late = _why_late(report, state)
    repeated = _is_repeat(report, state, late)
    if not repeated:
        state.unit.status_reports.create(
            status=report.status,
            at=report.at or now,
            received_at=now,
            cad_id=report.cad_id,
            reported_by=actor.name,
            ignored_because=late,
        )
    if late:
        receipt.warnings.append(f"The status of {state.unit.code} was recorded but changes nothing. {late}")
        return Outcome.IGNORED
    if report.at is None:
        # Even a repeat moves the time on: a report from before it is now out of date.
        state.status, state.status_at = report.status, max(now, state.status_at or now)
    elif not repeated:
        state.status, state.status_at = report.status, report.at
    return Outcome.REPEATED if repeated else Outcome.APPLIED


def _why_late(report: Report, state: UnitStatus) -> str:
    if report.at and state.status_at and report.at < state.status_at:
        return f"It is older than the status held, which is as of {_local(state.status_at, state.unit.department)}."
    if report.cad_id and report.status == Status.AVAILABLE and state.status in (Status.EN_ROUTE, Status.ON_SCENE):
        last = state.unit.status_reports.filter(ignored_because="").first()
        if last and last.cad_id not in ("", report.cad_id):
            return f"It is about incident {report.cad_id}, and the unit is now on {last.cad_id}."
    return ""


def _is_repeat(report: Report, state: UnitStatus, late: str) -> bool:
    log = state.unit.status_reports
    if report.at is None:
        last = log.values_list("status", "cad_id", "ignored_because").first()
        return last == (report.status, report.cad_id, late) and (bool(late) or state.status == report.status)
    # A report newer than the status held cannot have been taken before, so the log need not be searched.
    is_new = not late and report.at != state.status_at
    return not is_new and log.filter(status=report.status, at=report.at, cad_id=report.cad_id).exists()


def _take_fix(point: Point, at: datetime | None, receipt: Receipt, now: datetime) -> Outcome:
    state = receipt.state
    if point == (0, 0):
        why = "0, 0 is what a GPS sends when it has no fix."
    elif at and state.fixed_at and at < state.fixed_at:
        why = f"It is older than the fix held, which is as of {_local(state.fixed_at, state.unit.department)}."
    else:
        state.latitude, state.longitude = point
        state.fixed_at = at or now
        return Outcome.APPLIED
    receipt.warnings.append(f"The position of {state.unit.code} was ignored. {why}")
    return Outcome.IGNORED


def _local(moment: datetime, department: Department) -> str:
    return moment.astimezone(department.tzinfo).isoformat(timespec="seconds")
