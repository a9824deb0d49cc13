"""Where each named member is at one moment, after shifts, leave, cover, details and moves."""

from dataclasses import dataclass, replace
from datetime import date, datetime

from staffing.models import Detail, Person, RidingAssignment
from staffing.records import StaffingRecords


@dataclass(frozen=True, slots=True)
class Posting:
    """Where one member is working."""

    person: Person
    # Blank for someone on a unit that has no station.
    station: str
    unit: str = ""
    seat: str = ""


@dataclass(frozen=True, slots=True)
class Roster:
    """Where every named member on duty is working at one moment."""

    postings: list[Posting]
    # The stations that have a roster, even if everyone on it is away. A ride-along alone does not make one.
    stations: frozenset[str]
    # The details that move someone. One that names a member who is off duty, or elsewhere, does not.
    details: list[Detail]


def roster_at(records: StaffingRecords, at: datetime, shift_day: date) -> Roster:
    """Return the roster at a moment.

    `shift_day` is the date on which the shift on duty came on. Dated assignments override standing ones. Then cover
    takes the posts of those on leave, and then details and moves apply.
    """
    current = sorted((row for row in records.assignments if row.covers(at)), key=lambda row: row.shift is None)
    working = [_posting(row) for row in current if row.shift is None or row.shift.works(shift_day)]
    stations = frozenset(posting.station for posting in working if posting.person.counts_as_staffing)
    postings = {posting.person.pk: posting for posting in working}

    leave = [row for row in records.leave if row.covers(at)]
    for row in leave:
        if post := postings.get(row.person_id):
            postings |= {cover.person_id: replace(post, person=cover.person, seat="") for cover in row.cover.all()}
    away = {row.person_id for row in leave}
    postings = {pk: posting for pk, posting in postings.items() if pk not in away}

    counted = {row.station.number for row in records.counts if row.station and row.covers(at)}
    assigned = {row.person_id for row in current}

    def is_there(person: Person, number: str) -> bool:
        if person.pk in postings:
            return postings[person.pk].station == number
        # Where people are only counted, the member is taken to be one of them.
        return person.pk not in away and (number in counted or (number not in stations and person.pk not in assigned))

    details = []
    for detail in (row for row in records.details if row.covers(at)):
        if person := detail.person:
            if not is_there(person, detail.station.number):
                continue
            postings.pop(person.pk, None)
            away.add(person.pk)
            if detail.to_station:
                postings[person.pk] = Posting(person, detail.to_station.number)
        details.append(detail)
    return Roster(list(postings.values()), stations, details)


def _posting(row: RidingAssignment) -> Posting:
    # A crew goes with its unit, if the unit is given another station.
    station = row.unit.station if row.unit else row.station
    return Posting(row.person, station.number if station else "", row.unit.code if row.unit else "", row.seat)
