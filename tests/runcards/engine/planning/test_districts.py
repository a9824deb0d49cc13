"""Zones and orders from the streets. In Fordham, Station 1 is first for 0.49 miles each way past the bridge."""

import random
from dataclasses import replace

import numpy as np
import pytest
import shapely

from runcards.engine.checks.ground.boundaries import gaps_and_overlaps
from runcards.engine.document import Rule, StationStandard, Zone
from runcards.engine.editing.running_orders import area_of, with_zones
from runcards.engine.fleet import Point, Unit
from runcards.engine.planning.districts import RoadOrderMaker
from runcards.engine.policy.zones import ZoneMap
from runcards.engine.streets.centerlines import Centerlines, Direction, Segment
from runcards.engine.streets.travel import Travel
from tests.support.streets import ACROSS_THE_RIVER, BY_THE_BRIDGE, fordham_policy, river_segments

TOWN = shapely.box(-95.03, 44.99, -94.97, 45.05)
WEST, EAST = shapely.box(-95.03, 44.99, -94.995, 45.05), shapely.box(-94.995, 44.99, -94.97, 45.05)
DOCKS = shapely.box(-94.985, 45.015, -94.97, 45.025)


def maker(segments=None, units=None, more_units=(), **sections):
    policy, own = fordham_policy(streets=segments and Centerlines.of(segments))
    units = [*(units or own), *more_units]
    stations = {unit.station: unit.quarters for unit in units if unit.station}
    document = replace(policy.document, **sections)
    return RoadOrderMaker(document, policy.catalog, units, stations, policy.street_map, neighbours=True)


def engine(number, latitude, longitude):
    return Unit(f"E{number}", "E", station=str(number), quarters=Point(latitude, longitude))


def drawn(districts):
    return {zone.after.name: zone.after for zone in districts.zones}


def zone_at(districts, point):
    return ZoneMap(list(drawn(districts).values())).holding(point)


def test_the_border_follows_the_river_until_the_bridge():
    districts = maker().districts()
    assert zone_at(districts, ACROSS_THE_RIVER) == ("Station 2",)
    assert zone_at(districts, BY_THE_BRIDGE) == ("Station 1",)
    west, east = drawn(districts).values()
    border = area_of(west).intersection(area_of(east)).intersection(shapely.box(-96, 45, -94, 45.03))
    assert -95.009 < border.bounds[0] <= border.bounds[2] < -95.006
    assert shapely.get_num_coordinates(area_of(east)) < 25
    assert (east.station_order, east.running_order) == (("2", "1"), {"E": ("E2", "E1"), "L": ("L1",)})
    assert districts.fit.share > 0.99


def test_a_slow_turnout_gives_up_streets_or_all_of_them():
    def with_turnout(seconds):
        return maker(stations=(StationStandard(station="1", turnout_seconds=seconds),)).districts(20)

    assert zone_at(with_turnout(170), BY_THE_BRIDGE) == ("Station 2",)
    assert with_turnout(1200).never_first == ("1",)


def test_an_order_goes_by_road_over_the_zones_streets():
    quay = Zone(name="Quay", boundary=shapely.box(-95.0051, 45.0001, -95.0049, 45.0099).wkt)
    marsh = Zone(name="Marsh", boundary=shapely.box(-95.004, 45.004, -95.003, 45.005).wkt)
    neighbour = Unit("N1", "E", agency="N", quarters=Point(45.3, -95))
    on_streets, in_the_middle = maker(more_units=[neighbour], zones=(quay, marsh)).for_each_zone().zones
    # 60 s to turn out and 39 to get going, then 1.221 miles along 1st St and half a block, at 102 s each.
    assert on_streets.due["E"][0].seconds == pytest.approx(259, abs=1)
    assert on_streets.after.running_order["E"] == in_the_middle.after.running_order["E"] == ("E2", "E1", "N1")
    assert in_the_middle.measured_at == "the middle of the zone"


def test_zones_keep_their_names_and_outline_and_a_second_time_change_nothing():
    zones = (
        Zone(name="West", boundary=WEST.wkt, aliases=("W",), station_order=("1",)),
        Zone(name="East", boundary=EAST.wkt),
    )
    rules = (Rule(number=7, priority=1, unless={"zones": ("W",)}, use="2E"),)
    districts = maker(zones=zones, rules=rules).districts()
    assert zone_at(districts, ACROSS_THE_RIVER) == ("East",)
    assert drawn(districts)["West"].aliases == ("W",)
    assert districts.rules_naming == {"West": [7]}
    assert shapely.union_all(list(map(area_of, districts.changed))).symmetric_difference(TOWN).area < 1e-12
    assert maker(zones=tuple(districts.changed)).districts().changed == []


def test_another_zone_keeps_its_ground_unless_it_is_taken_over_and_no_rule_names_it():
    zones = (
        Zone(name="West", boundary=WEST.wkt),
        Zone(name="East", boundary=EAST.difference(DOCKS).wkt),
        Zone(name="Docks", boundary=DOCKS.wkt, station_order=("2",)),
    )
    districts = maker(zones=zones).districts()
    assert districts.kept == ("Docks",)
    assert gaps_and_overlaps([*districts.changed, zones[2]]) == []
    taken = maker(zones=zones).districts(take_over=True)
    assert taken.changes["Docks"] == "loses its boundary"
    assert zone_at(taken, Point(45.02, -94.98)) == ("East",)
    rules = (Rule(number=1, priority=1, zones=("Docks",), use="2E"),)
    assert maker(zones=zones, rules=rules).districts(take_over=True).kept == ("Docks",)


def test_a_zone_drawn_away_from_its_station_does_not_become_its_district_but_an_undrawn_one_does():
    zones = (Zone(name="Docks", boundary=DOCKS.wkt, station_order=("2",)), Zone(name="West", station_order=("1",)))
    districts = maker(zones=zones).districts()
    assert list(drawn(districts)) == ["West", "Station 2"]
    assert districts.kept == ("Docks",)


def test_a_hole_between_zones_is_filled_unless_it_belongs_to_a_zone_outside_them():
    village = shapely.box(-95, 45.005, -94.99, 45.015)
    zones = tuple(Zone(name=name, boundary=(area - village).wkt) for name, area in (("West", WEST), ("East", EAST)))
    assert zone_at(maker(zones=zones).districts(), Point(45.01, -94.995)) == ("East",)
    county = Zone(name="County", outside_layer="First due")
    assert zone_at(maker(zones=(*zones, county)).districts(), Point(45.01, -94.995)) == ()


def test_a_name_in_another_layer_is_left_alone():
    districts = maker(zones=(Zone(name="Station 1", layer="Paging"),)).districts()
    assert list(drawn(districts)) == ["Station 1 district", "Station 2"]


def test_a_station_on_an_island_gets_the_island_and_one_off_the_map_gets_nothing():
    island = [*river_segments(), Segment(line=[(-95, 45.2), (-95, 45.21)])]
    districts = maker(island, more_units=[engine(3, 45.2, -95), engine(4, 46, -95)]).districts()
    assert districts.off_the_map == ("4",)
    assert districts.cut_off == ("3",)
    assert drawn(districts)["Station 3"].running_order == {"E": ("E3", "E4")}
    assert "E3" not in drawn(districts)["Station 1"].running_order["E"]


def test_one_station_gets_everything_and_none_gets_nothing():
    assert zone_at(maker().districts(20, without=["1"]), Point(45, -95.02)) == ("Station 2",)
    assert maker().districts(without=["1", "2"]).changed == []
    one_street = [Segment(line=[(-95.01, 45), (-94.98, 45)])]
    assert list(drawn(maker(one_street).districts())) == ["Station 1", "Station 2"]


def random_town(draw, size=14):
    """Return a ragged grid in which some blocks are missing and some are one-way."""
    corners = {
        (x, y): (-95 + (x + draw.uniform(-0.2, 0.2)) * 0.002, 45 + (y + draw.uniform(-0.2, 0.2)) * 0.0015)
        for x in range(size)
        for y in range(size)
    }
    ways = [Direction.BOTH] * 8 + [Direction.FORWARD, Direction.BACKWARD]
    segments = [
        Segment(line=[start, corners[end]], direction=draw.choice(ways))
        for (x, y), start in corners.items()
        for end in ((x + 1, y), (x, y + 1))
        if end in corners and draw.random() > 0.15
    ]
    return segments, [engine(n, *at[::-1]) for n, at in enumerate(draw.sample(list(corners.values()), 5), 1)]


@pytest.mark.parametrize("seed", range(4))
def test_zones_tile_the_town_and_houses_are_in_the_zone_of_the_station_that_dispatch_finds_quickest(seed):
    draw = random.Random(seed)
    segments, units = random_town(draw)
    policy, _ = fordham_policy(streets=Centerlines.of(segments))
    districts = maker(segments, units).districts()
    zones = with_zones(policy.document, districts.changed).zones
    areas = list(map(area_of, zones))
    assert gaps_and_overlaps(zones) == []
    assert shapely.union_all(areas).area == pytest.approx(sum(area.area for area in areas), rel=1e-9)
    assert not any(part.interiors for part in shapely.get_parts(shapely.union_all(areas)))

    along = (shapely.LineString(each.line).interpolate(draw.random(), normalized=True) for each in segments)
    houses = [Point(at.y + draw.uniform(-1e-4, 1e-4), at.x + draw.uniform(-1e-4, 1e-4)) for at in along]
    seconds = Travel(policy.settings, policy.street_map).seconds_matrix([unit.quarters for unit in units], houses)
    zone_map = ZoneMap(zones)
    own = [int(zone_map.by_name[zone_map.holding(house)[0]].station_order[0]) - 1 for house in houses]
    is_right = seconds[own, np.arange(len(houses))] <= seconds.min(axis=0) + 1
    assert is_right.mean() > 0.96
    assert districts.fit.share == pytest.approx(is_right.mean(), abs=0.03)
