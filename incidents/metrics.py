"""What Prometheus is told about dispatch."""

import os
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from threading import Lock
from types import SimpleNamespace
from typing import Any

FOLDER = "PROMETHEUS_MULTIPROC_DIR"
BUCKETS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5)
MIN_FREE_BYTES = 100_000
_made: list[Any] = []
_making = Lock()


class NoRoom(Exception):
    """The disk is too full for a new series. Its file is mapped into memory, so writing it would kill the process."""


def resolved(seconds: float, department: str, answer: Mapping[str, Any]) -> None:
    """Count one answer of `resolve`: its time, its shortfalls, and whether it was degraded."""
    with suppress(NoRoom):
        _series("latency", department).observe(seconds)
        if "degraded" in answer:
            _series("degraded", department).inc()
    fell_short(department, "resolve", answer)


def fell_short(department: str, source: str, answer: Mapping[str, Any]) -> None:
    """Add the answer's unfilled places to the count of shortfalls."""
    with suppress(NoRoom):
        _series("shortfalls", department, source).inc(sum(gap["count"] for gap in answer["shortfalls"]))


def exposition(gauges: Iterable[tuple[str, str, float]]) -> bytes:
    """Return every worker's counts added together, then these gauges (name, help, value), in Prometheus's format."""
    from prometheus_client import CollectorRegistry, generate_latest, multiprocess
    from prometheus_client.core import GaugeMetricFamily

    registry = _instruments().registry
    if FOLDER in os.environ:
        registry = CollectorRegistry()
        multiprocess.MultiProcessCollector(registry)
    families = [*registry.collect(), *(GaugeMetricFamily(*gauge) for gauge in gauges)]
    return generate_latest(SimpleNamespace(collect=lambda: families))


@cache
def _series(instrument: str, *labels: str) -> Any:
    if FOLDER in os.environ and shutil.disk_usage(os.environ[FOLDER]).free < MIN_FREE_BYTES:
        raise NoRoom
    return getattr(_instruments(), instrument).labels(*labels)


def _instruments() -> Any:
    """Return this process's registry and instruments, making them on first use."""
    # Imported late: the library chooses on import whether to share its counts, and `serve` has to say so first.
    from prometheus_client import CollectorRegistry, Counter, Histogram

    with _making:
        if not _made:
            registry = CollectorRegistry()
            by: dict[str, Any] = {"labelnames": ["department"], "registry": registry}
            by_source: dict[str, Any] = by | {"labelnames": ["department", "source"]}
            instruments = SimpleNamespace(
                registry=registry,
                latency=Histogram("runcards_resolve_seconds", "Time to work out an answer.", buckets=BUCKETS, **by),
                degraded=Counter("runcards_degraded_answers", "Answers given while the database was away.", **by),
                shortfalls=Counter("runcards_shortfalls", "Places on cards that no unit could fill.", **by_source),
            )
            _made.append(instruments)
    return _made[0]
