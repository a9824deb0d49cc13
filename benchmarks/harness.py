"""What every benchmark shares: a measurement, and a pair of them held against a target."""

import gc
from collections.abc import Callable
from dataclasses import dataclass
from time import process_time

REPEATS = 3


@dataclass(frozen=True, kw_only=True)
class Pair:
    """Seconds for a baseline and for the case that is compared with it."""

    name: str
    baseline: float
    compared: float
    # The highest ratio that meets the target.
    at_most: float

    @property
    def ratio(self) -> float:
        return self.compared / self.baseline

    @property
    def met(self) -> bool:
        return self.ratio <= self.at_most

    def __str__(self) -> str:
        times = f"{self.baseline * 1000:>9,.1f} ms {self.compared * 1000:>9,.1f} ms"
        return f"{self.name:<48} {times} {self.ratio:>6.1f}x  at most {self.at_most:g}x  {_verdict(self.met)}"


@dataclass(frozen=True, kw_only=True)
class Ceiling:
    name: str
    megabytes: float
    at_most: float

    @property
    def met(self) -> bool:
        return self.megabytes <= self.at_most

    def __str__(self) -> str:
        return f"{self.name:<48} {self.megabytes:>9,.0f} MB  at most {self.at_most:g} MB  {_verdict(self.met)}"


Result = Pair | Ceiling


def _verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def cpu_seconds(work: Callable[[], object], repeats: int = REPEATS) -> float:
    """The least of several runs. It counts this process alone, so other work on the machine matters little."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = process_time()
        work()
        times.append(process_time() - start)
    return min(times)
