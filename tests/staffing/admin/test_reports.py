"""Counts, declarations and orders, through the admin."""

import pytest

from common.actors import SYSTEM
from departments.models import StationPosting
from staffing.models import CrewException, Declaration, HeadCount, RaisedMinimum, UnitOrder
from staffing.orders import request_exception
from tests.support.admin import errors, signed_in, submit, url
from tests.support.fleet import station_of, unit_of
from tests.support.staffing.reports import NOON, TWO_CREWS, declared, june


@pytest.fixture(autouse=True)
def _noon(time_machine):
    time_machine.move_to(NOON.timestamp())


def test_each_admin_page_adds_through_its_service_and_ends_by_an_action(elm, member):
    chief = signed_in(member(elm, "battalion_chief"))
    for model, typed, end in [
        (Declaration, {"station": station_of(elm, "1").pk, **TWO_CREWS}, june(11, 5)),
        (HeadCount, {"people": 9}, june(11, 7)),
        (UnitOrder, {"unit": unit_of(elm, "E3").pk, "kind": "close"}, june(11, 7)),
        (
            RaisedMinimum,
            {"people": 10, "reason": "Fair", "ends_at_0": "2031-06-10", "ends_at_1": "18:00"},
            june(10, 18),
        ),
        (CrewException, {"unit": unit_of(elm, "E3").pk, "minimum": 2, "reason": "Sick"}, june(11, 7)),
    ]:
        assert submit(chief, url(model, "add"), **typed).status_code == 302, model
        row = model.objects.get()
        assert (row.ends_at, row.entered_by) == (end, "elm-battalion_chief")
        assert [chief.post(url(row, view)).status_code for view in ("change", "delete")] == [403, 403]
        chief.post(url(model, "changelist"), {"action": "end_chosen", "_selected_action": row.pk})
        assert list(chief.get(url(model, "changelist"), {"when": "ended"}).context["cl"].queryset) == [row]


def test_an_officer_is_offered_only_their_station_and_sees_why_a_report_is_refused(elm, member):
    officer, others = member(elm, "officer"), declared(elm)
    StationPosting.objects.create(membership=officer.memberships.get(), station=station_of(elm, "2"))
    client, add = signed_in(officer), url(Declaration, "add")
    assert "valid choice" in errors(submit(client, add, station=station_of(elm, "1").pk, **TWO_CREWS))
    assert "its people decide" in errors(submit(client, add, station=station_of(elm, "2").pk, **TWO_CREWS))
    client.post(url(Declaration, "changelist"), {"action": "end_chosen", "_selected_action": others.pk})
    assert Declaration.objects.get().ends_at == june(11, 5)


def test_only_an_approver_can_use_the_approve_action(elm, member):
    exception = request_exception(unit=unit_of(elm, "E3"), minimum=2, reason="Sick", actor=SYSTEM, now=NOON)
    for role, approver in (("supervisor", ""), ("battalion_chief", "elm-battalion_chief")):
        action = {"action": "approve_chosen", "_selected_action": exception.pk}
        signed_in(member(elm, role)).post(url(CrewException, "changelist"), action)
        assert CrewException.objects.get().approved_by == approver
