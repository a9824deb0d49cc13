"""Winchester's fill-ins, and move-ups in Rogers, which must keep Stations 1 and 5 covered."""

from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from departments.models import Station
from operations.sweep import sweep


@pytest.fixture
def depleted(dispatch, time_machine):
    time_machine.move_to(datetime(2026, 3, 2, 18, tzinfo=UTC), tick=False)
    cad = dispatch("winchester")
    cad.open("1", "Structure Fire")
    cad.step("1", "requests", request="ALL")
    return cad


def fill_ins_after(cad, time_machine, minutes):
    time_machine.shift(timedelta(minutes=minutes))
    assert sweep(timezone.now()) == []
    return cad.get("fill-ins/")["results"]


def test_the_sweep_asks_for_two_engines_als_and_bls_after_30_minutes_and_only_once(depleted, time_machine):
    assert fill_ins_after(depleted, time_machine, 29) == []
    depleted.report("E1", "on_scene")
    [fill_in] = fill_ins_after(depleted, time_machine, 1)
    assert (fill_in["asks_for"], fill_in["cad_id"]) == ("2 pumpers, 1 medic unit and 1 ambulance", "1")
    assert fill_ins_after(depleted, time_machine, 5) == [fill_in]
    depleted.close("1")
    assert fill_ins_after(depleted, time_machine, 1)[0]["ended_at"]


def test_a_unit_that_comes_free_restarts_the_clock(depleted, time_machine):
    time_machine.shift(timedelta(minutes=20))
    depleted.report("L2", "available")
    assert depleted.get("coverage/")["depleted_since"] is None
    depleted.step("1", "requests", request="1L")
    assert fill_ins_after(depleted, time_machine, 29) == []


def test_command_may_ask_sooner_and_is_told_the_status(depleted, time_machine):
    depleted.step("1", "fill-in", officer="Battalion 6", reason="Holding all units")
    assert depleted.step("1", "fill-in", 200, officer="Battalion 6", reason="Holding all units")["repeated"]
    [fill_in] = fill_ins_after(depleted, time_machine, 31)
    for _ in range(2):
        depleted.ok("patch", f"fill-ins/{fill_in['id']}/", {"status": "Two engines on their way"})
    told = [(each["who"], each["about"]) for each in depleted.get("notifications/?search=status")["results"]]
    assert told == [("Incident commander", "Status of the fill-in: Two engines on their way")]
    depleted.ok("patch", f"fill-ins/{fill_in['id']}/", {"ended": True})
    assert len(fill_ins_after(depleted, time_machine, 60)) == 1


def moves(cad):
    return {each["to_station"]: each["unit"] for each in cad.get("coverage/")["move_ups"]}


def test_a_unit_moves_only_to_a_station_that_must_be_covered_and_never_from_one(dispatch):
    cad = dispatch("rogers")
    assert moves(cad) == {}
    cad.open("1", "House Fire")
    cover = cad.get("coverage/")
    assert cover["empty"] == ["1", "2", "3", "4"]
    assert list(moves(cad)) == ["1"]
    assert moves(cad)["1"] in ("E6", "E7", "E8")


def test_a_unit_that_has_moved_up_covers_where_it_is(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    one = Station.objects.get(number="1")
    cad.ok("put", f"units/{moves(cad)['1']}/position/", {"latitude": one.latitude, "longitude": one.longitude})
    assert moves(cad) == {}


def test_nobody_moves_with_fewer_units_than_the_policy_allows(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire")
    cad.step("1", "requests", request="2E")
    assert moves(cad) == {}
    assert "fewer than 3" in cad.get("coverage/")["held_back"]


def test_a_spare_unit_moves_before_any_station_is_emptied(dispatch):
    cad = dispatch("winchester")
    cad.ok("put", "stations/5/staffing/", {"people": 7})
    cad.open("1", "Alarm Sounding", zones=["Station 1 First Due"])
    assert moves(cad) == {"1": "E51"}
