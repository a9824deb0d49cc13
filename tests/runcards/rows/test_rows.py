from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from datetime import time
from enum import Enum
from typing import get_args, get_origin, get_type_hints

import pytest
from django.apps import apps

from common.actors import SYSTEM
from common.errors import Refused
from departments.changes import changing
from runcards.engine.document import Document, Ranking
from runcards.engine.policy import compile_policy
from runcards.fleet import read_fleet
from runcards.loading import example_slugs, read_example
from runcards.models import PolicyRow, Revision
from runcards.policies import store_snapshot
from runcards.rows import SECTIONS, read_document, section_of, write_document
from tests.support.engine.policies import document
from tests.support.samples import ROLE_LISTS

ROW_MODELS = [model for model in apps.get_models() if issubclass(model, PolicyRow)]
PLAIN = {str: "text", int: 3, float: 2.5, bool: True, time: time(6, 30)}
CHOSEN = dict.fromkeys((*ROLE_LISTS, "approved_by"), ("viewer",)) | {
    "neris": "FIRE||OUTSIDE_FIRE||VEGETATION_GRASS_FIRE",
    "ranking": Ranking.STATION_ORDER,
    "seconds_per_mile": 95.5,
}
ADD = {"action": "add", "assignment": "1E"}


def zones(names):
    return document(zones=[{"name": name} for name in names])


def aliases(*entries):
    return document(call_types=[{"name": "Crash", "aliases": entries}])


def unusual(kind):
    """Return a value of this type in which no field has its default."""
    if is_dataclass(kind):
        return kind(**{name: CHOSEN.get(name) or unusual(hint) for name, hint in get_type_hints(kind).items()})
    if get_origin(kind) is Mapping:
        return {"key": unusual(get_args(kind)[1])}
    if get_args(kind):
        inner = unusual(get_args(kind)[0])
        return (inner,) if get_origin(kind) is tuple else inner
    return list(kind)[-1] if issubclass(kind, Enum) else PLAIN[kind]


@pytest.fixture
def rewrite(department):
    """rewrite(before, after) is the history that the second write leaves."""
    draft = Revision.objects.create(department=department, number=1)

    def write(before, after):
        for reason, each in (("before", before), ("after", after)):
            with changing(department, SYSTEM, reason):
                write_document(draft, each)
            assert read_document(draft) == each
        records = (row for model in ROW_MODELS for row in model.history.filter(history_change_reason="after"))
        return sorted(f"{record.history_type}{record.instance}" for record in records)

    return write


def test_every_kind_of_row_has_a_section():
    assert [section_of(model).model for model in ROW_MODELS] == ROW_MODELS


def test_every_section_and_field_of_a_document_has_a_column_and_comes_back(rewrite):
    assert list(SECTIONS) == [field.name for field in fields(Document)]
    for section in map(section_of, ROW_MODELS):
        assert set(section.columns) <= {field.name for field in section.model._meta.fields}
    assert len(rewrite(Document(), unusual(Document))) == len(ROW_MODELS)


@pytest.mark.parametrize("slug", example_slugs())
def test_an_examples_rows_give_back_its_file_and_its_hash(example, slug):
    department = example(slug)
    revision = department.revisions.get()
    rows = read_document(revision)
    assert rows == read_example(slug).policy
    compiled = compile_policy(rows, read_fleet(department).catalog(), department.time_zone)
    assert store_snapshot(revision, compiled).sha256 == revision.sha256


@pytest.mark.parametrize(
    ("before", "after", "touched"),
    [
        (document(alarms=[ADD], rules=[{"add": "1L"}]), document(alarms=[ADD], rules=[{"add": "1L"}]), []),
        (document("1E", alarms=[ADD]), document("2E", alarms=[ADD]), ["~Fire"]),
        (document(alarms=[ADD]), document(alarms=[ADD, ADD]), ["+Alarm 3 of Fire"]),
        (document(rules=[{"response_type": "emergency"}, {}]), document(rules=[{}]), ["-Rule 2", "~Rule 1"]),
        (document(alarms=[ADD, ADD]), document(alarms=[ADD | {"assignment": "2E"}, ADD]), ["~Alarm 2 of Fire"]),
        (aliases({"label": "A"}, {"label": "B"}), aliases({"label": "A", "zones": ["North"]}), ["-B", "~A"]),
        (aliases({"label": "A"}, {"label": "A"}), aliases({"label": "A"}), ["-A"]),
        (zones("ABC"), zones("BC"), ["-A"]),
        (zones("ABC"), zones("AXBC"), ["+X"]),
        (zones("ABC"), zones("BCA"), ["~A"]),
    ],
)
def test_writing_touches_only_the_rows_that_differ(rewrite, before, after, touched):
    assert rewrite(before, after) == touched


@pytest.mark.parametrize("order", ["CBA", "UVWXYZABC", "CXAYB"])
def test_zones_keep_any_order_that_they_are_given(rewrite, order):
    assert rewrite(zones("ABC"), zones(order))


def test_a_repeated_entry_or_alarm_level_is_refused(rewrite):
    with pytest.raises(Refused, match="“A” is listed twice"):
        rewrite(document(), replace(document(), zones=zones("AA").zones))
    with pytest.raises(Refused, match="one alarm level twice"):
        rewrite(document(), document(alarms=[ADD, ADD | {"level": 2}]))
