import numpy as np
import pytest

from runcards.engine.planning.sampling import street_samples
from runcards.engine.streets.centerlines import Centerlines, Direction, Segment
from runcards.engine.streets.roads.network import RoadNetwork
from tests.support.streets import river_segments

# 0.01 degrees of latitude.
BLOCK_MILES = 0.691


def network_of(*segments):
    return RoadNetwork(Centerlines.of(segments or river_segments()))


def test_a_block_is_cut_into_equal_stretches_with_their_midpoints():
    samples = street_samples(network_of(Segment(line=[(-95, 45), (-95, 45.01)])), stretch_metres=300)

    assert samples.starts.tolist() == [0, 0.25, 0.5, 0.75]
    assert [point.latitude for point in samples.points()] == pytest.approx([45.00125, 45.00375, 45.00625, 45.00875])
    assert samples.miles == pytest.approx(BLOCK_MILES, abs=0.001)


def test_a_walk_is_not_sampled():
    walk = Segment(line=[(-95, 45), (-95.01, 45)], names=("Steps",), direction=Direction.NEITHER)
    samples = street_samples(network_of(walk, Segment(line=[(-95, 45), (-95, 45.01)], names=("Elm St", "US 2"))))

    assert samples.streets() == [("Elm St", pytest.approx(BLOCK_MILES, abs=0.001))]


@pytest.mark.parametrize(("limit", "is_thinned"), [(100, False), (27, False), (10, True)])
def test_a_limit_on_their_number_keeps_the_length_of_the_streets(limit, is_thinned):
    network = network_of()
    samples = street_samples(network, max_samples=limit)

    assert len(samples) <= limit
    assert samples.is_thinned == is_thinned
    assert samples.metres.sum() == pytest.approx(network.metres.sum())


def test_stretches_that_run_on_are_drawn_as_one_line_across_junctions():
    samples = street_samples(network_of())
    bay = samples[samples.midpoints[:, 0].round(6) == -95.01]

    assert bay.geometry() == {"type": "MultiLineString", "coordinates": [[[-95.01, 45.0], [-95.01, 45.04]]]}
    assert bay.streets() == [("Bay Ave", pytest.approx(4 * BLOCK_MILES, abs=0.002))]


def test_part_of_a_street_is_drawn_round_its_bends():
    hook = Segment(line=[(0, 0), (0, 0.01), (0.01, 0.01), (0.01, 0)])
    samples = street_samples(network_of(hook), stretch_metres=600)

    parts = samples.by_class(np.array(["out", "in", "in", "out", "out", "in"]))

    assert sorted(parts["in"].geometry()["coordinates"]) == [
        [[0, 0.005], [0, 0.01], [0.005, 0.01]],
        [[0.01, 0.005], [0.01, 0]],
    ]


def test_no_stretches_give_no_lines_streets_or_classes():
    samples = street_samples(network_of(), np.array([], dtype=int))

    assert samples.geometry()["coordinates"] == []
    assert samples.streets() == []
    assert samples.by_class(np.array([])) == {}
