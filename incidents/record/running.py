"""Giving the engine what a decision stores. Dispatch and replay both come through here, so they cannot differ."""

from dataclasses import replace
from typing import Any

from common.errors import Conflict
from incidents.record.packing import DecisionInputs
from incidents.resolving.answers import answer_json
from incidents.resolving.resolve import DispatchState, Resolution, UnknownAlarm, UnknownCallType
from runcards.engine.cards.facts import UnknownCallTypeError
from runcards.engine.document.alarm_names import UnknownAlarmError
from runcards.engine.ledger import Event, Ledger, StepInputs, StepRefusedError, StepResult, apply


def run_step(state: DispatchState, inputs: DecisionInputs, event: Event) -> StepResult:
    """Apply the event to the ledger in `inputs`, and return the result. Raises Refused if it cannot be done."""
    step_inputs = StepInputs(
        policy=state.revision.policy,
        crewing=state.crewing,
        states=inputs.states,
        now=inputs.progress.now if inputs.progress else inputs.call.at,
        modes=inputs.call.modes or (),
        offered=inputs.call.units,
        closures=inputs.closures,
    )
    # An opening has no ledger before it.
    ledger = inputs.ledger or Ledger(cad_id="", call=inputs.call)
    if inputs.call.almanac:
        # A correction may have needed a reading that the ledger before it lacks.
        ledger = replace(ledger, call=replace(ledger.call, almanac=inputs.call.almanac))
    try:
        return apply(ledger, event, step_inputs)
    except UnknownCallTypeError as error:
        raise UnknownCallType(str(error), error.suggestions) from error
    except UnknownAlarmError as error:
        raise UnknownAlarm(error) from error
    except StepRefusedError as refusal:
        raise Conflict(refusal.message, code=refusal.code or "invalid", field=refusal.field) from refusal


def answer_again(state: DispatchState, inputs: DecisionInputs) -> dict[str, Any]:
    """Return today's answer to a stored decision, or {} if its step now asks for no unit. Raises Refused."""
    if inputs.event is None:
        resolution = replace(state, states=inputs.states, closures=inputs.closures).resolve(
            inputs.call, inputs.progress
        )
    elif answer := run_step(state, inputs, inputs.event).answer:
        resolution = Resolution(state.revision, answer)
    else:
        return {}
    return answer_json(resolution, inputs.coded_warnings)
