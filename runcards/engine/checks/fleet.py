"""The policy against the stations and units that the department has."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from runcards.engine.cards.lookup import Card
from runcards.engine.checks.messages import call_words, some, warning
from runcards.engine.checks.samples import Samples
from runcards.engine.checks.trials import Trials
from runcards.engine.document import Document
from runcards.engine.findings import Finding
from runcards.engine.fleet import Unit
from runcards.engine.notation import Notation
from runcards.engine.notation.assignments import class_title
from runcards.engine.policy import Policy


@dataclass(frozen=True, kw_only=True, slots=True)
class Inventory:
    """What the department has now. A revision does not own these."""

    # Those that are not retired.
    units: Sequence[Unit]
    retired: Collection[str]
    stations: Collection[str]


def unfillable_cards(trials: Trials, samples: Samples) -> Iterator[Finding]:
    """One finding for each shortfall of a first alarm, and one for all greater alarms, which expect to draw on aid."""
    first, greater = shortfalls(trials.policy, samples, trials.lacking)
    for short, calls in first.items():
        message = f"With every unit available, the fleet is short of {short} for {some(calls.values())}."
        yield warning("unfillable_card", message, "call_types", next(iter(calls)))
    if greater:
        message = f"Some greater alarms can need more than the fleet has, and so need outside aid. {by_alarm(greater)}"
        yield warning("alarm_needs_aid", message, "call_types", min(greater, key=greater.__getitem__))


def shortfalls(
    policy: Policy, samples: Samples, lacking: Callable[[Card], str]
) -> tuple[dict[str, dict[str, str]], dict[str, int]]:
    """For each lack of a first alarm, a call of each type with it. Then each type's lowest greater alarm with one."""
    first: dict[str, dict[str, str]] = defaultdict(dict)
    greater: dict[str, int] = {}
    for sample in samples:
        name = sample.call.call_type
        for card in sample.cards[: greater.get(name)]:
            if short := lacking(card):
                if card.alarm == 1:
                    first[short].setdefault(name, call_words(policy, sample.call))
                else:
                    greater[name] = card.alarm
                break
    return first, greater


def by_alarm(greater: Mapping[str, int]) -> str:
    return " ".join(
        f"From alarm {level}: {some(name for name in greater if greater[name] == level)}."
        for level in sorted(set(greater.values()))
    )


def unknown_stations(document: Document, stations: Collection[str]) -> Iterator[Finding]:
    orders = [("the default order", "settings", "", document.settings.station_order)]
    orders += [(zone.name, "zones", zone.key, zone.station_order) for zone in document.zones]
    missing: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
    for label, section, key, order in orders:
        for station in order:
            if station not in stations:
                missing[station].append((label, section, key))
    for station, rows in missing.items():
        message = f"There is no station “{station}”, but it is ranked in {some(label for label, _, _ in rows)}."
        yield warning("unknown_station", message, *rows[0][1:])
    for station in (number for number in document.coverage.must_cover if number not in stations):
        yield warning("unknown_station", f"There is no station “{station}”, but it must be kept covered.", "coverage")
    numbers = {number.upper() for number in stations}
    for entry in document.stations:
        if entry.station.upper() not in numbers:
            message = f"There is no station “{entry.station}”, but it has a staffing standard."
            yield warning("unknown_station", message, "stations", entry.key)


def retired_units(policy: Policy, retired: Collection[str]) -> Iterator[Finding]:
    document = policy.document
    written = [
        *((class_title(e.code), "classes", e.key, [e.assignment]) for e in document.classes),
        *(
            (e.name, "call_types", e.key, [e.assignment, *(a.assignment for a in e.alarms)])
            for e in document.call_types
        ),
        *((f"rule {e.number}", "rules", e.key, e.assignments()) for e in document.rules),
    ]
    notation = cache(Notation(policy.catalog, [entry.code for entry in document.classes]).parse)
    naming: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
    for label, section, key, texts in written if retired else ():
        # Only what the row itself names: a class answers for its own units.
        for each in (each for text in texts if text for each in notation(text, bare_classes=False).requirements):
            for code in each.options:
                naming[code].append((label, section, key))
    for tier in document.tiers:
        for crew in tier.crews:
            naming[crew.unit] += [("the staffing matrix", "tiers", tier.key)] if crew.people else []
    for code, rows in naming.items():
        if rows and code in retired:
            message = f"{policy.catalog[code].name} is retired, but is named in {some(row[0] for row in rows)}."
            yield warning("retired_unit", message, *rows[0][1:])
