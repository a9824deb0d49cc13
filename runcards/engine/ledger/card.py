"""Bringing the ledger into line with its card. Only what it needs beyond all that the incident has had is sent."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field, replace

from runcards.engine.answers import Answer, with_pattern
from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card, Escalation
from runcards.engine.ledger.choices import keep_choices, standing_for
from runcards.engine.ledger.choosing import Offered, choose_units, holders, why_short
from runcards.engine.ledger.covers import unmet_covers, with_covers
from runcards.engine.ledger.matching import keep_preference, pair_up
from runcards.engine.ledger.sending import add_picks, required_places
from runcards.engine.ledger.state import Ledger, Origin, Place, PlaceState, Summary, kind_of, shortfalls_of
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.names import listed
from runcards.engine.requirements import Requirements, in_order, total
from runcards.engine.resources import Requirement
from runcards.engine.selection import Selection
from runcards.engine.selection.coverage import first_due_station
from runcards.engine.selection.reasons import shortfall_words
from runcards.engine.selection.solving.choices import is_conditional
from runcards.engine.warnings import WarningCode


@dataclass
class Plan:
    """How the card's needs stand against the ledger."""

    # The numbers of the places that the card needs.
    needed: set[int] = field(default_factory=set)
    # For selection to meet, with the units on the incident or with new ones.
    wanted: list[Requirement] = field(default_factory=list)
    # The card's choices that were decided in earlier steps, and stand.
    decided: list[tuple[Requirement, Requirements]] = field(default_factory=list)
    # Places with no unit that are to be used again for those, by kind.
    reused: dict[Hashable, list[Place]] = field(default_factory=dict)
    # Places that were done or waived, and now stand for something new on the card.
    not_resent: list[Place] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class CardResult:
    """The result of bringing the ledger into line with its card."""

    answer: Answer
    # The places that the step opened, whether or not it could fill them.
    opened: list[Place]


def fill_card(
    working: WorkingLedger, *, offered: Offered, reopen: Collection[int] = (), by_order: bool = False
) -> CardResult:
    """Look the card up again, and send the balance of the assignment.

    A place counts toward the card even if it is done or waived, unless its number is in `reopen`.
    """
    before = working.ledger
    facts = working.facts()
    escalation = working.escalation(facts)
    card = with_pattern(working.policy, working.ledger.call.call_type, escalation.card())
    plan = _plan(working, card, reopen)
    counted = [responder for responder in working.ledger.responders if responder.counts]
    to_fill = replace(card, requirements=total(plan.wanted), order=in_order(plan.wanted))
    answer = choose_units(working, facts, to_fill, offered=offered, counted=counted, by_order=by_order)
    _take_decisions(working, plan, answer.selection)
    opened = _record_selection(working, plan, answer.selection, keep_reasons=offered == {})
    _mark_alarms(working, facts, plan.needed)
    _drop_unneeded(working)
    if opened:
        working.change(reduced=False)
    if plan.not_resent:
        _warn_not_resent(working, plan.not_resent)
    summarise(working, facts, escalation)
    _warn_of_new_jobs(working, before)
    if offered != {} and not by_order:
        answer = with_covers(working, answer, unmet_covers(working, card.places), offered)
    return CardResult(whole_card(working, answer, card), opened)


def whole_card(working: WorkingLedger, answer: Answer, card: Card) -> Answer:
    """Return the answer with all of the card's requirements and shortfalls, and the units that it no longer needs."""
    working.share_equipment()
    short = shortfalls_of(place for place in working.ledger.open_places if place.alarm)
    needs = required_places(card.places)
    standing = zip(needs, standing_for(working, needs, working.ledger.card_places), strict=True)
    decided = tuple((need, parts or ()) for need, parts in standing if is_conditional(need))
    return replace(
        answer,
        card=working.as_responding(replace(answer.card, requirements=card.requirements, order=card.order)),
        selection=replace(answer.selection, shortfalls=short, surplus=_surplus(working), decided=decided),
        catalog=working.catalog,
    )


def summarise(working: WorkingLedger, facts: Facts, escalation: Escalation) -> None:
    """Bring the ledger's summary, alarm level and priority up to date with its card."""
    ledger = working.ledger
    call_type = escalation.call_type
    # CAD's priority was for the call as it was. It does not hold back one that has become more urgent.
    is_outgrown = ledger.summary.call_type not in ("", call_type.name) and call_type.priority < (ledger.priority or 0)
    priority = None if is_outgrown else ledger.priority
    station = first_due_station(working.policy, facts.zones)
    quarters = (unit.quarters for unit in working.units.values() if station and unit.station == station)
    usual = working.policy.document.command.reduced_priority if ledger.reduced else call_type.priority
    card = escalation.card()
    summary = Summary(
        call_type=call_type.name,
        response_type=working.as_responding(card).response_type,
        priority=priority or usual,
        point=facts.point,
        first_due_station=station,
        post=facts.point or next(filter(None, quarters), None),
        leaves_available=call_type.leaves_available,
        has_next_alarm=escalation.has_next_alarm,
        alarm_name=card.alarm_name,
        next_alarm_name=escalation.levels[0].name if escalation.levels else "",
    )
    working.change(call=replace(ledger.call, alarm=escalation.alarm), priority=priority, summary=summary)


def _plan(working: WorkingLedger, card: Card, reopen: Collection[int]) -> Plan:
    """Return which of the card's needs the ledger's places meet already, and which are left for selection."""
    plan = Plan()
    places = working.ledger.card_places
    had = [place for place in places if place.number not in reopen]
    on_card = required_places(card.places)
    if any(need.is_everything for need in on_card):
        # Every unit has a place on such a card, and the card is met once.
        everything = [place for place in had if place.need.is_everything and place.origin == Origin.CARD]
        plan.needed |= {place.number for place in everything}
        on_card = [need for need in on_card if not (need.is_everything and everything)]
    # Both by position on the card.
    wanted: dict[tuple[int, int], Requirement] = {}
    needs: dict[tuple[int, int], Requirement] = {}
    for position, (need, parts) in enumerate(zip(on_card, standing_for(working, on_card, had), strict=True)):
        if parts is None:
            wanted[position, 0] = need
        else:
            needs |= {(position, index): part for index, part in enumerate(parts)}
            plan.decided.append((need, parts))
    unmet = {}
    paired = pair_up(working, list(needs.values()), [*had, *_stand_in_places(working)], keep_preference)
    for (key, need), place in zip(needs.items(), paired, strict=True):
        if place is None:
            unmet[key] = need
        elif place.state == PlaceState.ASSIGNED and not working.is_equipment(need):
            wanted[key] = need
        elif place.state == PlaceState.OPEN and kind_of(place.need) != kind_of(need):
            wanted[key] = need
            plan.reused.setdefault(kind_of(need), []).append(place)
        else:
            plan.needed.add(place.number)
            if place.is_over and (not place.alarm or kind_of(place.need) != kind_of(need)):
                plan.not_resent.append(place)
            working.change_place(place, need=need)
    spare = [place for place in places if place.number in reopen]
    again = pair_up(working, list(unmet.values()), spare, keep_preference, loosely=True)
    for need, place in zip(unmet.values(), again, strict=True):
        if place:
            plan.reused.setdefault(kind_of(need), []).append(place)
    plan.wanted = [need for _, need in sorted((wanted | unmet).items())]
    return plan


def _take_decisions(working: WorkingLedger, plan: Plan, selection: Selection) -> None:
    """Put in the plan and on the ledger the places that selection decided on, for choices and time limits."""
    decided = (parts for _, parts in selection.decided)
    plan.wanted = [part for need in plan.wanted for part in (next(decided) if is_conditional(need) else (need,))]
    keep_choices(working, [*plan.decided, *selection.decided])


def _stand_in_places(working: WorkingLedger) -> list[Place]:
    """Return a stand-in place for each unit that could take one, as it goes only for a companion or for equipment."""
    places = []
    for responder in working.ledger.responders:
        unit = working.units.get(responder.unit)
        if responder.counts and unit and not working.own_place(unit.code):
            places.append(Place(number=0, need=Requirement((unit.type,)), state=PlaceState.ASSIGNED, unit=unit.code))
    return places


def _record_selection(working: WorkingLedger, plan: Plan, selection: Selection, *, keep_reasons: bool) -> list[Place]:
    """Write the selection into the ledger, and return the places that no unit on the incident could take."""
    picked = {pick.unit for pick in selection.picks}
    queues = holders(selection)
    opened = []
    add_picks(working, selection)
    wanted = list(plan.wanted)
    for need in plan.wanted:
        if need.is_everything:
            # ALL becomes a place for each unit that goes.
            wanted += [need] * (len(queues[kind_of(need)]) - 1)
    for need in wanted:
        queue = queues[kind_of(need)]
        reused = plan.reused.get(kind_of(need), [])
        unit = queue.pop(0) if queue else ""
        place = working.own_place(unit) if unit and not working.is_equipment(need) else None
        if place is None and not unit and need.is_everything and selection.picks:
            continue
        place = place or (reused.pop(0) if reused else working.add_place(need, Origin.CARD))
        if unit:
            place = working.assign(place, unit, need=need)
        else:
            reason = place.reason if keep_reasons and place.reason else why_short(selection, need)
            place = working.change_place(place, need=need, state=PlaceState.OPEN, unit="", reason=reason)
        plan.needed.add(place.number)
        if not unit or unit in picked:
            opened.append(place)
    return opened


def _mark_alarms(working: WorkingLedger, facts: Facts, needed: set[int]) -> None:
    """Give each place the lowest alarm whose card needs it, so that an alarm can be cancelled or struck again."""
    places = [place for place in working.ledger.places if place.number in needed]
    levels = [1, *(strike.alarm for strike in working.ledger.strikes if strike.alarm)]
    alarms: dict[int, int] = {}
    for level in levels[:-1]:

        def preference(place: Place, level: int = level) -> int:
            if place.number in alarms:
                return 3
            if not place.alarm:
                return 1
            return 2 if place.alarm <= level else 0

        on_card = required_places(working.escalation(facts, up_to=level).card().places)
        needs = [part for parts in standing_for(working, on_card, places) for part in parts or ()]
        met = filter(None, pair_up(working, needs, places, preference, loosely=True))
        has_everything = any(need.is_everything for need in needs)
        for place in [*met, *(place for place in places if has_everything and place.need.is_everything)]:
            alarms.setdefault(place.number, level)
    marked = (
        replace(place, alarm=alarms.get(place.number, levels[-1]) if place.number in needed else 0)
        for place in working.ledger.places
    )
    working.change(places=tuple(marked))


def _drop_unneeded(working: WorkingLedger) -> None:
    unneeded = [place for place in working.ledger.open_places if place.origin == Origin.CARD and not place.alarm]
    if gaps := shortfalls_of(unneeded):
        working.drop_places(unneeded)
        working.remarks.append(f"No longer short of {shortfall_words(gaps)}.")


def _warn_not_resent(working: WorkingLedger, places: Sequence[Place]) -> None:
    had = listed(f"{place.need.resource} ({' '.join(filter(None, [place.unit, place.state]))})" for place in places)
    text = f"The card counts places that the incident has had, and nobody was sent for them: {had}."
    working.warn(WarningCode.PLACES_NOT_RESENT, f"{text} Request any that are needed.")


def _warn_of_new_jobs(working: WorkingLedger, before: Ledger) -> None:
    """Warn of each unit on the incident whose own job or way of driving the step has changed."""
    after = working.ledger
    for unit in (responder.unit for responder in before.responders if after.responder(responder.unit)):
        was, now = before.job_of(unit), after.job_of(unit)
        drives = now.response_type or after.summary.response_type
        changes = []
        if was.response_type != now.response_type and drives != (was.response_type or before.summary.response_type):
            changes.append(f"now responds {drives}")
        if was.role != now.role:
            changes.append(f"now goes as {now.role}" if now.role else f"no longer goes as {was.role}")
        if changes:
            working.remarks.append(f"{unit} {listed(changes)}.")
            working.warn(WarningCode.JOB_CHANGED, f"{working.remarks[-1]} Tell its crew.")


def _surplus(working: WorkingLedger) -> tuple[str, ...]:
    """Return the units on the incident that the card no longer needs. A company stays while its companion is needed."""
    responders = [responder for responder in working.ledger.responders if responder.counts]
    needed = {
        responder.unit
        for responder in responders
        if any(place.alarm or place.origin != Origin.CARD for place in working.ledger.held_by(responder.unit))
    }
    needed |= {working.units[code].companion for code in needed if code in working.units}
    return tuple(responder.unit for responder in responders if responder.unit not in needed)
