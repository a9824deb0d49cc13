import json

import pytest
from django.core.management import CommandError
from django.utils import timezone

from common.actors import SYSTEM
from common.errors import Conflict, Refused
from departments.models import Station
from importing.running import save_import
from runcards.engine.fleet import Point
from runcards.fleet import read_fleet
from tests.support.commands import run
from tests.support.imports import imported, newest_policy, problems, read, rows
from tests.support.table_writers import geojson


def square(west, south):
    ring = [[west, south], [west + 0.1, south], [west + 0.1, south + 0.1], [west, south + 0.1], [west, south]]
    return {"type": "Polygon", "coordinates": [ring]}


def test_a_stations_number_is_found_in_its_name_and_never_made_up(department):
    names = {"Engine 33 Station": "33", "County 4 Fire Station 20 - Mill": "20", "EFD 05": "5", "HQ Annex": "HQ"}
    assert [row["number"] for row in rows(department, "stations", "Name\n" + "\n".join(names))] == [*names.values()]
    assert "does not give one station number" in problems(department, "stations", "Name,Address\nOld Mill Hall,1 A St")


def test_a_change_keeps_what_the_file_leaves_blank_and_is_in_the_history(elm):
    imported(elm, "stations", "Station,Address,Lat,Lon\n01,5 Main St,,")
    station = Station.objects.get(department=elm, number="1")
    assert (station.address, station.latitude) == ("5 Main St", 36.3)
    assert station.history.first().history_change_reason == "Imported from a file"


def test_one_bad_row_stops_the_whole_file_unless_it_is_left_out(elm):
    content = "Station,Lat,Lon\n8,36.1,-94.1\n9,north,-94.1"
    with pytest.raises(Refused):
        save_import(read(elm, "stations", content), name="a file", actor=SYSTEM, now=timezone.now())
    assert elm.station_set.count() == 2
    imported(elm, "stations", content, leave_out_refused=True)
    assert [each.number for each in elm.station_set.all()] == ["1", "2", "8"]


def test_a_fleet_that_changed_after_it_was_read_is_not_overwritten(elm):
    importer = read(elm, "stations", "Station,Name\n1,Central")
    imported(elm, "stations", "Station,Name\n1,Main")
    with pytest.raises(Conflict):
        save_import(importer, name="a file", actor=SYSTEM, now=timezone.now())


def test_units_with_second_roles_companions_and_padded_codes(elm):
    content = (
        "Unit,Type,Station,Also serves as,Companion\n"
        "BR2,Brush,2,,Engine 3\nEngine 3,,Station 02,,\nL01,Ladder,1,Engine,\n"
    )
    assert "nothing called “Brush”" in problems(elm, "units", content)
    imported(elm, "units", content, take_suggestions=True)
    units = {unit.code: unit for unit in read_fleet(elm).units}
    assert (units["E3"].type, units["E3"].station, units["BR2"].companion) == ("E", "2", "E3")
    assert units["L1"].also_serves_as == ("E",)
    assert "L01" not in units
    assert "another meaning" in problems(elm, "units", "Unit,Type\nBC,Engine")


def test_zones_hold_their_points_and_their_parts_are_joined(elm):
    north = {"NAME": "North", "ENGINE_ID": "E-2"}
    content = geojson(
        (north, square(-94.2, 36.4)), ({"NAME": "South"}, square(-94.2, 36.2)), (north, square(-94.5, 36.4))
    )
    imported(elm, "zones", content)
    zones = newest_policy(elm).zones
    assert [
        list(zones.holding(Point(y, x)))
        for y, x in [(36.45, -94.15), (36.45, -94.45), (36.25, -94.15), (36.35, -94.15)]
    ] == [["North"], ["North"], ["South"], []]
    assert zones.by_name["North"].station_order == ("2",)
    assert not imported(elm, "zones", content).changes_something


def test_a_boundary_that_crosses_itself_is_repaired_openly_and_a_point_is_refused(elm):
    bow = {"type": "Polygon", "coordinates": [[[-94, 36], [-93, 37], [-93, 36], [-94, 38], [-94, 36]]]}
    assert "repaired" in imported(elm, "zones", geojson(({"name": "Bow"}, bow))).remarks[0]
    assert "not an area" in problems(
        elm, "zones", geojson(({"name": "Dot"}, {"type": "Point", "coordinates": [-94, 36]}))
    )


def test_a_pasted_list_of_sites_needs_no_headings_and_a_second_list_adds_its_tag(elm):
    imported(
        elm, "sites", "Elm School\t1801 S 13 th St\nMill Tower\t121 West Poplar St", answers={"tag": "target hazard"}
    )
    imported(elm, "sites", "MILL TOWER\t121 W. Poplar Street", answers={"tag": "high-rise"})
    policy = newest_policy(elm)
    assert len(policy.document.sites) == 2
    assert policy.sites.match("1801 South 13th Street").sites[0].tags == ("target hazard",)
    assert policy.sites.match("121 W Poplar St").sites[0].tags == ("target hazard", "high-rise")


def test_the_staffing_matrix_across_or_down(elm):
    across = "Station\tCompany\t8 On Duty\t7 On Duty Actual Minimum\n1\tEngine 1\t4\t3\n\tLadder 1\t4\t4\nTotal\t\t8\t7"
    imported(elm, "staffing", across)
    standards = newest_policy(elm).standards
    assert (standards.column(8), standards.column(7)) == ({"E1": 4, "L1": 4}, {"E1": 3, "L1": 4})
    assert not imported(elm, "staffing", "Unit,On duty,Crew\nE1,8,4\nE1,7,3").changes_something
    assert "not a number of people" in problems(elm, "staffing", "Unit,8\nE1,3.5")


def test_the_command_previews_keeps_a_mapping_and_fails_on_problems(elm, tmp_path):
    file = tmp_path / "cards.csv"
    file.write_text("What,Who\nShed Fire,2 Trucks\n")
    with pytest.raises(CommandError, match="No column was recognised"):
        run("import_file", "elm", "cards", file)
    told = ["--column", "What=call_type", "--column", "Who=assignment", "--answer", "Truck=L"]
    (row,) = json.loads(run("import_file", "elm", "cards", file, *told, "--dry-run", "--json"))["rows"]
    assert (row["call_type"], row["requirements"]) == ("Shed Fire", [{"resource": "L", "count": 2, "optional": False}])
    assert elm.revisions.count() == 1
    assert "Imported into draft revision 2." in run("import_file", "elm", "cards", file, *told, "--keep")
    assert "nothing to change" in run("import_file", "elm", "cards", file)
