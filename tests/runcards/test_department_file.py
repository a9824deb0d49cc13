import re
from dataclasses import fields, is_dataclass

import pytest
import yaml
from django.apps import apps

from common.errors import Conflict, Refused
from departments.models import Department, DepartmentRecord
from runcards.department_file import DepartmentFileError, read_department_file, shape
from runcards.department_file.writing import write_department_file
from runcards.engine import document
from runcards.fleet import read_fleet
from runcards.policies import compiled_revision
from tests.support.department_files import CEDAR, MANUAL, edited, example_file, load
from tests.support.engine.policies import required
from tests.support.examples.calls import needs

EXPECTED = read_department_file(CEDAR)


def test_the_manuals_example_loads_as_a_draft_that_answers_calls(db):
    department = load()
    draft = department.revisions.get()
    assert draft.is_draft
    assert required(compiled_revision(draft).policy, "smoke alarm", address="100 North Main Street") == needs("E L")
    assert read_fleet(department).units == EXPECTED.units


def test_the_manual_names_every_field():
    parts = [each for module in (shape, document) for each in vars(module).values() if is_dataclass(each)]
    names = {
        field.name for part in parts if part.__module__ in (shape.__name__, document.__name__) for field in fields(part)
    }
    assert {name for name in names - {shape.BESIDE} if f"`{name}`" not in MANUAL} == set()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "cp1252"]
)
def test_usual_encodings_read_the_same(encoding):
    assert read_department_file(CEDAR.encode(encoding)) == EXPECTED


def test_a_code_page_is_read_when_only_one_gives_ordinary_text():
    text = CEDAR.replace("’", "'")
    assert read_department_file(text.encode("cp437")) == read_department_file(text)


def test_another_code_page_is_not_guessed_but_can_be_named():
    text, encoding = CEDAR.replace("’", "'"), "mac-roman"
    with pytest.raises(DepartmentFileError, match="Line 4 is not UTF-8"):
        read_department_file(text.encode(encoding))
    assert read_department_file(text.encode(encoding), encoding=encoding) == read_department_file(text)


SAVED_OTHERWISE = {
    "Windows line ends": CEDAR.replace("\n", "\r\n") + "\x1a",
    "Mac line ends": CEDAR.replace("\n", "\r"),
    "mark in text": "\ufeff" + CEDAR,
    "tabs": CEDAR.replace("  ", "\t"),
    "tabs of four": CEDAR.replace("    ", "\t"),
    "no-break spaces": CEDAR.replace("  ", "\xa0\xa0"),
    "separate accent": edited("ñ", "n\u0303"),
    "document markers": f"---\n{CEDAR}---\n",
    "empty fields": edited("      tags:", "      latitude:\n      zones:\n      note: null\n      tags:"),
    "capitals": edited("non-emergency", "Non-Emergency"),
    "comment": edited("2E 1L}", "2E 1L} # 2 engines"),
}


@pytest.mark.parametrize("way", SAVED_OTHERWISE)
def test_the_way_a_file_was_saved_or_typed_does_not_change_it(way):
    assert read_department_file(SAVED_OTHERWISE[way]) == EXPECTED


def test_text_that_looks_like_a_number_stays_text():
    assert read_department_file(edited("number: 2", "number: 010")).stations[1].number == "010"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format: 1\n", "", "not a department file"),
        ("format: 1", "format: 2", "has format 2"),
        ("type: E, station: 2", "station: 2", "units › E2 › type: This field is required."),
        ("  rules:", "  rulez:", "policy › rulez: There is no such field"),
        ("2E 1L}", "2E, 1L}", "Text with a comma in it needs quotes"),
        ("36.33", "north", "stations › Peña Park › latitude"),
        ("36.33", "nan", "finite"),
        ("[Smoke Alarm]", "Smoke Alarm", "This should be a list"),
        ("100 N Main St", "100 N Main St #4", "the # after “100 N Main St”"),
        ("Mary’s School", "Mary’s School #B", "would start a comment"),
        ("name: school", "name: !old school", "Quote text that starts with"),
        ("name: school", "name: &old school", "Quote text that starts with"),
        ("name: school", "name: *old", "aliases"),
        ("name: school", "name: sch\x07ool", "Line 18: remove the control character U+0007"),
        ("name: school", r'name: "sch\0ool"', "NUL"),
        ("slug: cedar", "slug: cedar, slug: oak", "“slug” is given twice"),
        ("[E, L]", "[" * 20 + "]" * 20, "nested too deeply"),
        ("[E, L]", "[E, L", "not valid YAML"),
        ("stations:", "---\nstations:", "several YAML documents"),
    ],
    ids=lambda text: text[:20],
)
def test_an_unreadable_file_is_refused_with_its_cause(old, new, words):
    with pytest.raises(DepartmentFileError, match=re.escape(words)):
        read_department_file(edited(old, new))


COMMA = " Text with a comma in it needs quotes."


@pytest.mark.parametrize(
    ("typed", "hint"),
    [
        ("{number: 2, adress: 1 Elm St}", " Did you mean “address”?"),
        ("{number: 2, Name: North}", " Did you mean “name”?"),
        ("{number: 2, lat: 36}", " Did you mean “latitude”?"),
        ("{number: 2, adress: }", " Did you mean “address”?"),
        ("{number: 2, adress}", " Did you mean “address”?"),
        ("{number: 2, zip: 72756}", ""),
        ("{number: 2, zip: ''}", ""),
        ("{number: 2, name: 'North', zip}", ""),
        ("number: 2\n    zip: 1, 2", ""),
        ("{number: 2, name:North}", " Put a colon and a space after “name”."),
        ("{number: 2, name North}", " Put a colon and a space after “name”."),
        ("{number: 2, address: 1 Elm St, Cedar}", COMMA),
        ("{name: North, name to follow, number: 2}", COMMA),
        ("{number: 2, latitude: 36,30}", COMMA),
    ],
)
def test_an_unknown_field_gets_the_valid_ones_and_only_the_hint_that_fits(typed, hint):
    with pytest.raises(DepartmentFileError) as refusal:
        read_department_file(edited("{number: 2, latitude: 36.30, longitude: -94.15}", typed))
    valid = "The fields here are address, assumption, latitude, longitude, name and number."
    assert str(refusal.value).endswith(f": There is no such field.{hint} {valid}")


def entries_in(data):
    if isinstance(data, dict):
        yield data
    for each in data.values() if isinstance(data, dict) else data if isinstance(data, list) else ():
        yield from entries_in(each)


@pytest.mark.parametrize("slug", ["county", "winchester"])
def test_every_kind_of_entry_lists_its_own_fields(slug):
    data = yaml.safe_load(write_department_file(example_file(slug)))
    typed_fields = [set(entry) for entry in entries_in(data)]
    for number, entry in enumerate(list(entries_in(data))):
        entry[f"zz{number}"] = "x"
    with pytest.raises(DepartmentFileError) as refusal:
        read_department_file(yaml.safe_dump(data))
    assert len(refusal.value.problems) == len(typed_fields)
    for problem in refusal.value.problems:
        number, valid = re.search(r"zz(\d+): .*here are (.*)", problem).groups()
        assert typed_fields[int(number)] <= set(re.findall(r"\w+", valid))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("America/Chicago", "Central", "not a time zone"),
        ("number: 2", "number: 1", "station 1 is listed twice"),
        ("code: E2", "code: e-1", "Engine 1 and Engine 2 both have the code"),
        ("code: E2", "code: FC", "Fire company and Engine 2 both have the code"),
        ("code: E2", "code: All", "already has a meaning"),
        ("code: E2", "code: E/2", "letters and digits"),
        ("latitude: 36.30, ", "", "both latitude and longitude"),
        ("36.30", "136.30", "The station 2: latitude"),
        ("station: 2", "station: 9", "E2 names the station “9”"),
        ("station: 2", "station: 2, agency: X", "not both"),
        ("station: 2", "station: 2, companion: E2", "cannot lend"),
        ("[E, L]", "[E, T]", "FC names the type “T”"),
        ("1FC", "1 Zeppelin", "Fire Alarm: "),
        ("100 N Main St", "x" * 301, "at most 300 characters"),
        ("use: 1E 1L", "use: 1E 1L\n      priority: 99999999999999999999", "The rule 1: priority"),
    ],
    ids=lambda text: text[:20],
)
def test_a_file_that_cannot_be_loaded_leaves_nothing_behind(db, old, new, words):
    with pytest.raises(Refused, match=re.escape(words)):
        load(edited(old, new))
    assert not Department.objects.exists()
    assert not Department.history.exists()


def test_a_department_is_not_loaded_twice(db):
    load()
    with pytest.raises(Conflict, match="already a department “cedar”"):
        load()


def test_rows_written_in_bulk_pass_their_models_checks_and_have_history(rogers):
    for model in apps.get_models():
        if issubclass(model, DepartmentRecord):
            assert model.history.filter(history_change_reason__startswith="Loaded").count() == model.objects.count()
            for row in model.objects.all():
                row.full_clean()


def test_loading_does_not_query_for_each_row(example, django_assert_max_num_queries):
    with django_assert_max_num_queries(100):
        example("rogers")
