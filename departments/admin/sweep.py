"""When the sweep last ran, on the home page, and a banner when it is late or failing."""

from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Min
from django.http import HttpRequest
from django.utils import timezone

from departments.admin.base import departments_of, local_time, site
from departments.models import Department, LastSweep

# The sweep is late after three missed runs, but never sooner than this.
MIN_LATE_AFTER = timedelta(minutes=5)


def sweep_panel(request: HttpRequest) -> tuple[str, dict[str, Any]] | None:
    health = _health(request)
    return ("admin/departments/sweep_panel.html", health) if health else None


def sweep_banner(request: HttpRequest) -> tuple[str, dict[str, Any]] | None:
    health = _health(request)
    return ("admin/departments/sweep_banner.html", health) if health.get("late") or health.get("failures") else None


def _health(request: HttpRequest) -> dict[str, Any]:
    """Return the context that the panel and the banner share, or {} if the user has no department."""
    if not (departments := departments_of(request)):
        return {}
    last = LastSweep.objects.first()
    suffixes: dict[int | None, str] = {department.pk: f" for {department}" for department in departments}
    suffixes[None] = ""
    return {
        "ran_at": local_time(last.ran_at, departments[0]) if last else None,
        "late": _is_late(last.ran_at if last else _first_due()),
        "failures": [step + suffixes[pk] for pk, step in (last.failures if last else ()) if pk in suffixes],
        "by_celery": bool(settings.REDIS_URL),
    }


def _first_due() -> datetime | None:
    """Return when the first department was added, since until then there is nothing to sweep."""
    return Department.history.aggregate(first=Min("history_date"))["first"]


def _is_late(since: datetime | None) -> bool:
    late_after = max(MIN_LATE_AFTER, timedelta(seconds=3 * settings.RUNCARDS_SWEEP_SECONDS))
    return since is not None and timezone.now() - since > late_after


site.add_panel(sweep_panel, order=300)
site.add_banner(sweep_banner)
