"""Who is on duty at one moment, as reported. What is left out is as the policy says it usually is."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Member:
    """A person who counts as staffing."""

    number: str
    # Their rank and unexpired qualifications, as the department's records spell them.
    holds: tuple[str, ...] = ()
    # The unit that they are assigned to ride.
    unit: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class StationDuty:
    """What was reported for one station. Its people include those who are out on calls."""

    # A head count, taken as qualified. It overrides the roster.
    people: int | None = None
    roster: tuple[Member, ...] | None = None
    # People moved in, less those moved or detailed out, whom neither of the above shows.
    moved: int = 0
    suppression_crews: int | None = None
    ems_crews: int = 0


@dataclass(frozen=True, kw_only=True, slots=True)
class Duty:
    """What was reported for the whole department, with the orders that are in force."""

    # The department's head count.
    on_duty: int | None = None
    # By number. Blank is for units with no station, such as a chief's car.
    stations: Mapping[str, StationDuty] = field(default_factory=dict)
    # Crews set by order, in place of the matrix's. 0 closes a unit.
    crews: Mapping[str, int] = field(default_factory=dict)
    # The lower minimums that are approved, by unit.
    exceptions: Mapping[str, int] = field(default_factory=dict)
    raised_minimum: int = 0
