"""Dates and times, however a CAD or a spreadsheet spells them."""

import re
import warnings
from collections.abc import Callable, Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache

from dateutil import parser

from common.errors import Refused
from tables.choices import Questions

DAY_AND_MONTH = re.compile(r"(?:[A-Za-z]+,? )?(\d{1,2})[-/. ](\d{1,2})[-/. ](\d{4}|\d\d)(?!\d)[,T ]*(.*)")
YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?!\d)[,T_ ]*(.*)|(\d{4})(\d\d)(\d\d)[T_ ]?(\d{4}.*|)")
CLOCK = re.compile(
    r"(\d{1,2})[:.h]?(\d\d)(?:[:.]?(\d\d)(?:[.,:]\d+)?)? ?(?:([AP])\.? ?M?\.?)?"
    r" ?([A-Z]{1,4}|(?:UTC|GMT)?[-+][\d:]{1,5})?",
    re.IGNORECASE,
)
ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "HST": -10, "AKST": -9, "AKDT": -8, "AST": -4, "ADT": -3} | {
    f"{letter}{season}T": hours + (season == "D")
    for letter, hours in zip("ECMP", range(-5, -9, -1), strict=True)
    for season in "SD"
}
SPREADSHEET_EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001
YEARS = range(1970, 2200)
# A time this little before the one that it should follow is taken as written, and not as the next day's.
ENTERED_LATE = timedelta(hours=1)
CLOCK_SKEW = timedelta(minutes=1)
ORDERS = [("month first", "Month first: 04/07 is April 7"), ("day first", "Day first: 04/07 is July 4")]


class Times:
    """`all_texts` gives every date in the file. It is read only if day and month need telling apart."""

    def __init__(self, zone: tzinfo, questions: Questions, all_texts: Callable[[], Iterable[str]]) -> None:
        self.zone, self._questions, self._all_texts = zone, questions, all_texts
        self._day_first: bool | None = None
        self._searched = False
        self._parts = lru_cache(maxsize=4096)(self._read)

    def moment(self, text: str, day: str = "", not_before: datetime | None = None) -> datetime:
        """In UTC. A time with no date is on `day`, or is the first such time from `not_before`."""
        own_day, clock = self._parts(text)
        if clock is None:
            raise Refused(f"“{text[:60]}” has no time of day.")
        if day and own_day and text.isdecimal() and len(text) == 5 and own_day != self.date_in(day):
            raise Refused(f"“{text}” could be a date or a time. Write a time as 09:30:00.")
        if on := own_day or self.date_in(day):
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
            datetime.combine(each, clock.replace(fold=fold), clock.tzinfo or self.zone).astimezone(UTC)
            for each in days
            for fold in (0, 1)
        ]
        soon_after = [each for each in readings if -CLOCK_SKEW <= each - not_before <= timedelta(hours=2)]
        return min(soon_after or [each for each in readings if each >= not_before - ENTERED_LATE], default=written)

    def date_in(self, text: str) -> date | None:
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
        own_day, clock = self._parts(text)
        if clock is None or (own_day and clock.replace(tzinfo=None) == time()) or not (own_day or day):
            return None
        return self.moment(text, day)

    def _read(self, text: str) -> tuple[date | None, time | None]:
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
            return date(year + 2000 * (year < 100), month, day), _clock(found[4])
        if re.fullmatch(r"1\d{9}(\d{3})?(\.\d+)?", text):
            stamp = datetime.fromtimestamp(int(text[:10]), UTC)
            return stamp.date(), stamp.timetz()
        if found := YEAR_FIRST.fullmatch(text):
            *numbers, rest = found.groups()[:4] if found[1] else found.groups()[4:]
            return date(*map(int, numbers)), _clock(rest)
        if re.fullmatch(r"[2-6]\d{4}([.,]\d+)?|0[.,]\d{3,}", text):
            serial = SPREADSHEET_EPOCH + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
            return serial.date(), serial.time()
        return (None, _clock(text)) if CLOCK.fullmatch(text) else _in_words(text)

    def _is_day_first(self, text: str) -> bool:
        if not self._searched:
            pairs = (found for each in self._all_texts() if (found := DAY_AND_MONTH.match(each)))
            told = (int(found[1]) > 12 for found in pairs if (int(found[1]) > 12) != (int(found[2]) > 12))
            self._day_first, self._searched = next(told, None), True
        if self._day_first is None:
            asking = f"No date in the file shows whether “{text}” has its day or its month first. Which is it?"
            return self._questions.ask("date order", asking, ORDERS, lasting=True) == "day first"
        return self._day_first


def _clock(text: str) -> time | None:
    if not text:
        return None
    if not (found := CLOCK.fullmatch(text.removeprefix("at "))):
        raise ValueError
    hour, half, zone = int(found[1]), (found[4] or "").upper(), (found[5] or "").upper()
    if half and hour <= 12:
        hour = hour % 12 + 12 * (half == "P")
    elif half == "A":
        raise ValueError
    return time(hour, int(found[2]), int(found[3] or 0), tzinfo=_offset(zone) if zone else None)


def _offset(name: str) -> tzinfo:
    if found := re.fullmatch(r"(?:UTC|GMT)?([-+])(\d\d?):?(\d\d)?", name):
        return timezone(timedelta(hours=int(found[2]), minutes=int(found[3] or 0)) * int(f"{found[1]}1"))
    return timezone(timedelta(hours=ZONES[name]))


def _in_words(text: str) -> tuple[date | None, time | None]:
    """Read against two different defaults, so that a part which the text lacks shows up, and is not made up."""
    zones = {name: hours * 3600 for name, hours in ZONES.items()}
    with warnings.catch_warnings(action="error"):
        first, second = (
            parser.parse(text, default=datetime(2000 + n, n, n, n), tzinfos=zones)  # noqa: DTZ001
            for n in (1, 3)
        )
    if first.date() != second.date() or not re.search("[A-Za-z]{3}", text):
        raise ValueError
    return first.date(), first.timetz() if first.hour == second.hour else None
