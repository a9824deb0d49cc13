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
from incidents.dispatch.unit_status import ReportEffects
from incidents.models import Commitment, Incident, IncidentEvent
from incidents.webhooks.sending import announce
from runcards.engine.ledger import events
from runcards.policies import compiled_in_force


def response_limit(department: Department, now: datetime) -> int | None:
    """Return the seconds that the policy in force gives a unit to go en route, or None if it sets no limit."""
    with suppress(Conflict):
        return compiled_in_force(DepartmentCache.of(department), now).policy.document.command.no_response_seconds
    return None


def silent(commitments: Iterable[Commitment], seconds: int | None, now: datetime) -> list[Commitment]:
    """Return the commitments whose units have had this long to respond, and are neither en route nor on scene."""
    waiting = (row for row in commitments if not (row.released_at or row.en_route_at or row.on_scene_at))
    return [row for row in waiting if seconds and now - row.committed_at >= timedelta(seconds=seconds)]


def flag_silent_units(department: Department, now: datetime) -> None:
    """Report each silent unit once, and send the next unit if the policy says to. The sweep calls this."""
    if not _unflagged(department, now):
        return
    with changing_with_neighbours(department, SYSTEM):
        for commitment in _unflagged(department, now):
            incident = Incident.objects.get(pk=commitment.incident_id)
            ReportEffects().take(incident, events.Silence(unit=commitment.code), IncidentEvent.Kind.SILENT, now)
            data = {"cad_id": incident.cad_id, "unit": commitment.code, "dispatched_at": commitment.committed_at}
            announce(department, "incident.unit_silent", commitment.pk, data, at=now)


def _unflagged(department: Department, now: datetime) -> list[Commitment]:
    """Return the commitments of silent units that have not been reported yet."""
    if not (seconds := response_limit(department, now)):
        return []
    committed = Commitment.objects.filter(incident__department=department, released_at=None).select_related("incident")
    responders = ((row, ledger_of(row.incident).responder(row.code)) for row in silent(committed, seconds, now))
    return [row for row, responder in responders if responder and not responder.flagged]
