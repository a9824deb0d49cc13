"""What a department can put on the street, for the staffing board and its alerts."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from runcards.engine.crews.crewing import Crewing
from runcards.engine.crews.people import PeoplePool
from runcards.engine.crews.pool import Crew, Pool, StaffedStation
from runcards.engine.crews.seats import seats_of
from runcards.engine.document import CrewStyle
from runcards.engine.fleet import Status, UnitState
from runcards.engine.names import listed


class StationStatus(StrEnum):
    """Whether a station can send a fire unit and an EMS unit, either one, only one kind, or nothing."""

    BOTH = "BOTH"
    OR = "OR"
    SINGLE = "SINGLE"
    UNSTAFFED = "UNSTAFFED"


@dataclass(frozen=True, slots=True)
class UnitReadiness:
    """One unit's staffing now."""

    # The crew that it is out with, or would take if it went alone.
    crew: int | None
    ems_only: bool = False
    # The staffing reason that it cannot go, worded to follow "E2 is …".
    unstaffed: str = ""


@dataclass(frozen=True, kw_only=True, slots=True)
class StationReadiness:
    """One station's staffing now."""

    style: CrewStyle
    status: StationStatus
    # Counting those on calls. None where nobody has said.
    people: int | None
    # Only where people are shared.
    in_quarters: int | None
    suppression_crews: int
    ems_crews: int
    units: Mapping[str, UnitReadiness]


@dataclass(frozen=True, kw_only=True, slots=True)
class Readiness:
    """The department's staffing now."""

    on_duty: int | None
    minimum: int
    tier: int | None
    surplus: int
    # Each way in which the day falls below the policy's minimums, as a sentence. Calls do not change these.
    shortages: tuple[str, ...]
    stations: Mapping[str, StationReadiness]

    @property
    def below_minimum(self) -> bool:
        return bool(self.shortages)


def readiness(crewing: Crewing, states: Mapping[str, UnitState]) -> Readiness:
    """Return the staffing of the department, and of each station and unit, with the units in these states."""
    return Readiness(
        on_duty=crewing.on_duty,
        minimum=crewing.minimum,
        tier=crewing.tier,
        surplus=crewing.surplus,
        shortages=tuple(_shortages(crewing, states)),
        stations={number: _station(crewing, pool) for number, pool in crewing.pools(states).items()},
    )


def _station(crewing: Crewing, pool: Pool) -> StationReadiness:
    house = pool.house
    return StationReadiness(
        style=crewing.standards.style(house.number),
        status=_status(pool),
        people=house.people,
        in_quarters=pool.free if isinstance(pool, PeoplePool) else None,
        suppression_crews=house.suppression_crews,
        ems_crews=house.ems_crews,
        units={code: _unit(pool, code) for code in pool.companies},
    )


def _unit(pool: Pool, code: str) -> UnitReadiness:
    if pool.out.get(code) is not None:
        return UnitReadiness(pool.out[code])
    if pool.companies[code].closed:
        crew = Crew(0)
    elif pool.shared and code not in pool.ready:
        crew = Crew(None if code in pool.out else 0)
    else:
        crew = pool.crews([code])[code]
    return UnitReadiness(crew.people, crew.ems_only, pool.barred.get(code, ""))


def _status(pool: Pool) -> StationStatus:
    ready = [code for code in pool.ready if not pool.companies[code].standard.on_request]
    ems = [code for code in ready if pool.companies[code].standard.ems]
    fire = [code for code in ready if code not in ems]
    if not ems or not fire:
        return StationStatus.SINGLE if ems or fire else StationStatus.UNSTAFFED
    together = any(pool.allows([one, other]) for one in fire for other in ems)
    return StationStatus.BOTH if together else StationStatus.OR


def _shortages(crewing: Crewing, states: Mapping[str, UnitState]) -> Iterator[str]:
    """Yield a sentence for each daily minimum that is not met."""
    if crewing.on_duty is not None and crewing.on_duty < crewing.minimum:
        yield f"{crewing.on_duty} on duty is below the minimum of {crewing.minimum}."
    types = {unit.code: unit.type for unit in crewing.units}
    # A unit on a call still counts, and so do the people of one that is out of service.
    out_of_service = {
        code: UnitState(state.status) for code, state in states.items() if state.status == Status.OUT_OF_SERVICE
    }
    pools = (type(pool)(_without_waivers(pool.house), pool.absent) for pool in crewing.pools(out_of_service).values())
    staffed = [code for pool in pools for code in pool.standing()]
    counts = Counter([*staffed, *(types[code] for code in staffed)])
    for standard in crewing.policy.document.crews:
        count = counts[standard.resource]
        minimum = standard.in_service
        if count < minimum:
            name = crewing.policy.catalog[standard.resource].name
            out = [code for code in types if code in out_of_service and standard.resource in (code, types[code])]
            why = f" Out of service: {listed(out)}." if out else ""
            yield f"{name}: {count} staffed as the policy requires, and the daily minimum is {minimum}.{why}"


def _without_waivers(house: StaffedStation) -> StaffedStation:
    """Return the station with no qualification waived, as the daily minimum requires."""
    companies = {code: replace(company, seats=seats_of(company.standard)) for code, company in house.companies.items()}
    return replace(house, companies=companies)
