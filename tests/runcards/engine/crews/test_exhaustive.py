from dataclasses import replace
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from runcards.engine.crews import Crewing, Duty, Member, StationDuty
from runcards.engine.fleet import Status, Unit, UnitState
from runcards.engine.resources import Catalog, Kind, Requirement, Resource
from runcards.engine.selection import select
from runcards.engine.selection.ranking import Basis, Candidate
from tests.support.engine.exhaustive_crews import FULL, MINIMUMS, SEATS, CrewedSearch, Firehouse
from tests.support.engine.policies import policy

CODES = [f"U{number}" for number in range(7)]
SHARED = [
    *(Resource(Kind.TYPE, code, f"Type {code}") for code in "ELMB"),
    Resource(Kind.GROUP, "FC", "Fire company", types=("E", "L")),
    Resource(Kind.EQUIPMENT, "GAS", "Gas monitor"),
]
STANDARDS = [
    {
        "resource": code,
        "minimum": MINIMUMS[code],
        "full": FULL[code],
        "ems": code == "M",
        "seats": [{"name": name, "needs": [name]} for name in SEATS[code]],
    }
    for code in "ELM"
]
ORDINARY = ["E", "L", "M", "FC", "E|M", "U0", "U1|L"]
QUALIFIED = frozenset({"driver", "medic"})
thorough = settings(max_examples=80, deadline=None)

firehouses = st.one_of(
    st.builds(Firehouse, st.just("crews"), st.sampled_from([1, 1, 2, 0]), st.integers(0, 1)),
    st.builds(Firehouse, st.just("people"), people=st.sampled_from([(QUALIFIED,) * n for n in (2, 3, 4, 1)])),
    st.builds(
        Firehouse,
        st.just("people"),
        people=st.lists(st.sampled_from([QUALIFIED, {"driver"}, {"medic"}, set()]), min_size=2, max_size=5),
        named=st.just(True),
    ),
    st.just(Firehouse("dedicated")),
)


@st.composite
def departments(draw, companions):
    """Draw a fleet, and return its search with the pools that the engine makes of the same stations."""
    houses = {number: draw(firehouses) for number in "123"[: draw(st.sampled_from([2, 3, 1]))]}
    fleet, out = [], {}
    for index, code in enumerate(CODES):
        unit = Unit(code, draw(st.sampled_from("ELME")), station=draw(st.sampled_from(list(houses))))
        if companions and index > 4:
            company = draw(st.sampled_from(fleet[:2])).unit
            unit = Unit(code, "B", station=company.station, companion=company.code)
        elif not houses[unit.station].named and draw(st.integers(0, 7)) == 7:
            out[code] = MINIMUMS[unit.type]
        unit = replace(unit, equipment=draw(st.frozensets(st.just("GAS"))))
        seconds = draw(st.sampled_from([60, 61, 200, 300, None, None, 0, 86_400]))
        fleet.append(Candidate(unit, seconds, Basis.CAD, "on a call" if code in out else ""))
    fleet.sort(key=lambda candidate: (candidate.eta_seconds is None, candidate.eta_seconds))
    units = [candidate.unit for candidate in fleet]
    catalog = Catalog([*SHARED, *(Resource(Kind.UNIT, u.code, u.code, types=(u.type,)) for u in units)])
    standards = policy(
        catalog=catalog,
        crews=STANDARDS,
        qualifications=[{"name": name} for name in sorted(QUALIFIED)],
        stations=[{"station": number, "style": house.style} for number, house in houses.items()],
    )
    crewing = Crewing(standards, units, Duty(stations={number: reported(house) for number, house in houses.items()}))
    states = {code: UnitState(Status.ON_SCENE, crew=crew) for code, crew in out.items()}
    return CrewedSearch(fleet, catalog, houses, out), crewing.pools(states)


def reported(house):
    if house.named:
        return StationDuty(roster=tuple(Member(str(n), tuple(holds)) for n, holds in enumerate(house.people)))
    if house.style == "people":
        return StationDuty(people=len(house.people))
    return StationDuty(suppression_crews=house.suppression, ems_crews=house.ems)


@st.composite
def cards(draw, options):
    texts = draw(st.lists(st.sampled_from(options), min_size=2, max_size=3, unique=True))
    return [
        Requirement(tuple(text.split("|")), draw(st.integers(1, 2 if n < 2 else 1))) for n, text in enumerate(texts)
    ]


def answer(card, department, *extra):
    """Check what holds of every answer. Return the units sent, the card's places, and who sits in which."""
    search, pools = department
    fleet = list(search.candidates.values())
    selection = select([*card, *extra], fleet, catalog=search.catalog, pools=pools)
    sent = {pick.unit for pick in selection.picks}
    assert sent == search.with_companies(sent) <= set(search.ready)
    assert search.can_crew(sent)
    assert all(pick.crew >= 1 for pick in selection.picks)
    for number, house in search.houses.items():
        if house.style == "people":
            aboard = sum(pick.crew for pick in selection.picks if search.units[pick.unit].station == number)
            away = sum(crew for code, crew in search.out.items() if search.units[code].station == number)
            assert aboard <= max(len(house.people) - away, 0)

    by_resource = {requirement.resource: requirement for requirement in card}
    seated = [p for p in selection.picks if p.fills in by_resource and not p.reason.startswith("Goes with")]
    seating = [(pick.unit, by_resource[pick.fills]) for pick in seated]
    order, accounted = list(search.units), sent | {each.unit for each in selection.skipped}
    for requirement in card:
        ranks = [order.index(code) for code, place in seating if place == requirement]
        closer = order[: max(ranks)] if len(ranks) == requirement.count else order
        assert {code for code in closer if search.fit(code, requirement)} <= accounted
    assert "()" not in " ".join(shortfall.reason for shortfall in selection.shortfalls)
    return sent, [requirement for requirement in card for _ in range(requirement.count)], seating


def subsets(codes):
    return ({*chosen} for size in range(len(codes) + 1) for chosen in combinations(codes, size))


@thorough
@given(cards(ORDINARY), departments(companions=False))
def test_selection_with_crews_equals_exhaustive_search_down_to_the_tie_break(card, department):
    _, places, seating = answer(card, department)
    search = department[0]

    by_order = search.is_short_of_crews(places)

    def score(seating):
        order = search.unfilled(seating, places) if by_order else []
        return (
            -len(seating),
            order,
            search.score(seating),
            sorted(list(search.units).index(code) for code, _ in seating),
        )

    assert dict(seating).keys() == dict(min(search.seatings(places), key=score)).keys()


@thorough
@given(cards(ORDINARY), st.integers(1, 2), departments(companions=True))
def test_companions_with_crews_lose_no_place_displace_no_company_and_add_the_least(card, count, department):
    _, places, seating = answer([*card[:2], Requirement(("B",), count)], department)
    search = department[0]

    def score(seating):
        ordinary = [code for code, place in seating if place.resource != "B"]
        return search.quality(seating), -len(ordinary), search.cost(ordinary), search.score(seating)

    best = min(search.seatings(places), key=score)
    assert len(seating) == len(best)
    # With a place left short the card's order decides first, as the test above checks.
    assert len(best) < len(places) or score(seating) == score(best)


@thorough
@given(cards(ORDINARY), st.integers(1, 2), departments(companions=True))
def test_equipment_is_brought_whenever_some_way_to_fill_the_places_leaves_it_a_crew(card, count, department):
    sent, places, seating = answer(card[:2], department, Requirement(("GAS",), count))
    search = department[0]
    carriers = [code for code in search.ready if search.units[code].equipment]

    def score(seating, sent):
        seated = [code for code, _ in seating]
        brought = min(count, len(search.with_companies(sent).intersection(carriers)))
        return -len(seating), -brought, search.quality(seating), search.cost(seated)

    ways = [(each, {*dict(each), *more}) for each in search.seatings(places) for more in subsets(carriers)]
    best = min(score(*way) for way in ways if search.can_crew(way[1]))
    assert len(seating) == -best[0]
    assert len(seating) < len(places) or score(seating, sent) == best


@thorough
@given(cards(ORDINARY), departments(companions=True))
def test_everything_adds_the_most_units_that_can_be_crewed_and_of_those_the_closest(card, department):
    before, *_ = answer(card[:1], department)
    after, *_ = answer(card[:1], department, Requirement(("ALL",)))
    search = department[0]
    ways = [each for each in subsets(search.ready) if before <= each == search.with_companies(each)]
    best = min((-len(each), search.cost(each)) for each in ways if search.can_crew(each))
    assert (-len(after), search.cost(after)) == best
