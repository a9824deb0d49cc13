"""A call as a CAD export tells it, and its names in the department's own terms."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from runcards.engine.calls import Call
from runcards.engine.fleet import Point, Unit
from runcards.engine.names import name_key
from runcards.engine.policy import Policy
from runcards.engine.resources import Catalog, Kind

# A unit that is sent later than this was added to the first dispatch, not part of it.
FIRST_DISPATCH_SECONDS = 60
IGNORE = "-"
CALL_TYPE, UNIT, UNIT_TYPE = "call type", "unit", "unit type"


class Run(NamedTuple):
    unit: str
    # What CAD calls its type, if the export says.
    kind: str
    # Seconds from the incident's first dispatch.
    sent: int
    cleared: int | None


@dataclass(frozen=True, slots=True)
class PastCall:
    number: str
    at: datetime
    call_type: str
    runs: tuple[Run, ...]
    priority: str = ""
    address: str = ""
    point: Point | None = None
    zone: str = ""
    station: str = ""

    @property
    def first_dispatch(self) -> list[Run]:
        return [run for run in self.runs if run.sent <= FIRST_DISPATCH_SECONDS]


class NotJudged(Exception):
    def __init__(self, reason: str, about: str = "") -> None:
        super().__init__(reason, about)
        self.reason, self.about = reason, about


@lru_cache(maxsize=8192)
def cad_key(name: str) -> str:
    """CAD pads numbers, so E01 is E1."""
    return name_key(re.sub(r"(?<![\d.])0+(?=\d)", "", name))


def with_priority(call_type: str, priority: str) -> str:
    return f"{call_type} Priority {re.sub(r'(?i)^(priority|pri|p) ?(?=[0-9])|^priority ', '', priority)}"


class CadNames:
    """`meanings` holds what people have said, under keys such as "unit: E01"."""

    def __init__(self, meanings: Mapping[str, str], units: Sequence[Unit], catalog: Catalog) -> None:
        parted = ((key.partition(": "), value) for key, value in meanings.items())
        self._meanings = {(noun, cad_key(name)): value for (noun, _, name), value in parted if value}
        self._catalog = catalog
        self._by_code = {unit.code: unit for unit in units}
        named = {cad_key(text): unit for unit in units for text in catalog[unit.code].spellings}
        self._units = named | {cad_key(unit.code): unit for unit in units}
        self.unit = lru_cache(maxsize=8192)(self._unit)

    def meaning(self, noun: str, name: str) -> str:
        return self._meanings.get((noun, cad_key(name)), "")

    def call_type(self, policy: Policy, label: str, priority: str) -> str:
        """A label that the policy knows. A call type may be split by priority, as in "Medical Priority 2"."""
        if (meant := self.meaning(CALL_TYPE, label) or label) == IGNORE:
            raise NotJudged("The call type is left out of the audit", label)
        for each in (*[with_priority(meant, priority)] * bool(priority), meant):
            if policy.glossaries["call_types"].find(each):
                return each
        raise NotJudged("The call type is not in the policy", label or "(blank)")

    def call(self, policy: Policy, past: PastCall, modes: tuple[str, ...]) -> Call:
        return Call(
            call_type=self.call_type(policy, past.call_type, past.priority),
            at=past.at,
            address=past.address if policy.document.sites else "",
            point=past.point,
            zones=(past.zone,) if past.zone and policy.glossaries["zones"].find(past.zone) else (),
            modes=tuple(mode for mode in modes if policy.glossaries["modes"].find(mode)),
        )

    def type_of(self, kind: str) -> str:
        found = [each.code for each in self._catalog.spelled(kind) if each.kind is Kind.TYPE]
        return self.meaning(UNIT_TYPE, kind) or (found[0] if len(found) == 1 else "")

    def _unit(self, name: str, kind: str) -> Unit | str:
        """IGNORE for one that is no part of any card, and blank for one that is unknown."""
        meant = self.meaning(UNIT, name)
        if unit := self._by_code.get(meant or name) or (not meant and self._units.get(cad_key(name))):
            return unit
        code = meant or (kind and self.type_of(kind))
        return Unit(name, code) if code in self._catalog else IGNORE * (code == IGNORE)
