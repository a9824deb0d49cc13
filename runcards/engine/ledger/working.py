"""A ledger while one step changes it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from runcards.engine.answers import Answer, catalog_with
from runcards.engine.calls import Facts
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import Card, Escalation, Notification, Strike
from runcards.engine.document import ResponseType
from runcards.engine.fleet import Post, Status, Unit, UnitState
from runcards.engine.ledger.state import ChangeOfQuarters, Ledger, Origin, Place, PlaceState, Responder, shortfalls_of
from runcards.engine.ledger.step import StepInputs, StepResult
from runcards.engine.names import listed, ordinal
from runcards.engine.resources import Catalog, Kind, Requirement
from runcards.engine.selection import Pick
from runcards.engine.selection.counting import is_allowed, is_one_of
from runcards.engine.selection.explain import due_among
from runcards.engine.selection.reasons import shortfall_words
from runcards.engine.warnings import CodedWarning, WarningCode


class WorkingLedger:
    """A ledger, and what one step has done to it so far. `result` ends the step."""

    def __init__(self, ledger: Ledger, inputs: StepInputs) -> None:
        self.ledger = ledger
        self.inputs = inputs
        self.policy = inputs.policy
        self.released: dict[str, str] = {}
        # The units whose change of quarters this step has ended, each with why.
        self.sent_home: dict[str, str] = {}
        self.warnings: list[str] = []
        # Sentences for the timeline, to follow what the step itself says.
        self.remarks: list[str] = []
        # The units' states as this incident sees them. Those of a drill or a move-up are free for any other call.
        self.states = dict(inputs.states)
        for responder in ledger.responders:
            self.treat_as_committed(responder)
        for change in ledger.covers.values():
            self.treat_as_covering(change)
        if ledger.continuing:
            state = self.states.get(ledger.continuing.unit)
            if state and state.post:
                self.states[ledger.continuing.unit] = replace(state, post=replace(state.post, continuing=False))

    @cached_property
    def units(self) -> Mapping[str, Unit]:
        """Return the fleet by unit code. Cached for this step only."""
        return {unit.code: unit for unit in self.inputs.crewing.units}

    @property
    def catalog(self) -> Catalog:
        """Return the policy's catalog, with the units that were asked for by name and any earlier revision's codes."""
        needs = [place.need for place in self.ledger.places]
        needs += (need for strike in self.ledger.strikes for need in (*strike.requirements, *strike.as_struck))
        needs += (choice.place for choice in self.ledger.choices)
        return catalog_with(self.policy.catalog, needs, self.inputs.crewing.units)

    def change(self, **changes: Any) -> None:
        """Replace these fields of the ledger."""
        self.ledger = replace(self.ledger, **changes)

    def warn(self, code: WarningCode, text: str) -> None:
        self.warnings.append(CodedWarning(code, text))

    # The card

    def facts(self) -> Facts:
        return read_call(self.policy, self.ledger.call, self.ledger.label_zones)

    def escalation(self, facts: Facts, up_to: int | None = None) -> Escalation:
        """Return the first alarm for these facts with all that has been struck since, or only `up_to` one alarm."""
        escalation = Escalation(self.policy, facts, self.catalog)
        for strike in self.ledger.strikes:
            if up_to is None or strike.alarm <= up_to:
                escalation.strike(self._in_current_policy(strike))
        return escalation

    def as_responding(self, card: Card) -> Card:
        """Return the card, as non-emergency if the response has been reduced."""
        return replace(card, response_type=ResponseType.NON_EMERGENCY) if self.ledger.reduced else card

    def _in_current_policy(self, strike: Strike) -> Strike:
        """Return the strike, with the call type that it upgrades to as the policy now names it.

        If the policy no longer has that call type, the upgrade stays at the units that it had reached.
        """
        if not strike.becomes:
            return strike
        return replace(strike, becomes=self.policy.glossaries["call_types"].find(strike.becomes) or "")

    # Places

    def add_place(self, need: Requirement, origin: Origin, **fields: Any) -> Place:
        number = max((place.number for place in self.ledger.places), default=0) + 1
        place = Place(number=number, need=replace(need, count=1), origin=origin, **fields)
        self.change(places=(*self.ledger.places, place))
        return place

    def change_place(self, place: Place, **changes: Any) -> Place:
        changed = replace(place, **changes)
        self.change(places=tuple(changed if other.number == place.number else other for other in self.ledger.places))
        return changed

    def drop_places(self, places: Iterable[Place]) -> None:
        numbers = {place.number for place in places}
        self.change(places=tuple(place for place in self.ledger.places if place.number not in numbers))

    def assign(self, place: Place, unit: str, **changes: Any) -> Place:
        """Give this place to a unit on the incident, and return it. Unless it is equipment, the unit goes as that."""
        place = self.change_place(place, state=PlaceState.ASSIGNED, unit=unit, reason="", **changes)
        if not self.is_equipment(place.need):
            own_type = self.units[unit].type if unit in self.units else ""
            among = due_among(place.need, own_type, self.catalog)
            requested = place.origin == Origin.REQUEST
            self.change_responder(unit, fills=place.need.resource, due_among=among, requested=requested)
        return place

    def is_equipment(self, need: Requirement) -> bool:
        """Return whether the need is only for equipment, which a unit in another place can carry."""
        return not need.stands_for and need.is_plain and self.policy.catalog.are_all(Kind.EQUIPMENT, need.options)

    def can_take(self, unit: str, need: Requirement) -> bool:
        """Return whether the unit is what the place asks for, or a substitute for it."""
        codes = (*need.options, *need.stands_for, *need.backups)
        return unit in self.units and is_one_of(self.units[unit], codes, self.catalog) and self.is_allowed(unit, need)

    def is_allowed(self, unit: str, need: Requirement) -> bool:
        """Return whether the unit comes from where the place says, and carries what it says."""
        if need.is_plain:
            return True
        post = self.inputs.states.get(unit, UnitState()).post
        return is_allowed(self.units[unit], need.qualifiers, post.station or None if post else None)

    def own_place(self, unit: str) -> Place | None:
        """Return the place that the unit holds other than for equipment, or None."""
        return next((place for place in self.ledger.held_by(unit) if not self.is_equipment(place.need)), None)

    def take_open_place(self, unit: str, first: Sequence[Place] = ()) -> Place | None:
        """Give the unit an open place that it fits, and return that. None if there is none.

        It prefers one of `first`, then one that names the unit, then one of the card's. Equipment comes last.
        """
        preferred = {place.number for place in first}
        fitting = [
            place
            for place in self.ledger.open_places
            if not self.is_equipment(place.need) and self.can_take(unit, place.need) and self._is_apart(unit, place)
        ]
        fitting.sort(key=lambda place: (place.number not in preferred, unit not in place.need.options, not place.alarm))
        if fitting:
            return self.assign(fitting[0], unit)
        for place in self.ledger.open_places:
            if self._can_carry(unit, place):
                return self.assign(place, unit)
        return None

    def _is_apart(self, unit: str, place: Place) -> bool:
        """Return False if the place is one of several from different stations, and the unit's house has filled one."""
        if not place.need.qualifiers.apart:
            return True
        alike = (
            other for other in self.ledger.places if other.state == PlaceState.ASSIGNED and other.need == place.need
        )
        houses = {
            (self.units[other.unit].station, self.units[other.unit].agency)
            for other in alike
            if other.unit in self.units
        }
        return (self.units[unit].station, self.units[unit].agency) not in houses

    def share_equipment(self) -> None:
        """Give the card's open equipment places to units on the incident that carry the equipment."""
        present = [responder for responder in self.ledger.responders if not responder.replaced]
        for place in self.ledger.open_places:
            if place.alarm and self.is_equipment(place.need):
                carriers = (responder.unit for responder in present if self._can_carry(responder.unit, place))
                if carrier := next(carriers, None):
                    self.assign(place, carrier)

    def _can_carry(self, unit: str, place: Place) -> bool:
        is_counted = any(held.need == place.need for held in self.ledger.held_by(unit))
        return self.is_equipment(place.need) and not is_counted and self.can_take(unit, place.need)

    # Units

    def add_responder(self, responder: Responder) -> None:
        """Put a unit on the incident, last in due order. It is no longer an extra, continuing or covering."""
        continuing = self.ledger.continuing
        self.change(
            responders=(*self.ledger.responders, responder),
            extras=tuple(code for code in self.ledger.extras if code != responder.unit),
            continuing=None if continuing and continuing.unit == responder.unit else continuing,
            anyone_arrived=self.ledger.anyone_arrived or responder.has_arrived,
        )
        self.end_cover(responder.unit)
        self.released.pop(responder.unit, None)
        self.treat_as_committed(responder)

    def change_responder(self, unit: str, **changes: Any) -> None:
        changed = (
            replace(responder, **changes) if responder.unit == unit else responder
            for responder in self.ledger.responders
        )
        self.change(responders=tuple(changed))

    def treat_as_committed(self, responder: Responder) -> None:
        """Treat the unit as committed for the rest of this step, so that selection does not pick it again."""
        state = self.states.get(responder.unit, UnitState())
        if state.status == Status.AVAILABLE:
            state = replace(state, status=responder.status, crew=responder.crew, incident=self.ledger.cad_id, post=None)
            self.states[responder.unit] = state

    def treat_as_covering(self, change: ChangeOfQuarters) -> None:
        """Treat a free unit as at the station that it covers, for the rest of this step."""
        state = self.states.get(change.unit, UnitState())
        if state.status == Status.AVAILABLE and not state.post:
            post = Post(self.ledger.cad_id, station=change.station, point=change.point, cover=True)
            self.states[change.unit] = replace(state, post=post, crew=change.crew, crew_away=True)

    def end_cover(self, unit: str, *, sent_home: bool = False) -> None:
        """End the unit's change of quarters, if it is on one. Unless it is `sent_home`, the card wants another."""
        change = self.ledger.covers.get(unit)
        if change is None:
            return
        others = tuple(other for other in self.ledger.changes_of_quarters if other != change)
        self.change(changes_of_quarters=(*others, replace(change, sent_home=True)) if sent_home else others)
        state = self.states.get(unit)
        if state and state.post and state.post.cover:
            self.states[unit] = replace(state, post=None)

    def release(self, unit: str, why: str, *, frees: bool = True) -> list[Place]:
        """Take a unit off the incident, and return the places that it held, for the caller to reopen or end.

        With `frees`, it is available again for the rest of this step. Otherwise it keeps its status.
        """
        held = self.ledger.held_by(unit)
        self.change(responders=tuple(responder for responder in self.ledger.responders if responder.unit != unit))
        self.released[unit] = why
        state = self.states.get(unit, UnitState())
        if state.incident == self.ledger.cad_id:
            freed = UnitState(fix=state.fix, fixed_at=state.fixed_at)
            self.states[unit] = freed if frees else replace(state, incident="")
        return held

    def going_with(self, unit: str) -> list[Responder]:
        """Return the units that leave if this one does: its companions, or a company that came only for its sake."""
        others = [other for other in self.ledger.responders if other.unit != unit and other.unit in self.units]
        companions = [other for other in others if self.units[other.unit].companion == unit]
        company = self.units[unit].companion if unit in self.units else ""
        if any(self.units[other.unit].companion == company for other in others):
            return companions
        escorts = (other for other in others if other.unit == company and not other.has_arrived)
        return companions + [other for other in escorts if not self.ledger.held_by(other.unit)]

    def release_and_waive(self, unit: str, why: str) -> None:
        """Release a unit and those that go with it, and waive their places."""
        for code in [unit, *(other.unit for other in self.going_with(unit))]:
            self.vacate(self.release(code, why), PlaceState.WAIVED, f"{why}.")

    def vacate(self, places: Iterable[Place], state: PlaceState, reason: str) -> list[Place]:
        """Put places that have no unit into this state, and return those that are now open.

        A place that the incident does not want is waived instead of opened.
        """
        opened = []
        for place in places:
            if state == PlaceState.OPEN and place.is_wanted:
                opened.append(self.change_place(place, state=state, unit="", reason=reason))
            elif state == PlaceState.DONE:
                self.change_place(place, state=state)
            else:
                self.change_place(place, state=PlaceState.WAIVED, reason=reason)
        return opened

    def still_open(self, places: Iterable[Place]) -> list[Place]:
        """Return those of these places that are open, once equipment on the incident has been counted."""
        self.share_equipment()
        numbers = {place.number for place in places}
        return [place for place in self.ledger.open_places if place.number in numbers]

    def warn_of_reopened(self, places: Iterable[Place]) -> None:
        """Warn that the incident is short of those of these places that are still open, if any are."""
        if gaps := shortfalls_of(self.still_open(places)):
            missing = shortfall_words(gaps)
            self.warn(
                WarningCode.PLACE_REOPENED,
                f"Incident {self.ledger.cad_id} is now short of {missing}. Send it with fill/.",
            )
            self.remarks.append(f"Short of {missing}.")

    # The end of the step

    def result(self, what: str, answer: Answer | None = None, notify: Sequence[Notification] = ()) -> StepResult:
        """Return the step's result. Its text is `what`, then who was sent, what is short and any remarks."""
        self.share_equipment()
        sentences = [f"{what}."] if what else []
        if answer:
            picks = tuple(map(self._as_recorded, answer.selection.picks))
            selection = replace(answer.selection, picks=picks)
            answer = replace(answer, selection=selection, warnings=(*answer.warnings, *self.warnings))
            if picks or not answer.move_ups.picks:
                sentences.append(f"Sent {listed(pick.unit for pick in picks)}." if picks else "No unit was sent.")
            sentences += (f"{pick.unit} covers Station {pick.covers}." for pick in answer.move_ups.picks)
            if missing := shortfall_words(selection.shortfalls):
                sentences.append(f"Short of {missing}.")
        return StepResult(
            ledger=self.ledger,
            text=" ".join(dict.fromkeys([*sentences, *self.remarks])),
            answer=answer,
            released=self.released,
            sent_home=self.sent_home,
            warnings=tuple(self.warnings),
            notify=tuple(notify),
        )

    def _as_recorded(self, pick: Pick) -> Pick:
        """Return the pick with the place and the due position that the ledger gave it."""
        responder = self.ledger.responder(pick.unit)
        if responder is None:
            return pick
        due = self.ledger.dues[pick.unit]
        reason = pick.reason.replace(f"{ordinal(pick.due)} due ", f"{ordinal(due)} due ", 1)
        job = self.ledger.job_of(pick.unit)
        pick = replace(pick, role=job.role, response_type=job.response_type)
        return replace(pick, fills=responder.fills, due=due, due_among=responder.due_among, reason=reason)
