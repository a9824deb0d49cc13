from datetime import UTC, datetime, timedelta

import pytest

from apparatus.models import GroupMember
from common.errors import Conflict
from departments.changes import DepartmentCache
from runcards.models import CallType, Revision, Snapshot
from runcards.policies import DamagedSnapshotError, compiled_in_force, compiled_revision, frozen_policy, store_snapshot
from tests.support.department_files import load
from tests.support.engine.policies import policy, required
from tests.support.examples.calls import needs

START = datetime(2026, 1, 1, tzinfo=UTC)
LATER, MOMENT = START + timedelta(days=30), timedelta(microseconds=1)


@pytest.fixture
def cedar(db):
    return load(in_force_from=START)


def second_revision(department, status):
    revision = Revision(department=department, number=2, status=status, effective_at=LATER)
    revision.snapshot = store_snapshot(revision, policy())
    revision.save()
    return revision


def in_force(department, at):
    number = compiled_in_force(DepartmentCache.of(department), at).number
    assert Revision.objects.in_force(department, at).number == number
    return number


def test_a_scheduled_revision_starts_at_its_time_unless_cancelled(cedar):
    assert in_force(cedar, LATER) == 1
    second = second_revision(cedar, "approved")
    assert [in_force(cedar, at) for at in (START, LATER - MOMENT, LATER)] == [1, 1, 2]
    Revision.objects.filter(pk=second.pk).update(status="cancelled", cancelled_at=START)
    assert in_force(cedar, LATER) == 1


@pytest.mark.parametrize("status", ["draft", "in_review", "withdrawn"])
def test_an_unsigned_revision_is_never_in_force(cedar, status):
    second_revision(cedar, status)
    assert in_force(cedar, LATER) == 1


def test_nothing_is_in_force_before_the_first_revision_or_in_another_department(cedar, neighbour):
    with pytest.raises(Conflict, match="no signed revision in force at 2025-12-31 17:59 CST"):
        in_force(cedar, START - MOMENT)
    with pytest.raises(Conflict):
        in_force(neighbour, LATER)


def test_a_fleet_edit_does_not_change_a_signed_card(cedar):
    GroupMember.objects.filter(type__code="L").delete()
    frozen_policy.cache_clear()
    assert compiled_in_force(DepartmentCache.of(cedar), START).policy.catalog["FC"].types == ("E", "L")


def test_a_returned_draft_answers_from_its_rows_not_its_old_snapshot(db):
    draft = load().revisions.get()
    draft.snapshot = store_snapshot(draft, compiled_revision(draft).policy)
    CallType.objects.update(assignment="3L")
    assert required(compiled_revision(draft).policy, "Building Fire") == needs("3L")


def test_a_damaged_snapshot_is_noticed(cedar):
    text = cedar.revisions.get().snapshot.text
    Snapshot.objects.create(sha256="f" * 64, text=text)
    with pytest.raises(DamagedSnapshotError, match="Restore it from a backup"):
        frozen_policy("f" * 64)
