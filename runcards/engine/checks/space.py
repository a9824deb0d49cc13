"""Every call that a policy can be asked about, and an exact search of them.

A set of rules is an integer with one bit for each, in order of precedence. More facts never make fewer rules match,
so the search tries only the barest calls that the wanted rules match. The response type is the exception, since one
more fact may change it: each way of deciding it is searched by itself.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, reduce
from itertools import product
from operator import or_
from typing import Any

from runcards.engine.calls import Facts
from runcards.engine.checks.sites import SiteFacts
from runcards.engine.document import ResponseType
from runcards.engine.notation.hours import WEEK, WeeklyHours
from runcards.engine.policy import Policy
from runcards.engine.rules.index import ANY, DIMENSIONS, CompiledRule

# Some of a call's facts, and the rules that have no quarrel with them.
Choice = tuple[dict[str, Any], int]


class CallSpace:
    def __init__(
        self, policy: Policy, sites: SiteFacts, call_types: Iterable[str], extra: Iterable[CompiledRule] = ()
    ) -> None:
        self.policy, self.sites = policy, sites
        self.call_types = {name: policy.call_types[name].response_type for name in call_types}
        self.rules = [*sorted(policy.rules, key=lambda rule: (-rule.entry.priority, rule.entry.number)), *extra]
        self.bit = {rule: 1 << place for place, rule in enumerate(self.rules)}
        self._naming = {
            field: self.grouped(lambda rule, field=field: getattr(rule.entry, field) or (ANY,))
            for field in ("call_types", *DIMENSIONS)
        }
        self._layer = {name: zone.layer for name, zone in policy.zones.by_name.items()}
        self._in_layer = self.grouped(lambda rule: {self._layer[name] for name in rule.entry.zones})
        self._during: dict[WeeklyHours | None, int] = self.grouped(lambda rule: [rule.hours])
        self._responding = self.grouped(lambda rule: [rule.entry.response_type])
        self._only = self.grouped(lambda rule: [rule.entry.only_response])
        self._at = cache(lambda minute: self._timed(lambda hours: minute in hours))
        self._overlapping = cache(lambda hours: self._timed(hours.overlaps))
        self._ends = sorted({end % WEEK for hours in self._during if hours for _, end in hours.spans})

    def grouped(self, keys: Callable[..., Iterable[Any]]) -> dict[Any, int]:
        """The set of rules under each key."""
        sets: dict[Any, int] = defaultdict(int)
        for rule, bit in self.bit.items():
            for key in keys(rule):
                sets[key] |= bit
        return sets

    def where(self, test: Callable[[CompiledRule], object]) -> int:
        return self.grouped(lambda rule: [bool(test(rule))])[True]

    def members(self, rules: int) -> Iterator[CompiledRule]:
        while rules:
            first = rules & -rules
            yield self.rules[first.bit_length() - 1]
            rules ^= first

    def accepting(self, field: str, names: Iterable[str]) -> int:
        """The rules that list one of these names, or that do not ask."""
        naming = self._naming[field]
        return union(naming.get(name, 0) for name in (ANY, *names))

    def near(self, rule: CompiledRule) -> int:
        """A quick bound: no rule outside it can match the same call as this one."""
        entry, rules = rule.entry, -1
        if entry.call_types:
            rules &= self.accepting("call_types", entry.call_types)
        if len(layers := {self._layer[name] for name in entry.zones}) == 1:
            elsewhere = union(each for layer, each in self._in_layer.items() if layer not in layers)
            rules &= self.accepting("zones", entry.zones) | elsewhere
        if entry.occupancies:
            shared = (name for mix, _ in self.sites.mixed if not set(mix).isdisjoint(entry.occupancies) for name in mix)
            rules &= self.accepting("occupancies", (*entry.occupancies, *shared))
        return rules & self._overlapping(rule.hours) if rule.hours else rules

    def find(self, wanted: Sequence[CompiledRule], unwanted: int = 0, call_type: str = "") -> Facts | None:
        """A call that every wanted rule matches and no unwanted one does, if there is one."""
        names = [call_type] if call_type else []
        needed = {rule.entry.only_response for rule in wanted} - {None}
        if not needed and not unwanted & ~self._only[None]:
            return self._search(wanted, unwanted, names, None)
        near = self.accepting("call_types", names) if names else -1
        for rule in wanted:
            near &= self.near(rule)
        for response in ResponseType:
            if needed - {response}:
                continue
            barred = unwanted & (self._only[None] | self._only[response])
            contrary = union(self._responding[other] for other in ResponseType if other != response)
            if call := self._search(wanted, barred | contrary, names, response):
                return call
            for decider in self.members(self._responding[response] & near):
                if call := self._search([*wanted, decider], barred | contrary & (self.bit[decider] - 1), names, None):
                    return call
        return None

    def _search(
        self, wanted: Sequence[CompiledRule], unwanted: int, names: list[str], default: ResponseType | None
    ) -> Facts | None:
        axes: list[Callable[[], Iterable[Choice]]] = [
            lambda: self._types(wanted, names, default),
            lambda: self._zones(wanted),
            lambda: self._buildings(wanted),
            lambda: self._free("conditions", wanted),
            lambda: self._free("modes", wanted),
            lambda: self._times(wanted),
        ]
        tried: set[tuple[int, int]] = set()

        def descend(depth: int, left: int) -> dict[str, Any] | None:
            if depth == len(axes):
                return None if left else {}
            if (depth, left) not in tried:
                tried.add((depth, left))
                for facts, rules in axes[depth]():
                    if (rest := descend(depth + 1, left & rules)) is not None:
                        return facts | rest
            return None

        found = descend(0, unwanted)
        return None if found is None else Facts(**found)

    def _types(
        self, wanted: Sequence[CompiledRule], names: list[str], default: ResponseType | None
    ) -> Iterator[Choice]:
        lists = [rule.entry.call_types for rule in wanted if rule.entry.call_types]
        shortest = min(lists, key=len) if lists else self.call_types
        for name in names or shortest:
            if name in self.call_types and default in (None, self.call_types[name]) and all(name in e for e in lists):
                yield {"call_type": name}, self.accepting("call_types", [name])

    def _zones(self, wanted: Sequence[CompiledRule]) -> Iterator[Choice]:
        for zones in _picks(rule.entry.zones for rule in wanted):
            if len({self._layer[name] for name in zones}) == len(zones):
                yield {"zones": zones}, self.accepting("zones", zones)

    def _buildings(self, wanted: Sequence[CompiledRule]) -> Iterator[Choice]:
        tags = _picks(rule.entry.site_tags for rule in wanted)
        real = [pick for pick in tags if self.sites.tags.issuperset(pick)]
        for picked, kinds in product(real, _picks(rule.entry.occupancies for rule in wanted)):
            mixed = (each for each in self.sites.mixed if set(kinds) <= set(each[0]))
            for occupancies, theirs in mixed if len(kinds) > 1 else [(kinds, ())]:
                held = tuple(dict.fromkeys((*picked, *theirs)))
                rules = self.accepting("site_tags", held) & self.accepting("occupancies", occupancies)
                yield {"site_tags": held, "occupancies": occupancies}, rules

    def _free(self, field: str, wanted: Sequence[CompiledRule]) -> Iterator[Choice]:
        for names in _picks(getattr(rule.entry, field) for rule in wanted):
            yield {field: names}, self.accepting(field, names)

    def _times(self, wanted: Sequence[CompiledRule]) -> Iterator[Choice]:
        """The best moments are those at which a wanted rule has just begun or another has just ended."""
        required = [rule.hours for rule in wanted if rule.hours]
        for minute in (*([start for hours in required for start, _ in hours.spans] or [0]), *self._ends):
            if all(minute in hours for hours in required):
                yield {"minute": minute}, self._at(minute)

    def _timed(self, test: Callable[[WeeklyHours], bool]) -> int:
        return union(rules for hours, rules in self._during.items() if hours is None or test(hours))


def union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


def _picks(lists: Iterable[Sequence[str]], held: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    """Ways to hold a name from each list that has any. Every smallest way is among them."""
    unmet = [names for names in lists if names and not any(name in names for name in held)]
    if not unmet:
        yield held
        return
    for name in unmet[0]:
        yield from _picks(unmet[1:], (*held, name))
