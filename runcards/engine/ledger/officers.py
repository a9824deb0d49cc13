"""What officers change on their own authority, and the close."""

from dataclasses import replace

from runcards.engine.crews.declared import CrewsPool
from runcards.engine.document import ResponseType
from runcards.engine.fleet import Status, UnitState
from runcards.engine.ledger import events
from runcards.engine.ledger.sending import on_the_road, put_on
from runcards.engine.ledger.state import PlaceState, Responder, shortfalls_of
from runcards.engine.ledger.step import StepRefusedError, StepResult
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.names import listed, name_key


def self_assign(draft: WorkingLedger, event: events.SelfAssign) -> StepResult:
    unit = event.unit
    replaced = _on_incident(draft, event.replaces, "replaces") if event.replaces else _last_due(draft, unit)
    if replaced.unit == unit:
        raise StepRefusedError(f"{unit} is on Incident {draft.ledger.cad_id} already.", "unit_cannot_go", "unit")
    displaces_first_alarm = any(place.alarm == 1 for place in draft.ledger.held_by(replaced.unit))
    ahead = [each.unit for each in draft.ledger.responders[: draft.ledger.responders.index(replaced)]]
    gone = [replaced.unit, *(each.unit for each in draft.going_with(replaced.unit) if each.unit != unit)]
    what = f"{unit} self-assigned, which releases {listed(gone)}"
    held = [place for code in gone for place in draft.release(code, f"{unit} self-assigned in its place")]
    opened = draft.settle(held, PlaceState.OPEN, f"{what}.")
    if displaces_first_alarm:
        _require_crew_from_dispatch(draft, unit)
    answer = put_on(draft, [unit], what, first=opened)
    if (own := draft.ledger.responder(unit)) and own.due_among == replaced.due_among:
        others = [each for each in draft.ledger.responders if each != own]
        position = sum(each.unit in ahead for each in others)
        draft.change(responders=(*others[:position], own, *others[position:]))
    draft.warn_of_reopened(opened)
    short = shortfalls_of(draft.still_open(opened))
    return draft.result(what, replace(answer, selection=replace(answer.selection, shortfalls=short)))


def divert(draft: WorkingLedger, event: events.Divert) -> StepResult:
    state = replace(draft.states.get(event.unit, UnitState()), crew=event.crew, withheld="")
    draft.states[event.unit] = on_the_road(state)
    what = f"{event.unit} was diverted from {event.source}"
    return draft.result(what, put_on(draft, [event.unit], what))


def deviate(draft: WorkingLedger, event: events.Deviate) -> StepResult:
    why, continuing = f"Released by {event.officer}", draft.ledger.continuing
    is_continuing = {code: bool(continuing and name_key(code) == name_key(continuing.unit)) for code in event.release}
    named = [_on_incident(draft, code, "release").unit for code in event.release if not is_continuing[code]]
    if continuing and any(is_continuing.values()):
        draft.change(continuing=None)
        draft.released[continuing.unit] = why
    for unit in named:
        if draft.ledger.responder(unit):
            for code in [unit, *(each.unit for each in draft.going_with(unit))]:
                draft.settle(draft.release(code, why), PlaceState.WAIVED, f"{why}.")
    if both := [code for code in event.add if code in draft.released]:
        raise StepRefusedError(f"{listed(both)} cannot be both added and released.", "unit_cannot_go", "add")
    what = "Departed from the card" + (f", releasing {listed(draft.released)}" if draft.released else "")
    return draft.result(what, put_on(draft, list(dict.fromkeys(event.add)), what) if event.add else None)


def reduce(draft: WorkingLedger, event: events.Reduce) -> StepResult:
    ledger, why = draft.ledger, f"The response was reduced by {event.officer}"
    if not ledger.responders:
        raise StepRefusedError(f"Incident {ledger.cad_id} has no unit to release.", "unit_not_committed")
    continuing = _on_incident(draft, event.continuing, "continuing") if event.continuing else _first_due_company(draft)
    for each in ledger.responders:
        draft.settle(draft.release(each.unit, why), PlaceState.WAIVED, f"{why}.")
    draft.settle(ledger.open_places, PlaceState.WAIVED, f"{why}.")
    priority = draft.policy.document.command.reduced_priority
    summary = replace(ledger.summary, priority=priority, response_type=ResponseType.NON_EMERGENCY)
    draft.change(reduced=True, continuing=continuing, priority=None, summary=summary)
    if others := [each.unit for each in ledger.responders if each != continuing]:
        draft.remarks.append(f"Released {listed(others)}.")
    return draft.result(f"Reduced. {continuing.unit} continues at priority {priority}, non-emergency, and is available")


def add_extra(draft: WorkingLedger, event: events.AddExtra) -> StepResult:
    unit, state = draft.units[event.unit], draft.states.get(event.unit, UnitState())
    if state.incident:
        raise StepRefusedError(f"{unit.code} is committed already.", "unit_cannot_go", "unit")
    if state.status == Status.OUT_OF_SERVICE:
        raise StepRefusedError(f"{unit.code} is out of service.", "unit_cannot_go", "unit")
    if (station := _first_due_station(draft)) and unit.station != station:
        raise StepRefusedError(
            f"Only the first-due station, Station {station}, may send extra units.", "not_first_due", "unit"
        )
    draft.change(extras=tuple(dict.fromkeys([*draft.ledger.extras, unit.code])))
    return draft.result(f"{unit.code} responds as an extra unit. It stays uncommitted, and takes no due position")


def close(draft: WorkingLedger, event: events.Close) -> StepResult:
    why = "The incident was closed"
    for each in draft.ledger.responders:
        draft.settle(
            draft.release(each.unit, why), PlaceState.DONE if each.has_arrived else PlaceState.WAIVED, f"{why}."
        )
    draft.settle(draft.ledger.open_places, PlaceState.WAIVED, f"{why}.")
    draft.change(continuing=None)
    if draft.released:
        draft.remarks.append(f"Released {listed(draft.released)}.")
    return draft.result("Closed")


def _on_incident(draft: WorkingLedger, code: str, field: str) -> Responder:
    for each in draft.ledger.responders:
        if name_key(each.unit) == name_key(code):
            return each
    raise StepRefusedError(f"“{code}” is not on Incident {draft.ledger.cad_id}.", "unit_not_committed", field)


def _first_due_company(draft: WorkingLedger) -> Responder:
    """Of the units from the first station due, the one that the card lists first: its engine, and not its chief."""
    ledger = draft.ledger
    # A companion is not a company, and nor is a car that has no station.
    crewed = [each for each in ledger.responders if each.unit in draft.world.crewing.stations]
    companies = [each for each in crewed if draft.units[each.unit].station]
    if not companies:
        return ledger.responders[0]
    station = draft.units[companies[0].unit].station
    housemates = {each.unit: each for each in companies if draft.units[each.unit].station == station}
    holding = (place.unit for place in ledger.places if place.state == PlaceState.ASSIGNED)
    return next((housemates[unit] for unit in holding if unit in housemates), companies[0])


def _last_due(draft: WorkingLedger, unit: str) -> Responder:
    dues = draft.ledger.dues
    fitting = [
        each
        for each in draft.ledger.responders
        if each.unit != unit
        and not each.has_arrived
        and any(
            draft.can_take(unit, place.need)
            for place in draft.ledger.held_by(each.unit)
            if place.need.resource == each.fills
        )
    ]
    if not fitting:
        message = f"No unit on its way holds a place that {unit} fits. Say which it replaces."
        raise StepRefusedError(message, field="replaces")
    return max(reversed(fitting), key=lambda each: dues[each.unit])


def _require_crew_from_dispatch(draft: WorkingLedger, unit: str) -> None:
    """A crew that was declared after the dispatch cannot displace a first-alarm unit."""
    crewing, station = draft.world.crewing, draft.units[unit].station
    states = {code: state for code, state in draft.states.items() if code != unit}
    pool = crewing.pools(states).get(station)
    if not isinstance(pool, CrewsPool) or unit not in pool.ready:
        return
    suppression, ems = draft.ledger.declared.get(station, (crewing.standards.station(station).crews, 0))
    then = replace(pool.house, suppression_crews=suppression, ems_crews=ems)
    if unit not in CrewsPool(then, pool.absent).ready:
        message = f"The crew for {unit} was declared after the dispatch, so it cannot displace a first-alarm unit."
        raise StepRefusedError(message, "crew_declared_late", "unit")


def _first_due_station(draft: WorkingLedger) -> str:
    """By the call's zone, or else the station of the first unit that had a place."""
    codes = [*(each.unit for each in draft.ledger.responders), *(place.unit for place in draft.ledger.places)]
    stations = (draft.units[code].station for code in codes if code in draft.units)
    return draft.ledger.summary.first_due_station or next(filter(None, stations), "")
