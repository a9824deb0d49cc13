"""The impact of exceptions, groups of modes, holidays and the sun, against asking both revisions about every call."""

from itertools import combinations, product

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import look_up
from runcards.engine.conditions.hours import DAY
from runcards.engine.impact import CallDetails, impact
from tests.support.engine.policies import facts, policy
from tests.support.engine.policy_pairs import few_of
from tests.support.examples.calls import tally

DANGER = ("Low", "High", "Extreme")
SITES = [{"name": "School", "address": "1 Oak St", "tags": ["school"], "zones": ["North"]}]
ASSIST = {"name": "Assist", "assignment": "1R"}


def some(*names):
    return st.lists(st.sampled_from(names), min_size=1, max_size=2, unique=True)


def subsets(names):
    return [chosen for size in range(len(names) + 1) for chosen in combinations(names, size)]


def lists_of_rules(**conditions):
    """Return a strategy for the rules before and after. The first is in both."""
    rule = st.builds(
        lambda when, unless, effect: {"unless": unless, **when, **effect},
        few_of(2, **conditions),
        few_of(2, **conditions),
        st.sampled_from([{"use": "2E"}, {"use": "3E", "priority": 20}, {"add": "1L"}, {"add": "1MED"}]),
    )
    others = st.lists(rule, max_size=2)
    return st.builds(lambda shared, old, new: ([shared, *old], [shared, *new]), rule, others, others)


def assert_told(found, policies, read, details):
    old, new = (tally(look_up(*pair).requirements) for pair in zip(policies, read, strict=True))
    cases = [case for line in found.lines for case in line.cases if case.calls.covers(read[0].call_type, details)]
    changes = [change for case in cases for change in case.changes]
    told = [(tally(change.before.requirements), tally(change.after.requirements)) for change in changes]
    assert told == ([(old, new)] if old != new else []), details


@settings(max_examples=40, deadline=None, suppress_health_check=[HealthCheck.too_slow])
@given(
    lists_of_rules(
        call_types=some("Fire", "Assist"),
        zones=some("North", "South"),
        site_tags=some("school"),
        conditions=some("exposures", "entrapment"),
        all_conditions=some("exposures", "entrapment"),
        modes=some(*DANGER),
    ),
    st.tuples(*[st.sampled_from([(), DANGER, DANGER[1:]])] * 2),
)
def test_exceptions_on_names_and_groups_of_modes(rules, grouped):
    policies = [
        policy(
            rules=own,
            sites=SITES,
            call_types=[ASSIST],
            modes=[{"name": name, "group": "Danger" if name in group else ""} for name in DANGER],
        )
        for own, group in zip(rules, grouped, strict=True)
    ]
    found = impact(*policies)
    possible = [modes for modes in subsets(DANGER) if len(set(modes).intersection(*grouped)) < 2]
    places = product([(), ("North",), ("South",)], ["", "1 Oak St"])
    for name, (zones, address), met, modes in product(
        ("Fire", "Assist"), places, subsets(("exposures", "entrapment")), possible
    ):
        read = [facts(each, name, zones=zones, address=address, conditions=met, modes=modes) for each in policies]
        details = CallDetails(zones=read[0].zones, addresses=(address,), conditions=met, modes=modes)
        assert_told(found, policies, read, details)


@settings(max_examples=60, deadline=None, suppress_health_check=[HealthCheck.too_slow])
@given(
    lists_of_rules(
        hours=st.sampled_from(["Mon", "sunset-sunrise", "sunrise-sunset", "Mon sunset-sunrise", "Mon; daylight"]),
        dates=st.sampled_from(["holidays", "holidays, Jul 4", "Jul 4", "Dec 24"]),
    ),
    st.tuples(*[st.sampled_from(["US", "US, Dec 24", "Dec 24"])] * 2),
)
def test_holidays_and_the_sun(rules, holidays):
    policies = [policy(rules=own, settings={"holidays": days}) for own, days in zip(rules, holidays, strict=True)]
    found = impact(*policies)
    # Monday morning and evening, and Tuesday likewise. Then Jan 1, Jul 4 and Dec 24.
    for minute, day, dark, holiday in product(range(0, 2 * DAY, DAY // 2), (0, 185, 358), (0, 1), (0, 1)):
        moment = {"minute": minute, "times": (("day", day), ("dark", dark), ("holiday", holiday))}
        assert_told(found, policies, [Facts(call_type="Fire", **moment)] * 2, CallDetails(**moment))


def words_for(rule, **sections):
    [line] = impact(policy(**sections), policy(rules=[{"add": "1L", **rule}], **sections)).lines
    return str(line)


def test_a_line_says_when_in_a_chiefs_words():
    assert "between sunset and sunrise" in words_for({"hours": "sunset-sunrise"})
    assert "not on a public holiday" in words_for({"unless": {"dates": "holidays"}}, settings={"holidays": "US"})
    assert "without exposures" in words_for({"unless": {"conditions": ["exposures"]}})


def test_a_change_in_one_mode_of_a_group_does_not_mention_the_others():
    modes = [{"name": name, "group": "Danger"} for name in DANGER]
    extreme = {"modes": ["Extreme"], "use": "3E", "priority": 20}
    before, after = (policy(modes=modes, rules=[extreme, *more]) for more in ([], [{"modes": ["High"], "use": "2E"}]))
    [line] = impact(before, after).lines
    assert "in High mode" in str(line)
    assert "Extreme" not in str(line)


def test_a_change_of_region_is_remarked_on():
    before, after = (policy(settings={"holidays": region}) for region in ("US", "US-IL"))
    assert ["US-IL" in remark.text for remark in impact(before, after).remarks] == [True]
