"""Validating zones, sites, classes and call types. Each function returns the normalised entry, and notes faults."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from runcards.engine.document import AlarmAction, AlarmLevel, Alias, AssignmentClass, CallType, Ranking, Site, Zone
from runcards.engine.document.alarm_names import alarm_key
from runcards.engine.names import name_key
from runcards.engine.policy.validation.fields import FieldValidator
from runcards.engine.policy.validation.patterns import patterns
from runcards.engine.policy.zones import BoundaryError, read_boundary
from runcards.engine.resources import Kind

NO_ASSIGNMENT = "It has no assignment. To send nothing, write “NONE (no response)” or “NONE (dispatcher's choice)”."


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
                running_order=_running_order(reader, zone),
            )
        )
    return tuple(validated)


def _running_order(reader: FieldValidator, zone: Zone) -> dict[str, tuple[str, ...]]:
    if zone.ranking == Ranking.RUNNING_ORDER and not any(zone.running_order.values()):
        reader.fault("running_order", "It ranks units by running order, but lists none.")
    order: dict[str, tuple[str, ...]] = {}
    for spelling, listed in zone.running_order.items():
        code = reader.resource(spelling, (Kind.TYPE, Kind.GROUP), "an apparatus type or group")
        if code in order:
            reader.fault("running_order", f"It has two running orders for {code}.")
        order[code] = tuple(reader.resource(unit, (Kind.UNIT,), "a unit") for unit in listed)
        for unit, count in Counter(order[code]).items():
            if count > 1:
                reader.fault("running_order", f"Its running order for {code} lists {unit} {count} times.")
    return {code: units for code, units in sorted(order.items()) if units}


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
    _check_alarm_names(reader, entry, alarms)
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


def _check_alarm_names(reader: FieldValidator, entry: CallType, alarms: Sequence[AlarmLevel]) -> None:
    if any(alarm.repeats for alarm in alarms[:-1]):
        reader.fault("alarm_levels", "Only the last alarm can repeat.")
    names = [
        (1, entry.first_alarm_name),
        *((alarm.level, name) for alarm in alarms for name in (alarm.name, *alarm.aliases)),
    ]
    levels: dict[str, int] = {}
    for level, name in (pair for pair in names if pair[1]):
        if not alarm_key(name) or name.strip().isdecimal():
            reader.fault("alarm_levels", f"Alarm {level} cannot be called “{name}”. A name needs more than a number.")
        elif levels.setdefault(alarm_key(name), level) != level:
            reader.fault("clashing_alias", f"“{name}” could mean alarm {levels[alarm_key(name)]} or alarm {level}.")


def _alarm(reader: FieldValidator, alarm: AlarmLevel) -> AlarmLevel:
    if bool(alarm.assignment.strip()) == bool(alarm.becomes):
        reader.fault("alarm_levels", f"Alarm {alarm.level} needs an assignment or a call type to become, not both.")
    elif alarm.becomes and alarm.action == AlarmAction.ADD:
        reader.fault("alarm_levels", f"Alarm {alarm.level} can upgrade to another call type, but cannot add one.")
    if alarm.repeats and alarm.action != AlarmAction.ADD:
        reader.fault(
            "alarm_levels", f"Alarm {alarm.level} is an upgrade, so repeating it would send nothing. Make it add."
        )
    return replace(
        alarm,
        assignment=reader.assignment(alarm.assignment, bare_classes=True),
        becomes=reader.name("call_types", alarm.becomes),
    )


def _agencies(reader: FieldValidator, spellings: Sequence[str]) -> tuple[str, ...]:
    return tuple(reader.resource(spelling, (Kind.AGENCY,), "an outside agency") for spelling in spellings)
