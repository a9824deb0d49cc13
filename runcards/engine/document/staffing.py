"""Staffing standards: how many people ride what. Who is on duty today is not policy."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import time
from enum import StrEnum

from runcards.engine.document.entry import Entry, Names


class CrewStyle(StrEnum):
    """How a station's units get their people. A companion borrows from its company in any of these."""

    DEDICATED = "dedicated"
    CREWS = "crews"
    PEOPLE = "people"


@dataclass(frozen=True, kw_only=True)
class Staffing(Entry):
    """The staffing settings for the whole department."""

    style: CrewStyle = CrewStyle.DEDICATED
    minimum_on_duty: int = 0
    # Taken as the day's count until one is reported.
    usual_on_duty: int = 0
    # Local times. Head counts end at the first, and crew declarations with no stated end at the second.
    shift_change: time = time(7)
    reset_time: time = time(5)
    detail_warning_hours: int = 10
    volunteers_per_career: int = 2
    # The qualification that an EMS unit may go without, marked EMS ONLY.
    firefighter: str = ""
    alert_roles: Names = ("battalion_chief", "supervisor")
    # Who approves leave, its cover, and exceptions to crew minimums.
    approver_roles: Names = ("battalion_chief",)
    exception_notifies: Names = ("fire_chief",)


@dataclass(frozen=True, kw_only=True)
class StationStandard(Entry):
    """How one station is staffed. With no `style`, it has the department's."""

    station: str
    style: CrewStyle | None = None
    # What it has when nothing is reported or declared.
    people: int = 0
    crews: int = 1
    # From alert to rolling. With none, it has the department's.
    turnout_seconds: int | None = None
    # Other turnout times for some hours, as a volunteer house has by day: {"Mon-Fri 06:00-18:00": 420}.
    turnout_by_hours: Mapping[str, int] = field(default_factory=dict, hash=False)

    @property
    def key(self) -> str:
        return self.station


@dataclass(frozen=True, kw_only=True)
class AgencyStandard(Entry):
    """How long an outside agency takes to turn out. The fields are as for a station."""

    agency: str
    turnout_seconds: int | None = None
    turnout_by_hours: Mapping[str, int] = field(default_factory=dict, hash=False)

    @property
    def key(self) -> str:
        return self.agency


@dataclass(frozen=True, kw_only=True)
class Seat:
    """A riding position, and the qualifications that it needs. Listing it twice gives two ways to qualify."""

    __pydantic_config__ = {"extra": "forbid"}

    name: str
    needs: Names = ()


@dataclass(frozen=True, kw_only=True)
class CrewStandard(Entry):
    """The crew that an apparatus type, or one unit, must have."""

    # An apparatus type, or one unit, whose standard then replaces its type's.
    resource: str
    minimum: int
    # Where a station's people are shared, units are brought up to `full` in `order`.
    full: int | None = None
    order: int = 1
    ems: bool = False
    seats: tuple[Seat, ...] = ()
    # How many of these the department must have staffed each day.
    in_service: int = 0
    # A second-run unit waits for spare people, unless this unit of its station is away.
    second_to: str = ""
    minimum_when_first_is_away: int | None = None
    # In service only for the periods that are ordered.
    peak_only: bool = False
    # Sent only when it is asked for, like a staff officer. It is no part of ALL, or of the day's staffing.
    on_request: bool = False

    @property
    def key(self) -> str:
        return self.resource


@dataclass(frozen=True, kw_only=True)
class TierCrew:
    """One unit's crew in a column of the staffing matrix."""

    __pydantic_config__ = {"extra": "forbid"}

    unit: str
    people: int


@dataclass(frozen=True, kw_only=True)
class Tier(Entry):
    """One column of the staffing matrix."""

    on_duty: int
    crews: tuple[TierCrew, ...] = ()

    @property
    def key(self) -> str:
        return str(self.on_duty)
