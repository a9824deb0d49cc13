"""Classes that no call can get."""

from collections.abc import Iterator

from runcards.engine.checks.messages import warning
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
