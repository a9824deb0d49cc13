"""The cards that the book and the tables list: each call type's, and each zone's where they differ."""

from collections.abc import Iterator
from dataclasses import dataclass

from runcards.engine.calls import Facts
from runcards.engine.cards.levels import levels_ahead
from runcards.engine.cards.lookup import Card, look_up
from runcards.engine.cards.matrix import MatrixCell, matrix_cell
from runcards.engine.conditions.base import NO_TIME
from runcards.engine.conditions.names import Alarms
from runcards.engine.document.cards import MAX_ALARM
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, in_order, one_by_one


@dataclass(frozen=True, slots=True)
class Step:
    """One alarm of a cell, beside the one before it."""

    card: Card
    aliases: tuple[str, ...]
    # What it adds to the card before. None for the first, and for one that changes places that were there.
    added: Requirements | None
    # The rest are only what is new at this alarm.
    notify: tuple[str, ...]
    notes: tuple[str, ...]
    automatic_aid: tuple[str, ...]


def cells_of(policy: Policy, call_type: str) -> Iterator[MatrixCell]:
    """Yield the call type's cell for anywhere, then each zone's whose cards differ at any alarm."""
    anywhere = matrix_cell(policy, call_type)
    yield anywhere
    # A greater alarm may make it another call type, with that one's rules.
    call_types = {call_type, *(card.call_type for card in anywhere.cards)}
    rules = [rule.entry for name in call_types for rule in policy.rule_index.about(name)]
    named = {zone for rule in rules for zone in (*rule.zones, *rule.unless.get("zones", ()))}
    for zone in policy.document.zones:
        if zone.name in named or zone.requires_optional:
            cell = matrix_cell(policy, call_type, zone.name)
            if list(map(_meaning, cell.cards)) != list(map(_meaning, anywhere.cards)):
                yield cell


def _meaning(card: Card) -> object:
    told = {notice.who for notice in card.notify}
    return card.alarm, card.places, card.no_units, card.response_type, card.automatic_aid, told


def varying_rules(cell: MatrixCell) -> list[int]:
    """Return the rules that change the cell for some calls. One that only names alarms is in its cards already."""
    return [variation.rule.entry.number for variation in cell.variations if variation.marks != (Alarms.mark,)]


def steps_of(policy: Policy, call_type: str, cell: MatrixCell) -> list[Step]:
    """Return the cell's alarms, from the one at which a call starts."""
    cards = list({card.alarm: card for card in cell.cards}.values())
    return [_step(policy, call_type, card, before) for card, before in zip(cards, [None, *cards], strict=False)]


def repeat_of(policy: Policy, call_type: str, cell: MatrixCell) -> Step | None:
    """Return the alarm after the cell's last, which every further one is like. None unless the last one repeats."""
    last = cell.cards[-1]
    if last.alarm >= MAX_ALARM or not any(level.repeats for level in policy.call_types[last.call_type].alarms):
        return None
    facts = Facts(call_type=call_type, minute=NO_TIME, zones=(cell.zone,) if cell.zone else (), alarm=last.alarm + 1)
    return _step(policy, call_type, look_up(policy, facts), last)


def changes_of_quarters(places: Requirements) -> Requirements:
    return in_order(place for place in places if place.is_cover)


def _step(policy: Policy, call_type: str, card: Card, before: Card | None) -> Step:
    levels = levels_ahead(policy, policy.call_types[call_type].alarms, card.alarm)
    return Step(
        card=card,
        aliases=levels[card.alarm - 2].aliases if 2 <= card.alarm < len(levels) + 2 else (),
        added=_added(before.places, card.places) if before else None,
        notify=tuple(notice.who for notice in card.notify if not before or notice not in before.notify),
        notes=tuple(note for note in card.notes if not before or note not in before.notes),
        automatic_aid=tuple(sorted(card.automatic_aid - before.automatic_aid if before else card.automatic_aid)),
    )


def _added(before: Requirements, after: Requirements) -> Requirements | None:
    """Return the places that are new, in card order, or None if some place of the earlier card is gone or changed."""
    places = one_by_one(after)
    for place in one_by_one(before):
        if place not in places:
            return None
        places.remove(place)
    return in_order(places)
