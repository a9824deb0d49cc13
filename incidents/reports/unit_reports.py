"""Taking CAD's word for what units are doing and where they are. Reports may come late, twice or out of order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from django.db.models import TextChoices

from apparatus.models import Status, UnitStatus
from apparatus.models.kinds import CODE_KEY, code_key
from common.actors import Actor
from common.errors import Missing, Refused
from departments.changes import DepartmentCache
from departments.models import Department
from incidents.aid import changing_with_neighbours, loans_to
from incidents.dispatch import steps
from incidents.dispatch.commitments import ON_THE_ROAD, whole_second
from incidents.models import Commitment, Incident, IncidentEvent
from incidents.reports.covers import arrival_warnings, covers_sent_before, is_on_its_move, lose_cover
from incidents.reports.effects import apply_to_incidents
from incidents.reports.late_reports import local_iso, why_late
from incidents.reports.positions import take_fix
from runcards.engine.fleet import Point
from runcards.engine.warnings import CodedWarning, WarningCode

# How far CAD's clock may run ahead of ours. A time beyond it would make every true report look late.
CLOCK_SKEW = timedelta(minutes=2)


@dataclass(frozen=True, kw_only=True)
class Report:
    """What CAD says of one unit: its status, its position, or both."""

    unit: str
    status: str = ""
    point: Point | None = None
    # None means now, and such a report is never too old.
    at: datetime | None = None
    cad_id: str = ""
    # With `out_of_service`: its people are back in the station.
    crew_in_quarters: bool = False


class ReportOutcome(TextChoices):
    APPLIED = "applied"
    REPEATED = "repeated"
    IGNORED = "ignored"


@dataclass
class Receipt:
    """What became of a report's status and position. `state` is the unit's after the whole request."""

    # As the reporting department knows the unit.
    code: str
    state: UnitStatus
    status: ReportOutcome | None = None
    position: ReportOutcome | None = None
    # Decisions that the report set off: a replacement, or units that a rule adds.
    sent: list[steps.SavedStep] = field(default_factory=list)
    # Open incidents that are short of units, when this one has come free.
    short_incidents: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class BadReports(Refused):
    """The refusal of a batch of reports, with each fault by its field's path."""

    def __init__(self, fields: dict[str, list[str]]) -> None:
        super().__init__("Some reports were refused, so none was saved.")
        self.fields = fields


def report_unit(*, department: Department, report: Report, actor: Actor, now: datetime) -> Receipt:
    """Apply one report. Raises Refused if the unit is unknown or the time is in the future."""
    with changing_with_neighbours(department, actor):
        states = _states(department, [report])
        if fault := _fault(department, report, states, now):
            raise fault
        return _take(department, [report], states, actor, now)[0]


def report_units(*, department: Department, reports: Sequence[Report], actor: Actor, now: datetime) -> list[Receipt]:
    """Apply the reports in order. If any is refused, raise BadReports and apply none."""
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
    """Return the status row of each reported unit by its code's key. A unit that has none gets an unsaved one."""
    keys = {code_key(report.unit) for report in reports}
    units = department.unit_set.alias(key=CODE_KEY).filter(key__in=keys).select_related("state", "station")
    return {code_key(unit.code): getattr(unit, "state", None) or UnitStatus(unit=unit) for unit in units}


def _fault(department: Department, report: Report, states: Mapping[str, UnitStatus], now: datetime) -> Refused | None:
    if code_key(report.unit) not in states:
        return Missing(f"{department} has no unit “{report.unit[:60]}”.", code="unknown_unit", field="unit")
    if report.at and report.at > now + CLOCK_SKEW:
        return Refused(
            f"{local_iso(report.at, department)} is in the future: it is now {local_iso(now, department)}. "
            "Check the sender's clock and time zone.",
            field="at",
        )
    return None


def _take(
    department: Department, reports: Sequence[Report], states: dict[str, UnitStatus], actor: Actor, now: datetime
) -> list[Receipt]:
    """Apply reports that have been checked, and return a receipt for each."""
    loans = {code_key(loan.code): loan for loan in DepartmentCache.of(department).read(loans_to)}
    own = dict(states)
    for key in loans.keys() & states.keys():
        states[key] = UnitStatus.objects.filter(unit=loans[key].unit).first() or UnitStatus(unit=loans[key].unit)
    second = whole_second(now)
    receipts = []
    for report in reports:
        key = code_key(report.unit)
        state = states[key]
        receipt = Receipt(own[key].unit.code, state)
        receipts.append(receipt)
        if key in loans and state.aiding_id != department.pk:
            # The report that gave it back may have sent its replacement, and a retry must say so again.
            receipt.sent = _sent_before(department, state, now) if report.status == state.status else []
            receipt.status = ReportOutcome.REPEATED if receipt.sent else ReportOutcome.IGNORED
            receipt.state = own[key]
            text = f"{receipt.code} is not on your incidents, so only {loans[key].lender} reports it."
            receipt.warnings.append(CodedWarning(WarningCode.UNIT_NOT_YOURS, text))
            continue
        if state.unit.retired:
            receipt.warnings.append(
                CodedWarning(WarningCode.UNIT_RETIRED, f"{receipt.code} is retired, and is never sent.")
            )
        if report.status:
            receipt.status = _take_status(department, report, receipt, actor, second)
        if report.point:
            warning = take_fix(state, receipt.code, report.point, report.at, second)
            receipt.position = ReportOutcome.IGNORED if warning else ReportOutcome.APPLIED
            if warning:
                receipt.warnings.append(warning)
        if report.status and receipt.status != ReportOutcome.IGNORED:
            _follow(department, report, receipt, list(states.values()), now)
    _save(list(states.values()))
    return receipts


def _follow(department: Department, report: Report, receipt: Receipt, states: list[UnitStatus], now: datetime) -> None:
    """Carry the status over to the incidents that it bears on."""
    state = receipt.state
    if is_on_its_move(department, state, report.status, report.cad_id):
        # On its way to the station that it covers, or there, it can take a call.
        state.status = Status.AVAILABLE
        receipt.warnings += arrival_warnings(state, receipt.code, report.status, report.cad_id)
    elif receipt.status == ReportOutcome.REPEATED:
        receipt.sent = [*_sent_before(department, state, now), *covers_sent_before(department, state, now)]
    elif state.incident or state.post or (report.cad_id and report.status in ON_THE_ROAD):
        # The step may commit or release other units of this request, so it and we must see the same rows.
        _save(states)
        effects = apply_to_incidents(department, state, receipt.code, report.status, report.cad_id, now)
        receipt.sent = effects.sent
        receipt.warnings += effects.warnings
        last = state.unit.commitments.order_by("-id").values("pk")[:1]
        Commitment.objects.filter(pk__in=last).update(led_to=[step.event.pk for step in effects.sent])
        _reload(states)
        if state.post:
            # It attends a call and is still available, whatever it reports of that call.
            state.status = Status.AVAILABLE
    else:
        last = state.unit.commitments.order_by("-id").values("pk")[:1]
        Commitment.objects.filter(pk__in=last).exclude(led_to=[]).update(led_to=[])
    if state.status == Status.OUT_OF_SERVICE and state.covering_for_id == department.pk:
        _save(states)
        effects = lose_cover(department, state, receipt.code, now)
        receipt.sent = [*receipt.sent, *effects.sent]
        receipt.warnings += effects.warnings
        _reload(states)
    if state.status == Status.AVAILABLE:
        short = Incident.objects.filter(department=department, closed_at=None, kind=Incident.Kind.LIVE)
        receipt.short_incidents = list(short.exclude(open_places=[]).order_by("id").values_list("cad_id", flat=True))


def _sent_before(department: Department, state: UnitStatus, now: datetime) -> list[steps.SavedStep]:
    """Return the department's decisions that the unit's last report led to, while that report can be retried."""
    led_to = state.unit.commitments.values_list("led_to", flat=True).last() or []
    events = IncidentEvent.objects.filter(pk__in=led_to, at__gt=now - steps.RETRY_WINDOW).exclude(decision=None)
    return [steps.SavedStep(event, repeated=True) for event in events.filter(incident__department=department)]


def _save(states: list[UnitStatus]) -> None:
    fields = ["status", "status_at", "crew", "crew_away", "latitude", "longitude", "fixed_at", "doubted_fix"]
    UnitStatus.objects.bulk_create(states, update_conflicts=True, unique_fields=["unit"], update_fields=fields)


def _reload(states: list[UnitStatus]) -> None:
    """Refresh these rows in place, in one query."""
    for stored in UnitStatus.objects.filter(unit__in=[state.unit_id for state in states]).values():
        state = next(state for state in states if state.unit_id == stored["unit_id"])
        for name, value in stored.items():
            setattr(state, name, value)


def _take_status(
    department: Department, report: Report, receipt: Receipt, actor: Actor, now: datetime
) -> ReportOutcome:
    """Log a status report unless it is a repeat, and put it on the unit's row unless it is late."""
    state = receipt.state
    late = why_late(department, state, report.status, report.at, report.cad_id)
    is_own = state.unit.department_id == department.pk
    repeated = _is_repeat(report if is_own else replace(report, cad_id=""), state, late)
    if repeated and not is_own and report.cad_id not in ("", state.incident):
        # The lender's log does not keep the borrower's incident numbers, so it cannot show that this is news.
        repeated = bool(late)
    if not repeated:
        # The reason may name the borrower's incidents, which are not for the lender's log.
        ignored_because = "It was late." if late and not is_own else late[:200]
        state.unit.status_reports.create(
            status=report.status,
            at=report.at or now,
            received_at=now,
            cad_id=report.cad_id if is_own else "",
            reported_by=actor.name if is_own else department.name,
            ignored_because=ignored_because,
        )
    if late:
        text = f"The status of {receipt.code} was recorded but changes nothing. {late}"
        receipt.warnings.append(CodedWarning(WarningCode.REPORT_LATE, text))
        return ReportOutcome.IGNORED
    _place_crew(state, report)
    if report.at is None:
        # Even a repeat moves the time on: a report from before it is now out of date.
        state.status_at = max(now, state.status_at or now)
    elif not repeated:
        state.status_at = report.at
    if not repeated:
        state.status = report.status
    return ReportOutcome.REPEATED if repeated else ReportOutcome.APPLIED


def _place_crew(state: UnitStatus, report: Report) -> None:
    """Set whether the unit's crew is away from its station.

    A crew that breaks down on the road stays away until CAD says that it or its unit is back.
    """
    if report.status == Status.OUT_OF_SERVICE and not report.crew_in_quarters:
        state.crew_away = state.crew_away or state.status in ON_THE_ROAD
    elif report.status == Status.OUT_OF_SERVICE or (report.status == Status.AVAILABLE and not state.post):
        state.crew_away = False
    if report.status not in ON_THE_ROAD and not state.crew_away:
        state.crew = None


def _is_repeat(report: Report, state: UnitStatus, late: str) -> bool:
    """Return whether this report has been received before."""
    log = state.unit.status_reports
    if report.at is None:
        last = log.values_list("status", "cad_id", "ignored_because").first()
        is_moving = report.status in ON_THE_ROAD and state.cover and state.status == Status.AVAILABLE
        would_change_nothing = bool(late or state.status == report.status or state.post or is_moving)
        return last == (report.status, report.cad_id, late) and would_change_nothing
    # A report newer than the status held cannot have been taken before, so the log need not be searched.
    is_new = not late and report.at != state.status_at
    return not is_new and log.filter(status=report.status, at=report.at, cad_id=report.cad_id).exists()
