"""A rule, as a chief would say it."""

from collections.abc import Callable

from runcards.engine.conditions.names import Unless
from runcards.engine.document import Rule
from runcards.engine.document.rules import CONDITIONS, EFFECTS
from runcards.engine.effects.base import NamesEffect, UnitsEffect
from runcards.engine.names import listed


def rule_sentence(rule: Rule, assignment: Callable[[str], str] = str) -> str:
    """Return "Business Alarm at a site tagged hotel in Storm mode: use H". `assignment` words the notation."""
    return f"{rule_conditions(rule)}: {rule_effects(rule, assignment)}"


def rule_conditions(rule: Rule) -> str:
    """Return the part of the sentence before the colon."""
    clauses = {}
    for condition in CONDITIONS:
        if value := getattr(rule, condition.field):
            clauses[condition.field] = condition.phrase.format(condition.words(value))
    if clauses.pop("unless", None) and rule.exceptions():
        clauses["unless"] = Unless.phrase.format(exception_words(rule))
    if not rule.call_types:
        clauses.pop("only_response", None)
        subject = f"Any {rule.only_response} call" if rule.only_response else "Any call"
        return " ".join([subject, *clauses.values()])
    return " ".join(clauses.values())


def exception_words(rule: Rule) -> str:
    """Return what follows "unless" in the sentence: "with sprinklered, or on holidays"."""
    return ", or ".join(each.unless_phrase.format(each.words(value)) for each, value in rule.exceptions())


def rule_effects(rule: Rule, assignment: Callable[[str], str] = str) -> str:
    """Return the part of the sentence after the colon."""
    clauses: dict[str, str] = {}
    for effect in EFFECTS:
        if not (value := getattr(rule, effect.field)):
            continue
        if isinstance(effect, UnitsEffect):
            value = assignment(value)
        elif isinstance(effect, NamesEffect):
            value = listed(value)
        if not effect.refines:
            clauses[effect.field] = effect.phrase.format(value)
        elif effect.refines in clauses:
            clauses[effect.refines] += effect.phrase.format(value)
    return "; ".join(clauses.values()) or "show a note"
