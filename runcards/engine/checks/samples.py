"""One call for each card that a call type can get."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, islice

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card, Escalation
from runcards.engine.checks.messages import warning
from runcards.engine.checks.space import CallSpace, is_for_first_alarm, union
from runcards.engine.conditions.base import NameTest
from runcards.engine.document import AlarmAction, Rule
from runcards.engine.document.rules import CONDITIONS
from runcards.engine.effects.base import Stage
from runcards.engine.findings import Finding
from runcards.engine.notation.assignments import ParsedAssignment
from runcards.engine.notation.canonical import NOTHING
from runcards.engine.policy import Policy
from runcards.engine.rules.index import CompiledRule

# Each independent rule that adds to a card doubles its variations. This many are tried, beyond two for each rule.
MAX_COMBINATIONS = 256


@dataclass(frozen=True, slots=True)
class Step:
    """How a call came by the card for one alarm."""

    # None for the first alarm.
    action: AlarmAction | None
    # The call type or class that defines the level.
    section: str
    key: str
    # The rules that took effect at it.
    rules: tuple[CompiledRule, ...]
    # Whether the level itself names someone to tell.
    notifies: bool = False

    @property
    def used(self) -> CompiledRule | None:
        """Return the rule for this alarm that replaced what it brings, if any."""
        return next((rule for rule in self.rules if rule.use and rule.entry.alarms), None)


@dataclass(frozen=True, slots=True)
class Sample:
    """One call, and its cards."""

    call: Facts
    # For each alarm from the first: the card, the assignment that the level brings, and how.
    cards: tuple[Card, ...]
    assignments: tuple[ParsedAssignment, ...]
    steps: tuple[Step, ...] = ()
    # The alarm at which it is dispatched, which a rule may raise.
    start: int = 1
    # It stands for every call that these rules match, and this set does not.
    wanted: Sequence[CompiledRule] = ()
    unwanted: int = 0

    @property
    def first(self) -> Card:
        """Return the card with which it is dispatched."""
        return self.cards[self.start - 1]

    @property
    def rules(self) -> list[CompiledRule]:
        """Return the rules that take effect at any alarm."""
        return list(dict.fromkeys(rule for step in self.steps for rule in step.rules))


class Samples:
    """A sample for each distinct set of cards in a policy. `findings` says which call types had too many to try."""

    def __init__(self, space: CallSpace) -> None:
        self.space = space = CallSpace(space.policy, space.sites, space.call_types, _optional_zones(space.policy))
        self._by_number = {rule.entry.number: rule for rule in space.policy.rules}
        # Whether their response type holds is left to the lookup, since an earlier alarm may change it.
        self._later = space.where(lambda rule: not is_for_first_alarm(rule))
        self._using, self._adding = _leading_rules(space)
        self._boxes = _boxes(space.policy)
        self._boxes_with = cache(self._calls_by_box)
        self.findings: list[Finding] = []
        # A sample for each mix of rules, whether or not its cards differ. The plainest call of each type comes first.
        self.mixes = {name: self._of(name) for name in space.call_types}
        self._alike: dict[Hashable, list[Sample]] = defaultdict(list)
        for sample in self.every_mix():
            self._alike[_cards_key(sample)].append(sample)
        self.by_call_type: dict[str, list[Sample]] = {name: [] for name in self.mixes}
        for first, *_ in self._alike.values():
            self.by_call_type[first.call.call_type].append(first)

    def __iter__(self) -> Iterator[Sample]:
        return (sample for samples in self.by_call_type.values() for sample in samples)

    def every_mix(self) -> Iterator[Sample]:
        return (sample for samples in self.mixes.values() for sample in samples)

    def is_complete(self, rule: CompiledRule) -> bool:
        """Return whether every card that the rule could be on was tried."""
        names = rule.entry.call_types or self.space.policy.call_types
        return all(name in self.mixes for name in names) and not any(each.key in names for each in self.findings)

    def find(self, call_type: str, wanted: Sequence[CompiledRule], unwanted: int, *passing: NameTest) -> Facts | None:
        """Return a call that passes these tests, and that the wanted rules match and no unwanted one does."""
        return self.space.find(
            [rule for rule in wanted if is_for_first_alarm(rule)],
            unwanted & ~self._later,
            call_type,
            also_wanted=[rule for rule in wanted if not is_for_first_alarm(rule)],
            also_unwanted=unwanted & self._later,
            passing=passing,
        )

    def in_each_box(self, sample: Sample) -> list[Facts]:
        """Return a call with the sample's cards in each zone that has one, of the layer with running orders."""
        return self._boxes_with(_cards_key(sample)) if self._boxes else []

    def _calls_by_box(self, cards_key: Hashable) -> list[Facts]:
        calls: dict[str, Facts] = {}
        for alike in self._alike[cards_key]:
            lists = (rule.entry.zones for rule in alike.wanted if rule.entry.zones)
            named = (zones for zones in lists if all(name in self._boxes for name in zones))
            for name in min(named, key=len, default=None) or self._boxes:
                test = NameTest.of("zones", [name])
                if name not in calls and (call := self.find(alike.call.call_type, alike.wanted, alike.unwanted, test)):
                    calls[name] = call
        return list(calls.values())

    def sample(self, call: Facts, policy: Policy | None = None) -> Sample:
        """Return the cards of any call, under another policy if one is given. A repeating alarm is struck once."""
        escalation = Escalation(policy or self.space.policy, call)
        start = escalation.lowest_alarm
        cards, assignments = [escalation.card()], [escalation.assignment]
        steps = [Step(None, "call_types", call.call_type, self._applied(escalation, 0))]
        while escalation.has_new_alarm or (escalation.has_next_alarm and escalation.alarm < start):
            told, name = len(escalation.trace), escalation.call_type.name if escalation.levels else ""
            escalation.escalate()
            strike = escalation.strikes[-1]
            source = ("call_types", name) if name else ("classes", strike.classes[0])
            steps.append(Step(strike.action, *source, self._applied(escalation, told), bool(strike.notify)))
            cards.append(escalation.card())
            used = steps[-1].used
            assignments.append(used.use if used and used.use else escalation.assignment)
        return Sample(call, tuple(cards), tuple(assignments), tuple(steps), min(start, len(cards)))

    def _applied(self, escalation: Escalation, since: int) -> tuple[CompiledRule, ...]:
        lines = escalation.trace[since:]
        return tuple(self._by_number[line.rule] for line in lines if line.rule is not None and line.applied)

    def _of(self, name: str) -> list[Sample]:
        space = self.space
        relevant = space.accepting("call_types", [name])
        found = self._samples(name, self._using & relevant, self._adding & relevant)
        if relevant & space.with_exceptions:
            # The call with the fewest rules is then one that meets exceptions, which is not the plainest.
            found = chain([self._matching(name, [], (self._using | self._adding) & ~space.with_exceptions)], found)
        limit = MAX_COMBINATIONS + 2 * ((self._using | self._adding) & relevant).bit_count()
        samples = list(filter(None, islice(found, limit)))
        if list(islice(found, 1)):
            message = f"{name}: its rules combine in more than {limit:,} ways. Only the simplest of them were checked."
            self.findings.append(warning("too_many_cards", message, "call_types", name))
        return samples

    def _samples(self, name: str, using: int, adding: int) -> Iterator[Sample | None]:
        """Yield a sample for each winning assignment and set of additions, fewest rules first.

        With rule 1 "use" and rules 2 and 3 "add", it tries {}, {1}, {2}, {3}, {1, 2}, {1, 3}, {2, 3} and {1, 2, 3}. It
        yields None for a set that matches only along with some other addition. A set that cannot match at all is not
        extended.
        """
        space = self.space
        # The rules that must match, the set that would outrank them, and the set of additions still to try.
        queue: deque[tuple[list[CompiledRule], int, int]] = deque([([], using, adding & ~using)])
        for rule in space.members(using):
            ahead = using & space.above(rule)
            queue.append(([rule], ahead, adding & ~ahead & ~space.bit[rule] & space.near(rule)))
        while queue:
            wanted, outranking, open_rules = queue.popleft()
            others = adding & ~union(space.bit[rule] for rule in wanted)
            sample = self._matching(name, wanted, outranking | others)
            if sample or self.find(name, wanted, outranking):
                yield sample
                for rule in space.members(open_rules):
                    open_rules ^= space.bit[rule]
                    queue.append(([*wanted, rule], outranking, open_rules & space.near(rule)))

    def _matching(self, name: str, wanted: Sequence[CompiledRule], unwanted: int) -> Sample | None:
        call = self.find(name, wanted, unwanted)
        return replace(self.sample(call), wanted=wanted, unwanted=unwanted) if call else None


def _leading_rules(space: CallSpace) -> tuple[int, int]:
    """Return the sets of rules that choose the first alarm, and that change the units in any other way.

    Rules with the same conditions match together, as a box's do for its five alarms, so one stands for them all.
    """
    alike: dict[Hashable, list[CompiledRule]] = defaultdict(list)
    for rule in space.rules:
        alike[_conditions(rule)].append(rule)
    using = adding = 0
    for rules in alike.values():
        chooser = next((rule for rule in rules if rule.use and is_for_first_alarm(rule)), None)
        if chooser:
            using |= space.bit[chooser]
        if any(map(_changes_units, rules)):
            adding |= space.bit[chooser or rules[0]]
    return using, adding


def _conditions(rule: CompiledRule) -> Hashable:
    entry = rule.entry
    values = (getattr(entry, each.field) for each in CONDITIONS if each.field not in ("alarms", "unless"))
    return *values, *entry.unless.items(), bool(entry.only_response) and is_for_first_alarm(rule)


def _changes_units(rule: CompiledRule) -> bool:
    """Return whether the rule changes the units on top of whichever assignment wins the first alarm."""
    if rule.use and max(rule.entry.alarms, default=1) > 1:
        return True
    return any(effect.changes_units and effect.stage is not Stage.CHOICE for effect in rule.effects)


def _cards_key(sample: Sample) -> Hashable:
    return sample.call.call_type, sample.start, *((card.requirements, card.automatic_aid) for card in sample.cards)


def _optional_zones(policy: Policy) -> list[CompiledRule]:
    """Return a stand-in rule for any zones that require the optional units, since they too add to a card."""
    zones = tuple(zone.name for zone in policy.document.zones if zone.requires_optional)
    return [CompiledRule.of(Rule(number=0, zones=zones, add=NOTHING), policy.assignments)] if zones else []


def _boxes(policy: Policy) -> dict[str, None]:
    """Return the zones, in order, of the layer that has the most running orders. Empty if none has any."""
    layers = [zone.layer for zone in policy.document.zones if zone.running_order]
    layer = max(dict.fromkeys(layers), key=layers.count, default=None)
    return dict.fromkeys(zone.name for zone in policy.document.zones if zone.layer == layer)
