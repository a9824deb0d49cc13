"""What the incident page and the live board show of an incident's ledger."""

from dataclasses import dataclass, replace

from incidents.models import Incident
from incidents.record.packing import unpack_or_none
from runcards.engine.document import Site
from runcards.engine.document.alarm_names import alarm_title
from runcards.engine.ledger import Ledger, Origin, Place, PlaceState
from runcards.engine.ledger.state import ChangeOfQuarters
from runcards.engine.names import ordinal
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.resources import Catalog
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
    # What it asks for, with its job and its driving.
    words: str
    source: str
    tone: str


def place_rows(ledger: Ledger, catalog: Catalog, first_name: str = "") -> list[PlaceRow]:
    """Return the card's places by alarm, and then the others. `first_name` is what the first alarm is called."""
    places = sorted(ledger.places, key=lambda place: (not place.alarm, place.alarm))
    return [
        PlaceRow(place, _words(place, catalog), _source(place, ledger, first_name), TONES[place.state])
        for place in places
    ]


def cover_rows(ledger: Ledger, first_name: str = "") -> list[tuple[ChangeOfQuarters, str]]:
    """Return each change of quarters, with the alarm or the request that called for it."""
    return [
        (change, _alarm(change.alarm, ledger, first_name) if change.alarm else ORIGINS[Origin.REQUEST])
        for change in ledger.changes_of_quarters
    ]


def first_alarm_name(ledger: Ledger, policy: Policy) -> str:
    call_type = policy.glossaries["call_types"].find(ledger.call.call_type)
    return policy.call_types[call_type].first_alarm_name if call_type else ""


def alarm_of(incident: Incident) -> str:
    """Return the incident's alarm with its name, if it has one: "alarm 2 (Box)"."""
    summary = (incident.ledger or {}).get("summary", {})
    return alarm_title(incident.alarm, [summary.get("alarm_name", "")])


def _words(place: Place, catalog: Catalog) -> str:
    need = replace(place.need, count=1, optional=False)
    if not (need.is_everything or all(code in catalog for code in need.codes)):
        return need.resource
    return in_words([need], catalog)


def _alarm(number: int, ledger: Ledger, first_name: str) -> str:
    """Return "2nd alarm", or "Box (alarm 2)" for one with a name, which may itself be another ordinal."""
    names = {1: first_name} | {strike.alarm: strike.names[0] for strike in ledger.strikes if strike.names}
    return f"{names[number]} (alarm {number})" if names.get(number) else f"{ordinal(number)} alarm"


def _source(place: Place, ledger: Ledger, first_name: str) -> str:
    if place.alarm:
        return _alarm(place.alarm, ledger, first_name)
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
