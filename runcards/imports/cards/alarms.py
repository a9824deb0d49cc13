"""Greater alarms in a table: whether each lists what it adds or the whole response, and what each comes to."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from common.errors import Refused
from importing.preview import Preview
from runcards.engine.document import AlarmAction
from runcards.engine.notation import in_words
from runcards.engine.requirements import Requirements, tally, total, upgrade
from runcards.engine.resources import Assignment, Kind
from runcards.imports.cards.form import level_in
from runcards.imports.cards.merging import CardMerger
from runcards.imports.cards.rows import Level, Written, later_alarms

NOTHING = Assignment()


@dataclass(frozen=True)
class PreviewedLevel:
    sentence: str
    data: dict[str, Any]


class GreaterAlarms:
    """Give it every card of the table, since one that could list totals makes it a question for them all."""

    def __init__(self, cards: Sequence[Written], merge: CardMerger, preview: Preview) -> None:
        self._merge, self._preview = merge, preview
        self._doubtful = next(filter(self._could_be_totals, cards), None)

    def decided(self, card: Written) -> Written:
        """Return the card with an action for every level. Raises Unanswered if the user has yet to say."""
        if all(level.action for level in card.alarms or ()):
            return _with_action(card, AlarmAction.ADD) if card.alarms else card
        doubt = ""
        if self._doubtful:
            adding, totals = (self._in_all(self._doubtful, action) for action in (AlarmAction.ADD, AlarmAction.UPGRADE))
            doubt = (
                f"Are the greater alarms additions or totals? As additions, “{self._doubtful.label}” has {adding}. "
                f"As totals, it has {totals}."
            )
        answer = later_alarms(self._preview.questions, doubt)
        if self._doubtful and answer == AlarmAction.ADD:
            self._preview.remark("The greater alarms could be totals, and are read as additions. Check each level.")
        return _with_action(card, answer)

    def previewed(self, card: Written) -> list[PreviewedLevel]:
        """Return what each greater alarm does, and remark on any whose name has another number."""
        levels = []
        for number, (level, whole) in enumerate(zip(card.alarms or (), self._wholes(card), strict=True), 2):
            cell, named = self._merge.cell(level.reading), level_in(level.name)
            has_own_name = named != number and not re.fullmatch(r"(?i)|greater alarms?|upgrade", level.name)
            title = f"Alarm {number} (“{level.name}”)" if has_own_name else f"Alarm {number}"
            if named and named != number:
                self._preview.remark(
                    f"“{level.name}” becomes alarm {number}, since alarms are numbered in order and have no names. "
                    f"CAD must ask for alarm {number} to get it."
                )
            does = "adds" if level.action == AlarmAction.ADD else "upgrades to"
            in_all = in_words(whole, self._merge.catalog)
            sentence = f"{title} {does} {cell.label}{'' if in_all == cell.label else f': in all, {in_all}'}."
            data = {"alarm": number, "name": level.name, "action": str(level.action)}
            levels.append(
                PreviewedLevel(sentence, data | {"requirements": as_data(cell.requirements), "total": as_data(whole)})
            )
        return levels

    def _could_be_totals(self, card: Written) -> bool:
        """Return whether the card grows as totals do, as a whole or in one resource, and drops no named unit."""
        with suppress(Refused):
            unsaid = [level for level in card.alarms or () if not level.action and level.reading.assignment != NOTHING]
            if unsaid:
                readings = [card.reading, *(level.reading for level in unsaid)]
                cells = [self._merge.cell(reading).requirements for reading in readings]
                tallies = list(map(tally, cells))
                series = [[each.total() for each in tallies], *([each[key] for each in tallies] for key in tallies[0])]
                keeps_units = all(self._named(one) <= self._named(other) for one, other in pairwise(cells))
                return keeps_units and any(sizes == sorted(sizes) and sizes[0] < sizes[-1] for sizes in series)
        return False

    def _named(self, requirements: Requirements) -> set[str]:
        return {each.resource for each in requirements if self._merge.catalog.are_all(Kind.UNIT, each.options)}

    def _wholes(self, card: Written) -> list[Requirements]:
        whole, wholes = self._merge.cell(card.reading).requirements, []
        for level in card.alarms or ():
            more = self._merge.cell(level.reading).requirements
            is_added = level.action == AlarmAction.ADD
            whole = total([*whole, *more]) if is_added else upgrade(whole, more, self._merge.catalog)
            wholes.append(whole)
        return wholes

    def _in_all(self, card: Written, action: AlarmAction) -> str:
        wholes = enumerate(self._wholes(_with_action(card, action)), 2)
        return "; ".join(f"{in_words(whole, self._merge.catalog)} at alarm {number}" for number, whole in wholes)


def as_data(requirements: Requirements) -> list[dict[str, Any]]:
    return [{"resource": each.resource, "count": each.count, "optional": each.optional} for each in requirements]


def _with_action(card: Written, action: AlarmAction) -> Written:
    def decided(level: Level) -> Level:
        # A level that is passed over adds nothing. It is not a total of nothing.
        return replace(level, action=AlarmAction.ADD if level.reading.assignment == NOTHING else level.action or action)

    return replace(card, alarms=tuple(map(decided, card.alarms or ())))
