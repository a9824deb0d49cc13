"""Cards from a table, laid over a document. Whatever already means the same is left as it was typed."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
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
from runcards.imports.base import with_nonblank
from runcards.imports.cards.cells import CellReading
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
        self._next_rule = next_rule
        self.classes = {entry.code: entry for entry in document.classes}
        self.call_types = {entry.name: entry for entry in document.call_types}
        self.rules = {entry.number: entry for entry in document.rules}
        self.zones = {entry.name: entry for entry in document.zones}
        self._assignments: AssignmentCache | None = None
        self._own_rules = {_scope(rule): rule.number for rule in document.rules if rule.use}

    @property
    def document(self) -> Document:
        """The document with all that has been merged so far."""
        parts: dict[str, Any] = {
            name: tuple(getattr(self, name).values()) for name in ("classes", "call_types", "rules", "zones")
        }
        return replace(self._document, **parts)

    def cell(self, reading: CellReading) -> ParsedAssignment:
        """Return what a table's cell asks for, with its classes spelled out. Raises Refused."""
        try:
            return self._read(print_assignment(reading.assignment, self.catalog))
        except NotationError as error:
            raise Refused(str(error)) from error

    def assignment_class(self, code: str, written: ImportedCard) -> Change:
        before = self.classes.get(code)
        entry = before or AssignmentClass(code=code, assignment="")
        assignment = self._text(written.reading, entry.assignment, bare_classes=False)
        entry = with_nonblank(entry, assignment=assignment, note=_note(written.reading, entry.note))
        self._assignments = None
        return before, self._put("classes", code, entry)

    def call_type(self, name: str, written: ImportedCard, code: str) -> Change:
        before = self.call_types.get(name)
        entry = before or CallType(name=name)
        entry = with_nonblank(
            self._with_alias(entry, Alias(label=written.label)),
            assignment=self._text(written.reading, entry.assignment),
            response_type=written.response,
            priority=written.priority,
            code=code,
            note=_note(written.reading, entry.note),
        )
        if written.alarms is not None:
            existing = {alarm.level: alarm for alarm in entry.alarms}
            alarms = (
                self._alarm(number, level, existing.get(number)) for number, level in enumerate(written.alarms, 2)
            )
            entry = replace(entry, alarms=tuple(alarms))
        return before, self._put("call_types", name, entry)

    def new_zone(self, name: str) -> None:
        self._put("zones", name, Zone(name=name, layer=LAYER_FOR_PLACES))

    def local_card(self, name: str, where: Alias, written: ImportedCard) -> Change:
        """Merge a call type's card for some zones or conditions, as a rule. None is added if it is not needed."""
        call_type = self.call_types[name]
        wanted = Rule(number=0, call_types=(name,), zones=where.zones, conditions=where.conditions)
        with_alias = self._put("call_types", name, self._with_alias(call_type, where))
        response = written.response if written.response != call_type.response_type else None
        if before := self.rules.get(self._own_rules.get(_scope(wanted), 0)):
            rule = replace(before, response_type=response) if written.response else before
        else:
            priorities, is_same_card = self._current_card(wanted, written)
            if is_same_card and (priorities or (with_alias == call_type and where.label != name)):
                return call_type, with_alias
            priority = max(priorities, default=Rule.priority - 1) + 1
            rule = replace(wanted, number=self._next_rule, priority=priority, response_type=response)
            self._next_rule += 1
        rule = with_nonblank(rule, use=self._text(written.reading, rule.use), note=_note(written.reading, rule.note))
        self._put("rules", rule.number, rule)
        return (call_type, with_alias) if rule == before else (before, rule)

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
        is_same_card = tally(card.requirements) == tally(self.cell(written.reading).requirements)
        priorities = [rule.entry.priority for rule in policy.rule_index.matching(facts.call_type, facts) if rule.use]
        return priorities, is_same_card and written.response in (None, card.response_type)

    def _alarm(self, number: int, level: ImportedAlarm, existing: AlarmLevel | None) -> AlarmLevel:
        action = level.action or AlarmAction.ADD
        if existing and existing.action == action:
            becomes = self.call_types.get(existing.becomes)
            text = becomes.assignment if becomes else existing.assignment
            if self._text(level.reading, text) == text:
                return replace(existing, note=_note(level.reading, existing.note))
        return AlarmLevel(level=number, action=action, assignment=self._text(level.reading), note=_note(level.reading))

    def _text(self, reading: CellReading, existing: str = "", *, bare_classes: bool = True) -> str:
        """Return the cell in canonical notation, or the existing text if that asks for the same."""
        with suppress(NotationError):
            if existing and tally(self._read(existing, bare_classes).requirements) == tally(
                self.cell(reading).requirements
            ):
                return existing
        self.cell(reading)  # Refuses one that cannot be read.
        return print_assignment(reading.assignment, self.catalog)

    def _read(self, text: str, bare_classes: bool = False) -> ParsedAssignment:
        self._assignments = self._assignments or AssignmentCache(self.catalog, list(self.classes.values()))
        try:
            return self._assignments.read(text, bare_classes=bare_classes)
        except RecursionError as error:
            raise Refused(f"“{text}” names classes that contain each other.") from error

    def _with_alias(self, entry: CallType, alias: Alias) -> CallType:
        labels = (entry.name, entry.code, *(other.label for other in entry.aliases))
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
    filled_in = {condition.field: getattr(rule, condition.field) for condition in CONDITIONS}
    filled_in["unless"] = None
    filled_in |= {f"unless {condition.field}": value for condition, value in rule.exceptions()}
    return tuple(
        (field, frozenset(name_key(str(item)) for item in value) if isinstance(value, tuple) else value)
        for field, value in filled_in.items()
        if value
    )


def _note(reading: CellReading, existing: str = "") -> str:
    """Return the existing note, followed by any of the cell's notes that it lacks."""
    return "; ".join(filter(None, [existing, *(note for note in reading.notes if note not in existing)]))
