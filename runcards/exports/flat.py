"""Flat tables for loading into a CAD. Every card in them comes from the lookup that dispatch uses."""

from collections.abc import Callable, Iterator
from functools import partial

from runcards import neris
from runcards.department_file.shape import Fleet
from runcards.engine.cards.matrix import MatrixCell, shorthand
from runcards.engine.document import AgencyStandard, StationStandard
from runcards.engine.document.rules import CONDITIONS, EFFECTS
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, at_scene, choice_of, in_order, one_by_one
from runcards.engine.resources import Requirement
from runcards.engine.rules.index import CompiledRule
from runcards.engine.rules.sentences import exception_words
from runcards.exports.cells import Step, cells_of, changes_of_quarters, repeat_of, steps_of, varying_rules
from runcards.exports.codes import determinants
from tables.writing import Cells

Rows = Iterator[Cells]
# A CAD may read the rules by position, so these stay where they were released and all others go last.
FIRST_RULE_COLUMNS = (
    *("call_types", "zones", "site_tags", "occupancies", "conditions", "modes"),
    *("notify", "hours", "use", "add", "include"),
)
CARD_COLUMNS = ("Call type", "CAD code", "Zone", "Alarm")
PLACE_COLUMNS = (
    *("Resource", "Count", "Optional", "In place of", "Alarm name", "Positions on the card", "From agencies"),
    *("From stations", "From different stations", "Carrying", "Within seconds", "Job", "Driving", "Choices"),
)


def _every_card(policy: Policy) -> Iterator[tuple[str, MatrixCell, int, Step]]:
    """Yield each call type, cell and alarm, with its card. An alarm below the call's start has the starting card."""
    for name in policy.call_types:
        for cell in cells_of(policy, name):
            steps = {step.card.alarm: step for step in steps_of(policy, name, cell)}
            yield from ((name, cell, alarm, steps[card.alarm]) for alarm, card in enumerate(cell.cards, 1))


def cards(policy: Policy, fleet: Fleet) -> Rows:
    """Yield the headings, then a row for each call type, zone and alarm. The released columns are for the scene."""

    def written(places: Requirements) -> str:
        return shorthand(places, policy.catalog) if places else ""

    yield [
        *(*CARD_COLUMNS, "Response type", "Total assignment", "In words", "Varied by rules"),
        *("Alarm name", "Alarm aliases", "Dispatched at alarm", "In card order", "Changes of quarters", "NONE means"),
        *("Notify", "Automatic aid", "Each further alarm adds", "Each further alarm's changes of quarters"),
    ]
    for name, cell, alarm, step in _every_card(policy):
        card = step.card
        scene = at_scene(card.requirements)
        repeat = repeat_of(policy, name, cell) if alarm == len(cell.cards) else None
        further = (repeat.added or ()) if repeat else ()
        yield [
            *(name, policy.call_types[name].code, cell.zone, alarm, card.response_type.value),
            *(written(scene) or "NONE", in_words(scene, policy.catalog), ", ".join(map(str, varying_rules(cell)))),
            *(card.alarm_name, "; ".join(step.aliases), card.alarm, written(in_order(at_scene(card.places)))),
            *(written(changes_of_quarters(card.places)), str(card.no_units or "")),
            *("; ".join(notice.who for notice in card.notify), "; ".join(sorted(card.automatic_aid))),
            *(written(at_scene(further)), written(changes_of_quarters(further))),
        ]


def requirements(policy: Policy, fleet: Fleet) -> Rows:
    """Yield the headings, then a row for each resource that each card sends to the scene."""
    yield [*CARD_COLUMNS, *PLACE_COLUMNS]
    yield from (row for row, _ in _place_rows(policy, covers=False))


def covers(policy: Policy, fleet: Fleet) -> Rows:
    """Yield the same for each change of quarters. They have a table of their own, so that none is sent to a fire."""
    yield [*CARD_COLUMNS, "Station to cover", *PLACE_COLUMNS]
    start = len(CARD_COLUMNS)
    yield from ([*row[:start], part.qualifiers.covers, *row[start:]] for row, part in _place_rows(policy, covers=True))


def _place_rows(policy: Policy, *, covers: bool) -> Iterator[tuple[Cells, Requirement]]:
    """Yield a row for each kind of place, with that place. An "else" has the rows of its first choice."""
    for name, cell, alarm, step in _every_card(policy):
        positions: dict[object, list[str]] = {}
        for position, place in enumerate(one_by_one(step.card.places), 1):
            positions.setdefault((place.kind, place.optional), []).append(str(position))
        for whole in (whole for whole in step.card.requirements if whole.is_cover == covers):
            choices = shorthand((Requirement.first_of(whole.choices),), policy.catalog) if whole.choices else ""
            for part in choice_of(whole, 0):
                words = part.qualifiers
                row: Cells = [
                    *(name, policy.call_types[name].code, cell.zone, alarm),
                    *(part.resource, part.count, _yes_or_no(part.optional), "|".join(part.stands_for)),
                    *(step.card.alarm_name, "; ".join(positions[whole.kind, whole.optional])),
                    *("|".join(words.agencies), "|".join(words.stations), _yes_or_no(words.apart)),
                    *("; ".join(words.carrying), words.within_seconds, words.role, words.response_type, choices),
                ]
                yield row, part


def _yes_or_no(value: bool) -> str:
    return "yes" if value else "no"


def rules(policy: Policy, fleet: Fleet) -> Rows:
    """Yield the headings, then a row for each rule, with a column for each condition and effect."""
    fields = [condition.field for condition in CONDITIONS] + [effect.field for effect in EFFECTS]
    later = [field for field in fields if field not in FIRST_RULE_COLUMNS]
    first = ["Rule", "Priority", *map(_heading, FIRST_RULE_COLUMNS), "In words"]
    yield [*first, "Changes of quarters", *map(_heading, later)]
    for rule in policy.rules:
        text = partial(_field_text, policy, rule)
        moves = ((field, changes_of_quarters(rule.units(field))) for field in rule.assignments)
        moved = "; ".join(f"{field}: {shorthand(places, policy.catalog)}" for field, places in moves if places)
        entry = rule.entry
        yield [entry.number, entry.priority, *map(text, FIRST_RULE_COLUMNS), rule.sentence, moved, *map(text, later)]


def _heading(field: str) -> str:
    return field.replace("_", " ").capitalize()


def _field_text(policy: Policy, rule: CompiledRule, field: str) -> str:
    if field in rule.assignments:
        return shorthand(at_scene(rule.units(field)), policy.catalog)
    if field == "unless":
        return exception_words(rule.entry)
    value = getattr(rule.entry, field)
    return "; ".join(map(str, value)) if isinstance(value, tuple) else str(value or "")


def classes(policy: Policy, fleet: Fleet) -> Rows:
    yield ["Class", "Assignment", "Note", "Raises the alarm"]
    for entry in policy.document.classes:
        yield [entry.code, entry.assignment, entry.note, _yes_or_no(entry.raises_alarm)]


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
    yield ["Zone", "Layer", "Station order", "Aliases", "Boundary", "Ranking"]
    for zone in policy.document.zones:
        lists = (", ".join(zone.station_order), "; ".join(zone.aliases))
        yield [zone.name, zone.layer, *lists, zone.boundary, str(zone.ranking or "")]


def running_orders(policy: Policy, fleet: Fleet) -> Rows:
    """Yield the headings, then a row for each unit in each zone's running order."""
    agencies = {unit.code: unit.agency for unit in fleet.units}
    yield ["Zone", "Type", "Due", "Unit", "Outside agency"]
    for zone in policy.document.zones:
        for code, order in zone.running_order.items():
            for due, unit in enumerate(order, 1):
                yield [zone.name, code, due, unit, agencies.get(unit, "")]


def turnout(policy: Policy, fleet: Fleet) -> Rows:
    """Yield the headings, then each house's times. The first row that fits holds, and a blank cell fits anything."""
    yield ["Station", "Outside agency", "Hours", "Turnout seconds"]
    houses: list[tuple[str, str, StationStandard | AgencyStandard]] = [
        *((entry.station, "", entry) for entry in policy.document.stations),
        *(("", entry.agency, entry) for entry in policy.document.agencies),
    ]
    for station, agency, entry in houses:
        for hours, seconds in entry.turnout_by_hours.items():
            yield [station, agency, hours, seconds]
        if entry.turnout_seconds is not None:
            yield [station, agency, "", entry.turnout_seconds]
    yield ["", "", "", policy.settings.turnout_seconds]


def patterns(policy: Policy, fleet: Fleet) -> Rows:
    """Yield the headings, then each determinant code and pattern. The first row that matches a code decides it."""
    yield ["Order", "Pattern", "Call type", "CAD code"]
    for order, claim in enumerate(determinants(policy), 1):
        yield [order, str(claim.pattern), claim.call_type, policy.call_types[claim.call_type].code]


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
    "covers": ("Changes of quarters", covers),
    "running-orders": ("Running orders", running_orders),
    "turnout": ("Turnout", turnout),
    "patterns": ("Determinant patterns", patterns),
}
