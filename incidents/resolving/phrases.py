"""Parts of `answer_json` in words, for the admin and the terminal alike."""

from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import Any

from runcards.engine.crews.pool import counted
from runcards.engine.document.alarm_names import alarm_title
from runcards.engine.fleet import Source
from runcards.engine.names import listed
from runcards.engine.resources import NoUnits, Qualifiers, Requirement
from runcards.engine.streets.travel import Way

UNDERSTOOD = {
    "sites": "Hazard site",
    "site_tags": "Site tags",
    "zones": "Zones",
    "occupancies": "Occupancy",
    "conditions": "Conditions",
    "modes": "Modes",
}
NO_UNITS: dict[str, str] = {
    NoUnits.NO_RESPONSE: "no response: the department does not go",
    NoUnits.DISPATCHERS_CHOICE: "dispatcher's choice: no unit is recommended",
}
SOURCES: dict[str, str] = {
    Source.CAD: "as given with the call",
    Source.SITE: "from the hazard site",
    Source.ADDRESS_POINT: "from an address point",
    Source.STREET_RANGE: "from the street's range of numbers",
    Source.INTERSECTION: "at the intersection",
}
WAYS: dict[str, str] = {Way.ROAD: "by road", Way.STRAIGHT: "in a straight line"}


def location(answer: Mapping[str, Any]) -> str:
    """Return the call's position and where that came from, or "" if it has none."""
    found = answer.get("location")
    return f"{found['latitude']:.5f}, {found['longitude']:.5f}, {SOURCES[found['source']]}" if found else ""


def way(pick: Mapping[str, Any]) -> str:
    """Return how a unit's travel was estimated, or "" if it was not."""
    return WAYS.get(pick.get("travel") or "", "")


def arrival(seconds: int | None) -> str:
    """Return a time to arrive in words: "2 min 5 s", or "no estimate"."""
    return "no estimate" if seconds is None else f"{seconds // 60} min {seconds % 60} s"


def how_long(span: timedelta) -> str:
    """Return a span in words, to the minute: "1 h 5 min"."""
    hours, minutes = divmod(max(int(span.total_seconds()), 0) // 60, 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


def alarm(answer: Mapping[str, Any]) -> str:
    """Return the answer's alarm with its name, if it has one: "alarm 2 (Box)"."""
    return alarm_title(answer["alarm"], [answer.get("alarm_name") or ""])


def card(answer: Mapping[str, Any]) -> str:
    """Return the answer's card in words. One with no units says why, if the policy does."""
    return NO_UNITS.get(answer.get("no_units") or "", answer["assignment"])


def orders(pick: Mapping[str, Any], answer: Mapping[str, Any]) -> list[str]:
    """Return what one unit is told that the others are not: its job, and its driving if that is not the call's."""
    job = [f"as {pick['role']}"] if pick.get("role") else []
    driving = pick.get("response_type", answer["response_type"])
    return job if driving == answer["response_type"] else [*job, f"responding {driving}"]


def shortfall(gap: Mapping[str, Any]) -> str:
    """Return what is missing, with its source and job: "1 E from NOR as RIT"."""
    return open_place(requirement_from(gap))


def open_place(place: Requirement) -> str:
    """Return `shortfall` for an incident's open place."""
    return " ".join([str(place.count), place.resource, *_qualifier_words(place.qualifiers)])


def requirement_from(data: Mapping[str, Any]) -> Requirement:
    """Return the requirement that one of an answer's `requirements` or `shortfalls` stands for."""
    qualifiers = Qualifiers(
        agencies=tuple(data.get("from_agencies", ())),
        stations=tuple(data.get("from_stations", ())),
        apart=data.get("different_stations", False),
        carrying=tuple(data.get("carrying", ())),
        within_seconds=data.get("within_seconds"),
        role=data.get("role", ""),
        response_type=data.get("response_type", ""),
    )
    options = tuple(data["resource"].split("|"))
    return Requirement(options, data["count"], data.get("optional", False), qualifiers=qualifiers)


def _qualifier_words(qualifiers: Qualifiers) -> Iterator[str]:
    if sources := [*qualifiers.agencies, *(f"Station {number}" for number in qualifiers.stations)]:
        yield f"from {listed(sources, 'or')}"
    if qualifiers.apart:
        yield "from different stations"
    if qualifiers.carrying:
        yield f"carrying {listed(qualifiers.carrying)}"
    if qualifiers.role:
        yield f"as {qualifiers.role}"


def head_count(answer: Mapping[str, Any]) -> str:
    """Return the answer's head count in words, naming any unit whose crew is unknown. Return "" if it is 0."""
    if not answer["head_count"]:
        return ""
    unknown = answer["unknown_crews"]
    people = counted(answer["head_count"], "person", "people")
    return f"{people}, not counting {listed(unknown)} (crew unknown)" if unknown else people


def understood(answer: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Return what the policy made of the call, as labels and values."""
    facts = answer["understood"]
    return [(label, "; ".join(facts[key])) for key, label in UNDERSTOOD.items() if facts[key]]
