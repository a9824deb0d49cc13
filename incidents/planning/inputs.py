"""What a plan reads: its revision, today's fleet, and the past calls within its dates."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime

from common.errors import Refused
from importing.running import kept_mapping
from incidents.history.reading import KIND
from incidents.history.store import BATCH, exports_of, history_of
from incidents.models import Plan
from incidents.record.packing import adapter
from runcards.engine.cards.scenario_times import ScenarioError, next_time, parse_dated, parse_when
from runcards.engine.crews import Crewing
from runcards.engine.findings import PolicyError
from runcards.engine.fleet import Point
from runcards.engine.planning.coverage.benchmarks import Benchmarks, PlanningError
from runcards.engine.planning.coverage.survey import Place, Surveyor
from runcards.engine.planning.stations.changes import Change, Redeployment
from runcards.engine.planning.stations.orders import Orders, Redeployed, redeploy
from runcards.engine.streets.stored import MapError
from runcards.fleet import read_fleet
from runcards.lifecycle.standing import edit_mark, latest_approved
from runcards.models import Revision
from runcards.policies import compiled_revision

MAX_CHANGES = 20
Changes = list[Change]


class PlanInputs:
    """The inputs of one plan. Use it within `refusing`."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.policy = compiled_revision(plan.revision).policy
        self.fleet = read_fleet(plan.department)
        self.units = self.fleet.engine_units()
        self.stations = {station.number: station.point for station in self.fleet.stations}
        self.benchmarks = benchmarks_of(plan)
        for day in filter(None, [plan.since, plan.until]):
            _check_year(day)
        self.history = history_of(plan.department, plan.since, plan.until)

    @property
    def at(self) -> datetime:
        """Return when the call is made. A weekday is the next one after the plan started."""
        when, zone = self.benchmarks.when, self.policy.time_zone
        if dated := parse_dated(when):
            _check_year(dated)
            return dated.replace(tzinfo=zone)
        return next_time(parse_when(when), self.plan.started_at, zone)

    def check(self) -> None:
        """Raise PlanningError if the plan cannot be run, or would have nothing to measure."""
        plan = self.plan
        Surveyor([Crewing(self.policy, self.units)], self.benchmarks, self.at)
        if plan.kind == Plan.Kind.WHAT_IF:
            if not 1 <= len(plan.changes) <= MAX_CHANGES:
                raise PlanningError(f"A what-if takes from 1 to {MAX_CHANGES} changes.")
            Redeployment(self.policy, self.units, self.stations, changes_of(plan))
        if not self.history.exists():
            if plan.since or plan.until:
                raise PlanningError("There is no history for those dates.")
            if not self.policy.settings.street_map:
                raise PlanningError(
                    f"{plan.revision} has no street map, and there is no CAD history, so there is nothing to measure. "
                    "Import either one."
                )

    def redeployed(self) -> Redeployed:
        changes, orders = changes_of(self.plan), Orders(self.plan.orders)
        return redeploy(self.policy, self.units, self.stations, changes, orders, self.at)

    def places(self) -> Counter[Place]:
        """Return how many past calls each place had."""
        has_sites = bool(self.policy.document.sites)
        places: Counter[Place] = Counter()
        rows = self.history.order_by("pk").values_list("latitude", "longitude", "address", "zone")
        for latitude, longitude, address, zone in rows.iterator(10 * BATCH):
            point = None if latitude is None or longitude is None else Point(latitude, longitude)
            places[Place(point, address if has_sites or point in (None, (0, 0)) else "", zone)] += 1
        return places


def _check_year(day: date) -> None:
    if not 1970 <= day.year < 2200:
        raise PlanningError(f"Check the year of the dates: {day.year} cannot be right.")


def benchmarks_of(plan: Plan) -> Benchmarks:
    return adapter(Benchmarks).validate_python(plan.benchmarks)


def changes_of(plan: Plan) -> Changes:
    return adapter(Changes).validate_python(plan.changes)


@contextmanager
def refusing(revision: Revision | None = None) -> Iterator[None]:
    """Turn what the engine finds wrong with a plan, its revision or its map into a refusal."""
    try:
        yield
    except PolicyError as error:
        raise Refused(f"{revision} cannot answer calls yet. {error.findings[0].message}") from error
    except (PlanningError, ScenarioError, MapError) as error:
        raise Refused(str(error)) from error


def inputs_hash(plan: Plan) -> str:
    """Return a hash of all that the plan reads, which changes when its result may be out of date."""
    department = plan.department
    read = (
        list(exports_of(department).values_list("pk", flat=True)),
        sorted(kept_mapping(department, KIND).answers.items()),
        read_fleet(department),
        getattr(latest_approved(department), "pk", None),
        edit_mark(plan.revision),
    )
    return hashlib.sha256(repr(read).encode()).hexdigest()
