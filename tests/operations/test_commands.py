import socket

import pytest
from django.core.management import CommandError
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from benchmarks.processes import free_port
from common.database.triggers import drop_triggers
from departments.models import Department
from runcards.models import Revision
from tests.support.commands import run
from tests.support.department_files import small_file

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def started(monkeypatch):
    """Record what the server would have been started with, and do not start it."""
    calls = []
    monkeypatch.setattr("operations.management.commands.serve.serve", lambda **options: calls.append(options))
    return calls


def test_serve_listens_on_loopback_by_default(started):
    port = free_port()
    assert f"http://127.0.0.1:{port}/" in run("serve", "--port", port)
    assert started == [{"host": "127.0.0.1", "port": port, "workers": 1}]


def test_serve_refuses_pending_migrations():
    MigrationRecorder(connection).migration_qs.filter(app="sessions").delete()
    with pytest.raises(CommandError, match=r"migrations to apply\. Run `runcards migrate`"):
        run("serve")


def test_serve_refuses_a_database_without_its_triggers():
    drop_triggers("default")
    with pytest.raises(CommandError, match=r"triggers are missing.*`runcards migrate`"):
        run("serve")


@pytest.mark.parametrize("command", ["serve", "demo"])
def test_a_port_is_taken_even_if_its_owner_would_share_it(command):
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as other:
        port = other.getsockname()[1]
        with pytest.raises(CommandError, match=f"Port {port} is already in use"):
            run(command, "--port", port)


@pytest.mark.parametrize(
    ("option", "value"), [("--port", "0"), ("--port", "70000"), ("--port", "x"), ("--workers", "0"), ("--host", "a b")]
)
def test_serve_names_a_bad_option(option, value):
    with pytest.raises(CommandError, match=f"{option}: use .* not “{value}”"):
        run("serve", option, value)


def test_a_loaded_department_starts_with_a_draft_and_cannot_be_loaded_twice(tmp_path):
    file = tmp_path / "cedar.yaml"
    file.write_text(small_file("cedar"))
    assert "draft revision 1" in run("load_department", file)
    assert list(Revision.objects.values_list("department__slug", "status")) == [("cedar", "draft")]
    with pytest.raises(CommandError, match="already a department “cedar”"):
        run("load_department", file)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        ("", "not a department file"),
        ("format: [1", "not valid YAML"),
        (small_file("cedar").replace("America/Chicago", "Mars"), "“Mars” is not a time zone"),
        (small_file("cedar").replace("1E", "2 Zeppelins"), "Zeppelins"),
    ],
    ids=["missing", "empty", "malformed", "time zone", "assignment"],
)
def test_a_bad_department_file_gets_one_line_and_saves_nothing(tmp_path, content, cause):
    file = tmp_path / "cedar.yaml"
    if content is not None:
        file.write_text(content)
    with pytest.raises(CommandError, match=cause) as refusal:
        run("load_department", file)
    (line,) = str(refusal.value).splitlines()
    assert "cedar.yaml" in line
    assert not Department.objects.exists()
