"""tests/system/test_backups.py restores the stored backup."""

import json

from departments.actors import SYSTEM
from runcards.department_file import read_department_file
from runcards.loading import load_department
from tests.config.support import command, run
from tests.format_1 import CLEAN, FOLDER, unpack_home
from tests.incidents.support import sent
from tests.samples import LONG_AGO

# The policy: two engines, and the ladder at a high-rise.
CALL = "cedar", "Fire", "--address", "10 Mill Street", "--json"


def test_the_database_migrates_and_verifies(tmp_path):
    command(unpack_home(tmp_path), "migrate")
    assert command(tmp_path, "verify") == CLEAN


def test_the_department_file_loads_and_answers(db):
    file = read_department_file((FOLDER / "department.yaml").read_bytes())
    load_department(file, actor=SYSTEM, in_force_from=LONG_AGO)
    assert sent(json.loads(run("resolve", *CALL))) == {"E1", "E2", "L1"}


def test_the_bundle_answers():
    answer = json.loads(run("resolve", *CALL, "--bundle", FOLDER / "bundle.json", "--at", "2026-06-01T09:00"))
    assert sent(answer) == {"E1", "E2", "L1"}
