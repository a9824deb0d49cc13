import pytest

from common.actors import Actor
from common.errors import NotAllowed
from runcards.fleet import read_fleet
from tests.support.admin import writes
from tests.support.imports import card, counts, imported, newest_policy, one_cell, preview, problems, rows, sends


def test_cells_as_people_write_them(elm):
    cells = {
        "2E 1 L 1 BC": {"E": 2, "L": 1, "BC": 1},
        "E, E, L": {"E": 2, "L": 1},
        "Two Engines and one Ladder": {"E": 2, "L": 1},
        "two (2) engines; a medic": {"E": 2, "M": 1},
        "2 ENGINES\n1 LADDER\n1 BATTALION CHIEF": {"E": 2, "L": 1, "BC": 1},
        "Engines x2, Ladder": {"E": 2, "L": 1},
        "1E (1M)": {"E": 1, "(M)": 1},
        "Engine 1, Medic 1 (if available)": {"E1": 1, "(M1)": 1},
        "1 Engine or\n1 Ladder": {"E|L": 1},
        "NONE": {},
    }
    assert {text: counts(rows(elm, "cards", one_cell(text))[0]["requirements"]) for text in cells} == cells


def test_an_unknown_resource_is_never_dropped_or_guessed(elm):
    strangers = {
        "2 Engines, 1 Truck": "Truck",
        "2E 1T 1BC": "T",
        "1E (1Medd)": "Medd",
        "1 Rescue Squad": "Rescue Squad",
        "1 Ladder Truck": "Ladder Truck",
        "Engine 9": "Engine 9",
        "1 Pumper as RIT": "Pumper",
        "1 Engine from Oak Hill": "Oak Hill",
    }
    for text, name in strangers.items():
        found = preview(elm, "cards", one_cell(text))
        assert [(each["row"], name in each["message"]) for each in found["problems"]] == [(2, True)], text
        assert [each["key"] for each in found["questions"] if each["is_open"]] == [name]


def test_it_is_mapped_created_or_kept_as_a_note_as_the_user_says(elm):
    answers = {"Truck": "L", "Foam Tender": "new type", "Engine 9": "new unit", "Chaplain": "note"}
    imported(elm, "cards", one_cell("2 Trucks, 2 Foam Tenders, Engine 9, Chaplain"), answers=answers)
    assert sends(elm, "Test") == {"L": 2, "FT": 2, "E9": 1}
    assert card(elm, "Test").notes == ("Chaplain",)
    assert read_fleet(elm).catalog()["E9"].types == ("E",)


def test_only_an_administrator_can_add_to_the_fleet_and_a_refusal_saves_nothing(elm, member):
    editor = Actor.of(member(elm, "editor"))
    with pytest.raises(NotAllowed):
        imported(elm, "cards", one_cell("1 Boat"), editor, take_suggestions=True)
    assert elm.revisions.count() == 1
    assert "BOAT" not in read_fleet(elm).catalog()


def test_a_column_for_each_resource(elm):
    content = "Nature,Engines,Ladder,M,Boats\nShed Fire,2,X,0,\nFall,-,,one,\n"
    assert [counts(row["requirements"]) for row in rows(elm, "cards", content)] == [{"E": 2, "L": 1}, {"M": 1}]
    assert "Air Wagon" in problems(elm, "cards", "Nature,Engines,Air Wagons\nShed Fire,2,1")
    assert "“Others” hold" in problems(elm, "cards", "Nature,Engines,Others\nShed Fire,2,the chaplain")


def test_levels_may_be_totals_and_may_not_skip_or_disagree(elm):
    content = "Call type,Level,Units\nBarn Fire,2nd Alarm,3E\nBarn Fire,1st Alarm,1E\n"
    imported(elm, "cards", content, answers={"greater alarms": "upgrade"})
    assert (sends(elm, "Barn Fire"), sends(elm, "Barn Fire", alarm=2)) == ({"E": 1}, {"E": 3})
    assert "no readable row for alarm 2" in problems(elm, "cards", content.replace("2nd", "3rd"))
    assert "Conflict" in problems(elm, "cards", content + "Barn Fire,2,2E")


PASTE = """
ELM PARK FIRE DEPARTMENT
Policy Number:

Call Type\tResponse Type\tResource Assignment
Trash Fire\tEmergency\t1E
Trash Fire (FMA 1)\tEmergency\t1SQ 1L
Spill (< 5 gallons)\tNon-Emergency\t1E
Spill (< 5 gallons -FMA1)\tEmergency\t1L

Approved

ELM PARK FIRE DEPARTMENT
Policy Number:

Spill (> 5 gallons)\tEmergency\t2E
Crash – Interstate\tEmergency\t2E 1M
Crash\tEmergency\t1E 1M
Crash – Extrication\tEmergency\t1E 1L
Field Fire (Outside City)\tEmergency\t1E 1 BC
Lockout\tNon-Emergency\t1E
Lockout\tNon-Emergency\t1L
"""


def test_a_raw_paste_reports_its_conflict_and_nothing_else(elm):
    found = preview(elm, "cards", PASTE)
    assert [(each["row"], "also on row 21" in each["message"]) for each in found["problems"]] == [(22, True)]
    assert len(found["rows"]) == 10


def test_places_in_labels_become_zone_rules_in_a_draft_and_a_second_import_changes_nothing(elm):
    corrected = {"corrections": {"22": {"Call Type": "Lockout (FMA 1)"}}}
    imported(elm, "cards", PASTE, **corrected)
    assert sends(elm, "Trash Fire") == {"E": 1}
    assert sends(elm, "Trash Fire", zones=("FMA 1",)) == sends(elm, "Trash Fire (FMA 1)") == {"SQ": 1, "L": 1}
    assert card(elm, "Spill (< 5 gallons)", zones=("FMA 1",)).response_type == "emergency"
    assert sends(elm, "Crash", zones=("Interstate",)) == {"E": 2, "M": 1}
    assert sends(elm, "Lockout", zones=("FMA 1",)) == {"L": 1}
    assert {"Crash – Extrication", "Field Fire (Outside City)", "House Fire"} <= newest_policy(elm).call_types.keys()
    assert [each.status for each in elm.revisions.all()] == ["draft", "approved"]
    with writes() as written:
        imported(elm, "cards", PASTE, **corrected)
    assert written == []


def test_a_class_table_and_a_call_table_with_greater_alarms(elm):
    content = (
        "Assignment Class\tApparatus Designated\nA\t2E 1L\nH\t1E\n\n"
        "CALL TYPE\tRESPONSE TYPE\tASSIGNMENT CLASS\tGREATER ALARM\n"
        "Car Fire\tEmergency\tH\tClass A Assignment\nLift\tNon-Emergency\tH+ Rescue\tH\nCover\tEmergency\tH\tN/A\n"
    )
    imported(elm, "cards", content)
    assert sends(elm, "Car Fire", alarm=2) == {"E": 2, "L": 1}
    assert sends(elm, "Lift", alarm=2) == {"E": 2, "R": 1}
    assert newest_policy(elm).call_types["Cover"].alarms == ()


def test_rows_that_cannot_be_taken_as_they_stand(elm):
    assert "no assignment" in problems(elm, "cards", "Call type,Assignment\nAlarm,1E\nShed Fire,\n")
    assert "no assignment" in problems(elm, "cards", "Call type\tAssignment\nAlarm\t1E\n\nShed Fire 2E\n")
    assert "footnote" in problems(elm, "cards", one_cell("1E *Schools get two"))
    assert "neither Emergency nor" in problems(elm, "cards", "Call type,Response type,Units\nAlarm,Brisk,1E")
    assert "could mean the call type" in problems(elm, "cards", "Call type,Code,Units\nShed,F1,1E\nBarn,F1,2E")


def test_the_preview_says_what_changes_and_leaves_what_means_the_same(elm):
    found = rows(elm, "cards", "Call type,Assignment\nALARM,2 Engines\nhouse fire,2 Engines + 1 Ladder (1M)")
    assert [(row["outcome"], row["name"]) for row in found] == [("changed", "Alarm"), ("unchanged", "House Fire")]
    assert found[0]["detail"] == "Assignment: 1E → 2E."
    assert rows(elm, "cards", "Call type,Assignment\nHouse Fire,1L 2E (1M)")[0]["outcome"] == "changed"
    assert rows(elm, "cards", "Call type,Ladders,Engines,Medics\nHouse Fire,1,2,(1)")[0]["outcome"] == "unchanged"
