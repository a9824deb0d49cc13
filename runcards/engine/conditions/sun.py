"""Whether the sun is up at a place, and its last and next crossing of the horizon.

It goes by the sun's height and not by a date's sunrise and sunset. So no date has to be chosen, and a polar day or
night needs no case of its own. `astral` is imported only when it is first asked.
"""

from datetime import UTC, datetime, timedelta

from runcards.engine.fleet import Point

# The height of the sun's centre, in degrees, when its upper edge seems to touch the horizon. Almanacs use this figure.
HORIZON = -0.833
MINUTE = timedelta(minutes=1)
HOUR = timedelta(hours=1)


def is_dark(point: Point, at: datetime) -> bool:
    """Return whether the sun is down in the middle of this minute. So night starts with the minute of sunset."""
    from astral import Observer
    from astral.sun import elevation

    middle = at.astimezone(UTC).replace(second=30, microsecond=0)
    return elevation(Observer(point.latitude, point.longitude), middle, with_refraction=False) < HORIZON


def crossing(point: Point, at: datetime, *, forward: bool) -> datetime | None:
    """Return the minute of the next sunrise or sunset, or of the last one. None if none is found within a day."""
    start = at.astimezone(UTC).replace(second=0, microsecond=0)
    dark = is_dark(point, start)
    step = HOUR if forward else -HOUR
    hours = (start + step * count for count in range(1, 25))
    other = next((time for time in hours if is_dark(point, time) != dark), None)
    if other is None:
        return None
    same = other - step
    while abs(other - same) > MINUTE:
        middle = same + (other - same) // MINUTE // 2 * MINUTE
        if is_dark(point, middle) == dark:
            same = middle
        else:
            other = middle
    return max(same, other)
