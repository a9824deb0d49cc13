"""The run card for a call: its first alarm, then greater alarms, then what rules include."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace

from runcards.engine import requirements as places
from runcards.engine.calls import Facts
from runcards.engine.document import AlarmAction, AlarmLevel, ResponseType
from runcards.engine.document.rules import EFFECTS
from runcards.engine.effects.base import Stage, WorkingCard
from runcards.engine.notation.assignments import ParsedAssignment
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements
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
    who: str
    # None for a riding rule.
    rule: int | None
    about: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class Card:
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
    def of(cls, alarm: int, level: AlarmLevel, cell: ParsedAssignment | None) -> "Strike":
        classes = cell.classes if cell else ()
        return cls(
            alarm=alarm,
            action=level.action,
            requirements=cell.requirements if cell else (),
            words=cell.words if cell else level.becomes,
            classes=tuple(entry.code for entry in classes),
            becomes=level.becomes,
            response_type=level.response_type,
            notes=tuple(filter(None, [level.note, *(entry.note for entry in classes)])),
        )


def look_up(policy: Policy, facts: Facts) -> Card:
    escalation = Escalation(policy, facts)
    escalation.go_to(facts.alarm)
    return escalation.card()


def cards_by_alarm(policy: Policy, facts: Facts) -> list[Card]:
    """The card at each alarm level that this call has, from the first."""
    escalation = Escalation(policy, facts)
    cards = [escalation.card()]
    while escalation.escalate():
        cards.append(escalation.card())
    return cards


class Escalation:
    """A call on its way up through the alarm levels. `catalog` also knows the codes of strikes made elsewhere."""

    def __init__(self, policy: Policy, facts: Facts, catalog: Catalog | None = None) -> None:
        self.policy, self.facts = policy, facts
        self.catalog = catalog or policy.catalog
        self.alarm = 1
        self.levels: tuple[AlarmLevel, ...] = ()
        # The assignment of the latest level.
        self.cell: ParsedAssignment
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
        """Go up one level, if there is one."""
        cells = self.policy.cells
        if self.levels:
            level = self.levels[0]
            cell = cells.read(level.assignment) if level.assignment else None
        elif self._class_above:
            level = AlarmLevel(level=self.alarm + 1, action=AlarmAction.UPGRADE)
            cell = cells.of_class(self._class_above)
        else:
            return False
        self.strike(Strike.of(self.alarm + 1, level, cell))
        self.cell = cell or self.cell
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
        before, title = self.requirements, f"Alarm {strike.alarm}" if strike.alarm else "Asked for by name"
        if strike.action == AlarmAction.ADD:
            self.trace.append(TraceStep(f"{title}: add {strike.words}"))
            self.requirements = places.total([*before, *self._here(strike.requirements)])
        elif strike.becomes and not is_own_change and self._covers(strike.becomes):
            self.trace.append(TraceStep(f"{title}: the upgrade to {strike.words} is covered already"))
        else:
            self.trace.append(TraceStep(f"{title}: upgrade to {strike.words}, releasing nothing"))
            new = self._first_alarm(strike.becomes) if strike.becomes else self._here(strike.requirements)
            self.requirements = places.upgrade(before, new, self.catalog)
            self._climb(strike.classes)
        is_upgrade = strike.action == AlarmAction.UPGRADE and not strike.becomes
        if strike.response_type:
            self._respond(strike.response_type)
        elif is_upgrade and (strike.alarm or places.tally(before) != places.tally(self.requirements)):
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
        """Make the call this type, and give that type's first alarm."""
        self.call_type = call_type = self.policy.call_types[name]
        self.levels = call_type.alarms
        matching = self.policy.rule_index.matching(name, self.facts)
        responder = self._winner([rule for rule in matching if rule.entry.response_type], _response_of)
        self.response_type = (responder and responder.entry.response_type) or call_type.response_type
        rules = [rule for rule in matching if rule.entry.only_response in (None, self.response_type)]
        user = self._winner([rule for rule in rules if rule.use], use_of)
        default = self.policy.cells.read(call_type.assignment)
        self.trace.append(TraceStep(f"{name}: {default.words}", applied=user is None))
        self.notes.append(call_type.note)
        for rule in rules:
            self._explain(rule, user, responder)
        self.rules += [rule for rule in rules if rule not in self.rules]
        self.cell = (user and user.use) or default
        self._class_above = "" if call_type.alarms else next_class(self.cell)
        self.notes += [entry.note for entry in self.cell.classes]
        return self._apply(Stage.FIRST_ALARM, rules, self._here(self.cell.requirements)).requirements

    def _apply(self, stage: Stage, rules: Sequence[CompiledRule], requirements: Requirements) -> WorkingCard:
        """Return the card that these requirements become under the rules' effects of this stage."""
        card = WorkingCard(requirements, self.catalog, self._here)
        present = {effect for rule in rules for effect in rule.effects if effect.stage is stage}
        for effect in sorted(present, key=EFFECTS.index):
            effect.apply(card, [rule for rule in rules if effect in rule.effects])
        return card

    def _explain(self, rule: CompiledRule, user: CompiledRule | None, responder: CompiledRule | None) -> None:
        entry = rule.entry
        contests = (("assignment", rule.use, user), ("response type", entry.response_type, responder))
        lost = [
            f"Its {what} gives way to rule {winner.entry.number}"
            for what, given, winner in contests
            if given and winner and winner is not rule
        ]
        applied = not lost or rule.always_acts or rule in (user, responder)
        self.trace.append(TraceStep(". ".join([rule.sentence, *lost]), entry.number, applied))
        if applied:
            self.notes.append(entry.note)

    def _covers(self, call_type: str) -> bool:
        """Whether the card has all of that type's first alarm."""
        other = Escalation(self.policy, replace(self.facts, call_type=call_type)).requirements
        return places.tally(places.upgrade(self.requirements, other, self.catalog)) == places.tally(self.requirements)

    def _climb(self, classes: Sequence[str]) -> None:
        """Move up the ladder of classes, if one of these is above where the call stands."""
        code = self._class_above
        while code:
            above = next_class(self.policy.cells.of_class(code))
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

    def _here(self, requirements: Requirements) -> Requirements:
        """What they are in this call's zones. Settled first, so that upgrades and inclusions count those places."""
        zone = next((zone for zone in self.zones if zone.requires_optional), None) if self.zones else None
        if zone is None or not any(each.optional for each in requirements):
            return requirements
        if (step := TraceStep(f"In {zone.name} the optional units are required")) not in self.trace:
            self.trace.append(step)
        return places.total(replace(each, optional=False) for each in requirements)

    def _winner(self, rules: Sequence[CompiledRule], result: Callable[[CompiledRule], Hashable]) -> CompiledRule | None:
        """The first of these. A tie cannot be submitted, but a draft may have one."""
        for rival in rules[1:]:
            if rival.entry.priority == rules[0].entry.priority and result(rival) != result(rules[0]):
                first, second = rules[0].entry.number, rival.entry.number
                text = f"Rules {first} and {second} tie and disagree. Rule {first} was used."
                self.warnings.append(CodedWarning(WarningCode.RULES_TIE, text))
        return rules[0] if rules else None


def next_class(cell: ParsedAssignment) -> str:
    """The class that a greater alarm upgrades this assignment to."""
    return next((entry.upgrades_to for entry in cell.classes if entry.upgrades_to), "")


def use_of(rule: CompiledRule) -> Hashable:
    """Equal for two rules whose assignments give the same card at every alarm."""
    return rule.use and (frozenset(places.tally(rule.use.requirements).items()), next_class(rule.use))


def _response_of(rule: CompiledRule) -> Hashable:
    return rule.entry.response_type
