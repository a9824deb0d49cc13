"""Running orders in a table of zones."""

import pytest

from tests.support.imports import changes, imported, newest_policy, open_questions, problems


@pytest.mark.parametrize(
    "content",
    [
        "Box,2nd Due Engine,1st Due Engine,1st Ladder\n10,Engine 1,E2,L1",
        "Box,Engine 1,Engine 2,Ladder 1\n10,2,1,1",
        'Box,Engines,Ladders\n10,"E2, E1",L1',
        "Box,Apparatus,1st due,2nd due\n10,Engine,E2,E1\n,Ladder,L1,",
        'Box,Running order\n10,"E: E2, E1; L: L1"',
    ],
)
def test_a_running_order_in_any_shape(elm, content):
    imported(elm, "zones", content)
    zone = newest_policy(elm).zones.by_name["10"]
    assert (zone.running_order, zone.station_order) == ({"E": ("E2", "E1"), "L": ("L1",)}, ())
    assert changes(elm, "zones", content) == {}


def test_a_later_file_changes_only_the_types_that_it_has_and_stations_stay_stations(elm):
    imported(elm, "zones", "Box,1st Engine,1st Ladder\n10,E2,L1")
    imported(elm, "zones", "Box,Engine,2nd due,1st Engine\n10,2,1,E1")
    zone = newest_policy(elm).zones.by_name["10"]
    assert (zone.running_order, zone.station_order) == ({"E": ("E1",), "L": ("L1",)}, ("2", "1"))


def test_a_unit_that_is_unknown_or_due_twice_is_not_taken(elm):
    assert open_questions(elm, "zones", "Box,1st Engine\n10,E9") == ["E9"]
    assert "lists E1 twice" in problems(elm, "zones", "Box,1st Engine,2nd Engine\n10,E1,Engine 1")
    assert "another running order" in problems(elm, "zones", "Box,1st Engine\n10,E1\n10,E2")
