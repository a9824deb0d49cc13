"""Telling the right people when a department falls below its minimums, once for each shortage."""

from datetime import datetime

from django.urls import reverse

from common.errors import Conflict
from common.links import absolute_url
from departments.mail.messages import people_with, queue_mail
from departments.models import Department
from staffing.models import StaffingEvent
from staffing.periods import local_time_text, log_staffing_event
from staffing.status import StaffingStatus, staffing_status_at

BELOW = StaffingEvent.Kind.BELOW_MINIMUM
BACK = StaffingEvent.Kind.BACK_AT_MINIMUM


def check_minimum(department: Department, *, now: datetime) -> bool:
    """Record any change in the department's shortages, and return whether there was one.

    A shortage is also mailed to the policy's alert roles. Call it inside `changing`.
    """
    change = _unlogged_change(department, now)
    if change is None:
        return False
    status, at, occasion = change
    shortages = status.readiness.shortages
    text = " ".join(shortages) or "Staffing is back at the minimum."
    is_new = log_staffing_event(department, BELOW if shortages else BACK, text, occasion=occasion, at=at, now=at)
    if is_new and shortages:
        recipients = people_with(department, status.crewing.standards.staffing.alert_roles)
        queue_mail(department, recipients, f"{department} is below minimum staffing", _message(department, status, at))
    return True


def minimum_has_changed(department: Department, *, now: datetime) -> bool:
    """Return whether `check_minimum` has anything to record. It needs no lock."""
    return _unlogged_change(department, now) is not None


def _unlogged_change(department: Department, now: datetime) -> tuple[StaffingStatus, datetime, str] | None:
    """Return the staffing, time and occasion to log if the shortages differ from those last logged. Otherwise None."""
    last = StaffingEvent.objects.filter(department=department, kind__in=(BELOW, BACK)).order_by("id").last()
    # A caller that waited for the lock read its clock before the last one did, and must not report the past as news.
    at = max(now, last.at) if last else now
    try:
        status = staffing_status_at(department, at)
    except Conflict:
        return None
    if " ".join(status.readiness.shortages) == (last.text if last and last.kind == BELOW else ""):
        return None
    return status, at, f"minimum after {last.pk if last else 0}"


def _message(department: Department, status: StaffingStatus, at: datetime) -> str:
    readiness = status.readiness
    paragraphs = [
        f"{department} is below minimum staffing as of {local_time_text(at, department)}.",
        "\n".join(readiness.shortages),
    ]
    if readiness.surplus < 0 and (readiness.on_duty or 0) < (readiness.tier or 0):
        paragraphs.append(
            f"The staffing matrix has no column below {readiness.tier}. Which units should be closed or shortened? "
            "Until that is ordered, dispatch uses that column and every answer carries a warning."
        )
    return "\n\n".join([*paragraphs, absolute_url(reverse("admin:index"))])
