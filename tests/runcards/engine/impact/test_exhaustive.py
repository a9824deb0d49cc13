"""The impact, against asking both revisions about every call."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta
from itertools import product

from hypothesis import HealthCheck, given, settings

from runcards.engine.cards.lookup import look_up
from runcards.engine.impact import CallDetails, impact
from runcards.engine.policy import compile_policy
from tests.support.engine.policies import ADAPTER, CATALOG, MONDAY_MORNING, facts
from tests.support.engine.policy_pairs import ADDRESSES, NAMES, PAIRS

# One past the highest that a generated level or rule can be for, and one more.
ALARMS = range(1, 9)
MOMENTS = (MONDAY_MORNING, MONDAY_MORNING + timedelta(hours=12), MONDAY_MORNING + timedelta(days=5))


def every_call(policies):
    """CAD may name any zones together, except two that exclude each other in both revisions."""
    zones = [(), *((zone,) for zone in NAMES["zones"])]
    if any(policy.zones.by_name["Highway"].layer == "Roads" for policy in policies):
        zones += [("North", "Highway"), ("South", "Highway")]
    axes = {
        "zones": zones,
        "address": ("", *ADDRESSES),
        "occupancy": ("", *NAMES["occupancies"]),
        "conditions": ((), NAMES["conditions"]),
        "modes": ((), NAMES["modes"]),
        "at": MOMENTS,
    }
    return (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))


def details_of(policies, call, old, new):
    """Return the call as a reader finds it among the lines: a site whose zone or occupancy is unchanged is in it."""
    layers = [{name: zone.layer for name, zone in policy.zones.by_name.items()} for policy in policies]
    same_layers = layers[0] == layers[1]
    at_site = [{zone for site in each.sites for zone in site.zones} for each in (old, new)]
    zones = set(call["zones"]) | (at_site[0] & at_site[1] & set(old.zones) if same_layers else set())
    return CallDetails(
        zones=tuple(zones),
        addresses=(call["address"],),
        occupancies=old.occupancies if old.occupancies == new.occupancies else (),
        conditions=call["conditions"],
        modes=call["modes"],
        minute=old.minute,
    )


def ladder(policy, call, known):
    """Return the call's card at each alarm. Calls that meet the same rules are looked up once."""
    zones = tuple(name for name in call.zones if policy.zones.by_name[name].requires_optional)
    key = policy, call.call_type, bool(zones), tuple(rule.holds(call) for rule in policy.rules)
    if key not in known:
        known[key] = [look_up(policy, replace(call, alarm=alarm)) for alarm in ALARMS]
    return known[key]


def sent(answer, places, becomes):
    """Return all that a card sends. Changes of quarters are filled last, wherever they stand."""
    single = [each for each in sorted(places, key=lambda each: each.is_cover) for _ in range(each.count)]
    order = [(frozenset(each.options), each.optional, each.qualifiers, each.choices) for each in single]
    stand_ins = Counter(zip(order, (frozenset(each.stands_for) for each in single), strict=True))
    return answer.alarm, becomes, answer.response_type, answer.no_units, order, stand_ins


def difference(call_type, old, new):
    before, after = (
        sent(card, card.places, "" if card.call_type == call_type else card.call_type) for card in (old, new)
    )
    was, now = ({each.who for each in card.notify} for card in (old, new))
    names = [was - now, now - was, old.automatic_aid - new.automatic_aid, new.automatic_aid - old.automatic_aid]
    return [(before, after, names)] if before != after or any(names) else []


def told(change):
    names = [change.notify.lost, change.notify.gained, change.automatic_aid.lost, change.automatic_aid.gained]
    return *(sent(card, card.requirements, card.becomes) for card in (change.before, change.after)), names


def changes_told(found, call_type, details):
    lines = [line for line in found.lines if line.calls.covers(call_type, details)]
    cases = [(line, case) for line in found.lines for case in line.cases if case.calls.covers(call_type, details)]
    assert len(lines) <= 1
    assert [line for line, _ in cases] == lines
    for line, case in cases:
        alarms = [alarm for each in line.difference for alarm in each.alarms or range(1, len(case.changes) + 1)]
        assert sorted(alarms) == [change.alarm for change in case.changes]
    return [change for _, case in cases for change in case.changes]


@settings(max_examples=20, deadline=None, suppress_health_check=[HealthCheck.too_slow])
@given(PAIRS)
def test_each_call_that_differs_is_on_one_line_with_its_two_cards_and_no_other_call_is_on_any(pair):
    policies = [compile_policy(ADAPTER.validate_python(each), CATALOG, "America/Chicago") for each in pair]
    found = impact(*policies)
    assert not found.unfinished
    assert all(each.effects for line in found.lines for each in line.difference)
    known, checked = {}, set()
    for call in every_call(policies):
        read = [facts(policy, **call) for policy in policies]
        details = details_of(policies, call, *read)
        for call_type in NAMES["call_types"]:
            ladders = [
                ladder(policy, replace(each, call_type=call_type), known)
                for policy, each in zip(policies, read, strict=True)
            ]
            changes = {change.alarm: change for change in changes_told(found, call_type, details)}
            if (key := (*map(id, ladders), *map(id, changes.values()))) in checked:
                continue
            checked.add(key)
            last = next((change for change in changes.values() if change.is_last), None)
            for alarm, old, new in zip(ALARMS, *ladders, strict=True):
                expected = difference(call_type, old, new)
                if last and alarm > last.alarm:
                    # Beyond the last, a call is answered as at the last, unless that repeats.
                    assert last.repeats or expected == [told(last)], (call_type, alarm, call)
                else:
                    assert expected == ([told(changes[alarm])] if alarm in changes else []), (call_type, alarm, call)
