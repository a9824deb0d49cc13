"""The part of the book that is enough to dispatch from paper: the map, and who is due in each zone."""

import re
from collections.abc import Iterator, Sequence

import shapely

from runcards.department_file.shape import Fleet, UnitEntry
from runcards.engine.document import CrewStyle, Ranking, Zone
from runcards.engine.fleet import Point, miles_between
from runcards.engine.policy import Policy
from runcards.engine.resources import Kind
from runcards.exports.parts import Chapter, Chart, Grid
from runcards.maps import Map, Spot

UNITS_LISTED = 20
STEPS = (
    "1. Find the call type in the call table. If its row names rules, read them, and look for the address in the "
    "hazard lists. That gives the card.",
    "2. Find the call's zone on the map, and that zone below.",
    "3. For each code on the card, read along its line and send the first units that are free. Fill named units and "
    "single types before groups. Send no unit twice. If a named unit is out, send the next of its type.",
    "4. Write down the time, the call and the units, and keep a tally of who is out.",
)


def zone_maps(policy: Policy, fleet: Fleet) -> Chapter:
    """One for each layer that has boundaries."""
    placed = {station.number: station.point for station in fleet.stations if station.point}
    layers: dict[str, list[Zone]] = {}
    for zone in (zone for zone in policy.document.zones if zone.boundary):
        layers.setdefault(zone.layer, []).append(zone)
    charts, keys = list[Chart](), list[list[str]]()
    for layer, zones in (layers or {"Stations": []}).items():
        if not (drawn := Map(zones, placed.values())).is_empty:
            short = {area.name: f"Z{n}" for n, area in enumerate(drawn.areas, len(keys) + 1) if not area.is_roomy}
            stations = [(number, drawn.spot(point)) for number, point in placed.items()]
            labels = [(short.get(area.name, area.name), _clear_of(stations, area.label)) for area in drawn.areas]
            charts.append(Chart(layer, drawn, stations, labels))
            keys += [[short[name], name] for name in short]
    about = "North is up. A numbered disc is a station."
    return Chapter("Map", [about], [Grid("Key", [("On the map", 1), ("Zone", 6)], keys)], charts, starts_page=True)


def cad_down(policy: Policy, fleet: Fleet) -> Chapter:
    units = [unit for unit in fleet.units if not unit.retired]
    remarks = [
        *STEPS,
        "The policy sends the closest unit. These orders stand in for that: prefer a unit that you know is closer."
        * (policy.settings.ranking == Ranking.PROXIMITY),
        "Stations and units are as they were when this was printed.",
    ]
    zones = [_zone_grid(policy, fleet, units, zone) for zone in (*policy.document.zones, None)]
    return Chapter(
        "When CAD is down", list(filter(None, remarks)), [*zones, _quarters(policy, fleet, units)], starts_page=True
    )


def _clear_of(stations: Sequence[tuple[str, Spot]], label: Spot) -> Spot:
    """A station is often in the middle of its zone, just where the name would go."""
    x, y = label
    return next(
        ((x, down + 22) for _, (across, down) in stations if abs(across - x) < 45 and abs(down - y) < 20), label
    )


def _zone_grid(policy: Policy, fleet: Fleet, units: Sequence[UnitEntry], zone: Zone | None) -> Grid:
    rules = [rule for rule in policy.rules if zone and zone.name in rule.entry.zones]
    remarks = [
        ["Rules here", ", ".join(str(rule.entry.number) for rule in rules)],
        [
            "Note",
            " ".join(filter(None, [zone.note, "Optional units are sent." * zone.requires_optional])) if zone else "",
        ],
    ]
    if zone and not (zone.station_order or zone.boundary):
        rows = [["Stations", "As in the zone on the map that holds the call, or else as under “Anywhere else”."]]
    else:
        signed = zone.station_order if zone else policy.settings.station_order
        rest, how = _other_stations(policy, fleet, zone, signed)
        order = "; then ".join(filter(None, [", ".join(signed), f"{how}: {', '.join(rest)}" * bool(rest)]))
        rows = [["Stations", order], *_lines(policy, units, [*signed, *rest])]
    return Grid(
        zone.name if zone else "Anywhere else", [("", 1.9), ("", 6)], [row for row in (*rows, *remarks) if row[1]]
    )


def _other_stations(policy: Policy, fleet: Fleet, zone: Zone | None, signed: Sequence[str]) -> tuple[list[str], str]:
    """Those that the zone's own order leaves out, in the order that dispatch would come nearest to."""
    rest = [station for station in fleet.stations if station.number not in signed]
    if zone and zone.boundary and policy.settings.ranking == Ranking.PROXIMITY and any(each.point for each in rest):
        middle = shapely.point_on_surface(shapely.from_wkt(zone.boundary))
        rest.sort(key=lambda each: miles_between(each.point, Point(middle.y, middle.x)) if each.point else 1e9)
        return [each.number for each in rest], "by distance from the middle of the zone"
    usual = [number for number in policy.settings.station_order if number not in signed]
    how = "in the department's order" if usual else "by number"
    return list(dict.fromkeys([*usual, *(each.number for each in rest)])), how


def _lines(policy: Policy, units: Sequence[UnitEntry], stations: Sequence[str]) -> Iterator[list[str]]:
    places = {number: place for place, number in enumerate(stations)}
    ranked = sorted(
        units,
        key=lambda unit: (places.get(unit.station, len(places)), re.sub(r"\d+", lambda n: n[0].zfill(9), unit.code)),
    )

    def named(unit: UnitEntry) -> str:
        standard = policy.standards.standard(unit.code, unit.type)
        if standard and standard.peak_only:
            return f"{unit.code} (if in service)"
        if standard and standard.on_request:
            return f"{unit.code} (on request)"
        return f"{unit.code} (with {unit.companion})" if unit.companion else unit.code

    for resource in (each for each in policy.catalog if each.kind is not Kind.UNIT):
        wanted, is_aid = set(resource.types or [resource.code]), resource.outside or resource.kind is Kind.AGENCY
        fitting = [
            named(unit)
            for unit in ranked
            if wanted & {unit.type, unit.agency, *unit.also_serves_as, *unit.equipment} and (is_aid or not unit.agency)
        ]
        more = ", and on in station order" * (len(fitting) > UNITS_LISTED)
        yield [f"{resource.code}: {resource.name}", ", ".join(fitting[:UNITS_LISTED]) + more]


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
            f"Station {each.number}",
            named(unit for unit in units if unit.station == each.number),
            f"{each.address}\n{crews(each.number)}".strip(),
        ]
        for each in fleet.stations
    ]
    rows += [
        [each.name, named(unit for unit in units if unit.agency == each.code), "Outside aid: request it."]
        for each in fleet.agencies
    ]
    if roving := named(unit for unit in units if not (unit.station or unit.agency)):
        rows.append(["No station", roving, ""])
    return Grid("Stations and units", [("Quarters", 1.9), ("Units", 4), ("Address and crews", 2)], rows)
