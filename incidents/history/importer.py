"""Importing a CAD export: a row for each unit, or a row for each incident with its list of units."""

import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import lru_cache, partial
from typing import NamedTuple

from django.urls import reverse

from common.actors import Actor
from common.errors import Refused
from departments.roles import EDITORS
from importing.importer import Importer, register
from importing.preview import RowAction
from incidents.history.columns import EXPORT, TEMPLATE
from incidents.history.row_times import TIME_FIELDS, DispatchTime, closer_reading, read_times, read_trip
from incidents.history.store import add_export, exports_of, history_of, past_calls
from incidents.models import CadExport
from runcards.engine.fleet import Point
from runcards.engine.history.records import PastCall, Run, cad_key
from runcards.engine.resources import Kind
from runcards.fleet import read_fleet
from runcards.imports.unit_lists import units_in
from tables.cells.positions import Positions, split_address_and_position
from tables.cells.times import Times
from tables.cells.values import as_identifier, without_zeros
from tables.choices import Unanswered, match_key
from tables.table import Row, Table

# Some systems start their numbers again each day or year. Rows further apart than this are two incidents.
SAME_INCIDENT = timedelta(hours=20)
MAX_LENGTHS = {"number": 64, "call_type": 200, "priority": 40, "alarm": 100, "zone": 100, "station": 40, "kind": 100}
MAX_UNIT_LENGTH = 60
MAX_UNITS = 1000
# Whether each response mode is an emergency. Codes 1 and 2 mean different things from place to place.
RESPONSE_MODES = {
    **dict.fromkeys(map(match_key, ("emergency", "emergent", "lights and sirens", "hot", "code 3")), True),
    **dict.fromkeys(map(match_key, ("non-emergency", "non-emergent", "no lights or sirens", "cold", "routine")), False),
}
OTHER_RESPONSE_MODE = "A response mode other than “Emergency” or “Non-emergency”, or the like, is left out."
ACROSS_MIDNIGHT = "Some incidents' times run past midnight or a clock change, and are read so as to keep them together."
ALARM_IS_A_TIME = "The column taken as the alarm level holds times, which are left out. They may be the time received."
NEXT_DAY = (
    "Some calls came before midnight and were dispatched after it. The date is taken as the call's. "
    "If it is the dispatch's, choose that field for its column."
)


class FoundIncident(NamedTuple):
    """An incident read from the file, with the number of its first row and when it was dispatched."""

    row: int
    call: PastCall
    sent: DispatchTime


@register
class HistoryImporter(Importer):
    """Reads a CAD export into past incidents, merging them with the history that is there."""

    kind, title, order = "history", "CAD history", 70
    about = "An export of past calls, for the audit and travel times. It never changes live unit status."
    roles = EDITORS
    form = EXPORT
    template = TEMPLATE
    is_generated = False

    def read(self, table: Table) -> None:
        self.preview.target = "the department's history"
        self.known = list(exports_of(self.department).values_list("pk", flat=True))
        dates = (row[name] for row in table.rows() for name in TIME_FIELDS)
        units = (resource for resource in read_fleet(self.department).catalog() if resource.kind is Kind.UNIT)
        names = {cad_key(spelling) for unit in units for spelling in unit.spellings}
        self.units_in = lru_cache(maxsize=8192)(partial(units_in, is_unit=lambda name: cad_key(name) in names))
        self.times = Times(self.department.tzinfo, self.preview.questions, lambda: dates)
        self.positions = Positions(self.department.tzinfo, self.preview.questions)
        self.found: dict[str, list[FoundIncident]] = {}
        # For each kind of cell that could not be read, how many there were, and where and why for the first.
        self.left_out: dict[str, tuple[int, str]] = {}
        for row in self.rows(table):
            try:
                sent, cleared = read_times(row, self.times)
                if sent.is_next_day:
                    self.preview.remark(NEXT_DAY)
                self._gather(FoundIncident(row.number, self._call(row, sent.at, cleared), sent))
            except Unanswered:
                raise
            except Refused as refusal:
                self.preview.refuse(row, refusal)
        for what, (count, first) in self.left_out.items():
            self.preview.remark(f"{what} that are left out: {count:,}. {first}")
        self._compare()

    def save(self, *, name: str, actor: Actor, now: datetime) -> str:
        export = CadExport(department=self.department, name=name, imported_at=now, imported_by=actor.name)
        export.is_generated = self.is_generated
        add_export(export, self._calls_to_save(), self.replaced, self.known)
        return reverse("admin:audit", args=[self.department.slug])

    def _call(self, row: Row, at: datetime, cleared: int | None) -> PastCall:
        texts = {name: row[name] for name in MAX_LENGTHS}
        units = [unit for _, cell in (*row.each("unit"), *row.each("more_units")) for unit in self.units_in(cell)]
        for name, text in texts.items():
            if len(text) > MAX_LENGTHS[name]:
                raise Refused(f"Its {EXPORT.by_name[name].label.lower()} is over {MAX_LENGTHS[name]} characters long.")
        if any(len(unit) > MAX_UNIT_LENGTH for unit in units):
            raise Refused(f"A unit's name is over {MAX_UNIT_LENGTH} characters long. Separate units with commas.")
        place = row["address"] or row["where"]
        # One unit's type and times cannot describe a list of units.
        kind = sys.intern(texts["kind"]) if len(units) == 1 else ""
        turnout, travel = self._trip(row, at) if len(units) == 1 else (None, None)
        is_emergency = self._is_emergency(row["response_mode"])
        return PastCall(
            number=_number(row) if "number" in row.layout else self._made_up_number(row, at),
            at=at,
            call_type=sys.intern(texts["call_type"]),
            priority=sys.intern(without_zeros(texts["priority"])),
            alarm=self._alarm(texts["alarm"]),
            runs=tuple(Run(sys.intern(unit), kind, 0, cleared, turnout, travel, is_emergency) for unit in units),
            address=sys.intern(split_address_and_position(place)[0][:300]),
            point=self._point(row, row["where"] or place),
            zone=sys.intern(texts["zone"]),
            station=sys.intern(without_zeros(texts["station"])),
        )

    def _alarm(self, text: str) -> str:
        """Return the alarm's name or number. Some systems' “Alarm” is the time of the call, which is left out."""
        if re.search("[0-9]:[0-9]{2}", text):
            self.preview.remark(ALARM_IS_A_TIME)
            return ""
        return sys.intern(without_zeros(text))

    def _made_up_number(self, row: Row, at: datetime) -> str:
        """Make up a number for an incident that has none, from when it came in and where or what it was."""
        when = row["received"] or f"{at.astimezone(UTC):%Y%m%d%H%M%S}"
        return f"{when} {row['address'] or row['where'] or row['call_type']}"[:64]

    def _point(self, row: Row, fallback: str) -> Point | None:
        try:
            found = self.positions.of(row, fallback)
        except Unanswered:
            raise
        except Refused as refusal:
            self._leave_out("Positions", row, refusal)
            return None
        return Point(*found) if found else None

    def _trip(self, row: Row, at: datetime) -> tuple[int | None, int | None]:
        try:
            return read_trip(row, self.times, at)
        except Unanswered:
            raise
        except Refused as refusal:
            self._leave_out("En-route and on-scene times", row, refusal)
            return None, None

    def _is_emergency(self, mode: str) -> bool | None:
        is_emergency = RESPONSE_MODES.get(match_key(mode)) if mode else None
        if mode and is_emergency is None:
            self.preview.remark(OTHER_RESPONSE_MODE)
        return is_emergency

    def _leave_out(self, what: str, row: Row, refusal: Refused) -> None:
        count, first = self.left_out.get(what) or (0, f"On row {row.number}: {refusal.message}")
        self.left_out[what] = count + 1, first

    def _gather(self, new: FoundIncident) -> None:
        """Merge a row into the incident of the same number that is close to it in time, or start another."""
        key = _key(new.call)
        same_number = self.found.get(key)
        if same_number is None:
            self.found[key] = [new]
            return
        for index, held in enumerate(same_number):
            earlier, later = (held, new) if held.call.at <= new.call.at else (new, held)
            if moved := closer_reading(earlier.sent, later.sent, self.department.tzinfo):
                earlier = FoundIncident(earlier.row, replace(earlier.call, at=moved), earlier.sent._replace(at=moved))
                self.preview.remark(ACROSS_MIDNIGHT)
            if abs(earlier.call.at - later.call.at) < SAME_INCIDENT:
                call = _joined(earlier.call, later.call)
                same_number[index] = FoundIncident(held.row, call, held.sent._replace(at=call.at))
                return
        same_number.append(new)

    def _compare(self) -> None:
        """Preview each incident as added, changed or unchanged, by comparing it with the stored history.

        An incident that an earlier export cut short gains its other units.
        """
        times = [found.call.at for same_number in self.found.values() for found in same_number] or [datetime.now(UTC)]
        near = history_of(self.department).filter(at__range=(min(times) - SAME_INCIDENT, max(times) + SAME_INCIDENT))
        self.replaced: list[int] = []
        self.outcomes: dict[int, RowAction] = {}
        for done, (pk, old) in enumerate(past_calls(near)):
            self.progress("Comparing with the history", done, len(times))
            same_number = self.found.get(_key(old), [])
            for index, (row, call, sent) in enumerate(same_number):
                if abs(call.at - old.at) < SAME_INCIDENT and row not in self.outcomes:
                    units = {run.unit for run in call.runs}
                    others = tuple(run for run in old.runs if run.unit not in units)
                    whole = replace(_joined(replace(old, runs=others), call) if others else call, number=old.number)
                    same_number[index] = FoundIncident(row, whole, sent)
                    self.outcomes[row] = RowAction.UNCHANGED if whole == old else RowAction.CHANGED
                    if whole != old:
                        self.replaced.append(pk)
        for row, call, _ in self._all():
            when = call.at.astimezone(self.department.tzinfo).isoformat(" ")
            about = f"{when}, {call.call_type}: {' '.join(run.unit for run in call.runs[:30]) or 'no units'}"
            # Programs read these four values by position.
            runs = [(run.unit, run.kind, run.sent, run.cleared) for run in call.runs]
            outcome = self.outcomes.get(row, RowAction.ADDED)
            self.preview.add(row, outcome, call.number, about, position=call.point, runs=runs)

    def _all(self) -> Iterator[FoundIncident]:
        return (found for same_number in self.found.values() for found in same_number)

    def _calls_to_save(self) -> Iterator[PastCall]:
        for done, (row, call, _) in enumerate(self._all()):
            self.progress("Saving", done, len(self.found))
            if self.outcomes.get(row) != RowAction.UNCHANGED:
                yield call


def _number(row: Row) -> str:
    if not (text := row["number"]):
        raise Refused("It has no incident number.")
    return as_identifier(text, "incident number")


def _key(call: PastCall) -> str:
    """Return the incident's number without its leading zeros, which a spreadsheet may have dropped."""
    return call.number.lstrip("0") or call.number


def _joined(one: PastCall, other: PastCall) -> PastCall:
    """Merge two parts of one incident. The earlier dispatch says what the call was, and a row with no unit is none."""
    first, later = sorted((one, other), key=lambda call: (not call.runs, call.at))
    gap = int((later.at - first.at).total_seconds())
    shifted = (
        run._replace(sent=run.sent + gap, cleared=None if run.cleared is None else run.cleared + gap)
        for run in later.runs
    )
    runs = sorted({*first.runs, *shifted}, key=lambda run: (run.sent, run.unit, run.kind, run.cleared or 0, str(run)))
    if len(runs) > MAX_UNITS:
        raise Refused(f"Incident {first.number} has over {MAX_UNITS:,} units. Is that column the incident number?")
    blanks = {name: getattr(later, name) for name in ("call_type", "address", "point") if not getattr(first, name)}
    return replace(first, runs=tuple(runs), **blanks)
