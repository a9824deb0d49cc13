"""PostgreSQL stops answering but keeps its connections, and the server is restarted meanwhile."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from time import monotonic, sleep

from benchmarks.databases import on_postgres
from benchmarks.faults import checks
from benchmarks.faults.traffic import traffic_for
from benchmarks.processes import Service, own_server
from common.actors import SYSTEM
from runcards.loading import load_example, read_example

PAUSE = 10
MAX_SECONDS_TO_NOTICE = 5


def drill(home: Path) -> list[checks.Check]:
    with on_postgres() as postgres:
        department = load_example(read_example("rogers"), actor=SYSTEM)
        with own_server(home, {"DATABASE_URL": postgres.url()}, workers=2) as server:
            traffic = traffic_for(department, server.port)
            with traffic.running():
                sleep(PAUSE)
                print("Freezing PostgreSQL", flush=True)
                with _frozen(postgres):
                    frozen_at = monotonic()
                    sleep(PAUSE)
                    print("Restarting the server", flush=True)
                    killed_at = monotonic()
                    server.kill()
                    server.start()
                    started_at = monotonic()
                    sleep(PAUSE)
                thawed_at = monotonic()
                recovery = checks.recovers(traffic, "PostgreSQL was thawed")
        resolves, writes = traffic.between(frozen_at - 1, killed_at - 1)
        slowest = [max(reply.seconds for reply in replies) for replies in (resolves, writes)]
        noticed = checks.Check(
            "A frozen database is noticed within seconds",
            f"The longest waits were {slowest[0]:.1f} s for resolve and {slowest[1]:.1f} s for a write.",
            [f"A request waited {seconds:.1f} s." for seconds in slowest if seconds > MAX_SECONDS_TO_NOTICE],
        )
        restarted = checks.answered_in_outage(traffic, started_at, thawed_at)
        return [
            noticed,
            checks.answered_in_outage(traffic, frozen_at, killed_at),
            checks.Check("A server that starts in the outage answers", restarted.measured, restarted.faults),
            recovery,
            checks.nothing_lost(traffic),
            checks.no_unit_twice(traffic),
            checks.record_is_clean(department),
        ]


@contextmanager
def _frozen(postgres: Service) -> Iterator[None]:
    postgres.process.send_signal(signal.SIGSTOP)
    backends = postgres.children()
    try:
        _signal(backends, signal.SIGSTOP)
        yield
    finally:
        _signal([*backends, postgres.process.pid], signal.SIGCONT)


def _signal(processes: list[int], number: int) -> None:
    for process in processes:
        with suppress(ProcessLookupError):
            os.kill(process, number)
