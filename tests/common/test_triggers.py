from django.db import connection

from common.database.triggers import install_triggers, installed_triggers, triggers_lifted


def test_a_dropped_trigger_is_noticed_and_can_be_put_back(db):
    name, before = "rc_permanent_upd_departments_department", set(installed_triggers("default"))
    table = " ON departments_department" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        cursor.execute(f"DROP TRIGGER {name}{table}")
    assert before - set(installed_triggers("default")) == {name}
    install_triggers("default")
    assert set(installed_triggers("default")) == before


def test_lifted_triggers_are_put_back(db):
    before = sorted(installed_triggers("default"))
    with triggers_lifted():
        assert installed_triggers("default") == []
    assert sorted(installed_triggers("default")) == before
