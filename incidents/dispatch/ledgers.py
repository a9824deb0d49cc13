"""Reading an incident's ledger from its row, and writing it back."""

from dataclasses import replace

from incidents.dispatch.adopting import adopted_ledger
from incidents.dispatch.places import counted_together, set_open_places
from incidents.models import Incident
from incidents.record.packing import adapter, plain
from runcards.engine.calls import Call
from runcards.engine.ledger import Ledger


def ledger_of(incident: Incident) -> Ledger:
    return adapter(Ledger).validate_python(incident.ledger) if incident.ledger else adopted_ledger(incident)


def save_ledger(incident: Incident, ledger: Ledger) -> None:
    """Save the incident with this ledger, and with the columns that repeat it."""
    call, summary = ledger.call, ledger.summary
    incident.ledger, incident.call = plain(ledger, Ledger), plain(replace(call, modes=None), Call)
    incident.alarm, incident.address = call.alarm, call.address
    incident.call_type, incident.priority = summary.call_type, summary.priority
    incident.response_type = summary.response_type.value
    incident.latitude, incident.longitude = summary.point or (None, None)
    set_open_places(incident, counted_together(ledger.open_places))
    incident.save()


def units_that_went(incident: Incident) -> list[str]:
    """Every unit that was ever on it. A drill and a past call have no commitments, so their places say."""
    if incident.is_live:
        return list(dict.fromkeys(each.code for each in incident.commitments.all()))
    return list(dict.fromkeys(place.unit for place in ledger_of(incident).places if place.unit))
