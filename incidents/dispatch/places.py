"""An incident's open places, as its row repeats them for lists and filters."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from incidents.models import Commitment, Incident
from incidents.record.packing import adapter, to_plain
from runcards.engine.ledger import Origin, Place
from runcards.engine.resources import Requirement

CARD = Commitment.Purpose.CARD.value
REQUEST = Commitment.Purpose.REQUEST.value


@dataclass(frozen=True, slots=True)
class OpenPlace:
    """A requirement that no unit could fill, and whether it was for the card or a special request."""

    place: Requirement
    purpose: str
    # Why it could not be filled.
    reason: str = ""


def open_places(incident: Incident) -> list[OpenPlace]:
    return adapter(list[OpenPlace]).validate_python(incident.open_places)


def set_open_places(incident: Incident, places: list[OpenPlace]) -> None:
    """Put the open places on the incident's row, for the caller to save."""
    incident.open_places = to_plain(places, list[OpenPlace])


def counted_together(places: Iterable[Place]) -> list[OpenPlace]:
    """Return a ledger's open places with those of one kind and purpose merged, under the latest reason."""
    gaps: dict[tuple[Requirement, str], OpenPlace] = {}
    for place in places:
        purpose = REQUEST if place.origin == Origin.REQUEST else CARD
        key = (place.need, purpose)
        count = gaps[key].place.count + 1 if key in gaps else 1
        gaps[key] = OpenPlace(replace(place.need, count=count), purpose, place.reason)
    return list(gaps.values())
