"""Loading a compiled policy: the one in force, a frozen one, or a draft's."""

from bisect import bisect_right
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q

from common.database.outages import DatabaseAway
from common.errors import Conflict
from common.sized_cache import SizedCache
from departments.changes import DepartmentCache
from departments.models import Department
from runcards.engine.policy import Policy, compile_policy
from runcards.engine.policy.snapshot import read_snapshot, sha256_of, write_snapshot
from runcards.engine.streets.stored import MapError
from runcards.fleet import read_fleet
from runcards.models import Revision, Snapshot
from runcards.rows import read_document
from runcards.stored_maps import stored_map

# How much snapshot text a process keeps compiled: three of a large county's policies, or hundreds of a city's.
MAX_SNAPSHOT_TEXT = 40_000_000


class DamagedSnapshotError(RuntimeError):
    """A stored snapshot no longer matches its hash."""


@dataclass(frozen=True, slots=True)
class CompiledRevision:
    """A revision's policy, ready to answer calls, with its number and hash. A draft has no hash."""

    number: int
    sha256: str
    policy: Policy


def compiled_in_force(current: DepartmentCache, at: datetime) -> CompiledRevision:
    """Return the revision in force at that time. Raises Conflict if there is none.

    Raises DatabaseAway if the policy is not yet compiled and `current` may not query the database.
    """
    timeline = current.read(read_timeline)
    if not (started := bisect_right(timeline, at, key=lambda entry: entry[0])):
        department = current.department
        when = f"{at.astimezone(department.tzinfo):%Y-%m-%d %H:%M %Z}"
        raise Conflict(f"{department} has no signed revision in force at {when}.", code="no_revision_in_force")
    _, number, sha256 = timeline[started - 1]
    if not current.may_query and sha256 not in frozen_policy:
        raise DatabaseAway
    return CompiledRevision(number, sha256, frozen_policy(sha256))


def compiled_revision(revision: Revision) -> CompiledRevision:
    """Return a revision's policy, from its snapshot if it has one. Raises PolicyError for an invalid draft."""
    if revision.sha256 and not revision.is_draft:
        return CompiledRevision(revision.number, revision.sha256, frozen_policy(revision.sha256))
    department = revision.department
    policy = compile_policy(read_document(revision), read_fleet(department).catalog(), department.time_zone, stored_map)
    return CompiledRevision(revision.number, "", policy)


def _load_snapshot(sha256: str) -> tuple[Policy, int]:
    """Return a snapshot's compiled policy, and the length of its text and maps as its size in the cache."""
    text = Snapshot.objects.get(sha256=sha256).text
    if sha256_of(text) != sha256:
        raise DamagedSnapshotError(f"The snapshot {sha256} no longer matches its hash. Restore it from a backup.")
    policy = read_snapshot(text, stored_map)
    try:
        return policy, len(text) + policy.load_maps()
    except MapError:
        # Its cards can still be read. Whatever needs the map raises this again.
        return policy, len(text)


frozen_policy = SizedCache(_load_snapshot, room=MAX_SNAPSHOT_TEXT)


def snapshot_text(revision: Revision, policy: Policy) -> str:
    """Return the text that is hashed and signed for this revision."""
    return write_snapshot(policy, department=revision.department.slug, revision=revision.number)


def store_snapshot(revision: Revision, policy: Policy) -> Snapshot:
    """Save the policy as this revision's snapshot, unless the same one is stored already, and return it."""
    text = snapshot_text(revision, policy)
    return Snapshot.objects.get_or_create(sha256=sha256_of(text), defaults={"text": text})[0]


def keep_compiled(departments: Collection[Department], now: datetime) -> None:
    """Compile each revision that is in force, scheduled or in review, index its maps, and pin it in the cache."""
    in_force = (Revision.objects.in_force(department, now) for department in departments)
    is_coming = Q(status=Revision.Status.IN_REVIEW) | Q(status=Revision.Status.APPROVED, effective_at__gt=now)
    coming = Revision.objects.filter(is_coming, department__in=departments)
    frozen_policy.pinned = {revision.sha256 for revision in (*in_force, *coming) if revision}
    for sha256 in frozen_policy.pinned:
        policy = frozen_policy(sha256)
        with suppress(MapError):
            if policy.street_map:
                policy.street_map.prepare()


def read_timeline(department: Department) -> list[tuple[datetime, int, str]]:
    """Return each approved revision's start, number and hash, earliest first."""
    rows = Revision.objects.approved(department).values_list("effective_at", "number", "snapshot_id")
    return [(start, number, sha256) for start, number, sha256 in rows if start]
