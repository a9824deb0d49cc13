from itertools import permutations

from hypothesis import given, settings
from hypothesis import strategies as st

from runcards.engine.calls import Facts
from runcards.engine.requirements import total, upgrade
from runcards.engine.resources import Requirement
from runcards.engine.rules.index import DIMENSIONS
from tests.support.engine.policies import CATALOG, TERMS, policy

NAMES = {name: [term["name"] for term in TERMS[name]] for name in DIMENSIONS}
SOME = {name: st.lists(st.sampled_from(names), unique=True, max_size=2) for name, names in NAMES.items()}
CALL_TYPES = st.sampled_from(["Fire", "Bell"])
RULES = st.fixed_dictionaries(
    {"add": st.just("1E"), "priority": st.integers(1, 3)},
    optional={**SOME, "call_types": st.lists(CALL_TYPES, unique=True)},
)
# Which of an imagined fleet can fill each place.
FILLERS = {
    ("E",): {"E1", "E2"},
    ("L",): {"L5", "L6"},
    ("R",): {"R1"},
    ("FC",): {"E1", "E2", "L5", "L6"},
    ("E", "R"): {"E1", "E2", "R1"},
    ("L5",): {"L5"},
    ("AID",): {"AID"},
}
CARDS = st.lists(st.builds(Requirement, st.sampled_from(list(FILLERS)), optional=st.booleans()), max_size=3).map(total)


@settings(max_examples=60, deadline=None)
@given(st.lists(RULES, max_size=6), CALL_TYPES, st.fixed_dictionaries(SOME))
def test_the_rule_index_finds_what_a_full_scan_finds(rules, call_type, call):
    ours = policy(rules=rules, call_types=[{"name": "Bell", "assignment": "1E"}])
    scanned = [
        (-rule["priority"], number)
        for number, rule in enumerate(rules, 1)
        if all(
            not rule.get(name) or set(rule[name]) & set(held)
            for name, held in (call | {"call_types": [call_type]}).items()
        )
    ]
    found = ours.rule_index.matching(call_type, Facts(call_type=call_type, **call))
    assert [rule.entry.number for rule in found] == [number for _, number in sorted(scanned)]


def one_by_one(requirements):
    return [each for each in requirements for _ in range(each.count)]


def covers(card, other):
    """Return whether each of the other's places has one of its own on the card that is at least as strict."""
    wanted = one_by_one(other)
    return any(
        all(
            FILLERS[a.options] <= FILLERS[b.options] and a.optional <= b.optional
            for a, b in zip(chosen, wanted, strict=True)
        )
        for chosen in permutations(one_by_one(card), len(wanted))
    )


@settings(max_examples=200, deadline=None)
@given(CARDS, CARDS)
def test_an_upgrade_covers_both_cards_and_adds_nothing_to_one_that_already_does(old, new):
    upgraded = upgrade(old, new, CATALOG)
    assert covers(upgraded, old)
    assert covers(upgraded, new)
    for wider, other in ((old, new), (new, old)):
        if covers(wider, other):
            assert len(one_by_one(upgraded)) == len(one_by_one(wider))
