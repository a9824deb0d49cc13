"""Named crews for the Winchester and Rogers examples."""

from datetime import UTC, datetime

from common.actors import SYSTEM
from staffing.roster.assignments import assign
from staffing.roster.personnel import save_member
from tests.support.fleet import unit_of
from tests.support.staffing.reports import day_at
from tests.support.times import DAY

# 08:00 in Winchester, an hour into a shift. The examples come into force when they are loaded, so it lies ahead.
NOW = datetime(2040, 6, 11, 12, tzinfo=UTC)
BY = {"actor": SYSTEM, "now": NOW}
DRIVER = ("Firefighter", "EMT", "Driver/Operator")
MEDIC = ("Firefighter", "Medic")


def hire(department, number, *holds, expiring=None, **fields):
    """Add a member who holds these qualifications. `expiring` gives others with their last valid day."""
    held = [{"name": name} for name in holds]
    held += [{"name": name, "valid_through": day} for name, day in (expiring or {}).items()]
    entry = {"number": number, "name": f"Member {number}", "qualifications": held, **fields}
    return save_member(department=department, entry=entry, **BY)[0]


def ride(person, code, seat="", **terms):
    """Assign the person to a unit, for two days unless a shift or an end is passed."""
    terms = terms if "shift" in terms else {"ends_at": NOW + 2 * DAY, **terms}
    unit = unit_of(person.department, code)
    return assign(person=person, unit=unit, seat=seat, **{**BY, **terms})[0]


def crew_station_1(winchester):
    """Roster and return Station 1's three people: the pumper's driver, and the medic unit's driver and medic."""
    seats = [("E1", "driver", DRIVER), ("M1", "driver", DRIVER), ("M1", "medic", MEDIC)]
    return [
        ride(hire(winchester, f"10{index}", *holds), code, seat).person
        for index, (code, seat, holds) in enumerate(seats, 1)
    ]


def day(department, at=NOW):
    return day_at(department, at)


def people(department, at=NOW):
    """Return the number of people at each station."""
    return {number: each.people for number, each in day(department, at).stations.items() if number}
