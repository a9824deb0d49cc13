"""Units for the towns on a box card, which names only a town and a kind of apparatus."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from importing.preview import Preview
from runcards.engine.names import listed
from runcards.engine.requirements import Requirements
from runcards.engine.resources import Kind
from runcards.imports.fleet_plan import FleetPlan

CREATE, LEAVE = "create", "leave"
OPTIONS = [(CREATE, "Create them"), (LEAVE, "Leave the fleet as it is, so that those places are shortfalls")]
MAX_LISTED = 5


def add_missing_units(
    cards: Iterable[Requirements], own_kinds: Collection[str], plan: FleetPlan, preview: Preview
) -> None:
    """Add as many units of each town and kind as the largest of these whole cards needs, if the user agrees.

    `own_kinds` are those for which the table names this department. It gets units only of a kind that it has none of.
    """
    catalog = plan.catalog
    needed: Counter[tuple[str, str]] = Counter()
    unsupplied = set()
    for card in cards:
        counts: Counter[tuple[str, str]] = Counter()
        for place in card:
            for part in place.parts:
                kind = catalog[part.options[0]] if len(part.options) == 1 and not part.is_everything else None
                if kind is None or kind.kind not in (Kind.TYPE, Kind.GROUP):
                    continue
                for agency in part.qualifiers.agencies or ([""] if kind.code in own_kinds else []):
                    counts[agency, kind.code] += part.count
                if not part.qualifiers.agencies and kind.code not in own_kinds:
                    unsupplied.add(kind.code)
        needed |= counts
    missing = {key: count - len(plan.units_of(key[0], catalog[key[1]])) for key, count in needed.items()}
    own = {key: count for key, count in missing.items() if not key[0] and count == needed[key]}
    outside = {key: count for key, count in missing.items() if key[0] and count > 0}
    if outside:
        names = [f"{catalog[agency].name} {catalog[kind].name}" for agency, kind in outside]
        question = f"The cards call on outside units that the fleet lacks: {_first_few(names)}."
        _create(outside, plan, preview.questions.ask("outside units", question, OPTIONS, default=CREATE))
    if own:
        kinds = _first_few([catalog[kind].name for _, kind in own])
        question = f"The cards send this department's own {kinds}, but it has none."
        _create(own, plan, preview.questions.ask("own units", question, OPTIONS, suggestion=CREATE))
    _open_to_neighbours(sorted(unsupplied), plan, preview)


def _create(missing: dict[tuple[str, str], int], plan: FleetPlan, answer: str) -> None:
    catalog = plan.catalog
    for (agency, kind), count in missing.items() if answer == CREATE else ():
        for _ in range(count):
            plan.new_stand_in(agency, catalog[kind])


def _open_to_neighbours(kinds: list[str], plan: FleetPlan, preview: Preview) -> None:
    """Let any town fill a place that names none, if its type is new and only towns have it."""
    known = {entry.code for entry in plan.before.types}
    for code in kinds:
        owners = {unit.agency for unit in plan.parts["units"].values() if unit.type == code}
        if code not in known and owners and "" not in owners:
            entry = plan.parts["types"][code]
            plan.put("types", replace(entry, outside=True))
            preview.remark(f"Only other towns have a {entry.name}, so any of theirs goes where a card names no town.")


def _first_few(names: list[str]) -> str:
    more = [f"{len(names) - MAX_LISTED} more"] if len(names) > MAX_LISTED else []
    return listed([*names[:MAX_LISTED], *more])
