import osmium
import pytest

from runcards.drawn_streets import OSM_CREDIT
from runcards.engine.fleet import Point
from runcards.engine.streets.centerlines import Direction
from tests.support.map_files import Reading, blocks, osm, read_all

BOTH, FORWARD, BACKWARD, NEITHER = Direction
ROAD = {"highway": "residential", "name": "Main Street"}


@pytest.mark.parametrize(
    ("tags", "driving"),
    [
        ("", (BOTH, 25, False)),
        ("oneway=yes maxspeed=50", (FORWARD, 31, False)),
        ("oneway=-1 maxspeed=30mph", (BACKWARD, 30, False)),
        ("junction=roundabout maxspeed=signals", (FORWARD, 25, False)),
        ("highway=motorway", (FORWARD, 60, True)),
        ("highway=motorway_link oneway=no", (BOTH, 35, True)),
        ("tunnel=yes", (BOTH, 25, True)),
        ("highway=service service=driveway access=private", (BOTH, 10, False)),
        ("access=no bus=yes", (BOTH, 25, False)),
        ("access=no motor_vehicle=destination", (BOTH, 25, False)),
        ("highway=pedestrian emergency=yes", (BOTH, 10, False)),
        ("access=no", (NEITHER, 0, False)),
        ("highway=footway", (NEITHER, 0, False)),
        ("highway=steps emergency=yes", (NEITHER, 0, False)),
    ],
)
def test_tags_say_how_a_truck_drives_a_road(tags, driving):
    fields = ROAD | dict(tag.split("=") for tag in tags.split())
    for content in (osm(fields), blocks(fields)):
        (segment,) = read_all(content)
        assert (segment.direction, segment.speed_mph, segment.is_limited_access) == driving


def test_sidewalks_and_unbuilt_roads_are_left_out_and_every_name_is_kept():
    named = ROAD | {"alt_name": "Old Pike", "ref": "US 40;AR 12"}
    reading = Reading(osm({"highway": "footway"}, ROAD | {"highway": "proposed"}, named))
    assert [segment.names for segment in reading.data] == [("Main Street", "Old Pike", "US 40", "AR 12")]
    assert OSM_CREDIT in reading.data.texts
    assert OSM_CREDIT in reading.remarks


def test_a_road_is_broken_at_a_fixed_barrier_and_where_it_leaves_the_file():
    nodes = {
        4: {"barrier": "jersey_barrier"},
        8: {"barrier": "gate"},
        9: {"barrier": "bollard", "bollard": "removable"},
    }
    segments = read_all(osm((ROAD, [1, 4, 7, 8, 9, 10, 999, 20, 21]), nodes=nodes))
    ends = [(segment.line[0][1], segment.line[-1][1]) for segment in segments]
    assert ends == [(36.301, 36.303), (36.305, 36.31), (36.32, 36.321)]


def test_house_numbers_come_from_nodes_and_buildings():
    street = {"addr:street": "Main Street"}
    tags = '<tag k="addr:housenumber" v="9"/><tag k="addr:street" v="Main Street"/>'
    content = osm(
        ({"addr:housenumber": "7", **street}, [10, 11, 14, 10]),
        ({}, [20, 21, 22, 20]),
        nodes={1: {"addr:housenumber": "100,102", **street}, 2: {"addr:housenumber": "5"}},
        more=f'<relation id="1"><member type="way" ref="2" role="outer"/>{tags}</relation>',
    )
    assert {each.number: each.point for each in read_all(content, "addresses")} == {
        "100": Point(36.301, -94.1),
        "102": Point(36.301, -94.1),
        "7": Point(36.312, -94.1),
        "9": Point(36.321, -94.1),
    }


def test_a_pbf_is_read_like_its_xml_unless_it_is_cut_short(tmp_path):
    with osmium.SimpleWriter(tmp_path / "map.osm.pbf") as writer:
        for item in osmium.FileProcessor(osmium.io.FileBuffer(osm(ROAD).encode(), "osm")):
            writer.add(item)
    content = (tmp_path / "map.osm.pbf").read_bytes()
    assert read_all(content) == read_all(osm(ROAD))
    assert "damaged or cut short" in Reading(content[:-20]).problems
    assert "damaged or cut short" in Reading(osm(ROAD).replace("36.301", "north")).problems
    assert "no house numbers" in Reading(content, "addresses").problems
