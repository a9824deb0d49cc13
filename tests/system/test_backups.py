"""The real commands, each in a process of its own. They start from the stored database of format 1."""

import json
import sqlite3
import stat
from contextlib import closing
from zipfile import ZipFile

import pytest

from tests.format_1 import CLEAN, FOLDER, unpack_home
from tests.support.commands import command, refusal

pytestmark = pytest.mark.system


def tables_of(backup):
    with ZipFile(backup) as file:
        tables = json.loads(file.read("manifest.json"))["tables"]
        return {name: (table, file.read(f"tables/{name}.jsonl")) for name, table in tables.items()}


def records_of(backup):
    """Without the hold on sending, which a restore adds."""
    return {name: table for name, table in tables_of(backup).items() if name != "departments_sendinghold"}


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = unpack_home(tmp_path_factory.mktemp("stored"))
    command(home, "migrate")
    command(home, "backup", home / "backup.zip")
    return home


def test_a_restore_gives_back_every_row_and_id_counter_and_verifies_under_a_new_secret_key(home, tmp_path):
    assert "Restored" in command(tmp_path, "restore", home / "backup.zip")
    assert command(tmp_path, "verify") == CLEAN
    command(tmp_path, "backup", tmp_path / "again.zip")
    assert records_of(tmp_path / "again.zip") == records_of(home / "backup.zip")
    assert stat.S_IMODE((tmp_path / "again.zip").stat().st_mode) == 0o600
    with closing(sqlite3.connect(tmp_path / "runcards.sqlite3")) as restored, pytest.raises(sqlite3.IntegrityError):
        restored.execute("DELETE FROM incidents_decision")


def test_nothing_is_overwritten(home):
    assert "never overwrites" in refusal(home, "restore", home / "backup.zip")
    assert "there already" in refusal(home, "backup", home / "backup.zip")


def test_a_damaged_backup_restores_nothing_and_the_stored_one_of_format_1_then_restores(home, tmp_path):
    with ZipFile(home / "backup.zip") as whole, ZipFile(tmp_path / "short.zip", "w") as short:
        for name in whole.namelist():
            short.writestr(name, b"" if name == "tables/incidents_decision.jsonl" else whole.read(name))
    assert "incidents_decision has 0 rows" in refusal(tmp_path, "restore", tmp_path / "short.zip")
    assert "not a Runcards backup" in refusal(tmp_path, "restore", FOLDER / "department.yaml")
    command(tmp_path, "restore", FOLDER / "backup.zip")
    assert "This is a copy" in command(tmp_path, "sending")
    assert command(tmp_path, "verify") == CLEAN


def test_a_copy_sends_nothing_and_a_recovery_sends_only_what_is_new(tmp_path):
    original, copy, recovered = unpack_home(tmp_path), tmp_path / "copy", tmp_path / "recovered"
    queue = "OutgoingMail(department=Department.objects.get(), recipient='chief@example.org', subject={!r}).save()"
    command(original, "migrate")
    command(original, "shell", "-c", queue.format("Before the backup"))
    command(original, "backup", tmp_path / "queued.zip")

    assert "sends no mail or webhooks" in command(copy, "restore", tmp_path / "queued.zip")
    assert "Subject:" not in command(copy, "sweep")
    command(copy, "sending", "release", "--send-waiting")
    assert "Subject: Before the backup" in command(copy, "sweep")

    command(recovered, "restore", "--recovery", tmp_path / "queued.zip")
    command(recovered, "shell", "-c", queue.format("After the recovery"))
    printed = command(recovered, "sweep")
    assert "Subject: After the recovery" in printed
    assert "Before the backup" not in printed
