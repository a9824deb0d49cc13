"""Whether a call is on a holiday or in the dark: from what is stored with it, or else from the libraries."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from runcards.engine.calls import Almanac, Call, Facts, HolidayReading, SunReading
from runcards.engine.conditions import holidays, sun
from runcards.engine.conditions.base import Switch, UnreadableError
from runcards.engine.conditions.dates import DAY_OF_YEAR, PUBLIC_HOLIDAY, names_holidays
from runcards.engine.conditions.hours import DARKNESS
from runcards.engine.fleet import Point, Unit
from runcards.engine.policy import Policy
from runcards.engine.rules.index import CompiledRule
from runcards.engine.warnings import CodedWarning, WarningCode

# The local hours that are taken as daylight when there is no position at all.
ASSUMED_DAYLIGHT = range(6, 18)


def with_first_station(policy: Policy, call: Call, units: Iterable[Unit]) -> Call:
    """Return the call with the position of the department's first station, if a rule needs the sun and it has none.

    That is the station with the lowest number, of those that have a position and a unit.
    """
    if DARKNESS not in policy.switches or (call.almanac and call.almanac.station):
        return call
    stations = {unit.station: unit.quarters for unit in units if unit.station and unit.quarters and not unit.agency}
    if not stations:
        return call
    return replace(call, almanac=replace(call.almanac or Almanac(), station=stations[min(stations, key=_by_number)]))


def with_almanac(policy: Policy, call: Call, facts: Facts) -> Facts:
    """Return the facts with the switches that the policy's rules need.

    They get lines for the trace, and warnings, only for what a rule of their own call type depends on.
    """
    facts = replace(facts, almanac=call.almanac or Almanac())
    local = call.at.astimezone(policy.time_zone)
    rules = rules_for(policy, facts.call_type)
    if PUBLIC_HOLIDAY in policy.switches:
        facts = _with_holiday(policy, facts, local, _need(rules, PUBLIC_HOLIDAY))
    if policy.holidays.own_days.allows(DAY_OF_YEAR.read(local)) and any(map(_names_holidays, rules)):
        facts = _told(facts, f"{_date_words(local)} is one of the department's own holidays")
    if DARKNESS in policy.switches:
        facts = _with_sun(facts, local, _need(rules, DARKNESS))
    return facts


def rules_for(policy: Policy, call_type: str) -> list[CompiledRule]:
    """Return the rules with times that are about this call type, or any that its greater alarms make it."""
    names = [call_type]
    for name in names:
        names += (level.becomes for level in policy.call_types[name].alarms if level.becomes not in ("", *names))
    return [rule for name in names for rule in policy.timed_rules.about(name)]


def with_switch(facts: Facts, switch: Switch, is_on: bool) -> Facts:
    return replace(facts, times=tuple((dict(facts.times) | {switch.name: int(is_on)}).items()))


def _with_holiday(policy: Policy, facts: Facts, local: datetime, matters: bool) -> Facts:
    almanac = facts.almanac or Almanac()
    region, day = policy.holidays.region, local.date()
    reading = next((each for each in almanac.holidays if (each.region, each.day) == (region, day)), None)
    if reading is None:
        try:
            name = holidays.public_holidays(region, day.year).get(day, "")
        except UnreadableError:
            # The year is beyond the library's, or a later release has dropped a region that a signed revision names.
            name = None
        reading = HolidayReading(region=region, day=day, name=name)
        facts = replace(facts, almanac=replace(almanac, holidays=(*almanac.holidays, reading)))
    facts = with_switch(facts, PUBLIC_HOLIDAY, bool(reading.name))
    if not matters:
        return facts
    if reading.name is None:
        text = f"The holidays of {region} in {day.year} are unknown, so {_date_words(local)} was not taken as one."
        return replace(facts, warnings=(*facts.warnings, CodedWarning(WarningCode.HOLIDAYS_UNKNOWN, text)))
    if reading.name:
        return _told(facts, f"{_date_words(local)} is a public holiday in {region}: {reading.name}")
    return _told(facts, f"{_date_words(local)} is not a public holiday in {region}")


def _with_sun(facts: Facts, local: datetime, matters: bool) -> Facts:
    almanac = facts.almanac or Almanac()
    point = facts.point or almanac.station
    if point is None:
        is_dark = local.hour not in ASSUMED_DAYLIGHT
        text = (
            "A rule depends on sunset, but neither the call nor any station has a position. Daylight was taken as "
            f"{ASSUMED_DAYLIGHT.start:02}:00 to {ASSUMED_DAYLIGHT.stop:02}:00, so the call was answered as "
            f"{DARKNESS.value_words(is_dark)}."
        )
        warnings = [CodedWarning(WarningCode.DAYLIGHT_ASSUMED, text)] if matters else []
        return with_switch(replace(facts, warnings=(*facts.warnings, *warnings)), DARKNESS, is_dark)
    # By timestamp, since a time in the hour that the clocks repeat equals none in another zone.
    known = (each for each in almanac.suns if each.point == point and each.at.timestamp() == local.timestamp())
    reading = next(known, None)
    if reading is None:
        reading = _read_sun(point, local)
        facts = replace(facts, almanac=replace(almanac, suns=(*almanac.suns, reading)))
    facts = with_switch(facts, DARKNESS, reading.is_dark)
    return (
        _told(facts, _sun_words(reading, local, "the call" if facts.point else "the first station"))
        if matters
        else facts
    )


def _read_sun(point: Point, at: datetime) -> SunReading:
    return SunReading(
        point=point,
        at=at,
        is_dark=sun.is_dark(point, at),
        since=sun.crossing(point, at, forward=False),
        until=sun.crossing(point, at, forward=True),
    )


def _sun_words(reading: SunReading, local: datetime, where: str) -> str:
    """Return "The sun is down at the call: sunset 20:31, sunrise 05:24"."""
    events = ("sunset", "sunrise") if reading.is_dark else ("sunrise", "sunset")
    times = zip(events, (reading.since, reading.until), strict=True)
    known = ", ".join(f"{event} {time.astimezone(local.tzinfo):%H:%M}" for event, time in times if time)
    polar = "polar night" if reading.is_dark else "polar day"
    return f"The sun is {'down' if reading.is_dark else 'up'} at {where}: {known or polar}"


def _need(rules: Iterable[CompiledRule], switch: Switch) -> bool:
    return any(test.switch is switch for rule in rules for test in rule.time_tests)


def _names_holidays(rule: CompiledRule) -> bool:
    return any(names_holidays(str(text)) for text in (rule.entry.dates, rule.entry.unless.get("dates", "")))


def _told(facts: Facts, line: str) -> Facts:
    return replace(facts, almanac_lines=(*facts.almanac_lines, line))


def _date_words(local: datetime) -> str:
    return DAY_OF_YEAR.value_words(DAY_OF_YEAR.read(local)).removeprefix("on ")


def _by_number(station: str) -> tuple[float, str]:
    """Return the sort key that puts station 2 before station 10, and one with no number last."""
    digits = re.search("[0-9]+", station)
    return int(digits[0]) if digits else float("inf"), station
