"""A map is signed with its revision, and goes wherever the revision does."""

import json
from dataclasses import replace
from datetime import timedelta

import pytest
from django.db import DatabaseError, transaction
from django.utils import timezone

from common.actors import Actor
from common.errors import Refused
from incidents.models import Decision
from incidents.record.replaying import ReplayVerdict, replay
from incidents.resolving.offline import answer_from_bundle
from incidents.resolving.standby import read_ahead, recall_readings
from runcards import lifecycle
from runcards.engine.streets.centerlines import Centerlines, Segment
from runcards.exports.bundle import read_bundle
from runcards.lifecycle.drafts import change_draft
from runcards.models import MapFile
from runcards.stored_maps import store_map, stored_map
from tests.support.accounts import PASSWORD
from tests.support.api import route
from tests.support.incidents.cad import Cad, sent
from tests.support.incidents.outages import outage, restart
from tests.support.streets import ACROSS_THE_RIVER, BY_THE_BRIDGE, load_fordham, river_segments

ACROSS, BRIDGE = ACROSS_THE_RIVER._asdict(), BY_THE_BRIDGE._asdict()
FLOOD = {"street": "Ferry Bridge Rd", "reason": "Flood"}


@pytest.fixture
def centre(db, cad, wait):
    department = load_fordham()
    return Cad(department, cad(department))


def sign_a_second_bridge(department, member):
    bridge = Segment(line=[(-95.01, 45.0), (-95.005, 45.0)], names=("New Bridge Rd",))
    sha256 = store_map(Centerlines.of([*river_segments(), bridge]))
    editor, now = Actor.of(member(department, "editor")), timezone.now()

    def change(document):
        return replace(document, settings=replace(document.settings, street_map=sha256))

    draft = change_draft(
        department=department, draft=None, change=change, with_it=list, actor=editor, reason="Built", now=now
    )
    submission = lifecycle.submit(revision=draft, summary="A new bridge", actor=editor, now=now)
    lifecycle.sign(submission=submission, actor=Actor.of(member(department, "approver")), password=PASSWORD, now=now)


def test_old_decisions_replay_on_their_own_map_and_closures(centre, member, wait):
    closure = centre.ok("post", "closures/", FLOOD, 201)
    assert sent(centre.open("1", "Car Fire", **BRIDGE)) == {"E2"}
    centre.close("1")
    wait(minutes=1)
    centre.ok("post", f"closures/{closure['id']}/end/", {})
    assert sent(centre.open("2", "Car Fire", address="150 Cove Ave")) == {"E2"}
    centre.close("2")
    sign_a_second_bridge(centre.department, member)
    wait(minutes=1)
    assert sent(centre.open("3", "Car Fire", address="150 Cove Ave")) == {"E1"}
    assert [replay(decision).verdict for decision in Decision.objects.all()] == [ReplayVerdict.SAME] * 3


def test_a_map_is_stored_once_and_never_changed(centre):
    store_map(Centerlines.of(river_segments()))
    assert MapFile.objects.count() == 1
    with pytest.raises(DatabaseError, match="A map cannot be changed"), transaction.atomic():
        MapFile.objects.update(packed=b"")


def test_a_bundle_carries_the_map_and_is_refused_without_it(centre, django_assert_num_queries):
    content = centre.client.get(route(centre.department, "bundle/")).content
    body = {"call_type": "Car Fire", "address": "150 Cove Ave"}
    with django_assert_num_queries(0):
        assert sent(answer_from_bundle(read_bundle(content), body, now=timezone.now())) == {"E2"}
    data = json.loads(content)
    for maps in ({}, dict.fromkeys(data["maps"], "AAAA"), dict.fromkeys(data["maps"], "é")):
        with pytest.raises(Refused, match="Fetch the bundle again"):
            answer_from_bundle(read_bundle(json.dumps(data | {"maps": maps}).encode()), body, now=timezone.now())


def test_after_a_restart_with_no_database_the_roads_and_closures_still_hold(centre, wait, monkeypatch):
    centre.ok("post", "closures/", FLOOD | {"ends_at": (timezone.now() + timedelta(hours=1)).isoformat()}, 201)
    read_ahead(timezone.now())
    restart(monkeypatch)
    stored_map.cache_clear()
    with outage():
        recall_readings()
        assert sent(centre.resolve("Car Fire", **BRIDGE)) == {"E2"}
        wait(hours=2)
        assert sent(centre.resolve("Car Fire", **BRIDGE)) == {"E1"}
        assert sent(centre.resolve("Car Fire", address="150 Cove Ave")) == {"E2"}


def test_a_warm_call_by_road_still_makes_one_query(centre, django_assert_num_queries):
    centre.ok("post", "closures/", FLOOD, 201)
    centre.resolve("Car Fire", **ACROSS)
    with django_assert_num_queries(1):
        centre.resolve("Car Fire", address="250 Cove Ave")
