"""What a card calls its alarm levels, and how the levels of several boxes line up."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from common.errors import Refused
from runcards.engine.document.alarm_names import alarm_key
from runcards.engine.names import ordinal
from runcards.imports.cards.lines.phrases import BRACKET, is_name

# These say how a level is counted, or that it is one, and are no part of its name.
NO_NAME = re.compile(r"(?i)totals?|cumulative|add(s|ed|itional)?|greater alarms?|upgrade|column \d+")
NUMBER = re.compile(r"(?i)(?:alarm|level)?[ _#]*(\d{1,2})(?:\.0)?")
MAX_NAME_LENGTH = 100


class LevelName(NamedTuple):
    """A level's name and aliases. `remark` is what else the card says there."""

    name: str = ""
    aliases: tuple[str, ...] = ()
    remark: str = ""

    @property
    def keys(self) -> set[str]:
        return {alarm_key(name) for name in (self.name, *self.aliases) if name}


def level_names(texts: Sequence[str]) -> list[LevelName]:
    """Return the names of one card's levels, from the first. A card that only counts its alarms has none."""
    levels = [_read(text) for text in texts]
    if all(level.keys <= {ordinal(number)} for number, level in enumerate(levels, 1)):
        return [LevelName(remark=level.remark) for level in levels]
    for index, level in enumerate(levels):
        others = {key for other in (*levels[:index], *levels[index + 1 :]) for key in other.keys}
        # The first alarm can have only one name.
        if level.aliases and (index == 0 or not others.isdisjoint(map(alarm_key, level.aliases))):
            levels[index] = LevelName(level.name, remark=texts[index])
    return levels


def _read(text: str) -> LevelName:
    """Read "Full Still (working fire)" as a name and an alias, and "1st Alarm, by day" as a name and a remark."""
    inners = [inner.strip() for inner in BRACKET.findall(text) if not NO_NAME.fullmatch(inner.strip())]
    name, *rest = re.split(r"[,;:]| [-–—] | \*", BRACKET.sub("", text).strip("* "), maxsplit=1)
    name = name.strip()
    if number := NUMBER.fullmatch(name):
        name = ordinal(int(number[1]))
    aliases = tuple(inner for inner in inners if is_name(inner) and alarm_key(inner) and not inner.isdecimal())
    is_usable = len(name) <= MAX_NAME_LENGTH and alarm_key(name) and not name.isdecimal()
    says_more = rest or len(aliases) < len(inners) or (name and not is_usable)
    return LevelName(name if is_usable and not NO_NAME.fullmatch(name) else "", aliases, text if says_more else "")


def merged(ladder: Sequence[LevelName], other: Sequence[LevelName], call_type: str) -> list[LevelName]:
    """Return the levels of two cards as one list, with each card's in order. Levels with no names go by number."""
    if not (_is_named(ladder) and _is_named(other)):
        longer = max(ladder, other, key=len)
        named = other if _is_named(other) else ladder
        return [*named, *(LevelName() for _ in longer[len(named) :])]
    whole = list(ladder)
    start = 0
    for level in other:
        index = _index_of(level, whole)
        if index is None:
            index = start
            whole.insert(index, level)
        elif index < start:
            raise Refused(f"The cards for {call_type} disagree on whether “{level.name}” comes before or after others.")
        else:
            aliases = tuple(
                alias for alias in (level.name, *level.aliases) if alarm_key(alias) not in whole[index].keys
            )
            whole[index] = whole[index]._replace(aliases=(*whole[index].aliases, *aliases))
        start = index + 1
    return whole


def positions_in(ladder: Sequence[LevelName], levels: Sequence[LevelName]) -> list[int]:
    """Return the index of each of a card's levels in a ladder that it was `merged` into."""
    if not _is_named(levels):
        return list(range(len(levels)))
    found = [_index_of(level, ladder) for level in levels]
    return [position if index is None else index for position, index in enumerate(found)]


def _is_named(levels: Sequence[LevelName]) -> bool:
    return bool(levels) and all(level.name for level in levels)


def _index_of(level: LevelName, ladder: Sequence[LevelName]) -> int | None:
    return next((index for index, other in enumerate(ladder) if level.keys & other.keys), None)
