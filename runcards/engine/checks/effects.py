"""Effects of rules that come to nothing, or to more than was meant. Each is found by taking it away."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card
from runcards.engine.checks.levels import arrivals
from runcards.engine.checks.messages import call_words, rule_label, warning
from runcards.engine.checks.samples import Sample, Samples
from runcards.engine.document import AlarmAction
from runcards.engine.effects.units import Add, Include, Remove, ReplacedBy
from runcards.engine.findings import Finding
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, at_scene, omitted, remove, tally
from runcards.engine.resources import Kind
from runcards.engine.rules.index import CompiledRule, RuleIndex


class IndexWithout(RuleIndex):
    """A policy's rules, as if one of them did not have one effect."""

    def __init__(self, index: RuleIndex, rule: CompiledRule, field: str) -> None:
        self._index = index
        self._stand_in = {rule: rule.without(field)}

    def matching(self, call_type: str, facts: Facts) -> list[CompiledRule]:
        return [self._stand_in.get(rule, rule) for rule in self._index.matching(call_type, facts)]


def swallowed_additions(samples: Samples) -> Iterator[Finding]:
    """Yield a warning for each rule whose added units an upgrade counts among its own."""
    policy = samples.space.policy
    for rule, variations in _samples_by_rule(samples, Add.field).items():
        without = _without(policy, rule, Add.field)
        upgraded = (each for each in variations if any(step.action == AlarmAction.UPGRADE for step in each.steps))
        messages = (_swallowed(policy, rule, each, samples.sample(each.call, without)) for each in upgraded)
        if message := next(filter(None, messages), ""):
            yield warning("upgrade_swallows", message, "rules", rule.entry.key)


def _swallowed(policy: Policy, rule: CompiledRule, sample: Sample, without: Sample) -> str:
    """Return the message for the first upgrade after which the rule is worth fewer units, or ""."""
    pairs = list(zip(sample.cards, without.cards, strict=False))
    for index in range(1, len(pairs)):
        if sample.steps[index].action == AlarmAction.UPGRADE and _gain(*pairs[index]) < _gain(*pairs[index - 1]):
            before, after = (_beyond(policy, *pair) for pair in pairs[index - 1 : index + 1])
            lost = _units(policy, omitted(before, after, policy.catalog) or before)
            if lost:
                words = in_words(lost, policy.catalog)
                return (
                    f"Rule {rule.entry.number} adds {words} to {call_words(policy, sample.call)}, "
                    f"but the upgrade to {sample.assignments[index].label} counts that among its own, so alarm "
                    f"{index + 1} is no larger for it. To keep it on top, add it at alarm {index + 1} too."
                )
    return ""


def faulty_removals(samples: Samples) -> Iterator[Finding]:
    """Yield a warning for each `remove` that finds nothing, empties a card, or also thins an upgrade."""
    policy = samples.space.policy
    for rule, variations in _samples_by_rule(samples, Remove.field).items():
        without = _without(policy, rule, Remove.field)
        pairs = [(sample, samples.sample(sample.call, without)) for sample in variations]
        if not any(_differ(*pair) for pair in pairs):
            if samples.is_complete(rule) and not _removes_after_a_change_of_type(samples, variations, without):
                words, plainest = rule.assignments[Remove.field].label, variations[0]
                card = in_words(plainest.first.requirements, policy.catalog)
                message = (
                    f"{rule_label(rule)} removes {words}, but no card that it matches has that. "
                    f"{call_words(policy, plainest.call)} gets {card} either way."
                )
                yield warning("nothing_to_remove", message, "rules", rule.entry.key)
            continue
        for code, describe in (("removal_empties_card", _emptied), ("removal_thins_upgrade", _thinned)):
            if message := next(filter(None, (describe(policy, rule, *pair) for pair in pairs)), ""):
                yield warning(code, message, "rules", rule.entry.key)


def _removes_after_a_change_of_type(samples: Samples, variations: Sequence[Sample], without: Policy) -> bool:
    """Return whether the removal changes the card of a call that began as another type."""
    earlier = [arrival for arrival in arrivals(without) if arrival.alarms_before]
    calls = (
        replace(sample.call, call_type=arrival.origin)
        for sample in variations
        for arrival in earlier
        if arrival.call_type == sample.call.call_type
    )
    return any(_differ(samples.sample(call), samples.sample(call, without)) for call in calls)


def _emptied(policy: Policy, rule: CompiledRule, sample: Sample, without: Sample) -> str:
    is_meant = any(place.is_everything for place in rule.units(Remove.field))
    if is_meant or _required(sample.first) or not _required(without.first):
        return ""
    return (
        f"Rule {rule.entry.number} removes all that {call_words(policy, sample.call)} would get "
        f"({in_words(_required(without.first), policy.catalog)}), so no unit is sent. "
        "If that is meant, use “no response” or “dispatcher's choice”."
    )


def _thinned(policy: Policy, rule: CompiledRule, sample: Sample, without: Sample) -> str:
    for index, (step, assignment) in enumerate(zip(sample.steps, sample.assignments, strict=True)):
        if step.action != AlarmAction.UPGRADE or rule.entry.alarms:
            continue
        is_asked_for = tally(remove(assignment.places, rule.units(Remove.field), policy.catalog)) != tally(
            assignment.places
        )
        if is_asked_for and (lost := _beyond(policy, without.cards[index], sample.cards[index])):
            return (
                f"Rule {rule.entry.number} also takes {in_words(lost, policy.catalog)} from the upgrade of "
                f"{call_words(policy, sample.call)} to {assignment.label}. List the alarms that it is for."
            )
    return ""


def ignored_replacements(policy: Policy) -> Iterator[Finding]:
    """Yield a warning for each rule that says what replaces an included type, since only a named unit is replaced."""
    for rule in policy.rules:
        if rule.include and rule.units(ReplacedBy.field) and not _can_be_replaced(policy, rule.units(Include.field)):
            message = (
                f"{rule_label(rule)} includes {rule.include.label}, which names no unit, so “replaced by” is ignored. "
                f"Include “{rule.entry.include} else {rule.entry.replaced_by}” instead."
            )
            yield warning("replacement_ignored", message, "rules", rule.entry.key)


def _can_be_replaced(policy: Policy, included: Requirements) -> bool:
    kinds = (Kind.TYPE, Kind.GROUP)
    return any(
        place.is_everything
        or place.qualifiers.limit_the_units
        or not any(policy.catalog[code].kind in kinds for code in place.options)
        for place in included
        if not (place.choices or place.is_cover)
    )


def _samples_by_rule(samples: Samples, field: str) -> dict[CompiledRule, list[Sample]]:
    """Return the samples in which each rule with this effect is applied, plainest first."""
    found: dict[CompiledRule, list[Sample]] = defaultdict(list)
    for sample in samples.every_mix():
        for rule in sample.rules:
            if rule.units(field):
                found[rule].append(sample)
    return found


def _without(policy: Policy, rule: CompiledRule, field: str) -> Policy:
    other = copy(policy)
    other.rule_index = IndexWithout(policy.rule_index, rule, field)
    return other


def _differ(sample: Sample, other: Sample) -> bool:
    return [tally(card.requirements) for card in sample.cards] != [tally(card.requirements) for card in other.cards]


def _required(card: Card) -> Requirements:
    return tuple(place for place in at_scene(card.requirements) if not place.optional)


def _gain(card: Card, other: Card) -> int:
    return sum(place.count for place in card.requirements) - sum(place.count for place in other.requirements)


def _beyond(policy: Policy, card: Card, other: Card) -> Requirements:
    return omitted(card.requirements, other.requirements, policy.catalog)


def _units(policy: Policy, places: Requirements) -> Requirements:
    """Return the places without equipment, which rides on a unit that is there."""
    return tuple(place for place in places if not policy.catalog.are_all(Kind.EQUIPMENT, place.options))
