"""Every condition and effect in the list, in every place that handles rules.

A new time condition, or a new effect that is written in notation, is tried here with no change to this file.
"""

import csv
import io
from dataclasses import dataclass, fields, replace
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import escape

from common.actors import SYSTEM
from runcards import models
from runcards.admin.revision.links import add_url, list_url, revision_url
from runcards.department_file import read_department_file
from runcards.engine.calls import Call
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import look_up
from runcards.engine.cards.matrix import matrix_cell
from runcards.engine.cards.scenarios import run_scenario, scenario_for
from runcards.engine.checks import find_conflicts
from runcards.engine.conditions.base import TimeCondition
from runcards.engine.document import ResponseType, Rule
from runcards.engine.document.rules import CLOCKS, CONDITIONS, EFFECTS, TIME_CONDITIONS
from runcards.engine.effects.base import UnitsEffect
from runcards.engine.impact import CallDetails, impact
from runcards.engine.policy.snapshot import read_snapshot, write_snapshot
from runcards.exports.book import make_book
from runcards.exports.files import export
from runcards.loading import load_department
from runcards.rows import read_document
from tests.support.admin import as_shown, signed_in
from tests.support.engine.checks import check
from tests.support.engine.policies import MONDAY_MORNING, document, policy
from tests.support.imports import imported
from tests.support.paths import ROOT
from tests.support.policies import add_revision
from tests.support.samples import LONG_AGO

SECTIONS = {
    "sites": [{"name": "School", "address": "1 Oak St", "tags": ["school"]}],
    "call_types": [{"name": "Assist", "assignment": "1E", "response_type": "non-emergency"}],
}
# With it, a rule for alarm 2 has an engine to replace, and one that starts a call at alarm 2 sends more.
SECOND_ALARM = [{"action": "add", "assignment": "1E"}]
# A value for each condition that is not on time, then what makes a call meet it, and what makes one miss it.
NAMED = {
    "call_types": (["Fire"], {}, {"call_type": "Assist"}),
    "zones": (["North"], {"zones": ("North",)}, {"zones": ("South",)}),
    "site_tags": (["school"], {"address": "1 Oak St"}, {"address": "9 Elm St"}),
    "occupancies": (["hotel"], {"occupancy": "hotel"}, {"occupancy": "garage"}),
    "conditions": (["exposures"], {"conditions": ("exposures",)}, {"conditions": ("entrapment",)}),
    "all_conditions": (
        ["exposures", "entrapment"],
        {"conditions": ("exposures", "trapped")},
        {"conditions": ("exposures",)},
    ),
    "unless": ({"modes": ["Storm"]}, {}, {"modes": ("Storm",)}),
    "modes": (["Storm"], {"modes": ("Storm",)}, {}),
    "alarms": ([2], {"alarm": 2}, {}),
    "only_response": (ResponseType.EMERGENCY, {}, {"call_type": "Assist"}),
}
# The fields of a rule that shows each effect, where "1L" or "1E" alone will not do.
EFFECT_RULES = {
    "in_place_of": {"include": "L5", "in_place_of": "E"},
    "replaced_by": {"include": "E1", "replaced_by": "1L"},
    "response_type": {"response_type": ResponseType.NON_EMERGENCY},
    "start_at_alarm": {"start_at_alarm": 2},
    "automatic_aid": {"automatic_aid": ["AID"]},
    "notify": {"notify": ["Water company"]},
}
# The findings that show which calls the checks tried.
BY_SEARCH = ("conflicting_rules", "rule_never_matches", "rule_never_wins", "unfillable_card", "alarm_needs_aid")
UNDECLARED = ("note", "assumption", "number", "priority")
# The grid has rows, columns and a badge of its own for these.
GRID_AXES = ("call_types", "zones", "only_response")
FLEET = """
format: 1
department: {slug: elm, name: Elm Park, time_zone: America/Chicago}
stations: [{number: 1}]
types: [{code: E, name: Engine}, {code: L, name: Ladder}]
agencies: [{code: AID, name: Neighbouring department}]
units: [{code: E1, name: Engine 1, type: E, station: 1}, {code: L5, name: Ladder 5, type: L, station: 1}]
policy: {call_types: [{name: Fire, assignment: 2E}]}
"""


def load_fleet():
    return load_department(read_department_file(FLEET), actor=SYSTEM, in_force_from=LONG_AGO)


def each(parts):
    return pytest.mark.parametrize("part", parts, ids=lambda part: part.field)


@dataclass
class Example:
    value: object
    meets: Call
    misses: Call

    @property
    def words(self):
        if isinstance(self.value, dict):
            return "unless in Storm mode"
        return self.value if isinstance(self.value, str) else str(self.value[0])


def example_of(condition):
    plain = Call(call_type="Fire", at=MONDAY_MORNING)
    if not isinstance(condition, TimeCondition):
        value, meeting, missing = NAMED[condition.field]
        return Example(value, replace(plain, **meeting), replace(plain, **missing))
    new_year = datetime(2028, 1, 1, tzinfo=ZoneInfo("America/Chicago"))
    year = [new_year + timedelta(hours=hour) for hour in range(366 * 24)]
    spans = condition.parse(condition.example)
    by_result = {any(start <= condition.clock.read(at) < end for start, end in spans): at for at in year}
    return Example(condition.example, replace(plain, at=by_result[True]), replace(plain, at=by_result[False]))


def with_rules(*rules):
    return policy("1E", alarms=SECOND_ALARM, rules=rules, **SECTIONS)


def using_a_ladder(condition, **more):
    return {condition.field: example_of(condition).value, "use": "1L", **more}


def rival_of(condition):
    """Return a rule that is for any call, at its first alarm and at that of `using_a_ladder`."""
    return {"use": "1MED", "alarms": [1, 2] if condition.field == "alarms" else []}


def card_of(compiled, call):
    return look_up(compiled, read_call(compiled, call))


def codes(compiled, call):
    return [requirement.resource for requirement in card_of(compiled, call).requirements]


def test_every_field_of_a_rule_is_declared_under_its_own_name():
    declared = [part.field for part in (*CONDITIONS, *EFFECTS)]
    assert declared == [field.name for field in fields(Rule) if field.name not in UNDECLARED]


@each(CONDITIONS)
def test_a_condition_picks_its_calls_and_says_so_also_once_it_is_signed(part):
    example = example_of(part)
    draft = with_rules(using_a_ladder(part))
    for compiled in (draft, read_snapshot(write_snapshot(draft, department="elm", revision=1))):
        assert codes(compiled, example.meets) == (["L"] if example.meets.alarm == 1 else ["E", "L"])
        assert codes(compiled, example.misses) == ["E"]
        assert example.words in card_of(compiled, example.meets).trace[-1].text


@each(CONDITIONS)
def test_the_checks_try_calls_that_meet_a_condition_and_calls_that_miss_it(part):
    [tie] = find_conflicts(with_rules(using_a_ladder(part), rival_of(part)))
    assert tie.code == "conflicting_rules"

    def codes_found(*rules):
        found = check("1E", alarms=SECOND_ALARM, rules=rules, **SECTIONS)
        return [finding.code for finding in found if finding.code in BY_SEARCH]

    assert codes_found(using_a_ladder(part, priority=20), rival_of(part)) == []
    assert codes_found(using_a_ladder(part, priority=20), using_a_ladder(part, use="1MED")) == ["rule_never_wins"]
    short = "alarm_needs_aid" if part.field == "alarms" else "unfillable_card"
    assert short in codes_found(using_a_ladder(part, use="9L"))


@each(CONDITIONS)
def test_the_impact_covers_the_calls_that_meet_a_condition_and_no_others(part):
    example = example_of(part)
    after = with_rules(using_a_ladder(part))
    [line] = impact(with_rules(), after).lines

    def is_covered(call):
        facts = read_call(after, call)
        shared = {field.name: getattr(facts, field.name) for field in fields(CallDetails) if hasattr(facts, field.name)}
        return line.calls.covers(call.call_type, CallDetails(addresses=(call.address,), **shared))

    assert "gets 1 ladder instead of 1 engine" in str(line)
    assert is_covered(example.meets)
    # A line is about a call at all its alarms.
    assert is_covered(example.misses) == (part.field == "alarms")


@each(CONDITIONS)
def test_a_saved_call_expects_the_card_that_dispatch_gave_it(part):
    example = example_of(part)
    compiled = with_rules(using_a_ladder(part))
    meeting, missing = (scenario_for(compiled, call, "Saved") for call in (example.meets, example.misses))
    assert (meeting.expects, missing.expects) == ("1L" if example.meets.alarm == 1 else "1E 1L", "1E")
    assert run_scenario(compiled, meeting).passed
    assert not run_scenario(with_rules(), meeting).passed


@each([condition for condition in CONDITIONS if condition.field not in (*GRID_AXES, "unless")])
def test_the_grid_shows_the_plain_card_and_marks_the_rule(part):
    assert part.mark, "Without a `mark`, the grid and the book's call table hide the rule."
    cell = matrix_cell(with_rules(using_a_ladder(part)), "Fire")
    assert [requirement.resource for requirement in cell.cards[0].requirements] == ["E"]
    assert [variation.marks for variation in cell.variations] == [(part.mark,)]


@each(TIME_CONDITIONS)
def test_times_are_signed_in_one_form_and_nonsense_blocks_submission(part):
    assert part.normalise(part.example) == part.example
    assert (
        getattr(with_rules({part.field: f" {part.example} ", "use": "1L"}).rules[0].entry, part.field) == part.example
    )
    [finding] = check(rules=[{part.field: "whenever", "use": "1L"}])
    assert (finding.severity, finding.code) == ("error", f"unreadable_{part.field}")


def rule_showing(effect):
    """Return the fields of a rule in which the effect changes the card for 2E."""
    if effect.field in EFFECT_RULES:
        return EFFECT_RULES[effect.field]
    assert isinstance(effect, UnitsEffect), f"Add a rule that shows {effect.field} to EFFECT_RULES."
    rules = [{effect.field: units} for units in ("1L", "1E")]
    changing = [rule for rule in rules if what_is_sent(rule) != what_is_sent(None)]
    assert changing, f"Neither of {rules} changes the card. Mend `apply`, or add a rule to EFFECT_RULES."
    return changing[0]


def two_engines_with(rule):
    return policy("2E", alarms=SECOND_ALARM, rules=[rule] if rule else [])


def what_is_sent(rule):
    card = card_of(two_engines_with(rule), Call(call_type="Fire", at=MONDAY_MORNING))
    return card.requirements, card.response_type, card.automatic_aid, [notice.who for notice in card.notify]


@each(EFFECTS)
def test_an_effect_changes_the_card_and_the_sentence_and_the_impact_says_so(part):
    rule = rule_showing(part)
    without = {field: value for field, value in rule.items() if field != part.field}
    before, after = two_engines_with(without), two_engines_with(rule)
    assert what_is_sent(rule) != what_is_sent(without)
    assert part.phrase.partition("{}")[0] in after.rules[0].sentence
    [line] = impact(before, after).lines
    assert all(alarm.effects for alarm in line.difference)


@each([effect for effect in EFFECTS if isinstance(effect, UnitsEffect)])
def test_an_effect_that_names_no_known_resource_blocks_submission(part):
    [finding] = check("2E", rules=[rule_showing(part) | {part.field: "1 Zebra"}])
    assert (finding.severity, finding.code) == ("error", "unknown_resource")


@each([*CONDITIONS, *EFFECTS])
def test_the_manual_describes_it(part):
    def page(name):
        return (ROOT / "docs/chiefs" / name).read_text("utf-8").casefold()

    assert f"`{part.field}`" in page("department-file.md")
    if isinstance(part, TimeCondition):
        assert f"`unreadable_{part.field}`" in page("checks.md")
        assert f"`{part.example.casefold()}`" in page("times.md"), "Show its example."
        assert part.field.split("_")[0] in page("run-cards.md")


def test_no_two_clocks_share_a_name():
    assert len({clock.name for clock in CLOCKS}) == len(CLOCKS)


@pytest.fixture
def draft(db):
    """A draft with no rules."""
    return add_revision(load_fleet(), document("2E", **SECTIONS))


@each([*CONDITIONS, *EFFECTS])
def test_a_rule_typed_in_the_form_reaches_every_page_and_export(part, draft, member):
    typed = using_a_ladder(part) if part in CONDITIONS else rule_showing(part)
    editor = signed_in(member(draft.department, "editor"))
    form = editor.get(add_url(draft, models.Rule))
    as_posted = typed | {"notify": "\n".join(typed.get("notify", ()))}
    as_posted |= {f"unless_{field}": value for field, value in as_posted.pop("unless", {}).items()}
    assert set(as_posted) <= set(form.context["adminform"].form.fields)
    assert editor.post(add_url(draft, models.Rule), as_shown(form) | as_posted).status_code == 302

    [rule] = read_document(draft).rules
    value = typed[part.field]
    assert getattr(rule, part.field) == getattr(document(rules=[typed]).rules[0], part.field)
    sentence = policy("2E", rules=[typed], **SECTIONS).rules[0].sentence
    now = timezone.now()

    assert escape(sentence) in editor.get(list_url(draft, models.Rule)).text
    assert escape(sentence) in editor.get(revision_url(draft)).text
    assert editor.get(reverse("admin:runcards_review", args=[draft.pk])).status_code == 200

    grids = {chapter.title: chapter.grids[0] for chapter in make_book(draft, now).chapters if chapter.grids}
    assert grids["Rules"].rows[0][2] == f"{sentence}."
    # The book's cards show a rule for an alarm themselves.
    if part in CONDITIONS and part.field not in (*GRID_AXES, "alarms"):
        assert {row[-1] for row in grids["Call table"].rows} == {str(rule.number)}

    [row] = csv.DictReader(io.StringIO(export(draft, "rules.csv", now).decode("utf-8-sig")))
    in_a_cell = "; ".join(map(str, value)) if isinstance(value, list) else str(value)
    assert row[part.field.replace("_", " ").capitalize()] == ("in Storm mode" if part.field == "unless" else in_a_cell)
    assert read_department_file(export(draft, "department.yaml", now)).policy.rules == (rule,)


@each(TIME_CONDITIONS)
def test_the_form_shows_times_back_as_they_are_typed_and_refuses_nonsense(part, draft, member):
    editor = signed_in(member(draft.department, "editor"))
    preview = reverse("admin:runcards_revision_preview", args=[draft.pk])
    shown = editor.get(preview, {"kind": part.field, "text": part.example}).json()
    assert shown == {"understood": True, "words": part.example}
    address = add_url(draft, models.Rule)
    refused = editor.post(address, as_shown(editor.get(address)) | {part.field: "whenever", "use": "1L"})
    assert list(refused.context["adminform"].form.errors) == [part.field]


@each([condition for condition in CONDITIONS if condition.field not in ("call_types", "zones")])
def test_importing_a_zones_card_leaves_alone_a_rule_with_a_further_condition(part, db):
    narrower = using_a_ladder(part, call_types=["Fire"], zones=["North"])
    draft = add_revision(load_fleet(), document("1E", rules=[narrower], **SECTIONS))
    [before] = read_document(draft).rules
    imported(draft.department, "cards", "Call type,Zone,Assignment\nFire,North,2E\n")
    kept, added = read_document(draft.department.revisions.first()).rules
    assert kept == before
    assert (added.zones, added.use, getattr(added, part.field)) == (("North",), "2E", part.empty)
