"""Fitting times in Fordham. Station 1 is at the foot of Bay Ave, and a block of it is 0.691 miles."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from random import Random

import pytest

from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.document import Settings
from runcards.engine.fleet import Point
from runcards.engine.history import travel_fit
from runcards.engine.history.cross_validation import TooLittleDataError, cross_validate, median_seconds
from runcards.engine.history.records import CadNames, PastCall, Run
from runcards.engine.history.travel_fit import estimate_travel, fit_travel
from runcards.engine.history.trips import LeftOut, TimedTurnout, TripLog
from runcards.engine.history.turnout_fit import DEPARTMENT, Slot, TurnoutFit, with_turnouts
from runcards.engine.policy import compile_policy
from runcards.engine.streets.closures import Closure
from runcards.models import PolicySettings
from tests.support.streets import ACROSS_THE_RIVER, FORDHAM, fordham_policy

MILES_PER_DEGREE = 69.094
MONDAY = datetime(2026, 4, 13, 17, tzinfo=UTC)
MORE_CALL_TYPES = """
    - {name: Lift Assist, assignment: 1E, response_type: non-emergency}
    - {name: Alarm, assignment: "1E, 1L non-emergency"}
"""
POLICY, UNITS = fordham_policy(FORDHAM + MORE_CALL_TYPES)
MEANINGS = {"priority: 2": "non-emergency", "priority: 1": "emergency", "call type: Drill": "-"}


def with_settings(settings):
    return compile_policy(replace(POLICY.document, settings=settings), POLICY.catalog, "America/Chicago", POLICY.maps)


WITHOUT_A_MAP = with_settings(Settings())


def up_bay_ave(miles):
    return Point(45 + miles / MILES_PER_DEGREE, -95.01)


def past(hours=0, call_type="Car Fire", unit="E1", sent=0, turnout=60, travel=200, is_emergency=None, **fields):
    run = Run(unit, "", sent, 1200, turnout, travel, is_emergency)
    return PastCall("1", MONDAY + timedelta(hours=hours), call_type, (run,), **{"point": up_bay_ave(1), **fields})


def logged(*calls, policy=POLICY, closures=()):
    log = TripLog(policy, CadNames(MEANINGS, UNITS, policy.catalog))
    for call in calls:
        log.note(call, (), closures)
    return log


def by_formula(start, per_mile, count=60):
    """Return calls up Bay Ave, two hours apart, that took exactly this long."""
    distances = [0.1 * (1 + number % 25) for number in range(count)]
    return [
        past(2 * number, travel=round(start + per_mile * miles), point=up_bay_ave(miles))
        for number, miles in enumerate(distances)
    ]


@pytest.mark.parametrize(
    ("facts", "reason"),
    [
        ({"unit": "X9"}, LeftOut.UNKNOWN_UNIT),
        ({"call_type": "Drill"}, LeftOut.IGNORED),
        ({"sent": 61}, LeftOut.ADDED_LATER),
        ({"call_type": "Lift Assist"}, LeftOut.NON_EMERGENCY),
        ({"call_type": "Alarm", "unit": "L1"}, LeftOut.NON_EMERGENCY),
        ({"priority": "2"}, LeftOut.NON_EMERGENCY),
        ({"priority": "1", "is_emergency": False}, LeftOut.NON_EMERGENCY),
        ({"turnout": -5}, LeftOut.BACKWARDS),
        ({"travel": -5}, LeftOut.BACKWARDS),
        ({"turnout": 9}, LeftOut.ROLLING),
        ({"travel": None}, LeftOut.NO_TRAVEL),
        ({"point": None, "address": "5 Nowhere Ln"}, LeftOut.CALL_UNPLACED),
        ({"travel": 19, "point": up_bay_ave(0.1)}, LeftOut.TOO_FAST),
        ({"travel": 44}, LeftOut.TOO_FAST),
        ({"travel": 901}, LeftOut.TOO_SLOW),
        ({"travel": 46}, None),
        ({"travel": 950, "point": up_bay_ave(2.7)}, None),
        ({"turnout": None}, None),
        ({"call_type": "Alarm"}, None),
        ({"call_type": "Lift Assist", "priority": "1"}, None),
        ({"call_type": "Lift Assist", "is_emergency": True}, None),
    ],
)
def test_a_run_is_a_trip_or_is_counted_under_why_it_is_not(facts, reason):
    log = logged(past(**facts))
    assert log.without_trip == ({reason: 1} if reason else {})
    assert len(log.trips) == (0 if reason else 1)


def test_a_unit_is_in_quarters_ten_minutes_after_it_clears():
    # Each run clears after 20 minutes.
    log = logged(past(0), past(29 / 60), past(1))
    assert log.without_trip == log.without_turnout == {LeftOut.JUST_CLEARED: 1}


def test_a_call_of_an_unknown_type_with_only_an_address_is_placed_and_taken_for_an_emergency():
    log = logged(past(call_type="Cat Up Tree", point=None, address="300 block of Bay Ave"))
    assert log.trips[0].trip.miles == pytest.approx(2.5 * 0.691, abs=0.02)
    assert log.assumed_emergencies == 1


def test_a_trip_is_measured_on_the_streets_that_were_open():
    call = past(point=ACROSS_THE_RIVER)
    assert logged(call).trips[0].trip.miles == pytest.approx(7.5 * 0.691 + 0.244, abs=0.01)
    closed = logged(call, closures=[Closure(street="Ferry Bridge Rd")])
    assert closed.without_trip == {LeftOut.NO_WAY: 1}
    assert len(closed.turnouts) == 1


def test_a_few_wild_times_do_not_move_the_formula():
    wild = [past(1000 + 2 * number, travel=890, point=up_bay_ave(0.2)) for number in range(6)]
    fitted = fit_travel(POLICY.settings, logged(*by_formula(70, 150), *wild).trips)
    assert (fitted.travel_start_seconds, fitted.seconds_per_mile) == (70, 150)
    # Bay Ave is straight.
    assert fitted.detour_factor == 1


def test_with_no_map_the_detour_factor_is_kept_and_the_speed_allows_for_it():
    fitted = fit_travel(Settings(), logged(*by_formula(70, 130), policy=WITHOUT_A_MAP).trips)
    assert (fitted.travel_start_seconds, fitted.seconds_per_mile, fitted.detour_factor) == (70, 100, 1.3)


def test_trips_off_the_map_give_the_detour_factor():
    south = [past(1000 + 2 * number, travel=70 + 150 * 2 * 1.6, point=up_bay_ave(-2)) for number in range(20)]
    fitted = fit_travel(POLICY.settings, logged(*by_formula(70, 150), *south).trips)
    assert (fitted.travel_start_seconds, fitted.seconds_per_mile, fitted.detour_factor) == (70, 150, 1.6)


@pytest.mark.parametrize(("start", "per_mile"), [(-30, 300), (700, 50), (400, -100)])
def test_a_formula_stays_within_what_the_settings_allow(start, per_mile):
    fitted = fit_travel(POLICY.settings, logged(*by_formula(start, per_mile)).trips)
    limits = (travel_fit.START_LIMITS, travel_fit.PER_MILE_LIMITS, travel_fit.DETOUR_LIMITS)
    for name, ends in zip(travel_fit.FORMULA, limits, strict=True):
        for value in (getattr(fitted, name), *ends):
            PolicySettings._meta.get_field(name).run_validators(value)


@pytest.mark.parametrize("policy", [POLICY, WITHOUT_A_MAP], ids=["map", "no map"])
def test_the_estimates_that_are_scored_are_those_that_dispatch_gives(policy):
    random = Random(1)
    points = [Point(random.uniform(44.98, 45.04), random.uniform(-95.02, -95.01)) for _ in range(15)]
    log = logged(*(past(2 * number, travel=400, point=point) for number, point in enumerate(points)), policy=policy)
    settings = replace(policy.settings, travel_start_seconds=83, seconds_per_mile=117.3, detour_factor=1.47)
    adopted = with_settings(settings)
    answers = [answer_call(adopted, Call(call_type="Car Fire", at=MONDAY, point=point), UNITS[:1]) for point in points]
    assert estimate_travel(settings, log.trips) == [answer.selection.picks[0].eta_seconds - 60 for answer in answers]


def turnouts(seconds, station="1", day=0):
    at = MONDAY + timedelta(days=day)
    return [TimedTurnout(at.date(), each, station, at) for each in seconds]


def errors_of_the_median(runs):
    return cross_validate(runs, median_seconds, lambda seconds, some: [seconds] * len(some), 100).errors()


def test_each_day_is_estimated_from_the_other_days_alone():
    errors = errors_of_the_median([*turnouts([80] * 30), *turnouts([140] * 20, day=1)])
    assert (errors.fitted, errors.constant, errors.today) == (60, 60, (30 * 20 + 20 * 40) / 50)
    assert not errors.beats_today


@pytest.mark.parametrize(
    ("first_day", "second_day", "words"),
    [(25, 24, "at least 50"), (80, 0, "all from one day"), (80, 3, "Nearly all the runs")],
)
def test_too_little_data_is_not_fitted(first_day, second_day, words):
    with pytest.raises(TooLittleDataError, match=words):
        errors_of_the_median([*turnouts([80] * first_day), *turnouts([80] * second_day, day=1)])


def test_a_station_gets_its_own_turnout_only_with_enough_runs_that_clearly_differ():
    runs = [
        *turnouts([90] * 101, "1"),
        *turnouts(range(64, 125, 2), "2"),
        *turnouts([150] * 20, "3"),
        *turnouts([30] * 19, "4"),
    ]
    assert TurnoutFit(POLICY, runs).fit(runs) == {DEPARTMENT: 90, Slot("3"): 150}


def test_a_stations_own_hours_are_fitted_apart_and_leave_the_departments_time_alone():
    houses = """
  stations:
    - {station: 1, turnout_seconds: 200, turnout_by_hours: {"Mon-Fri 06:00-18:00": 400, "Sun 06:00-18:00": 100}}
"""
    policy, _ = fordham_policy(FORDHAM + houses)
    runs = [*turnouts([500] * 30), *turnouts([240] * 20, day=5), *turnouts([20] * 5, day=6)]
    document = with_turnouts(policy.document, TurnoutFit(policy, runs).fit(runs))
    (station,) = document.stations
    assert station.turnout_seconds == 240
    assert station.turnout_by_hours == {"Mon-Fri 06:00-18:00": 500, "Sun 06:00-18:00": 100}
    assert document.settings.turnout_seconds == 60
