"""Each command runs in a folder that has a decoy for every module that it could import."""

import subprocess
import sys
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

from tests.support.commands import environment
from tests.support.paths import ROOT

PROGRAMS = Path(sys.executable).parent
OURS = {path.parent.name for path in ROOT.glob("*/__init__.py")}
LOAD_TASKS = "from config import celery_app as app; app.loader.init_worker(); print(*app.tasks)"
SPAWN = "import multiprocessing as m; child = m.get_context('spawn').Process(target=print); child.start(); child.join()"


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "downloads").mkdir()
    for name in filter(str.isidentifier, {*OURS, *sys.stdlib_module_names, *packages_distributions()}):
        (folder / f"{name}.py").write_text(f"open({str(tmp_path / 'executed')!r}, 'a').write('{name} ')")
    return folder


def run_in(folder, *line):
    variables = environment(folder.parent, PYTHONPATH=str(ROOT))
    variables.pop("PYTHONSAFEPATH", None)
    done = subprocess.run(line, cwd=folder, env=variables, capture_output=True, text=True)
    executed = folder.parent / "executed"
    assert not executed.exists(), executed.read_text()
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_neither_runcards_nor_its_tasks_nor_its_children_import_from_the_working_folder(folder):
    assert "config.tasks.run_sweep" in run_in(folder, PROGRAMS / "runcards", "shell", "-c", f"{SPAWN}; {LOAD_TASKS}")


def test_celery_takes_none_of_our_packages_from_the_working_folder(folder):
    """It looks for `config` there before any of our code runs, and for the libraries that `config` first imports."""
    for decoy in folder.iterdir():
        if decoy.stem not in OURS - {"config"}:
            decoy.unlink()
    assert "config.tasks.run_sweep" in run_in(folder, PROGRAMS / "celery", "-A", "config", "report")
