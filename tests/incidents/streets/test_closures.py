"""Closing Fordham's one bridge, over the API and in the admin."""

from datetime import timedelta

import pytest
import shapely
from django.utils import timezone

from incidents.models import StreetClosure
from tests.support.admin import errors_of, signed_in, submit, url, words
from tests.support.api import error_of
from tests.support.incidents.cad import Cad, sent
from tests.support.streets import BY_THE_BRIDGE, load_fordham

THERE = BY_THE_BRIDGE._asdict()
FLOOD = {"street": "Ferry Bridge Rd", "reason": "Flood"}
OVER_THE_BRIDGE = shapely.box(-95.008, 45.039, -95.007, 45.041)


@pytest.fixture
def centre(db, cad, wait):
    department = load_fordham()
    return Cad(department, cad(department))


def first_due(centre, **more):
    (unit,) = sent(centre.resolve("Car Fire", **THERE, **more))
    return unit


def test_an_answer_says_where_the_call_is_and_how_each_time_was_estimated(centre):
    answer = centre.resolve("House Fire", **THERE, units=[{"unit": "E1"}, {"unit": "E2", "eta_seconds": 9}])
    assert answer["location"] == {**THERE, "source": "cad"}
    assert {unit["unit"]: unit["travel"] for unit in answer["units"]} == {"E1": "road", "E2": None}
    assert centre.resolve("Car Fire", latitude=44.9, longitude=-95)["units"][0]["travel"] == "straight"
    unplaced = centre.resolve("Car Fire")
    assert (unplaced["location"], unplaced["units"][0]["travel"]) == (None, None)


def test_a_closure_changes_who_is_sent_until_it_is_ended(centre, wait):
    before = timezone.now()
    wait(minutes=1)
    closure = centre.ok("post", "closures/", FLOOD | {"officer": "Chief 1"}, 201)
    assert (closure["in_force"], closure["ends_at"], first_due(centre)) == (True, None, "E2")
    assert closure["closed_by"].startswith("Chief 1 through")
    assert centre.ok("post", "closures/", FLOOD)["id"] == closure["id"]
    during = timezone.now()
    wait(minutes=1)
    ended = centre.ok("post", f"closures/{closure['id']}/end/", {})
    assert (ended["in_force"], first_due(centre)) == (False, "E1")
    assert [first_due(centre, at=at.isoformat()) for at in (before, during)] == ["E1", "E2"]
    wait(minutes=1)
    assert centre.ok("post", f"closures/{closure['id']}/end/", {}) == ended
    assert centre.ok("post", "closures/", FLOOD, 201)["id"] != closure["id"]
    assert [centre.get(f"closures/?in_force={value}")["count"] for value in ("true", "false")] == [1, 1]


def test_a_closure_starts_and_ends_by_itself(centre, wait):
    start = timezone.now() + timedelta(hours=1)
    period = {"starts_at": start.isoformat(), "ends_at": (start + timedelta(hours=1)).isoformat()}
    centre.ok("post", "closures/", FLOOD | period, 201)
    units = []
    for _ in range(3):
        units.append(first_due(centre))
        wait(hours=1)
    assert units == ["E1", "E2", "E1"]


def test_a_scheduled_closure_that_is_called_off_never_starts(centre, wait):
    start = timezone.now() + timedelta(hours=1)
    closure = centre.ok("post", "closures/", FLOOD | {"starts_at": start.isoformat()}, 201)
    centre.ok("post", f"closures/{closure['id']}/end/", {})
    wait(hours=2)
    assert first_due(centre) == "E1"


@pytest.mark.parametrize(
    "what",
    [
        {"street": "ferry bridge road"},
        {"street": "Ferry Bridge Rd", "from_street": "Bay Ave", "to_street": "Cove Ave"},
        {"area": OVER_THE_BRIDGE.wkt},
        {"area": OVER_THE_BRIDGE.__geo_interface__},
    ],
)
def test_it_may_be_named_in_any_of_these_ways(centre, what):
    centre.ok("post", "closures/", what | {"reason": "Flood"}, 201)
    assert first_due(centre) == "E2"


def test_a_closure_that_would_close_nothing_is_refused_by_its_field(centre):
    for body, field in [
        ({"street": "Ferry Bridge Ave"}, "street"),
        ({}, "street"),
        ({"street": "Bay Ave", "from_street": "1st St"}, "to_street"),
        ({"street": "Bay Ave", "from_street": "1st St", "to_street": "Dock Ave"}, "to_street"),
        ({"area": shapely.box(1, 1, 2, 2).wkt}, "area"),
        ({"area": "POINT (1 1)"}, "area"),
        ({"area": {"type": "Polygon", "coordinates": [[[0, 0], [1, 1]]]}}, "area"),
        ({"area": {"type": "Polygon", "coordinates": "x"}}, "area"),
        ({"area": [1]}, "area"),
        ({"street": "Bay Ave", "ends_at": "2020-01-01T00:00"}, "ends_at"),
        ({"street": "Bay Ave", "reason": " "}, "reason"),
    ]:
        assert list(error_of(centre.send("post", "closures/", {"reason": "Flood"} | body), 400)["fields"]) == [field]
    assert not StreetClosure.objects.exists()


def test_a_department_with_no_map_cannot_close_a_street(dispatch):
    assert error_of(dispatch("winchester").send("post", "closures/", FLOOD), 400)["code"] == "no_street_map"


def test_each_step_of_an_incident_goes_by_the_closures_of_its_own_moment(centre):
    assert sent(centre.open("1", "Car Fire", **THERE)) == {"E1"}
    centre.ok("post", "closures/", FLOOD, 201)
    answer = centre.step("1", "requests", request="1L", officer="Chief 1")
    assert (sent(answer), answer["warning_codes"]) == ({"L1"}, ["no_way_through"])


def test_a_dispatcher_closes_a_street_in_the_admin_and_opens_it_again(centre, member):
    client = signed_in(member(centre.department, "supervisor"))
    add = url(StreetClosure, "add")
    assert "Ferry Bridge Rd" in errors_of(submit(client, add, street="Ferry Brige Rd", reason="Flood"))["street"][0]
    assert submit(client, add, **FLOOD).status_code == 302
    assert first_due(centre) == "E2"
    listing = url(StreetClosure, "changelist")
    assert "Ferry Bridge Rd Closed" in words(client.get(listing))
    ending = {"action": "end", "_selected_action": StreetClosure.objects.get().pk}
    signed_in(member(centre.department, "viewer")).post(listing, ending)
    assert first_due(centre) == "E2"
    client.post(listing, ending)
    assert first_due(centre) == "E1"
