"""Crews that are away with a unit that broke down."""

from datetime import datetime

from apparatus.models import Status, UnitStatus
from common.actors import SYSTEM
from departments.changes import DepartmentCache, changing
from departments.models import Department
from runcards.policies import compiled_in_force
from staffing.clock import day_of, on_day


def relieve_stranded_crews(department: Department, now: datetime) -> None:
    """Stop counting a broken-down unit's crew as away once the shift has changed. The sweep calls this.

    The shift that comes on is in its station, wherever the last one broke down.
    """
    stranded = UnitStatus.objects.filter(unit__department=department, status=Status.OUT_OF_SERVICE, crew_away=True)
    if not stranded.exists():
        return
    clock = compiled_in_force(DepartmentCache.of(department), now).policy.standards.staffing.shift_change
    shift_start = on_day(day_of(now, clock, department.tzinfo), clock, department.tzinfo)
    relieved = stranded.filter(status_at__lt=shift_start)
    if relieved.exists():
        with changing(department, SYSTEM):
            relieved.update(crew_away=False, crew=None)
