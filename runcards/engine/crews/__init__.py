"""Crews for units: `Duty` is who was reported, `Crewing` applies a policy to it, and `readiness` sums it up."""

from runcards.engine.crews.crewing import Crewing
from runcards.engine.crews.duty import Duty, Member, StationDuty
from runcards.engine.crews.pool import Crew, Pool
from runcards.engine.crews.readiness import Readiness, StationReadiness, StationStatus, UnitReadiness, readiness

__all__ = [
    "Crew",
    "Crewing",
    "Duty",
    "Member",
    "Pool",
    "Readiness",
    "StationDuty",
    "StationReadiness",
    "StationStatus",
    "UnitReadiness",
    "readiness",
]
