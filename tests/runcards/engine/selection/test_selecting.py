import pytest

from runcards.engine.fleet import Unit
from runcards.engine.resources import Catalog, Kind, Requirement, Resource
from runcards.engine.selection import Shortfall, select
from runcards.engine.selection.ranking import NOT_OFFERED, Basis, Candidate

TYPES = {"E": "Engine", "L": "Ladder", "M": "Medic", "B": "Brush unit"}
CATALOG = Catalog(
    [
        *(Resource(Kind.TYPE, code, name) for code, name in TYPES.items()),
        *(Resource(Kind.UNIT, code, code, types=(code[0],)) for code in ("E4", "L5", "B7")),
        Resource(Kind.TYPE, "T", "Tanker", outside=True),
        Resource(Kind.GROUP, "FC", "Fire company", types=("E", "L")),
        Resource(Kind.AGENCY, "HILL", "Hill Fire"),
        Resource(Kind.EQUIPMENT, "GAS", "Gas monitor"),
    ]
)
GAS = frozenset({"GAS"})
OUT = "out of service"


def unit(code, seconds, unavailable="", **fields):
    return Candidate(Unit(code, code[0], **fields), seconds, Basis.CAD, unavailable)


def need(resource, count=1, **fields):
    return Requirement(tuple(resource.split("|")), count, **fields)


def send(card, *fleet, aid=()):
    card = [need(each) for each in card.split()] if isinstance(card, str) else card
    return select(card, fleet, catalog=CATALOG, automatic_aid=frozenset(aid))


def fills(selection):
    return " ".join(f"{pick.unit}:{pick.fills}" for pick in selection.picks)


def skips(selection):
    return {skip.unit: skip.reason for skip in selection.skipped}


@pytest.mark.parametrize(
    ("card", "expected"),
    [
        ("FC", "L1:FC"),
        ("E|M", "M1:E|M"),
        ("FC L M", "M1:M L1:L E2:FC"),
        ("FC FC E", "L1:FC E2:E E3:FC"),
        ("ALL", "M1:ALL L1:ALL E2:ALL E3:ALL"),
        ("ALL E", "M1:ALL L1:ALL E2:E E3:ALL"),
    ],
)
def test_the_closest_units_that_fill_every_place_go_soonest_first(card, expected):
    selection = send(card, unit("M1", 40), unit("L1", 90), unit("E2", 150), unit("E3", 400))
    assert (fills(selection), selection.shortfalls) == (expected, ())


def test_the_lone_ladder_fills_the_narrower_place():
    selection = send("FC L", unit("L1", 60))
    assert fills(selection) == "L1:L"
    assert selection.shortfalls == (Shortfall("FC", 1, "No fire company can go: L1 is needed for another place (L)."),)


@pytest.mark.parametrize(("card", "expected"), [("E L", "L1:E"), ("L E", "L1:L")])
def test_a_quint_fills_one_place_the_first_on_the_card(card, expected):
    assert fills(send(card, unit("L1", 60, also_serves_as=frozenset("E")))) == expected


def test_units_that_could_swap_roles_keep_their_own():
    fleet = unit("L1", 60, also_serves_as=frozenset("E")), unit("E2", 90, also_serves_as=frozenset("L"))
    assert fills(send("E L", *fleet)) == "L1:L E2:E"


@pytest.mark.parametrize(
    ("card", "resource", "count", "reason"),
    [
        ("E E E", "E", 2, "No other engine can go: E3 is out of service."),
        ("M M", "M", 1, "The fleet has no other medic."),
        ("L", "L", 1, "The fleet has no ladder."),
        ("L5", "L5", 1, "No substitute can go: L5 is no longer in the fleet."),
        ("B", "B", 1, "No brush unit can go: B3 is unable to go without E3, which is out of service."),
        ("GAS", "GAS", 1, "No unit in the fleet carries the gas monitor."),
        ("T", "T", 1, "No outside unit is on record for this place (tanker): request the aid directly."),
    ],
)
def test_a_shortfall_gives_its_true_cause(card, resource, count, reason):
    selection = send(card, unit("E2", 1), unit("E3", 2, OUT), unit("M1", 3), unit("B3", 4, companion="E3"))
    assert selection.shortfalls == (Shortfall(resource, count, reason),)


def test_named_units_go_ahead_of_closer_ones_and_count_with_the_place_they_took():
    card = [need("E4", stands_for=("E",)), need("L5", stands_for=("E",))]
    selection = send(card, unit("E1", 20), unit("E4", 130), unit("L5", 240))
    assert [(pick.unit, pick.due) for pick in selection.picks] == [("E4", 1), ("L5", 2)]
    assert "only a substitute" in skips(selection)["E1"]


@pytest.mark.parametrize(("ladder", "stands_for", "sent"), [("", ("E",), ["L1"]), (OUT, ("E",), ["E1"]), (OUT, (), [])])
def test_a_substitute_is_of_the_same_type_or_else_of_the_place_taken(ladder, stands_for, sent):
    selection = send([need("L5", stands_for=stands_for)], unit("E1", 10), unit("L1", 99, ladder), unit("L5", 200, OUT))
    assert [pick.unit for pick in selection.picks] == sent
    assert all(pick.substitute_for == "L5" and "L5 is out of service" in pick.reason for pick in selection.picks)
    assert skips(selection)["L5"] == "Out of service."


@pytest.mark.parametrize(
    ("card", "aid", "expected"),
    [
        ("E", [], "E2:E"),
        ("E", ["HILL"], "E9:E"),
        ("E HILL", [], "E9:HILL E2:E"),
        ("T", [], "T9:T"),
        ("ALL", [], "E2:ALL"),
    ],
)
def test_outside_units_go_only_when_asked_for_or_automatic(card, aid, expected):
    selection = send(card, unit("E9", 10, agency="HILL"), unit("T9", 20, agency="HILL"), unit("E2", 30), aid=aid)
    assert fills(selection) == expected
    assert all(("request from Hill Fire" in pick.reason) == ("9" in pick.unit) for pick in selection.picks)


@pytest.mark.parametrize(
    ("card", "expected", "carriers"),
    [("E GAS", "E2:E", ["E2"]), ("M GAS", "L1:GAS M1:M", ["L1"]), ("E GAS GAS", "L1:GAS E2:E", ["L1", "E2"])],
)
def test_equipment_rides_on_a_pick_or_else_brings_the_closest_carrier(card, expected, carriers):
    selection = send(card, unit("L1", 10, equipment=GAS), unit("E2", 20, equipment=GAS), unit("M1", 30))
    assert fills(selection) == expected
    assert [pick.unit for pick in selection.picks if pick.carries == ("GAS",)] == carriers


@pytest.mark.parametrize("resource", ["B", "B7", "GAS"])
def test_a_companion_brings_its_company_and_displaces_no_closer_one(resource):
    fleet = [unit("B4", 5, companion="E4", equipment=GAS), unit("E2", 80), unit("E7", 500)]
    selection = send(f"E {resource}", *fleet, unit("B7", 520, companion="E7", equipment=GAS), unit("E4", 600, OUT))
    assert fills(selection) == f"E2:E E7:E B7:{resource}"
    assert [pick.due for pick in selection.picks] == [1, 2, 1]
    assert skips(selection) == {"B4": "Unable to go without E4, which is out of service."}


def test_a_companion_whose_company_is_going_anyway_adds_less():
    fleet = unit("E2", 50), unit("B4", 60, companion="E4"), unit("E4", 70), unit("B2", 100, companion="E2")
    selection = send("E B", *fleet)
    assert fills(selection) == "E2:E B2:B"
    assert skips(selection) == {"B4": "It would take E4 along too; sending B2 adds less."}


def test_a_company_shared_by_two_companions_is_counted_once():
    brush = [unit(code, 10, companion=company) for code, company in [("B1", "E1"), ("B2", "E2"), ("B3", "E2")]]
    assert fills(send("B B", *brush, unit("E1", 100), unit("E2", 150))) == "B2:B B3:B E2:E"
    assert fills(send("B B", *brush, unit("B4", 20), unit("E1", 100), unit("E2", 150))) == "B1:B B4:B E1:E"


def test_everything_leaves_a_companion_home_without_its_company_and_never_answers_with_silence():
    selection = send("ALL", unit("B4", 5, companion="E4"), unit("E4", 9, OUT))
    assert selection.shortfalls == (Shortfall("ALL", 1, "No unit is available."),)
    assert list(skips(selection)) == ["B4", "E4"]


@pytest.mark.parametrize(("card", "listed"), [("E", []), ("E E", ["E1", "E4"]), ("E4", ["E4"])])
def test_units_that_cad_left_out_are_listed_only_when_named_or_missed(card, listed):
    assert list(skips(send(card, unit("E1", 1, NOT_OFFERED), unit("E4", 2, NOT_OFFERED), unit("E2", 3)))) == listed


def test_one_second_still_decides_a_card_of_hundreds_from_a_fleet_of_thousands():
    fleet = [unit(f"{'EL'[number % 2]}{number}x", 84_400 + number) for number in range(2000)]
    selection = send([need("FC", 200), need("L", 100)], *fleet)
    assert [pick.eta_seconds for pick in selection.picks] == list(range(84_400, 84_700))
