"""Rules ready to match, and the index that finds a call's rules without reading them all."""

from collections.abc import Iterable
from dataclasses import dataclass

from runcards.engine.calls import Facts
from runcards.engine.document import Rule
from runcards.engine.notation.assignments import AssignmentCache, ParsedAssignment
from runcards.engine.notation.hours import WeeklyHours, parse_hours
from runcards.engine.rules.sentences import rule_sentence

# Each is a list of names on a Rule and a set of names in Facts. The most telling comes first.
DIMENSIONS = ("zones", "site_tags", "occupancies", "conditions", "modes")
ANY = ""


@dataclass(frozen=True, slots=True, eq=False)
class CompiledRule:
    entry: Rule
    sentence: str
    tests: tuple[tuple[str, frozenset[str]], ...]
    hours: WeeklyHours | None
    use: ParsedAssignment | None
    add: ParsedAssignment | None
    include: ParsedAssignment | None
    replaced_by: ParsedAssignment | None = None

    @classmethod
    def of(cls, entry: Rule, cells: AssignmentCache) -> "CompiledRule":
        return cls(
            entry=entry,
            sentence=rule_sentence(entry, lambda text: cells.read(text).words),
            tests=tuple((name, frozenset(names)) for name in DIMENSIONS if (names := getattr(entry, name))),
            hours=parse_hours(entry.hours) if entry.hours else None,
            use=cells.read(entry.use) if entry.use else None,
            add=cells.read(entry.add) if entry.add else None,
            include=cells.read(entry.include) if entry.include else None,
            replaced_by=cells.read(entry.replaced_by) if entry.replaced_by else None,
        )

    def holds(self, facts: Facts) -> bool:
        """All its conditions but the call type and the response type."""
        for dimension, names in self.tests:
            if names.isdisjoint(getattr(facts, dimension)):
                return False
        return self.hours is None or facts.minute in self.hours


class RuleIndex:
    """Files each rule under its call types and the names of its first other condition."""

    def __init__(self, rules: Iterable[CompiledRule]) -> None:
        self._filed: dict[str, dict[tuple[str, str], list[CompiledRule]]] = {}
        for rule in rules:
            dimension, names = rule.tests[0] if rule.tests else (ANY, frozenset([ANY]))
            for call_type in rule.entry.call_types or (ANY,):
                for name in names:
                    self._filed.setdefault(call_type, {}).setdefault((dimension, name), []).append(rule)

    def matching(self, call_type: str, facts: Facts) -> list[CompiledRule]:
        """Highest priority first."""
        if not (drawers := [drawer for name in (call_type, ANY) if (drawer := self._filed.get(name))]):
            return []
        keys = [(ANY, ANY), *[(dimension, name) for dimension in DIMENSIONS for name in getattr(facts, dimension)]]
        found = {rule for drawer in drawers for key in keys for rule in drawer.get(key, ()) if rule.holds(facts)}
        return sorted(found, key=_precedence)

    def about(self, call_type: str) -> list[CompiledRule]:
        """Every rule that could match a call of this type, highest priority first."""
        filed = (rules for name in (call_type, ANY) for rules in self._filed.get(name, {}).values())
        return sorted({rule for rules in filed for rule in rules}, key=_precedence)


def _precedence(rule: CompiledRule) -> tuple[int, int]:
    return -rule.entry.priority, rule.entry.number
