"""What coverage is measured against."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import shapely

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import look_up
from runcards.engine.document import CallType, Zone
from runcards.engine.policy import Policy
from runcards.engine.requirements import at_scene
from runcards.engine.resources import Kind

# These only suggest a first run's choices, which its report names and the next run can change.
BUILDING_FIRE = re.compile(r"(structur|building|house|dwelling|residential)\w* fire|box alarm|full box", re.IGNORECASE)
ENGINE = re.compile(r"engine|pumper|quint", re.IGNORECASE)
LADDER = re.compile(r"ladder|tower|aerial|quint|platform|^truck", re.IGNORECASE)
WILDLAND = re.compile(r"brush|wildland|forestry|light", re.IGNORECASE)


class PlanningError(ValueError):
    """A plan cannot be worked out as it was asked for. The message says why."""


class Measure(StrEnum):
    FIRST_UNIT = "first_unit"
    FULL_CARD = "full_card"
    ENGINE = "engine"
    LADDER = "ladder"

    @property
    def words(self) -> str:
        return "Whole card" if self is Measure.FULL_CARD else self.replace("_", " ").capitalize()

    @property
    def is_in_miles(self) -> bool:
        return self in (Measure.ENGINE, Measure.LADDER)


@dataclass(frozen=True, kw_only=True)
class Benchmarks:
    """The call that is made everywhere, the area that counts, and the limits: by default NFPA 1710's and ISO's."""

    call_type: str
    # As a scenario's time is written. Rules and turnout times may depend on it.
    when: str = "Wed 10:00"
    # The zones of this layer are the district. With none, it is the whole map, by nearest station.
    layer: str = ""
    with_freeways: bool = False
    # Travel, without turnout.
    first_unit_seconds: int = 240
    full_card_seconds: int = 480
    engine_miles: float = 1.5
    ladder_miles: float = 2.5
    # With no first unit types, any unit that is sent counts. With no engine or ladder types, that is not measured.
    first_unit_types: tuple[str, ...] = ()
    engine_types: tuple[str, ...] = ()
    ladder_types: tuple[str, ...] = ()

    @property
    def limits(self) -> dict[Measure, float]:
        """Return the seconds or miles within which a place is covered, for each measure that is taken."""
        limits: dict[Measure, float] = {
            Measure.FIRST_UNIT: self.first_unit_seconds,
            Measure.FULL_CARD: self.full_card_seconds,
        }
        if self.engine_types:
            limits[Measure.ENGINE] = self.engine_miles
        if self.ladder_types:
            limits[Measure.LADDER] = self.ladder_miles
        return limits


def suggested_benchmarks(policy: Policy) -> Benchmarks:
    """Return the usual limits, for the call type most like a building fire. Raises PlanningError if there is none."""
    if not policy.call_types:
        raise PlanningError("The policy has no call types yet, so there is no card to measure.")

    def likeness(entry: CallType) -> tuple[bool, bool, int]:
        places = at_scene(look_up(policy, Facts(call_type=entry.name)).places)
        if places and BUILDING_FIRE.search(entry.name):
            # The plainest of them: "Building Fire" and not "Building Fire (High Rise)".
            return True, True, -len(entry.name)
        return False, entry.fire_related, sum(each.count for each in places)

    def types_like(pattern: re.Pattern[str]) -> tuple[str, ...]:
        own = (each for each in policy.catalog if each.kind is Kind.TYPE and not each.outside)
        return tuple(each.code for each in own if pattern.search(each.name) and not WILDLAND.search(each.name))

    return Benchmarks(
        call_type=max(policy.call_types.values(), key=likeness).name,
        layer=next(iter(drawn_layers(policy)), ""),
        engine_types=types_like(ENGINE),
        ladder_types=types_like(LADDER),
    )


def drawn_layers(policy: Policy) -> list[str]:
    """Return the layers that have boundaries: the first-due layer, and then the others, the largest first."""

    def standing(layer: str) -> tuple[bool, float]:
        area = sum(shapely.from_wkt(zone.boundary).area for zone in district_zones(policy, layer) if zone.boundary)
        return layer != policy.document.coverage.first_due_layer, -area

    aid = policy.document.coverage.aid_zones
    layers = dict.fromkeys(zone.layer for zone in policy.document.zones if zone.boundary and zone.name not in aid)
    return sorted(layers, key=standing)


def district_zones(policy: Policy, layer: str) -> Sequence[Zone]:
    """Return a layer's zones, without those where the department only gives aid or that lie outside a layer."""
    aid = policy.document.coverage.aid_zones
    zones = (zone for zone in policy.document.zones if zone.layer == layer and zone.name not in aid)
    return [zone for zone in zones if zone.boundary or not zone.outside_layer]
