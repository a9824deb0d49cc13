"""The fleet ranked as a call's zones say: by proximity, station order or running order."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from runcards.engine.calls import OpenIncident
from runcards.engine.crews import Pool
from runcards.engine.document import Ranking, Settings
from runcards.engine.fleet import IndexedFleet, Point, Unit, UnitState
from runcards.engine.policy import Policy
from runcards.engine.resources import Requirement
from runcards.engine.selection.ranking import RankedFleet, rank_fleet
from runcards.engine.selection.solving.candidates import CallContext, CandidateIndex
from runcards.engine.selection.turnout import turnouts_at
from runcards.engine.streets.closures import Closure
from runcards.engine.streets.travel import TripsTo

Offered = Mapping[str, int | None] | None


class LineUp:
    """How the units are ranked for a call in these zones, at this time.

    Of two zones that each have an order or a ranking, the one that the policy lists first decides.
    """

    def __init__(
        self,
        policy: Policy,
        zone_names: Sequence[str],
        units: Sequence[Unit],
        at: datetime,
        closures: Sequence[Closure] = (),
    ) -> None:
        zones = [policy.zones.by_name[name] for name in zone_names]
        self.units = IndexedFleet.of(units)
        self.at = at
        self.travel = policy.travel(closures)
        self.turnouts = turnouts_at(policy, at)
        self.station_order = next((zone.station_order for zone in zones if zone.station_order), ())
        self.agency_order = next((zone.agency_order for zone in zones if zone.agency_order), ())
        self.running_order = {code: order for zone in reversed(zones) for code, order in zone.running_order.items()}
        rankings = (zone.ranking or Ranking.RUNNING_ORDER for zone in zones if zone.ranking or zone.running_order)
        self.ranking = next(rankings, policy.settings.ranking)
        # Units that a running order does not list follow it, ranked as they are elsewhere.
        is_usual = self.ranking in (Ranking.RUNNING_ORDER, policy.settings.ranking)
        self.settings = policy.settings if is_usual else replace(policy.settings, ranking=self.ranking)

    def index(
        self,
        places: Sequence[Requirement],
        states: Mapping[str, UnitState],
        point: Point | None,
        offered: Offered,
        automatic_aid: frozenset[str],
        pools: Mapping[str, Pool],
        incident: OpenIncident | None = None,
        trips: TripsTo | None = None,
    ) -> CandidateIndex:
        """Return the fleet, ranked for going to this point and indexed for filling these places.

        `trips` are those to the point, if the caller has them already.
        """
        trips = trips or (self.travel.to(point) if point else None)
        estimates = {}
        cut_off: frozenset[str] = frozenset()
        is_untimed = point is not None and self.settings.ranking != Ranking.PROXIMITY
        if is_untimed and any(part.qualifiers.within_seconds for place in places for part in place.parts):
            timed = self._ranked(states, trips, offered, replace(self.settings, ranking=Ranking.PROXIMITY))
            estimates = {candidate.unit.code: candidate.eta_seconds for candidate in timed}
            cut_off = frozenset(timed[rank].unit.code for rank in timed.with_no_way())
        ranked = self._ranked(states, trips, offered, self.settings)
        if self.travel.roads and not is_untimed:
            cut_off = frozenset(ranked[rank].unit.code for rank in ranked.with_no_way())
        context = CallContext(
            running_order=self.running_order,
            ranks_by_running_order=self.ranking == Ranking.RUNNING_ORDER,
            posts={code: state.post for code, state in states.items() if state.post},
            holding=incident.holding if incident else {},
            estimates=estimates,
            cut_off=cut_off,
        )
        return CandidateIndex(ranked, automatic_aid, pools, incident.assigned if incident else {}, context)

    def _ranked(
        self, states: Mapping[str, UnitState], trips: TripsTo | None, offered: Offered, settings: Settings
    ) -> RankedFleet:
        orders = self.station_order, self.agency_order
        point = trips.scene if trips else None
        return rank_fleet(self.units, states, settings, self.at, point, offered, *orders, self.turnouts, trips)
