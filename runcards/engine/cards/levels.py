"""The alarm levels that lie ahead of a call: its type's own, or a ladder of classes."""

from collections.abc import Sequence
from dataclasses import replace

from runcards.engine.document import AlarmLevel
from runcards.engine.document.alarm_names import names_of, repeated
from runcards.engine.notation.assignments import ParsedAssignment
from runcards.engine.policy import Policy


def levels_ahead(policy: Policy, levels: Sequence[AlarmLevel], most: int) -> list[AlarmLevel]:
    """Return these levels, then those of any call type that the last becomes, or its repeats, up to `most` in all."""
    ahead = list(levels)
    while ahead and len(ahead) < most:
        last = ahead[-1]
        if last.becomes:
            call_type = policy.call_types[last.becomes]
            ahead[-1] = replace(last, becomes="", name=last.name if names_of(last) else call_type.first_alarm_name)
            ahead += call_type.alarms
        elif last.repeats:
            ahead.append(repeated(last))
        else:
            break
    return ahead


def next_class(cell: ParsedAssignment) -> str:
    """Return the class that a greater alarm upgrades this assignment to, or ""."""
    return next((entry.upgrades_to for entry in cell.classes if entry.upgrades_to), "")


def class_ladder(policy: Policy, used: ParsedAssignment, default: ParsedAssignment) -> tuple[str, ...]:
    """Return the class for each greater alarm, from the second.

    They are those that the assignment in use upgrades to. So that no rule takes a greater alarm away, the call type's
    own follow where a rule's assignment has fewer, unless it has only started higher on the way to the same class.
    """
    ladder = _classes_above(policy, used)
    if used is default:
        return ladder
    usual = _classes_above(policy, default)
    return ladder if ladder[-1:] == usual[-1:] else (*ladder, *usual[len(ladder) :])


def _classes_above(policy: Policy, assignment: ParsedAssignment) -> tuple[str, ...]:
    code = next_class(assignment)
    upgrades = {entry.code: entry.upgrades_to for entry in policy.document.classes} if code else {}
    ladder = []
    while code:
        ladder.append(code)
        code = upgrades[code]
    return tuple(ladder)
