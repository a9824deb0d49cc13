"""The places on an incident: those that units hold, and those still open."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from incidents.models import Commitment, Incident
from incidents.record.packing import adapter, plain
from runcards.engine.resources import EVERYTHING, Requirement
from runcards.engine.selection import Selection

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


def places_of(commitments: Iterable[Commitment]) -> list[OpenPlace]:
    """What it takes to replace these. One of "every available unit" has no place of its own, and nor has an escort."""
    return [
        OpenPlace(Requirement(_options(each.fills), stands_for=_options(each.stands_for)), each.purpose)
        for each in commitments
        if not each.escort and each.fills != EVERYTHING
    ]


def share_out(asked: Sequence[OpenPlace], selection: Selection) -> tuple[list[str], list[OpenPlace]]:
    """Each pick's purpose, and the places left open. Where both want the same kind, the card is served first."""
    queues: dict[str, list[str]] = {}
    for each in sorted(asked, key=lambda each: each.purpose != CARD):
        queues.setdefault(each.place.resource, []).extend([each.purpose] * each.place.count)
    otherwise = asked[0].purpose if asked else CARD

    def next_for(resource: str) -> str:
        return queues[resource].pop(0) if queues.get(resource) else otherwise

    purposes = [otherwise if pick.escort else next_for(pick.fills) for pick in selection.picks]
    short = [
        OpenPlace(replace(gap.place, count=len(list(run))), purpose, gap.reason)
        for gap in selection.shortfalls
        for purpose, run in groupby([next_for(gap.resource) for _ in range(gap.count)])
    ]
    return purposes, short


def _options(resource: str) -> tuple[str, ...]:
    return tuple(resource.split("|")) if resource else ()
