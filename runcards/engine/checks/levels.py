"""The alarm levels at which rules meet. Two rules contest only at a level that both are for, and that a call has."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from runcards.engine.calls import Facts
from runcards.engine.cards.levels import class_ladder
from runcards.engine.checks.space import CallSpace, union
from runcards.engine.document import AlarmAction, AlarmLevel, ResponseType
from runcards.engine.policy import Policy
from runcards.engine.rules.index import CompiledRule


@dataclass(frozen=True, slots=True)
class Arrival:
    """How a call comes to be of a type: as the type `origin`, some alarms earlier."""

    call_type: str
    origin: str
    alarms_before: int = 0
    # What the alarm that changed its type made of the response.
    response: ResponseType | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Level:
    """One alarm of one call type or, with no `arrival`, the first alarm of them all."""

    space: CallSpace
    # The set of rules that are for it.
    rules: int
    arrival: Arrival | None = None
    # Among the call type's own levels.
    number: int = 1
    # Whether the alarms so far decide the response type. `rules` then has only those for that response.
    is_settled: bool = False
    # On a ladder of classes: the sets of `use` rules whose ladders reach this level, and whose do not.
    reaching: int = 0
    short: int = 0
    # Whether the call type's own assignment reaches it.
    is_usual: bool = True

    def find(self, wanted: Sequence[CompiledRule], unwanted: int = 0) -> Facts | None:
        """Return a call at this level that every wanted rule matches and no unwanted one does, or None."""
        space, arrival = self.space, self.arrival
        unwanted &= self.rules
        if arrival is None:
            return space.find(wanted, unwanted)
        for leading, barred in self._ways_here(wanted):
            if self.is_settled:
                call = space.find(leading, barred, arrival.call_type, also_wanted=wanted, also_unwanted=unwanted)
            else:
                call = space.find([*wanted, *leading], unwanted | barred, arrival.call_type)
            if call:
                return replace(call, call_type=arrival.origin, alarm=arrival.alarms_before + self.number)
        return None

    def _ways_here(self, wanted: Sequence[CompiledRule]) -> Iterator[tuple[list[CompiledRule], int]]:
        """Yield the rules that must match, and the set that must not, for a call to have this level."""
        if self.is_usual:
            yield [], self.short
        if self.short or not self.is_usual:
            for rule in self.space.members(self.reaching & self.space.near(wanted[0])):
                yield [rule], self.short & self.space.above(rule)


class Levels:
    """The first alarm, and every greater one that some rule is for."""

    def __init__(self, space: CallSpace) -> None:
        self._space = space
        self._first = Level(space=space, rules=space.first_alarm)
        self._by_call_type: dict[str, list[Level]] = defaultdict(list)
        self._by_alarm = space.grouped(lambda rule: rule.entry.alarms)
        if not self._by_alarm:
            return
        self._highest = max(self._by_alarm)
        self._typed = space.where(lambda rule: rule.entry.call_types)
        self._using = space.where(lambda rule: rule.use) & space.first_alarm
        self._only = space.grouped(lambda rule: [rule.entry.only_response])
        self._responding = space.grouped(lambda rule: [rule.entry.response_type])
        seen = set()
        for arrival in arrivals(space.policy):
            if arrival.call_type in space.call_types and (key := replace(arrival, origin="")) not in seen:
                seen.add(key)
                self._by_call_type[arrival.call_type] += self._levels(arrival)

    def of(self, rule: CompiledRule) -> list[Level]:
        """Return the levels that the rule is for."""
        later = (self._by_call_type.get(name, ()) for name in rule.entry.call_types or self._by_call_type)
        levels = [self._first, *(level for levels in later for level in levels)]
        return [level for level in levels if level.rules & self._space.bit[rule]]

    def _levels(self, arrival: Arrival) -> Iterator[Level]:
        space = self._space
        relevant = space.accepting("call_types", [arrival.call_type])
        if not relevant & union(self._by_alarm.values()):
            return
        # A rule that names no call type counts the call's alarms, so its first is past by now.
        if arrival.alarms_before and (past := self._by_alarm[1] & relevant & ~self._typed):
            yield Level(space=space, rules=space.first_alarm & relevant & ~past, arrival=arrival)
        alarms = space.policy.call_types[arrival.call_type].alarms
        heights = {} if alarms else self._ladder_heights(arrival.call_type, relevant)
        # None is the first alarm's, which the search works out. Any that a later rule gives is taken to be possible.
        responses = [arrival.response]
        for number in range(2, self._highest + 1):
            if number - 1 > (len(alarms) or max(heights)) and not (alarms and alarms[-1].repeats):
                return
            forced = _response_at(alarms[min(number - 2, len(alarms) - 1)]) if alarms else ResponseType.EMERGENCY
            responses = [forced] if forced else responses
            own, overall = self._by_alarm[number], self._by_alarm[number + arrival.alarms_before]
            rules = relevant & ((own & self._typed) | (overall & ~self._typed))
            level = Level(space=space, rules=rules, arrival=arrival, number=number)
            if heights:
                reaching = union(using for height, using in heights.items() if height >= number - 1)
                short = self._using & relevant & ~reaching
                level = replace(level, reaching=reaching, short=short, is_usual=next(iter(heights)) >= number - 1)
            for response in responses if rules else ():
                allowed = self._only[None] | self._only[response]
                yield replace(level, rules=rules & allowed, is_settled=True) if response else level
            responses += [each for each in ResponseType if rules & self._responding[each] and each not in responses]

    def _ladder_heights(self, name: str, relevant: int) -> dict[int, int]:
        """Return the set of `use` rules by how many greater alarms they leave. The call type's own number is first."""
        policy = self._space.policy
        default = policy.assignments.read(policy.call_types[name].assignment)
        heights = {len(class_ladder(policy, default, default)): 0}
        for rule in self._space.members(self._using & relevant):
            height = len(class_ladder(policy, rule.use or default, default))
            heights[height] = heights.get(height, 0) | self._space.bit[rule]
        return heights


def arrivals(policy: Policy) -> Iterator[Arrival]:
    """Yield each call type as itself, and then as what another type's alarms make of a call."""
    yield from (Arrival(name, name) for name in policy.call_types)
    for origin, call_type in policy.call_types.items():
        before = 0
        while call_type.alarms and (last := call_type.alarms[-1]).becomes:
            before += len(call_type.alarms)
            call_type = policy.call_types[last.becomes]
            yield Arrival(call_type.name, origin, before, last.response_type)


def _response_at(level: AlarmLevel) -> ResponseType | None:
    """Return the response type that this alarm gives any call, or None."""
    is_upgrade = level.action == AlarmAction.UPGRADE and not level.becomes
    return level.response_type or (ResponseType.EMERGENCY if is_upgrade else None)
