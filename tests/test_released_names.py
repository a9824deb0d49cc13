"""Programs written against a release keep importing what they did."""

import inspect
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from unittest import mock

import pytest

from common.forwarding.table import MOVED, RENAMED_MEMBERS
from config import celery_app
from config.environment import SINGLE_SIGN_ON
from tests.support.engine.policies import policy

ROOT = Path(__file__).parent.parent
RELEASED = [line.split() for line in (ROOT / "tests/released_names.txt").read_text().splitlines()[1:]]
ENTRY = re.compile(r"(\w+)(?:\((.*)\)|\{(.*)\})?")


def faults_of(module, entry):
    name, arguments, members = ENTRY.fullmatch(entry).groups()
    if not hasattr(module, name):
        return [f"{name} is gone"]
    found = getattr(module, name)
    if arguments is not None:
        if not callable(found):
            return [f"{name} is no longer a function"]
        taken = set(inspect.signature(getattr(found, "run", found)).parameters)
        prefix = f"{found.__module__}:{found.__name__}."
        taken |= {old.removeprefix(prefix) for old, new in RENAMED_MEMBERS.items() if new in taken}
        return [f"{name} has lost its argument {each}" for each in arguments.split(",") if each and each not in taken]
    if members is not None:
        if not inspect.isclass(found):
            return [f"{name} is no longer a class"]
        held = {*dir(found), *vars(found), *getattr(found, "__dataclass_fields__", ())}
        return [f"{name} has lost {each}" for each in members.split(",") if each and each not in held]
    return []


def test_every_released_module_imports_with_all_its_names():
    faults = [
        f"{path}: {fault}"
        for path, *entries in RELEASED
        for module in [import_module(path)]
        for entry in entries
        for fault in faults_of(module, entry)
    ]
    assert faults == []


def test_the_table_holds_only_what_was_released():
    released = {path for path, *_ in RELEASED}
    released |= {f"{path}:{ENTRY.fullmatch(entry)[1]}" for path, *entries in RELEASED for entry in entries}
    assert set(MOVED) <= released


def test_importing_an_old_path_hides_no_name_in_its_package():
    """Python stores each imported module on its package, over any function of that name."""
    packages = {old: old.rpartition(".")[0] for old in MOVED if ":" not in old}
    program = f"""
import django, importlib, inspect
django.setup()
for old, package in {packages!r}.items():
    found = vars(importlib.import_module(package)).get(old.rpartition(".")[2])
    assert found is None or inspect.ismodule(found), old
"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)


@pytest.mark.parametrize(
    "program",
    [
        "from departments.errors import Refused; from common.errors import Refused as New; assert Refused is New",
        "import departments.tables.sheet; departments.tables.sheet.Sheet",
        "from departments.tables import sheets; sheets.open_sheets",
        "from runcards.engine.cells import *; assert Cell.__name__ == 'ParsedAssignment'",
        "from runcards.engine.rules import ReadyRule, RuleIndex",
        "import pickle; assert pickle.loads(b'cruncards.engine.calls\\nProgress\\n.').__name__ == 'OpenIncident'",
    ],
)
def test_an_old_path_works_as_a_programs_first_import(program):
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)


@pytest.mark.parametrize(
    ("old", "module", "name"),
    [
        ("departments.seals.seal", "common.seals", "seal"),
        ("runcards.engine.cells.Cell", "runcards.engine.notation.assignments", "ParsedAssignment"),
    ],
)
def test_patching_an_old_path_patches_the_code_that_runs_until_it_is_undone(old, module, name):
    home = import_module(module)
    original = getattr(home, name)
    with pytest.MonkeyPatch.context() as patches:
        patches.setattr(old, "outer")
        with mock.patch(old, "inner"):
            assert getattr(home, name) == "inner"
        assert getattr(home, name) == "outer"
    assert getattr(home, name) is original
    with mock.patch(old, "again"):
        assert getattr(home, name) == "again"
    assert getattr(home, name) is original


def test_renamed_fields_methods_and_arguments_work_under_their_old_names():
    compiled = policy(rules=[{"add": "1L"}])
    salvage = import_module("runcards.engine.salvage").Salvage(compiled, spoiled={"Fire": "a fault"})
    assert salvage.invalid == salvage.spoiled == {"Fire": "a fault"}
    assert [zone.name for zone in compiled.zones.settle(["North", "South"])[0]] == ["North"]
    rule = import_module("runcards.engine.rules").ReadyRule.of(compiled.document.rules[0], cells=compiled.cells)
    assert rule.sentence == "Any call: add 1 ladder"


def test_what_was_never_released_does_not_import():
    with pytest.raises(ModuleNotFoundError):
        import_module("departments.tables.nothing")
    assert not hasattr(import_module("departments.errors"), "Nothing")
    assert not hasattr(import_module("runcards.engine.calls"), "Nothing")


def test_tasks_and_sign_ins_keep_the_names_that_queues_and_sessions_hold():
    celery_app.loader.import_default_modules()
    assert set(celery_app.tasks) >= {
        "config.tasks.run_sweep",
        "departments.importing.uploads.work_on_upload",
        "departments.mail.deliver_mail",
        "incidents.history.studies.run_study",
        "incidents.webhooks.sending.deliver_webhook",
    }
    assert SINGLE_SIGN_ON == "departments.sign_in.oidc.SingleSignOn"
