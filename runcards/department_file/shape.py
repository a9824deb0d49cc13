"""The parts of a department file, and their conversion to the engine's catalog and units."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from runcards.engine.document import Document, Names
from runcards.engine.fleet import Point, Unit
from runcards.engine.resources import Catalog, Kind, Resource
from runcards.engine.streets.sources import MapSource, no_maps

# The field that holds what lies beside the file, and is not written in it.
BESIDE = "maps"


@dataclass(frozen=True, kw_only=True)
class Part:
    """The base of every part of the file. Unknown fields and infinite numbers are refused."""

    __pydantic_config__ = {"extra": "forbid", "allow_inf_nan": False}


@dataclass(frozen=True, kw_only=True)
class DepartmentEntry(Part):
    slug: str
    name: str
    time_zone: str
    notice: str = ""


@dataclass(frozen=True, kw_only=True)
class PositionedPart(Part):
    """A part that may have a position."""

    latitude: float | None = None
    longitude: float | None = None

    @property
    def point(self) -> Point | None:
        return None if self.latitude is None or self.longitude is None else Point(self.latitude, self.longitude)


@dataclass(frozen=True, kw_only=True)
class StationEntry(PositionedPart):
    number: str
    name: str = ""
    address: str = ""
    assumption: str = ""


@dataclass(frozen=True, kw_only=True)
class CodedEntry(Part):
    """Anything that a run card can name by its code. Equipment needs no more than this."""

    code: str
    name: str
    aliases: Names = ()
    assumption: str = ""

    def resource(self, kind: Kind, types: Names = (), outside: bool = False) -> Resource:
        return Resource(kind, self.code, self.name, self.aliases, types, outside)


@dataclass(frozen=True, kw_only=True)
class AgencyEntry(PositionedPart, CodedEntry):
    pass


@dataclass(frozen=True, kw_only=True)
class TypeEntry(CodedEntry):
    outside: bool = False


@dataclass(frozen=True, kw_only=True)
class GroupEntry(CodedEntry):
    types: Names


@dataclass(frozen=True, kw_only=True)
class UnitEntry(CodedEntry):
    type: str
    also_serves_as: Names = ()
    equipment: Names = ()
    station: str = ""
    agency: str = ""
    companion: str = ""
    retired: bool = False


@dataclass(frozen=True, kw_only=True)
class Fleet(Part):
    """A department's stations, apparatus and outside agencies as plain values."""

    stations: tuple[StationEntry, ...] = ()
    agencies: tuple[AgencyEntry, ...] = ()
    types: tuple[TypeEntry, ...] = ()
    groups: tuple[GroupEntry, ...] = ()
    equipment: tuple[CodedEntry, ...] = ()
    units: tuple[UnitEntry, ...] = ()

    def catalog(self) -> Catalog:
        """Return everything that a run card can name."""
        return Catalog(
            [
                *(entry.resource(Kind.TYPE, outside=entry.outside) for entry in self.types),
                *(entry.resource(Kind.GROUP, entry.types) for entry in self.groups),
                *(entry.resource(Kind.EQUIPMENT) for entry in self.equipment),
                *(entry.resource(Kind.AGENCY) for entry in self.agencies),
                *(entry.resource(Kind.UNIT, (entry.type,)) for entry in self.units),
            ]
        )

    def engine_units(self) -> tuple[Unit, ...]:
        """Return the units that are not retired, in the form that the engine takes."""
        stations = {entry.number: entry.point for entry in self.stations}
        agencies = {entry.code: entry.point for entry in self.agencies}
        return tuple(
            Unit(
                code=entry.code,
                type=entry.type,
                name=entry.name,
                also_serves_as=frozenset(entry.also_serves_as),
                equipment=frozenset(entry.equipment),
                station=entry.station,
                quarters=stations.get(entry.station) or agencies.get(entry.agency),
                agency=entry.agency,
                companion=entry.companion,
            )
            for entry in self.units
            if not entry.retired
        )


@dataclass(frozen=True, kw_only=True)
class DepartmentFile(Fleet):
    """A whole department: its details, its fleet and its policy."""

    format: Literal["1"]
    department: DepartmentEntry
    policy: Document = field(default_factory=Document)
    # The streets and address points that were read from its folder, by hash.
    maps: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)

    def map_source(self, otherwise: MapSource = no_maps) -> MapSource:
        """Return the source to compile its policy with: its own maps, and any other from `otherwise`."""
        return lambda sha256: self.maps[sha256] if sha256 in self.maps else otherwise(sha256)
