"""Telling the right people when a department falls below its minimums, once for each shortage."""

from datetime import datetime

from django.urls import reverse

from common.errors import Conflict
from common.links import absolute_url
from departments.mail.messages import people_with, queue_mail
from departments.models import Department
from staffing.models import StaffingEvent
from staffing.periods import local, log
from staffing.status import Standing, standing_at

BELOW, BACK = StaffingEvent.Kind.BELOW_MINIMUM, StaffingEvent.Kind.BACK_AT_MINIMUM


def check_minimum(department: Department, *, now: datetime) -> bool:
    """Record and mail a change in the department's shortages, if there is one. Call it inside `changing`."""
    if not (news := _news(department, now)):
        return False
    standing, at, occasion = news
    shortages = standing.readiness.shortages
    text = " ".join(shortages) or "Staffing is back at the minimum."
    if log(department, BELOW if shortages else BACK, text, occasion=occasion, at=at, now=at) and shortages:
        told = people_with(department, standing.crewing.standards.staffing.alert_roles)
        queue_mail(department, told, f"{department} is below minimum staffing", _message(department, standing, at))
    return True


def minimum_has_changed(department: Department, *, now: datetime) -> bool:
    """Whether `check_minimum` has anything to record. It needs no lock."""
    return _news(department, now) is not None


def _news(department: Department, now: datetime) -> tuple[Standing, datetime, str] | None:
    last = StaffingEvent.objects.filter(department=department, kind__in=(BELOW, BACK)).order_by("id").last()
    # A caller that waited for the lock read its clock before the last one did, and must not report the past as news.
    at = max(now, last.at) if last else now
    try:
        standing = standing_at(department, at)
    except Conflict:
        return None
    if " ".join(standing.readiness.shortages) == (last.text if last and last.kind == BELOW else ""):
        return None
    return standing, at, f"minimum after {last.pk if last else 0}"


def _message(department: Department, standing: Standing, at: datetime) -> str:
    day = standing.readiness
    paragraphs = [f"{department} is below minimum staffing as of {local(at, department)}.", "\n".join(day.shortages)]
    if day.surplus < 0 and (day.on_duty or 0) < (day.tier or 0):
        paragraphs.append(
            f"The staffing matrix has no column below {day.tier}. Which units should be closed or shortened? "
            "Until that is ordered, dispatch uses that column and every answer carries a warning."
        )
    return "\n\n".join([*paragraphs, absolute_url(reverse("admin:index"))])
