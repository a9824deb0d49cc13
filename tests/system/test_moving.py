import pytest

from tests.format_1 import CLEAN, unpack_home
from tests.support.commands import command

pytestmark = pytest.mark.system

NEXT_ALARM = """
from django.utils import timezone
from common.actors import SYSTEM
from incidents.dispatch.opening import open_incident
from incidents.dispatch.steps import RequestDetails
from runcards.engine.calls import Call
now = timezone.now()
open_incident(department=Department.objects.get(), cad_id="2", call=Call(call_type="Alarm", at=now), ask=RequestDetails(), actor=SYSTEM, now=now)
"""  # noqa: E501


def test_from_sqlite_to_postgresql_and_back_with_a_new_decision_on_the_same_chain(postgres, tmp_path):
    old, new, back = unpack_home(tmp_path / "old"), tmp_path / "new", tmp_path / "back"
    there = {"DATABASE_URL": postgres.url()}
    command(old, "backup", tmp_path / "sqlite.zip")
    command(new, "restore", tmp_path / "sqlite.zip", **there)
    assert command(new, "verify", **there) == CLEAN

    command(new, "shell", "--command", NEXT_ALARM, **there)
    command(new, "backup", tmp_path / "postgresql.zip", **there)
    command(back, "restore", tmp_path / "postgresql.zip")
    assert command(back, "verify") == CLEAN.replace("decisions 2", "decisions 3")


def test_a_backup_with_fewer_migrations_restores_into_a_database_that_was_migrated_first(postgres, tmp_path):
    old, new, there = unpack_home(tmp_path / "old"), tmp_path / "new", {"DATABASE_URL": postgres.url()}
    command(old, "migrate", "incidents", "0001")
    command(old, "backup", tmp_path / "older.zip")
    command(new, "migrate", **there)
    command(new, "restore", tmp_path / "older.zip", **there)
    assert command(new, "verify", **there) == CLEAN
