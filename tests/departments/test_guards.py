import pytest
from django.core.management import CommandError
from django.db import IntegrityError, OperationalError, connection

from common.actors import SYSTEM, Actor
from common.errors import NotAllowed
from common.triggers import install_triggers, installed_triggers
from departments.keys.issuing import issue_key, revoke_key
from departments.management.base import find_department
from departments.models import Department


def test_only_the_departments_administrator_issues_or_revokes_a_key(department, neighbour, member):
    key, _ = issue_key(department=department, name="CAD", actor=SYSTEM)
    for user in (member(department, "editor"), member(neighbour, "administrator")):
        with pytest.raises(NotAllowed):
            issue_key(department=department, name="Other", actor=Actor.of(user))
        with pytest.raises(NotAllowed):
            revoke_key(key=key, actor=Actor.of(user))


def test_a_short_name_cannot_change_by_any_route(department):
    with pytest.raises(IntegrityError, match="short name"):
        Department.objects.update(slug="other")


def test_a_dropped_trigger_is_noticed_and_can_be_put_back(db):
    name, before = "rc_permanent_upd_departments_department", set(installed_triggers("default"))
    table = " ON departments_department" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        cursor.execute(f"DROP TRIGGER {name}{table}")
    assert before - set(installed_triggers("default")) == {name}
    install_triggers("default")
    assert set(installed_triggers("default")) == before


def test_an_unknown_department_is_named_without_its_control_characters(department):
    with pytest.raises(CommandError, match=r"“a\\x1b\[2J\\x00”"):
        find_department("a\x1b[2J\0")


def test_an_unreachable_database_is_one_line(db):
    def refuse(*args):
        raise OperationalError("connection refused\nmore")

    with connection.execute_wrapper(refuse), pytest.raises(CommandError, match=r"connection refused\. Check"):
        find_department("alder")
