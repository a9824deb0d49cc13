"""Compiled rules, and the index that finds a call's rules without reading them all."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from runcards.engine.calls import Facts
from runcards.engine.conditions.base import Clock, NameTest, TimeCondition, TimeTest
from runcards.engine.conditions.holidays import Holidays
from runcards.engine.conditions.hours import Hours, WeeklyHours
from runcards.engine.document import Rule
from runcards.engine.document.rules import CONDITIONS, EFFECTS, NAME_CONDITIONS, TIME_CONDITIONS, UNITS_EFFECTS
from runcards.engine.effects.base import Effect, Stage
from runcards.engine.notation.assignments import AssignmentCache, ParsedAssignment
from runcards.engine.requirements import Requirements
from runcards.engine.rules.sentences import rule_sentence

# The fields that are a list of names both on a Rule and in Facts.
DIMENSIONS = tuple(condition.field for condition in NAME_CONDITIONS)
# Where a rule that lists no names is indexed.
ANY = ""
NO_HOLIDAYS = Holidays()


@dataclass(frozen=True, slots=True, eq=False)
class CompiledRule:
    """A rule with its conditions turned into tests and its notation parsed."""

    entry: Rule
    sentence: str
    tests: tuple[NameTest, ...]
    # At most one for each clock. Times under `unless` are taken out of them.
    time_tests: tuple[TimeTest, ...]
    # Those that it has, without the ones that only refine another.
    effects: tuple[Effect, ...]
    # By field.
    assignments: Mapping[str, ParsedAssignment]
    # Its exceptions on names. The rule does not hold if all the tests of any one of them pass.
    exceptions: tuple[tuple[NameTest, ...], ...] = ()

    @classmethod
    def of(cls, entry: Rule, assignments: AssignmentCache, holidays: Holidays = NO_HOLIDAYS) -> "CompiledRule":
        filled_in = [(each, value) for each in CONDITIONS if (value := getattr(entry, each.field))]
        exceptions = (condition.name_tests(value) for condition, value in entry.exceptions())
        texts = {effect.field: getattr(entry, effect.field) for effect in UNITS_EFFECTS}
        return cls(
            entry=entry,
            sentence=rule_sentence(entry, lambda text: assignments.read(text).words),
            tests=tuple(test for condition, value in filled_in for test in condition.name_tests(value)),
            time_tests=tuple(map(holidays.applied_to, _time_tests(entry))),
            effects=tuple(effect for effect in EFFECTS if getattr(entry, effect.field) and not effect.refines),
            assignments={field: assignments.read(text) for field, text in texts.items() if text},
            exceptions=tuple(filter(None, exceptions)),
        )

    def holds(self, facts: Facts) -> bool:
        """Return whether the call passes every test. The call type and the response type are checked elsewhere."""
        for test in self.tests:
            if not test.passes(facts):
                return False
        for exception in self.exceptions:
            if all(test.passes(facts) for test in exception):
                return False
        return not self.time_tests or all(test.passes(facts) for test in self.time_tests)

    def excepts(self, call_type: str) -> bool:
        """Return whether the call type is among its exceptions."""
        return call_type in self.entry.unless.get("call_types", ())

    def time_test(self, clock: Clock) -> TimeTest | None:
        return next((test for test in self.time_tests if test.clock is clock), None)

    def units(self, field: str) -> Requirements:
        assignment = self.assignments.get(field)
        return assignment.places if assignment else ()

    def acts_at(self, *stages: Stage) -> bool:
        return any(effect.stage in stages for effect in self.effects)

    def without(self, field: str) -> "CompiledRule":
        """Return the rule as if it did not have this effect."""
        effects = tuple(effect for effect in self.effects if effect.field != field)
        assignments = {name: assignment for name, assignment in self.assignments.items() if name != field}
        return replace(self, effects=effects, assignments=assignments)

    @property
    def always_acts(self) -> bool:
        """Whether it has an effect that no higher rule can outrank."""
        return self.acts_at(Stage.FIRST_ALARM, Stage.EVERY_ALARM)

    @property
    def use(self) -> ParsedAssignment | None:
        return self.assignments.get("use")

    @property
    def add(self) -> ParsedAssignment | None:
        return self.assignments.get("add")

    @property
    def include(self) -> ParsedAssignment | None:
        return self.assignments.get("include")

    @property
    def hours(self) -> WeeklyHours | None:
        """Those of its hours that go by the clock."""
        return WeeklyHours(Hours().parse(self.entry.hours)) if self.entry.hours else None


class RuleIndex:
    """Rules by call type, and then by each name in their first list of names."""

    def __init__(self, rules: Iterable[CompiledRule]) -> None:
        self._by_call_type: dict[str, dict[tuple[str, str], list[CompiledRule]]] = {}
        for rule in rules:
            first = rule.tests[0] if rule.tests else NameTest.of(ANY, [ANY])
            for call_type in rule.entry.call_types or (ANY,):
                for name in first.names:
                    self._by_call_type.setdefault(call_type, {}).setdefault((first.fact, name), []).append(rule)

    def matching(self, call_type: str, facts: Facts) -> list[CompiledRule]:
        """Return the rules that hold for this call, highest priority first. `only_response` is left to the caller."""
        indexes = [self._by_call_type[name] for name in (call_type, ANY) if name in self._by_call_type]
        if not indexes:
            return []
        keys = [(ANY, ANY), *[(fact, name) for fact in DIMENSIONS for name in getattr(facts, fact)]]
        found = {rule for index in indexes for key in keys for rule in index.get(key, ()) if rule.holds(facts)}
        return sorted((rule for rule in found if not rule.excepts(call_type)), key=precedence)

    def about(self, call_type: str) -> list[CompiledRule]:
        """Return every rule that could match a call of this type, highest priority first."""
        lists = (rules for name in (call_type, ANY) for rules in self._by_call_type.get(name, {}).values())
        return sorted({rule for rules in lists for rule in rules if not rule.excepts(call_type)}, key=precedence)


def precedence(rule: CompiledRule) -> tuple[int, int]:
    """Return the sort key that puts the highest priority first, and then the lowest number."""
    return -rule.entry.priority, rule.entry.number


def _time_tests(entry: Rule) -> Iterable[TimeTest]:
    """Return one test for each clock that the rule's conditions or exceptions are on."""
    tests = [each.test(text) for each in TIME_CONDITIONS if (text := getattr(entry, each.field))]
    tests += [each.test(text).opposite() for each, text in entry.exceptions() if isinstance(each, TimeCondition)]
    by_clock: dict[Clock, TimeTest] = {}
    for test in tests:
        by_clock[test.clock] = by_clock.get(test.clock, test) & test
    return by_clock.values()
