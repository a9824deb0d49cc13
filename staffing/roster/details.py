"""Sending people out of their station for a time, to another one or to a duty outside, and recalling them."""

from datetime import datetime, timedelta

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.changes import changing
from departments.models import Station
from runcards.engine.crews import Crewing, readiness
from runcards.engine.crews.pool import counted
from runcards.engine.crews.readiness import StationStatus
from runcards.engine.document import CrewStyle
from runcards.engine.warnings import CodedWarning, WarningCode
from staffing.access import require_station
from staffing.alerts import check_minimum
from staffing.models import Detail, Person
from staffing.outlook import Outlook, outlook_for
from staffing.periods import begin_record, end_early, local_time_text


def detail_out(
    *,
    station: Station,
    to_station: Station | None = None,
    person: Person | None = None,
    people: int = 1,
    reason: str,
    starts_at: datetime | None = None,
    ends_at: datetime,
    actor: Actor,
    now: datetime,
) -> tuple[Detail, list[str]]:
    """Send people out of a station until `ends_at`, and return the detail with its warnings.

    Leaving the station or the department short is a warning, never a refusal.
    """
    require_station(actor, station, "detail people out")
    department = station.department
    for field, row in (("to_station", to_station), ("person", person)):
        if row and row.department_id != department.pk:
            raise Refused(f"{row} belongs to another department.", field=field)
    if to_station == station:
        raise Refused(f"They are already at {station}. Leave this empty for a duty outside.", field="to_station")
    if people < 1 or (person and people != 1):
        raise Refused("A named member is 1 person." if person else "Send at least 1 person.", field="people")
    if ends_at is None:
        raise Refused("Say when they are due back.", field="ends_at")
    named = {"station": station, "to_station": to_station, "person": person, "people": people, "reason": reason}
    with changing(department, actor, reason):
        detail = begin_record(
            Detail(department=department, starts_at=starts_at or now, ends_at=ends_at, **named), now=now
        )
        without = outlook_for(detail, now=now)
        if person:
            _check_member(detail, person, without)
        _check_people(detail, without)
        warnings = detail_warnings(detail, now=now)
        check_minimum(department, now=now)
    return detail, warnings


def recall(*, detail: Detail, actor: Actor, now: datetime) -> Detail:
    """End a detail or move now, or call off one that has not started."""
    require_station(actor, detail.station, "recall people")
    with changing(detail.department, actor, "Recalled"):
        detail.refresh_from_db()
        end_early(detail, because=f"recalled by {actor.name}.", now=now)
        check_minimum(detail.department, now=now)
    return detail


def _check_member(detail: Detail, person: Person, without: Outlook) -> None:
    """Refuse a member who already has a detail in the period, or is not on duty at the station at its start."""
    when = local_time_text(without.start, detail.department)
    if other := next((row for row in without.records.details if row.person == person), None):
        since = local_time_text(other.starts_at, detail.department)
        raise Conflict(f"{person} already has a detail or move, from {since}. Recall it first.", field="person")
    if detail not in without.adding(detail).roster(without.start).details:
        raise Refused(f"{person} is not on duty at {detail.station} at {when}.", field="person")


def _check_people(detail: Detail, without: Outlook) -> None:
    """Refuse a detail that sends more people than the station has, or names nobody where there is a roster.

    The whole period is checked, since another detail may be booked for part of it.
    """
    number = detail.station.number
    changed = without.adding(detail)
    for at in changed.moments():
        crewing = without.crewing(at)
        when = local_time_text(at, detail.department)
        is_rostered = number in crewing.houses and crewing.houses[number].hands is not None
        if is_rostered and not detail.person:
            raise Refused(f"{detail.station} has a named roster at {when}. Name the member who goes.", field="person")
        if is_rostered or (detail.person and not detail.person.counts_as_staffing):
            continue
        there = _people_at(crewing, number)
        if there is not None and detail.people > there and detail in changed.roster(at).details:
            has = counted(there, "person", "people")
            raise Refused(f"{detail.station} has {has} at {when}, so it cannot send {detail.people}.", field="people")


def _people_at(crewing: Crewing, number: str) -> int | None:
    """Return how many people the station has, or None if neither the policy nor a report says."""
    house = crewing.houses.get(number)
    if house is None:
        return None
    if house.people is not None or crewing.standards.style(number) != CrewStyle.DEDICATED:
        return house.people
    crews = [company.planned for company in house.companies.values() if not company.closed]
    duty = crewing.duty.stations.get(number)
    return None if None in crews else max(sum(filter(None, crews)) + (duty.moved if duty else 0), 0)


def detail_warnings(detail: Detail, *, now: datetime) -> list[str]:
    """Return warnings if the detail lasts too long, or leaves its station or the department short."""
    without = outlook_for(detail, now=now)
    warnings: list[str] = []
    number = detail.station.number
    start = without.start
    hours = without.policy(start).standards.staffing.detail_warning_hours
    if without.end - detail.starts_at > timedelta(hours=hours):
        warnings.append(
            CodedWarning(
                WarningCode.DETAIL_TOO_LONG,
                f"It lasts longer than the {counted(hours, 'hour')} that the policy normally allows.",
            )
        )
    crewings = without.crewing(start), without.adding(detail).crewing(start)
    before, after = (readiness(crewing, {}).stations.get(number) for crewing in crewings)
    if before and after:
        if after.status != before.status and after.status != StationStatus.BOTH:
            warnings.append(CodedWarning(WarningCode.STATION_SHORT, f"It leaves {detail.station} at {after.status}."))
        if after.style == CrewStyle.DEDICATED:
            stopped = {code: unit.unstaffed for code, unit in after.units.items() if not before.units[code].unstaffed}
            warnings += [
                CodedWarning(WarningCode.STATION_SHORT, f"It leaves {code} {why}.")
                for code, why in stopped.items()
                if why
            ]
            if not detail.person and after.units:
                warnings.append(
                    CodedWarning(
                        WarningCode.STATION_SHORT,
                        f"Units at {detail.station} have their own crews. Order which one runs short.",
                    )
                )
    if shortage := without.shortage_from(detail):
        warnings.append(CodedWarning(WarningCode.BELOW_MINIMUM, shortage))
    return warnings
