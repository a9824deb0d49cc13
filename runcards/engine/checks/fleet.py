"""The policy against the stations and units that the department has."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card
from runcards.engine.checks.messages import Mention, call_words, first_few, warning
from runcards.engine.checks.samples import Samples
from runcards.engine.checks.trials import Trials
from runcards.engine.document import Document, Names
from runcards.engine.findings import Finding
from runcards.engine.fleet import Unit
from runcards.engine.notation import Notation, in_words
from runcards.engine.notation.assignments import class_title
from runcards.engine.policy import Policy
from runcards.engine.resources import Qualifiers, Requirement
from runcards.engine.selection.counting import is_allowed, is_one_of
from runcards.engine.selection.move_ups import station_position


@dataclass(frozen=True, kw_only=True, slots=True)
class Inventory:
    """What the department has now. A revision does not own these."""

    # Those that are not retired.
    units: Sequence[Unit]
    retired: Collection[str]
    stations: Collection[str]


def unfillable_cards(trials: Trials, samples: Samples) -> Iterator[Finding]:
    """Yield a warning for each shortfall of a first alarm, and one for all greater alarms, which may draw on aid."""
    first, greater = shortfalls(
        trials.policy,
        samples,
        lambda card, zones: trials.lacking(card, None, zones),
        lambda cards, zones: trials.fills(cards, [None], zones),
    )
    for short, calls in first.items():
        message = f"With every unit available, the fleet is short of {short} for {first_few(calls.values())}."
        yield warning("unfillable_card", message, "call_types", next(iter(calls)))
    if greater:
        message = f"Some greater alarms can need more than the fleet has, and so need outside aid. {by_alarm(greater)}"
        yield warning("alarm_needs_aid", message, "call_types", min(greater, key=greater.__getitem__))
    yield from _short_outside_the_boxes(trials, samples, {name for calls in first.values() for name in calls})


def _short_outside_the_boxes(trials: Trials, samples: Samples, reported: Collection[str]) -> Iterator[Finding]:
    """Yield one warning for all the first alarms that only a running order fills."""
    short: dict[str, str] = {}
    for sample in samples:
        name = sample.call.call_type
        is_open = name not in reported and name not in short and sample.start == 1
        if is_open and (lacking := trials.lacking(sample.first, None, sample.call.zones)):
            short[name] = f"{call_words(trials.policy, sample.call)} would be short of {lacking}"
    if short:
        name, example = next(iter(short.items()))
        message = (
            f"{first_few(short)} can be filled only with the outside units in a zone's running order. "
            f"If a call is in no such zone, {example}."
        )
        yield warning("needs_running_order", message, "call_types", name)


def shortfalls(
    policy: Policy,
    samples: Samples,
    lacking: Callable[[Card, Names], str],
    are_filled: Callable[[Sequence[Card], Names], bool] = lambda cards, zones: False,
) -> tuple[dict[str, dict[str, str]], dict[str, int]]:
    """Return what first alarms are short of, and which greater alarms are short.

    The first maps each shortfall to the call types that have it, each with a call in words. The second maps a call type
    to its lowest greater alarm that is short. `lacking` gives a card's shortfall in some zones in words, or "".
    `are_filled` is a quicker way to learn that none of a call's cards has one.
    """
    first: dict[str, dict[str, list[Facts]]] = defaultdict(lambda: defaultdict(list))
    greater: dict[str, int] = {}
    for sample in samples:
        name = sample.call.call_type
        # Alarms from the lowest that is known to be short need no trial.
        cards = [card for card in sample.cards[sample.start - 1 :] if card.alarm < greater.get(name, math.inf)]
        # A running order only adds to the units that can go, though it may send the one that could have covered.
        if not cards or (not any(place.is_cover for place in cards[-1].requirements) and are_filled(cards, ())):
            continue
        boxes = samples.in_each_box(sample)
        for call in boxes or [sample.call]:
            cards = [card for card in cards if card.alarm < greater.get(name, math.inf)]
            for card in cards if cards and not are_filled(cards, call.zones) else ():
                if short := lacking(card, call.zones):
                    if card.alarm > 1:
                        greater[name] = card.alarm
                    elif boxes or name not in first[short]:
                        first[short][name].append(call)
                    break
    words = {short: {name: _where(policy, calls) for name, calls in each.items()} for short, each in first.items()}
    return words, greater


def _where(policy: Policy, calls: Sequence[Facts]) -> str:
    """Return the first call in words, with the zones of the others."""
    others = [name for call in calls for name in call.zones if name not in calls[0].zones]
    return call_words(policy, calls[0]) + (f" (also in {first_few(others)})" if others else "")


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
            has_turnout = entry.turnout_seconds is not None or entry.turnout_by_hours
            what = "a turnout time" if has_turnout else "a staffing standard"
            message = f"There is no station “{entry.station}”, but it has {what}."
            yield warning("unknown_station", message, "stations", entry.key)


def retired_units(policy: Policy, retired: Collection[str]) -> Iterator[Finding]:
    """Yield a warning for each retired unit that an assignment or a running order names, or the matrix gives a crew."""
    if not retired:
        return
    mentions_of: dict[str, list[Mention]] = defaultdict(list)
    for mention, place in _places(policy):
        for code in place.options:
            mentions_of[code].append(mention)
    for zone in policy.document.zones:
        for code in (code for order in zone.running_order.values() for code in order):
            mentions_of[code].append(Mention(f"the running order of {zone.name}", "zones", zone.key))
    for tier in policy.document.tiers:
        for crew in tier.crews:
            if crew.people:
                mentions_of[crew.unit].append(Mention("the staffing matrix", "tiers", tier.key))
    for code, mentions in mentions_of.items():
        if code in retired:
            message = f"{policy.catalog[code].name} is retired, but is named in {_labels(mentions)}."
            yield _about("retired_unit", message, mentions)


def faulty_places(policy: Policy, inventory: Inventory) -> Iterator[Finding]:
    """Yield a warning for each station that a place names in vain, and each source that has no such unit."""
    numbers = {number.upper() for number in inventory.stations}
    unknown: dict[str, list[Mention]] = defaultdict(list)
    covered: dict[str, list[Mention]] = defaultdict(list)
    narrowed: dict[Requirement, list[Mention]] = defaultdict(list)
    for mention, place in _places(policy):
        said = place.qualifiers
        missing = [number for number in (*said.stations, said.covers) if number and number.upper() not in numbers]
        for number in missing:
            unknown[number].append(mention)
        if missing:
            continue
        if said.covers:
            covered[said.covers].append(mention)
        if (said.agencies or said.stations or said.carrying) and place.options[0] not in inventory.retired:
            source = Qualifiers(agencies=said.agencies, stations=said.stations, carrying=said.carrying)
            narrowed[Requirement(place.options, qualifiers=source)].append(mention)
    units = inventory.units
    for number, mentions in unknown.items():
        message = f"There is no station “{number}”, but it is named in {_labels(mentions)}."
        yield _about("unknown_station", message, mentions)
    for number, mentions in covered.items() if any(unit.quarters for unit in units) else ():
        if station_position(number, units) is None:
            message = (
                f"Station {number} is covered in {_labels(mentions)}, but has no position, or no unit of its own to "
                "give it one. The unit that covers it is not chosen by distance."
            )
            yield _about("cover_without_position", message, mentions)
    for place, mentions in narrowed.items():
        if not any(
            is_allowed(unit, place.qualifiers) and is_one_of(unit, place.options, policy.catalog) for unit in units
        ):
            words = in_words([place], policy.catalog)
            message = f"No unit on record can be {words}, which is asked for in {_labels(mentions)}."
            yield _about("no_such_unit", message, mentions)


def _labels(mentions: Sequence[Mention]) -> str:
    return first_few(mention.label for mention in mentions)


def _about(code: str, message: str, mentions: Sequence[Mention]) -> Finding:
    """Return a warning that links to the first of these entries."""
    return warning(code, message, mentions[0].section, mentions[0].key)


def _places(policy: Policy) -> Iterator[tuple[Mention, Requirement]]:
    """Yield each place that an entry itself names, those of every choice included. A class answers for its own."""
    classes = [entry.code for entry in policy.document.classes]
    parse = cache(Notation(policy.catalog, classes).parse) if classes else None
    for mention, text in _assignments(policy.document):
        if text:
            read = policy.assignments.read(text)
            own = parse(text, bare_classes=False).requirements if parse and read.classes else read.requirements
            yield from ((mention, part) for requirement in own for part in requirement.parts)


def _assignments(document: Document) -> Iterator[tuple[Mention, str]]:
    """Yield the notation in each entry that sends units. Some of it may be blank."""
    for entry in document.classes:
        yield Mention(class_title(entry.code), "classes", entry.key), entry.assignment
    for call_type in document.call_types:
        for text in (call_type.assignment, *(alarm.assignment for alarm in call_type.alarms)):
            yield Mention(call_type.name, "call_types", call_type.key), text
    for rule in document.rules:
        for text in rule.assignments():
            yield Mention(f"rule {rule.number}", "rules", rule.key), text
    for follow_up in document.follow_ups:
        yield Mention(follow_up.name, "follow_ups", follow_up.key), follow_up.add
    yield Mention("the fill-in", "coverage", ""), document.coverage.fill_in
