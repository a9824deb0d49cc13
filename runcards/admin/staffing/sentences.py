"""Staffing standards in sentences."""

from collections.abc import Iterable

from runcards.admin.revision.turnouts import turnout_sentence
from runcards.engine.crews.pool import counted
from runcards.engine.document import AgencyStandard, CrewStandard, CrewStyle, Seat, StationStandard
from runcards.engine.names import listed
from runcards.engine.resources import Catalog


def resource_name(spelling: str, catalog: Catalog) -> str:
    """Return the name of the type or unit with this spelling, or the spelling marked as unknown."""
    found = [catalog[spelling]] if spelling in catalog else catalog.spelled(spelling)
    return found[0].name if len(found) == 1 else f"{spelling} (unknown)"


def crew_sentences(entry: CrewStandard, catalog: Catalog, *, shares_people: bool) -> list[str]:
    """Return a crew standard in sentences, which do not name its unit or type.

    The staffing order is mentioned only if `shares_people`, since it counts nowhere else.
    """
    full = f", and {entry.full} when full" if entry.full and entry.full != entry.minimum else ""
    sentences = [
        f"Runs with at least {entry.minimum}{full}.",
        f"Number {entry.order} in the staffing order." if shares_people else "",
        "An EMS unit." if entry.ems else "",
        f"{entry.in_service} must be staffed every day." if entry.in_service else "",
        _second_run(entry, catalog) if entry.second_to else "",
        "In service only for peak-volume periods." if entry.peak_only else "",
        "Sent only when it is asked for." if entry.on_request else "",
    ]
    return [sentence for sentence in sentences if sentence]


def seat_sentences(seats: Iterable[Seat]) -> list[str]:
    """Return a sentence for each seat. A seat that is listed twice can be filled in either way."""
    ways: dict[str, list[tuple[str, ...]]] = {}
    for seat in seats:
        ways.setdefault(seat.name, []).append(seat.needs)
    return [
        f"The {name} needs {'; or '.join(map(listed, options)) if all(options) else 'no qualification'}."
        for name, options in ways.items()
    ]


def station_sentence(entry: StationStandard, department_style: CrewStyle) -> str:
    """Return what a station usually has, in the terms of its crew style."""
    people = counted(entry.people, "person", "people")
    style = entry.style or department_style
    if style == CrewStyle.PEOPLE:
        return f"Usually {people}, shared among its units." if entry.people else "Nobody, until a count is reported."
    usually = f"Usually {people}. " if entry.people else ""
    if style == CrewStyle.CREWS:
        return f"{usually}Has {counted(entry.crews, 'crew')}, unless more are declared."
    return f"{usually}Each unit has its own crew."


def agency_sentence(entry: AgencyStandard) -> str:
    return turnout_sentence(entry) or "Turns out in the department's time."


def _second_run(entry: CrewStandard, catalog: Catalog) -> str:
    first = resource_name(entry.second_to, catalog)
    fewest = entry.minimum_when_first_is_away
    when_away = "" if fewest is None else f", and runs with {fewest} when that is away"
    return f"Second run to {first}{when_away}."
