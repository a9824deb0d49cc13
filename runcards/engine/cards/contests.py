"""Which of several matching rules decides a call's assignment or response type."""

from collections.abc import Callable, Hashable, Sequence

from runcards.engine.cards.card import TraceStep
from runcards.engine.cards.levels import next_class
from runcards.engine.requirements import tally
from runcards.engine.rules.index import CompiledRule
from runcards.engine.warnings import CodedWarning, WarningCode


def winner(
    rules: Sequence[CompiledRule], result: Callable[[CompiledRule], Hashable], warnings: list[str]
) -> CompiledRule | None:
    """Return the first of these rules, and add a warning if another ties and disagrees. Only a draft can tie."""
    for rival in rules[1:]:
        if rival.entry.priority == rules[0].entry.priority and result(rival) != result(rules[0]):
            first, second = rules[0].entry.number, rival.entry.number
            text = f"Rules {first} and {second} tie and disagree. Rule {first} was used."
            warnings.append(CodedWarning(WarningCode.RULES_TIE, text))
    return rules[0] if rules else None


def trace_of(rule: CompiledRule, assignment_rule: CompiledRule | None, response_rule: CompiledRule | None) -> TraceStep:
    """Return a matching rule's line of the trace, which names any rule that outranks it."""
    entry = rule.entry
    contests = (("assignment", rule.use, assignment_rule), ("response type", entry.response_type, response_rule))
    lost = [
        f"Its {what} gives way to rule {other.entry.number}"
        for what, value, other in contests
        if value and other and other is not rule
    ]
    applied = not lost or rule.always_acts or rule in (assignment_rule, response_rule)
    return TraceStep(". ".join([rule.sentence, *lost]), entry.number, applied)


def use_of(rule: CompiledRule) -> Hashable:
    """Return a value that is equal for two rules whose assignments give the same card at every alarm, or None."""
    if rule.use is None:
        return None
    return (frozenset(tally(rule.use.requirements).items()), next_class(rule.use))


def response_of(rule: CompiledRule) -> Hashable:
    return rule.entry.response_type
