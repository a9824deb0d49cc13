"""Nothing that was submitted can be changed, by any route."""

from datetime import UTC, datetime

import pytest
from django.apps import apps
from django.db import IntegrityError, connection, transaction

from common.actors import SYSTEM
from departments.changes import changing
from runcards.models import PolicyRow, Revision, Snapshot
from runcards.policies import compiled_revision, store_snapshot
from tests.support.department_files import MANUAL, edited, load

START = datetime(2026, 1, 1, tzinfo=UTC)
TERMS = "".join(f"  {section}: [{{name: one}}]\n" for section in ("conditions", "occupancies", "modes", "zones"))
STANDARDS_AND_SCENARIOS = "".join(block.split("```")[0] for block in MANUAL.split("```yaml\n")[2:])
NEIGHBOUR = "agencies: [{code: ASH, name: Ash}]\n"
TURNOUT = "  agencies: [{agency: ASH, turnout_seconds: 300}]\n"
EVERY_SECTION = edited("policy:\n", f"{NEIGHBOUR}policy:\n{TERMS}{TURNOUT}{STANDARDS_AND_SCENARIOS}")
ROW_MODELS = [model for model in apps.get_models() if issubclass(model, PolicyRow)]


def sql(statement, *params):
    with connection.cursor() as cursor:
        cursor.execute(statement, params)


def assert_refused(*routes):
    for route in routes:
        with pytest.raises(IntegrityError, match="be changed"), transaction.atomic():
            route()


def assert_cannot_be_removed(row, **replacement):
    """Try DELETE, and each database's own way round it."""
    table, pk = row._meta.db_table, row._meta.pk.column
    assert_refused(lambda: sql(f"DELETE FROM {table} WHERE {pk} = %s", row.pk))
    if connection.vendor == "postgresql":
        connection.check_constraints()
        assert_refused(lambda: sql(f"TRUNCATE {table} CASCADE"))
    else:
        values = ", ".join(replacement.get(field.column, f'"{field.column}"') for field in row._meta.fields)
        columns = ", ".join(f'"{field.column}"' for field in row._meta.fields)
        assert_refused(lambda: sql(f"REPLACE INTO {table} ({columns}) SELECT {values} FROM {table}"))


@pytest.fixture
def signed(db):
    return load(EVERY_SECTION, in_force_from=START).revisions.get()


@pytest.mark.parametrize("model", ROW_MODELS)
def test_a_signed_row_cannot_be_changed(signed, model):
    draft = Revision.objects.create(department=signed.department, number=2)
    rows = model.objects.filter(revision=signed)
    row = rows.first() or pytest.fail(f"Add a {model.__name__} to EVERY_SECTION.")
    assert_refused(
        row.save,
        rows.first().delete,
        rows.delete,
        lambda: rows.update(revision=signed),
        lambda: rows.update(revision=draft),
        lambda: model.objects.bulk_update([row], ["revision"]),
        lambda: sql(f"UPDATE {model._meta.db_table} SET id = id"),
    )
    assert_cannot_be_removed(row, revision_id=str(draft.pk))


@pytest.mark.parametrize("model", ROW_MODELS)
def test_a_row_cannot_join_a_submitted_revision_until_it_is_a_draft_again(db, model):
    revision = load(EVERY_SECTION).revisions.get()
    snapshot, row = store_snapshot(revision, compiled_revision(revision).policy), model.objects.first()
    model.objects.filter(pk=row.pk).delete()
    Revision.objects.update(status="in_review", snapshot=snapshot)
    assert_refused(lambda: row.save(force_insert=True), lambda: model.objects.bulk_create([row]))
    Revision.objects.update(status="draft", snapshot=None)
    with changing(revision.department, SYSTEM):
        row.save(force_insert=True)
    assert model.objects.filter(pk=row.pk).exists()


@pytest.mark.parametrize(
    "change",
    [{"summary": "x"}, {"number": 9}, {"effective_at": datetime(2025, 1, 1, tzinfo=UTC)}]
    + [{"status": status} for status in ("draft", "in_review", "withdrawn")],
    ids=str,
)
def test_a_signed_revision_cannot_be_changed(signed, change):
    vars(signed).update(change)
    assert_refused(signed.save, lambda: Revision.objects.update(**change))


def test_a_signed_revision_cannot_be_removed_or_given_another_snapshot(signed):
    other = Snapshot.objects.create(sha256="0" * 64, text="{}")
    assert_refused(lambda: Revision.objects.update(snapshot=other))
    assert_cannot_be_removed(signed, summary="'x'")


def test_a_snapshot_cannot_be_changed(db):
    snapshot = Snapshot.objects.create(sha256="0" * 64, text="{}")
    assert_refused(snapshot.save, lambda: Snapshot.objects.update(text="[]"), Snapshot.objects.all().delete)
    assert_cannot_be_removed(snapshot, text="'[]'")
