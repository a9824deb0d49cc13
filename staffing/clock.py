"""Times of day on a department's clock, which skips an hour one night a year and repeats one on another."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

DAY = timedelta(days=1)


def on_day(day: date, clock: time, zone: ZoneInfo) -> datetime:
    """Return the moment, in UTC, at which the clock shows this time on this day.

    A repeated time is its first reading, and a skipped one falls an hour later on the clock.
    """
    return datetime.combine(day, clock, zone).astimezone(UTC)


def day_of(moment: datetime, clock: time, zone: ZoneInfo) -> date:
    """Return the date on which the clock last showed this time. With a 07:00 shift change, 03:00 on May 2 is May 1."""
    day = moment.astimezone(zone).date()
    return day if on_day(day, clock, zone) <= moment else day - DAY


def next_after(moment: datetime, clock: time, zone: ZoneInfo) -> datetime:
    """Return the first moment, strictly after `moment`, at which the clock shows this time."""
    return on_day(day_of(moment, clock, zone) + DAY, clock, zone)
