"""Changes to stations and units, applied to copies of the fleet and the policy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import count

from runcards.engine.document import CrewStyle, StationStandard
from runcards.engine.fleet import Point, Unit, miles_between
from runcards.engine.names import did_you_mean, listed, name_key, nearest_names
from runcards.engine.planning.coverage.benchmarks import PlanningError
from runcards.engine.policy import Policy
from runcards.engine.resources import Catalog, Kind, Resource

# Farther than this from every station, a position is taken for a slip, such as a longitude with no minus sign.
MAX_MILES_AWAY = 100
MAX_TURNOUT = 3600


class Action(StrEnum):
    OPEN = "open"
    MOVE = "move"
    CLOSE = "close"
    ASSIGN = "assign"
    TAKE_OUT = "take_out"


@dataclass(frozen=True, kw_only=True)
class Change:
    """One change. Each action reads only some of the fields."""

    action: Action
    station: str = ""
    # Where a station opens or moves to, and the address that was typed for it, if one was.
    point: Point | None = None
    address: str = ""
    # The units to move there or to take out. In a station that opens or is assigned them, a type is a new unit.
    units: tuple[str, ...] = ()
    # Where a closing station's units go. With none, they are taken out.
    to_station: str = ""
    # A new station's. With none, it has that of the first unit that moves there, or else the department's.
    turnout_seconds: int | None = None


class Redeployment:
    """The fleet, the stations and their standards after some changes, in order. Raises PlanningError."""

    def __init__(
        self, policy: Policy, units: Sequence[Unit], stations: Mapping[str, Point | None], changes: Sequence[Change]
    ) -> None:
        self.policy = policy
        self.units = {unit.code: unit for unit in units}
        self.stations = dict(stations)
        self.standards = {entry.station.upper(): entry for entry in policy.document.stations}
        self._resources = list(policy.catalog)
        # Each change as a sentence, with what was assumed.
        self.sentences = [getattr(self, f"_{change.action}")(change) for change in changes]
        if not any(unit.station for unit in self.units.values()):
            raise PlanningError("These changes leave the department with no units.")

    @property
    def catalog(self) -> Catalog:
        return Catalog(self._resources)

    def _open(self, change: Change) -> str:
        number = change.station.strip()
        if not number:
            raise PlanningError("Give the new station a number.")
        if number.upper() in map(str.upper, self.stations):
            raise PlanningError(f"There is a Station {number} already. Give the new one another number, or move it.")
        if not change.units:
            raise PlanningError(
                f"Station {number} would have no units. Name some to move there, or types for new ones."
            )
        if not 0 <= (change.turnout_seconds or 0) <= MAX_TURNOUT:
            raise PlanningError(f"A turnout is from 0 to {MAX_TURNOUT:,} seconds.")
        self.stations[number] = self._position(change)
        moving = (unit for unit in map(self._find_unit, change.units) if unit)
        like = next((self.standards.get(unit.station.upper()) for unit in moving), None)
        standard = StationStandard(station=number, style=CrewStyle.DEDICATED)
        if change.turnout_seconds is not None:
            standard = replace(standard, turnout_seconds=change.turnout_seconds)
        elif like:
            standard = replace(standard, turnout_seconds=like.turnout_seconds, turnout_by_hours=like.turnout_by_hours)
        self.standards[number.upper()] = standard
        turnout = self.policy.settings.turnout_seconds if standard.turnout_seconds is None else standard.turnout_seconds
        hours = ", or as its unit's old station does at some hours" if standard.turnout_by_hours else ""
        return (
            f"Station {number} opens at {_where(change)}, with {self._house(number, change.units)}. "
            f"Each unit there has its own crew, and turns out in {turnout} s{hours}."
        )

    def _move(self, change: Change) -> str:
        number = self._station(change.station)
        self.stations[number] = self._position(change)
        for unit in self._units_at(number):
            self._put(unit, number)
        return f"Station {number} moves to {_where(change)}."

    def _close(self, change: Change) -> str:
        number = self._station(change.station)
        units = self._units_at(number)
        codes = listed(unit.code for unit in units)
        if not units:
            sentence = f"Station {number}, which has no units, closes."
        elif change.to_station:
            to = self._station(change.to_station, must_be_placed=True)
            if to == number:
                raise PlanningError(f"Station {number} cannot both close and take its own units.")
            self._add_crews(number, to, units)
            for unit in units:
                self._put(unit, to)
            sentence = f"Station {number} closes. Its people move to Station {to}, with {codes}."
        else:
            for unit in units:
                del self.units[unit.code]
            sentence = f"Station {number} closes, and {codes} {'is' if len(units) == 1 else 'are'} taken out."
        del self.stations[number]
        self.standards.pop(number.upper(), None)
        return sentence

    def _assign(self, change: Change) -> str:
        number = self._station(change.station, must_be_placed=True)
        if not change.units:
            raise PlanningError(f"Name the units to move to Station {number}, or types for new ones.")
        sentence = f"Station {number} gets {self._house(number, change.units)}."
        if self._style(number) == CrewStyle.DEDICATED:
            return sentence
        return f"{sentence} It has no more people than before, and its units share them."

    def _take_out(self, change: Change) -> str:
        if not change.units:
            raise PlanningError("Name the units to take out.")
        codes = list(dict.fromkeys(self._unit(name).code for name in change.units))
        codes += [unit.code for unit in self.units.values() if unit.companion in codes and unit.code not in codes]
        for code in codes:
            del self.units[code]
        return f"{listed(codes)} {'is' if len(codes) == 1 else 'are'} taken out."

    def _house(self, number: str, names: Sequence[str]) -> str:
        """Put these units, or new ones of these types, in the station. Return them in words."""
        phrases = []
        named = {unit.code for unit in map(self._find_unit, names) if unit}
        for name in names:
            types = [each for each in self.policy.catalog.spelled(name) if each.kind is Kind.TYPE]
            if len(types) == 1 and not self._find_unit(name):
                phrases.append(f"a new {types[0].name} ({self._add_unit(types[0], number)})")
                continue
            unit = self._unit(name, noun="unit or type")
            if unit.agency:
                raise PlanningError(f"{unit.code} belongs to an outside agency, so it cannot be moved.")
            if unit.station == number:
                raise PlanningError(f"{unit.code} is at Station {number} already.")
            if unit.companion and unit.companion not in named:
                raise PlanningError(f"{unit.code} never goes without {unit.companion}. Move {unit.companion} instead.")
            companions = [
                each for each in self.units.values() if each.companion == unit.code and each.code not in named
            ]
            for each in (unit, *companions):
                phrases.append(f"{each.code} from Station {each.station}" if each.station else each.code)
                self._put(each, number)
        return listed(phrases)

    def _add_unit(self, kind: Resource, number: str) -> str:
        """Add a unit of this type to the station, and return its code: E9, or New E9 if that is taken."""
        taken = {name_key(code) for code in (*self.units, *(each.code for each in self._resources))}
        plain = f"{kind.code}{number}"
        codes = (plain if not turn else f"New {plain}" if turn == 1 else f"New {plain}-{turn}" for turn in count())
        code = next(code for code in codes if name_key(code) not in taken)
        self._resources.append(Resource(Kind.UNIT, code, code, types=(kind.code,)))
        self._put(Unit(code, kind.code, code), number)
        return code

    def _add_crews(self, closing: str, to: str, units: Sequence[Unit]) -> None:
        """Add a closing station's crews or people to another's, in the terms in which that one is staffed."""
        leaving, staying = self._standard(closing), self._standard(to)
        standards = (self.policy.standards.standard(unit.code, unit.type) for unit in units if not unit.companion)
        sizes = sorted((each.full or each.minimum if each else 0 for each in standards), reverse=True)
        style = self._style(closing)
        crews = len(sizes) if style == CrewStyle.DEDICATED else leaving.crews
        people = leaving.people if style == CrewStyle.PEOPLE else leaving.people or sum(sizes[:crews])
        is_counted = staying.people or self._style(to) == CrewStyle.PEOPLE
        people = staying.people + people if is_counted else 0
        self.standards[to.upper()] = replace(staying, crews=staying.crews + crews, people=people)

    def _put(self, unit: Unit, number: str) -> None:
        self.units[unit.code] = replace(unit, station=number, quarters=self.stations[number])

    def _units_at(self, number: str) -> list[Unit]:
        return [unit for unit in self.units.values() if unit.station == number]

    def _standard(self, number: str) -> StationStandard:
        return self.standards.get(number.upper()) or StationStandard(station=number)

    def _style(self, number: str) -> CrewStyle:
        return self._standard(number).style or self.policy.document.staffing.style

    def _station(self, typed: str, *, must_be_placed: bool = False) -> str:
        number = next((number for number in self.stations if number.upper() == typed.strip().upper()), None)
        if number is None:
            raise PlanningError(f"There is no Station {typed}." if typed.strip() else "Say which station.")
        if must_be_placed and self.stations[number] is None:
            raise PlanningError(f"Station {number} has no position, so its units' travel could not be estimated.")
        return number

    def _find_unit(self, name: str) -> Unit | None:
        key = name_key(name)
        alike = (unit for unit in self.units.values() if key in (name_key(unit.code), name_key(unit.name)))
        return self.units.get(name) or next(alike, None)

    def _unit(self, name: str, noun: str = "unit") -> Unit:
        if unit := self._find_unit(name):
            return unit
        nearest = nearest_names(name, {name_key(code): code for code in self.units})
        raise PlanningError(f"There is no {noun} “{name}”, or an earlier change took it out.{did_you_mean(nearest)}")

    def _position(self, change: Change) -> Point:
        """Return where the change puts its station: its point, or else where the map has its address."""
        point = change.point
        if point is None:
            if not change.address:
                raise PlanningError(
                    f"Say where Station {change.station} goes: an address, or a latitude and longitude."
                )
            if self.policy.street_map is None:
                raise PlanningError(
                    "The policy has no street map to find an address on. Give a latitude and longitude."
                )
            placement = self.policy.street_map.geocoder.locate(change.address)
            if placement.position is None:
                raise PlanningError(" ".join(placement.warnings) or f"“{change.address}” is not on the map.")
            point = placement.position.point
        if not (abs(point.latitude) <= 90 and abs(point.longitude) <= 180):
            raise PlanningError(f"{_where(change)} is not a latitude and a longitude, in that order.")
        miles = min((miles_between(point, other) for other in self.stations.values() if other), default=0)
        if miles > MAX_MILES_AWAY:
            raise PlanningError(f"{_where(change)} is {miles:,.0f} miles from the nearest station. Check its signs.")
        return point


def _where(change: Change) -> str:
    if change.address or change.point is None:
        return change.address
    return f"{change.point.latitude:.5f}, {change.point.longitude:.5f}"
