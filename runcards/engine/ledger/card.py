"""Bringing the ledger into line with its card. Only what it needs beyond all that the incident has had is sent."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field, replace

from runcards.engine.answers import Answer
from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card, Escalation
from runcards.engine.ledger.matching import pair_up, standing
from runcards.engine.ledger.sending import Offered, add_picks, choose, holders, why_short
from runcards.engine.ledger.state import Origin, Place, PlaceState, Summary, kind_of, shortfalls_of
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.names import listed
from runcards.engine.requirements import one_by_one, total
from runcards.engine.resources import Requirement
from runcards.engine.selection import Selection
from runcards.engine.selection.coverage import first_due_station
from runcards.engine.warnings import WarningCode


@dataclass
class Plan:
    """How the card's needs stand against the ledger."""

    # The numbers of the places that the card needs.
    needed: set[int] = field(default_factory=set)
    # For selection to meet, with the units on the incident or with new ones.
    wanted: list[Requirement] = field(default_factory=list)
    # Places with no unit that are to be used again for those, by kind.
    reused: dict[Hashable, list[Place]] = field(default_factory=dict)
    # Places that were done or waived, and now stand for something new on the card.
    not_resent: list[Place] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Met:
    answer: Answer
    # The places that the step opened, whether or not it could fill them.
    opened: list[Place]


def meet_card(draft: WorkingLedger, *, offered: Offered, reopen: Collection[int] = (), by_order: bool = False) -> Met:
    """Work the card out again, and send its balance. The places numbered in `reopen` count as not yet had."""
    facts = draft.facts()
    escalation = draft.escalation(facts)
    card = escalation.card()
    plan = _plan(draft, card, reopen)
    counted = [each for each in draft.ledger.responders if each.counts]
    asking = replace(card, requirements=total(plan.wanted))
    answer = choose(draft, facts, asking, offered=offered, counted=counted, by_order=by_order)
    opened = _seat(draft, plan, answer.selection, keep_reasons=offered == {})
    _mark_alarms(draft, facts, plan.needed)
    _drop_needless(draft)
    if opened:
        draft.change(reduced=False)
    if plan.not_resent:
        _warn_not_resent(draft, plan.not_resent)
    summarise(draft, facts, escalation)
    return Met(whole_card(draft, answer, card), opened)


def whole_card(draft: WorkingLedger, answer: Answer, card: Card) -> Answer:
    """The answer with all of the card's requirements and shortfalls, and the units that it no longer needs."""
    draft.share_equipment()
    short = shortfalls_of(place for place in draft.ledger.open_places if place.alarm)
    return replace(
        answer,
        card=draft.as_responding(replace(answer.card, requirements=card.requirements)),
        selection=replace(answer.selection, shortfalls=short, surplus=_surplus(draft)),
        catalog=draft.catalog,
    )


def summarise(draft: WorkingLedger, facts: Facts, escalation: Escalation) -> None:
    ledger, call_type = draft.ledger, escalation.call_type
    # CAD's priority was for the call as it was. It does not hold back one that has become more urgent.
    is_outgrown = ledger.summary.call_type not in ("", call_type.name) and call_type.priority < (ledger.priority or 0)
    priority = None if is_outgrown else ledger.priority
    station = first_due_station(draft.policy, facts.zones)
    quarters = (unit.quarters for unit in draft.units.values() if station and unit.station == station)
    usual = draft.policy.document.command.reduced_priority if ledger.reduced else call_type.priority
    summary = Summary(
        call_type=call_type.name,
        response_type=draft.as_responding(escalation.card()).response_type,
        priority=priority or usual,
        point=facts.point,
        first_due_station=station,
        post=facts.point or next(filter(None, quarters), None),
        leaves_available=call_type.leaves_available,
        has_next_alarm=escalation.has_next_alarm,
    )
    draft.change(call=replace(ledger.call, alarm=escalation.alarm), priority=priority, summary=summary)


def required(requirements: Sequence[Requirement]) -> list[Requirement]:
    return one_by_one(each for each in requirements if not each.optional)


def _plan(draft: WorkingLedger, card: Card, reopen: Collection[int]) -> Plan:
    plan, needs = Plan(), required(card.requirements)
    places = draft.ledger.card_places
    had = [place for place in places if place.number not in reopen]
    if any(need.is_everything for need in needs):
        # Every unit has a place on such a card, and the card is met once.
        everything = [place for place in had if place.need.is_everything and place.origin == Origin.CARD]
        plan.needed |= {place.number for place in everything}
        needs = [need for need in needs if not (need.is_everything and everything)]
    unmet = []
    for need, place in zip(needs, pair_up(draft, needs, [*had, *_placeless(draft)], standing), strict=True):
        if place is None:
            unmet.append(need)
        elif place.state == PlaceState.ASSIGNED and not draft.is_equipment(need):
            plan.wanted.append(need)
        elif place.state == PlaceState.OPEN and kind_of(place.need) != kind_of(need):
            plan.wanted.append(need)
            plan.reused.setdefault(kind_of(need), []).append(place)
        else:
            plan.needed.add(place.number)
            if place.is_over and (not place.alarm or kind_of(place.need) != kind_of(need)):
                plan.not_resent.append(place)
            draft.change_place(place, need=need)
    spare = [place for place in places if place.number in reopen]
    for need, place in zip(unmet, pair_up(draft, unmet, spare, standing, loosely=True), strict=True):
        plan.wanted.append(need)
        plan.reused.setdefault(kind_of(need), []).extend([place] if place else [])
    plan.wanted.sort(key=needs.index)
    return plan


def _placeless(draft: WorkingLedger) -> list[Place]:
    """A stand-in place for each unit that could take one: it goes only for its companion, or for its equipment."""
    return [
        Place(number=0, need=Requirement((unit.type,)), state=PlaceState.ASSIGNED, unit=unit.code)
        for each in draft.ledger.responders
        if each.counts and (unit := draft.units.get(each.unit)) and not _own_place(draft, each.unit)
    ]


def _own_place(draft: WorkingLedger, unit: str) -> Place | None:
    return next((place for place in draft.ledger.held_by(unit) if not draft.is_equipment(place.need)), None)


def _seat(draft: WorkingLedger, plan: Plan, selection: Selection, *, keep_reasons: bool) -> list[Place]:
    """Write selection's answer into the ledger. Returns the places that no unit on the incident could take."""
    picked, queues, opened = {pick.unit for pick in selection.picks}, holders(selection), []
    add_picks(draft, selection)
    wanted = list(plan.wanted)
    for need in filter(lambda need: need.is_everything, plan.wanted):
        wanted += [need] * (len(queues[kind_of(need)]) - 1)
    for need in wanted:
        queue, reused = queues[kind_of(need)], plan.reused.get(kind_of(need), [])
        unit = queue.pop(0) if queue else ""
        place = _own_place(draft, unit) if unit and not draft.is_equipment(need) else None
        if place is None and not unit and need.is_everything and selection.picks:
            continue
        place = place or (reused.pop(0) if reused else draft.add_place(need, Origin.CARD))
        if unit:
            place = draft.assign(place, unit, need=need)
        else:
            reason = place.reason if keep_reasons and place.reason else why_short(selection, need)
            place = draft.change_place(place, need=need, state=PlaceState.OPEN, unit="", reason=reason)
        plan.needed.add(place.number)
        if not unit or unit in picked:
            opened.append(place)
    return opened


def _mark_alarms(draft: WorkingLedger, facts: Facts, needed: set[int]) -> None:
    """Give each place the lowest alarm whose card needs it, so that an alarm can be cancelled or struck again."""
    places = [place for place in draft.ledger.places if place.number in needed]
    levels = [1, *(strike.alarm for strike in draft.ledger.strikes if strike.alarm)]
    alarms: dict[int, int] = {}
    for level in levels[:-1]:

        def preference(place: Place, level: int = level) -> int:
            return 3 if place.number in alarms else 2 if 0 < place.alarm <= level else 1 if not place.alarm else 0

        needs = required(draft.escalation(facts, up_to=level).card().requirements)
        met = filter(None, pair_up(draft, needs, places, preference, loosely=True))
        has_everything = any(need.is_everything for need in needs)
        for place in [*met, *(place for place in places if has_everything and place.need.is_everything)]:
            alarms.setdefault(place.number, level)
    marked = (
        replace(place, alarm=alarms.get(place.number, levels[-1]) if place.number in needed else 0)
        for place in draft.ledger.places
    )
    draft.change(places=tuple(marked))


def _drop_needless(draft: WorkingLedger) -> None:
    needless = [place for place in draft.ledger.open_places if place.origin == Origin.CARD and not place.alarm]
    if gaps := shortfalls_of(needless):
        draft.drop_places(needless)
        draft.remarks.append(f"No longer short of {listed(f'{gap.count} {gap.resource}' for gap in gaps)}.")


def _warn_not_resent(draft: WorkingLedger, places: Sequence[Place]) -> None:
    had = listed(f"{place.need.resource} ({' '.join(filter(None, [place.unit, place.state]))})" for place in places)
    text = f"The card counts places that the incident has had, and nobody was sent for them: {had}."
    draft.warn(WarningCode.PLACES_NOT_RESENT, f"{text} Request any that are needed.")


def _surplus(draft: WorkingLedger) -> tuple[str, ...]:
    """The card's units that it no longer needs. A company stays while its companion is needed."""
    responders = [each for each in draft.ledger.responders if each.counts]
    needed = {
        each.unit
        for each in responders
        if any(place.alarm or place.origin != Origin.CARD for place in draft.ledger.held_by(each.unit))
    }
    needed |= {draft.units[code].companion for code in needed if code in draft.units}
    return tuple(each.unit for each in responders if each.unit not in needed)
