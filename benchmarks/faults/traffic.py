"""Simulated CADs that resolve and dispatch without pause, retry as the guide says, and keep every reply."""

import json
import random
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from itertools import count
from time import monotonic, sleep
from typing import Any

from benchmarks.processes import LOOPBACK
from common.actors import SYSTEM
from departments.keys.issuing import issue_key
from departments.models import Department

CALL_TYPES = ("House Fire", "Residential Fire Alarm", "Animal Rescue")
ADDRESS = "410 W Walnut St"
# Threads that only call `resolve`, and threads that work whole incidents.
ASKERS = 2
DISPATCHERS = 3
SECONDS_OF_RETRIES = 60


@dataclass(frozen=True, kw_only=True)
class Reply:
    """One request, and what came back."""

    path: str
    body: dict[str, Any]
    sent_at: float
    got_at: float
    # 0 if the connection failed.
    status: int = 0
    retry_after: str | None = None
    data: Any = None

    @property
    def seconds(self) -> float:
        return self.got_at - self.sent_at

    @property
    def is_ok(self) -> bool:
        return 200 <= self.status < 300


@dataclass
class Traffic:
    """The load on one department, and the record of its replies."""

    port: int
    prefix: str
    key: str
    # With the defaults the dispatchers work as fast as they can.
    dispatchers: int = DISPATCHERS
    seconds_between_writes: float = 0
    replies: list[Reply] = field(default_factory=list)
    given_up: list[str] = field(default_factory=list)
    # Each unit's time on an incident as CAD saw it: from hearing that it was sent to asking for the close.
    holds: list[tuple[str, float, float, str]] = field(default_factory=list)
    _stop: threading.Event = field(default_factory=threading.Event)

    @contextmanager
    def running(self) -> Iterator[None]:
        roles = [self._ask] * ASKERS + [self._dispatch] * self.dispatchers
        threads = [threading.Thread(target=role, args=(random.Random(n), n)) for n, role in enumerate(roles)]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            self._stop.set()
            for thread in threads:
                thread.join()

    def between(self, start: float, end: float) -> tuple[list[Reply], list[Reply]]:
        """Return the replies to `resolve` and those to writes, of the requests sent in that time."""
        sent = [reply for reply in self.replies if start <= reply.sent_at < end]
        resolves = [reply for reply in sent if reply.path == "resolve/"]
        writes = [reply for reply in sent if reply.path != "resolve/"]
        return resolves, writes

    def send(self, method: str, path: str, body: dict[str, Any]) -> Reply:
        """Send one request and keep its reply. Each has a new connection, so that both workers get their share."""
        headers = {"Authorization": f"Bearer {self.key}", "Content-Type": "application/json"}
        sent_at = monotonic()
        heard: dict[str, Any] = {}
        try:
            with closing(HTTPConnection(LOOPBACK, self.port, timeout=20)) as link:
                link.request(method, self.prefix + path, json.dumps(body), headers)
                response = link.getresponse()
                heard = {"data": json.load(response), "retry_after": response.getheader("Retry-After")}
                heard["status"] = response.status
        except (OSError, HTTPException):
            sleep(0.05)
        reply = Reply(path=path, body=body, sent_at=sent_at, got_at=monotonic(), **heard)
        self.replies.append(reply)
        return reply

    def _ask(self, chance: random.Random, number: int) -> None:
        while not self._stop.wait(0.02):
            self.send("POST", "resolve/", {"call_type": chance.choice(CALL_TYPES), "address": ADDRESS})

    def _dispatch(self, chance: random.Random, number: int) -> None:
        for serial in count():
            if self._stop.is_set():
                return
            try:
                self._work_incident(f"F{number}-{serial}", chance)
            except TimeoutError as error:
                self.given_up.append(str(error))

    def _work_incident(self, cad_id: str, chance: random.Random) -> None:
        call = {"cad_id": cad_id, "call_type": chance.choice(CALL_TYPES), "address": ADDRESS}
        steps = [self._write("POST", "incidents/", call)]
        if chance.random() < 0.5:
            steps.append(self._write("POST", f"incidents/{cad_id}/requests/", {"request": "1E", "request_id": "r1"}))
        held = [(pick["unit"], step.got_at) for step in steps for pick in step.data["units"]]
        for unit, _ in held[:1]:
            self._write("PUT", f"units/{unit}/status/", {"status": "en_route", "cad_id": cad_id})
        sleep(0.1)
        self.holds += [(unit, since, monotonic(), cad_id) for unit, since in held]
        self._write("POST", f"incidents/{cad_id}/close/", {})

    def _write(self, method: str, path: str, body: dict[str, Any]) -> Reply:
        """Send a write until it succeeds, retrying a 503 or a lost connection. Raises TimeoutError on giving up."""
        sleep(self.seconds_between_writes)
        deadline = monotonic() + SECONDS_OF_RETRIES
        while not (reply := self.send(method, path, body)).is_ok:
            if reply.status not in (0, 503) or monotonic() > deadline:
                raise TimeoutError(f"{method} {path}: {reply.status} {reply.data}")
            sleep(0.25)
        return reply


def traffic_for(department: Department, port: int, **pace: Any) -> Traffic:
    _, key = issue_key(department=department, name="Drill", actor=SYSTEM)
    return Traffic(port, f"/api/v1/departments/{department.slug}/", key, **pace)
