"""One call for each card that a call type can get."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card, Escalation
from runcards.engine.checks.messages import warning
from runcards.engine.checks.space import CallSpace
from runcards.engine.document import Rule
from runcards.engine.effects.base import Effect, Stage
from runcards.engine.findings import Finding
from runcards.engine.notation.assignments import ParsedAssignment
from runcards.engine.notation.canonical import NOTHING
from runcards.engine.policy import Policy
from runcards.engine.rules.index import CompiledRule

# Each independent rule that adds to a card doubles its variations. This many are tried, beyond one for each rule.
MAX_COMBINATIONS = 256


@dataclass(frozen=True, slots=True)
class Sample:
    """One call, and its cards."""

    call: Facts
    # For each alarm from the first: the card, and the assignment that the level names.
    cards: tuple[Card, ...]
    assignments: tuple[ParsedAssignment, ...]


class Samples:
    """A sample for each distinct set of cards in a policy. `findings` says which call types had too many to try."""

    def __init__(self, space: CallSpace) -> None:
        space = CallSpace(space.policy, space.sites, space.call_types, _optional_zones(space.policy))
        self._space = space
        self._using = space.where(lambda rule: rule.use)
        self._adding = space.where(lambda rule: any(map(_changes_units, rule.effects)))
        self.findings: list[Finding] = []
        # The plainest call of each type comes first.
        self.by_call_type = {name: self._of(name) for name in space.call_types}

    def __iter__(self) -> Iterator[Sample]:
        return (sample for samples in self.by_call_type.values() for sample in samples)

    def _of(self, name: str) -> list[Sample]:
        space = self._space
        relevant = space.accepting("call_types", [name])
        calls = self._calls(name, self._using & relevant, self._adding & relevant)
        if relevant & space.with_exceptions:
            # The call with the fewest rules is then one that meets exceptions, which is not the plainest.
            calls = chain([space.find([], (self._using | self._adding) & ~space.with_exceptions, name)], calls)
        limit = MAX_COMBINATIONS + relevant.bit_count()
        distinct: dict[object, Sample] = {}
        for call in filter(None, islice(calls, limit)):
            sample = _sample(space.policy, call)
            distinct.setdefault(tuple((card.requirements, card.automatic_aid) for card in sample.cards), sample)
        if list(islice(calls, 1)):
            message = f"{name}: its rules combine in more than {limit:,} ways. Only the simplest of them were checked."
            self.findings.append(warning("too_many_cards", message, "call_types", name))
        return list(distinct.values())

    def _calls(self, name: str, using: int, adding: int) -> Iterator[Facts | None]:
        """Yield a call for each winning assignment and set of additions, fewest rules first.

        With rule 1 "use" and rules 2 and 3 "add", it tries {}, {1}, {2}, {3}, {1, 2}, {1, 3}, {2, 3} and {1, 2, 3}. It
        yields None for a set that matches only along with some other addition. A set that cannot match at all is not
        extended.
        """
        space = self._space
        # The rules that must match, the set that would outrank them, and the set of additions still to try.
        queue: deque[tuple[list[CompiledRule], int, int]] = deque([([], using, adding & ~using)])
        for rule in space.members(using):
            ahead = using & space.above(rule)
            queue.append(([rule], ahead, adding & ~ahead & ~space.bit[rule] & space.near(rule)))
        while queue:
            wanted, outranking, open_rules = queue.popleft()
            others = adding & ~sum(space.bit[rule] for rule in wanted)
            call = space.find(wanted, outranking | others, name)
            if call or space.find(wanted, outranking, name):
                yield call
                for rule in space.members(open_rules):
                    open_rules ^= space.bit[rule]
                    queue.append(([*wanted, rule], outranking, open_rules & space.near(rule)))


def _changes_units(effect: Effect) -> bool:
    """Return whether the effect changes the units on top of whichever assignment wins."""
    return effect.changes_units and effect.stage is not Stage.CHOICE


def _optional_zones(policy: Policy) -> list[CompiledRule]:
    """Return a stand-in rule for any zones that require the optional units, since they too add to a card."""
    zones = tuple(zone.name for zone in policy.document.zones if zone.requires_optional)
    return [CompiledRule.of(Rule(number=0, zones=zones, add=NOTHING), policy.assignments)] if zones else []


def _sample(policy: Policy, call: Facts) -> Sample:
    escalation = Escalation(policy, call)
    cards = [escalation.card()]
    assignments = [escalation.assignment]
    while escalation.escalate():
        cards.append(escalation.card())
        assignments.append(escalation.assignment)
    return Sample(call, tuple(cards), tuple(assignments))
