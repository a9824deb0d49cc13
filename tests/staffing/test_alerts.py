from common.actors import SYSTEM
from departments.changes import changing
from departments.models import OutgoingMail
from staffing.alerts import check_minimum
from staffing.models import StaffingEvent
from tests.support.staffing.sweep import NOON, events, head_count, small_department
from tests.support.times import MINUTE


def report(department, people, at):
    with changing(department, SYSTEM):
        head_count(department, people, at)
        check_minimum(department, now=at)


def test_each_shortage_is_logged_and_mailed_once_and_its_end_is_only_logged(member, neighbour):
    cedar = small_department()
    for role in ("battalion_chief", "supervisor", "viewer"):
        member(cedar, role)
    member(neighbour, "supervisor")
    for minute, people in enumerate([3, 2, 2, 1, 3, 4, 2]):
        report(cedar, people, NOON + minute * MINUTE)
    assert [event.text for event in events("below_minimum", "back_at_minimum")] == [
        "2 on duty is below the minimum of 3.",
        "1 on duty is below the minimum of 3.",
        "Staffing is back at the minimum.",
        "2 on duty is below the minimum of 3.",
    ]
    told = OutgoingMail.objects.order_by("id").values_list("recipient", flat=True)
    assert list(told) == ["cedar-battalion_chief@example.org", "cedar-supervisor@example.org"] * 3
    assert not OutgoingMail.objects.filter(body__contains="matrix").exists()


def test_below_the_lowest_column_the_mail_asks_which_units_to_close_or_shorten(rogers, member):
    member(rogers, "battalion_chief")
    report(rogers, 33, NOON)
    body = OutgoingMail.objects.get().body
    assert "33 on duty is below the minimum of 35." in body
    assert "no column below 35. Which units should be closed or shortened?" in body


def test_a_check_with_an_older_clock_does_not_undo_a_newer_alert(db):
    cedar = small_department()
    report(cedar, 2, NOON)
    check_minimum(cedar, now=NOON - MINUTE)
    assert StaffingEvent.objects.get().kind == "below_minimum"


def test_with_no_revision_in_force_there_is_no_minimum(department):
    report(department, 0, NOON)
    assert not StaffingEvent.objects.exists()
