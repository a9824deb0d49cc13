"""What every page gets from the bases, seen on the station and unit pages."""

import pytest

from apparatus.models import ApparatusType, Unit, UnitCapability
from common.errors import Refused
from departments.admin.base import site
from departments.models import Station
from tests.support.admin import as_shown, errors, signed_in, submit, url


@pytest.fixture
def station(department):
    return Station.objects.create(department=department, number="1", name="Central")


@pytest.fixture
def engine(department):
    return ApparatusType.objects.create(department=department, code="E", name="Engine")


@pytest.fixture
def unit(department, engine):
    return Unit.objects.create(department=department, code="E1", name="Engine 1", type=engine)


def second_roles(*types):
    rows = {f"unitcapability_set-{index}-type": kind.pk for index, kind in enumerate(types)}
    return {"unitcapability_set-TOTAL_FORMS": len(types), **rows}


def test_a_change_is_recorded_with_its_author_reason_and_values(client, station):
    submit(client, url(station), name="Downtown", change_reason="Council renamed it")
    record = station.history.latest()
    assert (record.history_actor, record.history_change_reason) == ("alder-administrator", "Council renamed it")
    page = client.get(url(station, "history")).text
    for part in ("<del>Central</del>", "<ins>Downtown</ins>", "Council renamed it"):
        assert part in page


def test_a_deletion_is_recorded_with_its_reason(client, station):
    client.post(url(station, "delete"), {"post": "yes", "change_reason": "Closed"})
    assert Station.history.values_list("history_type", "history_change_reason").first() == ("-", "Closed")


def test_a_name_stays_in_history_when_its_account_is_deleted(client, station):
    submit(client, url(station), name="Downtown")
    author = station.history.latest().history_user
    author.memberships.all().delete()
    author.delete()
    assert station.history.latest().history_actor == "alder-administrator"


def test_a_stale_tab_is_told_what_changed_and_may_then_save(client, station):
    stale = as_shown(client.get(url(station)))
    submit(client, url(station), name="Downtown")
    refused = client.post(url(station), {**stale, "name": "Uptown"})
    assert "name from “Central” to “Downtown”" in errors(refused)
    assert Station.objects.get().name == "Downtown"
    client.post(url(station), as_shown(refused))
    assert Station.objects.get().name == "Uptown"


def test_a_change_to_an_inline_row_also_makes_a_tab_stale(client, unit, engine):
    stale = as_shown(client.get(url(unit)))
    submit(client, url(unit), **second_roles(engine))
    assert "added second role" in errors(client.post(url(unit), stale))


def test_an_inline_row_removed_elsewhere_does_not_break_a_stale_tab(client, department, unit, engine):
    role = UnitCapability.objects.create(department=department, unit=unit, type=engine)
    stale = as_shown(client.get(url(unit)))
    role.delete()
    refused = client.post(url(unit), stale)
    assert "removed second role" in errors(refused)
    assert client.post(url(unit), as_shown(refused)).status_code == 302


def test_a_constraint_on_the_department_is_shown_on_the_form(client, station, neighbour):
    Station.objects.create(department=neighbour, number="2")
    assert "already has a station with this number" in errors(submit(client, url(Station, "add"), number="1"))
    assert submit(client, url(Station, "add"), number="2").status_code == 302


def test_permanent_fields_and_the_department_ignore_what_is_posted(client, station, department, neighbour):
    submit(client, url(station), number="9", name="Downtown", department=neighbour.pk)
    assert Station.objects.values_list("number", "name", "department").get() == ("1", "Downtown", department.pk)


def test_clashing_inline_rows_save_nothing(client, engine):
    typed = {"code": "Q1", "name": "Quint 1", "type": engine.pk, **second_roles(engine, engine)}
    assert "duplicate" in errors(submit(client, url(Unit, "add"), **typed))
    assert not Unit.objects.exists()


def test_a_late_refusal_undoes_the_row_and_its_history_and_keeps_what_was_typed(client, engine, monkeypatch):
    def refuse(*args, **kwargs):
        raise Refused("Not today.")

    monkeypatch.setattr(site.get_model_admin(Unit), "save_formset", refuse)
    response = submit(client, url(Unit, "add"), code="Q1", name="Quint 1", type=engine.pk)
    assert "Not today." in errors(response)
    assert as_shown(response)["name"] == "Quint 1"
    assert (Unit.objects.count(), Unit.history.count()) == (0, 0)


def test_another_departments_row_is_no_choice_on_a_page_or_its_inlines(client, unit, neighbour):
    foreign = ApparatusType.objects.create(department=neighbour, code="L", name="Ladder")
    assert "valid choice" in errors(submit(client, url(unit), type=foreign.pk))
    assert "valid choice" in errors(submit(client, url(unit), **second_roles(foreign)))


def test_someone_with_two_departments_is_asked_which(department, neighbour, member):
    user = member(department, "administrator")
    user.memberships.create(department=neighbour, role="administrator")
    client = signed_in(user)
    assert "?department=birch" in client.get(url(Station, "add")).text
    submit(client, url(Station, "add") + "?department=birch", number="7")
    assert Station.objects.get().department == neighbour


def test_a_row_in_use_cannot_be_deleted(client, unit, engine):
    assert "Engine 1" in client.post(url(engine, "delete"), {"post": "yes"}).text
    assert ApparatusType.objects.exists()


@pytest.mark.parametrize(
    "tail",
    ["?q=%00", "?id=" + "9" * 30, "?type__id__exact=x", "?status=x", "?o=99", "?p=x", "x/change/", "1/history/0/"],
)
def test_a_malformed_address_is_never_a_server_error(client, unit, tail):
    assert client.get(url(Unit, "changelist") + tail).status_code < 500
