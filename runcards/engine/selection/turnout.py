"""How long each house takes to turn out, at one time of the week."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from runcards.engine.conditions.hours import minute_of_week, parse_hours
from runcards.engine.document import AgencyStandard, StationStandard
from runcards.engine.fleet import Unit
from runcards.engine.policy import Policy

_hours = lru_cache(maxsize=1024)(parse_hours)


@dataclass(frozen=True, slots=True)
class Turnouts:
    """The seconds from alert to rolling of the stations and agencies that have their own."""

    # By station number, in capitals.
    stations: Mapping[str, int] = field(default_factory=dict)
    agencies: Mapping[str, int] = field(default_factory=dict)

    def of(self, unit: Unit) -> int | None:
        """Return the turnout of the unit's own house, or None if that has the department's."""
        return self.agencies.get(unit.agency) if unit.agency else self.stations.get(unit.station.upper())


def turnouts_at(policy: Policy, at: datetime) -> Turnouts | None:
    """Return the turnout times at this moment, or None if every house has the department's."""
    document = policy.document
    houses: list[StationStandard | AgencyStandard] = [*document.stations, *document.agencies]
    entries = list(filter(_has_its_own, houses))
    if not entries:
        return None
    minute = minute_of_week(at.astimezone(policy.time_zone))
    stations, agencies = {}, {}
    for entry in entries:
        by_hours = (seconds for hours, seconds in entry.turnout_by_hours.items() if minute in _hours(hours))
        seconds = next(by_hours, entry.turnout_seconds)
        if seconds is None:
            continue
        if isinstance(entry, StationStandard):
            stations[entry.station.upper()] = seconds
        else:
            agencies[entry.agency] = seconds
    return Turnouts(stations, agencies)


def _has_its_own(entry: StationStandard | AgencyStandard) -> bool:
    return entry.turnout_seconds is not None or bool(entry.turnout_by_hours)
