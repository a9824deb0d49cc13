"""A call type's alarms and determinant patterns, in words."""

from collections.abc import Iterable

from runcards.admin.revision.contents import CELL, Contents
from runcards.engine.document import AlarmAction, AlarmLevel
from runcards.engine.document.patterns import ANY, read_pattern
from runcards.engine.names import listed

LEVEL_NAMES = {"A": "Alpha", "B": "Bravo", "C": "Charlie", "D": "Delta", "E": "Echo", "O": "Omega"}


def alarm_label(number: int, name: str = "", aliases: Iterable[str] = ()) -> str:
    """Return "Alarm 2", "Alarm 2 (Box)" or "Alarm 2 (Box or Working Fire)"."""
    names = listed(filter(None, [name, *aliases]), "or")
    return f"Alarm {number} ({names})" if names else f"Alarm {number}"


def alarm_words(alarm: AlarmLevel, contents: Contents) -> str:
    """Return what a greater alarm does: "add 2 engines, and so for each further alarm; tell Fire Chief"."""
    verb = "add" if alarm.action == AlarmAction.ADD else "upgrade to"
    words = f"{verb} {alarm.becomes or contents.words(CELL, alarm.assignment)}"
    if alarm.response_type:
        words += f", {alarm.response_type}"
    if alarm.repeats:
        words += ", and so for each further alarm"
    return f"{words}; tell {listed(alarm.notify)}" if alarm.notify else words


def pattern_words(text: str) -> str:
    """Return a pattern with what it matches: "9-E-* (any Echo code of protocol 9)". A single code needs no words."""
    pattern = read_pattern(text)
    if pattern is None or pattern.is_code:
        return text
    words = ["any code" if pattern.level == ANY else f"any {LEVEL_NAMES[pattern.level]} code"]
    if pattern.protocol != ANY:
        words.append(f"of protocol {pattern.protocol}")
    details = [f"determinant {pattern.number}"] if pattern.number != ANY else []
    if pattern.suffix != ANY:
        details.append(f"suffix {pattern.suffix}" if pattern.suffix else "no suffix")
    if details:
        words.append(f"with {listed(details)}")
    return f"{pattern} ({' '.join(words)})"
