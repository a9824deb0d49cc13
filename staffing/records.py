"""The staffing records that touch a period, read together."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from departments.models import Department
from staffing import models


@dataclass(frozen=True, kw_only=True)
class StaffingRecords:
    """A department's timed records of every kind, oldest entry first, so that of two which overlap the later wins."""

    counts: list[models.HeadCount]
    declarations: list[models.Declaration]
    minimums: list[models.RaisedMinimum]
    orders: list[models.UnitOrder]
    exceptions: list[models.CrewException]
    assignments: list[models.RidingAssignment]
    leave: list[models.Leave]
    details: list[models.Detail]

    def moments(self) -> set[datetime]:
        """Return each time at which a record starts, ends or is approved."""
        rows = (row for kind in vars(self).values() for row in kind)
        times = (moment for row in rows for moment in (row.starts_at, row.ends_at, getattr(row, "approved_at", None)))
        return set(filter(None, times))


def read_records(department: Department, start: datetime, end: datetime) -> StaffingRecords:
    """Return the records that overlap the period, with the related rows that working out the crews needs."""

    def rows(model: Any, *related: str, also: str = "") -> list[Any]:
        found = model.objects.filter(department=department).overlapping(start, end).order_by("id")
        found = found.select_related(*related) if related else found
        return list(found.prefetch_related(also) if also else found)

    return StaffingRecords(
        counts=rows(models.HeadCount, "station"),
        declarations=rows(models.Declaration, "station"),
        minimums=rows(models.RaisedMinimum),
        orders=rows(models.UnitOrder, "unit"),
        exceptions=rows(models.CrewException, "unit"),
        assignments=rows(
            models.RidingAssignment, "person", "shift", "station", "unit__station", also="person__qualifications"
        ),
        leave=rows(models.Leave, "person", also="cover__person__qualifications"),
        details=rows(models.Detail, "station", "to_station", "person", also="person__qualifications"),
    )
