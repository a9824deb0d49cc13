from datetime import UTC, datetime, timedelta

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from incidents.resolving.calls import CallRequest, call_from
from tests.support.api import error_of, route
from tests.support.policies import add_revision, fire_gets


@pytest.fixture
def ask(alder, cad):
    client = cad(alder, read_only=True)
    return lambda **body: client.post(route(alder, "resolve/"), {"call_type": "fire", **body}, format="json")


def sent(response):
    return [pick["unit"] for pick in response.json()["units"]]


def card(response):
    return {each["resource"]: each["count"] for each in response.json()["requirements"]}


def test_an_answer_has_the_card_the_units_soonest_first_and_the_rules(ask, alder):
    times = [{"unit": "e1", "eta_seconds": 200}, {"unit": "E2", "eta_seconds": 89.6}, {"unit": "L1", "eta_seconds": 0}]
    response = ask(address="10 Mill Street", zones=["harbor"], units=times)
    answer = response.json()
    assert card(response) == {"E": 1, "L": 1}
    assert [(pick["unit"], pick["eta_seconds"]) for pick in answer["units"]] == [("L1", 0), ("E-2", 90)]
    assert answer["notify"] == [
        {"who": "Harbor master", "rule": 3, "about": "Any call in Harbor: notify Harbor master"}
    ]
    assert {step["rule"] for step in answer["trace"]} == {None, 1, 3}
    assert answer["revision"] == {"number": 1, "sha256": alder.revisions.get().sha256}
    assert answer["warnings"] == []


@pytest.mark.parametrize("nothing", [None, "", " "])
def test_null_and_blank_optional_fields_are_absent(ask, nothing):
    optional = CallRequest().fields.keys() - {"call_type"}
    assert sent(ask(**dict.fromkeys(optional, nothing))) == ["E1"]
    assert ask(**dict.fromkeys(optional, nothing)).json() == ask(zones=[""]).json() == ask().json()


def test_an_empty_list_of_units_leaves_none_available(ask):
    answer = ask(units=[]).json()
    assert answer["units"] == []
    assert [(gap["resource"], gap["count"]) for gap in answer["shortfalls"]] == [("E", 1)]


@pytest.mark.parametrize(("modes", "meant"), [([], ()), (None, None), (["storm", "storm"], ("storm",))])
def test_no_modes_differs_from_leaving_the_modes_out(department, modes, meant):
    values, _ = CallRequest.read({"call_type": "Fire", "modes": modes})
    assert call_from(values, department, timezone.now())[0].modes == meant


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ({"adress": "10 Mill St"}, "“adress” is unknown"),
        ({"units": [{"unit": "E1", "eta": 5}]}, "units[0].eta"),
        ({"units": [{"unit": "E1"}, {"unit": "E99"}]}, "E99"),
        ({"zones": ["Moon"]}, "Moon"),
        ({"modes": ["calm"]}, "calm"),
        ({"conditions": ["wet"]}, "wet"),
        ({"occupancy": "igloo"}, "igloo"),
        ({"latitude": 0, "longitude": 0}, "0,0"),
        ({"alarm": 99}, "99"),
        ({"at": "2026-11-01T01:30:00"}, "happens twice"),
    ],
)
def test_what_is_not_understood_is_answered_with_a_warning_that_names_it(ask, body, named):
    response = ask(**body)
    [warning] = response.json()["warnings"]
    assert named in warning
    assert sent(response) == ["E1"]


def test_a_unit_listed_twice_goes_once_with_its_longer_time(ask):
    answer = ask(modes=["storm"], units=[{"unit": "E1", "eta_seconds": 300}, {"unit": "e 1", "eta_seconds": 60}]).json()
    assert [(pick["unit"], pick["eta_seconds"]) for pick in answer["units"]] == [("E1", 300)]
    assert "“E1” is listed 2 times" in answer["warnings"][0]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"call_type": None}, "call_type"),
        ({"call_type": " "}, "call_type"),
        ({"call_type": 7}, "call_type"),
        ({"latitude": 36}, "longitude"),
        ({"latitude": "", "longitude": -94}, "latitude"),
        ({"latitude": 91, "longitude": 0}, "latitude"),
        ({"alarm": 0}, "alarm"),
        ({"alarm": True}, "alarm"),
        ({"alarm": 1e300}, "alarm"),
        ({"at": "0001-01-01T00:00:00+14:00"}, "at"),
        ({"at": "9999-12-31T23:59:59"}, "at"),
        ({"at": "2026-03-08T02:30:00"}, "at"),
        ({"zones": "Harbor"}, "zones"),
        ({"modes": [None]}, "modes[0]"),
        ({"address": "x" * 501}, "address"),
        ({"units": ["E1"]}, "units[0]"),
        ({"units": [{"unit": "E1", "eta_seconds": -1}]}, "units[0].eta_seconds"),
        ({"units": [{"unit": "E1", "eta_seconds": 10**12}]}, "units[0].eta_seconds"),
    ],
)
def test_a_malformed_field_is_a_400_that_names_it(ask, body, field):
    assert list(error_of(ask(**body), 400)["fields"]) == [field]


def test_an_unknown_call_type_is_refused_with_suggestions(ask):
    error = error_of(ask(call_type="Fier"), 400)
    assert (error["code"], error["suggestions"]) == ("unknown_call_type", ["Fire"])


def test_the_revision_is_chosen_by_the_time_of_the_call(ask, alder):
    add_revision(alder, fire_gets("2E"), datetime(2024, 6, 1, 5, tzinfo=UTC))
    assert card(ask(at="2024-05-31T23:59:59")) == card(ask(at="2024-06-01T00:00:00Z")) == {"E": 1}
    assert card(ask(at="2024-06-01T00:00:00")) == {"E": 2}
    assert error_of(ask(at="2019-01-01T00:00:00"), 409)["code"] == "no_revision_in_force"


def test_a_new_revision_is_seen_from_the_moment_it_starts_and_a_draft_never(ask, alder):
    assert card(ask()) == {"E": 1}
    start = timezone.now() + timedelta(hours=1)
    add_revision(alder, fire_gets("2E"), start)
    add_revision(alder, fire_gets("1L"))
    assert card(ask()) == {"E": 1}
    with time_machine.travel(start, tick=False):
        assert card(ask()) == {"E": 2}


def test_a_status_change_is_seen_at_once(ask, alder, cad):
    only = [{"unit": "E1", "eta_seconds": 60}, {"unit": "E-2", "eta_seconds": 90}]
    assert sent(ask(units=only)) == ["E1"]
    cad(alder).put(route(alder, "units/E1/status/"), {"status": "out_of_service"}, format="json")
    response = ask(units=only)
    assert sent(response) == ["E-2"]
    assert "out of service" in response.json()["skipped"][0]["reason"].lower()


@pytest.mark.parametrize(("fixture", "call_type"), [("alder", "Fire"), ("rogers", "Building Fire")])
def test_a_warm_resolve_makes_three_reads_and_none_of_policy(request, cad, fixture, call_type):
    department = request.getfixturevalue(fixture)
    client, body = cad(department), {"call_type": call_type, "address": "3300 S Market St", "alarm": 2}
    with CaptureQueriesContext(connection) as cold:
        client.post(route(department, "resolve/"), body, format="json")
    assert all(query["sql"].startswith("SELECT") for query in cold)
    with CaptureQueriesContext(connection) as warm:
        assert sent(client.post(route(department, "resolve/"), body, format="json"))
    assert 0 < len(warm) <= 3
    assert all(query["sql"].startswith("SELECT") and "runcards_" not in query["sql"] for query in warm)
