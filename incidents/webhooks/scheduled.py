"""Webhooks for revisions and modes that start or end by the clock."""

from datetime import datetime, timedelta

from django.db.models import F

from departments.models import Department
from incidents.models import ModePeriod
from incidents.webhooks.sending import announce
from runcards.models import Revision

MAX_CATCH_UP = timedelta(days=7)


def announce_what_took_effect(department: Department, now: datetime) -> None:
    """Announce the revision in force and each recent start or end of a mode, once each.

    The sweep calls this, and so does each step that changes a mode.
    """
    if not department.webhooks.filter(active=True).exists():
        return
    revision = Revision.objects.in_force(department, now)
    if revision and revision.effective_at:
        data = {"number": revision.number, "sha256": revision.sha256}
        announce(department, "revision.in_force", revision.number, data, at=revision.effective_at)
    periods = ModePeriod.objects.filter(department=department, approved_at__isnull=False, starts_at__lt=F("ends_at"))
    recent = periods.filter(starts_at__lte=now, ends_at__gt=now - MAX_CATCH_UP).select_related("replaced_by")
    for period in recent.order_by("starts_at"):
        data = {"id": period.pk, "mode": period.mode, "starts_at": period.starts_at, "ends_at": period.until}
        data["replaced_by"] = period.replaced_by.mode if period.replaced_by else None
        announce(department, "mode.started", period.pk, data, at=period.starts_at)
        if period.ends_at <= now:
            announce(department, "mode.ended", period.pk, data, at=period.ends_at)
