"""Whether a member may take a named seat."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from apparatus.models import Unit
from runcards.engine.crews.seats import SeatQualifications, seats_of
from runcards.engine.names import listed
from runcards.engine.policy import Policy
from staffing.models import Person


def seats_on(unit: Unit, policy: Policy) -> dict[str, SeatQualifications]:
    """Return the unit's seats by name, each with the sets of qualifications that can fill it.

    They are as dispatch fills them: an EMS unit may go without a firefighter, marked EMS ONLY.
    """
    standard = policy.standards.standard(unit.code, unit.type.code)
    return seats_of(standard, policy.standards.staffing.firefighter if standard.ems else "") if standard else {}


def days_of(start: datetime, end: datetime | None, zone: ZoneInfo) -> tuple[date, date]:
    """Return the first and last local dates that a period touches. With no end, both are its first."""
    last = max(end - timedelta(microseconds=1), start) if end else start
    return start.astimezone(zone).date(), last.astimezone(zone).date()


def why_unqualified(person: Person, ways: SeatQualifications, policy: Policy, days: tuple[date, date]) -> str:
    """Return what the member lacks for a seat, or blank if they qualify on all these days.

    Of the several `ways` to qualify, it describes the one that they come closest to.
    """
    first, last = days
    find = policy.glossaries["qualifications"].find
    # The last valid day of each qualification. A rank never expires.
    through: dict[str | None, date] = {find(person.rank): date.max}
    for held in person.qualifications.all():
        through[find(held.name)] = max(held.valid_through or date.max, through.get(find(held.name), date.min))

    def fault(name: str) -> str:
        if name not in through:
            return f"{name} is missing"
        if through[name] < first:
            return f"{name} expired after {through[name]}"
        return f"{name} expires after {through[name]}, before the end"

    lacking = ([name for name in sorted(way) if through.get(name, date.min) < last] for way in ways)
    closest = min(lacking, key=lambda names: (len(names), sum(name not in through for name in names)))
    return listed(map(fault, closest))
