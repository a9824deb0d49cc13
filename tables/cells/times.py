"""Dates and times, however a CAD or a spreadsheet spells them."""

import re
import warnings
from collections.abc import Callable, Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache

from dateutil import parser

from common.errors import Refused
from tables.choices import Questions
from tables.formats.spreadsheets.numbers import DAY, EPOCH_1900

DAY_AND_MONTH = re.compile(r"(?:[A-Za-z]+,? )?(\d{1,2})[-/. ](\d{1,2})[-/. ](\d{4}|\d\d)(?!\d)[,T ]*(.*)")
YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?!\d)[,T_ ]*(.*)|(\d{4})(\d\d)(\d\d)[T_ ]?(\d{4}.*|)")
CLOCK = re.compile(
    r"(\d{1,2})[:.h]?(\d\d)(?:[:.]?(\d\d)(?:[.,:]\d+)?)? ?(?:([AP])\.? ?M?\.?)?"
    r" ?([A-Z]{1,4}|(?:UTC|GMT)?[-+][\d:]{1,5})?",
    re.IGNORECASE,
)
# Hours ahead of UTC.
ZONES = {
    **{"Z": 0, "UTC": 0, "GMT": 0},
    **{"AST": -4, "EST": -5, "CST": -6, "MST": -7, "PST": -8, "AKST": -9, "HST": -10},
    **{"ADT": -3, "EDT": -4, "CDT": -5, "MDT": -6, "PDT": -7, "AKDT": -8},
}
YEARS = range(1970, 2200)
# A time this little before the one that it should follow is taken as written, and not as the next day's.
ENTERED_LATE = timedelta(hours=1)
CLOCK_SKEW = timedelta(minutes=1)
ORDERS = [("month first", "Month first: 04/07 is April 7"), ("day first", "Day first: 04/07 is July 4")]


class Times:
    """Reads one file's dates and times.

    `all_texts` yields every date in the file, and is called only if day and month need telling apart.
    """

    def __init__(self, zone: tzinfo, questions: Questions, all_texts: Callable[[], Iterable[str]]) -> None:
        self.zone = zone
        self._questions = questions
        self._all_texts = all_texts
        self._day_first: bool | None = None
        self._searched = False
        self._parts = lru_cache(maxsize=4096)(self._read)

    def moment(self, text: str, day: str = "", not_before: datetime | None = None) -> datetime:
        """Return the time in UTC. A time with no date is on `day`, or else is the first such time from `not_before`."""
        stated_day, clock = self._parts(text)
        if clock is None:
            raise Refused(f"“{text[:60]}” has no time of day.")
        if day and stated_day and text.isdecimal() and len(text) == 5 and stated_day != self.date_in(day):
            raise Refused(f"“{text}” could be a date or a time. Write a time as 09:30:00.")
        if on := stated_day or self.date_in(day):
            days = [on]
        elif not_before:
            on = (not_before - ENTERED_LATE).astimezone(clock.tzinfo or self.zone).date()
            days = [on, on + timedelta(days=1)]
        else:
            raise Refused(f"“{text[:60]}” has no date. Say which column holds it.")
        written = datetime.combine(on, clock, clock.tzinfo or self.zone).astimezone(UTC)
        if not not_before or written >= not_before:
            return written
        # Past midnight, or in the hour that the clocks repeat.
        readings = [
            datetime.combine(candidate, clock.replace(fold=fold), clock.tzinfo or self.zone).astimezone(UTC)
            for candidate in days
            for fold in (0, 1)
        ]
        soon_after = [reading for reading in readings if -CLOCK_SKEW <= reading - not_before <= timedelta(hours=2)]
        return min(
            soon_after or [reading for reading in readings if reading >= not_before - ENTERED_LATE], default=written
        )

    def date_in(self, text: str) -> date | None:
        """Return the date in the text, or None if it is blank or only a time of day."""
        return self._parts(text)[0] if text else None

    def is_repeated(self, text: str, at: datetime) -> bool:
        """Return whether the text, read as `at`, has no offset and is in the hour that the clocks repeat."""
        clock = self._parts(text)[1]
        if clock is None or clock.tzinfo or 3 < clock.hour < 22:
            return False
        local = at.astimezone(self.zone)
        return local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()

    def start(self, text: str, day: str) -> datetime | None:
        """Return the moment that later times are counted from. None if the text is only a date, as at 00:00:00."""
        stated_day, clock = self._parts(text)
        if clock is None or (stated_day and clock.replace(tzinfo=None) == time()) or not (stated_day or day):
            return None
        return self.moment(text, day)

    def _read(self, text: str) -> tuple[date | None, time | None]:
        """Return the date and the time of day, either of which may be None. Text that is neither is refused."""
        try:
            day, clock = self._split(text) if len(text) < 80 else self._split("?")
            if day and day.year not in YEARS:
                # A spreadsheet puts a time that has no date on its first day.
                if day.year > 1904:
                    raise ValueError
                day = None
        except (ArithmeticError, LookupError, ValueError, parser.UnknownTimezoneWarning) as error:
            raise Refused(f"“{text[:60]}” is not a date and time. Write it as 2026-03-14 09:30:00.") from error
        return day, clock

    def _split(self, text: str) -> tuple[date | None, time | None]:
        if found := DAY_AND_MONTH.fullmatch(text):
            first, second, year = map(int, found.groups()[:3])
            month, day = (second, first) if first != second and self._is_day_first(text) else (first, second)
            return date(year + 2000 if year < 100 else year, month, day), _parse_clock(found[4])
        if re.fullmatch(r"1\d{9}(\d{3})?(\.\d+)?", text):
            # Unix time, in seconds or milliseconds.
            stamp = datetime.fromtimestamp(int(text[:10]), UTC)
            return stamp.date(), stamp.timetz()
        if found := YEAR_FIRST.fullmatch(text):
            *numbers, rest = found.groups()[:4] if found[1] else found.groups()[4:]
            return date(*map(int, numbers)), _parse_clock(rest)
        if re.fullmatch(r"[2-6]\d{4}([.,]\d+)?|0[.,]\d{3,}", text):
            # A spreadsheet's serial number: days since its epoch.
            serial = EPOCH_1900 + timedelta(seconds=round(float(text.replace(",", ".")) * DAY))
            return serial.date(), serial.time()
        return (None, _parse_clock(text)) if CLOCK.fullmatch(text) else _parse_words(text)

    def _is_day_first(self, text: str) -> bool:
        if not self._searched:
            self._day_first = _day_comes_first(self._all_texts())
            self._searched = True
        if self._day_first is None:
            question = f"No date in the file shows whether “{text}” has its day or its month first. Which is it?"
            return self._questions.ask("date order", question, ORDERS, lasting=True) == "day first"
        return self._day_first


def _day_comes_first(texts: Iterable[str]) -> bool | None:
    """Return the order shown by the first date with a number over 12, such as 25/03/2026. None if there is none."""
    for found in filter(None, map(DAY_AND_MONTH.match, texts)):
        first, second = int(found[1]), int(found[2])
        if (first > 12) != (second > 12):
            return first > 12
    return None


def _parse_clock(text: str) -> time | None:
    if not text:
        return None
    if not (found := CLOCK.fullmatch(text.removeprefix("at "))):
        raise ValueError
    hour = int(found[1])
    am_or_pm = (found[4] or "").upper()
    zone = (found[5] or "").upper()
    if am_or_pm and hour <= 12:
        hour = hour % 12 + (12 if am_or_pm == "P" else 0)
    elif am_or_pm == "A":
        raise ValueError
    return time(hour, int(found[2]), int(found[3] or 0), tzinfo=_offset(zone) if zone else None)


def _offset(name: str) -> tzinfo:
    if found := re.fullmatch(r"(?:UTC|GMT)?([-+])(\d\d?):?(\d\d)?", name):
        offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        return timezone(-offset if found[1] == "-" else offset)
    return timezone(timedelta(hours=ZONES[name]))


def _parse_words(text: str) -> tuple[date | None, time | None]:
    """Return the date and time in text such as "March 14, 2026 9:30 AM".

    It is parsed against two different defaults, so that a missing part shows up and is not made up.
    """
    zones = {name: hours * 3600 for name, hours in ZONES.items()}
    with warnings.catch_warnings(action="error"):
        first, second = (
            parser.parse(text, default=datetime(2000 + n, n, n, n), tzinfos=zones)  # noqa: DTZ001
            for n in (1, 3)
        )
    if first.date() != second.date() or not re.search("[A-Za-z]{3}", text):
        raise ValueError
    return first.date(), first.timetz() if first.hour == second.hour else None
