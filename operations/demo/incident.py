"""One closed incident to read and replay."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from apparatus.models import Status, UnitStatus
from incidents.dispatch.alarms import strike_alarm
from incidents.dispatch.officers import self_assign
from incidents.dispatch.opening import close_incident, open_incident
from incidents.dispatch.steps import RequestDetails, units_on
from incidents.models import Incident
from incidents.reports.unit_reports import Report, report_unit
from operations.demo.state import ACTOR, SCRIPT, Demo
from runcards.engine.calls import Call


@transaction.atomic
def run_incident(demo: Demo) -> None:
    """Run a two-alarm incident from its opening to its close, as of yesterday."""
    script = SCRIPT["incident"]
    department = demo.departments.get(script["department"])
    states = UnitStatus.objects.filter(unit__department=department)
    # Only in a department that nobody has used or changed yet.
    if not department or states.exists() or Incident.objects.filter(department=department).exists():
        return
    if not department.unit_set.filter(code=script["self_assigned"]["unit"], retired=False).exists():
        return
    start = timezone.now() - timedelta(days=1)

    def after(minutes: float, **request_details: Any) -> dict[str, Any]:
        """Return the arguments for a step this many minutes into the incident."""
        now = start + timedelta(minutes=minutes)
        return {
            "department": department,
            "cad_id": script["cad_id"],
            "ask": RequestDetails(**request_details),
            "actor": ACTOR,
            "now": now,
        }

    def report(minutes: float, status: Status, units: list[str]) -> None:
        now = start + timedelta(minutes=minutes)
        for unit in units:
            unit_report = Report(unit=unit, status=status, at=now, cad_id=script["cad_id"])
            report_unit(department=department, report=unit_report, actor=ACTOR, now=now)

    who = dict(script["self_assigned"])
    open_incident(call=Call(call_type=script["call_type"], address=script["address"], at=start), **after(0))
    first = units_on(self_assign(unit=who.pop("unit"), **after(0.7, **who)).incident)
    report(1.2, Status.EN_ROUTE, first)
    report(4.9, Status.ON_SCENE, first)
    struck = strike_alarm(alarm=2, **after(5.3, reason="Smoke on the fourth floor."))
    second = [unit for unit in units_on(struck.incident) if unit not in first]
    report(6.4, Status.EN_ROUTE, second)
    report(13, Status.ON_SCENE, second)
    close_incident(**after(84))
    states.delete()
