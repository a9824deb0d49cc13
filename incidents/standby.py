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

from departments import outages
from departments.changes import Current
from departments.errors import Conflict
from departments.known_keys import SECONDS_TRUSTED, check_all_keys
from departments.models import Department
from incidents.answers import answer_json
from incidents.calls import CallRequest, call_from
from incidents.duplicates import open_calls, possible_duplicates
from incidents.resolve import Situation, modes_at, situation_at
from runcards.engine.crews import Crewing
from runcards.engine.warnings import Code, Coded
from runcards.policies import edition_in_force
from staffing.duty import crewing_at

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_READINGS = 5
Kept = TypeVar("Kept")


@dataclass(frozen=True, slots=True)
class LastRead:
    current: Current
    situation: Situation
    at: datetime


_last: dict[int, LastRead] = {}


def answer_come_what_may(
    department: Department, current: Current | None, body: Any, *, now: datetime
) -> dict[str, Any]:
    """`answer_request` for CAD. `current` is None if the database is known to be away."""
    values, warnings = CallRequest.read(body)
    call, doubts = call_from(values, department, now)
    try:
        if current is None:
            raise outages.DatabaseAway
        situation, others = situation_at(current, call.at), open_calls(current)
    except Error as error:
        if not outages.is_outage(error) or (last := _last.get(department.pk)) is None:
            raise
        outages.note_failure(error)
        age = max(round((now - last.at).total_seconds()), 0)
        text = f"The database is away. This answer is from data {age} seconds old: check that the units are free."
        doubts.append(Coded(Code.DATABASE_AWAY, text))
        answer = answer_json(_as_last_read(last, call.at).resolve(call), warnings + doubts)
        return answer | {"degraded": {"as_of": last.at.isoformat(), "age_seconds": age}}
    if call.at == now:
        _last[department.pk] = LastRead(current, situation, now)
    resolution = situation.resolve(call)
    if others:
        city = situation.edition.policy.settings.city
        doubts += possible_duplicates(others, call.address, resolution.answer.facts.point, city)
    return answer_json(resolution, warnings + doubts)


def can_answer() -> bool:
    return bool(_last)


def read_ahead(now: datetime) -> None:
    """For every department that has a key. It also spares the first call the time to compile a new revision."""
    for current in check_all_keys():
        with suppress(Conflict):
            _last[current.department.pk] = LastRead(current, situation_at(current, now), now)
            # A revision that is due soon must be in memory too, in case it starts during an outage.
            edition_in_force(current, now + timedelta(seconds=SECONDS_TRUSTED))


def keep_ready() -> None:
    """Never returns, so give it a daemon thread."""
    while True:
        try:
            read_ahead(timezone.now())
        except Exception as error:
            if not outages.is_outage(error):
                logger.exception("Could not read ahead.")
            connections.close_all()
        time.sleep(SECONDS_BETWEEN_READINGS)


def _as_last_read(last: LastRead, at: datetime) -> Situation:
    """Modes and declarations still start and end on time, as far as what was read tells of them."""
    current, then = replace(last.current, may_query=False), last.situation
    edition = _or(lambda: edition_in_force(current, at), lambda: then.edition)
    crewing = _or(
        lambda: crewing_at(current, edition.policy, at),
        lambda: Crewing(edition.policy, then.crewing.units, then.crewing.duty),
    )
    return Situation(edition, crewing, then.states, _or(lambda: modes_at(current, at), lambda: then.modes))


def _or(read: Callable[[], Kept], otherwise: Callable[[], Kept]) -> Kept:
    try:
        return read()
    except Error:
        return otherwise()
