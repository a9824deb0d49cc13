import re

import pytest
from django.contrib.auth import authenticate
from django.contrib.auth.models import User
from django.core.management import CommandError
from django.urls import reverse

import operations.demo
from common.actors import SYSTEM
from departments.keys.issuing import find_key, revoke_key
from departments.models import ApiKey, Department, Membership, StationPosting
from operations.demo import accounts
from operations.demo.database import migrate
from tests.support.commands import run
from tests.support.department_files import small_file

ROLES = ["editor", "approver", "fire_chief", "battalion_chief", "supervisor", "officer", "viewer"]


@pytest.fixture(autouse=True)
def examples(db, tmp_path, settings, monkeypatch):
    """Give the demo its own home and one small example. serving/test_serve.py migrates and loads the real ones."""
    settings.RUNCARDS_HOME = tmp_path
    monkeypatch.setattr(operations.demo, "STEPS", [step for step in operations.demo.STEPS if step is not migrate])
    monkeypatch.setattr("runcards.loading.EXAMPLES", tmp_path)
    (tmp_path / "rogers.yaml").write_text(small_file("rogers"))
    return tmp_path


def demo():
    return run("demo", "--no-serve")


def logins(output):
    return dict(re.findall(r"^  (admin|\w+-\w+) +(.+)$", output, re.MULTILINE))


def key(output):
    return re.search(r"Bearer (\S+)'", output)[1]


def test_every_printed_login_works_and_holds_only_its_role():
    printed = logins(demo())
    assert list(printed) == ["admin", *(f"rogers-{role}" for role in ROLES)]
    assert len(set(printed.values())) == 8
    for name, password in printed.items():
        user = authenticate(username=name, password=password)
        assert (user.is_staff, user.is_superuser, user.email) == (True, name == "admin", f"{name}@example.org")
        assert [f"rogers-{each.role}" for each in user.memberships.all()] == ([] if name == "admin" else [name])
    postings = StationPosting.objects.values_list("membership__user__username", "station__number")
    assert sorted(postings) == [("rogers-officer", "1")]


def test_a_second_run_prints_the_same_and_adds_nothing(settings):
    first, second = demo(), demo()
    assert (logins(first), key(first)) == (logins(second), key(second))
    assert [model.objects.count() for model in (Department, User, Membership, ApiKey)] == [1, 8, 7, 1]
    assert (settings.RUNCARDS_HOME / "demo-credentials.json").stat().st_mode & 0o777 == 0o600


def test_an_example_that_appears_later_is_added(examples):
    before = logins(demo())
    (examples / "cedar.yaml").write_text(small_file("cedar"))
    after = logins(demo())
    assert before.items() < after.items()
    assert authenticate(username="cedar-editor", password=after["cedar-editor"])


def test_the_welcome_points_to_the_volunteer_district_once_it_is_loaded(examples):
    assert "box cards" not in demo()
    (examples / "thimble.yaml").write_text(small_file("thimble"))
    output = demo()
    username, page = re.search(r"box cards as (\S+):\s+(\S+)", output).groups()
    assert username in logins(output)
    assert page.endswith(reverse("admin:run_cards"))
    username, page = re.search(r"its map as (\S+),.*\s+(\S+)", output).groups()
    assert username in logins(output)
    assert f"{reverse('admin:maps')}?department=thimble" in page


def test_an_interrupted_run_is_finished_by_the_next(monkeypatch):
    def interrupt(rows):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(accounts, "create_with_history", interrupt)
        with pytest.raises(CommandError, match="Run it again"):
            demo()
    assert User.objects.count() == 6
    printed = logins(demo())
    assert [name for name, password in printed.items() if not authenticate(username=name, password=password)] == []
    assert StationPosting.objects.count() == 1


def test_a_changed_password_is_reported_and_kept():
    demo()
    user = User.objects.get(username="rogers-editor")
    user.set_password("one-of-my-own")
    user.save()
    assert "has been changed" in logins(demo())["rogers-editor"]
    assert authenticate(username="rogers-editor", password="one-of-my-own")


def test_an_account_that_was_switched_off_stays_off():
    demo()
    User.objects.filter(username="admin").update(is_active=False)
    assert "switched off" in logins(demo())["admin"]
    assert not User.objects.get(username="admin").is_active


@pytest.mark.parametrize("name", ["admin", "Admin", "rogers-approver"])
def test_someone_elses_account_is_not_taken_over(name):
    User.objects.create_user(name, password="theirs")
    assert "no record of creating" in logins(demo())[name.lower()]
    user = authenticate(username=name, password="theirs")
    assert (user.is_staff, user.is_superuser, user.memberships.count()) == (False, False, 0)


def test_someone_elses_department_gets_no_logins_or_key(examples):
    run("load_department", examples / "rogers.yaml")
    output = demo()
    assert "“rogers” was not created by the demo" in output
    assert "curl" not in output
    assert Membership.objects.count() == 0
    assert ApiKey.objects.count() == 0


def test_a_revoked_key_is_replaced_and_stays_revoked():
    old = key(demo())
    revoke_key(key=find_key(old), actor=SYSTEM)
    assert find_key(key(demo())).department.slug == "rogers"
    assert find_key(old) is None


def test_a_damaged_credentials_file_is_named_and_not_overwritten(settings):
    path = settings.RUNCARDS_HOME / "demo-credentials.json"
    path.write_text("{")
    with pytest.raises(CommandError, match=r"demo-credentials\.json"):
        demo()
    assert path.read_text() == "{"


def brought(folder, slug, text=None):
    (folder / "brought").mkdir(exist_ok=True)
    (path := folder / "brought" / f"{slug}.yaml").write_text(text or small_file(slug))
    return "--with", path


def test_a_file_brought_with_it_is_in_force_as_an_example_with_its_logins(examples):
    files = (*brought(examples, "cedar"), *brought(examples, "birch"))
    printed = logins(run("demo", "--no-serve", *files))
    assert authenticate(username="birch-editor", password=printed["birch-editor"])
    assert Department.objects.get(slug="cedar").notice.startswith("An example, not for dispatch.")
    assert "E1" in run("resolve", "cedar", "Building Fire")
    assert logins(run("demo", "--no-serve", *files)) == printed


def test_a_faulty_file_is_named_and_none_of_those_brought_is_loaded(examples):
    faulty = brought(examples, "birch", small_file("birch").replace("1E", "1 Zeppelin"))
    with pytest.raises(CommandError, match=r"(?s)birch\.yaml.*Zeppelin"):
        run("demo", "--no-serve", *brought(examples, "cedar"), *faulty)
    assert not Department.objects.filter(slug__in=["birch", "cedar"]).exists()


def test_a_changed_file_is_not_taken_for_the_one_loaded_before(examples):
    run("demo", "--no-serve", *brought(examples, "cedar"))
    with pytest.raises(CommandError, match="differs from this file"):
        run("demo", "--no-serve", *brought(examples, "cedar", small_file("cedar").replace("1E", "2E")))
