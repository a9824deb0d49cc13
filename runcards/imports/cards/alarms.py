"""Deciding whether a table's greater alarms list the units that they add or the whole response."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from itertools import pairwise, product
from typing import Any

from common.errors import Refused
from importing.preview import Preview, RowAction
from runcards.engine.document import AlarmAction, AlarmLevel, Document
from runcards.engine.notation import in_words
from runcards.engine.notation.canonical import NOTHING
from runcards.engine.requirements import Requirements, one_by_one, tally, tally_key, total, upgrade
from runcards.engine.resources import Kind
from runcards.imports.cards.columns import level_in
from runcards.imports.cards.merging import CardMerger
from runcards.imports.cards.rows import ImportedAlarm, ImportedCard, ask_alarm_action


@dataclass(frozen=True)
class PreviewedLevel:
    """One greater alarm in the preview: a sentence for people, and the same as data."""

    sentence: str
    data: dict[str, Any]


class GreaterAlarms:
    """Decides what a table's greater alarms mean, and previews them.

    It takes every card of the table, since one card that could list totals raises the question for them all.
    """

    def __init__(self, cards: Sequence[ImportedCard], merger: CardMerger, preview: Preview) -> None:
        self._merger = merger
        self._preview = preview
        self._ambiguous_card = next(filter(self._could_be_totals, cards), None)

    def decided(self, card: ImportedCard) -> ImportedCard:
        """Return the card with an action for every level. Raises Unanswered if the user has yet to say."""
        if all(level.action for level in card.alarms or ()):
            return _with_action(card, AlarmAction.ADD) if card.alarms else card
        question = ""
        if self._ambiguous_card:
            adding, totals = (
                self._totals_in_words(self._ambiguous_card, action) for action in (AlarmAction.ADD, AlarmAction.UPGRADE)
            )
            question = (
                "Are the greater alarms additions or totals? "
                f"As additions, “{self._ambiguous_card.label}” has {adding}. As totals, it has {totals}."
            )
        answer = ask_alarm_action(self._preview.questions, question)
        if self._ambiguous_card and answer == AlarmAction.ADD:
            self._preview.remark("The greater alarms could be totals, and are read as additions. Check each level.")
        return _with_action(card, answer)

    def as_additions(self, card: ImportedCard, existing: Sequence[AlarmLevel]) -> ImportedCard:
        """Return a decided card with each total as what it adds, where the call type's own level adds."""
        adding = {alarm.level for alarm in existing if alarm.action == AlarmAction.ADD}
        wholes = [self._merger.cell(card.reading).requirements, *self._totals(card)]
        levels = []
        for number, (level, before) in enumerate(zip(card.alarms or (), wholes, strict=False), 2):
            left = tally(before)
            added = []
            for place in one_by_one(self._merger.cell(level.reading).places):
                left[tally_key(place)] -= 1
                if left[tally_key(place)] < 0:
                    added.append(place)
            # A total that leaves something out is no sum of the alarms so far.
            if number in adding and level.action == AlarmAction.UPGRADE and not (+left or level.reading.classes):
                told = {who for reading in card.readings[: number - 1] for who in reading.notify}
                notify = tuple(who for who in level.reading.notify if who not in told)
                reading = replace(level.reading.with_places(added), notify=notify)
                levels.append(replace(level, action=AlarmAction.ADD, reading=reading))
            else:
                levels.append(level)
        return replace(card, alarms=tuple(levels)) if levels else card

    def check_rules(self, before: Document, places: Collection[tuple[str, str]]) -> None:
        """Refuse a level that turned from additions into a total, or back, under a rule that is written the old way.

        `places` has the call type and zone of each card that the table gives.
        """
        old = {(kind.name, alarm.level): alarm.action for kind in before.call_types for alarm in kind.alarms}
        kinds = self._merger.call_types.values()
        new = {(kind.name, alarm.level): alarm.action for kind in kinds for alarm in kind.alarms}
        for rule in (rule for rule in before.rules if rule.use not in ("", NOTHING)):
            for name, level in product(rule.call_types, rule.alarms):
                is_given = rule.zones and all((name, zone) in places for zone in rule.zones)
                action = old.get((name, level))
                if action and new.get((name, level), action) != action and not is_given:
                    detail = (
                        f"Alarm {level} would change between additions and a total, and rule {rule.number} is "
                        "written the old way. Write the table that way too, or include that rule's zone."
                    )
                    self._preview.add(None, RowAction.REFUSED, name, detail)

    def previewed(self, card: ImportedCard) -> list[PreviewedLevel]:
        """Return what each greater alarm does, and remark on any whose name has another number."""
        levels = []
        for number, (level, whole) in enumerate(zip(card.alarms or (), self._totals(card), strict=True), 2):
            assignment = self._merger.cell(level.reading)
            named = level_in(level.name)
            also = "".join(f", or “{alias}”" for alias in level.aliases)
            title = f"Alarm {number} (“{level.name}”{also})" if level.name else f"Alarm {number}"
            if named and named != number:
                self._preview.remark(
                    f"“{level.name}” becomes alarm {number}, since alarms are numbered in order. "
                    f"CAD can ask for it by name, or as {number}."
                )
            verb = "adds" if level.action == AlarmAction.ADD else "upgrades to"
            in_all = in_words(whole, self._merger.catalog)
            # A list of towns is too long to repeat at each level.
            is_brief = all(place.is_plain for place in whole)
            ending = f": in all, {in_all}" if is_brief and in_all != assignment.label else ""
            sentence = f"{title} {verb} {assignment.label}{ending}."
            data = {"alarm": number, "name": level.name, "action": str(level.action)}
            levels.append(
                PreviewedLevel(
                    sentence, data | {"requirements": as_data(assignment.requirements), "total": as_data(whole)}
                )
            )
        return levels

    def _could_be_totals(self, card: ImportedCard) -> bool:
        """Return whether the card grows as totals do, as a whole or in one resource, and drops no named unit."""
        with suppress(Refused):
            undecided = [level for level in card.alarms or () if not level.action and level.reading.has_units]
            if undecided:
                readings = [card.reading, *(level.reading for level in undecided)]
                assignments = [self._merger.cell(reading).requirements for reading in readings]
                tallies = list(map(tally, assignments))
                series = [
                    [counts.total() for counts in tallies],
                    *([counts[key] for counts in tallies] for key in tallies[0]),
                ]
                keeps_units = all(
                    self._named_units(one) <= self._named_units(other) for one, other in pairwise(assignments)
                )
                # Totals of a card that names towns repeat all of its lines.
                if any(place.qualifiers.agencies for places in assignments for place in places):
                    keeps_units = all(one <= other for one, other in pairwise(tallies))
                return keeps_units and any(sizes == sorted(sizes) and sizes[0] < sizes[-1] for sizes in series)
        return False

    def _named_units(self, requirements: Requirements) -> set[str]:
        """Return the requirements that ask for particular units."""
        return {
            requirement.resource
            for requirement in requirements
            if self._merger.catalog.are_all(Kind.UNIT, requirement.options)
        }

    def whole(self, card: ImportedCard) -> Requirements:
        """Return all that a decided card sends by its last alarm, with what goes only on a condition."""
        last = [self._merger.cell(card.reading).requirements, *self._totals(card)][-1]
        return total([*last, *(place for each in card.readings for line in each.conditional for place in line.places)])

    def _totals(self, card: ImportedCard) -> list[Requirements]:
        """Return the whole response at each of the card's greater alarms."""
        whole = self._merger.cell(card.reading).requirements
        wholes = []
        for level in card.alarms or ():
            more = self._merger.cell(level.reading).requirements
            is_added = level.action == AlarmAction.ADD
            whole = total([*whole, *more]) if is_added else upgrade(whole, more, self._merger.catalog)
            wholes.append(whole)
        return wholes

    def _totals_in_words(self, card: ImportedCard, action: AlarmAction) -> str:
        """Return in words the whole response at each greater alarm, if the undecided levels took this action."""
        wholes = enumerate(self._totals(_with_action(card, action)), 2)
        return "; ".join(f"{in_words(whole, self._merger.catalog)} at alarm {number}" for number, whole in wholes)


def as_data(requirements: Requirements) -> list[dict[str, Any]]:
    """Return requirements as plain values, for the preview's data."""
    return [
        {"resource": item.resource, "count": item.count, "optional": item.optional}
        | {name: value for name, value in asdict(item.qualifiers).items() if value}
        for item in requirements
    ]


def _with_action(card: ImportedCard, action: AlarmAction) -> ImportedCard:
    """Return the card with this action on each level that has none. An empty level always adds."""

    def decided(level: ImportedAlarm) -> ImportedAlarm:
        # A level that is passed over adds nothing. It is not a total of nothing.
        return replace(level, action=(level.action or action) if level.reading.has_units else AlarmAction.ADD)

    return replace(card, alarms=tuple(map(decided, card.alarms or ())))
