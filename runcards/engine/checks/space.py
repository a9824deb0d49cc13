"""An exact search for a call that some rules match and others do not.

A set of rules is an integer with one bit for each rule, in order of precedence. Take three rules:

    0b001  Fire in West
    0b010  Fire during Mon-Fri
    0b100  Fire in West or East

To learn whether the third can ever win, `find([third], unwanted=0b011)` chooses one fact of a call at a time, from the
values that the third allows. Each choice comes with the set of rules that it does not rule out, and `&` keeps the
unwanted rules that are still left. Choosing West leaves 0b011, and choosing East leaves 0b010. Choosing Saturday then
leaves 0, so "Fire in East on Saturday" is such a call.

Exceptions aside, more names never make fewer rules match, so only the barest calls are tried. An unwanted rule with an
exception on names is at first left out of that search. If the call that is found matches it, there are only two ways
to be rid of it: miss one of its conditions, or meet one of its exceptions. Each is searched in turn. The response type
is like that too, since one more fact may change it: each way of deciding it is searched by itself.

The search knows nothing of alarms, except that the first decides the response type. `levels` has the rules of each.

Clocks are taken to be independent, so any weekday can fall on any date, any date can be a public holiday, and any hour
can be dark. A department's own holidays are known exactly.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial, reduce
from itertools import product
from operator import and_, or_
from typing import Any

from runcards.engine.calls import Facts
from runcards.engine.checks.sites import SiteFacts
from runcards.engine.conditions.base import Clock, NameTest, TimeTest, moment_fields
from runcards.engine.document import ResponseType
from runcards.engine.document.rules import CLOCKS, NAME_CONDITIONS
from runcards.engine.policy import Policy
from runcards.engine.rules.index import ANY, DIMENSIONS, CompiledRule, precedence

# Values for some fields of `Facts` or for a clock, and the set of rules that they do not rule out.
Choice = tuple[dict[Any, Any], int]
EVERY_RULE = -1


@dataclass(frozen=True, slots=True)
class Goal:
    """What the call that is searched for must be."""

    wanted: Sequence[CompiledRule]
    # Any call type will do if there are none.
    call_types: Sequence[str]
    # The response type that its call type must have, if any.
    response: ResponseType | None
    # What it must pass besides, as it must to be an exception to some unwanted rules.
    tests: tuple[NameTest, ...] = ()

    def picks(self, fact: str) -> Iterator[tuple[str, ...]]:
        """Yield the barest names that the call can have for this fact."""
        tests = (*self.tests, *(test for rule in self.wanted for test in rule.tests))
        return filter(partial(self.allows, fact), _picks(test.in_order for test in tests if test.fact == fact))

    def allows(self, fact: str, names: tuple[str, ...]) -> bool:
        """Return whether these names are no exception to a wanted rule. An exception is on one fact alone."""
        exceptions = (exception for rule in self.wanted for exception in rule.exceptions if exception[0].fact == fact)
        return not any(_has_all(exception, names) for exception in exceptions)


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
        self._excepting = self.grouped(lambda rule: rule.entry.unless.get("call_types", ()))
        # By fact, the rules that have several tests on it. `_naming` has only the first of them.
        self._several = self.grouped(lambda rule: [fact for fact in DIMENSIONS if len(_tests_on(fact, rule)) > 1])
        self.with_exceptions = self.where(lambda rule: rule.exceptions)
        self._layer = {name: zone.layer for name, zone in policy.zones.by_name.items()}
        self._in_layer = self.grouped(lambda rule: {self._layer[name] for name in rule.entry.zones})
        self.first_alarm = self.where(is_for_first_alarm)
        self._responding = self.grouped(lambda rule: [rule.entry.response_type] if is_for_first_alarm(rule) else [])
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
        """Return the set of rules whose conditions on this field these names meet, or that have none.

        Of call types any one will do. Exceptions are heeded only for those.
        """
        names = tuple(names)
        naming = self._naming[field]
        if field == "call_types":
            return union((naming[ANY] | naming.get(name, 0)) & ~self._excepting.get(name, 0) for name in names)
        rules = union(naming.get(name, 0) for name in (ANY, *names))
        for rule in self.members(rules & self._several[field]):
            if not _has_all(_tests_on(field, rule), names):
                rules ^= self.bit[rule]
        return rules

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

    def find(
        self,
        wanted: Sequence[CompiledRule],
        unwanted: int = 0,
        call_type: str = "",
        *,
        also_wanted: Sequence[CompiledRule] = (),
        also_unwanted: int = 0,
        passing: tuple[NameTest, ...] = (),
    ) -> Facts | None:
        """Return a call that every wanted rule matches and no unwanted one does, or None if there is no such call.

        `also_wanted` and `also_unwanted` are for a later alarm, so their `only_response` is taken to hold. The call
        passes the tests in `passing` too.
        """
        goal = Goal([*also_wanted, *wanted], [call_type] if call_type else [], None, passing)
        needed = {rule.entry.only_response for rule in wanted} - {None}
        if not needed and not unwanted & ~self._only[None]:
            return self._search(goal, unwanted | also_unwanted)
        near = self.accepting("call_types", goal.call_types) if call_type else EVERY_RULE
        for rule in goal.wanted:
            near &= self.near(rule)
        for response in ResponseType:
            if needed - {response}:
                continue
            barred = also_unwanted | (unwanted & (self._only[None] | self._only[response]))
            contrary = union(self._responding[other] for other in ResponseType if other != response)
            # Either the call type has this response and no rule changes it, or a rule gives it and none above objects.
            if call := self._search(replace(goal, response=response), barred | contrary):
                return call
            for decider in self.members(self._responding[response] & near):
                decided = replace(goal, wanted=[*goal.wanted, decider])
                if call := self._search(decided, barred | (contrary & self.above(decider))):
                    return call
        return None

    def could_match(self, rule: CompiledRule) -> bool:
        """Return whether some call would match the rule, were it not for `only_response`."""
        return self._barest(Goal([rule], (), None), 0) is not None

    def _search(self, goal: Goal, unwanted: int) -> Facts | None:
        """Return a call for the goal that no unwanted rule matches, whether by its conditions or its exceptions."""
        # Each has a goal, and the unwanted rules whose conditions the call must miss.
        stack = [(goal, unwanted & ~self.with_exceptions)]
        # The last rule that a call could not be rid of. Taking it first saves trying every mix of the others.
        stubborn: CompiledRule | None = None
        while stack:
            goal, missed = stack.pop()
            if (call := self._barest(goal, missed)) is None:
                continue
            suspects = unwanted & self.with_exceptions & self.accepting("call_types", [call.call_type])
            matching = [rule for rule in self.members(suspects) if rule.holds(call)]
            if not matching:
                return call
            rule = next((each for each in matching if each is stubborn), matching[0])
            ways = [(replace(goal, tests=(*goal.tests, *exception)), missed) for exception in reversed(rule.exceptions)]
            ways.append((goal, missed | self.bit[rule]))
            possible = [way for way in ways if self._barest(*way)]
            if not possible:
                stubborn = rule
            stack += possible
        return None

    def _barest(self, goal: Goal, unwanted: int) -> Facts | None:
        """Search depth first, with one level for each independent fact of a call.

        The call misses a condition of each unwanted rule. Their exceptions on names are not heeded.
        """
        levels: list[Callable[[], Iterable[Choice]]] = [
            partial(self._call_types, goal),
            partial(self._zones, goal),
            partial(self._buildings, goal),
            *(partial(self._names, each.field, goal) for each in NAME_CONDITIONS if each.is_independent),
            *(partial(timed.choices, goal.wanted) for timed in self._timed.values()),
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
        times = {clock: found.pop(clock) for clock in list(found) if isinstance(clock, Clock)}
        return Facts(**found, **moment_fields(times))

    def _call_types(self, goal: Goal) -> Iterator[Choice]:
        lists = [rule.entry.call_types for rule in goal.wanted if rule.entry.call_types]
        shortest = min(lists, key=len) if lists else self.call_types
        wanted = union(self.bit[rule] for rule in goal.wanted)
        for name in goal.call_types or shortest:
            if name in self.call_types and goal.response in (None, self.call_types[name]):
                rules = self.accepting("call_types", [name])
                if not wanted & ~rules:
                    yield {"call_type": name}, rules

    def _zones(self, goal: Goal) -> Iterator[Choice]:
        """A call is in at most one zone of each layer."""
        for zones in goal.picks("zones"):
            if len({self._layer[name] for name in zones}) == len(zones):
                yield {"zones": zones}, self.accepting("zones", zones)

    def _buildings(self, goal: Goal) -> Iterator[Choice]:
        """A call has only tags that some site has, and several occupancies only at an address whose sites differ."""
        real = [pick for pick in goal.picks("site_tags") if self.sites.tags.issuperset(pick)]
        for picked, kinds in product(real, goal.picks("occupancies")):
            mixed = (address for address in self.sites.mixed if set(kinds) <= set(address[0]))
            for occupancies, their_tags in mixed if len(kinds) > 1 else [(kinds, ())]:
                held = tuple(dict.fromkeys((*picked, *their_tags)))
                if goal.allows("site_tags", held) and goal.allows("occupancies", occupancies):
                    rules = self.accepting("site_tags", held) & self.accepting("occupancies", occupancies)
                    yield {"site_tags": held, "occupancies": occupancies}, rules

    def _names(self, field: str, goal: Goal) -> Iterator[Choice]:
        """A call is in at most one mode of each group."""
        for names in goal.picks(field):
            if field != "modes" or self.policy.mode_groups.can_coincide(names):
                yield {field: names}, self.accepting(field, names)


class TimedRules:
    """Sets of rules by their test on one clock. Those with no such test are under None."""

    def __init__(self, clock: Clock, by_test: dict[TimeTest | None, int]) -> None:
        self._clock = clock
        self._by_test = by_test
        tests = [test for test in by_test if test]
        self._switch = next((test.switch for test in tests if test.switch), None)
        # By whether the switch is on.
        self._ends = {
            is_on: sorted({end % clock.size for test in tests for _, end in test.when(is_on).spans})
            for is_on in ((False, True) if self._switch else (False,))
        }
        self.at = cache(lambda value, is_on=False: self._where(lambda test: test.allows(value, is_on)))
        self.overlapping = cache(lambda other: self._where(lambda test: any(map(and_, test.masks, other.masks))))

    def choices(self, wanted: Sequence[CompiledRule]) -> Iterator[Choice]:
        """Yield the times worth trying: when a wanted rule has just begun, and when any rule has just ended."""
        for is_on, ends in self._ends.items():
            required = [test.when(is_on) for rule in wanted for test in rule.time_tests if test.clock is self._clock]
            starts = [start for test in required for start, _ in test.spans] or [0]
            switched = {self._switch: int(is_on)} if self._switch else {}
            for value in (*starts, *ends):
                if all(test.allows(value) for test in required):
                    yield {self._clock: value, **switched}, self.at(value, is_on)

    def _where(self, keep: Callable[[TimeTest], object]) -> int:
        return union(rules for test, rules in self._by_test.items() if test is None or keep(test))


def is_for_first_alarm(rule: CompiledRule) -> bool:
    return not rule.entry.alarms or 1 in rule.entry.alarms


def union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


def _names_or_any(field: str, rule: CompiledRule) -> Iterable[str]:
    if field == "call_types":
        return rule.entry.call_types or (ANY,)
    tests = _tests_on(field, rule)
    return tests[0].names if tests else (ANY,)


def _tests_on(fact: str, rule: CompiledRule) -> list[NameTest]:
    return [test for test in rule.tests if test.fact == fact]


def _has_all(tests: Iterable[NameTest], names: tuple[str, ...]) -> bool:
    """Return whether these names pass every test."""
    return not any(test.names.isdisjoint(names) for test in tests)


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
