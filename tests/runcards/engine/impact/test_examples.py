"""What real edits of the examples say to a chief. Cards and crews are the policies' own."""

from dataclasses import replace

import pytest

from runcards.engine.document import Site
from runcards.engine.impact import CallDetails, impact
from runcards.engine.policy import compile_policy
from runcards.loading import example_slugs
from tests.support.engine.policies import policy
from tests.support.examples.calls import example, needs, tally

ROGERS = example("rogers").document


def impact_of(slug, **sections):
    base = example(slug).policy
    return impact(base, compile_policy(replace(base.document, **sections), base.catalog, base.time_zone.key, base.maps))


def with_classes(**assignments):
    return tuple(replace(each, assignment=assignments.get(each.code, each.assignment)) for each in ROGERS.classes)


def said(found):
    return [str(line) for line in found.lines]


def first_change(found, call_type, **details):
    cases = (case for line in found.lines for case in line.cases)
    [case] = [case for case in cases if case.calls.covers(call_type, CallDetails(**details))]
    return case.changes[0]


def people(change):
    return change.before.head_count.people, change.after.head_count.people


@pytest.mark.parametrize("slug", example_slugs())
def test_a_draft_equal_to_its_base_changes_nothing(slug):
    assert not impact_of(slug)


def test_a_hotel_added_to_the_target_hazards_raises_its_alarms_from_class_h_to_class_e():
    hotel = Site(name="Grand Hotel", address="100 N Main St", tags=("target hazard",))
    found = impact_of("rogers", sites=(*ROGERS.sites, hotel))
    more = "At alarm 1: gains 1 fire company and 1 battalion chief."
    assert said(found) == [
        f"Business Alarm at Grand Hotel (100 N Main St), not in storm mode. {more}",
        f"Residential Fire Alarm at Grand Hotel (100 N Main St). {more}",
    ]
    change = first_change(found, "Business Alarm", addresses=(hotel.address,))
    assert (tally(change.before.requirements), tally(change.after.requirements)) == (needs("FC"), needs("2FC BC"))
    assert not any(line.reduces for line in found.lines)


def test_a_school_taken_off_the_list_loses_units_only_in_school_hours():
    found = impact_of("rogers", sites=tuple(site for site in ROGERS.sites if site.name != "Bellview Elementary"))
    assert said(found)[1] == (
        "Residential Fire Alarm at Bellview Elementary (5400 S Bellview Rd), during Mon-Fri 07:00-17:00. "
        "At alarm 1: loses 1 fire company and 1 battalion chief."
    )
    assert all(line.reduces for line in found.lines)


def test_a_second_ladder_on_class_a_takes_five_lines_and_adds_three_people():
    found = impact_of("rogers", classes=with_classes(A="3E 2L 1Med 1R 1BC"))
    change = first_change(found, "House Fire")
    assert tally(change.before.requirements) == needs("3E L MED R BC")
    assert tally(change.after.requirements) == needs("3E 2L MED R BC")
    assert people(change) == (18, 21)
    # Building fires, and the calls that become one, each at a high-rise or elsewhere; then the other Class A fires.
    assert len(found.lines) == 5
    # A high-rise has a first alarm of its own, which is unchanged.
    assert "at 24 sites tagged high-rise. At alarm 2: gains 1 ladder company." in said(found)[1]


def test_reductions_come_first_and_one_line_covers_any_mode():
    found = impact_of("rogers", classes=with_classes(A="3E 2L 1Med 1R 1BC", G="1Med"))
    assert [line.reduces for line in found.lines] == [True] * 2 + [False] * 5
    assert said(found)[1] == (
        "Motor Vehicle Accident anywhere, at any hour, in any mode. At alarm 1: loses 1 fire company."
    )
    assert people(first_change(found, "Motor Vehicle Accident", modes=("storm", "red flag"))) == (5, 2)


def test_calls_that_no_rule_catches_are_named_by_what_they_are_not():
    [line] = [each for each in said(impact_of("rogers", classes=with_classes(H="1E"))) if each.startswith("Resid")]
    assert "at any address but 69 sites tagged school or target hazard" in line
    assert "at any time but Mon-Fri 07:00-17:00, at any address but 44 sites tagged target hazard" in line


def test_a_notification_dropped_from_every_call_is_one_reduction():
    rules = example("springdale").document.rules
    kept = tuple(rule for rule in rules if "Arkansas State Police" not in rule.notify)
    [line] = impact_of("springdale", rules=kept).lines
    assert line.reduces
    assert str(line).endswith("At every alarm: no longer notifies Arkansas State Police.")


@pytest.mark.parametrize(
    ("before", "after", "text", "reduces"),
    [
        ("1FC", "1E", "gets 1 engine instead of 1 fire company", False),
        ("1E", "1FC", "gets 1 fire company instead of 1 engine", True),
        ("1E", "E1", "gets Engine 1 instead of 1 engine", False),
        ("1E 1MED", "1E (1MED)", "instead of 1 medic", True),
    ],
)
def test_a_swap_is_a_reduction_if_the_old_place_may_go_unfilled(before, after, text, reduces):
    [line] = impact(policy(before), policy(after)).lines
    assert text in str(line)
    assert line.reduces == reduces


def test_losing_an_alarm_level_or_the_emergency_response_is_a_reduction():
    before = policy("1E", alarms=[{"action": "add", "assignment": "1L"}])
    [line] = impact(before, policy("1E")).lines
    assert line.reduces
    assert str(line).endswith("At alarm 2: can no longer go past alarm 1; loses 1 ladder.")
    [line] = impact(policy(), policy(rules=[{"modes": ["Storm"], "response_type": "non-emergency"}])).lines
    assert line.reduces
    assert str(line) == "Fire in Storm mode. At every alarm: responds non-emergency."


def test_a_removed_call_type_or_alias_is_a_reduction():
    bell = {"name": "Bell", "assignment": "1E"}
    before = policy(call_types=[bell | {"aliases": [{"label": "Gong"}]}])
    for after, word in ((policy(), "Bell is removed"), (policy(call_types=[bell]), "“Gong” no longer names")):
        remark = impact(before, after).remarks[0]
        assert remark.reduces
        assert word in remark.text
        assert "will be refused" in remark.text


def many_additions(assignment, **fire):
    conditions = [{"name": f"hazard {number}"} for number in range(12)]
    rules = [{"conditions": [each["name"]], "add": "1R"} for each in conditions]
    return policy(assignment, conditions=conditions, rules=rules, **fire)


def test_many_unchanged_additions_are_set_aside_and_named():
    found = impact(many_additions("2E"), many_additions("1E"))
    assert said(found) == ["Fire anywhere, at any hour, in any mode. At every alarm: loses 1 engine."]
    assert found.lines[0].cases[0].set_aside == tuple(range(1, 13))
    assert not found.unfinished


def test_a_list_that_may_be_incomplete_says_so():
    upgrade = [{"action": "upgrade", "assignment": "3E 2R"}]
    assert impact(many_additions("2E", alarms=upgrade), many_additions("1E", alarms=upgrade)).unfinished == ("Fire",)


def test_a_changed_card_is_shown_as_totals():
    [line] = impact(*(policy(call_types=[{"name": "Bell", "assignment": text}]) for text in ("1E", "1E 1L 1E"))).lines
    assert line.cases[0].changes[0].after.notation == "2E 1L"
