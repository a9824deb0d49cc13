"""What a step is given besides the ledger and the event, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from runcards.engine.answers import Answer
from runcards.engine.cards.lookup import Notification
from runcards.engine.crews import Crewing
from runcards.engine.fleet import UnitState
from runcards.engine.ledger.state import Ledger
from runcards.engine.policy import Policy
from runcards.engine.streets.closures import Closure


@dataclass(frozen=True, kw_only=True, slots=True)
class StepInputs:
    """The department as it stands at the moment of a step."""

    policy: Policy
    crewing: Crewing
    states: Mapping[str, UnitState]
    now: datetime
    modes: tuple[str, ...] = ()
    # The only units available, as in `Call.units`.
    offered: Mapping[str, int | None] | None = None
    closures: tuple[Closure, ...] = ()


@dataclass(frozen=True, kw_only=True, slots=True)
class StepResult:
    """The ledger after a step, and what to tell the dispatcher."""

    ledger: Ledger
    # What happened, in sentences, for the timeline.
    text: str
    # None if the step asked for no unit.
    answer: Answer | None = None
    # The units that left, each with why.
    released: Mapping[str, str]
    # The step's own. An answer has these too.
    warnings: tuple[str, ...] = ()
    # Whom to tell, when there is no answer to say so.
    notify: tuple[Notification, ...] = ()
    # The units whose change of quarters has ended, each with why.
    sent_home: Mapping[str, str] = field(default_factory=dict)


class StepRefusedError(Exception):
    """The step cannot be done. `code` is for programs, and `field` names the part of the request at fault."""

    def __init__(self, message: str, code: str = "", field: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.code = code
        self.field = field
