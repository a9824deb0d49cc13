"""Riding rules, follow-ups and coverage, settled."""

from dataclasses import replace

from runcards.engine.document import Coverage, FollowUp, RidingRule
from runcards.engine.resources import Kind
from runcards.engine.settling.reader import Reader


def riding_rule(reader: Reader, entry: RidingRule) -> RidingRule:
    reader.turn_to("riding_rules", entry, f"Riding rule {entry.name}")
    if entry.crew < 1:
        reader.fault("unreadable_rule", "At least one person must ride.")
    return replace(
        entry,
        resource=_kind(reader, entry.resource),
        call_types=reader.names("call_types", entry.call_types),
        zones=reader.names("zones", entry.zones),
        at_most=reader.assignment(entry.at_most, bare_classes=False),
        unless_with=_kind(reader, entry.unless_with),
    )


def follow_up(reader: Reader, entry: FollowUp) -> FollowUp:
    reader.turn_to("follow_ups", entry, f"Follow-up {entry.name}")
    if not entry.at_least.strip() or not entry.add.strip():
        reader.fault("unreadable_rule", "It must say what has to be dispatched, and what to add.")
    return replace(
        entry,
        at_least=reader.assignment(entry.at_least, bare_classes=False),
        add=reader.assignment(entry.add, bare_classes=False),
    )


def coverage(reader: Reader, entry: Coverage) -> Coverage:
    reader.turn_to("coverage", entry, "Coverage settings")
    if entry.depleted and not entry.fill_in.strip():
        reader.fault("unreadable_rule", "It says when to ask for fill-ins, but not what to ask for.")
    return replace(
        entry,
        depleted=tuple(_kind(reader, spelling) for spelling in entry.depleted),
        fill_in=reader.assignment(entry.fill_in, bare_classes=False),
        covered_by=_kind(reader, entry.covered_by),
    )


def _kind(reader: Reader, spelling: str) -> str:
    return spelling and reader.resource(spelling, (Kind.TYPE, Kind.GROUP), "an apparatus type or group")
