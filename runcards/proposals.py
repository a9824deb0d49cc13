"""Proposing first-due zones and running orders for a revision, and saving them into a draft."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.models import Department
from runcards.department_file.shape import Fleet
from runcards.engine.document import Document, Zone
from runcards.engine.editing.running_orders import DEFAULT_REACH_MILES, OrderMaker, Proposal, with_zones
from runcards.engine.names import listed
from runcards.engine.planning.districts import Districts, RoadOrderMaker
from runcards.engine.streets.stored import MapError
from runcards.engine.streets.street_map import StreetMap
from runcards.lifecycle.drafts import change_draft
from runcards.models import Revision
from runcards.rows.reading import read_sections
from runcards.rows.sections import SECTIONS
from runcards.stored_maps import stored_map
from tables.choices import counted

SECTIONS_READ = ("settings", "zones", "stations", "agencies", "rules")
STALE = "Nothing was saved, because the draft or the fleet changed after the preview. Look it over again."
FROM_STREETS = "Proposed from the street map"
MAX_REACH_MILES = 50
MAX_NAMED = 8


@dataclass(frozen=True, kw_only=True)
class Options:
    """What to propose. Those after `neighbours` matter only for zones that are drawn from a street map."""

    # A zone for each station, or else an order for each zone that there is.
    draws_zones: bool
    reach_miles: int = DEFAULT_REACH_MILES
    neighbours: bool = False
    # The numbers of stations that are first due nowhere.
    without: Collection[str] = ()
    within_outline: bool = True
    take_over: bool = False


def read_basis(revision: Revision) -> Document:
    """Return the parts of a revision that a proposal rests on."""
    return read_sections(revision, [SECTIONS[name] for name in SECTIONS_READ])


def propose(basis: Document, fleet: Fleet, options: Options) -> Proposal:
    """Return the proposal: by road if the policy has streets. Raises Refused if its map cannot be read."""
    try:
        street_map = StreetMap(basis.settings, stored_map) if basis.settings.street_map else None
    except MapError as error:
        raise Refused(str(error)) from error
    stations = {station.number: station.point for station in fleet.stations}
    inputs = basis, fleet.catalog(), fleet.engine_units(), stations
    if street_map is None or street_map.roads is None:
        maker = OrderMaker(*inputs, neighbours=options.neighbours)
        return maker.for_each_station(options.reach_miles) if options.draws_zones else maker.for_each_zone()
    by_road = RoadOrderMaker(*inputs, street_map, neighbours=options.neighbours)
    if not options.draws_zones:
        return by_road.for_each_zone()
    return by_road.districts(
        options.reach_miles, without=options.without, within_outline=options.within_outline, take_over=options.take_over
    )


def save_zones(
    zones: Sequence[Zone],
    *,
    basis: Document,
    department: Department,
    draft: Revision | None,
    actor: Actor,
    reason: str,
    now: datetime,
) -> Revision:
    """Save proposed zones into the draft, or a new one. Raises Conflict if what they rest on has changed since."""

    def change(document: Document) -> Document:
        if any(getattr(document, name) != getattr(basis, name) for name in SECTIONS_READ):
            raise Conflict(STALE)
        return with_zones(document, zones)

    return change_draft(
        department=department, draft=draft, change=change, with_it=lambda: None, actor=actor, reason=reason, now=now
    )


def fit_words(districts: Districts) -> str:
    """Return how well drawn zones follow the streets, and how far they reach."""
    fit = districts.fit
    # Rounded down, so that 100% means all.
    words = (
        f"{int(fit.share * 1000) / 10:g}% of the {fit.miles:,.0f} miles of street in these zones, freeways aside, are "
        "in the zone of their quickest station."
    )
    if fit.misplaced_miles:
        words += f" The rest lose {fit.mean_seconds_lost:.0f} s on average, for the sake of simpler borders."
    if districts.is_within_outline:
        words += " The zones keep to the ground that yours cover now."
    return words


def cautions(districts: Districts) -> list[str]:
    """Return what to weigh before saving drawn zones, with the rules that they affect first."""
    found = [
        f"{name} {change}, and {_rules(districts.rules_naming[name])} it. Check what that now applies to."
        for name, change in districts.changes.items()
        if name in districts.rules_naming
    ]
    if districts.emptied:
        names = _some([zone.name for zone in districts.emptied])
        found.append(f"These lose their boundary, and then apply only where CAD or a site names them: {names}.")
    if districts.gaps_filled:
        gaps = counted(districts.gaps_filled, "gap")
        found.append(f"This fills {gaps} between your zones. To leave one out, draw a zone for it first.")
    if districts.kept:
        found.append(f"These keep their ground, since they are no station's own zone: {_some(districts.kept)}.")
    if districts.off_the_map:
        found.append(f"No zone is drawn for {_stations(districts.off_the_map)}, over half a mile from any street.")
    if districts.cut_off:
        found.append(
            f"The map has no way from {_stations(districts.cut_off)} to most of its streets. Unless that is so, mend "
            "the map or the position first, or other stations will get those streets."
        )
    if districts.never_first:
        found.append(f"No zone is drawn for {_stations(districts.never_first)}, first on none of these streets.")
    if districts.zones and districts.fit.miles_left_out >= 0.1:
        limit = "outside the zones that you have" if districts.is_within_outline else "out of reach, or cut off"
        found.append(f"{districts.fit.miles_left_out:,.1f} miles of street on the map get no zone. They are {limit}.")
    return found


def _rules(numbers: Sequence[int]) -> str:
    return f"rules {_some(list(map(str, numbers)))} name" if numbers[1:] else f"rule {numbers[0]} names"


def _stations(numbers: Sequence[str]) -> str:
    return f"Station{'s' if numbers[1:] else ''} {_some(numbers)}"


def _some(names: Sequence[str]) -> str:
    rest = names[MAX_NAMED:]
    return listed([*names[:MAX_NAMED], counted(len(rest), "other")] if rest else names)
