"""Special requests, and filling shortfalls."""

from dataclasses import replace

from runcards.engine.answers import Answer
from runcards.engine.cards.lookup import Strike
from runcards.engine.document import AlarmAction
from runcards.engine.document.alarm_names import alarm_title
from runcards.engine.ledger import events
from runcards.engine.ledger.alarms import ended_off_card, raise_to, with_upgrade_notices
from runcards.engine.ledger.card import fill_card
from runcards.engine.ledger.covers import unmet_covers, with_covers
from runcards.engine.ledger.matching import keep_preference, pair_up
from runcards.engine.ledger.sending import fill_places, required_places, send_more
from runcards.engine.ledger.state import Origin, PlaceState, shortfalls_of
from runcards.engine.ledger.step import StepRefusedError, StepResult
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.requirements import first_choices, total
from runcards.engine.resources import Requirement
from runcards.engine.warnings import WarningCode


def request(working: WorkingLedger, event: events.Request) -> StepResult:
    """Send a special request: resources in addition to the card, or the balance of a class to upgrade to."""
    asked = event.asked
    offered = working.inputs.offered
    what = f"Requested {asked.words}"
    if asked.action == AlarmAction.ADD:
        answer = send_more(working, asked.requirements, Origin.REQUEST, what, offered=offered, notes=asked.notes)
        return _requested(working, asked, what, answer)
    if asked not in working.ledger.strikes:
        working.change(strikes=(*working.ledger.strikes, asked))
    met = fill_card(
        working, offered=offered, reopen=_places_to_refill(working, required_places(first_choices(asked.requirements)))
    )
    if not met.opened:
        text = f"All of {event.label} is on the incident already. For another, send “additional”: true."
        working.warn(WarningCode.ALREADY_ON_INCIDENT, text)
    answer = with_upgrade_notices(working, met, what)
    selection = replace(answer.selection, shortfalls=shortfalls_of(working.still_open(met.opened)), surplus=())
    return _requested(working, asked, what, replace(answer, selection=selection))


def _requested(working: WorkingLedger, asked: Strike, what: str, answer: Answer) -> StepResult:
    """Return a special request's result, with the next alarm struck too if its class says so."""
    answer = replace(
        answer, card=replace(answer.card, requirements=total(asked.requirements), order=asked.requirements)
    )
    if not asked.raises_alarm:
        return working.result(what, answer)
    if not raise_to(working, working.ledger.call.alarm + 1):
        return working.result(what, answer)
    working.change(reduced=False)
    met = fill_card(working, offered=working.inputs.offered, reopen=ended_off_card(working))
    what += f", which also strikes {alarm_title(working.ledger.call.alarm, [working.ledger.summary.alarm_name])}"
    return working.result(what, _together(answer, with_upgrade_notices(working, met, what)))


def _together(request: Answer, alarm: Answer) -> Answer:
    """Return one answer for a special request and the alarm that it struck. The request's units come first."""
    first, second = request.selection, alarm.selection
    going = {pick.unit for pick in (*first.picks, *second.picks)}
    skips = {skip.unit: skip for skip in (*second.skipped, *first.skipped) if skip.unit not in going}
    selection = replace(
        second,
        picks=(*first.picks, *second.picks),
        shortfalls=(*first.shortfalls, *second.shortfalls),
        skipped=tuple(skips.values()),
        decided=(*first.decided, *second.decided),
    )
    card = replace(
        alarm.card,
        requirements=total([*request.card.requirements, *alarm.card.requirements]),
        notify=tuple(dict.fromkeys([*request.card.notify, *alarm.card.notify])),
        notes=tuple(dict.fromkeys([*request.card.notes, *alarm.card.notes])),
        trace=tuple(dict.fromkeys([*request.card.trace, *alarm.card.trace])),
    )
    move_ups = replace(alarm.move_ups, picks=(*request.move_ups.picks, *alarm.move_ups.picks))
    warnings = tuple(dict.fromkeys([*request.warnings, *alarm.warnings]))
    return replace(alarm, card=card, selection=selection, move_ups=move_ups, warnings=warnings)


def _places_to_refill(working: WorkingLedger, needs: list[Requirement]) -> set[int]:
    """Return the numbers of the places to try again, since an officer who asks for a class wants all of it there."""
    places = working.ledger.card_places
    held = [place for place in places if place.state == PlaceState.ASSIGNED]
    unmet = [
        need for need, place in zip(needs, pair_up(working, needs, held, keep_preference), strict=True) if not place
    ]
    empty = [place for place in places if place.state != PlaceState.ASSIGNED]
    again = pair_up(working, unmet, empty, lambda place: 2 if not place.is_over else bool(place.alarm))
    return {place.number for place in again if place} | ended_off_card(working)


def fill(working: WorkingLedger, event: events.Fill) -> StepResult:
    """Send units for the open places and changes of quarters. Raises StepRefusedError if none can be sent."""
    what = "Filled a shortfall"
    refusal = f"Nothing could be sent to Incident {working.ledger.cad_id}."
    places = working.ledger.open_places
    card = working.escalation(working.facts()).card()
    if not places and not unmet_covers(working, card.places):
        raise StepRefusedError(f"{refusal} It has no open shortfall.", "nothing_to_fill")
    answer = fill_places(working, places, what, offered=working.inputs.offered)
    if not answer.move_ups.shortfalls:
        answer = with_covers(working, answer, unmet_covers(working, card.places), working.inputs.offered)
    if not answer.selection.picks and not answer.move_ups.picks:
        gaps = (*answer.selection.shortfalls, *answer.move_ups.shortfalls)
        raise StepRefusedError(" ".join([refusal, *(gap.reason for gap in gaps)]), "nothing_to_fill")
    return working.result(what, answer)
