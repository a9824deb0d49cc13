"""Shares as they are printed, and lists as they are typed."""

import math
from collections.abc import Sequence


def percent(share: float | None) -> str:
    """Return a share as "89.9%". It is rounded down, so that 90.0% and 100.0% are never claimed and not met."""
    return "–" if share is None else f"{_tenths(share) / 10:.1f}%"


def change_in_points(shares: Sequence[float | None]) -> str:
    """Return the step from the first share to the last, as they are printed: "+2.5", "−0.3" or "0.0"."""
    before, after = shares[0], shares[-1]
    if before is None or after is None:
        return ""
    step = (_tenths(after) - _tenths(before)) / 10
    return f"{step:+.1f}".replace("-", "−") if step else "0.0"


def split_names(text: str) -> tuple[str, ...]:
    """Return the names between the commas."""
    return tuple(filter(None, map(str.strip, text.split(","))))


def _tenths(share: float) -> int:
    # The margin is for sums of miles that miss a whole by a rounding error.
    return math.floor(share * 1000 + 1e-6)
