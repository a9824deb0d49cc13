"""An audit's counts as stacked bars."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, QuerySet

from incidents.models import Verdict
from runcards.engine.history.judging import AuditResult


@dataclass(frozen=True)
class Segment:
    """The part of a bar that has one result."""

    result: str
    count: int
    # As percentages of the longest bar.
    start: float
    length: float


@dataclass(frozen=True)
class Bar:
    """The verdicts for one call type, station or hour."""

    label: Any
    count: int
    segments: list[Segment]


def bars(verdicts: QuerySet[Verdict], field: str) -> list[Bar]:
    """Return a bar for each value of the field, longest first. For "hour", return all 24 in order."""
    counts: dict[Any, Counter[str]] = {hour: Counter() for hour in range(24) if field == "hour"}
    for label, result, count in verdicts.order_by().values_list(field, "result").annotate(Count("pk")):
        counts.setdefault(label, Counter())[result] = count
    longest = max((results.total() for results in counts.values()), default=0) or 1
    found = [Bar(label, results.total(), _segments(results, 100 / longest)) for label, results in counts.items()]
    return found if field == "hour" else sorted(found, key=lambda bar: (-bar.count, bar.label))


def _segments(counts: Counter[str], scale: float) -> list[Segment]:
    segments = []
    before = 0
    for result in (result for result in AuditResult if counts[result]):
        segments.append(
            Segment(result.value, counts[result], round(before * scale, 2), round(counts[result] * scale, 2))
        )
        before += counts[result]
    return segments
