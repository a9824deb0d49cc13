from dataclasses import replace

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from runcards.engine.fleet import Unit
from runcards.engine.resources import Catalog, Kind, Requirement, Resource
from runcards.engine.selection import select
from runcards.engine.selection.ranking import Basis, Candidate
from tests.support.engine.exhaustive import Search

TYPES = ["E", "L", "B", "T"]
CODES = [f"U{number}" for number in range(7)]
SHARED = [
    *(Resource(Kind.TYPE, code, code, outside=code == "T") for code in TYPES),
    Resource(Kind.GROUP, "FC", "Fire company", types=("E", "L")),
    Resource(Kind.AGENCY, "AID", "Aid"),
    Resource(Kind.EQUIPMENT, "GAS", "Gas monitor"),
]
OPTIONS = ["E", "L", "B", "T", "FC", "AID", "E|B", "L|T", "U0", "U1", "U6", "U1|U2", "U2|E"]
thorough = settings(max_examples=150, deadline=None)


@st.composite
def calls(draw, companions):
    """Draw a fleet, best first, with its catalog and the automatic aid. Some named units have left the fleet."""
    types = {code: draw(st.sampled_from(["E", "E", "L", "B", "B", "T"])) for code in CODES}
    codes = draw(st.permutations(CODES))[: draw(st.integers(2, 7))]
    companies = [code for code in CODES if types[code] != "B"]
    fleet = []
    for code in codes:
        paired = companions and types[code] == "B"
        unit = Unit(
            code,
            types[code],
            also_serves_as=draw(st.frozensets(st.sampled_from(["E", "L"]), max_size=1)),
            equipment=draw(st.frozensets(st.just("GAS"))),
            agency=draw(st.sampled_from(["", "", "", "AID"])),
            companion=draw(st.sampled_from([*companies[:2], *companies, ""])) if paired else "",
        )
        seconds = draw(st.sampled_from([None, 0, 60, 60, 61, 200, 300, 86_400]))
        fleet.append(Candidate(unit, seconds, Basis.CAD, draw(st.sampled_from([""] * 5 + ["out of service"]))))
    fleet.sort(key=lambda candidate: (candidate.eta_seconds is None, candidate.eta_seconds))
    catalog = Catalog([*SHARED, *(Resource(Kind.UNIT, code, code, types=(types[code],)) for code in CODES)])
    return fleet, catalog, draw(st.frozensets(st.just("AID")))


@st.composite
def cards(draw, options=OPTIONS):
    return [
        Requirement(
            tuple(text.split("|")),
            draw(st.integers(1, 2)),
            stands_for=draw(st.sampled_from([(), (), ("E",), ("FC",)])) if "U" in text else (),
        )
        for text in draw(st.lists(st.sampled_from(options), min_size=1, max_size=3, unique=True))
    ]


def answer(card, call):
    """Return the selection, the card's places one by one, and who sits in which."""
    fleet, catalog, aid = call
    selection = select(card, fleet, catalog=catalog, automatic_aid=aid)
    by_resource = {requirement.resource: requirement for requirement in card}
    seating = [(p.unit, by_resource[p.fills]) for p in selection.picks if not p.reason.startswith("Goes with")]
    short = {shortfall.resource: shortfall.count for shortfall in selection.shortfalls}
    for requirement in card:
        if requirement.resource != "GAS":
            assert [p for _, p in seating].count(requirement) + short.get(requirement.resource, 0) == requirement.count
    sent = [pick.unit for pick in selection.picks]
    assert sorted(sent) == sorted(Search(*call).with_companies([code for code, _ in seating]))
    assert set(sent) <= set(Search(*call).ready) - {skip.unit for skip in selection.skipped}
    return selection, [requirement for requirement in card for _ in range(requirement.count)], seating


@thorough
@given(cards(), calls(companions=False))
def test_selection_equals_exhaustive_search(card, call):
    _, places, seating = answer(card, call)
    search = Search(*call)
    if not search.turns([], places):
        assert search.score(seating) == search.best(places)
        return

    def score(seating):
        return search.quality(seating), search.turns(seating, places), search.score(seating)

    best = min(search.seatings(places), key=score)
    assert len(seating) == len(best)
    assert len(best) < len(places) or score(seating) == score(best)


@thorough
@given(cards(["B", "E|B", *OPTIONS]), calls(companions=True))
def test_companions_lose_no_place_displace_no_company_and_add_the_least(card, call):
    _, places, seating = answer(card, call)
    search = Search(*call)
    assume(not search.turns([], places))
    assert search.quality(seating) == search.best(places)[0]

    later = [p for p in places if any(search.units[code].companion and search.fit(code, p) for code in search.ready)]
    ordinary = [seat for seat in seating if seat[1] not in later]
    others = [seat for seat in seating if seat[1] in later]
    sent, taken = frozenset(code for code, _ in ordinary), frozenset(code for code, _ in others)
    assert search.score(others, sent) == search.best(later, sent)
    assert search.score(ordinary) == search.best([place for place in places if place not in later], taken)


@thorough
@given(cards(), calls(companions=True))
def test_equipment_adds_the_cheapest_carrier_only_when_no_pick_has_it(card, call):
    search = Search(*call)
    before = {pick.unit for pick in answer(card, call)[0].picks}
    after = {pick.unit for pick in answer([*card, Requirement(("GAS",))], call)[0].picks}
    carriers = [code for code in search.ready if search.is_a(search.units[code], "GAS")]
    if not carriers or any(search.units[code].equipment for code in before):
        assert after == before
    else:
        assert search.cost(after) == min(search.cost(before | search.with_companies([code])) for code in carriers)


@thorough
@given(cards(), calls(companions=True))
def test_every_closer_unit_that_fits_is_sent_or_explained(card, call):
    selection, _, seating = answer(card, call)
    search = Search(*call)
    order = list(search.units)
    accounted = {each.unit for each in (*selection.picks, *selection.skipped)}
    for requirement in card:
        ranks = [order.index(code) for code, place in seating if place == requirement]
        closer = order[: max(ranks)] if len(ranks) == requirement.count else order
        assert {code for code in closer if search.fit(code, requirement)} <= accounted


@given(cards(), calls(companions=True))
def test_optional_requirements_pick_nothing(card, call):
    selection = select([replace(each, optional=True) for each in card], call[0], catalog=call[1])
    assert (selection.picks, selection.shortfalls, selection.skipped) == ((), (), ())
