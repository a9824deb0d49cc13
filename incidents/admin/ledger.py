"""What the incident page and the live board show of an incident's ledger."""

from dataclasses import dataclass

from incidents.models import Incident
from incidents.record.packing import unpack_or_none
from runcards.engine.document import Site
from runcards.engine.ledger import Ledger, Origin, Place, PlaceState
from runcards.engine.names import ordinal
from runcards.engine.policy import Policy
from runcards.engine.warnings import WarningCode

TONES = {PlaceState.OPEN: "error", PlaceState.ASSIGNED: "ok", PlaceState.DONE: "info", PlaceState.WAIVED: ""}
ORIGINS = {
    Origin.CARD: "No longer on the card",
    Origin.REQUEST: "Special request",
    Origin.FOLLOW_UP: "Added by rule",
    Origin.OFFICER: "Added by an officer",
    Origin.UNASKED: "Not asked for",
}
# These hold until the call is corrected. Any other warning is about one step.
LASTING_WARNINGS = (
    WarningCode.POSSIBLE_DUPLICATE,
    WarningCode.POSITION_FAR_AWAY,
    WarningCode.ADDRESS_POSITION_DIFFER,
    WarningCode.ADDRESS_AMBIGUOUS,
    WarningCode.ADDRESS_NEAR_MISS,
    WarningCode.CREWS_EXCEED_PEOPLE,
    WarningCode.BELOW_RESERVE,
    WarningCode.CLOSER_UNIT,
)


@dataclass(frozen=True, slots=True)
class PlaceRow:
    """A place as the incident page lists it, with why it is there and its badge's colour."""

    place: Place
    source: str
    tone: str


def place_rows(ledger: Ledger) -> list[PlaceRow]:
    """Return the card's places by alarm, and then the others."""
    places = sorted(ledger.places, key=lambda place: (not place.alarm, place.alarm))
    return [PlaceRow(place, _source(place, ledger), TONES[place.state]) for place in places]


def _source(place: Place, ledger: Ledger) -> str:
    if place.alarm:
        return f"{ordinal(place.alarm)} alarm"
    if any(responder.replaced and responder.unit == place.unit for responder in ledger.responders):
        return "Silent, and replaced"
    return ORIGINS[place.origin]


def hazard_sites(incident: Incident, policy: Policy) -> tuple[Site, ...]:
    """Return the hazard sites at the incident's address."""
    return policy.sites.match(incident.address).sites if incident.address else ()


def open_warnings(packed_answer: bytes | None) -> list[str]:
    """Return the warnings that still apply, from the answer that opened the incident or last corrected it."""
    answer = (unpack_or_none(packed_answer) if packed_answer else None) or {}
    coded = zip(answer.get("warnings", ()), answer.get("warning_codes", ()), strict=False)
    return [text for text, code in coded if code in LASTING_WARNINGS]
