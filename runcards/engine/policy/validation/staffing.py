"""Validating staffing settings, crew standards and the staffing matrix."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from runcards.engine.document import CrewStandard, Staffing, Tier
from runcards.engine.policy.validation.fields import FieldValidator
from runcards.engine.resources import Kind


def settings(reader: FieldValidator, entry: Staffing) -> Staffing:
    reader.turn_to("staffing", entry, "Staffing settings")
    return replace(entry, firefighter=reader.name("qualifications", entry.firefighter))


def crew_standards(reader: FieldValidator, entries: Iterable[CrewStandard]) -> tuple[CrewStandard, ...]:
    validated: dict[str, CrewStandard] = {}
    for entry in entries:
        reader.turn_to("crews", entry, f"Crew standard for {entry.resource}")
        code = reader.resource(entry.resource, (Kind.TYPE, Kind.UNIT), "an apparatus type or unit")
        if code in validated:
            reader.fault("repeated_entry", f"{code} already has one.")
        validated[code] = _crew_standard(reader, replace(entry, resource=code))
    return tuple(validated.values())


def _crew_standard(reader: FieldValidator, entry: CrewStandard) -> CrewStandard:
    if entry.full is not None and entry.full < entry.minimum:
        reader.fault("crew_standard", f"Its full crew, {entry.full}, is below its minimum, {entry.minimum}.")
    if (seat_count := len({seat.name for seat in entry.seats})) > entry.minimum:
        reader.fault("crew_standard", f"It lists {seat_count} seats, but its minimum crew is {entry.minimum}.")
    if entry.minimum_when_first_is_away is not None and not entry.second_to:
        reader.fault("crew_standard", "It has a minimum for when the first unit is away, but names no first unit.")
    first = reader.resource(entry.second_to, (Kind.UNIT,), "a unit") if entry.second_to else ""
    if first == entry.resource:
        reader.fault("crew_standard", "A unit cannot be second to itself.")
    seats = (replace(seat, needs=reader.names("qualifications", seat.needs)) for seat in entry.seats)
    return replace(entry, second_to=first, seats=tuple(seats))


def tier(reader: FieldValidator, entry: Tier) -> Tier:
    reader.turn_to("tiers", entry, f"Staffing matrix at {entry.on_duty} on duty")
    crews = tuple(replace(crew, unit=reader.resource(crew.unit, (Kind.UNIT,), "a unit")) for crew in entry.crews)
    for unit, count in Counter(crew.unit for crew in crews).items():
        if count > 1:
            reader.fault("repeated_entry", f"{unit} is listed {count} times.")
    return replace(entry, crews=crews)
