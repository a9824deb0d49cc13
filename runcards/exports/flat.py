"""Flat tables for loading into a CAD. Every card in them comes from the lookup that dispatch uses."""

from collections.abc import Callable, Iterator
from functools import partial

from runcards import neris
from runcards.department_file.shape import Fleet
from runcards.engine.cards.lookup import Card
from runcards.engine.cards.matrix import MatrixCell, matrix_cell, shorthand
from runcards.engine.document.rules import CONDITIONS, EFFECTS
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.requirements import tally
from runcards.engine.rules.index import CompiledRule
from runcards.engine.rules.sentences import exception_words
from tables.writing import Cells

Rows = Iterator[Cells]
# A CAD may read the rules by position, so these stay where they were released and all others go last.
FIRST_RULE_COLUMNS = (
    *("call_types", "zones", "site_tags", "occupancies", "conditions", "modes"),
    *("notify", "hours", "use", "add", "include"),
)


def cells_of(policy: Policy, call_type: str) -> Iterator[MatrixCell]:
    """Yield the call type's cell for anywhere, then each zone's whose cards differ."""
    anywhere = matrix_cell(policy, call_type)
    yield anywhere
    # A greater alarm may make it another call type, with that one's rules.
    call_types = {call_type, *(card.call_type for card in anywhere.cards)}
    rules = [rule for name in call_types for rule in policy.rule_index.about(name)]
    named = {zone for rule in rules for zone in rule.entry.zones}
    for zone in policy.document.zones:
        if zone.name in named or zone.requires_optional:
            cell = matrix_cell(policy, call_type, zone.name)
            if list(map(_meaning, cell.cards)) != list(map(_meaning, anywhere.cards)):
                yield cell


def _meaning(card: Card) -> object:
    return tally(card.requirements), card.response_type


def _every_card(policy: Policy) -> Iterator[tuple[Cells, Card, MatrixCell]]:
    """Yield each card with the first columns of its row, and its cell."""
    for name, call_type in policy.call_types.items():
        for cell in cells_of(policy, name):
            yield from (([name, call_type.code, cell.zone, card.alarm], card, cell) for card in cell.cards)


def cards(policy: Policy, fleet: Fleet) -> Rows:
    """Yield the headings, then a row for each call type, zone and alarm."""
    yield ["Call type", "CAD code", "Zone", "Alarm", "Response type", "Total assignment", "In words", "Varied by rules"]
    for first_columns, card, cell in _every_card(policy):
        rules = ", ".join(str(variation.rule.entry.number) for variation in cell.variations)
        written = shorthand(card.requirements, policy.catalog) if card.requirements else "NONE"
        yield [*first_columns, card.response_type.value, written, in_words(card.requirements, policy.catalog), rules]


def requirements(policy: Policy, fleet: Fleet) -> Rows:
    """Yield the headings, then a row for each resource on each card."""
    yield ["Call type", "CAD code", "Zone", "Alarm", "Resource", "Count", "Optional", "In place of"]
    for first_columns, card, _ in _every_card(policy):
        for requirement in card.requirements:
            yield [
                *first_columns,
                requirement.resource,
                requirement.count,
                "yes" if requirement.optional else "no",
                "|".join(requirement.stands_for),
            ]


def rules(policy: Policy, fleet: Fleet) -> Rows:
    """Yield the headings, then a row for each rule, with a column for each condition and effect."""
    fields = [condition.field for condition in CONDITIONS] + [effect.field for effect in EFFECTS]
    later = [field for field in fields if field not in FIRST_RULE_COLUMNS]
    yield ["Rule", "Priority", *map(_heading, FIRST_RULE_COLUMNS), "In words", *map(_heading, later)]
    for rule in policy.rules:
        text = partial(_field_text, policy, rule)
        yield [rule.entry.number, rule.entry.priority, *map(text, FIRST_RULE_COLUMNS), rule.sentence, *map(text, later)]


def _heading(field: str) -> str:
    return field.replace("_", " ").capitalize()


def _field_text(policy: Policy, rule: CompiledRule, field: str) -> str:
    if field in rule.assignments:
        return shorthand(rule.units(field), policy.catalog)
    if field == "unless":
        return exception_words(rule.entry)
    value = getattr(rule.entry, field)
    return "; ".join(map(str, value)) if isinstance(value, tuple) else str(value or "")


def classes(policy: Policy, fleet: Fleet) -> Rows:
    yield ["Class", "Assignment", "Note"]
    for entry in policy.document.classes:
        yield [entry.code, entry.assignment, entry.note]


def sites(policy: Policy, fleet: Fleet) -> Rows:
    yield ["Name", "Address", "Tags", "Occupancy", "Zones", "Latitude", "Longitude", "Note"]
    for site in policy.document.sites:
        yield [
            site.name,
            site.address,
            "; ".join(site.tags),
            site.occupancy,
            "; ".join(site.zones),
            site.latitude,
            site.longitude,
            site.note,
        ]


def zones(policy: Policy, fleet: Fleet) -> Rows:
    yield ["Zone", "Layer", "Station order", "Aliases", "Boundary"]
    for zone in policy.document.zones:
        yield [zone.name, zone.layer, ", ".join(zone.station_order), "; ".join(zone.aliases), zone.boundary]


def staffing(policy: Policy, fleet: Fleet) -> Rows:
    """Yield the staffing matrix: units down, and tiers across from the fullest."""
    tiers = policy.standards.tiers[::-1]
    yield ["Unit", *(f"{on_duty} on duty" for on_duty in tiers)]
    columns = [policy.standards.column(on_duty) for on_duty in tiers]
    for unit in {unit: None for column in columns for unit in column}:
        yield [unit, *(column.get(unit) for column in columns)]


def stations(policy: Policy, fleet: Fleet) -> Rows:
    yield ["Station", "Name", "Address", "Latitude", "Longitude"]
    yield from (
        [station.number, station.name, station.address, station.latitude, station.longitude]
        for station in fleet.stations
    )


def units(policy: Policy, fleet: Fleet) -> Rows:
    yield ["Unit", "Name", "Type", "Station", "Also serves as", "Equipment", "Companion company", "Outside agency"]
    for unit in (unit for unit in fleet.units if not unit.retired):
        lists = ("; ".join(unit.also_serves_as), "; ".join(unit.equipment))
        yield [unit.code, unit.name, unit.type, unit.station, *lists, unit.companion, unit.agency]


def incident_types(policy: Policy, fleet: Fleet) -> Rows:
    yield ["Call type", "CAD code", "NERIS incident type", "Suggested from the name, and not in the policy"]
    for call_type in policy.document.call_types:
        yield [
            call_type.name,
            call_type.code,
            call_type.neris,
            "" if call_type.neris else neris.suggest(call_type.name),
        ]


TABLES: dict[str, tuple[str, Callable[[Policy, Fleet], Rows]]] = {
    "cards": ("Cards", cards),
    "requirements": ("Requirements", requirements),
    "rules": ("Rules", rules),
    "classes": ("Classes", classes),
    "sites": ("Hazard sites", sites),
    "zones": ("Zones", zones),
    "staffing": ("Staffing matrix", staffing),
    "stations": ("Stations", stations),
    "units": ("Units", units),
    "neris": ("NERIS types", incident_types),
}
