"""Validating zones, sites, classes and call types. Each function returns the normalised entry, and notes faults."""

from collections.abc import Sequence
from dataclasses import replace

from runcards.engine.document import AlarmAction, AlarmLevel, Alias, AssignmentClass, CallType, Site, Zone
from runcards.engine.names import name_key
from runcards.engine.policy.validation.fields import FieldValidator
from runcards.engine.policy.validation.patterns import patterns
from runcards.engine.policy.zones import BoundaryError, read_boundary
from runcards.engine.resources import Kind

NO_ASSIGNMENT = "It has no assignment. Type NONE if the dispatcher is to choose."


def zones(reader: FieldValidator, entries: Sequence[Zone]) -> tuple[Zone, ...]:
    """Return the validated zones, with each layer spelled as its first zone spells it."""
    layers: dict[str, str] = {}
    drawn = {name_key(zone.layer) for zone in entries if zone.boundary}
    for zone in entries:
        layers.setdefault(name_key(zone.layer), zone.layer)
    validated = []
    for zone in entries:
        reader.turn_to("zones", zone, f"Zone {zone.name}")
        if zone.boundary:
            try:
                read_boundary(zone.boundary)
            except BoundaryError as error:
                reader.fault("unreadable_boundary", str(error))
        if zone.outside_layer and name_key(zone.outside_layer) not in drawn:
            message = f"It lies outside the layer “{zone.outside_layer}”, but no zone of that layer has a boundary."
            reader.fault("unknown_name", message)
        outside_layer = layers.get(name_key(zone.outside_layer), zone.outside_layer) if zone.outside_layer else ""
        validated.append(
            replace(
                zone,
                layer=layers[name_key(zone.layer)],
                outside_layer=outside_layer,
                agency_order=_agencies(reader, zone.agency_order),
            )
        )
    return tuple(validated)


def site(reader: FieldValidator, entry: Site) -> Site:
    reader.turn_to("sites", entry, f"Site {entry.key}")
    return replace(
        entry,
        tags=reader.names("site_tags", entry.tags),
        occupancy=reader.name("occupancies", entry.occupancy),
        zones=reader.names("zones", entry.zones),
    )


def assignment_class(reader: FieldValidator, entry: AssignmentClass) -> AssignmentClass:
    reader.turn_to("classes", entry, f"Class {entry.code}")
    if not entry.assignment.strip():
        reader.fault("no_assignment", NO_ASSIGNMENT)
    return replace(
        entry,
        assignment=reader.assignment(entry.assignment, bare_classes=False),
        upgrades_to=reader.name("classes", entry.upgrades_to),
    )


def call_type(reader: FieldValidator, entry: CallType) -> CallType:
    reader.turn_to("call_types", entry, entry.name)
    if not entry.assignment.strip():
        reader.fault("no_assignment", NO_ASSIGNMENT)
    alarms = sorted(entry.alarms, key=lambda alarm: alarm.level)
    if [alarm.level for alarm in alarms] != list(range(2, len(alarms) + 2)):
        reader.fault("alarm_levels", "Greater alarms must be numbered 2, 3, 4 and so on, with no gap or repeat.")
    if any(alarm.becomes for alarm in alarms[:-1]):
        reader.fault("alarm_levels", "An alarm that makes it another call type must be its last: that type's follow.")
    aliases = tuple(
        replace(
            alias, zones=reader.names("zones", alias.zones), conditions=reader.names("conditions", alias.conditions)
        )
        for alias in entry.aliases
    )
    # An alias spelled just as the name is says what the name implies, as in "Fire Alarm (Outside City)".
    implicit = (
        Alias(label=label) for label in (entry.name, entry.code) if all(other.label != label for other in aliases)
    )
    meanings: dict[str, object] = {}
    for alias in (*implicit, *aliases):
        implied = (set(alias.zones), set(alias.conditions))
        if meanings.setdefault(name_key(alias.label), implied) != implied:
            reader.fault("clashing_alias", f"“{alias.label}” reads like another of its labels but implies otherwise.")
    return replace(
        entry,
        assignment=reader.assignment(entry.assignment, bare_classes=True),
        patterns=patterns(reader, entry),
        aliases=aliases,
        alarms=tuple(_alarm(reader, alarm) for alarm in alarms),
    )


def _alarm(reader: FieldValidator, alarm: AlarmLevel) -> AlarmLevel:
    if bool(alarm.assignment.strip()) == bool(alarm.becomes):
        reader.fault("alarm_levels", f"Alarm {alarm.level} needs an assignment or a call type to become, not both.")
    elif alarm.becomes and alarm.action == AlarmAction.ADD:
        reader.fault("alarm_levels", f"Alarm {alarm.level} can upgrade to another call type, but cannot add one.")
    return replace(
        alarm,
        assignment=reader.assignment(alarm.assignment, bare_classes=True),
        becomes=reader.name("call_types", alarm.becomes),
    )


def _agencies(reader: FieldValidator, spellings: Sequence[str]) -> tuple[str, ...]:
    return tuple(reader.resource(spelling, (Kind.AGENCY,), "an outside agency") for spelling in spellings)
