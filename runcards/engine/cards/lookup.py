"""The run card for a call: its first alarm, then greater alarms, then what rules include."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace

from runcards.engine.calls import Facts
from runcards.engine.document import AlarmAction, AlarmLevel, ResponseType
from runcards.engine.document.rules import EFFECTS
from runcards.engine.effects.base import Stage, WorkingCard
from runcards.engine.notation.assignments import ParsedAssignment
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, tally, total, upgrade
from runcards.engine.resources import Catalog
from runcards.engine.rules.index import CompiledRule
from runcards.engine.warnings import CodedWarning, WarningCode


@dataclass(frozen=True, slots=True)
class TraceStep:
    """One line of the reasoning behind a card."""

    text: str
    rule: int | None = None
    # False for what matched but was outranked in all that it does.
    applied: bool = True


@dataclass(frozen=True, slots=True)
class Notification:
    """Someone whom the dispatcher must tell, and the rule that says so."""

    who: str
    # None for a riding rule.
    rule: int | None
    about: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Card:
    """What a call gets at one alarm level, before any unit is chosen."""

    # After any upgrade to another call type.
    call_type: str
    alarm: int
    response_type: ResponseType
    requirements: Requirements
    automatic_aid: frozenset[str]
    notify: tuple[Notification, ...]
    notes: tuple[str, ...]
    trace: tuple[TraceStep, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, slots=True)
class Strike:
    """What a greater alarm, or a class asked for by name, does to a card. It can be done again to a corrected one."""

    # 0 for a class asked for by name.
    alarm: int
    action: AlarmAction
    requirements: Requirements = ()
    words: str = ""
    classes: tuple[str, ...] = ()
    becomes: str = ""
    response_type: ResponseType | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, alarm: int, level: AlarmLevel, assignment: ParsedAssignment | None) -> "Strike":
        """Return the strike for an alarm level. `assignment` is None if the level makes the call another type."""
        classes = assignment.classes if assignment else ()
        return cls(
            alarm=alarm,
            action=level.action,
            requirements=assignment.requirements if assignment else (),
            words=assignment.words if assignment else level.becomes,
            classes=tuple(entry.code for entry in classes),
            becomes=level.becomes,
            response_type=level.response_type,
            notes=tuple(filter(None, [level.note, *(entry.note for entry in classes)])),
        )


def look_up(policy: Policy, facts: Facts) -> Card:
    """Return the card at the call's alarm level, or at its last level, with a warning, if it has too few."""
    escalation = Escalation(policy, facts)
    escalation.go_to(facts.alarm)
    return escalation.card()


def cards_by_alarm(policy: Policy, facts: Facts) -> list[Card]:
    """Return the card at each alarm level that this call has, from the first."""
    escalation = Escalation(policy, facts)
    cards = [escalation.card()]
    while escalation.escalate():
        cards.append(escalation.card())
    return cards


class Escalation:
    """A call on its way up through the alarm levels. `catalog` also knows the codes of strikes made elsewhere."""

    def __init__(self, policy: Policy, facts: Facts, catalog: Catalog | None = None) -> None:
        self.policy = policy
        self.facts = facts
        self.catalog = catalog or policy.catalog
        self.alarm = 1
        # The call type's own levels that are still to come.
        self.levels: tuple[AlarmLevel, ...] = ()
        # The assignment of the latest level.
        self.assignment: ParsedAssignment
        # The class that the next alarm upgrades to, for a call type with no levels of its own.
        self._class_above = ""
        self.strikes: list[Strike] = []
        self.rules: list[CompiledRule] = []
        self.trace: list[TraceStep] = []
        self.notes = [site.note for site in facts.sites]
        self.warnings: list[str] = []
        self.zones = [policy.zones.by_name[name] for name in facts.zones]
        self.requirements = self._first_alarm(facts.call_type)

    def go_to(self, alarm: int) -> None:
        """Go up to that level, or as far as there are levels, with a warning."""
        while self.alarm < alarm and self.escalate():
            pass
        if self.alarm < alarm:
            text = f"{self.facts.call_type} has no alarm {alarm}. Its last, alarm {self.alarm}, was used."
            self.warnings.append(CodedWarning(WarningCode.NO_SUCH_ALARM, text))

    def escalate(self) -> bool:
        """Go up one level and return True, or return False if there is none."""
        assignments = self.policy.assignments
        if self.levels:
            level = self.levels[0]
            assignment = assignments.read(level.assignment) if level.assignment else None
        elif self._class_above:
            level = AlarmLevel(level=self.alarm + 1, action=AlarmAction.UPGRADE)
            assignment = assignments.of_class(self._class_above)
        else:
            return False
        self.strike(Strike.of(self.alarm + 1, level, assignment))
        self.assignment = assignment or self.assignment
        return True

    @property
    def has_next_alarm(self) -> bool:
        return bool(self.levels or self._class_above)

    def strike(self, strike: Strike) -> None:
        """Add to the card, or upgrade it. An alarm uses up the call type's next level, if that is of its kind."""
        is_next_level = bool(strike.alarm and self.levels and self.levels[0].action == strike.action)
        is_own_change = is_next_level and self.levels[0].becomes == strike.becomes
        if is_next_level and (is_own_change or not self.levels[0].becomes):
            self.levels = self.levels[1:]
        self.alarm = strike.alarm or self.alarm
        self.strikes.append(strike)
        self.notes += strike.notes
        before = self.requirements
        title = f"Alarm {strike.alarm}" if strike.alarm else "Asked for by name"
        if strike.action == AlarmAction.ADD:
            self.trace.append(TraceStep(f"{title}: add {strike.words}"))
            self.requirements = total([*before, *self._localise(strike.requirements)])
        elif strike.becomes and not is_own_change and self._covers(strike.becomes):
            self.trace.append(TraceStep(f"{title}: the upgrade to {strike.words} is covered already"))
        else:
            self.trace.append(TraceStep(f"{title}: upgrade to {strike.words}, releasing nothing"))
            new = self._first_alarm(strike.becomes) if strike.becomes else self._localise(strike.requirements)
            self.requirements = upgrade(before, new, self.catalog)
            self._climb(strike.classes)
        is_upgrade = strike.action == AlarmAction.UPGRADE and not strike.becomes
        if strike.response_type:
            self._respond(strike.response_type)
        elif is_upgrade and (strike.alarm or tally(before) != tally(self.requirements)):
            self._respond(ResponseType.EMERGENCY)

    def card(self) -> Card:
        """Return the card at the present level."""
        card = self._apply(Stage.EVERY_ALARM, self.rules, self.requirements)
        notify = [Notification(who, rule.entry.number, rule.sentence) for who, rule in sorted(card.notify.items())]
        return Card(
            call_type=self.call_type.name,
            alarm=self.alarm,
            response_type=self.response_type,
            requirements=card.requirements,
            automatic_aid=frozenset(card.automatic_aid),
            notify=tuple(notify),
            notes=tuple(dict.fromkeys(filter(None, [*self.notes, *(zone.note for zone in self.zones)]))),
            trace=tuple(self.trace),
            warnings=tuple(self.warnings),
        )

    def _first_alarm(self, name: str) -> Requirements:
        """Make the call this type, and return that type's first alarm."""
        call_type = self.policy.call_types[name]
        self.call_type = call_type
        self.levels = call_type.alarms
        matching = self.policy.rule_index.matching(name, self.facts)
        response_rule = self._winner([rule for rule in matching if rule.entry.response_type], _response_of)
        self.response_type = call_type.response_type
        if response_rule and response_rule.entry.response_type:
            self.response_type = response_rule.entry.response_type
        rules = [rule for rule in matching if rule.entry.only_response in (None, self.response_type)]
        assignment_rule = self._winner([rule for rule in rules if rule.use], use_of)
        default = self.policy.assignments.read(call_type.assignment)
        self.trace.append(TraceStep(f"{name}: {default.words}", applied=assignment_rule is None))
        self.notes.append(call_type.note)
        for rule in rules:
            self._explain(rule, assignment_rule, response_rule)
        self.rules += [rule for rule in rules if rule not in self.rules]
        self.assignment = assignment_rule.use if assignment_rule and assignment_rule.use else default
        self._class_above = "" if call_type.alarms else next_class(self.assignment)
        self.notes += [entry.note for entry in self.assignment.classes]
        return self._apply(Stage.FIRST_ALARM, rules, self._localise(self.assignment.requirements)).requirements

    def _apply(self, stage: Stage, rules: Sequence[CompiledRule], requirements: Requirements) -> WorkingCard:
        """Return the card that these requirements become under the rules' effects of this stage."""
        card = WorkingCard(requirements, self.catalog, self._localise)
        present = {effect for rule in rules for effect in rule.effects if effect.stage is stage}
        for effect in sorted(present, key=EFFECTS.index):
            effect.apply(card, [rule for rule in rules if effect in rule.effects])
        return card

    def _explain(
        self, rule: CompiledRule, assignment_rule: CompiledRule | None, response_rule: CompiledRule | None
    ) -> None:
        """Add a matching rule to the trace, with any rule that outranks it."""
        entry = rule.entry
        contests = (("assignment", rule.use, assignment_rule), ("response type", entry.response_type, response_rule))
        lost = [
            f"Its {what} gives way to rule {winner.entry.number}"
            for what, value, winner in contests
            if value and winner and winner is not rule
        ]
        applied = not lost or rule.always_acts or rule in (assignment_rule, response_rule)
        self.trace.append(TraceStep(". ".join([rule.sentence, *lost]), entry.number, applied))
        if applied:
            self.notes.append(entry.note)

    def _covers(self, call_type: str) -> bool:
        """Return whether the card has all of that type's first alarm."""
        other = Escalation(self.policy, replace(self.facts, call_type=call_type)).requirements
        return tally(upgrade(self.requirements, other, self.catalog)) == tally(self.requirements)

    def _climb(self, classes: Sequence[str]) -> None:
        """Move up the ladder of classes, if one of these is above where the call stands."""
        code = self._class_above
        while code:
            above = next_class(self.policy.assignments.of_class(code))
            if code in classes:
                self._class_above = above
            code = above

    def _respond(self, response_type: ResponseType) -> None:
        """Change the response type. Rules for that type of response then include and notify too."""
        if response_type == self.response_type:
            return
        self.response_type = response_type
        self.trace.append(TraceStep(f"The response is now {response_type}"))
        for rule in self.policy.rule_index.matching(self.call_type.name, self.facts):
            if rule.entry.only_response == response_type and rule.acts_at(Stage.EVERY_ALARM) and rule not in self.rules:
                self.rules.append(rule)
                self.trace.append(TraceStep(rule.sentence, rule.entry.number))
                self.notes.append(rule.entry.note)

    def _localise(self, requirements: Requirements) -> Requirements:
        """Return the requirements with the optional units required, if one of the call's zones says so.

        This comes before upgrades and inclusions, so that they count those places.
        """
        zone = next((zone for zone in self.zones if zone.requires_optional), None) if self.zones else None
        if zone is None or not any(requirement.optional for requirement in requirements):
            return requirements
        if (step := TraceStep(f"In {zone.name} the optional units are required")) not in self.trace:
            self.trace.append(step)
        return total(replace(requirement, optional=False) for requirement in requirements)

    def _winner(self, rules: Sequence[CompiledRule], result: Callable[[CompiledRule], Hashable]) -> CompiledRule | None:
        """Return the first of these rules, with a warning if another ties and disagrees. Only a draft can tie."""
        for rival in rules[1:]:
            if rival.entry.priority == rules[0].entry.priority and result(rival) != result(rules[0]):
                first, second = rules[0].entry.number, rival.entry.number
                text = f"Rules {first} and {second} tie and disagree. Rule {first} was used."
                self.warnings.append(CodedWarning(WarningCode.RULES_TIE, text))
        return rules[0] if rules else None


def next_class(cell: ParsedAssignment) -> str:
    """Return the class that a greater alarm upgrades this assignment to, or ""."""
    return next((entry.upgrades_to for entry in cell.classes if entry.upgrades_to), "")


def use_of(rule: CompiledRule) -> Hashable:
    """Return a value that is equal for two rules whose assignments give the same card at every alarm, or None."""
    if rule.use is None:
        return None
    return (frozenset(tally(rule.use.requirements).items()), next_class(rule.use))


def _response_of(rule: CompiledRule) -> Hashable:
    return rule.entry.response_type
