"""Named and repeating alarms, rules for one alarm, starting higher, and removing."""

import pytest

from runcards.engine.cards.lookup import cards_by_alarm, look_up
from runcards.engine.document.alarm_names import UnknownAlarmError
from runcards.engine.findings import PolicyError
from runcards.engine.notation import print_assignment
from runcards.engine.resources import Assignment, NoUnits
from tests.support.engine.policies import CATALOG, card, facts, policy

BOX = {"action": "add", "assignment": "1E", "name": "Box", "aliases": ["Working fire"], "notify": ["Chief"]}
SECOND = {"action": "add", "assignment": "1L", "name": "2nd Alarm", "repeats": True}
LADDER = [
    {"code": "A", "assignment": "1E", "upgrades_to": "B"},
    {"code": "B", "assignment": "2E", "upgrades_to": "C"},
    {"code": "C", "assignment": "3E 1L"},
    {"code": "X", "assignment": "1R"},
]


def written(policy, call_type="Fire", **call):
    """Return the card in its order, as notation."""
    places = card(policy, call_type, **call).places
    return print_assignment(Assignment(requirements=places), CATALOG)


def named(policy, name):
    return look_up(policy, facts(policy), name)


@pytest.mark.parametrize(
    ("name", "alarm", "called"),
    [
        ("BOX ALARM", 2, "Box"),
        ("working fire", 2, "Box"),
        ("second alarm", 3, "2nd Alarm"),
        ("2nd", 3, "2nd Alarm"),
        ("4th alarm", 5, "4th Alarm"),
        ("first", 1, ""),
    ],
)
def test_an_alarm_answers_to_its_name_and_a_repeat_goes_on_counting(name, alarm, called):
    found = named(policy(alarms=[BOX, SECOND]), name)
    assert (found.alarm, found.alarm_name, found.warnings) == (alarm, called, ())


def test_an_ordinal_does_not_stand_for_a_level_that_has_another_name():
    with pytest.raises(UnknownAlarmError, match=r"no alarm called “2nd alarm”. It has alarm 1 and alarm 2 \(Box\)"):
        named(policy(alarms=[BOX]), "2nd alarm")


def test_a_number_warns_only_when_its_ordinal_is_another_levels_name():
    assert card(policy(alarms=[BOX]), alarm=2).warnings == ()
    assert card(policy(alarms=[{**BOX, "name": "2nd Alarm"}]), alarm=2).warnings == ()
    (warning,) = card(policy(alarms=[BOX, SECOND]), alarm=2).warnings
    assert warning == "The number 2 was taken as alarm 2 (Box). For “2nd Alarm”, which is alarm 3, send its name."


def test_the_names_of_a_type_that_the_call_becomes_are_its_names_too():
    other = {"name": "Big", "assignment": "3E", "first_alarm_name": "Full", "alarms": [{"level": 2, **BOX}]}
    fire = policy(alarms=[{"action": "upgrade", "becomes": "Big"}], call_types=[other])
    assert [(named(fire, name).alarm, named(fire, name).alarm_name) for name in ("full", "box")] == [
        (2, "Full"),
        (3, "Box"),
    ]


@pytest.mark.parametrize(
    ("alarms", "cause"),
    [
        ([BOX, {**SECOND, "name": "Box Alarm"}], "could mean alarm 2 or alarm 3"),
        ([SECOND, BOX], "Only the last alarm can repeat"),
        ([{**SECOND, "action": "upgrade"}], "repeating it would send nothing"),
        ([{**BOX, "name": "3"}], "needs more than a number"),
    ],
)
def test_alarms_that_could_be_misread_are_refused(alarms, cause):
    with pytest.raises(PolicyError, match=cause):
        policy(alarms=alarms)


def test_those_whom_an_alarm_tells_are_told_from_that_level_on():
    fire = policy(alarms=[BOX, SECOND])
    assert [[each.who for each in card(fire, alarm=alarm).notify] for alarm in (1, 2, 3)] == [[], ["Chief"], ["Chief"]]


def test_a_rule_for_an_alarm_changes_what_that_level_brings_and_no_other():
    rules = [
        {"zones": ["North"], "alarms": [2], "use": "1R"},
        {"zones": ["North"], "alarms": [2, 3], "add": "1MED"},
        {"zones": ["North"], "use": "2E"},
    ]
    fire = policy(alarms=[BOX, {**SECOND, "repeats": False}], rules=rules)
    assert [written(fire, zones=("North",), alarm=alarm) for alarm in (1, 2, 3)] == [
        "2E",
        "2E 1R 1MED",
        "2E 1R 1MED 1L 1MED",
    ]
    assert written(fire, zones=("South",), alarm=3) == "2E 1L"


def test_a_repeat_is_the_zones_own_level_until_a_rule_names_a_later_one():
    rules = [{"zones": ["North"], "alarms": [2], "use": "1R"}, {"zones": ["North"], "alarms": [4], "use": "1MED"}]
    fire = policy(alarms=[SECOND], rules=rules)
    assert written(fire, zones=("North",), alarm=5) == "1E 2R 1MED 1R"
    assert [len(cards_by_alarm(fire, facts(fire, zones=(zone,)))) for zone in ("North", "South")] == [4, 2]


def test_a_repeat_ends_at_the_ninety_ninth_alarm_with_a_warning():
    found = card(policy(alarms=[{**SECOND, "name": ""}]), alarm=5000)
    assert (found.alarm, [warning.code for warning in found.warnings]) == (99, ["no_such_alarm"])


def test_a_rule_starts_a_call_at_least_at_its_alarm():
    fire = policy(alarms=[BOX, SECOND], rules=[{"conditions": ["entrapment"], "start_at_alarm": 2}])
    assert [card(fire, conditions=("trapped",), alarm=alarm).alarm for alarm in (1, 2, 3)] == [2, 2, 3]
    assert [each.alarm for each in cards_by_alarm(fire, facts(fire, conditions=("trapped",)))] == [2, 2, 3]


@pytest.mark.parametrize(
    ("use", "cards"),
    [
        ("1R", ["1R", "2E 1R", "3E 1L 1R"]),
        ("Class X", ["1R", "2E 1R", "3E 1L 1R"]),
        ("Class B", ["2E", "3E 1L"]),
    ],
)
def test_a_use_rule_takes_no_greater_alarm_away(use, cards):
    fire = policy("A", classes=LADDER, rules=[{"use": use}])
    found = cards_by_alarm(fire, facts(fire))
    assert [print_assignment(Assignment(requirements=each.places), CATALOG) for each in found] == cards


@pytest.mark.parametrize(
    ("assignment", "removed", "left"),
    [
        ("2E 1L", "1E", "1E 1L"),
        ("1E 1L 1E", "1E", "1E 1L"),
        ("1E", "2E 1L", "NONE"),
        ("1L or 1R", "1L", "1R"),
        ("1L else 1R", "1L", "1R"),
        ("1MED else 1R with 1E", "1E", "1MED else 1R"),
        ("L5, 1E", "1L", "1E"),
        ("1L, 1L as RIT", "1L as RIT", "1L"),
        ("1L as RIT, 1L", "1L", '1L as "RIT"'),
        ("1E to cover station 1", "1E", "1E to cover station 1"),
    ],
)
def test_remove_takes_the_last_such_place_and_leaves_other_ways_to_fill_one(assignment, removed, left):
    assert written(policy(assignment, rules=[{"remove": removed}])) == left


def test_remove_comes_after_every_addition_whatever_the_priorities():
    rules = [{"remove": "1L 1R", "priority": 99}, {"add": "1L"}, {"include": "1R"}]
    assert written(policy(rules=rules)) == "1E"


def test_remove_for_one_alarm_leaves_the_others_alone():
    fire = policy("1E 1L", alarms=[SECOND], rules=[{"alarms": [1], "remove": "2L"}])
    assert [written(fire, alarm=alarm) for alarm in (1, 2)] == ["1E", "1E 1L"]


def test_what_is_removed_from_one_call_type_is_not_removed_from_the_type_that_it_becomes():
    big = {"name": "Big", "assignment": "2E 1L"}
    alarms = [{"action": "upgrade", "becomes": "Big"}]
    fire = policy("1E 1L 1R", alarms=alarms, call_types=[big], rules=[{"call_types": ["Fire"], "remove": "1L 1R"}])
    assert [written(fire, alarm=alarm) for alarm in (1, 2)] == ["1E", "2E 1L"]


@pytest.mark.parametrize(
    ("first", "upgrade", "result"),
    [
        ("1L as RIT", "2L", '1L as "RIT", 1L'),
        ("1E non-emergency", "2E", "2E"),
        ("1E from AID", "2E", "1E from AID, 1E"),
        ("1R within 5 min", "1R", "1R"),
        ("1E to cover station 1", "1E", "1E, 1E to cover station 1"),
        ("1MED else 1R", "2MED", "2MED"),
        ("1MED", "1MED else 1R", "1MED else 1R"),
    ],
)
def test_an_upgrade_keeps_jobs_sources_and_covers_and_drives_as_the_new_card_says(first, upgrade, result):
    assert written(policy(first, alarms=[{"action": "upgrade", "assignment": upgrade}]), alarm=2) == result


def test_an_included_unit_takes_over_a_places_job_but_not_a_neighbours_place():
    fire = policy("1E from AID, 1E as attack", rules=[{"include": "E1"}])
    assert written(fire) == '1E from AID, "E1" as "attack"'


@pytest.mark.parametrize("text", ["ALL E", "all engines"])
def test_all_of_one_type_is_refused_and_never_sends_the_department(text):
    with pytest.raises(PolicyError, match="could mean “every"):
        policy(text)


def test_a_card_with_no_units_says_which_it_means():
    meanings = [card(policy(text)).no_units for text in ("NONE", "NONE (no response)", "dispatcher's choice")]
    assert meanings == [None, NoUnits.NO_RESPONSE, NoUnits.DISPATCHERS_CHOICE]
