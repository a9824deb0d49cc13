"""Cards from a table, laid over a document. Whatever already means the same is left as it was typed."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import count
from typing import Any

from common.errors import Refused
from runcards.engine.calls import Facts
from runcards.engine.cards.levels import next_class
from runcards.engine.cards.lookup import look_up
from runcards.engine.conditions.base import NO_TIME
from runcards.engine.document import (
    AlarmAction,
    AlarmLevel,
    Alias,
    AssignmentClass,
    CallType,
    Document,
    ResponseType,
    Rule,
    Zone,
)
from runcards.engine.document.alarm_names import alarm_key
from runcards.engine.document.rules import CONDITIONS
from runcards.engine.findings import PolicyError
from runcards.engine.names import name_key
from runcards.engine.notation import NotationError, print_assignment
from runcards.engine.notation.assignments import AssignmentCache, ParsedAssignment
from runcards.engine.notation.canonical import NOTHING
from runcards.engine.policy import Policy, compile_policy
from runcards.engine.requirements import Requirements, tally, tally_key
from runcards.engine.resources import Catalog
from runcards.imports.base import unique_names, with_nonblank
from runcards.imports.cards.implied_rules import FROM_CARD, ImpliedRules, is_only_for_zones, lines_of
from runcards.imports.cards.lines.readings import CellReading
from runcards.imports.cards.rows import ImportedAlarm, ImportedCard
from runcards.rows import SECTIONS
from runcards.rows.writing import check_entry

# An entry before and after. It was None if it is new.
Change = tuple[Any, Any]
# Zones that only a label names have no boundary, so they must not displace a first-due area.
LAYER_FOR_PLACES = "Place"


class CardMerger:
    """A document while a table's cards are merged into it.

    Give it classes, then call types, then zones' cards. Each of those methods returns the entry before and after.
    """

    def __init__(self, document: Document, catalog: Catalog, time_zone: str, next_rule: int) -> None:
        self._document = document
        self.catalog = catalog
        self._time_zone = time_zone
        self._next_rule = partial(next, count(next_rule))
        self.classes = {entry.code: entry for entry in document.classes}
        self.call_types = {entry.name: entry for entry in document.call_types}
        self.rules = {entry.number: entry for entry in document.rules}
        self.zones = {entry.name: entry for entry in document.zones}
        self.implied = ImpliedRules(document, self.rules, self._next_rule)
        self._assignments: AssignmentCache | None = None
        self._own_rules = {_scope(rule): rule.number for rule in document.rules if rule.use}
        # For each call type, the priority of its zones' cards in each layer.
        self._priorities: defaultdict[str, dict[str, int]] = defaultdict(dict)
        for rule in document.rules:
            for name in rule.call_types if rule.use and is_only_for_zones(rule) else ():
                layer = self._layer_of(rule)
                self._priorities[name][layer] = max(rule.priority, self._priorities[name].get(layer, 0))

    @property
    def document(self) -> Document:
        """The document with all that has been merged so far."""
        parts: dict[str, Any] = {
            name: tuple(getattr(self, name).values()) for name in ("classes", "call_types", "rules", "zones")
        }
        return replace(self._document, conditions=tuple(self.implied.conditions.values()), **parts)

    def cell(self, reading: CellReading) -> ParsedAssignment:
        """Return what a table's cell asks for, with its classes spelled out. Raises Refused."""
        try:
            return self._read(print_assignment(reading.assignment, self.catalog))
        except NotationError as error:
            raise Refused(str(error)) from error

    def words(self, text: str) -> str:
        """Return stored notation in words."""
        return self._read(text).words

    def assignment_class(self, code: str, written: ImportedCard) -> Change:
        before = self.classes.get(code)
        entry = before or AssignmentClass(code=code, assignment="")
        assignment = self._text(written.reading, entry.assignment, bare_classes=False)
        # A class has no rules, so whom to tell is a note too.
        notes = (*written.reading.notes, *(f"Notify {who}" for who in written.reading.notify))
        entry = with_nonblank(entry, assignment=assignment, note=_note(notes, entry.note, written.replaces_notes))
        self._assignments = None
        return before, self._put("classes", code, entry)

    def call_type(self, name: str, written: ImportedCard, code: str, *, remark: str = "") -> Change:
        """Merge a call type's own card. `remark` is for the dispatcher, wherever no zone's card takes its place."""
        before = self.call_types.get(name)
        entry = before or CallType(name=name)
        level = Rule(number=0, call_types=(name,))
        entry = with_nonblank(
            replace(self._with_alias(entry, Alias(label=written.label)), note=self._note(written, 1, entry, level)),
            assignment=self._text(written.reading, entry.assignment),
            response_type=written.response,
            priority=written.priority,
            code=code,
            first_alarm_name=_name(written.first_alarm_name, entry.first_alarm_name),
        )
        if written.alarms is not None:
            existing = {alarm.level: alarm for alarm in entry.alarms}
            alarms = (
                self._alarm(entry, written, number, existing.get(number))
                for number in range(2, len(written.alarms) + 2)
            )
            entry = replace(entry, alarms=tuple(alarms))
        self._put("call_types", name, entry)
        first_rules = [replace(level, note=remark, assumption=f"{FROM_CARD}no card for elsewhere")] if remark else []
        if notify := written.reading.notify:
            first_rules.append(replace(level, notify=notify, assumption=f"{FROM_CARD}whom the first alarm tells"))
        self.implied.put(level, [*first_rules, *self._conditional_rules(level, written.reading)])
        if written.alarms is not None:
            for number in range(2, max(len(entry.alarms), len(before.alarms) if before else 0) + 2):
                level = replace(level, alarms=(number,))
                readings = written.readings[number - 1 : number]
                self.implied.put(level, self._conditional_rules(level, readings[0]) if readings else [])
        return before, entry

    def label(self, name: str, *aliases: Alias, patterns: tuple[str, ...] = ()) -> None:
        """Give a call type more labels. One that it has already takes on the zones given here."""
        entry = self.call_types[name]
        labels = {name_key(alias.label): alias for alias in entry.aliases}
        for alias in aliases:
            key = name_key(alias.label)
            if key not in (name_key(entry.name), name_key(entry.code)):
                labels[key] = replace(labels.get(key, alias), zones=alias.zones)
        entry = replace(entry, aliases=tuple(labels.values())) if aliases else entry
        self._put("call_types", name, replace(entry, patterns=unique_names(entry.patterns, patterns)))

    def new_zone(self, name: str) -> None:
        self._put("zones", name, Zone(name=name, layer=LAYER_FOR_PLACES))

    def local_card(self, name: str, where: Alias, written: ImportedCard, *, always: bool = False) -> Change:
        """Merge a call type's first alarm for some zones or conditions, as a rule.

        Unless `always`, none is added if the call gets that card already.
        """
        call_type = self.call_types[name]
        wanted = Rule(number=0, call_types=(name,), zones=where.zones, conditions=where.conditions)
        with_alias = self._put("call_types", name, self._with_alias(call_type, where))
        if not always and _scope(wanted) not in self._own_rules:
            priorities, is_same_card = self._current_card(wanted, written)
            if is_same_card and (priorities or (with_alias == call_type and where.label != name)):
                return call_type, with_alias
            wanted = replace(wanted, priority=max(priorities, default=Rule.priority - 1) + 1)
        before, rule = self._local_rule(wanted, written, 1, written.response, call_type.response_type)
        return (call_type, with_alias) if rule == before and with_alias != call_type else (before, rule)

    def local_alarm(self, name: str, where: Alias, written: ImportedCard, number: int) -> Change:
        """Merge one greater alarm of a zone's card, as a rule. A call type that lacks the level gets an empty one."""
        entry = self.call_types[name]
        level = (written.alarms or ())[number - 2]
        action = level.action or AlarmAction.ADD
        if not entry.alarms and next_class(self._read(entry.assignment or NOTHING, bare_classes=True)):
            raise Refused(f"The greater alarms of {name} come from its class. Give it alarms of its own first.")
        alarms = {alarm.level: alarm for alarm in entry.alarms}
        alarm = alarms.get(number) or AlarmLevel(level=number, action=action, assignment=NOTHING)
        if level.reading.has_units and alarm.action != action:
            if alarm.assignment != NOTHING:
                other = "a total" if alarm.action == AlarmAction.UPGRADE else "what it adds"
                raise Refused(f"Alarm {number} of {name} lists {other}, and a zone's must be written the same way.")
            alarm = replace(alarm, action=action)
        alarms[number] = _with_names(alarm, level) if not alarm.name else alarm
        self._put("call_types", name, replace(entry, alarms=tuple(alarms[key] for key in sorted(alarms))))
        wanted = Rule(number=0, call_types=(name,), zones=where.zones, conditions=where.conditions, alarms=(number,))
        return self._local_rule(wanted, written, number, level.response, _response_at(entry, alarm))

    def drop_local_alarm(self, name: str, where: Alias, number: int) -> Rule | None:
        """Remove a zone's rule for one greater alarm and return it, or None if it has none."""
        level = Rule(number=0, call_types=(name,), zones=where.zones, conditions=where.conditions, alarms=(number,))
        self.implied.put(level, [])
        return self.rules.pop(self._own_rules.pop(_scope(level), 0), None)

    def _local_rule(
        self, wanted: Rule, written: ImportedCard, number: int, response: ResponseType | None, usual: ResponseType
    ) -> Change:
        """Add or change the rule that gives one level of a zone's card. `usual` is the response that it has without."""
        reading = written.readings[number - 1]
        before = self.rules.get(self._own_rules.get(_scope(wanted), 0))
        use = self._text(reading, before.use if before else "")
        rule = before or replace(wanted, number=self._next_rule(), priority=self._priority(wanted))
        rule = replace(
            rule,
            use=use,
            note=self._note(written, number, rule, wanted),
            notify=unique_names(() if written.replaces_notes else rule.notify, reading.notify),
            response_type=rule.response_type if response is None else None if response == usual else response,
        )
        self._put("rules", rule.number, rule)
        self._own_rules[_scope(wanted)] = rule.number
        # A rule for a condition shares its zones and alarm with the card for no condition.
        if not wanted.conditions:
            self.implied.put(wanted, self._conditional_rules(wanted, reading))
        return before, rule

    def _priority(self, rule: Rule) -> int:
        """Return a priority for a zone's rule that ties with no other layer's, as a call is in a zone of each."""
        layers = self._priorities[rule.call_types[0]]
        above_all = max(layers.values(), default=Rule.priority - 1) + 1
        return max(rule.priority, layers.setdefault(self._layer_of(rule), above_all)) if rule.zones else rule.priority

    def _layer_of(self, rule: Rule) -> str:
        zone = self.zones.get(next(iter(rule.zones), ""))
        return name_key(zone.layer) if zone else ""

    def _conditional_rules(self, level: Rule, reading: CellReading) -> list[Rule]:
        """Return a rule for each condition on which the reading sends more."""
        by_condition = defaultdict(list)
        for each in reading.conditional:
            by_condition[self.implied.condition(each.condition)].append(each)
        return [
            Rule(
                number=0,
                call_types=level.call_types,
                zones=level.zones,
                alarms=level.alarms,
                conditions=(condition,),
                add=self._text(CellReading().with_places(place for each in lines for place in each.places)),
                assumption=FROM_CARD + "; ".join(each.written for each in lines),
            )
            for condition, lines in by_condition.items()
        ]

    @cached_property
    def _policy(self) -> Policy | None:
        """The policy as it is when first needed, or None if it has faults. It is not compiled again."""
        try:
            return compile_policy(self.document, self.catalog, self._time_zone)
        except PolicyError:
            return None

    def _current_card(self, wanted: Rule, written: ImportedCard) -> tuple[list[int], bool]:
        """Return the priorities of the rules that choose this card now, and whether it is the row's already."""
        policy = self._policy
        if policy is None or not set(wanted.zones) <= policy.zones.by_name.keys():
            return [], False
        facts = Facts(call_type=wanted.call_types[0], minute=NO_TIME, zones=wanted.zones, conditions=wanted.conditions)
        card = look_up(policy, facts)
        reading = written.reading
        is_same_card = self._is_same(reading, card.places) and not (reading.notify or reading.conditional)
        priorities = [rule.entry.priority for rule in policy.rule_index.matching(facts.call_type, facts) if rule.use]
        return priorities, is_same_card and written.response in (None, card.response_type)

    def _alarm(self, entry: CallType, written: ImportedCard, number: int, existing: AlarmLevel | None) -> AlarmLevel:
        level = (written.alarms or ())[number - 2]
        action = level.action or AlarmAction.ADD
        alarm = existing or AlarmLevel(level=number, action=action)
        becomes = self.call_types.get(alarm.becomes)
        text = becomes.assignment if becomes else alarm.assignment
        if alarm.action != action or self._text(level.reading, text) != text:
            alarm = replace(alarm, action=action, assignment=self._text(level.reading), becomes="")
        if level.response and level.response != _response_at(entry, alarm):
            alarm = replace(alarm, response_type=level.response)
        return replace(
            _with_names(alarm, level),
            note=self._note(written, number, alarm, Rule(number=0, call_types=(entry.name,), alarms=(number,))),
            notify=unique_names(() if written.replaces_notes else alarm.notify, level.reading.notify),
            repeats=alarm.repeats and action == AlarmAction.ADD and number == len(written.readings),
        )

    def _note(self, written: ImportedCard, number: int, entry: Any, level: Rule) -> str:
        """Return the note for one level of a card, without any line that it had for a rule and has no longer."""
        notes = written.readings[number - 1].notes
        gone = set(lines_of(self.implied.at(level))) - set(notes)
        existing = "; ".join(part for part in entry.note.split("; ") if part not in gone)
        return _note(notes, existing, written.replaces_notes)

    def _text(self, reading: CellReading, existing: str = "", *, bare_classes: bool = True) -> str:
        """Return the cell in canonical notation, or the existing text if that asks for the same."""
        with suppress(NotationError):
            old = self._read(existing, bare_classes) if existing else None
            if old and self._is_same(reading, old.places) and reading.no_units in (None, old.no_units):
                return existing
        self.cell(reading)  # Refuses one that cannot be read.
        return print_assignment(reading.assignment, self.catalog)

    def _is_same(self, reading: CellReading, places: Requirements) -> bool:
        """Return whether the reading asks for these places, in their order if it gives one."""
        own = self.cell(reading).places
        if not reading.is_ordered:
            return tally(own) == tally(places)
        return [(tally_key(each), each.count) for each in own] == [(tally_key(each), each.count) for each in places]

    def _read(self, text: str, bare_classes: bool = False) -> ParsedAssignment:
        self._assignments = self._assignments or AssignmentCache(self.catalog, list(self.classes.values()))
        try:
            return self._assignments.read(text, bare_classes=bare_classes)
        except RecursionError as error:
            raise Refused(f"“{text}” names classes that contain each other.") from error

    def _with_alias(self, entry: CallType, alias: Alias) -> CallType:
        labels = (entry.name, entry.code, *(other.label for other in entry.aliases))
        is_known = name_key(alias.label) in map(name_key, labels)
        return entry if is_known else replace(entry, aliases=(*entry.aliases, alias))

    def _put(self, section: str, key: Any, entry: Any) -> Any:
        if entry != getattr(self, section).get(key):
            check_entry(SECTIONS[section], entry)
            getattr(self, section)[key] = entry
        return entry


def _scope(rule: Rule) -> tuple[object, ...]:
    """Return a value that is equal for two rules with the same conditions, however their names are spelled."""
    filled_in = {condition.field: getattr(rule, condition.field) for condition in CONDITIONS}
    filled_in["unless"] = None
    filled_in |= {f"unless {condition.field}": value for condition, value in rule.exceptions()}
    # A rule for no alarm in particular gives the first.
    filled_in["alarms"] = () if rule.alarms == (1,) else rule.alarms
    return tuple(
        (field, frozenset(name_key(str(item)) for item in value) if isinstance(value, tuple) else value)
        for field, value in filled_in.items()
        if value
    )


def _note(notes: tuple[str, ...], existing: str, is_whole: bool) -> str:
    """Return the notes as one. Unless they are the whole of it, they follow the existing note, if it lacks them."""
    kept = "" if is_whole else existing
    return "; ".join(filter(None, [kept, *(note for note in notes if note not in kept)]))


def _name(written: str, existing: str) -> str:
    """Return a level's name from the table, or the one that it has if that is the same or the table gives none."""
    return existing if not written or alarm_key(written) == alarm_key(existing) else written


def _with_names(alarm: AlarmLevel, level: ImportedAlarm) -> AlarmLevel:
    """Return the alarm with the table's name and aliases. Its own aliases stay unless the level is another now."""
    held = {alarm_key(name) for name in (alarm.name, *alarm.aliases)}
    if level.name and alarm.name and alarm_key(level.name) not in held:
        return replace(alarm, name=level.name, aliases=level.aliases)
    aliases = (*alarm.aliases, *(alias for alias in level.aliases if alarm_key(alias) not in held))
    return replace(alarm, name=alarm.name or ("" if alarm_key(level.name) in held else level.name), aliases=aliases)


def _response_at(entry: CallType, alarm: AlarmLevel) -> ResponseType:
    """Return the response type that a call has at this alarm, where no rule changes it."""
    response = entry.response_type
    for level in (*(earlier for earlier in entry.alarms if earlier.level < alarm.level), alarm):
        is_upgrade = level.action == AlarmAction.UPGRADE
        response = level.response_type or (ResponseType.EMERGENCY if is_upgrade else response)
    return response
