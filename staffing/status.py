"""A department's staffing as it stands, for the board, the API and the alerts."""

from dataclasses import dataclass
from datetime import datetime

from departments.changes import DepartmentCache
from departments.models import Department
from runcards.engine.crews import Crewing, Readiness, readiness
from runcards.engine.fleet import UnitState
from runcards.policies import compiled_in_force
from runcards.unit_states import read_states
from staffing.duty import crewing_at


@dataclass(frozen=True, slots=True)
class StaffingStatus:
    """A department's crews, its units' states, and which units can respond as a result."""

    crewing: Crewing
    states: dict[str, UnitState]
    readiness: Readiness


def staffing_status_at(department: Department, at: datetime) -> StaffingStatus:
    """Return the staffing at a moment, with the units' present states. Raises Conflict if no revision is in force."""
    cache = DepartmentCache.of(department)
    crewing = crewing_at(cache, compiled_in_force(cache, at).policy, at)
    states = read_states(department)
    return StaffingStatus(crewing, states, readiness(crewing, states))
