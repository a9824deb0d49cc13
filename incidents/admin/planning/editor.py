"""The next plan as it is being written: its benchmarks, and a what-if's changes so far."""

import json
from dataclasses import asdict
from typing import Any

from django.http import QueryDict
from pydantic import ValidationError

from common.errors import Refused
from incidents.admin.planning.forms import TYPE_FIELDS, BenchmarksForm, ChangeForm
from incidents.admin.planning.maps import station_layer
from incidents.models import Plan
from incidents.planning.inputs import MAX_CHANGES, Changes, changes_of, refusing
from incidents.planning.plans import usual_benchmarks
from incidents.record.packing import adapter, to_plain
from runcards.admin.map.widget import map_widget
from runcards.engine.planning.coverage.benchmarks import Benchmarks, PlanningError
from runcards.engine.planning.stations.changes import Redeployment
from runcards.engine.planning.stations.orders import Orders, follows_orders
from runcards.fleet import read_fleet
from runcards.models import Revision
from runcards.policies import compiled_revision


class PlanEditor:
    """The forms for a plan of this kind. They start from `shown`, or from what was `posted`. Raises Refused."""

    def __init__(self, revision: Revision, kind: str, shown: Plan | None, posted: QueryDict | None) -> None:
        self.revision = revision
        self.kind = kind
        with refusing(revision):
            self.policy = compiled_revision(revision).policy
            self._has_map = self.policy.street_map is not None
        fleet = read_fleet(revision.department)
        self._units = fleet.engine_units()
        self._stations = {station.number: station.point for station in fleet.stations}
        initial = asdict(usual_benchmarks(revision.department, self.policy))
        initial |= {"since": shown.since, "until": shown.until, "orders": shown.orders} if shown else {}
        self.form = BenchmarksForm(self.policy, posted, initial=initial)
        self.errors: list[str] = []
        self.changes = _posted_changes(posted) if posted is not None else changes_of(shown) if shown else []
        self.change_form = ChangeForm(self._stations_known(), posted)
        if posted is not None and kind == Plan.Kind.WHAT_IF:
            self._edit_changes(posted.get("remove", ""))

    def plan(self) -> Plan | None:
        """Return the plan that was posted, unsaved, or None if anything in it is wrong."""
        if not self.form.is_valid() or self.errors or (self.change_form.is_bound and self.change_form.errors):
            return None
        values = self.form.cleaned_data
        return Plan(
            department=self.revision.department,
            kind=self.kind,
            revision=self.revision,
            since=values["since"],
            until=values["until"],
            benchmarks=to_plain(self.form.benchmarks, Benchmarks),
            changes=to_plain(self.changes, Changes),
            orders=values["orders"] or Orders.FITTED,
        )

    def context(self) -> dict[str, Any]:
        """Return what the page's form shows."""
        shown: dict[str, Any] = {"form": self.form, "errors": self.errors}
        shown["type_fields"] = [self.form[name] for name in TYPE_FIELDS]
        if self.kind != Plan.Kind.WHAT_IF:
            return shown
        steps, stations = [], self._stations
        for count in range(1, len(self.changes) + 1):
            try:
                changed = self._redeployed(self.changes[:count])
            except PlanningError as error:
                # The fleet has changed since it was written, or a change that it follows from was removed.
                steps.append((str(error), False))
                break
            steps.append((changed.sentences[-1], True))
            stations = changed.stations
        own = [unit for unit in self._units if unit.station]
        layers = [station_layer(stations, self._stations)]
        return shown | {
            "change_form": self.change_form,
            "has_map": self._has_map,
            "example": min(own, key=lambda unit: unit.type not in self.form.initial["engine_types"], default=None),
            "steps": steps,
            "steps_after_fault": len(self.changes) - len(steps),
            "changes": json.dumps(to_plain(self.changes, Changes)),
            "follows_orders": follows_orders(self.policy),
            "pick_map": map_widget(
                self.revision,
                layers,
                title="Where the station goes",
                stations=False,
                pick=("id_latitude", "id_longitude"),
            ),
        }

    def _edit_changes(self, remove: str) -> None:
        """Remove the change with this number, or else add the one that was filled in."""
        if remove:
            self.changes = [change for number, change in enumerate(self.changes) if str(number) != remove]
        elif not self.change_form.is_valid():
            return
        elif change := self.change_form.change:
            try:
                if len(self.changes) >= MAX_CHANGES:
                    raise PlanningError(f"A what-if takes at most {MAX_CHANGES} changes.")
                self._redeployed([*self.changes, change])
            except PlanningError as error:
                self.errors.append(str(error))
                return
            self.changes.append(change)
        self.change_form = ChangeForm(self._stations_known())

    def _stations_known(self) -> list[str]:
        try:
            return list(self._redeployed(self.changes).stations)
        except PlanningError:
            return list(self._stations)

    def _redeployed(self, changes: Changes) -> Redeployment:
        return Redeployment(self.policy, self._units, self._stations, changes)


def _posted_changes(posted: QueryDict) -> Changes:
    try:
        changes = adapter(Changes).validate_json(posted.get("changes") or "[]")
    except ValidationError as error:
        raise Refused("The list of changes was damaged on its way. Make them again.") from error
    return changes[:MAX_CHANGES]
