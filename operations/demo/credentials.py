"""The demo's passwords and key, kept where only their owner can read them so that every run can print them."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from common.errors import Refused

FILE_NAME = "demo-credentials.json"


@dataclass(frozen=True)
class Login:
    """The password of an account that the demo made."""

    password: str
    hashed: str
    # Tells the account that the demo made from another of the same name.
    joined: datetime


@dataclass
class Secrets:
    """The contents of the credentials file."""

    logins: dict[str, Login] = field(default_factory=dict)
    key: str = ""


ADAPTER = TypeAdapter(Secrets)


class Credentials:
    """The credentials file.

    Save it before committing an account or a key, so that an interruption never leaves one whose secret is lost.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            self.secrets = ADAPTER.validate_json(path.read_bytes()) if path.exists() else Secrets()
        except (OSError, ValidationError) as error:
            raise Refused(f"Cannot read the demo's passwords from {path}. Repair the file, or delete it.") from error

    def save(self) -> None:
        temporary = self.path.with_suffix(".new")
        with open(temporary, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(ADAPTER.dump_json(self.secrets, indent=2))
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(self.path)


@contextmanager
def open_credentials(home: Path) -> Iterator[Credentials]:
    """Yield the credentials under a file lock, so that two demos started together take turns."""
    with (home / "demo.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield Credentials(home / FILE_NAME)
