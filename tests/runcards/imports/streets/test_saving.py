import io
import zipfile

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from common.actors import SYSTEM
from common.errors import Conflict, Missing, Refused
from departments.models import Department
from importing.running import save_import
from operations.demo.examples import load_files
from operations.demo.state import Demo
from runcards.engine.streets.centerlines import Centerlines
from runcards.exports.files import export
from runcards.exports.geojson import addresses_geojson, streets_geojson
from runcards.loading import load_department, policy_of_file, read_example, read_path
from runcards.models import MapFile
from tests.support.admin import signed_in
from tests.support.imports import ELM, changes, imported, newest_policy, read
from tests.support.map_files import Reading, blocks, line, lines_zip, osm
from tests.support.streets import FORDHAM, river_segments
from tests.support.table_writers import geojson
from tests.support.uploads import press, send

MAIN = {"Name": "Main St", "L_F_ADD": 101, "L_T_ADD": 199, "R_F_ADD": 100, "R_T_ADD": 198}
POINTS = "Address,Lat,Lon\n12 Oak St,36.31,-94.1"
HOUSE = {"addr:housenumber": "12", "addr:street": "Main Street"}
OSM = osm(
    {"highway": "primary", "name": "Main Street", "ref": "US 40"},
    {"highway": "steps", "name": "Hill"},
    nodes={2: HOUSE},
)


def folder(path, department=ELM, **files):
    for name, content in {"department_yaml": department, **files}.items():
        (path / name.replace("_", ".")).write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def test_a_map_goes_into_a_draft_once_and_other_imports_keep_it(elm):
    assert changes(elm, "streets", blocks(MAIN)) == {"Street map": "added"}
    assert not MapFile.objects.exists()
    imported(elm, "streets", blocks(MAIN))
    assert changes(elm, "streets", blocks(MAIN)) == {}
    assert changes(elm, "streets", blocks(MAIN, MAIN)) == {"Street map": "changed"}
    imported(elm, "addresses", POINTS)
    imported(elm, "cards", "Call type,Assignment\nAlarm,2E")
    street_map = newest_policy(elm).street_map
    assert street_map.centerlines[0].names == ("Main St",)
    assert street_map.address_points[0].street == "Oak St"


def test_nothing_is_stored_if_the_map_or_the_draft_is_not_what_was_previewed(elm):
    seen = read(elm, "streets", blocks(MAIN)).preview.mark
    other = read(elm, "streets", blocks(MAIN | {"Name": "Mill St"}))
    with pytest.raises(Conflict):
        save_import(other, name="a file", actor=SYSTEM, now=timezone.now(), seen=seen)
    imported(elm, "stations", "Station\n9")
    with pytest.raises(Conflict):
        save_import(other, name="a file", actor=SYSTEM, now=timezone.now())
    assert not MapFile.objects.exists()


def test_openstreetmap_brings_its_house_numbers_but_does_not_replace_the_departments_own(elm):
    assert changes(elm, "streets", OSM) == {"Street map": "added", "Address points": "added"}
    imported(elm, "addresses", POINTS)
    assert changes(elm, "streets", OSM) == {"Street map": "added"}
    assert changes(elm, "streets", OSM, answers={"house numbers": "import"})["Address points"] == "changed"


def test_the_page_draws_the_map_and_keeps_street_names_as_text(elm, member):
    editor = signed_in(member(elm, "editor"))
    island = {"Name": "<b>Isle</b>"}, line([-94.2, 36.3], [-94.2, 36.301])
    page = send(editor, geojson((MAIN, line()), island).encode(), "streets").text
    assert "2 segments, 7.0 miles to drive, 50% with house numbers, 0 one way, 0 not driven, in 2 pieces." in page
    assert "&lt;b&gt;Isle&lt;/b&gt;: 365 feet in 1 segment" in page
    assert "Red streets are cut off" in page
    assert "Imported into draft revision 2" in press(editor, "import").text


@pytest.mark.parametrize(
    "content",
    [
        OSM,
        blocks(
            MAIN | {"L_F_ADD": 0, "Parity_L": "B", "Alias": "A; B", "OneWay": "TF", "Speed": 30, "City": "Elm Park"},
            {"Name": "Exit Ramp", "F_ELEV": 1, "T_ELEV": 0, "ZIP": 501},
            {"Name": "Hill Steps"},
        ),
    ],
    ids=["osm", "city"],
)
def test_exported_streets_import_as_the_same_map(content):
    streets = Reading(content).data
    assert Reading(streets_geojson(streets)).data.pack()[0] == streets.pack()[0]


@pytest.mark.parametrize("content", [OSM, f"{POINTS}\n8 1/2 8 Mile Rd,36.3,-94.1"], ids=["osm", "city"])
def test_exported_points_import_as_the_same_map(content):
    points = Reading(content, "addresses").data
    assert Reading(addresses_geojson(points), "addresses").data.pack()[0] == points.pack()[0]


def test_an_exported_department_loads_from_a_folder_and_is_refused_without_its_map(elm, tmp_path):
    imported(elm, "streets", blocks(MAIN))
    draft, now = elm.revisions.first(), timezone.now()
    text = export(draft, "department.yaml", now).replace(b"slug: elm", b"slug: copy")
    with pytest.raises(Refused, match=r"street_map: The streets that it names are not here.*streets\.geojson"):
        policy_of_file(read_path(folder(tmp_path, text)))
    file = read_path(folder(tmp_path, text, streets_geojson=export(draft, "streets.geojson", now)))
    assert newest_policy(load_department(file, actor=SYSTEM)).settings == newest_policy(elm).settings
    with pytest.raises(Missing, match="has no address points"):
        export(draft, "addresses.geojson", now)


def test_a_folder_is_loaded_whole_or_not_at_all(db, tmp_path):
    folder(tmp_path, streets_geojson=blocks(MAIN | {"OneWay": "Y"}), addresses_csv=POINTS)
    with pytest.raises(CommandError, match=r"(?s)streets\.geojson: What does “Y” mean.*import_file"):
        call_command("load_department", tmp_path, stdout=io.StringIO())
    folder(tmp_path, ELM.replace("2E 1L", "2 Zebras"), streets_geojson=blocks(MAIN))
    with pytest.raises(CommandError, match="Zebras"):
        call_command("load_department", tmp_path, stdout=io.StringIO())
    assert not Department.objects.exists()
    assert not MapFile.objects.exists()


def test_the_demo_takes_the_same_folder_twice_but_not_with_another_map(db, tmp_path):
    def load(streets):
        path = folder(tmp_path, streets_geojson=streets)
        load_files(Demo(credentials=None, say=lambda text: None, files={path: read_path(path)}))

    load(blocks(MAIN))
    load(blocks(MAIN))
    with pytest.raises(Refused, match="differs from this file"):
        load(blocks(MAIN, MAIN))


def test_a_folder_answers_by_road_with_no_database(tmp_path):
    folder(tmp_path, FORDHAM, streets_geojson=streets_geojson(Centerlines.of(river_segments())))
    output = io.StringIO()
    place = ["--latitude", "45.005", "--longitude", "-95.005"]
    call_command("resolve", "Car Fire", "--file", tmp_path, *place, "--json", stdout=output)
    assert '"unit": "E2"' in output.getvalue()


def test_a_folder_may_hold_a_shapefile_unzipped_but_not_two_maps(tmp_path):

    zipfile.ZipFile(io.BytesIO(lines_zip(MAIN, line()["coordinates"]))).extractall(folder(tmp_path, streets_shp_xml=""))
    assert policy_of_file(read_path(tmp_path)).street_map.centerlines[0].left.last == 199
    with pytest.raises(Refused, match=r"both streets\.geojson and streets\.shp"):
        read_path(folder(tmp_path, streets_geojson=blocks(MAIN)))


def test_an_example_carries_the_map_beside_it():
    assert len(policy_of_file(read_example("thimble")).street_map.centerlines) > 100
