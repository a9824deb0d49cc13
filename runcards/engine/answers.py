"""A call from end to end: facts, card, candidates, picks."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from runcards.engine.calls import Call, Facts, OpenIncident
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import Card, TraceStep, look_up
from runcards.engine.crews import Crewing
from runcards.engine.fleet import Unit, UnitState
from runcards.engine.names import listed, name_key
from runcards.engine.policy import Policy
from runcards.engine.resources import EVERYTHING, Catalog, Kind, Requirement, Resource
from runcards.engine.selection import Pick, Selection, select_from
from runcards.engine.selection.cautions import below_reserve, continuing_notices, crews_exceeding_people, far_away
from runcards.engine.selection.line_ups import line_ups
from runcards.engine.selection.passed_over import passed_over
from runcards.engine.selection.ranking import rank
from runcards.engine.selection.riding import Riding, keeping_people, strict_rules
from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.warnings import CodedWarning, WarningCode


@dataclass(frozen=True, slots=True)
class Swap:
    """A free unit that could reach a call that has moved sooner than one that is on its way."""

    unit: str
    replaces: str
    # None where units are ranked by station order.
    saves_seconds: int | None


@dataclass(frozen=True, slots=True)
class Answer:
    facts: Facts
    card: Card
    selection: Selection
    warnings: tuple[str, ...]
    # What the codes on the card mean.
    catalog: Catalog
    # Only for a corrected call.
    closer: tuple[Swap, ...] | None = None


def answer_call(
    policy: Policy,
    call: Call,
    units: Sequence[Unit],
    states: Mapping[str, UnitState] | None = None,
    crewing: Crewing | None = None,
    progress: OpenIncident | None = None,
) -> Answer:
    """With no `states` every unit is in quarters. With no `crewing` the staffing is the policy's usual."""
    facts = read_call(policy, call)
    card = look_up(policy, facts)
    if progress:
        card = under_way(card, progress)
    return answer_card(policy, call, facts, card, units, states or {}, crewing or Crewing(policy, units), progress)


def answer_card(
    policy: Policy,
    call: Call,
    facts: Facts,
    card: Card,
    units: Sequence[Unit],
    states: Mapping[str, UnitState],
    crewing: Crewing,
    progress: OpenIncident | None,
    *,
    by_order: bool = False,
) -> Answer:
    """Pick the units for a card. No riding rule keeps home a unit that goes `by_order` of an officer."""
    catalog = widened(policy.catalog, card.requirements, units) if progress else policy.catalog
    offered, unit_warnings = (None, []) if call.units is None else offered_by_code(call.units, units)
    at, point = progress.now if progress else call.at, facts.point
    zones = [policy.zones.by_name[name] for name in facts.zones]
    stations = next((zone.station_order for zone in zones if zone.station_order), ())
    agencies = next((zone.agency_order for zone in zones if zone.agency_order), ())
    strict = () if by_order else strict_rules(policy, facts, card)

    def line_up() -> CandidateIndex:
        ranked = rank(
            units,
            states,
            settings=policy.settings,
            at=at,
            point=point,
            zone_order=stations,
            offered=offered,
            agency_order=agencies,
        )
        pools = keeping_people(crewing.pools(states), strict, policy, facts, units)
        return CandidateIndex(ranked, card.automatic_aid, pools, progress.assigned if progress else {})

    is_usual = not (progress or call.point or strict) and offered is None
    is_usual = is_usual and crewing.units is units and crewing.policy is policy
    if is_usual and not ((kept := line_ups(crewing, states)).has_fixes and point):
        roster = kept.to((point, stations, agencies, card.automatic_aid), line_up)
    else:
        roster = line_up()
    fire_related, dues = policy.call_types[card.call_type].fire_related, progress.dues if progress else {}
    selection = select_from(roster, card.requirements, catalog, fire_related=fire_related, dues=dues)
    if policy.document.riding_rules:
        riding = Riding(policy, facts, card, units, progress.present if progress else {})
        card, selection = riding.apply(selection, roster.pools)
    if any(pick.crew is None and pick.unit in states for pick in selection.picks):
        selection = replace(selection, picks=tuple(_with_own_crew(pick, states) for pick in selection.picks))
    if point and (closer := passed_over(selection, roster, catalog, states, policy.settings, at, point)):
        selection = replace(selection, skipped=(*selection.skipped, *closer))
    if progress and selection.surplus:
        selection = replace(selection, surplus=_not_needed(selection.surplus, progress, units))
    if told := continuing_notices(policy, [pick.unit for pick in selection.picks], states):
        card = replace(card, notify=(*card.notify, *told))
    warnings = (
        *facts.warnings,
        *(far_away(policy, point, units) if call.point and point else ()),
        *card.warnings,
        *unit_warnings,
        *crewing.warnings,
        *crews_exceeding_people(crewing, selection.picks),
        *below_reserve(policy, facts, card, crewing, states, selection.picks, at),
    )
    return Answer(facts, card, selection, warnings, catalog)


def _with_own_crew(pick: Pick, states: Mapping[str, UnitState]) -> Pick:
    """A neighbour's unit, and one that is on the road already, bring the people that they have."""
    state = states.get(pick.unit)
    return replace(pick, crew=state.crew) if state and pick.crew is None and (pick.agency or state.crew_away) else pick


def _not_needed(placeless: Sequence[str], progress: OpenIncident, units: Sequence[Unit]) -> tuple[str, ...]:
    """Only a whole card can say so, and a company stays while its companion is needed."""
    needed = {unit.companion for unit in units if unit.code in progress.assigned and unit.code not in placeless}
    return () if progress.places is not None else tuple(code for code in placeless if code not in needed)


def under_way(card: Card, progress: OpenIncident) -> Card:
    """The card as one step of an incident shows it."""
    if progress.places is not None:
        trace = (TraceStep(progress.why),)
        card = replace(card, requirements=progress.places, notify=(), notes=progress.notes, trace=trace, warnings=())
    if not progress.assigned:
        return card
    counted = TraceStep(f"Already on the incident, and counted: {listed(progress.assigned)}")
    return replace(card, trace=(*card.trace, counted))


def widened(catalog: Catalog, places: Iterable[Requirement], units: Sequence[Unit]) -> Catalog:
    """A request may name a unit that no card does, and a place may come from an earlier revision."""
    codes = {code for place in places for code in place.codes}
    if not (unknown := [code for code in codes if code not in catalog and code != EVERYTHING]):
        return catalog
    named = {unit.code: Resource(Kind.UNIT, unit.code, unit.name or unit.code, types=(unit.type,)) for unit in units}
    return Catalog([*catalog, *(named.get(code) or Resource(Kind.UNIT, code, code) for code in unknown)])


def offered_by_code(by_cad: Mapping[str, int | None], units: Sequence[Unit]) -> tuple[dict[str, int | None], list[str]]:
    """CAD's list by our own unit codes."""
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
