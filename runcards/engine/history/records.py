"""A call as a CAD export tells it, and its names in the department's own terms."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from runcards.engine.calls import Call, Facts
from runcards.engine.cards.almanac import with_first_station
from runcards.engine.cards.lookup import Escalation
from runcards.engine.cards.positions import place_call
from runcards.engine.document import Site
from runcards.engine.document.alarm_names import UnknownAlarmError
from runcards.engine.fleet import Point, Position, Unit
from runcards.engine.names import name_key
from runcards.engine.policy import Policy
from runcards.engine.resources import Catalog, Kind
from runcards.engine.streets.street_map import StreetMap

# A unit that is sent later than this was added to the first dispatch, not part of it.
FIRST_DISPATCH_SECONDS = 60
IGNORE = "-"
CALL_TYPE, UNIT, UNIT_TYPE, PRIORITY = "call type", "unit", "unit type", "priority"
NO_SUCH_ALARM = "The call type has no such alarm"


class Run(NamedTuple):
    """One unit's response to a past call."""

    unit: str
    # What CAD calls its type, if the export says.
    kind: str
    # Seconds from the incident's first dispatch.
    sent: int
    cleared: int | None
    # Seconds from its own dispatch to en route, and from then to on scene. They are as written, so may be negative.
    turnout: int | None = None
    travel: int | None = None
    # Whether it ran with lights and siren, if the export says.
    is_emergency: bool | None = None


@dataclass(frozen=True, slots=True)
class PastCall:
    """One incident of a CAD export, in CAD's own names."""

    number: str
    at: datetime
    call_type: str
    runs: tuple[Run, ...]
    priority: str = ""
    address: str = ""
    point: Point | None = None
    zone: str = ""
    station: str = ""
    # A name or a number. It may be the alarm at dispatch, or the highest that the incident reached.
    alarm: str = ""

    @property
    def first_dispatch(self) -> list[Run]:
        """Return the runs that were sent at the start, and not added later."""
        return [run for run in self.runs if run.sent <= FIRST_DISPATCH_SECONDS]

    @property
    def has_later_units(self) -> bool:
        """Return whether units were added later, so that its alarm may have been struck after the first dispatch."""
        return len(self.first_dispatch) < len(self.runs)


class NotJudged(Exception):
    """A past call cannot be held against the policy. `reason` is general, and `about` has the particulars."""

    def __init__(self, reason: str, about: str = "") -> None:
        super().__init__(reason, about)
        self.reason, self.about = reason, about


@lru_cache(maxsize=8192)
def cad_key(name: str) -> str:
    """Return the form in which CAD's names are compared. CAD pads numbers, so E01 is E1.

    Cached by name, since a history repeats a few names on every row. The least recently used go first.
    """
    return name_key(re.sub(r"(?<![\d.])0+(?=\d)", "", name))


def with_priority(call_type: str, priority: str) -> str:
    """Return the label of a call type at one priority: "Medical Priority 2" for "Medical" and "P2"."""
    return f"{call_type} Priority {re.sub(r'(?i)^(priority|pri|p) ?(?=[0-9])|^priority ', '', priority)}"


def alarm_of(policy: Policy, facts: Facts, past: PastCall) -> int:
    """Return the level that the export's alarm means. Raises NotJudged for a name that the call type does not have."""
    # Some systems count from 0.
    if not name_key(past.alarm).strip("0"):
        return 1
    try:
        return Escalation(policy, facts).read_alarm(1, past.alarm)[0]
    except UnknownAlarmError as error:
        raise NotJudged(NO_SUCH_ALARM, past.alarm) from error


def position_of_call(past: PastCall, street_map: StreetMap | None, sites: Sequence[Site] = ()) -> Position | None:
    """Return CAD's position, or else that of the sites at the call's address, or else the address's on the map."""
    return place_call(past.point, past.address, sites, street_map).position


class CadNames:
    """Turns a CAD export's names into the department's units and call types.

    `meanings` holds what people have said that a name means, under keys such as "unit: E01".
    """

    def __init__(self, meanings: Mapping[str, str], units: Sequence[Unit], catalog: Catalog) -> None:
        parted = ((key.partition(": "), value) for key, value in meanings.items())
        self._meanings = {(noun, cad_key(name)): value for (noun, _, name), value in parted if value}
        self._catalog = catalog
        self._by_code = {unit.code: unit for unit in units}
        named = {cad_key(text): unit for unit in units for text in catalog[unit.code].spellings}
        self._units = named | {cad_key(unit.code): unit for unit in units}

    def is_in_fleet(self, unit: Unit) -> bool:
        """Return whether the unit is one of the fleet's, and not made up from its type."""
        return unit.code in self._by_code

    def meaning(self, noun: str, name: str) -> str:
        """Return what people have said that this name means, or an empty string."""
        return self._meanings.get((noun, cad_key(name)), "")

    def call_type(self, policy: Policy, label: str, priority: str) -> str:
        """Return a label that the policy knows, or raise NotJudged. One such as "Medical Priority 2" comes first."""
        meant = self.meaning(CALL_TYPE, label) or label
        if meant == IGNORE:
            raise NotJudged("The call type is left out of the audit", label)
        spellings = [with_priority(meant, priority), meant] if priority else [meant]
        for spelling in spellings:
            if policy.glossaries["call_types"].find(spelling):
                return spelling
        raise NotJudged("The call type is not in the policy", label or "(blank)")

    def call(self, policy: Policy, past: PastCall, modes: tuple[str, ...]) -> Call:
        """Return the past call as one to put to the policy, without any zone or mode that the policy lacks."""
        call = Call(
            call_type=self.call_type(policy, past.call_type, past.priority),
            at=past.at,
            address=past.address if policy.document.sites or policy.street_map else "",
            point=past.point,
            zones=(past.zone,) if past.zone and policy.glossaries["zones"].find(past.zone) else (),
            modes=tuple(mode for mode in modes if policy.glossaries["modes"].find(mode)),
        )
        return with_first_station(policy, call, self._by_code.values())

    def type_of(self, kind: str) -> str:
        """Return the code of the type that CAD calls `kind`, or an empty string if that is unknown or ambiguous."""
        found = [resource.code for resource in self._catalog.spelled(kind) if resource.kind is Kind.TYPE]
        return self.meaning(UNIT_TYPE, kind) or (found[0] if len(found) == 1 else "")

    def unit(self, name: str, kind: str) -> Unit | str:
        """Return the unit that CAD names. One that is not in the fleet is made up, if its type is known.

        Otherwise it returns IGNORE for one that is no part of any card, and an empty string for one that is unknown.
        """
        meant = self.meaning(UNIT, name)
        unit = self._by_code.get(meant or name)
        if unit is None and not meant:
            unit = self._units.get(cad_key(name))
        if unit:
            return unit
        type_code = meant or (self.type_of(kind) if kind else "")
        if type_code in self._catalog:
            return Unit(name, type_code)
        return IGNORE if type_code == IGNORE else ""
