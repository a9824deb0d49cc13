"""Validating the turnout times of stations and outside agencies."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations
from typing import TypeVar

from runcards.engine.conditions.hours import HoursError, WeeklyHours, parse_hours
from runcards.engine.document import AgencyStandard, StationStandard
from runcards.engine.policy.validation.fields import FieldValidator
from runcards.engine.resources import Kind

MAX_SECONDS = 3600
House = TypeVar("House", StationStandard, AgencyStandard)


def station(reader: FieldValidator, entry: StationStandard) -> StationStandard:
    reader.turn_to("stations", entry, f"Station {entry.station}")
    return _with_turnout(reader, entry)


def agencies(reader: FieldValidator, entries: Iterable[AgencyStandard]) -> tuple[AgencyStandard, ...]:
    validated: dict[str, AgencyStandard] = {}
    for entry in entries:
        reader.turn_to("agencies", entry, f"Turnout of {entry.agency}")
        code = reader.resource(entry.agency, (Kind.AGENCY,), "an outside agency")
        if code in validated:
            reader.fault("repeated_entry", f"{code} already has one.")
        validated[code] = _with_turnout(reader, replace(entry, agency=code))
    return tuple(validated.values())


def _with_turnout(reader: FieldValidator, entry: House) -> House:
    """Return the entry with its hours as they are signed, and note any that overlap and differ."""
    times = [entry.turnout_seconds or 0, *entry.turnout_by_hours.values()]
    if not all(0 <= seconds <= MAX_SECONDS for seconds in times):
        reader.fault("turnout", f"A turnout must be from 0 to {MAX_SECONDS:,} seconds.")
    periods: list[tuple[WeeklyHours, int]] = []
    for text, seconds in entry.turnout_by_hours.items():
        try:
            periods.append((parse_hours(text), seconds))
        except HoursError as error:
            reader.fault("unreadable_hours", str(error))
            return entry
    for (first, one), (second, other) in combinations(periods, 2):
        if one != other and first.overlaps(second):
            reader.fault("turnout", f"“{first}” and “{second}” overlap, so it could be {one} or {other} seconds.")
    return replace(entry, turnout_by_hours=dict(sorted((str(hours), seconds) for hours, seconds in periods)))
