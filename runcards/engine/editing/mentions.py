"""The cards of a policy that can call on some outside units, and what each asks of them."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from runcards.engine.document import AlarmAction, Rule
from runcards.engine.document.rules import UNITS_EFFECTS
from runcards.engine.editing.scopes import EVERY_CALL, NewNames, Scope, follow_up_scope, rule_scope
from runcards.engine.effects.units import Remove, ReplacedBy
from runcards.engine.fleet import Unit
from runcards.engine.names import listed, ordinal
from runcards.engine.notation import in_words
from runcards.engine.notation.assignments import ParsedAssignment, class_title
from runcards.engine.policy import Policy
from runcards.engine.resources import EVERYTHING, Kind, Requirement
from runcards.engine.rules.sentences import rule_conditions


@dataclass(frozen=True, slots=True)
class CardId:
    """What makes two revisions' cards the same card. Rules are known by their calls, since numbers can change."""

    kind: str
    name: str = ""
    scope: Scope = EVERY_CALL


@dataclass(frozen=True, kw_only=True, slots=True)
class Mention:
    """One way in which one card can call on one unit. Its words hold no note, site or person."""

    unit: str
    card: CardId
    alarm: int = 1
    # Its position in a running order, or among the choices of an `else`.
    turn: int = 1
    # How many places that it fits the card has by this alarm.
    places: int = 1
    is_cover: bool = False
    rule: int | None = None
    # Such as "House Fire", "Alarm 2: 1 engine from Norwood", and all that alarm 2 brings if there is more.
    title: str
    asks: str
    whole: str = ""

    @property
    def key(self) -> str:
        """Return a digest of what is asked, which stays the same when only the wording changes."""
        card = self.card
        facts = (card.kind, card.name, card.scope.in_order(), self.alarm, self.turn, self.places, self.is_cover)
        return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


@dataclass(frozen=True, slots=True)
class Line:
    """One assignment on a card."""

    label: str
    assignment: ParsedAssignment
    alarm: int = 1
    # An upgrade restates the whole card, where any other line adds to it.
    is_upgrade: bool = False
    first_turn: int = 1
    rule: Rule | None = None


def mentions(policy: Policy, units: Iterable[Unit], new_names: NewNames | None = None) -> list[Mention]:
    """Return every way in which the policy calls on these outside units, card by card.

    With `new_names`, the cards are identified as a later revision names them.
    """
    reader = _Reader(policy, units, new_names or {})
    return [*reader.call_types(), *reader.classes(), *reader.rules(), *reader.running_orders(), *reader.incidents()]


class _Reader:
    def __init__(self, policy: Policy, units: Iterable[Unit], new_names: NewNames) -> None:
        self.policy = policy
        self.document = policy.document
        self.read = policy.assignments.read
        self.new_names = new_names
        self.units = {unit.code: unit for unit in units if unit.agency}
        self._fitting: dict[Requirement, list[str]] = {}

    def call_types(self) -> Iterator[Mention]:
        for name in self.policy.call_types:
            yield from self._on_card(self._id("call_types", name), name, self._levels(name))

    def classes(self) -> Iterator[Mention]:
        for entry in self.document.classes:
            line = Line("When asked for", self.read(entry.assignment))
            yield from self._on_card(self._id("classes", entry.code), class_title(entry.code), [line])

    def rules(self) -> Iterator[Mention]:
        # A box has a rule for each alarm, and together they are one card.
        cards: dict[Scope, list[Rule]] = {}
        for compiled in self.policy.rules:
            cards.setdefault(rule_scope(compiled, self.new_names), []).append(compiled.entry)
        for scope, rules in cards.items():
            title = rule_conditions(replace(rules[0], alarms=()))
            lines = [line for rule in rules for line in self._rule_lines(rule)]
            yield from self._on_card(CardId("rules", scope=scope), title, sorted(lines, key=lambda line: line.alarm))
            for rule in rules:
                yield from self._automatic_aid(rule, scope, title)
                if rule.start_at_alarm:
                    yield from self._on_card(CardId("start_at_alarm", scope=scope), title, self._brought_early(rule))

    def running_orders(self) -> Iterator[Mention]:
        for zone in self.document.zones:
            for kind, codes in zone.running_order.items():
                card = CardId(f"running_order {kind}", self._id("zones", zone.name).name)
                noun = self.policy.catalog[kind].name if kind in self.policy.catalog else kind
                for turn, code in enumerate(codes, 1):
                    if code in self.units:
                        asks = f"{noun} running order: {ordinal(turn)} due of {len(codes)}"
                        yield Mention(unit=code, card=card, turn=turn, title=zone.name, asks=asks)

    def incidents(self) -> Iterator[Mention]:
        for entry in self.document.follow_ups:
            card = CardId("follow_ups", scope=follow_up_scope(entry, self.new_names))
            unless = f", unless the call is in {listed(entry.unless_zones, 'or')}" if entry.unless_zones else ""
            title = f"Any call with at least {self.read(entry.at_least).words}{unless}"
            yield from self._on_card(card, title, [Line("Once all are en route", self.read(entry.add))])
        if fill_in := self.document.coverage.fill_in:
            line = Line("When the stations are empty, or command asks", self.read(fill_in))
            yield from self._on_card(CardId("fill_in"), "Fill-in", [line])

    def _id(self, section: str, name: str) -> CardId:
        return CardId(section, self.new_names.get((section, name), name))

    def _levels(self, name: str, alarm: int = 1, seen: Sequence[str] = ()) -> Iterator[Line]:
        """Yield a call type's alarms, through any call type that it becomes. `alarm` is the number of its first."""
        call_type = self.policy.call_types[name]
        first = self.read(call_type.assignment)
        yield Line(_alarm_label(alarm, call_type.first_alarm_name), first, alarm, is_upgrade=True)
        if not call_type.alarms:
            yield from self._class_ladder(first, alarm)
        for number, level in enumerate(call_type.alarms, alarm + 1):
            if level.assignment:
                is_upgrade = level.action == AlarmAction.UPGRADE
                yield Line(_alarm_label(number, level.name), self.read(level.assignment), number, is_upgrade)
            elif level.becomes and level.becomes not in (name, *seen):
                yield from self._levels(level.becomes, number, (name, *seen))

    def _class_ladder(self, assignment: ParsedAssignment, alarm: int, rule: Rule | None = None) -> Iterator[Line]:
        """Yield the classes that greater alarms upgrade this assignment to."""
        for number in range(alarm + 1, alarm + 1 + len(self.document.classes)):
            above = next((entry.upgrades_to for entry in assignment.classes if entry.upgrades_to), "")
            if not above:
                return
            assignment = self.policy.assignments.of_class(above)
            yield Line(_alarm_label(number), assignment, number, is_upgrade=True, rule=rule)

    def _rule_lines(self, rule: Rule) -> Iterator[Line]:
        for effect in UNITS_EFFECTS:
            text = getattr(rule, effect.field)
            if not text or isinstance(effect, Remove):
                continue
            is_backup = isinstance(effect, ReplacedBy)
            for alarm in rule.alarms or (1,):
                label = _alarm_label(alarm) + (", for a unit that cannot go" if is_backup else "")
                yield Line(label, self.read(text), alarm, first_turn=2 if is_backup else 1, rule=rule)
        if rule.use and not rule.alarms:
            yield from self._class_ladder(self.read(rule.use), 1, rule)

    def _brought_early(self, rule: Rule) -> Iterator[Line]:
        """Yield the greater alarms that go with the first dispatch, because the rule starts the call above them."""
        lines = [line for name in rule.call_types or self.policy.call_types for line in self._levels(name)]
        for other in self.document.rules:
            if _can_meet(rule.call_types, other.call_types) and self._zones_can_meet(rule.zones, other.zones):
                lines += self._rule_lines(other)
        for line in lines:
            if 1 < line.alarm <= (rule.start_at_alarm or 1):
                yield replace(line, label=f"{line.label}, sent from the start", alarm=1, rule=rule)

    def _zones_can_meet(self, some: Sequence[str], others: Sequence[str]) -> bool:
        layers = {self.policy.zones.by_name[name].layer for name in (*some, *others)}
        return len(layers) > 1 or _can_meet(some, others)

    def _automatic_aid(self, rule: Rule, scope: Scope, title: str) -> Iterator[Mention]:
        alarm = min(rule.alarms, default=1)
        since = f" from alarm {alarm}" if alarm > 1 else ""
        asks = f"Automatic aid{since}: sent for any place that it fits, whenever it is closest"
        card = CardId("automatic_aid", scope=scope)
        for unit in self.units.values() if rule.automatic_aid else ():
            if unit.agency in rule.automatic_aid:
                yield Mention(unit=unit.code, card=card, alarm=alarm, rule=rule.number, title=title, asks=asks)

    def _on_card(self, card: CardId, title: str, lines: Iterable[Line]) -> Iterator[Mention]:
        """Yield the mentions on these lines of one card. They must be in the order of their alarms."""
        so_far: Counter[tuple[str, int]] = Counter()
        for line in lines:
            on_line: Counter[tuple[str, int]] = Counter()
            for turn, count, place in _places(line):
                codes = self._fits(place)
                words = in_words([place], self.policy.catalog) if codes else ""
                choice = f", as {ordinal(turn)} choice" if turn > line.first_turn else ""
                for code in codes:
                    # However often a unit is named, it goes once.
                    on_line[code, turn] += 0 if code in place.options else count
                    earlier = so_far[code, turn]
                    places = max(earlier, on_line[code, turn]) if line.is_upgrade else earlier + on_line[code, turn]
                    yield Mention(
                        unit=code,
                        card=card,
                        alarm=line.alarm,
                        turn=turn,
                        places=max(places, 1),
                        is_cover=place.is_cover,
                        rule=line.rule.number if line.rule else None,
                        title=title,
                        asks=f"{line.label}: {words}{choice}",
                        whole="" if line.assignment.words == words else line.assignment.words,
                    )
            so_far = so_far | on_line if line.is_upgrade else so_far + on_line

    def _fits(self, place: Requirement) -> list[str]:
        """Return the codes of the units that the place can call on without automatic aid or a running order."""
        if place not in self._fitting:
            self._fitting[place] = [code for code, unit in self.units.items() if self._fits_unit(place, unit)]
        return self._fitting[place]

    def _fits_unit(self, place: Requirement, unit: Unit) -> bool:
        if unit.code in place.options:
            return True
        qualifiers = place.qualifiers
        is_from_its_agency = unit.agency in qualifiers.agencies
        if (qualifiers.agencies or qualifiers.stations) and not is_from_its_agency:
            return False
        if not unit.equipment.issuperset(qualifiers.carrying):
            return False
        if unit.agency in place.options:
            return True
        if place.options == (EVERYTHING,):
            return is_from_its_agency
        catalog = self.policy.catalog
        groups = (catalog[code] for code in place.options if catalog[code].kind is Kind.GROUP)
        wanted = {*place.options, *(code for group in groups for code in group.types)}
        met = wanted & {unit.type, *unit.also_serves_as, *unit.equipment}
        return any(is_from_its_agency or (code in catalog and catalog[code].outside) for code in met)


def _places(line: Line) -> Iterator[tuple[int, int, Requirement]]:
    """Yield each plain requirement of the line, after its turn among the choices and how many places it makes."""
    for requirement in line.assignment.requirements:
        if not requirement.choices:
            yield line.first_turn, requirement.count, requirement
        for turn, choice in enumerate(requirement.choices, line.first_turn):
            for part in choice:
                yield turn, requirement.count * part.count, part


def _alarm_label(alarm: int, name: str = "") -> str:
    label = "First alarm" if alarm == 1 else f"Alarm {alarm}"
    return f"{label} ({name})" if name else label


def _can_meet(some: Sequence[str], others: Sequence[str]) -> bool:
    """Return whether one call can be in both lists of names. An empty list holds any."""
    return not some or not others or not set(some).isdisjoint(others)
