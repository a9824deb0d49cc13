"""Changes that leave the cards alone, but alter which units go, who rides them or what the dispatcher reads.

Fields are compared one by one unless they are known to be covered elsewhere, so a new field cannot be missed.
"""

from collections.abc import Iterator
from dataclasses import astuple, fields, is_dataclass
from datetime import time
from typing import Any

from runcards.engine.document import Document, Entry, Rule, Seat
from runcards.engine.document.fields import naming_field
from runcards.engine.impact.outcomes import meaning_words
from runcards.engine.impact.remarks import Remark
from runcards.engine.policy import Policy

# Never part of an answer.
UNSEEN = {"scenarios", "assumption", "benchmark"}
# Sections of cards and labels, each with the fields that the lines and the labels account for.
COVERED = {
    **{section: {"name", "aliases"} for section in ("conditions", "occupancies", "site_tags", "modes")},
    "zones": {"name", "aliases", "requires_optional"},
    "classes": {"code"},
    "call_types": {"name", "code", "assignment", "response_type", "aliases", "alarms"},
    "rules": {field.name for field in fields(Rule)} - {"note"},
    "sites": {"name", "address", "tags", "occupancy"},
}
PLACING = ("zones", "sites", "settings")
TITLES = {"classes": "Class", "occupancies": "Occupancy", "crews": "Crew standard", "tiers": "Staffing tier"}
LABELS = {
    "alert_roles": "roles told of staffing below minimum",
    "approver_roles": "roles that approve leave and exceptions",
    "ems": "EMS unit",
    "exception_notifies": "roles told of exceptions",
    "firefighter": "firefighter qualification",
    "full": "full crew",
    "in_service": "daily minimum in service",
    "on_request": "on request only",
    "order": "staffing order",
    "peak_only": "peak volume only",
    "strict": "keeps units home",
    "second_to": "second run to",
    "style": "crew style",
}
ROLE_LISTS = {"alert_roles", "approver_roles", "exception_notifies"}
# A lower number here sends no fewer people.
NOT_HEAD_COUNTS = {"order", "detail_warning_hours", "no_response_seconds"}
# Turning one of these on keeps units home.
LIMITS = {"peak_only", "on_request", "strict"}


def surrounding_remarks(before: Policy, after: Policy) -> Iterator[Remark]:
    if before.time_zone.key != after.time_zone.key:
        yield Remark(f"Hours are now read in {after.time_zone.key}, not {before.time_zone.key}.")
    yield from _precedence(before, after)
    for section in (field.name for field in fields(Document) if field.name not in UNSEEN):
        old, new = (_by_key(getattr(policy.document, section)) for policy in (before, after))
        for key in {**old, **new}:
            if old.get(key) != new.get(key):
                yield from _entry(section, key, old.get(key), new.get(key))
    yield from _notes_reached(before, after)
    for resource in after.catalog:
        if resource.code in before.catalog:
            was, now = (meaning_words(resource.code, policy.catalog) for policy in (before, after))
            if was != now and sorted(was.split()) != sorted(now.split()):
                yield Remark(f"“{resource.code}” now means {now}, not {was}.")


def _by_key(section: Entry | tuple[Entry, ...]) -> dict[str, Entry]:
    return {entry.key: entry for entry in (section if isinstance(section, tuple) else (section,))}


def _entry(section: str, key: str, old: Entry | None, new: Entry | None) -> Iterator[Remark]:
    single = section.removesuffix("s") if key else section
    title = f"{TITLES.get(section) or single.replace('_', ' ').capitalize()} {key}".strip()
    staffing = section not in COVERED and section not in PLACING
    skipped = UNSEEN | COVERED.get(section, set())
    names = [field.name for field in fields(old or new or Entry) if field.name not in skipped]
    if old and new:
        values = [(name, getattr(old, name), getattr(new, name)) for name in names]
        changed = [(name, was, now) for name, was, now in values if was != now and name not in _on_cards(section, new)]
        if changed:
            reduces = staffing and any(_reduces(*each) for each in changed)
            yield Remark(f"{title}: {'; '.join(_difference(*each) for each in changed)}.", reduces)
    else:
        told = (name for name in names if not (staffing and name == naming_field(type(old or new))))
        held = [f"{_label(name)} {_show(value)}" for name in told if (value := getattr(old or new, name))]
        if held or staffing or section == "sites":
            text = f"{title} is {'added' if new else 'removed'}{': ' if held else ''}{'; '.join(held)}."
            yield Remark(text, staffing and not new and section != "qualifications")


def _on_cards(section: str, entry: Entry) -> tuple[str, ...]:
    """A special class is on no card until it is asked for, so its changes are told here."""
    return ("assignment", "upgrades_to") if section == "classes" and not getattr(entry, "special", False) else ()


def _difference(name: str, was: Any, now: Any) -> str:
    if name == "boundary":
        return f"boundary {'redrawn' if was and now else 'drawn' if now else 'erased'}, so calls may change zone"
    if name in ROLE_LISTS:
        was, now = (tuple(role.replace("_", " ").title() for role in roles) for roles in (was, now))
    if isinstance(was, tuple) and any(map(is_dataclass, (*was, *now))) and set(was) != set(now):
        was, now = tuple(each for each in was if each not in now), tuple(each for each in now if each not in was)
    return f"{_label(name)} from {_show(was)} to {_show(now)}"


def _label(name: str) -> str:
    return LABELS.get(name) or name.replace("_", " ").replace("gps", "GPS")


def _show(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_show, value)) or "none"
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, Seat):
        return f"{value.name} ({', '.join(value.needs) or 'anyone'})"
    if is_dataclass(value) and not isinstance(value, type):
        return f"({', '.join(_show(each) for each in astuple(value) if each not in ('', (), None))})"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value in ("", None):
        return "none"
    return f"“{value}”" if isinstance(value, str) and " " in value and not value.istitle() else str(value)


def _reduces(name: str, was: Any, now: Any) -> bool:
    if name == "seats":
        # Fewer seats, or a new way to qualify for one that asks less than every old way did.
        asked = [(seat, [set(old.needs) for old in was if old.name == seat.name]) for seat in now]
        eased = any(ways and not any(way <= set(seat.needs) for way in ways) for seat, ways in asked)
        return eased or bool({seat.name for seat in was} - {seat.name for seat in now})
    return now if name in LIMITS else name not in NOT_HEAD_COUNTS and _falls(was, now)


def _falls(was: Any, now: Any) -> bool:
    """Whether a staffing figure anywhere in it is lower or gone. Rows are matched by their first field."""
    if isinstance(was, tuple):
        old, new = (
            {astuple(row)[0]: astuple(row) for row in rows if is_dataclass(row) and not isinstance(row, type)}
            for rows in (was, now)
        )
        return any(key not in new or any(map(_falls, row, new[key])) for key, row in old.items())
    return isinstance(was, int | float) and not isinstance(was, bool) and (now or 0) < was


def _precedence(before: Policy, after: Policy) -> Iterator[Remark]:
    old, new = before.zones.by_name, after.zones.by_name
    for layer in dict.fromkeys(zone.layer for zone in new.values()):
        was, now = (
            [name for name in order if name in old and name in new and new[name].layer == layer] for order in (old, new)
        )
        if was != now:
            text = f"The zones of layer {layer} are in a new order. Where two overlap, the first listed wins."
            yield Remark(text, details=(f"Before: {', '.join(was)}", f"After: {', '.join(now)}"))


def _notes_reached(before: Policy, after: Policy) -> Iterator[Remark]:
    """Notes on alarm levels, and notes that reach other calls than they did."""
    for name, entry in after.call_types.items():
        if old := before.call_types.get(name):
            for was, now in zip(old.alarms, entry.alarms, strict=False):
                if was.note != now.note:
                    yield Remark(f"Call type {name}, alarm {now.level}: {_difference('note', was.note, now.note)}.")
            shown, shows = (
                ", ".join(each.note for each in policy.cells.read(kind.assignment).classes if each.note)
                for policy, kind in ((before, old), (after, entry))
            )
            if old.assignment != entry.assignment and shown != shows:
                yield Remark(f"Call type {name}: {_difference('class note', shown, shows)}.")
    sentences = {rule.entry.number: rule for rule in before.rules}
    for rule in after.rules:
        earlier = sentences.get(rule.entry.number)
        if (
            earlier
            and rule.entry.note
            and (earlier.sentence, earlier.entry.priority) != (rule.sentence, rule.entry.priority)
        ):
            details = (f"Before: {earlier.sentence}", f"After: {rule.sentence}")
            yield Remark(f"Rule {rule.entry.number} changed, so its note may show on other calls.", details=details)
