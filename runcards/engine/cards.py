"""The run card for a call: its first alarm, then greater alarms, then what rules include."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace

from runcards.engine import places
from runcards.engine.calls import Facts
from runcards.engine.cells import Cell
from runcards.engine.document import AlarmAction, AlarmLevel, ResponseType
from runcards.engine.places import Requirements
from runcards.engine.policy import Policy
from runcards.engine.resources import Kind
from runcards.engine.rules import ReadyRule


@dataclass(frozen=True, slots=True)
class Step:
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
    trace: tuple[Step, ...]
    warnings: tuple[str, ...]


def look_up(policy: Policy, facts: Facts) -> Card:
    escalation = Escalation(policy, facts)
    while escalation.alarm < facts.alarm and escalation.escalate():
        pass
    if escalation.alarm < facts.alarm:
        escalation.warnings.append(
            f"{facts.call_type} has no alarm {facts.alarm}. Its last, alarm {escalation.alarm}, was used."
        )
    return escalation.card()


def cards_by_alarm(policy: Policy, facts: Facts) -> list[Card]:
    """The card at each alarm level that this call has, from the first."""
    escalation = Escalation(policy, facts)
    cards = [escalation.card()]
    while escalation.escalate():
        cards.append(escalation.card())
    return cards


class Escalation:
    """A call on its way up through the alarm levels."""

    def __init__(self, policy: Policy, facts: Facts) -> None:
        self.policy, self.facts = policy, facts
        self.alarm = 1
        self.levels: tuple[AlarmLevel, ...] = ()
        self.rules: list[ReadyRule] = []
        self.trace: list[Step] = []
        self.notes = [site.note for site in facts.sites]
        self.warnings: list[str] = []
        self.zones = [policy.zones.by_name[name] for name in facts.zones]
        self.requirements = self._first_alarm(facts.call_type)

    def escalate(self) -> bool:
        """Go up one level, if there is one."""
        cells, catalog = self.policy.cells, self.policy.catalog
        if self.levels:
            level, self.levels = self.levels[0], self.levels[1:]
            cell = cells.read(level.assignment) if level.assignment else None
        elif code := self._next_class():
            level, cell = AlarmLevel(level=self.alarm + 1, action=AlarmAction.UPGRADE), cells.of_class(code)
        else:
            return False
        self.alarm += 1
        self.notes.append(level.note)
        if cell is None:
            self.trace.append(Step(f"Alarm {self.alarm}: upgrade to {level.becomes}, releasing nothing"))
            self.requirements = places.upgrade(self.requirements, self._first_alarm(level.becomes), catalog)
        elif level.action == AlarmAction.UPGRADE:
            self.trace.append(Step(f"Alarm {self.alarm}: upgrade to {cell.words}, releasing nothing"))
            self.requirements = places.upgrade(self.requirements, self._take(cell), catalog)
        else:
            self.trace.append(Step(f"Alarm {self.alarm}: add {cell.words}"))
            self.requirements = places.total([*self.requirements, *self._take(cell)])
        return True

    def card(self) -> Card:
        requirements = self.requirements
        # Named units go last, so that they take the places that "include 2 engines" has made.
        including = [(rule.include, rule.entry.in_place_of) for rule in self.rules if rule.include]
        for cell, in_place_of in sorted(including, key=lambda pair: self._is_particular(pair[0])):
            requirements = places.include(requirements, self._here(cell), in_place_of, self.policy.catalog)
        notify: dict[str, Notification] = {}
        automatic_aid: set[str] = set()
        for rule in reversed(self.rules):
            automatic_aid.update(rule.entry.automatic_aid)
            for who in rule.entry.notify:
                notify[who] = Notification(who, rule.entry.number, rule.sentence)
        return Card(
            call_type=self.call_type.name,
            alarm=self.alarm,
            response_type=self.response_type,
            requirements=requirements,
            automatic_aid=frozenset(automatic_aid),
            notify=tuple(map(notify.__getitem__, sorted(notify))),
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
        self.trace.append(Step(f"{name}: {default.words}", applied=user is None))
        self.notes.append(call_type.note)
        for rule in rules:
            self._explain(rule, user, responder)
        self.rules += [rule for rule in rules if rule not in self.rules]
        base = self._take((user and user.use) or default)
        added = [each for rule in rules if rule.add for each in self._here(rule.add)]
        return places.total([*base, *added]) if added else base

    def _explain(self, rule: ReadyRule, user: ReadyRule | None, responder: ReadyRule | None) -> None:
        entry = rule.entry
        contests = (("assignment", rule.use, user), ("response type", entry.response_type, responder))
        lost = [
            f"Its {what} gives way to rule {winner.entry.number}"
            for what, given, winner in contests
            if given and winner and winner is not rule
        ]
        always_applies = any((entry.add, entry.include, entry.notify, entry.automatic_aid))
        applied = not lost or always_applies or rule in (user, responder)
        self.trace.append(Step(". ".join([rule.sentence, *lost]), entry.number, applied))
        if applied:
            self.notes.append(entry.note)

    def _take(self, cell: Cell) -> Requirements:
        self.cell = cell
        self.notes += [entry.note for entry in cell.classes]
        return self._here(cell)

    def _here(self, cell: Cell) -> Requirements:
        """What it requires in this call's zones. Settled first, so that upgrades and inclusions count those places."""
        zone = next((zone for zone in self.zones if zone.requires_optional), None) if self.zones else None
        if zone is None or not any(each.optional for each in cell.requirements):
            return cell.requirements
        if (step := Step(f"In {zone.name} the optional units are required")) not in self.trace:
            self.trace.append(step)
        return places.total(replace(each, optional=False) for each in cell.requirements)

    def _next_class(self) -> str:
        return "" if self.call_type.alarms else next_class(self.cell)

    def _winner(self, rules: Sequence[ReadyRule], result: Callable[[ReadyRule], Hashable]) -> ReadyRule | None:
        """The first of these. A tie cannot be submitted, but a draft may have one."""
        for rival in rules[1:]:
            if rival.entry.priority == rules[0].entry.priority and result(rival) != result(rules[0]):
                first, second = rules[0].entry.number, rival.entry.number
                self.warnings.append(f"Rules {first} and {second} tie and disagree. Rule {first} was used.")
        return rules[0] if rules else None

    def _is_particular(self, cell: Cell) -> bool:
        catalog = self.policy.catalog
        kinds = {catalog[code].kind for each in cell.requirements for code in each.options if code in catalog}
        return not kinds.isdisjoint((Kind.UNIT, Kind.AGENCY))


def next_class(cell: Cell) -> str:
    """The class that a greater alarm upgrades this assignment to."""
    return next((entry.upgrades_to for entry in cell.classes if entry.upgrades_to), "")


def use_of(rule: ReadyRule) -> Hashable:
    """Equal for two rules whose assignments give the same card at every alarm."""
    return rule.use and (frozenset(places.tally(rule.use.requirements).items()), next_class(rule.use))


def _response_of(rule: ReadyRule) -> Hashable:
    return rule.entry.response_type
