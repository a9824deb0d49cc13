from dataclasses import replace

import pytest

from runcards.imports.streets import centerlines
from runcards.imports.streets.columns import STREETS
from tables.formats.maps.features import MapSpec
from tests.support import map_files
from tests.support.map_files import MAIN, Reading, blocks, line, lines_zip, point
from tests.support.table_writers import geojson

ADDRESS = {"Address": "12 Main St"}


def streets(**lines):
    return geojson(*(({"Name": name, "OneWay": "B"}, line(*points)) for name, points in lines.items()))


@pytest.mark.parametrize("has_stations", [True, False])
@pytest.mark.parametrize(
    ("move", "cause"),
    [(lambda x, y: [y, x], "are swapped"), (lambda x, y: [-x, y], "minus sign"), (lambda x, y: [3, 48], "projection")],
)
def test_a_map_in_the_wrong_place_says_why(move, cause, has_stations):
    x, y = move(*MAIN[0])
    for content, kind in ((streets(Main=[[x, y], [x, y + 0.01]]), "streets"), (geojson((ADDRESS, point(x, y))), "")):
        problems = Reading(content, kind, has_stations=has_stations).problems
        assert problems.startswith("The map is in the wrong place")
        assert cause in problems


def test_the_next_county_is_the_wrong_place_too():
    assert "69 miles from the department's stations" in Reading(streets(Main=[[-94.1, 37.4], [-94.1, 37.5]])).problems


def test_feet_with_no_projection_are_asked_about_and_a_wrong_answer_shows():
    content = lines_zip({"Name": "Main"}, [[693_000, 722_000], [694_000, 758_000]])
    assert Reading(content).open_questions == ["projection"]
    assert Reading(content, answers={"projection": "EPSG:3433"}).problems == ""
    assert "wrong place" in Reading(content, answers={"projection": "EPSG:2248"}).problems


def test_one_stray_line_is_refused_and_can_be_left_out():
    content = streets(Main=MAIN, Oak=[MAIN[0], [-94.0, 36.3]], Stray=[MAIN[0], [0, 0]])
    assert "latitude 0 and longitude 0, over 300 miles" in Reading(content).problems
    assert len(Reading(content, leave_out_refused=True).data) == 2


def test_a_map_with_no_ranges_or_names_says_so():
    remarks = Reading(blocks({"ID": 1, "L_F_ADD": "12-01", "L_T_ADD": "12-99"})).remarks
    assert "None of the streets have usable address ranges" in remarks
    assert "None of the streets have names" in remarks
    assert "not whole numbers, such as 12-01: row 1" in remarks


def test_pieces_are_listed_with_the_stations_that_are_on_them_or_off_the_map():
    reading = Reading(streets(Main=[[-94.1, 36.33], [-94.1, 36.38]], Island=[MAIN[0], [-94.1, 36.31]]))
    assert reading.preview.lists == {
        "Pieces that do not join the rest": ["Island: 0.7 miles in 1 segment, at 36.30000, -94.10000"]
    }
    assert "in 2 pieces, and 17% of its length" in reading.remarks
    assert "Station 1 is on a piece that is cut off" in reading.remarks
    assert "Station 2 is over half a mile from any street" in reading.remarks


def test_a_near_miss_is_listed_even_in_a_map_of_one_piece():
    loop = [MAIN[0], [-94.11, 36.3], [-94.11, 36.35], [-94.10001, 36.35]]
    reading = Reading(streets(Main=MAIN, Link=loop[:2], Loop=loop[1:]))
    assert reading.preview.lists == {"Streets that do not quite meet": ["Loop and Main, at 36.35000, -94.10001"]}


def test_ends_on_different_levels_do_not_meet():
    reading = Reading(blocks({"Name": "Low", "F_ELEV": 0, "T_ELEV": 0}, {"Name": "High", "F_ELEV": 1, "T_ELEV": 1}))
    assert reading.preview.lists["Streets that do not quite meet"][0].endswith("on different levels")


def test_lines_that_cross_with_no_shared_point_need_a_second_look():
    crossing = {f"Cross{n}": [[-94.12, 36.3 + n / 200], [-94.08, 36.3 + n / 200]] for n in range(1, 12)}
    reading = Reading(streets(Main=MAIN, **crossing))
    assert "Some lines cross with no shared point, as at 36.30500, -94.10000" in reading.remarks
    assert reading.open_questions == ["many pieces"]
    assert Reading(streets(Main=MAIN, **crossing), answers={"many pieces": "import"}).problems == ""


def test_a_one_way_street_with_no_way_back_is_listed():
    reading = Reading(blocks({"Name": "Main", "OneWay": "B"}, {"Name": "Trap", "OneWay": "FT"}))
    assert reading.preview.lists == {"One-way streets with no way in, or no way out": ["Trap: 0.7 miles"]}
    assert "One-way streets cut off 50% of the map" in reading.remarks


@pytest.mark.parametrize(("limit", "message"), [("MAX_VERTICES", "more than 1 points"), ("MAX_MILES", "than 1 miles")])
def test_a_map_past_a_limit_is_refused(limit, message, monkeypatch):
    monkeypatch.setattr(centerlines, limit, 1)
    assert message in Reading(streets(Main=MAIN)).problems


def test_too_many_features_are_refused_before_any_is_read(monkeypatch):
    monkeypatch.setattr(map_files, "STREETS", replace(STREETS, maps=MapSpec(most_features=1)))
    assert "more than 1 features" in Reading(blocks({}, {}).replace("36.3", "oops")).problems
