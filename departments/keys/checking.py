"""The API keys that this process has checked. Each is trusted until its department's stamp changes."""

import time
from contextlib import suppress
from typing import NamedTuple

from django.db import DEFAULT_DB_ALIAS, Error, connections
from django.db.models import OuterRef
from django.utils import timezone

from common import outages
from departments.changes import UNKNOWN_STAMP, DepartmentCache
from departments.keys.issuing import digest_of
from departments.models import ApiKey, ChangeStamp

# How long after its last check a key still opens `resolve` while the database is away.
SECONDS_TRUSTED = 12 * 3600


class CheckedKey(NamedTuple):
    key: ApiKey
    stamp: int
    checked_at: float


_known: dict[str, CheckedKey] = {}


def check_key(secret: str) -> tuple[ApiKey | None, DepartmentCache | None]:
    """The key, unless it is unknown or revoked, and its department as it stands. That is None in an outage."""
    digest = digest_of(secret)
    known = _known.get(digest)
    try:
        if not outages.is_worth_trying():
            raise outages.DatabaseAway
        found = _confirmed(digest, known) or _loaded(digest)
    except Error as error:
        if not (outages.is_outage(error) and known and time.time() - known.checked_at < SECONDS_TRUSTED):
            raise
        outages.note_failure(error)
        return known.key, None
    outages.note_return()
    return found


def check_all_keys() -> list[DepartmentCache]:
    """So that any worker can answer any CAD in an outage. Gives the departments that have a key."""
    usable = ApiKey.objects.filter(revoked_at=None).exclude(expires_at__lte=timezone.now())
    digests = set(usable.values_list("digest", flat=True))
    for digest in _known.keys() - digests:
        _known.pop(digest, None)
    found = (_confirmed(digest, _known.get(digest)) or _loaded(digest) for digest in digests)
    return list({current.department.pk: current for _, current in found if current}.values())


def keys_of(department_id: int) -> list[ApiKey]:
    """Return the department's keys that this process trusts."""
    return [known.key for known in list(_known.values()) if known.key.department_id == department_id]


def trust(key: ApiKey, checked_at: float) -> None:
    """Take an earlier process's word for a key, until the database can be asked."""
    _known.setdefault(key.digest, CheckedKey(key, UNKNOWN_STAMP, checked_at))


def _confirmed(digest: str, known: CheckedKey | None) -> tuple[ApiKey, DepartmentCache] | None:
    if known is None:
        return None
    # This query proves the connection as well as Django's own check would, in one round trip instead of two.
    connection = connections[DEFAULT_DB_ALIAS]
    connection.health_check_done = True
    try:
        current = DepartmentCache.of(known.key.department, connection)
    except ChangeStamp.DoesNotExist:
        return None
    except Error as error:
        if outages.is_timeout(error):
            raise
        connection.health_check_done = False
        return None
    if current.stamp != known.stamp:
        return None
    _known[digest] = CheckedKey(known.key, known.stamp, time.time())
    return known.key, current


def _loaded(digest: str) -> tuple[ApiKey | None, DepartmentCache | None]:
    stamps = ChangeStamp.objects.filter(department=OuterRef("department"))
    # One statement, so that the key and the stamp are of one moment.
    keys = ApiKey.objects.select_related("department").annotate(
        stamp=stamps.values("value"), states=stamps.values("states")
    )
    with suppress(ApiKey.DoesNotExist):
        key = keys.get(digest=digest, revoked_at=None)
        _known[digest] = CheckedKey(key, key.stamp, time.time())
        return key, DepartmentCache(key.department, key.stamp, key.states)
    _known.pop(digest, None)
    return None, None
