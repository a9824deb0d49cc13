"""Units that were dispatched and have not gone en route."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta

from common.actors import SYSTEM
from common.errors import Conflict
from departments.changes import DepartmentCache
from departments.models import Department
from incidents.aid import changing_with_neighbours
from incidents.dispatch.ledgers import ledger_of
from incidents.dispatch.progress import Effects
from incidents.models import Commitment, Incident, IncidentEvent
from incidents.webhooks.sending import announce
from runcards.engine.ledger import events
from runcards.policies import compiled_in_force


def response_limit(department: Department, now: datetime) -> int | None:
    """The seconds that the policy in force gives a unit to go en route, if it sets any."""
    with suppress(Conflict):
        return compiled_in_force(DepartmentCache.of(department), now).policy.document.command.no_response_seconds
    return None


def silent(commitments: Iterable[Commitment], seconds: int | None, now: datetime) -> list[Commitment]:
    """Those that have had this long, and are neither en route nor on scene."""
    waiting = (each for each in commitments if not (each.released_at or each.en_route_at or each.on_scene_at))
    return [each for each in waiting if seconds and now - each.committed_at >= timedelta(seconds=seconds)]


def flag_silent_units(department: Department, now: datetime) -> None:
    """The sweep's step: tell of each silent unit once, and send the next if the policy says to."""
    if not _unflagged(department, now):
        return
    with changing_with_neighbours(department, SYSTEM):
        for each in _unflagged(department, now):
            incident = Incident.objects.get(pk=each.incident_id)
            Effects().take(incident, events.Silence(unit=each.code), IncidentEvent.Kind.SILENT, now)
            data = {"cad_id": incident.cad_id, "unit": each.code, "dispatched_at": each.committed_at}
            announce(department, "incident.unit_silent", each.pk, data, at=now)


def _unflagged(department: Department, now: datetime) -> list[Commitment]:
    if not (seconds := response_limit(department, now)):
        return []
    there = Commitment.objects.filter(incident__department=department, released_at=None).select_related("incident")
    responders = ((each, ledger_of(each.incident).responder(each.code)) for each in silent(there, seconds, now))
    return [each for each, responder in responders if responder and not responder.flagged]
