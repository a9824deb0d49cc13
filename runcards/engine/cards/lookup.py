"""The run card for a call: its first alarm, then greater alarms, then what rules include and remove."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from runcards.engine.calls import Facts
from runcards.engine.cards.card import Card, Notification, Strike, TraceStep
from runcards.engine.cards.contests import response_of, trace_of, use_of, winner
from runcards.engine.cards.levels import class_ladder, levels_ahead, next_class
from runcards.engine.document import AlarmAction, AlarmLevel, ResponseType
from runcards.engine.document.alarm_names import alarm_title, level_named, names_of, number_warnings, repeated
from runcards.engine.document.cards import MAX_ALARM
from runcards.engine.document.rules import EFFECTS
from runcards.engine.effects.base import Stage, WorkingCard
from runcards.engine.effects.units import Remove
from runcards.engine.notation.assignments import ParsedAssignment
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, in_order, remove, tally, total, upgrade, upgrade_in_order
from runcards.engine.resources import Catalog
from runcards.engine.rules.index import CompiledRule
from runcards.engine.warnings import CodedWarning, WarningCode

__all__ = [
    "Card",
    "Escalation",
    "Notification",
    "Strike",
    "TraceStep",
    "cards_by_alarm",
    "look_up",
    "next_class",
    "use_of",
]


def look_up(policy: Policy, facts: Facts, alarm_name: str = "") -> Card:
    """Return the card at the call's alarm level, or at its last level, with a warning, if it has too few.

    `alarm_name` takes the place of the level's number. It raises UnknownAlarmError if the call has no such alarm.
    """
    escalation = Escalation(policy, facts)
    if alarm_name or facts.alarm > 1 or escalation.lowest_alarm > 1:
        alarm, warnings = escalation.read_alarm(facts.alarm, alarm_name)
        escalation.warnings += warnings
        escalation.go_to(max(alarm, escalation.lowest_alarm))
    return escalation.card()


def cards_by_alarm(policy: Policy, facts: Facts) -> list[Card]:
    """Return the card that this call gets at each alarm, from the first.

    An alarm below the one at which a rule starts the call has that one's card. One that repeats is given once, or
    until the last that a rule is for.
    """
    escalation = Escalation(policy, facts)
    cards: list[Card] = []
    while not cards or (escalation.has_new_alarm and escalation.escalate()):
        while escalation.alarm < escalation.lowest_alarm and escalation.escalate():
            pass
        cards += [escalation.card()] * (escalation.alarm - len(cards))
    return cards


class Escalation:
    """A call on its way up through the alarm levels. `catalog` also knows the codes of strikes made elsewhere."""

    def __init__(self, policy: Policy, facts: Facts, catalog: Catalog | None = None) -> None:
        self.policy = policy
        self.facts = facts
        self.catalog = catalog or policy.catalog
        self.alarm = 1
        # The alarm at which rules start the call.
        self.lowest_alarm = 1
        # The call type's own levels that are still to come.
        self.levels: tuple[AlarmLevel, ...] = ()
        # The assignment of the latest level.
        self.assignment: ParsedAssignment
        # The classes that the next alarms upgrade to, for a call type with no levels of its own.
        self._classes_above: tuple[str, ...] = ()
        # The alarms that came before the call became its present type.
        self._alarms_before = 0
        # The level that the next one is a repeat of, or 0.
        self._repeating = 0
        # The call type's matching rules that are only for some alarms.
        self._alarm_rules: list[CompiledRule] = []
        self._notify: dict[str, Notification] = {}
        self.strikes: list[Strike] = []
        self.rules: list[CompiledRule] = []
        self.trace = [TraceStep(line) for line in facts.almanac_lines]
        self.notes = [site.note for site in facts.sites]
        self.warnings: list[str] = []
        self.zones = [policy.zones.by_name[name] for name in facts.zones]
        # In card order, before what rules include and remove.
        self.places = self._first_alarm(facts.call_type)
        # The name and aliases of each level so far.
        self._names: list[tuple[str, ...]] = [(self.call_type.first_alarm_name,)]

    @property
    def requirements(self) -> Requirements:
        return total(self.places)

    @property
    def has_next_alarm(self) -> bool:
        return bool(self.levels or self._classes_above)

    @property
    def has_new_alarm(self) -> bool:
        """Return whether there is a next alarm, other than repeats that no rule is for."""
        if not self._repeating:
            return self.has_next_alarm
        return any(max(rule.entry.alarms) > self._level_for(rule, self.alarm) for rule in self._alarm_rules)

    def read_alarm(self, number: int, name: str = "") -> tuple[int, list[str]]:
        """Return the level that a request means, and a warning if its number could mean another.

        A `name` takes the place of the number, and may be digits. Raises UnknownAlarmError for one that it lacks.
        """
        if number == 1 and not name:
            return 1, []
        ahead = levels_ahead(self.policy, self.levels, MAX_ALARM - self.alarm)
        levels = [*self._names, *map(names_of, ahead), *[()] * len(self._classes_above)]
        if name and not name.isdecimal():
            return level_named(name, levels, self.facts.call_type), []
        number = int(name or number)
        return number, number_warnings(number, levels)

    def go_to(self, alarm: int) -> None:
        """Go up to that level, or as far as there are levels, with a warning.

        It goes further if the call becomes a type that a rule starts at a greater alarm.
        """
        while self.alarm < alarm:
            lowest = self.lowest_alarm
            if not self.escalate():
                text = f"{self.facts.call_type} has no alarm {alarm}. Its last, alarm {self.alarm}, was used."
                self.warnings.append(CodedWarning(WarningCode.NO_SUCH_ALARM, text))
                return
            if self.lowest_alarm > lowest:
                alarm = max(alarm, self.lowest_alarm)

    def escalate(self) -> bool:
        """Go up one level and return True, or return False if there is none."""
        assignments = self.policy.assignments
        if self.levels:
            level = self.levels[0]
            assignment = assignments.read(level.assignment) if level.assignment else None
        elif self._classes_above:
            level = AlarmLevel(level=self.alarm + 1, action=AlarmAction.UPGRADE)
            assignment = assignments.of_class(self._classes_above[0])
        else:
            return False
        self.assignment = assignment or self.assignment
        self.strike(Strike.of(self.alarm + 1, level, assignment))
        return True

    def strike(self, strike: Strike) -> None:
        """Add to the card, or upgrade it. An alarm uses up the call type's next level, if that is of its kind."""
        is_upgrade = strike.action == AlarmAction.UPGRADE and not strike.becomes
        rules = self._rules_for(strike, strike.response_type or (ResponseType.EMERGENCY if is_upgrade else None))
        is_own_change = self._use_up_level(strike)
        self.alarm = strike.alarm or self.alarm
        self.notes += strike.notes
        title = self._name_alarm(strike) if strike.alarm else "Asked for by name"
        struck_for = self.call_type.name
        before = self.places
        is_covered = bool(strike.becomes) and not is_own_change and self._covers(strike.becomes)
        if strike.action == AlarmAction.ADD:
            what = f"add {strike.words}"
        elif is_covered:
            what = f"the upgrade to {strike.words} is covered already"
        else:
            what = f"upgrade to {strike.words}, releasing nothing"
        self.trace.append(TraceStep(f"{title}: {what}", applied=not any(rule.use for rule in rules)))
        if not is_covered:
            before, brought = self._bring(strike, rules)
            if rules:
                strike = replace(strike, call_type=struck_for, as_struck=brought)
            if strike.action == AlarmAction.ADD:
                self.places = in_order([*before, *brought])
            else:
                self.places = upgrade_in_order(before, brought, self.catalog)
                self._climb(strike.classes)
        self.strikes.append(strike)
        responses = (rule.entry.response_type for rule in rules)
        if response_type := next(filter(None, responses), strike.response_type):
            self._respond(response_type)
        elif is_upgrade and (strike.alarm or tally(before) != tally(self.places)):
            self._respond(ResponseType.EMERGENCY)

    def card(self) -> Card:
        """Return the card at the present level."""
        card = self._apply(Stage.EVERY_ALARM, self.rules, self.places)
        notify = self._notify
        if card.notify:
            notify = {
                who: Notification(who, rule.entry.number, rule.sentence) for who, rule in card.notify.items()
            } | notify
        # Most cards are an assignment as it was written, whose like places were added together when it was parsed.
        is_as_written = card.requirements is self.assignment.places
        requirements = self.assignment.requirements if is_as_written else total(card.requirements)
        return Card(
            call_type=self.call_type.name,
            alarm=self.alarm,
            alarm_name=self._names[-1][0] if self._names[-1] else "",
            response_type=self.response_type,
            requirements=requirements,
            order=card.requirements if len(card.requirements) > len(requirements) else (),
            no_units=None if requirements else self.assignment.no_units,
            automatic_aid=frozenset(card.automatic_aid),
            notify=tuple(map(notify.__getitem__, sorted(notify))),
            notes=tuple(dict.fromkeys(filter(None, [*self.notes, *(zone.note for zone in self.zones)]))),
            trace=tuple(self.trace),
            warnings=tuple(self.warnings),
        )

    def _first_alarm(self, name: str) -> Requirements:
        """Make the call this type, and return that type's first alarm."""
        call_type = self.policy.call_types[name]
        self.call_type = call_type
        self.levels = call_type.alarms
        self._alarms_before = self.alarm - 1
        self._repeating = 0
        matching = self.policy.rule_index.matching(name, self.facts)
        self._alarm_rules = [rule for rule in matching if rule.entry.alarms]
        if self._alarm_rules:
            matching = [rule for rule in matching if not rule.entry.alarms or self._is_for_first_alarm(rule)]
        responding = [rule for rule in matching if rule.entry.response_type]
        response_rule = winner(responding, response_of, self.warnings) if responding else None
        self.response_type = call_type.response_type
        if response_rule and response_rule.entry.response_type:
            self.response_type = response_rule.entry.response_type
        rules = [rule for rule in matching if rule.entry.only_response in (None, self.response_type)]
        default = self.policy.assignments.read(call_type.assignment)
        self.trace.append(TraceStep(f"{name}: {default.words}", applied=not any(rule.use for rule in rules)))
        self.notes.append(call_type.note)
        self.assignment = self._take_on(rules, response_rule) or default
        self._classes_above = ()
        if self.assignment.classes or default.classes:
            self.notes += [entry.note for entry in self.assignment.classes]
            self._classes_above = () if call_type.alarms else class_ladder(self.policy, self.assignment, default)
        return self._changed_by(rules, self.assignment.places)

    def _is_for_first_alarm(self, rule: CompiledRule) -> bool:
        return self._level_for(rule, self.alarm) == 1 and 1 in rule.entry.alarms

    def _level_for(self, rule: CompiledRule, alarm: int) -> int:
        """Return this alarm as the rule numbers it: among its call type's levels, or the call's if it names no type."""
        return alarm - self._alarms_before if rule.entry.call_types else alarm

    def _rules_for(self, strike: Strike, response_type: ResponseType | None) -> list[CompiledRule]:
        """Return the rules for this alarm. A repeat has those of the level that it repeats, after its own."""
        if not (strike.alarm and self._alarm_rules) or strike.call_type not in ("", self.call_type.name):
            return []
        response_type = response_type or self.response_type
        rules = [rule for rule in self._alarm_rules if rule.entry.only_response in (None, response_type)]
        own = [rule for rule in rules if self._level_for(rule, strike.alarm) in rule.entry.alarms]
        again = [
            rule for rule in rules if rule not in own and self._level_for(rule, self._repeating) in rule.entry.alarms
        ]
        is_replaced = any(rule.use for rule in own)
        return [*own, *(rule for rule in again if not (is_replaced and rule.use))]

    def _use_up_level(self, strike: Strike) -> bool:
        """Move past the call type's next level if the strike is that one. Return whether both change type alike."""
        if not (strike.alarm and self.levels and self.levels[0].action == strike.action):
            return False
        level = self.levels[0]
        if level.becomes in ("", strike.becomes):
            self.levels = self.levels[1:]
            if level.repeats and strike.alarm < MAX_ALARM:
                self.levels = (repeated(level),)
                self._repeating = self._repeating or strike.alarm
        return level.becomes == strike.becomes

    def _name_alarm(self, strike: Strike) -> str:
        """Record the alarm's names and whom it tells, and return its title."""
        becomes = self.policy.call_types.get(strike.becomes)
        self._names.append(strike.names or ((becomes.first_alarm_name,) if becomes else ()))
        title = alarm_title(strike.alarm, self._names[-1])
        for who in strike.notify:
            self._notify[who] = Notification(who, None, f"The call has reached {title}")
        return title.replace("alarm", "Alarm", 1)

    def _bring(self, strike: Strike, rules: Sequence[CompiledRule]) -> tuple[Requirements, Requirements]:
        """Return the card as it stands, and what the strike brings to it under the rules for its alarm."""
        before = self.places
        is_other_type = strike.call_type not in ("", self.call_type.name)
        brought = strike.as_struck if is_other_type else strike.requirements
        used = self._take_on(rules, None)
        if strike.becomes:
            before = self._without_removals(strike.becomes)
            brought = self._first_alarm(strike.becomes)
        if used:
            self.notes += [entry.note for entry in used.classes]
        return before, self._changed_by(rules, used.places if used else brought)

    def _take_on(self, rules: Sequence[CompiledRule], response_rule: CompiledRule | None) -> ParsedAssignment | None:
        """Trace these rules and keep them for later alarms. Return the assignment of the highest that has one."""
        if not rules:
            return None
        assignment_rule = winner([rule for rule in rules if rule.use], use_of, self.warnings)
        response_rule = response_rule or next((rule for rule in rules if rule.entry.response_type), None)
        for rule in rules:
            self.trace.append(trace_of(rule, assignment_rule, response_rule))
            if self.trace[-1].applied:
                self.notes.append(rule.entry.note)
        self._keep(rules)
        return assignment_rule.use if assignment_rule else None

    def _keep(self, rules: Iterable[CompiledRule]) -> None:
        """Apply these rules at every alarm from now on. One for some alarms removes only from what those bring."""
        kept = {rule.entry.number for rule in self.rules}
        new = (rule for rule in rules if rule.entry.number not in kept)
        self.rules += [rule.without(Remove.field) if rule.entry.alarms else rule for rule in new]

    def _changed_by(self, rules: Sequence[CompiledRule], places: Requirements) -> Requirements:
        """Return what one alarm brings, with what these rules add to it and remove from it alone."""
        places = self._localise(places)
        if not rules:
            return places
        card = self._apply(Stage.FIRST_ALARM, rules, places)
        self.lowest_alarm = max(self.lowest_alarm, self._alarms_before + card.lowest_alarm)
        for rule in rules:
            if rule.entry.alarms and rule.units(Remove.field):
                card.requirements = remove(card.requirements, rule.units(Remove.field), self.catalog)
        return card.requirements

    def _without_removals(self, call_type: str) -> Requirements:
        """Return the card less what rules remove from the present type alone. They take nothing from the new type."""
        places = self.places
        for index, rule in enumerate(self.rules):
            if rule.units(Remove.field) and rule not in self.policy.rule_index.matching(call_type, self.facts):
                places = remove(places, rule.units(Remove.field), self.catalog)
                self.rules[index] = rule.without(Remove.field)
        return places

    def _apply(self, stage: Stage, rules: Sequence[CompiledRule], requirements: Requirements) -> WorkingCard:
        """Return the card that these requirements become under the rules' effects of this stage."""
        card = WorkingCard(requirements, self.catalog, self._localise)
        present = {effect for rule in rules for effect in rule.effects if effect.stage is stage} if rules else ()
        for effect in sorted(present, key=EFFECTS.index) if present else ():
            effect.apply(card, [rule for rule in rules if effect in rule.effects])
        return card

    def _covers(self, call_type: str) -> bool:
        """Return whether the card has all of that type's first alarm."""
        other = Escalation(self.policy, replace(self.facts, call_type=call_type)).requirements
        return tally(upgrade(self.requirements, other, self.catalog)) == tally(self.requirements)

    def _climb(self, classes: Sequence[str]) -> None:
        """Move up the ladder of classes, if one of these is above where the call stands."""
        reached = [self._classes_above.index(code) for code in classes if code in self._classes_above]
        if reached:
            self._classes_above = self._classes_above[max(reached) + 1 :]

    def _respond(self, response_type: ResponseType) -> None:
        """Change the response type. Rules for that type of response then include and notify too."""
        if response_type == self.response_type:
            return
        self.response_type = response_type
        self.trace.append(TraceStep(f"The response is now {response_type}"))
        for rule in self.policy.rule_index.matching(self.call_type.name, self.facts):
            is_new = not rule.entry.alarms and all(rule.entry is not other.entry for other in self.rules)
            if rule.entry.only_response == response_type and rule.acts_at(Stage.EVERY_ALARM) and is_new:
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
        return in_order(replace(requirement, optional=False) for requirement in requirements)
