"""The run card matrix: call types down, zones across. Every card in it comes from the lookup that dispatch uses."""

from collections.abc import Iterator
from dataclasses import dataclass

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card, cards_by_alarm
from runcards.engine.conditions.base import NO_TIME
from runcards.engine.document import Zone
from runcards.engine.document.rules import CONDITIONS
from runcards.engine.notation.assignments import class_title
from runcards.engine.notation.canonical import PaperPrinter
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements
from runcards.engine.resources import Catalog
from runcards.engine.rules.index import CompiledRule

# The conditions that the matrix has no axis for, and the mark for each.
MARKS = {condition.field: condition.mark for condition in CONDITIONS if condition.mark}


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

    def reads_as(self, other: "MatrixCell") -> bool:
        """Return whether the two cells have the same cards and variations."""
        return (self.cards, self.variations) == (other.cards, other.variations)


def column_zones(policy: Policy) -> list[Zone]:
    """Return the zones that some rule names, in the policy's order."""
    named = {name for rule in policy.document.rules for name in rule.zones}
    return [zone for zone in policy.document.zones if zone.name in named]


def matrix_cell(policy: Policy, call_type: str, zone: str | None = None) -> MatrixCell:
    """Return the cell for a call with nothing but this type and zone, at a time that is in no rule's hours."""
    facts = Facts(call_type=call_type, minute=NO_TIME, zones=(zone,) if zone else ())
    cards = tuple(cards_by_alarm(policy, facts))
    applied = {step.rule: step.applied for step in cards[0].trace}
    rules = tuple(rule for rule in policy.rule_index.matching(call_type, facts) if rule.entry.number in applied)
    assignment_rule = next((rule for rule in rules if rule.use), None)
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
    )


def shorthand(requirements: Requirements, catalog: Catalog) -> str:
    """Return the requirements as on a paper card: "3E 1L R1 (1MED)", or "2E, 1L as RIT"."""
    return PaperPrinter(catalog).places(requirements) or "No units"


def _variations(policy: Policy, cards: tuple[Card, ...], zone: str | None) -> Iterator[Variation]:
    # A greater alarm may make it another call type, with that one's rules.
    for call_type, response in dict.fromkeys((card.call_type, card.response_type) for card in cards):
        here = [rule for rule in policy.rule_index.about(call_type) if not rule.entry.zones or zone in rule.entry.zones]
        responses = {None, response, *(rule.entry.response_type for rule in here)}
        for rule in here:
            marks = tuple(mark for field, mark in MARKS.items() if getattr(rule.entry, field))
            if marks and rule.entry.only_response in responses:
                yield Variation(rule, marks)
