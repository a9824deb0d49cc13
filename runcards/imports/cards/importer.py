"""The importer of run cards and assignment classes."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from common.errors import Refused
from departments.jobs import ReportProgress
from departments.models import Department
from importing.importer import register
from importing.preview import Preview, RowAction
from runcards.engine.document import Alias
from runcards.engine.document.glossary import glossaries
from runcards.engine.document.patterns import read_pattern
from runcards.engine.names import name_key
from runcards.engine.requirements import Requirements, tally
from runcards.imports.base import PolicyImporter
from runcards.imports.cards.alarms import GreaterAlarms, as_data
from runcards.imports.cards.box_merging import BoxMerger
from runcards.imports.cards.boxes import gather_box_cards, with_call_types
from runcards.imports.cards.cells import CellReader, CellReading
from runcards.imports.cards.columns import card_form, with_classes, with_stray_columns
from runcards.imports.cards.exported import without_unchanged
from runcards.imports.cards.implied_rules import preview_implied
from runcards.imports.cards.labels import EVERYWHERE, patterns_in, split_label, without_area
from runcards.imports.cards.merging import CardMerger, Change
from runcards.imports.cards.rows import ImportedCard, is_class_row, read_row
from runcards.imports.cards.stand_ins import add_missing_units
from runcards.rows.numbering import next_rule_number
from tables.cells.values import without_zeros
from tables.table import Row, Table

NEW_ZONE, NO_ZONE = "new zone", "part of the name"
# A call type that a table gives only as a pattern needs a name with some letters in it.
DETERMINANT = "Determinant "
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
        self.glossaries = glossaries(self.document)
        rows = without_unchanged(list(self.rows(table)), self)
        rows = with_stray_columns(rows, self.preview.questions, self.cells.is_assignment)
        rows = with_call_types(with_classes(rows, self.preview.questions), self.preview)
        self.aliases = {name_key(alias.label): alias for kind in self.document.call_types for alias in kind.aliases}
        self.names: dict[str, str] = {}
        self.cells.towns.learn(rows)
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
        boxes = list(gather_box_cards([card for card in cards if "level" in card.row.layout], self.preview))
        plain = [card for card in cards if "level" not in card.row.layout]
        self.alarms = GreaterAlarms([*(written for written, _ in boxes), *plain], self.merge, self.preview)
        # All that each merged card sends by its last alarm.
        self.wholes: list[Requirements] = []
        BoxMerger(self).merge(boxes)
        self._merge_plain_cards(plain)
        self.alarms.check_rules(self.before, self.listed_places)
        self.merge.implied.keep_out_of_boxes(self.listed_call_types)
        self.document = self.merge.document
        preview_implied(self.before, self.document, self.merge.words, self.preview)
        add_missing_units(self.wholes, self.cells.towns.own_kinds, self.plan, self.preview)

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
            patterns = () if is_class_row(row) else patterns_in(label)
            label = f"{DETERMINANT}{', '.join(patterns)}" if patterns else label.strip("* ").rstrip("*: ")
            if not label and "level" in row.layout:
                label = label_above
            label_above = label
            count = len(read)
            with self.preview.reading(row):
                if not name_key(label):
                    raise Refused("It has no call type.")
                if SENTENCE.fullmatch(label) and not self.named(label):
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
        if not self.is_repeated_card(written, ("class", code)):
            self._report(
                written,
                self.merge.assignment_class(code, written),
                f"Class {code}",
                call_type=f"Class {code}",
                name=code,
            )

    def _merge_plain_cards(self, cards: list[ImportedCard]) -> None:
        """Merge the cards that have one row each: first those for everywhere, then those for a zone or condition."""
        split = [(card, *split_label(card.label, self.is_zone)) for card in cards]
        general = {name_key(name) for _, name, area in split if not area or EVERYWHERE.fullmatch(area)}
        local = []
        for written, name, area in split:
            with self.preview.reading(written.row):
                name, where = self._call_type_and_scope(written, name, area, name_key(name) in general)
                if where.zones or where.conditions:
                    local.append((written, name, where))
                    continue
                self.listed_call_types.add(name)
                if not self.is_repeated_card(written, (name, "")):
                    code = written.row["code"] if written.row["call_type"] and not written.patterns else ""
                    self.merge_call_type(name, self.alarms.decided(written), [], code)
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
        if known := self.named(label):
            name = known
            where = replace(self.alias_of(label) or where, label=label)
        elif not area:
            name = label
        elif self.is_zone(area) or not EVERYWHERE.fullmatch(area):
            # With no card for anywhere else, the whole label is a call type of its own.
            has_general_card = has_default or self.named(name)
            zone = self.zone(area, in_label=True) if has_general_card else ""
            if zone:
                where = Alias(label=label, zones=(zone,))
            else:
                name = label
        if column and (self.is_zone(column) or not EVERYWHERE.fullmatch(column)):
            zones = (self.zone(column, in_label=False),)
            where = replace(where, label=self.call_type_name(name, written.patterns), zones=zones)
        return self.call_type_name(name, written.patterns), where

    def merge_call_type(
        self, name: str, written: ImportedCard, later: Sequence[ImportedCard | None], code: str
    ) -> None:
        """Merge a call type's own card, and preview it. `later` holds the rows of a box card's greater alarms."""
        # A pattern, or another spelling of a determinant code, is no label to add.
        is_label = not patterns_in(written.row["call_type"] or written.row["code"]) and not self.named(written.label)
        before, _ = self.merge.call_type(name, written if is_label else replace(written, label=name), code)
        self.merge.label(name, patterns=written.patterns)
        self.wholes.append(self.alarms.whole(written))
        after = self.merge.call_types[name]
        levels = self.alarms.previewed(written)
        data: dict[str, Any] = {
            "name": name,
            "response_type": after.response_type.value,
            "alarms": [level.data for level in levels],
        }
        more = [f"CAD code {code}."] if code else []
        more += [f"Its first alarm is called “{written.first_alarm_name}”."] if written.first_alarm_name else []
        rows = [row if row and row.row is not written.row else None for row in later]
        if not any(rows):
            more += [level.sentence for level in levels]
            more += [text for level in written.alarms or () for text in _said(level.reading)]
        # A level with a row of its own says there how it changes.
        has_same_levels = before and all(rows) and rows and len(before.alarms) <= len(after.alarms)
        change = (replace(before, alarms=after.alarms) if has_same_levels else before, after)
        self._report(written, change, written.label, " ".join(more), code=after.code, **data)
        old_alarms = {alarm.level: alarm for alarm in before.alarms} if before else {}
        for alarm, row, level, reading in zip(after.alarms, rows, levels, written.readings[1:], strict=False):
            if row:
                self._report(
                    replace(row, reading=reading),
                    (old_alarms.get(alarm.level), alarm),
                    f"{written.label}, alarm {alarm.level}",
                    about=level.sentence,
                    call_type=written.label,
                    name=name,
                    alarm=alarm.level,
                )

    def _merge_local_card(self, written: ImportedCard, name: str, where: Alias) -> None:
        """Merge a card that holds only in a zone or under a condition, and preview it."""
        self.listed_call_types.add(name)
        self.listed_places.update((name, zone) for zone in where.zones)
        if self.is_repeated_card(written, (name, where.zones, where.conditions)):
            return
        written = self.alarms.decided(written)
        self.wholes.append(self.alarms.whole(written))
        subject = f"{name}, in {', '.join((*where.zones, *where.conditions))}"
        with self.whole_or_not_at_all(subject):
            self._report(written, self.merge.local_card(name, where, written), subject, name=name, zones=where.zones)
            for number, level in enumerate(written.alarms or (), 2):
                change = self.merge.local_alarm(name, where, written, number)
                data: dict[str, Any] = {"name": name, "zones": where.zones, "alarm": number}
                self._report(replace(written, reading=level.reading), change, f"{subject}, alarm {number}", **data)

    @contextmanager
    def whole_or_not_at_all(self, subject: str) -> Iterator[None]:
        """Make a refusal in the block stop the import. Leaving its row out would save the part that was merged."""
        try:
            yield
        except Refused as refusal:
            self.preview.add(None, RowAction.REFUSED, subject, refusal.message)

    def report_level(
        self, written: ImportedCard, change: Change, name: str, alarm: int, zone: str, called: str = ""
    ) -> None:
        """Preview one level of a box card."""
        level = f"alarm {alarm} (“{called}”)" if called else f"alarm {alarm}" if alarm > 1 else ""
        subject = ", ".join(filter(None, [name, f"in {zone}" if zone else "", level]))
        self._report(written, change, subject, name=name, alarm=alarm, zones=(zone,) if zone else ())

    def named(self, label: str) -> str:
        """Return the call type that has this as its own name, code or alias, or "". No pattern is tried."""
        return self.glossaries["call_types"].named(label) or ""

    def alias_of(self, label: str) -> Alias | None:
        """Return what the policy says that a label implies, or None if it is no alias."""
        return self.aliases.get(self.glossaries["call_types"].label_key(label))

    def without_place(self, label: str, area: str = "") -> str:
        """Return the label without any zone at its end. `area` is the zone that its row gives."""
        return split_label(without_area(label, area), self.is_zone)[0]

    def is_zone(self, area: str) -> bool:
        return any(self.glossaries["zones"].find(text) for text in (area, without_zeros(area)))

    def zone(self, area: str, in_label: bool) -> str:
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

    def call_type_name(self, label: str, patterns: Sequence[str] = ()) -> str:
        """Return the policy's name for a call type, or for a new one the file's first spelling of it."""
        if known := self.named(label):
            return known
        # A row that has only a pattern is for the call type that lists it.
        if patterns and label.startswith(DETERMINANT):
            for entry in self.merge.call_types.values():
                if set(patterns) <= {str(read_pattern(text)) for text in entry.patterns}:
                    return entry.name
        return self.names.setdefault(name_key(label), label)

    def is_repeated_card(self, written: ImportedCard, key: Any) -> bool:
        """Return whether an earlier row had this key and the same card. Raises Refused if it had another card."""
        assignment = self.merge.cell(written.reading)
        hint = f" This row says {assignment.label}. If one is for a zone, add the zone to its label."
        value = tally(assignment.requirements), written.response, written.alarms
        return self.is_repeat(written.row, key, written.label, value, hint)

    def _report(
        self, written: ImportedCard, change: Change, subject: str, more: str = "", about: str = "", **data: Any
    ) -> None:
        reading = written.reading
        assignment = self.merge.cell(reading)
        about = " ".join([_sentence(about or assignment.words), *_said(replace(reading, doubts=()))]).rstrip(".")
        data = {
            "call_type": written.label,
            "requirements": as_data(assignment.requirements),
            "alarm": 1,
            "zones": (),
            "notes": reading.notes,
            "notify": reading.notify,
        } | data
        self.report(written.row, subject, *change, about, more=" ".join([*reading.doubts, more]).strip(), **data)


def _said(reading: CellReading) -> list[str]:
    """Return a sentence for each thing that a level tells the dispatcher, and for each doubtful line."""
    notes = (_sentence(f"Note: {note}") for note in reading.notes)
    return [*notes, *(_sentence(f"Notify {who}") for who in reading.notify), *reading.doubts]


def _sentence(text: str) -> str:
    return f"{text.rstrip('.')}."
