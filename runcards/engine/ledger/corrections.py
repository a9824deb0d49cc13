"""CAD corrects the call. The card follows the new facts, and all that command has decided stands."""

from dataclasses import replace
from typing import Any

from runcards.engine.addresses import is_same_address
from runcards.engine.calls import Facts
from runcards.engine.cards.facts import UnknownCallTypeError, alias_of
from runcards.engine.ledger import events
from runcards.engine.ledger.alarms import lower_to, raise_to, spare_and_over, tell_of_upgrade
from runcards.engine.ledger.card import meet_card, whole_card
from runcards.engine.ledger.closer import closer_units
from runcards.engine.ledger.sending import choose
from runcards.engine.ledger.state import Ledger
from runcards.engine.ledger.step import StepResult
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.names import listed, name_key
from runcards.engine.warnings import WarningCode

DESCRIBED = ("call_type", "address", "point", "zones", "conditions", "occupancy", "alarm")


def correct(draft: WorkingLedger, event: events.Correct) -> StepResult:
    before, known = draft.ledger, _facts_if_any(draft)
    _take_facts(draft, event)
    facts = draft.facts()
    is_raised = _take_alarm(draft, event)
    if _meaning(facts) == _meaning(known) and draft.ledger.strikes == before.strikes:
        # Not even a new revision or a mode that has ended makes another spelling send units.
        card = draft.escalation(facts).card()
        nothing = choose(draft, facts, replace(card, requirements=()), offered=draft.world.offered)
        _take_priority(draft, event)
        return draft.result(_described(before, draft), replace(whole_card(draft, nothing, card), closer=()))
    draft.change(call=replace(draft.ledger.call, modes=draft.world.modes))
    met = meet_card(draft, offered=draft.world.offered, reopen=spare_and_over(draft) if is_raised else ())
    _take_priority(draft, event)
    what = _described(before, draft)
    is_upgrade = is_raised or not known or known.call_type != facts.call_type
    answer = tell_of_upgrade(draft, met, what) if is_upgrade else met.answer
    has_moved = known and (known.point, known.zones) != (facts.point, facts.zones)
    swaps = closer_units(draft, [each.unit for each in before.responders]) if has_moved else ()
    for swap in swaps:
        sooner = f"about {swap.saves_seconds} seconds sooner than" if swap.saves_seconds else "ahead in order of"
        text = f"{swap.unit} is free, and is now {sooner} {swap.replaces}. To swap them, record a self-assignment."
        draft.warn(WarningCode.CLOSER_UNIT, text)
    return draft.result(what, replace(answer, closer=swaps))


def _facts_if_any(draft: WorkingLedger) -> Facts | None:
    """None if the revision now in force has dropped the call's type."""
    try:
        return draft.facts()
    except UnknownCallTypeError:
        return None


def _meaning(facts: Facts | None) -> object:
    return facts and (replace(facts, warnings=(), conditions=()), set(facts.conditions))


def _take_facts(draft: WorkingLedger, event: events.Correct) -> None:
    policy, call, label_zones = draft.policy, draft.ledger.call, draft.ledger.label_zones
    is_elsewhere = bool(
        call.address
        and event.address is not None
        and not is_same_address(call.address, event.address, policy.settings.city)
    )
    if is_elsewhere:
        # What was said of the old place would be wrong for the new one. A label that still stands says it again.
        call = replace(call, point=None, zones=(), occupancy="")
        label_zones = () if label_zones != alias_of(policy, call.call_type).zones else label_zones
    if _names_another_place(draft, event):
        label_zones = ()
    given = {name: getattr(event, name) for name in DESCRIBED if name != "alarm"}
    call = replace(call, **{name: value for name, value in given.items() if value is not None})
    if event.call_type is not None and name_key(event.call_type) != name_key(draft.ledger.call.call_type):
        implied = alias_of(policy, event.call_type).zones
        label_zones = implied or (() if is_elsewhere else label_zones)
        if implied and event.zones is None:
            call = replace(call, zones=_in_other_layers(draft, call.zones, implied))
    draft.change(call=call, label_zones=label_zones)


def _names_another_place(draft: WorkingLedger, event: events.Correct) -> bool:
    """Whether it names new zones, or a position in a zone that excludes the label's."""
    find, label_zones = draft.policy.glossaries["zones"].find, draft.ledger.label_zones
    if set(filter(None, map(find, event.zones or ()))) - set(map(find, (*draft.ledger.call.zones, *label_zones))):
        return True
    around = [name for name in draft.policy.zones.holding(event.point) if name not in label_zones]
    return _in_other_layers(draft, label_zones, tuple(around)) != label_zones


def _in_other_layers(draft: WorkingLedger, spellings: tuple[str, ...], others: tuple[str, ...]) -> tuple[str, ...]:
    """Those of these zones that share no layer with the others."""

    def layer(spelling: str) -> str | None:
        name = draft.policy.glossaries["zones"].find(spelling)
        return draft.policy.zones.by_name[name].layer if name else None

    taken = set(filter(None, map(layer, others)))
    return tuple(spelling for spelling in spellings if layer(spelling) not in taken)


def _take_alarm(draft: WorkingLedger, event: events.Correct) -> bool:
    """Returns whether a greater alarm was struck."""
    alarm = draft.ledger.call.alarm
    if event.alarm is None or event.alarm == alarm:
        return False
    if event.alarm > alarm:
        return raise_to(draft, event.alarm)
    if event.by_officer:
        lower_to(draft, event.alarm)
    else:
        text = f"Alarm {alarm} stands, since only an officer lowers an alarm. To take it back, use alarms/cancel/."
        draft.warn(WarningCode.ALARM_STANDS, text)
    return False


def _take_priority(draft: WorkingLedger, event: events.Correct) -> None:
    if event.priority is not None:
        draft.change(priority=event.priority, summary=replace(draft.ledger.summary, priority=event.priority))


def _described(before: Ledger, draft: WorkingLedger) -> str:
    was, now = before.call, draft.ledger.call
    changes = [_words(name, getattr(now, name)) for name in DESCRIBED if getattr(now, name) != getattr(was, name)]
    if draft.ledger.priority not in (None, before.priority):
        changes.append(f"the priority to {draft.ledger.priority}")
    return f"Changed {listed(changes) or 'nothing'}"


def _words(name: str, value: Any) -> str:
    if name == "point":
        return f"the position to {value[0]}, {value[1]}" if value else "the position to none"
    text = listed(value) if isinstance(value, tuple) else str(value)
    return f"the {name.replace('_', ' ')} to {text if name_key(text) else 'none'}"
