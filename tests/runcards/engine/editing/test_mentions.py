"""Which cards can call on a neighbour's units, and which of them are new."""

import pytest

from runcards.engine.editing.mentions import mentions
from runcards.engine.editing.new_mentions import new_mentions
from runcards.engine.fleet import Unit
from runcards.engine.resources import Catalog, Kind, Resource
from tests.support.engine import policies

CATALOG = Catalog(
    [
        *policies.CATALOG,
        Resource(Kind.TYPE, "T", "Tanker", outside=True),
        Resource(Kind.AGENCY, "OAK", "Oakdale"),
        Resource(Kind.UNIT, "OE", "Oakdale Pumper", types=("E",)),
        Resource(Kind.UNIT, "OQ", "Oakdale Quint", types=("L",)),
        Resource(Kind.UNIT, "OT", "Oakdale Tender", types=("T",)),
    ]
)
UNITS = [
    Unit("OE", "E", agency="OAK", equipment=frozenset({"GAS"})),
    Unit("OQ", "L", agency="OAK", also_serves_as=frozenset({"E"})),
    Unit("OT", "T", agency="OAK"),
]


def policy(assignment="1E", **sections):
    return policies.policy(assignment, catalog=CATALOG, **sections)


def said(found):
    return [f"{mention.unit} | {mention.title} | {mention.asks}" for mention in found]


def adds(*assignments):
    return [{"action": "add", "assignment": assignment} for assignment in assignments]


def box(*engines, name="North"):
    return {"zones": [{"name": name, "ranking": "running order", "running_order": {"E": engines}}]}


def rule(**fields):
    return {"rules": [{"add": "OE", **fields}]}


def other(name, **fields):
    return {"call_types": [{"name": name, "assignment": "OE", **fields}]}


@pytest.mark.parametrize(
    ("assignment", "units"),
    [
        ("OE", {"OE"}),
        ("E1 or OE", {"OE"}),
        ("1OAK", {"OE", "OQ", "OT"}),
        ("1T", {"OT"}),
        ("1E from OAK", {"OE", "OQ"}),
        ("1L from OAK", {"OQ"}),
        ("1FC from OAK", {"OE", "OQ"}),
        ("1E from OAK carrying GAS", {"OE"}),
        ("1R else 1MED with OQ", {"OQ"}),
        ("1L from OAK to cover station 1", {"OQ"}),
        ("1E from AID", set()),
        ("1T from AID", set()),
        ("3E 1L 1GAS", set()),
        ("E1", set()),
        ("ALL", set()),
    ],
)
def test_a_place_calls_on_the_outside_units_that_it_names_or_fits(assignment, units):
    assert {mention.unit for mention in mentions(policy(assignment), UNITS)} == units


def test_each_kind_of_card_is_found_and_worded():
    found = policy(
        "Class A",
        classes=[{"code": "A", "assignment": "1E", "upgrades_to": "B"}, {"code": "B", "assignment": "1E, OE"}],
        call_types=[
            {"name": "Smoke", "assignment": "1E", "alarms": [{"level": 2, "action": "upgrade", "becomes": "Fire"}]}
        ],
        rules=[
            {"site_tags": ["school"], "include": "E1", "replaced_by": "OE"},
            {"modes": ["Storm"], "automatic_aid": ["OAK"]},
        ],
        follow_ups=[{"name": "Big", "at_least": "3E", "add": "OE"}],
        coverage={"fill_in": "OE"},
        **box("E1", "OE"),
    )
    assert said(mentions(found, UNITS[:1])) == [
        "OE | Fire | Alarm 2: Oakdale Pumper",
        "OE | Smoke | Alarm 3: Oakdale Pumper",
        "OE | Class B | When asked for: Oakdale Pumper",
        "OE | Any call at a site tagged school | First alarm, for a unit that cannot go: Oakdale Pumper",
        "OE | Any call in Storm mode | Automatic aid: sent for any place that it fits, whenever it is closest",
        "OE | North | Engine running order: 2nd due of 2",
        "OE | Any call with at least 3 engines | Once all are en route: Oakdale Pumper",
        "OE | Fill-in | When the stations are empty, or command asks: Oakdale Pumper",
    ]


def test_notation_that_sends_nothing_is_no_mention():
    found = policy(
        rules=[{"zones": ["North"], "remove": "OE"}], follow_ups=[{"name": "F", "at_least": "OE", "add": "1L"}]
    )
    assert mentions(found, UNITS) == []


def test_a_mention_holds_no_note_and_nobody_to_notify():
    found = mentions(policy(**rule(zones=["North"], note="Gate 4411", notify=["Ops pager"])), UNITS)
    assert len(found) == 1
    assert "4411" not in repr(found)
    assert "pager" not in repr(found)


MORE = {
    "a further call type": ({"assignment": "OE"}, {"assignment": "OE", **other("Smoke")}),
    "an earlier alarm": ({"alarms": adds("1L", "OE")}, {"alarms": adds("OE", "1L")}),
    "earlier in a running order": (box("E1", "OE"), box("OE", "E1")),
    "an earlier choice": ({"assignment": "1R else OE"}, {"assignment": "OE else 1R"}),
    "more places": ({"assignment": "1OAK"}, {"assignment": "2OAK"}),
    "more places by a later alarm": ({"assignment": "1OAK"}, {"assignment": "1OAK", "alarms": adds("1OAK")}),
    "the scene in place of a cover": ({"assignment": "1E, OE to cover station 1"}, {"assignment": "1E, OE"}),
    "a rule for a further zone": (rule(zones=["North"]), rule(zones=["North", "South"])),
    "a rule that loses a condition": (rule(zones=["North"], modes=["Storm"]), rule(zones=["North"])),
    "a rule that loses its hours": (rule(zones=["North"], hours="08:00-17:00"), rule(zones=["North"])),
    "a rule with longer hours": (rule(hours="09:00-17:00"), rule(hours="08:00-17:00")),
    "a rule that needs fewer conditions": (
        rule(all_conditions=["exposures", "entrapment"]),
        rule(all_conditions=["exposures"]),
    ),
    "a rule that loses an exception": (rule(zones=["North"], unless={"modes": ["Storm"]}), rule(zones=["North"])),
    "a rule for an earlier alarm": (
        {"alarms": adds("1L", "1L"), **rule(zones=["North"], alarms=[3])},
        {"alarms": adds("1L", "1L"), **rule(zones=["North"], alarms=[2])},
    ),
    "a call that starts at its alarm": (
        {"alarms": adds("OE")},
        {"alarms": adds("OE"), "rules": [{"conditions": ["exposures"], "start_at_alarm": 2}]},
    ),
    "automatic aid": ({}, {"rules": [{"zones": ["North"], "automatic_aid": ["OAK"]}]}),
}


@pytest.mark.parametrize(("less", "more"), MORE.values(), ids=MORE)
def test_asking_more_of_a_unit_is_new_and_asking_less_is_not(less, more):
    assert [mention.unit for mention in new_mentions(policy(**less), policy(**more), UNITS[:1])] == ["OE"]
    assert new_mentions(policy(**more), policy(**less), UNITS[:1]) == []


SAME = {
    "other units on the card": ({"assignment": "1E, OE"}, {"assignment": "OE, 3E, 1L"}),
    "named again later": ({"assignment": "OE"}, {"assignment": "OE", "alarms": adds("OE")}),
    "a renamed call type": (other("Smoke"), other("Smoke Report", note="Renamed.")),
    "a call type renamed and edited": (other("Smoke", code="SMK"), other("Haze", code="SMK", priority=1)),
    "a renamed box": (box("E1", "OE"), box("E1", "OE", name="Box 7")),
    "a rule's renamed zone": (
        {"zones": [{"name": "North"}], **rule(zones=["North"])},
        {"zones": [{"name": "Uptown"}], **rule(zones=["Uptown"])},
    ),
    "a renumbered rule": (rule(zones=["North"]), rule(zones=["North"], number=9, priority=20)),
    "a renamed class": (
        {"assignment": "Class A", "classes": [{"code": "A", "assignment": "OE"}]},
        {"assignment": "Class Z", "classes": [{"code": "Z", "assignment": "OE"}]},
    ),
}


@pytest.mark.parametrize(("before", "after"), SAME.values(), ids=SAME)
def test_renames_and_unrelated_edits_are_not_new(before, after):
    assert mentions(policy(**after), UNITS)
    assert new_mentions(policy(**before), policy(**after), UNITS) == []


def test_a_unit_moved_to_a_different_card_is_new():
    before, after = policy(**other("Smoke")), policy(**other("Crash", assignment="OE, 1R"))
    assert said(new_mentions(before, after, UNITS)) == ["OE | Crash | First alarm: Oakdale Pumper"]


def test_every_mention_of_a_first_revision_is_new():
    assert said(new_mentions(None, policy("OE"), UNITS)) == ["OE | Fire | First alarm: Oakdale Pumper"]


def test_a_key_follows_what_is_asked_and_not_the_rest_of_the_card():
    alone, with_others, later = (
        mentions(each, UNITS)[0].key for each in (policy("OE"), policy("2L, OE"), policy(alarms=adds("OE")))
    )
    assert alone == with_others
    assert alone != later
