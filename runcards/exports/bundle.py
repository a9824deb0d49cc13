"""All that `resolve` needs in one file, for when the server or the database cannot be reached."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from pydantic import AwareDatetime, TypeAdapter

from common.errors import Conflict, Refused
from departments.models import Department
from runcards.department_file.shape import DepartmentEntry, Fleet
from runcards.engine.policy.snapshot import read_snapshot, sha256_of, write_snapshot
from runcards.fleet import read_fleet
from runcards.models import Revision
from runcards.policies import CompiledRevision, compiled_revision


@dataclass(frozen=True, kw_only=True)
class BundledRevision:
    number: int
    status: str
    # None for a revision that is not approved. It then answers at any time.
    effective_at: AwareDatetime | None
    sha256: str
    # The text that was signed, so that its hash can be checked.
    snapshot: str


@dataclass(frozen=True, kw_only=True)
class Bundle:
    format: Literal[1]
    department: DepartmentEntry
    fleet: Fleet
    revisions: tuple[BundledRevision, ...]

    def edition_at(self, at: datetime) -> CompiledRevision:
        started = [each for each in self.revisions if each.effective_at is None or each.effective_at <= at]
        if not started:
            raise Conflict("No revision in the bundle is in force at that time.", code="no_revision_in_force")
        revision = started[-1]
        if sha256_of(revision.snapshot) != revision.sha256:
            raise Refused(f"Revision {revision.number} in the bundle does not match its hash. Fetch the bundle again.")
        try:
            return CompiledRevision(
                revision.number, revision.sha256 if revision.effective_at else "", read_snapshot(revision.snapshot)
            )
        except (LookupError, TypeError, ValueError) as error:
            raise Refused(f"Revision {revision.number} in the bundle cannot be read by this version.") from error


ADAPTER = TypeAdapter(Bundle)


def current_revisions(department: Department, now: datetime) -> list[Revision]:
    """The one in force and those scheduled, so that a bundle stays right when the next one starts."""
    timeline = Revision.objects.approved(department)
    return [*filter(None, [timeline.filter(effective_at__lte=now).last()]), *timeline.filter(effective_at__gt=now)]


def write_bundle(department: Department, revisions: Iterable[Revision]) -> bytes:
    """The same bytes for as long as the revisions and the fleet are the same."""
    about = DepartmentEntry(
        slug=department.slug, name=department.name, time_zone=department.time_zone, notice=department.notice
    )
    bundle = Bundle(format=1, department=about, fleet=read_fleet(department), revisions=tuple(map(_bundled, revisions)))
    return ADAPTER.dump_json(bundle)


def read_bundle(content: bytes) -> Bundle:
    try:
        data = json.loads(content)
        if isinstance(data, dict) and isinstance(data.get("format"), int) and data["format"] > 1:
            raise Refused(f"This bundle has format {data['format']}, which needs a newer Runcards.")
        return ADAPTER.validate_python(data)
    except (RecursionError, ValueError) as error:
        raise Refused("This is not a whole Runcards bundle. Fetch it again from the bundle/ route.") from error


def _bundled(revision: Revision) -> BundledRevision:
    if revision.snapshot:
        text = revision.snapshot.text
    else:
        text = write_snapshot(
            compiled_revision(revision).policy, department=revision.department.slug, revision=revision.number
        )
    start = revision.effective_at if revision.status == Revision.Status.APPROVED else None
    return BundledRevision(
        number=revision.number, status=revision.status, effective_at=start, sha256=sha256_of(text), snapshot=text
    )
