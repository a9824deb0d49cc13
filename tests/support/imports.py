"""Importing small files of our own."""

import json
from datetime import UTC, datetime

from django.utils import timezone

from common.actors import SYSTEM
from importing.running import read_file, save_import
from runcards.engine.calls import Call
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import look_up
from runcards.engine.cards.matrix import shorthand
from runcards.policies import compiled_revision
from tables.choices import ImportChoices
from tests.support.department_files import load
from tests.support.table_writers import delimited
from tests.support.times import LONG_AGO

ELM = """
format: 1
department: {slug: elm, name: Elm Park Fire Department, time_zone: America/Chicago}
stations:
  - {number: 1, latitude: 36.30, longitude: -94.10}
  - {number: 2, latitude: 36.40, longitude: -94.10}
types:
  - {code: E, name: Engine}
  - {code: L, name: Ladder}
  - {code: R, name: Rescue}
  - {code: SQ, name: Squad}
  - {code: M, name: Medic}
  - {code: BC, name: Battalion chief}
units:
  - {code: E1, name: Engine 1, type: E, station: 1}
  - {code: L1, name: Ladder 1, type: L, station: 1}
  - {code: M1, name: Medic 1, type: M, station: 1}
  - {code: E2, name: Engine 2, type: E, station: 2}
policy:
  modes: [{name: storm}]
  call_types:
    - {name: House Fire, assignment: 2E 1L (1M)}
    - {name: Alarm, assignment: 1E}
    - {name: Move Up, assignment: NONE}
  rules: [{call_types: [Alarm], hours: Sun 00:00-24:00, use: 1L}]
"""


def load_elm():
    return load(ELM, in_force_from=LONG_AGO)


def read(department, kind, content, **choices):
    """Return the importer that has read this content. Nothing is saved."""
    return read_file(
        department, kind, content.encode() if isinstance(content, str) else content, ImportChoices(**choices)
    )


def preview(department, kind, content, **choices):
    """Return the preview as the JSON that the command prints."""
    return json.loads(json.dumps(read(department, kind, content, **choices).preview.as_json()))


def rows(department, kind, content, **choices):
    """Return the preview's rows without their numbers. The file must have no problems."""
    found = preview(department, kind, content, **choices)
    assert found["problems"] == []
    return [{name: value for name, value in row.items() if name != "row"} for row in found["rows"]]


def problems(department, kind, content, **choices):
    """Return the preview's problems as one text."""
    return " ".join(problem["message"] for problem in preview(department, kind, content, **choices)["problems"])


def imported(department, kind, content, actor=SYSTEM, **choices):
    """Import a file that has no problems, and return its preview."""
    importer = read(department, kind, content, **choices)
    assert importer.preview.as_json()["problems"] == []
    save_import(importer, name="a file", actor=actor, now=timezone.now())
    return importer.preview


def newest_policy(department):
    return compiled_revision(department.revisions.first()).policy


WEDNESDAY = datetime(2026, 4, 15, 17, tzinfo=UTC)


def counts(requirements):
    """Return a preview's requirements as counts by resource. An optional one is in brackets: "(M)"."""
    return {f"({each['resource']})" if each["optional"] else each["resource"]: each["count"] for each in requirements}


def one_cell(text):
    """Return a table of one call type, Test, with this assignment."""
    return delimited([["Call type", "Assignment"], ["Test", text]])


def card(department, call_type, **call):
    """Return a call's card under the department's newest revision."""
    policy = newest_policy(department)
    return look_up(policy, read_call(policy, Call(call_type=call_type, at=WEDNESDAY, **call)))


def sends(department, call_type, **call):
    """Return a call's card under the newest revision, as counts by resource."""
    return {each.resource: each.count for each in card(department, call_type, **call).requirements}


def written(department, call_type, alarm="", **call):
    """Return a call's card as on paper, in card order. `alarm` is a level's name or number."""
    policy = newest_policy(department)
    facts = read_call(policy, Call(call_type=call_type, at=WEDNESDAY, **call))
    return shorthand(look_up(policy, facts, str(alarm)).places, policy.catalog)


def changes(department, kind, content, **choices):
    """Return what the preview would add, change or remove, by subject. The file must have no problems."""
    found = preview(department, kind, content, **choices)
    assert found["problems"] == []
    return {row["subject"]: row["outcome"] for row in found["rows"] + found["implied"] if row["outcome"] != "unchanged"}


def open_questions(department, kind, content, **choices):
    """Return the keys of the questions that the preview still needs answered."""
    return [each["key"] for each in preview(department, kind, content, **choices)["questions"] if each["is_open"]]
