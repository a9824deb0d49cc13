"""Change stamps, permanent fields and history."""

from contextlib import contextmanager

import pytest
from django.apps import apps
from django.contrib import admin
from django.db import IntegrityError, connection, transaction

from apparatus.models import UnitStatus
from common.actors import Actor
from common.database.triggers import installed_triggers
from common.history import create_with_history
from departments.changes import DepartmentCache, changing
from departments.models import Audited, Department, DepartmentRecord, Station
from tests.support.samples import Samples

RECORDS = [model for model in apps.get_models() if issubclass(model, DepartmentRecord)]


@contextmanager
def rolled_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def station_numbers(department):
    return [station.number for station in Station.objects.filter(department=department)]


def test_every_write_gives_its_department_and_no_other_a_new_stamp(department, neighbour):
    stamps, theirs = [DepartmentCache.of(department).stamp], DepartmentCache.of(neighbour).stamp
    for write in (
        lambda: Station.objects.create(department=department, number="1"),
        lambda: Station.objects.bulk_create([Station(department=department, number="2")]),
        lambda: Station.objects.update(name="Central"),
        lambda: connection.cursor().execute("DELETE FROM departments_station"),
        department.save,
    ):
        write()
        stamps.append(DepartmentCache.of(department).stamp)
    assert len(set(stamps)) == 6
    assert DepartmentCache.of(neighbour).stamp == theirs


def test_every_live_record_has_its_triggers(db):
    kinds = ("stamp_ins", "stamp_upd", "stamp_del", "permanent_upd")
    assert {f"rc_{kind}_{model._meta.db_table}" for model in RECORDS for kind in kinds} <= set(
        installed_triggers("default")
    )


def test_a_stamp_is_not_used_again_after_a_rollback(department):
    with rolled_back():
        Station.objects.create(department=department, number="1")
        assert DepartmentCache.of(department).read(station_numbers) == ["1"]
    Station.objects.create(department=department, number="2")
    assert DepartmentCache.of(department).read(station_numbers) == ["2"]


def test_a_rolled_back_write_is_not_kept_under_the_stamp_before_it(department):
    current = DepartmentCache.of(department)
    with rolled_back():
        Station.objects.create(department=department, number="1")
        current.read(station_numbers)
    assert DepartmentCache.of(department).read(station_numbers) == []


def test_what_was_read_is_kept_while_the_stamp_stands(department, django_assert_num_queries):
    DepartmentCache.of(department).read(station_numbers)
    with django_assert_num_queries(1):
        DepartmentCache.of(department).read(station_numbers)


def test_permanent_fields_cannot_change(neighbour):
    Samples("alder")
    for model in RECORDS:
        rows = model.objects.filter(pk=model.objects.earliest("pk").pk)
        for change in [{"department": neighbour}, *({name: "ZZ"} for name in model.permanent_fields)]:
            with pytest.raises(IntegrityError, match="cannot change"), transaction.atomic():
                rows.update(**change)


def test_history_records_who_and_why_for_single_and_bulk_writes(department, member):
    user, reason = member(department, "editor"), "The council voted. " * 20
    with changing(department, Actor.of(user), reason):
        Station.objects.create(department=department, number="1").delete()
        create_with_history([Station(department=department, number="2")])
    Station.objects.create(department=department, number="3")
    records = Station.history.order_by("history_id").values_list(
        "history_actor", "history_user", "history_change_reason"
    )
    assert list(records) == [(user.username, user.pk, reason)] * 3 + [("Runcards", None, "")]


def test_every_model_that_people_edit_has_history(rf, admin_user):
    request = rf.get("/")
    request.user = admin_user
    ours = {"departments", "apparatus", "runcards", "staffing", "incidents"}
    edited = {
        page.model
        for parent in admin.site._registry.values()
        for page in (parent, *(inline(parent.model, admin.site) for inline in parent.inlines))
        if page.model._meta.app_label in ours and page.has_change_permission(request)
    }
    edited |= {model for model in apps.get_models() if issubclass(model, Audited)}
    assert Department in edited
    # A unit's status has its own log of reports.
    assert {model for model in edited - {UnitStatus} if not hasattr(model, "history")} == set()


def test_a_short_name_cannot_change_by_any_route(department):
    with pytest.raises(IntegrityError, match="short name"):
        Department.objects.update(slug="other")
