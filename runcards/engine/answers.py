"""A call from end to end: facts, card, candidates, picks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from runcards.engine.calls import Call, Facts
from runcards.engine.cards import Card, look_up
from runcards.engine.crews import Crewing
from runcards.engine.facts import read_call
from runcards.engine.fleet import Unit, UnitState
from runcards.engine.names import name_key
from runcards.engine.policy import Policy
from runcards.engine.ranking import rank
from runcards.engine.selection import Selection, select


@dataclass(frozen=True, slots=True)
class Answer:
    facts: Facts
    card: Card
    selection: Selection
    warnings: tuple[str, ...]


def answer_call(
    policy: Policy,
    call: Call,
    units: Sequence[Unit],
    states: Mapping[str, UnitState] | None = None,
    crewing: Crewing | None = None,
) -> Answer:
    """With no `states` every unit is in quarters. With no `crewing` the staffing is the policy's usual."""
    states, crewing = states or {}, crewing or Crewing(policy, units)
    facts = read_call(policy, call)
    card = look_up(policy, facts)
    offered, unit_warnings = (None, []) if call.units is None else _offered(call.units, units)
    orders = (policy.zones.by_name[name].station_order for name in facts.zones)
    candidates = rank(
        units,
        states,
        settings=policy.settings,
        at=call.at,
        point=facts.point,
        zone_order=next(filter(None, orders), ()),
        offered=offered,
    )
    selection = select(
        card.requirements,
        candidates,
        catalog=policy.catalog,
        automatic_aid=card.automatic_aid,
        pools=crewing.pools(states),
        fire_related=policy.call_types[card.call_type].fire_related,
    )
    return Answer(facts, card, selection, (*facts.warnings, *card.warnings, *unit_warnings, *crewing.warnings))


def _offered(listed: Mapping[str, int | None], units: Sequence[Unit]) -> tuple[dict[str, int | None], list[str]]:
    """CAD's list by our own unit codes."""
    codes = {name_key(unit.code): unit.code for unit in units}
    offered: dict[str, int | None] = {}
    warnings = []
    for spelling, seconds in listed.items():
        if code := codes.get(name_key(spelling)):
            offered[code] = seconds
        else:
            warnings.append(f"The department has no unit “{spelling}”. It was ignored.")
    return offered, warnings
