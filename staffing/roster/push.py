"""A scheduling system's whole roster for a period, taken all or nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from apparatus.models import Unit
from apparatus.models.kinds import code_key
from common.actors import Actor
from common.errors import Refused
from common.history import create_with_history
from departments.changes import changing
from departments.models import Department, Station
from departments.roles import require_role
from runcards.engine.crews.pool import counted
from runcards.engine.names import name_key
from runcards.engine.warnings import CodedWarning, WarningCode
from staffing.access import COMMAND_ROLES
from staffing.alerts import check_minimum
from staffing.models import Person, RidingAssignment
from staffing.periods import local_time_text
from staffing.roster.assignment_rules import AssignmentRules
from staffing.roster.personnel import (
    Faults,
    RefusedFields,
    RosterEntry,
    store_members,
    unknown_qualifications,
    update_with_history,
)

REASON = "replaced by a new roster."


@dataclass(frozen=True, kw_only=True)
class PushResult:
    """What a pushed roster changed."""

    members_added: int
    members_changed: int
    assignments_added: int
    assignments_ended: int
    assignments_kept: int
    warnings: list[str]


def push_roster(
    *,
    department: Department,
    starts_at: datetime,
    ends_at: datetime,
    members: Sequence[RosterEntry] = (),
    assignments: Sequence[RosterEntry],
    actor: Actor,
    now: datetime,
) -> PushResult:
    """Make these the period's dated assignments. What has passed, and members who are not listed, stay as they are."""
    require_role(actor, department, COMMAND_ROLES, "replace the roster")
    if ends_at <= max(starts_at, now):
        why = (
            f"must come after the start, {local_time_text(starts_at, department)}"
            if ends_at <= starts_at
            else "has passed"
        )
        raise Refused(f"The end, {local_time_text(ends_at, department)}, {why}.", field="ends_at")
    start = max(starts_at, now)
    with changing(department, actor, "Roster pushed"):
        faults: Faults = {}
        entries = {f"members[{index}].": entry for index, entry in enumerate(members)}
        added, changed = store_members(department, entries, faults)

        rules = AssignmentRules(department, start, ends_at, now=now)
        before = [row for rows in rules.assignments.values() for row in rows]
        rules.assignments.clear()
        reader = _AssignmentReader(rules, starts_at, ends_at, {entry["number"].upper() for entry in members}, faults)
        rows = (reader.read(entry, f"assignments[{index}].") for index, entry in enumerate(assignments))
        wanted = list(filter(None, rows))
        if faults:
            raise RefusedFields(faults)

        old = {_key(row, start, ends_at): row for row in before if row.shift is None}
        # Each one that is wanted again is taken out of `old`, which leaves those to end.
        new = [row for row in wanted if old.pop(_key(row, start, ends_at), None) is None]
        tails = [_tail(row, ends_at) for row in old.values() if row.ends_at is None or row.ends_at > ends_at]
        _end(list(old.values()), start, now)
        create_with_history([*new, *tails])
        check_minimum(department, now=now)

        names = (held["name"] for entry in members for held in entry.get("qualifications", ()))
        warnings = unknown_qualifications(department, names, now=now)
        standing = {row.person for row in before if row.shift} - {row.person for row in wanted}
        if standing:
            who = counted(len(standing), "member")
            warnings.append(
                CodedWarning(
                    WarningCode.ASSIGNMENTS_KEPT,
                    f"The standing assignments of {who} with none in this roster still apply.",
                )
            )
    return PushResult(
        members_added=added,
        members_changed=changed,
        assignments_added=len(new),
        assignments_ended=len(old),
        assignments_kept=len(wanted) - len(new),
        warnings=warnings,
    )


class _AssignmentReader:
    """Turns entries into unsaved assignments, noting each fault by its path."""

    def __init__(
        self, rules: AssignmentRules, start: datetime, end: datetime, listed: set[str], faults: Faults
    ) -> None:
        self.rules = rules
        self.start = start
        self.end = end
        self.listed = listed
        self.faults = faults
        stations = Station.objects.filter(department=rules.department)
        people = Person.objects.filter(department=rules.department).prefetch_related("qualifications")
        units = Unit.objects.filter(department=rules.department).select_related("type", "station", "companion")
        self.known: dict[str, Mapping[str, Any]] = {
            "member": {person.number.upper(): person for person in people},
            "station": {station.number.upper(): station for station in stations},
            "unit": {code_key(unit.code): unit for unit in units},
        }

    def read(self, entry: RosterEntry, path: str) -> RidingAssignment | None:
        """Return the entry's assignment, or None if it names something unknown or is already over."""
        department = self.rules.department
        now = self.rules.now
        keys = {name: (code_key if name == "unit" else str.upper)(entry[name]) for name in self.known if name in entry}
        found: dict[str, Any] = {name: self.known[name].get(key) for name, key in keys.items()}
        unknown = [name for name, row in found.items() if row is None]
        # A member who is listed but was not saved has a fault of their own.
        faults = [
            (name, f"{department} has no {name} “{entry[name]}”.")
            for name in unknown
            if name != "member" or entry[name].upper() not in self.listed
        ]
        times = {"starts_at": entry.get("starts_at", self.start), "ends_at": entry.get("ends_at", self.end)}
        for name, moment in times.items():
            if not self.start <= moment <= self.end:
                faults.append((name, f"{local_time_text(moment, department)} is outside the roster's period."))
        row = None
        has_passed = times["starts_at"] < times["ends_at"] <= now
        if not unknown and not has_passed:
            person = found.pop("member")
            seat = entry.get("seat", "")
            row = RidingAssignment(department=department, person=person, seat=seat, **found, **times)
            faults += self.rules.admit(row)
            row.starts_at = max(row.starts_at, now)
        for name, message in faults:
            self.faults.setdefault(path + ("member" if name == "person" else name), []).append(message)
        return row


def _key(row: RidingAssignment, start: datetime, end: datetime) -> tuple[Any, ...]:
    """Return a key that is equal for assignments which are the same within the period."""
    period = max(row.starts_at, start), min(row.ends_at or end, end)
    return row.person_id, row.station_id, row.unit_id, name_key(row.seat), period


def _tail(row: RidingAssignment, start: datetime) -> RidingAssignment:
    """Return the part of a replaced assignment that lies after the roster's period, as a new one."""
    same = {name: getattr(row, name) for name in ("department_id", "person_id", "station_id", "unit_id", "seat")}
    return RidingAssignment(starts_at=start, ends_at=row.ends_at, **same)


def _end(rows: list[RidingAssignment], at: datetime, now: datetime) -> None:
    for row in rows:
        row.ends_at = max(at, row.starts_at)
        row.ended_because = REASON
        if at <= now or row.ends_at == row.starts_at:
            row.closed_at = now
    update_with_history(rows, ("ends_at", "ended_because", "closed_at"))
