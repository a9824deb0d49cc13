"""The made-up district's cards, as a member would read them from its file."""

import pytest

from runcards.engine.fleet import Point
from tests.support.examples.calls import example, needs
from tests.support.incidents.cad import sent

NIGHT = "2026-01-10T02:00:00-05:00"
WORKDAY = "2026-01-13T10:00:00-05:00"
THANKSGIVING = "2026-11-26T10:00:00-05:00"
WEST, EAST = ["Box 101", "Box 102", "Box 301"], ["Box 103", "Box 104", "Box 201"]
BOAT_RAMP = Point(41.62, -77.798)

# The first two engines and tankers of each running order. The village has hydrants. In Box 301, Station 3's one crew
# takes the engine, so the next two tankers go.
BOX_ALARMS = {
    "Box 101": (["E1", "E2"], []),
    "Box 102": (["E1", "E5"], ["TK5", "TK2"]),
    "Box 103": (["E1", "E2"], ["TK2", "TK7"]),
    "Box 104": (["E1", "E9"], ["TK9", "TK7"]),
    "Box 201": (["E2", "E1"], ["TK2", "TK7"]),
    "Box 301": (["E3", "E1"], ["TK9", "TK5"]),
}


@pytest.fixture
def thimble():
    return example("thimble")


def fire(box, at=NIGHT, **facts):
    return example("thimble").answer("Building Fire", zones=[box], at=at, **facts)


def due(answer, resource):
    picks = sorted(answer.selection.picks, key=lambda pick: pick.due)
    return [pick.unit for pick in picks if pick.fills == resource]


def jobs(answer):
    return {pick.unit: pick.role for pick in answer.selection.picks if pick.role}


def told(answer):
    return {notification.who for notification in answer.card.notify}


@pytest.mark.parametrize("box", BOX_ALARMS)
def test_a_box_alarm_follows_the_boxs_running_order(box):
    answer = fire(box)
    assert (due(answer, "E"), due(answer, "TK")) == BOX_ALARMS[box]
    assert (due(answer, "L"), due(answer, "DC")) == (["L1"], ["DC1"])
    assert answer.card.alarm_name == "Box Alarm"


def test_a_busy_engine_pulls_the_later_ones_up():
    assert due(fire("Box 104", busy=["E1"]), "E") == ["E9", "E7"]


def test_the_running_order_wins_over_a_station_that_is_nearer_across_the_river(thimble):
    opposite_station_2 = Point(41.585, -77.805)
    assert due(thimble.answer("Automatic Alarm", point=opposite_station_2, at=NIGHT), "E") == ["E1", "E5"]


def test_no_two_box_engines_come_from_one_house():
    assert due(fire("Box 201", busy=["E1", "E2"]), "E") == ["E7", "E3"]


@pytest.mark.parametrize(
    ("at", "engines"),
    [
        (WORKDAY, ["E2", "E1", "E7"]),
        ("2026-01-13T18:00:00-05:00", ["E2", "E1"]),
        ("2026-01-10T10:00:00-05:00", ["E2", "E1"]),
        (THANKSGIVING, ["E2", "E1"]),
        ("2026-12-24T10:00:00-05:00", ["E2", "E1"]),
    ],
)
def test_a_neighbours_engine_joins_in_working_hours_except_on_a_holiday(at, engines):
    assert due(fire("Box 201", at), "E") == engines


@pytest.mark.parametrize(("unit", "call_type", "longer"), [("A1", "Lift Assist", 120), ("BR3", "Brush Fire", 240)])
def test_a_house_turns_out_slower_on_a_workday(thimble, unit, call_type, longer):
    def seconds(at):
        picks = thimble.answer(call_type, point=BOAT_RAMP, at=at).selection.picks
        return next(pick.eta_seconds for pick in picks if pick.unit == unit)

    assert seconds(WORKDAY) - seconds(NIGHT) == longer


@pytest.mark.parametrize("name", ["Working Fire", "All Hands"])
def test_a_working_fire_adds_the_next_engine_as_rit_and_a_medic(name):
    answer = fire("Box 201", alarm_name=name)
    assert (answer.card.alarm, jobs(answer), due(answer, "M")) == (2, {"E7": "RIT"}, ["M40"])
    assert told(answer) == {"Power company", "Auxiliary"}


@pytest.mark.parametrize(
    ("facts", "alarm"),
    [
        ({"conditions": ["smoke showing"]}, "Box Alarm"),
        ({"conditions": ["people inside"]}, "Box Alarm"),
        ({"conditions": ["smoke showing", "people inside"]}, "Working Fire"),
        ({"address": "12 Ferry Road"}, "Working Fire"),
        ({"address": "40 Schoolhouse Lane"}, "Box Alarm"),
    ],
)
def test_a_threat_to_life_starts_as_a_working_fire(thimble, facts, alarm):
    assert thimble.answer("Building Fire", **facts).card.alarm_name == alarm


@pytest.mark.parametrize("box", [*WEST, *EAST])
def test_a_second_alarm_calls_its_own_banks_neighbour_and_the_other_covers_the_village(box):
    near, far = ("BOBBIN", "SPINDLE") if box in WEST else ("SPINDLE", "BOBBIN")
    before, answer = fire(box, alarm_name="Working Fire"), fire(box, alarm_name="2nd Alarm")
    [engine] = set(due(answer, "E")) - set(due(before, "E"))
    assert {pick.unit: pick.agency for pick in answer.selection.picks}[engine] == near
    assert ("L5" in due(answer, "L")) == (box in WEST)
    assert [(pick.agency, pick.covers) for pick in answer.move_ups.picks] == [(far, "1")]
    assert told(answer) >= {"District Chief", "Fire Marshal"}


def test_each_alarm_from_the_third_adds_an_engine_and_a_tanker():
    answers = [fire("Box 103", alarm_name=name) for name in ("2nd Alarm", "3rd Alarm", "4th Alarm")]
    assert [(len(due(answer, "E")), len(due(answer, "TK"))) for answer in answers] == [(4, 3), (5, 4), (6, 5)]


def test_a_mayday_brings_a_second_rit_and_strikes_the_next_alarm(dispatch):
    cad = dispatch("thimble")
    cad.open("1", "Building Fire", zones=["Box 101"], alarm="Working Fire")
    answer = cad.step("1", "requests", request="Mayday")
    assert answer["alarm_name"] == "2nd Alarm"
    assert {each["unit"]: each["role"] for each in answer["units"]}["R9"] == "second RIT"
    assert sent(answer) >= {"M41", "L5"}


def test_only_the_first_engine_runs_hot_to_an_automatic_alarm(thimble):
    picks = thimble.answer("Automatic Alarm", zones=["Box 301"]).selection.picks
    assert {pick.unit: pick.response_type for pick in picks} == {"E3": "", "E1": "non-emergency", "DC1": ""}


@pytest.mark.parametrize(
    ("address", "at", "gets_the_ladder"),
    [
        ("40 Schoolhouse Ln", WORKDAY, True),
        ("40 Schoolhouse Ln", NIGHT, False),
        ("40 Schoolhouse Ln", THANKSGIVING, False),
        ("40 Schoolhouse Ln", "2026-07-14T10:00:00-04:00", False),
        ("12 Ferry Rd", NIGHT, True),
        ("900 Ridge Rd", THANKSGIVING, True),
    ],
)
def test_an_alarm_gets_the_ladder_at_a_life_hazard_or_while_school_is_in(thimble, address, at, gets_the_ladder):
    assert ("L1" in thimble.sent("Automatic Alarm", address=address, at=at)) == gets_the_ladder


@pytest.mark.parametrize(
    ("day", "card"),
    [("03-14", "BR E"), ("03-15", "BR E TK"), ("05-25", "BR E TK"), ("05-26", "BR E"), ("11-30", "BR E TK")],
)
def test_a_brush_fire_gets_a_tanker_in_fire_season(thimble, day, card):
    assert thimble.card("Brush Fire", at=f"2026-{day}T14:00:00-05:00") == needs(card)


def test_extreme_fire_danger_starts_a_brush_fire_with_the_task_force(thimble):
    assert thimble.sent("Brush Fire", modes=["high fire danger"]) == {"BR3", "E1"}
    assert thimble.sent("Brush Fire", modes=["extreme fire danger"]) == {"BR3", "E1", "BR9", "DC1"}
    assert thimble.notified("Brush Fire", modes=["extreme fire danger"]) == ["Forest warden"]


def test_the_levels_of_fire_danger_exclude_each_other(thimble):
    answer = thimble.answer("Brush Fire", modes=["high fire danger", "extreme fire danger"])
    assert [warning.code for warning in answer.warnings] == ["modes_exclusive"]


def test_a_controlled_burn_gets_no_response_until_burning_is_banned(thimble):
    assert thimble.answer("Controlled Burn").card.no_units == "no response"
    assert thimble.sent("Controlled Burn", modes=["high fire danger"]) == {"BR3"}


def test_a_service_call_is_the_dispatchers_choice(thimble):
    assert thimble.answer("Service Call").card.no_units == "dispatcher's choice"


def test_an_accident_gets_a_light_tower_after_dark(thimble):
    by_day = thimble.answer("Vehicle Accident", point=BOAT_RAMP, at="2026-06-20T19:00:00-04:00")
    assert (jobs(by_day), len(by_day.selection.picks)) == ({"E1": "blocker"}, 2)
    assert thimble.sent("Vehicle Accident", point=BOAT_RAMP, at="2026-12-20T19:00:00-05:00") == {"A1", "E1", "E2"}


def test_with_the_rescue_out_an_entrapment_gets_the_engine_that_has_tools(thimble):
    call = {"zones": ["Box 201"], "at": WORKDAY}
    assert thimble.sent("Accident with Entrapment", **call) == {"R1", "E2", "A1", "M40", "DC1"}
    assert thimble.sent("Accident with Entrapment", busy=["R1"], **call) == {"E3", "E2", "A1", "M40", "DC1"}


def test_spindle_lakes_boat_comes_only_if_it_can_be_there_in_twenty_minutes(thimble):
    assert "BOAT7" in thimble.sent("River Rescue", point=BOAT_RAMP, at=WORKDAY)
    far_upstream = thimble.answer("River Rescue", point=Point(41.679, -77.801), at=WORKDAY).selection
    assert "BOAT7" in {each.unit for each in far_upstream.skipped}
    assert not far_upstream.shortfalls


@pytest.mark.parametrize(
    ("call_type", "busy", "units"),
    [
        ("BLS Medical", [], {"A1"}),
        ("BLS Medical", ["A1"], {"M40", "E2"}),
        ("ALS Medical", [], {"A1", "M40"}),
        ("ALS Medical", ["M40", "M41"], {"A1", "E2"}),
    ],
)
def test_a_medical_call_falls_back_when_its_first_choice_is_out(thimble, call_type, busy, units):
    assert thimble.sent(call_type, zones=["Box 201"], busy=busy) == units


@pytest.mark.parametrize(
    ("code", "call_type"),
    [
        ("26-A-1", "BLS Medical"),
        ("26Ω02", "BLS Medical"),
        ("17-A-4G", "Lift Assist"),
        ("10D02", "ALS Medical"),
        ("11-E-1", "ALS Medical"),
        ("9-E-1", "CPR in Progress"),
        ("29-B-1", "Vehicle Accident"),
        ("29-D-2", "Vehicle Accident"),
        ("29-D-5", "Accident with Entrapment"),
    ],
)
def test_a_determinant_code_finds_its_call_type(thimble, code, call_type):
    assert thimble.answer(code).card.call_type == call_type
