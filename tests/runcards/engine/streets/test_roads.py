"""Road distances, worked out by hand on small maps, and against a plain search on random ones."""

import math
import zlib
from itertools import pairwise
from random import Random

import numpy as np
import pytest
import shapely

from runcards.engine.document import Settings
from runcards.engine.fleet import Point, miles_between
from runcards.engine.streets.centerlines import Centerlines, Direction, Segment, Side
from runcards.engine.streets.closures import Closure, ClosureError
from runcards.engine.streets.roads import approach
from runcards.engine.streets.roads.network import RoadNetwork
from runcards.engine.streets.sources import holding, read_map
from runcards.engine.streets.stored import MapError
from runcards.engine.streets.street_map import StreetMap
from runcards.engine.streets.travel import Travel, Way

# On the equator a step of 0.01 degrees is this far in either direction.
STEP = 0.69094


def at(east, north):
    return Point(north / 100, east / 100)


def street(*points, name="", **more):
    return Segment(line=[(east / 100, north / 100) for east, north in points], names=(name,) if name else (), **more)


def travel_on(*segments, closures=()):
    streets = Centerlines.of(segments)
    settings = Settings(street_map=streets.pack()[0])
    return Travel(settings, StreetMap(settings, holding(streets)), closures)


def steps(travel, origin, scene):
    """Return a trip's length in steps, or None with no way through. A station's and a vehicle's must agree."""
    trips = [travel.to(at(*scene)).from_station(at(*origin)), travel.to(at(*scene)).from_vehicle(at(*origin))]
    assert trips[0][:3] == trips[1][:3]
    return round(trips[0].miles / STEP, 2) if trips[0].way else None


def test_a_trip_follows_the_streets_and_takes_the_iso_time():
    travel = travel_on(street((0, 0), (3, 0)), street((3, 0), (3, 4)))
    trip = travel.to(at(3, 4)).from_station(at(0, 0))
    assert trip.way == Way.ROAD
    assert travel.seconds(trip) == round(39 + 102 * 7 * STEP)


def test_streets_meet_at_any_shared_point_and_nowhere_else():
    through = street((0, 0), (2, 0), (4, 0))
    assert steps(travel_on(through, street((2, -2), (2, 0), (2, 2))), (0, 0), (2, 2)) == 4
    assert steps(travel_on(through, street((2, -2), (2, 2))), (0, 0), (2, 2)) is None


def test_lines_that_are_cut_at_an_overpass_do_not_meet_on_different_levels():
    below = [street((0, 0), (2, 0)), street((2, 0), (4, 0))]
    above = [street((2, -2), (2, 0), levels=(0, 1)), street((2, 0), (2, 2), levels=(1, 0))]
    travel = travel_on(*below, *above, street((4, 0), (4, 2), (2, 2)))
    assert steps(travel, (0, 0), (2, -2)) == 4 + 4 + 4


@pytest.mark.parametrize(
    "south_side",
    [street((0, 0), (2, 0), direction=Direction.FORWARD), street((2, 0), (0, 0), direction=Direction.BACKWARD)],
)
def test_a_one_way_street_is_obeyed_even_within_its_block(south_side):
    travel = travel_on(south_side, street((2, 0), (2, 2), (0, 2), (0, 0)))
    assert steps(travel, (0.5, 0), (1.5, 0)) == 1
    assert steps(travel, (1.5, 0), (0.5, 0)) == 0.5 + 6 + 0.5
    assert steps(travel, (0, 1), (1.5, 0)) == 2.5


def test_a_call_at_a_corner_is_reached_from_any_of_its_streets():
    travel = travel_on(street((0, 0), (2, 0), direction=Direction.FORWARD), street((2, 0), (2, 2), (0, 2), (0, 0)))
    assert steps(travel, (2, 1), (1.995, 0)) == pytest.approx(1, abs=0.011)


def test_a_faster_road_is_taken_though_it_is_longer_but_not_for_road_miles():
    travel = travel_on(street((0, 0), (4, 0)), street((0, 0), (0, 1), (4, 1), (4, 0), speed_mph=70))
    assert steps(travel, (0, 0), (4, 0)) == 3
    assert travel.miles_matrix([at(0, 0)], [at(4, 0)], by_length=True)[0, 0] == pytest.approx(4 * STEP, abs=0.001)


def test_a_walk_is_not_driven():
    travel = travel_on(street((0, 0), (2, 0), direction=Direction.NEITHER), street((2, 0), (2, 2), (0, 2), (0, 0)))
    assert steps(travel, (0, 0), (2, 0)) == 6


def test_a_loop_is_driven_the_shorter_way():
    travel = travel_on(street((-1, 0), (0, 0)), street((0, 0), (2, 0), (2, 2), (0, 2), (0, 0)))
    assert [steps(travel, (-1, 0), scene) for scene in [(1, 0), (0, 1)]] == [2, 2]
    assert steps(travel, (1, 0), (0, 1)) == 2


def test_the_way_from_the_street_to_the_door_is_counted():
    assert steps(travel_on(street((0, 0), (4, 0))), (0, 0), (2, 0.5)) == 2.5


def test_over_half_a_mile_from_any_street_the_trip_is_a_straight_line():
    travel = travel_on(street((0, 0), (4, 0)))
    assert travel.to(at(2, 0.7)).from_station(at(0, 0)).way == Way.ROAD
    for origin, scene in [(at(0, 0), at(2, 0.75)), (at(2, 0.75), at(0, 0))]:
        trip = travel.to(scene).from_station(origin)
        assert (trip.way, trip.is_off_the_map) == (Way.STRAIGHT, True)
        assert trip.miles == 1.3 * miles_between(origin, scene)


def test_a_house_beside_the_freeway_is_reached_by_its_street_and_a_crash_by_the_freeway():
    freeway = street((0, 0.05), (8, 0.05), (8, 0), is_limited_access=True)
    travel = travel_on(street((0, 0), (8, 0)), freeway)
    house, crash = (travel.to(at(1, 0.04), is_building=is_building) for is_building in (True, False))
    assert house.from_station(at(0, 0)).miles == pytest.approx(1.04 * STEP, abs=0.01)
    assert crash.from_station(at(0, 0)).miles == pytest.approx(15.06 * STEP, abs=0.01)


LADDER = [
    *(street((east, 0), (east + 1, 0), name="Main St") for east in range(4)),
    *(street((east, 1), (east + 1, 1), name="Back St") for east in range(4)),
    *(
        street((east, 0), (east, 1), name=f"{name} Ave")
        for east, name in enumerate(["Ash", "Bay", "Cox", "Dee", "Elm"])
    ),
]


@pytest.mark.parametrize(
    ("closure", "blocks"),
    [
        (Closure(street="Main St"), [0, 1, 2, 3]),
        (Closure(street="Main St", from_street="Dee Ave", to_street="Bay Ave"), [1, 2]),
        (Closure(street="Main St", area=shapely.box(0.005, -0.001, 0.015, 0.011).wkt), [0, 1]),
        (Closure(area=shapely.box(0.005, -0.001, 0.015, 0.001).wkt), [0, 1, 9]),
    ],
)
def test_a_closure_closes_a_street_a_stretch_or_what_an_area_touches(closure, blocks):
    assert sorted(travel_on(*LADDER).street_map.closed_edges(closure)) == blocks


def test_a_stretch_of_a_divided_road_is_closed_on_both_sides():
    sides = [street((east, north), (east + 1, north), name="Wide Blvd") for north in (0, 0.02) for east in range(3)]
    crossings = [street((east, 0), (east, 0.02), name=name) for east, name in ((1, "Ash Ave"), (2, "Bay Ave"))]
    closure = Closure(street="Wide Blvd", from_street="Ash Ave", to_street="Bay Ave")
    assert sorted(travel_on(*sides, *crossings).street_map.closed_edges(closure)) == [1, 4]


@pytest.mark.parametrize(
    ("closure", "field"),
    [
        (Closure(street="Main Rd"), "street"),
        (Closure(street="Main St", from_street="Back St", to_street="Bay Ave"), "from_street"),
        (Closure(street="Main St", from_street="Bay Ave", to_street="Bay Ave"), "to_street"),
        (Closure(area=shapely.box(1, 1, 2, 2).wkt), "area"),
    ],
)
def test_a_closure_that_closes_nothing_says_which_part_is_wrong(closure, field):
    with pytest.raises(ClosureError) as caught:
        travel_on(*LADDER).street_map.closed_edges(closure)
    assert caught.value.field == field


def test_nobody_crosses_a_closed_block_though_they_may_reach_or_leave_its_nearer_end():
    travel = travel_on(*LADDER, closures=[Closure(street="Main St", from_street="Bay Ave", to_street="Cox Ave")])
    assert steps(travel, (0, 0), (3, 0)) == 5
    assert steps(travel, (0, 0), (1.2, 0)) == 1.2
    assert steps(travel, (0, 0), (1.8, 0)) == 4.2
    assert steps(travel, (1.2, 0), (1.8, 0)) == 3.4


def test_pieces_are_numbered_from_the_longest_and_a_one_way_exit_is_cut_off():
    segments = [street((9, 9), (9, 8)), *LADDER, street((4, 0), (5, 0), direction=Direction.FORWARD)]
    network = Centerlines.of(segments).derived(RoadNetwork)
    assert network.pieces.tolist() == [1, *[0] * 14]
    assert np.flatnonzero(network.is_cut_off).tolist() == [0, 14]


def test_a_stored_map_reads_back_the_same_and_a_changed_one_is_refused():
    segment = Segment(
        line=((-95.1, 45.0), (-95.2, 45.000001)),
        names=("Rue Élan", "US 40"),
        left=Side(1, 99, "Fordham", "55001"),
        direction=Direction.BACKWARD,
        speed_mph=45,
        levels=(0, -1),
    )
    sha256, packed = Centerlines.of([segment, street((1, 1), (1, 1))]).pack()
    assert list(read_map(packed, sha256)) == [segment]
    for damaged in (packed[:-9], zlib.compress(zlib.decompress(packed).replace(b"US 40", b"US 41"))):
        with pytest.raises(MapError, match="no longer matches its hash"):
            read_map(damaged, sha256)


def random_segments(random, side):
    corners = {
        (x, y): (x + random.uniform(-0.3, 0.3), y + random.uniform(-0.3, 0.3)) for x in range(side) for y in range(side)
    }
    pairs = [(corner, (corner[0] + dx, corner[1] + dy)) for corner in corners for dx, dy in ((0, 1), (1, 0))]
    return [
        street(
            *((east / 5, north / 5) for east, north in (corners[start], corners[end])),
            direction=random.choice([Direction.BOTH] * 4 + [Direction.FORWARD, Direction.BACKWARD]),
            speed_mph=random.choice([0, 25, 55]),
        )
        for start, end in pairs
        if end in corners and random.random() < 0.85
    ]


def plain_search(streets, origin):
    """Return the weighted miles from a junction to each other, by relaxing every segment until nothing changes."""
    best = {origin: 0.0}
    links = []
    for segment in streets:
        start, end = (Point(north, east) for east, north in segment.line)
        miles = miles_between(start, end) * 35 / (segment.speed_mph or 35)
        links += [(start, end, miles)] if segment.direction != Direction.BACKWARD else []
        links += [(end, start, miles)] if segment.direction != Direction.FORWARD else []
    while shorter := [link for link in links if best.get(link[0], math.inf) + link[2] < best.get(link[1], math.inf)]:
        for start, end, miles in shorter:
            best[end] = min(best.get(end, math.inf), best[start] + miles)
    return best


@pytest.mark.parametrize("seed", range(4))
def test_every_way_of_asking_agrees_with_a_plain_search(seed, monkeypatch):
    random = Random(seed)
    travel = travel_on(*random_segments(random, 7))
    streets, network = travel.street_map.centerlines, travel.roads.network
    # A junction on a cut-off street may join the main network at a street nearby instead.
    main = (streets[number] for number in network.segments[~network.is_cut_off])
    junctions = sorted({Point(north, east) for segment in main for east, north in segment.line})
    origins, scenes = random.sample(junctions, 4), random.sample(junctions, 8)
    matrix = travel.miles_matrix(origins, scenes)
    monkeypatch.setattr(approach, "TABLE_JUNCTIONS_PER_CALL", seed % 2 * 100_000)
    for row, origin in enumerate(origins):
        expected = plain_search(streets, origin)
        for column, scene in enumerate(scenes):
            trips = travel.to(scene)
            assert matrix[row, column] == pytest.approx(expected[scene], abs=0.002)
            assert trips.from_station(origin).miles == trips.from_vehicle(origin).miles == matrix[row, column]


@pytest.mark.parametrize("seed", range(3))
def test_a_position_joins_the_nearest_street_and_its_route_is_as_long_as_its_trip(seed):
    random = Random(seed)
    travel = travel_on(*(Segment(line=each.line, direction=each.direction) for each in random_segments(random, 6)))
    lines, is_cut_off = travel.street_map.centerlines.shapes(), travel.roads.network.is_cut_off
    points = [at(random.uniform(-0.4, 1.4), random.uniform(-0.4, 1.4)) for _ in range(40)]
    for point, spot in zip(points, travel.roads.grid.snap(points, are_buildings=False).each(), strict=True):
        metres = shapely.distance(shapely.Point(point.longitude, point.latitude), lines) * 111_196
        assert spot.gap_metres + 40 * is_cut_off[spot.edge] == pytest.approx((metres + 40 * is_cut_off).min(), abs=0.1)
        assert travel.roads.grid.snap_one(point, is_building=False) == spot
    spots = travel.roads.grid.snap(points, are_buildings=False)
    graph = travel.roads.graph(frozenset(spots.edges[:5].tolist()))
    for leaving in (True, False):
        one_by_one = [graph.access_at(spot, leaving=leaving)[2::2] for spot in spots.each()]
        assert one_by_one == list(zip(*graph.access(spots, leaving=leaving), strict=True))
    for origin, scene in pairwise(points):
        trips = travel.to(scene)
        trip = trips.from_vehicle(origin)
        if trip.way:
            assert sum(miles_between(*leg) for leg in pairwise(trips.route(trip))) == pytest.approx(
                trip.miles, abs=0.002
            )
