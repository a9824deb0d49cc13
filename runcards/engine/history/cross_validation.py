"""Testing a fit on days that it has not seen, beside today's estimate and a constant."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from statistics import fmean, median
from typing import Protocol, TypeVar

MIN_RUNS = 50
# No day is estimated from fewer runs than this.
MIN_RUNS_TO_FIT = 20
# With more days than this, every tenth day is held out together.
MAX_FOLDS = 10
# A fit must take this much off today's error, and at least a second, to be worth a signature.
MIN_GAIN = 0.02


class Timed(Protocol):
    """Something that took some seconds, on some day."""

    @property
    def day(self) -> date: ...

    @property
    def seconds(self) -> int: ...


Run = TypeVar("Run", bound=Timed)
Model = TypeVar("Model")


class TooLittleDataError(ValueError):
    """There are too few runs, or too few days, to test a fit. The message says which."""


@dataclass(frozen=True, slots=True)
class Errors:
    """Mean errors in seconds. The fit and the constant are each worked out without the day that they estimate."""

    fitted: float
    today: float
    constant: float

    @property
    def beats_today(self) -> bool:
        return self.today - self.fitted >= max(1, MIN_GAIN * self.today)


@dataclass(frozen=True, slots=True)
class Estimates:
    """Each run's real seconds, and what each of the three ways would have said."""

    actual: Sequence[int]
    fitted: Sequence[int]
    today: Sequence[int]
    constant: Sequence[int]

    def of(self, rows: Sequence[int]) -> "Estimates":
        """Return those of some runs only."""
        columns = (self.actual, self.fitted, self.today, self.constant)
        return Estimates(*([column[row] for row in rows] for column in columns))

    def errors(self) -> Errors:
        return Errors(*(mean_error(self.actual, column) for column in (self.fitted, self.today, self.constant)))


def cross_validate(
    runs: Sequence[Run],
    fit: Callable[[Sequence[Run]], Model],
    estimate: Callable[[Model, Sequence[Run]], Sequence[int]],
    today: Model,
) -> Estimates:
    """Return each run's estimate from a fit to the other days. Raises TooLittleDataError."""
    days = sorted({run.day for run in runs})
    if len(runs) < MIN_RUNS:
        raise TooLittleDataError(f"Runs that can be used: {len(runs)}. It takes at least {MIN_RUNS}.")
    if len(days) == 1:
        raise TooLittleDataError("The runs are all from one day, so there is no other day to test a fit on.")
    fold_of = {day: number % MAX_FOLDS for number, day in enumerate(days)}
    folds = [fold_of[run.day] for run in runs]
    fitted, constant = [0] * len(runs), [0] * len(runs)
    for held_out in set(folds):
        others = [run for run, fold in zip(runs, folds, strict=True) if fold != held_out]
        if len(others) < MIN_RUNS_TO_FIT:
            raise TooLittleDataError("Nearly all the runs are from one day, so there are too few to test a fit on.")
        rows = [row for row, fold in enumerate(folds) if fold == held_out]
        usual = median_seconds(others)
        for row, seconds in zip(rows, estimate(fit(others), [runs[row] for row in rows]), strict=True):
            fitted[row] = seconds
            constant[row] = usual
    return Estimates([run.seconds for run in runs], fitted, estimate(today, runs), constant)


def median_seconds(runs: Sequence[Timed]) -> int:
    """Return the constant with the least mean error."""
    return round(median(run.seconds for run in runs))


def mean_error(actual: Sequence[int], estimated: Sequence[int]) -> float:
    return round(fmean(abs(one - other) for one, other in zip(actual, estimated, strict=True)), 1)
