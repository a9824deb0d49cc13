"""Department files: the manual's, a smaller one, and the examples."""

from functools import cache

from common.actors import SYSTEM
from runcards.department_file import read_department_file
from runcards.loading import load_department, read_example
from tests.support.paths import ROOT

MANUAL = (ROOT / "docs/chiefs/department-file.md").read_text("utf-8")
CEDAR = MANUAL.split("```yaml\n")[1].split("```")[0]


def edited(old, new):
    """Return the manual's file with one piece of text replaced."""
    assert old in CEDAR
    return CEDAR.replace(old, new, 1)


def load(text=CEDAR, **options):
    """Load a department from a file's text. It starts as a draft unless `in_force_from` is passed."""
    return load_department(read_department_file(text), actor=SYSTEM, **options)


@cache
def example_file(slug):
    """Return an example's file, or that of Boxwood, which has every kind of place and exists only in the tests."""
    if slug == "boxwood":
        return read_department_file((ROOT / "tests/support/incidents/boxwood.yaml").read_text("utf-8"))
    return read_example(slug)


def small_file(slug):
    """Return the text of a department file with one engine and one call type."""
    return f"""
format: 1
department: {{slug: {slug}, name: {slug.title()} Fire, time_zone: America/Chicago}}
stations: [{{number: 1}}, {{number: 2}}]
types: [{{code: E, name: Engine}}]
units: [{{code: E1, name: Engine 1, type: E, station: 1}}]
policy:
  call_types: [{{name: Building Fire, assignment: 1E}}]
"""
