from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runcards.engine.conditions.hours import HoursError, WeeklyHours, minute_of_week, parse_hours

MON, TUE, WED, THU, FRI, SAT, SUN, END = range(0, 8 * 1440, 1440)


def test_school_hours_include_their_start_and_not_their_end():
    hours = parse_hours("Mon-Fri 07:00-17:00")
    assert hours.spans == tuple((day + 420, day + 1020) for day in (MON, TUE, WED, THU, FRI))
    assert [FRI + minute in hours for minute in (419, 420, 1019, 1020)] == [False, True, True, False]


def test_sunday_night_runs_into_monday():
    assert parse_hours("Sun 22:00-06:00").spans == ((MON, MON + 360), (SUN + 1320, END))


def test_a_range_of_days_may_cross_the_weekend():
    assert parse_hours("Fri-Mon").spans == ((MON, TUE), (FRI, END))


def test_hours_that_only_touch_do_not_overlap():
    assert not parse_hours("daily 06:00-22:00").overlaps(parse_hours("daily 22:00-06:00"))
    assert parse_hours("Sun 22:00-06:00").overlaps(parse_hours("Monday"))


def test_the_week_starts_on_monday():
    assert minute_of_week(datetime(2024, 1, 2, 7, 30, 59, tzinfo=UTC)) == TUE + 450


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Monday to Friday 7am-5pm; Sat 0800-1200", "Mon-Fri 07:00-17:00; Sat 08:00-12:00"),
        ("Monday–Friday 7a to 5pm", "Mon-Fri 07:00-17:00"),
        ("M-F: 7:30 a.m. - noon, 1pm-5pm, Sat 8am-midnight", "Mon-Fri 07:30-12:00, 13:00-17:00; Sat 08:00-24:00"),
        ("daily 22:00-06:00", "Daily 22:00-06:00"),
        ("22:00-06:00", "Daily 22:00-06:00"),
        ("weekends", "Sat-Sun"),
        ("every day", "Daily"),
        ("Tues & Thurs all day", "Tue, Thu"),
        ("from 9am to 5pm on weekdays", "Mon-Fri 09:00-17:00"),
        ("Wed 07:00-07:00", "Wed 07:00-07:00"),
        ("Mon 12am-12pm\nMon 11:00-13:00", "Mon 00:00-13:00"),
    ],
)
def test_hours_are_read_as_people_write_them(text, expected):
    assert str(parse_hours(text)) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" ; ", "No days or times"),
        ("Funday", "funday"),
        ("S 08:00-09:00", "one day of the week"),
        ("Mon-Mon", "one day or the whole week"),
        ("Mon 25:00-26:00", "not a time of day"),
        ("Mon 0760-0900", "not a time of day"),
        ("Mon 13pm-2pm", "not a time of day"),
        ("Mon 07:00", "range of times"),
        ("Mon 9-5", "morning or evening"),
        ("Mon 1-5pm", "morning or evening"),
        ("Mon 24:00-02:00", "day is over"),
        ("Mon 07:00-17:00 Sat", "same order"),
        ("Fri 18:00-Mon 06:00", "range of times"),
        ("Mon " * 600, "too long"),
    ],
)
def test_bad_hours_are_refused_with_their_cause(text, cause):
    with pytest.raises(HoursError, match=cause):
        parse_hours(text)


@given(st.sets(st.integers(0, END) | st.sampled_from([MON, TUE, SUN, END]), min_size=2, max_size=12))
def test_printed_hours_parse_back_to_themselves(edges):
    ordered = sorted(edges)
    hours = WeeklyHours(tuple(zip(ordered[::2], ordered[1::2], strict=False)))
    assert parse_hours(str(hours)) == hours


@settings(max_examples=300)
@given(st.text() | st.lists(st.sampled_from([*"-;,: 027", "Mon", "Sun", "pm", "noon", "22:00", " to "])).map("".join))
def test_any_text_is_understood_or_refused(text):
    try:
        hours = parse_hours(text)
    except HoursError:
        return
    assert parse_hours(str(hours)) == hours
