"""CAD corrects the call. The card follows the new facts, and all that command has decided stands."""

from dataclasses import replace
from typing import Any

from runcards.engine.addresses import is_same_address
from runcards.engine.calls import Facts
from runcards.engine.cards.facts import UnknownCallTypeError, alias_of
from runcards.engine.ledger import events
from runcards.engine.ledger.alarms import alarm_asked_for, ended_off_card, lower_to, raise_to, with_upgrade_notices
from runcards.engine.ledger.card import fill_card, whole_card
from runcards.engine.ledger.choosing import choose_units
from runcards.engine.ledger.closer import closer_units
from runcards.engine.ledger.state import Ledger
from runcards.engine.ledger.step import StepResult
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.names import listed, name_key
from runcards.engine.warnings import WarningCode

CORRECTABLE_FIELDS = ("call_type", "address", "point", "zones", "conditions", "occupancy", "alarm")


def correct(working: WorkingLedger, event: events.Correct) -> StepResult:
    """Apply a correction, and send what the new card needs. If the call has moved, suggest closer units."""
    before = working.ledger
    old_facts = _facts_if_any(working)
    _correct_facts(working, event)
    facts = working.facts()
    is_raised = _correct_alarm(working, event)
    lowest = working.escalation(facts).lowest_alarm
    if lowest > working.ledger.started_at:
        is_raised |= raise_to(working, lowest)
    if _meaning(facts) == _meaning(old_facts) and working.ledger.strikes == before.strikes:
        # Not even a new revision or a mode that has ended makes another spelling send units.
        card = working.escalation(facts).card()
        nothing = choose_units(working, facts, replace(card, requirements=()), offered=working.inputs.offered)
        _correct_priority(working, event)
        return working.result(
            _changes_sentence(before, working), replace(whole_card(working, nothing, card), closer=())
        )
    working.change(call=replace(working.ledger.call, modes=working.inputs.modes))
    met = fill_card(working, offered=working.inputs.offered, reopen=ended_off_card(working) if is_raised else ())
    _correct_priority(working, event)
    what = _changes_sentence(before, working)
    is_upgrade = is_raised or not old_facts or old_facts.call_type != facts.call_type
    answer = with_upgrade_notices(working, met, what) if is_upgrade else met.answer
    has_moved = old_facts is not None and (old_facts.point, old_facts.zones) != (facts.point, facts.zones)
    swaps = closer_units(working, [responder.unit for responder in before.responders]) if has_moved else ()
    for swap in swaps:
        sooner = f"about {swap.saves_seconds} seconds sooner than" if swap.saves_seconds else "ahead in order of"
        text = f"{swap.unit} is free, and is now {sooner} {swap.replaces}. To swap them, record a self-assignment."
        working.warn(WarningCode.CLOSER_UNIT, text)
    return working.result(what, replace(answer, closer=swaps))


def _facts_if_any(working: WorkingLedger) -> Facts | None:
    """Return the call's facts, or None if the revision now in force has dropped its call type."""
    try:
        return working.facts()
    except UnknownCallTypeError:
        return None


def _meaning(facts: Facts | None) -> object:
    """Return a value that is equal for facts that differ only in their warnings or the order of their conditions."""
    if facts is None:
        return None
    return replace(facts, warnings=(), conditions=()), set(facts.conditions)


def _correct_facts(working: WorkingLedger, event: events.Correct) -> None:
    """Put the corrected facts into the ledger's call, and drop those that described an address that it has left."""
    policy = working.policy
    call = working.ledger.call
    label_zones = working.ledger.label_zones
    is_elsewhere = bool(
        call.address
        and event.address is not None
        and not is_same_address(call.address, event.address, policy.settings.city)
    )
    if is_elsewhere:
        # What was said of the old place would be wrong for the new one. A label that still stands says it again.
        call = replace(call, point=None, zones=(), occupancy="")
        if label_zones != alias_of(policy, call.call_type).zones:
            label_zones = ()
    if _names_another_area(working, event):
        label_zones = ()
    corrected = {name: getattr(event, name) for name in CORRECTABLE_FIELDS if name != "alarm"}
    call = replace(call, **{name: value for name, value in corrected.items() if value is not None})
    if event.call_type is not None and name_key(event.call_type) != name_key(working.ledger.call.call_type):
        implied = alias_of(policy, event.call_type).zones
        label_zones = implied or (() if is_elsewhere else label_zones)
        if implied and event.zones is None:
            call = replace(call, zones=_in_other_layers(working, call.zones, implied))
    working.change(call=call, label_zones=label_zones)


def _names_another_area(working: WorkingLedger, event: events.Correct) -> bool:
    """Return whether the correction names new zones, or a position in a zone that excludes the label's."""
    find = working.policy.glossaries["zones"].find
    label_zones = working.ledger.label_zones
    if set(filter(None, map(find, event.zones or ()))) - set(map(find, (*working.ledger.call.zones, *label_zones))):
        return True
    around = [name for name in working.policy.zones.holding(event.point) if name not in label_zones]
    return _in_other_layers(working, label_zones, tuple(around)) != label_zones


def _in_other_layers(working: WorkingLedger, spellings: tuple[str, ...], others: tuple[str, ...]) -> tuple[str, ...]:
    """Return those of these zones that share no layer with the others."""

    def layer(spelling: str) -> str | None:
        name = working.policy.glossaries["zones"].find(spelling)
        return working.policy.zones.by_name[name].layer if name else None

    taken = set(filter(None, map(layer, others)))
    return tuple(spelling for spelling in spellings if layer(spelling) not in taken)


def _correct_alarm(working: WorkingLedger, event: events.Correct) -> bool:
    """Raise the alarm level, or lower it if an officer says so. Return whether a greater alarm was struck."""
    alarm = working.ledger.call.alarm
    asked = alarm if event.alarm is None else alarm_asked_for(working, event.alarm, event.alarm_name)
    if asked == alarm:
        return False
    if asked > alarm:
        return raise_to(working, asked)
    if event.by_officer:
        lower_to(working, asked)
    else:
        text = f"Alarm {alarm} stands, since only an officer lowers an alarm. To take it back, use alarms/cancel/."
        working.warn(WarningCode.ALARM_STANDS, text)
    return False


def _correct_priority(working: WorkingLedger, event: events.Correct) -> None:
    if event.priority is not None:
        working.change(priority=event.priority, summary=replace(working.ledger.summary, priority=event.priority))


def _changes_sentence(before: Ledger, working: WorkingLedger) -> str:
    was, now = before.call, working.ledger.call
    changes = [
        _change_words(name, getattr(now, name))
        for name in CORRECTABLE_FIELDS
        if getattr(now, name) != getattr(was, name)
    ]
    if working.ledger.priority not in (None, before.priority):
        changes.append(f"the priority to {working.ledger.priority}")
    return f"Changed {listed(changes) or 'nothing'}"


def _change_words(name: str, value: Any) -> str:
    if name == "point":
        return f"the position to {value[0]}, {value[1]}" if value else "the position to none"
    text = listed(value) if isinstance(value, tuple) else str(value)
    return f"the {name.replace('_', ' ')} to {text if name_key(text) else 'none'}"
