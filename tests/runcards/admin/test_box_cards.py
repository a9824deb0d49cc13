"""Editing running orders, turnout, named alarms and patterns, and seeing them on the grid and in reviews."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.contrib.messages import get_messages
from django.urls import reverse

from runcards.admin.review.changes import compare_url
from runcards.admin.revision.links import add_url, list_url, revision_url
from runcards.admin.staffing.page import staffing_url
from runcards.engine import document
from runcards.models import AgencyStandard, AlarmLevel, AssignmentClass, CallType, Rule, Scenario, StationStandard, Zone
from runcards.rows import read_document
from tests.support.admin import errors_of, submit, url, words
from tests.support.drafts import extend
from tests.support.policies import add_revision
from tests.support.times import LONG_AGO

EAST_ENGINES = "1st Engine 2, 2nd Oakdale Engine 1, 3rd Engine 1, 4th Pinehurst Engine 1, 5th Engine 12"


@pytest.fixture(scope="module")
def slug():
    return "boxwood"


def row(model, draft, **key):
    return model.objects.get(revision=draft, **key)


def said(response):
    assert response.status_code == 302, errors_of(response)
    return " ".join(map(str, get_messages(response.wsgi_request)))


def preview(editor, draft, kind, text):
    return editor.get(url(draft, "preview"), {"kind": kind, "text": text}).json()


def cell(page, call_type, zone):
    cells = next(each["cells"] for each in page.context["rows"] if each["call_type"].name == call_type)
    return next(each for each in cells if each["cell"].zone == zone)


def test_a_running_order_is_typed_as_lines_in_any_spelling_and_read_back_with_agencies(draft, editor):
    draft.department.unit_set.filter(code="OAK-E2").update(name="Engine 52")
    west = row(Zone, draft, name="West")
    saved = submit(editor, url(west), running_order="engines: Engine 3; oak e2, E1\r\n\r\nL: L7 L1")
    assert row(Zone, draft, name="West").running_order == {"E": ["E3", "OAK-E2", "E1"], "L": ["L7", "L1"]}
    assert "by running order. Engine: 1st Engine 3, 2nd Engine 52 (Oakdale), 3rd Engine 1. Ladder:" in said(saved)
    assert "E: E3, OAK-E2, E1\nL: L7, L1</textarea>" in editor.get(url(west)).text


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("E: E2, OAK-E9", "“OAK-E9” is not a unit of this department or its neighbours. Did you mean “OAK-E"),
        ("Engin: E2", "Did you mean “E”"),
        ("E2, E1", "the type, a colon"),
        ("E: E2 L: L1", "a line of its own"),
        ('{"E": ["E2"], "L": []}', "a line of its own"),
        ("E: E2, Engine 2", "Engine 2 is listed twice"),
        ("E: E2\nEngine: E1", "two lines for Engine"),
        ("E:", "lists no unit"),
    ],
)
def test_a_faulty_running_order_is_refused_with_its_cause_and_stays_in_the_box(draft, editor, typed, cause):
    response = submit(editor, url(row(Zone, draft, name="West")), running_order=typed)
    assert cause in errors_of(response)["running_order"][0]
    assert response.context["adminform"].form["running_order"].value() == typed


def test_a_name_that_two_units_share_is_refused_with_both(draft, editor):
    draft.department.unit_set.filter(code="OAK-E1").update(name="Engine 1")
    assert "Engine 1 (E1) or Engine 1 (OAK-E1)" in preview(editor, draft, "running_order", "E: Engine 1")["words"]


def test_a_unit_of_another_type_or_a_retired_one_is_saved_with_a_warning(draft, editor):
    draft.department.unit_set.filter(code="E3").update(retired=True)
    address = url(row(Zone, draft, name="West"))
    message = said(submit(editor, address, running_order="E: L1, E3, E1", ranking="proximity"))
    for text in (message, words(editor.get(address))):
        assert "Ladder 1 is of type Ladder, not Engine" in text
        assert "Engine 3 is retired" in text
        assert "only says which neighbours" in text


def test_forms_saved_untouched_change_nothing_even_where_a_file_spelled_names_out(draft, editor):
    extend(draft, zones=[document.Zone(name="North", running_order={"Engine": ("Engine 2", "e1")})])
    before = read_document(draft)
    for model in (Zone, StationStandard, AgencyStandard, AlarmLevel, AssignmentClass, Rule):
        for each in model.objects.filter(revision=draft):
            assert submit(editor, url(each)).status_code == 302
    assert read_document(draft) == before


def test_a_signed_revision_shows_its_mappings_in_words(draft, editor):
    assert f"Engine: {EAST_ENGINES}" in words(editor.get(url(row(Zone, draft.base, name="East"))))
    assert f"Engine: {EAST_ENGINES}" in words(editor.get(list_url(draft.base, Zone)))
    assert "Mon-Fri 06:00-18:00: 8 minutes" in words(editor.get(url(row(StationStandard, draft.base))))
    assert "Only at alarms: 2 " in words(editor.get(url(row(Rule, draft.base, number=1))))


def test_a_neighbours_turnout_is_added_and_shown_on_the_staffing_tab_with_the_stations(draft, editor):
    typed = {"agency": "PIN", "turnout_seconds": 90, "turnout_by_hours": "weekdays 6am-6pm = 7 min"}
    submit(editor, add_url(draft, AgencyStandard), **typed)
    assert row(AgencyStandard, draft, agency="PIN").turnout_by_hours == {"Mon-Fri 06:00-18:00": 420}
    text = words(editor.get(staffing_url(draft)))
    assert "Pinehurst Turns out in 7 minutes during Mon-Fri 06:00-18:00, and otherwise in 1 minute 30 seconds." in text
    assert "Oakdale Turns out in 5 minutes." in text
    assert "Turns out in 8 minutes during Mon-Fri 06:00-18:00, and otherwise in 1 minute." in text


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("Mon-Fri 06:00-18:00", "Write the hours, ="),
        ("Mon = 7:00", "Write the hours, ="),
        ("Mon = -5", "Write the hours, ="),
        ("Mon = 61 min", "at most 60 minutes"),
        ("Mon = 60\nMon = 120", "it could be 1 minute or 2 minutes"),
        ("sunset-sunrise = 60", "Only a rule's hours"),
    ],
)
def test_faulty_turnout_lines_are_refused_with_their_cause(draft, editor, typed, cause):
    response = submit(editor, url(row(StationStandard, draft)), turnout_by_hours=typed)
    assert cause in errors_of(response)["turnout_by_hours"][0]


def test_a_call_type_reads_back_its_named_alarms_and_its_patterns(draft, editor):
    typed = {"patterns": "69-D-*\n*-E-1*", "alarms__0__aliases": "Working Fire"}
    message = said(submit(editor, url(row(CallType, draft, name="House Fire")), **typed))
    assert "House Fire, alarm 1 (Still): 2 engines and 1 ladder." in message
    assert "Alarm 2 (Box or Working Fire): add 1 engine, and 1 engine to cover Station 1; tell Fire Chief." in message
    assert "or else 1 ambulance, and so for each further alarm." in message
    assert "69-D-* (any Delta code of protocol 69) or *-E-1* (any Echo code with determinant 1)" in message
    assert "also strikes the next alarm" in words(editor.get(url(row(AssignmentClass, draft))))


def test_the_preview_says_what_none_means_and_a_form_that_is_not_supported_leads_to_the_limits(draft, editor):
    assert "does not go" in preview(editor, draft, "cell", "no response")["words"]
    assert "the dispatcher decides" in preview(editor, draft, "cell", "dispatcher's choice")["words"]
    assert "write “no response” or" in preview(editor, draft, "cell", "NONE")["words"]
    address = url(row(CallType, draft, name="Car Fire"))
    shown = 'popovertarget="card-limits">Rules that cannot be written</button><button'
    assert shown not in editor.get(address).text
    refused = submit(editor, address, assignment="1E on rotation").text
    assert shown in refused
    assert 'id="card-limits"' in refused


def test_a_scenario_keeps_its_determinant_code_through_its_own_form_and_a_rename(draft, editor):
    chest_pain = url(row(CallType, draft, name="Chest Pain"))
    submit(editor, chest_pain, patterns="10-D-*", code="10C01")
    calls = {"By pattern": "10D04", "By code": "10-C-1", "By name": "chest pain"}
    scenarios = [document.Scenario(name=n, call_type=code, when="Mon 07:30", expects="1M") for n, code in calls.items()]
    extend(draft, scenarios=scenarios)
    page = url(row(Scenario, draft, name="By pattern"))
    assert "10D04 (a code of Chest Pain)" in words(editor.get(page))
    submit(editor, page, note="Kept")
    submit(editor, chest_pain, name="Heart Problem")
    assert [each.call_type for each in read_document(draft).scenarios] == ["10D04", "10-C-1", "Heart Problem"]


def test_a_rule_for_one_alarm_is_started_from_its_place_on_the_grid(draft, editor):
    page = editor.get(revision_url(draft))
    west = cell(page, "House Fire", "West")
    assert west["first"]["short"] == "2E 1L"
    assert [[link.text for link in each["rules"]] for each in west["later"]] == [["Rule 1"], []]
    assert [mark.text for mark in west["marks"]] == ["condition"]
    assert not west["later"][0]["new_rule"]
    assert "For House Fire, 1 is Still, 2 is Box and 3 is 2nd Alarm." in words(editor.get(west["later"][1]["new_rule"]))
    saved = submit(editor, west["later"][1]["new_rule"], remove="1E", unless_conditions=["trapped"])
    assert "House Fire in West at alarm 3 unless with trapped: remove 1 engine" in said(saved)


def test_the_grid_shows_running_orders_names_covers_and_repeats(draft, editor):
    page = editor.get(revision_url(draft))
    assert [zone.text for zone in page.context["zones"]] == ["East", "West"]
    text = words(page)
    assert "E: E2, OAK-E1, E1, PIN-E1, E12" in text
    assert "Alarm 2 Box 3E 1L Move 1 engine to cover Station 1 Notify Fire Chief Alarm 3 2nd Alarm" in text
    assert "Each further alarm adds the same" in text
    assert "No units No response" in text


def test_the_grid_shows_where_a_call_starts_higher_and_where_a_rule_has_an_exception(draft, editor):
    starts = document.Rule(number=3, call_types=("House Fire",), zones=("East",), start_at_alarm=2)
    excepted = document.Rule(number=4, call_types=("Car Fire",), unless={"zones": ("North",)}, add="1L")
    extend(draft, zones=[document.Zone(name="North")], rules=[starts, excepted])
    page = editor.get(revision_url(draft))
    assert "Starts at Alarm 2 (Box) 3E 1L" in words(page)
    assert [each["alarm"] for each in cell(page, "House Fire", "East")["later"]] == [3]
    elsewhere, north = cell(page, "Car Fire", None), cell(page, "Car Fire", "North")
    assert (elsewhere["first"]["short"], [mark.text for mark in elsewhere["marks"]]) == ("1E 1L", ["exception"])
    assert (north["first"]["short"], north["marks"]) == ("1E", [])


def test_the_grid_shows_only_what_each_alarm_adds_to_a_card_that_names_towns(draft, editor):
    levels = [("add", "1L, 1E from PIN, 1E"), ("add", "1E to cover station 1")]
    alarms = tuple(
        document.AlarmLevel(level=level, action=document.AlarmAction(action), assignment=units)
        for level, (action, units) in enumerate(levels, 2)
    )
    extend(draft, call_types=[document.CallType(name="Barn", assignment="1E, 1E from OAK", alarms=alarms)])
    text = words(editor.get(revision_url(draft)))
    assert "Alarm 2 + 1L, 1E from PIN, 1E Alarm 3 No more units Move 1 engine to cover Station 1" in text


def test_the_impact_folds_away_a_long_card_with_the_calls_that_get_it(draft, editor):
    towns = ", ".join(f"1E from {town} as {job}" for town in ("OAK", "PIN") for job in ("supply", "relay", "RIT"))
    by_day = document.Rule(number=3, call_types=("Car Fire",), hours="Mon-Fri 06:00-18:00", add="1L")
    extend(draft, rules=[by_day])
    before = add_revision(draft.department, read_document(draft), LONG_AGO + timedelta(days=1))
    extend(draft, rules=[document.Rule(number=4, call_types=("Car Fire",), add=towns)])
    page = editor.get(compare_url(before, draft)).text
    shown, _, folded = page.partition("The whole card, before and after, for some of these calls")
    assert "Mon-Fri 06:00-18:00" not in shown
    assert "Mon-Fri 06:00-18:00" in folded.partition("</details>")[0]


def test_many_boxes_are_paged_and_searched(draft, editor):
    extend(draft, zones=[document.Zone(name=f"Box {n}", running_order={"E": ("E1",)}) for n in range(30, 0, -1)])

    def shown(**query):
        return [zone.text for zone in editor.get(revision_url(draft), query).context["zones"]]

    assert len(shown()) == 12
    assert shown(z=3) == [f"Box {n}" for n in range(8, 0, -1)]
    assert shown(zone="box 3") == ["Box 3", "Box 30"]
    extend(draft, rules=[document.Rule(number=3, call_types=("Car Fire",), zones=("box 30", "box 1"), add="1L")])
    assert cell(editor.get(revision_url(draft), {"z": 3}), "Car Fire", "Box 1")["first"]["short"] == "1E 1L"
    assert "No zone like “Moon”" in words(editor.get(revision_url(draft), {"zone": "Moon"}))


def test_a_faulty_running_order_leaves_the_rest_of_the_grid(draft, editor):
    zone = document.Zone(name="North", ranking=document.Ranking.RUNNING_ORDER, running_order={"E": ("E99",)})
    extend(draft, zones=[zone], rules=[document.Rule(number=3, call_types=("Car Fire",), zones=("North",), add="1L")])
    page = editor.get(revision_url(draft))
    assert "“E99” is not a unit" in words(page)
    assert cell(page, "Car Fire", "North")["first"]["short"] == "1E 1L"


def test_changes_are_worded_in_a_comparison_and_in_history(draft, editor):
    east, station, rule = row(Zone, draft, name="East"), row(StationStandard, draft), row(Rule, draft, number=2)
    submit(editor, url(east), running_order="E: OAK-E1, E2, E1, PIN-E1, E3\nL: L2, L1")
    submit(editor, url(station), turnout_by_hours="Mon-Fri 06:00-18:00 = 420")
    submit(editor, url(rule), unless_hours="Sat")
    submit(editor, url(row(CallType, draft, name="House Fire")), patterns="69-*-*", alarms__0__name="Full")
    submit(editor, add_url(draft, AlarmLevel), **_alarm_of(row(CallType, draft, name="Car Fire")))

    sections = ("zones", "stations", "rules", "call_types")
    text = " ".join(words(editor.get(compare_url(draft.base, draft, section=section))) for section in sections)
    assert f"Running order › Engine {EAST_ENGINES} → 1st Oakdale Engine 1, 2nd Engine 2," in text
    assert "Engine 12 was 5th, and is taken off. Oakdale Engine 1 goes from 2nd to 1st." in text
    assert "Engine 3 is added as 5th." in text
    assert "Running order › Ladder" not in text
    assert "Mon-Fri 06:00-18:00: 8 minutes → Mon-Fri 06:00-18:00: 7 minutes" in text
    assert "Unless — → During Sat" in text
    assert "+ 69-*-* (any code of protocol 69)" in text
    assert "Greater alarm 2 (Full) › Name Box → Full" in text
    assert "Greater alarm 2 (Task Force) — → Add 1 engine, and so for each further alarm; tell Duty Chief" in text

    assert "Running order › E: 1st E2, 2nd OAK-E1, 3rd E1" in words(editor.get(url(east, "history")))
    assert "Turnout by hours › Mon-Fri 06:00-18:00: 8 minutes" in words(editor.get(url(station, "history")))
    assert "Unless › hours" in words(editor.get(url(rule, "history")))


def test_a_stale_draft_keeps_both_edits_to_a_box_and_asks_about_the_type_that_both_changed(draft, editor):
    policy = read_document(draft)
    east, west = policy.zones
    theirs = replace(east, running_order={"E": ("E3",), "L": ("L7",)})
    add_revision(draft.department, replace(policy, zones=(theirs, west)), LONG_AGO + timedelta(days=1))
    submit(editor, url(row(Zone, draft, name="East")), running_order="E: E1\nL: L2, L1\nM: M1")
    address = reverse("admin:runcards_update", args=[draft.pk])
    page = editor.get(address)
    assert "Keep yours Engine: 1st Engine 1; Ladder: 1st Ladder 7; Medic: 1st Medic 1" in words(page)
    (clash,) = page.context["clashes"]
    editor.post(address, {clash["name"]: "theirs", "seen": page.context["plan"].seen})
    assert row(Zone, draft, name="East").running_order == {"E": ["E3"], "L": ["L7"], "M": ["M1"]}


def _alarm_of(call_type):
    named = {"call_type": call_type.pk, "level": 2, "name": "Task Force", "notify": "Duty Chief"}
    return named | {"action": "add", "assignment": "1E", "repeats": "on"}
