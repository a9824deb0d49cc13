"""All that one revision's answer to a call type depends on, in a form that is equal when the answers must be."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace

from runcards.engine.cards.lookup import next_class
from runcards.engine.document import AlarmAction, CallType, ResponseType
from runcards.engine.document.rules import EFFECTS
from runcards.engine.effects.base import Effect, NamesEffect, Stage, UnitsEffect
from runcards.engine.impact.logic import Box, Formula, within
from runcards.engine.impact.outcomes import meanings
from runcards.engine.impact.space import ComparisonSpace
from runcards.engine.notation.assignments import ParsedAssignment
from runcards.engine.policy import Policy
from runcards.engine.resources import EVERYTHING, Requirement
from runcards.engine.rules.index import CompiledRule


@dataclass(frozen=True, kw_only=True, slots=True)
class Clause:
    """What a rule does to one call type."""

    number: int = field(default=0, compare=False)
    # The alarm at which the call becomes the type that the rule is about.
    start: int = 1
    formula: Formula
    only_response: ResponseType | None = None
    use: Hashable = None
    response_type: ResponseType | None = None
    add: Hashable = None
    # Its inclusions, and any other effect whose result depends on what is on the card.
    include: Hashable = None
    # Who is notified and whose aid is automatic.
    told: frozenset[tuple[str, str]] = frozenset()
    requires_optional: bool = False

    @property
    def matters(self) -> bool:
        return any((self.use, self.response_type, self.add, self.include, self.told, self.requires_optional))


Clauses = tuple[Clause, ...]


class CallTypeInputs:
    def __init__(self, space: ComparisonSpace, side: int, name: str) -> None:
        self._policy = policy = space.policies[side]
        self._requirements: list[Requirement] = []
        self._upgrades = False
        stages = list(_stages(policy, name))
        self.base = [
            (
                entry.response_type,
                self._cell(entry.assignment),
                [self._level(entry, at) for at in range(len(entry.alarms))],
            )
            for _, entry in stages
        ]
        clauses = [
            self._clause(rule, start, space.formula(side, rule))
            for start, entry in stages
            for rule in policy.rule_index.about(entry.name)
        ]
        if any(each.optional for each in self._requirements):
            clauses.append(Clause(formula=space.optional_required[side], requires_optional=True))
        self.clauses = narrowed(clauses, {})
        # An upgrade can change the response type, and which alarms are upgrades depends on the assignments.
        steps = self._upgrades and (self.base, [(each.formula, each.use) for each in self.clauses if each.use])
        self.responses = [
            (start, entry.response_type, [level.response_type for level in entry.alarms], steps)
            for start, entry in stages
        ]
        # Whether an addition always comes on top: no upgrade, inclusion or ALL can absorb it.
        self.additive = not (
            self._upgrades
            or any(clause.include for clause in clauses)
            or any(each.options == (EVERYTHING,) or each.optional for each in self._requirements)
        )

    def _level(self, entry: CallType, at: int) -> Hashable:
        level = entry.alarms[at]
        self._upgrades |= level.action == AlarmAction.UPGRADE
        return level.action, level.response_type, level.becomes or self._cell(level.assignment)

    def _clause(self, rule: CompiledRule, start: int, formula: Formula) -> Clause:
        entry = rule.entry
        told: set[tuple[str, str]] = set()
        others = []
        for effect in rule.effects:
            if isinstance(effect, NamesEffect):
                told |= {(effect.field, name) for name in getattr(entry, effect.field)}
            elif effect.stage is not Stage.CHOICE and effect.field != "add":
                parts = [each for each in EFFECTS if each is effect or each.refines == effect.field]
                others.append((effect.field, *(self._value(rule, each) for each in parts)))
        return Clause(
            number=entry.number,
            start=start,
            formula=formula,
            only_response=entry.only_response,
            use=self._ladder(rule.use) if rule.use else None,
            response_type=entry.response_type,
            add=self._content(rule.add.requirements) if rule.add else None,
            # By number, because a rule has these effects only once however many of the call's types it is about.
            include=(entry.number, *others) if others else None,
            told=frozenset(told),
        )

    def _value(self, rule: CompiledRule, effect: Effect) -> Hashable:
        """Return what a field of the rule holds, with what any codes in it mean in this revision."""
        if isinstance(effect, UnitsEffect):
            return self._content(rule.units(effect.field))
        value = getattr(rule.entry, effect.field)
        return self._content([Requirement((value,))]) if effect.kinds and value else value

    def _cell(self, text: str) -> Hashable:
        return self._ladder(self._policy.cells.read(text))

    def _ladder(self, cell: ParsedAssignment) -> Hashable:
        """The assignment and each class that it goes on to upgrade to."""
        code = next_class(cell)
        self._upgrades |= bool(code)
        return self._content(cell.requirements), code and self._ladder(self._policy.cells.of_class(code))

    def _content(self, requirements: Iterable[Requirement]) -> Hashable:
        requirements = tuple(requirements)
        self._requirements += requirements
        return requirements, meanings(requirements, self._policy.catalog)


def narrowed(clauses: Iterable[Clause], box: Box) -> Clauses:
    """The clauses that can still act inside this box, less whatever a sure one outranks."""
    used: set[int] = set()
    responded: set[int] = set()
    kept = []
    for clause in clauses:
        if (formula := within(clause.formula, box)) is None:
            continue
        use = None if clause.start in used else clause.use
        response_type = None if clause.start in responded else clause.response_type
        if (formula, use, response_type) != (clause.formula, clause.use, clause.response_type):
            clause = replace(clause, formula=formula, use=use, response_type=response_type)
        if not formula and not clause.only_response:
            used |= {clause.start} if use else set()
            responded |= {clause.start} if response_type else set()
        if clause.matters:
            kept.append(clause)
    return tuple(kept)


def without_steady_names(old: CallTypeInputs, new: CallTypeInputs) -> tuple[Clauses, Clauses]:
    """Whoever both revisions notify, or take aid from, on just the same calls makes no difference to any line."""
    sides = (old, new)
    responders = [
        [(each.start, each.formula, each.response_type) for each in side.clauses if each.response_type]
        for side in sides
    ]
    respond_alike = old.responses == new.responses and responders[0] == responders[1]
    grounds = [
        {(name, each.start, each.formula, each.only_response) for each in side.clauses for name in each.told}
        for side in sides
    ]
    unsteady = {name for name, *_ in grounds[0] ^ grounds[1]}
    if not respond_alike:
        unsteady |= {name for name, _, _, only_response in grounds[0] if only_response}
    before, after = (
        narrowed((replace(each, told=each.told & unsteady) for each in side.clauses), {}) for side in sides
    )
    return before, after


def _stages(policy: Policy, name: str) -> Iterator[tuple[int, CallType]]:
    start = 1
    while name:
        entry = policy.call_types[name]
        yield start, entry
        start += len(entry.alarms)
        name = entry.alarms[-1].becomes if entry.alarms else ""
