"""What an approver is told of changes that leave the cards alone."""

from runcards.engine.fleet import Unit
from runcards.engine.impact import impact
from runcards.engine.resources import Catalog, Kind, Resource
from tests.support.engine.policies import CATALOG, policy

ENGINES = Catalog([*CATALOG, *(Resource(Kind.UNIT, f"E{n}", f"Engine {n}", types=("E",)) for n in (2, 3, 9))])
FLEET = [Unit(code="E9", type="E", agency="AID")]


def told(before, after):
    found = impact(before, after, FLEET)
    assert not found.lines
    return [(remark.text, remark.reduces) for remark in found.remarks]


def named(*names, **last):
    levels = [{"action": "add", "assignment": "1L", "name": name} for name in names]
    return policy(alarms=[*levels[:-1], levels[-1] | last])


def running(*engines, **zone):
    return policy(catalog=ENGINES, zones=[{"name": "West", "running_order": {"E": engines} if engines else {}} | zone])


def test_a_renamed_alarm_refuses_its_old_name_unless_that_stays_as_an_alias():
    understood = ("Fire: “Working” is now understood as alarm 2.", False)
    assert told(named("Box"), named("Working")) == [
        ("Fire: “Box” no longer names alarm 2, so a call that uses it will be refused.", True),
        understood,
    ]
    assert told(named("Box"), named("Working", aliases=["Box"])) == [understood]


def test_a_name_that_moves_to_another_level_is_a_reduction():
    assert ("Fire: “2nd Alarm” now means alarm 3, not alarm 2.", True) in told(named("", ""), named("Box", "2nd Alarm"))


def test_an_alias_that_becomes_the_name_shows_in_answers():
    assert told(named("Box", aliases=["Working"]), named("Working", aliases=["Box"])) == [
        ("Fire: alarm 2 is now called “Working” in answers.", False)
    ]


def test_a_running_order_names_only_the_unit_that_moved():
    assert told(running("E1", "E2", "E3"), running("E3", "E1", "E2")) == [
        (
            "Running order of engines in West: Engine 3 moves up, ahead of Engine 1 and Engine 2 (now 1st, was 3rd).",
            False,
        )
    ]
    [(text, _)] = told(running("E1", "E2", "E3"), running("E2", "E3", "E1"))
    assert text.endswith(": Engine 1 moves down, behind Engine 2 and Engine 3 (now 3rd, was 1st).")


def test_dropping_a_neighbour_from_a_running_order_is_a_reduction():
    neighbour = "Running order of engines in West: Engine 9 of Neighbouring department"
    assert told(running("E1", "E2"), running("E1", "E9", "E2")) == [(f"{neighbour} joins as 2nd.", False)]
    assert told(running("E1", "E9"), running("E1")) == [(f"{neighbour} is no longer listed (it was 2nd).", True)]
    assert not told(running("E1", "E2"), running("E1"))[0][1]


def test_a_zones_ranking_is_told_only_if_it_takes_effect():
    assert not told(running("E1"), running("E1", ranking="running order"))
    assert told(running("E1"), running("E1", ranking="proximity")) == [
        ("In West, units are now ranked by proximity, not by running order.", False)
    ]


def test_turnout_is_told_in_minutes_and_is_no_reduction():
    station = {"station": "2", "turnout_seconds": 240, "turnout_by_hours": {"Mon-Fri 06:00-18:00": 420}}
    [(text, reduces)] = told(policy(), policy(stations=[station]))
    assert text.startswith(
        "Station 2 now turns out in 7 min during Mon-Fri 06:00-18:00, and otherwise 4 min. It was the"
    )
    assert not reduces
    [(text, reduces)] = told(policy(agencies=[{"agency": "AID", "turnout_seconds": 300}]), policy())
    assert "(AID) now turns out in the department's 1 min. It was 5 min." in text
    assert not reduces


def test_other_holidays_name_the_rules_that_go_by_them():
    rules = [{"dates": "holidays", "add": "1L"}]
    [remark] = impact(*(policy(settings={"holidays": where}, rules=rules) for where in ("US", "US-IL"))).remarks
    assert remark.text.startswith("The holidays are now the public holidays of US-IL (United States). They were the")
    assert remark.details == ("Rule 1: Any call on holidays: add 1 ladder",)


def test_modes_that_come_to_exclude_each_other_are_named():
    apart, grouped = (
        policy(modes=[{"name": name, "group": group} for name in ("Low", "High")]) for group in ("", "Danger")
    )
    assert told(apart, grouped) == [
        ("The mode High cannot be on together with Low: starting one ends the other.", False)
    ]
    assert told(grouped, apart) == [("The mode High can now be on together with Low.", False)]


def test_a_mayday_that_stops_raising_the_alarm_is_a_reduction():
    mayday = {"code": "Mayday", "assignment": "1R", "special": True}
    assert told(policy(classes=[mayday | {"raises_alarm": True}]), policy(classes=[mayday])) == [
        ("Asking for Mayday no longer strikes the next alarm.", True)
    ]


def test_a_code_that_a_pattern_no_longer_catches_is_a_reduction():
    before, after = (
        policy(call_types=[{"name": "Sick", "assignment": "1MED", "patterns": each}]) for each in (["*-D-*"], [])
    )
    [(text, reduces)] = told(before, after)
    assert text.endswith("will be refused. It was Sick by the pattern *-D-*.")
    assert reduces


def test_a_new_zone_is_told_once_with_what_is_unusual_about_it():
    zones = [{"name": "West"}, {"name": "River", "layer": "Water"}]
    assert told(policy(zones=[]), policy(zones=zones)) == [
        ("New zone West.", False),
        ("New zone River: layer Water.", False),
    ]


def test_a_new_call_type_is_told_once_and_one_without_units_has_no_head_count():
    bell = {"name": "Bell", "assignment": "1E"}
    burn = {"name": "Burn", "assignment": "NONE (no response)", "priority": 3}
    assert told(policy(call_types=[bell]), policy(call_types=[bell, burn])) == [
        ("New call type Burn sends no units (no response); priority 3.", False)
    ]
