"""What alarms are called, and which level a name or a number means."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from runcards.engine.document import AlarmLevel
from runcards.engine.names import listed, name_key, ordinal
from runcards.engine.warnings import CodedWarning, WarningCode

ORDINAL_WORDS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
ORDINAL = re.compile(rf"\b(?:([0-9]{{1,2}})(?:st|nd|rd|th|d)|({'|'.join(ORDINAL_WORDS)}))\b", re.IGNORECASE)
# An error lists this many of a call's alarms.
MAX_LISTED = 8

# Each level's name and then its aliases, from the first alarm. The name is blank if it has none.
LevelNames = Sequence[tuple[str, ...]]


class UnknownAlarmError(LookupError):
    """The call has no alarm of this name, or more than one."""


def names_of(level: AlarmLevel) -> tuple[str, ...]:
    """Return the level's name and then its aliases, or nothing if it has neither."""
    return (level.name, *level.aliases) if level.name or level.aliases else ()


@lru_cache(maxsize=1024)
def repeated(level: AlarmLevel) -> AlarmLevel:
    """Return the level after one that repeats. A name that counts goes on counting: "3rd Alarm" follows "2nd Alarm"."""
    aliases = tuple(filter(None, map(_counted_on, level.aliases)))
    return replace(level, level=level.level + 1, name=_counted_on(level.name), aliases=aliases)


@lru_cache(maxsize=1024)
def alarm_key(name: str) -> str:
    """Return the form in which alarms' names are compared: "Second Alarm", "2nd alarm" and "2nd" have one key."""
    counted = ORDINAL.sub(lambda match: ordinal(_number_in(match)), name)
    return name_key(re.sub(r"\balarm\b", "", counted, flags=re.IGNORECASE)) or name_key(name)


def level_named(name: str, levels: LevelNames, call_type: str) -> int:
    """Return the level that a name means. Raises UnknownAlarmError unless it means just one.

    A level with no name answers to its ordinal, unless that is another level's name.
    """
    key = alarm_key(name)
    found = [number for number, names in enumerate(levels, 1) if key and key in map(alarm_key, names)]
    if len(found) > 1:
        meanings = listed((f"alarm {number}" for number in found), "or")
        raise UnknownAlarmError(f"“{name}” could mean {meanings} of {call_type}. Send the number.")
    if found:
        return found[0]
    for number, names in enumerate(levels, 1):
        if key == ordinal(number) and not any(names[:1]):
            return number
    known = [alarm_title(number, names) for number, names in enumerate(levels[:MAX_LISTED], 1)]
    more = ["more"] if len(levels) > MAX_LISTED else []
    raise UnknownAlarmError(f"{call_type} has no alarm called “{name}”. It has {listed([*known, *more])}.")


def number_warnings(number: int, levels: LevelNames) -> list[str]:
    """Return a warning if this number's ordinal is another level's name, as when "2nd Alarm" is level 3."""
    for other, names in enumerate(levels, 1):
        if other != number and ordinal(number) in map(alarm_key, names):
            used = alarm_title(number, levels[number - 1] if number <= len(levels) else ())
            called = next(name for name in names if alarm_key(name) == ordinal(number))
            text = f"The number {number} was taken as {used}. For “{called}”, which is alarm {other}, send its name."
            return [CodedWarning(WarningCode.ALARM_NUMBER_AMBIGUOUS, text)]
    return []


def alarm_title(number: int, names: Sequence[str]) -> str:
    """Return "alarm 2 (Box)", or "alarm 2" for a level with no name."""
    return f"alarm {number} ({names[0]})" if any(names[:1]) else f"alarm {number}"


def _counted_on(name: str) -> str:
    """Return the name with its ordinal one higher, or blank if it has none."""
    following, count = ORDINAL.subn(lambda match: ordinal(_number_in(match) + 1), name, count=1)
    return following if count else ""


def _number_in(match: re.Match[str]) -> int:
    return int(match[1]) if match[1] else ORDINAL_WORDS.index(match[2].casefold()) + 1
