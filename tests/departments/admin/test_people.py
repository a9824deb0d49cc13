import pytest
from django.contrib.auth.models import User
from django.test import Client

from common.actors import Actor
from common.errors import NotAllowed
from departments.accounts.people import grant_role, remove_role, update_person
from departments.models import Department, Membership, Station, StationPosting
from tests.support.accounts import PASSWORD
from tests.support.admin import as_shown, errors, signed_in, submit, url

NEW_PASSWORD = "pumper-nozzle-77"
NEW_PERSON = {"username": "captain", "email": "c@example.org", "password1": PASSWORD, "password2": PASSWORD}
RESET = {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}


def roles(user):
    return set(Membership.objects.filter(user=user).values_list("department__slug", "role"))


def test_whoever_creates_a_department_administers_it(client, administrator):
    submit(client, url(Department, "add"), name="Cedar Fire", slug="cedar", time_zone="America/Denver")
    assert ("cedar", "administrator") in roles(administrator)
    assert Department.objects.get(slug="cedar").history.get().history_actor == "alder-administrator"


def test_a_superuser_creates_the_first_department(admin_client):
    submit(admin_client, url(Department, "add"), name="Cedar Fire", slug="cedar", time_zone="America/Denver")
    assert Department.objects.get().slug == "cedar"


def test_an_editor_can_neither_create_a_department_nor_list_people(department, member):
    editor = signed_in(member(department, "editor"))
    assert editor.get(url(Department, "add")).status_code == 403
    assert editor.get(url(User, "changelist")).status_code == 403


def test_a_new_person_can_sign_in_and_is_no_superuser(client):
    submit(client, url(User, "add"), **NEW_PERSON, roles=["editor", "officer"], is_superuser="on")
    person = User.objects.get(username="captain")
    assert (person.is_staff, person.is_superuser) == (True, False)
    assert roles(person) == {("alder", "editor"), ("alder", "officer")}
    assert Client().login(username="captain", password=PASSWORD)


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ({"roles": []}, "required"),
        ({"email": ""}, "required"),
        ({"password1": "password", "password2": "password"}, "too common"),
        ({"username": "ALDER-administrator"}, "already exists"),
    ],
)
def test_a_faulty_new_person_is_not_saved(client, typed, complaint):
    assert complaint in errors(submit(client, url(User, "add"), **{**NEW_PERSON, "roles": ["viewer"], **typed}))
    assert User.objects.count() == 1


def test_a_person_cannot_be_added_to_another_department(client, neighbour):
    response = submit(client, url(User, "add"), **NEW_PERSON, roles=["viewer"], department=neighbour.pk)
    assert "valid choice" in errors(response)


def test_a_persons_page_changes_details_and_roles_and_history_tells_both(client, department, member):
    person = member(department, "viewer")
    typed = {"email": "new@example.org", f"roles_{department.pk}": ["editor"], "change_reason": "Promoted"}
    submit(client, url(person), **typed, is_superuser="on", username="renamed")
    person.refresh_from_db()
    assert (person.username, person.email, person.is_superuser) == ("alder-viewer", "new@example.org", False)
    assert roles(person) == {("alder", "editor")}
    page = client.get(url(person, "history")).text
    for part in ("<ins>new@example.org", "<del>Viewer", "<ins>Policy editor", "Promoted"):
        assert part in page


def test_a_stale_tab_cannot_bring_a_removed_role_back(client, department, member):
    person = member(department, "viewer", "approver")
    stale = as_shown(client.get(url(person)))
    submit(client, url(person), **{f"roles_{department.pk}": ["viewer"]})
    assert "changed after you opened it" in errors(client.post(url(person), stale))
    assert roles(person) == {("alder", "viewer")}


def test_a_password_reset_works_and_is_recorded(client, department, member):
    person = member(department, "viewer")
    client.post(url(person, "password_change"), RESET)
    assert Client().login(username="alder-viewer", password=NEW_PASSWORD)
    assert "<ins>reset</ins>" in client.get(url(person, "history")).text


def test_superusers_and_shared_accounts_are_out_of_reach(client, administrator, department, neighbour, member):
    shared, superuser = member(department, "viewer"), member(department, "editor")
    shared.memberships.create(department=neighbour, role="viewer")
    User.objects.filter(pk=superuser.pk).update(is_superuser=True)
    assert list(client.get(url(User, "changelist")).context["cl"].queryset) == [administrator]
    for person in (shared, superuser):
        assert client.get(url(person, "history")).status_code == 404
        for view in ("change", "password_change"):
            assert {client.get(url(person, view)).status_code, client.post(url(person, view), RESET).status_code} == {
                404
            }
        with pytest.raises(NotAllowed):
            update_person(person=person, fields=["password"], actor=Actor.of(administrator))
    client.post(url(shared.memberships.get(department=department), "delete"), {"post": "yes"})
    assert roles(shared) == {("birch", "viewer")}


def test_another_departments_person_cannot_be_taken_over_even_after_leaving(client, neighbour, member):
    stranger = member(neighbour, "viewer")
    assert "valid choice" in errors(submit(client, url(Membership, "add"), user=stranger.pk, role="viewer"))
    stranger.memberships.get().delete()
    assert "valid choice" in errors(submit(client, url(Membership, "add"), user=stranger.pk, role="viewer"))


def test_a_superuser_can_share_an_account_between_departments(admin_client, department, neighbour, member):
    person = member(neighbour, "viewer")
    submit(admin_client, url(Membership, "add") + "?department=alder", user=person.pk, role="editor")
    assert roles(person) == {("birch", "viewer"), ("alder", "editor")}


def test_someone_whose_last_role_was_removed_can_be_given_another(client, department, member):
    person = member(department, "viewer")
    submit(client, url(person), **{f"roles_{department.pk}": []})
    assert roles(person) == set()
    submit(client, url(Membership, "add"), user=person.pk, role="editor")
    assert roles(person) == {("alder", "editor")}
    assert "<del>alder-viewer</del>" in client.get(url(department, "history")).text


def test_the_last_administrator_stays_by_every_route(client, admin_client, administrator, department, member):
    User.objects.filter(pk=member(department, "administrator", username="gone").pk).update(is_active=False)
    role, last = administrator.memberships.get(), "last administrator"
    assert last in client.post(url(role, "delete"), {"post": "yes"}, follow=True).text
    assert last in errors(submit(client, url(administrator), **{f"roles_{department.pk}": ["viewer"]}))
    assert last in errors(submit(admin_client, url(administrator), is_active=""))
    submit(client, url(role), role="viewer")
    assert roles(administrator) == {("alder", "administrator")}


def test_removing_every_administrator_at_once_removes_none(client, department, member):
    member(department, "administrator", username="deputy")
    chosen = list(Membership.objects.values_list("pk", flat=True))
    client.post(url(Membership, "changelist"), {"action": "delete_selected", "_selected_action": chosen, "post": "yes"})
    assert Membership.objects.count() == 2


def test_an_administrator_may_step_down_once_there_is_another(client, administrator, department, member):
    member(department, "administrator", username="deputy")
    response = submit(client, url(administrator), **{f"roles_{department.pk}": ["viewer"]})
    assert roles(administrator) == {("alder", "viewer")}
    assert client.get(response["Location"]).status_code == 200


def test_the_services_refuse_anyone_but_an_administrator(department, member):
    editor = member(department, "editor")
    with pytest.raises(NotAllowed):
        grant_role(membership=Membership(department=department, user=editor, role="approver"), actor=Actor.of(editor))
    with pytest.raises(NotAllowed):
        remove_role(membership=editor.memberships.get(), actor=Actor.of(editor))


def test_password_hashes_cannot_be_probed_through_a_list(client):
    assert client.get(url(User, "changelist"), {"password__startswith": "m"}).status_code == 400
    assert client.get(url(Membership, "changelist"), {"user__password__startswith": "m"}).status_code == 400


def test_only_an_officer_is_posted_and_only_once_to_a_station(client, administrator, department, member):
    officer = member(department, "officer").memberships.get()
    station, add = Station.objects.create(department=department, number="1"), url(StationPosting, "add")
    submit(client, add, station=station.pk)
    assert StationPosting.objects.get().membership == officer
    assert "already exists" in errors(submit(client, add, station=station.pk))
    assert client.get(add, {"membership": administrator.memberships.get().pk}).status_code == 404
