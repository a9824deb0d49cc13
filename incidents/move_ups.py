"""Which first-due areas are empty, and who should cover them."""

from datetime import datetime

from departments.models import Department, Station
from incidents.resolve import Situation
from runcards.engine.coverage import Cover, cover_of
from runcards.engine.fleet import Point


def cover_now(department: Department, situation: Situation, now: datetime) -> Cover:
    rows = Station.objects.filter(department=department).values_list("number", "latitude", "longitude")
    stations = {number: None if north is None or east is None else Point(north, east) for number, north, east in rows}
    return cover_of(situation.crewing, situation.states, stations, now)
