import pytest
from django.core.management import CommandError, call_command

from departments.keys.issuing import find_key
from departments.models import ApiKey


def test_the_command_prints_a_working_key_and_nothing_else(department, capsys):
    call_command("create_api_key", "alder", "--name", "Wall display", "--read-only")
    [secret] = capsys.readouterr().out.splitlines()
    key = find_key(secret)
    assert (key.department, key.name, key.read_only) == (department, "Wall display", True)


def test_an_unknown_department_is_told_the_known_ones(department, neighbour):
    with pytest.raises(CommandError, match=r"no department “adler”. Choose from: alder, birch\."):
        call_command("create_api_key", "adler", "--name", "CAD")


@pytest.mark.parametrize(("name", "cause"), [(" ", "name: .*blank"), ("x" * 101, "name: .*100"), ("\udce9", "utf-8")])
def test_a_bad_name_issues_no_key(department, name, cause):
    with pytest.raises(CommandError, match=cause):
        call_command("create_api_key", "alder", "--name", name)
    assert not ApiKey.objects.exists()
