import pytest

from runcards.engine.findings import PolicyError
from tests.support.engine.policies import policy

ADD = {"action": "add", "assignment": "1E"}
BELL = {"name": "Bell", "assignment": "1E"}
BECOMES = {"action": "upgrade", "becomes": "Bell"}


def bounded(wkt):
    return {"zones": [{"name": "Z", "boundary": wkt}]}


def aliased(*aliases):
    return {"call_types": [BELL | {"aliases": aliases}]}


@pytest.mark.parametrize(
    ("sections", "code", "words"),
    [
        ({"assignment": " "}, "no_assignment", "Fire: It has no assignment"),
        ({"classes": [{"code": "A", "assignment": ""}]}, "no_assignment", "Class A"),
        ({"assignment": "2 Zeppelins"}, "unknown_resource", "Zeppelins"),
        ({"assignment": "0E"}, "unreadable_assignment", "Fire"),
        ({"rules": [{"add": "1E", "zones": ["Nort"]}]}, "unknown_name", "Did you mean “North”"),
        ({"rules": [{"add": "1E", "zones": [""]}]}, "unknown_name", "no zone"),
        ({"sites": [{"name": "S", "address": "1 A St", "tags": ["mall"]}]}, "unknown_name", "site tag “mall”"),
        ({"rules": [{"use": "  "}]}, "rule_without_effect", "Rule 1"),
        ({"rules": [{"only_response": "emergency", "response_type": "emergency"}]}, "unreadable_rule", "both"),
        ({"rules": [{"add": "1E", "in_place_of": "E"}]}, "unreadable_rule", "nothing to include"),
        ({"rules": [{"include": "L5", "in_place_of": "E1"}]}, "unknown_resource", "type or group"),
        ({"rules": [{"automatic_aid": ["E"]}]}, "unknown_resource", "outside agency"),
        ({"rules": [{"add": "1E", "hours": "9-5"}]}, "unreadable_hours", "Rule 1"),
        ({"rules": [{"add": "1E"}, {"add": "1L", "number": 1}]}, "repeated_entry", "2 times under rules"),
        ({"call_types": [BELL, BELL]}, "repeated_entry", "“Bell” is listed 2 times"),
        ({"modes": [{"name": "?"}]}, "unreadable_name", "a letter or a digit"),
        ({"alarms": [ADD | {"level": 3}]}, "alarm_levels", "no gap"),
        ({"alarms": [{"action": "add"}]}, "alarm_levels", "needs an assignment"),
        ({"alarms": [BECOMES, ADD], "call_types": [BELL]}, "alarm_levels", "must be its last"),
        ({"alarms": [BECOMES | {"action": "add"}], "call_types": [BELL]}, "alarm_levels", "cannot add one"),
        ({"alarms": [BECOMES | {"becomes": "Fire"}]}, "loop", "Fire → Fire"),
        ({"classes": [{"code": "A", "assignment": "Class A + 1E"}]}, "loop", "contain each other"),
        ({"classes": [{"code": "A", "assignment": "1E", "upgrades_to": "A"}]}, "loop", "without end"),
        (aliased({"label": "FIRE"}), "clashing_alias", "call type Fire or the call type Bell"),
        (aliased({"label": "Gong"}, {"label": "gong", "zones": ["North"]}), "clashing_alias", "“gong”"),
        (aliased({"label": "BELL", "zones": ["North"]}), "clashing_alias", "“BELL”"),
        (bounded("POINT (1 1)"), "unreadable_boundary", "closed polygon"),
        (bounded("POLYGON ((36 -94, 37 -94, 37 -95, 36 -94))"), "unreadable_boundary", "longitude first"),
        (bounded("POLYGON ((0 0, 1 1, 1 0, 0 1, 0 0))"), "unreadable_boundary", "not a simple area"),
    ],
)
def test_each_fault_is_named_once(sections, code, words):
    with pytest.raises(PolicyError, match=words) as raised:
        policy(**sections)
    assert [finding.code for finding in raised.value.findings] == [code]


def test_every_fault_is_reported_against_its_entry():
    with pytest.raises(PolicyError) as raised:
        policy("", rules=[{"add": "1E"}, {}])
    assert [(each.section, each.key) for each in raised.value.findings] == [("call_types", "Fire"), ("rules", "2")]


def test_validation_gives_exact_names_and_printed_notation():
    rule = policy(rules=[{"conditions": ["TRAPPED", "entrapment"], "add": "two engines"}]).document.rules[0]
    assert (rule.conditions, rule.add) == (("entrapment",), "2E")
