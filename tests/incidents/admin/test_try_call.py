import pytest
from django.urls import reverse

from tests.support.admin import writes


@pytest.fixture
def page(alder, member, client):
    client.force_login(member(alder, "viewer"))
    return lambda **query: client.get(reverse("admin:try_call"), query)


def test_a_viewer_sees_the_card_the_units_and_the_rules_and_nothing_is_written(page, alder):
    alder.notice = "Not for dispatch."
    alder.save()
    with writes() as written:
        text = page(call_type="fire", address="10 Mill St", zones=["", "harbor"], modes="STORM", at="", alarm="").text
    for part in ("2 engines and 1 ladder", "E-2", "Harbor master", "Rule 1", "Standpipe", "Not for dispatch."):
        assert part in text
    assert '<option value="Harbor" selected>' in text
    assert "<b>Mill" not in text
    assert written == []


def test_a_link_with_an_unknown_name_gets_a_warning(page):
    assert "no zone “Moon”" in page(call_type="Fire", zones="Moon").text


def test_an_unknown_call_type_links_to_the_nearest(page):
    assert '<a href="?call_type=Fire&amp;alarm=2">Fire</a>' in page(call_type="Fier", alarm=2).text


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ({"latitude": "36"}, "longitude"),
        ({"latitude": "nan", "longitude": "1"}, "latitude"),
        ({"alarm": "9" * 40}, "alarm"),
        ({"at": "2026-03-08T02:30"}, "at"),
        ({"at": "2001-03-08T02:30"}, "__all__"),
        ({"zones": "z" * 300}, "zones"),
    ],
)
def test_a_fault_is_shown_beside_its_field(page, query, field):
    response = page(call_type="Fire", **query)
    assert list(response.context["form"].errors) == [field]
    assert "errorlist" in response.text
    assert response.context["answer"] is None


def test_the_department_is_asked_only_of_a_user_with_several(page, neighbour, admin_user, client):
    assert "Show the response" in page().text
    assert page(department="birch", call_type="Fire").status_code == 404
    client.force_login(admin_user)
    assert "For which department?" in page().text
    assert "no signed revision in force" in page(department="birch").text
