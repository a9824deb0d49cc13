"""Greater alarms."""

from dataclasses import replace
from datetime import datetime

from departments.actors import Actor
from departments.changes import Current
from departments.errors import Conflict
from departments.models import Department
from incidents.dispatch.deciding import call_of, send_card
from incidents.dispatch.ranks import check_upgrade
from incidents.dispatch.steps import Ask, Outcome, dispatching, done_before, find_incident, require_open
from incidents.models import IncidentEvent
from runcards.policies import edition_in_force

Kind = IncidentEvent.Kind


def strike_alarm(*, department: Department, cad_id: str, alarm: int, ask: Ask, actor: Actor, now: datetime) -> Outcome:
    """Send the balance of that level. Each level is struck once, so asking for it again is a retry."""
    with dispatching(department, actor):
        incident = find_incident(department, cad_id)
        ask = replace(ask, digest=f"alarm {alarm}")
        if ask.request_id and (done := done_before(incident, Kind.ALARM, ask, now)):
            return done
        struck = incident.events.filter(kind=Kind.ALARM, digest=ask.digest).last()
        if struck and not incident.events.filter(kind=Kind.CHANGED, pk__gt=struck.pk).exists():
            return Outcome(struck, repeated=True)
        require_open(incident)
        if alarm <= incident.alarm:
            if struck:
                return Outcome(struck, repeated=True)
            raise Conflict(f"{incident} is at alarm {incident.alarm} already.", code="alarm_not_higher", field="alarm")
        ask = check_upgrade(edition_in_force(Current.of(department), now).policy, ask)
        call = replace(call_of(incident), alarm=alarm)
        return send_card(incident, call, Kind.ALARM, f"Alarm {alarm}", ask=ask, now=now)
