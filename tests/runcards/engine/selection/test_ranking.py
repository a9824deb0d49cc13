from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from runcards.engine.document import Ranking, Settings
from runcards.engine.fleet import Point, Status, Unit, UnitState
from runcards.engine.selection.ranking import NOT_OFFERED, Basis, rank

NOW = datetime(2026, 3, 1, 12, tzinfo=UTC)
SCENE = Point(36.0, -94.0)
# A degree of latitude is 69.09 miles.
TWO_MILES_NORTH = Point(36.0 + 2 / 69.09, -94.0)
E1 = Unit("E1", "E", station="1", quarters=TWO_MILES_NORTH)


def ranked(units, states=None, *, point=SCENE, zone_order=(), offered=None, **settings):
    policy = Settings(**settings)
    return rank(units, states or {}, settings=policy, at=NOW, point=point, zone_order=zone_order, offered=offered)


def test_an_estimate_is_turnout_plus_iso_travel():
    (candidate,) = ranked([E1], turnout_seconds=80, detour_factor=1.5)
    assert (candidate.eta_seconds, candidate.basis, candidate.unavailable) == (80 + 39 + 3 * 102, Basis.STATION, "")


@pytest.mark.parametrize(("age", "basis"), [(120, "gps"), (-120, "gps"), (121, "station"), (-121, "station")])
def test_only_a_fresh_fix_replaces_the_station(age, basis):
    (candidate,) = ranked([E1], {"E1": UnitState(fix=SCENE, fixed_at=NOW - timedelta(seconds=age))})
    assert (candidate.basis, candidate.eta_seconds) == (basis, {"gps": 99, "station": 364}[basis])


@pytest.mark.parametrize("call", [{"ranking": Ranking.STATION_ORDER}, {"point": None}])
def test_nothing_is_estimated_under_station_order_or_without_a_position(call):
    (candidate,) = ranked([E1], zone_order=["1"], **call)
    assert (candidate.eta_seconds, candidate.basis) == (None, Basis.ZONE_ORDER)


def test_cads_list_sets_times_and_availability_but_never_overrules_a_status():
    units = [E1, *(Unit(code, "E") for code in ("E2", "E3", "E4"))]
    candidates = ranked(units, {"E3": UnitState(Status.ON_SCENE)}, offered={"E1": None, "E2": 0, "E3": 900})
    assert [(each.unit.code, each.eta_seconds, each.basis, each.unavailable) for each in candidates] == [
        ("E2", 0, Basis.CAD, ""),
        ("E1", 364, Basis.STATION, ""),
        ("E3", 900, Basis.CAD, "on scene at a call"),
        ("E4", None, Basis.NONE, NOT_OFFERED),
    ]


def test_an_empty_list_from_cad_leaves_nothing_available():
    assert ranked([E1], offered={})[0].unavailable == NOT_OFFERED


IN_ORDER = [("E7", "7"), ("E5", "5"), ("E6", "6"), ("E2", "9"), ("E10", "9"), ("E1", "10"), ("A1", "")]


@given(st.permutations(IN_ORDER), st.sampled_from([None, TWO_MILES_NORTH]))
def test_ties_and_untimed_units_go_by_zone_order_then_default_order_then_number(fleet, quarters):
    units = [Unit(code, "E", station=station, quarters=quarters) for code, station in fleet]
    candidates = ranked(units, zone_order=["7"], station_order=("5", "7", "6"))
    assert [each.unit.code for each in candidates] == [code for code, _ in IN_ORDER]
    if not quarters:
        assert [each.basis for each in candidates[:4]] == ["zone_order", "default_order", "default_order", "none"]


def test_every_basis_has_its_own_words():
    assert len({basis.words for basis in Basis}) == len(Basis)
