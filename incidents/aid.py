"""Units shared between neighbouring departments. Each has one status, the lender's, and nothing else is shared."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from django.db import transaction

from apparatus.models import BorrowedUnit, SharedUnit, Unit, UnitStatus
from common.actors import Actor, acting
from common.errors import Conflict
from departments.changes import DepartmentCache
from departments.models import ChangeStamp, Department
from runcards.engine.crews import Pool
from runcards.engine.fleet import Status, UnitState
from runcards.policies import compiled_in_force
from runcards.unit_states import at_cover, read_states
from staffing.duty import crewing_at

MIRRORED = ["status", "status_at", "latitude", "longitude", "fixed_at"]


class Loan(NamedTuple):
    """A lender's unit that another department may send."""

    # What the borrower calls it.
    code: str
    lender: Department
    unit: Unit


@contextmanager
def changing_with_neighbours(department: Department, actor: Actor) -> Iterator[None]:
    """Open a transaction as `changing` does, locking every department that units could pass to or from.

    The locks are always taken in one order. If the set of neighbours grew while they were awaited, it starts again.
    """
    while True:
        slugs = _linked_departments(department)
        with transaction.atomic(), acting(actor):
            stamps = ChangeStamp.objects.filter(department__in=Department.objects.filter(slug__in=slugs))
            list(stamps.order_by("pk").select_for_update())
            if _linked_departments(department) <= slugs:
                yield
                if len(slugs) > 1:
                    _mirror(slugs)
                return


def loans_to(department: Department) -> tuple[Loan, ...]:
    """Return the units that the department borrows.

    It can be cached under the borrower's stamp, since a lender's slug and a unit's code never change.
    """
    links = BorrowedUnit.objects.filter(department=department).select_related("unit")
    units = Unit.objects.select_related("department")
    found = ((link, units.filter(department__slug=link.lender, code=link.lenders_code).first()) for link in links)
    return tuple(Loan(link.unit.code, unit.department, unit) for link, unit in found if unit)


def borrowed_states(current: DepartmentCache, at: datetime) -> dict[str, UnitState]:
    """Return the borrowed units' states by the borrower's codes. With no loans it makes no query."""
    states: dict[str, UnitState] = {}
    for lender, loans in groupby(current.read(loans_to), key=lambda loan: loan.lender):
        states |= _from_lender(current.department, lender, list(loans), at)
    return states


def _from_lender(borrower: Department, lender: Department, loans: list[Loan], at: datetime) -> dict[str, UnitState]:
    """Return one lender's units as the borrower sees them, withholding any that is unshared, busy or without a crew."""
    current = DepartmentCache.of(lender)
    lenders_states = read_states(lender)
    shared = current.read(_shared_with, borrower.slug)
    ours = UnitStatus.objects.filter(unit__department=lender, aiding=borrower).values_list("unit__code", "incident")
    on_our_incidents = dict(ours)
    covering = UnitStatus.objects.filter(unit__department=lender, covering_for=borrower, status=Status.AVAILABLE.value)
    covers = {code: cover for code, cover in covering.values_list("unit__code", "cover") if cover}
    pools: Mapping[str, Pool] = {}
    stations: Mapping[str, str] = {}
    with suppress(Conflict):
        crewing = crewing_at(current, compiled_in_force(current, at).policy, at)
        pools, stations = crewing.pools(lenders_states), crewing.stations
    states = {}
    # By station, the units that are offered so far.
    offered: dict[str, list[str]] = {}
    for code, _, unit in loans:
        state = replace(lenders_states.get(unit.code, UnitState()), incident="", withheld="", crew=None, post=None)
        pool = pools.get(stations[unit.code]) if unit.code in stations else None
        if unit.code in on_our_incidents:
            state = replace(state, incident=on_our_incidents[unit.code])
        elif unit.code in covers:
            state = at_cover(replace(state, status=Status.AVAILABLE), covers[unit.code])
        elif unit.code not in shared:
            state = UnitState(Status.OUT_OF_SERVICE, withheld=f"no longer shared by {lender}")
        elif state.is_out and state.status != Status.OUT_OF_SERVICE:
            state = replace(state, withheld=f"on a call for {lender}")
        elif pool and state.status == Status.AVAILABLE:
            # Only as many as the station can crew at once are offered, so that no choice among them overdraws it.
            together = [*offered.get(pool.house.number, []), unit.code]
            if unit.code in pool.ready and pool.allows(together):
                offered[pool.house.number] = together
            else:
                state = replace(state, withheld=f"without a crew at {lender}")
        states[code] = state
    crews = {
        code: crew.people for number, codes in offered.items() for code, crew in pools[number].crews(codes).items()
    }
    return {code: replace(states[code], crew=crews.get(unit.code, states[code].crew)) for code, _, unit in loans}


def _shared_with(lender: Department, slug: str) -> frozenset[str]:
    shares = SharedUnit.objects.filter(department=lender, shared_with=slug, unit__retired=False)
    return frozenset(shares.values_list("unit__code", flat=True))


def _linked_departments(department: Department) -> set[str]:
    """Return the slugs of this department and of all that are linked to it by loans, directly or through others."""
    pairs = set(BorrowedUnit.objects.order_by().values_list("department__slug", "lender"))
    slugs = {department.slug}
    while more := {slug for pair in pairs if not slugs.isdisjoint(pair) for slug in pair} - slugs:
        slugs |= more
    return slugs


def _mirror(slugs: set[str]) -> None:
    """Copy each shared unit's status to the borrower's row, for lists and pages. Dispatch never reads the copy."""
    for borrower in Department.objects.filter(slug__in=slugs):
        for code, lender, unit in DepartmentCache.of(borrower).read(loans_to):
            real = UnitStatus.objects.filter(unit=unit).first() or UnitStatus()
            is_ours = real.aiding_id == borrower.pk
            if not is_ours and unit.code not in DepartmentCache.of(lender).read(_shared_with, borrower.slug):
                real = UnitStatus(status=Status.OUT_OF_SERVICE.value)
            copy = {name: getattr(real, name) for name in MIRRORED} | {"incident": real.incident if is_ours else ""}
            UnitStatus.objects.update_or_create(unit=borrower.unit_set.get(code=code), defaults=copy)
