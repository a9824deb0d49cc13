import json

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from common.actors import SYSTEM
from runcards.lifecycle import start_draft
from runcards.models import CallType
from tests.support.api import route
from tests.support.commands import run
from tests.support.department_files import small_file


def test_json_is_what_the_api_answers(alder, cad, capsys):
    call_command("resolve", "alder", "fire", "--address=10 Mill St", "--zone=Harbor", "--mode=storm", "--json")
    body = {"call_type": "fire", "address": "10 Mill St", "zones": ["Harbor"], "modes": ["storm"]}
    assert json.loads(capsys.readouterr().out) == cad(alder).post(route(alder, "resolve/"), body, format="json").json()


def test_text_gives_the_units_and_spells_out_control_characters(alder, capsys):
    call_command("resolve", "alder", "fire", "--address=10 Mill St", "--zone=Harbor", "--zone=\x9b2J\u202e\nSend")
    text = capsys.readouterr().out
    for part in (
        "Card: 1 engine and 1 ladder",
        "\n  L1  ",
        "Harbor master (rule 3)",
        r"Standpipe\x1b[2J",
        "Revision 1",
    ):
        assert part in text
    assert all(line.isprintable() for line in text.split("\n"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["alder", "Fier\x1b"], r"Fier\x1b”. Did you mean “Fire”?"),
        (["\x1b", "Fire"], r"no department “\x1b”"),
        (["alder", "Fire", "--latitude=36"], "longitude: Is required"),
        (["alder", "Fire", "--latitude=nan", "--longitude=1"], "latitude: Must be a number"),
        (["alder", "Fire", "--at=noon"], "at: Must be a date and time"),
        (["alder", "Fire", "--address=\udcff"], "address: "),
    ],
)
def test_bad_input_is_one_line_that_names_the_cause(alder, arguments, message):
    with pytest.raises(CommandError) as refusal:
        call_command("resolve", *arguments)
    assert message in str(refusal.value)


def test_a_draft_answers_with_a_warning(alder):
    draft = start_draft(department=alder, actor=SYSTEM, now=timezone.now())
    CallType.objects.filter(revision=draft).update(assignment="2E")
    answer = json.loads(run("resolve", "alder", "Fire", "--revision", draft.number, "--json"))
    assert (len(answer["units"]), answer["warning_codes"]) == (2, ["revision_not_approved"])
    assert json.loads(run("resolve", "alder", "Fire", "--revision", 1, "--json"))["warnings"] == []
    with pytest.raises(CommandError, match="9"):
        run("resolve", "alder", "Fire", "--revision", 9)


def test_a_department_file_answers_with_no_database(tmp_path):
    (path := tmp_path / "cedar.yaml").write_text(small_file("cedar"))
    answer = json.loads(run("resolve", "Building Fire", "--file", path, "--json"))
    assert (answer["units"][0]["unit"], answer["warning_codes"]) == ("E1", ["revision_not_approved"])
    with pytest.raises(CommandError, match="The file is for cedar, not alder"):
        run("resolve", "alder", "Building Fire", "--file", path)
    path.write_text(small_file("cedar").replace("1E", "1 Zeppelin"))
    with pytest.raises(CommandError, match="Zeppelin"):
        run("resolve", "Building Fire", "--file", path)
