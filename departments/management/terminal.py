"""Text, progress and files for commands."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from departments.jobs import ReportProgress, throttled
from tables.limits import MAX_BYTES, check_size


def printable(text: str) -> str:
    """Return the text with control characters escaped, so that it cannot move the cursor or forge a line.

    Line breaks and other white space become spaces.
    """
    return "".join(char if char.isprintable() else _escaped(char) for char in text)


def _escaped(char: str) -> str:
    return " " if char.isspace() else ascii(char)[1:-1]


def progress_on(stream: Any) -> ReportProgress:
    """Return a `ReportProgress` that rewrites one line on a terminal, or else writes a line a second."""
    ending = "\x1b[K\r" if stream.isatty() else "\n"
    return throttled(lambda step, percent: stream.write(f"{step}: {percent}%", style_func=str, ending=ending))


def write_file(path: Path, parts: Iterable[bytes]) -> None:
    """Write the parts to a file, or raise CommandError."""
    try:
        with path.open("wb") as stream:
            stream.writelines(parts)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from error


def file_content(file: Path) -> bytes:
    """Return the bytes of a file or pipe, or raise CommandError. A file too large to import raises Refused."""
    try:
        check_size(file.stat().st_size)
        with file.open("rb") as stream:
            # A pipe has no size to check.
            return stream.read() if file.is_file() else stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
