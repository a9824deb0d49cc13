"""Warnings about getting to a call: closed streets, no way through, and positions that are off the map."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import datetime

from runcards.engine.fleet import UnitState
from runcards.engine.names import listed
from runcards.engine.resources import Catalog
from runcards.engine.selection.counting import is_one_of
from runcards.engine.selection.ranking import Basis, trip_of
from runcards.engine.selection.results import Selection
from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.streets.closures import ClosureError
from runcards.engine.streets.travel import Trip, TripsTo
from runcards.engine.warnings import CodedWarning, WarningCode

MAX_NAMED = 6


def access_warnings(
    trips: TripsTo,
    fleet: CandidateIndex,
    selection: Selection,
    catalog: Catalog,
    states: Mapping[str, UnitState],
    at: datetime,
) -> Iterator[str]:
    """Yield what the dispatcher should know of the way there. It yields nothing if there is no street map."""
    travel = trips.travel
    if travel.roads is None or not selection.picks:
        return
    yield from travel.warnings
    if trips.is_off_the_map:
        if any(pick.trip for pick in selection.picks):
            text = "The call is over half a mile from any street on the map, so travel is in a straight line."
            yield CodedWarning(WarningCode.FAR_FROM_STREETS, text)
        return
    yield from _closed_at_scene(trips)

    # A unit that was picked by order has no trip yet. CAD's own time is taken to allow for closures.
    sent = {
        pick.unit: pick.trip or trip_of(fleet.units[fleet.ranks[pick.unit]], states.get(pick.unit), trips, at)
        for pick in selection.picks
        if pick.trip or (travel.closures and pick.eta_seconds is None and pick.basis is not Basis.CAD)
    }
    if stuck := [code for code, trip in sent.items() if trip and trip.way is None]:
        text = f"The map shows no way through to the call for {_named(stuck)}. Check the route.{_closures(trips)}"
        yield CodedWarning(WarningCode.NO_WAY_THROUGH, text)
    if left := list(_left_for_want_of_a_way(trips, fleet, selection, catalog)):
        verb = "was" if len(left) == 1 else "were"
        text = f"{_named(left)} {verb} ranked last: the map shows no way through to the call.{_closures(trips)}"
        yield CodedWarning(WarningCode.NO_WAY_THROUGH, text)


def _closed_at_scene(trips: TripsTo) -> Iterator[str]:
    travel = trips.travel
    if not (travel.street_map and trips.approach and trips.approach.scene.spot.edge in trips.approach.graph.closed):
        return
    for closure in travel.closures:
        with suppress(ClosureError):
            if trips.approach.scene.spot.edge in travel.street_map.closed_edges(closure):
                text = f"The call is on a closed street: {closure} ({closure.reason})."
                yield CodedWarning(WarningCode.STREET_CLOSED, text)


def _left_for_want_of_a_way(
    trips: TripsTo, fleet: CandidateIndex, selection: Selection, catalog: Catalog
) -> Iterator[str]:
    """Yield the free units of a kind that was sent, which stay home with no way through.

    One that the map never connects, such as an island's, is named only if it is nearer than a pick.
    """
    for rank in fleet.candidates.with_no_way():
        unit, trip = fleet.units[rank], fleet.candidates[rank].trip
        if trip is None or rank in fleet.barred or rank in fleet.assigned:
            continue
        if any(pick.unit == unit.code for pick in selection.picks):
            continue
        rivals = [pick.trip for pick in selection.picks if is_one_of(unit, pick.fills.split("|"), catalog)]
        if rivals and (_is_behind_a_closure(trips, trip) or any(each and each.miles > trip.miles for each in rivals)):
            yield unit.code


def _is_behind_a_closure(trips: TripsTo, trip: Trip) -> bool:
    usual = trips.without_closures(trip.origin, trip.is_vehicle)
    return usual is not None and usual.way is not None


def _closures(trips: TripsTo) -> str:
    closures = [f"{closure} ({closure.reason})" for closure in trips.travel.closures]
    return f" Closed: {_named(closures)}." if closures else ""


def _named(names: Iterable[str]) -> str:
    names = list(names)
    return listed([*names[:MAX_NAMED], f"{len(names) - MAX_NAMED} more"] if len(names) > MAX_NAMED else names)
