"""The checks that put cards and standards to the people on duty."""

from runcards.engine.checks import trials
from runcards.engine.fleet import Unit
from tests.support.engine.checks import check, only, tier

HOUSE = [Unit("E1", "E", station="1"), Unit("MED1", "MED", station="1"), Unit("L5", "L", station="2")]
CREWS = [{"resource": "E", "minimum": 1, "full": 3, "order": 2}, {"resource": "MED", "minimum": 2, "ems": True}]


def sharing(card, people, crews=CREWS, **sections):
    stations = [{"station": "1", "style": "people", "people": people}]
    return check(card, units=HOUSE, crews=crews, stations=stations, **sections)


def test_a_card_is_tried_at_every_tier():
    found = check("1E 1L", tiers=[tier(7, 3, 4), tier(4, 4, 0), tier(3, 3, 0)])
    assert "no crew for 1 ladder at 3 or 4 on duty." in only(found, "uncrewable_card", "call_types", "Fire")


def test_one_crew_cannot_take_two_units():
    found = check("1E 1Med", units=HOUSE, staffing={"style": "crews"})
    assert "at the usual staffing" in only(found, "uncrewable_card", "call_types", "Fire")
    assert check("1E 1Med", units=HOUSE, staffing={"style": "crews"}, stations=[{"station": "1", "crews": 2}]) == []


def test_two_people_cannot_take_the_pumper_and_the_medic():
    only(sharing("1E 1Med", 2), "uncrewable_card", "call_types", "Fire")
    assert sharing("1E 1Med", 3) == []


def test_a_greater_alarm_may_need_more_crews():
    found = sharing("1E", 2, alarms=[{"action": "add", "assignment": "1Med"}])
    assert "From alarm 2: Fire." in only(found, "alarm_needs_crews", "call_types", "Fire")


def test_a_unit_that_the_fleet_lacks_is_not_blamed_on_staffing():
    only(sharing("2E", 3), "unfillable_card", "call_types", "Fire")


def test_a_benchmark_counts_the_shared_people_who_would_go():
    def house(benchmark):
        return [{"name": "House", "assignment": "1E 1Med", "benchmark": benchmark}]

    assert sharing("1E", 4, call_types=house(4)) == []
    assert "4 people at the usual" in only(
        sharing("1E", 4, call_types=house(5)), "below_benchmark", "call_types", "House"
    )


def test_a_closed_unit_brings_nobody_to_a_benchmark():
    house = {"name": "House", "assignment": "1E 1L", "benchmark": 6}
    found = check(call_types=[house], crews=[{"resource": "L", "minimum": 3}], tiers=[tier(6, 3, 3), tier(3, 3, 0)])
    assert [each.code for each in found] == ["uncrewable_card", "below_benchmark"]
    assert "3 people at 3 on duty." in found[1].message


def test_a_standard_for_a_station_that_does_not_exist_is_reported():
    only(check(stations=[{"station": "9"}]), "unknown_station", "stations", "9")


def test_a_station_that_shares_its_people_needs_some():
    assert "will not be sent" in only(sharing("1L", 0), "station_without_people", "stations", "1")


def test_a_second_run_unit_belongs_with_its_first():
    only(sharing("1E", 3, [{"resource": "E1", "minimum": 2, "second_to": "L5"}]), "second_run_elsewhere", "crews", "E1")


def test_a_usual_day_must_meet_the_daily_minimums():
    assert "3 on duty is below" in only(
        sharing("1E", 3, staffing={"minimum_on_duty": 4}), "usually_below_minimum", "staffing", ""
    )
    both = [each | {"in_service": 1} for each in CREWS]
    assert "0 staffed" in only(sharing("1E", 2, both), "usually_below_minimum", "staffing", "")


def test_a_draft_whose_staffing_settings_are_faulty_is_still_checked():
    found = check("9E", staffing={"firefighter": "Smoke diver"})
    assert [each.code for each in found] == ["unknown_name", "unfillable_card"]


def test_call_types_that_share_a_card_share_its_trials(monkeypatch):
    tried, select = [], trials.select_from
    monkeypatch.setattr(trials, "select_from", lambda *args, **options: tried.append(args) or select(*args, **options))
    sharing("1E", 3, call_types=[{"name": f"Call {number}", "assignment": "1E"} for number in range(30)])
    assert len(tried) == 2
