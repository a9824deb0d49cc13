"""The policy against the stations and units that the department has."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from runcards.engine.cards.lookup import Card
from runcards.engine.checks.messages import Mention, call_words, first_few, warning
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
    """Yield a warning for each shortfall of a first alarm, and one for all greater alarms, which may draw on aid."""
    first, greater = shortfalls(trials.policy, samples, trials.lacking)
    for short, calls in first.items():
        message = f"With every unit available, the fleet is short of {short} for {first_few(calls.values())}."
        yield warning("unfillable_card", message, "call_types", next(iter(calls)))
    if greater:
        message = f"Some greater alarms can need more than the fleet has, and so need outside aid. {by_alarm(greater)}"
        yield warning("alarm_needs_aid", message, "call_types", min(greater, key=greater.__getitem__))


def shortfalls(
    policy: Policy, samples: Samples, lacking: Callable[[Card], str]
) -> tuple[dict[str, dict[str, str]], dict[str, int]]:
    """Return what first alarms are short of, and which greater alarms are short.

    The first maps each shortfall to the call types that have it, each with a call in words. The second maps a call type
    to its lowest greater alarm that is short. `lacking` gives a card's shortfall in words, or "".
    """
    first: dict[str, dict[str, str]] = defaultdict(dict)
    greater: dict[str, int] = {}
    for sample in samples:
        name = sample.call.call_type
        # Alarms above the lowest that is known to be short need no trial.
        for card in sample.cards[: greater.get(name)]:
            if short := lacking(card):
                if card.alarm == 1:
                    first[short].setdefault(name, call_words(policy, sample.call))
                else:
                    greater[name] = card.alarm
                break
    return first, greater


def by_alarm(greater: Mapping[str, int]) -> str:
    """Return the call types by the alarm at which they fall short: "From alarm 2: Fire. From alarm 3: Rescue"."""
    return " ".join(
        f"From alarm {level}: {first_few(name for name in greater if greater[name] == level)}."
        for level in sorted(set(greater.values()))
    )


def unknown_stations(document: Document, stations: Collection[str]) -> Iterator[Finding]:
    """Yield a warning for each station that the policy names and the department does not have."""
    orders = [(Mention("the default order", "settings", ""), document.settings.station_order)]
    orders += [(Mention(zone.name, "zones", zone.key), zone.station_order) for zone in document.zones]
    missing: dict[str, list[Mention]] = defaultdict(list)
    for mention, order in orders:
        for station in order:
            if station not in stations:
                missing[station].append(mention)
    for station, mentions in missing.items():
        message = (
            f"There is no station “{station}”, but it is ranked in {first_few(mention.label for mention in mentions)}."
        )
        yield warning("unknown_station", message, mentions[0].section, mentions[0].key)
    for station in (number for number in document.coverage.must_cover if number not in stations):
        yield warning("unknown_station", f"There is no station “{station}”, but it must be kept covered.", "coverage")
    numbers = {number.upper() for number in stations}
    for entry in document.stations:
        if entry.station.upper() not in numbers:
            message = f"There is no station “{entry.station}”, but it has a staffing standard."
            yield warning("unknown_station", message, "stations", entry.key)


def retired_units(policy: Policy, retired: Collection[str]) -> Iterator[Finding]:
    """Yield a warning for each retired unit that an assignment names, or that the staffing matrix gives a crew."""
    if not retired:
        return
    document = policy.document
    parse = cache(Notation(policy.catalog, [entry.code for entry in document.classes]).parse)
    mentions_of: dict[str, list[Mention]] = defaultdict(list)
    for mention, text in _assignments(document):
        # Only what the entry itself names: a class answers for its own units.
        for requirement in parse(text, bare_classes=False).requirements if text else ():
            for code in requirement.options:
                mentions_of[code].append(mention)
    for tier in document.tiers:
        for crew in tier.crews:
            mentions = mentions_of[crew.unit]
            if crew.people:
                mentions.append(Mention("the staffing matrix", "tiers", tier.key))
    for code, mentions in mentions_of.items():
        if mentions and code in retired:
            labels = first_few(mention.label for mention in mentions)
            message = f"{policy.catalog[code].name} is retired, but is named in {labels}."
            yield warning("retired_unit", message, mentions[0].section, mentions[0].key)


def _assignments(document: Document) -> Iterator[tuple[Mention, str]]:
    """Yield the notation in each class, call type and rule. Some of it may be blank."""
    for entry in document.classes:
        yield Mention(class_title(entry.code), "classes", entry.key), entry.assignment
    for call_type in document.call_types:
        for text in (call_type.assignment, *(alarm.assignment for alarm in call_type.alarms)):
            yield Mention(call_type.name, "call_types", call_type.key), text
    for rule in document.rules:
        for text in rule.assignments():
            yield Mention(f"rule {rule.number}", "rules", rule.key), text
