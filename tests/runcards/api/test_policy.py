import hashlib
from datetime import UTC, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from runcards.engine.document import Alias, AssignmentClass, CallType, Document, ResponseType, Site, Term, Zone
from tests.support.api import error_of, route
from tests.support.examples.hazel import load_hazel
from tests.support.fleet import add_fleet
from tests.support.policies import add_revision, fire_gets
from tests.support.times import LONG_AGO

IN_FORCE = Document(
    site_tags=(Term(name="tower", aliases=("high-rise",)),),
    zones=(Zone(name="North"), Zone(name="Harbor", layer="Water")),
    classes=(AssignmentClass(code="A", assignment="2E 1L"), AssignmentClass(code="RIT", assignment="1L", special=True)),
    call_types=(
        CallType(name="Fire", assignment="A", aliases=(Alias(label="Blaze"), Alias(label="Big blaze"))),
        CallType(name="Lockout", assignment="1E", response_type=ResponseType.NON_EMERGENCY),
    ),
    sites=(
        Site(name="Mill", address="10 Mill St", tags=("High Rise",)),
        Site(name="Pier", address="1 Dock Rd", zones=("Harbor",)),
    ),
)


@pytest.fixture
def get(department, neighbour, cad):
    """Revision 1 is superseded, 2 is in force, 3 is scheduled and 4 is a draft."""
    for each in (department, neighbour):
        add_fleet(each)
        add_revision(each, fire_gets("1E"), LONG_AGO)
    add_revision(department, IN_FORCE, datetime(2022, 1, 1, tzinfo=UTC))
    add_revision(department, fire_gets("3E"), datetime(2150, 1, 1, tzinfo=UTC))
    add_revision(department, fire_gets("4E"))
    client = cad(department, read_only=True)
    return lambda path: client.get(route(department, path))


def test_lists_are_filtered(get):
    for path, expected in {
        "call-types/": ["Fire", "Lockout"],
        "call-types/?search=blaze": ["Fire"],
        "call-types/?name=BIG-BLAZE": ["Fire"],
        "call-types/?response_type=non-emergency": ["Lockout"],
        "call-types/?page_size=1&page=2": ["Lockout"],
        "classes/?special=true": ["RIT"],
        "sites/?tag=tower": ["Mill"],
        "sites/?zone=harbor": ["Pier"],
        "sites/?search=dock": ["Pier"],
        "zones/?layer=first due": ["North"],
    }.items():
        assert [row.get("name") or row["code"] for row in get(path).json()["results"]] == expected, path


def test_entries_are_shown_as_they_were_signed(get):
    assert get("call-types/").json()["results"][0]["in_words"] == "Class A (2 engines and 1 ladder)"
    assert get("sites/").json()["results"][0]["tags"] == ["tower"]


def test_any_approved_revision_can_be_listed_by_number_or_time(get):
    for query, number, words in (("revision=3", 3, "3 engines"), ("at=2021-12-31T17:59", 1, "1 engine")):
        page = get(f"call-types/?{query}").json()
        assert (page["revision"]["number"], [row["in_words"] for row in page["results"]]) == (number, [words])


def test_no_key_can_write_policy(department, cad):
    add_fleet(department)
    add_revision(department, IN_FORCE, datetime(2022, 1, 1, tzinfo=UTC))
    client = cad(department)
    for path in ("revisions/", "call-types/", "sites/", "audit/"):
        for method in ("POST", "PUT", "PATCH", "DELETE"):
            assert client.generic(method, route(department, path)).status_code == 405, (method, path)


def test_a_draft_is_never_served(get):
    for path in (
        "call-types/?revision=4",
        "sites/?revision=5",
        "revisions/4/",
        "revisions/x/",
        f"revisions/{'9' * 30}/",
    ):
        error_of(get(path), 404)


def test_a_bad_filter_is_refused_by_name(get):
    for query in ("tag=school", "zone=Moon", "occupancy=igloo", "revision=-1", "at=noon", "colour=red"):
        assert list(error_of(get(f"sites/?{query}"), 400)["fields"]) == [query.partition("=")[0]]
    error_of(get("zones/?layer=air"), 400)
    error_of(get("zones/?revision=1&at=2021-01-01T00:00"), 400)


def test_revisions_say_when_each_is_in_force(get):
    rows = get("revisions/").json()["results"]
    assert [(row["number"], row["standing"]) for row in rows] == [(3, "scheduled"), (2, "in_force"), (1, "superseded")]
    assert [row["superseded_at"] for row in rows] == [None, rows[0]["effective_at"], "2021-12-31T18:00:00-06:00"]
    assert get("revisions/?standing=in_force").json()["results"] == [get("revisions/2/").json()] == [rows[1]]


def test_the_hash_that_cad_is_given_is_the_sha256_of_the_stored_snapshot(get, department):
    stored = department.revisions.get(number=2).snapshot.text
    assert get("revisions/2/").json()["sha256"] == hashlib.sha256(stored.encode("ascii")).hexdigest()


def test_a_long_page_takes_no_more_queries_than_a_short_one(rogers, cad):
    client = cad(rogers)

    def queries(path):
        with CaptureQueriesContext(connection) as made:
            assert client.get(route(rogers, path)).json()["results"]
        return len(made)

    queries("zones/")
    for name in ("call-types", "classes", "sites", "zones", "revisions"):
        assert queries(f"{name}/?page_size=1") == queries(f"{name}/?page_size=500") <= 4


def test_the_lists_show_alarm_names_patterns_running_orders_and_turnout(db, cad):
    hazel = load_hazel()
    client = cad(hazel, read_only=True)

    def first(path, *fields):
        entry = client.get(route(hazel, path)).json()["results"][0]
        return [entry[field] for field in fields]

    name, [box, second] = first("call-types/?name=Barn Fire", "first_alarm_name", "alarms")
    assert (name, box["name"], box["aliases"], box["notify"]) == ("Still", "Box", ["Worker"], ["Marshal"])
    assert second["repeats"]
    assert first("call-types/?name=10D02", "name", "patterns") == ["Sick", ["*-D-*"]]
    assert first("classes/", "raises_alarm") == [True]
    assert first("zones/", "ranking", "running_order") == ["running order", {"E": ["E2", "E7", "E1"]}]
    assert first("station-turnouts/", "station", "turnout_by_hours") == ["1", {"Sat 08:00-20:00": 600}]
    assert first("agency-turnouts/", "agency", "turnout_seconds") == ["OAK", 90]
