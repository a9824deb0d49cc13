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

MAX_UNITS_LISTED = 20
STEPS = (
    "1. Find the call type in the call table. If its row names rules, read them, and look for the address in the "
    "hazard lists. That gives the card.",
    "2. Find the call's zone on the map, and that zone below.",
    "3. For each code on the card, read along its line and send the first units that are free. Fill named units and "
    "single types before groups. Send no unit twice. If a named unit is out, send the next of its type.",
    "4. Write down the time, the call and the units, and keep a tally of who is out.",
)


def zone_maps(policy: Policy, fleet: Fleet) -> Chapter:
    """Return the chapter of maps: one for each layer that has boundaries, or else one of the stations alone."""
    placed = {station.number: station.point for station in fleet.stations if station.point}
    layers: dict[str, list[Zone]] = {}
    for zone in (zone for zone in policy.document.zones if zone.boundary):
        layers.setdefault(zone.layer, []).append(zone)
    charts: list[Chart] = []
    keys: list[list[str]] = []
    for layer, zones in (layers or {"Stations": []}).items():
        drawn = Map(zones, placed.values())
        if not drawn.is_empty:
            short = {area.name: f"Z{n}" for n, area in enumerate(drawn.areas, len(keys) + 1) if not area.is_roomy}
            stations = [(number, drawn.spot(point)) for number, point in placed.items()]
            labels = [(short.get(area.name, area.name), _clear_of(stations, area.label)) for area in drawn.areas]
            charts.append(Chart(layer, drawn, stations, labels))
            keys += [[short[name], name] for name in short]
    about = "North is up. A numbered disc is a station."
    return Chapter("Map", [about], [Grid("Key", [("On the map", 1), ("Zone", 6)], keys)], charts, starts_page=True)


def cad_down(policy: Policy, fleet: Fleet) -> Chapter:
    """Return the chapter that lists, for each zone, the stations and units in the order in which they are due."""
    units = [unit for unit in fleet.units if not unit.retired]
    remarks = list(STEPS)
    if policy.settings.ranking == Ranking.PROXIMITY:
        remarks.append(
            "The policy sends the closest unit. These orders stand in for that: prefer a unit that you know is closer."
        )
    remarks.append("Stations and units are as they were when this was printed.")
    zones = [_zone_grid(policy, fleet, units, zone) for zone in (*policy.document.zones, None)]
    return Chapter("When CAD is down", remarks, [*zones, _quarters(policy, fleet, units)], starts_page=True)


def _clear_of(stations: Sequence[tuple[str, Spot]], label: Spot) -> Spot:
    """Return where to put a zone's name: below any station that it would cover."""
    x, y = label
    for _, (station_x, station_y) in stations:
        if abs(station_x - x) < 45 and abs(station_y - y) < 20:
            return x, station_y + 22
    return label


def _zone_grid(policy: Policy, fleet: Fleet, units: Sequence[UnitEntry], zone: Zone | None) -> Grid:
    rules = [rule for rule in policy.rules if zone and zone.name in rule.entry.zones]
    notes = [zone.note] if zone and zone.note else []
    if zone and zone.requires_optional:
        notes.append("Optional units are sent.")
    remarks = [["Rules here", ", ".join(str(rule.entry.number) for rule in rules)], ["Note", " ".join(notes)]]
    if zone and not (zone.station_order or zone.boundary):
        rows = [["Stations", "As in the zone on the map that holds the call, or else as under “Anywhere else”."]]
    else:
        signed = zone.station_order if zone else policy.settings.station_order
        rest, how = _other_stations(policy, fleet, zone, signed)
        order = "; then ".join(filter(None, [", ".join(signed), f"{how}: {', '.join(rest)}" if rest else ""]))
        rows = [["Stations", order], *_lines(policy, units, [*signed, *rest])]
    return Grid(
        zone.name if zone else "Anywhere else", [("", 1.9), ("", 6)], [row for row in (*rows, *remarks) if row[1]]
    )


def _other_stations(policy: Policy, fleet: Fleet, zone: Zone | None, signed: Sequence[str]) -> tuple[list[str], str]:
    """Return the stations that the signed order leaves out, much as dispatch would rank them, and how in words."""
    rest = [station for station in fleet.stations if station.number not in signed]
    if (
        zone
        and zone.boundary
        and policy.settings.ranking == Ranking.PROXIMITY
        and any(station.point for station in rest)
    ):
        middle = shapely.point_on_surface(shapely.from_wkt(zone.boundary))
        rest.sort(key=lambda station: miles_between(station.point, Point(middle.y, middle.x)) if station.point else 1e9)
        return [station.number for station in rest], "by distance from the middle of the zone"
    usual = [number for number in policy.settings.station_order if number not in signed]
    how = "in the department's order" if usual else "by number"
    return list(dict.fromkeys([*usual, *(station.number for station in rest)])), how


def _lines(policy: Policy, units: Sequence[UnitEntry], stations: Sequence[str]) -> Iterator[list[str]]:
    """Yield a row for each code, with the units that can fill it in station order."""
    ranks = {number: rank for rank, number in enumerate(stations)}
    ranked = sorted(
        units,
        key=lambda unit: (ranks.get(unit.station, len(ranks)), re.sub(r"\d+", lambda n: n[0].zfill(9), unit.code)),
    )

    def named(unit: UnitEntry) -> str:
        standard = policy.standards.standard(unit.code, unit.type)
        if standard and standard.peak_only:
            return f"{unit.code} (if in service)"
        if standard and standard.on_request:
            return f"{unit.code} (on request)"
        return f"{unit.code} (with {unit.companion})" if unit.companion else unit.code

    for resource in policy.catalog:
        if resource.kind is Kind.UNIT:
            continue
        wanted = set(resource.types or [resource.code])
        is_aid = resource.outside or resource.kind is Kind.AGENCY
        fitting = [
            named(unit)
            for unit in ranked
            if wanted & {unit.type, unit.agency, *unit.also_serves_as, *unit.equipment} and (is_aid or not unit.agency)
        ]
        more = ", and on in station order" if len(fitting) > MAX_UNITS_LISTED else ""
        yield [f"{resource.code}: {resource.name}", ", ".join(fitting[:MAX_UNITS_LISTED]) + more]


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
