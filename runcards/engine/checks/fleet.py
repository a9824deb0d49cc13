"""The policy against the stations and units that the department has."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache

from runcards.engine.cells import class_title
from runcards.engine.checks.samples import Samples
from runcards.engine.checks.words import call_words, some, warning
from runcards.engine.document import Document
from runcards.engine.findings import Finding
from runcards.engine.fleet import Unit
from runcards.engine.notation import Notation, in_words
from runcards.engine.places import Requirements
from runcards.engine.policy import Policy
from runcards.engine.ranking import Candidate, rank
from runcards.engine.resources import Requirement
from runcards.engine.selection import select


@dataclass(frozen=True, kw_only=True, slots=True)
class Inventory:
    """What the department has now. A revision does not own these."""

    # Those that are not retired.
    units: Sequence[Unit]
    retired: Collection[str]
    stations: Collection[str]


def all_available(policy: Policy, units: Sequence[Unit]) -> tuple[Candidate, ...]:
    # The time only dates GPS fixes, and there are none.
    at = datetime.min.replace(tzinfo=UTC)
    return rank(units, {}, settings=policy.settings, at=at, point=None, zone_order=(), offered=None)


def unfillable_cards(policy: Policy, samples: Samples, candidates: Sequence[Candidate]) -> Iterator[Finding]:
    """One finding for each shortfall of a first alarm, and one for all greater alarms, which expect to draw on aid."""

    @cache
    def lacking(requirements: Requirements, automatic_aid: frozenset[str]) -> str:
        gaps = select(requirements, candidates, catalog=policy.catalog, automatic_aid=automatic_aid).shortfalls
        options = {each.resource: each.options for each in requirements}
        short = [Requirement(options.get(gap.resource, (gap.resource,)), gap.count) for gap in gaps]
        return in_words(short, policy.catalog) if short else ""

    first: dict[str, dict[str, str]] = defaultdict(dict)
    greater: dict[str, int] = {}
    for sample in samples:
        name = sample.call.call_type
        for card in sample.cards[: greater.get(name)]:
            if short := lacking(card.requirements, card.automatic_aid):
                if card.alarm == 1:
                    first[short].setdefault(name, call_words(policy, sample.call))
                else:
                    greater[name] = card.alarm
                break
    for short, calls in first.items():
        message = f"With every unit available, the fleet is short of {short} for {some(calls.values())}."
        yield warning("unfillable_card", message, "call_types", next(iter(calls)))
    if greater:
        levels = [
            f"From alarm {level}: {some(name for name in greater if greater[name] == level)}."
            for level in sorted(set(greater.values()))
        ]
        message = f"Some greater alarms can need more than the fleet has, and so need outside aid. {' '.join(levels)}"
        yield warning("alarm_needs_aid", message, "call_types", min(greater, key=greater.__getitem__))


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


def retired_units(policy: Policy, retired: Collection[str]) -> Iterator[Finding]:
    document = policy.document
    written = [
        *((class_title(e.code), "classes", e.key, [e.assignment]) for e in document.classes),
        *(
            (e.name, "call_types", e.key, [e.assignment, *(a.assignment for a in e.alarms)])
            for e in document.call_types
        ),
        *((f"rule {e.number}", "rules", e.key, [e.use, e.add, e.include]) for e in document.rules),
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
