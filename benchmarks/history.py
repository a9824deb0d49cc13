"""Importing and studying history grows linearly with its rows, in bounded memory."""

import multiprocessing
import resource
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connections
from django.utils import timezone

from benchmarks.harness import Ceiling, Pair, Result, cpu_seconds
from common.actors import SYSTEM
from departments.jobs import ignore_progress
from departments.models import Department
from importing.running import read_file, save_import
from incidents.history.generating import HEADINGS, generated_rows
from incidents.history.studies import start_study
from incidents.models import Study
from runcards.fleet import read_units
from runcards.loading import load_example, read_example
from runcards.policies import compiled_revision
from tables.choices import ImportChoices
from tables.writing import csv_lines

# The small size runs before and after the large, since a shared machine's speed drifts over minutes.
SIZES = (20_000, 200_000, 20_000)
# Real exports have many columns that are not read. These make a row about 400 bytes.
UNREAD = {f"Field {number}": "Unread text" for number in range(24)}


def run() -> Iterator[Result]:
    before, large, after = (_measure(rows, f"run-{number}") for number, rows in enumerate(SIZES))
    for step in large:
        small = (before[step][0] + after[step][0]) / 2
        yield Pair(name=f"{step}, 20,000 to 200,000 rows", baseline=small, compared=large[step][0], at_most=12)
    yield Ceiling(name="Peak memory at 200,000 rows", megabytes=max(peak for _, peak in large.values()), at_most=400)


def _measure(rows: int, slug: str) -> dict[str, tuple[float, float]]:
    """Return the CPU seconds and peak memory of importing this many rows, and of each kind of study."""
    file = read_example("rogers")
    department = load_example(replace(file, department=replace(file.department, slug=slug)), actor=SYSTEM)
    revision = department.revisions.get()
    path = settings.RUNCARDS_HOME / "history.csv"
    calls = generated_rows(
        compiled_revision(revision).policy, read_units(department), datetime(2020, 1, 2, tzinfo=department.tzinfo)
    )
    table = ([*row, *UNREAD.values()] for row in islice(chain.from_iterable(calls), rows))
    with path.open("wb") as stream:
        stream.writelines(csv_lines(chain([[*HEADINGS, *UNREAD]], table)))
    steps = {"Import": partial(_import, department, path)} | {
        kind.label: partial(_study, Study(department=department, kind=kind, revision=revision)) for kind in Study.Kind
    }
    return {name: _in_own_process(step) for name, step in steps.items()}


def _import(department: Department, path: Path) -> None:
    save_import(
        read_file(department, "history", path.read_bytes(), ImportChoices()), name="", actor=SYSTEM, now=timezone.now()
    )


def _study(study: Study) -> None:
    start_study(study, actor=SYSTEM, watch=ignore_progress)
    assert not study.error, study.error


def _in_own_process(step: Any) -> tuple[float, float]:
    """Run the step in a forked process, and return its CPU seconds and that process's peak memory in MB."""
    connections.close_all()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(_watched, [step])


def _watched(step: Any) -> tuple[float, float]:
    seconds = cpu_seconds(step, repeats=1)
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
