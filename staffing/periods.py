"""Starting and ending timed records. Call these inside `changing`."""

from datetime import datetime, timedelta
from typing import TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError

from common.errors import Conflict, Refused
from departments.models import Department, Station
from staffing.models import StaffingEvent, Timed

TimedRow = TypeVar("TimedRow", bound=Timed)

# A sender's clock may run this far behind ours.
CLOCK_SKEW = timedelta(minutes=2)


def begin_record(row: TimedRow, *, now: datetime) -> TimedRow:
    """Validate a new record and save it. The past is not rewritten: a start more than CLOCK_SKEW ago becomes now."""
    check_period(row, now=now)
    if row.starts_at < now - CLOCK_SKEW:
        row.starts_at = now
    try:
        row.full_clean()
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        raise Refused(" ".join(messages), field="" if field == NON_FIELD_ERRORS else field) from error
    row.save()
    return row


def check_period(row: Timed, *, now: datetime) -> None:
    """Refuse a record whose end is not after its start, or has already passed."""
    if row.ends_at is not None and row.ends_at <= row.starts_at:
        start, end = local_time_text(row.starts_at, row.department), local_time_text(row.ends_at, row.department)
        raise Refused(f"The end, {end}, must come after the start, {start}.", field="ends_at")
    if row.ends_at is not None and row.ends_at <= now:
        raise Refused(f"The end, {local_time_text(row.ends_at, row.department)}, has already passed.", field="ends_at")


def is_repeat(row: Timed, earlier: Timed, *fields: str, now: datetime) -> bool:
    """Return whether a new record has an earlier one's period and these fields, as when a request is sent again."""
    same_start = max(row.starts_at, now) == max(earlier.starts_at, now)
    return same_start and all(getattr(row, name) == getattr(earlier, name) for name in ("ends_at", *fields))


def require_open(row: Timed, *, at: datetime) -> None:
    """Raise Conflict if the record was called off, or has ended by this time."""
    if row.ends_at is not None and row.ends_at == row.starts_at:
        raise Conflict(f"The {row._meta.verbose_name} “{row}” was already called off.", code="already_ended")
    if row.ends_at is not None and row.ends_at <= at:
        when = local_time_text(row.ends_at, row.department)
        raise Conflict(f"The {row._meta.verbose_name} “{row}” already ended, at {when}.", code="already_ended")


def end_early(row: Timed, *, because: str, now: datetime, at: datetime | None = None) -> None:
    """End a record now, or at the later time `at`. One that has not started by then is called off."""
    at = at or now
    require_open(row, at=at)
    row.ends_at = max(at, row.starts_at)
    row.ended_because = because[:300]
    if at <= now or row.ends_at == row.starts_at:
        close_record(row, now=now)
    else:
        row.save()


def close_record(row: Timed, *, now: datetime) -> None:
    """Mark a record as closed, and write its end to the staffing log."""
    assert row.ends_at
    row.closed_at = now
    row.save()
    kind = StaffingEvent.Kind.ENDED if row.ended_because else StaffingEvent.Kind.EXPIRED
    text = f"The {row._meta.verbose_name} “{row}” {f'ended: {row.ended_because}' if row.ended_because else 'expired.'}"
    station = getattr(row, "station", None)
    occasion = f"{row._meta.model_name} {row.pk} closed"
    log_staffing_event(
        row.department, kind, text, occasion=occasion, station=station, at=min(row.ends_at, now), now=now
    )


def log_staffing_event(
    department: Department,
    kind: StaffingEvent.Kind,
    text: str,
    *,
    occasion: str,
    station: Station | None = None,
    at: datetime,
    now: datetime,
) -> bool:
    """Add an event to the staffing log and return True. If this occasion is already there, return False."""
    facts = {"kind": kind, "text": text, "station": station, "at": at, "recorded_at": now}
    _, created = StaffingEvent.objects.get_or_create(department=department, occasion=occasion, defaults=facts)
    return created


def local_time_text(moment: datetime, department: Department) -> str:
    """Return the time as text on the department's clock, such as "2026-03-14 09:30 CDT"."""
    return f"{moment.astimezone(department.tzinfo):%Y-%m-%d %H:%M %Z}"
