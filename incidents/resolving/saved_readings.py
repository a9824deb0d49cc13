"""Each department's last reading, in files under RUNCARDS_HOME, for a server that starts while the database is away."""

import hashlib
import logging
import os
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import NamedTemporaryFile

from django.conf import settings
from django.db import connection
from django.utils import timezone
from pydantic import TypeAdapter

from departments.keys.checking import SECONDS_TRUSTED
from runcards.engine.crews import Duty
from runcards.engine.fleet import Unit, UnitState
from runcards.engine.policy.snapshot import sha256_of
from runcards.engine.streets.closures import Closure
from runcards.engine.streets.sources import read_map
from runcards.engine.streets.stored import MapData
from runcards.models import Snapshot
from runcards.stored_maps import packed_map

logger = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class SavedKey:
    """Enough of an API key to check it with no database. It holds the digest, never the secret."""

    id: int
    digest: str
    read_only: bool
    expires_at: datetime | None


@dataclass(frozen=True, kw_only=True)
class SavedReading:
    """All that is needed to answer one department's calls, as it was read at one moment."""

    at: datetime
    department_id: int
    slug: str
    name: str
    time_zone: str
    keys: list[SavedKey]
    # Each approved revision's start, number and hash.
    timeline: list[tuple[datetime, int, str]]
    # The hashes of those in force or due soon. Each has a file of its own.
    snapshots: list[str]
    modes: list[tuple[str, datetime, datetime]]
    units: tuple[Unit, ...]
    duty: Duty
    states: dict[str, UnitState]
    # The hashes of those revisions' maps, which have files too.
    maps: list[str] = field(default_factory=list)
    closures: list[tuple[Closure, datetime, datetime | None]] = field(default_factory=list)


ADAPTER = TypeAdapter(SavedReading)


def save_reading(reading: SavedReading) -> None:
    """Write the reading with its snapshots and maps. Raises OSError if the disk is full, which leaves the last one."""
    folder = _folder() / str(reading.department_id)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for sha256 in reading.snapshots:
        path = folder / f"{sha256}.snapshot"
        if not path.exists():
            _write_atomically(path, Snapshot.objects.get(sha256=sha256).text.encode())
    for sha256 in reading.maps:
        path = folder / f"{sha256}.map"
        if not path.exists():
            _write_atomically(path, packed_map(sha256))
    _write_atomically(folder / "reading.json", ADAPTER.dump_json(reading))
    for path in (*folder.glob("*.snapshot"), *folder.glob("*.map")):
        if path.stem not in (*reading.snapshots, *reading.maps):
            path.unlink(missing_ok=True)


def forget_readings(*, but: Collection[int]) -> None:
    """Remove the readings of all departments but these, since the others have no working key any more."""
    for path in _folder().glob("*/reading.json"):
        if path.parent.name not in map(str, but):
            path.unlink(missing_ok=True)


def has_readings() -> bool:
    """Return whether any saved reading can still be used."""
    return any(saved_readings())


def saved_readings() -> Iterator[tuple[SavedReading, dict[str, str]]]:
    """Yield each undamaged reading whose keys can still be trusted, with its snapshots' text by hash."""
    for path in _folder().glob("*/reading.json"):
        try:
            reading = ADAPTER.validate_json(path.read_bytes())
            texts = {sha256: path.with_name(f"{sha256}.snapshot").read_bytes().decode() for sha256 in reading.snapshots}
            if any(sha256_of(text) != sha256 for sha256, text in texts.items()):
                raise ValueError("A snapshot does not match its hash.")
        except (OSError, ValueError) as error:
            logger.error("Cannot use %s: %s", path, str(error).partition("\n")[0])
            continue
        if timezone.now() - reading.at < timedelta(seconds=SECONDS_TRUSTED):
            yield reading, texts


def saved_maps(reading: SavedReading) -> dict[str, MapData]:
    """Return a reading's maps by hash. Raises OSError or MapError if one is missing or damaged."""
    folder = _folder() / str(reading.department_id)
    return {sha256: read_map((folder / f"{sha256}.map").read_bytes(), sha256) for sha256 in reading.maps}


def _folder() -> Path:
    """Return this database's own folder, so that a mistyped DATABASE_URL is never answered from another's data."""
    database = "{HOST}:{PORT}/{NAME}".format(**connection.settings_dict)
    return settings.RUNCARDS_HOME / "standby" / hashlib.sha256(database.encode()).hexdigest()[:16]


def _write_atomically(path: Path, content: bytes) -> None:
    """Replace a file so that a power cut leaves either the old one or the new one, whole."""
    with NamedTemporaryFile(dir=path.parent, prefix=".", delete=False) as temporary:
        try:
            temporary.write(content)
            temporary.flush()
            os.fsync(temporary.fileno())
            os.replace(temporary.name, path)
        finally:
            Path(temporary.name).unlink(missing_ok=True)
