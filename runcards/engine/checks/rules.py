"""Rules that tie, that never match, and that never win."""

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import use_of
from runcards.engine.checks.levels import Level, Levels
from runcards.engine.checks.messages import MAX_NAMED, call_words, first_few, rule_label, warning
from runcards.engine.checks.space import CallSpace
from runcards.engine.findings import Finding, Severity
from runcards.engine.names import listed
from runcards.engine.rules.index import CompiledRule

# A thousand rules that all tie would otherwise make half a million findings.
MAX_RIVALS = 5


@dataclass(frozen=True, slots=True)
class Contest:
    """Something that only one of the matching rules can decide."""

    noun: str
    # What a rule would decide, to compare. None if it has no say.
    result: Callable[[CompiledRule], Hashable]
    words: Callable[[CompiledRule], str]


CONTESTS = (
    Contest("assignment", use_of, lambda rule: f"uses {rule.use.label}" if rule.use else ""),
    Contest(
        "response type", lambda rule: rule.entry.response_type, lambda rule: f"responds {rule.entry.response_type}"
    ),
)


def ties(space: CallSpace, contest: Contest) -> Iterator[tuple[CompiledRule, CompiledRule, Facts]]:
    """Yield each earlier and later rule of one priority that disagree, with a call that no higher rule decides."""
    levels = Levels(space)
    entrants = space.where(contest.result)
    agreeing = space.grouped(lambda rule: [contest.result(rule)])
    by_priority = space.grouped(lambda rule: [rule.entry.priority])

    def rivals_of(rule: CompiledRule) -> Iterator[tuple[CompiledRule, CompiledRule, Facts]]:
        equals = by_priority[rule.entry.priority]
        higher = entrants & space.above(next(space.members(equals)))
        rivals = entrants & equals & space.above(rule) & ~agreeing[contest.result(rule)] & space.near(rule)
        for level in levels.of(rule) if rivals else ():
            if rivals & level.rules and level.find([rule], higher):
                for rival in space.members(rivals & level.rules):
                    if call := level.find([rival, rule], higher):
                        rivals ^= space.bit[rival]
                        yield rival, rule, call

    for rule in space.members(entrants):
        yield from islice(rivals_of(rule), MAX_RIVALS)


def conflicting_rules(space: CallSpace) -> Iterator[Finding]:
    """Yield an error for each pair of rules that tie and disagree."""
    reported = set()
    for contest in CONTESTS:
        for first, second, call in ties(space, contest):
            if (first, second) not in reported:
                reported.add((first, second))
                one, other = first.entry.number, second.entry.number
                message = (
                    f"Rules {one} and {other} both have priority {first.entry.priority} and both match "
                    f"{call_words(space.policy, call)}. Rule {one} {contest.words(first)}, but rule {other} "
                    f"{contest.words(second)}. Give one a higher priority, or narrow one."
                )
                yield Finding(Severity.ERROR, "conflicting_rules", message, "rules", second.entry.key)


def ineffective_rules(space: CallSpace, in_conflict: Collection[str] = ()) -> Iterator[Finding]:
    """Yield a warning for each rule that can never match or never win.

    `in_conflict` has the keys of rules that are already reported as ties, and so are not said never to win.
    """
    levels = Levels(space)
    entrants = {contest: space.where(contest.result) for contest in CONTESTS}
    for rule in space.policy.rules:
        entry = rule.entry
        if not _can_be_checked(space, rule):
            continue
        own = levels.of(rule)
        if not any(level.find([rule]) for level in own):
            message = f"{rule_label(rule)} can never match: {_why_not(space, rule)}."
            yield warning("rule_never_matches", message, "rules", entry.key)
            continue
        if missing := _missing_alarms(rule, own):
            message = f"{rule_label(rule)} is partly for nothing: {_lacks(rule, missing)}."
            yield warning("no_such_alarm", message, "rules", entry.key)
        if entry.key not in in_conflict:
            ahead = {contest: rules & space.above(rule) for contest, rules in entrants.items() if contest.result(rule)}
            lost = [
                f"{_winners(space, rule, rules, own)} the {contest.noun} first"
                for contest, rules in ahead.items()
                if not _wins(space, rule, rules, own)
            ]
            if lost:
                rest = " The rest of it still applies." if rule.always_acts or len(lost) < len(ahead) else ""
                message = f"{rule_label(rule)} can never win: wherever it matches, {listed(lost)}.{rest}"
                yield warning("rule_never_wins", message, "rules", entry.key)


def _wins(space: CallSpace, rule: CompiledRule, ahead: int, levels: Sequence[Level]) -> bool:
    """Return whether a rule that can match does so somewhere without any of those ahead of it."""
    if not any(level.rules & ahead & space.near(rule) for level in levels):
        return True
    return any(level.find([rule], ahead) for level in levels)


def _missing_alarms(rule: CompiledRule, levels: Sequence[Level]) -> list[int]:
    """Return the alarms that the rule lists, and that are not among these levels."""
    counts_all = not rule.entry.call_types
    found = {level.number + (level.arrival.alarms_before if counts_all and level.arrival else 0) for level in levels}
    return [number for number in rule.entry.alarms if number not in found]


def _lacks(rule: CompiledRule, alarms: Sequence[int]) -> str:
    response = f" as {rule.entry.only_response}" if rule.entry.only_response else ""
    calls = f"{first_few(rule.entry.call_types, 'or')} call" if rule.entry.call_types else "call"
    return f"no {calls} that it matches reaches alarm {listed(map(str, alarms), 'or')}{response}"


def _can_be_checked(space: CallSpace, rule: CompiledRule) -> bool:
    """Return False if the rule may have its use in a call type that has a fault, or if there are no call types."""
    names = rule.entry.call_types or space.policy.call_types
    return bool(names) and all(name in space.call_types for name in names)


def _why_not(space: CallSpace, rule: CompiledRule) -> str:
    if rule.entry.site_tags and space.sites.tags.isdisjoint(rule.entry.site_tags):
        return f"no site is tagged {listed(rule.entry.site_tags, 'or')}"
    if not all(any(test.masks) for test in rule.time_tests):
        return "there is no time at which all its conditions hold"
    if not space.could_match(rule):
        return "every call that meets its conditions is one of its exceptions"
    if rule.entry.alarms:
        return _lacks(rule, rule.entry.alarms)
    return f"the response to such a call is never {rule.entry.only_response}"


def _winners(space: CallSpace, rule: CompiledRule, ahead: int, levels: Sequence[Level]) -> str:
    """Return the rules that outrank this one where it matches, as "rule 3 or 7 decides"."""
    deciding = (
        other.entry.key
        for other in space.members(ahead & space.near(rule))
        if any(
            level.find([rule, other], ahead & space.above(other)) for level in levels if level.rules & space.bit[other]
        )
    )
    numbers = list(islice(deciding, MAX_NAMED + 1))
    if len(numbers) > MAX_NAMED:
        numbers[-1] = "another"
    return f"rule {listed(numbers, 'or')} decides"
