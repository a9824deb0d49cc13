"""What an incident remembers: its call, what command has asked for, its places and its units."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum

from runcards.engine.calls import Call
from runcards.engine.cards.lookup import Strike
from runcards.engine.document import ResponseType
from runcards.engine.fleet import Point, Post, Status
from runcards.engine.resources import UNQUALIFIED, Qualifiers, Requirement
from runcards.engine.selection import Shortfall


class PlaceState(StrEnum):
    """Whether a place has a unit, needs one, or is over."""

    OPEN = "open"
    ASSIGNED = "assigned"
    # Its unit arrived, and later cleared.
    DONE = "done"
    # An officer released it, reduced the response or cancelled its alarm.
    WAIVED = "waived"


class Origin(StrEnum):
    """Why an incident has a place."""

    CARD = "card"
    # A special request, which never counts toward the card.
    REQUEST = "request"
    FOLLOW_UP = "follow_up"
    OFFICER = "officer"
    # Its unit came, or stayed, though nobody asked for it.
    UNASKED = "unasked"


@dataclass(frozen=True, kw_only=True, slots=True)
class Place:
    """One thing that the incident needs. A unit holds one place, and any number for equipment that it carries."""

    number: int
    need: Requirement
    origin: Origin = Origin.CARD
    # The lowest alarm at which the card needs it. 0 if the card does not.
    alarm: int = 0
    state: PlaceState = PlaceState.OPEN
    # The unit that holds it, or held it last.
    unit: str = ""
    # Why it is open or waived.
    reason: str = ""

    @property
    def is_over(self) -> bool:
        return self.state in (PlaceState.DONE, PlaceState.WAIVED)

    @property
    def is_wanted(self) -> bool:
        """Return whether it is a shortfall without its unit. One of "every available unit" never is."""
        return not self.need.is_everything and (self.alarm > 0 or self.origin not in (Origin.CARD, Origin.UNASKED))


@dataclass(frozen=True, kw_only=True, slots=True)
class Responder:
    """A unit that is on the incident."""

    unit: str
    # The resource that it goes as, and the places among which it is first due, second due and so on.
    fills: str
    due_among: str
    crew: int | None = None
    sent_at: datetime
    status: Status = Status.DISPATCHED
    # It came on a special request, and so fills no place of the card.
    requested: bool = False
    # It has been reported as silent.
    flagged: bool = False
    # Its place was given to another for that, and it has still not answered.
    replaced: bool = False

    @property
    def counts(self) -> bool:
        """Return whether it counts toward the card when the card grows."""
        return not (self.requested or self.replaced)

    @property
    def has_arrived(self) -> bool:
        return self.status == Status.ON_SCENE


@dataclass(frozen=True, kw_only=True, slots=True)
class Choice:
    """Which way a place such as "1M else 1A with 1E" went. It stands until one of its parts cannot be filled."""

    place: Requirement
    # The single places that stand for it.
    parts: tuple[Requirement, ...]
    origin: Origin = Origin.CARD


@dataclass(frozen=True, kw_only=True, slots=True)
class ChangeOfQuarters:
    """A unit that covers a station because of the incident. It is not on the incident, and takes other calls."""

    unit: str
    station: str
    point: Point | None = None
    crew: int | None = None
    # The place on the card, or in a request, that it was sent for, and which of the incident's such places that is.
    place: Requirement
    number: int
    # The alarm that called for it. 0 for a special request.
    alarm: int = 0
    # An officer sent it home, so nobody takes its place.
    sent_home: bool = False


@dataclass(frozen=True, kw_only=True, slots=True)
class Summary:
    """What the policy made of the call at the last step, kept so that reading it needs no lookup."""

    call_type: str = ""
    response_type: ResponseType = ResponseType.EMERGENCY
    priority: int = 2
    point: Point | None = None
    first_due_station: str = ""
    # Where a unit that has moved up answers from: the position, or else the first-due station's.
    post: Point | None = None
    leaves_available: bool = False
    has_next_alarm: bool = False
    alarm_name: str = ""
    next_alarm_name: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Ledger:
    """One incident between steps. It is stored as JSON, so its fields keep their names."""

    cad_id: str
    # As CAD last described it, at the alarm that stands, with the modes that its card was worked out under.
    call: Call
    # The zones that a label implied. They hold until the call names another place.
    label_zones: tuple[str, ...] = ()
    # CAD's own, which overrides the call type's.
    priority: int | None = None
    # The greater alarms and the classes asked for by name, in order.
    strikes: tuple[Strike, ...] = ()
    places: tuple[Place, ...] = ()
    # In due order.
    responders: tuple[Responder, ...] = ()
    # Units of the first-due station that respond uncommitted.
    extras: tuple[str, ...] = ()
    reduced: bool = False
    # The unit that goes on after a reduction, and is available.
    continuing: Responder | None = None
    anyone_arrived: bool = False
    # The follow-up rules that have fired.
    followed: tuple[str, ...] = ()
    # The suppression and EMS crews that stations had declared at dispatch.
    declared: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    summary: Summary = Summary()
    # The highest alarm that a rule has started the call at. No correction strikes that again.
    started_at: int = 1
    choices: tuple[Choice, ...] = ()
    changes_of_quarters: tuple[ChangeOfQuarters, ...] = ()

    def responder(self, unit: str) -> Responder | None:
        return next((responder for responder in self.responders if responder.unit == unit), None)

    def held_by(self, unit: str) -> list[Place]:
        """Return the places that are assigned to the unit."""
        return [place for place in self.places if place.state == PlaceState.ASSIGNED and place.unit == unit]

    def job_of(self, unit: str) -> Qualifiers:
        """Return what the unit's place says of it, such as its job and how it drives."""
        return next((place.need.qualifiers for place in self.held_by(unit) if not place.need.is_plain), UNQUALIFIED)

    @property
    def covers(self) -> dict[str, ChangeOfQuarters]:
        """Return the changes of quarters that stand, by unit."""
        return {change.unit: change for change in self.changes_of_quarters if not change.sent_home}

    @property
    def card_places(self) -> list[Place]:
        """Return the places that count toward the card: all but special requests and those of replaced units."""
        replaced = {responder.unit for responder in self.responders if responder.replaced}
        return [place for place in self.places if place.origin != Origin.REQUEST and place.unit not in replaced]

    @property
    def open_places(self) -> list[Place]:
        return [place for place in self.places if place.state == PlaceState.OPEN]

    @property
    def dues(self) -> dict[str, int]:
        """Return each unit's due position. The positions close up when a unit leaves."""
        taken: Counter[str] = Counter()
        dues = {}
        for responder in self.responders:
            taken[responder.due_among] += 1
            dues[responder.unit] = taken[responder.due_among]
        return dues

    @property
    def posts(self) -> dict[str, Post]:
        """Return the units that attend this call and are still available, each with where it answers from."""
        posts = {
            responder.unit: self._post(responder) for responder in self.responders if self.summary.leaves_available
        }
        if self.continuing:
            posts[self.continuing.unit] = replace(self._post(self.continuing), continuing=True)
        return posts

    def _post(self, responder: Responder) -> Post:
        if not responder.has_arrived:
            return Post(self.cad_id)
        return Post(self.cad_id, station=self.summary.first_due_station, point=self.summary.post)


def kind_of(need: Requirement) -> Hashable:
    """Return a key that is equal for two requirements that ask for the same thing, however many of it."""
    return need.kind


def shortfalls_of(places: Iterable[Place]) -> tuple[Shortfall, ...]:
    """Return these open places as shortfalls: those of one kind counted together, with the last one's reason."""
    gaps: dict[Hashable, Shortfall] = {}
    for place in places:
        kind = kind_of(place.need)
        count = gaps[kind].count + 1 if kind in gaps else 1
        gaps[kind] = Shortfall(place.need.resource, count, place.reason, place.need.stands_for, place.need.qualifiers)
    return tuple(gaps.values())
