from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from common.errors import Refused
from tables.cells.times import Times
from tables.choices import Questions


def times(*in_file, **answers):
    return Times(ZoneInfo("America/Chicago"), Questions(answers), lambda: in_file)


@pytest.mark.parametrize(
    "written",
    [
        "2026-04-13 21:05:00",
        "2026/4/13 21:05",
        "2026-04-14T02:05:00.000Z",
        "2026-04-13 22:05:00-04:00",
        "04/13/2026 09:05:00 PM",
        "4/13/26 9:05 p.m.",
        "13.04.2026 21:05",
        "04/13/2026 21:05:00 CDT",
        "13-Apr-2026 21:05",
        "Monday, April 13, 2026 9:05 PM",
        "20260413210500",
        "1776132300",
        "1776132300000",
        "46125.878472222",
    ],
)
def test_a_time_in_any_spelling(written):
    assert times(written).moment(written) == datetime(2026, 4, 14, 2, 5, tzinfo=UTC)


def test_day_and_month_are_told_by_other_dates_or_else_asked():
    assert times("04/07/2026", "04/13/2026").moment("04/07/2026 12:00").month == 4
    assert times("04/07/2026", "13/07/2026").moment("04/07/2026 12:00").month == 7
    assert times(**{"date order": "day first"}).moment("04/07/2026 12:00").month == 7
    with pytest.raises(Refused, match="day or its month first"):
        times("04/07/2026").moment("04/07/2026 12:00")


def test_no_part_of_a_time_is_made_up():
    for written in ("2026-04-13", "April 2026 10:00", "21:05", "2026-02-30 10:00", "2026-04-13 10:00 XYZ", "soon"):
        with pytest.raises(Refused):
            times().moment(written)


def test_a_clear_time_runs_past_midnight_and_through_the_repeated_hour():
    sent = times().moment("23:50", "2026-04-13")
    assert (times().moment("00:20", not_before=sent) - sent).total_seconds() == 1800
    sent = times().moment("2026-11-01 01:50")
    assert (times().moment("2026-11-01 01:10", not_before=sent) - sent).total_seconds() == 1200
