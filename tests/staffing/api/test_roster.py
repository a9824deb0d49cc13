from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from staffing.models import Person, RidingAssignment
from tests.support.admin import writes
from tests.support.api import error_of, route
from tests.support.staffing.roster import DRIVER, MEDIC, NOW, people
from tests.support.times import DAY, HOUR

PERIOD = {"starts_at": NOW.isoformat(), "ends_at": (NOW + DAY).isoformat()}


@pytest.fixture
def api(winchester, cad):
    client = cad(winchester)
    return lambda method, path, body=None: getattr(client, method)(route(winchester, path), body, format="json")


def entry(number, holds=DRIVER):
    return {"number": str(number), "name": f"Member {number}", "qualifications": [{"name": name} for name in holds]}


def roster(numbers, unit="E1"):
    assignments = [{"member": str(number), "unit": unit, "seat": "driver"} for number in numbers]
    return {**PERIOD, "members": [entry(number) for number in numbers], "assignments": assignments}


@pytest.mark.parametrize("is_under_way", [False, True])
def test_pushing_the_same_roster_again_writes_nothing(winchester, api, is_under_way):
    body = roster([1, 2]) | ({"starts_at": (timezone.now() - HOUR).isoformat()} if is_under_way else {})
    first = api("put", "roster/", body).json()
    assert first["members_added"] == 2
    assert first["assignments_added"] == 2
    assert people(winchester)["1"] == 2
    with writes() as written:
        again = api("put", "roster/", body).json()
    assert [sql for sql in written if "staffing_" in sql] == []
    assert again == first | {"members_added": 0, "assignments_added": 0, "assignments_kept": 2}


def test_a_push_replaces_only_its_own_period(winchester, api):
    api("put", "roster/", roster([1, 2]))
    middle = {"starts_at": (NOW + HOUR).isoformat(), "ends_at": (NOW + 2 * HOUR).isoformat()}
    body = roster([1]) | middle | {"members": [entry(2, MEDIC)]}
    pushed = api("put", "roster/", body).json()
    assert (pushed["assignments_kept"], pushed["assignments_ended"], pushed["members_changed"]) == (1, 1, 1)
    assert [people(winchester, NOW + hours * HOUR)["1"] for hours in range(3)] == [2, 1, 2]
    assert [each["name"] for each in api("get", "personnel/2/").json()["qualifications"]] == list(MEDIC)
    assert set(RidingAssignment.history.values_list("history_change_reason", flat=True)) == {"Roster pushed"}


def test_every_fault_of_a_roster_is_named_by_its_path_and_nothing_is_saved(api):
    body = roster([1])
    body["members"] += [entry(1), entry("a b"), entry(2, ["EMT", "emt"])]
    body["assignments"] += [
        {"member": "1", "unit": "E4"},
        {"member": "7", "unit": "E9"},
        {"member": "2", "unit": "M1", "seat": "medic"},
        {"member": "2", "unit": "E4", "station": "1"},
        {"member": "2", "station": "1", "ends_at": (NOW + 2 * DAY).isoformat()},
    ]
    assert list(error_of(api("put", "roster/", body), 400)["fields"]) == [
        "members[1].number",
        "members[2].number",
        "members[3].qualifications[1].name",
        "assignments[1].member",
        "assignments[2].member",
        "assignments[2].unit",
        "assignments[3].seat",
        "assignments[4].unit",
        "assignments[5].ends_at",
    ]
    assert not Person.objects.exists()


def test_a_larger_roster_takes_no_more_queries(api):
    def queries(numbers):
        with CaptureQueriesContext(connection) as made:
            assert api("put", "roster/", roster(numbers)).status_code == 200
        return len(made)

    queries(range(5))
    assert queries(range(100, 120)) <= queries(range(200, 205))


def test_members_shifts_and_assignments_are_written_and_listed(api):
    held = [{"name": "EMT", "valid_through": "2041-01-31"}, {"name": "Diver"}]
    saved = api("put", "personnel/7/", {"name": "Driver", "service": "volunteer", "qualifications": held}).json()
    assert "“Diver”" in saved["warnings"][0]
    assert api("put", "personnel/7/", {"name": "Driver", "rank": "Captain"}).json()["service"] == "volunteer"
    assert api("get", "personnel/?service=career").json()["count"] == 0
    assert api("get", "qualifications/?expires_by=2041-02-01").json()["results"] == [{"member": "7", **held[0]}]
    assert "rotation" in error_of(api("put", "shifts/A/", {"rotation": "24", "first_day": "2040-06-11"}), 400)["fields"]
    api("put", "shifts/A/", {"rotation": "X--", "first_day": "2040-06-11"})
    standing = {"member": "7", "unit": "b6", "seat": "officer", "shift": "a"}
    made = api("post", "riding-assignments/", standing).json()
    assert (made["unit"], made["station"], made["shift"]) == ("B6", None, "A")
    assert list(error_of(api("post", "riding-assignments/", standing), 400)["fields"]) == ["member"]
    assert api("get", "riding-assignments/?state=now&member=7").json()["count"] == 1
    api("post", f"riding-assignments/{made['id']}/end/")
    assert api("get", "riding-assignments/?state=now").json()["count"] == 0
    error_of(api("get", "riding-assignments/x/"), 404)


def test_leave_is_requested_covered_and_called_off(api):
    api("put", "roster/", roster([1]) | {"members": [entry(1), entry(2)]})
    made = api("post", "leave/", {"member": "1", **PERIOD}).json()
    assert made["approved_at"] is None
    assert "Below minimum" in made["warnings"][0]
    path = f"leave/{made['id']}/"
    assert "no member “9”" in error_of(api("put", f"{path}cover/", {"cover": ["9"]}), 400)["fields"]["cover"][0]
    assert api("put", f"{path}cover/", {"cover": ["2"]}).json()["cover"] == ["2"]
    assert [api("get", f"leave/?approved={flag}").json()["count"] for flag in ("true", "false")] == [0, 1]
    assert api("delete", f"{path}cover/").json()["cover"] == []
    assert "turned down" in api("post", f"{path}end/").json()["ended_because"]


def test_a_detail_is_made_and_recalled(winchester, api):
    ends_at = (timezone.now() + timedelta(hours=2)).isoformat()
    made = api("post", "details/", {"station": "1", "to_station": "2", "ends_at": ends_at}).json()
    assert made["warnings"][0] == "It leaves Station 1 at OR."
    assert people(winchester, timezone.now())["2"] == 3
    api("post", f"details/{made['id']}/recall/")
    assert people(winchester, timezone.now())["2"] == 2
    error_of(api("post", f"details/{made['id']}/recall/"), 409)
