import pytest

from runcards.engine.findings import PolicyError
from runcards.engine.policy import compile_policy
from runcards.engine.policy.standards import HeadCount
from tests.support.department_files import example_file
from tests.support.engine.policies import policy

TIERS = [
    {"on_duty": 10, "crews": [{"unit": "E1", "people": 4}, {"unit": "L5", "people": 6}]},
    {"on_duty": 5, "crews": [{"unit": "Engine 1", "people": 0}, {"unit": "L5", "people": 5}]},
]


def head_count(ready, text, on_duty=None):
    return ready.standards.head_count(ready.assignments.read(text).requirements, on_duty)


def test_rogers_sends_17_people_on_class_a_at_35_on_duty():
    file = example_file("rogers")
    assert head_count(compile_policy(file.policy, file.catalog(), "UTC"), "Class A", 35) == HeadCount(17)


@pytest.mark.parametrize(("on_duty", "tier"), [(0, 5), (4, 5), (5, 5), (9, 5), (10, 10), (99, 10), (None, 10)])
def test_a_count_takes_the_tier_at_or_below_it_and_beyond_either_end_that_end(on_duty, tier):
    assert policy(tiers=TIERS, staffing={"usual_on_duty": 11}).standards.tier_for(on_duty) == tier


@pytest.mark.parametrize(
    ("text", "on_duty", "expected"),
    [
        ("2FC", 10, HeadCount(8)),
        ("1FC", 5, HeadCount(5)),
        ("1E (1L) GAS", 10, HeadCount(4)),
        ("2Med 1R", 10, HeadCount(4, ("R",))),
        ("ALL", 10, HeadCount(10)),
    ],
)
def test_a_head_count_is_the_fewest_people_that_the_card_can_bring(text, on_duty, expected):
    assert head_count(policy(tiers=TIERS, crews=[{"resource": "Medic", "minimum": 2}]), text, on_duty) == expected


def test_a_units_standard_replaces_its_types():
    ready = policy(crews=[{"resource": "E", "minimum": 3}, {"resource": "E1", "minimum": 2}])
    assert [head_count(ready, text).people for text in ("1E", "E1")] == [3, 2]
    assert ready.standards.tier_for(35) is None


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"crews": [{"resource": "FC", "minimum": 3}]}, "not an apparatus type or unit"),
        ({"crews": [{"resource": name, "minimum": 3} for name in ("E", "Engine")]}, "already has one"),
        ({"tiers": [{"on_duty": 3, "crews": [{"unit": "E", "people": 3}]}]}, "not a unit"),
    ],
)
def test_a_standard_must_name_one_thing_in_the_fleet(sections, message):
    with pytest.raises(PolicyError, match=message):
        policy(**sections)
