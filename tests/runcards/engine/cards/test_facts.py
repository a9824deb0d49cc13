import pytest

from runcards.engine.cards.facts import UnknownCallTypeError
from runcards.engine.fleet import Point
from runcards.engine.names import name_key
from tests.support.engine.policies import facts, policy

WEST, BORDER, EAST = Point(36.5, -94.5), Point(36.5, -94), Point(36.5, -93.5)
SCHOOL = "100 Main St"


def box(west, east):
    return f"POLYGON (({west} 36, {east} 36, {east} 37, {west} 37, {west} 36))"


OURS = policy(
    zones=[
        {"name": "West", "boundary": box(-95, -94)},
        {"name": "East", "boundary": box(-94, -93), "aliases": ["Z2"]},
        {"name": "Campus"},
        {"name": "City", "layer": "Jurisdiction", "boundary": box(-95, -93)},
    ],
    sites=[
        {"name": "School", "address": SCHOOL, "tags": ["school"], "zones": ["Campus"], "occupancy": "hotel"},
        {"name": "Mill", "address": "7 Oak Ave", "latitude": 36.5, "longitude": -93.5},
    ],
    call_types=[
        {
            "name": "Crash",
            "code": "29-D",
            "assignment": "1R",
            "aliases": [{"label": "Pin Job (East)", "zones": ["z2"], "conditions": ["trapped"]}],
        }
    ],
)


@pytest.mark.parametrize(
    ("call", "zones"),
    [
        ({"point": WEST}, ("West", "City")),
        ({"point": WEST, "address": SCHOOL}, ("Campus", "City")),
        ({"point": WEST, "address": SCHOOL, "zones": ["z2"]}, ("East", "City")),
        ({"address": "7 Oak Avenue"}, ("East", "City")),
        ({"address": "7 Oak Avenue", "point": WEST}, ("West", "City")),
        ({"point": Point(40, -80)}, ()),
    ],
)
def test_each_layers_zone_is_cads_then_the_sites_then_the_polygons(call, zones):
    found = facts(OURS, **call)
    assert found.zones == zones
    assert {warning.code for warning in found.warnings} <= {"address_position_differ"}


@pytest.mark.parametrize("call", [{"point": BORDER}, {"zones": ["East", "West", "City"]}])
def test_of_two_zones_in_a_layer_the_first_listed_wins_with_a_warning(call):
    assert facts(OURS, **call).zones == ("West", "City")
    assert "West and East, which exclude each other. West was used" in facts(OURS, **call).warnings[0]


def test_a_position_of_zero_gives_way_to_the_sites():
    read = facts(OURS, address="7 Oak Ave", point=Point(0, 0))
    assert read.point == EAST
    assert "0,0" in read.warnings[0]


def test_cads_occupancy_outranks_the_sites():
    assert facts(OURS, address=SCHOOL).occupancies == ("hotel",)
    assert facts(OURS, address=SCHOOL, occupancy="Garage").occupancies == ("garage",)


def test_an_alias_implies_its_zones_and_conditions_and_a_code_implies_none():
    by_alias, by_code = facts(OURS, "PIN JOB - east"), facts(OURS, "29d")
    assert (by_alias.call_type, by_alias.zones, by_alias.conditions) == ("Crash", ("East",), ("entrapment",))
    assert (by_code.call_type, by_code.zones, by_code.conditions) == ("Crash", (), ())


def test_an_unknown_call_type_is_refused_and_other_unknown_names_warn():
    with pytest.raises(UnknownCallTypeError, match="Did you mean “Crash”"):
        facts(OURS, "Crsh")
    read = facts(OURS, modes=["Strom"])
    assert read.modes == ()
    assert read.warnings == ("The policy has no mode “Strom”. Did you mean “Storm”? It was ignored.",)


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("Peña & Oak", "PENA and oak", True),
        ("Level 1 + 1", "level 1+1", True),
        ("Over 1,000 gal", "over 1000 gal", True),
        ("Spill <= 5", "Spill ≤5", True),
        ("Spill < 5", "Spill > 5", False),
        ("Spill <= 5", "Spill < 5", False),
        ("Box 1-12", "Box 11-2", False),
        ("Spill 1.5 gal", "Spill 15 gal", False),
    ],
)
def test_punctuation_is_ignored_unless_it_changes_a_number(one, other, same):
    assert (name_key(one) == name_key(other)) is same
