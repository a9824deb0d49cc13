"""What units' own reports, and their silence, do to an incident."""

from dataclasses import replace

from runcards.engine.cards.lookup import Notification
from runcards.engine.fleet import Status
from runcards.engine.ledger import events
from runcards.engine.ledger.card import required
from runcards.engine.ledger.sending import fill_places
from runcards.engine.ledger.state import Ledger, Origin, Place, PlaceState, Responder, shortfalls_of
from runcards.engine.ledger.step import StepInputs, StepResult
from runcards.engine.ledger.working import WorkingLedger
from runcards.engine.names import listed
from runcards.engine.resources import Requirement
from runcards.engine.selection.cautions import continuing_notices
from runcards.engine.selection.counting import count_of
from runcards.engine.selection.reasons import ordinal
from runcards.engine.warnings import WarningCode

# Whom to tell of a silent unit, where the policy names nobody.
DISPATCHER = "Dispatcher"


def report(draft: WorkingLedger, event: events.Report) -> StepResult:
    unit, responder = event.unit, draft.ledger.responder(event.unit)
    if responder is None:
        return _from_continuing(draft, event)
    if event.status in (Status.EN_ROUTE, Status.ON_SCENE):
        return _on_its_way(draft, responder, event.status)
    if event.status == Status.OUT_OF_SERVICE and not responder.has_arrived:
        what = f"{unit} went out of service on the way"
        return _refill(draft, what, _leave(draft, responder, what, PlaceState.OPEN))
    if draft.ledger.summary.leaves_available:
        # It had moved up, and the area that it covered is empty again.
        what = f"{unit} is {event.status.replace('_', ' ')}"
        draft.warn_of_reopened(_leave(draft, responder, what, PlaceState.OPEN))
        return draft.result(what)
    what = f"{unit} is available" if event.status == Status.AVAILABLE else f"{unit} went out of service"
    if not responder.has_arrived and draft.ledger.anyone_arrived:
        what += " before arriving. Another unit has arrived, so command is taken to have cancelled it"
    elif not responder.has_arrived:
        what += " before anyone has arrived"
    opened = _leave(
        draft, responder, what, PlaceState.WAIVED if draft.ledger.anyone_arrived else PlaceState.OPEN, cleared=True
    )
    draft.warn_of_reopened(opened)
    return draft.result(what)


def join(draft: WorkingLedger, event: events.Join) -> StepResult:
    unit = draft.units[event.unit]
    draft.add_responder(
        Responder(
            unit=unit.code,
            fills=unit.type,
            due_among=unit.type,
            crew=event.crew,
            sent_at=draft.world.now,
            status=event.status,
        )
    )
    place = draft.take_open_place(unit.code)
    if place is None:
        draft.assign(draft.add_place(Requirement((unit.type,)), Origin.UNASKED), unit.code)
    here, doing = f"Incident {draft.ledger.cad_id}", event.status.replace("_", " ")
    if event.source:
        draft.warn(WarningCode.UNIT_MOVED, f"{unit.code} was on {event.source}, and has been moved to {here}.")
    else:
        draft.warn(WarningCode.UNIT_JOINED, f"{unit.code} was not sent to {here}, and is now committed to it.")
    what = f"{unit.code} was reported {doing}" + (f", coming from {event.source}" if event.source else ", unasked")
    what += f". It fills the open place for {place.need.resource}" if place else ""
    return draft.result(what, notify=continuing_notices(draft.policy, [unit.code], draft.world.states))


def depart(draft: WorkingLedger, event: events.Depart) -> StepResult:
    what, responder = f"{event.unit} {event.why}", draft.ledger.responder(event.unit)
    if responder is None:
        draft.change(continuing=None)
        return draft.result(f"{what}, and no longer continues to this call")
    opened = _leave(draft, responder, what, PlaceState.OPEN)
    if not draft.ledger.summary.leaves_available:
        return _refill(draft, what, opened)
    # Taking calls is what a unit moves up for. Whether to move up another is the dispatcher's choice.
    draft.warn_of_reopened(opened)
    return draft.result(what)


def silence(draft: WorkingLedger, event: events.Silence) -> StepResult:
    unit, command = event.unit, draft.policy.document.command
    what = f"{unit} has not gone en route within {command.no_response_seconds} seconds"
    told = [Notification(who, None, what) for who in command.no_response_notifies or [DISPATCHER]]
    draft.change_responder(unit, flagged=True)
    held = [place for place in draft.ledger.held_by(unit) if place.is_wanted]
    # An outside unit may never report to this CAD.
    if not command.no_response_replaces or not held or unit not in draft.units or draft.units[unit].agency:
        return draft.result(what, notify=told)
    # It stays committed: it may be on its way with a dead radio, and must not be sent elsewhere.
    draft.change_responder(unit, replaced=True)
    opened = draft.settle(held, PlaceState.OPEN, f"{what}.")
    answer = fill_places(draft, opened, what, offered=None)
    draft.assign(draft.add_place(Requirement((draft.units[unit].type,)), Origin.UNASKED), unit)
    draft.change(responders=tuple(sorted(draft.ledger.responders, key=lambda each: each.unit == unit)))
    return draft.result(what, answer, notify=told)


def follow_ups_due(ledger: Ledger, world: StepInputs) -> list[str]:
    """The names of the rules that add units now."""
    rules = [rule for rule in world.policy.document.follow_ups if rule.name not in ledger.followed]
    if not rules or ledger.reduced:
        return []
    draft = WorkingLedger(ledger, world)
    asked_for = [
        each
        for each in ledger.responders
        if each.unit in draft.units
        and any(place.alarm or place.origin != Origin.UNASKED for place in ledger.held_by(each.unit))
    ]
    first_alarm = [each for each in asked_for if any(place.alarm == 1 for place in ledger.held_by(each.unit))]
    # An outside unit may never report to this CAD.
    if not first_alarm or any(
        each.status == Status.DISPATCHED and not draft.units[each.unit].agency for each in first_alarm
    ):
        return []
    sent, zones = [(draft.units[each.unit], each.fills) for each in asked_for], set(draft.facts().zones)

    def is_dispatched(text: str) -> bool:
        needs = world.policy.cells.read(text).requirements
        return all(count_of(need, sent, world.policy.catalog) >= need.count for need in needs)

    return [rule.name for rule in rules if zones.isdisjoint(rule.unless_zones) and is_dispatched(rule.at_least)]


def follow_up(draft: WorkingLedger, event: events.FollowUp) -> StepResult:
    rule = next(rule for rule in draft.policy.document.follow_ups if rule.name == event.rule)
    cell = draft.policy.cells.read(rule.add)
    what = f"Every first-alarm unit is en route, so the rule “{rule.name}” adds {cell.words}"
    draft.change(followed=(*draft.ledger.followed, rule.name))
    places = [draft.add_place(need, Origin.FOLLOW_UP) for need in required(cell.requirements)]
    offered = _in_service(draft) if any(place.need.is_everything for place in places) else None
    answer = fill_places(draft, places, what, offered=offered, notes=[rule.note] if rule.note else [])
    # With no unit left there is nothing to add, which is no shortfall.
    draft.drop_places(place for place in draft.still_open(places) if place.need.is_everything)
    skipped = tuple(each for each in answer.selection.skipped if offered is None or each.unit in offered)
    selection = replace(answer.selection, shortfalls=shortfalls_of(draft.still_open(places)), skipped=skipped)
    return draft.result(what, replace(answer, selection=selection))


def _in_service(draft: WorkingLedger) -> dict[str, int | None]:
    """The units that the staffing order crews with the people who are left, and any that need none of them."""
    pools = draft.world.crewing.pools(draft.states).values()
    idle = {code for pool in pools for code in pool.companies.keys() - {*pool.standing(), *pool.posted}}
    return {code: None for code in draft.units if code not in idle}


def _on_its_way(draft: WorkingLedger, responder: Responder, status: Status) -> StepResult:
    unit, dues = responder.unit, draft.ledger.dues
    if responder.status == Status.DISPATCHED:
        if responder.replaced:
            _take_back_a_place(draft, unit)
        _pass_housemates(draft, unit)
    if not responder.has_arrived:
        draft.change_responder(unit, status=status)
    draft.change(anyone_arrived=draft.ledger.anyone_arrived or status == Status.ON_SCENE)
    if changed := [f"{code} is {ordinal(due)} due" for code, due in draft.ledger.dues.items() if due != dues[code]]:
        what = f"{unit} went en route first, so {listed(changed)}"
        draft.warn(WarningCode.DUE_CHANGED, f"{what}.")
        return draft.result(what)
    return draft.result("")


def _take_back_a_place(draft: WorkingLedger, unit: str) -> None:
    """A silent unit that answers after all makes good the shortfall that it left."""
    draft.change_responder(unit, replaced=False)
    held = draft.ledger.held_by(unit)
    if draft.take_open_place(unit):
        draft.drop_places(held)


def _pass_housemates(draft: WorkingLedger, unit: str) -> None:
    """Of one station's units of a kind, the first to go en route takes the first of their due positions."""
    responders = list(draft.ledger.responders)
    own, station = draft.ledger.responder(unit), unit in draft.units and draft.units[unit].station
    if not own or not station:
        return
    slots = [
        index
        for index, each in enumerate(responders)
        if each.status == Status.DISPATCHED
        and each.due_among == own.due_among
        and each.unit in draft.units
        and draft.units[each.unit].station == station
    ]
    waiting = sorted((responders[index] for index in slots), key=lambda each: each.unit != unit)
    for index, each in zip(slots, waiting, strict=True):
        responders[index] = each
    draft.change(responders=tuple(responders))


def _from_continuing(draft: WorkingLedger, event: events.Report) -> StepResult:
    continuing = draft.ledger.continuing
    if continuing and event.status == Status.OUT_OF_SERVICE:
        draft.change(continuing=None)
        return draft.result(f"{event.unit} went out of service, and no longer continues to this call")
    if continuing and event.status == Status.ON_SCENE:
        draft.change(continuing=replace(continuing, status=event.status), anyone_arrived=True)
    return draft.result("")


def _leave(
    draft: WorkingLedger, responder: Responder, what: str, state: PlaceState, *, cleared: bool = False
) -> list[Place]:
    """Release a unit whose status CAD has given, and those that go with it. If it `cleared`, arrivals are done.

    Returns the places that are now open.
    """
    others, opened = draft.going_with(responder.unit), []
    for each in [responder, *others]:
        held = draft.release(each.unit, what, frees=each != responder)
        opened += draft.settle(held, PlaceState.DONE if cleared and each.has_arrived else state, f"{what}.")
    if others:
        codes = listed(each.unit for each in others)
        draft.warn(WarningCode.UNIT_RELEASED, f"{codes} went with {responder.unit}, and so left the incident too.")
        draft.remarks.append(f"That releases {codes}.")
    return opened


def _refill(draft: WorkingLedger, what: str, opened: list[Place]) -> StepResult:
    places = draft.still_open(opened)
    return draft.result(what, fill_places(draft, places, what, offered=draft.world.offered) if places else None)
