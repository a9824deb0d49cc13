"""When a scenario's call is made: "Mon 07:30" in any week, or "2026-07-04 14:00" where the date matters."""

import re
from datetime import datetime, timedelta, tzinfo

from runcards.engine.conditions.base import Moment, moment_fields
from runcards.engine.conditions.hours import DAY, DAY_NAMES, WEEK, minute_of_week
from runcards.engine.document.rules import CLOCKS
from runcards.engine.policy import Policy

WHEN = re.compile(r"([a-z]{3,9})[., ]+([01]?[0-9]|2[0-3]):([0-5][0-9])")
DATED = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})[ T]+([0-9]{1,2}):([0-9]{2})")
A_MONDAY = datetime(2001, 1, 1)  # noqa: DTZ001


class ScenarioError(ValueError):
    """The scenario's call cannot be made as it is written."""


def moment_of(when: str) -> Moment:
    """Return the clocks' values at a scenario's time. With no date, only those that need none are read."""
    if local := parse_dated(when):
        return Moment(**moment_fields({clock: clock.read(local) for clock in CLOCKS}))
    local = A_MONDAY + timedelta(minutes=parse_when(when))
    return Moment(**moment_fields({clock: clock.read(local) for clock in CLOCKS if not clock.needs_date}))


def when_for(policy: Policy, at: datetime) -> str:
    """Return the scenario time for a call, with its date if any rule of the policy depends on dates or the sun."""
    local = at.astimezone(policy.time_zone)
    if policy.switches or any(test.clock.needs_date for rule in policy.rules for test in rule.time_tests):
        return _print_dated(local)
    return print_when(minute_of_week(local))


def normalise_when(when: str) -> str:
    """Return a scenario's time as it is stored and shown. Raises ScenarioError."""
    local = parse_dated(when)
    return _print_dated(local) if local else print_when(parse_when(when))


def parse_dated(text: str) -> datetime | None:
    """Return the local time that "2026-07-04 14:00" means, with no zone, or None if the text has another form."""
    if not (match := DATED.fullmatch(text.strip())):
        return None
    year, month, day, hour, minute = map(int, match.groups())
    try:
        return datetime(year, month, day, hour, minute)  # noqa: DTZ001
    except ValueError as error:
        raise ScenarioError(f"“{text}” is not a date and time: the {error}.") from error


def parse_when(text: str) -> int:
    """Return the minute of the week that "Mon 07:30" means."""
    if match := WHEN.fullmatch(text.strip().casefold()):
        for day, name in enumerate(DAY_NAMES):
            if name.startswith(match[1]):
                return day * DAY + int(match[2]) * 60 + int(match[3])
    raise ScenarioError(
        f"“{text}” is not a weekday and a 24-hour time, like “Mon 07:30”, or a date and one, like “2026-07-04 14:00”."
    )


def print_when(minute: int) -> str:
    """Return a minute of the week as "Mon 07:30"."""
    return f"{DAY_NAMES[minute // DAY][:3].title()} {minute % DAY // 60:02}:{minute % 60:02}"


def next_time(minute: int, after: datetime, zone: tzinfo) -> datetime:
    """Return when this minute of the week next comes round, except on a night when the clocks skip or repeat it."""
    local = after.astimezone(zone).replace(second=0, microsecond=0)
    local += timedelta(minutes=(minute - minute_of_week(local)) % WEEK or WEEK)
    while local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset():
        local += timedelta(weeks=1)
    return local


def _print_dated(local: datetime) -> str:
    return local.replace(tzinfo=None).isoformat(" ", "minutes")
