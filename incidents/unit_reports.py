"""Taking CAD's word for what units are doing and where they are. Reports may come late, twice or out of order."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from django.db.models import TextChoices

from apparatus.models import Status, UnitStatus
from apparatus.models.kinds import CODE_KEY, code_key
from departments.actors import Actor, acting
from departments.changes import Current
from departments.errors import Missing, Refused
from departments.models import Department
from incidents.aid import changing_with_neighbours, loans_to
from incidents.dispatch import steps
from incidents.dispatch.progress import take_progress
from incidents.late_reports import local, why_late
from incidents.models import Incident, IncidentEvent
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

    # As the reporting department knows the unit.
    code: str
    state: UnitStatus
    status: Outcome | None = None
    position: Outcome | None = None
    # Decisions that the report set off: a replacement, or units that a rule adds.
    sent: list[steps.Outcome] = field(default_factory=list)
    # Open incidents that are short of units, when this one has come free.
    short_incidents: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class BadReports(Refused):
    def __init__(self, fields: dict[str, list[str]]) -> None:
        super().__init__("Some reports were refused, so none was saved.")
        self.fields = fields


def report_unit(*, department: Department, report: Report, actor: Actor, now: datetime) -> Receipt:
    with changing_with_neighbours(department, actor):
        states = _states(department, [report])
        if fault := _fault(department, report, states, now):
            raise fault
        return _take(department, [report], states, actor, now)[0]


def report_units(*, department: Department, reports: Sequence[Report], actor: Actor, now: datetime) -> list[Receipt]:
    """Takes the reports in order, or none of them."""
    with changing_with_neighbours(department, actor):
        states = _states(department, reports)
        faults = {
            f"units[{index}].{fault.field}": [fault.message]
            for index, report in enumerate(reports)
            if (fault := _fault(department, report, states, now))
        }
        if faults:
            raise BadReports(faults)
        return _take(department, reports, states, actor, now)


def _states(department: Department, reports: Sequence[Report]) -> dict[str, UnitStatus]:
    keys = {code_key(report.unit) for report in reports}
    units = department.unit_set.alias(key=CODE_KEY).filter(key__in=keys).select_related("state")
    return {code_key(unit.code): getattr(unit, "state", None) or UnitStatus(unit=unit) for unit in units}


def _fault(department: Department, report: Report, states: Mapping[str, UnitStatus], now: datetime) -> Refused | None:
    if code_key(report.unit) not in states:
        return Missing(f"{department} has no unit “{report.unit[:60]}”.", code="unknown_unit", field="unit")
    if report.at and report.at > now + CLOCK_SKEW:
        return Refused(
            f"{local(report.at, department)} is in the future: it is now {local(now, department)}. "
            "Check the sender's clock and time zone.",
            field="at",
        )
    return None


def _take(
    department: Department, reports: Sequence[Report], states: dict[str, UnitStatus], actor: Actor, now: datetime
) -> list[Receipt]:
    loans = {code_key(loan.code): loan for loan in Current.of(department).read(loans_to)}
    own = dict(states)
    for key in loans.keys() & states.keys():
        states[key] = UnitStatus.objects.filter(unit=loans[key].unit).first() or UnitStatus(unit=loans[key].unit)
    # Most CADs count whole seconds, and their next report must not look older than one that we timed.
    second = now.replace(microsecond=0)
    receipts = []
    for report in reports:
        key = code_key(report.unit)
        state = states[key]
        receipts.append(receipt := Receipt(own[key].unit.code, state))
        if key in loans and state.aiding_id != department.pk:
            receipt.status, receipt.state = Outcome.IGNORED, own[key]
            receipt.warnings.append(f"{receipt.code} is not on your incidents, so only {loans[key].lender} reports it.")
            continue
        if state.unit.retired:
            receipt.warnings.append(f"{receipt.code} is retired, and is never sent.")
        if report.status:
            receipt.status = _take_status(department, report, receipt, actor, second)
        if report.point:
            receipt.position = _take_fix(report.point, report.at, receipt, second)
        if report.status and receipt.status != Outcome.IGNORED:
            _follow(department, report, receipt, list(states.values()), now)
    _save(list(states.values()))
    return receipts


def _follow(department: Department, report: Report, receipt: Receipt, states: list[UnitStatus], now: datetime) -> None:
    """Carry the status over to the unit's incident."""
    state, sent = receipt.state, []
    if receipt.status == Outcome.REPEATED:
        led_to = state.unit.commitments.values_list("led_to", flat=True).last() or []
        events = IncidentEvent.objects.filter(pk__in=led_to, at__gt=now - steps.RETRY_WINDOW).exclude(decision=None)
        sent = [steps.Outcome(event, repeated=True) for event in events]
    elif state.incident:
        # The step may commit or release other units of this request, so it and we must see the same rows.
        _save(states)
        commitment = state.unit.commitments.get(released_at=None)
        is_own = commitment.incident.department_id == department.pk
        # A lender's keys are not the borrower's business.
        with nullcontext() if is_own else acting(Actor(department.name)):
            sent = take_progress(commitment, report.status, state.status_at or now, now)
        for stored in UnitStatus.objects.filter(unit__in=[each.unit_id for each in states]).values():
            vars(next(each for each in states if each.unit_id == stored["unit_id"])).update(stored)
    receipt.sent = [each for each in sent if each.incident.department_id == department.pk]
    if state.status == Status.AVAILABLE:
        short = Incident.objects.filter(department=department, closed_at=None).exclude(open_places=[])
        receipt.short_incidents = list(short.order_by("id").values_list("cad_id", flat=True))


def _save(states: list[UnitStatus]) -> None:
    fields = ["status", "status_at", "latitude", "longitude", "fixed_at"]
    UnitStatus.objects.bulk_create(states, update_conflicts=True, unique_fields=["unit"], update_fields=fields)


def _take_status(department: Department, report: Report, receipt: Receipt, actor: Actor, now: datetime) -> Outcome:
    state = receipt.state
    late = why_late(department, state, report.status, report.at, report.cad_id)
    is_own = state.unit.department_id == department.pk
    repeated = _is_repeat(report if is_own else replace(report, cad_id=""), state, late)
    if not repeated:
        state.unit.status_reports.create(
            status=report.status,
            at=report.at or now,
            received_at=now,
            cad_id=report.cad_id if is_own else "",
            reported_by=actor.name if is_own else department.name,
            ignored_because=late[:200] if is_own else late and "It was late.",
        )
    if late:
        receipt.warnings.append(f"The status of {receipt.code} was recorded but changes nothing. {late}")
        return Outcome.IGNORED
    if report.at is None:
        # Even a repeat moves the time on: a report from before it is now out of date.
        state.status, state.status_at = report.status, max(now, state.status_at or now)
    elif not repeated:
        state.status, state.status_at = report.status, report.at
    return Outcome.REPEATED if repeated else Outcome.APPLIED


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
        why = f"It is older than the fix held, which is as of {local(state.fixed_at, state.unit.department)}."
    else:
        state.latitude, state.longitude = point
        state.fixed_at = at or now
        return Outcome.APPLIED
    receipt.warnings.append(f"The position of {receipt.code} was ignored. {why}")
    return Outcome.IGNORED
