"""A policy as it is written. A revision's rows, its snapshot and a department file all hold this one shape.

Entries refer to each other by name, and assignments are notation text. `policy.py` gives them meaning.
"""

from dataclasses import dataclass
from enum import StrEnum

Names = tuple[str, ...]


class ResponseType(StrEnum):
    EMERGENCY = "emergency"
    NON_EMERGENCY = "non-emergency"


class Ranking(StrEnum):
    PROXIMITY = "proximity"
    STATION_ORDER = "station order"


class AlarmAction(StrEnum):
    UPGRADE = "upgrade"
    ADD = "add"


@dataclass(frozen=True, kw_only=True)
class Entry:
    # Read by pydantic: a misspelt field in a file is an error, never skipped.
    __pydantic_config__ = {"extra": "forbid", "allow_inf_nan": False}

    # Shown to the dispatcher on the answers that this entry takes part in.
    note: str = ""
    # What the source policy left open, and how it was read.
    assumption: str = ""

    @property
    def key(self) -> str:
        """What tells it from the others of its section, in this revision and the next."""
        return ""


@dataclass(frozen=True, kw_only=True)
class Settings(Entry):
    # The city and state of every site whose address names none.
    city: str = ""
    state: str = ""
    ranking: Ranking = Ranking.PROXIMITY
    station_order: Names = ()
    turnout_seconds: int = 60
    # Road miles for each straight-line mile.
    detour_factor: float = 1.3
    gps_fresh_seconds: int = 120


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
    pass


@dataclass(frozen=True, kw_only=True)
class Zone(Term):
    layer: str = "First due"
    station_order: Names = ()
    # A WKT polygon or multipolygon, longitude first.
    boundary: str = ""
    requires_optional: bool = False


@dataclass(frozen=True, kw_only=True)
class Site(Entry):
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
    code: str
    assignment: str
    # The class that a greater alarm upgrades to, for call types with no alarm levels of their own.
    upgrades_to: str = ""
    # Sent only when asked for, like a RIT.
    special: bool = False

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
    level: int
    action: AlarmAction
    assignment: str = ""
    # An upgrade may name a call type in place of an assignment, and takes on its rules and later alarms.
    becomes: str = ""


@dataclass(frozen=True, kw_only=True)
class CallType(Entry):
    name: str
    code: str = ""
    assignment: str = ""
    response_type: ResponseType = ResponseType.EMERGENCY
    aliases: tuple[Alias, ...] = ()
    alarms: tuple[AlarmLevel, ...] = ()

    @property
    def key(self) -> str:
        return self.name


@dataclass(frozen=True, kw_only=True)
class Rule(Entry):
    # Kept from revision to revision, so that people can refer to a rule.
    number: int
    priority: int = 10

    # Every condition that is given must hold. A list holds if any of its names does.
    call_types: Names = ()
    zones: Names = ()
    site_tags: Names = ()
    occupancies: Names = ()
    conditions: Names = ()
    modes: Names = ()
    hours: str = ""
    only_response: ResponseType | None = None

    use: str = ""
    add: str = ""
    include: str = ""
    # The resource whose places the included ones take.
    in_place_of: str = ""
    response_type: ResponseType | None = None
    notify: Names = ()
    # Outside agencies whose units may fill ordinary places.
    automatic_aid: Names = ()

    @property
    def key(self) -> str:
        return str(self.number)


@dataclass(frozen=True, kw_only=True)
class Document:
    __pydantic_config__ = {"extra": "forbid"}

    settings: Settings = Settings()
    conditions: tuple[Term, ...] = ()
    occupancies: tuple[Term, ...] = ()
    site_tags: tuple[Term, ...] = ()
    modes: tuple[Mode, ...] = ()
    # In order of precedence within a layer.
    zones: tuple[Zone, ...] = ()
    classes: tuple[AssignmentClass, ...] = ()
    call_types: tuple[CallType, ...] = ()
    rules: tuple[Rule, ...] = ()
    sites: tuple[Site, ...] = ()

    def assignments(self) -> set[str]:
        """Every piece of notation in the policy."""
        return {
            *(entry.assignment for entry in self.classes),
            *(entry.assignment for entry in self.call_types),
            *(alarm.assignment for entry in self.call_types for alarm in entry.alarms),
            *(text for rule in self.rules for text in (rule.use, rule.add, rule.include)),
        } - {""}
