"""Text, progress and files for commands."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from departments.jobs import Progress, throttled
from tables.limits import MAX_BYTES, check_size


def printable(text: str) -> str:
    """Control characters are spelled out, so that no one's text can move the cursor or forge a line."""
    return "".join(char if char.isprintable() else " " if char.isspace() else ascii(char)[1:-1] for char in text)


def progress_on(stream: Any) -> Progress:
    """One line that is rewritten, or in a log a line each second."""
    ending = "\x1b[K\r" if stream.isatty() else "\n"
    return throttled(lambda step, percent: stream.write(f"{step}: {percent}%", style_func=str, ending=ending))


def write_file(path: Path, parts: Iterable[bytes]) -> None:
    try:
        with path.open("wb") as stream:
            stream.writelines(parts)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from error


def file_content(file: Path) -> bytes:
    try:
        check_size(file.stat().st_size)
        with file.open("rb") as stream:
            # A pipe has no size to check.
            return stream.read() if file.is_file() else stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
