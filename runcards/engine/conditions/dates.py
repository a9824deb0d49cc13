"""The `dates` condition: days that come round every year, such as "Jun 1 - Oct 31", "Jul 4" or "holidays"."""

import re
import unicodedata
from calendar import monthrange
from datetime import date, datetime, timedelta

from runcards.engine.conditions.base import Clock, Spans, Switch, TimeCondition, TimeTest, UnreadableError

MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
# Days are numbered as in a leap year, so that March 1 has the same number in every year.
LEAP_YEAR = 2000
NEW_YEAR = date(LEAP_YEAR, 1, 1)
DAYS = 366
MAX_LENGTH = 500
HINT = "Write dates like “Jun 1 - Oct 31” or “Jul 4, Dec 24 - Dec 26”."
MOVING_DATES = "For dates that move from year to year, see “Rules that cannot be written” in the manual."
HOLIDAYS = "holidays"
EVERY_DAY = (1 << DAYS) - 1

BETWEEN_ITEMS = re.compile(r"[,;&\n]|\b(?:and|or)\b")
HOLIDAY_WORDS = re.compile(r"(?:on )?(?:(?:public|bank|legal|statutory) )?holidays?")
BETWEEN_ENDS = re.compile(r"-|\b(?:to|through|thru)\b")
DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?"
MONTH = r"(?P<month>[a-z]+)\.?"
END_FORMS = tuple(re.compile(form) for form in (f"{MONTH} ?{DAY}", f"{DAY} ?(?:of )?{MONTH}", MONTH, DAY))

PUBLIC_HOLIDAY = Switch("holiday", off="on a day that is not a public holiday", on="on a public holiday")


class DayOfYear(Clock):
    name = "day"
    switch = PUBLIC_HOLIDAY
    size = DAYS
    phrases = ("on {}", "on any date but {}")

    def read(self, local: datetime) -> int:
        return _day_number(local.month, local.day)

    def value_words(self, value: int) -> str:
        return f"on {_day_words(value)}"

    def span_words(self, spans: Spans) -> str:
        ranges = [(start, end - 1) for start, end in spans]
        crosses_new_year = len(ranges) > 1 and ranges[0][0] == 0 and ranges[-1][1] == DAYS - 1
        if crosses_new_year:
            ranges = [*ranges[1:-1], (ranges[-1][0], ranges[0][1])]
        return ", ".join(
            _day_words(first) if first == last else f"{_day_words(first)} - {_day_words(last)}"
            for first, last in ranges
        )


DAY_OF_YEAR = DayOfYear()


class Dates(TimeCondition):
    field = "dates"
    phrase = "on {}"
    mark = "dates"
    clock = DAY_OF_YEAR
    example = "Jun 1 - Oct 31"

    def parse(self, text: str) -> Spans:
        """Return the days that the text covers, holidays aside.

        Both ends of a range are included, and it may cross the new year.
        """
        items = split_dates(text)
        if not items:
            raise UnreadableError(f"No dates are given. {HINT}")
        spans = []
        for item in items:
            if not HOLIDAY_WORDS.fullmatch(item):
                first, last = _read_range(item.removeprefix("from "))
                spans += [(first, last + 1)] if first <= last else [(first, DAYS), (0, last + 1)]
        return tuple(spans)

    def test(self, text: str) -> TimeTest:
        days = super().test(text)
        return days.with_masks(days.mask, EVERY_DAY) if names_holidays(text) else days

    def normalise(self, text: str) -> str:
        days = super().normalise(text)
        words = ", ".join(filter(None, [HOLIDAYS if names_holidays(text) else "", days]))
        if len(words) > MAX_LENGTH:
            raise UnreadableError(f"“{text[:30]}…” is too long: in full it has over {MAX_LENGTH} characters.")
        return words


def split_dates(text: str) -> list[str]:
    """Return the items in a list of dates, in lower case and with plain hyphens."""
    if len(text) > MAX_LENGTH:
        raise UnreadableError(f"“{text[:30]}…” is too long. Dates have at most {MAX_LENGTH} characters.")
    tidy = re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", text).casefold())
    return [" ".join(item.split()) for item in BETWEEN_ITEMS.split(tidy) if item.strip()]


def names_holidays(text: str) -> bool:
    return any(map(HOLIDAY_WORDS.fullmatch, split_dates(text)))


def _read_range(text: str) -> tuple[int, int]:
    """Return the first and last day of "jun 1 - oct 31", "jun 1-15", "1-15 jun", "jul 4" or "may to october"."""
    if re.search("[0-9]{4}", text):
        raise UnreadableError(f"“{text}” has a year, but a rule's dates hold every year. {HINT}")
    if "holiday" in text:
        raise UnreadableError(
            f"“{text}” cannot be read. Write “holidays” by itself or among dates, like “holidays, Dec 24”. "
            "The dispatch settings say which they are, and Unless leaves them out of a rule."
        )
    if re.fullmatch(r"[0-9]+ ?[-/.][-0-9/. to]*", text):
        raise UnreadableError(f"“{text}” could have the month or the day first. Name the month. {HINT}")
    ends = [_read_end(end.strip(), text) for end in BETWEEN_ENDS.split(text)]
    (first_month, first_day), (last_month, last_day) = ends[0], ends[-1]
    if len(ends) > 2:
        raise UnreadableError(f"“{text}” is not a date or a range of dates. {HINT}")
    if first_day is not None and last_day is not None and first_day <= last_day:
        # In "jun 1-15" and "1-15 jun", one month serves for both ends.
        first_month = first_month or last_month
        last_month = last_month or first_month
    if first_month is None or last_month is None:
        raise UnreadableError(f"“{text}” needs a month and a day for each date. {HINT}")
    if first_day is None:
        first_day = 1
    if last_day is None:
        last_day = monthrange(LEAP_YEAR, last_month)[1]
    return _day_number(first_month, first_day), _day_number(last_month, last_day)


def _read_end(end: str, whole: str) -> tuple[int | None, int | None]:
    """Return the month and the day at one end of a range. Either may be left out."""
    match = next(filter(None, (form.fullmatch(end) for form in END_FORMS)), None)
    if match is None:
        raise UnreadableError(f"“{whole}” is not a date or a range of dates. {HINT} {MOVING_DATES}")
    parts = match.groupdict()
    month = _month_number(parts["month"]) if "month" in parts else None
    day = int(parts["day"]) if "day" in parts else None
    return month, day


def _month_number(word: str) -> int:
    for number, name in enumerate(MONTHS, 1):
        if len(word) >= 3 and name.startswith(word):
            return number
    raise UnreadableError(f"“{word}” does not name a month. {HINT}")


def _day_number(month: int, day: int) -> int:
    try:
        return (date(LEAP_YEAR, month, day) - NEW_YEAR).days
    except ValueError as error:
        raise UnreadableError(f"{MONTHS[month - 1].title()} has no day {day}.") from error


def _day_words(number: int) -> str:
    day = NEW_YEAR + timedelta(days=number)
    return f"{MONTHS[day.month - 1][:3].title()} {day.day}"
