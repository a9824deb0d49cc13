"""The run card matrix: call types down, zones across. Every card in it comes from the lookup that dispatch uses."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from weakref import WeakKeyDictionary

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card, cards_by_alarm
from runcards.engine.conditions.base import NO_TIME
from runcards.engine.document import Document, Zone
from runcards.engine.document.glossary import glossaries
from runcards.engine.document.rules import CONDITIONS
from runcards.engine.notation.assignments import class_title
from runcards.engine.notation.canonical import PaperPrinter
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements
from runcards.engine.resources import Catalog
from runcards.engine.rules.index import CompiledRule, RuleIndex, precedence

# The conditions that the matrix has no axis for, and the mark for each.
MARKS = {condition.field: condition.mark for condition in CONDITIONS if condition.mark}
# Each policy's rules by call type and zone, so that one box's cell does not read the rules of every other box.
_rules_by_zone: WeakKeyDictionary[RuleIndex, dict[str, dict[str | None, list[CompiledRule]]]] = WeakKeyDictionary()


@dataclass(frozen=True, slots=True)
class Variation:
    """A rule that changes a cell for some calls only."""

    rule: CompiledRule
    marks: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, slots=True)
class MatrixCell:
    """The cards of one call type in one zone."""

    # None is everywhere else.
    zone: str | None
    # One for each alarm, from the first.
    cards: tuple[Card, ...]
    # The classes that the first alarm starts from: "Class F".
    classes: str
    # The rules that hold for every first alarm here, highest priority first.
    rules: tuple[CompiledRule, ...]
    # The one of them to edit. None if the call type decides, or if the zone has no rule of its own.
    decided_by: CompiledRule | None
    variations: tuple[Variation, ...]
    # The rules that join at each greater alarm, by its number.
    later_rules: Mapping[int, tuple[CompiledRule, ...]] = field(default_factory=dict, hash=False)
    # Each alarm after the last card adds the same again.
    repeats: bool = False

    def reads_as(self, other: "MatrixCell") -> bool:
        """Return whether the two cells have the same cards and variations."""
        return (self.cards, self.variations) == (other.cards, other.variations)


def column_zones(policy: Policy) -> list[Zone]:
    """Return the zones that have a running order or that some rule names, in the policy's order."""
    return columns_in(policy.document)


def columns_in(document: Document) -> list[Zone]:
    """Return `column_zones` for a document as it was typed."""
    find = glossaries(Document(zones=document.zones))["zones"].find
    named = {find(name) for rule in document.rules for name in (*rule.zones, *rule.unless.get("zones", ()))}
    return [zone for zone in document.zones if zone.name in named or zone.running_order]


def without_rules_of(document: Document, zones: Collection[str]) -> Document:
    """Return the document less the rules that hold only in these zones. The cells of other zones stay the same."""
    find = glossaries(Document(zones=document.zones))["zones"].find
    kept = (rule for rule in document.rules if not rule.zones or any(find(name) not in zones for name in rule.zones))
    return replace(document, rules=tuple(kept))


def matrix_cell(policy: Policy, call_type: str, zone: str | None = None) -> MatrixCell:
    """Return the cell for a call with nothing but this type and zone, at a time that is in no rule's hours."""
    facts = Facts(call_type=call_type, minute=NO_TIME, zones=(zone,) if zone else ())
    cards = tuple(cards_by_alarm(policy, facts))
    applied = {step.rule: step.applied for step in cards[0].trace}
    rules = tuple(rule for rule in policy.rule_index.matching(call_type, facts) if rule.entry.number in applied)
    # A call that starts at a greater alarm has that alarm's rules too.
    assignment_rule = next((rule for rule in rules if rule.use and 1 in (rule.entry.alarms or (1,))), None)
    rules = tuple(rule for rule in rules if applied[rule.entry.number])
    zone_rules = [rule for rule in rules if rule.entry.zones]
    if assignment_rule and assignment_rule.use:
        assignment = assignment_rule.use
    else:
        assignment = policy.assignments.read(policy.call_types[call_type].assignment)
    return MatrixCell(
        zone=zone,
        cards=cards,
        classes=" + ".join(class_title(entry.code) for entry in assignment.classes),
        rules=rules,
        decided_by=assignment_rule if zone is None or assignment_rule in zone_rules else next(iter(zone_rules), None),
        variations=tuple(dict.fromkeys(_variations(policy, cards, zone))),
        later_rules={card.alarm: _joining(policy, facts, before, card) for before, card in pairwise(cards)},
        repeats=any(level.repeats for level in policy.call_types[cards[-1].call_type].alarms),
    )


def shorthand(requirements: Requirements, catalog: Catalog) -> str:
    """Return the requirements as on a paper card: "3E 1L R1 (1MED)", or "2E, 1L as RIT"."""
    return PaperPrinter(catalog).places(requirements) or "No units"


def _joining(policy: Policy, facts: Facts, before: Card, card: Card) -> tuple[CompiledRule, ...]:
    """Return the rules that were applied on the way from one card to the next."""
    numbers = {step.rule for step in card.trace[len(before.trace) :] if step.rule and step.applied}
    call_types = dict.fromkeys([before.call_type, card.call_type]) if numbers else ()
    matching = (rule for call_type in call_types for rule in policy.rule_index.matching(call_type, facts))
    return tuple(dict.fromkeys(rule for rule in matching if rule.entry.number in numbers))


def _rules_in(policy: Policy, call_type: str, zone: str | None) -> list[CompiledRule]:
    """Return every rule that could match a call of this type in this zone alone, highest priority first."""
    by_call_type = _rules_by_zone.setdefault(policy.rule_index, {})
    if call_type not in by_call_type:
        by_zone: dict[str | None, list[CompiledRule]] = {}
        for rule in policy.rule_index.about(call_type):
            for name in rule.entry.zones or (None,):
                by_zone.setdefault(name, []).append(rule)
        by_call_type[call_type] = by_zone
    rules = {rule for name in (None, zone) for rule in by_call_type[call_type].get(name, ())}
    return sorted((rule for rule in rules if zone not in rule.entry.unless.get("zones", ())), key=precedence)


def _variations(policy: Policy, cards: tuple[Card, ...], zone: str | None) -> Iterator[Variation]:
    # A greater alarm may make it another call type, with that one's rules.
    for call_type, response in dict.fromkeys((card.call_type, card.response_type) for card in cards):
        here = _rules_in(policy, call_type, zone)
        responses = {None, response, *(rule.entry.response_type for rule in here)}
        for rule in here:
            marks = tuple(dict.fromkeys(mark for name, mark in MARKS.items() if getattr(rule.entry, name)))
            if marks and rule.entry.only_response in responses:
                yield Variation(rule, marks)
