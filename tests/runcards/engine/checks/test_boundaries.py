"""Gaps and overlaps. At latitude 40, a hundredth of a degree is 852 m east and 1,112 m north."""

import pytest
import shapely

from runcards.engine.checks.ground.boundaries import gaps_and_overlaps
from runcards.engine.document import Zone
from tests.support.engine.checks import check, only


def box(west, south, east, north):
    return shapely.box(-100 + west / 100, 40 + south / 100, -100 + east / 100, 40 + north / 100)


def zones(*areas, **more):
    return [Zone(name=f"Z{number}", boundary=area.wkt, **more) for number, area in enumerate(areas, 1)]


def faults(*areas):
    return [(fault.kind, fault.zones) for fault in gaps_and_overlaps(zones(*areas))]


def findings(*entries):
    return check(zones=[vars(zone) for zone in entries])


# Three districts around the square from (1, 1) to (2, 2).
AROUND_A_HOLE = box(0, 0, 3, 1), box(0, 1, 1, 3), box(1, 1, 3, 3).difference(box(1, 1, 2, 2))


def test_a_hole_between_three_districts_is_told_with_its_size_and_position():
    [fault] = gaps_and_overlaps(zones(*AROUND_A_HOLE))
    assert fault.area.bounds == pytest.approx(box(1, 1, 2, 2).bounds, abs=1e-7)
    message = only(findings(*zones(*AROUND_A_HOLE)), "gap_between_zones", "zones", "Z1")
    assert "between Z1, Z2 and Z3 in the layer First due: about 234 acres, at 40.01500, -99.98500." in message


def test_a_gap_says_which_zone_gets_its_calls():
    county = Zone(name="County", outside_layer="First due")
    assert "goes to County" in only(findings(*zones(*AROUND_A_HOLE), county), "gap_between_zones", "zones", "Z1")
    assert "no boundary for Park" in findings(*zones(*AROUND_A_HOLE), Zone(name="Park"))[0].message


def test_a_strip_with_open_ends_is_a_gap():
    message = only(findings(*zones(box(0, 0, 1, 1), box(1.01, 0, 2, 1))), "gap_between_zones", "zones", "Z1")
    assert "a strip about 28 feet wide" in message
    wedge = shapely.Polygon([(-99.99, 40), (-99.98, 40), (-99.98, 40.01), (-99.9897, 40.01)])
    assert faults(box(0, 0, 1, 1), wedge) == [("gap", ("Z1", "Z2"))]


def test_a_hole_that_is_closed_only_at_its_corners_is_a_gap():
    diamond = box(1, 0, 2, 1), box(0, 1, 1, 2), box(2, 1, 3, 2), box(1, 2, 2, 3)
    assert faults(*diamond) == [("gap", ("Z1", "Z2", "Z3", "Z4"))]


@pytest.mark.parametrize(
    "areas",
    [
        pytest.param([box(0, 0, 1, 1), box(1.0005, 0, 2, 1)], id="a hairline gap"),
        pytest.param([box(0, 0, 1, 1), box(0.9995, 0, 2, 1)], id="a hairline overlap"),
        pytest.param([box(0, 0, 1, 1), box(1.2, 0, 2, 1)], id="a river between"),
        pytest.param([box(0, 0, 1, 1), box(1, 0.5, 2, 3)], id="a step in the outline"),
        pytest.param([box(0, 0, 3, 3).difference(box(1, 1, 2, 2)), box(3, 0, 4, 3)], id="an enclave in one zone"),
        pytest.param([box(0, 0, 5, 0.03), box(0, 0.04, 5, 0.07)], id="two carriageways"),
        pytest.param([box(0, 0, 5, 0.2), box(0, 5, 5, 5.2), box(0, 0.2, 0.2, 5), box(4.8, 0.2, 5, 5)], id="a beltway"),
    ],
)
def test_noise_and_what_is_left_out_on_purpose_are_no_fault(areas):
    assert faults(*areas) == []


def test_only_zones_of_one_layer_overlap_or_close_a_gap():
    assert faults(box(0, 0, 2, 1), box(1, 0, 3, 1)) == [("overlap", ("Z1", "Z2"))]
    across = Zone(name="Hydrants", layer="Water", boundary=box(0, 0, 3, 3).wkt)
    assert [fault.kind for fault in gaps_and_overlaps([*zones(*AROUND_A_HOLE), across])] == ["gap"]


def test_an_unreadable_boundary_is_not_also_a_gap():
    assert gaps_and_overlaps([*zones(*AROUND_A_HOLE), Zone(name="Middle", boundary="POLYGON ((1 2")]) == []


def test_many_gaps_are_counted_after_the_first_ten():
    boxes = [box(x, y, x + 1, y + 1) for x in range(9) for y in range(9) if not (x % 2 and y % 2)]
    *first, last = findings(*zones(*boxes))
    assert len(first) == 10
    assert "There are 6 smaller gaps" in last.message
