from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import date, datetime, time
from threading import Barrier, BrokenBarrierError

import pytest
from django.core.management import CommandError
from django.db import connection
from django.utils import timezone

from common.actors import acting
from departments.changes import DepartmentCache
from departments.mail.messages import queue_mail
from departments.models import LastSweep
from operations import sweep as whole
from operations.sweep import sweep
from runcards.models import StaffingSettings
from staffing import sweep as steps
from staffing.models import Declaration, Detail, Shift, StaffingEvent
from tests.support.admin import signed_in, url, writes
from tests.support.commands import run
from tests.support.lifecycle import Office
from tests.support.staffing.sweep import NOON, declaration, events, head_count, small_department
from tests.support.times import DAY, HOUR, MINUTE


@pytest.fixture
def cedar(db):
    return small_department()


def shift_changes():
    return [f"{event.at:%m-%d %H:%M}" for event in events("shift_change")]


def test_what_has_expired_is_closed_once_and_logged_at_its_own_end(cedar):
    over, running = declaration(cedar, NOON), declaration(cedar, NOON + MINUTE)
    Detail.objects.create(department=cedar, station=over.station, people=1, starts_at=NOON - DAY, ends_at=NOON - HOUR)
    assert sweep(NOON) == sweep(NOON) == []
    assert dict(Declaration.objects.values_list("pk", "closed_at")) == {over.pk: NOON, running.pk: None}
    assert sorted((event.at, event.recorded_at, event.by) for event in events("expired")) == [
        (NOON - HOUR, NOON, "Runcards"),
        (NOON, NOON, "Runcards"),
    ]


def test_a_backlog_is_closed_a_few_rows_at_a_time(cedar, monkeypatch):
    locks, changing = [], steps.changing
    monkeypatch.setattr(steps, "ROWS_FOR_EACH_LOCK", 2)
    monkeypatch.setattr(steps, "changing", lambda *args: locks.append(1) or changing(*args))
    for days in range(5):
        declaration(cedar, NOON - days * DAY)
    steps.close_expired_records(cedar, NOON)
    assert len(events("expired")) == 5
    assert len(locks) == 3


def test_a_sweep_with_nothing_to_do_takes_no_lock_and_writes_only_that_it_ran(cedar, department, monkeypatch):
    declaration(cedar, NOON)
    head_count(cedar, 2, NOON)
    sweep(NOON)
    stamp = DepartmentCache.of(cedar).stamp
    monkeypatch.setattr(steps, "changing", None)
    with writes() as written:
        assert sweep(NOON + MINUTE) == []
    assert ["departments_lastsweep" in sql for sql in written] == [True]
    assert DepartmentCache.of(cedar).stamp == stamp
    assert LastSweep.objects.get().ran_at == NOON + MINUTE


def test_a_shortage_that_begins_and_ends_by_the_clock_is_noticed(cedar):
    head_count(cedar, 2, NOON + HOUR, NOON + 2 * HOUR)
    for hours in range(3):
        sweep(NOON + hours * HOUR)
    found = [(event.kind, event.at) for event in events("below_minimum", "back_at_minimum")]
    assert found == [("below_minimum", NOON + HOUR), ("back_at_minimum", NOON + 2 * HOUR)]


def test_shift_changes_missed_in_an_outage_say_who_came_on_and_with_how_many(cedar):
    for day, name in enumerate("ABC", start=10):
        Shift.objects.create(department=cedar, name=f"{name} shift", first_day=date(2026, 6, day))
    head_count(cedar, 2, NOON + 12 * HOUR, NOON + DAY)
    sweep(NOON)
    sweep(NOON + 2 * DAY)
    assert shift_changes() == ["06-10 12:00", "06-11 12:00", "06-12 12:00"]
    assert [event.text for event in events("shift_change")] == [
        "Shift change: A shift came on. With nothing reported, the day starts with the usual 4 on duty.",
        "Shift change: B shift came on. The day starts with 2 on duty. 2 on duty is below the minimum of 3.",
        "Shift change: C shift came on. With nothing reported, the day starts with the usual 4 on duty.",
    ]


def test_catching_up_goes_back_two_weeks_at_most(cedar):
    sweep(NOON - 400 * DAY)
    sweep(NOON)
    assert (len(shift_changes()), shift_changes()[1]) == (1 + 14, "05-28 12:00")


@pytest.mark.parametrize(
    ("zone", "clock", "expected"),
    [
        ("America/Chicago", "07:00", ["03-07 13:00", "03-08 12:00", "03-09 12:00"]),
        ("America/Chicago", "07:00", ["10-31 12:00", "11-01 13:00", "11-02 13:00"]),
        ("America/New_York", "05:00", ["03-07 10:00", "03-08 09:00", "03-09 09:00"]),
        ("America/New_York", "05:00", ["10-31 09:00", "11-01 10:00", "11-02 10:00"]),
        # A time that the night skips, and one that it repeats.
        ("America/New_York", "02:30", ["03-07 07:30", "03-08 07:30", "03-09 06:30"]),
        ("America/Chicago", "01:30", ["10-31 06:30", "11-01 06:30", "11-02 07:30"]),
        ("America/Chicago", "00:00", ["10-31 05:00", "11-01 05:00", "11-02 06:00"]),
    ],
)
def test_the_shift_changes_once_a_day_on_the_nights_that_the_clocks_change(db, zone, clock, expected):
    moments = [datetime.fromisoformat(f"2026-{each}Z") for each in expected]
    small_department(zone=zone, shift_change=clock, in_force_from=moments[0] - HOUR)
    for day, moment in enumerate(moments):
        for now, recorded in ((moment - MINUTE, day), (moment, day + 1), (moment + HOUR, day + 1)):
            assert sweep(now) == []
            assert shift_changes() == expected[:recorded]


def test_a_revision_that_moves_the_shift_change_applies_only_from_its_start(member, time_machine):
    time_machine.move_to(NOON)
    office = Office(member)
    sweep(NOON)
    draft = office.draft()
    StaffingSettings.objects.update_or_create(revision=draft, defaults={"shift_change": time(6)})
    office.sign(office.submit(draft))
    sweep(NOON + DAY)
    assert shift_changes() == ["06-10 12:00", "06-11 11:00"]


@pytest.fixture
def broken_for_cedar(monkeypatch):
    def step(department, now):
        if department.slug == "cedar":
            connection.cursor().execute("SELECT * FROM no_such_table")

    monkeypatch.setattr(whole, "STEPS", [("count hydrants", step), *whole.STEPS])


def test_a_step_that_fails_stops_nothing_else_and_is_shown_only_to_its_department(
    transactional_db, broken_for_cedar, member, mailoutbox, caplog, monkeypatch
):
    cedar, elm = small_department(), small_department("elm")
    for department in (cedar, elm):
        declaration(department, timezone.now())
    monkeypatch.setattr("departments.mail.messages.after_commit", lambda *lost: None)
    queue_mail(elm, ["chief@example.org"], "Left over", "")
    with pytest.raises(CommandError, match="could not count hydrants for Cedar Fire"):
        run("sweep")
    assert len(events("expired")) == 2
    assert [mail.subject for mail in mailoutbox] == ["Left over"]
    assert "no_such_table" in caplog.text
    assert "It could not count hydrants for Cedar Fire." in signed_in(member(cedar, "viewer")).get("/admin/").text
    assert "could not" not in signed_in(member(elm, "viewer")).get("/admin/").text


def test_the_admin_says_when_it_last_ran_and_warns_only_when_it_is_late(member, time_machine):
    time_machine.move_to(NOON)
    client = signed_in(member(small_department(), "viewer"))

    def warns(minutes):
        time_machine.move_to(NOON + minutes * MINUTE)
        return "The sweep is late." in client.get(url(StaffingEvent, "changelist")).text

    assert "It has not run yet." in client.get("/admin/").text
    assert [warns(4), warns(6)] == [False, True]
    assert run("sweep") == "The sweep ran.\n"
    assert "Last ran Jun 10, 2026, 12:06 CDT" in client.get("/admin/").text
    assert [warns(10), warns(12)] == [False, True]


def test_events_are_in_the_api_and_the_audit_trail_of_their_own_department(cedar, cad):
    declaration(cedar, NOON)
    declaration(small_department("elm"), NOON)
    sweep(NOON)

    def get(path):
        return cad(cedar).get(f"/api/v1/departments/cedar/{path}")

    listed = get("staffing/events/").json()["results"]
    assert [(each["kind"], each["station"], each["at"]) for each in listed] == [
        ("expired", "1", "2026-06-10T12:00:00-05:00"),
        ("shift_change", None, "2026-06-10T07:00:00-05:00"),
    ]
    assert get("staffing/events/?kind=expired&station=1").json()["results"] == listed[:1]
    assert get("staffing/events/?kind=lunch").status_code == 400
    trail = get("audit/?kind=staffing.staffingevent").json()["results"]
    assert [each["reason"] for each in trail] == [each["text"] for each in listed]


@pytest.mark.parametrize("locked", [True, False], ids=["locked", "control"])
def test_two_sweeps_at_once_do_the_work_once(transactional_db, member, mailoutbox, monkeypatch, locked):
    cedar = small_department()
    member(cedar, "supervisor")
    row = declaration(cedar, NOON)
    head_count(cedar, 2, NOON)
    start, read, close = Barrier(2), Barrier(2), steps.close_record

    def wait_then_close(row, now):
        # With the lock on, the other sweep never gets here.
        with suppress(BrokenBarrierError):
            read.wait(timeout=0.3 if locked else 20)
        close(row, now=now)

    def one_sweep(_):
        try:
            start.wait(timeout=20)
            return sweep(NOON)
        finally:
            connection.close()

    monkeypatch.setattr(steps, "close_record", wait_then_close)
    if not locked:
        monkeypatch.setattr(steps, "changing", lambda department, *who_and_why: acting(*who_and_why))
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(one_sweep, range(2))) == [[], []]
    assert row.history.filter(closed_at=NOON).count() == (1 if locked else 2)
    assert sorted(StaffingEvent.objects.values_list("kind", flat=True)) == ["below_minimum", "expired", "shift_change"]
    assert len(mailoutbox) == 1
