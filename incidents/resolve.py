"""What to send to a call. Nothing here writes."""

from dataclasses import dataclass

from departments.changes import Current
from departments.errors import Refused
from departments.models import Department
from runcards.engine.answers import Answer, answer_call
from runcards.engine.calls import Call
from runcards.engine.facts import UnknownCallTypeError
from runcards.fleet import read_units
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


def resolve(department: Department, call: Call, edition: Edition | None = None) -> Resolution:
    """From the revision in force at the time of the call, unless another is given to try."""
    current = Current.of(department)
    edition = edition or edition_in_force(current, call.at)
    crewing = crewing_at(current, edition.policy, call.at)
    try:
        answer = answer_call(edition.policy, call, current.read(read_units), read_states(department), crewing)
    except UnknownCallTypeError as error:
        raise UnknownCallType(str(error), error.suggestions) from error
    return Resolution(edition, answer)
