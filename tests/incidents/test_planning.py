"""Longview's geometry is in tests/support/planning.py."""

import json

import pytest
from django.core.management import CommandError
from django.urls import reverse

from departments.jobs import run_job
from departments.models import Station
from incidents.models import Plan
from incidents.planning import plans
from incidents.planning.words import change_in_points, percent
from runcards.fleet import read_fleet
from tests.support.admin import signed_in
from tests.support.commands import run
from tests.support.imports import imported
from tests.support.planning import IN_240, LENGTH, about, longview_streets, longview_text
from tests.support.samples import MARKUP
from tests.support.streets import load_fordham
from tests.support.table_writers import delimited

HEADINGS = ["Incident Number", "Call Type", "Unit ID", "Dispatch DtTm", "Available DtTm", "Address"]
BENCHMARKS = {
    "call_type": "Car Fire",
    "when": "sat 2:00",
    "first_unit_seconds": 240,
    "full_card_seconds": 480,
    "engine_miles": 1,
    "ladder_miles": 2.5,
    "engine_types": ["E"],
}


@pytest.fixture
def longview(db):
    return load_fordham(longview_text(), longview_streets())


def import_calls(department, *calls):
    """Each call is a type and a house number, an hour after the last. Long Rd's 1,000 numbers are evenly spread."""
    rows = [
        [
            f"26-{hour}",
            call_type,
            "E1",
            f"04/15/2026 {hour:02}:00:00",
            f"04/15/2026 {hour:02}:20:00",
            f"{number} Long Rd",
        ]
        for hour, (call_type, number) in enumerate(calls)
    ]
    imported(department, "history", delimited([HEADINGS, *rows]))


def planned(*arguments):
    return json.loads(run("plan", "fordham", *arguments, "--json"))


def finish():
    """Do the waiting plan's work here, since a process of its own could not see the test's rows."""
    run_job(Plan, Plan.objects.first().pk, plans._work)


def test_the_command_measures_streets_and_calls_and_remembers_its_benchmarks(longview):
    import_calls(longview, ("Car Fire", 100), ("Car Fire", 100), ("Car Fire", 500), ("Cat", 900))

    first_unit = planned("coverage", "--engine-miles", "1")["measures"][0]
    again = run("plan", "fordham", "coverage", "--until", "2026-04-15")

    assert first_unit["streets"]["shares"] == [about(2 * IN_240)]
    assert first_unit["streets"]["names"]["uncovered"] == [["Long Rd", pytest.approx(LENGTH - 2 * IN_240, abs=0.07)]]
    assert first_unit["calls"]["shares"] == [3 / 4]
    assert "Engine within 1 road miles" in again
    assert "Streets: 6.9 miles on the whole map" in again


def test_a_what_if_dispatches_the_history_again_and_changes_nothing_live(longview):
    import_calls(longview, ("Car Fire", 100), ("Car Fire", 400), ("House Fire", 950), ("Cat", 900))
    fleet = read_fleet(longview)

    summary = planned("what-if", "--open", "3 at 500 Long Rd with E", "--take-out", "L1")

    again = summary["dispatched_again"]
    assert summary["measures"][0]["streets"]["shares"] == [about(2 * IN_240), about(LENGTH)]
    assert again["swaps"] == [["E1", "E3", 1]]
    # From 400 house numbers away to 100.
    assert again["sooner"]["mean"] == pytest.approx(0.3 * LENGTH * 102, abs=3)
    # The house fire's ladder was 6.6 miles off. Now it has none, which must not raise the share.
    assert again["full_card"] == {"calls": 3, "within": [2, 2], "ninetieth": [pytest.approx(708, abs=3), None]}
    assert again["shortfalls"] == [["L", [0, 1]]]
    assert dict(again["runs"]) == {"E1": [3, 1], "E2": [1, 1], "E3": [0, 2], "L1": [1, 0]}
    assert again["left_out_types"] == [["Cat", 1]]
    assert any(
        "After the change, the House Fire card falls short for 6.9 miles" in text for text in summary["cautions"]
    )
    assert read_fleet(longview) == fleet


def test_the_command_refuses_what_it_cannot_do_and_saves_nothing(longview):
    refusals = {
        ("what-if",): "from 1 to 20 changes",
        ("what-if", "--close", "9"): "no Station 9",
        ("what-if", "--open", "9"): "write it like",
        ("coverage", "--close", "1"): "Changes are for what-if",
        ("coverage", "--when", "soon"): "not a weekday",
        ("coverage", "--until", "9999-12-31"): "Check the year",
        ("what-if", "--open", "3 at 500 Long Rd with E turnout 9999"): "A turnout is from 0",
        ("coverage", "--since", "2026-01-01"): "no history for those dates",
    }
    for arguments, cause in refusals.items():
        with pytest.raises(CommandError, match=cause):
            planned(*arguments)
    assert not Plan.objects.exists()


def test_the_page_measures_coverage_and_says_when_it_is_out_of_date(longview, member):
    client, address = signed_in(member(longview, "editor")), reverse("admin:planning", args=["fordham"])

    refused = client.post(address, BENCHMARKS | {"run": "", "when": "soon"})
    client.post(address, BENCHMARKS | {"run": ""})
    second = client.post(address, BENCHMARKS | {"run": ""})
    finish()
    page = client.get(address, {"map": "engine"})
    Station.objects.filter(number="2").update(latitude=45.09)

    assert "not a weekday" in refused.text
    assert second.context["errors"] == ["The last one is still running. Wait for it to finish."]
    assert page.context["form"]["when"].value() == "Sat 02:00"
    streets, _ = page.context["maps"][0]["map"]["layers"]
    covered = sorted(line[0][1] + line[-1][1] for line in streets["features"][0]["geometry"]["coordinates"])
    assert covered == pytest.approx([45 + 45.0145, 45.0855 + 45.1], abs=0.001)
    assert "Out of date" not in page.text
    assert "Out of date" in client.get(address).text


def test_changes_are_added_and_removed_on_the_page_and_text_stays_text(longview, member):
    client, address = signed_in(member(longview, "editor")), reverse("admin:planning_what_if", args=["fordham"])
    opening = {"action": "open", "number": MARKUP[:20], "units": "E", "latitude": 45.05, "longitude": -95}

    def post(last, **typed):
        return client.post(address, BENCHMARKS | {"changes": last.context["changes"]} | typed)

    page = post(client.get(address), action="take_out", units="L1", add="")
    page = post(page, **opening, add="")
    both = post(page, **opening, address="500 Long Rd", run="")
    page = post(page, remove="0")
    post(page, action="close", station="1", run="")
    finish()
    result = client.get(address, {"map": "all"})

    assert "not both" in both.text
    assert [change["action"] for change in Plan.objects.get().changes] == ["open", "close"]
    assert result.context["summary"]["measures"][0]["streets"]["shares"][1] == about(LENGTH / 2 + IN_240)
    assert MARKUP[:2] not in result.text


def test_a_viewer_reads_a_plan_and_cannot_start_one_and_an_outsider_finds_none(longview, neighbour, member):
    planned("coverage")
    viewer, outsider = signed_in(member(longview, "viewer")), signed_in(member(neighbour, "administrator"))
    address = reverse("admin:planning", args=["fordham"])

    viewer.post(address, BENCHMARKS | {"run": ""})

    assert "First unit within 240 s" in viewer.get(address).text
    assert outsider.get(reverse("admin:planning", args=["birch"]), {"plan": Plan.objects.get().pk}).status_code == 404


def test_a_share_is_never_rounded_up_to_a_goal():
    assert [percent(share) for share in (0.8999, 0.9, 0.9999, 0.1 * 3 / 0.3)] == ["89.9%", "90.0%", "99.9%", "100.0%"]
    assert change_in_points([0.9, 0.8999]) == "−0.1"
