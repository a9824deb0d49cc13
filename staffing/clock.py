"""Times of day on a department's clock, which skips an hour one night a year and repeats one on another."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

DAY = timedelta(days=1)


def on_day(day: date, clock: time, zone: ZoneInfo) -> datetime:
    """In UTC. A repeated time is its first reading, and a skipped one falls an hour later on the clock."""
    return datetime.combine(day, clock, zone).astimezone(UTC)


def day_of(moment: datetime, clock: time, zone: ZoneInfo) -> date:
    """The date on which the clock last showed this time, as of `moment`."""
    day = moment.astimezone(zone).date()
    return day if on_day(day, clock, zone) <= moment else day - DAY


def next_after(moment: datetime, clock: time, zone: ZoneInfo) -> datetime:
    """The first time that the clock shows this, strictly after `moment`."""
    return on_day(day_of(moment, clock, zone) + DAY, clock, zone)
