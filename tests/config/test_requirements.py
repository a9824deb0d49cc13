import tomllib

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.paths import ROOT

LOCK = (ROOT / "requirements.txt").read_text()
LINES = [line for line in map(str.strip, LOCK.splitlines()) if line and not line.startswith("#")]


def test_the_pins_satisfy_the_list_of_dependencies():
    pins = {}
    for pin in map(Requirement, LINES):
        (exact,) = pin.specifier
        assert exact.operator == "=="
        pins.setdefault(canonicalize_name(pin.name), []).append(exact.version)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for wanted in map(Requirement, [*project["dependencies"], *project["optional-dependencies"]["dev"]]):
        versions = pins.get(canonicalize_name(wanted.name))
        assert versions, f"{wanted} is not pinned. Run `make lock`."
        assert all(version in wanted.specifier for version in versions), f"{wanted} is not met. Run `make lock`."


def test_the_pins_name_no_index_or_other_source():
    assert "://" not in LOCK
    assert [line for line in LINES if line.startswith("-")] == []
