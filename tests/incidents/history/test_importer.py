"""Elm Park's stations are 6.9 miles apart. A House Fire gets 2E 1L (1M), and an Alarm 1E, or 1L on Sundays."""

import json
from dataclasses import replace
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from apparatus.models import UnitStatus
from common.actors import SYSTEM
from departments.jobs import ignore_progress
from incidents.history import store
from incidents.history.first_draft import adopt_proposal
from incidents.history.mapping import map_names, names_to_map
from incidents.history.studies import is_outdated, start_study
from incidents.models import CadExport, Incident, PastIncident, Study
from runcards.engine.document import CallType, Document
from runcards.fleet import read_fleet
from tests.support.admin import signed_in
from tests.support.commands import run
from tests.support.examples.hazel import load_hazel
from tests.support.fleet import add_fleet
from tests.support.imports import imported, newest_policy, problems
from tests.support.policies import add_revision
from tests.support.table_writers import delimited
from tests.support.times import LONG_AGO

HEADINGS = ["Incident Number", "Call Type", "Unit ID", "Dispatch DtTm", "Available DtTm", "Latitude", "Longitude"]
AT_STATION_1 = (36.30, -94.10)


def export(*calls):
    """Each call is a type and its units, an hour after the last, on a Wednesday. E2+90 is sent 90 seconds late."""
    table = [HEADINGS]
    for hour, (call_type, units) in enumerate(calls):
        for unit, _, late in (each.partition("+") for each in units.split()):
            sent = f"{hour:02}:{int(late or 0) // 60:02}:{int(late or 0) % 60:02}"
            table.append(
                [f"26-{hour}", call_type, unit, f"04/15/2026 {sent}", f"04/15/2026 {hour:02}:20:00", *AT_STATION_1]
            )
    return delimited(table)


def studied(department, kind="audit", **fields):
    study = Study(department=department, kind=kind, **fields)
    start_study(study, actor=SYSTEM, watch=ignore_progress)
    assert study.error == ""
    return study


def test_each_first_dispatch_is_judged_against_its_card_and_no_live_record_changes(elm):
    calls = {
        ("House Fire", "E01 E02+60 L01"): ("as written", ""),
        ("HOUSE FIRE", "E1 E2 L1 M1"): ("as written", ""),
        ("House Fire", "E1 L1 E2+61"): ("short", "Short of 1 engine."),
        ("Alarm", "E1 L1"): ("over", "No place for L1."),
        ("Alarm", "M1"): ("wrong type", "Short of 1 engine. No place for M1."),
        ("Alarm", "X9"): ("not judged", "A unit is not in the fleet: X9."),
        ("Cat Up Tree", "L1"): ("not judged", "The call type is not in the policy: Cat Up Tree."),
        ("Move Up", "E2"): ("not judged", "The card asks for no set number of units: Move Up."),
    }
    imported(elm, "history", export(*calls))
    study = studied(elm)
    assert list(study.verdicts.values_list("result", "detail")) == list(calls.values())
    assert dict(study.summary["results"]) == {"as written": 2, "short": 1, "over": 1, "wrong type": 1, "not judged": 3}
    assert UnitStatus.objects.count() == 0
    assert Incident.objects.count() == 0


def test_the_policy_is_the_one_then_in_force_on_the_departments_clock(elm):
    content = (
        "ID,Nature,Units,Time\n1,Alarm,L1,2026-04-13T04:59Z\n2,Alarm,L1,2026-04-13T05:00Z\n3,Alarm,E1,2019-05-01 09:00"
    )
    imported(elm, "history", content)
    assert list(studied(elm).verdicts.values_list("number", "result", "reason", "hour")) == [
        ("3", "not judged", "No revision was in force", 9),
        ("1", "as written", "", 23),
        ("2", "wrong type", "", 0),
    ]
    assert studied(elm, revision=elm.revisions.get()).verdicts.first().result == "as written"


def test_a_closer_unit_counts_only_if_it_was_in_service_and_free(elm):
    content = export(("Alarm", "E2"), ("Alarm", "E1"), ("Alarm", "E2"), ("Alarm", "E1"), ("Alarm", "E2"))
    imported(elm, "history", content.replace("03:20:00", "04:30:00"))
    # 6.909 miles x 1.3 for the roads x 102 seconds a mile.
    passed_over = "E1 was free and an estimated 916 s closer than E2."
    assert [each.closer for each in studied(elm).verdicts.all()] == ["", "", passed_over, "", ""]


def test_without_busy_times_no_unit_is_said_to_be_passed_over(elm):
    imported(elm, "history", export(("Alarm", "E1"), ("Alarm", "E2")), columns={"Available DtTm": ""})
    assert studied(elm).summary["closer_checked"] == 0


def test_cads_names_are_mapped_and_kept(elm):
    imported(elm, "history", export(("FALRM", "ENG7 PD4")))
    study = studied(elm)
    assert [each.key for each in names_to_map(elm)] == ["call type: FALRM", "unit: ENG7", "unit: PD4"]
    map_names(department=elm, meanings={"call type: FALRM": "Alarm", "unit: ENG7": "E", "unit: PD4": "-"}, actor=SYSTEM)
    assert is_outdated(study)
    assert studied(elm).verdicts.get().result == "as written"


def test_a_row_for_each_incident_with_a_list_of_units(elm):
    content = "Date;Time;Problem;Units\n13.04.2026;08:00;House Fire;E1 E2 L1\n"
    content += '13.04.2026;09:00;House Fire;"Engine 1, Ladder 1"'
    imported(elm, "history", content)
    assert [each.result for each in studied(elm).verdicts.all()] == ["as written", "short"]


def test_overlapping_exports_count_each_incident_once_with_all_its_units(elm):
    imported(elm, "history", export(("House Fire", "E1 E2")))
    second = imported(elm, "history", export(("House Fire", "L1+20"), ("Alarm", "E1")))
    assert (second.counts["changed"], second.counts["added"]) == (1, 1)
    assert [each.result for each in studied(elm).verdicts.all()] == ["as written"] * 2
    assert not imported(elm, "history", export(("House Fire", "E1 E2 L1+20"), ("Alarm", "E1"))).changes_something


def test_a_number_that_a_spreadsheet_rounded_is_refused(elm):
    assert "rounded" in problems(elm, "history", export(("Alarm", "E1")).replace("26-0", "2.6E+11"))


def test_an_import_that_fails_halfway_leaves_nothing(elm, monkeypatch):
    row = store._row
    monkeypatch.setattr(store, "BATCH", 1)
    monkeypatch.setattr(store, "_row", lambda export, call: row(export, call) if call.number == "26-0" else 1 / 0)
    with pytest.raises(ZeroDivisionError):
        imported(elm, "history", export(("Alarm", "E1"), ("Alarm", "E2")))
    assert CadExport.objects.count() == 0
    assert PastIncident.objects.count() == 0


def test_an_import_whose_process_died_never_counts_and_is_swept_away(elm):
    imported(elm, "history", export(("Alarm", "E1")))
    CadExport.objects.update(is_whole=False)
    assert not store.history_of(elm).exists()
    store.forget_abandoned_exports(timezone.now() + timedelta(days=2))
    assert not PastIncident.objects.exists()


def test_what_a_draft_would_have_done(elm):
    imported(elm, "history", export(("Alarm", "E1"), ("Alarm", "E1"), ("House Fire", "E1"), ("Flood", "E1")))
    imported(elm, "cards", "Call type,Assignment\nAlarm,3E")
    summary = studied(elm, "what_if", revision=elm.revisions.first()).summary
    assert (summary["changed"], summary["changes"], summary["left_out"]) == (2, [["Alarm", "1E", "3E", 2]], 1)
    assert (summary["short_calls"], summary["shortfalls"]) == ([0, 2], [["E", [0, 2]]])
    assert {code: runs for code, _, runs, _ in summary["runs"]} == {"E1": [3, 3], "E2": [1, 3], "L1": [1, 1]}
    # 39 seconds to get moving, and 916 more from station 2.
    assert summary["first_unit"] == [{"calls": 3, "ninetieth": 39, "within": 3}] * 2
    assert summary["full_card"] == [
        {"calls": 3, "ninetieth": 955, "within": 2},
        {"calls": 1, "ninetieth": 955, "within": 0},
    ]


def test_a_first_draft_from_history(department):
    imported(department, "stations", "Station,Name\n1,North\n2,South")
    sent = [("2", "85:MEDIC")] * 2 + [("2", "AM4:PRIVATE"), ("2", "E01:ENGINE")] + [("3", "E01:ENGINE 85:MEDIC")] * 2
    table = [["Call Number", "Call Type", "Original Priority", "Unit ID", "Unit Type", "Dispatched", "Station Area"]]
    for hour, (priority, units) in enumerate(sent):
        table += [
            [hour + 1, "Medical", priority, *unit.split(":"), f"2026-04-15 {hour:02}:00", "01"]
            for unit in units.split()
        ]
    imported(department, "history", delimited(table))
    study = studied(department, "first_draft")
    assert (study.summary["matched"], study.summary["counted"]) == (5, 6)
    draft = adopt_proposal(study=study, actor=SYSTEM, now=timezone.now())
    cards = {kind.name: kind.assignment for kind in newest_policy(department).document.call_types}
    assert cards == {"Medical": "1M", "Medical Priority 3": "1E 1M"}
    units = {unit.code: (unit.type, unit.station) for unit in read_fleet(department).units}
    assert units == {"85": ("M", ""), "AM4": ("M", ""), "E01": ("E", "1")}
    assert dict(studied(department, revision=draft).summary["results"])["as written"] == 5


def test_the_page_audits_drills_down_and_exports_text_as_text(elm, member):
    imported(elm, "history", export(("Alarm", "E1"), ("Alarm", "L1"), ("=cmd|<b>", "E1")))
    client, page = signed_in(member(elm, "supervisor")), reverse("admin:audit", args=["elm"])
    shown = client.post(page, follow=True)
    assert "=cmd|&lt;b&gt;" in shown.text
    assert "<b>=cmd" not in shown.text
    assert [each.number for each in client.get(page, {"result": "wrong type", "hour": 1}).context["page"]] == ["26-1"]
    assert client.get(page, {"result": "not judged", "csv": 1}).text.splitlines()[1].split(",")[2] == "'=cmd|<b>"


def test_the_command_runs_each_study(elm, tmp_path):
    imported(elm, "history", export(("FALRM", "E1")))
    assert "100.0%  as written" in run(
        "study", "elm", "audit", "--means", "call type: FALRM=Alarm", "--csv", tmp_path / "a"
    )
    assert "26-0" in (tmp_path / "a").read_text()
    assert json.loads(run("study", "elm", "what-if", "--first-unit", "30", "--json"))["first_unit"][0]["within"] == 0
    assert "match 100.0% of 1 calls" in run("study", "elm", "first-draft")


def test_a_code_that_a_pattern_matches_needs_no_mapping(department):
    add_fleet(department)
    medical = CallType(name="Medical", code="6-C-1", assignment="1E", patterns=("*-D-*",))
    add_revision(department, Document(call_types=(medical,)), LONG_AGO)
    imported(department, "history", export(("10D04", "E1"), ("06C01", "E1"), ("10C01", "E1")))
    assert [each.key for each in names_to_map(department)] == ["call type: 10C01"]


def test_an_alarm_column_is_read_by_name_and_one_of_times_is_left_out(db):
    hazel = load_hazel()
    content = "ID,Nature,Units,Dispatched,Alarm\n1,Barn Fire,E1 L2,2026-04-15 09:00,Box\n"
    content += "2,Barn Fire,E1,2026-04-15 11:00,10:59"
    imported(hazel, "history", content)
    verdicts = studied(hazel).verdicts.values_list("result", "detail")
    assert list(verdicts) == [("as written", "Judged at alarm 2 (Box)."), ("as written", "")]


def test_what_if_counts_the_calls_to_which_a_running_order_sends_other_units(member):
    hazel = load_hazel()
    imported(hazel, "history", "ID,Nature,Units,Dispatched,Zone\n1,Bin Fire,E2,2026-04-15 09:00,Mill")
    document = newest_policy(hazel).document
    mill = replace(document.zones[0], running_order={"E": ("E7", "E2")})
    draft = add_revision(hazel, replace(document, zones=(mill, *document.zones[1:])))
    summary = studied(hazel, "what_if", revision=draft).summary
    assert (summary["changed"], summary["other_units"]) == (0, 1)
    assert {code: runs for code, _, runs, _ in summary["runs"]} == {"E2": [1, 0], "E7": [0, 1]}
    page = signed_in(member(hazel, "editor")).get(reverse("admin:what_if", args=[draft.pk]))
    assert "get other units: <b>1</b>" in page.text
