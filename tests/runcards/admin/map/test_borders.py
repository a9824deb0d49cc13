"""Reshaping zones. A unit here is 0.01 degrees, so areas can be worked by hand."""

from random import Random

import numpy as np
import pytest
import shapely
from shapely import MultiPolygon, Polygon, box
from shapely.affinity import affine_transform

from common.errors import Refused
from runcards.admin.map.borders import bend, outline, straighten
from runcards.admin.map.ground import Claim, add_ground, cut_ground, move

UNIT = 0.01


def on_map(shape):
    return affine_transform(shape, [UNIT, 0, 0, UNIT, -95, 45])


def at(*points):
    return np.array(points) * UNIT + (-95, 45)


def layer(**shapes):
    return {name: on_map(shape) for name, shape in shapes.items()}


def sizes(zones):
    return {name: round(area.area / UNIT**2, 6) for name, area in zones.items()}


def drag(zones, name, stretch, to, grabbed=1):
    return bend(zones, name, at(*stretch), grabbed, at(to)[0])


def assert_tiled(zones, whole):
    """The zones cover exactly this ground, and none of it twice."""
    assert all(area.is_valid for area in zones.values())
    assert sum(area.area for area in zones.values()) == pytest.approx(whole.area, rel=1e-7)
    assert shapely.union_all(list(zones.values())).symmetric_difference(whole).area < 1e-7 * whole.area


# B and C meet at (2, 1), where A has no vertex.
T = layer(A=box(0, 0, 2, 2), B=box(2, 0, 4, 1), C=box(2, 1, 4, 2), Far=box(9, 0, 10, 1))
PAIR = layer(A=box(0, 0, 2, 2), B=box(2, 0, 4, 2))
ISLAND = layer(Town=box(0, 0, 6, 6) - box(1, 1, 2, 2), Campus=box(1, 1, 2, 2))


def test_a_point_added_to_a_shared_edge_moves_both_zones():
    assert sizes(drag(PAIR, "A", [(2, 0), (2, 1), (2, 2)], (3, 1))) == {"A": 5, "B": 3}


def test_a_junction_drags_the_zone_that_had_no_vertex_there():
    changed = drag(T, "B", [(4, 1), (2, 1), (2, 0)], (1, 1))
    assert sizes(changed) == {"A": 3, "B": 2.5, "C": 2.5}
    assert_tiled(changed, on_map(box(0, 0, 4, 2)))


def test_a_zone_that_only_touches_the_end_of_the_stretch_is_not_changed():
    assert sizes(drag(T, "B", [(2, 0), (2, 0.5), (2, 1)], (1, 0.5))) == {"A": 3.5, "B": 2.5}


def test_an_edge_that_swings_takes_along_the_corners_that_lie_on_it():
    # C's west edge swings, and A and D meet on it at (2, 1.5).
    zones = layer(A=box(0, 0, 2, 1.5), D=box(0, 1.5, 2, 2), B=box(2, 0, 4, 1), C=box(2, 1, 4, 2))
    assert_tiled(zones | drag(zones, "B", [(4, 1), (2, 1), (2, 0)], (1, 1)), on_map(box(0, 0, 4, 2)))


def test_borders_that_differ_by_rounding_move_together():
    zones = layer(A=box(0, 0, 2, 2), B=Polygon([(2, 0), (4, 0), (4, 2), (2, 2), (2.0001, 0.7)]))
    assert sizes(drag(zones, "A", [(2, 0), (2, 1), (2, 2)], (3, 1))) == pytest.approx({"A": 5, "B": 3}, abs=1e-3)


def test_holes_and_other_parts_survive_a_drag():
    parts = MultiPolygon([box(0, 0, 2, 2) - box(0.5, 0.5, 1, 1), box(7, 7, 8, 8)])
    zones = layer(A=parts, B=box(2, 0, 4, 2))
    before, after = zones["A"].geoms, drag(zones, "B", [(2, 0), (2, 1), (2, 2)], (3, 1))["A"].geoms
    assert after[0].interiors[0].equals_exact(before[0].interiors[0], 0)
    assert after[1].equals_exact(before[1], 0)


def test_a_hole_follows_the_zone_that_fills_it():
    assert sizes(drag(ISLAND, "Campus", [(1, 2), (2, 2), (2, 1)], (3, 3))) == {"Town": 34, "Campus": 2}


def test_a_border_dragged_right_across_its_own_zone_takes_no_ground_beyond_it():
    changed = drag(PAIR, "A", [(2, 0), (2, 1), (2, 2)], (-2, 1))
    assert sizes(changed) == {"A": 1, "B": 7}


def test_a_junction_dragged_back_over_a_winding_border_leaves_no_overlap():
    winding = [(2, 1), (2.2, 1.1), (2.4, 0.9), (2.6, 1), (4, 1)]
    zones = layer(A=box(0, 0, 2, 2), B=Polygon([*winding, (4, 0), (2, 0)]), C=Polygon([*winding, (4, 2), (2, 2)]))
    assert_tiled(drag(zones, "A", [(2, 0), (2, 1), (2, 2)], (3, 1.2)), on_map(box(0, 0, 4, 2)))


def test_a_border_dragged_right_across_a_neighbour_cuts_it_in_two():
    changed = drag(PAIR, "A", [(2, 0), (2, 1), (2, 2)], (6, 1))
    assert sizes(changed) == {"A": 8, "B": 1}
    assert len(changed["B"].geoms) == 2


def test_removing_a_point_straightens_both_zones():
    bent = drag(PAIR, "A", [(2, 0), (2, 1), (2, 2)], (3, 1))
    straight = straighten(bent, "A", at((2, 0), (3, 1), (2, 2)))
    assert [straight[name].equals(PAIR[name]) for name in "AB"] == [True, True]


def test_a_junction_cannot_be_removed():
    with pytest.raises(Refused, match="Another border ends at that point"):
        straighten(T, "A", at((2, 0), (2, 1), (2, 2)))


def test_a_triangle_keeps_its_corners():
    with pytest.raises(Refused, match="fewer than three corners"):
        straighten(layer(A=Polygon([(0, 0), (2, 0), (1, 1)])), "A", at((0, 0), (2, 0), (1, 1)))


def test_an_outline_marks_where_the_neighbour_changes():
    [ring] = outline(T, "A")
    junctions = sorted(ring["points"][index] for index in ring["junctions"])
    assert np.allclose(junctions, at((2, 0), (2, 1), (2, 2)))


@pytest.mark.parametrize("seed", range(3))
def test_brickwork_stays_whole_however_its_inner_borders_are_dragged(seed):
    random, whole = Random(seed), box(0, 0, 6, 3)
    bricks = (box(x - y % 2, y, x - y % 2 + 2, y + 1) & whole for y in range(3) for x in range(0, 7, 2))
    zones = {str(number): on_map(brick) for number, brick in enumerate(bricks) if brick.area}
    inside, drags = on_map(whole).buffer(-UNIT / 10), 0
    while drags < 8:
        name = random.choice(list(zones))
        points = np.array(outline(zones, name)[0]["points"])
        stretch = np.roll(points, random.randrange(len(points)), axis=0)[:3]
        if inside.contains(shapely.Point(stretch[1])):
            zones |= bend(zones, name, stretch, 1, stretch[1] + [random.uniform(-0.1, 0.1) * UNIT for _ in "xy"])
            assert_tiled(zones, on_map(whole))
            drags += 1


@pytest.mark.parametrize(
    ("claim", "expected"),
    [(Claim.TAKE, {"B": 3, "New": 2}), (Claim.CLIP, {"New": 1}), (Claim.OVERLAP, {"New": 2})],
)
def test_a_new_zone_takes_ground_or_stops_at_the_border_or_overlaps(claim, expected):
    assert sizes(add_ground(PAIR, "New", on_map(box(3, 0, 5, 1)), claim)) == expected


def test_a_zone_drawn_along_a_neighbour_leaves_it_alone():
    assert list(add_ground(PAIR, "New", on_map(box(4 - 1e-9, 0, 5, 1)), Claim.TAKE)) == ["New"]


@pytest.mark.parametrize(("claim", "words"), [(Claim.TAKE, "nothing of A"), (Claim.CLIP, "would get none")])
def test_no_zone_is_left_without_ground(claim, words):
    with pytest.raises(Refused, match=words):
        add_ground(PAIR, "New", on_map(box(0, 0, 3, 2)), claim)


@pytest.mark.parametrize("share", [0.1, 0.3, 0.37, 0.7])
def test_ground_drawn_against_a_slanting_edge_joins_it_with_no_hairline(share):
    zones = layer(A=Polygon([(0, 0), (3, 0), (0, 7)]))
    on_the_edge = [(3 * along, 7 - 7 * along) for along in (share, share + 0.2)]
    joined = add_ground(zones, "A", on_map(Polygon([*on_the_edge, (5, 7)])), Claim.TAKE)["A"]
    assert len(joined.exterior.coords) == 7


def test_cutting_inside_a_zone_makes_a_hole():
    changed = cut_ground(PAIR, "A", on_map(box(0.5, 0.5, 1.5, 1.5)))
    assert sizes(changed) == {"A": 3}
    assert len(changed["A"].interiors) == 1


def test_an_island_that_moves_takes_its_hole_with_it():
    changed = move(ISLAND, "Campus", 3 * UNIT, 3 * UNIT, Claim.TAKE)
    assert changed["Town"].symmetric_difference(on_map(box(0, 0, 6, 6) - box(4, 4, 5, 5))).area < 1e-12


def test_a_zone_that_moves_takes_what_it_lands_on_and_gives_nothing_away():
    assert sizes(move(PAIR, "A", UNIT, 0, Claim.TAKE)) == {"A": 4, "B": 2}
