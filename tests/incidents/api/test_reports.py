from datetime import UTC, datetime

import pytest

from apparatus.models import StatusReport, Unit, UnitStatus
from departments.changes import DepartmentCache
from tests.support.api import error_of, route
from tests.support.fleet import add_fleet

FIX = {"latitude": 36.3, "longitude": -94.1}
ELSEWHERE = {"latitude": 36.4, "longitude": -94.2}


@pytest.fixture
def put(department, neighbour, cad, time_machine):
    time_machine.move_to(datetime(2026, 6, 1, 17, 0, 0, 500_000, tzinfo=UTC), tick=False)  # Noon in Chicago.
    add_fleet(neighbour)
    add_fleet(department)
    client = cad(department)
    return lambda path, **body: client.put(route(department, f"units/{path}/"), body, format="json")


def local(clock):
    return f"2026-06-01T{clock}"


def log():
    return [(row.status, bool(row.ignored_because)) for row in StatusReport.objects.order_by("id")]


@pytest.mark.parametrize("code", ["E-2", "e2", "E2"])
def test_a_status_is_held_and_logged_with_its_sender(put, department, code):
    answer = put(f"{code}/status", status="en_route", cad_id="26-1", **FIX).json()
    assert answer == {
        "unit": "E-2",
        "status": "en_route",
        "status_at": "2026-06-01T12:00:00-05:00",
        **FIX,
        "fixed_at": "2026-06-01T12:00:00-05:00",
        "status_outcome": "applied",
        "position_outcome": "applied",
        "sent": [],
        "short_incidents": [],
        "warnings": [],
        "warning_codes": [],
    }
    state, report = UnitStatus.objects.get(), StatusReport.objects.get()
    assert (state.unit.department, state.unit.code, state.status) == (department, "E-2", "en_route")
    assert report.cad_id == "26-1"
    assert report.reported_by.startswith("API key CAD")


@pytest.mark.parametrize("more", [{}, {"at": local("11:59")}])
def test_the_same_report_again_is_not_logged_twice(put, more):
    outcomes = [put("E1/status", status="on_scene", **more).json()["status_outcome"] for _ in range(2)]
    assert outcomes == ["applied", "repeated"]
    assert log() == [("on_scene", False)]


def test_a_late_status_is_recorded_once_and_changes_nothing(put):
    put("E1/status", status="on_scene", at=local("11:50"))
    for _ in range(2):
        answer = put("E1/status", status="available", at=local("11:40")).json()
        assert (answer["status"], answer["status_outcome"]) == ("on_scene", "ignored")
        assert "older than the status held" in answer["warnings"][0]
    assert log() == [("on_scene", False), ("available", True)]


def test_a_retry_does_not_undo_a_later_report_of_the_same_second(put):
    for status in ("en_route", "on_scene", "en_route"):
        put("E1/status", status=status, at=local("11:50"))
    assert UnitStatus.objects.get().status == "on_scene"


def test_a_repeat_makes_reports_from_before_it_late(put, time_machine):
    put("E1/status", status="available")
    time_machine.shift(600)
    put("E1/status", status="available")
    assert put("E1/status", status="en_route", at=local("12:05")).json()["status"] == "available"


def test_clearing_an_earlier_incident_does_not_free_a_unit_from_its_next(put):
    put("E1/status", status="en_route", cad_id="B")
    assert put("E1/status", status="available", cad_id="A").json()["status"] == "en_route"
    assert put("E1/status", status="available", cad_id="B").json()["status"] == "available"


def test_a_clock_that_is_slightly_fast_or_counts_whole_seconds_blocks_nothing(put):
    put("E1/status", status="en_route")
    assert put("E1/status", status="on_scene", at=local("12:00:00")).json()["status"] == "on_scene"
    assert put("E1/status", status="out_of_service", at=local("12:01")).json()["status"] == "out_of_service"
    assert put("E1/status", status="available").json()["status"] == "available"


@pytest.mark.parametrize(("path", "body"), [("E1/status", {"status": "on_scene"}), ("E1/position", FIX)])
def test_a_time_well_in_the_future_is_refused(put, path, body):
    assert "in the future" in error_of(put(path, at=local("13:00"), **body), 400)["fields"]["at"][0]
    assert not UnitStatus.objects.exists()


@pytest.mark.parametrize(
    ("body", "why"), [({"latitude": 0, "longitude": 0}, "0, 0"), ({**ELSEWHERE, "at": local("11:00")}, "older")]
)
def test_an_empty_or_older_fix_leaves_the_one_held(put, body, why):
    put("E1/position", **FIX)
    answer = put("E1/position", **body).json()
    assert answer["position_outcome"] == "ignored"
    assert why in answer["warnings"][0]
    assert UnitStatus.objects.values("latitude", "longitude").get() == FIX


def test_a_fix_writes_no_history_and_keeps_the_stamp_and_the_status(put, department):
    put("E1/status", status="out_of_service")
    before = DepartmentCache.of(department).stamp, Unit.history.count(), log()
    assert put("E1/position", **FIX).json()["status"] == "out_of_service"
    assert (DepartmentCache.of(department).stamp, Unit.history.count(), log()) == before


def test_an_unknown_unit_is_a_404_that_names_it(put):
    assert "“E9”" in error_of(put("E9/status", status="available"), 404)["message"]


def test_a_retired_units_report_is_taken_with_a_warning(put):
    Unit.objects.filter(code="E1").update(retired=True)
    assert put("E1/status", status="available").json()["warnings"] == ["E1 is retired, and is never sent."]


def test_many_reports_are_taken_in_order(put):
    units = [
        {"unit": "e1", "status": "en_route"},
        {"unit": "L1", "sped": 9, **FIX},
        {"unit": "E1", "status": "on_scene"},
    ]
    answer = put("status", units=units).json()
    assert [item["unit"] for item in answer["units"]] == ["E1", "L1", "E1"]
    assert answer["warnings"] == ["The field “units[1].sped” is unknown and was ignored."]
    assert set(UnitStatus.objects.values_list("unit__code", "status", "latitude")) == {
        ("E1", "on_scene", None),
        ("L1", "available", 36.3),
    }


@pytest.mark.parametrize(
    ("bad", "field"),
    [
        ({"unit": "E9", "status": "available"}, "units[1].unit"),
        ({"unit": "L1", "status": "asleep"}, "units[1].status"),
        ({"unit": "L1", "status": "available", "at": local("18:00")}, "units[1].at"),
        ({"unit": "L1", "latitude": 36}, "units[1].longitude"),
        ({"unit": "L1"}, "units[1]"),
        ("L1", "units[1]"),
        (None, "units[1]"),
    ],
)
def test_one_bad_report_is_named_and_none_is_saved(put, bad, field):
    error = error_of(put("status", units=[{"unit": "E1", "status": "on_scene"}, bad]), 400)
    assert list(error["fields"]) == [field]
    assert error["message"].startswith(f"{field}: ")
    assert UnitStatus.objects.count() == 0
    assert log() == []


def test_many_fixes_cost_the_same_queries_as_one(put, django_assert_num_queries):
    put("E1/position", **FIX)  # The first request also reads who shares units.
    for codes in (["E2"], ["E1", "E2", "L1", "N1"]):
        # The key, the lock, the units and their new states, inside a savepoint.
        with django_assert_num_queries(9):
            assert put("status", units=[{"unit": code, **FIX} for code in codes]).status_code == 200
