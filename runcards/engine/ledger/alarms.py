"""The first dispatch, greater alarms and their cancellation."""

from dataclasses import replace

from runcards.engine.answers import Answer, offered_by_code
from runcards.engine.cards.facts import alias_of
from runcards.engine.cards.lookup import Escalation, Notification
from runcards.engine.document.alarm_names import alarm_title
from runcards.engine.document.cards import MAX_ALARM
from runcards.engine.fleet import Status
from runcards.engine.ledger import events
from runcards.engine.ledger.card import CardResult, fill_card, summarise
from runcards.engine.ledger.covers import send_home, want_covers_again
from runcards.engine.ledger.state import Ledger, Origin, Place, PlaceState, Responder, shortfalls_of
from runcards.engine.ledger.step import StepRefusedError, StepResult
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.names import listed
from runcards.engine.resources import Requirement
from runcards.engine.selection import Pick
from runcards.engine.selection.ranking import Basis
from runcards.engine.warnings import WarningCode, code_of


def open_call(working: WorkingLedger, event: events.Open) -> StepResult:
    """Make the first dispatch, or record the units that went to a past call."""
    call = working.ledger.call
    inputs = working.inputs
    houses = inputs.crewing.houses.values()
    working.change(
        cad_id=event.cad_id,
        priority=event.priority,
        call=replace(call, units=None, modes=inputs.modes, alarm_name=""),
        label_zones=alias_of(working.policy, call.call_type).zones,
        declared={house.number: (house.suppression_crews, house.ems_crews) for house in houses if house.declared},
    )
    escalation = working.escalation(working.facts())
    alarm, warnings = escalation.read_alarm(call.alarm, call.alarm_name)
    working.warnings += warnings
    raise_to(working, max(alarm, escalation.lowest_alarm))
    if not event.past:
        return working.result(f"Opened as {call.call_type}", fill_card(working, offered=inputs.offered).answer)
    if inputs.offered is None:
        working.warn(WarningCode.UNITS_NOT_GIVEN, "A past call's “units” are those that went, and none was given.")
    answer = _with_all_that_went(working, fill_card(working, offered=inputs.offered or {}, by_order=True).answer)
    return working.result(f"Recorded as a past {call.call_type}", answer)


def adopt(working: WorkingLedger, event: events.Adopt) -> StepResult:
    """Fit the places of an incident that was stored with no ledger to its card, sending nobody."""
    ledger = working.ledger
    working.change(label_zones=alias_of(working.policy, ledger.call.call_type).zones)
    raise_to(working, ledger.call.alarm)
    # Nobody was told that these were short, so they are not.
    known = {place.number for place in ledger.open_places}
    for place in working.still_open(fill_card(working, offered={}).opened):
        if place.number not in known:
            working.change_place(place, state=PlaceState.WAIVED, reason="No unit was kept for it.")
    # A shortfall that the card does not account for was asked for by an officer, and stays.
    for place in working.ledger.open_places:
        if place.alarm:
            working.change_place(place, origin=Origin.CARD)
    working.change(reduced=ledger.reduced)
    facts = working.facts()
    summarise(working, facts, working.escalation(facts))
    return working.result("")


def raise_to(working: WorkingLedger, alarm: int) -> bool:
    """Strike each alarm level up to this one, sending nobody yet. Return whether any was struck."""
    facts = working.facts()
    escalation = working.escalation(facts)
    strikes_before = len(escalation.strikes)
    warnings_before = len(escalation.warnings)
    escalation.go_to(alarm)
    working.warnings += (
        warning for warning in escalation.warnings[warnings_before:] if code_of(warning) == WarningCode.NO_SUCH_ALARM
    )
    struck = []
    for strike in escalation.strikes[strikes_before:]:
        if strike.becomes:
            reached = Escalation(working.policy, replace(facts, call_type=strike.becomes)).places
            strike = replace(strike, requirements=reached)
        struck.append(strike)
    started_at = max(working.ledger.started_at, escalation.lowest_alarm)
    working.change(strikes=(*working.ledger.strikes, *struck), started_at=started_at)
    return bool(struck)


def ended_off_card(working: WorkingLedger) -> set[int]:
    """Return the numbers of the places that are done or waived and off the card. A new alarm ignores them."""
    return {place.number for place in working.ledger.places if place.is_over and not place.alarm}


def strike_alarm(working: WorkingLedger, event: events.StrikeAlarm) -> StepResult:
    """Strike a greater alarm and send its balance. One that is struck already refills its waived places."""
    if event.alarm <= working.ledger.call.alarm:
        return _strike_again(working, event.alarm)
    is_higher = raise_to(working, event.alarm)
    if is_higher:
        working.change(reduced=False)
    met = fill_card(working, offered=working.inputs.offered, reopen=ended_off_card(working))
    if is_higher and not met.opened and not met.answer.move_ups.picks:
        working.warn(
            WarningCode.ALREADY_ON_INCIDENT,
            f"The incident has had all of alarm {event.alarm}. {more_units_advice(working.ledger)}",
        )
    what = f"Alarm {event.alarm}"
    if is_higher and working.ledger.summary.alarm_name and working.ledger.call.alarm == event.alarm:
        what += f" ({working.ledger.summary.alarm_name})"
    return working.result(what, with_upgrade_notices(working, met, what))


def more_units_advice(ledger: Ledger) -> str:
    """Return a sentence that tells the dispatcher how to get more units."""
    if ledger.summary.has_next_alarm:
        return f"For more units, strike {alarm_title(ledger.call.alarm + 1, [ledger.summary.next_alarm_name])}."
    return f"Alarm {ledger.call.alarm} is its last: for more units, make a request."


def waived_at(ledger: Ledger, alarm: int) -> set[int]:
    """Return the numbers of the alarm level's waived places."""
    return {place.number for place in ledger.places if place.alarm == alarm and place.state == PlaceState.WAIVED}


def _strike_again(working: WorkingLedger, alarm: int) -> StepResult:
    if not (waived := waived_at(working.ledger, alarm)):
        message = f"Incident {working.ledger.cad_id} is at alarm {working.ledger.call.alarm} already."
        raise StepRefusedError(f"{message} {more_units_advice(working.ledger)}", "alarm_not_higher", "alarm")
    working.change(reduced=False)
    want_covers_again(working, from_alarm=alarm, to_alarm=alarm)
    what = f"Alarm {alarm} was struck again"
    met = fill_card(working, offered=working.inputs.offered, reopen=waived | ended_off_card(working))
    return working.result(what, with_upgrade_notices(working, met, what))


def cancel_alarm(working: WorkingLedger, event: events.CancelAlarm) -> StepResult:
    """Go back to the alarm below this one, and release the units that only the cancelled alarms needed."""
    ledger = working.ledger
    if not 1 < event.alarm <= ledger.call.alarm:
        message = f"Incident {ledger.cad_id} is at alarm {ledger.call.alarm}, so alarm {event.alarm} is not struck."
        raise StepRefusedError(message, "alarm_not_struck", "alarm")
    why = f"Alarm {event.alarm} was cancelled by {event.officer}"
    cancelled = [place for place in ledger.places if place.alarm >= event.alarm and place.origin == Origin.CARD]
    leaving = []
    for responder in ledger.responders:
        held = [place for place in ledger.held_by(responder.unit) if not _is_spare(place)]
        if held and all(place in cancelled for place in held):
            leaving.append(responder.unit)
    staying = {responder.unit for responder in ledger.responders if ledger.held_by(responder.unit)} - set(leaving)
    # A company does not leave a companion that is still needed.
    companies = {working.units[code].companion for code in staying if code in working.units}
    for unit in leaving:
        if unit not in companies and working.ledger.responder(unit):
            working.release_and_waive(unit, why)
    working.vacate((place for place in cancelled if place.state == PlaceState.OPEN), PlaceState.WAIVED, f"{why}.")
    send_home(working, (change for change in ledger.covers.values() if change.alarm >= event.alarm), why)
    lower_to(working, event.alarm - 1)
    fill_card(working, offered={})
    working.warnings.clear()
    if working.released:
        working.remarks.append(f"Released {listed(working.released)}.")
    cancelled_names = next((strike.names for strike in ledger.strikes if strike.alarm == event.alarm), ())
    left = alarm_title(event.alarm - 1, [working.ledger.summary.alarm_name])
    return working.result(f"Cancelled {alarm_title(event.alarm, cancelled_names)}, which leaves {left}")


def _is_spare(place: Place) -> bool:
    return place.origin == Origin.CARD and not place.alarm


def alarm_asked_for(working: WorkingLedger, number: int, name: str = "") -> int:
    """Return the level that a request's number or name means, with a warning if the number could mean another."""
    alarm, warnings = working.escalation(working.facts()).read_alarm(number, name)
    working.warnings += warnings
    return alarm


def lower_to(working: WorkingLedger, alarm: int) -> None:
    """Forget the alarms above this one, and take their places off the card. It releases no unit."""
    want_covers_again(working, from_alarm=alarm + 1, to_alarm=MAX_ALARM)
    ledger = working.ledger
    working.change(
        strikes=tuple(strike for strike in ledger.strikes if strike.alarm <= alarm),
        places=tuple(replace(place, alarm=0) if place.alarm > alarm else place for place in ledger.places),
    )


def with_upgrade_notices(working: WorkingLedger, met: CardResult, what: str) -> Answer:
    """Return the answer, with the policy's upgrade notifications if the step opened any place."""
    names = working.policy.document.command.upgrade_notifies if met.opened else ()
    notices = (Notification(who, None, f"The call was upgraded. {what}") for who in names)
    return replace(met.answer, card=replace(met.answer.card, notify=(*met.answer.card.notify, *notices)))


def _with_all_that_went(working: WorkingLedger, answer: Answer) -> Answer:
    """Add each other unit that went to a past call, whether or not the card had a place or today's staffing a crew.

    It returns the answer with those among its picks, and leaves every unit on scene.
    """
    went, _ = offered_by_code(working.inputs.offered or {}, working.inputs.crewing.units)
    picks = list(answer.selection.picks)
    for code, seconds in went.items():
        if not working.ledger.responder(code):
            unit = working.units[code]
            working.add_responder(
                Responder(unit=code, fills=unit.type, due_among=unit.type, sent_at=working.inputs.now)
            )
            place = working.take_open_place(code) or working.assign(
                working.add_place(Requirement((unit.type,)), Origin.UNASKED), code
            )
            reason = "It went." if place.alarm else "It went, though the card has no place for it."
            basis = Basis.NONE if seconds is None else Basis.CAD
            picks.append(Pick(code, unit.type, 1, seconds, basis, reason, agency=unit.agency))
    working.share_equipment()
    skipped = tuple(skip for skip in answer.selection.skipped if skip.unit not in went)
    short = shortfalls_of(working.ledger.open_places)
    for responder in working.ledger.responders:
        working.change_responder(responder.unit, status=Status.ON_SCENE)
    return replace(answer, selection=replace(answer.selection, picks=tuple(picks), shortfalls=short, skipped=skipped))
