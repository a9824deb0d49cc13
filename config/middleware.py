"""The outermost middleware: probes, trusted proxies, request ids, the request log and replies in an outage."""

import logging
import os
import re
from collections.abc import Callable
from functools import lru_cache
from ipaddress import ip_address
from time import perf_counter
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from common.database import outages
from config.logs import request_id
from operations import unavailable
from operations.probes import PROBES

logger = logging.getLogger("runcards.requests")

CONTENT_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
# A caller's own request id is logged, so it must not be an API key.
USABLE_ID = re.compile(r"(?!rc_)[A-Za-z0-9_.-]{1,64}")


class RequestMiddleware:
    """Answers probes, gives each other request an id, logs it, and turns a database outage into a 503."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response
        tiles = settings.RUNCARDS_MAP_TILES
        self.content_policy = CONTENT_POLICY.replace("data:", f"data: {tiles.origin}") if tiles else CONTENT_POLICY

    def __call__(self, request: HttpRequest) -> HttpResponse:
        started = perf_counter()
        meta = request.META
        # Probes come by address and over plain HTTP, so they are answered before hosts and TLS are checked.
        if probe := PROBES.get(request.path_info.rstrip("/")):
            return probe(request)
        _apply_proxy_headers(meta)
        sent_id = meta.get("HTTP_X_REQUEST_ID", "")
        this_id = sent_id if USABLE_ID.fullmatch(sent_id) else os.urandom(8).hex()
        meta["runcards.request_id"] = this_id
        token = request_id.set(this_id)
        try:
            response = self.get_response(request)
            response["X-Request-ID"] = this_id
            response.setdefault("Content-Security-Policy", self.content_policy)
            if logger.isEnabledFor(logging.INFO):
                facts = {"ms": round(1000 * (perf_counter() - started), 1), "client": meta.get("REMOTE_ADDR")}
                facts |= {"status": response.status_code, "key_id": meta.get("runcards.key")}
                logger.info("%s %r", request.method, request.path[:300], extra=facts)
            return response
        finally:
            request_id.reset(token)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not outages.is_outage(error):
            return None
        if outages.is_busy(error):
            return unavailable.reply(request.path_info, unavailable.BUSY)
        if outages.is_full(error):
            logger.error("The database's disk is full.")
            return unavailable.reply(request.path_info, unavailable.FULL)
        outages.note_failure(error)
        return unavailable.reply(request.path_info, unavailable.AWAY)


def _apply_proxy_headers(meta: dict[str, Any]) -> None:
    """Set REMOTE_ADDR from X-Forwarded-For, and drop X-Forwarded-Proto unless a trusted proxy sent it.

    Anyone can send these headers, so each hop is believed only if the one after it is one of RUNCARDS_PROXIES.
    """
    proxies = settings.RUNCARDS_PROXIES
    if not proxies or not _is_among(meta.get("REMOTE_ADDR", ""), *proxies):
        meta.pop("HTTP_X_FORWARDED_PROTO", None)
        return
    for hop in reversed(meta.get("HTTP_X_FORWARDED_FOR", "").split(",")[-5:]):
        is_proxy = _is_among(hop.strip(), *proxies)
        if is_proxy is not None:
            meta["REMOTE_ADDR"] = hop.strip()
        if not is_proxy:
            return


@lru_cache(maxsize=1024)
def _is_among(address: str, *networks: Any) -> bool | None:
    """Return whether the address is in one of the networks, or None if it is not a plain IP address."""
    try:
        return None if "%" in address else any(ip_address(address) in network for network in networks)
    except ValueError:
        return None
