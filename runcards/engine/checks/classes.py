"""Classes that no call can get, and assignments that ask for nothing."""

from collections.abc import Iterable, Iterator

from runcards.engine.checks.messages import first_few, warning
from runcards.engine.checks.samples import Samples
from runcards.engine.findings import Finding
from runcards.engine.notation.assignments import class_title
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, tally


def unused_classes(policy: Policy, samples: Samples) -> Iterator[Finding]:
    """Yield a warning for each class that nothing leads to, unless it is special or some rules build the same card."""
    used = _used_codes(policy)
    # A policy may give a name to what its rules build, such as a class with a brush unit added.
    built = {
        _contents(sample.cards[0].requirements)
        for sample in samples
        if sample.cards[0].requirements != sample.assignments[0].requirements
    }
    for entry in policy.document.classes:
        if entry.code not in used and _contents(policy.assignments.read(entry.assignment).requirements) not in built:
            message = (
                f"{class_title(entry.code)} is not used by any call type, alarm or rule. "
                "If it is sent only on request, mark it as special."
            )
            yield warning("unused_class", message, "classes", entry.key)


def idle_maydays(policy: Policy) -> Iterator[Finding]:
    """Yield a warning for each class that should strike the next alarm when it is asked for, and never can."""
    document = policy.document
    has_alarms = any(entry.alarms for entry in document.call_types) or any(
        entry.upgrades_to for entry in document.classes
    )
    for entry in (entry for entry in document.classes if entry.raises_alarm):
        if all(place.optional for place in policy.assignments.of_class(entry.code).requirements):
            why = "it requires no unit, so a request for it is refused"
        elif not has_alarms:
            why = "no call type has a greater alarm"
        else:
            continue
        message = f"Asking for {class_title(entry.code)} should strike the next alarm, but {why}."
        yield warning("raises_no_alarm", message, "classes", entry.key)


def unexplained_nones(policy: Policy, call_types: Iterable[str]) -> Iterator[Finding]:
    """Yield one warning for all of these call types that can get NONE, and do not say what it means."""
    read = {name: policy.assignments.read(policy.call_types[name].assignment) for name in call_types}
    if names := [name for name, assignment in read.items() if not (assignment.requirements or assignment.no_units)]:
        message = (
            f"{first_few(names)}: NONE does not tell the dispatcher whether to send nothing or to choose. "
            "Write “no response” or “dispatcher's choice”."
        )
        yield warning("unexplained_none", message, "call_types", names[0])


def _used_codes(policy: Policy) -> set[str]:
    """Return the classes that are special or named on a card, and all that those contain or upgrade to."""
    document = policy.document
    texts = {
        *(entry.assignment for entry in document.call_types),
        *(alarm.assignment for entry in document.call_types for alarm in entry.alarms),
        *(text for rule in document.rules for text in rule.assignments()),
    }
    by_code = {entry.code: entry for entry in document.classes}
    waiting = [entry for text in texts if text for entry in policy.assignments.read(text).classes]
    waiting += [entry for entry in document.classes if entry.special]
    used = set()
    while waiting:
        entry = waiting.pop()
        if entry.code not in used:
            used.add(entry.code)
            waiting += policy.assignments.read(entry.assignment).classes
            if entry.upgrades_to:
                waiting.append(by_code[entry.upgrades_to])
    return used


def _contents(requirements: Requirements) -> frozenset[object]:
    return frozenset(tally(requirements).items())
