"""Box cards: areas, named levels, towns' units, changes of quarters and instructions."""

import pytest
from django.utils import timezone

from common.actors import Actor
from runcards import lifecycle
from runcards.exports.files import export
from runcards.fleet import read_fleet
from tests.support.accounts import PASSWORD
from tests.support.department_files import load
from tests.support.imports import card, changes, imported, newest_policy, open_questions, preview, problems, written
from tests.support.incidents.cad import Cad
from tests.support.table_writers import delimited

NEW = """
format: 1
department: {slug: fir, name: Village of Fir Lake Fire Department, time_zone: America/Chicago}
stations: [{number: 4}]
"""
HEADINGS = ["Card #", "Type of call", "Area", "Level", "Engines", "Ladders", "Special units", "Move ups", "Notify"]
NORTH, SOUTH = ["7-N", "Barn Fire (North)", "North of the creek"], ["7-S", "Barn Fire (South)", "South of the creek"]
WATER = ["9", "Water Rescue", "Whole township"]
BOXES = delimited(
    [
        HEADINGS,
        [*NORTH, "Initial", "Ash\nFir Lake", "Fir Lake", "", "", ""],
        [*NORTH, "Working (all hands)", "", "", "", "", ""],
        [*NORTH, "Box", "Pine\nAsh", "Oak Hill", "Pine Air Unit\nAsk command about a bus", "Yew (Engine)", "Mayor"],
        [*NORTH, "2nd", "Oak Hill", "Division 3*", "", "", ""],
        [*SOUTH, "Initial", "Fir Lake\nOak Hill", "Ash", "", "", ""],
        [*SOUTH, "Working (all hands)", "Yew", "", "", "", ""],
        [*SOUTH, "Box", "Pine", "", "Ask command about a bus\nCall the quarry for water", "", ""],
        [*SOUTH, "2nd", "", "", "", "", ""],
        [*WATER, "Initial", "Fir Lake", "", "Ash & Pine boats\nNotify the Harbour Master", "", ""],
        [*WATER, "Box", "", "", "Sonar - Division 3\nOne diver from each town\nDrone upon request", "", ""],
    ]
)
NORTH_FIRST = "1E from ASH, 1E, 1L"
NORTH_BOX = f"{NORTH_FIRST}, 1E from PINE, 1E from ASH, 1L from OAKHILL, 1AU from PINE, 1E from YEW to cover station 4"
SOUTH_FIRST = "1E, 1E from OAKHILL, 1L from ASH"


@pytest.fixture
def fir(db):
    return load(NEW)


@pytest.fixture
def boxed(fir):
    imported(fir, "cards", BOXES, take_suggestions=True)
    return fir


def test_the_boxes_of_one_kind_are_one_call_type_whose_zones_have_their_own_levels(boxed):
    assert set(newest_policy(boxed).call_types) == {"Barn Fire", "Water Rescue"}
    assert set(newest_policy(boxed).zones.by_name) == {"North of the creek", "South of the creek"}
    assert written(boxed, "7-N") == written(boxed, "7-N", "all hands") == NORTH_FIRST
    assert written(boxed, "Barn Fire (North)", "Box") == written(boxed, "7-N", "2nd").rpartition(", ")[0] == NORTH_BOX
    assert written(boxed, "Barn Fire", zones=("South of the creek",)) == SOUTH_FIRST
    assert written(boxed, "7-S", "Box") == written(boxed, "7-S", "2nd") == f"{SOUTH_FIRST}, 1E from YEW, 1E from PINE"
    assert [card(boxed, "7-S", alarm=alarm).alarm_name for alarm in (1, 2, 3, 4)] == [
        "Initial",
        "Working",
        "Box",
        "2nd",
    ]


def test_a_call_in_no_zone_gets_the_first_box_and_is_told_so_unless_the_user_says_otherwise(boxed):
    assert written(boxed, "Barn Fire", "Box") == NORTH_BOX
    assert "this is the card for North of the creek" in card(boxed, "Barn Fire").notes[0]
    assert card(boxed, "7-N").notes == ()
    imported(boxed, "cards", BOXES, take_suggestions=True, answers={"Barn Fire elsewhere": "dispatcher's choice"})
    assert (card(boxed, "Barn Fire").no_units, card(boxed, "Barn Fire").notes) == ("dispatcher's choice", ())
    assert written(boxed, "7-N", "Box") == NORTH_BOX


def test_instructions_stay_with_their_own_box_and_level_and_send_nothing(boxed):
    def told(box, alarm):
        found = card(boxed, box, alarm=alarm)
        return "; ".join(found.notes), [notice.who for notice in found.notify]

    assert told("7-N", 2) == ("", [])
    assert told("7-N", 4) == ("Ask command about a bus; Ladders: Division 3", ["Mayor"])
    assert told("7-S", 4) == ("Ask command about a bus; Call the quarry for water", [])
    assert told("9", 2) == ("One diver from each town; Drone upon request", ["Harbour Master"])
    assert written(boxed, "9", "Box") == "1E, 1BOAT from ASH, 1BOAT from PINE, 1SONAR from DIVISION3"


def test_it_is_signed_with_no_edits_and_every_place_has_a_unit(boxed, member, cad):
    editor, approver = (Actor.of(member(boxed, role)) for role in ("editor", "approver"))
    submission = lifecycle.submit(revision=boxed.revisions.get(), actor=editor, summary="Boxes", now=timezone.now())
    lifecycle.sign(submission=submission, actor=approver, password=PASSWORD, now=timezone.now())
    answer = Cad(boxed, cad(boxed)).resolve("7-N", alarm="Box")
    units = {unit["unit"] for unit in answer["units"]}
    assert units == {"E1", "L1", "ASH-E", "ASH-E2", "PINE-E", "OAKHILL-L", "PINE-AU"}
    assert [(each["unit"], each["station"]) for each in answer["move_ups"]] == [("YEW-E", "4")]
    assert answer["shortfalls"] == []


def test_a_second_import_changes_nothing_and_a_changed_card_only_itself(boxed):
    assert changes(boxed, "cards", BOXES, take_suggestions=True) == {}
    changed = BOXES.replace("(all hands),Yew", "(all hands),Pine").replace("Call the quarry for water", "")
    assert changes(boxed, "cards", changed, take_suggestions=True) == {
        "Barn Fire, in South of the creek, alarm 2 (“Working”)": "changed",
        "Barn Fire, in South of the creek, alarm 3 (“Box”)": "changed",
        "Pine Engine 2 (PINE-E2)": "added",
    }
    imported(boxed, "cards", changed, take_suggestions=True)
    assert card(boxed, "7-S", alarm=3).notes == ("Ask command about a bus",)
    assert written(boxed, "7-N", "Box") == NORTH_BOX


def test_the_flat_export_comes_back_unchanged(boxed):
    content = export(boxed.revisions.get(), "cards.csv", timezone.now())
    assert changes(boxed, "cards", content) == {}


def test_an_edited_export_changes_only_that_call_type_and_its_columns_must_agree(elm):
    content = export(elm.revisions.get(), "cards.csv", timezone.now()).decode()
    assert changes(elm, "cards", content.replace("2E 1L (1M)", "3E 1L")) == {"House Fire": "changed"}
    assert "disagree" in problems(elm, "cards", content.replace("2E 1L (1M)", "3E 1L", 1))


def test_boxes_that_come_one_file_at_a_time_leave_each_other_alone(fir):
    def box(number, area, *levels):
        return delimited([HEADINGS[:5], *([number, "Barn Fire", area, *level.split(":")] for level in levels)])

    imported(fir, "cards", box(1, "Hill", "Still:Ash", "Box:Pine"), take_suggestions=True)
    imported(fir, "cards", box(2, "Dale", "Still:Ash", "Box:Yew", "2nd:Pine"), take_suggestions=True)
    imported(fir, "cards", box(1, "Hill", "Still:Yew", "Box:Ash"), take_suggestions=True)
    assert written(fir, "2", "2nd") == "1E from ASH, 1E from YEW, 1E from PINE"
    assert written(fir, "1", "2nd") == written(fir, "Barn Fire", "2nd") == "1E from YEW, 1E from ASH"
    assert "would renumber them" in problems(fir, "cards", box(3, "Fen", "Still:Ash", "Full:Yew", "Box:Pine"))


def test_levels_line_up_by_name_and_a_box_without_one_has_the_general_cards(elm):
    content = (
        "Call type,Zone,Alarm,Units\nShed,,Still,1E\nShed,,Full,1M\nShed,,Box,1L\nShed,Fen,Still,2E\nShed,Fen,Box,1R"
    )
    assert "Shed in Fen has no row for Full" in preview(elm, "cards", content)["remarks"][0]
    imported(elm, "cards", content)
    assert written(elm, "Shed", "Box", zones=("Fen",)) == "2E 1M 1R"
    assert "disagree on whether" in problems(elm, "cards", content + "\nShed,Fen,Full,1E")


def test_a_number_that_several_kinds_of_box_share_is_their_zone(elm):
    content = "Card #,Call type,Alarm,Units\n12,Shed,1,1E\n12,Brush,1,1L\n14,Shed,1,2E\n14,Brush,1,2L"
    imported(elm, "cards", content)
    assert [written(elm, name, zones=("Box 14",)) for name in ("Shed", "Brush")] == ["2E", "2L"]
    assert changes(elm, "cards", content) == {}


def test_sides_of_town_in_labels_are_zones(elm):
    imported(elm, "cards", "Call type,Alarm,Units\nShed - East,Still,1E\nShed - West,Still,1L\nDock - North,Still,1M")
    assert written(elm, "Shed", zones=("West",)) == written(elm, "Shed - West") == "1L"
    assert "Dock - North" in newest_policy(elm).call_types


def test_a_zones_row_may_have_greater_alarms_in_columns(elm):
    imported(elm, "cards", "Call type,Zone,Units,Working fire\nShed,,2E,1L\nShed,Fen,3E,1M")
    assert (written(elm, "Shed", "working fire"), written(elm, "Shed", 2, zones=("Fen",))) == ("2E 1L", "3E 1M")


@pytest.mark.parametrize(
    ("cell", "places"),
    [
        ("Elm Park FD\nOak Hill Fire Dept", "1E, 1E from OAKHILL"),
        ("2 Ash, Pine x2", "2E from ASH, 2E from PINE"),
        ("Ash & Pine", "1E from ASH, 1E from PINE"),
        ("Ash or Pine", "1E from ASH or PINE"),
        ("Ash else Pine else Elm Park", "1E from ASH else 1E from PINE else 1E"),
        ("Ash (RIT)\nPine as RIT", "1E from ASH as RIT, 1E from PINE as RIT"),
        ("Ash (Ladder)\nPine Engine", "1L from ASH, 1E from PINE"),
        ("Ash Engine 21\nEngine 2\nE7", "ASH-E21 E2 E7"),
        ("Heavy Engine", "1HE"),
        ("2 (1 RIT)", "1E, 1E as RIT"),
        ("1E within 9 min\nAsh (non-emergency)", "1E within 9 min, 1E from ASH non-emergency"),
        ("Ash (if needed)\nNext closest engine", "No units"),
    ],
)
def test_what_stands_under_engines(elm, cell, places):
    content = delimited([["Call type", "Alarm", "Engines"], ["Shed", "Still", cell]])
    imported(elm, "cards", content, take_suggestions=True)
    assert written(elm, "Shed") == places
    assert changes(elm, "cards", content, take_suggestions=True) == {}


def test_a_heading_of_initials_is_known_in_any_case(elm):
    imported(elm, "cards", "call type,alarm,ems\nfall,still,Ash", take_suggestions=True)
    assert written(elm, "fall") == "1M from ASH"


def covers(cell):
    return delimited([["Call type", "Engines", "Change of quarters"], ["Shed", "1", cell]])


@pytest.mark.parametrize(
    "cell", ["Ash (Engine) to Station 2", "Sta. 2: Ash Engine", "Engine from Ash - Stn 2", "Ash engine (Station 2)"]
)
def test_a_change_of_quarters_that_names_its_station(elm, cell):
    imported(elm, "cards", covers(cell), take_suggestions=True)
    assert written(elm, "Shed") == "1E, 1E from ASH to cover station 2"


def test_a_change_of_quarters_asks_which_of_several_stations_and_is_a_note_if_it_names_no_unit(elm):
    assert open_questions(elm, "cards", covers("Engine 2")) == ["station to cover"]
    imported(elm, "cards", covers("Engine 2\nAsh"), answers={"station to cover": "1"})
    assert written(elm, "Shed") == "1E, E2 to cover station 1"
    assert card(elm, "Shed").notes == ("Change of quarters: Ash",)


def test_a_department_with_no_station_is_asked_before_one_is_made(db):
    fir = load(NEW.replace("stations: [{number: 4}]", ""))
    assert "no station for a change" in problems(fir, "cards", covers("E"), answers={"Engine": "new type"})
    imported(fir, "cards", covers("Ash (Engine)"), take_suggestions=True)
    assert [station.number for station in read_fleet(fir).stations] == ["1"]


def test_a_station_that_a_card_covers_is_not_removed(fir):
    imported(fir, "cards", covers("Ash (Engine)"), take_suggestions=True)
    assert "the call type “Shed”" in problems(fir, "stations", "Station\n5", answers={"retire": "yes"})


def test_a_box_that_the_whole_list_lacks_goes_with_its_rules(boxed):
    content = delimited([HEADINGS, [*WATER, "Initial", "Fir Lake", "", "", "", ""]])
    imported(boxed, "cards", content, answers={"retire": "yes"})
    assert (list(newest_policy(boxed).call_types), newest_policy(boxed).document.rules) == (["Water Rescue"], ())


def test_a_box_that_cannot_be_merged_is_left_out_whole_or_stops_the_import(elm):
    content = 'Call type,Zone,Alarm,Units\nShed,Hill,1,1E\nShed,Hill,2,1L\nShed,Fen,1,2E\nShed,Fen,2,"E1, E1"'
    imported(elm, "cards", content, leave_out_refused=True)
    assert [rule.zones for rule in newest_policy(elm).document.rules if rule.use and rule.zones] == [("Hill",)] * 2
    totals = "Call type,Zone,Alarm,Total assignment\nShed,Dale,1,1E\nShed,Dale,2,3L"
    assert "must be written the same way" in problems(elm, "cards", totals, leave_out_refused=True)


def test_totals_leave_a_call_type_whose_alarms_add_and_its_other_zones_as_they_are(elm):
    imported(elm, "cards", "Call type,Zone,Alarm,Units\nShed,,1,2E\nShed,,2,1L\nShed,Fen,1,2E\nShed,Fen,2,1M")
    totals = "Call type,Alarm,Total assignment\nShed,1,2E\nShed,2,3E 1L"
    imported(elm, "cards", totals)
    assert (written(elm, "Shed", 2), written(elm, "Shed", 2, zones=("Fen",))) == ("3E 1L", "2E 1M")
    assert "is written the old way" in problems(elm, "cards", totals.replace("3E 1L", "3L"))
