"""A department's dispatch state at one moment, and resolving a call against it. Nothing here writes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from common.errors import Refused
from departments.changes import DepartmentCache
from departments.models import Department
from incidents.aid import borrowed_states
from incidents.models import ModePeriod, StreetClosure
from runcards.engine.answers import Answer, answer_call
from runcards.engine.calls import Call, OpenIncident
from runcards.engine.cards.almanac import with_first_station
from runcards.engine.cards.facts import UnknownCallTypeError
from runcards.engine.crews import Crewing
from runcards.engine.document.alarm_names import UnknownAlarmError
from runcards.engine.fleet import UnitState
from runcards.engine.streets.closures import Closure
from runcards.policies import CompiledRevision, compiled_in_force
from runcards.unit_states import current_states
from staffing.duty import crewing_at


class UnknownCallType(Refused):
    """The refusal of a call type that the policy does not have, with the names that may have been meant."""

    def __init__(self, message: str, suggestions: tuple[str, ...]) -> None:
        super().__init__(message, code="unknown_call_type", field="call_type")
        self.suggestions = suggestions


class UnknownAlarm(Refused):
    """The refusal of an alarm's name that the call does not have."""

    def __init__(self, error: UnknownAlarmError) -> None:
        super().__init__(str(error), code="unknown_alarm", field="alarm")


@dataclass(frozen=True, slots=True)
class Resolution:
    """The engine's answer, and the revision that it came from."""

    revision: CompiledRevision
    answer: Answer


@dataclass(frozen=True, slots=True)
class DispatchState:
    """All that the engine needs to know of a department at one moment."""

    revision: CompiledRevision
    crewing: Crewing
    states: Mapping[str, UnitState]
    modes: tuple[str, ...] = ()
    closures: tuple[Closure, ...] = ()

    def resolve(self, call: Call, incident: OpenIncident | None = None) -> Resolution:
        """Return the answer to a call. One that names no modes gets those in force. Raises UnknownCallType."""
        if call.modes is None and self.modes:
            call = replace(call, modes=self.modes)
        call = with_first_station(self.revision.policy, call, self.crewing.units)
        try:
            answer = answer_call(
                self.revision.policy, call, self.crewing.units, self.states, self.crewing, incident, self.closures
            )
        except UnknownCallTypeError as error:
            raise UnknownCallType(str(error), error.suggestions) from error
        except UnknownAlarmError as error:
            raise UnknownAlarm(error) from error
        return Resolution(self.revision, answer)

    def prepare(self) -> None:
        """Work out the stations' road times under these closures, so that no call waits for them."""
        stations = (unit.quarters for unit in self.crewing.units if unit.quarters)
        self.revision.policy.travel(self.closures).prepare(stations)


def read_dispatch_state(
    department: Department, at: datetime, compiled: CompiledRevision | None = None
) -> DispatchState:
    """Read the department's change stamps, and return `dispatch_state_at` for them."""
    return dispatch_state_at(DepartmentCache.of(department), at, compiled)


def dispatch_state_at(
    current: DepartmentCache, at: datetime, compiled: CompiledRevision | None = None
) -> DispatchState:
    """Return the revision, crews, modes and closures of that time, with the units' states as they are now.

    `compiled` is a revision to use in place of the one in force. Raises Conflict if there is neither.
    """
    compiled = compiled or compiled_in_force(current, at)
    states = {**current_states(current), **borrowed_states(current, at)}
    crewing = crewing_at(current, compiled.policy, at)
    return DispatchState(compiled, crewing, states, modes_at(current, at), closures_at(current, at))


def modes_at(current: DepartmentCache, at: datetime) -> tuple[str, ...]:
    """Return the names of the modes in force at that time."""
    return tuple(mode for mode, starts_at, ends_at in current.read(approved_modes) if starts_at <= at < ends_at)


def approved_modes(department: Department) -> list[tuple[str, datetime, datetime]]:
    """Return the mode, start and end of every approved period."""
    periods = ModePeriod.objects.filter(department=department).exclude(approved_at=None)
    return list(periods.order_by("id").values_list("mode", "starts_at", "ends_at"))


def closures_at(current: DepartmentCache, at: datetime) -> tuple[Closure, ...]:
    """Return the closures in force at that time, the oldest first."""
    periods = current.read(closure_periods)
    return tuple(closure for closure, start, end in periods if start <= at and (end is None or at < end))


def closure_periods(department: Department) -> list[tuple[Closure, datetime, datetime | None]]:
    """Return every closure with its start, and its end if it has one."""
    rows = StreetClosure.objects.filter(department=department).order_by("id")
    return [(row.closure, row.starts_at, row.ends_at) for row in rows]
