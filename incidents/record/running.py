"""Giving the engine what a decision stores. Dispatch and replay both come through here, so they cannot differ."""

from dataclasses import replace
from typing import Any

from common.errors import Conflict
from incidents.record.packing import DecisionInputs
from incidents.resolving.answers import answer_json
from incidents.resolving.resolve import DispatchState, Resolution, UnknownCallType
from runcards.engine.cards.facts import UnknownCallTypeError
from runcards.engine.ledger import Event, Ledger, StepInputs, StepRefusedError, StepResult, apply


def run_step(situation: DispatchState, given: DecisionInputs, event: Event) -> StepResult:
    """Raises Refused if the step cannot be done."""
    world = StepInputs(
        policy=situation.edition.policy,
        crewing=situation.crewing,
        states=given.states,
        now=given.progress.now if given.progress else given.call.at,
        modes=given.call.modes or (),
        offered=given.call.units,
    )
    # An opening has no ledger before it.
    ledger = given.ledger or Ledger(cad_id="", call=given.call)
    try:
        return apply(ledger, event, world)
    except UnknownCallTypeError as error:
        raise UnknownCallType(str(error), error.suggestions) from error
    except StepRefusedError as refusal:
        raise Conflict(refusal.message, code=refusal.code or "invalid", field=refusal.field) from refusal


def answer_again(situation: DispatchState, given: DecisionInputs) -> dict[str, Any]:
    """Today's answer to a stored decision. Empty if the step would now ask for no unit. Raises Refused."""
    if given.event is None:
        resolution = replace(situation, states=given.states).resolve(given.call, given.progress)
    elif answer := run_step(situation, given, given.event).answer:
        resolution = Resolution(situation.edition, answer)
    else:
        return {}
    return answer_json(resolution, given.coded_warnings)
