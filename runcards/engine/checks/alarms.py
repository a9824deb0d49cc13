"""Greater alarms that leave something out, bring nothing, call the wrong neighbours or share a name."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from runcards.engine.cards.levels import levels_ahead, next_class
from runcards.engine.cards.lookup import Card
from runcards.engine.checks.messages import Mention, call_words, first_few, warning
from runcards.engine.checks.samples import Sample, Samples
from runcards.engine.checks.space import is_for_first_alarm
from runcards.engine.document import AlarmAction
from runcards.engine.document.alarm_names import alarm_key, alarm_title, names_of
from runcards.engine.document.cards import MAX_ALARM
from runcards.engine.findings import Finding
from runcards.engine.fleet import Unit
from runcards.engine.names import listed
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, at_scene, omitted, tally, total
from runcards.engine.resources import Kind, Requirement
from runcards.engine.rules.index import CompiledRule


def omissions(policy: Policy, samples: Samples) -> Iterator[Finding]:
    """Yield one warning for each thing that an upgrade leaves out, however many call types make that upgrade."""
    catalog = policy.catalog

    def is_equipment(requirement: Requirement) -> bool:
        return all(code in catalog and catalog[code].kind is Kind.EQUIPMENT for code in requirement.options)

    @cache
    def dropped(before: Requirements, after: Requirements) -> Requirements:
        if any(requirement.is_everything for requirement in after):
            return ()
        # Equipment rides on a unit that is already there.
        return tuple(
            requirement for requirement in omitted(at_scene(before), after, catalog) if not is_equipment(requirement)
        )

    # By what is upgraded to and what it leaves out: the label upgraded from, and the entry that says to.
    upgrades: dict[tuple[str, Requirements], list[Mention]] = defaultdict(list)
    for sample in samples.every_mix():
        if not any(step.action == AlarmAction.UPGRADE for step in sample.steps):
            continue
        before, label = sample.assignments[0].requirements, sample.assignments[0].label
        for alarm, (step, assignment) in enumerate(zip(sample.steps[1:], sample.assignments[1:], strict=True), 2):
            if step.action == AlarmAction.ADD:
                before = total([*before, *assignment.requirements])
                label = f"alarm {alarm}"
            # One that asks for nothing is left to `empty_alarms`.
            elif assignment.requirements:
                if missing := dropped(before, assignment.requirements):
                    source = ("rules", step.used.entry.key) if step.used else (step.section, step.key)
                    upgrades[assignment.label, missing].append(Mention(label, *source))
                before, label = assignment.requirements, assignment.label
    for (new, missing), mentions in upgrades.items():
        old = first_few((mention.label for mention in mentions), "or")
        call_types = [mention.key for mention in mentions if mention.section == "call_types"]
        opening = f"{first_few(call_types)}: the" if call_types else "The"
        message = (
            f"{opening} upgrade from {old} to {new} leaves out {in_words(missing, catalog)}. "
            "An upgrade releases nothing, so the call keeps what it had."
        )
        yield warning("alarm_omits", message, mentions[0].section, mentions[0].key)


def empty_alarms(policy: Policy, samples: Samples) -> Iterator[Finding]:
    """Yield a warning for each call type or class with an alarm that does nothing, and one for all that say NONE.

    A level that does nothing of itself, and that a rule fills for some calls, is taken to be there for that rule.
    """
    findings: dict[tuple[str, str], Finding] = {}
    openly: list[Mention] = []
    for variations in samples.mixes.values():
        idle = [(sample, index) for sample in variations for index in _idle_steps(sample)]
        left_to_rules = {
            index
            for index in (_idle_steps(variations[0]) if idle else ())
            if any(_is_filled_by_a_rule(sample, index) for sample in variations)
        }
        for sample, index in idle:
            step, assignment = sample.steps[index], sample.assignments[index]
            if index in left_to_rules and not step.used:
                continue
            source = ("rules", step.used.entry.key) if step.used else (step.section, step.key)
            if not assignment.requirements:
                openly.append(Mention(call_words(policy, replace(sample.call, alarm=index + 1)), *source))
            elif (step.section, step.key) not in findings:
                message = (
                    f"{call_words(policy, sample.call)}: alarm {index + 1} ({assignment.label}) "
                    f"adds nothing to alarm {index}, so asking for it sends no one."
                )
                findings[step.section, step.key] = warning("alarm_adds_nothing", message, *source)
    yield from findings.values()
    if openly:
        # The plainest call of each entry.
        calls = {(each.section, each.key): each.label for each in reversed(openly)}
        examples = first_few(calls[each.section, each.key] for each in openly)
        message = f"Some alarms are written as NONE, so asking for them sends no one: {examples}."
        yield warning("alarm_left_empty", message, openly[0].section, openly[0].key)


def _idle_steps(sample: Sample) -> list[int]:
    """Return the index of each alarm that can be asked for, and that changes nothing."""
    return [index for index in range(sample.start, len(sample.cards)) if _is_idle(sample, index)]


def _is_idle(sample: Sample, index: int) -> bool:
    before, after = sample.cards[index - 1 : index + 1]
    return not sample.steps[index].notifies and _effect(before) == _effect(after)


def _effect(card: Card) -> tuple[object, ...]:
    return tally(card.requirements), card.automatic_aid, {notice.who for notice in card.notify}


def _is_filled_by_a_rule(sample: Sample, index: int) -> bool:
    return index < len(sample.steps) and bool(sample.steps[index].rules) and not _is_idle(sample, index)


def unreachable_starts(policy: Policy, samples: Samples) -> Iterator[Finding]:
    """Yield a warning for each rule that starts a call at an alarm that it does not have."""
    short: dict[CompiledRule, list[Sample]] = defaultdict(list)
    for sample in samples.every_mix():
        for rule in sample.steps[0].rules:
            if (rule.entry.start_at_alarm or 0) > len(sample.cards):
                short[rule].append(sample)
    for rule, (first, *others) in short.items():
        names = [name for sample in others if (name := sample.call.call_type) != first.call.call_type]
        message = (
            f"Rule {rule.entry.number} starts {call_words(policy, first.call)} at alarm {rule.entry.start_at_alarm}, "
            f"but its last is alarm {len(first.cards)}, which is sent with a warning."
        ) + (f" It is also too high for {first_few(names)}." if names else "")
        yield warning("no_such_alarm", message, "rules", rule.entry.key)


def ambiguous_names(policy: Policy) -> Iterator[Finding]:
    """Yield a warning for each call type that has two alarms of one name, once it becomes another type or repeats."""
    for name, call_type in policy.call_types.items():
        ahead = levels_ahead(policy, call_type.alarms, MAX_ALARM - 1)
        numbers: dict[str, int] = {}
        levels = enumerate([(call_type.first_alarm_name,), *map(names_of, ahead)], 1)
        for number, called in ((number, called) for number, names in levels for called in names if called):
            if (earlier := numbers.setdefault(alarm_key(called), number)) != number:
                becomes = call_type.alarms[-1].becomes
                message = (
                    f"{name}: “{called}” could mean alarm {earlier} or, once it "
                    f"{f'becomes {becomes}' if becomes else 'repeats'}, alarm {number}. "
                    "A request that uses that name is refused. Rename one of them."
                )
                yield warning("ambiguous_alarm_name", message, "call_types", name)
                break


class Neighbours:
    """The outside agencies that cards and zones name."""

    def __init__(self, policy: Policy, units: Sequence[Unit]) -> None:
        # By the code of an agency or of one of its units.
        self._agency = {each.code: each.code for each in policy.catalog if each.kind is Kind.AGENCY}
        self._agency |= {unit.code: unit.agency for unit in units if unit.agency}
        self.of_zone: dict[str, set[str]] = {}
        for zone in policy.document.zones:
            listing = (code for order in zone.running_order.values() for code in order)
            self.of_zone[zone.name] = self._of((*zone.agency_order, *listing))
        for rule in policy.rules:
            for name in rule.entry.zones:
                self.of_zone[name] |= self.in_rule(rule) | set(rule.entry.automatic_aid)
        self.of_any_zone = set().union(*self.of_zone.values())

    def on(self, places: Iterable[Requirement]) -> set[str]:
        return self._of(code for place in places for code in place.codes)

    def in_rule(self, rule: CompiledRule) -> set[str]:
        return self.on(place for field in ("use", "add", "include") for place in rule.units(field))

    def _of(self, codes: Iterable[str]) -> set[str]:
        return {self._agency[code] for code in codes if code in self._agency}


def other_zones_neighbours(policy: Policy, samples: Samples, units: Sequence[Unit]) -> Iterator[Finding]:
    """Yield a warning for each call type whose later alarm calls one side's neighbours to a zone with its own card."""
    neighbours = Neighbours(policy, units)
    for name, variations in samples.mixes.items():
        usual = neighbours.on(policy.assignments.read(policy.call_types[name].assignment).requirements)
        found = [
            (sample, rule, *strangers)
            for sample in variations
            for rule in sample.steps[0].rules
            if (strangers := _strangers(neighbours, sample, rule, usual))
        ]
        if not found:
            continue
        sample, rule, index, agencies = found[0]
        names = listed(policy.catalog[code].name if code in policy.catalog else code for code in sorted(agencies))
        others = [zone for _, other, *_ in found for zone in other.entry.zones if zone not in sample.call.zones]
        message = (
            f"Rule {rule.entry.number} changes the first alarm of {call_words(policy, sample.call)}, but its "
            f"{alarm_title(index + 1, [sample.cards[index].alarm_name])} still calls {names}, which nothing else in "
            f"that zone names. If other neighbours are due there, add a rule for alarm {index + 1}."
        ) + (f" Also check {first_few(others)}." if others else "")
        yield warning("other_zones_neighbours", message, "rules", rule.entry.key)


def _strangers(
    neighbours: Neighbours, sample: Sample, rule: CompiledRule, usual: set[str]
) -> tuple[int, set[str]] | None:
    """Return the index of the first alarm that brings another zone's neighbours to this rule's zone, and who they are.

    They are another's if some other zone or the usual first alarm names them, or if the rule's card has swapped the
    usual neighbours for its own.
    """
    changes_units = any(map(rule.units, ("use", "add", "include")))
    if not (rule.entry.zones and changes_units and is_for_first_alarm(rule)):
        return None
    if rule.use and next_class(rule.use) and sample.steps[-1].section == "classes":
        # Its class has greater alarms of its own.
        return None
    has_swapped = bool(rule.use and neighbours.in_rule(rule) - usual)
    for index, step in enumerate(sample.steps[1:], 1):
        if step.used and step.used.entry.zones:
            continue
        before, after = (neighbours.on(card.requirements) for card in sample.cards[index - 1 : index + 1])
        new = after - before if has_swapped else (after - before) & (neighbours.of_any_zone | usual)
        if strangers := set().union(
            *(new - neighbours.of_zone[zone] for zone in rule.entry.zones if zone in sample.call.zones)
        ):
            return index, strangers
    return None
