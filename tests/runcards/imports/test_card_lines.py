"""Lines that say more than a count: the notation, jobs, teams, conditions, run order and patterns."""

import pytest

from tests.support.imports import (
    card,
    changes,
    imported,
    newest_policy,
    one_cell,
    open_questions,
    preview,
    problems,
    written,
)


@pytest.mark.parametrize(
    ("cell", "places"),
    [
        ("1E, 1L, 1E", "1E 1L 1E"),
        ("1M else 1R with 1E, 1L as Box 2", '1M else 1R with 1E, 1L as "Box 2"'),
        ("3E from different stations; 1E to cover station 2", "3E from different stations, 1E to cover station 2"),
        ("1 Engine from station 1 non-emergency", "1E from station 1 non-emergency"),
        ("1 Medic,\nelse 1 Rescue", "1M else 1R"),
        ("3 Ladders (1 R.I.T., 1 Roof.)", '1L, 1L as "R.I.T.", 1L as "Roof"'),
        ("3 Engines (2 relay), 1 Battalion Chief (Safety)", '1E, 2E as "relay", 1BC as "Safety"'),
        ("2 Engines (attack, supply)", '1E as "attack", 1E as "supply"'),
        ("1 Engine (Station 2), 1 Squad (within 10 min)", "1E from station 2, 1SQ within 10 min"),
        ("Trench Team (Engine 2, Ladder 1)", 'E2 as "Trench Team", L1 as "Trench Team"'),
        ("2 Engines (E1, E2)", "E1 E2"),
    ],
)
def test_a_line_is_read_whole_and_in_order(elm, cell, places):
    imported(elm, "cards", one_cell(cell), take_suggestions=True)
    assert (written(elm, "Test"), card(elm, "Test").notes) == (places, ())
    assert changes(elm, "cards", one_cell(cell), take_suggestions=True) == {}


def test_what_none_means_is_kept(elm):
    imported(elm, "cards", one_cell("No response"))
    assert card(elm, "Test").no_units == "no response"
    assert changes(elm, "cards", one_cell("NONE")) == {}
    assert changes(elm, "cards", one_cell("dispatcher's choice")) == {"Test": "changed"}


def test_more_jobs_than_units_are_asked_about_with_both_readings(elm):
    line = "2 Engines (1 Attack, 1 Supply, 1 RIT)"
    assert "could mean 2, with RIT left for command to assign, or 3, one for" in problems(elm, "cards", one_cell(line))
    for answer, last in (("as counted", ""), ("one for each job", ", 1E as RIT")):
        imported(elm, "cards", one_cell(line), answers={line: answer})
        assert written(elm, "Test") == f'1E as "Attack", 1E as "Supply"{last}'
        assert card(elm, "Test").notes == (line,)


def test_one_job_for_several_units_and_a_condition_after_several_are_not_guessed(elm):
    assert open_questions(elm, "cards", one_cell("2 Engines (RIT)")) == ["2 Engines (RIT)"]
    for line in ("2E 1L (if needed)", "2 Engines and a ladder if trapped"):
        assert "could hold for all of it or for its last part" in problems(elm, "cards", one_cell(line))


ORDER = "Call type,Tertiary,Primary,Secondary,Note\nCrash,Engine 2 (If smoke is reported),Medic 1,Engine 1,Use cones\n"


def test_the_columns_give_the_order_and_a_condition_becomes_a_rule(elm):
    assert "Crash with smoke: add Engine 2." in str(preview(elm, "cards", ORDER)["implied"])
    imported(elm, "cards", ORDER)
    assert written(elm, "Crash") == "M1 E1"
    assert written(elm, "Crash", conditions=("smoke",)) == written(elm, "Crash", conditions=("smoke reported",))
    assert written(elm, "Crash", conditions=("smoke",)) == "M1 E1 E2"
    assert card(elm, "Crash").notes == ("Engine 2 (If smoke is reported); Use cones",)
    assert changes(elm, "cards", ORDER) == {}


def test_a_condition_that_leaves_the_card_takes_its_rule_and_note_with_it(elm):
    imported(elm, "cards", one_cell("1M, 1 Rescue if trapped"))
    imported(elm, "cards", one_cell("1M"))
    assert (written(elm, "Test", conditions=("trapped",)), card(elm, "Test").notes) == ("1M", ())
    assert len(newest_policy(elm).rules) == 1


def test_a_condition_on_the_general_card_does_not_reach_a_zone_with_its_own(elm):
    imported(elm, "cards", 'Call type,Zone,Units\nCrash,,"1M, 1R (if trapped)"\nCrash,Fen,2M')
    assert written(elm, "Crash", conditions=("trapped",), zones=("Fen",)) == "2M"


def test_a_pattern_is_read_as_one_and_a_code_does_not_overwrite_it(elm):
    imported(elm, "cards", "Call type,Code,Units\nSerious,*-D-*,1M 1E\n*-A-*,,1M")
    imported(elm, "cards", "Call type,Units\n10-D-4,2M\n*-d-*,1M 1L")
    assert [written(elm, code) for code in ("6-D-1", "10D04", "Serious", "1-A-1")] == ["1M 1L", "2M", "1M 1L", "1M"]
    assert changes(elm, "cards", "Call type,Units\n10D04,2M\n*-A-*,1M") == {}


def test_a_form_that_cannot_be_written_is_offered_as_a_note_and_a_slip_in_the_notation_is_refused(elm):
    imported(elm, "cards", one_cell("1L, 1E on rotation, 1 Medic (closest)"), take_suggestions=True)
    assert (written(elm, "Test"), card(elm, "Test").notes) == ("1L 1M", ("1E on rotation; 1 Medic (closest)",))
    assert "Ash" in problems(elm, "cards", one_cell("2E from Ash and Pine"), take_suggestions=True)
    assert open_questions(elm, "cards", "Call type,Still,Box Alarm\nShed,2E,1E from Ash") == ["column Box Alarm"]
