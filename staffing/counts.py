"""Head counts: how many are on duty, for a department that keeps no names or a day that differs from its roster."""

from datetime import datetime

from common.actors import Actor
from common.errors import Refused
from departments.changes import changing
from departments.models import Department, Station
from departments.roles import require_role
from runcards.engine.crews import Crewing
from runcards.engine.document import CrewStyle
from runcards.models.standards import MAX_CREW_SIZE, MAX_STATION_PEOPLE
from staffing.access import COMMAND_ROLES, require_station
from staffing.alerts import check_minimum
from staffing.clock import next_after
from staffing.models import HeadCount
from staffing.outlook import moves_shown_by
from staffing.periods import begin_record, end_early, is_repeat
from staffing.status import staffing_status_at


def report_head_count(
    *, department: Department, station: Station | None = None, people: int, actor: Actor, now: datetime
) -> HeadCount:
    """Record how many are on duty at one station, or with no station in the whole department.

    It replaces the count before it, and lasts until the shift changes. A repeat returns the count that it repeats.
    """
    if station is None:
        require_role(actor, department, COMMAND_ROLES, "report the number on duty")
    elif station.department_id != department.pk:
        raise Refused(f"{station} belongs to another department.", field="station")
    else:
        require_station(actor, station, "report its people")
    with changing(department, actor):
        crewing = staffing_status_at(department, now).crewing
        if station:
            _check_station(crewing, station, people)
        else:
            _check_department(crewing, department, people)
        count = HeadCount(
            department=department,
            station=station,
            people=people,
            starts_at=now,
            ends_at=next_after(now, crewing.standards.staffing.shift_change, department.tzinfo),
        )
        moved = moves_shown_by(count)
        count.moved_then = moved[station.number] if station else moved.total()
        for earlier in HeadCount.objects.filter(department=department, station=station).overlapping(now, None):
            if is_repeat(count, earlier, "people", "moved_then", now=now):
                return earlier
            end_early(earlier, because=f"replaced by a count of {people}.", now=now)
        begin_record(count, now=now)
        check_minimum(department, now=now)
    return count


def _check_station(crewing: Crewing, station: Station, people: int) -> None:
    if crewing.standards.style(station.number) == CrewStyle.DEDICATED:
        raise Refused(
            f"Each unit at {station} has its own crew, so a count of the station would not change who rides. "
            "Report the department's number on duty, or order a unit's crew.",
            code="wrong_crew_style",
        )
    units = sum(number == station.number for number in crewing.stations.values())
    _check_number(people, min(MAX_CREW_SIZE * max(units, 1), MAX_STATION_PEOPLE), station)


def _check_department(crewing: Crewing, department: Department, people: int) -> None:
    styles = {crewing.standards.style(number) for number in crewing.houses if number}
    # A total over stations that count their own people would only hide their shortages.
    by_station = styles == {CrewStyle.PEOPLE} or (styles == {CrewStyle.CREWS} and not crewing.minimum)
    if by_station and not crewing.standards.tiers:
        raise Refused(
            f"{department} has no staffing matrix and is crewed station by station, so a total would not change "
            "who rides. Report for each station.",
            code="wrong_crew_style",
        )
    _check_number(people, max(MAX_CREW_SIZE * len(crewing.stations), MAX_STATION_PEOPLE), department)


def _check_number(people: int, maximum: int, subject: Department | Station) -> None:
    if people < 0:
        raise Refused(f"A head count cannot be negative, and this is {people}.", field="people")
    if people > maximum:
        raise Refused(
            f"{people} is more than the units of {subject} could carry. The most is {maximum}.", field="people"
        )
