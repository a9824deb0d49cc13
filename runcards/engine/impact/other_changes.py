"""Changes that leave the cards alone, but alter which units go, who rides them or what the dispatcher reads.

Fields are compared one by one unless they are known to be covered elsewhere, so a new field cannot be missed.
"""

from collections.abc import Iterator
from dataclasses import Field, astuple, fields, is_dataclass, replace
from datetime import time
from typing import Any

from runcards.engine.conditions.base import UnreadableError
from runcards.engine.conditions.dates import names_holidays
from runcards.engine.conditions.holidays import holidays_in_words
from runcards.engine.document import Document, Entry, Rule, Seat, StationStandard
from runcards.engine.document.fields import naming_field
from runcards.engine.impact.outcomes import meaning_words
from runcards.engine.impact.pairing import paired
from runcards.engine.impact.remarks import Remark
from runcards.engine.names import listed
from runcards.engine.notation.assignments import class_title
from runcards.engine.policy import Policy
from runcards.engine.rules.index import DIMENSIONS

# Never part of an answer.
NEVER_IN_ANSWERS = {"scenarios", "assumption", "benchmark"}
# Sections whose names a caller can give, which have remarks as labels. Site tags come only from the address.
LABELLED = ("call_types", *(field for field in DIMENSIONS if field != "site_tags"))
# Sections of cards and labels, each with the fields that the lines and the labels account for.
COVERED = {
    **{section: {"name", "aliases"} for section in DIMENSIONS},
    "zones": {"name", "aliases", "requires_optional", "ranking", "running_order"},
    "modes": {"name", "aliases", "group"},
    "classes": {"code", "raises_alarm"},
    "call_types": {"name", "code", "assignment", "response_type", "aliases", "patterns", "first_alarm_name", "alarms"},
    "rules": {field.name for field in fields(Rule)} - {"note"},
    "sites": {"name", "address", "tags", "occupancy"},
}
# Fields of other sections that have remarks of their own.
TURNOUT = {"turnout_seconds", "turnout_by_hours"}
TRAVEL = {"street_map", "address_points", "travel_start_seconds", "seconds_per_mile"}
WORDED = {"settings": {"holidays", *TRAVEL}, "stations": TURNOUT, "agencies": TURNOUT}
# Any section that is neither here nor in COVERED is treated as staffing, where a lower figure is a reduction.
LOCATION_SECTIONS = ("zones", "sites", "settings", "agencies")
TITLES = {
    "agencies": "Agency",
    "classes": "Class",
    "occupancies": "Occupancy",
    "crews": "Crew standard",
    "tiers": "Staffing tier",
}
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


def other_remarks(before: Policy, after: Policy) -> Iterator[Remark]:
    """Yield a remark for each change that neither the lines nor the labels account for."""
    if before.time_zone.key != after.time_zone.key:
        yield Remark(f"Hours are now read in {after.time_zone.key}, not {before.time_zone.key}.")
    yield from _zone_order(before, after)
    yield from _holidays(before, after)
    yield from _mode_groups(before, after)
    yield from _raised_alarms(before, after)
    for section in (field.name for field in fields(Document) if field.name not in NEVER_IN_ANSWERS):
        old, new = (_by_key(getattr(policy.document, section)) for policy in (before, after))
        pairs = paired(before, after, section) if section in LABELLED else ()
        introduced = {now for was, now in pairs if not was}
        for key in {**old, **new}:
            if old.get(key) != new.get(key) and key not in introduced:
                yield from _entry(section, key, old.get(key), new.get(key))
    yield from _call_type_notes(before, after)
    yield from _rule_notes(before, after)
    for resource in after.catalog:
        if resource.code in before.catalog and resource != before.catalog[resource.code]:
            was, now = (meaning_words(resource.code, policy.catalog) for policy in (before, after))
            if sorted(was.split()) != sorted(now.split()):
                yield Remark(f"“{resource.code}” now means {now}, not {was}.")


def _by_key(section: Entry | tuple[Entry, ...]) -> dict[str, Entry]:
    return {entry.key: entry for entry in (section if isinstance(section, tuple) else (section,))}


def _entry(section: str, key: str, old: Entry | None, new: Entry | None) -> Iterator[Remark]:
    """Yield the remark, if one is due, on an entry that was changed, added or removed."""
    singular = section.removesuffix("s") if key else section
    title = f"{TITLES.get(section) or singular.replace('_', ' ').capitalize()} {key}".strip()
    is_staffing = section not in COVERED and section not in LOCATION_SECTIONS
    if old and new:
        values = [(field.name, getattr(old, field.name), getattr(new, field.name)) for field in _untold(section, new)]
        changes = [(name, was, now) for name, was, now in values if was != now and name not in _on_cards(section, new)]
        if changes:
            reduces = is_staffing and any(_reduces(*change) for change in changes)
            yield Remark(f"{title}: {'; '.join(_difference(*change) for change in changes)}.", reduces)
        return
    entry = old or new
    if entry is None or (isinstance(entry, StationStandard) and not _says_how_it_is_staffed(entry)):
        return
    details = details_of(section, entry)
    if details or is_staffing or section == "sites":
        text = f"{title} is {'added' if new else 'removed'}"
        if details:
            text += f": {'; '.join(details)}"
        yield Remark(f"{text}.", reduces=is_staffing and not new and section != "qualifications")


def details_of(section: str, entry: Entry) -> list[str]:
    """Return an entry's values that nothing else tells of, such as "priority 1". A label's defaults go unsaid."""
    return [
        f"{_label(field.name)} {_show(value)}"
        for field in _untold(section, entry)
        if field.name != naming_field(type(entry))
        and (value := getattr(entry, field.name))
        and not (section in LABELLED and value == field.default)
    ]


def _untold(section: str, entry: Entry) -> list[Field[Any]]:
    skipped = NEVER_IN_ANSWERS | COVERED.get(section, set()) | WORDED.get(section, set())
    return [field for field in fields(entry) if field.name not in skipped]


def _says_how_it_is_staffed(station: StationStandard) -> bool:
    """Return whether it differs from a station that is not listed in more than its turnout."""
    return replace(station, turnout_seconds=None, turnout_by_hours={}) != StationStandard(station=station.station)


def _on_cards(section: str, entry: Entry) -> tuple[str, ...]:
    """Return the entry's fields that the lines account for. A special class is on no card, so it has none."""
    return ("assignment", "upgrades_to") if section == "classes" and not getattr(entry, "special", False) else ()


def _difference(name: str, was: Any, now: Any) -> str:
    if name == "boundary":
        drawn = "redrawn" if was else "drawn"
        return f"boundary {drawn if now else 'erased'}, so calls may change zone"
    if name in ROLE_LISTS:
        was, now = (tuple(role.replace("_", " ").title() for role in roles) for roles in (was, now))
    if isinstance(was, tuple) and any(map(is_dataclass, (*was, *now))) and set(was) != set(now):
        was, now = tuple(row for row in was if row not in now), tuple(row for row in now if row not in was)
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
        return f"({', '.join(_show(part) for part in astuple(value) if part not in ('', (), None))})"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value in ("", None):
        return "none"
    return f"“{value}”" if isinstance(value, str) and " " in value and not value.istitle() else str(value)


def _reduces(name: str, was: Any, now: Any) -> bool:
    """Return whether this change to a staffing field could send fewer, or less qualified, people."""
    if name == "seats":
        # Fewer seats, or a new way to qualify for one that asks less than every old way did.
        asked = [(seat, [set(old.needs) for old in was if old.name == seat.name]) for seat in now]
        eased = any(ways and not any(way <= set(seat.needs) for way in ways) for seat, ways in asked)
        return eased or bool({seat.name for seat in was} - {seat.name for seat in now})
    if name in LIMITS:
        return now
    return name not in NOT_HEAD_COUNTS and _falls(was, now)


def _falls(was: Any, now: Any) -> bool:
    """Return whether a staffing figure anywhere in the value is lower or gone. Rows match by their first field."""
    if isinstance(was, tuple):
        old, new = (
            {astuple(row)[0]: astuple(row) for row in rows if is_dataclass(row) and not isinstance(row, type)}
            for rows in (was, now)
        )
        return any(key not in new or any(map(_falls, row, new[key])) for key, row in old.items())
    return isinstance(was, int | float) and not isinstance(was, bool) and (now or 0) < was


def _zone_order(before: Policy, after: Policy) -> Iterator[Remark]:
    old, new = before.zones.by_name, after.zones.by_name
    for layer in dict.fromkeys(zone.layer for zone in new.values()):
        was, now = (
            [name for name in order if name in old and name in new and new[name].layer == layer] for order in (old, new)
        )
        if was != now:
            text = f"The zones of layer {layer} are in a new order. Where two overlap, the first listed wins."
            yield Remark(text, details=(f"Before: {', '.join(was)}", f"After: {', '.join(now)}"))


def _holidays(before: Policy, after: Policy) -> Iterator[Remark]:
    """Yield a remark if other days are holidays, with the rules that go by them."""
    if before.holidays == after.holidays:
        return
    rules = tuple(
        f"Rule {rule.entry.number}: {rule.sentence}"
        for rule in after.rules
        if names_holidays(rule.entry.dates) or names_holidays(str(rule.entry.unless.get("dates", "")))
    )
    effect = "Rules that name holidays now hold on other days." if rules else "No rule names holidays."
    yield Remark(
        f"The holidays are now {_holiday_words(after)}. They were {_holiday_words(before)}. {effect}", details=rules
    )


def _holiday_words(policy: Policy) -> str:
    try:
        return holidays_in_words(policy.settings.holidays) or "not set"
    except UnreadableError:
        # A signed revision may name a region that is no longer known.
        return policy.settings.holidays


def _mode_groups(before: Policy, after: Policy) -> Iterator[Remark]:
    """Yield a remark for each mode that newly excludes some others, or no longer does. Each pair is told once."""
    pairs = [pair for pair in paired(before, after, "modes") if pair[1]]
    was, now = before.mode_groups, after.mode_groups
    for index, (old, new) in enumerate(pairs):
        joined, parted = [], []
        for old_other, other in pairs[:index]:
            could, can = was.can_coincide((old, old_other)), now.can_coincide((new, other))
            if could and not can:
                joined.append(other)
            elif can and not could:
                parted.append(other)
        if joined:
            yield Remark(
                f"The mode {new} cannot be on together with {listed(joined, 'or')}: starting one ends the other."
            )
        if parted:
            yield Remark(f"The mode {new} can now be on together with {listed(parted)}.")


def _raised_alarms(before: Policy, after: Policy) -> Iterator[Remark]:
    raised = {entry.code for entry in before.document.classes if entry.raises_alarm}
    for entry in after.document.classes:
        if entry.raises_alarm != (entry.code in raised):
            how = "now also" if entry.raises_alarm else "no longer"
            yield Remark(f"Asking for {class_title(entry.code)} {how} strikes the next alarm.", not entry.raises_alarm)


def _call_type_notes(before: Policy, after: Policy) -> Iterator[Remark]:
    """Yield a remark for each changed note on an alarm level, and each class note that a new assignment changes."""
    for name, new in after.call_types.items():
        old = before.call_types.get(name)
        if old is None:
            continue
        for was, now in zip(old.alarms, new.alarms, strict=False):
            if was.note != now.note:
                yield Remark(f"Call type {name}, alarm {now.level}: {_difference('note', was.note, now.note)}.")
        old_notes, new_notes = _class_notes(before, old.assignment), _class_notes(after, new.assignment)
        if old.assignment != new.assignment and old_notes != new_notes:
            yield Remark(f"Call type {name}: {_difference('class note', old_notes, new_notes)}.")


def _class_notes(policy: Policy, assignment: str) -> str:
    return ", ".join(entry.note for entry in policy.assignments.read(assignment).classes if entry.note)


def _rule_notes(before: Policy, after: Policy) -> Iterator[Remark]:
    """Yield a remark for each changed rule with a note, since the note may now reach other calls."""
    old_rules = {rule.entry.number: rule for rule in before.rules}
    for new in after.rules:
        old = old_rules.get(new.entry.number)
        if old and new.entry.note and (old.sentence, old.entry.priority) != (new.sentence, new.entry.priority):
            details = (f"Before: {old.sentence}", f"After: {new.sentence}")
            yield Remark(f"Rule {new.entry.number} changed, so its note may show on other calls.", details=details)
