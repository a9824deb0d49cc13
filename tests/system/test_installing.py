"""Into a new environment, outside the checkout. It needs the package index."""

import json
import shutil
import subprocess
import sys
from urllib.request import Request

import pytest

from benchmarks.processes import Service, environment, free_port, wait_until
from tests.support.commands import fetch
from tests.support.paths import ROOT

pytestmark = pytest.mark.system

NOT_SOURCE = shutil.ignore_patterns(".*", "__pycache__", "dist")


def call(*command, **options):
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, **options)


def assert_it_works(folder, *command):
    port, variables = free_port(), environment(folder / "home", {"PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": ""})
    log = folder / f"{port}.log"
    with Service([folder / "bin/runcards", *command, "--port", port], log, port, env=variables, cwd=folder):
        site = f"http://127.0.0.1:{port}"
        wait_until(lambda: "Serving on" in log.read_text())
        assert b"Authenticator code" in fetch(f"{site}/admin/login/").read()
        assert fetch(f"{site}/static/departments/runcards.css").headers.get_content_type() == "text/css"
        key = json.loads((folder / "home/demo-credentials.json").read_text())["key"]
        headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
        asking = Request(f"{site}/api/v1/departments/rogers/resolve/", b'{"call_type": "House Fire"}', headers)
        assert len(json.load(fetch(asking))["units"]) == 7
    assert "Traceback" not in log.read_text()


def test_a_wheel_and_a_git_url_each_give_a_command_that_runs_the_demo_and_serves(tmp_path):
    source, folder = shutil.copytree(ROOT, tmp_path / "source", ignore=NOT_SOURCE), tmp_path / "installed"
    for step in (
        ["init", "-q"],
        ["add", "."],
        ["-c", "user.name=CI", "-c", "user.email=ci@example.org", "commit", "-m."],
    ):
        call("git", *step, cwd=source)
    call(sys.executable, "-m", "venv", folder)
    pip, pinned = folder / "bin/pip", ("--no-compile", "--constraint", source / "requirements.txt")

    call(pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source)
    call(pip, "install", *pinned, *tmp_path.glob("runcards-*.whl"))
    assert_it_works(folder, "demo")
    assert_it_works(folder, "serve")
    call(folder / "bin/runcards", "export", "rogers", "book.pdf", env=environment(folder / "home", {}), cwd=folder)

    call(pip, "uninstall", "--yes", "runcards")
    call(pip, "install", *pinned, f"git+file://{source}")
    shutil.rmtree(source)
    assert_it_works(folder, "demo")
    assert_it_works(folder, "serve")
