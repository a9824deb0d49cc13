"""Closing or shortening units, on a day when fewer are on duty than the staffing matrix places."""

from dataclasses import dataclass
from datetime import datetime

from apparatus.models import Unit
from common.actors import Actor
from common.errors import NotAllowed, Refused
from departments.changes import changing
from runcards.engine.crews import Crewing
from staffing.models import CrewException, UnitOrder
from staffing.orders import approve_exception, order_unit, request_exception

REASON = "Too few on duty for the staffing matrix"


@dataclass(frozen=True, slots=True)
class Cut:
    """A unit that could give up a member, with its present crew and its minimum."""

    code: str
    crew: int
    minimum: int

    @property
    def shorter(self) -> int:
        return self.crew - 1

    @property
    def needs_exception(self) -> bool:
        return self.shorter < self.minimum


def cuts_for(crewing: Crewing) -> list[Cut]:
    """Return the units that have a crew in today's column of the staffing matrix, in the fleet's order."""
    column = crewing.standards.column(crewing.on_duty)
    cuts = {
        code: Cut(code, crew.people, pool.companies[code].minimum)
        for pool in crewing.at_rest.values()
        for code, crew in pool.crews(pool.companies.keys() & column.keys()).items()
        if crew.people
    }
    return [cuts[unit.code] for unit in crewing.units if unit.code in cuts]


def cut_unit(*, unit: Unit, people: int, actor: Actor, now: datetime) -> UnitOrder | CrewException:
    """Order a unit's crew down to `people` until the shift changes, and return the order.

    A crew of 0 closes it. A crew below the minimum needs an exception. One is requested, and approved if the actor may
    approve it. If not, the waiting exception is returned and no order is made.
    """

    def order() -> UnitOrder:
        kind = UnitOrder.Kind.CREW if people else UnitOrder.Kind.CLOSE
        return order_unit(unit=unit, kind=kind, people=people, reason=REASON, actor=actor, now=now)

    with changing(unit.department, actor, REASON):
        try:
            return order()
        except Refused as refusal:
            if refusal.code != "needs_exception":
                raise
        exception = request_exception(unit=unit, minimum=people, reason=REASON, actor=actor, now=now)
        try:
            approve_exception(exception=exception, actor=actor, now=now)
        except NotAllowed:
            return exception
        return order()
