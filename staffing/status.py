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
class Standing:
    crewing: Crewing
    states: dict[str, UnitState]
    readiness: Readiness


def standing_at(department: Department, at: datetime) -> Standing:
    """Raises Conflict if no revision is in force."""
    current = DepartmentCache.of(department)
    crewing, states = crewing_at(current, compiled_in_force(current, at).policy, at), read_states(department)
    return Standing(crewing, states, readiness(crewing, states))
