"""What the checks' messages share."""

from collections.abc import Iterable
from typing import NamedTuple

from runcards.engine.calls import Facts
from runcards.engine.document.rules import CLOCKS, NAME_CONDITIONS
from runcards.engine.findings import Finding, Severity
from runcards.engine.names import listed
from runcards.engine.policy import Policy
from runcards.engine.rules.index import CompiledRule
from runcards.engine.rules.sentences import rule_conditions

MAX_NAMED = 4


class Mention(NamedTuple):
    """An entry that a finding is about: what the message calls it, and where it is in the document."""

    label: str
    section: str
    key: str


def warning(code: str, message: str, section: str, key: str = "") -> Finding:
    return Finding(Severity.WARNING, code, message, section, key)


def first_few(names: Iterable[str], conjunction: str = "and") -> str:
    """Return the distinct names as a list, cut short if it is long: "A, B, C, D and 12 more"."""
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - MAX_NAMED
    return listed([*distinct[:MAX_NAMED], f"{more} more"] if more > 1 else distinct, conjunction)


def call_words(policy: Policy, call: Facts) -> str:
    """Return "Business Alarm at a site tagged school on Monday at 07:00". A time is given only where it matters."""
    clauses = [call.call_type]
    for condition in NAME_CONDITIONS:
        if names := getattr(call, condition.field):
            clauses.append(condition.phrase.format(listed(names)))
    rules = policy.rule_index.matching(call.call_type, call)
    for clock in CLOCKS:
        value = call.time_on(clock)
        switch = clock.switch
        is_on = switch is not None and call.time_on(switch) == 1
        tests = [test for rule in rules if (test := rule.time_test(clock))]
        if value > 0 or any(not test.switch or test.when(is_on).opposite().mask for test in tests):
            clauses.append(clock.value_words(value))
        if switch and (is_on or any(test.switch for test in tests)):
            clauses.append(switch.value_words(is_on))
    if call.alarm > 1:
        clauses.append(f"at alarm {call.alarm}")
    return " ".join(clauses)


def rule_label(rule: CompiledRule) -> str:
    """Return "Rule 3 (Fire in North)"."""
    return f"Rule {rule.entry.number} ({rule_conditions(rule.entry)})"
