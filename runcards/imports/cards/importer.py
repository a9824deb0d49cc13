"""The importer of run cards and assignment classes."""

import re
from dataclasses import replace
from typing import Any

from common.errors import Refused
from departments.jobs import ReportProgress
from departments.models import Department
from importing.importer import register
from importing.preview import Preview, RowAction
from runcards.engine.document import Alias
from runcards.engine.document.glossary import glossaries
from runcards.engine.names import name_key
from runcards.engine.requirements import tally
from runcards.imports.base import PolicyImporter
from runcards.imports.cards.alarms import GreaterAlarms, as_data
from runcards.imports.cards.boxes import gather_box_cards, with_call_types
from runcards.imports.cards.cells import CellReader, CellReading
from runcards.imports.cards.columns import card_form, with_classes, with_stray_columns
from runcards.imports.cards.labels import EVERYWHERE, split_label
from runcards.imports.cards.merging import CardMerger, Change
from runcards.imports.cards.rows import ImportedCard, is_class_row, read_row
from runcards.rows.numbering import next_rule_number
from tables.cells.values import without_zeros
from tables.table import Row, Table

NEW_ZONE, NO_ZONE = "new zone", "part of the name"
SENTENCE = re.compile(r"\S+( [a-z]+){2}.* (?!etc)\w{4,}\.")


@register
class CardImporter(PolicyImporter):
    kind = "cards"
    title = "Run cards"
    order = 40
    about = "Call types or classes with their assignments: in codes or words, a column for each resource, or box cards."
    template = (
        ("Call type", "Zone", "Response type", "Assignment", "2nd alarm", "Note"),
        ("Structure Fire", "", "Emergency", "2 Engines, 1 Ladder", "1 Engine", ""),
        ("Dumpster Fire", "", "Emergency", "1 Engine", "", ""),
        ("Dumpster Fire", "District 1", "Emergency", "1 Ladder", "", "Alleys are narrow"),
        ("Lift Assist", "", "Non-Emergency", "1 Engine or 1 Ladder", "", ""),
    )

    def __init__(self, department: Department, preview: Preview, progress: ReportProgress) -> None:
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
        classes = self._read([row for row in rows if is_class_row(row)])
        cards = self._read([row for row in rows if not is_class_row(row)])
        # Only now is the catalog complete, with whatever the answers have created.
        self.merge = CardMerger(
            self.document, self.plan.catalog, self.department.time_zone, next_rule_number(self.department)
        )
        for written in classes:
            with self.preview.reading(written.row):
                self._merge_class(written)
        boxes = list(
            gather_box_cards([card for card in cards if "level" in card.row.layout], self.preview, self._code_of)
        )
        plain = [card for card in cards if "level" not in card.row.layout]
        self.alarms = GreaterAlarms([*(written for written, _ in boxes), *plain], self.merge, self.preview)
        for written, later in boxes:
            with self.preview.reading(written.row):
                self._merge_call_type(self._call_type_name(written.label), written, later)
        self._merge_plain_cards(plain)
        self.document = self.merge.document

    def _read(self, rows: list[Row]) -> list[ImportedCard]:
        """Return the rows that could be read, and a placeholder for each level of a box card that could not."""
        read: list[ImportedCard] = []
        label_above = ""
        last_number = 0
        for row in rows:
            # A row that was not read may have started another card.
            if not self.preview.unread_numbers.isdisjoint(range(last_number + 1, row.number)):
                label_above = ""
            last_number = row.number
            self.progress("Reading cards", row.number, rows[-1].number)
            label = row["class"] if is_class_row(row) else row["call_type"] or row["code"]
            label = label.strip("* ").rstrip("*: ")
            if not label and "level" in row.layout:
                label = label_above
            label_above = label
            count = len(read)
            with self.preview.reading(row):
                if not name_key(label):
                    raise Refused("It has no call type.")
                if SENTENCE.fullmatch(label) and not self.glossaries["call_types"].find(label):
                    question = (
                        f"“{label[:80]}” reads like a remark. Correct its row or leave it out, unless it is a name."
                    )
                    self.ask(label, question, [("call type", "It is a call type")], lasting=True)
                if is_class_row(row) and name_key(label) not in map(name_key, self.cells.classes):
                    self.cells.classes.append(label)
                written = read_row(row, label, self.cells, self.preview.questions)
                if written.is_blank and "level" not in row.layout:
                    raise Refused(f"“{label}” has no assignment. Write NONE to leave it to the dispatcher.")
                read.append(written)
            if len(read) == count and label and "level" in row.layout and not is_class_row(row):
                read.append(ImportedCard(row, label, CellReading(), True, None, None, None, is_unread=True))
        return read

    def _merge_class(self, written: ImportedCard) -> None:
        """Merge one row as an assignment class, and preview it."""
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

    def _merge_plain_cards(self, cards: list[ImportedCard]) -> None:
        """Merge the cards that have one row each: first those for everywhere, then those for a zone or condition."""
        split = [(card, *split_label(card.label, self._is_zone)) for card in cards]
        general = {name_key(name) for _, name, area in split if not area or EVERYWHERE.fullmatch(area)}
        local = []
        for written, name, area in split:
            with self.preview.reading(written.row):
                name, where = self._call_type_and_scope(written, name, area, name_key(name) in general)
                if where.zones or where.conditions:
                    local.append((written, name, where))
                else:
                    self._merge_call_type(name, written, [])
        for written, name, _ in local:
            if name not in self.merge.call_types:
                blank = replace(written, label=name, reading=CellReading(notes=("No card is written for this zone",)))
                self.merge.call_type(name, replace(blank, alarms=None), "")
                self.preview.remark(f"“{name}” has cards only for some zones. Anywhere else it sends nothing.")
        for written, name, where in local:
            with self.preview.reading(written.row):
                self._merge_local_card(written, name, where)

    def _call_type_and_scope(self, written: ImportedCard, name: str, area: str, has_default: bool) -> tuple[str, Alias]:
        """Return the row's call type, and an alias with the zones and conditions that its card is for.

        `has_default` says whether the file has a card of that name for everywhere else.
        """
        label = written.label
        column = written.row["zone"]
        where = Alias(label=label)
        if known := self.glossaries["call_types"].find(label):
            name = known
            where = replace(self.aliases.get(name_key(label), where), label=label)
        elif not area:
            name = label
        elif self._is_zone(area) or not EVERYWHERE.fullmatch(area):
            # With no card for anywhere else, the whole label is a call type of its own.
            has_general_card = has_default or self.glossaries["call_types"].find(name)
            zone = self._zone(area, in_label=True) if has_general_card else ""
            if zone:
                where = Alias(label=label, zones=(zone,))
            else:
                name = label
        if column and (self._is_zone(column) or not EVERYWHERE.fullmatch(column)):
            where = replace(where, label=self._call_type_name(name), zones=(self._zone(column, in_label=False),))
        return self._call_type_name(name), where

    def _merge_call_type(self, name: str, written: ImportedCard, later: list[ImportedCard]) -> None:
        """Merge a call type's own card, and preview it. `later` holds the rows of a box card's greater alarms."""
        self.listed_call_types.add(name)
        if self._is_repeat(written, name):
            return
        code = written.row["code"] if written.row["call_type"] else ""
        written = self.alarms.decided(written)
        before, after = self.merge.call_type(name, written, code)
        levels = self.alarms.previewed(written)
        data = {"name": name, "response_type": after.response_type.value, "alarms": [level.data for level in levels]}
        more = [f"CAD code {code}."] if code else []
        if not later:
            more += [level.sentence for level in levels]
        self._report(written, (before, after), written.label, " ".join(more), code=after.code, **data)
        old_alarms = {alarm.level: alarm for alarm in before.alarms} if before else {}
        for alarm, row, level in zip(after.alarms, later, levels, strict=False):
            subject = f"{written.label}, alarm {alarm.level}"
            change = (old_alarms.get(alarm.level), alarm)
            self._report(row, change, subject, level.sentence, call_type=written.label, name=name, alarm=alarm.level)

    def _merge_local_card(self, written: ImportedCard, name: str, where: Alias) -> None:
        """Merge a card that holds only in a zone or under a condition, and preview it."""
        self.listed_call_types.add(name)
        self.listed_places.update((name, zone) for zone in where.zones)
        if written.alarms:
            raise Refused("Greater alarms belong to a call type, not to one zone. Leave them off this row.")
        if not self._is_repeat(written, (name, where.zones, where.conditions)):
            subject = f"{name}, in {', '.join((*where.zones, *where.conditions))}"
            self._report(written, self.merge.local_card(name, where, written), subject, name=name, zones=where.zones)

    def _code_of(self, label: str) -> str:
        """Return the CAD code that the call type has already, or ""."""
        known = self.merge.call_types.get(self.glossaries["call_types"].find(label) or "")
        return known.code if known else ""

    def without_place(self, label: str) -> str:
        """Return the label without any zone at its end."""
        return split_label(label, self._is_zone)[0]

    def _is_zone(self, area: str) -> bool:
        return any(self.glossaries["zones"].find(text) for text in (area, without_zeros(area)))

    def _zone(self, area: str, in_label: bool) -> str:
        """Return the zone with this name, asking whether to create an unknown one.

        Return "" if the user says that it is part of the call type's name, which is offered only if `in_label`.
        """
        for text in (area, without_zeros(area)):
            if known := self.glossaries["zones"].find(text) or self.names.get(f"zone {name_key(text)}"):
                return known
        options = [(NEW_ZONE, "Create it as a zone")]
        if in_label:
            options.append((NO_ZONE, "It is part of the call type's name"))
        options += [(zone.name, f"It means {zone.name}") for zone in self.document.zones[:300]]
        answer = self.ask(area, f"The policy has no zone “{area}”.", options, default=NEW_ZONE, lasting=True)
        if answer != NEW_ZONE:
            return "" if answer == NO_ZONE else answer
        self.merge.new_zone(area)
        self.preview.add(None, RowAction.ADDED, area, "A new zone. CAD must name it, until it is given a boundary.")
        return self.names.setdefault(f"zone {name_key(area)}", area)

    def _call_type_name(self, label: str) -> str:
        """Return the policy's name for a call type, or for a new one the file's first spelling of it."""
        return self.glossaries["call_types"].find(label) or self.names.setdefault(name_key(label), label)

    def _is_repeat(self, written: ImportedCard, key: Any) -> bool:
        assignment = self.merge.cell(written.reading)
        hint = f" This row says {assignment.label}. If one is for a zone, add the zone to its label."
        value = tally(assignment.requirements), written.response, written.alarms
        return self.is_repeat(written.row, key, written.label, value, hint)

    def _report(self, written: ImportedCard, change: Change, subject: str, more: str = "", **data: Any) -> None:
        assignment = self.merge.cell(written.reading)
        about = ". ".join(filter(None, [assignment.words, *(f"Note: {note}" for note in written.reading.notes)]))
        data = {
            "call_type": written.label,
            "requirements": as_data(assignment.requirements),
            "alarm": 1,
            "zones": (),
        } | data
        self.report(written.row, subject, *change, about, more=more, **data)
