"""The WSGI application of a worker that answers CAD. It sorts requests into lanes, and relays the admin's."""

import logging
import re
from collections.abc import Callable
from functools import partial
from http.client import HTTPException
from io import BytesIO
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, connections

from common.database import outages
from common.database.wait_limits import WaitLimits
from operations import unavailable
from operations.serving.lanes import Lane
from operations.serving.relay import Environ, Reply, relay

logger = logging.getLogger(__name__)

SMALL_BODY_BYTES = 100_000
DEPARTMENT_ROUTE = re.compile(r"/api/v1/departments/([^/]+)/(.*)")
# Routes whose work grows with the policy or its history. The admin's process answers them.
LARGE_ROUTES = ("bundle", "audit")
PROBES = ("/health/ready", "/metrics")
WITHOUT_DATABASE = ("/health/live", "/api/v1/ping", "/static/")

ANSWERING = WaitLimits(lock=1.5, silence=2, idle=60)
WRITING = WaitLimits(lock=2, silence=3, idle=60)
LISTING = WaitLimits(lock=2, silence=8, idle=60)
BROWSING = WaitLimits(lock=4, silence=30, idle=600)


class Router:
    """Answers each request in the lane for its kind, or relays it to the admin's process."""

    def __init__(self, django: Callable[..., Any], admin_socket: Path) -> None:
        self.django, self.admin_socket = django, admin_socket
        self.answers = Lane(partial(connection_with, ANSWERING), slots=3, queue=256, seconds=120)
        self.writes = Lane(partial(connection_with, WRITING), slots=3, share=1, queue=128, seconds=20)
        self.lists = Lane(partial(connection_with, LISTING), slots=2, queue=32, seconds=20)
        self.admin = Lane(object, slots=8, queue=24, seconds=20)

    def __call__(self, environ: Environ, start_response: Callable[..., Any]) -> list[bytes]:
        reply = self._route(environ)
        start_response(reply.status, reply.headers)
        return [reply.body]

    def _route(self, environ: Environ) -> Reply:
        path = environ["PATH_INFO"]
        if route := DEPARTMENT_ROUTE.match(path):
            slug, rest = route.groups()
            if rest == "resolve/":
                return self._in_lane(self.answers, environ)
            if environ["REQUEST_METHOD"] not in ("GET", "HEAD"):
                return self._in_lane(self.writes, environ, owner=slug)
            if not rest.startswith(LARGE_ROUTES):
                return self._in_lane(self.lists, environ)
        elif path.startswith(PROBES):
            return self._in_lane(self.answers, environ)
        elif path.startswith(WITHOUT_DATABASE):
            return self._answer(environ)
        return self._relay(environ)

    def _in_lane(self, lane: Lane[Any], environ: Environ, owner: str = "") -> Reply:
        """Answer with one of the lane's database connections, or with a 503 if none comes free."""
        _read_small_body(environ)
        if (database := lane.enter(owner)) is None:
            return _unavailable(environ)
        was_stuck = False
        connections[DEFAULT_DB_ALIAS] = database
        try:
            reply = self._answer(environ)
            was_stuck = lane is self.writes and reply.status.startswith("503")
            return reply
        finally:
            del connections[DEFAULT_DB_ALIAS]
            lane.leave(database, owner, was_stuck=was_stuck)

    def _answer(self, environ: Environ) -> Reply:
        started: list[Any] = []
        response = self.django(environ, lambda status, headers: started.extend((status, headers)))
        try:
            return Reply(started[0], started[1], b"".join(response))
        finally:
            response.close()

    def _relay(self, environ: Environ) -> Reply:
        if outages.is_away():
            return _unavailable(environ)
        slot = self.admin.enter()
        if slot is None:
            return _unavailable(environ)
        try:
            return relay(environ, self.admin_socket, settings.RUNCARDS_JOB_SECONDS + 60)
        except (OSError, HTTPException) as error:
            logger.error("The admin's process did not answer: %r", error)
            return _unavailable(environ)
        finally:
            self.admin.leave(slot)


def connection_with(wait_limits: WaitLimits) -> Any:
    """Return a database connection that any one thread at a time may use. It connects when it is first used."""
    database: Any = connections.create_connection(DEFAULT_DB_ALIAS)
    database.wait_limits = wait_limits
    database.inc_thread_sharing()
    return database


def _read_small_body(environ: Environ) -> None:
    """Read a small body into memory first, so that a client on a slow link holds no slot while it sends."""
    length = int(environ.get("CONTENT_LENGTH") or 0)
    if 0 < length <= SMALL_BODY_BYTES:
        environ["wsgi.input"] = BytesIO(environ["wsgi.input"].read(length))


def _unavailable(environ: Environ) -> Reply:
    response = unavailable.reply(environ["PATH_INFO"], unavailable.AWAY if outages.is_away() else unavailable.BUSY)
    return Reply("503 Service Unavailable", list(response.items()), response.content)
