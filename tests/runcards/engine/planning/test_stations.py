from datetime import UTC, datetime

import pytest

from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.fleet import Point
from runcards.engine.planning.coverage.benchmarks import Benchmarks, Measure, PlanningError
from runcards.engine.planning.coverage.survey import Surveyor
from runcards.engine.planning.stations.changes import Action, Change
from runcards.engine.planning.stations.orders import Orders, redeploy
from tests.support.planning import IN_240, LENGTH, about, band, longview

AT = datetime(2026, 3, 4, 18, tzinfo=UTC)
MIDWAY = Point(45.05, -95)
STATIONS = {"1": Point(45, -95), "2": Point(45.1, -95)}
OPEN_MIDWAY = Change(action=Action.OPEN, station="3", point=MIDWAY, units=("Engine",))
BRUSH = {
    "types": [{"code": "B", "name": "Brush"}],
    "units": [{"code": "B1", "name": "Brush 1", "type": "B", "station": 1, "companion": "E1"}],
}


def changed(department, *changes, orders=Orders.FITTED):
    return redeploy(*department, STATIONS, changes, orders, AT)


def first_unit_shares(department, *changes, orders=Orders.FITTED):
    sides = changed(department, *changes, orders=orders)
    survey = Surveyor([sides.before, sides.after], Benchmarks(call_type="Car Fire"), AT).streets()
    return [survey.share(Measure.FIRST_UNIT, 240, side) for side in (0, 1)]


def sent(crewing, call_type, **where):
    selection = answer_call(crewing.policy, Call(call_type=call_type, at=AT, **where), crewing.units).selection
    return sorted(pick.unit for pick in selection.picks)


def three_boxes(**orders):
    """Return zones for the south, the middle and the north. The middle is as far as 240 s from either station."""
    limits = {"South": (44, 45.0285), "Middle": (45.0285, 45.0715), "North": (45.0715, 46)}
    return [
        band(name, *limit, **{key: order(name == "North") for key, order in orders.items()})
        for name, limit in limits.items()
    ]


def running_order(is_north):
    return {"E": ["E2", "E1"] if is_north else ["E1", "E2"]}


@pytest.mark.parametrize(
    ("change", "miles"),
    [
        (OPEN_MIDWAY, LENGTH),
        (Change(action=Action.OPEN, station="3", address="500 Long Rd", units=("E2",)), LENGTH / 2 + IN_240),
        (Change(action=Action.MOVE, station="2", point=MIDWAY), LENGTH / 2 + IN_240),
        (Change(action=Action.CLOSE, station="2"), IN_240),
        (Change(action=Action.CLOSE, station="1", to_station="2"), IN_240),
        (Change(action=Action.ASSIGN, station="2", units=("e1",)), IN_240),
        (Change(action=Action.TAKE_OUT, units=("Engine 1",)), IN_240),
    ],
)
def test_each_kind_of_change_gains_or_loses_the_miles_that_it_should(change, miles):
    assert first_unit_shares(longview(), change) == [about(2 * IN_240), about(miles)]


def test_changes_are_made_in_order_and_what_was_given_is_left_alone():
    policy, units = department = longview(zones=three_boxes(running_order=running_order))
    document = policy.document

    sides = changed(department, OPEN_MIDWAY, Change(action=Action.CLOSE, station="1", to_station="3"))

    assert {unit.code: unit.quarters for unit in sides.after.units} == {
        "E1": MIDWAY,
        "L1": MIDWAY,
        "E2": STATIONS["2"],
        "E3": MIDWAY,
    }
    assert sides.before.units == units
    assert sides.before.policy.document is document
    assert list(STATIONS) == ["1", "2"]


@pytest.mark.parametrize(
    "orders",
    [
        {"running_order": running_order},
        {"ranking": lambda _: "station order", "station_order": lambda is_north: [2, 1] if is_north else [1, 2]},
    ],
)
def test_a_new_station_takes_its_turn_in_orders_that_do_not_know_it(orders):
    department = longview(zones=three_boxes(**orders))

    assert first_unit_shares(department, OPEN_MIDWAY)[1] == about(LENGTH)
    assert first_unit_shares(department, OPEN_MIDWAY, orders=Orders.SIGNED)[1] == about(2 * IN_240)


def test_fitting_keeps_the_signed_order_of_the_units_that_stay():
    zones = [band("South", 44, 45.02, running_order={"E": ["E2", "E1"], "L": ["L1"]}, station_order=[1, 2])]

    (south,) = changed(longview(zones=zones), OPEN_MIDWAY).refitted

    assert south.running_order == {"E": ("E3", "E2", "E1"), "L": ("L1",)}
    assert south.station_order == ("1", "3", "2")


def test_a_zone_with_no_boundary_is_fitted_by_its_first_due_station():
    zones = [{"name": "Box 2", "running_order": {"E": ["E2", "E1"]}}]

    after = changed(longview(zones=zones), OPEN_MIDWAY).after

    assert sent(after, "House Fire", zones=("Box 2",)) == ["E2", "E3", "L1"]


def test_sending_the_closest_does_not_credit_the_change_with_mending_a_poor_order():
    department = longview(zones=[band("All", 44, 46, running_order={"E": ["E1", "E2"]})])

    assert first_unit_shares(department, OPEN_MIDWAY, orders=Orders.CLOSEST) == [about(2 * IN_240), about(LENGTH)]


def test_a_closing_stations_crews_move_with_its_units():
    department = longview(staffing={"style": "crews"}, stations=[{"station": 1, "crews": 2}])

    after = changed(department, Change(action=Action.CLOSE, station="2", to_station="1")).after

    assert sent(after, "House Fire", point=MIDWAY) == ["E1", "E2", "L1"]


def test_a_new_station_turns_out_as_its_units_old_one_does_unless_it_is_told():
    department = longview(stations=[{"station": 2, "turnout_seconds": 300}])

    def turnout(**more):
        change = Change(action=Action.OPEN, station="3", point=MIDWAY, units=("E2",), **more)
        return changed(department, change).after.policy.standards.station("3").turnout_seconds

    assert (turnout(), turnout(turnout_seconds=0)) == (300, 0)


def test_a_companion_moves_and_is_taken_out_with_its_company():
    department = longview(fleet=BRUSH)

    moved = changed(department, Change(action=Action.ASSIGN, station="2", units=("E1",)))
    gone = changed(department, Change(action=Action.TAKE_OUT, units=("E1",)))

    assert moved.sentences == ["Station 2 gets E1 from Station 1 and B1 from Station 1."]
    assert [unit.code for unit in gone.after.units] == ["L1", "E2"]


def test_a_new_unit_never_takes_the_code_of_another():
    sides = changed(longview(), Change(action=Action.ASSIGN, station="2", units=("E", "E")))

    assert sides.moved == ["New E2", "New E2-2"]


def test_a_card_that_names_a_unit_that_is_taken_out_gets_a_substitute():
    department = longview(call_types=[{"name": "Alarm", "assignment": "E1"}])

    after = changed(department, Change(action=Action.TAKE_OUT, units=("E1",))).after

    assert sent(after, "Alarm", point=MIDWAY) == ["E2"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (Change(action=Action.OPEN, station="2", point=MIDWAY, units=("E",)), "a Station 2 already"),
        (Change(action=Action.OPEN, station="3", point=MIDWAY), "would have no units"),
        (Change(action=Action.OPEN, station="3", units=("E",)), "Say where"),
        (Change(action=Action.OPEN, station="3", point=MIDWAY, units=("X",)), "no unit or type “X”"),
        (Change(action=Action.MOVE, station="1", address="5 Lost Ln"), "(?i)Lost Ln"),
        (Change(action=Action.MOVE, station="1", point=Point(45, 95)), "miles from the nearest station"),
        (Change(action=Action.MOVE, station="1", point=Point(405, -95)), "not a latitude and a longitude"),
        (Change(action=Action.MOVE, station="1", point=Point(float("nan"), -95)), "not a latitude and a longitude"),
        (Change(action=Action.CLOSE, station="9"), "no Station 9"),
        (Change(action=Action.CLOSE, station="1", to_station="1"), "its own units"),
        (Change(action=Action.ASSIGN, station="1", units=("E1",)), "at Station 1 already"),
        (Change(action=Action.ASSIGN, station="2", units=("B1",)), "never goes without E1"),
        (Change(action=Action.TAKE_OUT, units=("E1", "L1", "E2")), "no units"),
    ],
)
def test_a_change_that_cannot_be_made_is_refused_with_the_cause(change, cause):
    with pytest.raises(PlanningError, match=cause):
        changed(longview(fleet=BRUSH), change)
