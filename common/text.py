"""Shortening text and times for messages and logs."""

from datetime import datetime, tzinfo

from django.utils.dateformat import format as format_date
from django.utils.text import Truncator


def first_line(error: BaseException) -> str:
    """Return the first line of an error's message. A database driver adds details and hints below it."""
    return str(error).strip().partition("\n")[0]


def one_line(text: str, length: int) -> str:
    """Return the text as one printable line of at most `length` characters, safe for a mail header."""
    # A mail program would decode =?…?= in a header, and that can hold a line break.
    printable = "".join(letter if letter.isprintable() else " " for letter in text).replace("=?", "= ?")
    return Truncator(" ".join(printable.split())).chars(length)[:length]


def format_time(moment: datetime, zone: tzinfo) -> str:
    """Return the moment as text in this time zone: "Mar 14, 2026, 09:30 CDT"."""
    return format_date(moment.astimezone(zone), "M j, Y, H:i T")
