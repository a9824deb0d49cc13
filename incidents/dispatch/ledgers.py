"""Reading an incident's ledger from its row, and writing it back."""

from dataclasses import replace

from incidents.dispatch.adopting import adopted_ledger
from incidents.dispatch.places import counted_together, set_open_places
from incidents.models import Incident
from incidents.record.packing import adapter, to_plain
from runcards.engine.calls import Call
from runcards.engine.ledger import Ledger


def ledger_of(incident: Incident) -> Ledger:
    """Return the incident's ledger, working one out if it was stored without one."""
    return adapter(Ledger).validate_python(incident.ledger) if incident.ledger else adopted_ledger(incident)


def save_ledger(incident: Incident, ledger: Ledger) -> None:
    """Save the incident with this ledger, and with the columns that repeat it."""
    call, summary = ledger.call, ledger.summary
    incident.ledger = to_plain(ledger, Ledger)
    incident.call = to_plain(replace(call, modes=None), Call)
    incident.alarm = call.alarm
    incident.address = call.address
    incident.call_type = summary.call_type
    incident.priority = summary.priority
    incident.response_type = summary.response_type.value
    incident.latitude, incident.longitude = summary.point or (None, None)
    set_open_places(incident, counted_together(ledger.open_places))
    incident.save()


def units_that_went(incident: Incident) -> list[str]:
    """Return every unit that was ever on the incident.

    A drill and a past call have no commitments, so theirs are read from the ledger's places.
    """
    if incident.is_live:
        return list(dict.fromkeys(commitment.code for commitment in incident.commitments.all()))
    return list(dict.fromkeys(place.unit for place in ledger_of(incident).places if place.unit))
