from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from rest_framework.exceptions import ValidationError

from common.api.fields import Choice, List, Number, Text, WholeNumber, read_time

CHICAGO = ZoneInfo("America/Chicago")


@pytest.mark.parametrize(
    ("field", "good", "bad"),
    [
        (Text(max_length=3), "abc", [12, True, ["a"], {}, "abcd", " "]),
        (WholeNumber(min_value=0, max_value=9), 2.0, [True, "2", 2.5, -1, 10, [2]]),
        (Number(min_value=0, max_value=9), 2.5, [False, "2.5", -0.1, 9.1, {}]),
        (List(child=Text(), max_length=2), ["a"], ["a", {"a": 1}, ["a", "b", "c"], [1], [None]]),
        (Choice(["on", "off"]), "on", ["", "maybe", 1, ["on"]]),
    ],
)
def test_a_field_takes_only_its_own_type_within_bounds(field, good, bad):
    assert field.run_validation(good) == good
    for value in bad:
        with pytest.raises(ValidationError):
            field.run_validation(value)


@pytest.mark.parametrize(
    ("text", "utc"),
    [
        ("2026-01-05T08:00:00", (2026, 1, 5, 14, 0)),
        ("2026-07-06 08:00", (2026, 7, 6, 13, 0)),
        ("2026-07-06T08:00:00.0000000Z", (2026, 7, 6, 8, 0)),
        ("2026-11-01T01:30:00-05:00", (2026, 11, 1, 6, 30)),
        ("2026-11-01T01:30:00-06:00", (2026, 11, 1, 7, 30)),
        ("2026-11-01T02:00:00", (2026, 11, 1, 8, 0)),
        ("2026-03-08T03:00:00", (2026, 3, 8, 8, 0)),
    ],
)
def test_a_time_is_local_unless_it_has_an_offset(text, utc):
    assert read_time(text, CHICAGO) == datetime(*utc, tzinfo=UTC)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2026-03-08T02:30:00", "does not exist in America/Chicago.*Give the offset"),
        ("2026-11-01T01:30:00", "happens twice in America/Chicago.*Give the offset.*-05:00 or .*-06:00"),
        ("0001-01-01T00:00:00+14:00", "year"),
        ("9999-12-31T23:59:59", "year"),
        ("2026-02-30T08:00:00", "not a real date"),
        ("2026-02-03T08:00:00+99:00", "not a real date"),
        ("2026-02-03", "date and time"),
        ("2026-02-03-06:00", "date and time"),
        ("tomorrow", "ISO 8601"),
        (1767225600, "ISO 8601"),
    ],
)
def test_a_time_that_names_no_one_moment_is_refused(text, cause):
    with pytest.raises(ValidationError, match=cause):
        read_time(text, CHICAGO)
