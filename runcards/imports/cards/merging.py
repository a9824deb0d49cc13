"""Cards from a table, laid over a document. Whatever already means the same is left as it was typed."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from common.errors import Refused
from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import look_up
from runcards.engine.conditions.base import NO_TIME
from runcards.engine.document import AlarmAction, AlarmLevel, Alias, AssignmentClass, CallType, Document, Rule, Zone
from runcards.engine.document.rules import CONDITIONS
from runcards.engine.findings import PolicyError
from runcards.engine.names import name_key
from runcards.engine.notation import NotationError, print_assignment
from runcards.engine.notation.assignments import AssignmentCache, ParsedAssignment
from runcards.engine.policy import Policy, compile_policy
from runcards.engine.requirements import tally
from runcards.engine.resources import Catalog
from runcards.imports.base import overlaid
from runcards.imports.cards.cells import Reading
from runcards.imports.cards.rows import Level, Written
from runcards.rows import SECTIONS
from runcards.rows.writing import check_entry

Change = tuple[Any, Any]
# Zones that only a label names have no boundary, so they must not displace a first-due area.
LAYER_FOR_PLACES = "Place"


class CardMerger:
    """Give it classes, then call types, then zones' cards. Each method gives the entry before and after."""

    def __init__(self, document: Document, catalog: Catalog, time_zone: str, next_rule: int) -> None:
        self._document, self.catalog, self._time_zone, self._next_rule = document, catalog, time_zone, next_rule
        self.classes = {entry.code: entry for entry in document.classes}
        self.call_types = {entry.name: entry for entry in document.call_types}
        self.rules = {entry.number: entry for entry in document.rules}
        self.zones = {entry.name: entry for entry in document.zones}
        self._cells: AssignmentCache | None = None
        self._policy: list[Policy | None] = []
        self._own_rules = {_scope(rule): rule.number for rule in document.rules if rule.use}

    @property
    def document(self) -> Document:
        parts: dict[str, Any] = {
            name: tuple(getattr(self, name).values()) for name in ("classes", "call_types", "rules", "zones")
        }
        return replace(self._document, **parts)

    def cell(self, reading: Reading) -> ParsedAssignment:
        try:
            return self._read(print_assignment(reading.assignment, self.catalog))
        except NotationError as error:
            raise Refused(str(error)) from error

    def assignment_class(self, code: str, written: Written) -> Change:
        before = self.classes.get(code)
        entry = before or AssignmentClass(code=code, assignment="")
        assignment = self._text(written.reading, entry.assignment, bare_classes=False)
        entry = overlaid(entry, assignment=assignment, note=_note(written.reading, entry.note))
        self._cells = None
        return before, self._put("classes", code, entry)

    def call_type(self, name: str, written: Written, code: str) -> Change:
        before = self.call_types.get(name)
        entry = before or CallType(name=name)
        entry = overlaid(
            self._with_alias(entry, Alias(label=written.label)),
            assignment=self._text(written.reading, entry.assignment),
            response_type=written.response,
            priority=written.priority,
            code=code,
            note=_note(written.reading, entry.note),
        )
        if written.alarms is not None:
            held = {alarm.level: alarm for alarm in entry.alarms}
            alarms = (self._alarm(number, level, held.get(number)) for number, level in enumerate(written.alarms, 2))
            entry = replace(entry, alarms=tuple(alarms))
        return before, self._put("call_types", name, entry)

    def new_zone(self, name: str) -> None:
        self._put("zones", name, Zone(name=name, layer=LAYER_FOR_PLACES))

    def local_card(self, name: str, where: Alias, written: Written) -> Change:
        """The card of a call type in some zones, or under some conditions."""
        call_type = self.call_types[name]
        wanted = Rule(number=0, call_types=(name,), zones=where.zones, conditions=where.conditions)
        self._put("call_types", name, named := self._with_alias(call_type, where))
        response = written.response if written.response != call_type.response_type else None
        if before := self.rules.get(self._own_rules.get(_scope(wanted), 0)):
            rule = replace(before, response_type=response) if written.response else before
        else:
            priorities, is_so = self._as_it_stands(wanted, written)
            if is_so and (priorities or (named == call_type and where.label != name)):
                return call_type, named
            priority = max(priorities, default=Rule.priority - 1) + 1
            rule = replace(wanted, number=self._next_rule, priority=priority, response_type=response)
            self._next_rule += 1
        rule = overlaid(rule, use=self._text(written.reading, rule.use), note=_note(written.reading, rule.note))
        self._put("rules", rule.number, rule)
        return (call_type, named) if rule == before else (before, rule)

    def _as_it_stands(self, wanted: Rule, written: Written) -> tuple[list[int], bool]:
        """The priorities of the rules that choose this card now, and whether it is the row's card already."""
        if not self._policy:
            self._policy.append(None)
            with suppress(PolicyError):
                self._policy[0] = compile_policy(self.document, self.catalog, self._time_zone)
        if (policy := self._policy[0]) is None or not set(wanted.zones) <= policy.zones.by_name.keys():
            return [], False
        facts = Facts(call_type=wanted.call_types[0], minute=NO_TIME, zones=wanted.zones, conditions=wanted.conditions)
        card = look_up(policy, facts)
        is_so = tally(card.requirements) == tally(self.cell(written.reading).requirements)
        priorities = [rule.entry.priority for rule in policy.rule_index.matching(facts.call_type, facts) if rule.use]
        return priorities, is_so and written.response in (None, card.response_type)

    def _alarm(self, number: int, level: Level, held: AlarmLevel | None) -> AlarmLevel:
        action = level.action or AlarmAction.ADD
        if held and held.action == action:
            becomes = self.call_types.get(held.becomes)
            if self._text(level.reading, text := becomes.assignment if becomes else held.assignment) == text:
                return replace(held, note=_note(level.reading, held.note))
        return AlarmLevel(level=number, action=action, assignment=self._text(level.reading), note=_note(level.reading))

    def _text(self, reading: Reading, held: str = "", *, bare_classes: bool = True) -> str:
        with suppress(NotationError):
            if held and tally(self._read(held, bare_classes).requirements) == tally(self.cell(reading).requirements):
                return held
        self.cell(reading)
        return print_assignment(reading.assignment, self.catalog)

    def _read(self, text: str, bare_classes: bool = False) -> ParsedAssignment:
        self._cells = self._cells or AssignmentCache(self.catalog, list(self.classes.values()))
        try:
            return self._cells.read(text, bare_classes=bare_classes)
        except RecursionError as error:
            raise Refused(f"“{text}” names classes that contain each other.") from error

    def _with_alias(self, entry: CallType, alias: Alias) -> CallType:
        labels = (entry.name, entry.code, *(each.label for each in entry.aliases))
        return (
            entry if name_key(alias.label) in map(name_key, labels) else replace(entry, aliases=(*entry.aliases, alias))
        )

    def _put(self, section: str, key: Any, entry: Any) -> Any:
        if entry != getattr(self, section).get(key):
            check_entry(SECTIONS[section], entry)
            getattr(self, section)[key] = entry
        return entry


def _scope(rule: Rule) -> tuple[object, ...]:
    """Return a value that is equal for two rules with the same conditions, however their names are spelled."""
    values = (getattr(rule, condition.field) for condition in CONDITIONS)
    return tuple(frozenset(map(name_key, value)) if isinstance(value, tuple) else value for value in values)


def _note(reading: Reading, held: str = "") -> str:
    """What someone has added to the note stays."""
    return "; ".join(filter(None, [held, *(note for note in reading.notes if note not in held)]))
