"""Steps that ask for units: the first dispatch, greater alarms and their cancellation, requests, and shortfalls."""

from dataclasses import replace

from runcards.engine.answers import Answer, offered_by_code
from runcards.engine.cards.facts import alias_of
from runcards.engine.cards.lookup import Escalation, Notification
from runcards.engine.document import AlarmAction
from runcards.engine.fleet import Status
from runcards.engine.ledger import events
from runcards.engine.ledger.card import Met, meet_card, required, summarise
from runcards.engine.ledger.matching import pair_up, standing
from runcards.engine.ledger.sending import fill_places
from runcards.engine.ledger.state import Ledger, Origin, Place, PlaceState, Responder, shortfalls_of
from runcards.engine.ledger.step import StepRefusedError, StepResult
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.names import listed
from runcards.engine.resources import Requirement
from runcards.engine.selection import Pick
from runcards.engine.selection.ranking import Basis
from runcards.engine.warnings import WarningCode, code_of


def open_call(draft: WorkingLedger, event: events.Open) -> StepResult:
    call, world = draft.ledger.call, draft.world
    houses = world.crewing.houses.values()
    draft.change(
        cad_id=event.cad_id,
        priority=event.priority,
        call=replace(call, units=None, modes=world.modes),
        label_zones=alias_of(draft.policy, call.call_type).zones,
        declared={house.number: (house.suppression_crews, house.ems_crews) for house in houses if house.declared},
    )
    raise_to(draft, call.alarm)
    if not event.past:
        return draft.result(f"Opened as {call.call_type}", meet_card(draft, offered=world.offered).answer)
    if world.offered is None:
        draft.warn(WarningCode.UNITS_NOT_GIVEN, "A past call's “units” are those that went, and none was given.")
    answer = _with_all_that_went(draft, meet_card(draft, offered=world.offered or {}, by_order=True).answer)
    return draft.result(f"Recorded as a past {call.call_type}", answer)


def adopt(draft: WorkingLedger, event: events.Adopt) -> StepResult:
    ledger = draft.ledger
    draft.change(label_zones=alias_of(draft.policy, ledger.call.call_type).zones)
    raise_to(draft, ledger.call.alarm)
    # Nobody was told that these were short, so they are not.
    known = {place.number for place in ledger.open_places}
    for place in draft.still_open(meet_card(draft, offered={}).opened):
        if place.number not in known:
            draft.change_place(place, state=PlaceState.WAIVED, reason="No unit was kept for it.")
    # A shortfall that the card does not account for was asked for by an officer, and stays.
    for place in draft.ledger.open_places:
        if place.alarm:
            draft.change_place(place, origin=Origin.CARD)
    draft.change(reduced=ledger.reduced)
    summarise(draft, facts := draft.facts(), draft.escalation(facts))
    return draft.result("")


def raise_to(draft: WorkingLedger, alarm: int) -> bool:
    """Strike each level up to this one. Returns whether there was any."""
    facts = draft.facts()
    escalation = draft.escalation(facts)
    known, warned = len(escalation.strikes), len(escalation.warnings)
    escalation.go_to(alarm)
    draft.warnings += (each for each in escalation.warnings[warned:] if code_of(each) == WarningCode.NO_SUCH_ALARM)
    struck = []
    for strike in escalation.strikes[known:]:
        if strike.becomes:
            reached = Escalation(draft.policy, replace(facts, call_type=strike.becomes)).requirements
            strike = replace(strike, requirements=reached)
        struck.append(strike)
    draft.change(strikes=(*draft.ledger.strikes, *struck))
    return bool(struck)


def spare_and_over(draft: WorkingLedger) -> set[int]:
    """Places that are done or waived and off the card. A new alarm does not count them."""
    return {place.number for place in draft.ledger.places if place.is_over and not place.alarm}


def strike_alarm(draft: WorkingLedger, event: events.StrikeAlarm) -> StepResult:
    if event.alarm <= draft.ledger.call.alarm:
        return _strike_again(draft, event.alarm)
    is_higher = raise_to(draft, event.alarm)
    if is_higher:
        draft.change(reduced=False)
    met = meet_card(draft, offered=draft.world.offered, reopen=spare_and_over(draft))
    if is_higher and not met.opened:
        draft.warn(
            WarningCode.ALREADY_ON_INCIDENT,
            f"The incident has had all of alarm {event.alarm}. {next_level(draft.ledger)}",
        )
    what = f"Alarm {event.alarm}"
    return draft.result(what, tell_of_upgrade(draft, met, what))


def next_level(ledger: Ledger) -> str:
    if ledger.summary.has_next_alarm:
        return f"For more units, strike alarm {ledger.call.alarm + 1}."
    return f"Alarm {ledger.call.alarm} is its last: for more units, make a request."


def waived_at(ledger: Ledger, alarm: int) -> set[int]:
    """The numbers of that level's waived places."""
    return {place.number for place in ledger.places if place.alarm == alarm and place.state == PlaceState.WAIVED}


def _strike_again(draft: WorkingLedger, alarm: int) -> StepResult:
    if not (waived := waived_at(draft.ledger, alarm)):
        message = f"Incident {draft.ledger.cad_id} is at alarm {draft.ledger.call.alarm} already."
        raise StepRefusedError(f"{message} {next_level(draft.ledger)}", "alarm_not_higher", "alarm")
    draft.change(reduced=False)
    what = f"Alarm {alarm} was struck again"
    met = meet_card(draft, offered=draft.world.offered, reopen=waived | spare_and_over(draft))
    return draft.result(what, tell_of_upgrade(draft, met, what))


def cancel_alarm(draft: WorkingLedger, event: events.CancelAlarm) -> StepResult:
    ledger = draft.ledger
    if not 1 < event.alarm <= ledger.call.alarm:
        message = f"Incident {ledger.cad_id} is at alarm {ledger.call.alarm}, so alarm {event.alarm} is not struck."
        raise StepRefusedError(message, "alarm_not_struck", "alarm")
    why = f"Alarm {event.alarm} was cancelled by {event.officer}"
    its_own = [place for place in ledger.places if place.alarm >= event.alarm and place.origin == Origin.CARD]
    leaving = [
        each.unit
        for each in ledger.responders
        if (held := ledger.held_by(each.unit))
        and all(place in its_own or _is_spare(place) for place in held)
        and any(place in its_own for place in held)
    ]
    staying = {each.unit for each in ledger.responders if ledger.held_by(each.unit)} - set(leaving)
    # A company does not leave a companion that is still needed.
    companies = {draft.units[code].companion for code in staying if code in draft.units}
    for unit in leaving:
        if unit not in companies and draft.ledger.responder(unit):
            for code in [unit, *(each.unit for each in draft.going_with(unit))]:
                draft.settle(draft.release(code, why), PlaceState.WAIVED, f"{why}.")
    draft.settle((place for place in its_own if place.state == PlaceState.OPEN), PlaceState.WAIVED, f"{why}.")
    lower_to(draft, event.alarm - 1)
    meet_card(draft, offered={})
    draft.warnings.clear()
    if draft.released:
        draft.remarks.append(f"Released {listed(draft.released)}.")
    return draft.result(f"Cancelled alarm {event.alarm}, which leaves alarm {event.alarm - 1}")


def _is_spare(place: Place) -> bool:
    return place.origin == Origin.CARD and not place.alarm


def lower_to(draft: WorkingLedger, alarm: int) -> None:
    ledger = draft.ledger
    draft.change(
        strikes=tuple(strike for strike in ledger.strikes if strike.alarm <= alarm),
        places=tuple(replace(place, alarm=0) if place.alarm > alarm else place for place in ledger.places),
    )


def request(draft: WorkingLedger, event: events.Request) -> StepResult:
    asked, offered = event.asked, draft.world.offered
    what = f"Requested {asked.words}"
    if asked.action == AlarmAction.ADD:
        places = [draft.add_place(need, Origin.REQUEST) for need in required(asked.requirements)]
        answer = fill_places(draft, places, what, offered=offered, notes=asked.notes)
        return draft.result(what, replace(answer, card=replace(answer.card, requirements=asked.requirements)))
    if asked not in draft.ledger.strikes:
        draft.change(strikes=(*draft.ledger.strikes, asked))
    met = meet_card(draft, offered=offered, reopen=_lacking(draft, required(asked.requirements)))
    if not met.opened:
        there = f"All of {event.label} is on the incident already. For another, send “additional”: true."
        draft.warn(WarningCode.ALREADY_ON_INCIDENT, there)
    answer = tell_of_upgrade(draft, met, what)
    selection = replace(answer.selection, shortfalls=shortfalls_of(draft.still_open(met.opened)), surplus=())
    card = replace(answer.card, requirements=asked.requirements)
    return draft.result(what, replace(answer, card=card, selection=selection))


def _lacking(draft: WorkingLedger, needs: list[Requirement]) -> set[int]:
    """The places to try again so that a class is whole: an officer who asks for it wants it there now."""
    places = draft.ledger.card_places
    held = [place for place in places if place.state == PlaceState.ASSIGNED]
    unmet = [need for need, place in zip(needs, pair_up(draft, needs, held, standing), strict=True) if not place]
    empty = [place for place in places if place.state != PlaceState.ASSIGNED]
    again = pair_up(draft, unmet, empty, lambda place: 2 if not place.is_over else bool(place.alarm))
    return {place.number for place in again if place} | spare_and_over(draft)


def fill(draft: WorkingLedger, event: events.Fill) -> StepResult:
    what, refusal = "Filled a shortfall", f"Nothing could be sent to Incident {draft.ledger.cad_id}."
    if not (places := draft.ledger.open_places):
        raise StepRefusedError(f"{refusal} It has no open shortfall.", "nothing_to_fill")
    answer = fill_places(draft, places, what, offered=draft.world.offered)
    if not answer.selection.picks:
        raise StepRefusedError(
            " ".join([refusal, *(gap.reason for gap in answer.selection.shortfalls)]), "nothing_to_fill"
        )
    return draft.result(what, answer)


def tell_of_upgrade(draft: WorkingLedger, met: Met, what: str) -> Answer:
    """The answer, with a notification for those whom the policy tells when a call grows."""
    names = draft.policy.document.command.upgrade_notifies if met.opened else ()
    told = (Notification(who, None, f"The call was upgraded. {what}") for who in names)
    return replace(met.answer, card=replace(met.answer.card, notify=(*met.answer.card.notify, *told)))


def _with_all_that_went(draft: WorkingLedger, answer: Answer) -> Answer:
    """A past call's units went, whether or not the card had a place for them or today's staffing a crew."""
    went, _ = offered_by_code(draft.world.offered or {}, draft.world.crewing.units)
    picks = list(answer.selection.picks)
    for code, seconds in went.items():
        if not draft.ledger.responder(code):
            unit = draft.units[code]
            draft.add_responder(Responder(unit=code, fills=unit.type, due_among=unit.type, sent_at=draft.world.now))
            place = draft.take_open_place(code) or draft.assign(
                draft.add_place(Requirement((unit.type,)), Origin.UNASKED), code
            )
            reason = "It went." if place.alarm else "It went, though the card has no place for it."
            basis = Basis.NONE if seconds is None else Basis.CAD
            picks.append(Pick(code, unit.type, 1, seconds, basis, reason, agency=unit.agency))
    draft.share_equipment()
    skipped = tuple(each for each in answer.selection.skipped if each.unit not in went)
    short = shortfalls_of(draft.ledger.open_places)
    for each in draft.ledger.responders:
        draft.change_responder(each.unit, status=Status.ON_SCENE)
    return replace(answer, selection=replace(answer.selection, picks=tuple(picks), shortfalls=short, skipped=skipped))
