"""A call as CAD describes it, and the facts that a policy makes of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime

from runcards.engine.conditions.base import Moment
from runcards.engine.document import Site
from runcards.engine.fleet import Point, Position, Source
from runcards.engine.resources import Requirement


@dataclass(frozen=True, kw_only=True, slots=True)
class HolidayReading:
    """What the holiday library said of one local date."""

    region: str
    day: date
    # Blank on an ordinary day. None if the library does not know the region or the year.
    name: str | None


@dataclass(frozen=True, kw_only=True, slots=True)
class SunReading:
    """What the sun library said of one place and time."""

    point: Point
    at: datetime
    is_dark: bool
    # The last and the next sunrise or sunset. None in a polar day or night.
    since: datetime | None
    until: datetime | None


@dataclass(frozen=True, kw_only=True, slots=True)
class Almanac:
    """What is known of a call's day and sun. It is stored with a decision, and a library is asked only for the rest."""

    # The department's first station, for a call with no position.
    station: Point | None = None
    holidays: tuple[HolidayReading, ...] = ()
    # One for each position that the call has had.
    suns: tuple[SunReading, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Call:
    """A call as CAD describes it, in CAD's own spellings."""

    call_type: str
    at: datetime
    address: str = ""
    point: Point | None = None
    zones: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    # None leaves it to the modes in force.
    modes: tuple[str, ...] | None = None
    occupancy: str = ""
    alarm: int = 1
    # What CAD called the alarm, such as Box. Unless it is blank, it takes the place of the number.
    alarm_name: str = ""
    # The only units available, each with CAD's time to arrive if it has one.
    units: Mapping[str, int | None] | None = None
    # Not from CAD, and None unless a rule depends on holidays or the sun.
    almanac: Almanac | None = None


@dataclass(frozen=True, kw_only=True)
class OpenIncident:
    """An incident that is under way. Its card is still that of the hour at which it opened."""

    now: datetime
    # The units on it that count toward the places, each with the resource that it was sent as.
    assigned: Mapping[str, str] = field(default_factory=dict)
    # Every unit on it, counted or not, likewise.
    present: Mapping[str, str] = field(default_factory=dict)
    # The last due position taken among each kind of place.
    dues: Mapping[str, int] = field(default_factory=dict)
    # To fill instead of the card: a special request, a replacement or a shortfall.
    places: tuple[Requirement, ...] | None = None
    why: str = ""
    notes: tuple[str, ...] = ()
    # The place that each unit on it holds, so that a job stays with its unit and a house is not drawn on twice.
    holding: Mapping[str, Requirement] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, slots=True)
class Facts(Moment):
    """A call in the policy's own names."""

    call_type: str
    alarm: int = 1
    zones: tuple[str, ...] = ()
    site_tags: tuple[str, ...] = ()
    occupancies: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    modes: tuple[str, ...] = ()
    sites: tuple[Site, ...] = ()
    point: Point | None = None
    # How the point was found. Calls at one point are alike, however it was.
    placed: Position | None = field(default=None, compare=False)
    warnings: tuple[str, ...] = ()
    # The call's almanac with all that was looked up, and what the trace says of it.
    almanac: Almanac | None = None
    almanac_lines: tuple[str, ...] = ()

    @property
    def position(self) -> Position | None:
        """The point, with how it was found. One that was simply given counts as CAD's."""
        if self.point is None:
            return None
        return self.placed if self.placed and self.placed.point == self.point else Position(self.point, Source.CAD)
