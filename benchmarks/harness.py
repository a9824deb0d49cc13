"""What every benchmark shares: measurements, and the targets that they are held against."""

import gc
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from statistics import median
from time import perf_counter, process_time
from typing import Any

REPEATS = 3


@dataclass(frozen=True, kw_only=True)
class Pair:
    """Seconds for a baseline and for the case that is compared with it."""

    name: str
    baseline: float
    compared: float
    # The highest ratio that meets the target. None where there is no target.
    at_most: float | None
    # Shown the other way up, as a share of the baseline's rate or as times faster.
    as_speed: bool = False
    remark: str = ""

    @property
    def ratio(self) -> float:
        return self.compared / self.baseline

    @property
    def met(self) -> bool:
        return self.at_most is None or self.ratio <= self.at_most

    def __str__(self) -> str:
        times = f"{self.baseline * 1000:>11,.3f} ms {self.compared * 1000:>11,.3f} ms"
        ratio = f"{1 / self.ratio:>6.2f}x the speed" if self.as_speed else f"{self.ratio:>6.2f}x the time"
        target = "no target"
        if self.at_most:
            target = f"at least {1 / self.at_most:g}x" if self.as_speed else f"at most {self.at_most:g}x"
            target += f"  {_verdict(self.met)}"
        line = f"{self.name:<48} {times} {ratio}  {target}"
        return f"{line}\n    {self.remark}" if self.remark else line


@dataclass(frozen=True, kw_only=True)
class Ceiling:
    """Memory used, and the most that meets the target."""

    name: str
    megabytes: float
    at_most: float

    @property
    def met(self) -> bool:
        return self.megabytes <= self.at_most

    def __str__(self) -> str:
        return f"{self.name:<48} {self.megabytes:>11,.0f} MB  at most {self.at_most:g} MB  {_verdict(self.met)}"


Result = Pair | Ceiling


def cpu_seconds(work: Callable[[], object], repeats: int = REPEATS) -> float:
    """Return the least CPU time of several runs. It counts this process alone, so other load matters little."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = process_time()
        work()
        times.append(process_time() - start)
    return min(times)


def each_timed(work: Callable[[Any], object], cases: Iterable[Any]) -> list[float]:
    """Return the seconds that `work` takes for each case."""
    times = []
    for case in cases:
        start = perf_counter()
        work(case)
        times.append(perf_counter() - start)
    return times


def in_turns(
    baseline: Callable[[], list[float]], compared: Callable[[], list[float]], *, rounds: int, **pair: Any
) -> Pair:
    """Return a pair of the two sides' median times for a call.

    Each side runs a round and returns the time of every call in it. They take turns, so that a busy machine slows both
    alike.
    """
    # One round of each to warm up.
    baseline()
    compared()
    sides = list(zip(*((baseline(), compared()) for _ in range(rounds)), strict=True))
    first, second = (median(sum(times) / len(times) for times in side) for side in sides)
    remark = " against ".join(percentiles(list(chain.from_iterable(side))) for side in reversed(sides))
    return Pair(baseline=first, compared=second, remark=remark, **pair)


def percentiles(times: Sequence[float]) -> str:
    ordered = sorted(times)
    return ", ".join(f"p{rank} {1000 * ordered[len(ordered) * rank // 100]:.3f} ms" for rank in (50, 99))


def _verdict(met: bool) -> str:
    return "met" if met else "MISSED"
