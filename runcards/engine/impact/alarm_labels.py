"""Changes in what alarms are called, and so in which level a name that CAD sends means."""

from collections.abc import Iterator
from dataclasses import replace

from runcards.engine.cards.levels import levels_ahead
from runcards.engine.document.alarm_names import UnknownAlarmError, alarm_key, level_named, names_of
from runcards.engine.document.cards import MAX_ALARM
from runcards.engine.impact.pairing import name_of_pair, paired
from runcards.engine.impact.remarks import Remark
from runcards.engine.impact.scopes import list_or_count
from runcards.engine.names import ordinal
from runcards.engine.policy import Policy

# Each level's name and then its aliases, from the first alarm.
Levels = tuple[tuple[str, ...], ...]


def alarm_remarks(before: Policy, after: Policy) -> Iterator[Remark]:
    """Yield a remark for each change to an alarm's names, once for all the call types that have it."""
    call_types: dict[Remark, list[str]] = {}
    for pair in filter(all, paired(before, after, "call_types")):
        (old, old_listed), (new, new_listed) = _levels(before, pair[0]), _levels(after, pair[1])
        if old != new:
            for remark in _renamings(old, new, max(old_listed, new_listed)):
                call_types.setdefault(remark, []).append(name_of_pair(before, "call_types", pair))
    for remark, names in call_types.items():
        subject = list_or_count(names, "call types")
        yield replace(remark, text=f"{subject.text}: {remark.text}", details=subject.names)


def _levels(policy: Policy, name: str) -> tuple[Levels, int]:
    """Return the names of every level of the call type, and how many levels there are before any repeat."""
    call_type = policy.call_types[name]
    ahead = levels_ahead(policy, call_type.alarms, MAX_ALARM - 1)
    listed = next((number for number, level in enumerate(ahead, 2) if level.repeats), len(ahead) + 1)
    return ((call_type.first_alarm_name,), *map(names_of, ahead)), listed


def _renamings(old: Levels, new: Levels, listed: int) -> Iterator[Remark]:
    """Yield what became of each name of the first `listed` levels, and of the ordinals that unnamed ones answer to."""
    ordinals = (f"{ordinal(number)} Alarm" for number in range(1, min(len(old), len(new), listed) + 1))
    names = (name for levels in (old, new) for level in levels[:listed] for name in level if name)
    for label in {alarm_key(label): label for label in (*ordinals, *names)}.values():
        was, now = _level_of(label, old), _level_of(label, new)
        if was == now:
            continue
        if not now:
            yield Remark(f"“{label}” no longer names alarm {was}, so a call that uses it will be refused.", True)
        elif was:
            yield Remark(f"“{label}” now means alarm {now}, not alarm {was}.", reduces=True)
        else:
            yield Remark(f"“{label}” is now understood as alarm {now}.")
    for number, levels in enumerate(zip(old[:listed], new, strict=False), 1):
        old_name, new_name = (next(iter(level), "") for level in levels)
        is_told_above = new_name and _level_of(new_name, old) != number
        if old_name != new_name and not is_told_above and (new_name or _level_of(old_name, new) == number):
            called = f"is now called “{new_name}”" if new_name else "has no name"
            yield Remark(f"alarm {number} {called} in answers.")


def _level_of(label: str, levels: Levels) -> int:
    """Return the level that the label means, or 0 if a call that uses it is refused."""
    try:
        return level_named(label, levels, "")
    except UnknownAlarmError:
        return 0
