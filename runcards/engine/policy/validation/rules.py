"""Validating a rule, from the list of conditions and effects."""

import re
from dataclasses import replace
from typing import Any

from runcards.engine.conditions.base import Condition, TimeCondition, UnreadableError
from runcards.engine.conditions.dates import PUBLIC_HOLIDAY
from runcards.engine.document import ResponseType, Rule, Settings
from runcards.engine.document.cards import MAX_ALARM
from runcards.engine.document.rules import CONDITIONS, EFFECTS, exception_fault
from runcards.engine.effects.base import Effect, NamesEffect, UnitsEffect
from runcards.engine.effects.units import ReplacedBy
from runcards.engine.policy.validation.fields import FieldValidator

NO_SETTINGS = Settings()


def rule(reader: FieldValidator, entry: Rule, settings: Settings = NO_SETTINGS) -> Rule:
    """Return the rule with exact names and normalised text, and note its faults."""
    reader.turn_to("rules", entry, f"Rule {entry.number}")
    entry = _with_exceptions_checked(reader, entry)
    _check_combination(reader, entry)
    changes = {each.field: _condition(reader, each, getattr(entry, each.field), settings) for each in CONDITIONS}
    exceptions = {each.field: _condition(reader, each, value, settings) for each, value in entry.exceptions()}
    changes["unless"] = {field: value for field, value in exceptions.items() if value}
    changes["alarms"] = tuple(sorted(set(entry.alarms)))
    for effect in EFFECTS:
        changes[effect.field] = _effect(reader, effect, getattr(entry, effect.field))
    return replace(entry, **changes)


def _with_exceptions_checked(reader: FieldValidator, entry: Rule) -> Rule:
    """Return the rule without any faulty exception. One on the response type becomes a condition on the other type."""
    unless = dict(entry.unless)
    for field, value in entry.unless.items():
        if fault := exception_fault(field, value):
            reader.fault("unreadable_rule", f"Unless › {field}: {fault}")
            del unless[field]
    excepted = unless.pop("only_response", None)
    if not excepted:
        return replace(entry, unless=unless)
    if excepted == entry.only_response:
        reader.fault("unreadable_rule", f"It cannot apply both only if and unless the response is {excepted}.")
    [other] = (response for response in ResponseType if response != excepted)
    return replace(entry, unless=unless, only_response=other)


def _condition(reader: FieldValidator, condition: Condition, value: Any, settings: Settings) -> Any:
    if isinstance(condition, TimeCondition):
        return _times(reader, condition, value.strip(), settings)
    return reader.names(condition.section, value) if condition.section else value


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


def _times(reader: FieldValidator, condition: TimeCondition, text: str, settings: Settings) -> str:
    if not text:
        return ""
    try:
        text = condition.normalise(text)
    except UnreadableError as error:
        reader.fault(f"unreadable_{condition.field}", str(error))
        return text
    if condition.test(text).switch is PUBLIC_HOLIDAY and not re.search(r"\w", settings.holidays):
        message = "It names holidays, but the dispatch settings do not say which. Give them there, like “US, Dec 24”."
        reader.fault("no_holidays", message)
    return text


def _effect(reader: FieldValidator, effect: Effect, value: Any) -> Any:
    if isinstance(effect, ReplacedBy):
        return reader.plain_assignment(value, "Replaced by")
    if isinstance(effect, UnitsEffect):
        return reader.assignment(value, bare_classes=effect.bare_classes)
    if not effect.kinds or not value:
        return value
    if isinstance(effect, NamesEffect):
        return tuple(reader.resource(spelling, effect.kinds, effect.kinds_noun) for spelling in value)
    return reader.resource(value, effect.kinds, effect.kinds_noun)
