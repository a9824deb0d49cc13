"""Holidays and the sun."""

import subprocess
import sys
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from astral import Observer
from astral.sun import sunrise, sunset

from runcards.engine.calls import Call
from runcards.engine.cards.almanac import with_first_station
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.scenarios import run_scenario, scenario_for
from runcards.engine.conditions import holidays, sun
from runcards.engine.conditions.base import UnreadableError
from runcards.engine.conditions.dates import Dates
from runcards.engine.conditions.holidays import holidays_in_words, normalise_holidays
from runcards.engine.conditions.hours import Hours, parse_hours
from runcards.engine.document import Scenario
from runcards.engine.fleet import Point, Unit
from runcards.engine.warnings import code_of
from tests.support.engine.policies import facts, policy, required
from tests.support.paths import ROOT

CHICAGO = Point(41.88, -87.63)
UTQIAGVIK = Point(71.29, -156.79)
ASSIST = {"name": "Assist", "assignment": "1E"}


def local(text):
    return datetime.fromisoformat(text).replace(tzinfo=ZoneInfo("America/Chicago"))


def adding(holidays="", **when):
    rule = {"call_types": ["Fire"], "add": "1L", **when}
    return policy(rules=[rule], settings={"holidays": holidays}, call_types=[ASSIST])


def holds(compiled, when, **call):
    return "L" in required(compiled, at=local(when).astimezone(UTC), **call)


@pytest.mark.parametrize(
    ("setting", "when", "expected"),
    [
        ("US", "2026-11-26 23:59", True),
        ("US", "2026-11-25 23:59", False),
        ("US", "2026-07-04 12:00", True),
        # Observed, since the day itself is a Saturday.
        ("US", "2026-07-03 12:00", True),
        ("US", "2027-12-31 12:00", True),
        ("US", "2026-02-12 12:00", False),
        ("US-IL", "2026-02-12 12:00", True),
        ("GB-ENG", "2026-08-31 12:00", True),
        ("GB-SCT", "2026-08-31 12:00", False),
        ("US, Dec 24", "2026-12-24 12:00", True),
        ("Dec 24", "2026-12-24 12:00", True),
        ("Dec 24", "2026-12-25 12:00", False),
    ],
)
def test_a_holiday_goes_by_the_local_date(setting, when, expected):
    assert holds(adding(setting, dates="holidays"), when) is expected
    assert holds(adding(setting, unless={"dates": "holidays"}), when) is not expected


def test_holidays_mix_with_dates():
    assert Dates().normalise("24 december and Public Holidays") == "holidays, Dec 24"
    compiled = adding("US", dates="holidays, Dec 24")
    assert [holds(compiled, f"2026-12-{day} 12:00") for day in (23, 24, 25, 26)] == [False, True, True, False]


@pytest.mark.parametrize(
    ("typed", "signed"),
    [
        ("us", "US"),
        ("24 dec; us-illinois", "US-IL, Dec 24"),
        ("uk_eng", "GB-ENG"),
        ("NO, May 2-3", "NO, May 2 - May 3"),
    ],
)
def test_the_setting_is_signed_in_one_form(typed, signed):
    assert normalise_holidays(typed) == normalise_holidays(signed) == signed


def test_the_setting_is_read_back_with_its_country():
    assert holidays_in_words("IL, Dec 24") == "the public holidays of IL (Israel), and Dec 24"


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("XX", "not a date, or a country"),
        ("United States", "Did you mean “US”"),
        ("England", "Did you mean “GB-ENG”"),
        ("TX", "Did you mean “US-TX”"),
        ("GB-XYZ", "Its regions are ENG, NIR, SCT and WLS"),
        ("US, CA", "only one country or region"),
        ("US, 12/24", "month or the day first"),
        ("US, 4th Friday of November", "Rules that cannot be written"),
        ("holidays", "Say which"),
    ],
)
def test_an_unclear_setting_is_refused_with_advice(typed, cause):
    with pytest.raises(UnreadableError, match=cause):
        normalise_holidays(typed)


def test_a_year_or_a_region_that_the_library_lacks_is_warned_of(monkeypatch):
    compiled = adding("US", dates="holidays")
    assert list(map(code_of, facts(compiled, at=local("2150-12-25 12:00")).warnings)) == ["holidays_unknown"]
    known = holidays.public_holidays
    monkeypatch.setattr(holidays, "public_holidays", lambda region, year: known("XX", year))
    assert list(map(code_of, facts(compiled).warnings)) == ["holidays_unknown"]


@pytest.mark.parametrize(
    ("typed", "signed"),
    [
        ("Sunset to Sunrise", "sunset-sunrise"),
        ("from sundown until sunup", "sunset-sunrise"),
        ("daily between sunrise and sunset", "sunrise-sunset"),
        ("daylight hours", "sunrise-sunset"),
        ("weekdays after dark; Sun", "Sun; Mon-Fri sunset-sunrise"),
        ("Sun sunrise – sunset, Sat 8am-noon", "Sat 08:00-12:00; Sun sunrise-sunset"),
    ],
)
def test_hours_by_the_sun_are_signed_in_one_form(typed, signed):
    assert Hours().normalise(typed) == signed
    assert Hours().test(typed) == Hours().test(signed)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("sunset-23:00", "Rules that cannot be written"),
        ("30 minutes after sunset", "no offset"),
        ("dusk to dawn", "by the sun or by the clock"),
        ("nights", "by the sun or by the clock"),
    ],
)
def test_other_words_for_the_sun_are_refused(typed, cause):
    with pytest.raises(UnreadableError, match=cause):
        Hours().normalise(typed)


def test_hours_that_are_not_a_rules_cannot_go_by_the_sun():
    with pytest.raises(UnreadableError, match="Only a rule"):
        parse_hours("sunset-sunrise")


@pytest.mark.parametrize(
    ("point", "zone"),
    [(CHICAGO, "America/Chicago"), (Point(-36.85, 174.76), "Pacific/Auckland"), (Point(21.3, -157.9), "US/Hawaii")],
)
@pytest.mark.parametrize("day", [date(2026, 3, 8), date(2026, 6, 21), date(2026, 11, 1), date(2026, 12, 31)])
def test_night_runs_from_the_almanacs_sunset_to_its_sunrise_whatever_the_date_in_utc(point, zone, day):
    rises, sets = (event(Observer(*point), day, ZoneInfo(zone)) for event in (sunrise, sunset))
    margin = timedelta(seconds=90)
    times = (rises - margin, rises + margin, sets - margin, sets + margin)
    assert [sun.is_dark(point, at) for at in times] == [True, False, False, True]
    assert abs(sun.crossing(point, times[1], forward=True) - sets) < margin
    assert abs(sun.crossing(point, times[2], forward=False) - rises) < margin


def test_a_polar_day_has_no_night_and_a_polar_night_no_day():
    at_night = adding(hours="sunset-sunrise")
    assert not any(holds(at_night, f"2026-06-21 {hour:02}:00", point=UTQIAGVIK) for hour in range(24))
    assert all(holds(at_night, f"2026-12-21 {hour:02}:00", point=UTQIAGVIK) for hour in range(24))
    [line] = facts(at_night, at=local("2026-12-21 12:00"), point=UTQIAGVIK).almanac_lines
    assert line == "The sun is down at the call: polar night"


def test_a_night_belongs_to_the_day_on_which_it_starts():
    sunday_night = adding(hours="Sun sunset-sunrise")
    times = ("2026-06-21 02:00", "2026-06-21 18:00", "2026-06-21 22:00", "2026-06-22 02:00", "2026-06-22 22:00")
    assert [holds(sunday_night, when, point=CHICAGO) for when in times] == [False, False, True, True, False]


def test_a_call_with_no_position_goes_by_the_lowest_numbered_station_that_has_one():
    compiled = adding(hours="sunset-sunrise")
    units = [
        Unit("E10", "E", station="10", quarters=UTQIAGVIK),
        Unit("E2", "E", station="2", quarters=CHICAGO),
        Unit("E1", "E", station="1"),
    ]
    call = with_first_station(compiled, Call(call_type="Fire", at=local("2026-06-21 23:00")), units)
    assert read_call(compiled, call).almanac_lines == (
        "The sun is down at the first station: sunset 20:29, sunrise 05:16",
    )


def test_with_no_position_at_all_the_clock_decides_and_only_calls_that_it_affects_are_warned():
    compiled = adding(hours="sunset-sunrise")
    assert [holds(compiled, f"2026-06-21 {time}") for time in ("17:59", "18:00")] == [False, True]
    assert list(map(code_of, facts(compiled).warnings)) == ["daylight_assumed"]
    assert not facts(compiled, "Assist").warnings


def test_the_trace_is_told_the_holidays_name():
    compiled = adding("US, Dec 24", dates="holidays")
    lines = [facts(compiled, at=local(f"2026-12-{day} 12:00")).almanac_lines[-1] for day in (23, 24, 25)]
    assert lines == [
        "Dec 23 is not a public holiday in US",
        "Dec 24 is one of the department's own holidays",
        "Dec 25 is a public holiday in US: Christmas Day",
    ]


def test_a_saved_call_keeps_its_holiday_and_its_night():
    compiled = adding("US", dates="holidays", hours="sunset-sunrise")
    times = ("2026-11-26 17:00", "2026-11-26 16:00", "2026-11-27 17:00")
    saved = [scenario_for(compiled, Call(call_type="Fire", at=local(when), point=CHICAGO), "Saved") for when in times]
    assert [scenario.expects for scenario in saved] == ["1E 1L", "1E", "1E"]


def test_a_scenario_needs_a_date_and_a_position_only_if_the_sun_decides_its_card():
    compiled = adding(hours="sunset-sunrise")
    for vague in ({"when": "2026-06-21 12:00"}, {"latitude": 41.9, "longitude": -87.6}):
        assert (
            "sun is up" in run_scenario(compiled, Scenario(name="A", call_type="Fire", expects="1E", **vague)).problem
        )
        assert run_scenario(compiled, Scenario(name="B", call_type="Assist", expects="1E", **vague)).passed


def test_a_scenario_with_no_date_is_on_no_holiday():
    compiled = adding("US", unless={"dates": "holidays"})
    assert run_scenario(compiled, Scenario(name="A", call_type="Fire", when="Sun 20:00", expects="1E 1L")).passed


def test_a_policy_that_uses_neither_library_imports_neither():
    script = """
import sys
from datetime import UTC, datetime
from runcards.engine.answers import Call, answer_call
from runcards.engine.document import CallType, Document, Rule
from runcards.engine.policy import compile_policy
from runcards.engine.resources import Catalog, Kind, Resource

rule = Rule(number=1, dates="Jul 4", hours="Mon", add="1E")
document = Document(call_types=(CallType(name="Fire", assignment="1E"),), rules=(rule,))
policy = compile_policy(document, Catalog([Resource(Kind.TYPE, "E", "Engine")]), "UTC")
answer_call(policy, Call(call_type="Fire", at=datetime.now(UTC)), [])
sys.exit(bool({"astral", "holidays"} & set(sys.modules)))
"""
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=False).returncode == 0
