"""Free units that are much closer than a pick, and that the policy's ranking or its aid agreements leave home."""

from collections.abc import Mapping
from datetime import datetime

from runcards.engine.document import Ranking, Settings
from runcards.engine.fleet import Point, UnitState
from runcards.engine.resources import Catalog, Kind
from runcards.engine.selection.counting import is_one_of
from runcards.engine.selection.ranking import Basis, trip_of
from runcards.engine.selection.results import Selection, Skipped
from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.streets.travel import Travel, TripsTo

MUCH_CLOSER_SECONDS = 120
BY_ORDER = (Basis.ZONE_ORDER, Basis.DEFAULT_ORDER, Basis.NONE)


def passed_over(
    selection: Selection,
    fleet: CandidateIndex,
    catalog: Catalog,
    states: Mapping[str, UnitState],
    settings: Settings,
    at: datetime,
    scene: Point,
    trips: TripsTo | None = None,
) -> list[Skipped]:
    """Return the free units that are much closer than a pick, and stay home for an order or for lack of aid."""
    by_order = settings.ranking != Ranking.PROXIMITY
    by_running_order = any(pick.basis is Basis.RUNNING_ORDER for pick in selection.picks)
    if not (by_order or by_running_order or fleet.outsiders):
        return []
    to_scene = trips or Travel(settings).to(scene)

    def seconds(rank: int) -> int | None:
        if (known := fleet.candidates.seconds(rank)) is not None:
            return known
        unit = fleet.units[rank]
        trip = trip_of(unit, states.get(unit.code), to_scene, at)
        return to_scene.travel.seconds(trip, settings.turnout_seconds) if trip and trip.way else None

    # A place that names its unit or its agency is not for the closest.
    limited = {code for place, codes in selection.filled if place.qualifiers.limit_the_units for code in codes}
    picks = [
        pick for pick in selection.picks if not (pick.escort or pick.unit in limited or _is_named(pick.fills, catalog))
    ]
    if not picks:
        return []
    listed = {code for codes in fleet.context.running_order.values() for code in codes}
    times = []
    for pick in picks:
        pick_seconds = seconds(fleet.ranks[pick.unit])
        if pick_seconds is not None:
            times.append((pick_seconds, pick))
    times.sort(key=lambda pair: -pair[0])
    accounted_for = {pick.unit for pick in selection.picks} | {skip.unit for skip in selection.skipped}
    skipped = []
    for rank in range(len(fleet.units)) if by_order or by_running_order else sorted(fleet.outsiders):
        unit = fleet.units[rank]
        is_free = rank not in fleet.barred and rank not in fleet.assigned and unit.code not in accounted_for
        own_seconds = seconds(rank) if is_free else None
        if own_seconds is None:
            continue
        if not times or (not by_order and times[0][0] - own_seconds < MUCH_CLOSER_SECONDS):
            # Ranked by time, no later unit is closer.
            break
        for pick_seconds, pick in times:
            if pick_seconds - own_seconds < MUCH_CLOSER_SECONDS or not is_one_of(unit, pick.fills.split("|"), catalog):
                continue
            closer = f"About {round((pick_seconds - own_seconds) / 60)} minutes closer than {pick.unit}"
            if pick.basis is Basis.RUNNING_ORDER:
                later = "has it later" if unit.code in listed else "does not list it"
                skipped.append(Skipped(unit.code, f"{closer}, but the zone's running order {later}."))
                break
            if rank in fleet.outsiders and not pick.agency:
                agency = catalog[unit.agency].name if unit.agency in catalog else unit.agency
                skipped.append(Skipped(unit.code, f"{closer}, but {agency} is not automatic aid for this call."))
                break
            if pick.basis in BY_ORDER and rank > fleet.ranks[pick.unit]:
                skipped.append(Skipped(unit.code, f"{closer}, but the policy ranks units by station order."))
                break
    return skipped


def _is_named(resource: str, catalog: Catalog) -> bool:
    """Return whether the place asks only for particular units or agencies."""
    codes = resource.split("|")
    return all(code not in catalog or catalog[code].kind in (Kind.UNIT, Kind.AGENCY) for code in codes)
