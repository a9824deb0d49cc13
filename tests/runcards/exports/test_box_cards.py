"""Hazel's box cards in the book, the tables and the department file."""

import csv
import io
import re
from datetime import UTC, datetime

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from runcards.department_file import read_department_file
from runcards.department_file.errors import DepartmentFileError
from runcards.exports.book import make_book
from runcards.exports.files import export
from runcards.policies import compiled_revision
from tests.support.examples.hazel import HAZEL, load_hazel

NOW = datetime(2026, 4, 15, 17, tzinfo=UTC)


@pytest.fixture
def revision(db):
    return load_hazel().revisions.get()


def hazel_with(old, new):
    assert old in HAZEL
    return load_hazel(HAZEL.replace(old, new, 1)).revisions.get()


def grids_of(revision):
    """Return the rows of each table in the book, by its title or else its chapter's."""
    chapters = make_book(revision, NOW).chapters
    return {
        grid.title or each.title: list(map(list, grid.rows)) for each in chapters for grid in each.grids if grid.rows
    }


def table(revision, name, *columns, **matching):
    """Return these columns of a CSV's rows that match. An underscore in a name stands for a space."""
    rows = csv.DictReader(io.StringIO(export(revision, f"{name}.csv", NOW).decode("utf-8-sig")))
    wanted = [row for row in rows if all(row[key.replace("_", " ")] == value for key, value in matching.items())]
    return [tuple(row[column] for column in columns) for row in wanted]


def test_the_book_gives_each_alarm_with_its_covers_apart_and_each_zones_own(revision):
    grids = grids_of(revision)
    assert grids["Barn Fire"] == [
        ["1: Still", "• 1 engine", "", "See rules 2"],
        ["2: Box\nor Worker", "• 1 ladder as RIT", "• 1 engine from Oakum to cover Station 1", "Notify Marshal"],
        ["3: 2nd Alarm", "• 1 engine", "", ""],
        ["4: 3rd Alarm\nand each further alarm", "• 1 engine", "", ""],
    ]
    assert grids["Marsh: Barn Fire"][1][1:3] == ["• 1 ambulance", "• 1 engine to cover Station 2"]
    assert grids["Smoke"][1][3] == "It is now Barn Fire"
    assert grids["Smoke"][2][1] == "As Barn Fire in the call's zone, from its second row"
    assert "Marsh: Smoke" not in grids


def test_the_call_table_has_places_in_words_and_what_none_means(revision):
    grids = grids_of(revision)
    first = {row[0]: row[2] for row in grids["Call table"]}
    assert first["Bells"] == "• 1 engine\n• 1 ladder within 5 minutes\n• 1 engine responding non-emergency"
    assert first["Standby"] == "• 1 engine\nChange of quarters:\n• 1 engine to cover Station 3"
    assert first["Sick"] == "• 1 medic, or else 1 ambulance with 1 engine"
    assert first["Bonfire"].startswith("No response")
    assert first["Leak"].startswith("Dispatcher's choice")
    assert grids["Determinant codes"] == [["9-E-1", "Fall"], ["17-D-*", "Fall"], ["*-D-*", "Sick"]]
    assert "strikes the next alarm" in grids["Classes"][0][2]
    assert grids["Modes"][0][2] == "Danger: turning it on ends very dry."


def test_the_book_says_who_is_due_and_when_that_changes(revision):
    grids = grids_of(revision)
    assert grids["Mill: running order"] == [["E: Engine", "E2", "E7\nOakum", "E1", "E12", "", "", ""]]
    assert ["E: Engine", "E1, E12, E2"] in grids["Town"]
    assert ["E: Engine\nSat 08:00-20:00", "E2, E1, E12"] in grids["Town"]
    assert grids["Turnout"] == [
        ["Station 1", "Sat 08:00-20:00", "10 min"],
        ["Oakum", "Any hour", "1 min 30 s"],
        ["Otherwise", "Any hour", "1 min"],
    ]


def test_the_printed_book_has_the_holidays_and_the_sun(revision):
    pages = PdfReader(io.BytesIO(export(revision, "book.pdf", NOW))).pages
    text = " ".join(word for page in pages for word in page.extract_text().split())
    assert "Our own, every year Mar 17" in text
    assert "Thu, Nov 26: Thanksgiving Day" in text
    # At 45 degrees north the longest days have 15.6 hours, about a noon of 13:00 by the summer clock.
    assert re.search(r"June 2026 (\S+ to \S+ ){3}05:1\d to 20:[45]\d", text)


def test_no_released_column_has_a_change_of_quarters(revision):
    box = {"Call_type": "Barn Fire", "Zone": "", "Alarm": "2"}
    assert table(revision, "cards", "Total assignment", "Alarm name", "Changes of quarters", "Notify", **box) == [
        ("1E, 1L as RIT", "Box", "1E from OAK to cover station 1", "Marshal")
    ]
    assert table(revision, "requirements", "Resource", "Count", "Job", **box) == [("E", "1", ""), ("L", "1", "RIT")]
    assert table(revision, "covers", "Station to cover", "Resource", "From agencies", **box) == [("1", "E", "OAK")]
    assert table(revision, "rules", "Use", "Changes of quarters", Rule="1") == [("1A", "use: 1E to cover station 2")]


def test_released_columns_keep_their_places(revision):
    for name, start in {
        "cards": "Call type,CAD code,Zone,Alarm,Response type,Total assignment,In words,Varied by rules,",
        "requirements": "Call type,CAD code,Zone,Alarm,Resource,Count,Optional,In place of,",
        "classes": "Class,Assignment,Note,",
        "zones": "Zone,Layer,Station order,Aliases,Boundary,",
    }.items():
        assert export(revision, f"{name}.csv", NOW).decode("utf-8-sig").startswith(start)


def test_the_tables_have_choices_repeats_orders_turnout_and_patterns(revision):
    assert table(revision, "requirements", "Resource", "Choices", Call_type="Sick") == [("M", "1M else 1A with 1E")]
    marsh = table(revision, "cards", "Total assignment", "Each further alarm adds", Call_type="Barn Fire", Zone="Marsh")
    assert marsh == [("1E", ""), ("1E 1A", ""), ("2E 1A", "1E")]
    assert table(revision, "cards", "Total assignment", "NONE means", Call_type="Bonfire") == [("NONE", "no response")]
    assert table(revision, "running-orders", "Due", "Unit", Zone="Mill") == [("1", "E2"), ("2", "E7"), ("3", "E1")]
    assert table(revision, "turnout", "Station", "Outside agency", "Hours", "Turnout seconds") == [
        ("1", "", "Sat 08:00-20:00", "600"),
        ("", "OAK", "", "90"),
        ("", "", "", "60"),
    ]
    assert table(revision, "patterns", "Pattern") == [("9-E-1",), ("17-D-*",), ("*-D-*",)]


def test_a_zone_that_starts_higher_or_is_an_exception_has_its_own_rows(db):
    rules = """  rules:
    - {call_types: [Barn Fire], zones: [Mill], start_at_alarm: 2}
    - {call_types: [Bin Fire], unless: {zones: [Marsh]}, add: 1L}
"""
    revision = hazel_with("  rules:\n", rules)
    mill = table(revision, "cards", "Alarm", "Dispatched at alarm", Call_type="Barn Fire", Zone="Mill")
    assert mill == [("1", "2"), ("2", "2"), ("3", "3")]
    assert table(revision, "cards", "Zone", "Total assignment", Call_type="Bin Fire") == [
        ("", "1E 1L"),
        ("Marsh", "1E"),
    ]
    first_row = grids_of(revision)["Mill: Barn Fire"][0]
    assert first_row[:2] == ["2: Box\nor Worker\nStart here", "• 1 engine\n• 1 ladder as RIT"]


def test_an_alarms_name_and_a_code_stay_text(db):
    revision = hazel_with("name: Box\n", "name: =Box()\n")
    assert ("'=Box()",) in table(revision, "covers", "Alarm name")
    sheets = load_workbook(io.BytesIO(export(revision, "tables.xlsx", NOW)))
    cells = [cell for sheet in sheets for row in sheet for cell in row if cell.value in ("=Box()", "9-E-1")]
    assert {cell.data_type for cell in cells} == {"s"}


def test_the_department_file_gives_the_same_policy_back_with_each_running_order_on_a_line(revision):
    text = export(revision, "department.yaml", NOW).decode()
    assert "      E: [E2, E7, E1]" in text.splitlines()
    copy = load_hazel(text.replace("slug: hazel", "slug: copy")).revisions.get()
    assert compiled_revision(copy).policy.document == compiled_revision(revision).policy.document


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{E: [E2, E7, E1]}", "[E2, E7]", "Mill › running_order: .* Give each type its units"),
        ("turnout_seconds: 90", "turnout_seconds: 2 min", "Oakum › turnout_seconds: .* whole number, not “2 min”"),
        ("{number: 2,", "{number: 2, turnout_seconds: 5,", "goes under “policy”"),
        ("alarms: [2]", "alarms: [Box]", "by number, not by name"),
        ('["*-D-*"]', "[*-D-*]", "quotes round text that starts with \\*"),
    ],
)
def test_a_mistake_in_a_box_cards_field_says_how_to_write_it(old, new, message):
    with pytest.raises(DepartmentFileError, match=message):
        read_department_file(HAZEL.replace(old, new, 1))
