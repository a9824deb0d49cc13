"""The `hours` condition: times that repeat every week, in a department's local time, and darkness and daylight."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from runcards.engine.conditions.base import (
    Clock,
    Spans,
    Switch,
    TimeCondition,
    TimeTest,
    UnreadableError,
    mask_of_spans,
)

DAY = 24 * 60
WEEK = 7 * DAY
MAX_LENGTH = 2000
DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DAY_SETS = {"daily": range(7), "everyday": range(7), "weekday": range(5), "weekend": range(5, 7)}
EXAMPLE = "Write hours like “Mon-Fri 07:00-17:00; Sat 8am-noon”."

TIME = r"(?:noon|midnight|[0-9]{1,4}(?::[0-9]{2})?(?: ?[ap](?:\.?m\b\.?|\b))?)"
# Times that could be morning or evening, such as "5" and "5:30". EITHER_HALF adds "10:30" and the like.
UNPADDED = r"[1-9](?::?[0-9]{2})?|1[0-2]"
EITHER_HALF = rf"{UNPADDED}|1[0-2]:[0-9]{{2}}"
TO = r"(?: ?- ?| (?:to|through|thru|until) )"
SUNSET = r"sun ?(?:set|down)"
SUNRISE = r"sun ?(?:rise|up)"
DARK = rf"{SUNSET}{TO}{SUNRISE}|between {SUNSET} and {SUNRISE}|after dark|(?:(?:the )?hours of )?darkness"
LIGHT = rf"{SUNRISE}{TO}{SUNSET}|between {SUNRISE} and {SUNSET}|(?:in )?daylight(?: hours)?"
# Words that could mean the sun, twilight or a shift.
VAGUE = re.compile(r"\b(?:dusk|dawn|twilight|(?:over)?night(?:s|time)?|daytime)\b")
PART = re.compile(
    rf"(?:(?P<dark>{DARK})\b|(?P<light>{LIGHT})\b"
    rf"|(?P<start>{TIME}){TO}(?P<end>{TIME})|(?P<all_day>all day)|(?:from|on|and)\b|[ ,&/:]"
    rf"|(?P<first>every day|[a-z]+)\.?(?:{TO}(?P<last>[a-z]+)\.?)?)"
)

Span = tuple[int, int]

DARKNESS = Switch("dark", off="between sunrise and sunset", on="between sunset and sunrise")


class Sun(StrEnum):
    """Times of day that the sun decides, as they are signed."""

    UP = "sunrise-sunset"
    DOWN = "sunset-sunrise"


# A run of days, and the times that go with it.
Group = tuple[list[int], list[Span | Sun]]


class HoursError(UnreadableError):
    """Text that cannot be read as weekly hours."""


@dataclass(frozen=True, slots=True)
class WeeklyHours:
    """Some minutes of the week. `str` gives them as they are signed: "Mon-Fri 07:00-17:00"."""

    # Sorted, merged minutes of the week from Monday 00:00. Ends are exclusive.
    spans: tuple[Span, ...]

    def __contains__(self, minute: int) -> bool:
        return any(start <= minute < end for start, end in self.spans)

    def overlaps(self, other: "WeeklyHours") -> bool:
        return any(start < until and since < end for start, end in self.spans for since, until in other.spans)

    def __str__(self) -> str:
        days_by_times: dict[str, list[int]] = {}
        for day, times in sorted(_times_by_day(self.spans).items()):
            days_by_times.setdefault(", ".join(times), []).append(day)
        parts = (f"{_day_words(days)} {times}" for times, days in days_by_times.items())
        return "; ".join(part.removesuffix(" 00:00-24:00") for part in parts)


class MinuteOfWeek(Clock):
    """The clock that counts minutes from Monday 00:00."""

    name = "minute"
    size = WEEK
    switch = DARKNESS
    needs_date = False
    phrases = ("during {}", "at any time but {}")

    def read(self, local: datetime) -> int:
        return minute_of_week(local)

    def value_words(self, value: int) -> str:
        day, minute = divmod(value, DAY)
        return f"on {DAY_NAMES[day].title()} at {_time_words(minute)}"

    def span_words(self, spans: Spans) -> str:
        return str(WeeklyHours(spans))


MINUTE_OF_WEEK = MinuteOfWeek()


class Hours(TimeCondition):
    """The condition that a call is made on some days of the week, at some times of day."""

    field = "hours"
    phrase = "during {}"
    mark = "hours"
    clock = MINUTE_OF_WEEK
    example = "Mon-Fri 07:00-17:00"

    def parse(self, text: str) -> Spans:
        """Return the minutes at which it holds whatever the sun does."""
        return _read_hours(text)[0].spans

    def test(self, text: str) -> TimeTest:
        hours, days = _read_hours(text)
        fixed = TimeTest.of(self.clock, hours.spans)
        daylight = [(day * DAY, day * DAY + DAY) for day in days[Sun.UP]]
        # A night belongs to the day on which it starts, as "Fri 22:00-06:00" does. So it lies between two noons.
        nights = _merged([(day * DAY + DAY // 2, day * DAY + DAY // 2 + DAY) for day in days[Sun.DOWN]])
        return fixed.with_masks(fixed.mask | mask_of_spans(daylight), fixed.mask | mask_of_spans(nights))

    def normalise(self, text: str) -> str:
        hours, days = _read_hours(text)
        by_sun = (f"{_day_words(days[sun])} {sun}".removeprefix("Daily ") for sun in Sun if days[sun])
        return "; ".join(filter(None, [str(hours), *by_sun]))


def minute_of_week(local: datetime) -> int:
    return local.weekday() * DAY + local.hour * 60 + local.minute


def parse_hours(text: str) -> WeeklyHours:
    """Return the hours that text such as "Mon-Fri 7am-5pm; Sat" means. Raises HoursError, also if it names the sun."""
    hours, days = _read_hours(text)
    if any(days.values()):
        raise HoursError(f"Only a rule's hours can go by sunrise and sunset. {EXAMPLE}")
    return hours


def _read_hours(text: str) -> tuple[WeeklyHours, dict[Sun, list[int]]]:
    """Return the hours that go by the clock, and the days whose daylight or night is named. Raises HoursError."""
    if len(text) > MAX_LENGTH:
        raise HoursError(f"“{text[:30]}…” is too long. Hours have at most {MAX_LENGTH:,} characters.")
    named = [
        (day, time)
        for clause in _tidy(text).split(";")
        for days, times in _read_clause(clause.strip())
        for day in days or range(7)
        for time in times or [(0, DAY)]
    ]
    if not named:
        raise HoursError(f"No days or times are given. {EXAMPLE}")
    spans = [(day * DAY + time[0], day * DAY + time[1]) for day, time in named if isinstance(time, tuple)]
    hours = WeeklyHours(_merged(spans))
    if len(str(hours)) > MAX_LENGTH:
        raise HoursError(f"“{text[:30]}…” is too long: in full it has over {MAX_LENGTH:,} characters.")
    return hours, {sun: sorted({day for day, time in named if time is sun}) for sun in Sun}


def _tidy(text: str) -> str:
    lines = ";".join(unicodedata.normalize("NFKC", text).casefold().splitlines())
    return " ".join(re.sub("[‐-―−]", "-", lines).split())


def _check_sun_words(clause: str) -> None:
    """Refuse words for the sun that are not one of the two forms."""
    rest = re.sub(f"{DARK}|{LIGHT}", "", clause)
    if vague := VAGUE.search(rest):
        raise HoursError(
            f"“{vague[0]}” could go by the sun or by the clock. Write “{Sun.DOWN}” or “{Sun.UP}”, "
            "or times like “19:00-07:00”."
        )
    if re.search(f"{SUNSET}|{SUNRISE}", rest):
        raise HoursError(
            f"“{clause}” cannot be read. Only “{Sun.DOWN}” and “{Sun.UP}” go by the sun, with no offset and no "
            "clock time at either end. See “Rules that cannot be written” in the manual."
        )


def _read_clause(clause: str) -> list[Group]:
    """Return each run of days in the clause, with the times that go with it."""
    _check_sun_words(clause)
    groups: list[Group] = []
    position = 0
    times_first = False
    while position < len(clause):
        match = PART.match(clause, position)
        if not match:
            raise HoursError(f"“{clause[position:]}” is not a day or a range of times. {EXAMPLE}")
        position = match.end()
        if not (match["first"] or match["start"] or match["all_day"] or match["dark"] or match["light"]):
            continue
        if not groups:
            times_first = not match["first"]
        # A group is complete once it has both, and the next one starts the way that the first did.
        if not groups or (all(groups[-1]) and times_first != bool(match["first"])):
            groups.append(([], []))
        if match["first"]:
            groups[-1][0].extend(_days(match["first"], match["last"]))
        elif match["dark"] or match["light"]:
            groups[-1][1].append(Sun.DOWN if match["dark"] else Sun.UP)
        else:
            groups[-1][1].append((0, DAY) if match["all_day"] else _span(match["start"], match["end"]))
    if len(groups) > 1 and not all(groups[-1]):
        raise HoursError(f"Write each part of “{clause}” in the same order, or separate the parts with “;”.")
    return groups


def _days(first: str, last: str | None) -> Iterable[int]:
    if last is None and (days := DAY_SETS.get(first.replace(" ", "").removesuffix("s"))):
        return days
    start = _day(first)
    length = (_day(last or first) - start) % 7
    if last and not length:
        raise HoursError(f"“{first}-{last}” could mean one day or the whole week. {EXAMPLE}")
    return [(start + offset) % 7 for offset in range(length + 1)]


def _day(word: str) -> int:
    stem = word.removesuffix("s") or word
    days = [day for day, name in enumerate(DAY_NAMES) if name.startswith(stem)]
    if len(days) != 1:
        raise HoursError(f"“{word}” does not name one day of the week. {EXAMPLE}")
    return days[0]


def _span(start_text: str, end_text: str) -> Span:
    """Return a range of times as minutes from the start of its first day."""
    start, end = _minute(start_text), _minute(end_text)
    text = f"{start_text}-{end_text}"
    # "9-5" and "1:00-5pm" are read one way by a 24-hour clock and another by most people.
    unsure = [time for time in (start_text, end_text) if re.fullmatch(EITHER_HALF, time)]
    only_one_has_am_or_pm = unsure and re.search("[ap]", text)
    may_end_in_the_afternoon = end <= start < 13 * 60 and re.fullmatch(UNPADDED, end_text)
    if only_one_has_am_or_pm or may_end_in_the_afternoon:
        raise HoursError(f"“{text}” could be morning or evening. Give both times am or pm, or write 09:00-17:00.")
    if start == DAY:
        raise HoursError(f"“{text}” starts when the day is over. Start at 00:00 on the next day.")
    # An end at or before the start is on the next day, so 07:00-07:00 is a 24-hour shift.
    return start, end if end > start else end + DAY


def _minute(text: str) -> int:
    if text in ("noon", "midnight"):
        return DAY // 2 if text == "noon" else 0
    if match := re.fullmatch(r"([0-9]{1,2}):?([0-5][0-9])? ?(?:([ap])[.m]*)?", text):
        digits = re.sub("[^0-9]", "", text)
        hour, minute = divmod(int(digits), 100) if len(digits) > 2 else (int(digits), 0)
        if match[3] and 1 <= hour <= 12:
            hours_before = 12 if match[3] == "p" else 0
            return (hours_before + hour % 12) * 60 + minute
        if not match[3] and hour * 60 + minute <= DAY:
            return hour * 60 + minute
    raise HoursError(f"“{text}” is not a time of day. {EXAMPLE}")


def _merged(spans: list[Span]) -> tuple[Span, ...]:
    # Sunday night runs into Monday morning.
    wrapped = [(start, min(end, WEEK)) for start, end in spans] + [(0, end - WEEK) for _, end in spans if end > WEEK]
    merged: list[Span] = []
    for start, end in sorted(wrapped):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return tuple(merged)


def _times_by_day(spans: tuple[Span, ...]) -> dict[int, list[str]]:
    """Return each day's times in words. A night stays under its first day, and anything longer is cut at midnight."""
    joined = list(spans)
    if len(joined) > 1 and joined[0][0] == 0 and joined[-1][1] == WEEK:
        _, monday_end = joined.pop(0)
        joined[-1] = (joined[-1][0], WEEK + monday_end)
    pieces: list[Span] = []
    for start, end in joined:
        midnights = range(start // DAY * DAY + DAY, end, DAY) if end - start > DAY else []
        pieces += zip([start, *midnights], [*midnights, end], strict=True)
    times: dict[int, list[str]] = {}
    for start, end in sorted(pieces, key=lambda piece: piece[0] % WEEK):
        times.setdefault(start // DAY % 7, []).append(f"{_time_words(start % DAY)}-{_time_words(end % DAY or DAY)}")
    return times


def _time_words(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"


def _day_words(days: list[int]) -> str:
    if len(days) == 7:
        return "Daily"
    firsts = [day for day in days if day - 1 not in days]
    lasts = [day for day in days if day + 1 not in days]
    runs = (dict.fromkeys(DAY_NAMES[day][:3].title() for day in run) for run in zip(firsts, lasts, strict=True))
    return ", ".join("-".join(run) for run in runs)
