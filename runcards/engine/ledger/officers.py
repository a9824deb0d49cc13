"""What officers change on their own authority, and the close."""

from dataclasses import replace

from runcards.engine.crews.declared import CrewsPool
from runcards.engine.document import ResponseType
from runcards.engine.fleet import Status, UnitState
from runcards.engine.ledger import events
from runcards.engine.ledger.covers import send_home
from runcards.engine.ledger.sending import on_the_road, send_named_units
from runcards.engine.ledger.state import PlaceState, Responder, shortfalls_of
from runcards.engine.ledger.step import StepRefusedError, StepResult
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.names import listed, name_key


def self_assign(working: WorkingLedger, event: events.SelfAssign) -> StepResult:
    """Send a unit in place of one that is on the incident, which is released. It takes over the due position."""
    unit = event.unit
    replaced = _on_incident(working, event.replaces, "replaces") if event.replaces else _last_due(working, unit)
    if replaced.unit == unit:
        raise StepRefusedError(f"{unit} is on Incident {working.ledger.cad_id} already.", "unit_cannot_go", "unit")
    displaces_first_alarm = any(place.alarm == 1 for place in working.ledger.held_by(replaced.unit))
    ahead = [responder.unit for responder in working.ledger.responders[: working.ledger.responders.index(replaced)]]
    gone = [
        replaced.unit,
        *(responder.unit for responder in working.going_with(replaced.unit) if responder.unit != unit),
    ]
    what = f"{unit} self-assigned, which releases {listed(gone)}"
    held = [place for code in gone for place in working.release(code, f"{unit} self-assigned in its place")]
    opened = working.vacate(held, PlaceState.OPEN, f"{what}.")
    if displaces_first_alarm:
        _require_crew_from_dispatch(working, unit)
    answer = send_named_units(working, [unit], what, first=opened)
    own = working.ledger.responder(unit)
    if own and own.due_among == replaced.due_among:
        others = [responder for responder in working.ledger.responders if responder != own]
        position = sum(responder.unit in ahead for responder in others)
        working.change(responders=(*others[:position], own, *others[position:]))
    working.warn_of_reopened(opened)
    short = shortfalls_of(working.still_open(opened))
    return working.result(what, replace(answer, selection=replace(answer.selection, shortfalls=short)))


def divert(working: WorkingLedger, event: events.Divert) -> StepResult:
    """Put on a unit that an officer has taken from another call, with the crew that it has."""
    state = replace(working.states.get(event.unit, UnitState()), crew=event.crew, withheld="")
    working.states[event.unit] = on_the_road(state)
    what = f"{event.unit} was diverted from {event.source}"
    return working.result(what, send_named_units(working, [event.unit], what))


def deviate(working: WorkingLedger, event: events.Deviate) -> StepResult:
    """Release and add the units that an officer names. The places of those released are waived."""
    why = f"Released by {event.officer}"
    continuing = working.ledger.continuing
    is_continuing = {code: bool(continuing and name_key(code) == name_key(continuing.unit)) for code in event.release}
    covers = {name_key(unit): change for unit, change in working.ledger.covers.items()}
    send_home(working, (change for key, change in covers.items() if key in map(name_key, event.release)), why)
    others = (code for code in event.release if not is_continuing[code] and name_key(code) not in covers)
    named = [_on_incident(working, code, "release").unit for code in others]
    if continuing and any(is_continuing.values()):
        working.change(continuing=None)
        working.released[continuing.unit] = why
    for unit in named:
        if working.ledger.responder(unit):
            working.release_and_waive(unit, why)
    if both := [code for code in event.add if code in working.released]:
        raise StepRefusedError(f"{listed(both)} cannot be both added and released.", "unit_cannot_go", "add")
    what = "Departed from the card" + (f", releasing {listed(working.released)}" if working.released else "")
    return working.result(what, send_named_units(working, list(dict.fromkeys(event.add)), what) if event.add else None)


def reduce(working: WorkingLedger, event: events.Reduce) -> StepResult:
    """Release every unit and waive every place. One unit continues, non-emergency, and is available."""
    ledger = working.ledger
    why = f"The response was reduced by {event.officer}"
    if not ledger.responders:
        raise StepRefusedError(f"Incident {ledger.cad_id} has no unit to release.", "unit_not_committed")
    continuing = (
        _on_incident(working, event.continuing, "continuing") if event.continuing else _first_due_company(working)
    )
    for responder in ledger.responders:
        working.vacate(working.release(responder.unit, why), PlaceState.WAIVED, f"{why}.")
    working.vacate(ledger.open_places, PlaceState.WAIVED, f"{why}.")
    send_home(working, ledger.covers.values(), why)
    priority = working.policy.document.command.reduced_priority
    summary = replace(ledger.summary, priority=priority, response_type=ResponseType.NON_EMERGENCY)
    working.change(reduced=True, continuing=continuing, priority=None, summary=summary)
    if others := [responder.unit for responder in ledger.responders if responder != continuing]:
        working.remarks.append(f"Released {listed(others)}.")
    return working.result(
        f"Reduced. {continuing.unit} continues at priority {priority}, non-emergency, and is available"
    )


def add_extra(working: WorkingLedger, event: events.AddExtra) -> StepResult:
    """Record a free unit of the first-due station as responding uncommitted."""
    unit = working.units[event.unit]
    state = working.states.get(event.unit, UnitState())
    if state.incident:
        raise StepRefusedError(f"{unit.code} is committed already.", "unit_cannot_go", "unit")
    if state.status == Status.OUT_OF_SERVICE:
        raise StepRefusedError(f"{unit.code} is out of service.", "unit_cannot_go", "unit")
    station = _first_due_station(working)
    if station and unit.station != station:
        message = f"Only the first-due station, Station {station}, may send extra units."
        raise StepRefusedError(message, "not_first_due", "unit")
    working.change(extras=tuple(dict.fromkeys([*working.ledger.extras, unit.code])))
    return working.result(f"{unit.code} responds as an extra unit. It stays uncommitted, and takes no due position")


def close(working: WorkingLedger, event: events.Close) -> StepResult:
    """Release every unit. The places of those that arrived are done, and the rest are waived."""
    why = "The incident was closed"
    for responder in working.ledger.responders:
        working.vacate(
            working.release(responder.unit, why),
            PlaceState.DONE if responder.has_arrived else PlaceState.WAIVED,
            f"{why}.",
        )
    working.vacate(working.ledger.open_places, PlaceState.WAIVED, f"{why}.")
    working.change(continuing=None)
    send_home(working, working.ledger.covers.values(), why)
    if working.released:
        working.remarks.append(f"Released {listed(working.released)}.")
    return working.result("Closed")


def _on_incident(working: WorkingLedger, code: str, field: str) -> Responder:
    """Return the responder with this code, however it is spelled. Raises StepRefusedError if there is none."""
    for responder in working.ledger.responders:
        if name_key(responder.unit) == name_key(code):
            return responder
    raise StepRefusedError(f"“{code}” is not on Incident {working.ledger.cad_id}.", "unit_not_committed", field)


def _first_due_company(working: WorkingLedger) -> Responder:
    """Return the unit of the first station due that the card lists first: its engine, and not its chief."""
    ledger = working.ledger
    # A companion is not a company, and nor is a car that has no station.
    crewed = [responder for responder in ledger.responders if responder.unit in working.inputs.crewing.stations]
    companies = [responder for responder in crewed if working.units[responder.unit].station]
    if not companies:
        return ledger.responders[0]
    station = working.units[companies[0].unit].station
    housemates = {
        responder.unit: responder for responder in companies if working.units[responder.unit].station == station
    }
    holding = (place.unit for place in ledger.places if place.state == PlaceState.ASSIGNED)
    return next((housemates[unit] for unit in holding if unit in housemates), companies[0])


def _last_due(working: WorkingLedger, unit: str) -> Responder:
    """Return the last-due unit that has not arrived and whose place this unit fits. Raises StepRefusedError if none."""
    dues = working.ledger.dues
    fitting = []
    for responder in working.ledger.responders:
        if responder.unit == unit or responder.has_arrived:
            continue
        own = [place for place in working.ledger.held_by(responder.unit) if place.need.resource == responder.fills]
        if any(working.can_take(unit, place.need) for place in own):
            fitting.append(responder)
    if not fitting:
        message = f"No unit on its way holds a place that {unit} fits. Say which it replaces."
        raise StepRefusedError(message, field="replaces")
    return max(reversed(fitting), key=lambda responder: dues[responder.unit])


def _require_crew_from_dispatch(working: WorkingLedger, unit: str) -> None:
    """Raise StepRefusedError if the unit has a crew only because one was declared after the dispatch."""
    crewing = working.inputs.crewing
    station = working.units[unit].station
    states = {code: state for code, state in working.states.items() if code != unit}
    pool = crewing.pools(states).get(station)
    if not isinstance(pool, CrewsPool) or unit not in pool.ready:
        return
    suppression, ems = working.ledger.declared.get(station, (crewing.standards.station(station).crews, 0))
    at_dispatch = replace(pool.house, suppression_crews=suppression, ems_crews=ems)
    if unit not in CrewsPool(at_dispatch, pool.absent).ready:
        message = f"The crew for {unit} was declared after the dispatch, so it cannot displace a first-alarm unit."
        raise StepRefusedError(message, "crew_declared_late", "unit")


def _first_due_station(working: WorkingLedger) -> str:
    """Return the station that is first due in the call's zone, or else that of the first unit sent."""
    codes = [
        *(responder.unit for responder in working.ledger.responders),
        *(place.unit for place in working.ledger.places),
    ]
    stations = (working.units[code].station for code in codes if code in working.units)
    return working.ledger.summary.first_due_station or next(filter(None, stations), "")
