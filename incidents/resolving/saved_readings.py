"""Each department's last reading, in files under RUNCARDS_HOME, for a server that starts while the database is away."""

import hashlib
import logging
import os
from collections.abc import Collection, Iterator
from dataclasses import dataclass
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
from runcards.models import Snapshot

logger = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class SavedKey:
    id: int
    digest: str
    read_only: bool
    expires_at: datetime | None


@dataclass(frozen=True, kw_only=True)
class SavedReading:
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


ADAPTER = TypeAdapter(SavedReading)


def save_reading(reading: SavedReading) -> None:
    """Raises OSError if the disk is full, and the last one then stays as it was."""
    folder = _folder() / str(reading.department_id)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for sha256 in reading.snapshots:
        if not (path := folder / f"{sha256}.snapshot").exists():
            _replace(path, Snapshot.objects.get(sha256=sha256).text.encode())
    _replace(folder / "reading.json", ADAPTER.dump_json(reading))
    for path in folder.glob("*.snapshot"):
        if path.stem not in reading.snapshots:
            path.unlink(missing_ok=True)


def forget_readings(*, but: Collection[int]) -> None:
    """Remove those of every other department, since none of its keys works any more."""
    for path in _folder().glob("*/reading.json"):
        if path.parent.name not in map(str, but):
            path.unlink(missing_ok=True)


def has_readings() -> bool:
    return any(saved_readings())


def saved_readings() -> Iterator[tuple[SavedReading, dict[str, str]]]:
    """Yield each that is whole and whose keys can still be trusted, with its snapshots' text by hash."""
    for path in _folder().glob("*/reading.json"):
        try:
            reading = ADAPTER.validate_json(path.read_bytes())
            texts = {each: path.with_name(f"{each}.snapshot").read_bytes().decode() for each in reading.snapshots}
            if any(sha256_of(text) != sha256 for sha256, text in texts.items()):
                raise ValueError("A snapshot does not match its hash.")
        except (OSError, ValueError) as error:
            logger.error("Cannot use %s: %s", path, str(error).partition("\n")[0])
            continue
        if timezone.now() - reading.at < timedelta(seconds=SECONDS_TRUSTED):
            yield reading, texts


def _folder() -> Path:
    """One for each database, so that a mistyped DATABASE_URL is never answered from another's data."""
    database = "{HOST}:{PORT}/{NAME}".format(**connection.settings_dict)
    return settings.RUNCARDS_HOME / "standby" / hashlib.sha256(database.encode()).hexdigest()[:16]


def _replace(path: Path, content: bytes) -> None:
    """A power cut leaves the old file or the new one, whole."""
    with NamedTemporaryFile(dir=path.parent, prefix=".", delete=False) as draft:
        try:
            draft.write(content)
            draft.flush()
            os.fsync(draft.fileno())
            os.replace(draft.name, path)
        finally:
            Path(draft.name).unlink(missing_ok=True)
