"""All that one revision's cards for a call type depend on, in a form that is equal only if the cards are.

The search compares these to skip calls that cannot have changed, without looking up a card. Each rule becomes a clause,
and `narrowed` cuts the clauses down to a box of calls. Take these, highest priority first:

    in West           use 3E
    during a storm    use 2E, add 1L

In the box "West" the first is sure to hold, so the second can never choose the assignment. That leaves:

    always            use 3E
    during a storm    add 1L

So a revision that only changes the 2E has the same clauses in West, and no card there needs to be compared.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace

from runcards.engine.cards.levels import class_ladder
from runcards.engine.document import AlarmAction, AlarmLevel, CallType, ResponseType
from runcards.engine.document.rules import EFFECTS
from runcards.engine.effects.base import Effect, NamesEffect, Stage, UnitsEffect
from runcards.engine.impact.logic import Box, Formula, within
from runcards.engine.impact.outcomes import meanings
from runcards.engine.impact.space import ComparisonSpace
from runcards.engine.notation.assignments import ParsedAssignment
from runcards.engine.policy import Policy
from runcards.engine.resources import Requirement
from runcards.engine.rules.index import CompiledRule


@dataclass(frozen=True, kw_only=True, slots=True)
class Clause:
    """What a rule does to one call type. Effects are held only to be compared, each as a number if it is large."""

    number: int = field(default=0, compare=False)
    # The alarm at which the call becomes the type that the rule is about.
    start: int = 1
    # What must still hold for it to apply. Empty once it is sure to.
    formula: Formula
    only_response: ResponseType | None = None
    # The levels that it is for, if not the whole call, and whether it counts them from `start`.
    alarms: tuple[int, ...] = ()
    counts_from_start: bool = False
    use: Hashable = None
    response_type: ResponseType | None = None
    add: Hashable = None
    # Its inclusions and removals, and any other effect whose result depends on what is on the card.
    include: Hashable = None
    # How many places those effects name. That many added by an alarm may not show on the card.
    absorbs: int = 0
    # Who is notified and whose aid is automatic, as pairs of a field and a name.
    told: frozenset[tuple[str, str]] = frozenset()
    requires_optional: bool = False

    @property
    def matters(self) -> bool:
        """Whether it has any effect left."""
        return any((self.use, self.response_type, self.add, self.include, self.told, self.requires_optional))


Clauses = tuple[Clause, ...]


class CallTypeInputs:
    """One revision's assignments and rules for a call type, and for each type that a greater alarm makes it."""

    def __init__(self, space: ComparisonSpace, side: int, name: str) -> None:
        policy = space.policies[side]
        self._policy = policy
        self._number_for = space.number_for
        # These two gather, as the assignments below are read, all that they ask for and whether any is an upgrade.
        self._requirements: list[Requirement] = []
        self._upgrades = False
        stages = list(_stages(policy, name))
        # What each stage sends before any rule.
        self.base = [
            (
                entry.response_type,
                self._first_alarm(entry, policy.assignments.read(entry.assignment)),
                [self._level(level) for level in entry.alarms],
            )
            for _, entry in stages
        ]
        levels = [level for _, entry in stages for level in entry.alarms]
        self.repeats = any(level.repeats for level in levels)
        self.told_by_levels = {("notify", who) for level in levels for who in level.notify}
        rules = [(start, entry, rule) for start, entry in stages for rule in policy.rule_index.about(entry.name)]
        self.may_start_higher = any(rule.entry.start_at_alarm for *_, rule in rules)
        clauses = [self._clause(rule, entry, start, space.formula(side, rule)) for start, entry, rule in rules]
        if any(requirement.optional for requirement in self._requirements):
            clauses.append(Clause(formula=space.optional_required[side], requires_optional=True))
        self.clauses = narrowed(clauses, {})
        # An upgrade can change the response type, and which alarms are upgrades depends on the assignments.
        steps = None
        if self._upgrades:
            steps = (self.base, [(clause.start, clause.formula, clause.use) for clause in self.clauses if clause.use])
        # What the response type depends on, besides the rules that set it.
        self.responses = [
            (start, entry.response_type, [level.response_type for level in entry.alarms], steps)
            for start, entry in stages
        ]
        # Whether an addition always comes on top: no upgrade, inclusion, removal or ALL can absorb it.
        self.additive = not (
            self._upgrades
            or any(clause.include for clause in clauses)
            or any(requirement.is_everything or requirement.optional for requirement in self._requirements)
        )

    def _level(self, level: AlarmLevel) -> Hashable:
        self._upgrades |= level.action == AlarmAction.UPGRADE
        brings = level.becomes or self._assignment(self._policy.assignments.read(level.assignment))
        return level.action, level.response_type, brings, frozenset(level.notify), level.repeats

    def _clause(self, rule: CompiledRule, call_type: CallType, start: int, formula: Formula) -> Clause:
        entry = rule.entry
        names: set[tuple[str, str]] = set()
        card_effects = []
        absorbs = 0
        for effect in rule.effects:
            if isinstance(effect, NamesEffect):
                names |= {(effect.field, name) for name in getattr(entry, effect.field)}
            elif effect.stage is not Stage.CHOICE and effect.field != "add":
                parts = [part for part in EFFECTS if part is effect or part.refines == effect.field]
                card_effects.append((effect.field, *(self._value(rule, part) for part in parts)))
                absorbs += sum(place.count for place in rule.units(effect.field))
        return Clause(
            number=entry.number,
            start=start,
            formula=formula,
            only_response=entry.only_response,
            alarms=entry.alarms,
            counts_from_start=bool(entry.alarms and entry.call_types and start > 1),
            use=self._first_alarm(call_type, rule.use) if rule.use else None,
            response_type=entry.response_type,
            add=self._with_meanings(rule.add.places) if rule.add else None,
            # By number, because a rule has these effects only once however many of the call's types it is about.
            include=(entry.number, *card_effects) if card_effects else None,
            absorbs=absorbs,
            told=frozenset(names),
        )

    def _value(self, rule: CompiledRule, effect: Effect) -> Hashable:
        """Return what a field of the rule holds, with what any codes in it mean in this revision."""
        if isinstance(effect, UnitsEffect):
            return self._with_meanings(rule.units(effect.field))
        value = getattr(rule.entry, effect.field)
        return self._with_meanings([Requirement((value,))]) if effect.kinds and value else value

    def _first_alarm(self, call_type: CallType, used: ParsedAssignment) -> Hashable:
        """Return what the assignment asks for, and likewise each class that greater alarms then upgrade the call to."""
        assignments = self._policy.assignments
        ladder = () if call_type.alarms else class_ladder(self._policy, used, assignments.read(call_type.assignment))
        self._upgrades |= bool(ladder)
        return self._assignment(used), *(self._assignment(assignments.of_class(code)) for code in ladder)

    def _assignment(self, assignment: ParsedAssignment) -> Hashable:
        return self._with_meanings(assignment.places), assignment.no_units

    def _with_meanings(self, requirements: Iterable[Requirement]) -> Hashable:
        requirements = tuple(requirements)
        self._requirements += requirements
        return self._number_for((requirements, meanings(requirements, self._policy.catalog)))


def narrowed(clauses: Iterable[Clause], box: Box) -> Clauses:
    """Return the clauses that can still act inside this box, less any effect that a sure clause outranks."""
    # The stages and their alarms whose assignment or response type is already decided.
    has_assignment: set[Hashable] = set()
    has_response: set[Hashable] = set()
    kept = []
    for clause in clauses:
        if (formula := within(clause.formula, box)) is None:
            continue
        contest = (clause.start, clause.alarms, clause.counts_from_start)
        use = None if contest in has_assignment else clause.use
        response_type = None if contest in has_response else clause.response_type
        if clause.alarms and use != clause.use and replace(clause, use=None).matters:
            # Whether a repeat of its alarm gets the rule's other effects depends on its having a `use`.
            use = clause.use
        if (formula, use, response_type) != (clause.formula, clause.use, clause.response_type):
            clause = replace(clause, formula=formula, use=use, response_type=response_type)
        if not formula and not clause.only_response:
            if use:
                has_assignment.add(contest)
            if response_type:
                has_response.add(contest)
        if clause.matters:
            kept.append(clause)
    return tuple(kept)


def without_steady_names(old: CallTypeInputs, new: CallTypeInputs) -> tuple[Clauses, Clauses]:
    """Return both sides' clauses, less whoever both notify, or take aid from, on just the same calls.

    Those names make no difference to any line, and each would split the search further.
    """
    sides = (old, new)
    responders = [
        [(each.start, each.alarms, each.formula, each.response_type) for each in side.clauses if each.response_type]
        for side in sides
    ]
    by_alarm = any(alarms for _, alarms, *_ in responders[0])
    respond_alike = old.responses == new.responses and responders[0] == responders[1] and not by_alarm
    reasons = [
        {(name, clause.start, clause.formula, clause.only_response) for clause in side.clauses for name in clause.told}
        for side in sides
    ]
    changed = {name for name, *_ in reasons[0] ^ reasons[1]} | old.told_by_levels | new.told_by_levels
    may_start_higher = old.may_start_higher or new.may_start_higher
    for clause in (*old.clauses, *new.clauses):
        # The same rule tells them on other calls, if those reach its alarm or its response type in one revision alone.
        if clause.alarms or (clause.only_response and not respond_alike):
            changed |= clause.told
        if may_start_higher and (clause.only_response or clause.start > 1):
            changed |= clause.told
    before, after = (
        narrowed((replace(each, told=each.told & changed) if each.told else each for each in side.clauses), {})
        for side in sides
    )
    return before, after


def _stages(policy: Policy, name: str) -> Iterator[tuple[int, CallType]]:
    """Yield the call type and each that it goes on to become, with the alarm at which it does."""
    start = 1
    while name:
        entry = policy.call_types[name]
        yield start, entry
        start += len(entry.alarms)
        name = entry.alarms[-1].becomes if entry.alarms else ""
