"""Making units' statuses agree with an incident's changes of quarters."""

from apparatus.models import UnitStatus
from incidents.dispatch.commitments import unit_ids
from incidents.models import Incident
from runcards.engine.ledger import Ledger


def save_covers(incident: Incident, before: Ledger, after: Ledger) -> None:
    """Mark the units that a step sent to cover a station, and unmark those that no longer do.

    The mark outlasts the calls that the unit takes from there, so it goes back to that station after each.
    """
    old, new = before.covers, after.covers
    changed = [code for code in {**old, **new} if old.get(code) != new.get(code)]
    units, _ = unit_ids(incident.department, changed)
    for code in changed:
        cover = None
        if change := new.get(code):
            cover = {"incident": incident.cad_id, "station": change.station, "point": change.point, "crew": change.crew}
        covering_for = incident.department if cover else None
        UnitStatus.objects.update_or_create(
            unit_id=units[code], defaults={"cover": cover, "covering_for": covering_for}
        )
