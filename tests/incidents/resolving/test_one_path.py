"""The database, the last reading and a bundle give one answer to one request, but for what each says of itself."""

import pytest
from django.utils import timezone
from rest_framework.exceptions import ValidationError

from common.database import outages
from common.errors import Refused
from departments.changes import DepartmentCache
from incidents.resolving.answers import answer_request
from incidents.resolving.offline import answer_from_bundle
from incidents.resolving.standby import resolve_with_fallback
from runcards.exports.bundle import current_revisions, read_bundle, write_bundle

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
