"""The entries that make up run cards."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from runcards.engine.document.entry import Entry, Names

# The highest alarm that a request can name, and that a repeating alarm reaches.
MAX_ALARM = 99


class ResponseType(StrEnum):
    EMERGENCY = "emergency"
    NON_EMERGENCY = "non-emergency"


class Ranking(StrEnum):
    PROXIMITY = "proximity"
    STATION_ORDER = "station order"
    # Only for a zone.
    RUNNING_ORDER = "running order"


class AlarmAction(StrEnum):
    UPGRADE = "upgrade"
    ADD = "add"


@dataclass(frozen=True, kw_only=True)
class Settings(Entry):
    """The settings for reading addresses and ranking units."""

    # The city and state of every site whose address names none.
    city: str = ""
    state: str = ""
    ranking: Ranking = Ranking.PROXIMITY
    station_order: Names = ()
    turnout_seconds: int = 60
    # The time to get up to speed, and then for each road mile. The defaults are ISO's: 0.65 and 1.7 minutes.
    travel_start_seconds: int = 39
    seconds_per_mile: float = 102.0
    # Road miles for each straight-line mile.
    detour_factor: float = 1.3
    gps_fresh_seconds: int = 120
    # A country or region, and any days of the department's own: "US, Dec 24".
    holidays: str = ""
    # The hashes of stored maps.
    street_map: str = ""
    address_points: str = ""

    @property
    def maps(self) -> tuple[str, ...]:
        """The hashes of the maps that it names."""
        return tuple(filter(None, [self.street_map, self.address_points]))


@dataclass(frozen=True, kw_only=True)
class Term(Entry):
    """A word that calls and rules share: a call condition, an occupancy or a site tag."""

    name: str
    aliases: Names = ()

    @property
    def key(self) -> str:
        return self.name


@dataclass(frozen=True, kw_only=True)
class Mode(Term):
    """A state that the department turns on, such as a storm, during which other rules apply."""

    # Roles. With none, a request takes effect by itself.
    approved_by: Names = ()
    # Modes of one group exclude each other, as fire danger levels do.
    group: str = ""


@dataclass(frozen=True, kw_only=True)
class Zone(Term):
    """An area that rules and station orders can name. A call is in at most one zone of each layer."""

    layer: str = "First due"
    station_order: Names = ()
    # A WKT polygon or multipolygon, longitude first.
    boundary: str = ""
    requires_optional: bool = False
    # A layer. A position that is in none of its boundaries is in this zone, as "Out of City" is beyond every district.
    outside_layer: str = ""
    # Outside agencies, nearest first, for a call that has no position.
    agency_order: Names = ()
    # With none, it has the department's.
    ranking: Ranking | None = None
    # For each type, the units in the order in which they are due. An outside unit that is listed is eligible here.
    running_order: Mapping[str, Names] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, kw_only=True, slots=True)
class Site(Entry):
    """An address on the hazard list."""

    name: str
    address: str
    tags: Names = ()
    occupancy: str = ""
    zones: Names = ()
    latitude: float | None = None
    longitude: float | None = None

    @property
    def key(self) -> str:
        return f"{self.name}, {self.address}"


@dataclass(frozen=True, kw_only=True)
class AssignmentClass(Entry):
    """A named assignment, such as Class A, that call types and rules can share."""

    code: str
    assignment: str
    # The class that a greater alarm upgrades to, for call types with no alarm levels of their own.
    upgrades_to: str = ""
    # Sent only when asked for, like a RIT.
    special: bool = False
    # Ranks or radio designations that may ask for it. Empty means any officer.
    requested_by: Names = ()
    # Asking for it also strikes the next alarm, as a mayday may.
    raises_alarm: bool = False

    @property
    def key(self) -> str:
        return self.code


@dataclass(frozen=True, kw_only=True)
class Alias:
    """Another label for a call type. It may imply more: "Dumpster Fire (FMA 1)" names a zone."""

    __pydantic_config__ = {"extra": "forbid"}

    label: str
    zones: Names = ()
    conditions: Names = ()


@dataclass(frozen=True, kw_only=True)
class AlarmLevel(Entry):
    """What a call type's second or later alarm does to its card."""

    level: int
    action: AlarmAction
    assignment: str = ""
    # An upgrade may name a call type in place of an assignment, and takes on its rules and later alarms.
    becomes: str = ""
    # With none, an upgrade to an assignment is an emergency, and any other alarm leaves it to the call type.
    response_type: ResponseType | None = None
    # What it is called on the radio, such as Box. A request may give this in place of the number.
    name: str = ""
    aliases: Names = ()
    # Whom the dispatcher must tell when it is struck.
    notify: Names = ()
    # Only for the last alarm: each further one adds the same.
    repeats: bool = False


@dataclass(frozen=True, kw_only=True)
class CallType(Entry):
    """A kind of call, with the assignment that it gets unless a rule says otherwise."""

    name: str
    code: str = ""
    assignment: str = ""
    response_type: ResponseType = ResponseType.EMERGENCY
    # 1 is the most urgent. A unit is diverted only to a more urgent call, and any emergency outranks what is not one.
    priority: int = 2
    # The fewest people that the department wants on the first alarm.
    benchmark: int | None = None
    # An EMS unit with no firefighter is marked EMS ONLY on such a call.
    fire_related: bool = False
    # Its units can still take other calls, from where they are, as on a move-up.
    leaves_available: bool = False
    # Its NERIS incident type, for reporting. It plays no part in dispatch.
    neris: str = ""
    # Determinant codes that mean this call type, such as *-D-* or 17-D-1*.
    patterns: Names = ()
    # What its first alarm is called, such as Still.
    first_alarm_name: str = ""
    aliases: tuple[Alias, ...] = ()
    alarms: tuple[AlarmLevel, ...] = ()

    @property
    def key(self) -> str:
        return self.name
