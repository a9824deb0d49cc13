"""Who is sent in Fordham, where the nearer station is across the river."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from random import Random

import pytest
import shapely

from benchmarks.city import CARDS, city_department, generated_streets, street_points
from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.crews import Crewing
from runcards.engine.document import CallType
from runcards.engine.fleet import Point, Source, Status, UnitState
from runcards.engine.policy import compile_policy
from runcards.engine.selection import measuring
from runcards.engine.selection.coverage import cover_of
from runcards.engine.streets.centerlines import Centerlines, Segment
from runcards.engine.streets.closures import Closure
from runcards.engine.streets.roads import approach
from runcards.engine.streets.sources import holding
from runcards.engine.streets.stored import MapError
from runcards.engine.warnings import code_of
from tests.support.streets import ACROSS_THE_RIVER, BY_THE_BRIDGE, FORDHAM, fordham_policy, river_segments

NOW = datetime(2026, 3, 2, 18, tzinfo=UTC)
FLOOD = Closure(street="Ferry Bridge Rd", reason="Flood")


def answer(call_type="Car Fire", *, text=FORDHAM, streets=None, states=None, closures=(), **call):
    policy, units = fordham_policy(text, streets)
    return answer_call(policy, Call(call_type=call_type, at=NOW, **call), units, states, closures=closures)


def sent(answer):
    return [pick.unit for pick in answer.selection.picks]


def codes(answer):
    return [code_of(warning) for warning in answer.warnings]


def test_the_engine_on_the_calls_side_of_the_river_goes():
    (pick,) = answer(point=ACROSS_THE_RIVER).selection.picks
    # 1.221 miles along 1st St and 0.345 up Cove Ave, after 60 s of turnout.
    assert (pick.unit, pick.eta_seconds) == ("E2", round(60 + 39 + 102 * 1.567))
    assert "4 min 19 s away by road" in pick.reason


def test_the_policys_own_formula_is_used():
    text = FORDHAM.replace("state: MN", "state: MN, travel_start_seconds: 10, seconds_per_mile: 200")
    assert answer(text=text, point=ACROSS_THE_RIVER).selection.picks[0].eta_seconds == round(60 + 10 + 200 * 1.567)


def test_cads_time_wins_over_the_roads_and_over_a_closure():
    result = answer(point=ACROSS_THE_RIVER, units={"E1": 50, "E2": None}, closures=[FLOOD])
    assert (sent(result), result.selection.picks[0].trip, result.warnings) == (["E1"], None, ())


def test_a_fresh_fix_is_driven_from_and_a_stale_one_is_not():
    for age, unit in ((30, "E1"), (600, "E2")):
        states = {"E1": UnitState(fix=Point(45.012, -95.005), fixed_at=NOW - timedelta(seconds=age))}
        assert sent(answer(point=ACROSS_THE_RIVER, states=states)) == [unit]


def test_a_unit_behind_a_closure_is_ranked_last_with_a_warning():
    assert sent(answer(point=BY_THE_BRIDGE)) == ["E1"]
    result = answer(point=BY_THE_BRIDGE, closures=[FLOOD])
    assert sent(result) == ["E2"]
    assert result.warnings == (
        "E1 was ranked last: the map shows no way through to the call. Closed: Ferry Bridge Rd (Flood).",
    )


def test_a_unit_with_no_way_through_is_still_sent_if_it_is_needed_but_promises_no_time():
    result = answer("House Fire", point=BY_THE_BRIDGE, closures=[FLOOD])
    assert [(pick.unit, pick.eta_seconds is None) for pick in result.selection.picks] == [
        ("E2", False),
        ("E1", True),
        ("L1", True),
    ]
    assert (codes(result), result.selection.shortfalls) == (["no_way_through"], ())


def test_a_unit_with_no_way_through_comes_after_one_with_no_position():
    text = FORDHAM.replace("{number: 2, latitude: 45.0, longitude: -94.98}", "{number: 2}")
    assert sent(answer(text=text, point=BY_THE_BRIDGE, closures=[FLOOD])) == ["E2"]


def test_when_nobody_has_a_way_through_the_usual_roads_order_them_and_not_the_crow():
    flood = Closure(area=shapely.box(-95.006, 44.99, -95.0, 45.025).wkt, reason="Flood")
    result = answer(point=ACROSS_THE_RIVER, closures=[flood])
    assert (sent(result), codes(result)[:2]) == (["E2"], ["street_closed", "no_way_through"])


def test_a_unit_with_no_way_through_does_not_fill_a_place_with_a_time_limit():
    text = f"{FORDHAM}    - {{name: Alarm, assignment: 1E + 1L within 20 min}}\n"
    assert sent(answer("Alarm", text=text, point=BY_THE_BRIDGE)) == ["E1", "L1"]
    assert sent(answer("Alarm", text=text, point=BY_THE_BRIDGE, closures=[FLOOD])) == ["E2"]


def test_a_signed_order_stands_through_a_closure_and_the_dispatcher_is_warned():
    text = FORDHAM.replace("state: MN", "state: MN, ranking: station order, station_order: [1, 2]")
    result = answer(text=text, point=BY_THE_BRIDGE, closures=[FLOOD])
    assert (sent(result), codes(result)) == (["E1"], ["no_way_through"])


def test_an_islands_engine_is_not_warned_of_on_every_call():
    island = Segment(line=[(-94.9, 45.0), (-94.9, 45.01)])
    text = FORDHAM.replace("longitude: -94.98", "longitude: -94.9")
    result = answer(text=text, streets=Centerlines.of([*river_segments(), island]), point=Point(45.005, -95.01))
    assert (sent(result), result.warnings) == (["E1"], ())


def test_a_call_far_from_any_street_goes_by_the_straight_line_and_says_so():
    result = answer(point=Point(44.98, -95.005))
    assert (sent(result), codes(result)) == (["E1"], ["far_from_streets"])
    assert "in a straight line" in result.selection.picks[0].reason


def test_a_closure_that_the_map_in_force_lacks_is_warned_of():
    result = answer(point=BY_THE_BRIDGE, closures=[Closure(street="Old Ford Rd", reason="Flood")])
    assert (sent(result), codes(result)) == (["E1"], ["closure_ignored"])


SITES = f"""{FORDHAM}  zones:
    - {{name: East, boundary: "POLYGON ((-95.0075 44.9, -94.9 44.9, -94.9 45.1, -95.0075 45.1, -95.0075 44.9))"}}
  sites:
    - {{name: Mill, address: 120 Cove Ave, latitude: 45.039, longitude: -95.01}}
    - {{name: School, address: 150 Dock Ave}}
"""


@pytest.mark.parametrize(
    ("call", "source", "zones"),
    [
        ({"address": "120 Cove Ave", "point": Point(45.039, -95.005)}, Source.CAD, ("East",)),
        ({"address": "120 Cove Ave"}, Source.SITE, ()),
        ({"address": "150 Dock Ave"}, Source.STREET_RANGE, ("East",)),
        ({"address": "150 Cove Ave", "point": Point(0, 0)}, Source.STREET_RANGE, ("East",)),
        ({"address": "Bay Ave & 2nd St"}, Source.INTERSECTION, ()),
    ],
)
def test_the_most_trusted_position_is_used_and_gives_the_zones(call, source, zones):
    facts = answer(text=SITES, **call).facts
    assert (facts.position.source, facts.zones) == (source, zones)


def test_cads_position_wins_but_is_doubted_if_it_is_far_from_the_address():
    result = answer(address="150 Cove Ave", point=BY_THE_BRIDGE)
    assert (sent(result), codes(result)) == (["E1"], ["address_position_differ"])
    assert "2.3 miles from “150 Cove Ave”" in result.warnings[0]
    assert codes(answer(address="150 Cove Ave", point=ACROSS_THE_RIVER)) == []


@pytest.mark.parametrize(
    ("address", "unit"),
    [("150 Cove Ave", "E2"), ("Grain Elevator", "E2"), ("I-94 MM 12", "E1"), ("", "E1")],
)
def test_the_address_tells_a_building_from_a_crash_on_the_freeway_beside_it(address, unit):
    freeway = Segment(
        line=[(-95.01, 45.0), (-95.0053, 45.0), (-95.0053, 45.01), (-95.01, 45.01)], is_limited_access=True
    )
    sites = [
        f"{{name: {name}, address: {name}, latitude: 45.005, longitude: -95.0052}}"
        for name in ("Grain Elevator", "I-94 MM 12")
    ]
    text, streets = f"{FORDHAM}  sites: [{', '.join(sites)}]\n", Centerlines.of([*river_segments(), freeway])
    assert sent(answer(text=text, streets=streets, address=address, point=Point(45.005, -95.0052))) == [unit]


def test_an_address_that_the_map_lacks_is_warned_of_only_if_cad_gives_no_position():
    assert codes(answer(address="1 Nowhere Rd")) == ["address_not_found"]
    assert codes(answer(address="1 Nowhere Rd", point=ACROSS_THE_RIVER)) == []


def test_a_policy_never_answers_without_the_map_that_it_names():
    policy, units = fordham_policy()
    without = compile_policy(policy.document, policy.catalog, "UTC")
    with pytest.raises(MapError):
        answer_call(without, Call(call_type="Car Fire", at=NOW, point=ACROSS_THE_RIVER), units)


def test_a_move_up_is_timed_by_road():
    text = FORDHAM.replace("type: L, station: 1", "type: E, station: 1").replace(" + 1L", "")
    policy, units = fordham_policy(f"{text}  coverage: {{covered_by: E}}\n")
    stations = {unit.station: unit.quarters for unit in units}
    (move,) = cover_of(Crewing(policy, units), {"E2": UnitState(Status.ON_SCENE)}, stations, NOW).move_ups
    # Up Bay Ave, over the bridge, and down to the foot of Dock Ave.
    assert move.eta_seconds == pytest.approx(60 + 39 + 102 * (2 * 2.764 + 1.465), abs=2)


@pytest.mark.parametrize("seed", range(3))
def test_searching_only_as_far_as_needed_gives_the_answer_that_searching_everything_does(seed, monkeypatch):
    random = Random(seed)
    streets = generated_streets(1500)
    file = city_department("city", streets, 10, streets.pack()[0])
    limited = CallType(name="Limited", assignment="1E + 1L within 4 min")
    document = replace(file.policy, call_types=(*file.policy.call_types, limited))
    policy = compile_policy(document, file.catalog(), "UTC", holding(streets))
    units = file.engine_units()
    policy.travel().prepare(unit.quarters for unit in units[:6])
    monkeypatch.setattr(approach, "TABLE_JUNCTIONS_PER_CALL", 0)
    searches = []
    search = approach.Approach.search_past
    monkeypatch.setattr(approach.Approach, "search_past", lambda *args: searches.append(search(*args)))
    for scene in street_points(streets, 40, random):
        moving = zip(random.sample(units, 10), street_points(streets, 10, random), strict=True)
        states = {unit.code: UnitState(fix=fix, fixed_at=NOW) for unit, fix in moving}
        states |= {unit.code: UnitState(Status.ON_SCENE) for unit in random.sample(units, 4)}
        east, north = -95 + random.uniform(0, 0.04), 40 + random.uniform(0, 0.03)
        closures = random.choice([(), (), [Closure(area=shapely.box(east, north, east + 0.01, north + 0.01).wkt)]])
        call = Call(call_type=random.choice([*CARDS, "Limited"]), at=NOW, point=scene)
        answers = []
        for junctions in (0, 10**9):
            monkeypatch.setattr(measuring, "MIN_JUNCTIONS", junctions)
            result = answer_call(policy, call, units, states, closures=closures)
            answers.append((result.selection, result.warnings))
        assert answers[0] == answers[1]
    assert len(searches) > 20
