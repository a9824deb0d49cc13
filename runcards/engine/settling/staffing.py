"""Staffing standards, settled."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from runcards.engine.document import CrewStandard, Tier
from runcards.engine.resources import Kind
from runcards.engine.settling.reader import Reader


def crew_standards(reader: Reader, entries: Iterable[CrewStandard]) -> tuple[CrewStandard, ...]:
    settled: dict[str, CrewStandard] = {}
    for entry in entries:
        reader.turn_to("crews", entry, f"Crew standard for {entry.resource}")
        code = reader.resource(entry.resource, (Kind.TYPE, Kind.UNIT), "an apparatus type or unit")
        if code in settled:
            reader.fault("repeated_entry", f"{code} already has one.")
        settled[code] = replace(entry, resource=code)
    return tuple(settled.values())


def tier(reader: Reader, entry: Tier) -> Tier:
    reader.turn_to("tiers", entry, f"Staffing matrix at {entry.on_duty} on duty")
    crews = tuple(replace(crew, unit=reader.resource(crew.unit, (Kind.UNIT,), "a unit")) for crew in entry.crews)
    for unit, count in Counter(crew.unit for crew in crews).items():
        if count > 1:
            reader.fault("repeated_entry", f"{unit} is listed {count} times.")
    return replace(entry, crews=crews)
