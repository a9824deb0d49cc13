"""A call from end to end: facts, card, candidates, picks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from runcards.engine.calls import Call, Facts, Progress
from runcards.engine.cards import Card, Step, look_up
from runcards.engine.crews import Crewing
from runcards.engine.facts import read_call
from runcards.engine.fleet import Unit, UnitState
from runcards.engine.line_ups import line_ups
from runcards.engine.names import listed, name_key
from runcards.engine.policy import Policy
from runcards.engine.ranking import rank
from runcards.engine.resources import EVERYTHING, Catalog, Kind, Resource
from runcards.engine.riding import Riding
from runcards.engine.selection import Pick, Selection, select_from
from runcards.engine.selection.roster import Roster


@dataclass(frozen=True, slots=True)
class Answer:
    facts: Facts
    card: Card
    selection: Selection
    warnings: tuple[str, ...]
    # What the codes on the card mean.
    catalog: Catalog


def answer_call(
    policy: Policy,
    call: Call,
    units: Sequence[Unit],
    states: Mapping[str, UnitState] | None = None,
    crewing: Crewing | None = None,
    progress: Progress | None = None,
) -> Answer:
    """With no `states` every unit is in quarters. With no `crewing` the staffing is the policy's usual."""
    states, crewing = states or {}, crewing or Crewing(policy, units)
    facts = read_call(policy, call)
    card, catalog = look_up(policy, facts), policy.catalog
    if progress:
        card, catalog = _under_way(card, progress), _widened(catalog, progress, units)
    offered, unit_warnings = (None, []) if call.units is None else _offered(call.units, units)
    order = next(filter(None, (policy.zones.by_name[name].station_order for name in facts.zones)), ())
    aid, at, point = card.automatic_aid, progress.now if progress else call.at, facts.point

    def line_up() -> Roster:
        ranked = rank(units, states, settings=policy.settings, at=at, point=point, zone_order=order, offered=offered)
        return Roster(ranked, aid, crewing.pools(states), progress.assigned if progress else {})

    is_usual = not (progress or call.point) and offered is None and crewing.units is units and crewing.policy is policy
    if is_usual and not ((kept := line_ups(crewing, states)).has_fixes and point):
        roster = kept.to((point, order, aid), line_up)
    else:
        roster = line_up()
    fire_related, dues = policy.call_types[card.call_type].fire_related, progress.dues if progress else {}
    selection = select_from(roster, card.requirements, catalog, fire_related=fire_related, dues=dues)
    if policy.document.riding_rules:
        riding = Riding(policy, facts, card, units, progress.present if progress else {})
        card, selection = riding.apply(selection, roster.pools)
    if any(pick.agency for pick in selection.picks):
        selection = replace(selection, picks=tuple(_with_own_crew(pick, states) for pick in selection.picks))
    if progress and selection.surplus:
        selection = replace(selection, surplus=_not_needed(selection.surplus, progress, units))
    return Answer(facts, card, selection, (*facts.warnings, *card.warnings, *unit_warnings, *crewing.warnings), catalog)


def _with_own_crew(pick: Pick, states: Mapping[str, UnitState]) -> Pick:
    return replace(pick, crew=states[pick.unit].crew) if pick.agency and pick.unit in states else pick


def _not_needed(placeless: Sequence[str], progress: Progress, units: Sequence[Unit]) -> tuple[str, ...]:
    """Only a whole card can say so, and a company stays while its companion is needed."""
    needed = {unit.companion for unit in units if unit.code in progress.assigned and unit.code not in placeless}
    return () if progress.places is not None else tuple(code for code in placeless if code not in needed)


def _under_way(card: Card, progress: Progress) -> Card:
    if progress.places is not None:
        trace = (Step(progress.why),)
        card = replace(card, requirements=progress.places, notify=(), notes=progress.notes, trace=trace, warnings=())
    if not progress.assigned:
        return card
    counted = Step(f"Already on the incident, and counted: {listed(progress.assigned)}")
    return replace(card, trace=(*card.trace, counted))


def _widened(catalog: Catalog, progress: Progress, units: Sequence[Unit]) -> Catalog:
    """A request may name a unit that no card does, and a place may come from an earlier revision."""
    codes = {code for place in progress.places or () for code in (*place.options, *place.stands_for)}
    if not (unknown := [code for code in codes if code not in catalog and code != EVERYTHING]):
        return catalog
    named = {unit.code: Resource(Kind.UNIT, unit.code, unit.name or unit.code, types=(unit.type,)) for unit in units}
    return Catalog([*catalog, *(named.get(code) or Resource(Kind.UNIT, code, code) for code in unknown)])


def _offered(by_cad: Mapping[str, int | None], units: Sequence[Unit]) -> tuple[dict[str, int | None], list[str]]:
    """CAD's list by our own unit codes."""
    codes = {name_key(unit.code): unit.code for unit in units}
    offered: dict[str, int | None] = {}
    warnings = []
    for spelling, seconds in by_cad.items():
        if code := codes.get(name_key(spelling)):
            offered[code] = seconds
        else:
            warnings.append(f"The department has no unit “{spelling}”. It was ignored.")
    return offered, warnings
