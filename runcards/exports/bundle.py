"""All that `resolve` needs in one file, for when the server or the database cannot be reached."""

import json
from base64 import b64decode, b64encode
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from pydantic import AwareDatetime, TypeAdapter

from common.errors import Conflict, Refused
from departments.models import Department
from runcards.department_file.shape import DepartmentEntry, Fleet
from runcards.engine.policy.snapshot import read_snapshot, sha256_of
from runcards.engine.streets.sources import read_map
from runcards.engine.streets.stored import MapData, MapError
from runcards.fleet import department_entry, read_fleet
from runcards.models import Revision
from runcards.policies import CompiledRevision, compiled_revision, snapshot_text
from runcards.stored_maps import packed_map


@dataclass(frozen=True, kw_only=True)
class BundledRevision:
    """One revision in a bundle, with the text of its snapshot."""

    number: int
    status: str
    # None for a revision that is not approved. It then answers at any time.
    effective_at: AwareDatetime | None
    sha256: str
    # The text that was signed, so that its hash can be checked.
    snapshot: str


@dataclass(frozen=True, kw_only=True)
class Bundle:
    """A department's revisions, in the order that they start, with their maps and its fleet."""

    format: Literal[1]
    department: DepartmentEntry
    fleet: Fleet
    revisions: tuple[BundledRevision, ...]
    # Each map as it is stored, in Base64, by hash.
    maps: Mapping[str, str] = field(default_factory=dict)

    def compiled_at(self, at: datetime) -> CompiledRevision:
        """Return the revision in force at that time, compiled. Raises Refused if there is none or it is damaged."""
        started = [bundled for bundled in self.revisions if bundled.effective_at is None or bundled.effective_at <= at]
        if not started:
            raise Conflict("No revision in the bundle is in force at that time.", code="no_revision_in_force")
        revision = started[-1]
        if sha256_of(revision.snapshot) != revision.sha256:
            raise Refused(f"Revision {revision.number} in the bundle does not match its hash. Fetch the bundle again.")
        try:
            policy = read_snapshot(revision.snapshot, self._map)
            policy.load_maps()
        except MapError as error:
            raise Refused(f"Revision {revision.number} in the bundle: {error} Fetch the bundle again.") from error
        except (LookupError, TypeError, ValueError) as error:
            raise Refused(f"Revision {revision.number} in the bundle cannot be read by this version.") from error
        return CompiledRevision(revision.number, revision.sha256 if revision.effective_at else "", policy)

    def _map(self, sha256: str) -> MapData:
        try:
            packed = b64decode(self.maps[sha256])
        except (KeyError, ValueError) as error:
            raise MapError(f"The map {sha256[:12]} is missing or damaged.") from error
        return read_map(packed, sha256)


ADAPTER = TypeAdapter(Bundle)


def current_revisions(department: Department, now: datetime) -> list[Revision]:
    """Return the revision in force and those scheduled, so that a bundle stays right when the next one starts."""
    timeline = Revision.objects.approved(department)
    return [*filter(None, [timeline.filter(effective_at__lte=now).last()]), *timeline.filter(effective_at__gt=now)]


def write_bundle(department: Department, revisions: Iterable[Revision]) -> bytes:
    """Return the bundle as JSON. The bytes stay the same for as long as the revisions and the fleet do."""
    revisions = list(revisions)
    hashes = {sha256 for revision in revisions for sha256 in compiled_revision(revision).policy.settings.maps}
    bundle = Bundle(
        format=1,
        department=department_entry(department),
        fleet=read_fleet(department),
        revisions=tuple(map(_bundled, revisions)),
        maps={sha256: b64encode(packed_map(sha256)).decode() for sha256 in sorted(hashes)},
    )
    return ADAPTER.dump_json(bundle)


def read_bundle(content: bytes) -> Bundle:
    """Parse a bundle. Raises Refused if it is incomplete or of a newer format."""
    try:
        data = json.loads(content)
        if isinstance(data, dict) and isinstance(data.get("format"), int) and data["format"] > 1:
            raise Refused(f"This bundle has format {data['format']}, which needs a newer Runcards.")
        return ADAPTER.validate_python(data)
    except (RecursionError, ValueError) as error:
        raise Refused("This is not a whole Runcards bundle. Fetch it again from the bundle/ route.") from error


def _bundled(revision: Revision) -> BundledRevision:
    text = revision.snapshot.text if revision.snapshot else snapshot_text(revision, compiled_revision(revision).policy)
    start = revision.effective_at if revision.status == Revision.Status.APPROVED else None
    return BundledRevision(
        number=revision.number, status=revision.status, effective_at=start, sha256=sha256_of(text), snapshot=text
    )
