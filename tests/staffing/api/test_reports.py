"""Counts, declarations and orders, through the API."""

import pytest

from tests.support.api import error_of, route
from tests.support.staffing.reports import NOON, TWO_CREWS, june


@pytest.fixture(autouse=True)
def _noon(time_machine):
    time_machine.move_to(NOON.timestamp())


@pytest.fixture
def api(cad):
    def of(department):
        client = cad(department)
        return lambda method, path, **body: getattr(client, method)(route(department, path), body, format="json")

    return of


def test_thirty_seven_on_duty_gives_every_rogers_company_its_crew(rogers, api):
    send = api(rogers)
    board = send("put", "staffing/", on_duty=37).json()
    assert (board["crews"]["R2"], board["crews"]["BC1"], sum(filter(None, board["crews"].values()))) == (3, 2, 37)
    assert (board["below_minimum"], board["count_ends_at"]) == (False, "2031-06-11T07:00:00-05:00")
    for bad in (-1, 370, "37", 3.5):
        assert list(error_of(send("put", "staffing/", on_duty=bad), 400)["fields"]) == ["on_duty"]
    assert send("get", "staffing/").json()["on_duty"] == 37
    assert send("put", "staffing/", on_duty=34).json()["below_minimum"]


def test_a_winchester_station_shows_its_status_and_a_total_is_refused(example, api):
    send = api(example("winchester"))
    statuses = [send("put", "stations/1/staffing/", people=people).json()["status"] for people in (3, 2, 1, 0)]
    assert statuses == ["BOTH", "OR", "SINGLE", "UNSTAFFED"]
    assert error_of(send("put", "staffing/", on_duty=12), 400)["code"] == "wrong_crew_style"
    error_of(send("put", "stations/99/staffing/", people=3), 404)


def test_dispatch_follows_a_declaration_and_is_back_to_one_crew_at_five_with_no_sweep(example, api, time_machine):
    send = api(example("county"))
    times = [{"unit": code, "eta_seconds": 100 + place} for place, code in enumerate(["E372", "E373", "E381"])]

    def sent():
        return [
            each["unit"] for each in send("post", "resolve/", call_type="Street Alarm", units=times).json()["units"]
        ]

    made = send("post", "stations/37/declarations/", **TWO_CREWS)
    assert (made.status_code, made.json()["expires_at"]) == (201, "2031-06-11T05:00:00-04:00")
    assert sent() == ["E372", "E373"]
    time_machine.move_to(june(11, 5).timestamp())
    assert sent() == ["E372", "E381"]


def test_a_declaration_is_listed_changed_warned_of_and_ended(elm, api):
    send = api(elm)
    first = send("post", "stations/1/declarations/", **TWO_CREWS, ems_crews=1).json()
    second = send("patch", f"staffing/declarations/{first['id']}/", suppression_crews=3).json()
    assert (second["suppression_crews"], second["ems_crews"], second["state"]) == (3, 1, "now")
    for state, row in (("now", second), ("ended", first)):
        listed = send("get", "staffing/declarations/", state=state, station="1").json()["results"]
        assert [each["id"] for each in listed] == [row["id"]]
    assert "head count has 4" in send("put", "stations/1/staffing/", people=4).json()["warnings"][0]
    assert send("post", f"staffing/declarations/{second['id']}/end/").json()["state"] == "ended"
    assert error_of(send("post", f"staffing/declarations/{second['id']}/end/"), 409)["code"] == "already_ended"
    error_of(send("get", "staffing/declarations/", station="9"), 400)
    for key in ("x", "9" * 30):
        error_of(send("get", f"staffing/declarations/{key}/"), 404)


def test_orders_minimums_and_exceptions_are_made_changed_and_ended_but_only_by_their_own_department(
    elm, neighbour, api
):
    send = api(elm)
    for path, body, change, query in [
        ("orders", {"unit": "e3", "kind": "crew", "people": 4}, {"people": 5}, {"unit": "E3", "kind": "crew"}),
        ("minimums", {"people": 10, "reason": "Fair"}, {"people": 11}, {"search": "fair"}),
        ("exceptions", {"unit": "E3", "minimum": 2, "reason": "Sick"}, {"minimum": 1}, {"approved": "false"}),
    ]:
        made = send("post", f"staffing/{path}/", **body)
        assert made.status_code == 201
        changed = send("patch", f"staffing/{path}/{made.json()['id']}/", **change).json()
        assert changed.items() >= change.items()
        assert send("get", f"staffing/{path}/", state="now", **query).json()["count"] == 1
        error_of(api(neighbour)("post", f"staffing/{path}/{changed['id']}/end/"), 404)
        assert send("post", f"staffing/{path}/{changed['id']}/end/").json()["state"] == "ended"
    assert send("get", "staffing/exceptions/", approved="true").json()["count"] == 0
    assert error_of(send("post", "staffing/orders/", unit="E9", kind="close"), 400)["code"] == "unknown_unit"
