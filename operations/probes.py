"""Liveness, readiness and metrics, for whatever watches the server."""

from collections.abc import Callable
from datetime import datetime

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from common.database import outages
from departments.models import LastSweep
from incidents import metrics
from incidents.resolving import standby


def live(request: HttpRequest) -> HttpResponse:
    """Reply 200 for as long as the process runs."""
    return JsonResponse({"status": "live"})


def ready(request: HttpRequest) -> HttpResponse:
    """Reply 200 if the database answers, and otherwise 503. Dispatch needs neither Redis nor the sweep."""
    is_up, _ = _check_database()
    if is_up:
        return JsonResponse({"status": "ready"})
    status = "degraded" if standby.can_answer() else "unavailable"
    return JsonResponse({"status": status}, status=503, headers={"Retry-After": "2"})


def prometheus_metrics(request: HttpRequest) -> HttpResponse:
    """Reply with Prometheus's metrics, to the holder of the token or, if none is set, only to this machine."""
    if token := settings.RUNCARDS_METRICS_TOKEN:
        is_allowed = constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {token}")
    else:
        is_relayed = any(name.lower().startswith(("x-forwarded", "forwarded", "x-real-ip")) for name in request.headers)
        is_allowed = request.META.get("REMOTE_ADDR") in ("127.0.0.1", "::1") and not is_relayed
    if not is_allowed:
        return HttpResponse("Send RUNCARDS_METRICS_TOKEN as a bearer token.\n", "text/plain", status=403)
    is_up, swept_at = _check_database()
    gauges: list[tuple[str, str, float]] = [("runcards_database_up", "Whether the database answers.", is_up)]
    if is_up:
        age = (timezone.now() - swept_at).total_seconds() if swept_at else float("inf")
        gauges.append(("runcards_sweep_age_seconds", "Time since the sweep last ran.", age))
    return HttpResponse(metrics.exposition(gauges), "text/plain; version=0.0.4; charset=utf-8")


def _check_database() -> tuple[bool, datetime | None]:
    """Return whether the database answers, and when the sweep last ran."""
    if not outages.is_worth_trying():
        return False, None
    try:
        swept_at = LastSweep.objects.values_list("ran_at", flat=True).first()
    except Error as error:
        outages.note_failure(error)
        return False, None
    outages.note_return()
    return True, swept_at


PROBES: dict[str, Callable[[HttpRequest], HttpResponse]] = {
    "/health/live": live,
    "/health/ready": ready,
    "/metrics": prometheus_metrics,
}
