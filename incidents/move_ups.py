"""Which first-due areas are empty, and who should cover them."""

from datetime import datetime

from departments.models import Department, Station
from incidents.resolving.resolve import DispatchState
from runcards.engine.fleet import Point
from runcards.engine.selection.coverage import Cover, cover_of


def cover_now(department: Department, situation: DispatchState, now: datetime) -> Cover:
    rows = Station.objects.filter(department=department).values_list("number", "latitude", "longitude")
    stations = {number: None if north is None or east is None else Point(north, east) for number, north, east in rows}
    return cover_of(situation.crewing, situation.states, stations, now)
