"""The API keys that this process has checked. Each is trusted until its department's stamp changes."""

import time
from contextlib import suppress
from typing import NamedTuple

from django.db import DEFAULT_DB_ALIAS, Error, connections
from django.db.models import OuterRef
from django.utils import timezone

from common.database import outages
from departments.changes import UNKNOWN_STAMP, DepartmentCache
from departments.keys.issuing import digest_of
from departments.models import ApiKey, ChangeStamp

# How long after its last check a key still opens `resolve` while the database is away.
SECONDS_TRUSTED = 12 * 3600


class CheckedKey(NamedTuple):
    """A valid key, with its department's stamp and the Unix time when it was last checked."""

    key: ApiKey
    stamp: int
    checked_at: float


# By the digest of the key's secret.
_known: dict[str, CheckedKey] = {}


def check_key(secret: str) -> tuple[ApiKey | None, DepartmentCache | None]:
    """Return the key and its department's cache, or two Nones if the key is unknown or revoked.

    In an outage, a key checked within `SECONDS_TRUSTED` comes with no cache, and any other raises the database's error.
    The caller checks whether the key has expired.
    """
    digest = digest_of(secret)
    known = _known.get(digest)
    try:
        if not outages.is_worth_trying():
            raise outages.DatabaseAway
        found = _recheck(digest, known) or _load(digest)
    except Error as error:
        if not (outages.is_outage(error) and known and time.time() - known.checked_at < SECONDS_TRUSTED):
            raise
        outages.note_failure(error)
        return known.key, None
    outages.note_return()
    return found


def check_all_keys() -> list[DepartmentCache]:
    """Check every usable key, and return the cache of each department that has one.

    This lets any worker answer any CAD in an outage, including one that it has not heard from.
    """
    usable = ApiKey.objects.filter(revoked_at=None).exclude(expires_at__lte=timezone.now())
    digests = set(usable.values_list("digest", flat=True))
    for digest in _known.keys() - digests:
        _known.pop(digest, None)
    found = (_recheck(digest, _known.get(digest)) or _load(digest) for digest in digests)
    return list({cache.department.pk: cache for _, cache in found if cache}.values())


def keys_of(department_id: int) -> list[ApiKey]:
    """Return the department's keys that this process trusts."""
    return [known.key for known in list(_known.values()) if known.key.department_id == department_id]


def trust(key: ApiKey, checked_at: float) -> None:
    """Trust a key that an earlier process checked, until the database can be asked."""
    _known.setdefault(key.digest, CheckedKey(key, UNKNOWN_STAMP, checked_at))


def _recheck(digest: str, known: CheckedKey | None) -> tuple[ApiKey, DepartmentCache] | None:
    """Return a key checked earlier and its department's cache, or None if the key must be loaded again."""
    if known is None:
        return None
    # This query proves the connection as well as Django's own check would, in one round trip instead of two.
    connection = connections[DEFAULT_DB_ALIAS]
    connection.health_check_done = True
    try:
        cache = DepartmentCache.of(known.key.department, connection)
    except ChangeStamp.DoesNotExist:
        return None
    except Error as error:
        if outages.is_timeout(error):
            raise
        connection.health_check_done = False
        return None
    if cache.stamp != known.stamp:
        return None
    _known[digest] = CheckedKey(known.key, known.stamp, time.time())
    return known.key, cache


def _load(digest: str) -> tuple[ApiKey | None, DepartmentCache | None]:
    """Load a key and its department's stamps, and remember it. An unknown or revoked key is forgotten."""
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
