"""First running orders. Stations 1, 2 and 3 lie on a line north, 1.4 miles apart, and Ash is between the first two."""

import random
from dataclasses import replace

from runcards.engine.checks.zones import overlapping_zones
from runcards.engine.document import AgencyStandard, Document, StationStandard, Zone
from runcards.engine.editing.running_orders import OrderMaker, with_zones
from runcards.engine.fleet import Point, Unit, miles_between
from runcards.engine.policy.zones import ZoneMap
from runcards.engine.resources import Catalog, Kind, Resource

STATIONS = {"1": Point(40.0, -100), "2": Point(40.02, -100), "3": Point(40.04, -100)}
CATALOG = Catalog([Resource(Kind.AGENCY, "ASH", "Ash")])
UNITS = [
    *(Unit(f"E{number}", "E", station=number, quarters=point) for number, point in STATIONS.items()),
    Unit("Q1", "L", also_serves_as=frozenset({"E"}), station="1", quarters=STATIONS["1"]),
    Unit("ASH-E", "E", agency="ASH", quarters=Point(40.005, -100)),
]
SQUARE = "POLYGON ((-100.01 40.035, -99.99 40.035, -99.99 40.06, -100.01 40.06, -100.01 40.035))"


def maker(document=None, units=UNITS, stations=STATIONS, neighbours=False):
    return OrderMaker(document or Document(), CATALOG, units, stations, neighbours=neighbours)


def engines(proposal):
    return {zone.after.name: " ".join(zone.after.running_order["E"]) for zone in proposal.zones}


def test_each_station_gets_a_zone_with_the_soonest_first_and_neighbours_only_by_choice():
    orders = engines(maker().for_each_station())
    assert (orders["Station 1"], orders["Station 3"]) == ("E1 Q1 E2 E3", "E3 E2 E1 Q1")
    assert engines(maker(neighbours=True).for_each_station())["Station 1"] == "E1 Q1 ASH-E E2 E3"


def test_a_slow_turnout_puts_a_house_later():
    slow = Document(
        stations=(StationStandard(station="3", turnout_seconds=300),),
        agencies=(AgencyStandard(agency="Ash", turnout_seconds=900),),
    )
    assert engines(maker(slow, neighbours=True).for_each_station())["Station 3"] == "E2 E3 E1 Q1 ASH-E"


def test_a_zone_is_measured_from_its_middle_or_else_its_first_due_station():
    zones = (Zone(name="Top", boundary=SQUARE), Zone(name="Low", station_order=("1", "3")), Zone(name="Nowhere"))
    proposal = maker(Document(zones=zones)).for_each_zone()
    assert engines(proposal) == {"Top": "E3 E2 E1 Q1", "Low": "E1 Q1 E2 E3"}
    assert [zone.replaces_an_order for zone in proposal.zones] == [False, True]
    assert proposal.unplaced_zones == ("Nowhere",)


def test_what_has_no_position_is_named_and_left_out():
    units = [replace(unit, quarters=None) if unit.station != "2" else unit for unit in UNITS]
    proposal = maker(units=units, stations={"1": None, "2": STATIONS["2"], "3": None}).for_each_station()
    assert engines(proposal) == {"Station 2": "E2"}
    assert [unit.code for unit in proposal.unplaced_units] == ["E1", "E3", "Q1"]


def test_new_zones_leave_drawn_ones_their_ground_and_a_second_time_change_nothing():
    document = Document(zones=(Zone(name="Top", boundary=SQUARE),))
    document = with_zones(document, [zone.after for zone in maker(document).for_each_station().zones])
    assert ZoneMap(document.zones).holding(STATIONS["3"]) == ("Top",)
    assert list(overlapping_zones(document)) == []
    assert all(zone.before == zone.after for zone in maker(document).for_each_station().zones)


def test_a_position_within_reach_is_in_the_zone_of_its_nearest_station():
    draw = random.Random(1)

    def somewhere():
        return Point(61 + draw.random() / 5, -150 + draw.random() / 2)

    for count in (1, 2, 9):
        stations = {str(number): somewhere() for number in range(count)}
        stations["twin"] = stations["0"]
        units = [Unit(f"E{number}", "E", station=number, quarters=point) for number, point in stations.items()]
        document = with_zones(Document(), [z.after for z in maker(None, units, stations).for_each_station(4).zones])
        assert list(overlapping_zones(document)) == []
        del stations["twin"]
        zones = ZoneMap(document.zones)
        for point in (somewhere() for _ in range(100)):
            (miles, nearest), *others = sorted((miles_between(at, point), name) for name, at in stations.items())
            is_on_a_line = abs(miles - 4) < 0.05 or any(other - miles < 0.05 for other, _ in others)
            if not is_on_a_line:
                assert zones.holding(point) == ((f"Station {nearest}",) if miles < 4 else ())
