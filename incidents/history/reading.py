"""What every study reads: the calls in order, the fleet, and what CAD's names mean."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import Any

from django.db.models import Max, Min

from departments.changes import DepartmentCache
from departments.jobs import ReportProgress
from departments.models import Department
from importing.running import kept_mapping
from incidents.history.store import exports_of, history_of, past_calls
from incidents.models import Study
from incidents.resolving.resolve import closures_at, modes_at
from runcards.department_file.shape import Fleet
from runcards.engine.history.records import CadNames, PastCall
from runcards.engine.streets.closures import Closure
from runcards.fleet import read_fleet
from runcards.lifecycle.standing import edit_mark, latest_approved

KIND = "history"


class StudyInputs:
    """The inputs of one study: the calls within its dates, the fleet, and what CAD's names mean."""

    def __init__(self, study: Study, progress: ReportProgress) -> None:
        self.study = study
        self.department = study.department
        self._progress = progress
        self.current = DepartmentCache.of(self.department)
        self.fleet = read_fleet(self.department)
        self.names = cad_names(self.department, self.fleet)
        self._rows = history_of(self.department, study.since, study.until)
        self._count = self._rows.count()

    def calls(self, step: str) -> Iterator[tuple[PastCall, tuple[str, ...]]]:
        """Yield each call in order of time with the modes then in force, reporting progress under the name `step`."""
        for done, (_, past) in enumerate(past_calls(self._rows)):
            self._progress(step, done, self._count)
            yield past, modes_at(self.current, past.at)

    def closures(self, at: datetime) -> tuple[Closure, ...]:
        """Return the streets that were closed at that time."""
        return closures_at(self.current, at)

    def about(self) -> dict[str, Any]:
        """Return the number of calls, their first and last dates, and whether any was generated."""
        span = self._rows.aggregate(first=Min("at"), last=Max("at"))
        zone = self.department.tzinfo
        days = {end: at.astimezone(zone).date().isoformat() if at else None for end, at in span.items()}
        return {"incidents": self._count, "is_generated": self._rows.filter(export__is_generated=True).exists(), **days}


def cad_names(department: Department, fleet: Fleet) -> CadNames:
    """Return the lookup of CAD's names in this fleet. Retired units count, since they were in service then."""
    then = replace(fleet, units=tuple(replace(unit, retired=False) for unit in fleet.units))
    return CadNames(kept_mapping(department, KIND).answers, then.engine_units(), then.catalog())


def inputs_hash(study: Study) -> str:
    """Return a hash of all that the study reads, which changes when its result may be out of date."""
    department, revision = study.department, study.revision
    read = (
        list(exports_of(department).values_list("pk", flat=True)),
        sorted(kept_mapping(department, KIND).answers.items()),
        read_fleet(department),
        getattr(latest_approved(department), "pk", None),
        edit_mark(revision) if revision else None,
    )
    return hashlib.sha256(repr(read).encode()).hexdigest()
