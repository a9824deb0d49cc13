"""An incident's open places, as its row repeats them for lists and filters."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from incidents.models import Commitment, Incident
from incidents.record.packing import adapter, plain
from runcards.engine.ledger import Origin, Place
from runcards.engine.resources import Requirement

CARD, REQUEST = Commitment.Purpose.CARD.value, Commitment.Purpose.REQUEST.value


@dataclass(frozen=True, slots=True)
class OpenPlace:
    place: Requirement
    purpose: str
    # Why it could not be filled.
    reason: str = ""


def open_places(incident: Incident) -> list[OpenPlace]:
    return adapter(list[OpenPlace]).validate_python(incident.open_places)


def set_open_places(incident: Incident, places: list[OpenPlace]) -> None:
    """The caller saves the incident."""
    incident.open_places = plain(places, list[OpenPlace])


def counted_together(places: Iterable[Place]) -> list[OpenPlace]:
    """A ledger's open places, with those of one kind and purpose as one, under the latest reason."""
    gaps: dict[tuple[Requirement, str], OpenPlace] = {}
    for place in places:
        key = place.need, REQUEST if place.origin == Origin.REQUEST else CARD
        count = gaps[key].place.count + 1 if key in gaps else 1
        gaps[key] = OpenPlace(replace(place.need, count=count), key[1], place.reason)
    return list(gaps.values())
