"""Cards as lists and printed forms, and what their greater alarms mean."""

import pytest

from common.actors import SYSTEM
from importing.running import keep_mapping
from tests.support.department_files import load
from tests.support.imports import ELM, counts, imported, one_cell, open_questions, preview, problems, read, rows, sends
from tests.support.times import LONG_AGO

TOTALS = "Call type,1st Alarm,2nd Alarm,3rd Alarm\nBarn Fire,2E 1L,4E 2L,6E 3L\n"
GRID = "ALARM LEVEL\tENGINES\tLADDERS\tEMS\nStill\tE1\tL1\tM1\nBox\tE2\t\t\n"


def cards(department, content, **choices):
    return {row["subject"]: counts(row["requirements"]) for row in rows(department, "cards", content, **choices)}


def test_a_count_is_never_taken_for_a_units_number(elm):
    for text in ("1 Engine/1 Medic", "1E/1M", "1 Engine - 1 Medic", "Engine: 1, Medic: 1", "(1) Engine, (1) Medic"):
        assert cards(elm, one_cell(text)) == {"Test": {"E": 1, "M": 1}}, text
    assert cards(elm, one_cell("1 Pumper/2 Medics"), answers={"Pumper": "E"}) == {"Test": {"E": 1, "M": 2}}
    for text in ("Engine - 2", "Engine (2)", "Engine/2"):
        assert "could be a count or one unit" in problems(elm, "cards", one_cell(text)), text


def test_an_impossible_count_is_refused_and_no_type_is_suggested(elm):
    cells = [one_cell(text) for text in ("9999E", "100 Engines", "2-3 Engines", "-1 Engine", "Engine x 100")]
    for content in (*cells, "Nature,Engines\nShed,100", "Nature,Engines\nShed,1.5"):
        assert "A count must be from 1 to 99" in problems(elm, "cards", content), content
        assert open_questions(elm, "cards", content) == []


def test_alarms_that_could_be_totals_are_asked_about_and_each_level_is_previewed(elm):
    assert open_questions(elm, "cards", TOTALS, take_suggestions=True) == ["greater alarms"]
    assert "12 engines and 6 ladders at alarm 3. As totals" in problems(elm, "cards", TOTALS)
    for answer, last in (("add", {"E": 12, "L": 6}), ("upgrade", {"E": 6, "L": 3})):
        (row,) = rows(elm, "cards", TOTALS, answers={"greater alarms": answer})
        assert counts(row["alarms"][-1]["total"]) == last
        imported(elm, "cards", TOTALS, answers={"greater alarms": answer})
        assert sends(elm, "Barn Fire", alarm=3) == last


def test_a_default_about_alarms_is_not_kept_for_a_later_file(elm):
    keep_mapping(read(elm, "cards", "Call type,Units,2nd Alarm\nBarn Fire,3E,1E"), SYSTEM)
    assert open_questions(elm, "cards", TOTALS) == ["greater alarms"]


def test_a_level_without_a_column_is_passed_over_and_a_column_of_units_is_never_dropped(elm):
    imported(elm, "cards", "Call type,1st Alarm,3rd Alarm\nBarn Fire,2E,1L")
    assert (sends(elm, "Barn Fire", alarm=2), sends(elm, "Barn Fire", alarm=3)) == ({"E": 2}, {"E": 2, "L": 1})
    assert open_questions(elm, "cards", "Call type,Still,Box,3rd\nBarn Fire,1E,2E,1L") == ["column Box", "column 3rd"]


@pytest.mark.parametrize(
    "content",
    [
        "Call type,Alarm,Engines\nShop Fire,Box alarm,2\nShop Fire,Working fire,1\nShop Fire,2nd alarm,2",
        "Call type,Units,2nd alarm,Working fire\nShop Fire,2E,2E,1E",
    ],
)
def test_an_alarm_whose_name_has_another_number_is_pointed_out(elm, content):
    assert preview(elm, "cards", content)["remarks"][0].startswith("“2nd alarm” becomes alarm 3")


def test_a_box_card_with_a_refused_level_is_left_out_whole(elm):
    content = "Call type,Alarm,Engines\nShed Fire,Still,1\nShop Fire,Still,100\n,Box,1\nBarn Fire,Still,#REF!\n,Box,1"
    assert cards(elm, content, leave_out_refused=True) == {"Shed Fire": {"E": 1}}


@pytest.mark.parametrize(
    "text",
    [
        "Car fire: 1 Engine\nShed fire: 2 Engines, 1 Ladder",
        "Run cards\n\n1. Car fire - 1 Engine\n2. Shed fire – 2E 1L",
        "Car fire:\n  • 1- Engine\n\nShed fire:\n  • 2- Engines\n  • 1- Ladder",
        "Car fire\n- Engine\nShed fire\n- Engines: 2\n- Ladder: 1",
        "Car fire: Engine\nShed fire: two engines,\nLadder",
        "Car fire\nAssignment: 1 Engine\n- Vans too\n\nShed fire\nAssignment: 2 Engines & 1 Ladder",
    ],
)
def test_a_list_of_cards(elm, text):
    assert cards(elm, text) == {"Car fire": {"E": 1}, "Shed fire": {"E": 2, "L": 1}}


def test_a_lists_labels_are_levels_only_under_a_title(elm):
    imported(elm, "cards", "Barn fire:\n- 1st alarm: 2E\n- 2nd alarm: 1L")
    assert sends(elm, "Barn fire", alarm=2) == {"E": 2, "L": 1}
    flat = "Car fire: 1E\nStill alarm: 2E\nWorking fire: 3E\nRescue: 1R"
    assert list(cards(elm, flat)) == ["Car fire", "Still alarm", "Working fire", "Rescue"]


def test_a_line_that_could_be_a_title_or_a_unit_is_refused_and_a_table_is_no_list(elm):
    assert "could be a call type or more units" in problems(elm, "cards", "Crash\n1M\nRescue\n1 Squad")
    assert list(cards(elm, "Call type,Units\nFire: car,1 Engine")) == ["Fire: car"]


@pytest.mark.parametrize(
    "block",
    [
        "NAME OF TOWN:\tBOX ALARM TYPE:\tDIV\nElm\tBarn Fire\t9\nBOX ALARM #\tLOCATION OR AREA:\n{}\tEntire town\n",
        "Box alarm type:\tBarn Fire\nBox alarm #:\t{}\n",
        "Call type: Barn Fire\tCard #: {}\n",
        '"BOX ALARM TYPE:\nBarn Fire"\t"BOX ALARM #\n{}"\n',
    ],
)
def test_a_printed_box_card_and_another_box_does_not_replace_it(elm, block):
    imported(elm, "cards", block.format(100) + GRID)
    imported(elm, "cards", block.format(200) + GRID.replace("L1", ""))
    assert sends(elm, "100") == sends(elm, "Barn Fire") == {"E1": 1, "L1": 1, "M1": 1}
    assert sends(elm, "200", alarm=2) == {"E1": 1, "M1": 1, "E2": 1}
    both = block.format(7).replace("Barn", "Shed") + GRID + block.format(8).replace("Barn", "Mill") + GRID
    assert list(cards(elm, both)) == ["Shed Fire", "Shed Fire, alarm 2", "Mill Fire", "Mill Fire, alarm 2"]


def test_a_bare_grid_asks_what_it_is_for(elm):
    assert open_questions(elm, "cards", GRID) == ["call type", "zone"]
    assert next(iter(cards(elm, GRID, answers={"call type": "Barn Fire", "zone": "all"}))) == "Barn Fire"
    assert (
        next(iter(cards(elm, GRID, answers={"call type": "Barn Fire", "zone": "North"})))
        == "Barn Fire, in North, alarm 1 (“Still”)"
    )


def test_letters_with_no_heading_may_be_classes_and_an_assignment_needs_a_title(elm):
    content = "A\t3E 1L\nA (High Rise)\t3E 2L\nB\t1E"
    assert open_questions(elm, "cards", content) == ["first column"]
    assert next(iter(cards(elm, content, answers={"first column": "class"}))) == "Class A"
    assert "It has no call type" in problems(elm, "cards", "Assignment: 1 Engine\n- Grass fire")
    assert "No column was recognised" in problems(elm, "cards", "Status: A station that has two people")


def test_a_department_file_reads_a_slash_between_counts_too(db):
    department = load(ELM.replace("2E 1L (1M)", "1E/1L"), in_force_from=LONG_AGO)
    assert sends(department, "House Fire") == {"E": 1, "L": 1}


def test_totals_of_one_resource_are_asked_about_unless_a_heading_says(elm):
    assert open_questions(elm, "cards", "Call type,Units,2nd Alarm\nBarn,2E 1L 1M 1BC,4E") == ["greater alarms"]
    imported(elm, "cards", "Call type,Units,2nd Alarm (total),3rd Alarm (total)\nBarn,2E,,6E")
    assert [sends(elm, "Barn", alarm=alarm) for alarm in (2, 3)] == [{"E": 2}, {"E": 6}]


def test_a_remark_in_the_call_types_place_is_asked_about(elm):
    assert open_questions(
        elm, "cards", "Name,Units\nSent only when asked for twice.,1E\nSpills and leaks and so on etc.,1E"
    ) == ["Sent only when asked for twice."]
