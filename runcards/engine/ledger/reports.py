"""What units' own reports, and their silence, do to an incident."""

from dataclasses import replace

from runcards.engine.cards.lookup import Notification
from runcards.engine.fleet import Status
from runcards.engine.ledger import events
from runcards.engine.ledger.covers import with_covers
from runcards.engine.ledger.sending import fill_places, send_more
from runcards.engine.ledger.state import Ledger, Origin, Place, PlaceState, Responder, shortfalls_of
from runcards.engine.ledger.step import StepInputs, StepResult
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.names import listed, ordinal
from runcards.engine.resources import Requirement
from runcards.engine.selection.cautions import continuing_notices
from runcards.engine.selection.counting import count_of
from runcards.engine.warnings import WarningCode

# Whom to tell of a silent unit, where the policy names nobody.
DISPATCHER = "Dispatcher"


def report(working: WorkingLedger, event: events.Report) -> StepResult:
    """Apply a unit's reported status. One that goes out of service on the way is replaced at once."""
    unit = event.unit
    responder = working.ledger.responder(unit)
    if unit in working.ledger.covers:
        return _from_covering(working, event)
    if responder is None:
        return _from_continuing(working, event)
    if event.status in (Status.EN_ROUTE, Status.ON_SCENE):
        return _on_its_way(working, responder, event.status)
    if event.status == Status.OUT_OF_SERVICE and not responder.has_arrived:
        what = f"{unit} went out of service on the way"
        return _refill(working, what, _leave(working, responder, what, PlaceState.OPEN))
    if working.ledger.summary.leaves_available:
        # It had moved up, and the area that it covered is empty again.
        what = f"{unit} is {event.status.replace('_', ' ')}"
        working.warn_of_reopened(_leave(working, responder, what, PlaceState.OPEN))
        return working.result(what)
    what = f"{unit} is available" if event.status == Status.AVAILABLE else f"{unit} went out of service"
    if not responder.has_arrived and working.ledger.anyone_arrived:
        what += " before arriving. Another unit has arrived, so command is taken to have cancelled it"
    elif not responder.has_arrived:
        what += " before anyone has arrived"
    state = PlaceState.WAIVED if working.ledger.anyone_arrived else PlaceState.OPEN
    working.warn_of_reopened(_leave(working, responder, what, state, cleared=True))
    return working.result(what)


def join(working: WorkingLedger, event: events.Join) -> StepResult:
    """Commit a unit that CAD reports responding unsent. It takes an open place if it fits one."""
    unit = working.units[event.unit]
    working.add_responder(
        Responder(
            unit=unit.code,
            fills=unit.type,
            due_among=unit.type,
            crew=event.crew,
            sent_at=working.inputs.now,
            status=event.status,
        )
    )
    place = working.take_open_place(unit.code)
    if place is None:
        working.assign(working.add_place(Requirement((unit.type,)), Origin.UNASKED), unit.code)
    here = f"Incident {working.ledger.cad_id}"
    doing = event.status.replace("_", " ")
    if event.source:
        working.warn(WarningCode.UNIT_MOVED, f"{unit.code} was on {event.source}, and has been moved to {here}.")
    else:
        working.warn(WarningCode.UNIT_JOINED, f"{unit.code} was not sent to {here}, and is now committed to it.")
    what = f"{unit.code} was reported {doing}" + (f", coming from {event.source}" if event.source else ", unasked")
    if place:
        what += f". It fills the open place for {place.need.resource}"
    return working.result(what, notify=continuing_notices(working.policy, [unit.code], working.inputs.states))


def depart(working: WorkingLedger, event: events.Depart) -> StepResult:
    """Take off a unit that has gone to another call, and send another for its places unless it had only moved up."""
    what = f"{event.unit} {event.why}"
    responder = working.ledger.responder(event.unit)
    if change := working.ledger.covers.get(event.unit):
        return working.result(f"{what}. It covers Station {change.station} again when it is available")
    if responder is None:
        working.change(continuing=None)
        return working.result(f"{what}, and no longer continues to this call")
    opened = _leave(working, responder, what, PlaceState.OPEN)
    if not working.ledger.summary.leaves_available:
        return _refill(working, what, opened)
    # Taking calls is what a unit moves up for. Whether to move up another is the dispatcher's choice.
    working.warn_of_reopened(opened)
    return working.result(what)


def silence(working: WorkingLedger, event: events.Silence) -> StepResult:
    """Report a unit that has not gone en route, and send another in its place if the policy says so."""
    unit = event.unit
    command = working.policy.document.command
    what = f"{unit} has not gone en route within {command.no_response_seconds} seconds"
    notices = [Notification(who, None, what) for who in command.no_response_notifies or [DISPATCHER]]
    working.change_responder(unit, flagged=True)
    held = [place for place in working.ledger.held_by(unit) if place.is_wanted]
    # An outside unit may never report to this CAD.
    if not command.no_response_replaces or not held or unit not in working.units or working.units[unit].agency:
        return working.result(what, notify=notices)
    # It stays committed: it may be on its way with a dead radio, and must not be sent elsewhere.
    working.change_responder(unit, replaced=True)
    opened = working.vacate(held, PlaceState.OPEN, f"{what}.")
    answer = fill_places(working, opened, what, offered=None)
    working.assign(working.add_place(Requirement((working.units[unit].type,)), Origin.UNASKED), unit)
    working.change(responders=tuple(sorted(working.ledger.responders, key=lambda responder: responder.unit == unit)))
    return working.result(what, answer, notify=notices)


def follow_ups_due(ledger: Ledger, inputs: StepInputs) -> list[str]:
    """Return the names of the follow-up rules that add units now. None does until the first alarm is en route."""
    rules = [rule for rule in inputs.policy.document.follow_ups if rule.name not in ledger.followed]
    if not rules or ledger.reduced:
        return []
    working = WorkingLedger(ledger, inputs)
    asked_for = [
        responder
        for responder in ledger.responders
        if responder.unit in working.units
        and any(place.alarm or place.origin != Origin.UNASKED for place in ledger.held_by(responder.unit))
    ]
    first_alarm = [
        responder for responder in asked_for if any(place.alarm == 1 for place in ledger.held_by(responder.unit))
    ]
    # An outside unit may never report to this CAD.
    if not first_alarm or any(
        responder.status == Status.DISPATCHED and not working.units[responder.unit].agency for responder in first_alarm
    ):
        return []
    sent = [(working.units[responder.unit], responder.fills) for responder in asked_for]
    zones = set(working.facts().zones)

    def is_dispatched(text: str) -> bool:
        needs = inputs.policy.assignments.read(text).requirements
        return all(count_of(need, sent, inputs.policy.catalog) >= need.count for need in needs)

    return [rule.name for rule in rules if zones.isdisjoint(rule.unless_zones) and is_dispatched(rule.at_least)]


def follow_up(working: WorkingLedger, event: events.FollowUp) -> StepResult:
    """Send the units that a follow-up rule adds."""
    rule = next(rule for rule in working.policy.document.follow_ups if rule.name == event.rule)
    assignment = working.policy.assignments.read(rule.add)
    what = f"Every first-alarm unit is en route, so the rule “{rule.name}” adds {assignment.words}"
    working.change(followed=(*working.ledger.followed, rule.name))
    before = {place.number for place in working.ledger.places}
    offered = _in_service(working) if any(need.is_everything for need in assignment.requirements) else None
    notes = [rule.note] if rule.note else []
    answer = send_more(working, assignment.places, Origin.FOLLOW_UP, what, offered=offered, notes=notes)
    places = [place for place in working.ledger.places if place.number not in before]
    # With no unit left there is nothing to add, which is no shortfall.
    working.drop_places(place for place in working.still_open(places) if place.need.is_everything)
    skipped = tuple(skip for skip in answer.selection.skipped if offered is None or skip.unit in offered)
    selection = replace(answer.selection, shortfalls=shortfalls_of(working.still_open(places)), skipped=skipped)
    return working.result(what, replace(answer, selection=selection))


def _in_service(working: WorkingLedger) -> dict[str, int | None]:
    """Return the units that the staffing order crews with the people who are left, and any that need none of them."""
    pools = working.inputs.crewing.pools(working.states).values()
    idle = {code for pool in pools for code in pool.companies.keys() - {*pool.standing(), *pool.posted}}
    return {code: None for code in working.units if code not in idle}


def _on_its_way(working: WorkingLedger, responder: Responder, status: Status) -> StepResult:
    """Record that a unit is en route or on scene, with a warning if that changes any due position."""
    unit = responder.unit
    dues = working.ledger.dues
    if responder.status == Status.DISPATCHED:
        if responder.replaced:
            _take_back_a_place(working, unit)
        _move_ahead_of_station(working, unit)
    if not responder.has_arrived:
        working.change_responder(unit, status=status)
    working.change(anyone_arrived=working.ledger.anyone_arrived or status == Status.ON_SCENE)
    if changed := [f"{code} is {ordinal(due)} due" for code, due in working.ledger.dues.items() if due != dues[code]]:
        what = f"{unit} went en route first, so {listed(changed)}"
        working.warn(WarningCode.DUE_CHANGED, f"{what}.")
        return working.result(what)
    return working.result("")


def _take_back_a_place(working: WorkingLedger, unit: str) -> None:
    """Give an open place to a silent unit that has answered after all, if it fits one."""
    working.change_responder(unit, replaced=False)
    held = working.ledger.held_by(unit)
    if working.take_open_place(unit):
        working.drop_places(held)


def _move_ahead_of_station(working: WorkingLedger, unit: str) -> None:
    """Give a unit that goes en route the first due position among its station's waiting units of that kind."""
    responders = list(working.ledger.responders)
    own = working.ledger.responder(unit)
    station = working.units[unit].station if unit in working.units else ""
    if not own or not station:
        return
    slots = [
        index
        for index, responder in enumerate(responders)
        if responder.status == Status.DISPATCHED
        and responder.due_among == own.due_among
        and responder.unit in working.units
        and working.units[responder.unit].station == station
    ]
    waiting = sorted((responders[index] for index in slots), key=lambda responder: responder.unit != unit)
    for index, responder in zip(slots, waiting, strict=True):
        responders[index] = responder
    working.change(responders=tuple(responders))


def _from_covering(working: WorkingLedger, event: events.Report) -> StepResult:
    """Replace a unit that goes out of service while it covers a station. Its other statuses change nothing."""
    if event.status != Status.OUT_OF_SERVICE:
        return working.result("")
    change = working.ledger.covers[event.unit]
    what = f"{event.unit} went out of service, and no longer covers Station {change.station}"
    working.end_cover(event.unit)
    if any(other.number == change.number for other in working.ledger.changes_of_quarters):
        return working.result(what)
    nobody = fill_places(working, [], what, offered=working.inputs.offered)
    return working.result(
        what, with_covers(working, nobody, [change.place], working.inputs.offered, requested=not change.alarm)
    )


def _from_continuing(working: WorkingLedger, event: events.Report) -> StepResult:
    """Apply the status of the unit that continues to a reduced call."""
    continuing = working.ledger.continuing
    if continuing and event.status == Status.OUT_OF_SERVICE:
        working.change(continuing=None)
        return working.result(f"{event.unit} went out of service, and no longer continues to this call")
    if continuing and event.status == Status.ON_SCENE:
        working.change(continuing=replace(continuing, status=event.status), anyone_arrived=True)
    return working.result("")


def _leave(
    working: WorkingLedger, responder: Responder, what: str, state: PlaceState, *, cleared: bool = False
) -> list[Place]:
    """Release a unit whose status CAD has given, and those that go with it. Return the places that are now open.

    Their places go into `state`. If it `cleared`, those of the units that had arrived are done instead.
    """
    others = working.going_with(responder.unit)
    opened = []
    for leaving in [responder, *others]:
        held = working.release(leaving.unit, what, frees=leaving != responder)
        opened += working.vacate(held, PlaceState.DONE if cleared and leaving.has_arrived else state, f"{what}.")
    if others:
        codes = listed(leaving.unit for leaving in others)
        working.warn(WarningCode.UNIT_RELEASED, f"{codes} went with {responder.unit}, and so left the incident too.")
        working.remarks.append(f"That releases {codes}.")
    return opened


def _refill(working: WorkingLedger, what: str, opened: list[Place]) -> StepResult:
    places = working.still_open(opened)
    return working.result(what, fill_places(working, places, what, offered=working.inputs.offered) if places else None)
