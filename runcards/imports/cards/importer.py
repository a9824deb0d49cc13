import re
from dataclasses import replace
from typing import Any

from common.errors import Refused
from departments.jobs import Progress
from departments.models import Department
from importing.importer import register
from importing.preview import Preview, RowAction
from runcards.engine.document import Alias
from runcards.engine.document.glossary import glossaries
from runcards.engine.names import name_key
from runcards.engine.requirements import tally
from runcards.imports.base import PolicyImporter
from runcards.imports.cards.alarms import GreaterAlarms, as_data
from runcards.imports.cards.boxes import gather, with_call_types
from runcards.imports.cards.cells import CellReader, Reading
from runcards.imports.cards.form import card_form, with_classes, with_stray_columns
from runcards.imports.cards.labels import EVERYWHERE, split_label
from runcards.imports.cards.merging import CardMerger, Change
from runcards.imports.cards.rows import Written, read_row
from runcards.rows.numbering import next_rule_number
from tables.cells.values import without_zeros
from tables.table import Row, Table

NEW_ZONE, NO_ZONE = "new zone", "part of the name"
SENTENCE = re.compile(r"\S+( [a-z]+){2}.* (?!etc)\w{4,}\.")


@register
class CardImporter(PolicyImporter):
    kind, title, order = "cards", "Run cards", 40
    about = "Call types or classes with their assignments: in codes or words, a column for each resource, or box cards."
    template = (
        ("Call type", "Zone", "Response type", "Assignment", "2nd alarm", "Note"),
        ("Structure Fire", "", "Emergency", "2 Engines, 1 Ladder", "1 Engine", ""),
        ("Dumpster Fire", "", "Emergency", "1 Engine", "", ""),
        ("Dumpster Fire", "District 1", "Emergency", "1 Ladder", "", "Alleys are narrow"),
        ("Lift Assist", "", "Non-Emergency", "1 Engine or 1 Ladder", "", ""),
    )

    def __init__(self, department: Department, preview: Preview, progress: Progress) -> None:
        super().__init__(department, preview, progress)
        self.form = card_form(
            lambda name: bool(self.plan.catalog.spelled(name) or self.plan.catalog.spelled(name[:-1]))
        )
        # The classes and call types that the file lists, and the call type and zone of each zone's card.
        self.listed_classes: set[str] = set()
        self.listed_call_types: set[str] = set()
        self.listed_places: set[tuple[str, str]] = set()
        self.cells = CellReader(self.plan, self.unknowns, preview.questions, department.name)

    def read_rows(self, table: Table) -> None:
        rows = with_stray_columns(list(self.rows(table)), self.preview.questions, self.cells.is_assignment)
        rows = with_call_types(with_classes(rows, self.preview.questions), self.preview)
        self.glossaries = glossaries(self.document)
        self.aliases = {name_key(alias.label): alias for kind in self.document.call_types for alias in kind.aliases}
        self.names: dict[str, str] = {}
        self.cells.classes += [entry.code for entry in self.document.classes]
        classes = self._read([row for row in rows if _is_class(row)])
        cards = self._read([row for row in rows if not _is_class(row)])
        # Only now is the catalog complete, with whatever the answers have created.
        self.merge = CardMerger(
            self.document, self.plan.catalog, self.department.time_zone, next_rule_number(self.department)
        )
        for written in classes:
            with self.preview.reading(written.row):
                self._class(written)
        boxes = list(gather([each for each in cards if "level" in each.row.layout], self.preview, self._code_of))
        plain = [each for each in cards if "level" not in each.row.layout]
        self.alarms = GreaterAlarms([*(written for written, _ in boxes), *plain], self.merge, self.preview)
        for written, later in boxes:
            with self.preview.reading(written.row):
                self._call_type(self._name(written.label), written, later)
        self._plain_cards(plain)
        self.document = self.merge.document

    def _read(self, rows: list[Row]) -> list[Written]:
        read: list[Written] = []
        above, last = "", 0
        for row in rows:
            # A row that was not read may have started another card.
            if not self.preview.unread_numbers.isdisjoint(range(last + 1, row.number)):
                above = ""
            last = row.number
            self.progress("Reading cards", row.number, rows[-1].number)
            label = row["class"] if _is_class(row) else row["call_type"] or row["code"]
            above = label = label.strip("* ").rstrip("*: ") or above * ("level" in row.layout)
            count = len(read)
            with self.preview.reading(row):
                if not name_key(label):
                    raise Refused("It has no call type.")
                if SENTENCE.fullmatch(label) and not self.glossaries["call_types"].find(label):
                    asking = (
                        f"“{label[:80]}” reads like a remark. Correct its row or leave it out, unless it is a name."
                    )
                    self.ask(label, asking, [("call type", "It is a call type")], lasting=True)
                if _is_class(row) and name_key(label) not in map(name_key, self.cells.classes):
                    self.cells.classes.append(label)
                written = read_row(row, label, self.cells, self.preview.questions)
                if written.is_blank and "level" not in row.layout:
                    raise Refused(f"“{label}” has no assignment. Write NONE to leave it to the dispatcher.")
                read.append(written)
            if len(read) == count and label and "level" in row.layout and not _is_class(row):
                read.append(Written(row, label, Reading(), True, None, None, None, is_unread=True))
        return read

    def _class(self, written: Written) -> None:
        code = next(code for code in self.cells.classes if name_key(code) == name_key(written.label))
        self.listed_classes.add(code)
        if not self._is_repeat(written, ("class", code)):
            self._report(
                written,
                self.merge.assignment_class(code, written),
                f"Class {code}",
                call_type=f"Class {code}",
                name=code,
            )

    def _plain_cards(self, cards: list[Written]) -> None:
        split = [(each, *split_label(each.label, self._is_zone)) for each in cards]
        general = {name_key(name) for _, name, place in split if not place or EVERYWHERE.fullmatch(place)}
        local = []
        for written, name, place in split:
            with self.preview.reading(written.row):
                name, where = self._meaning(written, name, place, name_key(name) in general)
                if where.zones or where.conditions:
                    local.append((written, name, where))
                else:
                    self._call_type(name, written, [])
        for written, name, _ in local:
            if name not in self.merge.call_types:
                blank = replace(written, label=name, reading=Reading(notes=("No card is written for this zone",)))
                self.merge.call_type(name, replace(blank, alarms=None), "")
                self.preview.remark(f"“{name}” has cards only for some zones. Anywhere else it sends nothing.")
        for written, name, where in local:
            with self.preview.reading(written.row):
                self._local_card(written, name, where)

    def _meaning(self, written: Written, name: str, place: str, has_default: bool) -> tuple[str, Alias]:
        """The call type, and where this row holds."""
        label, column = written.label, written.row["zone"]
        if known := self.glossaries["call_types"].find(label):
            name, where = known, replace(self.aliases.get(name_key(label), Alias(label=label)), label=label)
        elif place and EVERYWHERE.fullmatch(place) and not self._is_zone(place):
            where = Alias(label=label)
        # With no card for anywhere else, the label is a call type of its own.
        elif place and (has_default or self.glossaries["call_types"].find(name)) and (zone := self._zone(place, True)):
            where = Alias(label=label, zones=(zone,))
        else:
            name, where = label, Alias(label=label)
        if column and (self._is_zone(column) or not EVERYWHERE.fullmatch(column)):
            where = replace(where, label=self._name(name), zones=(self._zone(column, False),))
        return self._name(name), where

    def _call_type(self, name: str, written: Written, later: list[Written]) -> None:
        self.listed_call_types.add(name)
        if self._is_repeat(written, name):
            return
        code = written.row["code"] if written.row["call_type"] else ""
        written = self.alarms.decided(written)
        before, after = self.merge.call_type(name, written, code)
        levels = self.alarms.previewed(written)
        data = {"name": name, "response_type": after.response_type.value, "alarms": [each.data for each in levels]}
        more = [f"CAD code {code}."] if code else []
        more += [] if later else [each.sentence for each in levels]
        self._report(written, (before, after), written.label, " ".join(more), code=after.code, **data)
        held = {alarm.level: alarm for alarm in before.alarms} if before else {}
        for alarm, row, level in zip(after.alarms, later, levels, strict=False):
            subject, change = f"{written.label}, alarm {alarm.level}", (held.get(alarm.level), alarm)
            self._report(row, change, subject, level.sentence, call_type=written.label, name=name, alarm=alarm.level)

    def _local_card(self, written: Written, name: str, where: Alias) -> None:
        self.listed_call_types.add(name)
        self.listed_places.update((name, zone) for zone in where.zones)
        if written.alarms:
            raise Refused("Greater alarms belong to a call type, not to one zone. Leave them off this row.")
        if not self._is_repeat(written, (name, where.zones, where.conditions)):
            subject = f"{name}, in {', '.join((*where.zones, *where.conditions))}"
            self._report(written, self.merge.local_card(name, where, written), subject, name=name, zones=where.zones)

    def _code_of(self, label: str) -> str:
        known = self.merge.call_types.get(self.glossaries["call_types"].find(label) or "")
        return known.code if known else ""

    def without_place(self, label: str) -> str:
        return split_label(label, self._is_zone)[0]

    def _is_zone(self, place: str) -> bool:
        return any(self.glossaries["zones"].find(text) for text in (place, without_zeros(place)))

    def _zone(self, place: str, in_label: bool) -> str:
        for text in (place, without_zeros(place)):
            if known := self.glossaries["zones"].find(text) or self.names.get(f"zone {name_key(text)}"):
                return known
        options = [(NEW_ZONE, "Create it as a zone"), *[(NO_ZONE, "It is part of the call type's name")] * in_label]
        options += [(zone.name, f"It means {zone.name}") for zone in self.document.zones[:300]]
        answer = self.ask(place, f"The policy has no zone “{place}”.", options, default=NEW_ZONE, lasting=True)
        if answer != NEW_ZONE:
            return "" if answer == NO_ZONE else answer
        self.merge.new_zone(place)
        self.preview.add(None, RowAction.ADDED, place, "A new zone. CAD must name it, until it is given a boundary.")
        return self.names.setdefault(f"zone {name_key(place)}", place)

    def _name(self, label: str) -> str:
        return self.glossaries["call_types"].find(label) or self.names.setdefault(name_key(label), label)

    def _is_repeat(self, written: Written, key: Any) -> bool:
        cell = self.merge.cell(written.reading)
        said = f" This row says {cell.label}. If one is for a zone, add the zone to its label."
        value = tally(cell.requirements), written.response, written.alarms
        return self.is_repeat(written.row, key, written.label, value, said)

    def _report(self, written: Written, change: Change, subject: str, more: str = "", **data: Any) -> None:
        cell = self.merge.cell(written.reading)
        about = ". ".join(filter(None, [cell.words, *(f"Note: {note}" for note in written.reading.notes)]))
        data = {"call_type": written.label, "requirements": as_data(cell.requirements), "alarm": 1, "zones": ()} | data
        self.report(written.row, subject, *change, about, more=more, **data)


def _is_class(row: Row) -> bool:
    return "call_type" not in row.layout and "code" not in row.layout
