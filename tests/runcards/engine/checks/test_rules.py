"""Conflicting and idle rules."""

from itertools import chain, combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import look_up, use_of
from runcards.engine.checks import find_conflicts
from runcards.engine.checks.rules import CONTESTS, ineffective_rules, ties
from runcards.engine.checks.samples import Samples
from runcards.engine.checks.sites import SiteFacts
from runcards.engine.checks.space import CallSpace
from runcards.engine.conditions.hours import DAY
from tests.support.engine.policies import policy
from tests.support.engine.policy_pairs import few_of

SCHOOL = {"name": "School", "address": "1 Oak St", "tags": ["school"]}
HOTEL_OVER_GARAGE = [
    {"name": "Hotel", "address": "2 Elm St", "occupancy": "hotel", "tags": ["school"]},
    {"name": "Garage", "address": "2 Elm Street", "occupancy": "garage"},
]
MODES = [{"name": "Storm"}, {"name": "High", "group": "Danger"}, {"name": "Extreme", "group": "danger"}]
HOLIDAYS = {"holidays": "US, Dec 24"}


def space_of(compiled):
    return CallSpace(compiled, SiteFacts.of(compiled.document, compiled.sites), compiled.call_types)


def conflicts(first, second, *more, **sections):
    return find_conflicts(policy(rules=[{"use": "2E", **first}, {"use": "3E", **second}, *more], **sections))


def idle(*rules, **sections):
    return list(ineffective_rules(space_of(policy(rules=rules, **sections))))


def test_a_conflict_gives_a_call_that_both_rules_match():
    [found] = conflicts({"zones": ["North"], "hours": "Tue 08:00-12:00"}, {"modes": ["Storm"], "hours": "11:00-13:00"})
    assert (found.severity, found.code, found.section, found.key) == ("error", "conflicting_rules", "rules", "2")
    assert "both match Fire in North in Storm mode on Tuesday at 11:00" in found.message
    assert "Rule 1 uses 2 engines, but rule 2 uses 3 engines" in found.message


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [
        ({"zones": ["North"]}, {"zones": ["South"]}, False),
        ({"zones": ["North"]}, {"zones": ["Highway"]}, True),
        ({"hours": "07:00-17:00"}, {"hours": "17:00-07:00"}, False),
        ({"occupancies": ["hotel"]}, {"occupancies": ["garage"]}, False),
        ({"conditions": ["exposures"]}, {"conditions": ["entrapment"]}, True),
        ({"only_response": "non-emergency"}, {}, False),
        ({"priority": 11}, {}, False),
        ({"use": "1E 1L"}, {"use": "1L 1E"}, False),
        ({"use": "", "response_type": "emergency"}, {"use": "", "response_type": "non-emergency"}, True),
    ],
)
def test_two_rules_conflict_only_if_one_call_can_get_two_results(first, second, clash):
    assert len(conflicts(first, second)) == clash


def test_two_occupancies_meet_where_sites_share_an_address():
    assert conflicts({"occupancies": ["hotel"]}, {"occupancies": ["garage"]}, sites=HOTEL_OVER_GARAGE)


def test_a_higher_rule_that_covers_the_overlap_resolves_it():
    pair = {"zones": ["North"]}, {"modes": ["Storm"]}
    higher = {"zones": ["North"], "modes": ["Storm"], "use": "4E", "priority": 20}
    assert not conflicts(*pair, higher)
    assert "on Saturday at 00:00" in conflicts(*pair, {**higher, "hours": "Mon-Fri"})[0].message


def test_a_rule_may_be_covered_by_several_together():
    halves = [{"hours": hours, "use": "2E", "priority": 20} for hours in ("07:00-19:00", "19:00-07:00")]
    [found] = idle(*halves, {"zones": ["North"], "use": "3E"})
    assert (found.code, found.key) == ("rule_never_wins", "3")
    assert "rule 1 or 2 decides the assignment first" in found.message
    assert not idle(halves[0], {"zones": ["North"], "use": "3E"})


def test_a_rule_for_a_tag_that_no_site_has_never_matches():
    rule = {"site_tags": ["school"], "add": "1L"}
    assert "no site is tagged school" in idle(rule)[0].message
    assert not idle(rule, sites=[SCHOOL])


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [
        ({"hours": "sunset-sunrise"}, {"hours": "sunrise-sunset"}, False),
        ({"hours": "Fri sunset-sunrise"}, {"hours": "Sat 01:00-02:00"}, True),
        ({"hours": "Fri sunset-sunrise"}, {"hours": "Sat sunset-sunrise"}, False),
        ({"dates": "holidays"}, {"unless": {"dates": "holidays"}}, False),
        ({"dates": "Dec 24"}, {"unless": {"dates": "holidays"}}, False),
        ({"dates": "Dec 23"}, {"unless": {"dates": "holidays"}}, True),
        ({"modes": ["High"]}, {"modes": ["Extreme"]}, False),
        ({"modes": ["High"]}, {"modes": ["Storm"]}, True),
        ({"conditions": ["exposures"]}, {"unless": {"conditions": ["exposures"]}}, False),
        ({"conditions": ["exposures"]}, {"unless": {"all_conditions": ["exposures", "trapped"]}}, True),
        ({"call_types": ["Fire"]}, {"unless": {"call_types": ["Fire"]}}, False),
    ],
)
def test_exceptions_groups_holidays_and_the_sun_keep_rules_apart(first, second, clash):
    assert len(conflicts(first, second, modes=MODES, settings=HOLIDAYS)) == clash


def test_a_conflict_names_the_holiday_the_night_or_the_exception_that_it_needs():
    [found] = conflicts({"dates": "holidays"}, {"hours": "sunset-sunrise"}, settings={"holidays": "US"})
    assert "both match Fire between sunset and sunrise on a public holiday." in found.message
    [found] = conflicts({}, {}, {"use": "4E", "priority": 20, "unless": {"zones": ["South"]}})
    assert "both match Fire in South." in found.message


def test_a_rule_that_excepts_its_own_calls_never_matches():
    [found] = idle({"zones": ["North"], "unless": {"zones": ["North", "South"]}, "add": "1L"})
    assert "every call that meets its conditions is one of its exceptions" in found.message


def test_many_rules_with_exceptions_are_not_tried_in_every_mix():
    names = [f"{side} {number}" for number in range(30) for side in ("front", "rear")]
    higher = [
        {"use": "2E", "priority": 20, "unless": {"conditions": [front], "modes": [rear]}}
        for front, rear in zip(names[::2], names[1::2], strict=True)
    ]
    last = {"use": "2E", "priority": 20, "unless": {"zones": ["North"]}}
    terms = [{"name": name} for name in names]
    compiled = policy(rules=[*higher, last, {"use": "3E", "zones": ["South"]}], conditions=terms, modes=terms)
    space = space_of(compiled)
    assert space.find([compiled.rules[-1]], space.above(compiled.rules[-1])) is None


def few(*names):
    return st.one_of(st.just([]), st.just([]), st.lists(st.sampled_from(names), max_size=2, unique=True))


RESPONSES = ("emergency", "non-emergency")
ASSIST = {"name": "Assist", "assignment": "1L", "response_type": "non-emergency"}
EFFECTS = (
    st.fixed_dictionaries({"use": st.sampled_from(["", "2E", "3E"]), "response_type": st.sampled_from(RESPONSES)})
    | st.fixed_dictionaries(
        {"use": st.sampled_from(["2E", "3E"]), "only_response": st.sampled_from([None, *RESPONSES])},
        optional={"add": st.just("1R")},
    )
    | st.fixed_dictionaries({"add": st.sampled_from(["1L", "1MED"])})
)
PRIORITIES = st.sampled_from([10, 20])
RULES = st.builds(
    lambda when, effect: when | effect,
    st.fixed_dictionaries(
        {
            "priority": PRIORITIES,
            "call_types": few("Fire", "Assist"),
            "zones": few("North", "South", "Highway"),
            "site_tags": few("school"),
            "occupancies": few("hotel", "garage"),
            "conditions": few("exposures", "entrapment"),
            "hours": st.sampled_from(["", "", "Mon-Tue", "Tue-Sun", "Wed-Sun"]),
        }
    ),
    EFFECTS,
)


def some(*names):
    return st.lists(st.sampled_from(names), min_size=1, max_size=2, unique=True)


PLACES = {
    "call_types": some("Fire", "Assist"),
    "zones": some("North", "South", "Highway"),
    "site_tags": some("school"),
    "occupancies": some("hotel", "garage"),
    "conditions": some("exposures", "entrapment"),
    "all_conditions": some("exposures", "entrapment"),
}
TIMES_AND_MODES = {
    "modes": some("Storm", "High", "Extreme"),
    "hours": st.sampled_from(["Mon", "sunset-sunrise", "sunrise-sunset", "Mon sunset-sunrise", "Mon; sunrise-sunset"]),
    "dates": st.sampled_from(["holidays", "holidays, Jul 4", "Jul 4", "Dec 24"]),
}


def rules_on(conditions):
    """Return a strategy for lists of rules that have a few of these conditions, and a few as exceptions."""
    rule = st.builds(
        lambda priority, when, unless, effect: {"priority": priority, "unless": unless, **when, **effect},
        PRIORITIES,
        few_of(2, **conditions),
        few_of(2, **conditions),
        EFFECTS,
    )
    return st.lists(rule, min_size=2, max_size=5)


def every_call(sites):
    tags = [(), ("school",)] if sites else [()]
    buildings = list(product(tags, [(), ("hotel",), ("garage",)]))
    buildings += [(("school",), ("hotel", "garage"))] if sites == HOTEL_OVER_GARAGE else []
    conditions = chain.from_iterable(combinations(("exposures", "entrapment"), size) for size in range(3))
    zones = [a + b for a in [(), ("North",), ("South",)] for b in [(), ("Highway",)]]
    for name, here, (held, kinds), met, day in product(("Fire", "Assist"), zones, buildings, conditions, range(3)):
        yield Facts(call_type=name, zones=here, site_tags=held, occupancies=kinds, conditions=met, minute=day * DAY)


def matches(compiled, call):
    rules = compiled.rule_index.matching(call.call_type, call)
    set_by_rules = [rule.entry.response_type for rule in rules if rule.entry.response_type]
    response = [*set_by_rules, compiled.call_types[call.call_type].response_type][0]
    return tuple(rule for rule in rules if rule.entry.only_response in (None, response))


@settings(max_examples=120, deadline=None)
@given(st.lists(RULES, min_size=2, max_size=6), st.sampled_from([[], [SCHOOL], HOTEL_OVER_GARAGE]))
def test_the_search_agrees_with_trying_every_call(rules, sites):
    assert_search_agrees(policy(rules=rules, sites=sites, call_types=[ASSIST]), every_call(sites))


@settings(max_examples=80, deadline=None)
@given(rules_on(PLACES), st.sampled_from([[], [SCHOOL], HOTEL_OVER_GARAGE]))
def test_it_agrees_with_exceptions_on_names(rules, sites):
    calls = (call for call in every_call(sites) if call.minute == 0)
    assert_search_agrees(policy(rules=rules, sites=sites, call_types=[ASSIST]), calls)


@settings(max_examples=80, deadline=None)
@given(rules_on(TIMES_AND_MODES))
def test_it_agrees_with_holidays_the_sun_and_groups_of_modes(rules):
    modes = [(*storm, *danger) for storm in [(), ("Storm",)] for danger in [(), ("High",), ("Extreme",)]]
    # Monday morning and evening, and Tuesday likewise. Then Jan 1, Jul 4 and Dec 24.
    times = product(range(0, 2 * DAY, DAY // 2), (0, 185, 358), (0, 1), (0, 1))
    calls = (
        Facts(call_type=name, modes=on, minute=minute, times=(("day", day), ("dark", dark), ("holiday", holiday)))
        for name, on, (minute, day, dark, holiday) in product(("Fire", "Assist"), modes, times)
    )
    assert_search_agrees(policy(rules=rules, call_types=[ASSIST], modes=MODES, settings=HOLIDAYS), calls)


def assert_search_agrees(compiled, calls):
    space = space_of(compiled)
    outcomes = {(call.call_type, matches(compiled, call)): call for call in calls}
    matched = {rule for _, found in outcomes for rule in found}
    losers = set()
    for contest, result in zip(CONTESTS, (use_of, lambda rule: rule.entry.response_type), strict=True):
        fields = [entrants for _, found in outcomes if (entrants := list(filter(result, found)))]
        tied = {
            (one, other)
            for field in fields
            for one, other in combinations(field, 2)
            if other.entry.priority == field[0].entry.priority and result(one) != result(other)
        }
        reported = list(ties(space, contest))
        assert {(one, other) for one, other, _ in reported} == tied
        assert all("tie and disagree" in " ".join(look_up(compiled, call).warnings) for _, _, call in reported)
        losers |= set(filter(result, matched)) - {field[0] for field in fields}
    assert {(found.code, found.key) for found in ineffective_rules(space)} == {
        *(("rule_never_wins", rule.entry.key) for rule in losers),
        *(("rule_never_matches", rule.entry.key) for rule in set(compiled.rules) - matched),
    }
    cards = {(name, look_up(compiled, call).requirements) for (name, _), call in outcomes.items()}
    assert {(sample.call.call_type, sample.cards[0].requirements) for sample in Samples(space)} == cards
