"""Which first-due areas are empty, and who should cover them."""

from datetime import datetime

from departments.models import Department, Station
from incidents.resolving.resolve import DispatchState
from runcards.engine.fleet import Point
from runcards.engine.selection.coverage import Cover, cover_of


def cover_now(department: Department, state: DispatchState, now: datetime) -> Cover:
    """Return which first-due areas have no unit now, with the move-ups that would cover them."""
    rows = Station.objects.filter(department=department).values_list("number", "latitude", "longitude")
    stations = {
        number: None if latitude is None or longitude is None else Point(latitude, longitude)
        for number, latitude, longitude in rows
    }
    return cover_of(state.crewing, state.states, stations, now, state.closures)
