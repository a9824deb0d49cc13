"""The database refuses every query, as in an outage. `make faults` does this with a real crash."""

from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from common.actors import SYSTEM
from departments.keys.issuing import revoke_key
from incidents.resolving.saved_readings import has_readings
from incidents.resolving.standby import read_ahead, recall_readings
from runcards.policies import frozen_policy
from tests.support.api import error_of
from tests.support.examples.hazel import AT_STATION_1, load_hazel
from tests.support.incidents.cad import Cad, sent
from tests.support.incidents.outages import outage, restart
from tests.support.lifecycle import Office


@pytest.fixture
def centre(alder, cad, wait):
    return Cad(alder, cad(alder))


def test_resolve_answers_from_the_last_fleet_that_was_read_and_says_how_old_it_is(centre, wait):
    centre.report("E1", "out_of_service")
    fresh = centre.resolve("Fire")
    assert "degraded" not in fresh
    wait(seconds=90)
    with outage():
        answer = centre.resolve("Fire")
        # With E1 out, the quint at the same station goes as the engine.
        assert sent(answer) == {"L1"}
        assert answer["degraded"]["age_seconds"] == 90
        assert "90 seconds old" in answer["warnings"][0]
        assert centre.client.get("/health/ready").json() == {"status": "degraded"}
        assert centre.client.get("/health/live").status_code == 200
    assert centre.resolve("Fire") == fresh


def test_writes_and_lists_are_told_to_retry(centre):
    centre.resolve("Fire")
    with outage():
        for method, path in (("post", "incidents/"), ("put", "units/E1/status/"), ("get", "units/")):
            response = centre.send(method, path, {"cad_id": "1", "call_type": "Fire"} if method == "post" else None)
            assert (error_of(response, 503)["code"], response["Retry-After"]) == ("database_away", "2")
    assert centre.open("1", "Fire")["repeated"] is False


def test_a_worker_that_was_never_called_is_ready_for_keys_that_were_valid_in_the_last_12_hours(centre, cad, wait):
    revoked = Cad(centre.department, cad(centre.department))
    revoked.resolve("Fire")
    revoke_key(key=centre.department.api_keys.latest("pk"), actor=SYSTEM)
    read_ahead(timezone.now())
    wait(hours=11)
    with outage():
        assert centre.resolve("Fire")["degraded"]["age_seconds"] == 11 * 3600
        error_of(revoked.send("post", "resolve/", {"call_type": "Fire"}), 503)
        wait(hours=2)
        error_of(centre.send("post", "resolve/", {"call_type": "Fire"}), 503)


def test_a_revision_in_review_is_compiled_before_it_is_signed(db, member, cad):
    office = Office(member)
    cad(office.department)
    sha256 = office.submit().revision.sha256
    frozen_policy.cache_clear()
    read_ahead(timezone.now())
    assert sha256 in frozen_policy


def test_after_a_restart_a_scheduled_revision_still_starts_on_time(db, member, cad, wait, monkeypatch):
    office = Office(member)
    centre = Cad(office.department, cad(office.department))
    office.approved("3E", starts_at=timezone.now() + timedelta(hours=1))
    read_ahead(timezone.now())
    restart(monkeypatch)
    with outage():
        recall_readings()
        assert sent(centre.resolve("Fire")) == {"E1"}
        wait(hours=2)
        assert sent(centre.resolve("Fire")) == {"E1", "E2", "E3"}
        wait(hours=11)
        assert not has_readings()


def test_after_a_restart_a_cover_still_answers_from_its_station_and_alarms_have_their_names(db, cad, wait, monkeypatch):
    hazel = load_hazel()
    centre = Cad(hazel, cad(hazel))
    centre.open("1", "Barn Fire", alarm="Box")
    centre.report("E12", "out_of_service")
    read_ahead(timezone.now())
    restart(monkeypatch)
    with outage():
        recall_readings()
        answer = centre.resolve("Barn Fire", alarm="Worker", **AT_STATION_1)
    assert (answer["alarm_name"], sent(answer)) == ("Box", {"E7", "L3"})
    assert "cover_left" in answer["warning_codes"]
    assert [each["unit"] for each in answer["move_ups"]] == ["E8"]


def test_a_full_disk_refuses_writes_and_leaves_answers_fresh(centre):
    def full(execute, sql, *rest):
        if sql.startswith("INSERT"):
            raise OperationalError("database or disk is full")
        return execute(sql, *rest)

    with connection.execute_wrapper(full):
        response = centre.send("post", "incidents/", {"cad_id": "1", "call_type": "Fire"})
        assert (error_of(response, 503)["code"], response["Retry-After"]) == ("database_full", "2")
        assert "degraded" not in centre.resolve("Fire")
