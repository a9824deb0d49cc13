"""What to send to a call. Nothing here writes."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from departments.changes import Current
from departments.errors import Refused
from departments.models import Department
from runcards.engine.answers import Answer, answer_call
from runcards.engine.calls import Call, Progress
from runcards.engine.crews import Crewing
from runcards.engine.facts import UnknownCallTypeError
from runcards.engine.fleet import UnitState
from runcards.policies import Edition, edition_in_force
from runcards.unit_states import read_states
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

    def resolve(self, call: Call, progress: Progress | None = None) -> Resolution:
        try:
            answer = answer_call(self.edition.policy, call, self.crewing.units, self.states, self.crewing, progress)
        except UnknownCallTypeError as error:
            raise UnknownCallType(str(error), error.suggestions) from error
        return Resolution(self.edition, answer)


def read_situation(department: Department, at: datetime, edition: Edition | None = None) -> Situation:
    current = Current.of(department)
    edition = edition or edition_in_force(current, at)
    return Situation(edition, crewing_at(current, edition.policy, at), read_states(department))


def resolve(department: Department, call: Call, edition: Edition | None = None) -> Resolution:
    """From the revision in force at the time of the call, unless another is given to try."""
    return read_situation(department, call.at, edition).resolve(call)
