"""The engine's entry point: from a call to its facts, its run card and the units to send."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from runcards.engine.calls import Call, Facts, OpenIncident
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import Card, TraceStep, look_up
from runcards.engine.crews import Crewing
from runcards.engine.fleet import Unit, UnitState
from runcards.engine.names import listed, name_key
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, as_decided, at_scene, total
from runcards.engine.resources import EVERYTHING, Catalog, Kind, Requirement, Resource
from runcards.engine.selection import Pick, Selection, select_from
from runcards.engine.selection.access import access_warnings
from runcards.engine.selection.cautions import below_reserve, continuing_notices, crews_exceeding_people, far_away
from runcards.engine.selection.line_up import LineUp
from runcards.engine.selection.measuring import allow_bounds, searched_farther
from runcards.engine.selection.move_ups import cover_left, select_move_ups, uncovered
from runcards.engine.selection.passed_over import passed_over
from runcards.engine.selection.riding import RidingRules, strict_rules, with_strict_rules
from runcards.engine.streets.closures import Closure
from runcards.engine.warnings import CodedWarning, WarningCode

NO_MOVE_UPS = Selection((), (), ())


@dataclass(frozen=True, slots=True)
class Swap:
    """A free unit that could reach a call's corrected location sooner than a unit that is on its way."""

    unit: str
    replaces: str
    # None where units are ranked by station order.
    saves_seconds: int | None


@dataclass(frozen=True, slots=True)
class Answer:
    """All that the engine tells a dispatcher about a call: the card, the units that fill it, and any warnings."""

    facts: Facts
    card: Card
    selection: Selection
    warnings: tuple[str, ...]
    # What the codes on the card mean.
    catalog: Catalog
    # Only for a corrected call.
    closer: tuple[Swap, ...] | None = None
    # The changes of quarters. Their units are not on the incident.
    move_ups: Selection = NO_MOVE_UPS

    @property
    def requirements(self) -> Requirements:
        """Return what the card asks for at the scene, with each choice as it was decided.

        A place that no unit could reach in time is given as optional.
        """
        if all(requirement.is_plain for requirement in self.card.requirements):
            return self.card.requirements
        return total(as_decided(at_scene(self.card.places), self.selection.decided))


def answer_call(
    policy: Policy,
    call: Call,
    units: Sequence[Unit],
    states: Mapping[str, UnitState] | None = None,
    crewing: Crewing | None = None,
    incident: OpenIncident | None = None,
    closures: Sequence[Closure] = (),
) -> Answer:
    """Return the call's run card and the units to send.

    With no `states`, every unit is in quarters. With no `crewing`, staffing is the policy's usual. For an incident that
    is under way, `incident` gives the units on it, and only the balance of the assignment is picked.
    """
    facts = read_call(policy, call)
    card = look_up(policy, facts, call.alarm_name)
    card = with_pattern(policy, call.call_type, card)
    if incident:
        card = card_for_step(card, incident)
    crewing = crewing or Crewing(policy, units)
    return answer_card(policy, call, facts, card, units, states or {}, crewing, incident, closures=closures)


def answer_card(
    policy: Policy,
    call: Call,
    facts: Facts,
    card: Card,
    units: Sequence[Unit],
    states: Mapping[str, UnitState],
    crewing: Crewing,
    incident: OpenIncident | None,
    *,
    by_order: bool = False,
    closures: Sequence[Closure] = (),
) -> Answer:
    """Return the answer for a card that has already been looked up.

    `by_order` means that an officer named the units, so no strict riding rule keeps them home.
    """
    catalog = catalog_with(policy.catalog, card.requirements, units) if incident else policy.catalog
    offered, unit_warnings = (None, []) if call.units is None else offered_by_code(call.units, units)
    at = incident.now if incident else call.at
    point = facts.point
    lineup = LineUp(policy, facts.zones, units, at, closures)
    position = facts.position
    trips = lineup.travel.to(position.point, is_building=position.is_building) if position else None
    strict = () if by_order else strict_rules(policy, facts, card)
    pools = with_strict_rules(crewing.pools(states), strict, policy, facts, units)
    scene = at_scene(card.places)
    fire_related = policy.call_types[card.call_type].fire_related
    dues = incident.dues if incident else {}
    if trips:
        allow_bounds(trips, lineup)
    while True:
        fleet = lineup.index(scene, states, point, offered, card.automatic_aid, pools, incident, trips)
        selection = select_from(fleet, scene, catalog, fire_related=fire_related, dues=dues)
        closer = passed_over(selection, fleet, catalog, states, lineup.settings, at, point, trips) if point else []
        if not (trips and searched_farther(trips, fleet, selection, closer)):
            break
    if policy.document.riding_rules:
        riding = RidingRules(policy, facts, card, units, incident.present if incident else {})
        card, selection = riding.apply(selection, pools)
    if any(pick.crew is None and pick.unit in states for pick in selection.picks):
        selection = replace(selection, picks=tuple(_with_own_crew(pick, states) for pick in selection.picks))
    if closer:
        selection = replace(selection, skipped=(*selection.skipped, *closer))
    if incident and selection.surplus:
        selection = replace(selection, surplus=_not_needed(selection.surplus, incident, units))
    if notices := continuing_notices(policy, [pick.unit for pick in selection.picks], states):
        card = replace(card, notify=(*card.notify, *notices))

    move_ups = NO_MOVE_UPS
    if len(scene) < len(card.places):
        move_ups = select_move_ups(lineup, card, selection.picks, crewing, states, offered, catalog)
    if remarks := (*selection.remarks, *move_ups.remarks):
        card = replace(card, trace=(*card.trace, *map(TraceStep, remarks)))
    warnings = (
        *facts.warnings,
        *(far_away(policy, point, units) if call.point and point else ()),
        *(access_warnings(trips, fleet, selection, catalog, states, at) if trips else ()),
        *card.warnings,
        *unit_warnings,
        *crewing.warnings,
        *crews_exceeding_people(crewing, selection.picks),
        *below_reserve(policy, facts, card, crewing, states, (*selection.picks, *move_ups.picks), at),
        *uncovered(move_ups, catalog),
        *cover_left(selection.picks, states),
    )
    return Answer(facts, card, selection, warnings, catalog, move_ups=move_ups)


def with_pattern(policy: Policy, label: str, card: Card) -> Card:
    """Return the card with the pattern that gave a determinant code its call type, if one did, first in its trace."""
    how = policy.glossaries["call_types"].how_matched(label)
    return replace(card, trace=(TraceStep(how), *card.trace)) if how else card


def _with_own_crew(pick: Pick, states: Mapping[str, UnitState]) -> Pick:
    """Return the pick with its reported crew, if it has no count yet and is an outside unit or on the road."""
    state = states.get(pick.unit)
    if state and pick.crew is None and (pick.agency or state.crew_away):
        return replace(pick, crew=state.crew)
    return pick


def _not_needed(surplus: Sequence[str], incident: OpenIncident, units: Sequence[Unit]) -> tuple[str, ...]:
    """Return the units on the incident that the card no longer needs. A company stays while its companion is needed.

    A step that fills only some places, such as a special request, finds none.
    """
    if incident.places is not None:
        return ()
    companies = {unit.companion for unit in units if unit.code in incident.assigned and unit.code not in surplus}
    return tuple(code for code in surplus if code not in companies)


def card_for_step(card: Card, incident: OpenIncident) -> Card:
    """Return the card for one step of an open incident, with the units that are counted already in its trace.

    If the step has places of its own, such as a special request's, they replace the card's requirements.
    """
    if incident.places is not None:
        trace = (TraceStep(incident.why),)
        card = replace(
            card,
            requirements=incident.places,
            order=(),
            notify=(),
            notes=incident.notes,
            trace=trace,
            warnings=(),
        )
    if not incident.assigned:
        return card
    counted = TraceStep(f"Already on the incident, and counted: {listed(incident.assigned)}")
    return replace(card, trace=(*card.trace, counted))


def catalog_with(catalog: Catalog, places: Iterable[Requirement], units: Sequence[Unit]) -> Catalog:
    """Return the catalog with an entry for each code in `places` that it lacks.

    A request may name a unit that no card does, and a place may come from an earlier revision.
    """
    codes = {code for place in places for code in place.codes}
    unknown = [code for code in codes if code not in catalog and code != EVERYTHING]
    if not unknown:
        return catalog
    named = {unit.code: Resource(Kind.UNIT, unit.code, unit.name or unit.code, types=(unit.type,)) for unit in units}
    return Catalog([*catalog, *(named.get(code) or Resource(Kind.UNIT, code, code) for code in unknown)])


def offered_by_code(by_cad: Mapping[str, int | None], units: Sequence[Unit]) -> tuple[dict[str, int | None], list[str]]:
    """Return CAD's available units under the department's own codes, and a warning for each unknown unit."""
    codes = {name_key(unit.code): unit.code for unit in units}
    offered: dict[str, int | None] = {}
    warnings: list[str] = []
    for spelling, seconds in by_cad.items():
        if code := codes.get(name_key(spelling)):
            offered[code] = seconds
        else:
            warnings.append(
                CodedWarning(WarningCode.UNKNOWN_UNIT, f"The department has no unit “{spelling}”. It was ignored.")
            )
    return offered, warnings
