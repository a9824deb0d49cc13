"""An incident as a ledger of places. `apply` takes a ledger and an event, and gives the next ledger and whom to send.

A place is one thing that the incident needs, such as its second engine. It is open, assigned to a unit, done or waived.
Every step changes places, and then fills only those that it opened.
"""

from collections.abc import Callable
from typing import Any

from runcards.engine.ledger import alarms, corrections, events, officers, reports, requests
from runcards.engine.ledger.events import Event
from runcards.engine.ledger.state import Ledger, Origin, Place, PlaceState, Responder
from runcards.engine.ledger.step import StepInputs, StepRefusedError, StepResult
from runcards.engine.ledger.working import WorkingLedger

__all__ = [
    "Event",
    "Ledger",
    "Origin",
    "Place",
    "PlaceState",
    "Responder",
    "StepInputs",
    "StepRefusedError",
    "StepResult",
    "apply",
    "events",
]

STEPS: dict[type, Callable[[WorkingLedger, Any], StepResult]] = {
    events.Open: alarms.open_call,
    events.Adopt: alarms.adopt,
    events.StrikeAlarm: alarms.strike_alarm,
    events.CancelAlarm: alarms.cancel_alarm,
    events.Request: requests.request,
    events.Fill: requests.fill,
    events.Correct: corrections.correct,
    events.SelfAssign: officers.self_assign,
    events.Divert: officers.divert,
    events.Deviate: officers.deviate,
    events.Reduce: officers.reduce,
    events.AddExtra: officers.add_extra,
    events.Close: officers.close,
    events.Report: reports.report,
    events.Join: reports.join,
    events.Depart: reports.depart,
    events.Silence: reports.silence,
    events.FollowUp: reports.follow_up,
}


def apply(ledger: Ledger, event: Event, inputs: StepInputs) -> StepResult:
    """Return the ledger after the event, with any units to send. The ledger passed in is not changed.

    Raises StepRefusedError if the step cannot be done, and UnknownCallTypeError if the policy has no such call type.
    """
    return STEPS[type(event)](WorkingLedger(ledger, inputs), event)
