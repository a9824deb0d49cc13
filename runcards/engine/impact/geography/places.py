"""Hazard sites and ordinary addresses, looked up under both revisions as a call to them would be."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from runcards.engine.cards.positions import place_call
from runcards.engine.document import Site
from runcards.engine.fleet import Point, miles_between
from runcards.engine.impact.geography.matching import Rows
from runcards.engine.impact.geography.territory import kept_zones
from runcards.engine.impact.geography.words import length_words
from runcards.engine.names import listed
from runcards.engine.policy import Policy
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import NO_NUMBER, Centerlines

# A site that moves less than this (about 50 feet) is where it was.
SITE_MOVED_MILES = 0.01
# An address that moves less than this is still on its block.
ADDRESS_MOVED_MILES = 0.1
# How many addresses are tried where the maps differ, and then how many elsewhere, for each of the two maps.
MAX_TOUCHED = 1000
MAX_OTHERS = 250


class Place(NamedTuple):
    """Where a revision puts a call."""

    point: Point | None
    zones: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Move:
    """A site or an address that the two revisions put in different places, or different zones."""

    name: str
    old: Place
    new: Place
    # Without the zones that it stays in.
    zones_left: tuple[str, ...]
    zones_joined: tuple[str, ...]
    # 0 unless it moved far enough to count.
    miles: float

    @property
    def is_lost(self) -> bool:
        return bool(self.old.point and not self.new.point)

    @property
    def is_found(self) -> bool:
        return bool(self.new.point and not self.old.point)

    @property
    def changes_zone(self) -> bool:
        return bool(self.zones_left or self.zones_joined)

    @property
    def sentence(self) -> str:
        parts = []
        if self.is_lost or self.is_found:
            parts.append("no longer has a position" if self.is_lost else "now has a position")
        if self.miles:
            parts.append(f"moves {length_words(self.miles)}")
        if self.zones_left and self.zones_joined:
            parts.append(f"goes from {listed(self.zones_left)} to {listed(self.zones_joined)}")
        elif self.changes_zone:
            parts.append(
                f"leaves {listed(self.zones_left)}" if self.zones_left else f"is now in {listed(self.zones_joined)}"
            )
        return f"{self.name} {', and '.join(parts)}."


@dataclass(frozen=True, slots=True)
class AddressMoves:
    moves: tuple[Move, ...]
    # How many addresses the old revision found, of those that were tried.
    tried: int
    # Some of the old map's address points or blocks were not tried.
    is_sample: bool


class Mover:
    """Compares places under two revisions."""

    def __init__(self, before: Policy, after: Policy) -> None:
        self._before = before
        self._after = after
        self._kept = kept_zones(before, after)

    def sites(self) -> list[Move]:
        """Return the hazard sites in both revisions that move or change zone, the gravest first."""
        before, after = self._before, self._after
        is_same_ground = ground_of(before) == ground_of(after)
        moves = (
            self._move(
                f"{new.name} ({new.address})",
                _place(before, old.address, old),
                _place(after, new.address, new),
                SITE_MOVED_MILES,
            )
            for old, new in _site_pairs(before.document.sites, after.document.sites)
            if not (is_same_ground and whereabouts(old) == whereabouts(new))
        )
        return _gravest_first(moves)

    def addresses(self, touched_segments: Rows, touched_points: Rows) -> AddressMoves:
        """Try the old revision's addresses under both: those of the rows that were changed, and some of the others."""
        street_map = self._before.street_map
        texts: list[str] = []
        is_sample = False
        if street_map and (points := street_map.address_points):
            rows, is_sample = _to_try(np.arange(len(points)), touched_points)
            texts += (_address_of(points, row) for row in rows)
        if street_map and (streets := street_map.centerlines):
            numbered = np.flatnonzero(
                (streets.columns["ranges"] != NO_NUMBER).any(axis=1) & (streets.columns["names"] > 0)
            )
            rows, is_part = _to_try(numbered, touched_segments)
            is_sample |= is_part
            texts += (text for row in rows for text in _addresses_on(streets, row))
        places = {text: _place(self._before, text) for text in dict.fromkeys(texts)}
        found = {text: place for text, place in places.items() if place.point}
        moves = (self._move(text, old, _place(self._after, text), ADDRESS_MOVED_MILES) for text, old in found.items())
        return AddressMoves(tuple(_gravest_first(moves)), len(found), is_sample)

    def _move(self, name: str, old: Place, new: Place, least_miles: float) -> Move | None:
        left = tuple(was for was in old.zones if not any((was, now) in self._kept for now in new.zones))
        joined = tuple(now for now in new.zones if not any((was, now) in self._kept for was in old.zones))
        miles = miles_between(old.point, new.point) if old.point and new.point else 0
        move = Move(name, old, new, left, joined, miles if miles >= least_miles else 0)
        return move if move.miles or move.changes_zone or move.is_lost or move.is_found else None


def ground_of(policy: Policy) -> tuple[object, ...]:
    """Return all that decides where a site is and in which zones, apart from the sites themselves."""
    settings = policy.settings
    zones = [(zone.name, zone.layer, zone.boundary, zone.outside_layer) for zone in policy.document.zones]
    return settings.street_map, settings.address_points, settings.city, settings.state, zones


def whereabouts(site: Site) -> tuple[object, ...]:
    """Return what a site itself says of where it is."""
    return site.address, site.latitude, site.longitude, site.zones


def _place(policy: Policy, address: str, site: Site | None = None) -> Place:
    """Return where a call to this address is put. `site` stands in if its own address does not find it."""
    sites = policy.sites.match(address).sites or ((site,) if site else ())
    position = place_call(None, address, sites, policy.street_map).position
    point = position.point if position else None
    zones, _ = policy.zones.locate((), [zone for each in sites for zone in each.zones], point)
    return Place(point, tuple(zone.name for zone in zones))


def _site_pairs(old: Sequence[Site], new: Sequence[Site]) -> Iterator[tuple[Site, Site]]:
    """Yield each site before and after: by its name and address, or else by one of them that no other has."""
    for name in ("key", "name", "address"):
        value_of = attrgetter(name)
        was, now = _alone_in(old, value_of), _alone_in(new, value_of)
        shared = was.keys() & now.keys()
        yield from ((site, now[value]) for value, site in was.items() if value in shared)
        old, new = ([site for site in sites if value_of(site) not in shared] for sites in (old, new))


def _alone_in(sites: Iterable[Site], value_of: Callable[[Site], str]) -> dict[str, Site]:
    groups: dict[str, list[Site]] = {}
    for site in sites:
        groups.setdefault(value_of(site), []).append(site)
    return {value: group[0] for value, group in groups.items() if len(group) == 1}


def _gravest_first(moves: Iterable[Move | None]) -> list[Move]:
    return sorted(filter(None, moves), key=lambda move: (not move.is_lost, not move.changes_zone, -move.miles))


def _to_try(rows: Rows, touched: Rows) -> tuple[list[int], bool]:
    """Return the rows to try, spread evenly if there are too many, and whether any is left out."""
    is_touched = np.isin(rows, touched)
    chosen = _spread(rows[is_touched], MAX_TOUCHED) + _spread(rows[~is_touched], MAX_OTHERS)
    return chosen, len(chosen) < len(rows)


def _spread(rows: Rows, most: int) -> list[int]:
    return rows[np.linspace(0, len(rows), min(most, len(rows)), endpoint=False).astype(np.int64)].tolist()


def _address_of(points: AddressPoints, row: int) -> str:
    point = points[row]
    return ", ".join(filter(None, [f"{point.number} {point.street}", point.city]))


def _addresses_on(streets: Centerlines, row: int) -> Iterator[str]:
    """Yield the lowest address of a segment's one side and the highest of the other, which a shorter range loses."""
    segment = streets[row]
    sides = [side for side in (segment.left, segment.right) if NO_NUMBER not in (side.first, side.last)]
    for side, end in zip([*sides[:1], *sides[-1:]], (min, max), strict=False):
        yield ", ".join(filter(None, [f"{end(side.first, side.last)} {segment.names[0]}", side.city]))
