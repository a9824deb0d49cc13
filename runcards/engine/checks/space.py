"""An exact search for a call that some rules match and others do not.

A set of rules is an integer with one bit for each rule, in order of precedence. Take three rules:

    0b001  Fire in West
    0b010  Fire during Mon-Fri
    0b100  Fire in West or East

To learn whether the third can ever win, `find([third], unwanted=0b011)` chooses one fact of a call at a time, from the
values that the third allows. Each choice comes with the set of rules that it does not rule out, and `&` keeps the
unwanted rules that are still left. Choosing West leaves 0b011, and choosing East leaves 0b010. Choosing Saturday then
leaves 0, so "Fire in East on Saturday" is such a call.

More names never make fewer rules match, so only the barest calls are tried. The response type is the exception, since
one more fact may change it: each way of deciding it is searched by itself.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial, reduce
from itertools import product
from operator import or_
from typing import Any

from runcards.engine.calls import Facts
from runcards.engine.checks.sites import SiteFacts
from runcards.engine.conditions.base import Clock, TimeTest, moment_fields
from runcards.engine.document import ResponseType
from runcards.engine.document.rules import CLOCKS, NAME_CONDITIONS
from runcards.engine.policy import Policy
from runcards.engine.rules.index import ANY, DIMENSIONS, CompiledRule, precedence

# Values for some fields of `Facts` or for a clock, and the set of rules that they do not rule out.
Choice = tuple[dict[Any, Any], int]
EVERY_RULE = -1


class CallSpace:
    """Every call that a policy can be asked about. `extra` rules rank below the policy's own."""

    def __init__(
        self, policy: Policy, sites: SiteFacts, call_types: Iterable[str], extra: Iterable[CompiledRule] = ()
    ) -> None:
        self.policy = policy
        self.sites = sites
        self.call_types = {name: policy.call_types[name].response_type for name in call_types}
        self.rules = [*sorted(policy.rules, key=precedence), *extra]
        self.bit = {rule: 1 << position for position, rule in enumerate(self.rules)}
        self._naming = {fact: self.grouped(partial(_names_or_any, fact)) for fact in ("call_types", *DIMENSIONS)}
        self._layer = {name: zone.layer for name, zone in policy.zones.by_name.items()}
        self._in_layer = self.grouped(lambda rule: {self._layer[name] for name in rule.entry.zones})
        self._responding = self.grouped(lambda rule: [rule.entry.response_type])
        self._only = self.grouped(lambda rule: [rule.entry.only_response])
        self._timed = {
            clock: TimedRules(clock, self.grouped(lambda rule, clock=clock: [rule.time_test(clock)]))
            for clock in CLOCKS
            if any(rule.time_test(clock) for rule in self.rules)
        }

    def grouped(self, keys: Callable[..., Iterable[Any]]) -> dict[Any, int]:
        """Return the set of rules under each of the keys that `keys(rule)` gives."""
        sets: dict[Any, int] = defaultdict(int)
        for rule, bit in self.bit.items():
            for key in keys(rule):
                sets[key] |= bit
        return sets

    def where(self, test: Callable[[CompiledRule], object]) -> int:
        """Return the set of rules that pass the test."""
        return self.grouped(lambda rule: [bool(test(rule))])[True]

    def above(self, rule: CompiledRule) -> int:
        """Return the set of rules that take precedence over this one."""
        return self.bit[rule] - 1

    def members(self, rules: int) -> Iterator[CompiledRule]:
        """Yield the rules in a set, in order of precedence."""
        while rules:
            lowest_bit = rules & -rules
            yield self.rules[lowest_bit.bit_length() - 1]
            rules ^= lowest_bit

    def accepting(self, field: str, names: Iterable[str]) -> int:
        """Return the set of rules that list one of these names in this field, or that leave it empty."""
        naming = self._naming[field]
        return union(naming.get(name, 0) for name in (ANY, *names))

    def near(self, rule: CompiledRule) -> int:
        """Return a set, quickly, outside which no rule can match the same call as this one."""
        entry = rule.entry
        rules = self.accepting("call_types", entry.call_types) if entry.call_types else EVERY_RULE
        layers = {self._layer[name] for name in entry.zones}
        if len(layers) == 1:
            elsewhere = union(others for layer, others in self._in_layer.items() if layer not in layers)
            rules &= self.accepting("zones", entry.zones) | elsewhere
        if entry.occupancies:
            shared = (name for mix, _ in self.sites.mixed if not set(mix).isdisjoint(entry.occupancies) for name in mix)
            rules &= self.accepting("occupancies", (*entry.occupancies, *shared))
        for test in rule.time_tests:
            rules &= self._timed[test.clock].overlapping(test)
        return rules

    def find(self, wanted: Sequence[CompiledRule], unwanted: int = 0, call_type: str = "") -> Facts | None:
        """Return a call that every wanted rule matches and no unwanted one does, or None if there is no such call."""
        names = [call_type] if call_type else []
        needed = {rule.entry.only_response for rule in wanted} - {None}
        if not needed and not unwanted & ~self._only[None]:
            return self._search(wanted, unwanted, names, None)
        near = self.accepting("call_types", names) if names else EVERY_RULE
        for rule in wanted:
            near &= self.near(rule)
        for response in ResponseType:
            if needed - {response}:
                continue
            barred = unwanted & (self._only[None] | self._only[response])
            contrary = union(self._responding[other] for other in ResponseType if other != response)
            # Either the call type has this response and no rule changes it, or a rule gives it and none above objects.
            if call := self._search(wanted, barred | contrary, names, response):
                return call
            for decider in self.members(self._responding[response] & near):
                if call := self._search([*wanted, decider], barred | (contrary & self.above(decider)), names, None):
                    return call
        return None

    def _search(
        self, wanted: Sequence[CompiledRule], unwanted: int, names: list[str], default: ResponseType | None
    ) -> Facts | None:
        """Search depth first, with one level for each independent fact of a call."""
        levels: list[Callable[[], Iterable[Choice]]] = [
            partial(self._call_types, wanted, names, default),
            partial(self._zones, wanted),
            partial(self._buildings, wanted),
            *(partial(self._names, each.field, wanted) for each in NAME_CONDITIONS if each.is_independent),
            *(partial(timed.choices, wanted) for timed in self._timed.values()),
        ]
        tried: set[tuple[int, int]] = set()

        def descend(depth: int, left: int) -> dict[Any, Any] | None:
            if depth == len(levels):
                return None if left else {}
            if (depth, left) not in tried:
                tried.add((depth, left))
                for facts, rules in levels[depth]():
                    if (rest := descend(depth + 1, left & rules)) is not None:
                        return facts | rest
            return None

        if (found := descend(0, unwanted)) is None:
            return None
        times = {clock: found.pop(clock) for clock in self._timed}
        return Facts(**found, **moment_fields(times))

    def _call_types(
        self, wanted: Sequence[CompiledRule], names: list[str], default: ResponseType | None
    ) -> Iterator[Choice]:
        lists = [rule.entry.call_types for rule in wanted if rule.entry.call_types]
        shortest = min(lists, key=len) if lists else self.call_types
        for name in names or shortest:
            has_response = name in self.call_types and default in (None, self.call_types[name])
            if has_response and all(name in listed for listed in lists):
                yield {"call_type": name}, self.accepting("call_types", [name])

    def _zones(self, wanted: Sequence[CompiledRule]) -> Iterator[Choice]:
        """A call is in at most one zone of each layer."""
        for zones in _picks(rule.entry.zones for rule in wanted):
            if len({self._layer[name] for name in zones}) == len(zones):
                yield {"zones": zones}, self.accepting("zones", zones)

    def _buildings(self, wanted: Sequence[CompiledRule]) -> Iterator[Choice]:
        """A call has only tags that some site has, and several occupancies only at an address whose sites differ."""
        tags = _picks(rule.entry.site_tags for rule in wanted)
        real = [pick for pick in tags if self.sites.tags.issuperset(pick)]
        for picked, kinds in product(real, _picks(rule.entry.occupancies for rule in wanted)):
            mixed = (address for address in self.sites.mixed if set(kinds) <= set(address[0]))
            for occupancies, their_tags in mixed if len(kinds) > 1 else [(kinds, ())]:
                held = tuple(dict.fromkeys((*picked, *their_tags)))
                rules = self.accepting("site_tags", held) & self.accepting("occupancies", occupancies)
                yield {"site_tags": held, "occupancies": occupancies}, rules

    def _names(self, field: str, wanted: Sequence[CompiledRule]) -> Iterator[Choice]:
        for names in _picks(getattr(rule.entry, field) for rule in wanted):
            yield {field: names}, self.accepting(field, names)


class TimedRules:
    """Sets of rules by their test on one clock. Those with no such test are under None."""

    def __init__(self, clock: Clock, by_test: dict[TimeTest | None, int]) -> None:
        self._clock = clock
        self._by_test = by_test
        self._ends = sorted({end % clock.size for test in by_test if test for _, end in test.spans})
        self.at = cache(lambda value: self._where(lambda test: test.allows(value)))
        self.overlapping = cache(lambda other: self._where(lambda test: test.mask & other.mask))

    def choices(self, wanted: Sequence[CompiledRule]) -> Iterator[Choice]:
        """Yield the times worth trying: when a wanted rule has just begun, and when any rule has just ended."""
        required = [test for rule in wanted for test in rule.time_tests if test.clock is self._clock]
        starts = [start for test in required for start, _ in test.spans] or [0]
        for value in (*starts, *self._ends):
            if all(test.allows(value) for test in required):
                yield {self._clock: value}, self.at(value)

    def _where(self, keep: Callable[[TimeTest], object]) -> int:
        return union(rules for test, rules in self._by_test.items() if test is None or keep(test))


def union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


def _names_or_any(field: str, rule: CompiledRule) -> Iterable[str]:
    if field == "call_types":
        return rule.entry.call_types or (ANY,)
    return dict(rule.tests).get(field, (ANY,))


def _picks(lists: Iterable[Sequence[str]], held: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    """Yield ways to hold a name from each list that has any. Every smallest way is among them.

    For [A, B] and [B, C] they are (A, B), (A, C) and (B,).
    """
    unmet = [names for names in lists if names and not any(name in names for name in held)]
    if not unmet:
        yield held
        return
    for name in unmet[0]:
        yield from _picks(unmet[1:], (*held, name))
