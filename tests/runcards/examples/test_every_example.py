from itertools import combinations

import pytest
import shapely

from runcards.engine.fleet import Point
from runcards.loading import example_slugs
from tests.support.examples.calls import example

MADE_UP = "thimble"


@pytest.fixture(params=example_slugs())
def department(request):
    return example(request.param)


def single_facts(document):
    """Yield each fact that a rule can turn on, one at a time."""
    yield {}
    yield from ({"zones": [zone.name]} for zone in document.zones if any(zone.name in r.zones for r in document.rules))
    yield from ({"modes": [mode.name]} for mode in document.modes)
    yield from ({"conditions": [condition.name]} for condition in document.conditions)
    yield from ({"address": site.address} for site in {site.tags: site for site in document.sites}.values())


def first_due_areas(department):
    return [(zone, shapely.from_wkt(zone.boundary)) for zone in department.document.zones if zone.station_order]


def test_an_example_says_that_it_is_not_for_dispatch_and_whether_it_is_made_up(department):
    about = department.file.department
    assert "not for dispatch" in about.notice
    assert ("is made up" in about.notice) == (about.slug == MADE_UP)


@pytest.mark.parametrize("slug", [slug for slug in example_slugs() if slug != MADE_UP])
def test_every_position_and_boundary_of_a_transcribed_policy_is_marked_as_assumed(slug):
    department = example(slug)
    placed = [*department.file.stations, *department.file.agencies, *department.document.sites]
    assert {bool(entry.assumption) for entry in placed if entry.latitude is not None} == {True}
    assert {bool(zone.assumption) for zone in department.document.zones if zone.boundary} == {True}


def test_every_card_fills_at_the_first_alarm(department):
    unfilled = [
        (call_type.name, facts)
        for call_type in department.document.call_types
        for facts in single_facts(department.document)
        if department.answer(call_type.name, **facts).selection.shortfalls
    ]
    assert unfilled == []


def test_first_due_areas_do_not_overlap(department):
    areas = [area for _, area in first_due_areas(department)]
    assert {one.intersection(other).area for one, other in combinations(areas, 2)} == {0}


def test_each_station_is_first_due_at_its_own_door(department):
    for station in department.file.stations:
        door = shapely.Point(station.longitude, station.latitude)
        first_due = [zone.station_order[0] for zone, area in first_due_areas(department) if area.contains(door)]
        assert first_due == [station.number]


@pytest.mark.parametrize(
    ("slug", "point", "units"),
    [
        ("rogers", Point(36.289, -94.214), {"E8"}),
        ("springdale", Point(36.163, -94.178), {"T6"}),
        ("russellville", Point(35.280, -93.133), {"L1", "SQ1"}),
        ("russellville", Point(35.255, -93.139), {"E4"}),
    ],
)
def test_a_position_alone_finds_the_zone_and_the_closest_company(slug, point, units):
    assert example(slug).sent("Dumpster Fire", point=point) == units
