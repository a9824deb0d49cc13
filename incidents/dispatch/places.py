"""The places on an incident: those that units hold, and those still open."""

from dataclasses import dataclass

from incidents.models import Commitment, Incident
from incidents.record.packing import adapter, plain
from runcards.engine.resources import Requirement


@dataclass(frozen=True, slots=True)
class OpenPlace:
    place: Requirement
    purpose: str
    # Why it could not be filled.
    reason: str


def open_places(incident: Incident) -> list[OpenPlace]:
    return adapter(list[OpenPlace]).validate_python(incident.open_places)


def set_open_places(incident: Incident, places: list[OpenPlace]) -> None:
    """The caller saves the incident."""
    incident.open_places = plain(places, list[OpenPlace])


def place_of(commitment: Commitment) -> Requirement:
    stands_for = tuple(commitment.stands_for.split("|")) if commitment.stands_for else ()
    return Requirement(tuple(commitment.fills.split("|")), stands_for=stands_for)
