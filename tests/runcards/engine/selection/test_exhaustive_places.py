"""Places that say more, running orders and crews together, against a search that tries every seating."""

from dataclasses import dataclass, replace

from hypothesis import given, settings
from hypothesis import strategies as st

from runcards.engine.crews import Crewing
from runcards.engine.fleet import Unit
from runcards.engine.resources import Catalog, Kind, Qualifiers, Requirement, Resource
from runcards.engine.selection import select_from
from runcards.engine.selection.ranking import Basis, Candidate
from runcards.engine.selection.solving.candidates import CallContext, CandidateIndex
from tests.support.engine.policies import policy

CODES = [f"U{number}" for number in range(7)]
CATALOG = Catalog(
    [
        *(Resource(Kind.TYPE, code, f"Type {code}") for code in "EL"),
        *(Resource(Kind.AGENCY, code, code) for code in ("NOR", "SUT")),
        Resource(Kind.EQUIPMENT, "CAS", "Cascade"),
    ]
)
# Station 1 has one crew, Station 2 has two, and each unit of Station 3 has its own.
CREWS = {"1": 1, "2": 2}
POLICY = policy(catalog=CATALOG, stations=[{"station": n, "style": "crews", "crews": c} for n, c in CREWS.items()])
QUALIFIERS = [
    *[Qualifiers()] * 3,
    Qualifiers(role="RIT"),
    Qualifiers(agencies=("NOR",)),
    Qualifiers(agencies=("NOR", "SUT")),
    Qualifiers(stations=("2",)),
    Qualifiers(carrying=("CAS",)),
    *[Qualifiers(apart=True)] * 2,
]
thorough = settings(max_examples=120, deadline=None)


@dataclass
class Search:
    """Every way to seat a fleet. It shares no code with the solver."""

    fleet: dict
    order: dict

    def fits(self, code, place):
        candidate, says, kind = self.fleet[code], place.qualifiers, place.options[0]
        unit = candidate.unit
        if says.agencies or says.stations:
            may_come = unit.agency in says.agencies or unit.station in says.stations
        else:
            may_come = not unit.agency or code in self.order.get(kind, ())
        is_in_time = not says.within_seconds or (candidate.eta_seconds or 0) <= says.within_seconds
        is_its_kind = kind in {unit.type, *unit.also_serves_as} and set(says.carrying) <= unit.equipment
        return may_come and is_in_time and is_its_kind and not candidate.unavailable

    def house(self, code):
        return self.fleet[code].unit.station or self.fleet[code].unit.agency

    def is_possible(self, seating, places):
        houses = [self.house(code) for code in seating if code]
        apart = [
            (place, self.house(code))
            for code, place in zip(seating, places, strict=False)
            if code and place.qualifiers.apart
        ]
        return len(set(apart)) == len(apart) and all(houses.count(house) <= crews for house, crews in CREWS.items())

    def seatings(self, places, seated=()):
        """Yield each possible seating: a unit, or None, for each place."""
        if len(seated) == len(places):
            yield seated
            return
        for code in [
            None,
            *(code for code in self.fleet if code not in seated and self.fits(code, places[len(seated)])),
        ]:
            if self.is_possible((*seated, code), places):
                yield from self.seatings(places, (*seated, code))

    def score(self, seating, places):
        turns = []
        for code, place in zip(seating, places, strict=True):
            listed = self.order.get(place.options[0], ())
            turns.append(listed.index(code) if code in listed else len(CODES))
        times = [self.fleet[code].eta_seconds for code in seating if code]
        ranks = [list(self.fleet).index(code) for code in seating if code]
        cost = times.count(None), sum(time or 0 for time in times), sum(ranks)
        return seating.count(None), [code is None for code in seating], turns, cost

    def best(self, places):
        return min(self.score(seating, places) for seating in self.seatings(places))

    def select(self, places):
        units = [candidate.unit for candidate in self.fleet.values()]
        pools = Crewing(POLICY, units).pools({})
        index = CandidateIndex(list(self.fleet.values()), frozenset(), pools, {}, CallContext(running_order=self.order))
        return select_from(index, places, CATALOG, fire_related=False, dues={})


@st.composite
def searches(draw, with_order):
    fleet = []
    for code in CODES:
        house = draw(st.sampled_from(["1", "1", "2", "2", "2", "3", "NOR", "NOR", "SUT"]))
        unit = Unit(
            code,
            draw(st.sampled_from("EEL")),
            also_serves_as=draw(st.frozensets(st.sampled_from("EL"), max_size=1)),
            equipment=draw(st.frozensets(st.just("CAS"))),
            **{"station" if house.isdigit() else "agency": house},
        )
        seconds = draw(st.sampled_from([60, 61, 200, 300, 500, None]))
        fleet.append(Candidate(unit, seconds, Basis.CAD, draw(st.sampled_from([""] * 6 + ["out of service"]))))
    fleet.sort(key=lambda candidate: (candidate.eta_seconds is None, candidate.eta_seconds))
    order = {}
    for kind in "EL" if with_order else "":
        alike = [each.unit.code for each in fleet if kind in {each.unit.type, *each.unit.also_serves_as}]
        order[kind] = draw(st.permutations(alike))[: draw(st.integers(0, 5))]
    return Search({candidate.unit.code: candidate for candidate in fleet}, order)


places = st.builds(Requirement, st.sampled_from([("E",), ("E",), ("L",)]), qualifiers=st.sampled_from(QUALIFIERS))
cards = st.lists(places, min_size=1, max_size=4)


def seating_of(selection, card):
    queues = {place.kind: list(units) for place, units in selection.filled}
    return tuple(queues[place.kind].pop(0) if queues[place.kind] else None for place in card)


def check_equals_search(card, search):
    selection = search.select(card)
    seating = seating_of(selection, card)
    assert seating in set(search.seatings(card))
    assert {pick.unit: pick.role for pick in selection.picks} == {
        code: place.qualifiers.role for code, place in zip(seating, card, strict=True) if code
    }
    assert sum(gap.count for gap in selection.shortfalls) == seating.count(None)
    # A unit that fits two places may be seated in either, so the units are judged by their best seating.
    same_units = [each for each in search.seatings(card) if set(each) == set(seating)]
    assert min(search.score(each, card) for each in same_units) == search.best(card)
    return seating


@thorough
@given(cards, searches(with_order=False))
def test_qualified_places_get_the_best_units_and_the_earlier_of_two_the_sooner(card, search):
    seating = check_equals_search(card, search)
    ranks = {code: rank for rank, code in enumerate(search.fleet)}
    possible = set(search.seatings(card))
    for first in range(len(card)):
        for second in range(first + 1, len(card)):
            swapped = list(seating)
            swapped[first], swapped[second] = seating[second], seating[first]
            if seating[first] and seating[second] and card[first].options == card[second].options:
                assert ranks[seating[first]] < ranks[seating[second]] or tuple(swapped) not in possible


@thorough
@given(cards, searches(with_order=True))
def test_each_place_in_turn_gets_the_earliest_unit_of_the_running_order_that_leaves_the_card_as_full(card, search):
    seating = check_equals_search(card, search)
    if None not in seating:
        assert search.score(seating, card)[2] == search.best(card)[2]


@thorough
@given(
    st.lists(places, max_size=2),
    st.lists(st.lists(places, min_size=1, max_size=2), min_size=2, max_size=3),
    st.booleans().flatmap(searches),
)
def test_a_choice_at_the_end_of_a_card_is_the_first_that_can_be_filled_at_no_cost_to_the_rest(card, choices, search):
    short = search.best(card)[0]
    whole = [each for each in choices if search.best([*card, *each])[0] == short]
    ((_, parts),) = search.select([*card, Requirement.first_of(choices)]).decided
    if short == 0:
        assert list(parts) == (whole or choices)[0]
    else:
        assert list(parts) in [*whole, choices[0]]


@thorough
@given(cards, places, st.sampled_from([60, 200, 400]), st.booleans().flatmap(searches))
def test_a_time_limit_is_kept_is_never_a_shortfall_and_costs_no_other_place_its_unit(card, place, seconds, search):
    limited = replace(place, qualifiers=replace(place.qualifiers, within_seconds=seconds))
    selection = search.select([limited, *card])
    short = search.best(card)[0]
    sent = {each.kind: units for each, units in selection.filled}.get(limited.kind, ())
    assert sum(gap.count for gap in selection.shortfalls) == short
    assert all(search.fits(code, limited) for code in sent)
    assert bool(sent) == (search.best([limited, *card])[0] == short)
