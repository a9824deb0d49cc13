from datetime import timedelta

import pytest
from django.utils import timezone
from rest_framework.test import APIClient

from common.actors import SYSTEM, Actor
from common.errors import NotAllowed
from departments.keys.issuing import find_key, issue_key, revoke_key
from tests.support.admin import signed_in, url
from tests.support.api import error_of, route
from tests.support.commands import run


@pytest.fixture
def ask(department):
    return lambda secret: APIClient(headers={"Authorization": f"Bearer {secret}"}).get(route(department, "stations/"))


def new_key(*options):
    return run("create_api_key", "alder", "--name", "CAD", *options).strip()


def test_a_key_is_warned_of_and_then_stops_at_its_expiry(department, member, ask, time_machine):
    start, secret, administrator = timezone.now(), new_key("--expires-in", 30), member(department, "administrator")
    assert "expires" not in signed_in(administrator).get("/admin/").text
    time_machine.move_to(start + timedelta(days=29))
    assert "expires" in signed_in(administrator).get("/admin/").text
    assert ask(secret).status_code == 200
    time_machine.shift(timedelta(days=2))
    assert error_of(ask(secret), 401)["code"] == "expired_key"


def test_a_rotated_key_works_beside_its_successor_until_the_overlap_ends(ask, time_machine):
    old = new_key("--read-only")
    assert ask(old).status_code == 200
    new = run("rotate_api_key", "alder", "--name", "cad", "--overlap", 2).strip()
    assert ask(old).status_code == 200
    assert ask(new).status_code == 200
    assert find_key(new).read_only is True
    time_machine.move_to(timezone.now() + timedelta(hours=2, seconds=1))
    assert ask(old).status_code == 401
    assert ask(new).status_code == 200


def test_reloading_the_admins_rotation_issues_no_third_key(department, member, ask):
    client, page = signed_in(member(department, "administrator")), url(find_key(new_key()), "rotate")
    assert ask(client.post(page, {"hours": 1}).context["secret"]).status_code == 200
    client.post(page, {"hours": 1})
    assert department.api_keys.count() == 2


def test_a_key_in_use_stops_the_moment_it_is_revoked(ask):
    secret = new_key()
    assert ask(secret).status_code == 200
    revoke_key(key=find_key(secret), actor=SYSTEM)
    assert ask(secret).status_code == 401


def test_bad_keys_are_throttled_and_a_good_one_from_the_same_address_never_is(ask):
    secret = new_key()
    assert [ask("rc_wrong").status_code for _ in range(31)] == [401] * 30 + [429]
    assert int(ask("rc_wrong")["Retry-After"]) <= 60
    assert {ask(secret).status_code for _ in range(40)} == {200}


def test_a_key_works_until_revoked_and_its_secret_is_not_stored(department):
    key, secret = issue_key(department=department, name="CAD", actor=SYSTEM)
    assert find_key(secret) == key
    assert find_key(secret[:-1]) is None
    assert find_key("\ud800") is None
    assert secret not in str(vars(key))
    revoke_key(key=key, actor=SYSTEM)
    revoke_key(key=key, actor=SYSTEM)
    assert find_key(secret) is None
    assert [record.history_change_reason for record in key.history.all()] == ["Revoked", "Issued"]


def test_only_the_departments_administrator_issues_or_revokes_a_key(department, neighbour, member):
    key, _ = issue_key(department=department, name="CAD", actor=SYSTEM)
    for user in (member(department, "editor"), member(neighbour, "administrator")):
        with pytest.raises(NotAllowed):
            issue_key(department=department, name="Other", actor=Actor.of(user))
        with pytest.raises(NotAllowed):
            revoke_key(key=key, actor=Actor.of(user))
