from dataclasses import replace

import pytest

from runcards.engine.document.fields import key_of
from runcards.engine.editing.differences import Reordering, differences, resource_changes
from runcards.engine.resources import Catalog, Kind, Resource
from tests.support.engine.policies import CATALOG, document

ADD = {"action": "add", "assignment": "1E"}
INN = {"name": "Inn", "address": "1 Elm St"}


def told(changes):
    return [(each.section, each.kind, key_of(each.entry), *each.fields, *told(each.nested)) for each in changes]


def changes(before, after):
    return told(differences(before, after, CATALOG).changes)


def named(*names):
    return [{"name": name} for name in names]


def test_entries_are_added_removed_and_changed_by_key():
    before = document("1E", modes=named("Storm", "Flood"))
    after = document("2E", modes=named("Storm"), sites=[INN], settings={"city": "Alder"})
    assert changes(before, after) == [
        ("settings", "changed", "", "city"),
        ("modes", "removed", "Flood"),
        ("call_types", "changed", "Fire", "assignment"),
        ("sites", "added", "Inn, 1 Elm St"),
    ]


def test_nested_entries_go_by_their_level_label_or_unit():
    def policy(alarms, people):
        return document(alarms=alarms, tiers=[{"on_duty": 9, "crews": [{"unit": "E1", "people": people}]}])

    assert changes(policy([ADD], 3), policy([ADD | {"assignment": "2E"}, ADD], 4)) == [
        ("call_types", "changed", "Fire", ("alarms", "changed", "2", "assignment"), ("alarms", "added", "3")),
        ("tiers", "changed", "9", ("crews", "changed", "E1", "people")),
    ]


@pytest.mark.parametrize(
    ("after", "reordered"), [("ABC", False), ("AC", False), ("ABCX", False), ("AXBC", True), ("BAC", True)]
)
def test_zone_order_is_told_when_a_zone_gains_precedence(after, reordered):
    found = differences(document(zones=named(*"ABC")), document(zones=named(*after)), CATALOG).reorderings
    assert found == ((Reordering("First due", tuple("ABC"), tuple(after)),) if reordered else ())


def test_order_means_nothing_between_layers_or_in_other_sections():
    before = document()
    north, south, highway = before.zones
    after = replace(before, zones=(highway, north, south), conditions=before.conditions[::-1])
    found = differences(before, after, CATALOG)
    assert (found.changes, found.reorderings) == ((), ())


def test_a_rename_that_its_users_followed_is_one_change():
    def policy(tag, code):
        classes = [{"code": code, "assignment": "2E"}]
        return document(f"Class {code}", classes=classes, site_tags=named(tag), sites=[INN | {"tags": [tag]}])

    assert changes(policy("hotel", "A"), policy("lodging", "B")) == [
        ("site_tags", "renamed", "lodging", "name"),
        ("classes", "renamed", "B", "code"),
    ]


def test_a_site_is_renamed_only_if_it_stays_at_its_address():
    before = document(sites=[INN])
    assert changes(before, document(sites=[INN | {"name": "Lodge"}])) == [
        ("sites", "renamed", "Lodge, 1 Elm St", "name")
    ]
    assert [each[1] for each in changes(before, document(sites=[INN | {"address": "2 Elm St"}]))] == [
        "added",
        "removed",
    ]


def test_two_entries_that_are_merely_alike_are_no_rename():
    assert changes(document(modes=named("Storm")), document(modes=named("Flood"))) == [
        ("modes", "added", "Flood"),
        ("modes", "removed", "Storm"),
    ]


def test_a_code_that_changed_its_meaning_is_told_but_not_a_unit_that_cards_stopped_naming():
    wider = Resource(Kind.GROUP, "FC", "Fire company", types=("E", "L", "R"))
    after = Catalog([*(each for each in CATALOG if each.code != "L5"), wider])
    assert [(each.entry.code, each.fields) for each in resource_changes(CATALOG, after)] == [("FC", ("types",))]
