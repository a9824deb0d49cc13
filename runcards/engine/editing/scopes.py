"""The calls that a rule is for, in a form that can be compared between two revisions."""

from collections.abc import Mapping
from dataclasses import dataclass

from runcards.engine.document import FollowUp
from runcards.engine.document.entry import Names
from runcards.engine.document.rules import CONDITIONS, TIME_CONDITIONS
from runcards.engine.rules.index import CompiledRule

# By section and old name, what a later revision calls an entry.
NewNames = Mapping[tuple[str, str], str]


@dataclass(frozen=True, slots=True)
class Scope:
    """Some calls, by the tests that they pass."""

    # Pairs of a condition and a name. A call has one of each condition's names, so a further name widens the scope.
    any_of: frozenset[tuple[str, str]] = frozenset()
    # A call meets all of these, so a further one narrows it.
    all_of: frozenset[tuple[str, str]] = frozenset()
    # Each clock's name, with the masks of its `TimeTest`.
    times: frozenset[tuple[str, int, int]] = frozenset()

    def holds(self, other: "Scope") -> bool:
        """Return whether every call of the other is surely one of these."""
        fields = {field for field, _ in self.any_of}
        theirs = {(field, value) for field, value in other.any_of if field in fields}
        has_their_names = theirs <= self.any_of and {field for field, _ in theirs} == fields
        return has_their_names and self.all_of <= other.all_of and all(other._is_within(*each) for each in self.times)

    def in_order(self) -> list[object]:
        """Return its tests in an order that is the same in every process."""
        return [sorted(self.any_of), sorted(self.all_of), sorted(self.times)]

    def _is_within(self, clock: str, off: int, on: int) -> bool:
        return any(name == clock and not (own_off & ~off or own_on & ~on) for name, own_off, own_on in self.times)


EVERY_CALL = Scope()


def rule_scope(rule: CompiledRule, new_names: NewNames) -> Scope:
    """Return the calls that the rule is for, at whatever alarm."""
    entry = rule.entry
    timed = {condition.field for condition in TIME_CONDITIONS}
    any_of: set[tuple[str, str]] = set()
    all_of = _pairs("all", "conditions", entry.all_conditions, new_names)
    for field in {condition.field for condition in CONDITIONS} - {"alarms", "all_conditions", "unless", *timed}:
        any_of |= _pairs("any", field, getattr(entry, field), new_names)
    for field in entry.unless.keys() - timed:
        pairs = _pairs("unless", field, entry.unless[field], new_names)
        if field == "all_conditions":
            # It takes all of these to make the exception, so they are one test.
            pairs = {(field, repr(sorted(_pairs("unless", "conditions", entry.unless[field], new_names))))}
        all_of |= pairs
    times = frozenset((test.clock.name, *test.masks) for test in rule.time_tests)
    return Scope(frozenset(any_of), frozenset(all_of), times)


def follow_up_scope(entry: FollowUp, new_names: NewNames) -> Scope:
    """Return the calls that the follow-up is for."""
    unless = _pairs("unless", "zones", entry.unless_zones, new_names)
    return Scope(all_of=frozenset({("at_least", entry.at_least), *unless}))


def _pairs(test: str, section: str, value: Names | str | None, new_names: NewNames) -> set[tuple[str, str]]:
    names = [str(value)] if value and isinstance(value, str) else value or ()
    return {(f"{test} {section}", new_names.get((section, name), name)) for name in names}
