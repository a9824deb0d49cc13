"""The database, the last reading and a bundle give one answer to one request, but for what each says of itself."""

import pytest
from django.utils import timezone
from rest_framework.exceptions import ValidationError

from common.database import outages
from common.errors import Refused
from departments.changes import DepartmentCache
from incidents.resolving.answers import answer_request
from incidents.resolving.offline import answer_from_bundle, answer_from_file
from incidents.resolving.standby import resolve_with_fallback
from runcards.department_file import read_department_file
from runcards.exports.bundle import current_revisions, read_bundle, write_bundle
from tests.support.examples.hazel import AT_STATION_1, HAZEL, load_hazel
from tests.support.incidents.cad import Cad, sent

MUDDLED = {
    "call_type": "Fire",
    "adress": "10 Mill St",
    "zones": ["Nowhere"],
    "units": [{"unit": "E2", "eta_seconds": 60}, {"unit": "e2", "eta_seconds": 90}],
}


@pytest.fixture
def sources(alder):
    """By name, a function that answers a body from each source."""
    now = timezone.now()
    bundle = read_bundle(write_bundle(alder, current_revisions(alder, now)))
    resolve_with_fallback(alder, DepartmentCache.of(alder), {"call_type": "Fire"}, now=now)
    yield {
        "database": lambda body: answer_request(alder, body, now=now),
        "api": lambda body: resolve_with_fallback(alder, DepartmentCache.of(alder), body, now=now),
        "last reading": lambda body: resolve_with_fallback(alder, None, body, now=now),
        "bundle": lambda body: answer_from_bundle(bundle, body, now=now),
    }
    outages.note_return()


@pytest.mark.parametrize(
    "body",
    [
        {"call_type": "Fire"},
        {"call_type": "fire", "address": "10 Mill Street", "zones": ["Harbor"], "modes": ["storm"]},
        {"call_type": "Fire", "units": []},
        MUDDLED,
    ],
)
def test_every_source_gives_the_same_answer(sources, body):
    expected = sources["database"](body)
    assert sources["api"](body) == expected

    offline = sources["bundle"](body)
    assert offline.pop("offline").startswith("Answered from a bundle")
    assert offline == expected

    degraded = sources["last reading"](body)
    assert degraded.pop("degraded")["age_seconds"] == 0
    position = degraded["warning_codes"].index("database_away")
    del degraded["warnings"][position], degraded["warning_codes"][position]
    assert degraded == expected


def test_warnings_about_the_request_come_first_then_the_sources_then_the_engines(sources):
    codes = sources["last reading"](MUDDLED)["warning_codes"]
    assert codes == ["unknown_field", "unit_listed_twice", "database_away", "unknown_name"]


@pytest.mark.parametrize(
    "body", [[], {"call_type": "Fire", "alarm": 0}, {"call_type": "Fier"}, {"call_type": "Fire", "latitude": 36}]
)
def test_every_source_refuses_in_the_same_words(sources, body):
    refusals = set()
    for answer in sources.values():
        with pytest.raises((Refused, ValidationError)) as caught:
            answer(body)
        refusals.add((caught.type, str(caught.value)))
    assert len(refusals) == 1


def test_a_warm_answer_for_cad_makes_only_the_query_for_the_stamps(sources, django_assert_num_queries):
    with django_assert_num_queries(1):
        sources["api"]({"call_type": "Fire"})


@pytest.mark.parametrize(
    ("facts", "units", "move_ups"),
    [
        ({"call_type": "Barn Fire", "alarm": "Worker"}, {"E1", "L2"}, [{"unit": "E7", "station": "1"}]),
        ({"call_type": "Relay", "zones": ["Mill"]}, {"E2", "E7"}, []),
        ({"call_type": "Bin Fire", "at": "2026-04-18T12:00", **AT_STATION_1}, {"E2"}, []),
        ({"call_type": "School Alarm", "at": "2026-11-26T10:00"}, {"E1"}, []),
        ({"call_type": "School Alarm", "at": "2026-11-25T10:00"}, {"E1", "L2"}, []),
        ({"call_type": "Crash", "at": "2026-06-17T19:00"}, {"E1"}, []),
        ({"call_type": "Crash", "at": "2026-12-16T19:00"}, {"E1", "L2"}, []),
        ({"call_type": "10D02", "units": [{"unit": "A2"}, {"unit": "E2"}]}, {"A2", "E2"}, []),
    ],
)
def test_a_bundle_and_a_department_file_answer_box_cards_as_the_api_does(db, cad, facts, units, move_ups):
    hazel = load_hazel()
    now = timezone.now()
    expected = Cad(hazel, cad(hazel)).resolve(**facts)
    assert sent(expected) == units
    assert [{"unit": each["unit"], "station": each["station"]} for each in expected["move_ups"]] == move_ups

    offline = answer_from_bundle(read_bundle(write_bundle(hazel, current_revisions(hazel, now))), facts, now=now)
    del offline["offline"]
    assert offline == expected
    from_file = answer_from_file(read_department_file(HAZEL), facts, now=now)
    assert (from_file["units"], from_file["move_ups"]) == (expected["units"], expected["move_ups"])
