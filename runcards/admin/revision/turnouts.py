"""Turnout times as a chief types them, one line for each span of hours, and as they are read back."""

import re
from collections.abc import Mapping

from runcards.engine.conditions.base import UnreadableError
from runcards.engine.conditions.hours import WeeklyHours, parse_hours
from runcards.engine.crews.pool import counted
from runcards.engine.document import AgencyStandard, StationStandard
from runcards.engine.policy.validation.turnout import MAX_SECONDS

EXAMPLE = "Mon-Fri 06:00-18:00 = 420"
DURATION = re.compile(r"(?:([0-9]{1,6})\s*min(?:ute)?s?)?\s*(?:([0-9]{1,6})\s*(?:s|secs?|seconds?)?)?", re.IGNORECASE)


def turnout_lines(by_hours: Mapping[str, int]) -> str:
    """Return the text that `parse_turnouts` reads as these times."""
    return "\n".join(f"{hours} = {seconds}" for hours, seconds in sorted(by_hours.items()))


def parse_turnouts(text: str) -> dict[str, int]:
    """Return lines such as "Mon-Fri 06:00-18:00 = 7 min" as seconds by hours. Raises UnreadableError."""
    periods: list[tuple[WeeklyHours, int]] = []
    for line in filter(str.strip, text.splitlines()):
        when, _, duration = (part.strip() for part in line.rpartition("="))
        found = DURATION.fullmatch(duration)
        if not (when and duration and found):
            raise UnreadableError(
                f"“{line.strip()[:60]}” cannot be read. Write the hours, = and then seconds, or minutes as “7 min”: "
                f"{EXAMPLE}."
            )
        hours, seconds = parse_hours(when), int(found[1] or 0) * 60 + int(found[2] or 0)
        if seconds > MAX_SECONDS:
            raise UnreadableError(f"A turnout can be at most {duration_words(MAX_SECONDS)}.")
        for earlier, other in periods:
            if other != seconds and earlier.overlaps(hours):
                either = f"{duration_words(other)} or {duration_words(seconds)}"
                raise UnreadableError(f"“{earlier}” and “{hours}” overlap, so it could be {either}.")
        periods.append((hours, seconds))
    return {str(hours): seconds for hours, seconds in periods}


def duration_words(seconds: int) -> str:
    """Return "7 minutes", "45 seconds" or "1 minute 30 seconds"."""
    minutes, rest = divmod(seconds, 60)
    if minutes and rest:
        return f"{counted(minutes, 'minute')} {counted(rest, 'second')}"
    return counted(minutes, "minute") if minutes else counted(rest, "second")


def turnout_words(by_hours: Mapping[str, int]) -> dict[str, str]:
    """Return each time in words, by its hours."""
    return {hours: duration_words(seconds) for hours, seconds in sorted(by_hours.items())}


def turnout_sentence(entry: StationStandard | AgencyStandard) -> str:
    """Return how long a house takes to turn out, or "" if that is always the department's time."""
    usual = "the department's time" if entry.turnout_seconds is None else duration_words(entry.turnout_seconds)
    if not entry.turnout_by_hours:
        return "" if entry.turnout_seconds is None else f"Turns out in {usual}."
    periods = ", ".join(f"in {time} during {hours}" for hours, time in turnout_words(entry.turnout_by_hours).items())
    return f"Turns out {periods}, and otherwise in {usual}."
