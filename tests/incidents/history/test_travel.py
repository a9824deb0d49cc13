"""Fordham's Engine 1 turns out in 90 s, and takes 70 s and 150 s a mile up Bay Ave."""

import json
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from common.actors import SYSTEM
from common.errors import Conflict
from incidents.history.adopting_times import adopt_times
from incidents.history.mapping import names_to_map
from incidents.history.store import history_of, past_calls
from incidents.models import PastIncident, Study
from runcards.engine.history.records import Run
from runcards.rows import read_document
from tests.support.admin import signed_in
from tests.support.commands import run
from tests.support.imports import imported, newest_policy
from tests.support.policies import add_revision
from tests.support.streets import load_fordham
from tests.support.table_writers import delimited


@pytest.fixture
def fordham(db):
    return load_fordham()


def export(start=70, per_mile=150, turnout=90, priority="<b>3"):
    table = [["ID", "Nature", "Priority", "Unit", "Dispatched", "Enroute Time", "Arrived", "Latitude", "Longitude"]]
    for number in range(60):
        miles = 0.1 * (1 + number % 25)
        sent = datetime(2026, 4, 13, 12, tzinfo=UTC) + timedelta(hours=2 * number)
        times = [sent + timedelta(seconds=each) for each in (0, turnout, turnout + round(start + per_mile * miles))]
        table.append([number + 1, "Car Fire", priority, "E1", *map(str, times), 45 + miles / 69.094, -95.01])
    return delimited(table)


def runs(department):
    return [run for _, call in past_calls(history_of(department)) for run in call.runs]


def test_an_export_gives_each_units_turnout_travel_and_response_mode(elm):
    content = """ID,Nature,Unit,Dispatch DtTm,Response DtTm,On Scene DtTm,Response Mode
1,Alarm,E1,2026-04-15 23:59:00,00:00:10,00:04:00,Emergent
1,Alarm,L1,2026-04-15 23:59:30,2026-04-15 23:59:50,,Non-Emergency
2,Alarm,E1,2026-04-16 09:00:00,09:01:00,09:00:30,Code 2
3,Alarm,E1,2026-04-16 10:00:00,n/a,10:05:00,
4,Alarm,E1 L1,2026-04-16 11:00:00,11:01:00,11:05:00,
"""
    imported(elm, "history", content)
    assert [run[4:] for run in runs(elm)] == [
        (70, 230, True),
        (20, None, False),
        (60, -30, None),
        *[(None, None, None)] * 3,
    ]


def test_the_time_received_is_no_start_for_a_turnout(elm):
    imported(elm, "history", "ID,Nature,Unit,Received,En Route,On Scene\n1,Alarm,E1,2026-04-15 09:00,09:03,09:07")
    assert runs(elm) == [Run("E1", "", 0, None, None, 240)]


def test_history_stored_without_these_times_opens_and_gains_them_when_it_is_imported_again(fordham):
    imported(fordham, "history", export())
    PastIncident.objects.update(runs=[["E1", "", 0, None]])
    output = run("study", "fordham", "travel", "--adopt")
    assert "60  left out: There is no en-route time or no on-scene time" in output
    assert output.endswith("No draft was changed.\n")
    assert fordham.revisions.count() == 1
    imported(fordham, "history", export())
    assert {each.turnout for each in runs(fordham)} == {90}


def test_the_command_fits_and_saves_a_draft_that_records_the_fit_once(fordham):
    imported(fordham, "history", export())
    assert "Saved in draft revision 2." in run("study", "fordham", "travel", "--adopt")
    run("study", "fordham", "travel", "--adopt")
    settings = newest_policy(fordham).settings
    assert (settings.travel_start_seconds, settings.seconds_per_mile, settings.turnout_seconds) == (70, 150, 90)
    travel, turnout = settings.assumption.splitlines()
    assert travel.startswith("Travel is fitted to 60 trips by road in CAD history, 2026-04-13 to 2026-04-18.")
    assert "is 0.0 s, against 30.0 s before" in turnout
    assert fordham.revisions.count() == 2


@pytest.mark.parametrize(
    ("times", "why_not"),
    [({"start": 39, "per_mile": 102}, "no better than today's"), ({"start": 500, "per_mile": 0}, "than a constant")],
)
def test_a_fit_that_gains_nothing_is_not_offered_though_the_other_is(fordham, times, why_not):
    imported(fordham, "history", export(**times))
    summary = json.loads(run("study", "fordham", "travel", "--adopt", "--json"))
    assert why_not in summary["travel"]["why_not"]
    settings = newest_policy(fordham).settings
    assert (settings.travel_start_seconds, settings.seconds_per_mile, settings.turnout_seconds) == (39, 102, 90)


def test_a_priority_can_be_said_to_be_non_emergency(fordham):
    imported(fordham, "history", export(priority="2"))
    assert [name.key for name in names_to_map(fordham)] == ["priority: 2"]
    output = run("study", "fordham", "travel", "--means", "priority: 2=non-emergency")
    assert "60  left out: The run was, or may have been, non-emergency" in output


def test_times_are_not_put_in_a_draft_with_another_map_or_after_the_history_changes(fordham):
    imported(fordham, "history", export())
    run("study", "fordham", "travel")
    document = newest_policy(fordham).document
    draft = add_revision(fordham, replace(document, settings=replace(document.settings, street_map="")))
    with pytest.raises(Conflict, match="Fit them again for revision 2"):
        adopt_times(study=Study.objects.get(), actor=SYSTEM, now=timezone.now())
    imported(fordham, "history", export(turnout=100))
    with pytest.raises(Conflict, match="has changed since"):
        adopt_times(study=Study.objects.get(), actor=SYSTEM, now=timezone.now())
    assert read_document(draft).settings.turnout_seconds == 60
    run("study", "fordham", "travel", "--revision", "2", "--adopt")
    assert read_document(draft).settings.seconds_per_mile == round(150 / 1.3, 1)


def test_the_page_plots_the_trips_and_only_an_editor_adopts_them(fordham, member):
    imported(fordham, "history", export())
    page = reverse("admin:travel_study", args=["fordham"])
    supervisor = signed_in(member(fordham, "supervisor"))
    shown = supervisor.post(page, follow=True)
    assert shown.text.count("<circle cx") == 60
    assert "&lt;b&gt;3" in shown.text
    # The axes reach 3 miles and 8 minutes: 70 s at the left, and 520 s at the right.
    assert shown.context["plot"].lines[-1] == ("fitted", 85.4, -8.3)
    assert 'name="adopt"' not in shown.text
    adopt = {"adopt": Study.objects.get().pk}
    supervisor.post(page, adopt)
    assert fordham.revisions.count() == 1
    assert "are in revision 2" in signed_in(member(fordham, "editor")).post(page, adopt, follow=True).text
    assert newest_policy(fordham).settings.seconds_per_mile == 150
