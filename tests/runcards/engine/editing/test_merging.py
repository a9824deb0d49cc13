from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runcards.engine.document import AgencyStandard, AlarmAction, AlarmLevel, CallType, Document, Rule, Settings, Zone
from runcards.engine.editing.merging import Side, merge
from tests.support.engine.policies import document

# A policy is drawn as a flat table of facts, so that the expected merge needs none of the code under test.
CALLS = ("Fire", "Crash")
FACTS = [("city",), ("state",), *((call, part) for call in CALLS for part in ("code", "assignment", 2, 3))]
values = st.sampled_from(["", "1E", "2E"])
tables = st.fixed_dictionaries(dict.fromkeys(FACTS, values))
edits = st.dictionaries(st.sampled_from(FACTS), values, max_size=4)
orders = st.lists(st.sampled_from("ABCDE"), unique=True)
quick = settings(max_examples=60, deadline=None)


def zones(names):
    return Document(zones=tuple(Zone(name=name) for name in names))


def built(table, order=()):
    def call_type(name):
        levels = (level for level in (2, 3) if table[name, level])
        alarms = tuple(AlarmLevel(level=at, action=AlarmAction.ADD, assignment=table[name, at]) for at in levels)
        return CallType(name=name, code=table[name, "code"], assignment=table[name, "assignment"], alarms=alarms)

    place = Settings(city=table["city",], state=table["state",])
    return replace(zones(order), settings=place, call_types=tuple(map(call_type, CALLS)))


def facts(policy):
    table = dict.fromkeys(FACTS, "") | {("city",): policy.settings.city, ("state",): policy.settings.state}
    for each in policy.call_types:
        table |= {(each.name, "code"): each.code, (each.name, "assignment"): each.assignment}
        table |= {(each.name, alarm.level): alarm.assignment for alarm in each.alarms}
    return table


def taking(side, *documents):
    return merge(*documents, {clash.id: side for clash in merge(*documents).clashes})


def order_of(merged):
    return "".join(zone.name for zone in merged.document.zones)


@quick
@given(tables, orders, tables, orders)
def test_merging_with_an_unchanged_side_gives_the_other(table, order, new_table, new_order):
    base, edited = built(table, order), built(new_table, new_order)
    for ours, theirs in [(base, edited), (edited, base), (edited, edited)]:
        merged = merge(base, ours, theirs)
        assert (merged.document, merged.clashes) == (edited, ())


@quick
@given(tables, edits, edits)
def test_disjoint_edits_both_survive(table, ours, theirs):
    theirs = {fact: value for fact, value in theirs.items() if fact not in ours}
    merged = merge(built(table), built(table | ours), built(table | theirs))
    assert (facts(merged.document), merged.clashes) == (table | ours | theirs, ())


@quick
@given(tables, tables, tables)
def test_no_edit_vanishes_without_a_clash(base, mine, other):
    sides = mine, other
    ours, theirs = ({fact: value for fact, value in side.items() if value != base[fact]} for side in sides)
    documents = [built(table) for table in (base, *sides)]
    assert len(merge(*documents).clashes) == sum(theirs.get(fact, value) != value for fact, value in ours.items())
    assert facts(taking(Side.OURS, *documents).document) == base | theirs | ours
    assert facts(taking(Side.THEIRS, *documents).document) == base | ours | theirs


@settings(max_examples=200, deadline=None)
@given(orders, orders, orders)
def test_no_zone_loses_the_precedence_that_a_side_gave_it_without_a_clash(base, ours, theirs):
    def pairs(order):
        return {(first, second) for index, first in enumerate(order) for second in order[index + 1 :]}

    merged = merge(zones(base), zones(ours), zones(theirs))
    order = order_of(merged)
    assert sorted(order) == sorted({*ours} & {*theirs} | {*ours, *theirs} - {*base})
    wanted = (pairs(ours) | pairs(theirs)) - pairs(base)
    assert merged.clashes or not {(second, first) for first, second in wanted} & pairs(order)


def test_a_new_zone_joins_a_new_order():
    merged = merge(zones("ABC"), zones("ABCX"), zones("CAB"))
    assert (order_of(merged), merged.clashes) == ("CABX", ())


@pytest.mark.parametrize(("side", "order"), [(Side.OURS, "BAC"), (Side.THEIRS, "ACB")])
def test_orders_that_cannot_both_hold_clash(side, order):
    merged = taking(side, zones("ABC"), zones("BAC"), zones("ACB"))
    assert (order_of(merged), [clash.is_order for clash in merged.clashes]) == (order, [True])


def test_each_side_can_reorder_a_layer_of_its_own():
    def layered(names):
        return Document(zones=tuple(Zone(name=name, layer="Roads" if name in "XY" else "Areas") for name in names))

    merged = merge(layered("ABXY"), layered("BAXY"), layered("ABYX"))
    assert (order_of(merged), merged.clashes) == ("BAYX", ())


def test_removing_what_the_other_side_edited_clashes():
    base, edited = document(rules=[{"add": "1E"}]), document(rules=[{"add": "2E"}])
    assert [clash.path for clash in merge(base, document(), edited).clashes] == [(("rules", "1"),)]
    assert taking(Side.OURS, base, document(), edited).document == document()
    assert taking(Side.THEIRS, base, document(), edited).document == edited


def test_different_rules_added_under_one_number_are_both_kept():
    ours, theirs = document(rules=[{"add": "1R"}, {"add": "1E"}]), document(rules=[{"add": "1R"}, {"add": "1L"}])
    merged = merge(document(), ours, theirs, free_number=7)
    assert {rule.number: rule.add for rule in merged.document.rules} == {1: "1R", 2: "1L", 7: "1E"}
    assert (merged.renumbered, merged.clashes) == ({2: 7}, ())


def test_a_point_is_never_made_of_two_halves():
    points = [(36, -94), (37, -94), (36, -95)]
    sides = [document(sites=[{"name": "Inn", "address": "1 Elm", "latitude": y, "longitude": x}]) for y, x in points]
    merged = merge(*sides)
    assert (merged.document, [clash.fields for clash in merged.clashes]) == (sides[1], [("latitude", "longitude")])


def box(**order):
    return Document(zones=(Zone(name="Box", running_order=order),))


def test_running_orders_merge_type_by_type():
    merged = merge(box(E=("E1",), L=("L1",)), box(E=("E2",), L=("L1",)), box(E=("E1",), T=("T1",)))
    assert merged.document == box(E=("E2",), T=("T1",))
    assert not merged.clashes


@pytest.mark.parametrize(("side", "engines"), [(Side.OURS, ("E2",)), (Side.THEIRS, ("E3",))])
def test_a_clash_over_one_type_drops_neither_sides_other_types(side, engines):
    sides = box(E=("E1",)), box(E=("E2",), L=("L1",)), box(E=("E3",), T=("T1",))
    (clash,) = merge(*sides).clashes
    assert clash.fields == ("running_order",)
    assert merge(*sides, {clash.id: side}).document == box(E=engines, L=("L1",), T=("T1",))


def test_exceptions_merge_one_by_one():
    sides = ({"hours": "Mon"}, {"hours": "Mon", "dates": "Jul 4"}, {"zones": ("North",)})
    merged = merge(*(Document(rules=(Rule(number=1, unless=unless),)) for unless in sides))
    assert merged.document.rules[0].unless == {"dates": "Jul 4", "zones": ("North",)}
    assert not merged.clashes


def test_two_edits_to_one_turnout_by_hours_clash_whole():
    sides = ({"Mon": 60}, {"Mon-Tue": 60}, {"Mon": 60, "Tue": 90})
    merged = merge(*(Document(agencies=(AgencyStandard(agency="A", turnout_by_hours=times),)) for times in sides))
    assert [clash.fields for clash in merged.clashes] == [("turnout_by_hours",)]
