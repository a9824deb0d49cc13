"""A rule, as a chief would say it."""

from collections.abc import Callable

from runcards.engine.document import Rule
from runcards.engine.names import listed


def rule_sentence(rule: Rule, assignment: Callable[[str], str] = str) -> str:
    """ "Business Alarm at a site tagged hotel in Storm mode: use H". `assignment` words the notation."""
    return f"{rule_conditions(rule)}: {rule_effects(rule, assignment)}"


def rule_conditions(rule: Rule) -> str:
    response = f"{rule.only_response} " if rule.only_response else ""
    calls = listed(rule.call_types, "or") if rule.call_types else f"Any {response}call"
    clauses = (
        ("in {}", rule.zones),
        ("at a site tagged {}", rule.site_tags),
        ("in occupancy {}", rule.occupancies),
        ("with {}", rule.conditions),
        ("in {} mode", rule.modes),
        ("during {}", (rule.hours,) if rule.hours else ()),
        ("when the response is {}", (rule.only_response,) if rule.only_response and rule.call_types else ()),
    )
    return " ".join([calls, *(clause.format(listed(names, "or")) for clause, names in clauses if names)])


def rule_effects(rule: Rule, assignment: Callable[[str], str] = str) -> str:
    places = f" in the {rule.in_place_of} places" if rule.in_place_of else ""
    places += f", or else {assignment(rule.replaced_by)}" if rule.replaced_by else ""
    effects = (
        rule.use and f"use {assignment(rule.use)}",
        rule.add and f"add {assignment(rule.add)}",
        rule.include and f"include {assignment(rule.include)}{places}",
        rule.response_type and f"respond {rule.response_type}",
        rule.automatic_aid and f"take automatic aid from {listed(rule.automatic_aid)}",
        rule.notify and f"notify {listed(rule.notify)}",
    )
    return "; ".join(str(effect) for effect in effects if effect) or "show a note"
