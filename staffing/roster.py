"""Where each named member is at one moment, after shifts, leave, cover, details and moves."""

from dataclasses import dataclass, replace
from datetime import date, datetime

from staffing.models import Person
from staffing.records import Records


@dataclass(frozen=True, slots=True)
class Posting:
    person: Person
    # Blank for someone on a unit that has no station.
    station: str
    unit: str = ""
    seat: str = ""


@dataclass(frozen=True, slots=True)
class Roster:
    postings: list[Posting]
    # The stations that have a roster, even if everyone on it is away.
    stations: frozenset[str]


def roster_at(records: Records, at: datetime, shift_day: date) -> Roster:
    postings: dict[int, Posting] = {}
    for row in sorted(records.assignments, key=lambda row: row.shift is None):
        if row.covers(at) and (row.shift is None or row.shift.works(shift_day)):
            station, unit = row.station.number if row.station else "", row.unit.code if row.unit else ""
            postings[row.person_id] = Posting(row.person, station, unit, row.seat)
    stations = frozenset(posting.station for posting in postings.values())

    leave = [row for row in records.leave if row.covers(at)]
    for row in leave:
        if post := postings.get(row.person_id):
            postings |= {cover.person_id: replace(post, person=cover.person, seat="") for cover in row.cover.all()}
    for row in leave:
        postings.pop(row.person_id, None)
    for detail in records.details:
        if detail.person and detail.covers(at) and postings.pop(detail.person.pk, None) and detail.to_station:
            postings[detail.person.pk] = Posting(detail.person, detail.to_station.number)
    return Roster(list(postings.values()), stations)
