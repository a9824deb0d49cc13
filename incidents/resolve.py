"""What to send to a call. Nothing here writes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from departments.changes import Current
from departments.errors import Refused
from departments.models import Department
from incidents.aid import borrowed_states
from incidents.models import ModePeriod
from runcards.engine.answers import Answer, answer_call
from runcards.engine.calls import Call, Progress
from runcards.engine.crews import Crewing
from runcards.engine.facts import UnknownCallTypeError
from runcards.engine.fleet import UnitState
from runcards.policies import Edition, edition_in_force
from runcards.unit_states import current_states
from staffing.duty import crewing_at


class UnknownCallType(Refused):
    def __init__(self, message: str, suggestions: tuple[str, ...]) -> None:
        super().__init__(message, code="unknown_call_type", field="call_type")
        self.suggestions = suggestions


@dataclass(frozen=True, slots=True)
class Resolution:
    edition: Edition
    answer: Answer


@dataclass(frozen=True, slots=True)
class Situation:
    """All that the engine needs to know of a department at one moment."""

    edition: Edition
    crewing: Crewing
    states: Mapping[str, UnitState]
    modes: tuple[str, ...] = ()

    def resolve(self, call: Call, progress: Progress | None = None) -> Resolution:
        if call.modes is None and self.modes:
            call = replace(call, modes=self.modes)
        try:
            answer = answer_call(self.edition.policy, call, self.crewing.units, self.states, self.crewing, progress)
        except UnknownCallTypeError as error:
            raise UnknownCallType(str(error), error.suggestions) from error
        return Resolution(self.edition, answer)


def read_situation(department: Department, at: datetime, edition: Edition | None = None) -> Situation:
    return situation_at(Current.of(department), at, edition)


def situation_at(current: Current, at: datetime, edition: Edition | None = None) -> Situation:
    edition = edition or edition_in_force(current, at)
    states = {**current_states(current), **borrowed_states(current, at)}
    return Situation(edition, crewing_at(current, edition.policy, at), states, modes_at(current, at))


def modes_at(current: Current, at: datetime) -> tuple[str, ...]:
    return tuple(mode for mode, starts_at, ends_at in current.read(approved_modes) if starts_at <= at < ends_at)


def resolve(department: Department, call: Call, edition: Edition | None = None) -> Resolution:
    """From the revision in force at the time of the call, unless another is given to try."""
    return read_situation(department, call.at, edition).resolve(call)


def approved_modes(department: Department) -> list[tuple[str, datetime, datetime]]:
    periods = ModePeriod.objects.filter(department=department).exclude(approved_at=None)
    return list(periods.order_by("id").values_list("mode", "starts_at", "ends_at"))
