"""Validating a rule, from the list of conditions and effects."""

from dataclasses import replace
from typing import Any

from runcards.engine.conditions.base import TimeCondition, UnreadableError
from runcards.engine.document import Rule
from runcards.engine.document.cards import MAX_ALARM
from runcards.engine.document.rules import EFFECTS, TIME_CONDITIONS
from runcards.engine.effects.base import Effect, NamesEffect, UnitsEffect
from runcards.engine.policy.validation.fields import FieldValidator
from runcards.engine.rules.index import DIMENSIONS


def rule(reader: FieldValidator, entry: Rule) -> Rule:
    """Return the rule with exact names and normalised text, and note its faults."""
    reader.turn_to("rules", entry, f"Rule {entry.number}")
    _check_combination(reader, entry)
    changes: dict[str, Any] = {}
    for condition in TIME_CONDITIONS:
        changes[condition.field] = _times(reader, condition, getattr(entry, condition.field).strip())
    for field in ("call_types", *DIMENSIONS):
        changes[field] = reader.names(field, getattr(entry, field))
    for effect in EFFECTS:
        changes[effect.field] = _effect(reader, effect, getattr(entry, effect.field))
    return replace(entry, alarms=tuple(sorted(set(entry.alarms))), **changes)


def _check_combination(reader: FieldValidator, entry: Rule) -> None:
    filled_in = [effect for effect in EFFECTS if _is_filled_in(getattr(entry, effect.field))]
    acting = {effect.field for effect in filled_in if not effect.refines}
    if not acting and not entry.note.strip():
        reader.fault("rule_without_effect", "It does nothing. Give it something to use, add, include or notify.")
    if entry.only_response and entry.response_type:
        reader.fault("unreadable_rule", "A rule cannot both depend on the response type and set it.")
    if not all(1 <= level <= MAX_ALARM for level in entry.alarms):
        reader.fault("unreadable_rule", f"Its alarms must be from 1 to {MAX_ALARM}.")
    if entry.start_at_alarm is not None and not 2 <= entry.start_at_alarm <= MAX_ALARM:
        reader.fault("unreadable_rule", f"The alarm to start at must be from 2 to {MAX_ALARM}.")
    if entry.start_at_alarm and entry.alarms:
        reader.fault("unreadable_rule", "A rule cannot both be for some alarms and say at which alarm to start.")
    for effect in filled_in:
        if effect.refines and effect.refines not in acting:
            reader.fault("unreadable_rule", effect.error_if_alone)


def _is_filled_in(value: Any) -> bool:
    return bool(value.strip() if isinstance(value, str) else value)


def _times(reader: FieldValidator, condition: TimeCondition, text: str) -> str:
    try:
        return condition.normalise(text) if text else ""
    except UnreadableError as error:
        reader.fault(f"unreadable_{condition.field}", str(error))
        return text


def _effect(reader: FieldValidator, effect: Effect, value: Any) -> Any:
    if isinstance(effect, UnitsEffect):
        return reader.assignment(value, bare_classes=effect.bare_classes)
    if not effect.kinds or not value:
        return value
    if isinstance(effect, NamesEffect):
        return tuple(reader.resource(spelling, effect.kinds, effect.kinds_noun) for spelling in value)
    return reader.resource(value, effect.kinds, effect.kinds_noun)
