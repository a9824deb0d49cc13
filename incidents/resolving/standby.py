"""Answering while the database is away, from what this process last read."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, TypeVar

from django.db import Error, connections
from django.utils import timezone

from common.background import quick_thread_switching
from common.database import outages
from common.errors import Conflict
from departments.changes import UNKNOWN_STAMP, DepartmentCache
from departments.keys.checking import SECONDS_TRUSTED, check_all_keys, keys_of, trust
from departments.models import ApiKey, Department
from incidents.resolving.answers import LoadedState, read_and_answer
from incidents.resolving.duplicates import open_calls
from incidents.resolving.resolve import (
    DispatchState,
    approved_modes,
    closure_periods,
    closures_at,
    dispatch_state_at,
    modes_at,
)
from incidents.resolving.saved_readings import (
    SavedKey,
    SavedReading,
    forget_readings,
    save_reading,
    saved_maps,
    saved_readings,
)
from runcards.engine.crews import Crewing
from runcards.engine.policy.snapshot import read_snapshot
from runcards.engine.streets.stored import MapError
from runcards.engine.warnings import CodedWarning, WarningCode
from runcards.policies import compiled_in_force, frozen_policy, keep_compiled, read_timeline
from staffing.duty import crewing_at

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_READINGS = 5
SAVED_EVERY = timedelta(seconds=30)
Kept = TypeVar("Kept")


@dataclass(frozen=True, slots=True)
class LastReading:
    """The last reading: a department's dispatch state as this process last read it, and when."""

    current: DepartmentCache
    state: DispatchState
    at: datetime


# By department: the latest reading, and the latest that was written to disk.
_last: dict[int, LastReading] = {}
_saved: dict[int, LastReading] = {}


def resolve_with_fallback(
    department: Department, current: DepartmentCache | None, body: Any, *, now: datetime
) -> dict[str, Any]:
    """Answer a body of `POST resolve/` for CAD: from the database, or from the last reading if that is away.

    `current` is None if the database is known to be away. With no last reading, the database's error is raised.
    """

    def load_state(at: datetime) -> LoadedState:
        try:
            return _from_database(current, at, now)
        except Error as error:
            last = _last.get(department.pk)
            if last is None or not outages.is_outage(error):
                raise
            outages.note_failure(error)
            return _from_last_reading(last, at, now)

    return read_and_answer(department, body, load_state, now=now)


def _from_database(current: DepartmentCache | None, at: datetime, now: datetime) -> LoadedState:
    """Return the live state at that time. If the time is now, keep it as the last reading."""
    if current is None:
        raise outages.DatabaseAway
    loaded = LoadedState(dispatch_state_at(current, at), open_calls(current))
    if at == now:
        _last[current.department.pk] = LastReading(current, loaded.state, now)
    return loaded


def _from_last_reading(last: LastReading, at: datetime, now: datetime) -> LoadedState:
    """Return the state as it was last read, marked `degraded` and with a warning that gives its age."""
    age = max(round((now - last.at).total_seconds()), 0)
    text = f"The database is away. This answer is from data {age} seconds old: check that the units are free."
    return LoadedState(
        _as_last_read(last, at),
        warnings=[CodedWarning(WarningCode.DATABASE_AWAY, text)],
        extra_fields={"degraded": {"as_of": last.at.isoformat(), "age_seconds": age}},
    )


def can_answer() -> bool:
    """Return whether this process has a last reading of any department."""
    return bool(_last)


def read_ahead(now: datetime) -> None:
    """Read what `resolve` needs for every department that has a key, and save it for a restart.

    Revisions that are scheduled or in review are compiled too, so that no call waits for that when one starts.
    """
    caches = check_all_keys()
    outages.note_return()
    for current in caches:
        with suppress(Conflict):
            _last[current.department.pk] = LastReading(current, dispatch_state_at(current, now), now)
            _save(_last[current.department.pk])
    with suppress(OSError):
        forget_readings(but=[current.department.pk for current in caches])
    with quick_thread_switching():
        keep_compiled([current.department for current in caches], now)
        for current in caches:
            with suppress(KeyError, MapError):
                _last[current.department.pk].state.prepare()


def keep_ready() -> None:
    """Read ahead every few seconds. It never returns, so give it a daemon thread."""
    while True:
        try:
            read_ahead(timezone.now())
        except Exception as error:
            if outages.is_outage(error):
                outages.note_failure(error)
            else:
                logger.exception("Could not read ahead.")
            connections.close_all()
            time.sleep(outages.SECONDS_BETWEEN_TRIES / 2)
        outages.wait_for_failure(SECONDS_BETWEEN_READINGS)


def recall_readings() -> None:
    """Load the readings that an earlier process saved, and trust their keys. It makes no query."""
    for saved, texts in saved_readings():
        department = Department(pk=saved.department_id, slug=saved.slug, name=saved.name, time_zone=saved.time_zone)
        try:
            maps = saved_maps(saved)
        except (OSError, MapError) as error:
            logger.error("Cannot use the last reading of %s: %s", saved.slug, error)
            continue
        for sha256, text in texts.items():
            policy = read_snapshot(text, maps.__getitem__)
            frozen_policy.put(sha256, policy, len(text) + policy.load_maps())
        current = DepartmentCache(department, UNKNOWN_STAMP, may_query=False)
        current.remember(read_timeline, saved.timeline)
        current.remember(approved_modes, saved.modes)
        current.remember(closure_periods, saved.closures)
        compiled = compiled_in_force(current, saved.at)
        state = DispatchState(compiled, Crewing(compiled.policy, saved.units, saved.duty), saved.states)
        _last[department.pk] = LastReading(current, state, saved.at)
        for key in saved.keys:
            trust(ApiKey(department=department, **vars(key)), saved.at.timestamp())


def _save(last: LastReading) -> None:
    """Save a reading to disk if anything has changed, and otherwise now and then, so that its age is about right."""
    current, state = last.current, last.state
    department = current.department
    before = _saved.get(department.pk)
    is_unchanged = before is not None and before.current == current and before.state == state
    if before and is_unchanged and last.at - before.at < SAVED_EVERY:
        return
    timeline = current.read(read_timeline)
    due_by = last.at + 2 * timedelta(seconds=SECONDS_TRUSTED)
    snapshots = [state.revision.sha256, *(sha256 for start, _, sha256 in timeline if last.at < start < due_by)]
    reading = SavedReading(
        at=last.at,
        department_id=department.pk,
        slug=department.slug,
        name=department.name,
        time_zone=department.time_zone,
        keys=[
            SavedKey(id=key.pk, digest=key.digest, read_only=key.read_only, expires_at=key.expires_at)
            for key in keys_of(department.pk)
        ],
        timeline=timeline,
        snapshots=snapshots,
        maps=sorted({name for sha256 in snapshots for name in frozen_policy(sha256).settings.maps}),
        modes=[(mode, start, end) for mode, start, end in current.read(approved_modes) if end > last.at],
        closures=[period for period in current.read(closure_periods) if period[2] is None or period[2] > last.at],
        units=tuple(state.crewing.units),
        duty=state.crewing.duty,
        states=dict(state.states),
    )
    try:
        save_reading(reading)
    except (OSError, MapError) as error:
        logger.error("Could not save the last reading of %s: %s", department.slug, error)
    _saved[department.pk] = last


def _as_last_read(last: LastReading, at: datetime) -> DispatchState:
    """Return the state at that time from memory alone.

    Revisions, modes, closures and declarations still start and end on time if they are cached. Otherwise they stay.
    """
    current = replace(last.current, may_query=False)
    then = last.state
    compiled = _cached_or(lambda: compiled_in_force(current, at), lambda: then.revision)
    crewing = _cached_or(
        lambda: crewing_at(current, compiled.policy, at),
        lambda: Crewing(compiled.policy, then.crewing.units, then.crewing.duty),
    )
    modes = _cached_or(lambda: modes_at(current, at), lambda: then.modes)
    closures = _cached_or(lambda: closures_at(current, at), lambda: then.closures)
    return DispatchState(compiled, crewing, then.states, modes, closures)


def _cached_or(read: Callable[[], Kept], otherwise: Callable[[], Kept]) -> Kept:
    try:
        return read()
    except Error:
        return otherwise()
