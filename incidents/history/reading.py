"""What every study reads: the calls in order, the fleet, and what CAD's names mean."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.db.models import Max, Min

from departments.changes import DepartmentCache
from departments.jobs import Progress
from departments.models import Department
from importing.running import kept_mapping
from incidents.history.store import exports_of, history_of, past_calls
from incidents.models import Study
from incidents.resolving.resolve import modes_at
from runcards.department_file.shape import Fleet
from runcards.engine.history.records import CadNames, PastCall
from runcards.fleet import read_fleet
from runcards.lifecycle.standing import edit_mark, latest_approved

KIND = "history"


class Reading:
    def __init__(self, study: Study, progress: Progress) -> None:
        self.study, self.department, self._progress = study, study.department, progress
        self.current = DepartmentCache.of(self.department)
        self.fleet = read_fleet(self.department)
        self.names = cad_names(self.department, self.fleet)
        self._rows = history_of(self.department, study.since, study.until)
        self._count = self._rows.count()

    def calls(self, step: str) -> Iterator[tuple[PastCall, tuple[str, ...]]]:
        """Each with the modes that were in force."""
        for done, (_, past) in enumerate(past_calls(self._rows)):
            self._progress(step, done, self._count)
            yield past, modes_at(self.current, past.at)

    def about(self) -> dict[str, Any]:
        span = self._rows.aggregate(first=Min("at"), last=Max("at"))
        days = {end: at and at.astimezone(self.department.tzinfo).date().isoformat() for end, at in span.items()}
        return {"incidents": self._count, "is_generated": self._rows.filter(export__is_generated=True).exists(), **days}


def cad_names(department: Department, fleet: Fleet) -> CadNames:
    """Units that have since been retired were real then."""
    then = replace(fleet, units=tuple(replace(unit, retired=False) for unit in fleet.units))
    return CadNames(kept_mapping(department, KIND).answers, then.engine_units(), then.catalog())


def mark_of(study: Study) -> str:
    department, revision = study.department, study.revision
    read = (
        list(exports_of(department).values_list("pk", flat=True)),
        sorted(kept_mapping(department, KIND).answers.items()),
        read_fleet(department),
        getattr(latest_approved(department), "pk", None),
        revision and edit_mark(revision),
    )
    return hashlib.sha256(repr(read).encode()).hexdigest()
