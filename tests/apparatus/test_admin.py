import pytest

from apparatus.models import ApparatusGroup, ApparatusType, StatusReport, Unit, UnitStatus
from tests.support.admin import errors, signed_in, submit, url
from tests.support.samples import Samples


@pytest.fixture
def samples(db):
    return Samples("alder")


@pytest.fixture
def client(samples, member):
    return signed_in(member(samples.department, "administrator"))


def test_units_are_filtered_by_status_and_one_that_never_reported_is_available(client, samples):
    silent, reported, retired, busy = Unit.objects.order_by("pk")
    UnitStatus.objects.filter(unit=busy).update(status="on_scene")
    Unit.objects.filter(pk=retired.pk).update(retired=True)
    for status, units in {"available": {silent, reported}, "on-scene": {busy}, "retired": {retired}}.items():
        assert set(client.get(url(Unit, "changelist"), {"status": status}).context["cl"].queryset) == units
    assert "On scene" in client.get(url(busy)).text
    home = client.get("/admin/").text
    assert 'status=available">2 ' in home
    assert 'status=on-scene">1 ' in home


def test_a_group_is_added_with_its_types(client, samples):
    members = {"groupmember_set-TOTAL_FORMS": 1, "groupmember_set-0-type": samples[ApparatusType].pk}
    submit(client, url(ApparatusGroup, "add"), code="FC", name="Fire company", **members)
    assert list(ApparatusGroup.objects.get(code="FC").types.all()) == [samples[ApparatusType]]


def test_a_code_that_cards_already_use_is_refused(client, samples):
    assert "taken by the unit" in errors(submit(client, url(ApparatusType, "add"), code=samples[Unit].code, name="X"))


def test_a_unit_has_a_station_or_an_agency_but_not_both(client, samples):
    agency = Unit.objects.exclude(agency=None).first().agency
    assert "not both" in errors(submit(client, url(samples[Unit]), agency=agency.pk))


def test_not_even_a_superuser_changes_a_status_report(admin_client, samples):
    report = samples[StatusReport]
    addresses = [url(StatusReport, "add"), url(report), url(report, "delete")]
    assert {admin_client.post(address, {"post": "yes"}).status_code for address in addresses} == {403}
