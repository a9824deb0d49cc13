"""Validating riding rules, command settings, follow-ups and coverage."""

from dataclasses import replace

from runcards.engine.document import Command, Coverage, FollowUp, RidingRule
from runcards.engine.policy.validation.fields import FieldValidator
from runcards.engine.resources import Kind


def riding_rule(reader: FieldValidator, entry: RidingRule) -> RidingRule:
    reader.turn_to("riding_rules", entry, f"Riding rule {entry.name}")
    if entry.crew < 1:
        reader.fault("unreadable_rule", "At least one person must ride.")
    if entry.strict and (entry.at_most.strip() or entry.unless_with):
        reader.fault("unreadable_rule", "A rule that keeps units home cannot also depend on which units go.")
    return replace(
        entry,
        resource=_type_or_group(reader, entry.resource),
        call_types=reader.names("call_types", entry.call_types),
        zones=reader.names("zones", entry.zones),
        at_most=reader.plain_assignment(entry.at_most, "At most"),
        unless_with=_type_or_group(reader, entry.unless_with),
    )


def command(reader: FieldValidator, entry: Command) -> Command:
    reader.turn_to("command", entry, "Command settings")
    if entry.no_response_seconds is None:
        if entry.no_response_notifies or entry.no_response_replaces:
            reader.fault("unreadable_rule", "It says what to do about a silent unit, but not after how many seconds.")
    elif entry.no_response_seconds < 1:
        reader.fault("unreadable_rule", "A unit needs at least 1 second to respond.")
    return entry


def follow_up(reader: FieldValidator, entry: FollowUp) -> FollowUp:
    reader.turn_to("follow_ups", entry, f"Follow-up {entry.name}")
    if not entry.at_least.strip() or not entry.add.strip():
        reader.fault("unreadable_rule", "It must say what has to be dispatched, and what to add.")
    return replace(
        entry,
        at_least=reader.plain_assignment(entry.at_least, "At least"),
        add=reader.assignment(entry.add, bare_classes=False),
        unless_zones=reader.names("zones", entry.unless_zones),
    )


def coverage(reader: FieldValidator, entry: Coverage) -> Coverage:
    reader.turn_to("coverage", entry, "Coverage settings")
    if entry.depleted and not entry.fill_in.strip():
        reader.fault("unreadable_rule", "It says when to ask for fill-ins, but not what to ask for.")
    if bool(entry.reserve.strip()) != bool(entry.aid_zones or entry.aid_call_types):
        reader.fault("unreadable_rule", "A reserve needs both its units and the zones or call types that are aid.")
    if any(place.is_cover for place in reader.places(entry.fill_in)):
        reader.fault("unreadable_assignment", "A fill-in goes to whichever station is empty, so leave out “to cover”.")
    return replace(
        entry,
        depleted=tuple(_type_or_group(reader, spelling) for spelling in entry.depleted),
        fill_in=reader.assignment(entry.fill_in, bare_classes=False),
        covered_by=_type_or_group(reader, entry.covered_by),
        reserve=reader.plain_assignment(entry.reserve, "Reserve"),
        aid_zones=reader.names("zones", entry.aid_zones),
        aid_call_types=reader.names("call_types", entry.aid_call_types),
    )


def _type_or_group(reader: FieldValidator, spelling: str) -> str:
    return reader.resource(spelling, (Kind.TYPE, Kind.GROUP), "an apparatus type or group") if spelling else ""
