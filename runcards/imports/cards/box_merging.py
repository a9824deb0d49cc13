"""Box cards as policy. The boxes of one kind are one call type, and each area's box is a rule for each alarm."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from common.errors import Refused
from importing.preview import RowAction
from runcards.engine.document import AlarmAction, Alias, Rule
from runcards.engine.names import listed, name_key
from runcards.engine.resources import NoUnits
from runcards.imports.base import describe_changes
from runcards.imports.cards.labels import COMPASS, EVERYWHERE, split_label, without_area
from runcards.imports.cards.levels import LevelName, merged, positions_in
from runcards.imports.cards.lines.readings import CellReading
from runcards.imports.cards.rows import ImportedAlarm, ImportedCard

if TYPE_CHECKING:
    from runcards.imports.cards.importer import CardImporter

BORROWED = "The call is in no zone that has a card for it, so this is the card for {}."
KEEP, DISPATCHER = "the card that it has", str(NoUnits.DISPATCHERS_CHOICE)


@dataclass(frozen=True)
class Box:
    """One box card, with the call type that it is for."""

    card: ImportedCard
    # The row of each greater alarm. Once the boxes are lined up, it is None for a level that this one lacks.
    later: Sequence[ImportedCard | None]
    name: str
    # Blank for the card that holds everywhere else.
    zone: str = ""
    # Blank if it has none, or shares it with another kind of box.
    number: str = ""

    @property
    def levels(self) -> list[LevelName]:
        later = (LevelName(level.name, level.aliases) for level in self.card.alarms or ())
        return [LevelName(self.card.first_alarm_name), *later]


class BoxMerger:
    """Merges a table's box cards for an importer, and previews them."""

    def __init__(self, importer: "CardImporter") -> None:
        self._importer = importer
        self._merger = importer.merge
        self._preview = importer.preview

    def merge(self, cards: Sequence[tuple[ImportedCard, list[ImportedCard]]]) -> None:
        kinds: defaultdict[str, list[Box]] = defaultdict(list)
        # A number that several kinds of box have is their area's, and cannot tell CAD which of them is meant.
        labels: defaultdict[str, set[str]] = defaultdict(set)
        for card, _ in cards:
            labels[name_key(card.row["code"])].add(name_key(without_area(card.label, card.row["zone"])))
        # "Barn Fire - East" names a side of town only if the table has another Barn Fire.
        heads = [name_key(split_label(card.label, _is_compass)[0]) for card, _ in cards]
        sides = Counter(heads)
        for (card, later), head in zip(cards, heads, strict=True):
            with self._preview.reading(card.row):
                is_shared = bool(card.row["code"]) and len(labels[name_key(card.row["code"])]) > 1
                box = self._box(card, later, kinds, is_shared=is_shared, has_sides=sides[head] > 1)
                # Once a call type's boxes are being merged, it is too late to leave one out.
                for reading in card.readings:
                    self._merger.cell(reading)
                if not self._importer.is_repeated_card(card, (box.name, box.zone)):
                    kinds[box.name].append(box)
        for name, boxes in kinds.items():
            self._importer.listed_call_types.add(name)
            self._importer.listed_places.update((name, box.zone) for box in boxes if box.zone)
            with self._preview.reading(boxes[0].card.row):
                self._merge_kind(name, [self._decided(box) for box in boxes])

    def _box(
        self,
        card: ImportedCard,
        later: list[ImportedCard],
        kinds: dict[str, list[Box]],
        *,
        is_shared: bool,
        has_sides: bool,
    ) -> Box:
        """Return the card with its call type and zone. `kinds` has the boxes before it."""
        importer = self._importer
        label, area = card.label, card.row["zone"]
        code = card.row["code"] if card.row["call_type"] and not card.patterns else ""
        number = "" if is_shared else code
        if area and not importer.is_zone(area) and EVERYWHERE.fullmatch(area):
            name, area = without_area(label, area), ""
        elif area:
            name = without_area(label, area)
        else:
            name, area = split_label(label, lambda text: importer.is_zone(text) or (has_sides and _is_compass(text)))
            area = "" if not importer.is_zone(area) and EVERYWHERE.fullmatch(area) else area
        # A call type that is named after its area is that box already.
        own = (f"{label} ({place})" for place in (area, code) if place)
        for text in (*([label] if name != label else []), *own):
            known = importer.named(text)
            if name_key(known) == name_key(text):
                return Box(replace(card, label=known), later, known, "", number)
        name = importer.call_type_name(label if importer.named(label) else name, card.patterns)
        alias = importer.alias_of(label) or importer.alias_of(code)
        if not area and alias and alias.zones:
            area = alias.zones[0]
        elif not area and code:
            numbers = [box.number for box in kinds.get(name, ()) if not box.zone] or [self._code_of(name)]
            if is_shared or name_key(numbers[0]) not in ("", name_key(code)):
                area = code if re.match(r"(?i)box\b", code) or importer.is_zone(code) else f"Box {code}"
        return Box(card, later, name, importer.zone(area, in_label=False) if area else "", number)

    def _decided(self, box: Box) -> Box:
        """Return the box with an action for each level: the call type's own, where that gives the same card."""
        alarms = self._importer.alarms
        entry = self._merger.call_types.get(box.name)
        return replace(box, card=alarms.as_additions(alarms.decided(box.card), entry.alarms if entry else ()))

    def _code_of(self, name: str) -> str:
        entry = self._merger.call_types.get(name)
        return entry.code if entry else ""

    def _merge_kind(self, name: str, boxes: list[Box]) -> None:
        """Merge all the boxes of one call type."""
        choice = self._card_for_elsewhere(name, boxes) if all(box.zone for box in boxes) else ""
        boxes = self._lined_up(name, boxes, keeps_levels=choice == KEEP)
        with self._importer.whole_or_not_at_all(name):
            self._merge_lined_up(name, boxes, choice)

    def _merge_lined_up(self, name: str, boxes: list[Box], choice: str) -> None:
        """Merge the call type's own card and then its zones'. `choice` says what the first is, if no box does."""
        before = self._merger.call_types.get(name)
        old_levels = len(before.alarms) if before else 0
        general = next((box for box in boxes if not box.zone), None)
        zoned = [box for box in boxes if box.zone]
        if general:
            self._importer.merge_call_type(name, general.card, general.later, general.number)
            before = self._merger.call_types[name]
        elif choice != KEEP:
            self._borrow(name, zoned, choice)
        inherits = bool(general) or (choice == KEEP and not self._borrowed_notes(name))
        for box in zoned:
            self._merge_zone(box, old_levels, inherits=inherits)
        labels = [(label, box.zone) for box in zoned for label in self._labels_of(box)]
        # A label that several boxes have implies none of their zones.
        uses = Counter(name_key(label) for label, _ in dict.fromkeys(labels))
        aliases = [Alias(label=label, zones=(zone,)) for label, zone in labels if uses[name_key(label)] == 1]
        self._merger.label(name, *aliases, patterns=tuple(each for box in zoned for each in box.card.patterns))
        self._report_call_type(name, before, zoned, choice)

    def _labels_of(self, box: Box) -> list[str]:
        """Return what CAD may call a zone's box: its number, and its title if that has more than the call type."""
        has_area = name_key(box.card.label) != name_key(box.name) and not self._importer.named(box.card.label)
        return list(filter(None, [box.card.label if has_area else "", box.number]))

    def _card_for_elsewhere(self, name: str, boxes: list[Box]) -> str:
        """Ask what a call gets outside the boxes' zones. Return one of those zones, or KEEP or DISPATCHER."""
        options = [(box.zone, f"The card for {box.zone}") for box in boxes[:50]]
        default = boxes[0].zone
        if name in self._merger.call_types:
            options.append((KEEP, "The card that it has now"))
            notes = self._borrowed_notes(name)
            default = next((box.zone for box in boxes[:50] if BORROWED.format(box.zone) in notes), KEEP)
        options.append((DISPATCHER, "No units: the dispatcher chooses"))
        question = f"{name} has cards only for some zones. What does a call get when it is in none of them?"
        return self._importer.ask(f"{name} elsewhere", question, options, default=default)

    def _borrowed_notes(self, name: str) -> list[str]:
        return [rule.note for rule in self._merger.implied.at(Rule(number=0, call_types=(name,))) if rule.note]

    def _lined_up(self, name: str, boxes: list[Box], *, keeps_levels: bool) -> list[Box]:
        """Return the boxes with the same levels, since a call type has one list of them."""
        entry = self._merger.call_types.get(name)
        zones = {box.zone for box in boxes}
        rules = self._importer.document.rules if entry else ()
        others = [
            rule
            for rule in rules
            if rule.alarms and name in rule.call_types and not zones.issuperset(rule.zones or [""])
        ]
        old: list[LevelName] = []
        if entry and (keeps_levels or others):
            old = [LevelName(entry.first_alarm_name), *(LevelName(each.name, each.aliases) for each in entry.alarms)]
        ladder = old
        for box in boxes:
            ladder = merged(ladder, box.levels, name)
        if positions_in(ladder, old) != list(range(len(old))):
            had = listed(level.name for level in old)
            raise Refused(
                f"{name} has the levels {had}, and this card would renumber them. Import all its boxes at once."
            )
        if len(boxes) == 1 and not old:
            return boxes
        placed = [dict(zip(positions_in(ladder, box.levels), range(len(ladder)), strict=False)) for box in boxes]
        if lacking := next((box for box, places in zip(boxes, placed, strict=True) if 0 not in places), None):
            first = lacking.card.first_alarm_name
            raise Refused(f"{name} starts at “{ladder[0].name}”, but one box starts at “{first}”. Give all the same.")
        actions = {
            position: level.action
            for box, places in zip(boxes, placed, strict=True)
            for position, index in places.items()
            for level in (box.card.alarms or ())[index - 1 : index]
            if index and level.reading.has_units
        }
        return [self._on_ladder(box, places, ladder, actions) for box, places in zip(boxes, placed, strict=True)]

    def _on_ladder(
        self, box: Box, places: dict[int, int], ladder: list[LevelName], actions: dict[int, AlarmAction | None]
    ) -> Box:
        """Return the box with every level of the ladder. `places` maps the ladder's indexes to its own."""
        alarms = []
        later = []
        for position, name in enumerate(ladder[1:], 1):
            index = places.get(position)
            level = (box.card.alarms or ())[index - 1] if index else ImportedAlarm(None, CellReading())
            action = level.action if level.reading.has_units else actions.get(position, AlarmAction.ADD)
            alarms.append(replace(level, action=action, name=name.name, aliases=name.aliases))
            later.append((box.later[index - 1] if box.later else box.card) if index else None)
        has_levels = bool(alarms) and (
            bool(box.zone) or box.card.alarms is not None or box.name not in self._merger.call_types
        )
        card = replace(box.card, alarms=tuple(alarms) if has_levels else None, first_alarm_name=ladder[0].name)
        return replace(box, card=card, later=later if has_levels else [])

    def _borrow(self, name: str, boxes: list[Box], choice: str) -> None:
        """Give the call type a card of its own, for calls in none of the boxes' zones."""
        lender = next((box for box in boxes if box.zone == choice), None)
        card = (lender or boxes[0]).card

        def reading(index: int) -> CellReading:
            own, *others = [each.readings[index] for each in (card, *(box.card for box in boxes))]
            units = own if lender else CellReading(no_units=None if index else NoUnits.DISPATCHERS_CHOICE)
            # A level's note is shown in every zone, so it has only what all the boxes say.
            notes = tuple(note for note in own.notes if all(note in other.notes for other in others))
            notify = tuple(who for who in own.notify if index == 0 or all(who in other.notify for other in others))
            return replace(units, notes=notes, notify=notify)

        alarms = card.alarms and tuple(replace(each, reading=reading(n)) for n, each in enumerate(card.alarms, 1))
        card = replace(card, label=name, reading=reading(0), alarms=alarms)
        self._merger.call_type(name, card, "", remark=BORROWED.format(choice) if lender else "")

    def _merge_zone(self, box: Box, old_levels: int, *, inherits: bool) -> None:
        """Merge one zone's box as rules. With `inherits`, a level that it lacks is the call type's own."""
        name, merger = box.name, self._merger
        where = Alias(label=name, zones=(box.zone,))
        card = self._without_shared_notes(box)
        self._importer.wholes.append(self._importer.alarms.whole(card))
        change = merger.local_card(name, where, card, always=True)
        self._importer.report_level(box.card, change, name, 1, box.zone, card.first_alarm_name)
        for number in range(2, max(len(card.readings), old_levels + 1) + 1):
            level = next(iter((box.card.alarms or ())[number - 2 :]), None)
            row = next(iter(box.later[number - 2 :]), box.card if level else None)
            if level and (row or not inherits):
                change = merger.local_alarm(name, where, card, number)
                self._importer.report_level(
                    replace(row or box.card, reading=level.reading), change, name, number, box.zone, level.name
                )
            elif rule := merger.drop_local_alarm(name, where, number):
                subject = f"{name}, in {box.zone}, alarm {number}"
                self._preview.add(None, RowAction.REMOVED, subject, f"Its card no longer has it (rule {rule.number}).")
            if level and not row:
                result = f"it sends what {name} does elsewhere" if inherits else "it sends nothing"
                self._preview.remark(
                    f"{name} in {box.zone} has no row for {level.name or f'alarm {number}'}, so {result}."
                )

    def _without_shared_notes(self, box: Box) -> ImportedCard:
        """Return the box's card without the notes that the call type's levels show everywhere."""
        entry = self._merger.call_types[box.name]
        shown = [entry.note, *(alarm.note for alarm in entry.alarms)]
        readings = []
        for reading, note in zip(box.card.readings, [*shown, *[""] * len(box.later)], strict=False):
            readings.append(replace(reading, notes=tuple(each for each in reading.notes if each not in note)))
            if box.card.replaces_notes and any(part not in "; ".join(reading.notes) for part in note.split("; ")):
                self._preview.remark(
                    f"The note “{note}” on {box.name} is shown in {box.zone} too, whose card lacks it."
                )
        alarms = tuple(
            replace(each, reading=new) for each, new in zip(box.card.alarms or (), readings[1:], strict=False)
        )
        return replace(box.card, reading=readings[0], alarms=alarms)

    def _report_call_type(self, name: str, before: object, boxes: list[Box], choice: str) -> None:
        """Preview what the zones' boxes did to the call type itself."""
        after = self._merger.call_types[name]
        if before is None:
            calls = (
                f"{box.number or box.card.label} for {box.zone}"
                for box in boxes[:10]
                if box.number or box.card.label != name
            )
            labels = listed(calls)
            elsewhere = "is the dispatcher's choice" if choice == DISPATCHER else f"gets the card for {choice}"
            detail = f"A new call type. A call in none of its zones {elsewhere}."
            self._preview.add(None, RowAction.ADDED, name, f"{detail} CAD may send {labels}." if labels else detail)
        elif before != after:
            self._preview.add(None, RowAction.CHANGED, name, describe_changes(before, after))


def _is_compass(text: str) -> bool:
    return bool(COMPASS.fullmatch(text))
