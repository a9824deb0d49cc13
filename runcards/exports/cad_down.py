"""The part of the book that is enough to dispatch from paper: the map, and who is due in each zone."""

from collections.abc import Callable, Iterator, Sequence

from runcards.department_file.shape import Fleet, UnitEntry
from runcards.drawn_streets import StreetName, text_box
from runcards.engine.document import CrewStyle, Ranking, Zone
from runcards.engine.fleet import Unit
from runcards.engine.names import ordinal
from runcards.engine.policy import Policy
from runcards.engine.resources import Requirement
from runcards.engine.streets.roads.network import USUAL_MPH
from runcards.exports.call_table import BookCards
from runcards.exports.due import Due, Line, Orders
from runcards.exports.parts import Chapter, Chart, Grid
from runcards.exports.times import turnout_grid
from runcards.maps import Map, Spot

MAX_UNITS_LISTED = 20
DUE_COLUMNS = 6
LABELLED = (("", 1.9), ("", 6))
STEPS = (
    "1. Find the call type in the call table. If its row names rules, read them, and look for the address in the "
    "hazard lists. That gives the card.",
    "2. Find the call's zone on the map, and that zone below. If it has its own card for the call type, there or in "
    "the call table, use that one. Check any rule that it names for other conditions.",
    "3. For each code on the card, read along its line and send the first units that are free. Fill named units and "
    "single types before groups. Send no unit twice. If a named unit is out, send the next of its type, and for an "
    "outside unit ask its own agency first. An agency's units are under “Stations and units”.",
    "4. Keep to the card's order: of like places, the earlier gets the sooner unit. If crews are short, fill as many "
    "places as you can, and the earlier ones first.",
    "5. Write down the time, the call and the units, and keep a tally of who is out.",
)
RUNNING_ORDER = (
    "A running order holds however close another unit is. A unit that cannot go pulls the later ones up. If a call is "
    "in two zones that each have an order, the one that comes first here decides."
)
# What to do for each thing that a place can say: whether a place says it, its words, and the instruction.
# `{formula}` stands for the policy's travel formula.
WORDS: tuple[tuple[Callable[[Requirement], object], str, str], ...] = (
    (
        lambda place: place.qualifiers.agencies or place.qualifiers.stations,
        "from …",
        "Only a unit of that agency or station. If it has none free, the place is short.",
    ),
    (lambda place: place.qualifiers.apart, "from different stations", "No two of these units from one house."),
    (
        lambda place: place.qualifiers.carrying,
        "carrying …",
        "One unit of that kind that is also on the equipment's line.",
    ),
    (
        lambda place: place.qualifiers.within_seconds,
        "within …",
        "Send it if it can arrive by then, or if you cannot tell. Otherwise leave it: the card is not short. Allow its "
        "turnout, {formula}.",
    ),
    (lambda place: place.qualifiers.role, "as …", "Tell the unit its job. A unit that replaces it has the same job."),
    (lambda place: place.qualifiers.response_type, "responding …", "This unit drives so, whatever the others do."),
    (
        lambda place: place.choices,
        "or else …",
        "Send the first choice that you can fill whole, however near the others are. If none can be, send what you "
        "have of the first.",
    ),
    (
        lambda place: place.is_cover,
        "to cover Station …",
        "A change of quarters: the unit goes to that station, never to the scene. Fill it last, with the first free "
        "unit for that station's area that is not from the station itself. It answers calls from there until it is "
        "sent home.",
    ),
)


def zone_maps(policy: Policy, fleet: Fleet) -> Chapter:
    """Return the chapter of maps: one for each layer that has boundaries, or else one of the stations alone."""
    placed = {station.number: station.point for station in fleet.stations if station.point}
    layers: dict[str, list[Zone]] = {}
    for zone in (zone for zone in policy.document.zones if zone.boundary):
        layers.setdefault(zone.layer, []).append(zone)
    streets = policy.street_map.centerlines if policy.street_map else None
    charts: list[Chart] = []
    keys: list[list[str]] = []
    for layer, zones in (layers or {"Stations": []}).items():
        drawn = Map(zones, placed.values(), streets)
        if not drawn.is_empty:
            short = {area.name: f"Z{n}" for n, area in enumerate(drawn.areas, len(keys) + 1) if not area.is_roomy}
            stations = [(number, drawn.spot(point)) for number, point in placed.items()]
            labels = [(short.get(area.name, area.name), _clear_of(stations, area.label)) for area in drawn.areas]
            charts.append(Chart(layer, drawn, stations, labels, _street_names(drawn, stations, labels)))
            keys += [[short[name], name] for name in short]
    about = "North is up. A numbered disc is a station."
    return Chapter("Map", [about], [Grid("Key", [("On the map", 1), ("Zone", 6)], keys)], charts, starts_page=True)


def cad_down(policy: Policy, fleet: Fleet, cards: BookCards | None = None) -> Chapter:
    """Return the chapter that gives, for each zone, the units in the order in which they are due, and its own cards."""
    cards = cards or BookCards(policy)
    zones = policy.document.zones
    remarks = list(STEPS)
    if any(zone.running_order for zone in zones):
        remarks.append(RUNNING_ORDER)
    if Ranking.PROXIMITY in (policy.settings.ranking, *(zone.ranking for zone in zones)):
        remarks.append(
            "Where the policy sends the closest unit, a line stands in for that: prefer a unit that you know is closer."
        )
        remarks.append(_how_travel_is_estimated(policy))
    remarks.append("Stations and units are as they were when this was printed.")
    rules: dict[str, list[int]] = {}
    for rule in policy.document.rules:
        for name in rule.zones:
            rules.setdefault(name, []).append(rule.number)
    orders = Orders(policy, fleet)
    anywhere = orders.of(None)
    grids = [_words_on_cards(policy)]
    for zone in zones:
        grids += _zone_grids(policy, zone, orders, anywhere, rules.get(zone.name, []))
        grids += cards.of_zone(zone.name)
    rows = [["Stations", anywhere.stations], *_rows(policy, anywhere.lines)]
    grids.append(Grid("Anywhere else", LABELLED, [row for row in rows if row[1]]))
    units = [unit for unit in fleet.units if not unit.retired]
    grids += [_quarters(policy, fleet, units), turnout_grid(policy, fleet)]
    return Chapter("When CAD is down", remarks, grids, starts_page=True)


def _formula(policy: Policy) -> str:
    settings = policy.settings
    return f"{settings.travel_start_seconds} seconds, and {settings.seconds_per_mile:g} seconds for each mile of road"


def _how_travel_is_estimated(policy: Policy) -> str:
    straight = f"{policy.settings.detour_factor:g} times the straight line"
    if policy.travel().roads is None:
        return f"A unit's time is its turnout, {_formula(policy)}. The road is taken to be {straight}."
    return (
        f"A unit's time is its turnout, {_formula(policy)}, by the quickest way on the street map. Where the map gives "
        f"a speed other than {USUAL_MPH} mph, a mile takes more or less in proportion. Far from any street, the road "
        f"is taken to be {straight}. The lines below take every street to be open."
    )


def _street_names(
    drawn: Map, stations: Sequence[tuple[str, Spot]], labels: Sequence[tuple[str, Spot]]
) -> list[StreetName]:
    if drawn.streets is None:
        return []
    discs = [text_box("0", spot, size=26) for _, spot in stations]
    return drawn.streets.written_names([*discs, *(text_box(name, spot, size=12) for name, spot in labels)])


def _clear_of(stations: Sequence[tuple[str, Spot]], label: Spot) -> Spot:
    """Return where to put a zone's name: just below or above its place, if it would cover a station there."""
    x, y = label
    for shift in (0, 11, -11, 22, -22, 33, -33, 42):
        if not any(abs(east - x) < 45 and abs(down - y - shift) < 20 for _, (east, down) in stations):
            return x, round(y + shift, 1)
    return label


def _words_on_cards(policy: Policy) -> Grid:
    """Return what to do for each thing that some place of this policy says."""
    wholes = {place for text in policy.document.assignments() for place in policy.assignments.read(text).places}
    places = {*wholes, *(part for whole in wholes for part in whole.parts)}
    rows = [[words, what.format(formula=_formula(policy))] for says, words, what in WORDS if any(map(says, places))]
    return Grid("Words on a card", LABELLED, rows)


def _zone_grids(policy: Policy, zone: Zone, orders: Orders, anywhere: Due, rules: Sequence[int]) -> list[Grid]:
    """Return the zone's lines and remarks, and then its running order if it has one."""
    ordered: list[Line] = []
    if zone.station_order or zone.boundary or zone.running_order or zone.agency_order:
        due = orders.of(zone)
        ordered = [line for line in due.lines if line.is_running_order]
        lines = [line for line in due.lines if not line.is_running_order]
        if zone.station_order or zone.boundary:
            rows = [["Stations", due.stations], *_rows(policy, lines)]
        else:
            own = [line for line in lines if line not in anywhere.lines]
            rows = [*_rows(policy, own), ["Other codes", "As in the zone on the map, or else under “Anywhere else”."]]
    else:
        rows = [["Stations", "As in the zone on the map that holds the call, or else as under “Anywhere else”."]]
    notes = [zone.note, "Optional units are sent." if zone.requires_optional else ""]
    rows += [
        ["Ranked by", (zone.ranking or "").capitalize()],
        ["Rules here", ", ".join(map(str, rules))],
        ["Note", " ".join(filter(None, notes))],
    ]
    return [Grid(zone.name, LABELLED, [row for row in rows if row[1]]), _running_order(policy, zone, ordered)]


def _running_order(policy: Policy, zone: Zone, lines: Sequence[Line]) -> Grid:
    def with_agency(unit: Unit) -> str:
        is_known = unit.agency in policy.catalog
        return f"{_named(policy, unit)}\n{policy.catalog[unit.agency].name if is_known else unit.agency}".strip()

    rows = []
    for line in lines:
        first = [with_agency(unit) for unit in line.units[:DUE_COLUMNS]]
        blanks = [""] * (DUE_COLUMNS - len(first))
        rows.append([_label(line), *first, *blanks, _listed(policy, line.units[DUE_COLUMNS:], zone)])
    columns = [("Due", 1.3), *((ordinal(number), 1) for number in range(1, DUE_COLUMNS + 1)), ("Then", 1.9)]
    return Grid(f"{zone.name}: running order", columns, rows)


def _rows(policy: Policy, lines: Sequence[Line]) -> list[list[str]]:
    return [[_label(line), _listed(policy, line.units)] for line in lines]


def _label(line: Line) -> str:
    return f"{line.resource.code}: {line.resource.name}\n{line.hours}".strip()


def _listed(policy: Policy, units: Sequence[Unit], zone: Zone | None = None) -> str:
    """Return the first units of a line. A zone's running order is never cut short."""
    most = MAX_UNITS_LISTED
    if zone:
        signed = {code for order in zone.running_order.values() for code in order}
        most = max(DUE_COLUMNS, sum(unit.code in signed for unit in units))
    more = ", and on in station order" if len(units) > most else ""
    return ", ".join(_named(policy, unit) for unit in units[:most]) + more


def _named(policy: Policy, unit: Unit) -> str:
    standard = policy.standards.standard(unit.code, unit.type)
    if standard and standard.peak_only:
        return f"{unit.code} (if in service)"
    if standard and standard.on_request:
        return f"{unit.code} (on request)"
    return f"{unit.code} (with {unit.companion})" if unit.companion else unit.code


def _quarters(policy: Policy, fleet: Fleet, units: Sequence[UnitEntry]) -> Grid:
    def crews(number: str) -> str:
        standard = policy.standards.station(number)
        return {
            CrewStyle.CREWS: f"Crews: {standard.crews}, unless more are declared. Send no more units than that.",
            CrewStyle.PEOPLE: f"Its units share {standard.people or 'its'} people. Ask before sending a second.",
        }.get(policy.standards.style(number), "")

    def named(own: Iterator[UnitEntry]) -> str:
        return ", ".join(unit.code if unit.name == unit.code else f"{unit.name} ({unit.code})" for unit in own)

    rows = [
        [
            f"Station {station.number}",
            named(unit for unit in units if unit.station == station.number),
            f"{station.address}\n{crews(station.number)}".strip(),
        ]
        for station in fleet.stations
    ]
    rows += [
        [agency.name, named(unit for unit in units if unit.agency == agency.code), "Outside aid: request it."]
        for agency in fleet.agencies
    ]
    if roving := named(unit for unit in units if not (unit.station or unit.agency)):
        rows.append(["No station", roving, ""])
    return Grid("Stations and units", [("Quarters", 1.9), ("Units", 4), ("Address and crews", 2)], rows)
