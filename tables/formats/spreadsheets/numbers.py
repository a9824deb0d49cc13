"""A number in a workbook, as text."""

import re
from datetime import datetime, timedelta
from functools import lru_cache

DAY = 86_400
EPOCH_1900 = datetime(1899, 12, 30)  # noqa: DTZ001
EPOCH_1904 = datetime(1904, 1, 1)  # noqa: DTZ001
# A format that shows 7 as 007, E7 or 7 Engines.
LITERAL = r'(?:"[^"]*"|\\.| )*'
WHOLE_NUMBER_FORMAT = re.compile(rf"({LITERAL})(#*0+|#+|General)({LITERAL})")
# Excel's built-in formats that are dates or times. Those from 27 to 36 and from 50 are East Asian.
BUILT_IN_DATES = frozenset({*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)})


def number_text(value: float, number_format: str = "", epoch: datetime = EPOCH_1900) -> str:
    """Return a date or time in ISO form if the format shows one, and otherwise the number, unrounded."""
    if _shows_date(number_format) and 0 <= value < 2_900_000:
        # A time is held as a fraction of a day, which falls just short of some seconds.
        moment = epoch + timedelta(seconds=round(value * DAY))
        return moment.time().isoformat() if value < 1 else moment.isoformat(" ")
    # A spreadsheet shows 15 digits, so that a sum such as 2.9999999999999996 is 3.
    text = str(int(value)) if value.is_integer() else f"{value:.15g}"
    found = WHOLE_NUMBER_FORMAT.fullmatch(number_format) if number_format and text.isdecimal() else None
    if found:
        before, after = (re.sub(r'\\(.)|"', r"\1", part) for part in (found[1], found[3]))
        return f"{before}{text.zfill(found[2].count('0'))}{after}"
    return text


def from_1904(text: str) -> str:
    """Return a bare serial number of the 1904 date system as a date, and any other text as it is."""
    if not re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):
        return text
    moment = number_text(float(text), "yyyy", EPOCH_1904)
    return moment if "." in text else moment[:10]


@lru_cache(maxsize=1024)
def _shows_date(number_format: str) -> bool:
    codes = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^]]*\]', "", number_format[:255].lower())
    return bool(re.search("[dmyhs]", codes.partition(";")[0].replace("standard", "")))
