"""Whom Boxwood sends for each kind of place, and what the answer says about it."""

from dataclasses import replace
from datetime import datetime

import pytest

from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.document import CallType, Ranking, Settings
from runcards.engine.findings import PolicyError
from runcards.engine.fleet import Point, Status, UnitState
from runcards.engine.policy import compile_policy
from tests.support.department_files import example_file

FILE = example_file("boxwood")
STATION_1, STATION_3 = Point(45.0, -95.0), Point(45.06, -95.0)
MONDAY_NOON = datetime.fromisoformat("2026-03-02T12:00-06:00")
MONDAY_NIGHT = datetime.fromisoformat("2026-03-02T22:00-06:00")


def compiled(assignment="1E", **sections):
    call_types = (*FILE.policy.call_types, CallType(name="Test", assignment=assignment))
    return compile_policy(replace(FILE.policy, call_types=call_types, **sections), FILE.catalog(), "America/Chicago")


def east(**changes):
    return {"zones": (replace(FILE.policy.zones[0], **changes), FILE.policy.zones[1])}


def answer(assignment, *, busy=(), states=None, at=MONDAY_NIGHT, policy=None, **call):
    states = dict.fromkeys(busy, UnitState(Status.OUT_OF_SERVICE)) | (states or {})
    call = Call(call_type="Test", at=at, **call)
    return answer_call(compiled(assignment, **policy or {}), call, FILE.engine_units(), states)


def sent(assignment, **call):
    return [pick.unit for pick in answer(assignment, **call).selection.picks]


def skips(found):
    return {skip.unit: skip.reason for skip in found.selection.skipped}


@pytest.mark.parametrize(
    ("assignment", "unit"),
    [("R3, E3", "R3"), ("E3, R3", "E3"), ("1R, 1E from station 3", "R3"), ("1E from station 3, R3", "E3")],
)
def test_one_crew_takes_the_unit_that_is_first_on_the_card(assignment, unit):
    assert sent(assignment, units={"E3": 100, "R3": 200}) == [unit]


@pytest.mark.parametrize(("assignment", "units"), [("L1, E1", {"L1", "E2"}), ("E1, L1", {"E1", "L2"})])
@pytest.mark.parametrize("times", [{"E2": 900, "L2": 200}, {"E2": 200, "L2": 900}])
def test_one_crew_takes_the_first_named_unit_however_near_the_substitutes_are(assignment, units, times):
    one_crew = {"stations": (replace(FILE.policy.stations[0], station="1"),)}
    assert set(sent(assignment, units={"E1": 60, "L1": 60, **times}, policy=one_crew)) == units


def test_units_are_due_in_card_order_where_no_time_tells_them_apart():
    assert sent("1E from PIN, 1E, 1E from OAK") == ["PIN-E1", "E1", "OAK-E1"]
    assert sent("M1, L1, E1", point=STATION_1) == ["M1", "L1", "E1"]
    assert sent("1E from PIN, 1E", point=STATION_1) == ["E1", "PIN-E1"]


def test_a_place_that_is_written_between_two_like_ones_keeps_its_turn():
    picks = answer("1E, 1E as supply, 1E", point=STATION_1).selection.picks
    assert [(pick.unit, pick.role) for pick in picks] == [("E1", ""), ("E12", "supply"), ("E2", "")]


def test_a_named_outside_unit_is_replaced_from_its_own_agency_first_and_then_by_the_closest():
    found = answer("OAK-E1", busy=["OAK-E1"], point=STATION_1)
    assert [pick.unit for pick in found.selection.picks] == ["OAK-E2"]
    assert "from its own agency first" in skips(found)["E1"]
    assert sent("OAK-E1", busy=["OAK-E1", "OAK-E2"], point=STATION_1) == ["E1"]


def test_a_place_from_one_agency_is_short_before_another_fills_it():
    (gap,) = answer("1E from PIN", busy=["PIN-E1"]).selection.shortfalls
    assert gap.reason == "No engine from Pinehurst can go: PIN-E1 is out of service."


def test_a_named_unit_in_a_choice_is_not_met_by_a_substitute_while_another_choice_can_go():
    assert sent("L2 else 1R", busy=["L2"], point=STATION_1) == ["R3"]
    assert sent("L2 else 1R", busy=["L2", "R3"], point=STATION_1) == ["L1"]


def test_a_choice_that_cannot_be_filled_whole_sends_no_part_of_itself_and_the_trace_says_why():
    found = answer("1M else 1A with 1E", busy=["M1", "A2"])
    assert (found.selection.picks, [gap.resource for gap in found.selection.shortfalls]) == ((), ["M"])
    assert "A2 is out of service" in found.card.trace[-1].text


def test_a_choice_leaves_the_only_unit_of_a_later_place_to_it_if_it_has_another():
    assert set(sent("1M else 1A, 1M")) == {"M1", "A2"}


def test_a_first_choice_that_is_too_far_gives_way():
    assert sent("1HM within 10 min else 1R", point=STATION_1) == ["R3"]
    assert sent("1HM within 10 min else 1R") == ["HM7"]


def test_a_second_engine_within_a_time_does_not_take_the_first_engines_unit():
    found = answer("1E, 1E within 5 min", units={"E1": 100, "E2": 400})
    assert [pick.unit for pick in found.selection.picks] == ["E1"]
    assert skips(found) == {"E2": "6 min 40 s away, and the card takes it only within 5 min."}
    assert sent("1E within 5 min, 1E", units={"E1": 100, "E2": 400}) == ["E1", "E2"]


def test_a_time_limit_holds_where_units_are_ranked_by_station_order():
    by_order = east(ranking=Ranking.STATION_ORDER, station_order=("7", "1"))
    assert sent("1L, 1HM within 10 min", zones=("East",), point=STATION_1, policy=by_order) == ["L7"]


def test_a_running_order_wins_over_times_pulls_later_units_up_and_then_takes_ours():
    times = {"E3": 10, "E1": 20, "OAK-E2": 30, "OAK-E1": 500, "E2": 600}
    found = answer("4E", zones=("East",), units=times)
    assert [(pick.unit, pick.due) for pick in found.selection.picks] == [("E2", 1), ("OAK-E1", 2), ("E1", 3), ("E3", 4)]
    assert sent("2E", zones=("East",), busy=["OAK-E1"]) == ["E2", "E1"]


def test_a_much_closer_unit_that_the_running_order_passes_is_explained():
    found = answer("1E", zones=("East",), point=STATION_1)
    assert skips(found)["E1"] == "About 3 minutes closer than E2, but the zone's running order has it later."


def test_a_zone_that_ranks_by_proximity_still_lets_its_listed_neighbours_go():
    close = {"zones": ("East",), "units": {"E2": 300, "OAK-E1": 200, "OAK-E2": 100}}
    assert sent("1E", **close, policy=east(ranking=Ranking.PROXIMITY)) == ["OAK-E1"]


def test_a_volunteer_house_is_first_by_night_and_not_by_day_unless_its_crew_is_on_the_road():
    assert sent("1E", point=STATION_3, at=MONDAY_NIGHT) == ["E3"]
    assert sent("1E", point=STATION_3, at=MONDAY_NOON) == ["E2"]
    parked, rolling = (UnitState(fix=fix, fixed_at=MONDAY_NOON) for fix in (STATION_3, Point(45.07, -95.0)))
    assert sent("1E", point=STATION_3, at=MONDAY_NOON, states={"E3": parked}) == ["E2"]
    assert sent("1E", point=STATION_3, at=MONDAY_NOON, states={"E3": rolling}) == ["E3"]


def test_an_agencys_turnout_is_in_its_time():
    (pick,) = answer("1E from OAK", point=Point(45.04, -95.0)).selection.picks
    assert pick.eta_seconds == 300 + 39


def test_a_cover_is_the_closest_to_the_station_of_those_that_the_scene_and_its_crews_leave():
    found = answer("1R, 1E to cover station 7, 1E to cover station 1", point=STATION_1)
    assert [(pick.unit, pick.covers) for pick in found.move_ups.picks] == [("E2", "7")]
    assert [warning.code for warning in found.warnings] == ["cover_unfilled"]
    assert [place.resource for place in found.requirements] == ["R"]


@pytest.mark.parametrize(
    ("sections", "cause"),
    [
        (east(running_order={"E": ("E1", "Engine 1")}), "lists E1 2 times"),
        (east(running_order={"E": ("E99",)}), "“E99” is not a unit"),
        (east(running_order={"OAK": ("E1",)}), "not an apparatus type"),
        (east(ranking=Ranking.RUNNING_ORDER, running_order={}), "lists none"),
        ({"settings": Settings(ranking=Ranking.RUNNING_ORDER)}, "Only a zone"),
        (
            {"stations": (replace(FILE.policy.stations[0], turnout_by_hours={"Mon": 60, "daily 06:00-07:00": 90}),)},
            "could be 60 or 90 seconds",
        ),
    ],
)
def test_an_order_or_a_turnout_that_could_mean_two_things_is_refused(sections, cause):
    with pytest.raises(PolicyError, match=cause):
        compiled(**sections)
