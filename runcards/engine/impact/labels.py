"""Changes in what a caller's words mean: call types, zones, modes and the rest, and their aliases."""

from collections.abc import Iterator

from runcards.engine.cards.facts import NO_ALIAS
from runcards.engine.impact.other_changes import LABELLED, details_of
from runcards.engine.impact.pairing import paired
from runcards.engine.impact.remarks import Remark
from runcards.engine.names import listed, name_key
from runcards.engine.policy import Policy


def label_remarks(before: Policy, after: Policy) -> Iterator[Remark]:
    """Yield a remark for each name or alias that is added, removed or renamed, or that now means something else."""
    for section in LABELLED:
        yield from _entries(before, after, section)
        yield from _spellings(before, after, section)


def _entries(before: Policy, after: Policy, section: str) -> Iterator[Remark]:
    noun = before.glossaries[section].noun
    remaining = {entry.key: entry for entry in getattr(after.document, section)}
    for old, new in paired(before, after, section):
        if not new:
            had = f" It sent {_default_card(before, old)}." if section == "call_types" else ""
            yield Remark(f"The {noun} {old} is removed: {_if_still_used(section)}.{had}", reduces=True)
        elif not old and section == "call_types":
            said = [f"New call type {new} sends {_default_card(after, new)}", *details_of(section, remaining[new])]
            yield Remark(f"{'; '.join(said)}.", details=tuple(_alarms_and_rules(after, new)))
        elif not old:
            details = "; ".join(details_of(section, remaining[new]))
            yield Remark(f"New {noun} {new}: {details}." if details else f"New {noun} {new}.")
        elif old not in remaining:
            yield Remark(f"The {noun} {old} is now called {new}. The old name is still understood.")


def _spellings(before: Policy, after: Policy, section: str) -> Iterator[Remark]:
    noun = before.glossaries[section].noun
    pairs = set(paired(before, after, section))
    labels = {name_key(label): label for policy in (before, after) for label in _labels(policy, section) if label}
    for label in labels.values():
        old, new = (policy.glossaries[section].find(label) or "" for policy in (before, after))
        was, now = (_implies(policy, section, label) for policy in (before, after))
        is_added_or_removed = not (old and new)
        follows_its_entry = (old, new) in pairs and (was == now or is_added_or_removed)
        is_new_name = not old and label == new
        if follows_its_entry or is_new_name:
            continue
        if not new:
            yield Remark(f"“{label}” no longer names the {noun} {old}: {_if_still_used(section)}.", reduces=True)
        elif not old:
            yield Remark(f"“{label}” is now understood as the {noun} {new}{now}.")
        else:
            changes_card = section == "call_types" and old != new
            sends = (
                f" By default it sends {_default_card(after, new)}, not {_default_card(before, old)}."
                if changes_card
                else ""
            )
            yield Remark(f"“{label}” now means the {noun} {new}{now}, not {old}{was}.{sends}", reduces=True)


def _labels(policy: Policy, section: str) -> Iterator[str]:
    for entry in getattr(policy.document, section):
        if section == "call_types":
            yield entry.code
            yield from (alias.label for alias in entry.aliases)
        else:
            yield from entry.aliases
        yield entry.name


def _implies(policy: Policy, section: str, label: str) -> str:
    """Return what a call type's alias implies, such as " in West with Smoke", or ""."""
    key = policy.glossaries[section].label_key(label)
    alias = policy.aliases.get(key, NO_ALIAS) if section == "call_types" else NO_ALIAS
    parts = (("in", alias.zones), ("with", alias.conditions))
    return "".join(f" {word} {listed(sorted(names))}" for word, names in parts if names)


def _if_still_used(section: str) -> str:
    return "a call that uses it will be refused" if section == "call_types" else "it will be ignored on a call"


def _default_card(policy: Policy, name: str) -> str:
    entry = policy.call_types[name]
    assignment = policy.assignments.read(entry.assignment)
    if assignment.no_units:
        return f"no units ({assignment.no_units})"
    count = policy.standards.head_count(assignment.requirements)
    return f"{assignment.words}, {entry.response_type}" + ("" if count.unknown else f", head count {count.people}")


def _alarms_and_rules(policy: Policy, name: str) -> Iterator[str]:
    call_type = policy.call_types[name]
    if call_type.first_alarm_name:
        yield f"Its first alarm is called {call_type.first_alarm_name}"
    for level in call_type.alarms:
        how = ", ".join(
            filter(None, [level.name, level.action, level.response_type, "repeats" if level.repeats else ""])
        )
        brings = level.becomes or policy.assignments.read(level.assignment).words
        told = f"; notify {listed(level.notify)}" if level.notify else ""
        yield f"Alarm {level.level} ({how}): {brings}{told}"
    yield from (rule.sentence for rule in policy.rule_index.about(name))
